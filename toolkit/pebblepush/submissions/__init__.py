"""`audit`: read what was submitted, and have it judged."""

import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

from attrs import evolve, frozen

from pebblepush.auditing.judge import (
    Checked,
    check_candidate,
    gather_evidence,
    judge,
    left_unjudged,
)
from pebblepush.auditing.report import AuditReport
from pebblepush.inputs.schedules import read_schedule
from pebblepush.inputs.schedules.candidates import Claims, Stated
from pebblepush.inputs.schedules.plans import DEFAULT_PATTERN, SchedulePlan
from pebblepush.inputs.values.cells import cell_text
from pebblepush.instance import Amount, Instance, check_instance
from pebblepush.results.answers import Answer, Decision
from pebblepush.support import arguments
from pebblepush.support.exact import as_amount, signed_decimal


@frozen(kw_only=True)
class Request:
    """How to read a schedule, the claims to add to its own, and how hard to look."""

    options: SchedulePlan
    optimal: bool = False
    makespan: Stated | None = None
    bound: Stated | None = None
    time_limit: float = 10.0
    coq: bool = False

    def __attrs_post_init__(self) -> None:
        if self.coq:
            from pebblepush_proofs.coq_library import Library

            Library.find()  # without Coq, say so before any work is done


def audit(
    instance: Instance,
    schedule: Any,
    *,
    claim_optimal: bool = False,
    claim_makespan: Amount | str | None = None,
    claim_bound: Amount | str | None = None,
    pattern: str = DEFAULT_PATTERN,
    time_limit: float = 10.0,
    read_as: str | None = None,
    sheet: str | None = None,
    coq: bool = False,
) -> AuditReport:
    """Judge a schedule: a file's path, or a dict, list, array, Series or DataFrame.

    `pattern`, `read_as` and `sheet` say how to read it, where that cannot be worked out.
    With `coq`, Coq checks the results that the findings rest on as well.
    """
    check_instance(instance)
    arguments.check_flag("claim_optimal", claim_optimal)
    arguments.check_flag("coq", coq)
    request = Request(
        options=SchedulePlan(pattern=pattern, read_as=read_as, sheet=sheet),
        optimal=bool(claim_optimal),
        makespan=claimed_number(claim_makespan, "claim_makespan"),
        bound=claimed_number(claim_bound, "claim_bound"),
        time_limit=arguments.seconds(time_limit),
        coq=bool(coq),
    )
    return audit_request(instance, schedule, request)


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


def audit_request(instance: Instance, schedule: object, request: Request) -> AuditReport:
    return audit_checked(instance, check_submission(instance, schedule, request), request)


def audit_checked(instance: Instance, checked: Checked, request: Request) -> AuditReport:
    evidence = gather_evidence(instance, [checked], request.time_limit)
    return judge(instance, checked, evidence, request.coq)


def check_submission(instance: Instance, schedule: object, request: Request) -> Checked:
    if isinstance(schedule, Answer | Decision):
        schedule = schedule.to_document()
    candidate = read_schedule(instance, schedule, request.options)
    return check_candidate(
        instance, evolve(candidate, claims=_with_added(candidate.claims, request))
    )


def _with_added(claims: Claims, request: Request) -> Claims:
    """A makespan or a bound that the user gives takes the place of the file's."""
    claims = evolve(claims, optimal=claims.optimal or request.optimal)
    if request.makespan is not None:
        replaced = left_unjudged("makespan", claims.makespans, but=request.makespan)
        claims = evolve(
            claims, makespans=[request.makespan], not_judged=[*claims.not_judged, *replaced]
        )
    if request.bound is not None:
        replaced = left_unjudged("bound", claims.bounds, but=request.bound)
        claims = evolve(claims, bounds=[request.bound], not_judged=[*claims.not_judged, *replaced])
    return claims
