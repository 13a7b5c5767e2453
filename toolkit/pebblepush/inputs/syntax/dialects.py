"""From text to a grid: the one place where it is decided what parts two cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple, TextIO

from pebblepush.errors import InputError
from pebblepush.inputs.syntax.grids import (
    HEADER_SEARCH_ROWS,
    MAX_CELLS,
    Grid,
    HeaderScore,
    best_score,
    header_position,
    within_cell_limit,
)
from pebblepush.inputs.syntax.lines import (
    FILLED_LINE,
    RULE,
    Line,
    filled_lines,
    head_of,
    refuse_too_many,
)
from pebblepush.inputs.values.cells import Row, tidied, trimmed
from pebblepush.support.strict import MAX_COUNT, MAX_FILE_BYTES

DELIMITED = {
    "\t": "a table with tabs",
    ";": "a CSV table with semicolons",
    "|": "a table with bars",
    ",": "a CSV table",
}
"""Of two that fit equally well, the later is more likely to stand inside a cell."""
HINT = re.compile(r'"?sep=([,;\t|])"?(?=\n)', re.IGNORECASE)
WIDE_GAP = re.compile(r"\s{2,}")
ANY_GAP = re.compile(r"\s+")

Join = Callable[[list[str]], list[str]]
"""Makes one cell of the words that are known to belong together."""


class Fit(NamedTuple):
    header_score: int
    rows_split: int


def text_grid(text: str, score: HeaderScore, join: Join = list) -> Grid:
    hint = HINT.match(text)
    if hint:
        return _delimited_grid(text[hint.end() :], hint[1], score)
    if "---" in text or "===" in text:
        text = RULE.sub("", text)
    delimiter = delimiter_of(text, score)
    if not _is_spaced(head_of(text), delimiter, score, join):
        return _delimited_grid(text, delimiter, score)
    refuse_too_many(FILLED_LINE, text, "rows", spare=1)
    return Grid(_spaced_rows(text, score, join), "a table with spaces", is_spaced=True)


def _is_spaced(head: str, delimiter: str, score: HeaderScore, join: Join) -> bool:
    """Spaces have to give a better header than the delimiter, or be all that there is."""
    fit = _fit(head, delimiter, score)
    rows = _spaced_rows(head, score, join)
    spaced_score = best_score(rows, score)
    if fit.rows_split:
        return spaced_score > max(fit.header_score, 1) and _is_even(rows, score)
    if spaced_score != fit.header_score:
        return spaced_score > fit.header_score
    if not spaced_score:
        return delimiter not in head
    header = rows[header_position(rows, score)][1]
    return score(header) == spaced_score and len(rows[-1][1]) == len(header) > 1


def delimiter_of(text: str, score: HeaderScore) -> str:
    """The one that finds a known header, or else that splits the most rows."""
    head = head_of(text)
    fits = {mark: _fit(head, mark, score) for mark in DELIMITED if mark in head}
    return max(fits, key=fits.__getitem__, default=",")


def top_rows(head: str, delimiter: str) -> list[Row]:
    """Those among which a header is sought."""
    return list(islice(delimited_rows(head, delimiter, strict=False), HEADER_SEARCH_ROWS))


def _fit(head: str, delimiter: str, score: HeaderScore) -> Fit:
    top = top_rows(head, delimiter)
    return Fit(best_score(top, score), sum(len(cells) > 1 for _, cells in top))


def _delimited_grid(text: str, delimiter: str, score: HeaderScore) -> Grid:
    _refuse_past_limits(text, delimiter, score)
    rows = list(delimited_rows(text, delimiter))
    return Grid(rows, DELIMITED[delimiter], point_is_usual=delimiter != ";")


def _refuse_past_limits(text: str, delimiter: str, score: HeaderScore) -> None:
    """Counting is far quicker than keeping the rows."""
    if text.count("\n") <= MAX_COUNT and text.count(delimiter) <= MAX_CELLS // 2:
        return
    top = top_rows(head_of(text), delimiter)
    at = header_position(top, score)
    rows = sum(map(any, csv.reader(_lines(text), delimiter=delimiter)))
    within_cell_limit(max(0, rows - at - 1), len(top[at][1]))


def _lines(text: str) -> TextIO:
    """StringIO would hold four bytes for each character."""
    data = io.BytesIO(text.encode(errors="surrogatepass"))
    return io.TextIOWrapper(data, "utf-8", "surrogatepass", newline="\n")


def delimited_rows(text: str, delimiter: str, strict: bool = True) -> Iterator[Row]:
    if strict and '" ' in text:  # csv's strict mode also refuses a space after a closing quote
        text = re.sub(rf'(?<=") +(?=[{delimiter}]|$)', "", text, flags=re.MULTILINE)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for row in reader:
            cells = trimmed(row)
            if cells:
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: a quotation mark is out of place ({error})") from None


def _spaced_rows(text: str, score: HeaderScore, join: Join) -> list[Row]:
    """Any space parts two cells, unless only wider gaps give a header or rows of one length."""
    printed = printed_frame(text)
    if printed:
        return printed
    lines = filled_lines(text)
    wide = _split(lines, WIDE_GAP, join)
    narrow = _split(lines, ANY_GAP, join)
    has_better_header = best_score(wide, score) >= max(best_score(narrow, score), 1)
    is_wide = _is_even(wide, score) and (has_better_header or not _is_even(narrow, score))
    return wide if is_wide else narrow


def _split(lines: Sequence[Line], gap: re.Pattern[str], join: Join) -> list[Row]:
    rows = [(n, trimmed(join(gap.split(line.strip())))) for n, line in lines]
    if len(rows) > 1 and lines[0].text.startswith(" "):
        line, header = rows[0]
        if all(len(cells) == len(header) + 1 for _, cells in rows[1:]):
            rows[0] = line, ["", *header]  # pandas prints no heading over its index
    return [(line, cells) for line, cells in rows if cells]


def _is_even(rows: Sequence[Row], score: HeaderScore) -> bool:
    """From the header on, the rows that have several cells have equally many."""
    start = header_position(rows, score) if best_score(rows, score) else 0
    return len({len(cells) for _, cells in rows[start:]} - {1}) == 1 and len(rows[start][1]) > 1


def printed_frame(text: str) -> list[Row] | None:
    """A printed DataFrame ends each cell under its heading's end, so a cell may hold spaces."""
    lines = filled_lines(text) if text.lstrip("\n").startswith("  ") else []
    if len(lines) < 2:
        return None
    header, *body = (line for _, line in lines)
    if body[0].startswith(" ") or any(len(line) != len(header) for line in body):
        return None
    index_end = max(len(line.partition(" ")[0]) for line in body)
    ends = [word.end() for word in re.finditer(r"\S+", header)]
    cuts = [0, index_end, *(end for end in ends if _is_column_end(body, end))]
    rows = [(n, _cut(line, cuts)) for n, line in lines]
    if cuts[-1] < len(header) or rows[0][1][0] or not all(all(cells) for _, cells in rows[1:]):
        return None
    if any(cell.endswith("...") for _, cells in rows for cell in cells):
        raise InputError("pandas cut some cells of this printout short; save it with to_csv")
    return rows


def _is_column_end(rows: Sequence[str], end: int) -> bool:
    return all(row[end - 1] != " " and not row[end : end + 1].strip() for row in rows)


def _cut(line: str, cuts: Sequence[int]) -> list[str]:
    return [tidied(line[start:end]) for start, end in pairwise(cuts)]
