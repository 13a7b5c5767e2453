"""How a schedule is to be read. The user's options are a plan, whose gaps matching fills."""

import re
from collections.abc import Mapping
from functools import cached_property

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.inputs.questions import as_flags
from pebblepush.support import arguments
from pebblepush.support.wording import shown

DEFAULT_PATTERN = "x_{job}_{machine}"
PATTERN_FIELD = re.compile(r"\{(job|machine)\}")

CHOICES = {
    "shape": ("pairs", "groups", "matrix"),
    "members": ("ids", "weights"),
    "order": ("job-first", "machine-first"),
    "numbering": ("literal", "loose", "from-0", "from-1"),
    "sequence": ("listed", "sorted"),
}
"""The ways in which two readings of one file can differ, with the words of `--read-as` for each."""

NAME_PREFIX = "name="
"""`--read-as name=y` takes the schedule from the variable or the key called y."""

Words = Mapping[str, str]
"""What a reading takes for each of the choices that it faces."""


@frozen(kw_only=True)
class SchedulePlan:
    pattern: str = DEFAULT_PATTERN
    read_as: str | None = None
    sheet: str | None = None
    encoding: str | None = None

    def __attrs_post_init__(self) -> None:
        arguments.check_text("pattern", self.pattern)
        for name, value in ("read_as", self.read_as), ("sheet", self.sheet):
            if value is not None:
                arguments.check_text(name, value)
        if sorted(PATTERN_FIELD.findall(self.pattern)) != ["job", "machine"]:
            raise InputError(
                f"--pattern: {shown(self.pattern)} needs {{job}} and {{machine}}, once each"
            )
        for word in self.words:
            _choice_of(word)

    @cached_property
    def words(self) -> list[str]:
        return (self.read_as or "").replace(",", " ").split()

    def flags(self) -> str:
        """The options that force this plan."""
        pattern = None if self.pattern == DEFAULT_PATTERN else self.pattern
        return as_flags({"read_as": self.read_as, "pattern": pattern, "schedule_sheet": self.sheet})

    def allows(self, reading: Words) -> bool:
        """Several words for one choice allow any of them."""
        for choice, taken in reading.items():
            asked = [word for word in self.words if _choice_of(word) == choice]
            if asked and taken not in asked:
                return False
        return True


def _choice_of(word: str) -> str:
    if word.startswith(NAME_PREFIX):
        return "name"
    known: list[str] = []
    for choice, words in CHOICES.items():
        if word in words:
            return choice
        known += words
    raise InputError(f"--read-as (read_as): {shown(word)} is none of {', '.join(known)}, name=NAME")
