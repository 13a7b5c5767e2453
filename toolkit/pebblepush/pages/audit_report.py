"""Audits as one page that can be sent to a colleague."""

import base64
import shlex
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from pebblepush import __version__
from pebblepush.auditing.report import AuditReport, shown_by, verdict_line
from pebblepush.pages import resources
from pebblepush.results.answers import Move
from pebblepush.results.model_evidence import ModelEvidence
from pebblepush.submissions.records import (
    NO_OUTPUT,
    Record,
    status_of,
    summary_line,
    table_of,
)
from pebblepush.support.output import json_text
from pebblepush.support.wording import number_text

MOST_BARS = 24
MOST_MOVES = 60


class _Bar(NamedTuple):
    load: str
    percent: str


class _Loads(NamedTuple):
    machine: str
    bars: list[_Bar]
    """The submitted load, and perhaps the better schedule's."""


class _Evidence(NamedTuple):
    shown: ModelEvidence
    file: str
    address: str
    command: str


class _Section(NamedTuple):
    record: Record
    loads: list[_Loads]
    more_machines: int
    moves: Sequence[Move]
    evidence: _Evidence | None


def audit_page(records: Sequence[Record], is_folder: bool) -> str:
    report = records[0].report
    verdict = summary_line(records) if is_folder or report is None else verdict_line(report)
    sections = []
    for number, record in enumerate(records, start=1):
        sections.append(
            _section(record, f"evidence-{number}.json" if is_folder else "evidence.json")
        )
    body = resources.fragment(
        "audit.html",
        verdict=verdict,
        status=status_of(records),
        table=table_of(records) if is_folder else None,
        sections=sections,
        no_output=NO_OUTPUT,
        version=__version__,
    )
    styles = ["base.css", "audit.css"]
    return resources.document("document.html", [], styles, title=verdict, body=body, data="null")


def _section(record: Record, evidence_file: str) -> _Section:
    report = record.report
    if report is None:
        return _Section(record, [], 0, [], None)
    loads = _loads(report)
    more = len(report.loads) - len(loads)
    return _Section(
        record, loads, more, report.moves[:MOST_MOVES], _evidence(record, report, evidence_file)
    )


def _loads(report: AuditReport) -> list[_Loads]:
    """Of many machines, those that are fullest in either schedule."""
    schedules = [loads for loads in (report.loads, report.better_loads) if loads]
    highest = {v: max(Fraction(loads[v]) for loads in schedules) for v in report.loads}
    machines = list(highest)
    if len(machines) > MOST_BARS:
        machines = sorted(machines, key=highest.__getitem__, reverse=True)[:MOST_BARS]
    longest = max([Fraction(0), *highest.values()]) or Fraction(1)
    rows = []
    for v in machines:
        shares = [max(Fraction(loads[v]), Fraction(0)) / longest for loads in schedules]
        bars = [
            _Bar(number_text(loads[v]), f"{float(100 * share):.1f}")
            for loads, share in zip(schedules, shares, strict=True)
        ]
        rows.append(_Loads(v, bars))
    return rows


def _evidence(record: Record, report: AuditReport, file: str) -> _Evidence | None:
    shown = shown_by(report)
    if shown is None:
        return None
    about = [source for source in record.sources if source.role != "output"][-1]
    command = f"pebblepush verify {shlex.quote(about.path)} {file} {about.flags}".strip()
    content = base64.b64encode(f"{json_text(shown.to_document())}\n".encode()).decode()
    return _Evidence(shown, file, f"data:application/json;base64,{content}", command)
