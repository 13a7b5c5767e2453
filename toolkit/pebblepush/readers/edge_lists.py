"""Formats with one edge on each line. Every listed edge is a job, even if listed twice."""

import re
from collections.abc import Sequence
from itertools import pairwise

from attrs import evolve

from pebblepush.errors import InputError, warn
from pebblepush.files.sheets import Sheet, column_key, text_rows
from pebblepush.files.text import numbered_lines
from pebblepush.readers.building import Builder, Reading, declared, graph_kind, numbered, vertex
from pebblepush.readers.columns import WEIGHT_NAMES
from pebblepush.readers.edge_attributes import LINE_WITH_DICT, read_edges_with_attributes
from pebblepush.readers.options import ReadOptions
from pebblepush.support.exact import is_number
from pebblepush.support.wording import shown

END_NAMES = {
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("from", "to"),
    ("node1", "node2"),
    ("id1", "id2"),
    ("vertex1", "vertex2"),
    ("fromnodeid", "tonodeid"),
}


def read_matrix_market(text: str, options: ReadOptions) -> Reading:
    banner = text.lstrip().partition("\n")[0].lower().lstrip("%").split()
    if banner[:3] != ["matrixmarket", "matrix", "coordinate"] or len(banner) < 4:
        raise InputError("line 1: expected `%%MatrixMarket matrix coordinate FIELD SYMMETRY`")
    width = {"pattern": 2, "complex": 4}.get(banner[3], 3)
    if width == 4 and not options.unit_weights:
        raise InputError("line 1: complex values are not weights; --unit-weights ignores them")
    lines = numbered_lines(text, ("%",))
    first, size = _commented_size(text, lines) or (lines.pop(0) if lines else (1, []))
    if len(size) != 3:
        raise InputError(f"line {first}: expected `rows columns entries`")
    rows, columns, entries = map(declared, size, [first] * 3, ["rows", "columns", "entries"])
    if rows != columns:
        raise InputError(f"line {first}: a {rows} by {columns} matrix is not a graph")
    if len(lines) != entries:
        raise InputError(f"line {first}: {entries} entries are declared, and {len(lines)} follow")
    builder = Builder(options)
    for line, words in lines:
        if len(words) != width:
            raise InputError(f"line {line}: expected {width} fields, found {len(words)}")
        weight = builder.weight(words[2], f"line {line}") if width > 2 else 1
        builder.add(weight, (vertex(words[0], rows, line), vertex(words[1], rows, line)))
    return builder.reading(graph_kind("a Matrix Market file", width > 2), numbered(rows))


def _commented_size(text: str, lines: list[tuple[int, list[str]]]) -> tuple[int, list[str]] | None:
    """Some collections turn the size line into a comment. Its count has to match."""
    for found in re.finditer(r"^%+[ \t]*(\d+)[ \t]+\1[ \t]+(\d+)[ \t]*$", text, re.MULTILINE):
        size = [found[1], found[1], found[2]]
        if found[2] == str(len(lines)) or (lines and len(lines[0][1]) == 2):
            return text.count("\n", 0, found.start()) + 1, size
    return None


def names_two_ends(cells: Sequence[str]) -> bool:
    return tuple(column_key(cell) for cell in cells[:2]) in END_NAMES


def _first_end(header: Sequence[str]) -> int:
    """The ends may follow other columns, such as the row numbers that pandas writes."""
    keys = [column_key(name) for name in header]
    for at, pair in enumerate(pairwise(keys)):
        if pair in END_NAMES or pair == ("u", "v"):
            return at
    return int(len(keys) > 2 and not keys[0])


def read_edge_list(text: str, options: ReadOptions) -> Reading:
    if "{" in text and LINE_WITH_DICT.search(text):
        return read_edges_with_attributes(text, options)
    return _read_edge_rows(_rows(text), options)


def unread_graph(kind: str) -> InputError:
    return InputError(
        f"this is {kind}, which is not read. Save it as an edge list, as NetworkX does with "
        "write_edgelist, or pass the graph to Instance.from_graph"
    )


def holds_edges(sheet: Sheet, options: ReadOptions) -> bool:
    """A table of two ends and a weight, as NetworkX's `to_pandas_edgelist` gives."""
    if options.job_column or options.machines_column:
        return False
    keys = [key for key in map(column_key, sheet.header) if key]
    return tuple(key for key in keys if key not in WEIGHT_NAMES) in END_NAMES


def read_edge_sheet(sheet: Sheet, options: ReadOptions) -> Reading:
    sheet.require_values(range(len(sheet.header)))
    ends = [
        at for at, name in enumerate(sheet.header) if name and column_key(name) not in WEIGHT_NAMES
    ]
    weights = [at for at, name in enumerate(sheet.header) if column_key(name) in WEIGHT_NAMES]
    rows = []
    for line, cells in [(1, sheet.header), *sheet.rows]:
        rows.append((line, [str(cells[at]) for at in ends + weights]))
    reading = _read_edge_rows(rows, options)
    return evolve(reading, kind=f"{sheet.origin}, as {reading.kind}")


def _read_edge_rows(rows: list[tuple[int, list[str]]], options: ReadOptions) -> Reading:
    builder = Builder(options)
    named = [[cell for cell in cells if cell] for _, cells in rows[:5]]
    header_at = next((at for at, cells in enumerate(named) if names_two_ends(cells)), None)
    if header_at is None and _starts_with_header(rows):
        header_at = 0
    width = len(rows[header_at or 0][1]) if rows else 2
    weight_at = 2 if width > 2 else None
    ends = slice(0, 2)
    if header_at is not None:
        (line, header), rows = rows[header_at], rows[header_at + 1 :]
        ends = slice(_first_end(header), _first_end(header) + 2)
        weight_at = _weight_column(line, header, ends, options)
        builder.notes.append(_columns_note(header, ends, weight_at))
    elif width > 3:
        warn("the columns after the third are ignored")
    elif width > 1 and options.format is None:
        _refuse_size_line(rows)
    for line, words in rows:
        if len(words) != width or width < 2 or not all(words[ends]):
            raise InputError(
                f"line {line}: expected {max(width, 2)} fields, found {sum(map(bool, words))}"
            )
        weight = 1 if weight_at is None else builder.weight(words[weight_at], f"line {line}")
        builder.add(weight, words[ends])
    return builder.reading(graph_kind("an edge list", weight_at is not None))


def _columns_note(header: list[str], ends: slice, weight_at: int | None) -> str:
    names = " and ".join(map(shown, header[ends]))
    weights = "" if weight_at is None else f", weights from {shown(header[weight_at])}"
    return f"ends from {names}{weights}"


def _rows(text: str) -> list[tuple[int, list[str]]]:
    text = re.sub(r"^[ \t]*(?:[#%].*|sep=.)$", "", text, flags=re.MULTILINE)
    last = text.rstrip().rpartition("\n")[2]
    has_blank_heading = text.startswith("\t") and "\t" in last and not last.startswith("\t")
    is_delimited = has_blank_heading or re.match(r"[^,;\t]*[,;]|.*\t.* ", last.strip())
    if len(last.split()) > 1 and not is_delimited:
        return numbered_lines(text)
    return list(text_rows(text, next((d for d in "\t;" if d in last.strip()), ",")))


def _starts_with_header(rows: list[tuple[int, list[str]]]) -> bool:
    """Words above a column of numbers. Where the ids are words too, only a weight can tell."""
    if len(rows) < 2 or any(map(is_number, rows[0][1])):
        return False
    return len(rows[0][1]) > 2 or all(is_number(word) for _, row in rows[1:] for word in row)


def _weight_column(line: int, header: list[str], ends: slice, options: ReadOptions) -> int | None:
    names = {column_key(options.weight_column)} if options.weight_column else WEIGHT_NAMES | {"w"}
    others = [at for at, name in enumerate(header) if name and not ends.start <= at < ends.stop]
    found = [at for at in others if column_key(header[at]) in names]
    has_only_ends = not others and ends.stop >= len(header)
    if options.unit_weights or (has_only_ends and not options.weight_column):
        return None
    if len(found) != 1:
        raise InputError(
            f"line {line}: which of {', '.join(map(shown, header))} is the weight? "
            "Use --format edgelist with --weight-column, or --unit-weights"
        )
    return found[0]


def _refuse_size_line(rows: list[tuple[int, list[str]]]) -> None:
    """A first line of `vertices edges` looks just like an edge."""
    first = rows[0][1] if rows else []
    if len(rows) < 4 or str(len(rows) - 1) not in first:
        return
    ends = {word for _, words in rows[1:] for word in words[:2]}
    if str(len(ends)) in first and (
        first[0] != first[1] or len(first) == 3 or len(ends) == len(rows) - 1
    ):
        raise InputError(
            f"line {rows[0][0]}: ambiguous: an edge, or the numbers of vertices and edges? "
            "Comment it out with #, or confirm the edge with --format edgelist"
        )
