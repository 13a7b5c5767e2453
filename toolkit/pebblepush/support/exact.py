"""Exact numbers: from text, from Python's own, and back to decimals."""

import numbers
import re
from decimal import Context, Decimal
from fractions import Fraction

from pebblepush.errors import InputError
from pebblepush.support.python_values import is_numpy_duration
from pebblepush.support.strict import MAX_DIGITS, number
from pebblepush.support.wording import shown

Number = int | Fraction
Load = int | Decimal | Fraction
"""Only speeds make a load that is no decimal."""
INTEGRALITY_TOLERANCE = Fraction(1, 10**5)
"""How far from 0 or 1 a 0/1 variable may be. The widest default among the solvers read."""
PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


def is_number(word: str) -> bool:
    return len(word) <= 3 * MAX_DIGITS and PLAIN.fullmatch(word) is not None


def signed_decimal(word: str, place: str) -> Decimal:
    """The number with the digits that it was written with."""
    if len(word) <= 3 * MAX_DIGITS and not is_number(word):
        raise InputError(f"{place}: expected a number, found {shown(word)}")
    if len(word) > 3 * MAX_DIGITS or len(word.lower().partition("e")[2].lstrip("+-0")) > 6:
        raise InputError(f"{place}: the number is past the limit of {MAX_DIGITS} digits")
    number(Decimal(word).copy_abs(), place)
    return Decimal(word)


def amount(word: str, place: str) -> Number:
    if word.isdecimal() and word.isascii() and len(word) < 19:
        return int(word)
    return number(signed_decimal(word, place), place)


def ratio(word: str, place: str) -> Fraction:
    """A decimal, or a fraction such as 4/7."""
    top, slash, bottom = word.partition("/")
    divisor = amount(bottom.strip(), place) if slash else 1
    if not divisor:
        raise InputError(f"{place}: {shown(word)} divides by zero")
    return Fraction(amount(top.strip(), place)) / divisor


def whole(word: str, place: str) -> int:
    if not (word.isdecimal() and word.isascii()):
        raise InputError(f"{place}: expected a whole number, found {shown(word)}")
    if len(word) > 18:
        raise InputError(f"{place}: {shown(word)} is past the limit for a count or an index")
    return int(word)


def exact(value: object, place: str) -> Number:
    """A number from a Python caller, held to the same rules as one from a file."""
    if isinstance(value, Fraction):
        if Fraction(as_decimal(value)) != value:
            raise InputError(f"{place}: the fraction has no exact decimal; scale the weights")
        value = as_decimal(value)
    elif isinstance(value, int):
        if value.bit_length() > 4000:
            value = Decimal("1e9999")  # converting it would be slow, and the refusal is the same
    elif isinstance(value, numbers.Real) and not is_numpy_duration(value):
        value = Decimal(str(value))
    return number(value, place)


def magnitude(value: Number) -> Number:
    """`abs`, in a form that keeps the type."""
    return value if value >= 0 else -value


def as_decimal(value: Number) -> Decimal:
    """The same number in decimal notation, which is exact for any that was read from a file."""
    return Context(prec=4 * MAX_DIGITS).divide(value.numerator, value.denominator)


def as_amount(value: Number) -> Load:
    """As a user gets it: whole if it can be, and else a decimal if it can be."""
    if value.denominator == 1:
        return value.numerator
    decimal = as_decimal(value)
    return decimal if decimal == value else value
