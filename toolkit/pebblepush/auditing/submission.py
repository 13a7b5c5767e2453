"""What a solver's output says: where jobs go, and what it claims about that."""

from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from attrs import Factory, define, field, frozen

from pebblepush.support.exact import signed_decimal

INTEGRALITY_TOLERANCE = Fraction(1, 10**5)
"""How far from 0 or 1 a 0/1 variable may be. The widest default among the solvers read."""

FLOAT_NOISE = Fraction(1, 10**6)
"""The largest relative error that is ever put down to floating-point arithmetic."""

FEWEST_DIGITS_PRINTED = 6
"""No solver shortens a number to fewer significant digits."""


class Entry(NamedTuple):
    """`value` is that of a 0/1 variable, or 1 where the file just names the machine."""

    job: str
    machine: str
    value: Fraction | int = 1

    def is_near(self, whole: int) -> bool:
        if isinstance(self.value, int):
            return self.value == whole
        return abs(self.value - whole) <= INTEGRALITY_TOLERANCE


@frozen
class Writer:
    """Whoever wrote a number, and how inexact that is known to make it."""

    name: str = "the solver"
    digits: int | None = None
    """The significant digits that it prints, if it rounds."""
    tolerance: Fraction = Fraction(0)
    """By how much it lets a constraint be broken."""
    uses_floats: bool = True
    pads: bool = False
    """Whether it prints another's rounded number in full, so that trailing zeros mean nothing."""


ANYONE = Writer()
OURSELVES = Writer(uses_floats=False)
SOME_SOLVER = Writer(tolerance=Fraction(1, 10**6))


@frozen
class Stated:
    """A claimed number. `rounding` is how far printing may have moved it."""

    text: str
    value: Fraction
    rounding: Fraction = Fraction(0)
    writer: Writer = ANYONE

    @staticmethod
    def printed(word: str, place: str, writer: Writer) -> "Stated":
        number = signed_decimal(word, place)
        if writer.digits is None or number == 0:
            return Stated(word, Fraction(number), writer=writer)
        digits = len(number.as_tuple().digits)
        if writer.pads:
            digits = len("".join(map(str, number.as_tuple().digits)).rstrip("0"))
        if not _is_shortened(word, number):
            digits = max(digits, writer.digits)  # it leaves out trailing zeros
        return Stated(word, Fraction(number), _half_unit(number, digits), writer)

    @staticmethod
    def typed(word: str, place: str) -> "Stated":
        """Meant exactly, unless it was copied in the notation that drops digits."""
        number = signed_decimal(word, place)
        if not _is_shortened(word, number):
            return Stated(word, Fraction(number))
        return Stated(word, Fraction(number), _half_unit(number, len(number.as_tuple().digits)))

    def is_within_reach(self, real: Fraction) -> bool:
        """Whether all the allowances together could cover the distance. None goes further."""
        noise = FLOAT_NOISE * max(real, Fraction(1)) if self.writer.uses_floats else 0
        return abs(self.value - real) <= self.rounding + self.writer.tolerance + noise


def _is_shortened(word: str, number: Decimal) -> bool:
    return "e" in word.lower() and len(number.as_tuple().digits) >= FEWEST_DIGITS_PRINTED


def _half_unit(number: Decimal, digits: int) -> Fraction:
    """Half a unit in the last of this many significant digits."""
    return Fraction(10) ** (number.adjusted() - digits + 1) / 2


@define
class Claims:
    """Everything that a file says beside the schedule. Nothing is dropped: see `not_judged`."""

    makespans: list[Stated] = Factory(list)
    bounds: list[Stated] = Factory(list)
    optima: list[Stated] = Factory(list)
    """Only while a file is read. In the end each is a makespan, or a bound."""
    optimal: bool = False
    statuses: list[str] = Factory(list)
    infeasible: bool = False
    """The solver found no solution, and says that there is none."""
    result: dict[str, Any] | None = field(default=None, repr=False)
    """The whole document, if it is a result of ours with a certificate or a guarantee."""
    not_judged: list[str] = Factory(list)


@frozen
class Submission:
    """`entries` are in the instance's ids, and `reading` says how the file came to give them."""

    entries: list[Entry] = field(repr=False)
    claims: Claims
    reading: str
