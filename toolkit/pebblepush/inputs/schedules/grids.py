"""Schedules in rows, which may have no header, or only the instance's ids for one."""

import re
from collections.abc import Sequence
from itertools import chain

from attrs import evolve

from pebblepush.inputs.schedules.accounting import refuse_guess, refuse_split_ids
from pebblepush.inputs.schedules.layouts import (
    NO_SCHEDULE,
    Layout,
    beside,
    group_layout,
    row_layouts,
    vector_layout,
)
from pebblepush.inputs.schedules.notes import Note, Origin, Unused, unused_text
from pebblepush.inputs.schedules.table_rows import Sifted, claim_row, title_notes
from pebblepush.inputs.schedules.tables import header_score, is_machine_heading, table_layouts
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.syntax.grids import Grid, best_score
from pebblepush.inputs.values.cells import Row, Uncalculated
from pebblepush.inputs.values.marks import is_share, share_of
from pebblepush.inputs.vocabulary import MENTIONS_A_CLAIM
from pebblepush.instance.validity import Entry
from pebblepush.support.exact import is_number
from pebblepush.support.wording import shown


def grid_layouts(grid: Grid, target: Target) -> list[Layout]:
    if best_score(grid.rows, header_score):
        return beside(table_layouts(grid.table(header_score), target), [Origin(grid.origin)])
    if any(isinstance(cell, Uncalculated) for _, cells in grid.rows for cell in cells):
        table = grid.table(header_score)
        table.require_values(table.columns)
    rows, notes = _without_remarks(grid.rows, target)
    if rows and _starts_with_a_lone_number(rows, target):
        notes.append(Unused(f"the {rows[0][1][0]} in row {rows[0][0]}"))
        rows = rows[1:]
    return beside(
        _headless_layouts(evolve(grid, rows=rows), target) if rows else [NO_SCHEDULE], notes
    )


def _without_remarks(all_rows: Sequence[Row], target: Target) -> Sifted:
    """Claims and sentences such as `This is optimal` may stand anywhere, and titles at the top."""
    rows = []
    notes: list[Note] = []
    for line, cells in all_rows:
        claims = claim_row(cells, target)
        is_sentence = len(cells) == 1 and " " in cells[0] and not target.may_be_id(cells[0])
        if claims is not None:
            notes += claims
        elif is_sentence and MENTIONS_A_CLAIM.search(cells[0]):
            notes.append(unused_text("the row", cells[0]))
        else:
            rows.append((line, cells))
    titles = 0
    while titles + 1 < len(rows) and _is_title(rows[titles][1], rows[titles + 1][1], target):
        notes += title_notes(rows[titles][1], target)
        titles += 1
    return Sifted(rows[titles:], notes)


def _headless_layouts(grid: Grid, target: Target) -> list[Layout]:
    cells = [row for _, row in grid.rows]
    if _is_jobs_above_machines(cells, target):
        return row_layouts(list(zip(*cells, strict=True)), target)
    if _has_ids_for_a_header(cells, target):
        layouts = table_layouts(grid.table(lambda row: row is cells[0]), target)
    else:
        layouts = _columns_under_numbers(cells, target) or _grid_layouts(grid.rows, target)
        refuse_guess(layouts, len(_with_idle(grid.rows, target)), target)
    refuse_split_ids(layouts, target)
    return layouts


def _starts_with_a_lone_number(rows: Sequence[Row], target: Target) -> bool:
    """A makespan or a count, above what is a whole schedule without it and none with it."""
    (_, first), *rest = rows
    if len(first) > 1 or not is_number(first[0]) or not rest:
        return False
    jobs, machines = len(target.instance.jobs), len(target.instance.machines)
    cells = [cell for _, row in rest for cell in row]
    if len(rest) == 1 and machines > 1:  # each job's machine in turn, so some machine repeats
        return len(set(cells)) < len(cells) == jobs
    is_one_row_too_many = len(_with_idle(rest, target)) >= min(machines, jobs)
    may_be_one_more_entry = len(rest) == len(cells) and target.is_id(first[0])
    return is_one_row_too_many and len(cells) in (jobs, 2 * jobs) and not may_be_one_more_entry


def _columns_under_numbers(grid: Sequence[list[str]], target: Target) -> list[Layout]:
    """If the machines' ids are numbers, a first row that lists them may be a header."""
    header, *body = grid
    if header != list(target.instance.machines) or any(len(row) > len(header) for row in body):
        return []
    groups = []
    for at, machine in enumerate(header):
        column = [cells[at] for cells in body if at < len(cells)]
        groups.append((machine, _job_labels(column, target)))
    layout = group_layout(groups, target)
    jobs = len(target.instance.jobs)
    could_be_pairs = len(header) == 2 and len(grid) == jobs
    if len(layout.entries) != jobs or could_be_pairs or all(map(is_share, chain(*body))):
        return []
    return [evolve(layout, description="a column for each machine", order=None)]


def _is_title(cells: list[str], below: list[str], target: Target) -> bool:
    """Words that name nothing, or the numbers that pandas writes where columns have no names."""
    is_above_a_name = len(below) == 2 and not below[0].isdecimal()
    if cells in (["", "0"], ["", "", "0"]) and len(below) == len(cells):
        return True
    if cells == ["0", "1"] and is_above_a_name and not target.is_id("0"):
        return True
    if is_above_a_name and not any(map(target.may_be_id, cells)) and target.is_id(below[0]):
        return True
    if cells[0].startswith("# ") and not target.is_id(cells[0]):
        return True
    return not any(target.may_be_id(cell) or re.search("[0-9]", cell) for cell in cells)


def _is_jobs_above_machines(grid: Sequence[list[str]], target: Target) -> bool:
    """Numbers would not do, as these rows could then be two machines' jobs or weights."""
    if len(grid) != 2 or len(grid[0]) != len(grid[1]) or len(grid[0]) < 3:
        return False
    jobs, machines = grid
    is_all_jobs = len(jobs) == len(target.jobs.ids) and set(jobs) == target.jobs.known
    are_named = not any(job.isdecimal() for job in jobs)
    return is_all_jobs and are_named and all(map(target.machines.may_name, machines))


def _has_ids_for_a_header(grid: Sequence[list[str]], target: Target) -> bool:
    first = grid[0]
    if len(grid) < 2 or len(first) < 2 or any(len(cells) > len(first) for cells in grid):
        return False
    if not all(map(target.may_be_id, first[1:])):
        return False
    if not target.may_be_id(first[0]):
        return all(is_share(cell) for cells in grid[1:] for cell in cells[1:]) and len(first) > 2
    return all(is_machine_heading(cell, target) for cell in first) and len(set(first)) == len(first)


def _grid_layouts(rows: Sequence[Row], target: Target) -> list[Layout]:
    grid = [cells for _, cells in rows]
    jobs, machines = target.jobs, target.machines
    widths = {len(cells) for cells in grid}
    line = [cell for cells in grid for cell in cells]
    is_one_line = widths == {1} or len(grid) == 1
    if is_one_line and len(line) == len(jobs.ids) and all(map(machines.may_name, line)):
        return [vector_layout([machines.in_cell(cell) for cell in line], target)]
    has_idle_machine = len(line) == len(jobs.ids) and [] in _with_idle(rows, target)
    are_pairs = widths == {2} or (widths == {1, 2} and _are_pairs_with_gaps(grid, target))
    if are_pairs and not has_idle_machine:
        pairs = [[jobs.in_cell(row[0]), machines.in_cell(row[1])] for row in grid if len(row) == 2]
        return row_layouts(pairs, target)
    are_triples = widths == {3} and all(is_share(cells[2]) for cells in grid)
    are_groups = all(is_machine_heading(cells[0], target) for cells in grid)
    if are_groups and len({cells[0] for cells in grid}) == len(grid):
        are_triples &= 2 * len(grid) != len(jobs.ids)
    if are_triples and len(line) != len(jobs.ids) and not all(map(is_share, line)):
        entries = [
            Entry(jobs.in_cell(job), machines.in_cell(machine), share_of(value, shown(job)))
            for job, machine, value in grid
        ]
        return [Layout("rows of a job, a machine and a 0/1 value", entries, order="job-first")]
    if are_groups:
        groups = [(machines.in_cell(cells[0]), _job_labels(cells[1:], target)) for cells in grid]
        return [group_layout(groups, target)]
    unnamed = [_job_labels(cells, target) for cells in _with_idle(rows, target)]
    return row_layouts(unnamed, target)


def _with_idle(rows: Sequence[Row], target: Target) -> list[list[str]]:
    """A blank line among the groups is an idle machine, if there are machines enough."""
    by_line = dict(rows)
    lines = range(rows[0][0], rows[-1][0] + 1)
    if len(lines) > len(target.instance.machines):
        return list(by_line.values())
    return [by_line.get(line, []) for line in lines]


def _are_pairs_with_gaps(grid: Sequence[list[str]], target: Target) -> bool:
    """A row for each job, some without a machine, and not a row for each machine's jobs."""
    firsts = {target.jobs.in_cell(cells[0]) for cells in grid}
    return firsts == target.jobs.known


def _job_labels(cells: Sequence[str], target: Target) -> list[str]:
    return [target.jobs.in_cell(cell) for cell in cells if cell]
