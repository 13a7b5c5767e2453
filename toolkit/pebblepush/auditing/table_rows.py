"""What is done to a table's rows before its columns are told apart."""

from fractions import Fraction
from itertools import groupby

from pebblepush.auditing import claims
from pebblepush.auditing.layouts import Context
from pebblepush.auditing.submission import ANYONE
from pebblepush.auditing.table_words import NO_JOBS, RUN_NAMES
from pebblepush.files.cells import Row
from pebblepush.files.sheets import column_key
from pebblepush.support.exact import is_number, signed_decimal


def of_last_solution(header: list[str], rows: list[Row], context: Context) -> list[Row]:
    """A column such as `run` may number several schedules, each with rows for all the jobs."""
    for at, name in enumerate(header):
        if column_key(name) not in RUN_NAMES:
            continue
        runs = _blocks(rows, at)
        is_in_blocks = len(runs) == len({cells[at] for _, cells in rows})
        if len(runs) > 1 and is_in_blocks and min(map(len, runs)) >= len(context.instance.jobs):
            context.took_last_of(len(runs))
            return runs[-1]
    return rows


def _blocks(rows: list[Row], at: int) -> list[list[Row]]:
    return [list(block) for _, block in groupby(rows, key=lambda row: row[1][at])]


def with_marks_for_weights(header: list[str], rows: list[Row], context: Context) -> list[Row]:
    """A pivot table holds each job's weight under its machine, where a matrix would hold a 1."""
    if len(header) < 2 or not context.machines.known.issuperset(header[1:]):
        return rows
    marked = []
    for line, (job, *cells) in rows:
        marks = ["1" if context.is_weight_of(job, cell) else cell for cell in cells]
        marked.append((line, [job, *marks]))
    return marked


def without_table_of_claims(rows: list[Row], context: Context) -> list[Row]:
    """The last two rows may be names such as `makespan,status`, and their values."""
    if len(rows) < 2:
        return rows
    *body, (_, names), (_, values) = rows
    filled = [name for name in names if name]
    if not all(map(claims.is_claim_name, filled)) or any(map(context.is_id, filled)):
        return rows
    if list(map(bool, names)) != list(map(bool, values)) or claims.is_claim_name(values[0]):
        return rows
    if context.jobs.known.intersection(values) and context.machines.known.intersection(values):
        return rows  # under `status,optimal`, say, the schedule goes on
    for name, value in zip(names, values, strict=True):
        if name:
            claims.take(context.claims, name, value, ANYONE)
    return body


def without_row_of_sums(rows: list[Row], context: Context) -> list[Row]:
    """Under a column of jobs for each machine, a last row may add up their weights."""
    if len(rows) < 2:
        return rows
    *body, (line, sums) = rows
    columns = []
    for at in range(len(sums)):
        columns.append([cells[at] for _, cells in body if names_a_job(cells[at], context)])
    if sum(map(len, columns)) != len(context.instance.jobs):
        return rows
    for column, stated in zip(columns, sums, strict=True):
        if _number(stated or "0") not in _sums_of(column, context):
            return rows
    context.claims.not_judged.append(f"the loads in row {line}")
    return body


def names_a_job(cell: str, context: Context) -> bool:
    """It is not empty, and no word such as `idle`."""
    return bool(cell) and (context.is_id(cell) or not NO_JOBS.fullmatch(cell))


def _sums_of(column: list[str], context: Context) -> list[Fraction]:
    """With its cells taken as ids, and taken as weights."""
    sums = []
    jobs = [context.jobs.in_cell(cell) for cell in column]
    if context.jobs.known.issuperset(jobs):
        sums.append(sum(map(context.weight_of, jobs), Fraction()))
    weights = [weight for weight in map(_number, column) if weight is not None]
    if len(weights) == len(column):
        sums.append(sum(weights, Fraction()))
    return sums


def _number(cell: str) -> Fraction | None:
    return Fraction(signed_decimal(cell, "a cell")) if is_number(cell) else None
