"""One output's audit, with the files that it was about."""

import hashlib
import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Self

from attrs import frozen

from pebblepush.auditing.report import AuditReport, shown_by
from pebblepush.submissions.pairing import Problem
from pebblepush.support.wording import number_text, percent_text

EXIT_CODES = {"refuted": 1, "unreadable": 2, "missing": 2, "undecided": 3, "confirmed": 0}
"""The first of these that any output has is the whole run's."""
QUESTIONS = [
    "schedule",
    "model",
    "data",
    "certificate",
    "makespan",
    "objective",
    "optimal",
    "gap",
    "bound",
    "max-gap",
]
NO_OUTPUT = "no output was found for it"


@frozen
class Source:
    role: str
    path: str
    reading: str
    flags: str
    sha256: str | None
    """None for a pipe, which cannot be read twice."""

    @classmethod
    def of(cls, role: str, path: str | Path, reading: str, flags: str = "") -> Self:
        digest = None
        if os.path.isfile(path):
            with open(path, "rb") as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
        return cls(role, str(path), reading, flags, digest)


@frozen
class Record:
    name: str
    problem: Problem | None
    sources: Sequence[Source]
    report: AuditReport | None
    complaint: str | None = None
    """Why there is no report, unless the output is missing."""

    @property
    def status(self) -> str:
        if self.report is not None:
            return self.report.status
        return "missing" if self.complaint is None else "unreadable"

    def to_document(self) -> dict[str, Any]:
        if self.report is None:
            return {"file": self.name, "status": self.status, "error": self.complaint or NO_OUTPUT}
        return {"file": self.name} | self.report.to_document() | {"evidence": None}


def status_of(records: Sequence[Record]) -> str:
    found = {record.status for record in records}
    return next(status for status in EXIT_CODES if status in found)


def summary_line(records: Sequence[Record]) -> str:
    counts = Counter(record.status for record in records)
    totals = ", ".join(f"{counts[status]} {status}" for status in EXIT_CODES if counts[status])
    return f"{status_of(records).upper()}: {totals}"


def questions_in(records: Sequence[Record]) -> list[str]:
    """`optimal` is always there, so that a table shows when nobody claimed it."""
    asked = {"optimal"}
    for record in records:
        asked.update(record.report.findings if record.report is not None else ())
    return [question for question in QUESTIONS if question in asked]


def table_of(records: Sequence[Record]) -> list[list[str]]:
    """With its header. A question that was not asked has a dash."""
    questions = questions_in(records)
    numbers = ["objective" if "model" in questions else "makespan", "bound", "gap"]
    rows = [["file", "verdict", *(f"{question}?" for question in questions), *numbers]]
    for record in records:
        findings = record.report.findings if record.report is not None else {}
        statuses = [findings[x].status if x in findings else "-" for x in questions]
        rows.append([record.name, record.status, *statuses, *_numbers(record.report)])
    return rows


def _numbers(report: AuditReport | None) -> list[str]:
    if report is None:
        return ["-", "-", "-"]
    shown = shown_by(report)
    amounts = [report.makespan, None if shown is None else shown.bound]
    gap = "-" if report.gap is None else percent_text(report.gap)
    return [*("-" if amount is None else number_text(amount) for amount in amounts), gap]
