"""Loads and thresholds in the user's units, for reading."""

from decimal import Context
from fractions import Fraction

from pebblepush.instance import Instance
from pebblepush_verifier.documents import as_decimal


def readable(instance: Instance, load: int | Fraction) -> str:
    """Exact if it has a decimal form, else marked as rounded."""
    value = Fraction(load, instance.scale)
    if Fraction(exact := as_decimal(value)) == value:
        return f"{exact:f}"
    digits = len(str(abs(int(load)))) + 2
    return f"≈{Context(prec=digits).divide(value.numerator, value.denominator):f}"
