"""A table's cell is text. Where its source knew more, a subclass of `str` remembers that."""

import numbers
import unicodedata
from collections.abc import Iterable, Mapping
from datetime import time, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, cast

from pebblepush.support.exact import as_decimal
from pebblepush.support.python_values import is_array
from pebblepush.support.strict import MAX_DIGITS

Row = tuple[int, list[str]]
"""A row's number in its file, and its cells."""

PADDING = " \t\n\xa0\u200b\u200e\u200f\u202a\u202c\u202f\u2060\u3000\ufeff"
TOO_LARGE = f"1e{10 * MAX_DIGITS}"


class StoredNumber(str):
    """It was stored as a number, so 1.234 cannot mean 1234."""


class Uncalculated(str):
    """A formula whose stored value cannot be trusted. The text names the cell."""


class ColumnSum(StoredNumber):
    """The value of a formula that adds up other cells of its column."""


class Listed(str):
    """It was stored as a list, so there is no doubt where to split it."""

    items: list[str]


def tidied(cell: str) -> str:
    """Cells that look the same are the same."""
    if type(cell) is not str:
        return cell
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).replace("\xa0", " ")
    return cell.strip(PADDING)


def trimmed(row: Iterable[str]) -> list[str]:
    cells = list(map(tidied, row))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def cell_text(value: object) -> str:
    """A value from a workbook, from JSON or from Python, as a cell."""
    if value is None:
        return ""
    if isinstance(value, str | bool):
        return tidied(str(value))
    if type(value) is int:
        return _number_text(value)
    if isinstance(value, time | timedelta):
        return _clock_text(value)
    if isinstance(value, list | tuple | set | frozenset | range):
        return _listed(value)
    if isinstance(value, Mapping):
        return "{...}"
    if isinstance(value, numbers.Real | Decimal):
        return _number_text(value)
    if is_array(value):
        return cell_text(cast(Any, value).tolist())
    return tidied(str(value))


def _listed(values: Iterable[object]) -> Listed:
    items = ["[...]" if isinstance(value, list) else cell_text(value) for value in values]
    if isinstance(values, set | frozenset):
        items.sort()
    cell = Listed(f"[{', '.join(items)}]")
    cell.items = items
    return cell


def _number_text(value: object) -> StoredNumber:
    if isinstance(value, int) and value.bit_length() > 4 * MAX_DIGITS:
        return StoredNumber(TOO_LARGE)  # printing it would be slow, and the refusal is the same
    if isinstance(value, Fraction) and as_decimal(value) == value:
        value = as_decimal(value)
    return StoredNumber(str(value).removesuffix(".0"))


def _clock_text(value: time | timedelta) -> str:
    """Always h:mm:ss, which leaves no doubt about the unit."""
    if isinstance(value, time):
        value = timedelta(
            hours=value.hour,
            minutes=value.minute,
            seconds=value.second,
            microseconds=value.microsecond,
        )
    length = abs(value)
    minutes, seconds = divmod(length.days * 86400 + length.seconds, 60)
    hours, minutes = divmod(minutes, 60)
    nanoseconds = 1000 * length.microseconds + getattr(length, "nanoseconds", 0)  # pandas has them
    fraction = f".{nanoseconds:09}".rstrip("0") if nanoseconds else ""
    sign = "" if length == value else "-"
    return f"{sign}{hours}:{minutes:02}:{seconds:02}{fraction}"


def is_container(value: object) -> bool:
    return isinstance(value, list | tuple | dict)
