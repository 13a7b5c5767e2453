"""What the user asks of an audit."""

import numbers
from decimal import Decimal
from fractions import Fraction

from attrs import evolve, frozen

from pebblepush.auditing.judge import (
    left_unjudged,
)
from pebblepush.inputs.schedules.candidates import Claims, Stated
from pebblepush.inputs.schedules.plans import SchedulePlan
from pebblepush.inputs.values.cells import cell_text
from pebblepush.support import arguments
from pebblepush.support.exact import as_amount, signed_decimal
lazy from pebblepush_proofs.coq_library import Library


@frozen(kw_only=True)
class Request:
    """How to read a schedule, the claims to add to its own, and how hard to look."""

    options: SchedulePlan
    optimal: bool = False
    makespan: Stated | None = None
    bound: Stated | None = None
    max_gap: Fraction | None = None
    time_limit: float = 10.0
    spares_moves: bool = False
    """A better schedule is to be near the submitted one, as a page will list the moves."""
    coq: bool = False

    def __attrs_post_init__(self) -> None:
        if self.coq:
            Library.find()  # without Coq, say so before any work is done


def claimed_number(value: object, name: str) -> Stated | None:
    if value is None:
        return None
    if isinstance(value, str):
        return Stated.typed(value.strip(), name)
    if isinstance(value, Fraction) and isinstance(as_amount(value), Fraction):
        return Stated(str(value), value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise arguments.wrong(name, "a number", value)
    return Stated.typed(f"{signed_decimal(cell_text(value), name):f}", name)


def with_added(claims: Claims, request: Request) -> Claims:
    """A makespan or a bound that the user gives takes the place of the file's."""
    claims = evolve(claims, optimal=claims.optimal or request.optimal, max_gap=request.max_gap)
    if request.makespan is not None:
        replaced = left_unjudged("makespan", claims.makespans, but=request.makespan)
        claims = evolve(
            claims, makespans=[request.makespan], not_judged=[*claims.not_judged, *replaced]
        )
    if request.bound is not None:
        replaced = left_unjudged("bound", claims.bounds, but=request.bound)
        claims = evolve(claims, bounds=[request.bound], not_judged=[*claims.not_judged, *replaced])
    return claims
