"""A folder of instances on which a scheduler once failed. They are tried before any others."""

import hashlib
import os
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

from attrs import evolve

from pebblepush.errors import InputError, warn
from pebblepush.inputs.instances import read_instance
from pebblepush.instance import Instance
from pebblepush.instance.spelling import spelled_out
from pebblepush.support.folders import files_in
from pebblepush.support.output import FilePath, json_text, write_text
from pebblepush.support.strict import require_path
from pebblepush.testing.checks import check_schedule
from pebblepush.testing.summary import Summary
from pebblepush.testing.trials import Examiner, Scheduler, copied

SECONDS_FOR_ONE_INSTANCE = 10.0
FILE_NOTE = "The instance is "
"""Begins the note that tells which file a failure came from."""


def instance_files(folder: Path) -> list[Path]:
    """Everything in it or below it, but for hidden files and a README."""
    paths = [folder / name for name in files_in(folder) if Path(name).stem != "README"]
    for path in paths:
        if not path.is_file():
            raise InputError(f"{path}: it is not a plain file, so it cannot be tried")
    return paths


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
        if self.folder is None or not self.folder.exists():
            return
        for path in instance_files(self.folder):
            instance = read_instance(path)
            try:
                self.open += not is_certified(examiner.scheduler, examiner.claimed, instance)
            except Exception as error:
                error.add_note(FILE_NOTE + str(path))
                raise
            self.tried += 1

    def warn_if_missing(self) -> None:
        """After a pass. The folder may be new, but its name may also be wrong."""
        if self.folder is not None and not self.folder.exists():
            warn(f"regressions: there is no folder {self.folder.absolute()}, so none was tried")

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
        self.warn_if_missing()
        return evolve(summary, tried=summary.tried + self.tried, open=summary.open + self.open)
