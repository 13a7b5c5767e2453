"""An edge on each line or row. Every listed edge is a job, even if it is listed twice."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from attrs import evolve, frozen

from pebblepush.errors import InputError, warn
from pebblepush.inputs.instances.building import Builder, graph_kind
from pebblepush.inputs.instances.edge_attributes import LINE_WITH_DICT, read_edges_with_attributes
from pebblepush.inputs.instances.plans import Format, Plan, Reading
from pebblepush.inputs.questions import Choice, question
from pebblepush.inputs.syntax.dialects import delimited_rows, delimiter_of, printed_frame
from pebblepush.inputs.syntax.grids import Column, Grid, Table
from pebblepush.inputs.syntax.lines import (
    FILLED_LINE,
    HEAD_LENGTH,
    head_of,
    numbered_lines,
    refuse_too_many,
)
from pebblepush.inputs.syntax.trees import COMMENT_LINE
from pebblepush.inputs.values.cells import Row
from pebblepush.inputs.values.numbers import NumberColumn, readings
from pebblepush.inputs.vocabulary import END_NAMES, MOMENT_NAMES, WEIGHT_NAMES, name_key
from pebblepush.support.exact import Number, amount, is_number
from pebblepush.support.wording import shown, some_of

KONECT = re.compile(r"\s*% *(sym|asym|bip) +\w+")
UNIX_TIME = re.compile(r"([6-9]|1[0-9]|2[01])[0-9]{8}([0-9]{3}|\.[0-9]+)?")
"""From 1989 to 2039, in seconds or milliseconds."""
SPACED_WITH_COMMA = re.compile(r"[^\s,]+ +[^\s,]+ +[0-9.]+,[0-9]+")


@frozen
class EdgePlan:
    """Where the ends and the weight stand in each of the `rows`."""

    rows: Sequence[Row]
    width: int
    first_end: int = 0
    weight: int | None = None
    notes: Sequence[str] = ()
    has_two_sides: bool = False
    """Each side numbers its vertices by itself."""
    point_is_usual: bool = True


def read_edge_list(text: str, options: Plan) -> Reading:
    head = head_of(text)
    has_header = _header_position(_grid(head, options).rows) is not None
    refuse_too_many(FILLED_LINE, text, "edges", spare=has_header)
    if "{" in text and LINE_WITH_DICT.search(text):
        return read_edges_with_attributes(text, options)
    grid = _grid(text, options)
    plan = evolve(_sniff(grid.rows, options), point_is_usual=grid.point_is_usual)
    banner = KONECT.match(head)
    if plan.weight is not None and not (
        options.format or options.unit_weights or options.weight_column
    ):
        _doubt_moments(plan.rows, plan.weight, head)
    if banner and banner[1] == "bip":
        note = "the two sides are numbered apart, as left-1 and right-1"
        plan = evolve(plan, has_two_sides=True, notes=[*plan.notes, note])
    return _read(plan, options)


def holds_edges(table: Table, options: Plan) -> bool:
    """A table of two ends and a weight, as NetworkX's `to_pandas_edgelist` gives."""
    if options.job_column or options.machines_column:
        return False
    return tuple(column.key for column in _ends_in(table)) in END_NAMES


def _ends_in(table: Table) -> list[Column]:
    return [column for column in table.columns if column.key and column.key not in WEIGHT_NAMES]


def read_edge_table(table: Table, options: Plan) -> Reading:
    table.require_values(table.columns)
    end_columns, weight_columns = _ends_in(table), table.named(WEIGHT_NAMES)
    rows = []
    for line, cells in [(1, table.header), *table.rows]:
        ends = [str(cells[column.at]) for column in end_columns]
        rows.append((line, ends + [cells[column.at] for column in weight_columns]))
    reading = _read(evolve(_sniff(rows, options), point_is_usual=table.point_is_usual), options)
    return evolve(reading, kind=f"{table.origin}, as {reading.kind}")


def _read(plan: EdgePlan, options: Plan) -> Reading:
    builder = Builder(options)
    read = _weight_reader(plan, options)
    for line, words in plan.rows:
        ends = words[plan.first_end : plan.first_end + 2]
        if len(words) != plan.width or len(ends) < 2 or not all(ends):
            found = sum(map(bool, words))
            raise InputError(f"line {line}: expected {max(plan.width, 2)} fields, found {found}")
        if plan.has_two_sides:
            ends = [f"left-{ends[0]}", f"right-{ends[1]}"]
        place = f"line {line}"
        weight = 1 if plan.weight is None else builder.weight(words[plan.weight], place, read)
        builder.add(weight, ends)
    builder.notes += plan.notes
    return builder.reading(graph_kind("an edge list", plan.weight is not None))


def _weight_reader(plan: EdgePlan, options: Plan) -> Callable[[str, str], Number]:
    """Unless something suggests a decimal comma, `1,2` may as well be two machines."""
    if plan.weight is None or (plan.point_is_usual and not options.decimal):
        return amount
    cells = [words[plan.weight] for _, words in plan.rows if len(words) > plan.weight]
    return NumberColumn(cells, options.decimal_mark, plan.point_is_usual).read


def _grid(text: str, options: Plan) -> Grid:
    """Tabs may stand among spaces, unless they part names that hold spaces."""
    text = re.sub(r"(?m)^[ \t]*(?:[#%].*|sep=.)$", "", text)
    text = text.replace(" -> ", " ").replace(" -- ", " ")
    last = text.rstrip().rpartition("\n")[2]
    delimiter = delimiter_of(last, score=lambda cells: 0)
    has_blank_heading = text.startswith("\t") and not last.startswith("\t")
    is_spaced = (
        delimiter == "\t" and not has_blank_heading and not re.search(r"\t.* ", last.strip())
    )
    if is_spaced or delimiter not in last or _has_decimal_comma(last.strip(), options):
        printed = printed_frame(text) if names_two_ends(text[:100].split()) else None
        return Grid(printed or numbered_lines(text), "an edge list")
    rows = list(delimited_rows(text, delimiter))
    return Grid(rows, "an edge list", point_is_usual=delimiter != ";")


def _has_decimal_comma(line: str, options: Plan) -> bool:
    if not SPACED_WITH_COMMA.fullmatch(line):
        return False
    if options.decimal is None:
        raise question(
            f"{shown(line)} is ambiguous: what does its comma part?",
            [Choice("--decimal comma", "a weight's digits"), Choice("--decimal point", "two ends")],
        )
    return options.decimal == "comma"


def _sniff(rows: Sequence[Row], options: Plan) -> EdgePlan:
    at = _header_position(rows)
    if at is not None:
        return _under_header(rows[at], rows[at + 1 :], rows[:at], options)
    width = len(rows[0][1]) if rows else 2
    if width > 3:
        warn("the columns after the third are ignored")
    elif width > 1 and options.format is None:
        _refuse_size_line(rows)
    return EdgePlan(rows, width, weight=2 if width > 2 else None)


def names_two_ends(cells: Sequence[str]) -> bool:
    return tuple(name_key(cell) for cell in cells[:2]) in END_NAMES


def _header_position(rows: Sequence[Row]) -> int | None:
    """Known names, or else words above numbers. Where the ids are words, only a weight can tell."""
    for at, (_, cells) in enumerate(rows[:5]):
        if names_two_ends([cell for cell in cells if cell]):
            return at
    if len(rows) < 2 or any(map(readings, rows[0][1])):
        return None
    are_numbers = all(is_number(word) for _, row in rows[1:] for word in row)
    return 0 if are_numbers or len(rows[0][1]) > 2 else None


def _under_header(top: Row, rows: Sequence[Row], titles: Sequence[Row], options: Plan) -> EdgePlan:
    line, header = top
    first = _first_end(header)
    others = [at for at, name in enumerate(header) if name and at not in (first, first + 1)]
    wanted = {name_key(options.weight_column)} if options.weight_column else WEIGHT_NAMES | {"w"}
    weights = (
        [] if options.unit_weights else [at for at in others if name_key(header[at]) in wanted]
    )
    has_only_ends = not others and first + 2 >= len(header) and not options.weight_column
    if len(weights) != 1 and not (options.unit_weights or has_only_ends):
        raise InputError(
            f"line {line}: which of {', '.join(map(shown, header))} is the weight? "
            "Use --format edgelist with --weight-column, or --unit-weights"
        )
    roles = [f"ends from {' and '.join(map(shown, header[first : first + 2]))}"]
    roles += [f"weights from {shown(header[at])}" for at in weights]
    unused = [shown(header[at]) for at in others if at not in weights]
    unused += [f"line {number}" for number, _ in titles]
    notes = [", ".join(roles)] + [f"not used: {some_of(unused)}"] * bool(unused)
    return EdgePlan(rows, len(header), first, next(iter(weights), None), notes)


def _first_end(header: Sequence[str]) -> int:
    """The ends may follow other columns, such as the row numbers that pandas writes."""
    keys = [name_key(name) for name in header]
    for at, pair in enumerate(pairwise(keys)):
        if pair in END_NAMES or pair == ("u", "v"):
            return at
    return int(len(keys) > 2 and not keys[0])


def _refuse_size_line(rows: Sequence[Row]) -> None:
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


def _doubt_moments(rows: Sequence[Row], at: int, head: str) -> None:
    """In a temporal network, the third column says when the edge arose."""
    comments = [line.lstrip("#% ").split() for line in COMMENT_LINE.findall(head)]
    is_named_so = any(
        len(words) > at and name_key(words[at]) in MOMENT_NAMES for words in comments[-1:]
    )
    cells = [words[at] for _, words in rows if len(words) > at]
    if is_named_so or (all(map(UNIX_TIME.fullmatch, cells)) and len(set(cells)) > 1):
        raise question(
            f"line {rows[0][0]}: ambiguous: is {shown(cells[0])} a weight, or the edge's date?",
            [Choice("--format edgelist", "a weight"), Choice("--unit-weights", "a date")],
        )


def unread_graph(kind: str) -> InputError:
    return InputError(
        f"this is {kind}, which is not read. Save it as an edge list, as NetworkX does with "
        "write_edgelist, or pass the graph to Instance.from_graph"
    )


def _has_its_marks(text: str) -> bool:
    head = COMMENT_LINE.sub("", text[:HEAD_LENGTH]).lstrip()
    return bool(KONECT.match(text) or ("{" in head and LINE_WITH_DICT.match(head)))


EDGE_LIST = Format(
    name="edgelist",
    read=read_edge_list,
    suffixes=[".edges", ".edgelist", ".el", ".konect"],
    recognises=_has_its_marks,
    options=["weight_column", "decimal"],
)
