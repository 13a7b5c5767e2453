"""Splitting the lines of a pasted list, such as `billing: 12` or `2m 36s core`, into cells."""

import csv
import re
from collections.abc import Callable
from functools import partial

from attrs import field, frozen

from pebblepush.errors import InputError
from pebblepush.inputs.instances.plans import Plan
from pebblepush.inputs.syntax.dialects import DELIMITED
from pebblepush.inputs.syntax.lines import COMMENTS, RULE, Line
from pebblepush.inputs.values.amounts import has_unit, is_amount
from pebblepush.inputs.values.cells import tidied
from pebblepush.inputs.values.names import counts_up, unquoted
from pebblepush.inputs.values.units import LONGEST
from pebblepush.support.wording import shown

SAMPLE_LINES = 200
BULLET = re.compile(r"(?:[-*•–]|[0-9]+[.)])\s+")
SEPARATOR = re.compile(r" ?(?:->|=>|→|[:：=\t;|]|\.\.+) ?| [-–—] |, | ")
END_COMMENT = re.compile(r"(?<![^\s:=,])([0-9][0-9.:]{0,30}+[a-z]{0,7}+)[ \t]++# \D*+$")
"""After a weight. One with a digit in it might hold the weight itself."""

BETWEEN_ENTRIES = re.compile(r"[,;] (?:and )?|(?<=[0-9])(?:[,;]|,? and )(?=[^\W\d])")
AND = re.compile(r"(?<=[0-9]),? and (?=[0-9])")
SPACES = re.compile(r"[ \xa0]{2,}")


@frozen
class Split:
    """A line's one or two cells, and what stood between them."""

    line: Line
    cells: list[str]
    separator: str = ""
    weight_at: int = field(default=-1, eq=False)
    """Of two cells that a delimiter parts, either may turn out to be the weight."""

    @property
    def weight(self) -> str:
        return self.cells[self.weight_at]

    @property
    def name(self) -> str:
        return self.cells[self.weight_at + 1]


Way = Callable[[Line], Split | None]
"""One way to split lines. It gives None for a line that it does not fit."""


def list_lines(text: str) -> list[Line]:
    """Without blank lines, comments and rules, nor bullets if the list has them."""
    lines = []
    for number, raw in enumerate(text.split("\n"), start=1):
        line = END_COMMENT.sub(r"\1", raw) if "#" in raw else raw
        line = tidied(line.strip(" \t,;|"))
        if line and not line.startswith((*COMMENTS, "//")) and not RULE.fullmatch(line):
            lines.append(Line(number, line))
    sample = lines[:SAMPLE_LINES]
    if 2 * sum(BULLET.match(line.text) is not None for line in sample) > len(sample):
        return [Line(line.number, _without_bullet(line.text)) for line in lines]
    if all(map(holds_several_jobs, sample[:-1] or sample)):
        return [entry for line in lines for entry in _entries(line)]
    return lines


def _entries(line: Line) -> list[Line]:
    """A line such as `a 3, b 4` or `a=3 b=4` holds several jobs."""
    if "[" in line.text or not re.search(r"[^\W\d]", line.text):
        return [line]
    for pieces in BETWEEN_ENTRIES.split(line.text), line.text.split():
        if len(pieces) > 1 and _are_entries([Line(line.number, piece) for piece in pieces]):
            return [Line(line.number, piece.strip()) for piece in pieces]
    return [line]


def _are_entries(pieces: list[Line]) -> bool:
    """They are spelt alike, which the halves of `Part 1, step 2: 15` are not."""
    separators = set()
    for piece in pieces:
        split = weight_last(piece)
        if split is None or is_amount(split.name):
            return False
        separators.add(split.separator)
    return len(separators) == 1


def holds_several_jobs(line: Line) -> bool:
    return len(_entries(line)) > 1


def _without_bullet(text: str) -> str:
    bullet = BULLET.match(text)
    return text[bullet.end() :] if bullet else text


def amounts_in(text: str, options: Plan) -> list[str] | None:
    """The weights on a line that holds nothing else."""
    bare = AND.sub(", " if "," in text else " ", text.strip("()[]{}"))
    if has_unit(bare):
        return [bare]
    commas = [] if options.decimal == "comma" else [","]
    for pattern in r"[;\t|]|,\s", r"\s", *commas:
        words = [word.strip(' "') for word in re.split(pattern, bare) if word.strip()]
        is_split = len(words) > 1 or "," not in bare or not commas
        if words and is_split and all(map(_is_unspaced_amount, words)):
            return words
    return None


def _is_unspaced_amount(text: str) -> bool:
    """Here `1 200` is two things, not 1200."""
    return has_unit(text) if " " in text else is_amount(text)


def weight_alone(line: Line) -> Split | None:
    cell = line.text.strip('"')
    return Split(line, [cell]) if _is_unspaced_amount(cell) else None


def delimited(line: Line, delimiter: str) -> Split | None:
    if delimiter not in line.text:
        return None
    row = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
    cells = [tidied(cell) for cell in row if cell.strip()]
    return Split(line, cells, delimiter) if len(cells) == 2 and any(map(is_amount, cells)) else None


def weight_last(line: Line) -> Split | None:
    """The longest weight that ends the line, and the name before it."""
    text = SPACES.sub(" ", line.text)
    for gap in SEPARATOR.finditer(text, max(1, len(text) - LONGEST)):
        weight = _weight_beside(text[gap.end() :], gap)
        if weight is not None:
            return Split(line, [unquoted(text[: gap.start()]), weight], gap[0].strip(" "))
    return None


def weight_first(line: Line) -> Split | None:
    """The longest weight that starts the line, and the name after it."""
    text = SPACES.sub(" ", line.text)
    for gap in reversed(list(SEPARATOR.finditer(text, 0, min(len(text) - 1, LONGEST)))):
        weight = _weight_beside(text[: gap.start()], gap)
        if weight is not None:
            return Split(
                line, [weight, unquoted(text[gap.end() :])], gap[0].strip(" "), weight_at=0
            )
    return None


def _weight_beside(text: str, gap: re.Match[str]) -> str | None:
    before, after = gap.string[: gap.start()], gap.string[gap.end() :]
    starts_a_time = re.fullmatch(r"[0-9:~–-]*[0-9]", re.split(r"[\s,;|]", before)[-1])
    if gap[0] == ":" and starts_a_time and after[:1].isdecimal():
        return None  # the colon of a time, such as the mistyped 1:75 or the span 9:00-10:30
    weight = tidied(text)
    if weight[:1] + weight[-1:] in ("()", "[]"):
        weight = weight[1:-1]
    fits = _is_unspaced_amount(weight) if gap[0] == " " else is_amount(weight)
    return weight if fits else None


BY_DELIMITER: dict[str, Way] = {mark: partial(delimited, delimiter=mark) for mark in DELIMITED}


def fitting_ways(lines: list[Line], options: Plan) -> list[Way]:
    """The ways that fit the most lines, if that is at least half of them."""
    sample = lines[:SAMPLE_LINES]
    ways: list[Way] = [weight_alone, *BY_DELIMITER.values(), weight_last, weight_first]
    if options.weight_column:
        ways.remove(weight_alone)
    counts = [_lines_fitted(way, sample) for way in ways]
    if not sample or 2 * max(counts) < len(sample):
        return []
    return [way for way, count in zip(ways, counts, strict=True) if count == max(counts)]


def _lines_fitted(way: Way, lines: list[Line]) -> int:
    splits = _splits(way, lines)
    if way in (weight_last, weight_first):
        for mark in DELIMITED:
            if all(mark in split.name and split.separator == mark for split in splits):
                return 0  # three columns or more
    return len(splits)


def _splits(way: Way, lines: list[Line]) -> list[Split]:
    return list(filter(None, map(way, lines)))


def only_way(ways: list[Way], lines: list[Line], options: Plan) -> Way:
    """Of ways that fit equally well, the one that is meant."""
    sample = lines[:SAMPLE_LINES]
    best = ways[0]
    if BY_DELIMITER[","] in ways and len(ways) > 1:
        best = _comma_or_decimal(ways, sample, options)
    if best is weight_last and weight_first in ways:
        best = _first_or_last(sample, options)
    return best


def _comma_or_decimal(ways: list[Way], lines: list[Line], options: Plan) -> Way:
    """`Task 1,5` is "Task 1" of weight 5, or "Task" of weight 1.5."""
    comma = BY_DELIMITER[","]
    other = next(way for way in ways if way is not comma)
    splits = _splits(other, lines)
    if not all("," in split.weight for split in splits):
        return comma
    if other in BY_DELIMITER.values() or any(split.separator for split in splits):
        return other
    if options.decimal == "comma":
        return other
    first_cells = [split.cells[0] for split in _splits(comma, lines)]
    has_two_headings = "," in lines[0].text and comma(lines[0]) is None
    if has_two_headings or (len(first_cells) > 2 and counts_up(first_cells)):
        return comma
    names = [split.name for split in splits]
    if options.decimal == "point" or (other is not weight_alone and len(set(names)) < len(names)):
        return comma
    raise InputError(
        f"line {lines[-1].number}: {shown(lines[-1].text)} is ambiguous: does the comma part two "
        "columns? If so, give --decimal point. If it is a decimal comma, give --decimal comma"
    )


def _first_or_last(lines: list[Line], options: Plan) -> Way:
    if options.weight_column:
        return weight_first if options.weight_column == "1" else weight_last
    if _splits(weight_first, lines) == _splits(weight_last, lines):
        return weight_last  # two numbers, which the reader of the cells tells apart
    raise InputError(
        f"line {lines[-1].number}: {shown(lines[-1].text)} is ambiguous: is its weight first or "
        "last? Give --format list with --weight-column 1 or 2"
    )
