"""Each procedure's pseudocode, tied line by line to the reference's source as it is now."""

from collections.abc import Sequence
from functools import cache

from attrs import frozen
from markupsafe import Markup

from pebblepush.pages.glossary import marked_up
from pebblepush.pages.resources import texts
from pebblepush_proofs import excerpts
from pebblepush_proofs.excerpts import Excerpt


@frozen
class Line:
    """`number` is the line of `function`'s file that does it, or None if the tie is stale."""

    id: str
    depth: int
    text: Markup
    function: Excerpt
    number: int | None


@frozen
class Listing:
    key: str
    title: str
    lines: Sequence[Line]

    @property
    def functions(self) -> list[Excerpt]:
        return list(dict.fromkeys(line.function for line in self.lines))

    def line_at(self, function: Excerpt, number: int) -> Line | None:
        tied = (line for line in self.lines if line.function == function and line.number == number)
        return next(tied, None)


@cache
def listing(key: str) -> Listing:
    figure = texts("figures")[key]
    lines = []
    for position, entry in enumerate(figure["lines"], start=1):
        if "in" in entry:
            function = excerpts.of_python(entry["in"])
            below = function.first_line
        number = _line_with(entry["code"], function, below)
        below = number or below
        name = f"{key}.{entry.get('id', position)}"
        lines.append(Line(name, entry["depth"], marked_up(entry["text"]), function, number))
    return Listing(key, figure["title"], lines)


def _line_with(code: str, function: Excerpt, below: int) -> int | None:
    for number, text in enumerate(function.text.split("\n"), start=function.first_line):
        if number > below and code in text:
            return number
    return None
