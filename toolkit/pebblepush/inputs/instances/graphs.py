"""hMETIS, METIS and DIMACS: vertices are machines, and edges are jobs."""

import re
from collections import Counter
from itertools import dropwhile

from pebblepush.errors import InputError
from pebblepush.inputs.instances.building import Builder, graph_kind, numbered, vertex
from pebblepush.inputs.instances.headers import Header, declared, header_of, refuse_declared_sizes
from pebblepush.inputs.instances.plans import Format, Plan, Reading
from pebblepush.inputs.syntax.lines import COMMENTS, numbered_lines
from pebblepush.support.exact import Number, amount
from pebblepush.support.wording import shown


def read_hmetis(text: str, options: Plan) -> Reading:
    refuse_declared_sizes(text)
    lines = numbered_lines(text, COMMENTS)
    header = header_of(lines, "edges vertices [fmt]")
    edges, vertices = header.counts["edges"], header.counts["vertices"]
    _, has_vertex_weights, has_edge_weights = _flags(header, digits=2)
    expected = edges + vertices * has_vertex_weights
    if len(lines) - 1 != expected:
        raise InputError(
            f"line {header.line}: it calls for {expected} lines, and {len(lines) - 1} follow"
        )
    builder = Builder(options)
    for line, words in lines[1 : edges + 1]:
        pins = [vertex(word, vertices, line) for word in words[has_edge_weights:]]
        if not pins:
            raise InputError(f"line {line}: the edge has a weight but no vertex")
        builder.add(builder.weight(words[0], f"line {line}") if has_edge_weights else 1, pins)
    for v, (line, words) in enumerate(lines[edges + 1 :], start=1):
        if len(words) != 1:
            raise InputError(f"line {line}: expected the weight of vertex {v} alone")
        if options.vertex_weights:
            builder.dedicated[str(v)] = amount(words[0], f"line {line}")
    return builder.reading(graph_kind("an hMETIS hypergraph", has_edge_weights), numbered(vertices))


def read_metis(text: str, options: Plan) -> Reading:
    refuse_declared_sizes(text)
    rows = enumerate(map(str.split, text.split("\n")), start=1)
    lines = [(n, words) for n, words in rows if not (words and words[0].startswith(COMMENTS))]
    lines = list(dropwhile(lambda line: not line[1], lines))
    header, body = header_of(lines, "vertices edges [fmt [ncon]]"), lines[1:]
    first, vertices = header.line, header.counts["vertices"]
    has_sizes, has_vertex_weights, has_edge_weights = _flags(header, digits=3)
    constraints = declared(header.fields.get("ncon", "1"), first, "vertex weights")
    skipped = has_sizes + has_vertex_weights * max(constraints, 1)
    if options.vertex_weights and has_vertex_weights and constraints > 1:
        raise InputError(f"line {first}: each vertex has {constraints} weights, not one load")
    if len(body) < vertices:
        raise InputError(f"line {first}: {vertices} vertices are declared, and fewer lines follow")
    for line, words in body[vertices:]:
        if words:  # a blank line is an isolated vertex, so a stray one shifts all that follow
            raise InputError(
                f"line {line}: more lines than the {vertices} vertices, blank ones counted"
            )
    builder = Builder(options)
    unanswered: Counter[tuple[int, int, Number]] = Counter()
    for u, (line, words) in enumerate(body[:vertices], start=1):
        entries, name = words[skipped:], str(u)
        if len(words) < skipped or len(entries) % (1 + has_edge_weights):
            raise InputError(f"line {line}: a weight is missing")
        if options.vertex_weights and has_vertex_weights:
            builder.dedicated[name] = amount(words[has_sizes], f"line {line}")
        for at in range(0, len(entries), 1 + has_edge_weights):
            other = vertex(entries[at], vertices, line)
            v = int(other)
            weight = builder.weight(entries[at + 1], f"line {line}") if has_edge_weights else 1
            if u <= v:
                builder.add(weight, (name, other))
            if u != v:
                unanswered[(u, v, weight) if u < v else (v, u, weight)] += 1 if u < v else -1
    for (u, v, _), surplus in unanswered.items():
        if surplus:
            raise InputError(
                f"lines {body[u - 1][0]} and {body[v - 1][0]}: edge {u}-{v} must be listed at both "
                "ends, with one weight" + "; --unit-weights ignores the weights" * has_edge_weights
            )
    header.require("edges", len(builder.jobs))
    return builder.reading(graph_kind("a METIS graph", has_edge_weights), numbered(vertices))


def looks_like_metis(text: str, header: list[str]) -> bool:
    """Its header is like other formats', but hardly anything else lists every edge twice."""
    if not 2 <= len(header) <= 4 or not all(word.isdecimal() and len(word) < 9 for word in header):
        return False
    if int(header[1]) == 0 or not 1 < int(header[0]) <= text.count("\n"):
        return False
    try:
        read_metis(text, Plan(unit_weights=True))
    except InputError:
        return False
    return True


def _flags(header: Header, digits: int) -> list[bool]:
    """The fmt field: are there vertex sizes, vertex weights, edge weights?"""
    fmt = header.fields.get("fmt", "0")
    if not re.fullmatch(rf"0*[01]{{1,{digits}}}", fmt):
        raise InputError(f"line {header.line}: unknown fmt {shown(fmt)}")
    return [digit == "1" for digit in fmt.zfill(3)[-3:]]


def read_dimacs(text: str, options: Plan) -> Reading:
    """`p edge vertices edges`, then `e u v` or `a u v`, perhaps with a weight."""
    refuse_declared_sizes(text)
    lines = numbered_lines(text, ("c", *COMMENTS))
    header = header_of(lines, "p edge vertices edges", start="p ")
    vertices = header.counts["vertices"]
    width = 4 if lines[1:] and len(lines[-1][1]) == 4 else 3
    builder = Builder(options)
    for line, words in lines[1:]:
        if words[0] not in ("e", "a") or len(words) != width:
            raise InputError(f"line {line}: expected `e u v{' weight' * (width == 4)}`")
        weight = builder.weight(words[3], f"line {line}") if width == 4 else 1
        builder.add(weight, [vertex(word, vertices, line) for word in words[1:3]])
    header.require("edges", len(builder.jobs))
    return builder.reading(graph_kind("a DIMACS graph", width == 4), numbered(vertices))


HMETIS = Format(
    name="hgr",
    read=read_hmetis,
    aliases=["hmetis"],
    suffixes=[".hgr", ".hmetis"],
    options=["vertex_weights"],
    declares_its_size=True,
)
METIS = Format(
    name="metis",
    read=read_metis,
    suffixes=[".graph", ".mgraph", ".metis"],
    options=["vertex_weights"],
    declares_its_size=True,
)
DIMACS = Format(
    name="dimacs",
    read=read_dimacs,
    recognises=re.compile(r"(?:\s*+c.*+)*+\s*+p +(?:edges?|col|sp) +\d+ +\d").match,
    declares_its_size=True,
)
