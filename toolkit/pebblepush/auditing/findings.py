"""The finding on each question, in words. Every number in it is one that the verifier read."""

from collections.abc import Sequence
from fractions import Fraction

from attrs import evolve, frozen

from pebblepush.auditing.allowances import USUAL_GAP_TOLERANCE, allowance, grain_of, likely_cause
from pebblepush.auditing.grounds import Examined, Grounds
from pebblepush.auditing.report import Finding, Status, worst
from pebblepush.errors import InvariantError
from pebblepush.inputs.schedules.candidates import OURSELVES, Stated
from pebblepush.instance import Instance
from pebblepush.instance.validity import Validity
from pebblepush.support.exact import Number, as_amount
from pebblepush.support.wording import (
    counted,
    distinct,
    first_few,
    number_text,
    percent_text,
    shown,
)

AS_GIVEN = (
    "That holds for the instance as given: if the solver's model has more conditions, pass it "
    "with --model"
)
STATUS_OF_VERDICT: dict[str, Status] = {
    "verified": "confirmed",
    "rejected": "refuted",
    "undecided": "undecided",
}


def borne_out(status: Status, reason: str, grounds: Grounds) -> Finding:
    """Only an undecided finding stands without the verifier's verdict on that very statement."""
    if status == "undecided":
        return Finding(status, reason)
    is_borne_out = grounds.confirm() if status == "confirmed" else grounds.refute()
    if not is_borne_out:
        raise InvariantError(f"the verifier does not bear out the finding `{status}: {reason}`")
    return Finding(status, reason)


@frozen
class _Ruling:
    """On one claim. A file may state several makespans or bounds, and each gets a ruling."""

    status: Status
    reason: str


def _finding(rulings: Sequence[_Ruling], grounds: Grounds) -> Finding:
    reasons = distinct(ruling.reason for ruling in rulings)
    status = worst(ruling.status for ruling in rulings)
    return borne_out(status, "; ".join(reasons), grounds)


def decimal_text(number: Number) -> str:
    return number_text(as_amount(number))


def schedule_finding(instance: Instance, validity: Validity, schedule: Examined | None) -> Finding:
    grounds = Grounds(question="schedule", schedule=schedule)
    if validity.placement is not None:
        reason = f"{counted(len(instance.jobs), 'job')}, each once, on a machine that may run it"
        reason += ", and every rule is kept" * (instance.rules is not None)
        return borne_out("confirmed", reason, grounds)
    faults = [
        f"{len(jobs):,} {kind} ({_ids(jobs)})" for kind, jobs in validity.problems.items() if jobs
    ]
    if validity.unknown_machines:
        faults.append(f"the instance has no machine {_ids(validity.unknown_machines)}")
    return borne_out("refuted", "not a schedule: " + "; ".join(faults), grounds)


def _ids(ids: Sequence[str]) -> str:
    return first_few([shown(name) for name in ids[:10]])


def infeasibility_finding(instance: Instance, evidence: Examined | None) -> Finding:
    claim = "the solver found no solution and calls the model infeasible"
    if instance.rules is None:
        reason = f"{claim}, but every instance has a schedule"
        return borne_out("refuted", reason, Grounds(question="schedule"))
    grounds = Grounds(question="infeasible", evidence=evidence)
    if evidence is None:
        return borne_out("undecided", f"{claim}; a longer time limit may settle that", grounds)
    if evidence.shows_infeasible:
        why = evidence.document["about"]["bound"]
        return borne_out("confirmed", f"{claim}, as a certificate shows. {why}", grounds)
    found = f"there is a schedule of makespan {decimal_text(evidence.makespan)}"
    return borne_out("refuted", f"{claim}, but {found}", grounds)


def certificate_finding(result: Examined) -> Finding:
    grounds = Grounds(question="certificate", evidence=result)
    return borne_out(STATUS_OF_VERDICT[result.verdict.status], str(result.verdict), grounds)


def quality_text(schedule: Examined, evidence: Examined) -> str:
    bound = evidence.lower_bound
    if schedule.makespan == bound:
        return "that is optimal, by a certified bound"
    if bound == 0:
        return "no bound above 0 is certified"
    excess = percent_text(schedule.makespan / bound - 1)
    return f"at most {excess} above optimal, by the certified bound {decimal_text(bound)}"


def makespan_finding(claimed: Sequence[Stated], schedule: Examined, real: str) -> Finding:
    """`real` is words for the real makespan."""
    rulings = [_makespan_ruling(stated, schedule, real) for stated in claimed]
    return _finding(rulings, Grounds(question="makespan", schedule=schedule, stated=claimed))


def _makespan_ruling(stated: Stated, schedule: Examined, real: str) -> _Ruling:
    allowed = allowance(grain_of(schedule.instance), stated, schedule.makespan)
    if allowed is not None:
        return _Ruling("confirmed", f"the stated {stated.text} is right{allowed}")
    miss = decimal_text(abs(stated.value - schedule.makespan))
    side = "low" if stated.value < schedule.makespan else "high"
    cause = likely_cause(stated, schedule.makespan)
    return _Ruling("refuted", f"the stated {stated.text} is {miss} too {side}: {real}{cause}")


def optimal_finding(
    schedule: Examined | None, evidence: Examined | None, may_hide_a_gap: bool
) -> Finding:
    grounds = Grounds(question="optimal", schedule=schedule, evidence=evidence)
    if schedule is None or evidence is None or not schedule.verdict:
        return borne_out("refuted", "what is not a schedule is not an optimal one", grounds)
    if schedule.makespan == evidence.lower_bound:
        bound = decimal_text(evidence.lower_bound)
        ruling = _Ruling("confirmed", f"a certificate shows that no schedule is below {bound}")
    elif evidence.makespan < schedule.makespan:
        ruling = _beaten(schedule.makespan, evidence)
        if may_hide_a_gap and "gap tolerance" not in ruling.reason:
            ruling = evolve(ruling, reason=f"{ruling.reason}; a gap tolerance is the likely cause")
        ruling = evolve(ruling, reason=f"{ruling.reason}. {AS_GIVEN}")
    else:
        ruling = _left_open(evidence)
    return _finding([ruling], grounds)


def bound_finding(claimed: Sequence[Stated], evidence: Examined) -> Finding:
    rulings = [_bound_ruling(stated, evidence) for stated in claimed]
    return _finding(rulings, Grounds(question="bound", evidence=evidence, stated=claimed))


def gap_finding(gap: Stated, schedule: Examined, evidence: Examined) -> Finding:
    """A gap claims a bound: that share below the makespan, as Gurobi, HiGHS and CPLEX define it."""
    value = schedule.makespan * (1 - gap.value)
    bound = Stated(f"gap of {gap.text}", value, schedule.makespan * gap.rounding, gap.writer)
    ruling = _bound_ruling(bound, evidence)
    if ruling.status == "refuted":
        ruling = _Ruling(
            "refuted", f"the stated {bound.text} is too small: {_beaten(value, evidence).reason}"
        )
    return _finding([ruling], Grounds(question="bound", evidence=evidence, stated=[bound]))


def max_gap_finding(
    most: Fraction, schedule: Examined | None, evidence: Examined | None
) -> Finding:
    if schedule is None or evidence is None:
        grounds = Grounds(question="schedule")
        return borne_out("refuted", "there is no schedule to be within it", grounds)
    gap = f"a gap of {percent_text(most)}"
    least = Stated(gap, schedule.makespan / (1 + most), writer=OURSELVES)
    ruling = _left_open(evidence)
    if evidence.lower_bound >= least.value:
        bound = decimal_text(evidence.lower_bound)
        ruling = _Ruling("confirmed", f"{gap} holds: a certificate shows that OPT >= {bound}")
    elif evidence.makespan < least.value:
        found = f"there is a schedule of makespan {decimal_text(evidence.makespan)}"
        ruling = _Ruling("refuted", f"{gap} does not hold: {found}")
    return _finding([ruling], Grounds(question="bound", evidence=evidence, stated=[least]))


def _bound_ruling(stated: Stated, evidence: Examined) -> _Ruling:
    grain, bound = grain_of(evidence.instance), evidence.lower_bound
    allowed = "" if stated.value <= bound else allowance(grain, stated, bound)
    if allowed is not None:
        shows = f"a certificate shows OPT >= {decimal_text(bound)}"
        return _Ruling("confirmed", f"{shows}, which covers {stated.text}{allowed}")
    if stated.value <= evidence.makespan:
        return _left_open(evidence)
    if allowance(grain, stated, evidence.makespan) is not None:
        return _left_open(evidence)
    beaten = _beaten(stated.value, evidence)
    return _Ruling(beaten.status, f"the stated {stated.text} is too high: {beaten.reason}")


def _beaten(claimed: Fraction, evidence: Examined) -> _Ruling:
    reason = f"there is a schedule of makespan {decimal_text(evidence.makespan)}"
    if claimed - evidence.makespan <= USUAL_GAP_TOLERANCE * claimed:
        reason += "; the miss is within the 0.01% gap tolerance that solvers use by default"
    return _Ruling("refuted", reason)


def _left_open(evidence: Examined) -> _Ruling:
    interval = f"[{decimal_text(evidence.lower_bound)}, {decimal_text(evidence.makespan)}]"
    return _Ruling(
        "undecided", f"the optimum lies in {interval}; a longer time limit may settle it"
    )
