"""The rows of a table that are not the schedule: claims, totals and earlier solutions."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from pebblepush.inputs.schedules.claims import is_understood, notes_on, notes_on_all, prose_notes
from pebblepush.inputs.schedules.notes import Named, Note, Unused, last_of, unused_text
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.syntax.grids import Table
from pebblepush.inputs.values.amounts import amount_in
from pebblepush.inputs.values.cells import Row
from pebblepush.inputs.values.names import says_no_jobs
from pebblepush.inputs.vocabulary import GAP_NAME, RUN_NAMES, TOTAL, is_claim_name, name_key
from pebblepush.support.exact import Number, is_number
from pebblepush.support.wording import shown

MOST_WORDS_IN_A_CLAIM_NAME = 4


class Sifted(NamedTuple):
    rows: Sequence[Row]
    notes: list[Note]


def claim_row(cells: Sequence[str], target: Target) -> list[Note] | None:
    """A row such as `Makespan: 12` above or below a table. None if the row is no claim."""
    filled = [cell for cell in cells if cell]
    if not filled or len(filled) > 2 * MOST_WORDS_IN_A_CLAIM_NAME or target.is_id(filled[0]):
        return None
    words = re.split(r"(?:[\s=]|(?<![0-9]):|:(?![0-9]))+", " ".join(filled).lstrip("# "))
    for count in range(min(MOST_WORDS_IN_A_CLAIM_NAME, len(words) - 1), 0, -1):
        name = " ".join(words[:count])
        if is_claim_name(name) or GAP_NAME.fullmatch(name_key(name)):
            value, *more = words[count:]
            further = claim_row(more, target) if is_number(value) else None  # `makespan,7,bound,6`
            return notes_on(name, value if further else " ".join([value, *more])) + (further or [])
    return None


def title_notes(cells: Sequence[str], target: Target) -> list[Note]:
    title = " ".join(cells).strip()
    claims = claim_row(cells, target)
    if claims is not None:
        return claims
    return prose_notes(title) if is_understood(title) else [unused_text("the heading", title)]


def schedule_rows(table: Table, target: Target) -> Sifted:
    body, notes = _without_table_of_claims(table.rows, target)
    rows = []
    for line, cells in body:
        footer = _footer_notes(cells, table.header, target)
        notes += footer or []
        rows += [(line, cells)] if footer is None else []
    for column in table.named(RUN_NAMES):
        runs = _runs(rows, column.at)
        is_in_blocks = len(runs) == len({cells[column.at] for _, cells in rows})
        if len(runs) > 1 and is_in_blocks and min(map(len, runs)) >= len(target.instance.jobs):
            return Sifted(runs[-1], notes + last_of(len(runs)))
    return Sifted(rows, notes)


def _runs(rows: Sequence[Row], at: int) -> list[list[Row]]:
    """A column such as `run` may number several schedules."""
    return [list(run) for _, run in groupby(rows, key=lambda row: row[1][at])]


def _footer_notes(cells: list[str], header: Sequence[str], target: Target) -> list[Note] | None:
    """Totals, or a claim. That fills two cells at most, unlike a record with a status."""
    filled = [cell for cell in cells if cell]
    if not filled or filled[0] in target.jobs.known:
        return None
    is_of_a_machine = len(filled) > 2 and filled[0] in target.machines.known  # `m1,Total,5`
    word = filled[is_of_a_machine]
    is_total = (TOTAL.fullmatch(word) or name_key(word) == "load") and not target.is_id(word)
    if is_total or (cells == header and not any(map(target.is_id, filled))):
        return [Unused(f"the row {shown(filled[0])}")]
    return claim_row(filled, target) if len(filled) <= 2 else None


def _without_table_of_claims(rows: Sequence[Row], target: Target) -> Sifted:
    """The last two rows may be names such as `makespan,status`, and their values."""
    if len(rows) < 2:
        return Sifted(rows, [])
    (_, names), (_, values) = rows[-2:]
    said = [
        Named("", name, value) for name, value in zip(names, values, strict=True) if name or value
    ]
    are_claims = all(target.names_a_claim(name) and value for _, name, value in said)
    goes_on = target.jobs.known.intersection(values) and target.machines.known.intersection(values)
    if not are_claims or goes_on or is_claim_name(values[0]):
        return Sifted(rows, [])
    return Sifted(rows[:-2], notes_on_all(said))


def without_row_of_sums(rows: Sequence[Row], target: Target) -> Sifted:
    """Under a column of jobs for each machine, a last row may add up their weights."""
    if len(rows) < 2:
        return Sifted(rows, [])
    *body, (line, sums) = rows
    columns = []
    for at in range(len(sums)):
        columns.append([cells[at] for _, cells in body if names_a_job(cells[at], target)])
    if sum(map(len, columns)) != len(target.instance.jobs):
        return Sifted(rows, [])
    for column, stated in zip(columns, sums, strict=True):
        if amount_in(stated or "0") not in _sums_of(column, target):
            return Sifted(rows, [])
    return Sifted(body, [Unused(f"the loads in row {line}")])


def names_a_job(cell: str, target: Target) -> bool:
    """It is not empty, and no word such as `idle`."""
    return bool(cell) and (target.is_id(cell) or not says_no_jobs(cell))


def _sums_of(column: list[str], target: Target) -> list[Number]:
    """With its cells taken as ids, and taken as weights."""
    sums: list[Number] = []
    jobs = [target.jobs.in_cell(cell) for cell in column]
    if target.jobs.known.issuperset(jobs):
        sums.append(sum(map(target.weight_of, jobs), Fraction()))
    weights = [weight for weight in map(amount_in, column) if weight is not None]
    if len(weights) == len(column):
        sums.append(sum(weights, Fraction()))
    return sums
