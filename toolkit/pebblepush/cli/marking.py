"""What `replay` and `verify` do with typed runs, and with folders of submissions."""

import os
from collections import Counter
from collections.abc import Callable

lazy from attrs import asdict

from pebblepush.cli import common
lazy from pebblepush.classroom.marking import as_step_log, mark
lazy from pebblepush.classroom.typed_runs import read_typed_run
lazy from pebblepush.coq.logs import replay_with_coq
lazy from pebblepush.errors import InputError, UndecidedError
lazy from pebblepush.instance import Instance
lazy from pebblepush.support.folders import files_in
lazy from pebblepush.support.output import json_text
lazy from pebblepush_verifier import Verdict

RUN_SUFFIXES = (".txt", ".jsonl", ".ndjson", ".log")
EXIT_CODES = {"rejected": 1, "unreadable": 2, "undecided": 3, "verified": 0}
"""The first that occurs in a folder decides for all of it."""


def typed_verdict(path: str, instance: Instance | None, coq: bool, timeout: float) -> Verdict:
    marked = mark(read_typed_run(path, instance))
    if marked.fault is not None:
        return Verdict("rejected", marked.fault)
    if not coq:
        return Verdict("verified", marked.conclusion)
    if marked.run.ending is None:
        return Verdict("undecided", "Coq checks only finished runs; leave out --coq")
    with as_step_log(marked.run) as log:
        replayed = replay_with_coq(log, timeout)
    if replayed.fault is not None:
        return Verdict("rejected", f"in the log of its steps, {replayed.fault}")
    return Verdict("verified", f"{marked.conclusion}; {replayed.checked_by}")


def mark_folder(
    folder: str, suffixes: tuple[str, ...], judge: Callable[[str], Verdict], as_json: bool = False
) -> int:
    """A line for each file. One that cannot be read does not stop the others."""
    names = files_in(folder)
    if not any(name.lower().endswith(suffixes) for name in names):
        raise InputError(f"{folder}: no file in it ends in {' or '.join(suffixes)}")
    rows = []
    for name in names:
        row = {"file": name} | _outcome(os.path.join(folder, name), suffixes, judge)
        rows.append(row)
        if not as_json:
            parts = [name, str(row["status"]).upper(), row["condition"], row["reason"]]
            common.say(": ".join(filter(None, parts)))
    counts = Counter(row["status"] for row in rows)
    worst = next(status for status in EXIT_CODES if counts[status])
    if as_json:
        common.emit(json_text({"status": worst, "files": rows}), None)
    else:
        totals = [f"{counts[x]} {x}" for x in [*EXIT_CODES, "skipped"] if counts[x]]
        common.say(f"{worst.upper()}: {', '.join(totals)}")
    return EXIT_CODES[worst]


def _outcome(
    path: str, suffixes: tuple[str, ...], judge: Callable[[str], Verdict]
) -> dict[str, str | None]:
    if not path.lower().endswith(suffixes):
        status, reason = "skipped", f"it does not end in {' or '.join(suffixes)}"
    elif not os.path.isfile(path):
        status, reason = "unreadable", "it is not a plain file"
    else:
        try:
            return asdict(judge(path))
        except InputError as error:
            status, reason = "unreadable", str(error).removeprefix(f"{path}: ")
        except UndecidedError as error:
            status, reason = "undecided", str(error).removeprefix("UNDECIDED: ")
    return {"status": status, "reason": reason, "condition": None}
