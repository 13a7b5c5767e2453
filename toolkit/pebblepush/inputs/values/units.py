"""Durations such as 1:02:03, 2:36, 2m 36s or PT2M36S, and sizes such as 1.5G or 600 MB."""

import re
from collections.abc import Iterable
from fractions import Fraction

from attrs import frozen

from pebblepush.inputs.values.numbers import readings
from pebblepush.support.exact import Number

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
SIZE = re.compile(r"([0-9][0-9.,]*)(?:([KMGTk])| ?(?:([KMGTk])(i?)B|B|bytes?))")
"""The letter alone is `du -h`'s, a power of 1024 like KiB. KB is 1000."""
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
    """So many of a unit, which is so many seconds or bytes."""

    count: str
    unit: Number


def duration_parts(cell: str) -> list[Part] | None:
    """A duration that states its units, in parts that add up to it. 2:36 states none."""
    if len(cell) > LONGEST:
        return None
    text = " ".join(cell.casefold().split())
    clock = LONG_CLOCK.fullmatch(text)
    if clock:
        counts = [count.replace(",", ".") for count in clock.groups("0")]
        return list(map(Part, counts, [DAY, 3600, 60, 1], strict=True))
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


def size_parts(cell: str) -> list[Part] | None:
    found = SIZE.fullmatch(cell) if len(cell) <= LONGEST else None
    if found is None or not readings(found[1]):
        return None
    count, alone, prefix, binary = found.groups("")
    letter = (alone or prefix or "B").upper()
    base = 1024 if alone or binary else 1000
    return [Part(count, base ** "BKMGT".index(letter))]


def is_short_clock(cell: str) -> bool:
    return len(cell) <= LONGEST and SHORT_CLOCK.fullmatch(cell) is not None


def is_duration(cell: str) -> bool:
    return is_short_clock(cell) or duration_parts(cell) is not None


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


def unit_in_heading(heading: str) -> Number | None:
    """In seconds, for a heading such as `Hours` or `Busy (min)`."""
    words = re.findall(r"[a-z]+", heading.casefold())
    return UNITS.get(words[-1]) if words else None
