"""Rows of cells, from any source, and the one place where their header is found."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence, Set
from functools import cached_property

from attrs import evolve, field, frozen

from pebblepush.errors import InputError
from pebblepush.inputs.values.amounts import is_amount
from pebblepush.inputs.values.cells import Row, Uncalculated
from pebblepush.inputs.values.marks import NO, YES
from pebblepush.inputs.values.names import counts_up
from pebblepush.inputs.vocabulary import name_key
from pebblepush.support.strict import within_limit
from pebblepush.support.wording import shown

HeaderScore = Callable[[Sequence[str]], int]
"""How well a row names the wanted columns."""
HEADER_SEARCH_ROWS = 50
MAX_CELLS = 50_000_000


@frozen
class Merged:
    """A block of cells that shows as one. Rows count from 1, and columns from 0."""

    rows: range
    columns: range


@frozen(eq=False)
class Column:
    at: int
    name: str
    rows: Sequence[Row] = field(repr=False)

    @cached_property
    def key(self) -> str:
        return name_key(self.name)

    @property
    def cells(self) -> list[str]:
        return [cells[self.at] for _, cells in self.rows]

    @cached_property
    def entries(self) -> set[str]:
        """What it holds other than a no, in lower case. A formula with no value might be a mark."""
        found = {"x" if isinstance(cell, Uncalculated) else cell for cell in self.cells}
        return {cell.casefold() for cell in found} - NO

    @cached_property
    def holds_marks_or_amounts(self) -> bool:
        others = self.entries - YES
        return all(is_amount(cell) for cell in set(self.cells) if cell.casefold() in others)

    @property
    def numbers_the_rows(self) -> bool:
        """As pandas writes its index."""
        return self.name in ("", "index") and self.at == 0 and counts_up(self.cells)


@frozen
class Table:
    """Every row is as wide as the header, and carries its line or row number."""

    header: Sequence[str]
    rows: Sequence[Row]
    origin: str = "a table"
    point_is_usual: bool = True
    titles: Sequence[Row] = ()
    """The rows above the header."""
    unaligned: Set[int] = frozenset()
    """Rows with too few cells, where only spaces part them. Any of the cells may be the gap."""
    has_keys: bool = False
    """Whether a column holds an index or an object's keys, under a heading that we made up."""

    @cached_property
    def columns(self) -> list[Column]:
        return [Column(at, name, self.rows) for at, name in enumerate(self.header)]

    def named(self, keys: Set[str]) -> list[Column]:
        return [column for column in self.columns if column.key in keys]

    def listing(self) -> str:
        return "columns found: " + ", ".join(map(shown, self.header[:30]))

    def require_values(self, columns: Sequence[Column]) -> None:
        """Refuse a cell in these columns whose value is not known."""
        positions = [column.at for column in columns]
        for line, cells in [(0, self.header), *self.rows]:
            if line in self.unaligned:
                raise InputError(f"row {line}: a cell is missing; write - for an empty one")
            for at in positions:
                if isinstance(cells[at], Uncalculated):
                    raise InputError(
                        f"{self.origin}, cell {cells[at]}: its formula was never calculated. Open "
                        "the workbook in a spreadsheet program, recalculate it and save it"
                    )


@frozen
class Grid:
    """The rows that are not empty, before it is known whether one of them is a header."""

    rows: Sequence[Row]
    origin: str
    point_is_usual: bool = True
    merged: Sequence[Merged] = ()
    is_spaced: bool = False

    def table(self, score: HeaderScore) -> Table:
        """The header is found before merging, as a title across the page would pass for one."""
        at = header_position(self.rows, score)
        rows = self.rows
        if self.merged:
            first = rows[at][0]
            blocks = [block for block in self.merged if block.rows[-1] >= first]
            last = max((block.rows[-1] for block in blocks if first in block.rows), default=first)
            rows = _unmerged(rows, blocks)
            at = max(k for k, (line, _) in enumerate(rows) if line <= last)
        header, body, titles = rows[at][1], rows[at + 1 :], rows[:at]
        within_cell_limit(len(body), len(header))
        _refuse_data_above(header, titles)
        spaced = body if self.is_spaced else []
        unaligned = {line for line, cells in spaced if 1 < len(cells) < len(header)}
        body = [_padded(row, len(header)) for row in body]
        return _without_empty_columns(
            Table(header, body, self.origin, self.point_is_usual, titles, unaligned)
        )


def only_column(columns: Sequence[Column], advice: str = "") -> Column | None:
    if len(columns) > 1:
        both = " and ".join(shown(column.name) for column in columns[:2])
        raise InputError(f"header: ambiguous columns {both}{advice}")
    return next(iter(columns), None)


def roles_named(cells: Iterable[str], *roles: Set[str]) -> int:
    """For how many of the roles the row has a name."""
    keys = set(map(name_key, set(cells)))
    return sum(not keys.isdisjoint(names) for names in roles)


def best_score(rows: Sequence[Row], score: HeaderScore) -> int:
    return max((score(cells) for _, cells in rows[:HEADER_SEARCH_ROWS]), default=0)


def header_position(rows: Sequence[Row], score: HeaderScore) -> int:
    if not rows:
        raise InputError("the table is empty")
    top = [cells for _, cells in rows[:HEADER_SEARCH_ROWS]]
    usual_width = Counter(map(len, top)).most_common(1)[0][0]
    ranks = [(len(cells) > 1, score(cells), len(cells) >= usual_width) for cells in top]
    return ranks.index(max(ranks))


def _refuse_data_above(header: Sequence[str], titles: Sequence[Row]) -> None:
    for line, cells in titles:
        is_full = len(cells) == len(header) > 2 and all(cells)
        if is_full and any(cell.isdecimal() for cell in cells):
            raise InputError(f"row {line}: it looks like data, but stands above the header")


def _padded(row: Row, width: int) -> Row:
    line, cells = row
    if len(cells) > width:
        raise InputError(
            f"row {line}: {len(cells)} cells under a header of {width}; "
            "put quotes round any cell that holds the delimiter"
        )
    return row if len(cells) == width else (line, cells + [""] * (width - len(cells)))


def _unmerged(rows: Sequence[Row], blocks: list[Merged]) -> list[Row]:
    """Each cell of a merged block holds the block's value, as it seems to on the screen."""
    grid = {line: list(cells) for line, cells in rows}
    for block in blocks:
        first = grid.get(block.rows.start, [])
        if block.columns.start >= len(first) or not first[block.columns.start]:
            continue
        values = [first[block.columns.start]] * len(block.columns)
        for line in block.rows:
            if line in grid:  # a row with nothing of its own only makes the one above it taller
                grid[line] += [""] * (block.columns.stop - len(grid[line]))
                grid[line][block.columns.start : block.columns.stop] = values
    return list(grid.items())


def _without_empty_columns(table: Table) -> Table:
    used = [column.at for column in table.columns if column.name or any(column.cells)]
    if len(used) == len(table.header):
        return table
    rows = [(line, [cells[at] for at in used]) for line, cells in table.rows]
    return evolve(table, header=[table.header[at] for at in used], rows=rows)


def within_cell_limit(rows: int, columns: int) -> None:
    if within_limit(rows, "rows") * columns > MAX_CELLS:
        raise InputError(f"more cells than the limit of {MAX_CELLS:,}")
