"""The line of counts that starts a benchmark's file, such as `vertices edges`."""

import re
from collections.abc import Mapping, Sequence

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.inputs.syntax.lines import COMMENTS, numbered_lines
from pebblepush.inputs.values.cells import Row
from pebblepush.support.exact import whole
from pebblepush.support.strict import within_limit


@frozen
class Header:
    line: int
    fields: Mapping[str, str]
    counts: Mapping[str, int]

    def require(self, what: str, found: int) -> None:
        count = self.counts[what]
        if found != count:
            raise InputError(f"line {self.line}: {count} {what} are declared, and {found} follow")


def header_of(lines: Sequence[Row], form: str, start: str = "") -> Header:
    """`form` names the first line's fields. Plurals are counts, and brackets hold the optional."""
    line, words = lines[0] if lines else (1, [])
    names = re.findall(r"\w+", form)
    required = form.partition("[")[0].split()
    if not len(required) <= len(words) <= len(names) or not re.match(start, " ".join(words)):
        raise InputError(f"line {line}: expected `{form}`")
    fields = dict(zip(names, words, strict=False))
    counts = {name: declared(fields[name], line, name) for name in required if name.endswith("s")}
    return Header(line, fields, counts)


def declared(word: str, line: int, what: str) -> int:
    """A size from a header, refused before anything of that size is built."""
    count = whole(word, f"line {line}, number of {what}")
    try:
        return within_limit(count, what)
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None


def refuse_declared_sizes(text: str) -> None:
    """The counts in a file's first line are held to the limit before the rest is looked at."""
    for line, words in numbered_lines(text[:1000], (*COMMENTS, "c"))[:1]:
        for word in filter(str.isdecimal, words):
            declared(word, line, "jobs or machines")
