"""From the notes on a file to what it really claims, in the units of the instance's weights."""

import math
from collections.abc import Sequence
from fractions import Fraction

from attrs import evolve

from pebblepush.inputs.schedules.candidates import FLOAT_NOISE, OURSELVES, Claims, Stated
from pebblepush.inputs.schedules.notes import (
    Claim,
    Note,
    OwnResult,
    Unused,
    of_kind,
    set_aside,
    statuses,
)
from pebblepush.inputs.values.amounts import WeightColumn, amount_in
from pebblepush.inputs.values.numbers import plain_number
from pebblepush.inputs.values.units import UNITS, duration_parts, is_duration, size_parts
from pebblepush.instance import Instance, unit_of
from pebblepush.support.exact import Number, signed_decimal


def settle(notes: Sequence[Note], instance: Instance) -> Claims:
    stated: dict[str, list[Stated]] = {"makespan": [], "bound": [], "optimum": [], "gap": []}
    says_optimal = statuses("optimal", notes)
    not_judged = [note.label for note in of_kind(Unused, notes)]
    if says_optimal and statuses("not optimal", notes):
        says_optimal = []
        not_judged.append("'optimal', which it also denies")
    for status in statuses("infeasible", notes):  # and yet there is a schedule
        not_judged.append(set_aside("status", status.text).label)
    for claim in of_kind(Claim, notes):
        number = _gap(claim) if claim.kind == "gap" else _load(claim, instance)
        is_idle_gap = claim.kind == "gap" and not (says_optimal and number and number.value)
        if number is None or is_idle_gap:
            not_judged.append(set_aside(claim.name, claim.text).label)
        if number is not None and all(number.value != x.value for x in stated[claim.kind]):
            stated[claim.kind].append(number)
    results = [note.document for note in of_kind(OwnResult, notes)]
    claims = Claims(
        makespans=stated["makespan"],
        bounds=stated["bound"],
        optimal=bool(says_optimal),
        may_hide_a_gap=any(note.writer.tolerance for note in says_optimal) and not stated["gap"],
        result=next(iter(results), None),
        not_judged=not_judged,
    )
    if says_optimal and not results:
        is_by_a_solver = all(note.writer.tolerance for note in says_optimal)
        claims = _within_its_gap(claims, stated["gap"], is_by_a_solver, instance)
    return _with_optima(claims, stated["optimum"])


def _within_its_gap(
    claims: Claims, gaps: Sequence[Stated], is_by_a_solver: bool, instance: Instance
) -> Claims:
    """A solver says "optimal" once its gap is small enough. Then it claims only that gap."""
    gap = max(gaps, key=lambda gap: gap.value, default=None)
    bounds = list(claims.bounds) if is_by_a_solver else []
    makespan = min(claims.makespans, key=lambda makespan: makespan.value, default=None)
    if gap is not None and gap.value <= FLOAT_NOISE**2:
        gap = None
    if makespan is not None and gap is not None:
        bounds.append(
            evolve(gap, value=makespan.value - abs(makespan.value) * gap.value, rounding=Fraction())
        )
    is_open = gap is not None
    if makespan is not None and bounds:
        is_open = not any(_closes_the_gap(bound, makespan, instance) for bound in bounds)
    if not is_open:
        return claims
    left = "'optimal', which it says only within its own gap"
    return evolve(claims, optimal=False, gap=gap, not_judged=[*claims.not_judged, left])


def _closes_the_gap(bound: Stated, makespan: Stated, instance: Instance) -> bool:
    """No load lies between the two, as far as their digits tell."""
    least = makespan.value - makespan.rounding - makespan.writer.slack(makespan.value)
    return math.ceil((bound.value + bound.rounding) * instance.scale) >= least * instance.scale


def _with_optima(claims: Claims, optima: Sequence[Stated]) -> Claims:
    """An optimum is this schedule's makespan, unless the file gives the schedule another."""
    own = claims.makespans
    for optimum in optima:
        if not own:
            claims = evolve(claims, makespans=[*claims.makespans, optimum], optimal=True)
        elif any(stated.is_within_reach(optimum.value) for stated in own):
            claims = evolve(claims, optimal=True)
        else:
            left = f"that the optimum of {optimum.text} can be reached"
            claims = evolve(
                claims, bounds=[*claims.bounds, optimum], not_judged=[*claims.not_judged, left]
            )
    return claims


def _gap(claim: Claim) -> Stated | None:
    """A share, or a percentage. A bare 3 might be either, or a load."""
    number = signed_decimal(claim.text.removesuffix("%").strip(), claim.name)
    hundredths = 100 if claim.text.endswith("%") else 1
    share = Fraction(number) / hundredths
    rounding = Fraction(10) ** int(number.as_tuple().exponent) / 2 / hundredths
    return Stated(claim.text, share, rounding, claim.writer) if 0 <= share < 1 else None


def _load(claim: Claim, instance: Instance) -> Stated | None:
    """None if it has a unit, and the weights may be in another."""
    if claim.writer is OURSELVES and "/" in claim.text:
        return Stated.typed(claim.text, claim.name)
    number = plain_number(claim.text)
    if number is not None:
        return Stated.printed(number, claim.name, claim.writer)
    total = amount_in(claim.text)
    if total is None:
        return None
    if WeightColumn([claim.text], None, True).unit == unit_of(instance):
        return Stated(claim.text, Fraction(total), writer=claim.writer)
    parts = duration_parts(claim.text) or size_parts(claim.text) or []
    if len(parts) != 1:
        return None
    count = Fraction(total) / parts[0].unit
    converted = [Fraction(total) / unit for unit in _units_like(claim.text)]
    if not _may_be_makespan(count, instance) and any(
        _may_be_makespan(x, instance) for x in converted
    ):
        return None
    return Stated(claim.text, count, writer=claim.writer)


def _may_be_makespan(amount: Fraction, instance: Instance) -> bool:
    total = sum(instance.weights)
    least = max(
        Fraction(max(instance.weights, default=0)), Fraction(total, max(len(instance.machines), 1))
    )
    return least <= amount * instance.scale <= total + max(instance.dedicated, default=0)


def _units_like(text: str) -> list[Number]:
    """Those in which the weights may have been given."""
    if is_duration(text):
        return [UNITS[name] for name in ("ms", "s", "min", "h")]
    return [base**power for base in (1000, 1024) for power in range(4)]
