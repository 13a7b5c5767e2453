"""Schedules in rows that have no header, or only the instance's ids for one."""

import re
from collections.abc import Sequence

from pebblepush.auditing.claims import MENTIONS_A_CLAIM
from pebblepush.auditing.layouts import (
    Context,
    Layout,
    group_layout,
    is_share,
    row_layouts,
    share_of,
    vector_layout,
)
from pebblepush.auditing.submission import Entry
from pebblepush.auditing.table_words import is_machine_heading, take_claim_row
from pebblepush.auditing.tables import sheet_layouts
from pebblepush.files.cells import Row
from pebblepush.files.sheets import Sheet
from pebblepush_verifier.documents import shown


def headless_layouts(rows: Sequence[Row], context: Context) -> list[Layout]:
    """Rows under no header that we know."""
    rows = [row for row in rows if not take_claim_row(row[1], context)]
    rows = [row for row in rows if not _take_sentence(row[1], context)]
    titles = 0
    while titles + 1 < len(rows) and _is_title(rows[titles][1], rows[titles + 1][1], context):
        context.claims.not_judged.append(f"the heading {shown(' '.join(rows[titles][1]).strip())}")
        titles += 1
    rows = rows[titles:]
    if not rows:
        return []
    grid = [cells for _, cells in rows]
    if _is_jobs_above_machines(grid, context):
        return row_layouts(list(zip(*grid, strict=True)), context)
    if _has_ids_for_a_header(grid, context):
        width = len(grid[0])
        body = [(line, cells + [""] * (width - len(cells))) for line, cells in rows[1:]]
        return sheet_layouts(Sheet(grid[0], body, point_is_usual=True), context)
    return _grid_layouts(grid, context)


def _take_sentence(cells: list[str], context: Context) -> bool:
    """A row such as `This is optimal`, which is listed as not judged."""
    is_sentence = len(cells) == 1 and " " in cells[0] and not context.may_be_id(cells[0])
    if not is_sentence or not MENTIONS_A_CLAIM.search(cells[0]):
        return False
    context.claims.not_judged.append(f"the row {shown(cells[0])}")
    return True


def _is_title(cells: list[str], below: list[str], context: Context) -> bool:
    """Words that name nothing, or the numbers that pandas writes where columns have no names."""
    is_above_a_name = len(below) == 2 and not below[0].isdecimal()
    if cells == ["", "0"] and len(below) == 2:
        return True
    if cells == ["0", "1"] and is_above_a_name and not context.is_id("0"):
        return True
    if is_above_a_name and not any(map(context.may_be_id, cells)) and context.is_id(below[0]):
        return True
    if cells[0].startswith("# ") and not context.is_id(cells[0]):
        return True
    return not any(context.may_be_id(cell) or re.search("[0-9]", cell) for cell in cells)


def _is_jobs_above_machines(grid: Sequence[list[str]], context: Context) -> bool:
    """Numbers would not do, as these rows could then be two machines' jobs or weights."""
    if len(grid) != 2 or len(grid[0]) != len(grid[1]) or len(grid[0]) < 3:
        return False
    jobs, machines = grid
    is_all_jobs = len(jobs) == len(context.jobs.ids) and set(jobs) == context.jobs.known
    are_named = not any(job.isdecimal() for job in jobs)
    return is_all_jobs and are_named and all(map(context.machines.may_name, machines))


def _has_ids_for_a_header(grid: Sequence[list[str]], context: Context) -> bool:
    first = grid[0]
    if len(grid) < 2 or len(first) < 2 or any(len(cells) > len(first) for cells in grid):
        return False
    if not all(map(context.may_be_id, first[1:])):
        return False
    if not context.may_be_id(first[0]):
        return all(is_share(cell) for cells in grid[1:] for cell in cells[1:]) and len(first) > 2
    return all(is_machine_heading(cell, context) for cell in first) and len(set(first)) == len(
        first
    )


def _grid_layouts(grid: Sequence[list[str]], context: Context) -> list[Layout]:
    jobs, machines = context.jobs, context.machines
    widths = {len(cells) for cells in grid}
    line = [cell for cells in grid for cell in cells]
    is_one_line = widths == {1} or len(grid) == 1
    if is_one_line and len(line) == len(jobs.ids) and all(map(machines.may_name, line)):
        return [vector_layout([machines.in_cell(cell) for cell in line], context)]
    if widths == {2} or (widths == {1, 2} and _are_pairs_with_gaps(grid, context)):
        pairs = [[jobs.in_cell(row[0]), machines.in_cell(row[1])] for row in grid if len(row) == 2]
        return row_layouts(pairs, context)
    if all(is_machine_heading(cells[0], context) for cells in grid):
        groups = [(machines.in_cell(cells[0]), _job_labels(cells[1:], context)) for cells in grid]
        return [group_layout(groups, context)]
    are_triples = widths == {3} and all(is_share(cells[2]) for cells in grid)
    if are_triples and len(line) != len(jobs.ids) and not all(map(is_share, line)):
        entries = [
            Entry(jobs.in_cell(job), machines.in_cell(machine), share_of(value, shown(job)))
            for job, machine, value in grid
        ]
        return [Layout("rows of a job, a machine and a 0/1 value", entries, order="job-first")]
    return row_layouts([_job_labels(cells, context) for cells in grid], context)


def _are_pairs_with_gaps(grid: Sequence[list[str]], context: Context) -> bool:
    """A row for each job, some without a machine, and not a row for each machine's jobs."""
    firsts = {context.jobs.in_cell(cells[0]) for cells in grid}
    return firsts == context.jobs.known


def _job_labels(cells: Sequence[str], context: Context) -> list[str]:
    return [context.jobs.in_cell(cell) for cell in cells if cell]
