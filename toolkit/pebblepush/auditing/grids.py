"""Schedules in rows that have no header, or only the instance's ids for one."""

import re
from collections.abc import Sequence
from itertools import chain

from attrs import evolve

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
from pebblepush.auditing.strays import refuse_guess, refuse_split_ids
from pebblepush.auditing.submission import Entry
from pebblepush.auditing.table_words import is_machine_heading, take_claim_row
from pebblepush.auditing.tables import sheet_layouts
from pebblepush.files.cells import Row
from pebblepush.files.sheets import Sheet
from pebblepush.support.exact import is_number
from pebblepush.support.wording import shown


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
    if _starts_with_a_lone_number(rows, context):
        context.claims.not_judged.append(f"the {rows[0][1][0]} in row {rows[0][0]}")
        rows = rows[1:]
    grid = [cells for _, cells in rows]
    if _is_jobs_above_machines(grid, context):
        return row_layouts(list(zip(*grid, strict=True)), context)
    if _has_ids_for_a_header(grid, context):
        width = len(grid[0])
        body = [(line, cells + [""] * (width - len(cells))) for line, cells in rows[1:]]
        layouts = sheet_layouts(Sheet(grid[0], body, point_is_usual=True), context)
    else:
        layouts = _columns_under_numbers(grid, context) or _grid_layouts(rows, context)
        refuse_guess(layouts, len(_with_idle(rows, context)), context)
    refuse_split_ids(layouts, context)
    return layouts


def _starts_with_a_lone_number(rows: Sequence[Row], context: Context) -> bool:
    """A makespan or a count, above what is a whole schedule without it and none with it."""
    (_, first), *rest = rows
    if len(first) > 1 or not is_number(first[0]) or not rest:
        return False
    jobs, machines = len(context.instance.jobs), len(context.instance.machines)
    cells = [cell for _, row in rest for cell in row]
    if len(rest) == 1 and machines > 1:  # each job's machine in turn, so some machine repeats
        return len(set(cells)) < len(cells) == jobs
    is_one_row_too_many = len(_with_idle(rest, context)) >= min(machines, jobs)
    may_be_one_more_entry = len(rest) == len(cells) and context.is_id(first[0])
    return is_one_row_too_many and len(cells) in (jobs, 2 * jobs) and not may_be_one_more_entry


def _columns_under_numbers(grid: Sequence[list[str]], context: Context) -> list[Layout]:
    """If the machines' ids are numbers, a first row that lists them may be a header."""
    header, *body = grid
    if header != list(context.instance.machines) or any(len(row) > len(header) for row in body):
        return []
    groups = []
    for at, machine in enumerate(header):
        column = [cells[at] for cells in body if at < len(cells)]
        groups.append((machine, _job_labels(column, context)))
    layout = group_layout(groups, context)
    jobs = len(context.instance.jobs)
    could_be_pairs = len(header) == 2 and len(grid) == jobs
    if len(layout.entries) != jobs or could_be_pairs or all(map(is_share, chain(*body))):
        return []
    return [evolve(layout, description="a column for each machine", order=None)]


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
    if cells in (["", "0"], ["", "", "0"]) and len(below) == len(cells):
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


def _grid_layouts(rows: Sequence[Row], context: Context) -> list[Layout]:
    grid = [cells for _, cells in rows]
    jobs, machines = context.jobs, context.machines
    widths = {len(cells) for cells in grid}
    line = [cell for cells in grid for cell in cells]
    is_one_line = widths == {1} or len(grid) == 1
    if is_one_line and len(line) == len(jobs.ids) and all(map(machines.may_name, line)):
        return [vector_layout([machines.in_cell(cell) for cell in line], context)]
    has_idle_machine = len(line) == len(jobs.ids) and [] in _with_idle(rows, context)
    are_pairs = widths == {2} or (widths == {1, 2} and _are_pairs_with_gaps(grid, context))
    if are_pairs and not has_idle_machine:
        pairs = [[jobs.in_cell(row[0]), machines.in_cell(row[1])] for row in grid if len(row) == 2]
        return row_layouts(pairs, context)
    are_triples = widths == {3} and all(is_share(cells[2]) for cells in grid)
    are_groups = all(is_machine_heading(cells[0], context) for cells in grid)
    if are_groups and len({cells[0] for cells in grid}) == len(grid):
        are_triples &= 2 * len(grid) != len(jobs.ids)
    if are_triples and len(line) != len(jobs.ids) and not all(map(is_share, line)):
        entries = [
            Entry(jobs.in_cell(job), machines.in_cell(machine), share_of(value, shown(job)))
            for job, machine, value in grid
        ]
        return [Layout("rows of a job, a machine and a 0/1 value", entries, order="job-first")]
    if are_groups:
        groups = [(machines.in_cell(cells[0]), _job_labels(cells[1:], context)) for cells in grid]
        return [group_layout(groups, context)]
    unnamed = [_job_labels(cells, context) for cells in _with_idle(rows, context)]
    return row_layouts(unnamed, context)


def _with_idle(rows: Sequence[Row], context: Context) -> list[list[str]]:
    """A blank line among the groups is an idle machine, if there are machines enough."""
    by_line = dict(rows)
    lines = range(rows[0][0], rows[-1][0] + 1)
    if len(lines) > len(context.instance.machines):
        return list(by_line.values())
    return [by_line.get(line, []) for line in lines]


def _are_pairs_with_gaps(grid: Sequence[list[str]], context: Context) -> bool:
    """A row for each job, some without a machine, and not a row for each machine's jobs."""
    firsts = {context.jobs.in_cell(cells[0]) for cells in grid}
    return firsts == context.jobs.known


def _job_labels(cells: Sequence[str], context: Context) -> list[str]:
    return [context.jobs.in_cell(cell) for cell in cells if cell]
