"""A table with a row for each machine: its name, and perhaps its dedicated load, speed and cap."""

import re
from collections.abc import Mapping, Sequence, Set

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.inputs.syntax.dialects import text_grid
from pebblepush.inputs.syntax.grids import Column, Grid, Table, best_score, only_column, roles_named
from pebblepush.inputs.syntax.text import decode
from pebblepush.inputs.syntax.trees import starts_a_tree
from pebblepush.inputs.syntax.workbooks import Sheet, best_sheet, is_workbook, read_sheets
from pebblepush.inputs.values.amounts import WeightColumn
from pebblepush.inputs.values.marks import NO
from pebblepush.inputs.values.names import NOTHING
from pebblepush.inputs.values.numbers import NumberColumn
from pebblepush.inputs.vocabulary import (
    ANY_MACHINE_NAME,
    ANY_WEIGHT_NAME,
    CAP_NAMES,
    DEDICATED_NAMES,
    IN_SERVICE_NAMES,
    JOB_NAMES,
    SPEED_NAMES,
    TOTAL,
    VAGUE_JOB_NAMES,
    VAGUE_LIMIT_NAMES,
    VAGUE_LOAD_NAMES,
    name_key,
)
from pebblepush.support.exact import Number
from pebblepush.support.wording import shown, some_of

RULE_NAMES = DEDICATED_NAMES | SPEED_NAMES | CAP_NAMES
HEADINGS = SPEED_NAMES | CAP_NAMES | {"machine", "dedicated"}
NO_FACTOR = re.compile(r"(?i)%|percent|\b(ms|s|secs?|seconds|mins?|minutes|h|hours) ?(/|per )")
"""In the heading of the speeds."""
NO_LIMIT = {"inf", "∞", "unlimited", "no limit", "any", "*"}


@frozen
class MachineTable:
    names: Sequence[str]
    dedicated: Mapping[str, Number]
    speeds: Mapping[str, Number]
    max_jobs: Mapping[str, int]
    load_heading: str
    load_unit: str | None
    description: str
    assumptions: Sequence[str]


def _score(cells: Sequence[str]) -> int:
    return roles_named(cells, ANY_MACHINE_NAME | VAGUE_JOB_NAMES, RULE_NAMES)


def parse_machine_table(data: bytes, origin: str) -> MachineTable:
    if is_workbook(data):
        sheets = read_sheets(data)
        sheets = [sheet for sheet in sheets if lists_machines(sheet)] or sheets
        grid = best_sheet(
            sheets, lambda grid: best_score(grid.rows, _score), "a file of its own"
        ).grid
    else:
        text = decode(data, None)
        if starts_a_tree(text):
            raise InputError("a table of machines is CSV, TSV or a workbook, and not JSON")
        grid = text_grid(text, _score)
    return machine_table(grid, origin)


def lists_machines(sheet: Sheet) -> bool:
    """Its title says so, or its columns do. A sheet with a column of jobs is about those."""
    if sheet.is_hidden or not sheet.grid.rows:
        return False
    try:
        keys = set(map(name_key, sheet.grid.table(_score).header))
    except InputError:
        return False
    has_names = not keys.isdisjoint(ANY_MACHINE_NAME | VAGUE_JOB_NAMES | {""})
    if (
        has_names
        and keys.isdisjoint(ANY_WEIGHT_NAME | JOB_NAMES - {"jobs"})
        and not keys.isdisjoint(RULE_NAMES)
    ):
        return True
    if not keys.isdisjoint(JOB_NAMES):
        return False
    if name_key(sheet.title) in ANY_MACHINE_NAME and name_key(sheet.title).endswith("s"):
        return has_names or not keys.isdisjoint(RULE_NAMES | VAGUE_LIMIT_NAMES | VAGUE_LOAD_NAMES)
    return not keys.isdisjoint(ANY_MACHINE_NAME) and not keys.isdisjoint(
        RULE_NAMES | VAGUE_LIMIT_NAMES
    )


def machine_table(grid: Grid, origin: str) -> MachineTable:
    if not grid.rows:
        raise InputError("the table of machines is empty")
    return machines_in(grid.table(_score), origin)


def machines_in(table: Table, origin: str) -> MachineTable:
    named = _only(table, ANY_MACHINE_NAME) or _only(table, VAGUE_JOB_NAMES)
    if named is None and table.columns and not table.columns[0].name:
        named = table.columns[0]  # the index of a DataFrame
    if named is None or not table.rows or _lacks_its_header(table, named):
        raise InputError(f"expected a row for each machine, under `machine`; {table.listing()}")
    load = _only(table, DEDICATED_NAMES) or _only(table, VAGUE_LOAD_NAMES)
    speed, cap = _only(table, SPEED_NAMES), _only(table, CAP_NAMES)
    roles = {"names": named, "dedicated loads": load, "speeds": speed, "caps": cap}
    used = {role: column for role, column in roles.items() if column is not None}
    table.require_values(list(used.values()))
    unused = [column for column in table.columns if column not in used.values()]
    for column in unused:
        _refuse_unread_limit(column)
    parts = ", ".join(f"{role} from {shown(column.name)}" for role, column in used.items())
    left_out = f"; not used: {some_of([shown(column.name) for column in unused])}" * bool(unused)
    assumptions = []
    if load is not None and load.key in VAGUE_LOAD_NAMES:
        assumptions.append(f"{shown(load.name)} is taken as what a machine carries before any job")
    names = _names(named)
    loads = WeightColumn(load.cells if load else [], None, table.point_is_usual)
    return MachineTable(
        names=names,
        dedicated={v: loads.read(cell, place) for v, cell, place in _filled(names, load)},
        speeds=_speeds(table, names, speed),
        max_jobs=_caps(table, names, cap),
        load_heading=load.name if load else "",
        load_unit=loads.unit,
        description=f"machines from {origin} ({parts}{left_out})",
        assumptions=assumptions,
    )


def _lacks_its_header(table: Table, named: Column) -> bool:
    """`Machine 1` is the first of a list. In a transposed table, the headings are the names."""
    if table.named(RULE_NAMES):
        return False
    has_headings_below = not HEADINGS.isdisjoint(map(name_key, named.cells))
    return has_headings_below or any(heading.isdecimal() for heading in table.header)


def _refuse_unread_limit(column: Column) -> None:
    name = shown(column.name)
    if column.key in VAGUE_LIMIT_NAMES:
        raise InputError(
            f"what does the column {name} limit? Head it `max_jobs` for a number "
            "of jobs, `speed` for a speed, or `note` to leave it out"
        )
    if column.key in IN_SERVICE_NAMES and not NO.isdisjoint(map(str.casefold, column.cells)):
        raise InputError(
            f"does the column {name} rule machines out? If so, remove their rows. If not, head it "
            "`note`"
        )


def _only(table: Table, keys: Set[str]) -> Column | None:
    return only_column(table.named(keys))


def _names(column: Column) -> list[str]:
    seen: dict[str, int] = {}
    for line, cells in column.rows:
        name = str(cells[column.at])
        if not name:
            raise InputError(f"row {line}: the machine has no name")
        if name in seen:
            raise InputError(f"row {line}: machine {shown(name)} is in row {seen[name]} already")
        if TOTAL.fullmatch(name):
            raise InputError(
                f"row {line}: {shown(name)} looks like a total, not a machine; remove it"
            )
        seen[name] = line
    return list(seen)


def _filled(names: Sequence[str], column: Column | None) -> list[tuple[str, str, str]]:
    """For each cell that says something: the machine, the cell and its place."""
    if column is None:
        return []
    return [
        (name, cells[column.at], f"row {line}, {shown(column.name)}")
        for name, (line, cells) in zip(names, column.rows, strict=True)
        if cells[column.at].casefold() not in NOTHING
    ]


def _speeds(table: Table, names: Sequence[str], column: Column | None) -> dict[str, Number]:
    if column is not None and NO_FACTOR.search(column.name):
        raise InputError(
            f"is {shown(column.name)} what each weight is divided by? Write 2 for a machine that "
            "is twice as fast, and head the column `speed`"
        )
    numbers = NumberColumn(column.cells if column else [], None, table.point_is_usual)
    speeds = {}
    for name, cell, place in _filled(names, column):
        speeds[name] = numbers.read(cell, place)
        if not speeds[name]:
            raise InputError(f"{place}: a speed has to be above 0")
    return speeds


def _caps(table: Table, names: Sequence[str], column: Column | None) -> dict[str, int]:
    filled = [entry for entry in _filled(names, column) if entry[1].casefold() not in NO_LIMIT]
    numbers = NumberColumn([cell for _, cell, _ in filled], None, table.point_is_usual)
    return {name: numbers.read_whole(cell, place) for name, cell, place in filled}
