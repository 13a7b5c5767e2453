"""A square Matrix Market file: each entry is an edge between its row and its column."""

import re
from collections.abc import Sequence

from pebblepush.errors import InputError
from pebblepush.inputs.instances.building import Builder, graph_kind, numbered, vertex
from pebblepush.inputs.instances.headers import header_of, refuse_declared_sizes
from pebblepush.inputs.instances.plans import Format, Plan, Reading
from pebblepush.inputs.syntax.lines import numbered_lines
from pebblepush.inputs.values.cells import Row


def read_matrix_market(text: str, options: Plan) -> Reading:
    banner = text.lstrip().partition("\n")[0].lower().lstrip("%").split()
    if banner[:3] != ["matrixmarket", "matrix", "coordinate"] or len(banner) < 4:
        raise InputError("line 1: expected `%%MatrixMarket matrix coordinate FIELD SYMMETRY`")
    width = {"pattern": 2, "complex": 4}.get(banner[3], 3)
    if width == 4 and not options.unit_weights:
        raise InputError("line 1: complex values are not weights; --unit-weights ignores them")
    refuse_declared_sizes(text)
    lines = numbered_lines(text, ("%",))
    lines = _commented_size(text, lines) + lines
    header = header_of(lines, "rows columns entries")
    rows, columns = header.counts["rows"], header.counts["columns"]
    if rows != columns:
        raise InputError(f"line {header.line}: a {rows} by {columns} matrix is not a graph")
    header.require("entries", len(lines) - 1)
    builder = Builder(options)
    for line, words in lines[1:]:
        if len(words) != width:
            raise InputError(f"line {line}: expected {width} fields, found {len(words)}")
        weight = builder.weight(words[2], f"line {line}") if width > 2 else 1
        builder.add(weight, (vertex(words[0], rows, line), vertex(words[1], rows, line)))
    return builder.reading(graph_kind("a Matrix Market file", width > 2), numbered(rows))


def _commented_size(text: str, lines: Sequence[Row]) -> list[Row]:
    """Some collections turn the size line into a comment. A real one always goes first."""
    first = lines[0][1] if lines else []
    if len(first) == 3 and first[0] == first[1] and first[2] == str(len(lines) - 1):
        return []
    for found in re.finditer(r"^%+[ \t]*(\d+)[ \t]+\1[ \t]+(\d+)[ \t]*$", text, re.MULTILINE):
        if found[2] == str(len(lines)) or len(first) == 2:
            return [(text.count("\n", 0, found.start()) + 1, [found[1], found[1], found[2]])]
    return []


MATRIX_MARKET = Format(
    name="mtx",
    read=read_matrix_market,
    suffixes=[".mtx"],
    recognises=re.compile(r"(?i)\s*%+\s*MatrixMarket").match,
    declares_its_size=True,
)
