"""An audit, step by step: check the schedule, gather evidence, and judge each claim."""

import math
import time
from collections.abc import Sequence
from fractions import Fraction

from attrs import evolve, frozen

from pebblepush.auditing import findings as find
from pebblepush.auditing.grounds import Examined, examine_schedule
from pebblepush.auditing.report import AuditReport, Finding
from pebblepush.errors import InputError, InvariantError, UndecidedError
from pebblepush.inputs.schedules.candidates import Candidate, Claims, Stated
from pebblepush.instance import Instance, loads_of
from pebblepush.instance.validity import Validity, check_entries
from pebblepush.results.answers import Answer, InfeasibleError, moves_between
from pebblepush.results.load_bars import loads_by_machine
from pebblepush.solving.moving import Plan, with_few_moves
from pebblepush.solving.solver import solve_from
from pebblepush.support.exact import as_amount
from pebblepush.support.wording import distinct, shown
from pebblepush.verifying import verify
from pebblepush_verifier import Verdict
from pebblepush_verifier.result import FORMAT_WITH_RULES


@frozen
class Checked:
    """A submission, with all that can be said of it without solving the instance."""

    reading: str
    flags: str
    claims: Claims
    validity: Validity
    schedule: Examined | None


@frozen
class Evidence:
    """The best schedule and bound known. The answer is for the user; findings use `examined`."""

    answer: Answer | InfeasibleError
    examined: Examined


def check_candidate(instance: Instance, candidate: Candidate) -> Checked:
    examined = examine_schedule(instance, candidate.entries)
    if examined is not None:
        _require_decided(examined)
    validity = check_entries(instance, candidate.entries)
    return Checked(candidate.reading, candidate.plan.flags(), candidate.claims, validity, examined)


def _require_decided(examined: Examined) -> None:
    if examined.verdict.status == "undecided":
        raise UndecidedError(str(examined.verdict))


def left_unjudged(kind: str, claimed: Sequence[Stated], but: Stated | None = None) -> list[str]:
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
    may_be_infeasible = instance.rules is not None and any(
        checked.claims.infeasible for checked in submissions
    )
    if not (placements or has_bound or may_be_infeasible):
        return None
    is_a_gate = any(checked.claims.max_gap is not None for checked in submissions)
    marks = [mark for checked in submissions for mark in _marks(instance, checked) if is_a_gate]
    try:
        return _as_evidence(instance, solve_from(instance, placements, time_limit, marks=marks))
    except InfeasibleError as proof:
        return Evidence(proof, Examined(instance, proof.result))
    except UndecidedError:
        if placements or instance.rules is None:
            raise
        return None


def _marks(instance: Instance, checked: Checked) -> list[int]:
    """For each claim, the load below which it says that there is no schedule."""
    claims = checked.claims
    amounts = [bound.value for bound in claims.bounds]
    if checked.schedule is not None and checked.schedule.verdict:
        makespan = checked.schedule.makespan
        amounts += [makespan] if claims.optimal else []
        amounts += [] if claims.gap is None else [makespan * (1 - claims.gap.value)]
        amounts += [] if claims.max_gap is None else [makespan / (1 + claims.max_gap)]
    return [math.ceil(amount * instance.scale) for amount in amounts]


def nearer_to(checked: Checked, evidence: Evidence | None, seconds: float) -> Evidence | None:
    """As good evidence, whose schedule moves few jobs from the submitted one."""
    if evidence is None or not isinstance(evidence.answer, Answer) or checked.schedule is None:
        return evidence
    if not checked.schedule.verdict or checked.schedule.makespan <= evidence.examined.makespan:
        return evidence
    instance, ends = evidence.examined.instance, time.monotonic() + seconds
    plan = Plan(instance, checked.schedule.document["assignment"])
    answer = with_few_moves(instance, evidence.answer, plan, Fraction(0), None, ends, seed=0)
    return _as_evidence(instance, answer)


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
    findings = {"schedule": _schedule_finding(instance, checked, evidence)}
    schedule = checked.schedule if findings["schedule"].status == "confirmed" else None
    own_result = _examine_own_result(instance, claims, schedule)
    if own_result is not None:
        findings["certificate"] = find.certificate_finding(own_result)
        evidence = _with_bound_of(own_result, evidence)
    has_best = evidence is not None and evidence.examined.shows_a_schedule
    best = evidence.examined if evidence is not None and has_best else None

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
        findings["optimal"] = find.optimal_finding(checked.schedule, best, claims.may_hide_a_gap)
    if claims.gap is not None and schedule is not None and best is not None:
        findings["gap"] = find.gap_finding(claims.gap, schedule, best)
    if claims.bounds and best is not None:
        findings["bound"] = find.bound_finding(claims.bounds, best)
    elif claims.bounds:
        claims = evolve(
            claims, not_judged=[*claims.not_judged, *left_unjudged("bound", claims.bounds)]
        )
    if claims.max_gap is not None:
        findings["max-gap"] = find.max_gap_finding(claims.max_gap, schedule, best)

    answer = None if evidence is None else evidence.answer
    if coq:
        answer = _checked_by_coq(instance, [schedule, own_result], evidence)
    report = AuditReport(
        findings=findings,
        problems=checked.validity.problems,
        makespan=None if schedule is None else as_amount(schedule.makespan),
        fullest_machine=fullest,
        quality=quality,
        evidence=answer if isinstance(answer, Answer) else None,
        infeasibility=answer if isinstance(answer, InfeasibleError) else None,
        loads={}
        if schedule is None
        else loads_by_machine(instance, schedule.document["assignment"]),
        reading=checked.reading,
        not_judged=_not_judged(claims, is_schedule=schedule is not None),
    )
    return report if schedule is None or best is None else _beside(report, schedule, best)


def _beside(report: AuditReport, schedule: Examined, best: Examined) -> AuditReport:
    if best.lower_bound or not schedule.makespan:
        gap = schedule.makespan / best.lower_bound - 1 if schedule.makespan else Fraction(0)
        report = evolve(report, gap=gap)
    if best.makespan >= schedule.makespan:
        return report
    before, after = schedule.document["assignment"], best.document["assignment"]
    loads = loads_by_machine(best.instance, after)
    return evolve(report, better_loads=loads, moves=moves_between(before, after))


def _schedule_finding(instance: Instance, checked: Checked, evidence: Evidence | None) -> Finding:
    if checked.claims.infeasible and checked.schedule is None:
        return find.infeasibility_finding(instance, None if evidence is None else evidence.examined)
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
        if isinstance(document["makespan"], str) and document["format"] != FORMAT_WITH_RULES:
            raise InputError(f"a makespan of {document['makespan']} needs {FORMAT_WITH_RULES!r}")
    elif document["certificate"] is None:
        return None
    return Examined(instance, document)


def _with_bound_of(result: Examined, evidence: Evidence | None) -> Evidence | None:
    """A verified certificate from the file counts as evidence too."""
    if evidence is None or not result.verdict or not isinstance(evidence.answer, Answer):
        return evidence
    if result.lower_bound <= evidence.examined.lower_bound:
        return evidence
    stronger = evolve(
        evidence.answer,
        lower_bound=as_amount(result.lower_bound),
        certificate=result.document["certificate"],
        about={},
    )
    is_same_kind = (result.document["format"] == FORMAT_WITH_RULES) == (
        result.instance.rules is not None
    )
    return _as_evidence(result.instance, stronger) if is_same_kind else evidence


def _fullest_machine(instance: Instance, validity: Validity) -> str | None:
    if validity.placement is None or not instance.machines:
        return None
    loads = loads_of(instance, validity.placement)
    return instance.machines[loads.index(max(loads))]


def _not_judged(claims: Claims, is_schedule: bool) -> list[str]:
    """What is not a schedule has no makespan, so claims about that cannot be judged."""
    left = list(claims.not_judged)
    if not is_schedule:
        left += left_unjudged("makespan", claims.makespans)
        left += left_unjudged("gap", [claims.gap] if claims.gap else [])
        if claims.result is not None and claims.result.get("guarantee") is not None:
            left.append("the guarantee")
    return distinct(left)


def _checked_by_coq(
    instance: Instance, results: Sequence[Examined | None], evidence: Evidence | None
) -> Answer | InfeasibleError | None:
    """Have Coq check every result that a finding rests on. The answer gets the new verdict."""
    for examined in results:
        if examined is not None and examined.verdict:
            _coq_verdict(instance, examined)
    if evidence is None:
        return None
    verdict, found = _coq_verdict(instance, evidence.examined), evidence.answer
    if isinstance(found, InfeasibleError):
        return InfeasibleError(found.reason, found.result, verdict)
    return evolve(found, verdict=verdict)


def _coq_verdict(instance: Instance, examined: Examined) -> Verdict:
    verdict = verify(instance, examined.document, coq=True)
    if verdict.status == "undecided":
        raise UndecidedError(str(verdict))
    if not verdict:
        raise InvariantError(f"Coq rejected what the verifier accepted: {verdict}")
    return verdict
