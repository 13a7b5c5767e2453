"""A space parts a name from its weight, but may also stand inside either. These lines need asking.

`a 1 200` may weigh 1200, `a 2 to 3` has no one weight, and `Task 2` may have none at all.
"""

import re
from collections import Counter

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.inputs.instances.list_lines import Split, Way, weight_first, weight_last
from pebblepush.inputs.syntax.lines import Line
from pebblepush.inputs.values.amounts import is_amount
from pebblepush.inputs.values.units import LONGEST, UNITS, is_duration
from pebblepush.support.wording import shown

NUMBER = r"(?<![^\s(\[~])[0-9][0-9.,:]*"
UNIT = "|".join([*UNITS, "w", "wk", "weeks?", "months?"])
OPEN_ENDED = re.compile(rf"{NUMBER} ?(?:{UNIT})? ?(?:to|or|[x×*+])$")
LARGER_PART = re.compile(rf"{NUMBER} ?(?:{UNIT})$")
LAST_NUMBER = re.compile(rf"{NUMBER}$")
THOUSANDS = re.compile(r"[1-9][0-9]{0,2}")
THREE_DIGITS = re.compile(r"[0-9]{3}(?![0-9:])")
CAPITAL_THEN_SMALL = re.compile(r"[0-9]+[A-Z] .*[a-z].*")
"""In `Render 3D 5h` the 3D is hardly three days."""

DASHES = ("-", "–", "—")


@frozen
class Entry:
    line: Line
    name: str
    weight: str
    separator: str

    @property
    def ending(self) -> str:
        """As much of the name as could belong to the weight."""
        return self.name[-LONGEST:]


def refuse_cut_weights(splits: list[tuple[Line, Split]], way: Way) -> None:
    if way not in (weight_last, weight_first):
        return
    name_at = int(way is weight_first)
    entries = [
        Entry(line, split.cells[name_at], split.cells[1 - name_at], split.separator)
        for line, split in splits
    ]
    if all(is_amount(entry.name) for entry in entries):
        return  # two columns of numbers, which the reader of the cells tells apart
    if way is weight_first:
        _refuse_gap_before_name(entries)
    else:
        _refuse_names_that_run_on(entries)


def _refuse_gap_before_name(entries: list[Entry]) -> None:
    for entry in entries:
        first_word, _, rest = entry.name.partition(" ")
        if rest and _may_be_grouped(entry.weight, first_word, entry.line):
            raise _cut_question(entry)


def _refuse_names_that_run_on(entries: list[Entry]) -> None:
    stems = Counter(_stem(entry.name) for entry in entries)
    has_only_dashes = all(entry.separator in DASHES for entry in entries)
    for entry in entries:
        stem = _stem(entry.name)
        is_numbered = stem is not None and stems[stem] > 1  # as Part 1 is beside Part 2
        takes_from_the_name = not entry.separator and CAPITAL_THEN_SMALL.fullmatch(entry.weight)
        if takes_from_the_name or (not is_numbered and _runs_on(entry, has_only_dashes)):
            raise _cut_question(entry)
        if not entry.separator and stems[entry.name] > 1 and entry.weight.isdecimal():
            raise InputError(
                f"line {entry.line.number}: is {shown(entry.line.text)} a job with no weight? Give "
                f"it one, or confirm that {shown(entry.name)} is the job with --format list"
            )


def _stem(name: str) -> str | None:
    """What stands before the whole number that ends the name, if one does."""
    stem, _, last_word = name.rpartition(" ")
    return stem if stem and last_word.isdecimal() else None


def _runs_on(entry: Entry, has_only_dashes: bool) -> bool:
    """Could the weight begin in what was taken for the name?"""
    number = LAST_NUMBER.search(entry.ending)
    if entry.separator in DASHES:
        are_times = number is not None and is_duration(number[0]) and is_duration(entry.weight)
        return are_times or (number is not None and not has_only_dashes)
    if LARGER_PART.search(entry.ending) and entry.separator in ("", ":"):
        return _may_be_smaller_part(entry)
    if entry.separator:
        return False
    if number is not None:
        is_run = LAST_NUMBER.search(entry.ending[: number.start()].rstrip()) is not None
        return is_run or _may_be_grouped(number[0], entry.weight, entry.line)
    return OPEN_ENDED.search(entry.ending) is not None


def _may_be_smaller_part(entry: Entry) -> bool:
    """As in `1 week 2 days`, `1h:30m` or `2 min 30`, but not `timeout 5s: 30`."""
    if f"{entry.name}: " in entry.line.text:
        return False
    is_two_digits = len(entry.weight) == 2 and entry.weight.isdecimal()
    return is_two_digits or is_duration(entry.weight)


def _may_be_grouped(before: str, after: str, line: Line) -> bool:
    has_the_digits = bool(THOUSANDS.fullmatch(before) and THREE_DIGITS.match(after))
    return has_the_digits and f"{before} {after}" in line.text


def _cut_question(entry: Entry) -> InputError:
    return InputError(
        f"line {entry.line.number}: does {shown(entry.line.text)} mean that {shown(entry.name)} "
        f"weighs {entry.weight}? If so, give --format list. If not, write its weight as one "
        "number or duration, such as 1200 or 1h30m"
    )


def refuse_gaps_in_run(lines: list[Line]) -> None:
    """Where lines or commas part the other weights, `1 200` may be one weight too."""
    first_with_gap = None
    count = 0
    for line in lines:
        for piece in re.split(r"[;\t|]|, ", line.text.strip("()[]")):
            is_weight = is_amount(piece.strip())
            has_gap = " " in piece.strip() and not is_duration(piece)
            if count and not is_weight:
                return
            count += is_weight
            if is_weight and has_gap and first_with_gap is None:
                first_with_gap = Line(line.number, piece.strip())
    if first_with_gap is not None and count > 1:
        raise InputError(
            f"line {first_with_gap.number}: is {shown(first_with_gap.text)} one weight? If so, "
            "write it with no space. If each number is a weight, give --format list"
        )
