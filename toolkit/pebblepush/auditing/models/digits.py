"""How much of a model's numbers may be left over from floating point, or lost in writing."""

from fractions import Fraction

from pebblepush.support.exact import Number, as_decimal, magnitude
from pebblepush_verifier.model import Model

LOST_DIGITS = Fraction(1, 10**5)
"""A writer that keeps six digits moves a sum by less than this part of it."""
NOISE = Fraction(1, 10**11)
"""The same for one that keeps twelve."""
ABOUT_THE_FILE = (
    "; the miss is so small that digits lost in writing the model may be its cause, and the "
    "finding is about the file"
)


def noise_in(model: Model) -> Fraction:
    """The part of a cost that means nothing, as some numbers are floats such as 0.333333333333."""
    return NOISE if _has_decimals_of(model, digits=12, places=8) else Fraction(0)


def may_have_lost_digits(model: Model) -> bool:
    return _has_decimals_of(model, digits=6, places=1)


def _has_decimals_of(model: Model, digits: int, places: int) -> bool:
    numbers: set[Number] = set(model.cost.values())
    for row in model.rows:
        numbers.update(row.terms.values(), [row.lower or 0, row.upper or 0])
    fractions = [magnitude(number) for number in numbers if number.denominator > 1]
    written = [as_decimal(x).as_tuple() for x in fractions]
    return any(len(x.digits) >= digits and int(x.exponent) <= -places for x in written)
