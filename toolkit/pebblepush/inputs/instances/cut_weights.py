"""A space parts a name from its weight, but may also stand inside either. These lines need asking.

`a 1 200` may weigh 1200, `a 2 to 3` has no one weight, and `Task 2` may have none at all.
"""

import re
from collections import Counter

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


def refuse_cut_weights(splits: list[Split], way: Way) -> None:
    if way not in (weight_last, weight_first):
        return
    if all(is_amount(split.name) for split in splits):
        return  # two columns of numbers, which the reader of the cells tells apart
    if way is weight_first:
        _refuse_gap_before_name(splits)
    else:
        _refuse_names_that_run_on(splits)


def _refuse_gap_before_name(splits: list[Split]) -> None:
    for split in splits:
        first_word, _, rest = split.name.partition(" ")
        if rest and _may_be_grouped(split.weight, first_word, split.line):
            raise _cut_question(split)


def _refuse_names_that_run_on(splits: list[Split]) -> None:
    stems = Counter(_stem(split.name) for split in splits)
    has_only_dashes = all(split.separator in DASHES for split in splits)
    for split in splits:
        stem = _stem(split.name)
        is_numbered = stem is not None and stems[stem] > 1  # as Part 1 is beside Part 2
        takes_from_the_name = not split.separator and CAPITAL_THEN_SMALL.fullmatch(split.weight)
        if takes_from_the_name or (not is_numbered and _runs_on(split, has_only_dashes)):
            raise _cut_question(split)
        if not split.separator and stems[split.name] > 1 and split.weight.isdecimal():
            raise InputError(
                f"line {split.line.number}: is {shown(split.line.text)} a job with no weight? Give "
                f"it one, or confirm that {shown(split.name)} is the job with --format list"
            )


def _stem(name: str) -> str | None:
    """What stands before the whole number that ends the name, if one does."""
    stem, _, last_word = name.rpartition(" ")
    return stem if stem and last_word.isdecimal() else None


def _runs_on(split: Split, has_only_dashes: bool) -> bool:
    """Could the weight begin in what was taken for the name?"""
    ending = split.name[-LONGEST:]
    number = LAST_NUMBER.search(ending)
    if split.separator in DASHES:
        are_times = number is not None and is_duration(number[0]) and is_duration(split.weight)
        return are_times or (number is not None and not has_only_dashes)
    if LARGER_PART.search(ending) and split.separator in ("", ":"):
        return _may_be_smaller_part(split)
    if split.separator:
        return False
    if number is not None:
        is_run = LAST_NUMBER.search(ending[: number.start()].rstrip()) is not None
        return is_run or _may_be_grouped(number[0], split.weight, split.line)
    return OPEN_ENDED.search(ending) is not None


def _may_be_smaller_part(split: Split) -> bool:
    """As in `1 week 2 days`, `1h:30m` or `2 min 30`, but not `timeout 5s: 30`."""
    if f"{split.name}: " in split.line.text:
        return False
    is_two_digits = len(split.weight) == 2 and split.weight.isdecimal()
    return is_two_digits or is_duration(split.weight)


def _may_be_grouped(before: str, after: str, line: Line) -> bool:
    has_the_digits = bool(THOUSANDS.fullmatch(before) and THREE_DIGITS.match(after))
    return has_the_digits and f"{before} {after}" in line.text


def _cut_question(split: Split) -> InputError:
    return InputError(
        f"line {split.line.number}: does {shown(split.line.text)} mean that {shown(split.name)} "
        f"weighs {split.weight}? If so, give --format list. If not, write its weight as one "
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
