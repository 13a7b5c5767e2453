"""A folder of instances on which a scheduler once failed. They are tried before any others."""

import hashlib
import os
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.inputs.instances import read_instance
from pebblepush.instance import Instance
from pebblepush.support.output import FilePath, json_text, write_text
from pebblepush.support.strict import require_path
from pebblepush.testing.checks import check_schedule
from pebblepush.testing.programs import spelled_out
from pebblepush.testing.summary import Summary
from pebblepush.testing.trials import Examiner, Scheduler, copied

SECONDS_FOR_ONE_INSTANCE = 10.0


def instance_files(folder: Path) -> list[Path]:
    visible = [
        path for path in sorted(folder.iterdir()) if not path.name.startswith((".", "README"))
    ]
    return [path for path in visible if path.is_file()]


def is_certified(scheduler: Scheduler, claimed: Fraction | None, instance: Instance) -> bool:
    """Raises on a failure. False means that the ratio stayed open."""
    schedule = scheduler(copied(instance))
    return check_schedule(instance, schedule, claimed, SECONDS_FOR_ONE_INSTANCE)


class Regressions:
    """`tried` and `open` count the instances in the folder."""

    def __init__(self, folder: FilePath | None) -> None:
        if folder is not None:
            require_path(folder, "regressions")
        self.folder = None if folder is None else Path(os.fsdecode(folder))
        self.tried = self.open = 0
        if self.folder is not None and self.folder.exists() and not self.folder.is_dir():
            raise InputError(f"regressions: {self.folder} is no folder")

    def try_all(self, examiner: Examiner) -> None:
        for path in instance_files(self.folder) if self.folder and self.folder.exists() else ():
            instance = read_instance(path)
            try:
                self.open += not is_certified(examiner.scheduler, examiner.claimed, instance)
            except Exception as error:
                error.add_note(f"The instance is {path}")
                raise
            self.tried += 1

    def keep(self, instance: Instance) -> None:
        if self.folder is not None:
            text = json_text(spelled_out(instance)) + "\n"
            self.folder.mkdir(parents=True, exist_ok=True)
            write_text(self.folder / f"{hashlib.sha256(text.encode()).hexdigest()[:12]}.json", text)

    def run(self, examiner: Examiner, search: Callable[[], Summary]) -> Summary:
        """The folder's instances, and then the search, whose failure is added to them."""
        self.try_all(examiner)
        examiner.on_failure = self.keep
        summary = search()
        return evolve(summary, tried=summary.tried + self.tried, open=summary.open + self.open)
