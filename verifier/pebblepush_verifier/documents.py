"""Strict JSON and exact numbers. Whatever could be read in two ways is refused."""

import json
import os
from collections import Counter
from collections.abc import Callable, Set
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

MAX_FILE_BYTES = 256 * 2**20
MAX_DIGITS = 1000
ID_TYPES = frozenset({str, int})
Number = int | Fraction


class InputError(ValueError):
    """Input that cannot be read. The message names the place and the cause."""


def require_path(value: object, argument: str) -> None:
    """`open` would take a number for a file descriptor, and close it."""
    if not isinstance(value, str | bytes | os.PathLike):
        raise InputError(f"{argument}: expected the path of a file, found {shown(value)}")
    try:
        is_possible = b"\0" not in os.fsencode(value)
    except UnicodeEncodeError:
        is_possible = False
    if not is_possible:
        raise InputError(f"{argument}: no file can have the name {shown(value)}")


def read_file[T](path: str | os.PathLike[str], parse: Callable[[bytes], T]) -> T:
    """Parse a file, and put its name on any complaint."""
    require_path(path, "path")
    try:
        return parse(_contents(path))
    except (OSError, InputError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', error)}") from None


def _contents(path: str | os.PathLike[str]) -> bytes:
    data = bytearray()
    with open(path, "rb") as file:
        size = os.fstat(file.fileno()).st_size  # 0 for a pipe, so count as well
        while max(size, len(data)) <= MAX_FILE_BYTES:
            block = file.read(2**20)
            if not block:
                return bytes(data)
            data += block
    raise InputError(f"larger than the limit of {MAX_FILE_BYTES >> 20} MiB")


def parse_json(data: bytes | str) -> Any:
    try:
        return json.loads(data, parse_float=Decimal, object_pairs_hook=_without_duplicates)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: {error.msg}") from None
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start}: not Unicode text; save it as UTF-8") from None
    except RecursionError:
        raise InputError("JSON nested deeper than the limit") from None
    except InputError:
        raise
    except ValueError, ArithmeticError:
        raise InputError(f"a number is past the limit of {MAX_DIGITS} digits") from None


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"duplicate key {shown(key)}")
    return found


def shown(value: object) -> str:
    """A user's value, short and with its control characters escaped."""
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    try:
        text = str(value) if isinstance(value, Decimal) else repr(value)
    except ValueError, RecursionError:  # Python will not print a huge integer
        return "a value too large to show"
    return text if len(text) <= 80 else text[:77] + "..."


def expect[T](value: object, kind: type[T], place: str) -> T:
    if not isinstance(value, kind):
        names = {dict: "an object", list: "a list", str: "a string", bool: "true or false"}
        raise InputError(f"{place}: expected {names[kind]}, found {shown(value)}")
    return value


def fields(value: object, place: str, required: Set[str], allowed: Set[str]) -> dict[str, Any]:
    """An object with known keys only: a misspelt key would silently change the problem."""
    found: dict[str, Any] = expect(value, dict, place)
    if not found.keys() <= allowed:
        key = min(found.keys() - allowed, key=str)
        raise InputError(f"{place}: unknown key {shown(key)}; known: {sorted(allowed)}")
    if not required <= found.keys():
        raise InputError(f"{place}: missing key {min(required - found.keys())!r}")
    return found


def identifier(value: object, place: str) -> str:
    if isinstance(value, str) or type(value) is int:
        return str(value)
    raise InputError(f"{place}: an id must be a string or an integer, found {shown(value)}")


def identifiers(value: object, place: str) -> list[str]:
    names = expect(value, list, place)
    if ID_TYPES.issuperset(map(type, names)):
        return list(map(str, names))
    return [identifier(name, place) for name in names]


def number(value: object, place: str, digits: int = MAX_DIGITS) -> Number:
    """A non-negative number with at most `digits` digits on each side of the point."""
    if type(value) is int and 0 <= value < 2**63:
        return value
    value = Decimal(repr(value)) if type(value) is float else value  # NaN, or from Python
    if not (type(value) is int or (isinstance(value, Decimal) and value.is_finite())):
        raise InputError(f"{place}: expected a number, found {shown(value)}")
    exact = Decimal(value)
    if exact.adjusted() >= digits or int(exact.as_tuple().exponent) < -digits:
        raise InputError(f"{place}: the number is past the limit of {digits} digits")
    if exact < 0:
        raise InputError(f"{place}: {shown(exact)} is negative")
    return Fraction(exact)


def as_decimal(value: Number) -> Decimal:
    """The same number in decimal notation. Exact for whatever `number` accepts."""
    return Context(prec=4 * MAX_DIGITS).divide(value.numerator, value.denominator)


def number_text(value: Number) -> str:
    decimal = as_decimal(value)
    return f"{decimal:f}" if decimal == value else str(value)
