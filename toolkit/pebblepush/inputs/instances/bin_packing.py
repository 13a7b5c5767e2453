"""Bin-packing files: the number of items, the bins' capacity, then the weights."""

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.inputs.instances.building import Builder
from pebblepush.inputs.instances.plans import Format, Plan, Reading
from pebblepush.inputs.questions import Choice, question
from pebblepush.inputs.syntax.lines import (
    COMMENTS,
    FILLED_LINE,
    Line,
    each_word,
    numbered_lines,
    refuse_too_many,
)
from pebblepush.inputs.syntax.trees import COMMENT_LINE
from pebblepush.inputs.values.cells import Row
from pebblepush.support.exact import amount, is_number
from pebblepush.support.strict import MAX_COUNT
from pebblepush.support.wording import shown

FEWEST_SORTED = 5
FEWEST_UNSORTED = 20
"""With fewer weights than these, a plain list may take the shape of such a file by chance."""

FEWEST_COUNTED = 10
"""From so many weights on, a first number that equals their count is too rare to pass over."""


@frozen
class Packing:
    capacity: Line
    weights: list[Line]
    count_is_first: bool
    header_stands_apart: bool
    """Its lines are not as long as the others, as a plain list's would be."""


def read_bin_packing(text: str, options: Plan) -> Reading:
    refuse_too_many(FILLED_LINE, text, "weights", spare=2)
    lines = numbered_lines(text, COMMENTS)
    words = each_word(lines)
    packing = _packing(lines, words)
    if packing is None:
        if len(words) < 2:
            raise InputError("line 1: expected the number of weights, then the capacity")
        raise InputError(
            f"line {words[0].number}: {shown(words[0].text)} weights are declared, "
            f"and {len(words) - 2} numbers follow the capacity"
        )
    amount(packing.capacity.text, f"line {packing.capacity.number}, capacity")
    builder = Builder(options)
    for word in packing.weights:
        builder.add(builder.weight(word.text, f"line {word.number}"), None)
    if options.format is None:
        builder.assumptions.append(
            "the count and the capacity are not jobs (--format list takes every number as one)"
        )
    return builder.reading(
        f"a bin-packing file (count {len(packing.weights)}, capacity {packing.capacity.text}, "
        "then the weights; the capacity is not used)"
    )


def is_bin_packing(text: str) -> bool:
    """For a file of numbers alone. Raises if it could as well be a plain list."""
    if not _may_start_with_count(text):
        return False
    lines = numbered_lines(text, COMMENTS)
    words = each_word(lines)
    if len(lines) < 2 or not all(is_number(word.text) for word in words):
        return False
    packing = _packing(lines, words)
    if packing is None:
        _refuse_count(words, stands_apart=len(lines[0][1]) == 1 < len(lines[1][1]))
        return False
    capacity = amount(packing.capacity.text, f"line {packing.capacity.number}")
    weights = [amount(word.text, f"line {word.number}") for word in packing.weights]
    heaviest = max(weights)
    is_sorted = weights == sorted(weights, reverse=True)
    if capacity >= heaviest and packing.header_stands_apart:
        return True
    has_the_shape = packing.count_is_first and capacity >= heaviest
    stands_out = capacity > max(heaviest, len(weights))
    fewest = FEWEST_SORTED if is_sorted else FEWEST_UNSORTED
    if has_the_shape and stands_out and len(weights) >= fewest:
        return True
    is_one_falling_run = is_sorted and len(weights) >= capacity >= heaviest  # 5 5 4 4 3 3 3
    is_likely = (has_the_shape and not is_one_falling_run) or len(weights) >= FEWEST_COUNTED
    if is_likely or packing.header_stands_apart:
        raise question(
            f"line {words[0].number}: ambiguous: {len(weights)} may be the number of weights that "
            "follow, as in a bin-packing file",
            [
                Choice("--format binpacking", "all but the first two numbers"),
                Choice("--format list", "every number as a weight"),
            ],
        )
    return False


def _may_start_with_count(text: str) -> bool:
    """A quick look, which spares a large file of another kind the slow one."""
    words = COMMENT_LINE.sub("", text).split(maxsplit=MAX_COUNT + 3)
    counts = [len(words) - skipped for skipped in (1, 2, 3)]
    return any(str(count) in words[:2] for count in counts if count <= MAX_COUNT)


def _refuse_count(words: list[Line], stands_apart: bool) -> None:
    count = len(words) - 1
    if words[0].text == str(count) and (stands_apart or count >= FEWEST_COUNTED):
        raise InputError(
            f"line {words[0].number}: ambiguous: is {count} a weight, or the number of weights "
            "that follow? Put # before a count, or confirm the weight with --format list"
        )


def _packing(lines: list[Row], words: list[Line]) -> Packing | None:
    """The count and the capacity come in either order. OR-Library adds the best number of bins."""
    widths = [len(found) for _, found in lines]
    if len(words) < 3:
        return None
    if widths[0] == 3 and set(widths[1:]) == {1} and words[1].text == str(len(words) - 3):
        return Packing(words[0], words[3:], count_is_first=False, header_stands_apart=True)
    stands_apart = widths[0] <= 2 and len(set(widths[:3])) > 1
    count = str(len(words) - 2)
    if count not in (words[0].text, words[1].text):
        return None
    count_is_first = words[0].text == count
    return Packing(words[count_is_first], words[2:], count_is_first, stands_apart)


BIN_PACKING = Format(
    name="binpacking", read=read_bin_packing, aliases=["bin-packing", "bpp"], suffixes=[".bpp"]
)
