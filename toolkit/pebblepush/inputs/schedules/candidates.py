"""What a solver's output says: where jobs go, and what it claims about that."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from attrs import field, frozen

from pebblepush.inputs.schedules.plans import SchedulePlan
from pebblepush.instance.validity import Entry
from pebblepush.support.exact import ratio, signed_decimal

FLOAT_NOISE = Fraction(1, 10**6)
"""The largest relative error that is ever put down to floating-point arithmetic."""

FEWEST_DIGITS_PRINTED = 6
"""No solver shortens a number to fewer significant digits."""


@frozen
class Writer:
    """Whoever wrote a number, and how inexact that is known to make it."""

    name: str = "the solver"
    digits: int | None = None
    """The significant digits that it prints, if it rounds."""
    tolerance: Fraction = Fraction(0)
    """By how much it lets a constraint be broken."""
    is_relative: bool = False
    """Whether the tolerance is a share of the constraint's size."""
    uses_floats: bool = True
    pads: bool = False
    """Whether it prints another's rounded number in full, so that trailing zeros mean nothing."""

    def slack(self, real: Fraction) -> Fraction:
        return self.tolerance * max(real, Fraction(1)) if self.is_relative else self.tolerance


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
    def printed(word: str, place: str, writer: Writer) -> Stated:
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
    def typed(word: str, place: str) -> Stated:
        """Meant exactly, unless it was copied in the notation that drops digits."""
        if "/" in word:
            return Stated(word, ratio(word, place))
        number = signed_decimal(word, place)
        if not _is_shortened(word, number):
            return Stated(word, Fraction(number))
        return Stated(word, Fraction(number), _half_unit(number, len(number.as_tuple().digits)))

    def is_within_reach(self, real: Fraction) -> bool:
        """Whether all the allowances together could cover the distance. None goes further."""
        noise = FLOAT_NOISE * max(real, Fraction(1)) if self.writer.uses_floats else 0
        return abs(self.value - real) <= self.rounding + self.writer.slack(real) + noise


def _is_shortened(word: str, number: Decimal) -> bool:
    return "e" in word.lower() and len(number.as_tuple().digits) >= FEWEST_DIGITS_PRINTED


def _half_unit(number: Decimal, digits: int) -> Fraction:
    """Half a unit in the last of this many significant digits."""
    return Fraction(10) ** (number.adjusted() - digits + 1) / 2


@frozen(kw_only=True)
class Claims:
    """Everything that a file says beside the schedule. Nothing is dropped: see `not_judged`."""

    makespans: Sequence[Stated] = ()
    bounds: Sequence[Stated] = ()
    optimal: bool = False
    gap: Stated | None = None
    """In place of `optimal`: the optimum is at most this share below the makespan."""
    max_gap: Fraction | None = None
    """What the user asks for: the makespan is at most this share above the optimum."""
    may_hide_a_gap: bool = False
    """A MIP solver said "optimal", and did not say at what gap it stops."""
    infeasible: bool = False
    """The solver found no solution, and says that there is none."""
    result: dict[str, Any] | None = field(default=None, repr=False)
    """The whole document, if it is a result of ours with a certificate or a guarantee."""
    not_judged: Sequence[str] = ()


@frozen
class Candidate:
    """`entries` are in the instance's ids, and `reading` says how the file came to give them."""

    entries: Sequence[Entry] = field(repr=False)
    claims: Claims
    reading: str
    plan: SchedulePlan
