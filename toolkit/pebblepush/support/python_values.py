"""Telling what a Python caller passed, without importing NumPy or pandas to ask."""

import numbers
import sys
from collections.abc import Iterable
from datetime import timedelta
from fractions import Fraction
from typing import Any

from pebblepush.errors import InputError
from pebblepush.support.wording import shown


def _is_a(value: object, module: str, name: str) -> bool:
    """Nothing can belong to a module that was never imported."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_frame(value: object) -> bool:
    return _is_a(value, "pandas", "DataFrame")


def is_series(value: object) -> bool:
    return _is_a(value, "pandas", "Series")


def is_array(value: object) -> bool:
    return _is_a(value, "numpy", "ndarray")


def is_boolean(value: object) -> bool:
    return isinstance(value, bool) or _is_a(value, "numpy", "bool_")


def is_numpy_duration(value: object) -> bool:
    return _is_a(value, "numpy", "timedelta64")


def is_listing(value: Any) -> bool:
    """Does iterating give its entries? A string gives letters, and a dict or a frame its keys."""
    if isinstance(value, str | bytes | bytearray | dict) or is_frame(value):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) != 0


def values_of(listing: Any) -> list[Any]:
    """Through its array, a Series of float32 gives 0.1 and not 0.10000000149."""
    return list(listing.array if is_series(listing) else listing)


def wrong_type(argument: str, expected: str, value: object) -> InputError:
    is_brief = isinstance(value, str | float | bool | None) or (
        isinstance(value, int) and value.bit_length() < 64
    )
    found = shown(value) if is_brief else f"a value of type {type(value).__name__}"
    return InputError(f"{argument}: expected {expected}, found {found}")


def is_count(value: object) -> bool:
    return isinstance(value, numbers.Integral) and not (
        isinstance(value, bool) or is_numpy_duration(value)
    )


def seconds_of(value: Any) -> object:
    """A length of time as its seconds. Anything else stays as it is."""
    if is_numpy_duration(value):
        nanoseconds = value.astype("timedelta64[ns]").item()  # None for "not a time"
        return value if nanoseconds is None else Fraction(nanoseconds, 10**9)
    if isinstance(value, timedelta):
        microseconds = (value.days * 86400 + value.seconds) * 10**6 + value.microseconds
        return Fraction(1000 * microseconds + getattr(value, "nanoseconds", 0), 10**9)
    return value


def id_text(value: object, argument: str) -> str:
    """Anything that prints can be an id."""
    try:
        return str(value)
    except ValueError:  # Python does not print an integer of thousands of digits
        raise InputError(f"{argument}: an id has too many digits") from None
