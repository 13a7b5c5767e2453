"""What `audit` prints and saves, for one output or a folder."""

import os
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, Self

import click
from attrs import frozen

from pebblepush.auditing.report import AuditReport, report_lines, shown_by, verdict_line
from pebblepush.cli import common
from pebblepush.errors import InputError
from pebblepush.inputs.models import read_model
from pebblepush.results.load_bars import bar_lines
from pebblepush.submissions.archives import require_archive_place, save_archive
from pebblepush.submissions.folders import FolderAudit
from pebblepush.submissions.junit import junit_text
from pebblepush.submissions.pairing import pairs_in
from pebblepush.submissions.records import (
    EXIT_CODES,
    NO_OUTPUT,
    Record,
    Source,
    status_of,
    summary_line,
    table_of,
)
from pebblepush.submissions.requests import Request
from pebblepush.submissions.subjects import InstanceSubject, ModelSubject
from pebblepush.support.output import FORMAT_SUFFIXES, json_text, require_suffix, write_text
from pebblepush.support.wording import first_few, printable
lazy from pebblepush.pages.audit_report import audit_page


@frozen
class Targets:
    """Where the results go."""

    pages: Sequence[str]
    evidence: str | None
    archive: Path | None
    junit: str | None
    as_json: bool

    @classmethod
    def of(cls, outputs: Sequence[str], junit: str | None, as_json: bool, is_folder: bool) -> Self:
        pages = [path for path in outputs if path.lower().endswith((".html", ".htm"))]
        others = [path for path in outputs if path not in pages]
        for path in others:
            if is_folder and Path(path).suffix.lower() in FORMAT_SUFFIXES:
                raise click.UsageError(
                    "for a folder, -o takes a report.html, or a folder for the evidence"
                )
            require_suffix(path, [".json", ".csv", ".tsv", ".html"])
        if junit is not None:
            require_suffix(junit, [".xml"])
        if is_folder and others:
            require_archive_place(Path(others[-1]))
            return cls(pages, None, Path(others[-1]), junit, as_json)
        return cls(pages, others[-1] if others else None, None, junit, as_json)

    @property
    def files(self) -> list[str]:
        return list(filter(None, [*self.pages, self.evidence, self.junit]))

    def write_reports(self, records: Sequence[Record], is_folder: bool) -> None:
        if self.junit is not None:
            write_text(self.junit, junit_text(records))
        for page in self.pages:
            write_text(page, audit_page(records, is_folder))


def audit_file(
    path: str,
    output: str,
    model: str | None,
    reading: dict[str, Any],
    request: Request,
    targets: Targets,
) -> int:
    sources: list[Source] = []
    try:
        subject = _subject(path, model, reading, targets, sources)
        guard: AbstractContextManager[None] = nullcontext()
        if isinstance(subject, InstanceSubject):
            guard = common.saving_reproducer(subject.instance)
        with guard, common.status_line("auditing"):
            checked: Any = subject.check(output, request)
            report = subject.reports([checked], request)[0]
    except InputError as error:  # or CI would show the report of an earlier run
        targets.write_reports([Record(output, None, sources, None, str(error))], is_folder=False)
        raise
    if isinstance(subject, InstanceSubject):
        common.say_plan(checked.flags, *targets.files)
    sources.append(Source.of("output", output, report.reading))
    _save_evidence(report, targets.evidence)
    targets.write_reports([Record(output, None, sources, report)], is_folder=False)
    if targets.as_json:
        common.emit(json_text(report.to_document()), None)
    elif isinstance(subject, InstanceSubject):
        _say_report(("instance", common.size_of(subject.instance)), report, targets)
    else:
        _say_report(("structure", subject.structure_text()), report, targets)
    return report.exit_code


def _subject(
    path: str, model: str | None, reading: dict[str, Any], targets: Targets, sources: list[Source]
) -> InstanceSubject | ModelSubject:
    """It adds to `sources` what it reads."""
    if model is None and common.is_model(path, reading):
        file, instance = common.load_model(path, reading, *targets.files), None
    else:
        found = common.load_described(path, reading, *targets.files)
        sources.append(Source.of("instance", path, found.description, found.plan.flags()))
        if model is None:
            return InstanceSubject(found.instance)
        file, instance = read_model(model, encoding=reading["encoding"]), found.instance
        common.say_reading(file.description, *targets.files, label="and")
    if targets.evidence is not None:
        require_suffix(targets.evidence, [".json", ".html"])
    sources.append(Source.of("model", model or path, file.description))
    return ModelSubject(file, instance)


def _save_evidence(report: AuditReport, path: str | None) -> None:
    evidence = report.evidence or report.infeasibility or report.model_evidence
    if path is not None and evidence is not None:
        evidence.save(path)
    elif path is not None:
        common.say(f"warning: {path} not written, as there is no claim left to judge", err=True)


def _say_report(first: tuple[str, str], report: AuditReport, targets: Targets) -> None:
    common.say_pairs([first, *report_lines(report), *bar_lines(report.loads)])
    evidence = shown_by(report)
    if evidence is not None:
        saved = f"saved in {targets.evidence}" if targets.evidence else "-o FILE saves it"
        common.say_pairs([("evidence", f"{evidence.verdict}; {saved}")])
    common.say(verdict_line(report))


def audit_folder(
    path: str,
    folder: str,
    model: str | None,
    reading: dict[str, Any],
    request: Request,
    targets: Targets,
    workers: int | None,
) -> int:
    if not os.path.isdir(path):  # say how it is read, or complain, once for all the files
        load = common.load_model if common.is_model(path, reading) and not model else common.load
        load(path, reading, *targets.files)
    ignored = [Path(x) for x in (*targets.files, targets.archive, reading["machines"]) if x]
    pairs = pairs_in(Path(path), Path(folder), None if model is None else Path(model), ignored)
    with common.status_line("auditing"):
        records = FolderAudit(tuple(reading.items()), request).run(pairs, workers)
    if targets.archive is not None:
        save_archive(targets.archive, records, reading)
    targets.write_reports(records, is_folder=True)
    if targets.as_json:
        files = [record.to_document() for record in records]
        common.emit(json_text({"status": status_of(records), "files": files}), None)
    else:
        notes = ["notes", *map(_notes, records)]
        _say_table([[*row, note] for row, note in zip(table_of(records), notes, strict=True)])
        common.say(summary_line(records))
    return EXIT_CODES[status_of(records)]


def _notes(record: Record) -> str:
    report = record.report
    if report is None:
        prefix = f"{record.sources[-1].path}: " if record.sources else ""
        return (record.complaint or NO_OUTPUT).removeprefix(prefix)
    findings = report.findings.items()
    notes = [f"{question}: {x.reason}" for question, x in findings if x.status != "confirmed"]
    if report.not_judged:
        notes.append(f"not judged: {first_few(report.not_judged)}")
    return "; ".join([*notes, f"read as {report.reading}"])


def _say_table(rows: list[list[str]]) -> None:
    rows = [list(map(printable, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        common.say("  ".join(map(str.ljust, row, widths, strict=True)).rstrip())
