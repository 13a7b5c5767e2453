"""Rows and a header, from CSV, TSV, a pasted table or xlsx."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from attrs import evolve, frozen

from pebblepush.errors import InputError, warn
from pebblepush.files.cells import Row, Uncalculated, tidied, trimmed
from pebblepush.files.text import decode
from pebblepush.files.workbooks import MAX_CELLS, Merged, Page, is_workbook, read_pages
from pebblepush.support.strict import within_limit
from pebblepush.support.wording import shown

__all__ = ["Row", "Sheet", "column_key", "is_workbook", "read_sheet", "text_sheet", "tidied"]

HeaderScore = Callable[[Sequence[str]], int]
"""How many of the wanted columns a row names."""

HEADER_SEARCH_ROWS = 50
DELIMITED = {
    ",": "a CSV table",
    ";": "a CSV table with semicolons",
    "\t": "a table with tabs",
    "|": "a table with bars",
}
RULE = re.compile(r"^[ \t|+:]*[-=]{3}[-= \t|+:]*$", re.MULTILINE)
"""The line under the header of a Markdown table, or of one that a program printed."""


@frozen
class Sheet:
    """Every row is as wide as the header, and carries its line or row number."""

    header: list[str]
    rows: list[Row]
    point_is_usual: bool
    origin: str = "a table"

    def listing(self) -> str:
        return "columns found: " + ", ".join(map(shown, self.header[:30]))

    def column(self, at: int) -> list[str]:
        return [cells[at] for _, cells in self.rows]

    def require_values(self, columns: Sequence[int]) -> None:
        """Refuse a formula in these columns that has no value to read."""
        for _, cells in [(0, self.header), *self.rows]:
            for at in columns:
                if isinstance(cells[at], Uncalculated):
                    raise InputError(
                        f"{self.origin}, cell {cells[at]}: its formula was never calculated. Open "
                        "the workbook in a spreadsheet program, recalculate it and save it"
                    )


def column_key(name: str) -> str:
    """A column name without its case, spacing, punctuation or unit in brackets."""
    return re.sub(r"\([^()]*\)$|\[[^\[\]]*\]$|[\W_]", "", name.strip().casefold())


def read_sheet(
    data: bytes, score: HeaderScore, encoding: str | None, name: str | None, flag: str = "--sheet"
) -> Sheet:
    """Without a `name`, a workbook gives the visible sheet whose header fits best."""
    if not is_workbook(data):
        return text_sheet(decode(data, encoding), score)
    pages = read_pages(data)
    if name is None:
        page = only_page(best_pages(pages, score), pages, flag)
    else:
        page = named_page(pages, name, flag)
    sheet = page_sheet(page, score)
    sheet.require_values(range(len(sheet.header)))
    warn_of_doubts(page)
    return sheet


def named_page(pages: list[Page], name: str, flag: str) -> Page:
    for page in pages:
        if page.title.strip().casefold() == name.strip().casefold():
            return page
    raise InputError(f"{flag}: no sheet is called {shown(name)}; there are {_titles(pages)}")


def best_pages(pages: list[Page], score: HeaderScore) -> list[Page]:
    visible = [page for page in pages if page.rows and not page.hidden]
    best = max((_fit(page.rows, score)[0] for page in visible), default=0)
    return [page for page in visible if _fit(page.rows, score)[0] == best]


def only_page(candidates: list[Page], pages: list[Page], flag: str) -> Page:
    if len(candidates) == 1:
        return candidates[0]
    filled = [page for page in pages if page.rows]
    if not filled:
        raise InputError("the table is empty")
    raise InputError(f"choose a sheet with {flag}: {_titles(candidates or filled)}")


def _titles(pages: list[Page]) -> str:
    return ", ".join(shown(page.title) + (" (hidden)" if page.hidden else "") for page in pages)


def warn_of_doubts(page: Page) -> None:
    place = f"sheet {shown(page.title)}"
    hidden = [line for line, _ in page.rows if line in page.hidden_rows]
    if hidden:
        warn(f"{place}: hidden rows are read too: {len(hidden)}, from row {hidden[0]}")
    if page.doubt:
        warn(f"{place}, {page.doubt}. To be sure of its values, open it, recalculate and save it")


def page_sheet(page: Page, score: HeaderScore) -> Sheet:
    """The header is found first, as a title merged across the page would pass for one."""
    at = _header_position(page.rows, score)
    header_line = page.rows[at][0]
    blocks = [block for block in page.merged if block.rows[-1] >= header_line]
    last_header_line = max(
        (block.rows[-1] for block in blocks if header_line in block.rows), default=header_line
    )
    rows = _unmerged(page.rows, blocks)
    at = max(k for k, (line, _) in enumerate(rows) if line <= last_header_line)
    sheet = _sheet(rows, at, point_is_usual=True)
    return evolve(sheet, origin=page.origin)


def _unmerged(rows: list[Row], blocks: list[Merged]) -> list[Row]:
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


def text_sheet(text: str, score: HeaderScore) -> Sheet:
    hint = re.match(r'"?sep=([,;\t|])"?\n', text, re.IGNORECASE)
    if hint:
        return _delimited_sheet(text[hint.end() - 1 :], hint[1], score)
    if "---" in text or "===" in text:
        text = RULE.sub("", text)
    fits = {mark: _fit(text_rows(text, mark, strict=False), score) for mark in DELIMITED}
    delimiter = max(fits, key=fits.__getitem__)
    if fits[delimiter][0] < 2:
        aligned = _aligned_sheet(text, score)
        if aligned is not None:
            return aligned
    return _delimited_sheet(text, delimiter, score)


def _delimited_sheet(text: str, delimiter: str, score: HeaderScore) -> Sheet:
    rows = list(text_rows(text, delimiter))
    sheet = _sheet(rows, _header_position(rows, score), point_is_usual=delimiter != ";")
    return evolve(sheet, origin=DELIMITED[delimiter])


def _aligned_sheet(text: str, score: HeaderScore) -> Sheet | None:
    """Columns set apart by spaces, if that gives a known header and rows as wide as it."""
    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), start=1) if line.strip()]
    for gap in r"\s{2,}", r"\s+":
        top = [(n, re.split(gap, line)) for n, line in lines[:HEADER_SEARCH_ROWS]]
        if _fit(top, score)[0] < 2:
            continue
        at = _header_position(top, score)
        rows = [(n, trimmed(re.split(gap, line))) for n, line in lines[at:]]
        if len({len(cells) for _, cells in rows}) == 1 and len(rows) > 1:
            return evolve(_sheet(rows, 0, point_is_usual=True), origin="a table with spaces")
    return None


def text_rows(text: str, delimiter: str, strict: bool = True) -> Iterable[Row]:
    if strict:  # in two steps: csv's own strict mode also refuses a space after a closing quote
        text = re.sub(rf'(?<=") +(?=[{delimiter}]|$)', "", text, flags=re.MULTILINE)
    csv.field_size_limit(max(csv.field_size_limit(), 2**24))
    stream = io.StringIO(text if strict else text[: 2**20])
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for row in reader:
            cells = trimmed(row)
            if cells:
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: a quotation mark is out of place ({error})") from None


def _fit(rows: Iterable[Row], score: HeaderScore) -> tuple[int, int]:
    """Largest for the delimiter that finds a known header, then for one that splits most rows."""
    top = [cells for _, cells in islice(rows, HEADER_SEARCH_ROWS)]
    return max(map(score, top), default=0), sum(len(cells) > 1 for cells in top)


def _header_position(rows: list[Row], score: HeaderScore) -> int:
    if not rows:
        raise InputError("the table is empty")
    top = [cells for _, cells in rows[:HEADER_SEARCH_ROWS]]
    usual_width = Counter(map(len, top)).most_common(1)[0][0]
    ranks = [(len(cells) > 1, score(cells), len(cells) >= usual_width) for cells in top]
    return ranks.index(max(ranks))


def _sheet(rows: list[Row], header_at: int, point_is_usual: bool) -> Sheet:
    header = rows[header_at][1]
    body = rows[header_at + 1 :]
    within_cell_limit(len(body), len(header))
    for line, cells in rows[:header_at]:
        is_full = len(cells) == len(header) > 2 and all(cells)
        if is_full and any(cell.isdecimal() for cell in cells):
            raise InputError(f"row {line}: it looks like data, but stands above the header")
    for line, cells in body:
        if len(cells) > len(header):
            raise InputError(
                f"row {line}: {len(cells)} cells under a header of {len(header)}; "
                "put quotes round any cell that holds the delimiter"
            )
        cells += [""] * (len(header) - len(cells))
    return _without_empty_columns(Sheet(header, body, point_is_usual))


def within_cell_limit(rows: int, columns: int) -> None:
    if within_limit(rows, "rows") * columns > MAX_CELLS:
        raise InputError(f"more cells than the limit of {MAX_CELLS:,}")


def _without_empty_columns(sheet: Sheet) -> Sheet:
    used = [at for at, name in enumerate(sheet.header) if name or any(sheet.column(at))]
    if len(used) == len(sheet.header):
        return sheet
    rows = [(line, [cells[at] for at in used]) for line, cells in sheet.rows]
    return evolve(sheet, header=[sheet.header[at] for at in used], rows=rows)
