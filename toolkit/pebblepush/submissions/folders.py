"""Audit a folder of outputs in parallel. Each instance is solved once, however many it has."""

import multiprocessing
import signal
import warnings
from collections import defaultdict
from functools import lru_cache
from pathlib import Path
from typing import Any

from attrs import frozen

from pebblepush.auditing.judge import Checked, gather_evidence, judge
from pebblepush.auditing.report import AuditReport
from pebblepush.errors import InputError
from pebblepush.inputs.instances import read_instance
from pebblepush.instance import Instance
from pebblepush.submissions import Request, check_submission

Outcome = AuditReport | str
"""A report, or why the file could not be audited."""


@frozen
class FolderAudit:
    reading: tuple[tuple[str, Any], ...]
    request: Request

    def run(self, instances: Path, outputs: Path, workers: int | None) -> dict[Path, Outcome]:
        """`instances` is one file, or a folder in which `a.json` goes with `a.highs.sol`."""
        files = [file for file in files_in(outputs) if file.resolve() != instances.resolve()]
        if not files:
            raise InputError(f"{outputs}: the folder holds no file to audit")
        candidates = files_in(instances) if instances.is_dir() else None
        outcomes: dict[Path, Outcome] = {}
        pairs = []
        for file in files:
            owners = [instances] if candidates is None else _owners(file, candidates)
            if len(owners) == 1:
                pairs.append((owners[0], file))
            else:
                outcomes[file] = f"{file}: {len(owners)} instances match its name"
        outcomes |= self._audit_in_parallel(pairs, workers)
        return {file: outcomes[file] for file in files}

    def _audit_in_parallel(
        self, pairs: list[tuple[Path, Path]], workers: int | None
    ) -> dict[Path, Outcome]:
        outcomes: dict[Path, Outcome] = {}
        by_instance: defaultdict[Path, dict[Path, Checked]] = defaultdict(dict)
        size = max(1, min(workers or multiprocessing.cpu_count(), len(pairs)))
        context = multiprocessing.get_context("spawn")
        with context.Pool(size, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
            for (owner, file), checked in zip(pairs, pool.starmap(self.check, pairs), strict=True):
                if isinstance(checked, str):
                    outcomes[file] = checked
                else:
                    by_instance[owner][file] = checked
            for reports in pool.starmap(self.judge_all, by_instance.items(), chunksize=1):
                outcomes |= reports
        return outcomes

    def check(self, owner: Path, file: Path) -> Checked | str:
        try:
            with warnings.catch_warnings(action="ignore"):
                return check_submission(_read(owner, self.reading), file, self.request)
        except InputError as error:
            return str(error)

    def judge_all(self, owner: Path, submissions: dict[Path, Checked]) -> dict[Path, Outcome]:
        with warnings.catch_warnings(action="ignore"):
            instance = _read(owner, self.reading)
        evidence = gather_evidence(instance, list(submissions.values()), self.request.time_limit)
        outcomes: dict[Path, Outcome] = {}
        for file, checked in submissions.items():
            try:
                outcomes[file] = judge(instance, checked, evidence, self.request.coq)
            except InputError as error:
                outcomes[file] = f"{file}: {error}"
        return outcomes


@lru_cache(maxsize=1)
def _read(path: Path, reading: tuple[tuple[str, Any], ...]) -> Instance:
    return read_instance(path, **dict(reading))


def files_in(folder: Path) -> list[Path]:
    """Models and hidden files are not outputs."""
    found = []
    for file in sorted(folder.iterdir()):
        is_hidden = file.name.startswith((".", "~$"))
        if file.is_file() and not is_hidden and file.suffix.lower() not in (".lp", ".mps"):
            found.append(file)
    return found


def _owners(output: Path, instances: list[Path]) -> list[Path]:
    """The instances with the longest name that starts the output's."""
    matching = []
    for instance in instances:
        if output.name.startswith(tuple(instance.stem + mark for mark in "._-")):
            matching.append(instance)
    longest = max((len(instance.stem) for instance in matching), default=0)
    return [instance for instance in matching if len(instance.stem) == longest]
