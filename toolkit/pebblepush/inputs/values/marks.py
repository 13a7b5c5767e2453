"""A yes or a no in a cell, and the value of a 0/1 variable."""

from collections.abc import Set
from fractions import Fraction

from pebblepush.errors import InputError
from pebblepush.inputs.values.cells import cell_text, is_container
from pebblepush.inputs.values.names import NOTHING
from pebblepush.support.exact import INTEGRALITY_TOLERANCE, Number, is_number, signed_decimal
from pebblepush.support.wording import shown

TICKS = {"✓", "✔", "✔\ufe0f", "✅", "☑"}
YES = {"1", "1.0", "x", "y", "yes", "true", *TICKS}
NO = NOTHING | {"0", "0.0", "n", "no", "false", "inf", "∞", "✗", "✘", "❌", "☐", "."}


def refuse_x_beside_tick(marks: Set[str], place: str) -> None:
    if "x" in marks and not TICKS.isdisjoint(marks):
        raise InputError(
            f"{place}, does x beside a tick mean yes or no? Use one mark, and leave the other "
            "cells empty"
        )


def share_of(value: object, place: str) -> Number:
    """How much of a job is on a machine, as a number or as a mark."""
    if is_container(value):
        raise InputError(f"{place}: expected a number, found {shown(value)}")
    word = cell_text(value).casefold()
    if word in YES or word in NO:
        return int(word in YES)
    return Fraction(signed_decimal(word.replace(",", "."), place))


def is_share(value: object) -> bool:
    """Whether a 0/1 variable, or its relaxation, can have this value."""
    if is_container(value):
        return False
    word = cell_text(value).casefold().replace(",", ".")
    if word in YES or word in NO:
        return True
    margin = float(2 * INTEGRALITY_TOLERANCE)  # this only sorts files by their shape
    return is_number(word) and -margin <= float(word) <= 1 + margin
