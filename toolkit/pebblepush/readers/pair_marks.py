"""A table may list every pair of a job and a machine, and mark in a column those that count."""

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.files.sheets import column_key
from pebblepush.readers.columns import ALLOWED_NAMES
from pebblepush.readers.layout import NO, YES, Layout
from pebblepush.readers.options import ReadOptions
from pebblepush.support.wording import shown

MARKS = YES | NO


def with_allowed_pairs(layout: Layout, options: ReadOptions) -> Layout:
    """Without the rows that a column such as `allowed` rules out. Other marks are a question."""
    if layout.machines is None or not layout.jobs:
        return layout
    for at in layout.unused():
        if not _marks_pairs(layout, at):
            continue
        name = layout.sheet.header[at]
        if _means_allowed(name):
            return _without_unmarked_rows(layout, at)
        if not options.machines_column:
            raise InputError(
                f"does the column {shown(name)} say which machines a job may use? If so, head it "
                "`allowed`. If every row counts, confirm the machines with --machines-column"
            )
        layout.assumptions.append(f"every row counts, whatever {shown(name)} says")
    return layout


def _marks_pairs(layout: Layout, at: int) -> bool:
    """It holds only yes and no. Unless its name tells, some job has to have both."""
    if not all(cell.casefold() in MARKS for cell in layout.sheet.column(at)):
        return False
    if _means_allowed(layout.sheet.header[at]):
        return any(layout.sheet.column(at))
    marked: set[tuple[str, ...]] = set()
    unmarked: set[tuple[str, ...]] = set()
    for _, row in layout.sheet.rows:
        jobs = marked if _says_yes(row[at]) else unmarked
        jobs.add(_job(layout, row))
    return not marked.isdisjoint(unmarked)


def _without_unmarked_rows(layout: Layout, at: int) -> Layout:
    sheet = layout.sheet
    kept = [(line, row) for line, row in sheet.rows if _says_yes(row[at])]
    kept_jobs = {_job(layout, row) for _, row in kept}
    for line, row in sheet.rows:
        if _job(layout, row) not in kept_jobs:
            name = shown(sheet.header[at])
            raise InputError(f"row {line}: the column {name} leaves this job no machine")
    return evolve(layout, sheet=evolve(sheet, rows=kept), pair_marks=at)


def _means_allowed(name: str) -> bool:
    return column_key(name) in ALLOWED_NAMES


def _says_yes(cell: str) -> bool:
    return cell.casefold() in YES


def _job(layout: Layout, row: list[str]) -> tuple[str, ...]:
    return tuple(row[at] for at in layout.jobs)
