"""An audit, step by step: read the schedule, check it, gather evidence, and judge each claim."""

import numbers
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from attrs import evolve, frozen

from pebblepush.auditing import findings as find
from pebblepush.auditing.grounds import Examined, examine_schedule
from pebblepush.auditing.options import DEFAULT_PATTERN, ScheduleOptions
from pebblepush.auditing.reading import read_schedule
from pebblepush.auditing.report import AuditReport, Finding
from pebblepush.auditing.submission import Claims, Stated
from pebblepush.auditing.validity import Validity, check_entries
from pebblepush.errors import InvariantError, UndecidedError
from pebblepush.files.cells import cell_text
from pebblepush.instance import Amount, Instance, check_instance, loads_of
from pebblepush.results.answers import Answer
from pebblepush.solving.solver import solve_from
from pebblepush.support import arguments
from pebblepush.support.exact import signed_decimal
from pebblepush.support.wording import distinct, shown
from pebblepush.verifying import verify
from pebblepush_verifier import Verdict


@frozen(kw_only=True)
class Request:
    """How to read a schedule, the claims to add to its own, and how hard to look."""

    options: ScheduleOptions
    optimal: bool = False
    makespan: Stated | None = None
    bound: Stated | None = None
    time_limit: float = 10.0
    coq: bool = False

    def __attrs_post_init__(self) -> None:
        if self.coq:
            from pebblepush_proofs.coq_library import Library

            Library.find()  # without Coq, say so before any work is done


@frozen
class Checked:
    """A submission, with all that can be said of it without solving the instance."""

    reading: str
    claims: Claims
    validity: Validity
    schedule: Examined | None


@frozen
class Evidence:
    """The best schedule and bound known. The answer is for the user; findings use `examined`."""

    answer: Answer
    examined: Examined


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
        options=ScheduleOptions(pattern=pattern, read_as=read_as, sheet=sheet),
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
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise arguments.wrong(name, "a number", value)
    return Stated.typed(f"{signed_decimal(cell_text(value), name):f}", name)


def audit_request(instance: Instance, schedule: object, request: Request) -> AuditReport:
    checked = check_submission(instance, schedule, request)
    evidence = gather_evidence(instance, [checked], request.time_limit)
    return judge(instance, checked, evidence, request.coq)


def check_submission(instance: Instance, schedule: object, request: Request) -> Checked:
    submission = read_schedule(instance, schedule, request.options)
    examined = examine_schedule(instance, submission.entries)
    if examined is not None:
        _require_decided(examined)
    validity = check_entries(instance, submission.entries)
    return Checked(submission.reading, _with_added(submission.claims, request), validity, examined)


def _require_decided(examined: Examined) -> None:
    if examined.verdict.status == "undecided":
        raise UndecidedError(str(examined.verdict))


def _with_added(claims: Claims, request: Request) -> Claims:
    """A makespan or a bound that the user gives takes the place of the file's."""
    claims = evolve(claims, optimal=claims.optimal or request.optimal)
    if request.makespan is not None:
        replaced = _listed("makespan", claims.makespans, but=request.makespan)
        claims = evolve(
            claims, makespans=[request.makespan], not_judged=claims.not_judged + replaced
        )
    if request.bound is not None:
        replaced = _listed("bound", claims.bounds, but=request.bound)
        claims = evolve(claims, bounds=[request.bound], not_judged=claims.not_judged + replaced)
    return claims


def _listed(kind: str, claimed: Sequence[Stated], but: Stated | None = None) -> list[str]:
    left = [stated for stated in claimed if but is None or stated.value != but.value]
    return [f"the stated {kind} {stated.text}" for stated in left]


def gather_evidence(
    instance: Instance, submissions: Sequence[Checked], time_limit: float
) -> Evidence | None:
    """Solve the instance, from the best valid schedule submitted, unless nothing hangs on it."""
    placements = []
    for checked in submissions:
        if checked.validity.placement is not None:
            placements.append(checked.validity.placement)
    has_bound = any(checked.claims.bounds for checked in submissions)
    if not placements and not has_bound:
        return None
    return _as_evidence(instance, solve_from(instance, placements, time_limit))


def _as_evidence(instance: Instance, answer: Answer) -> Evidence:
    examined = Examined(instance, answer.to_document())
    _require_decided(examined)
    if not examined.verdict:
        raise InvariantError(f"the verifier rejected the audit's evidence: {examined.verdict}")
    return Evidence(evolve(answer, verdict=examined.verdict), examined)


def judge(
    instance: Instance, checked: Checked, evidence: Evidence | None, coq: bool = False
) -> AuditReport:
    claims = checked.claims
    findings = {"schedule": _schedule_finding(instance, checked)}
    schedule = checked.schedule if findings["schedule"].status == "confirmed" else None
    own_result = _examine_own_result(instance, claims, schedule)
    if own_result is not None:
        findings["certificate"] = find.certificate_finding(own_result)
        evidence = _with_bound_of(own_result, evidence)
    best = None if evidence is None else evidence.examined

    fullest = _fullest_machine(instance, checked.validity)
    quality = None
    if schedule is not None and best is not None:
        real = f"the makespan is {find.decimal_text(schedule.makespan)}"
        if fullest is not None:
            real += f", set by machine {shown(fullest)}"
        quality = f"{real}; {find.quality_text(schedule, best)}"
        if claims.makespans:
            findings["makespan"] = find.makespan_finding(claims.makespans, schedule, real)
    if claims.optimal:
        findings["optimal"] = find.optimal_finding(checked.schedule, best)
    if claims.bounds and best is not None:
        findings["bound"] = find.bound_finding(claims.bounds, best)

    answer = None if evidence is None else evidence.answer
    if coq:
        answer = _checked_by_coq(instance, [schedule, own_result], evidence)
    return AuditReport(
        findings=findings,
        problems=checked.validity.problems,
        makespan=None if schedule is None else schedule.document["makespan"],
        fullest_machine=fullest,
        quality=quality,
        evidence=answer,
        reading=checked.reading,
        not_judged=_not_judged(claims, is_schedule=schedule is not None),
    )


def _schedule_finding(instance: Instance, checked: Checked) -> Finding:
    if checked.claims.infeasible and checked.schedule is None:
        return find.infeasibility_finding()
    return find.schedule_finding(instance, checked.validity, checked.schedule)


def _examine_own_result(
    instance: Instance, claims: Claims, schedule: Examined | None
) -> Examined | None:
    """A result of ours backs its bound with a certificate, and its guarantee with that bound.

    The real makespan stands in for the stated one, which has a finding of its own.
    """
    if claims.result is None:
        return None
    document = {key: claims.result.get(key) for key in ("format", "lower_bound", "certificate")}
    if schedule is not None and claims.result.get("guarantee") is not None:
        document["guarantee"] = claims.result["guarantee"]
        document["assignment"] = schedule.document["assignment"]
        document["makespan"] = schedule.document["makespan"]
    elif document["certificate"] is None:
        return None
    return Examined(instance, document)


def _with_bound_of(result: Examined, evidence: Evidence | None) -> Evidence | None:
    """A verified certificate from the file counts as evidence too."""
    if evidence is None or not result.verdict:
        return evidence
    if result.lower_bound <= evidence.examined.lower_bound:
        return evidence
    stronger = evolve(
        evidence.answer,
        lower_bound=result.document["lower_bound"],
        certificate=result.document["certificate"],
        about={},
    )
    return _as_evidence(result.instance, stronger)


def _fullest_machine(instance: Instance, validity: Validity) -> str | None:
    if validity.placement is None or not instance.machines:
        return None
    loads = loads_of(instance, validity.placement)
    return instance.machines[loads.index(max(loads))]


def _not_judged(claims: Claims, is_schedule: bool) -> list[str]:
    """What is not a schedule has no makespan, so claims about that cannot be judged."""
    left = list(claims.not_judged)
    if not is_schedule:
        left += _listed("makespan", claims.makespans)
        if claims.result is not None and claims.result.get("guarantee") is not None:
            left.append("the guarantee")
    return distinct(left)


def _checked_by_coq(
    instance: Instance, results: Sequence[Examined | None], evidence: Evidence | None
) -> Answer | None:
    """Have Coq check every result that a finding rests on. The answer gets the new verdict."""
    for examined in results:
        if examined is not None and examined.verdict:
            _coq_verdict(instance, examined)
    if evidence is None:
        return None
    return evolve(evidence.answer, verdict=_coq_verdict(instance, evidence.examined))


def _coq_verdict(instance: Instance, examined: Examined) -> Verdict:
    verdict = verify(instance, examined.document, coq=True)
    if verdict.status == "undecided":
        raise UndecidedError(str(verdict))
    if not verdict:
        raise InvariantError(f"Coq rejected what the verifier accepted: {verdict}")
    return verdict
