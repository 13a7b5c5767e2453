"""A table may list every pair of a job and a machine, and mark in a column those that count."""

from collections.abc import Sequence

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.inputs.instances.columns import TablePlan
from pebblepush.inputs.instances.plans import Plan
from pebblepush.inputs.syntax.grids import Column
from pebblepush.inputs.values.cells import Row
from pebblepush.inputs.values.marks import NO, YES
from pebblepush.inputs.vocabulary import ALLOWED_NAMES
from pebblepush.support.wording import shown

MARKS = YES | NO


def with_pair_marks(plan: TablePlan, options: Plan) -> TablePlan:
    """A column such as `allowed` rules rows out. Other marks are a question."""
    if plan.machines is None or not plan.jobs:
        return plan
    for column in plan.unused:
        if not all(cell.casefold() in MARKS for cell in column.cells) or not any(column.cells):
            continue
        if column.key in ALLOWED_NAMES:
            return evolve(plan, pair_marks=column)
        if _jobs_with(YES, column, plan).isdisjoint(_jobs_with(NO, column, plan)):
            continue
        if not options.machines_column:
            raise InputError(
                f"does the column {shown(column.name)} say which machines a job may use? "
                "If so, head it `allowed`. If every row counts, confirm the machines with "
                "--machines-column"
            )
        plan = plan.assuming(f"every row counts, whatever {shown(column.name)} says")
    return plan


def rows_that_count(plan: TablePlan) -> Sequence[Row]:
    marks = plan.pair_marks
    if marks is None:
        return plan.table.rows
    allowed = _jobs_with(YES, marks, plan)
    for line, row in plan.table.rows:
        if _job(plan, row) not in allowed:
            raise InputError(
                f"row {line}: the column {shown(marks.name)} leaves this job no machine"
            )
    return [(line, row) for line, row in plan.table.rows if row[marks.at].casefold() in YES]


def _jobs_with(marks: set[str], column: Column, plan: TablePlan) -> set[tuple[str, ...]]:
    return {_job(plan, row) for _, row in plan.table.rows if row[column.at].casefold() in marks}


def _job(plan: TablePlan, row: list[str]) -> tuple[str, ...]:
    return tuple(row[column.at] for column in plan.jobs)
