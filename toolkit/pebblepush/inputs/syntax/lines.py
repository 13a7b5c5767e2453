"""Text as numbered lines of words."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from pebblepush.errors import InputError
from pebblepush.inputs.values.cells import Row
from pebblepush.support.strict import MAX_COUNT

COMMENTS = ("#", "%")
HEAD_LENGTH = 65536
RULE = re.compile(r"^[ \t|+:]*[-=]{3}[-= \t|+:]*$", re.MULTILINE)
"""The line under the header of a Markdown table, or of one that a program printed."""
FILLED_LINE = re.compile(r"^[ \t]*[^\s#%/]", re.MULTILINE)


class Line(NamedTuple):
    """A line, or one piece of it."""

    number: int
    text: str


def filled_lines(text: str) -> list[Line]:
    return [Line(n, line) for n, line in enumerate(text.split("\n"), start=1) if line.strip()]


def each_word(lines: Iterable[Row]) -> list[Line]:
    return [Line(number, word) for number, words in lines for word in words]


def numbered_lines(text: str, comments: tuple[str, ...] = ()) -> list[Row]:
    """The words of each line that is neither blank nor a comment, with its line number."""
    lines = enumerate(map(str.split, text.split("\n")), start=1)
    return [(n, words) for n, words in lines if words and not words[0].startswith(comments)]


def head_of(text: str) -> str:
    """Enough to sniff: whole lines, and at least two of them."""
    end = text.find("\n", HEAD_LENGTH)
    if end >= 0 and text.count("\n", 0, end) == 0:
        end = text.find("\n", end + 1)
    return text if end < 0 else text[:end]


def refuse_too_many(entry: re.Pattern[str], text: str, what: str, spare: int = 0) -> None:
    """Before anything of that size is built. `spare` of the matches are headings and the like."""
    if len(text) > MAX_COUNT:
        past_the_limit = islice(entry.finditer(text), MAX_COUNT + spare, None)
        if next(past_the_limit, None):
            raise InputError(f"more {what} than the limit of {MAX_COUNT:,}")
