"""Lengths of time as people and programs write them: 1:02:03, 2:36, 2m 36s, PT2M36S."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.files.cells import ColumnSum
from pebblepush.files.numbers import NumberColumn, readings
from pebblepush.support.exact import Number, as_decimal
from pebblepush.support.wording import shown

DAY = 86400
UNITS: dict[str, Number] = {
    **dict.fromkeys(["ns", "nsec", "nanosecond", "nanoseconds"], Fraction(1, 10**9)),
    **dict.fromkeys(["us", "μs", "usec", "microsecond", "microseconds"], Fraction(1, 10**6)),
    **dict.fromkeys(["ms", "msec", "msecs", "millisecond", "milliseconds"], Fraction(1, 1000)),
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds"], 1),
    **dict.fromkeys(["m", "min", "mins", "minute", "minutes"], 60),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours"], 3600),
    **dict.fromkeys(["d", "day", "days"], DAY),
}
LONGEST = 100
"""In characters. Anything longer is no duration, and is not searched."""

PART = re.compile(r"([0-9][0-9.,]*|\.[0-9]+) ?([a-zμ]+)\.?(?:,? and |,? ?)")
LONG_CLOCK = re.compile(
    r"(?:([0-9]+)(?: days?,? |\.))?([0-9]+):([0-5]?[0-9]):([0-5]?[0-9](?:[.,][0-9]+)?)"
)
SHORT_CLOCK = re.compile(r"([0-9]+):([0-5][0-9](?:[.,][0-9]+)?)")
LAST_UNIT_LEFT_OUT = re.compile(r"[0-9]+ ?(?:(?P<hours>h|hr)|m|min)[0-5][0-9]")
"""1h30 or 2m36. With one digit, 1h5 might be an hour and a half."""

ISO_8601 = re.compile(r"p([0-9]+d)?t((?:[0-9.,]+[hms])+)")


@frozen
class Part:
    """So many of a unit, which is so many seconds."""

    count: str
    unit: Number


def _parts(cell: str) -> list[Part] | None:
    """A duration that states its units, in parts that add up to it. 2:36 states none."""
    if len(cell) > LONGEST:
        return None
    text = " ".join(cell.casefold().split())
    clock = LONG_CLOCK.fullmatch(text)
    if clock:
        counts = [count.replace(",", ".") for count in clock.groups("0")]
        return list(map(Part, counts, [DAY, 3600, 60, 1]))
    standard = ISO_8601.fullmatch(text)
    if standard:
        text = "".join(standard.groups(""))
    shortened = LAST_UNIT_LEFT_OUT.fullmatch(text)
    if shortened:
        text += "m" if shortened["hours"] else "s"
    parts: list[Part] = []
    at = 0
    while at < len(text):
        found = PART.match(text, at)
        if not found or found[2] not in UNITS or not readings(found[1]):
            return None
        if parts and UNITS[found[2]] >= parts[-1].unit:
            return None
        parts.append(Part(found[1], UNITS[found[2]]))
        at = found.end()
    return parts or None


def _is_short_clock(cell: str) -> bool:
    return len(cell) <= LONGEST and SHORT_CLOCK.fullmatch(cell) is not None


def is_duration(cell: str) -> bool:
    return _is_short_clock(cell) or _parts(cell) is not None


def is_amount(cell: str) -> bool:
    """A number, however its digits are grouped, or a duration."""
    return cell.isdecimal() or bool(readings(cell)) or is_duration(cell)


class WeightColumn:
    """Numbers or durations. One way of reading serves all the cells, so that units never mix."""

    def __init__(self, cells: Sequence[str], mark: str | None, point_is_usual: bool) -> None:
        unusual = dict.fromkeys(cell for cell in cells if not cell.replace(".", "").isdecimal())
        self.short_clocks = [cell for cell in unusual if _is_short_clock(cell)]
        parsed = {cell: _parts(cell) for cell in unusual}
        self.with_units = {cell: parts for cell, parts in parsed.items() if parts}
        counts = [part.count for parts in self.with_units.values() for part in parts]
        self.numbers = NumberColumn(counts or cells, mark, point_is_usual)

    def read(self, cell: str, place: str) -> Number:
        if isinstance(cell, ColumnSum):
            raise InputError(f"{place}: its formula adds up the column, so it is no job; remove it")
        if not self.short_clocks and not self.with_units:
            return self.numbers.read(cell, place)
        if cell in self.with_units:
            return self._seconds(cell, place)
        if _is_short_clock(cell):
            return self._smaller_units(cell, place)
        if self.numbers.read(cell, place) != 0:
            example = next(iter(self.with_units or self.short_clocks))
            raise InputError(
                f"{place}: {shown(cell)} has no unit, but stands among durations such as "
                f"{shown(example)}; give it one"
            )
        return 0

    def _seconds(self, cell: str, place: str) -> Number:
        total: Number = 0
        for part in self.with_units[cell]:
            count = Fraction(part.count) if ":" in cell else self.numbers.read(part.count, place)
            total += count * part.unit
        return total

    def _smaller_units(self, cell: str, place: str) -> Number:
        if self.with_units and not self._others_show_seconds:
            raise InputError(
                f"{place}: beside {shown(next(iter(self.with_units)))}, {shown(cell)} is "
                f"ambiguous: hours and minutes, or minutes and seconds? Write it as h:mm:ss"
            )
        larger, smaller = cell.replace(",", ".").split(":")
        return 60 * int(larger) + Fraction(smaller)

    @cached_property
    def _others_show_seconds(self) -> bool:
        """Then 2:36 is minutes and seconds. A spreadsheet puts 25:30:00 among its h:mm."""
        last_parts = [parts[-1] for parts in self.with_units.values()]
        return any(part.unit <= 1 and part.count.strip("0.,") for part in last_parts)

    def unit_note(self) -> str | None:
        """What the weights count, if they were durations."""
        if self.short_clocks:
            example = self.short_clocks[0]
            count = as_decimal(self._smaller_units(example, "weight"))
            if self.with_units:
                return f"durations count in seconds, and {example} is {count:f}"
            return (
                f"times count in their smaller unit: {example} is {count:f} "
                "(seconds for m:ss, minutes for h:mm)"
            )
        if not self.with_units:
            return None
        largest = [parts[0] for parts in self.with_units.values()]
        has_days = any(part.unit == DAY and part.count != "0" for part in largest)
        return "durations count in seconds" + (", with 24 hours to a day" if has_days else "")


def may_be_days(weights: Iterable[Fraction]) -> bool:
    """pandas stores a timedelta in a workbook as a bare number of days, rounded to 16 digits."""
    has_rounded_one = False
    for weight in weights:
        microseconds = weight * DAY * 10**6
        error = abs(microseconds - round(microseconds))
        if error > microseconds / 10**15:
            return False
        has_rounded_one = has_rounded_one or weight.denominator > 10**12
    return has_rounded_one
