"""A list as people type or paste it. `list_lines` splits the lines, and `list_doubts` asks."""

import re

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.inputs.instances import list_lines as splitting
from pebblepush.inputs.instances.cut_weights import refuse_gaps_in_run
from pebblepush.inputs.instances.list_doubts import refuse_doubtful_lines
from pebblepush.inputs.instances.list_lines import SAMPLE_LINES, Split
from pebblepush.inputs.instances.lists import (
    MOST_HEADINGS,
    Listing,
    read_listing,
    under_default_header,
)
from pebblepush.inputs.instances.plans import Format, Plan, Reading
from pebblepush.inputs.syntax.dialects import delimited_rows
from pebblepush.inputs.syntax.grids import Grid
from pebblepush.inputs.syntax.lines import HEAD_LENGTH, Line, refuse_too_many
from pebblepush.inputs.syntax.trees import COMMENT_LINE
from pebblepush.inputs.values.amounts import is_amount
from pebblepush.inputs.values.cells import Row
from pebblepush.support.wording import shown

LABEL = re.compile(r"\A\s*[^\W\d][^\d:=\n]{0,40}[:=]")
WORD = re.compile(r"[^\s,;]+")
DEFAULT_HEADER = re.compile(r"(?:0([,;\t])1|([,;\t])0)\n")
LINE_WITH_A_DIGIT = re.compile(r"^[ \t]*+(?![#%/])[^\n0-9]*+[0-9]", re.MULTILINE)
END_OF_A_WEIGHT = {
    "run": re.compile(r"[0-9](?:[ \t;|]|, |,?$)", re.MULTILINE),
    "commas": re.compile(r"[0-9](?:,|$)", re.MULTILINE),
}


def read_list(text: str, options: Plan) -> Reading:
    listing = _listing(without_label(text), options)
    try:
        return read_listing(listing, options)
    except InputError as error:
        if options.machines is None and options.format is None and len(listing.rows[0][1]) == 2:
            raise InputError(f"{error}. If it is a graph, give --format edgelist") from None
        raise


def without_label(text: str) -> str:
    """`Jobs: 5, 3, 2` is three weights. `build: 1h 30m` is one job."""
    label = LABEL.match(text)
    if label is None:
        return text
    rest = text[label.end() :]
    first_line = rest.lstrip().partition("\n")[0].strip()
    is_heading = not rest.partition("\n")[0].strip()
    if not first_line or is_amount(first_line) or (is_heading and "\n" in rest.strip()):
        return text  # lines of their own may hold an id and a weight
    if not all(
        is_amount(word[0]) for word in WORD.finditer(COMMENT_LINE.sub("", rest[:HEAD_LENGTH]))
    ):
        return text
    return "\n" * label[0].count("\n") + rest


def _listing(text: str, options: Plan) -> Listing:
    refuse_too_many(LINE_WITH_A_DIGIT, text, "jobs")
    header = DEFAULT_HEADER.match(text)
    if header:
        grid = Grid(list(delimited_rows(text, header[1] or header[2])), "a list")
        unnamed = under_default_header(grid, "line")
        if unnamed:
            return unnamed
    lines = splitting.list_lines(text)
    if not lines:
        raise InputError("the list is empty")
    if not options.weight_column and _is_run_of_weights(lines, options):
        listing = _run_of_weights(lines, options)
    else:
        listing = _one_to_a_line(text, lines, options)
    return evolve(listing, assumptions=[*_doubtful_comment(text), *listing.assumptions])


def _is_run_of_weights(lines: list[Line], options: Plan) -> bool:
    """Several weights to a line. If every line has two, they may be an id and a weight."""
    sample = [Line(line.number, start_of(line.text)) for line in lines[:SAMPLE_LINES]]
    found = [splitting.amounts_in(line.text, options) for line in sample]
    body = found[1:] if found[0] is None else found
    widths = [len(weights) for weights in body if weights is not None]
    if not body or len(widths) < len(body) or max(widths) == 1:
        return False
    has_decimal_commas = all(map(splitting.weight_alone, sample[-len(body) :]))
    return len(body) == 1 or not (set(widths) == {2} or has_decimal_commas)


def start_of(line: str) -> str:
    """Enough of a very long line to sniff, and no half of a number."""
    return (
        line if len(line) <= HEAD_LENGTH else re.sub(r"[\s,;|]+[^\s,;|]{0,100}$", "", line[:1000])
    )


def _run_of_weights(lines: list[Line], options: Plan) -> Listing:
    has_heading = splitting.amounts_in(start_of(lines[0].text), options) is None
    has_heading = has_heading and _is_heading(lines[0], lines[1])
    body = lines[has_heading:]
    has_gaps = re.search(r"[\s;|]", start_of(body[0].text))
    weights = "\n".join(line.text for line in body)
    refuse_too_many(END_OF_A_WEIGHT["run" if has_gaps else "commas"], weights, "jobs")
    if options.format is None:
        refuse_gaps_in_run(lines)
    rows: list[Row] = []
    for line in body:
        found = splitting.amounts_in(line.text, options)
        if found is None:
            raise InputError(f"line {line.number}: expected weights, found {shown(line.text)}")
        rows += [(line.number, [weight]) for weight in found]
    headings = [(line.number, [line.text]) for line in lines[:has_heading]]
    return Listing(rows, "a list", "line", headings=headings)


def _one_to_a_line(text: str, lines: list[Line], options: Plan) -> Listing:
    ways = splitting.fitting_ways(lines, options)
    way = splitting.only_way(ways, lines, options) if ways else splitting.weight_last
    headings: list[Row] = []
    splits: list[Split] = []
    for at, line in enumerate(lines):
        split = way(line)
        may_be_heading = not splits and at < min(MOST_HEADINGS, len(lines) - 1)
        if split is not None:
            splits.append(split)
        elif may_be_heading and _is_heading(line, lines[at + 1]):
            headings.append((line.number, [line.text]))
        else:
            wanted = "a weight" if way is splitting.weight_alone else "a name and a weight"
            advice = "; if it is a title, put # before it" if may_be_heading else ""
            raise InputError(
                f"line {line.number}: expected {wanted} as on the other lines, "
                f"found {shown(line.text)}{advice}"
            )
    rows = [(split.line.number, split.cells) for split in splits]
    point_is_usual = way is not splitting.BY_DELIMITER[";"]
    listing = Listing(rows, "a list", "line", headings=headings, point_is_usual=point_is_usual)
    if options.format is not None:
        return listing
    refuse_doubtful_lines(text, splits, way, options)
    return evolve(listing, assumptions=_possible_count(rows))


def _is_heading(line: Line, following: Line) -> bool:
    """`billing 12x` is a slip and not a heading. With a number in it, a heading stands apart."""
    stands_apart = line.text.endswith(":") or following.number > line.number + 1
    return stands_apart or re.search(r"(?<![^\W\d])\d", line.text) is None


def _doubtful_comment(text: str) -> list[str]:
    """`#12 login 3` may be a job."""
    for found in re.finditer(r"(?m)^#[0-9].*", text):
        if splitting.weight_last(Line(0, found[0])):
            number = text.count("\n", 0, found.start()) + 1
            return [f"line {number}, {shown(found[0])}, is a comment"]
    return []


def _possible_count(rows: list[Row]) -> list[str]:
    """In a short list this happens by chance. `bin_packing` asks about a long one."""
    first_two = [row for _, row in rows[:2]]
    if len(rows) > 3 and (
        first_two[0] == [str(len(rows) - 1)] or [str(len(rows) - 2)] in first_two
    ):
        return ["every number is taken as a weight, and none as a count"]
    if len(rows) > 2 and rows[0] == (1, ["0"]) and all(row != ["0"] for _, row in rows[1:]):
        return ["the 0 in line 1 is taken as a job, not as a header"]
    return []


LIST = Format(
    name="list",
    read=read_list,
    aliases=["weights", "numbers"],
    options=["weight_column", "decimal"],
)
