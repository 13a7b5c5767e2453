"""Take each question about a submitted schedule separately, in exact arithmetic."""

import os
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from attrs import evolve, frozen

from pebblepush.answers import Answer, verify
from pebblepush.auditing.report import MOST_NAMED, AuditReport, Finding, Status
from pebblepush.auditing.schedule_files import from_document, parse_schedule
from pebblepush.auditing.submission import FEWEST_DIGITS_PRINTED, Stated, Submission
from pebblepush.auditing.validity import Validity, check_entries
from pebblepush.auditing.variables import DEFAULT_PATTERN, Variables
from pebblepush.certificates import counted
from pebblepush.files.output import number_text, percent_text
from pebblepush.instance import Amount, Instance, exact, loads_of, require_instance
from pebblepush.solver import solve_from
from pebblepush_verifier.documents import as_decimal, read_file, shown

USUAL_GAP_TOLERANCE = Fraction(1, 10**4)
"""The relative gap at which HiGHS and Gurobi say "optimal" by default."""
FLOAT_NOISE = Fraction(1, 10**6)
STATUS_OF: dict[str, Status] = {
    "verified": "confirmed",
    "rejected": "refuted",
    "undecided": "undecided",
}


@frozen(kw_only=True)
class Request:
    """How to read a schedule, and the claims to add to its own."""

    optimal: bool = False
    makespan: Amount | str | None = None
    bound: Amount | str | None = None
    pattern: str = DEFAULT_PATTERN
    encoding: str | None = None

    def read(self, instance: Instance, schedule: Any) -> Submission:
        if isinstance(schedule, str | os.PathLike):
            found = read_file(
                schedule, lambda data: parse_schedule(data, instance, self.pattern, self.encoding)
            )
        elif isinstance(schedule, bytes):
            found = parse_schedule(schedule, instance, self.pattern, self.encoding)
        else:
            document = schedule.to_document() if isinstance(schedule, Answer) else schedule
            found = from_document(document, instance, Variables(instance, self.pattern))
        makespan = _claimed(self.makespan, "claimed makespan") or found.makespan
        bound = _claimed(self.bound, "claimed bound") or found.bound
        return evolve(found, makespan=makespan, bound=bound, optimal=found.optimal or self.optimal)


def _claimed(value: Amount | str | None, place: str) -> Stated | None:
    if isinstance(value, Fraction):
        value = as_decimal(exact(value, place))
    return None if value is None else Stated.typed(value, place)


def audit(
    instance: Instance,
    schedule: Any,
    *,
    claim_optimal: bool = False,
    claim_makespan: Amount | str | None = None,
    claim_bound: Amount | str | None = None,
    pattern: str = DEFAULT_PATTERN,
    time_limit: float = 10.0,
) -> AuditReport:
    """Judge a schedule: a file's path, a dict from job to machine, or one from machine to jobs."""
    require_instance(instance)
    request = Request(
        optimal=claim_optimal, makespan=claim_makespan, bound=claim_bound, pattern=pattern
    )
    return audit_request(instance, schedule, request, time_limit)


def audit_request(
    instance: Instance, schedule: Any, request: Request, time_limit: float
) -> AuditReport:
    submission = request.read(instance, schedule)
    validity = check_entries(instance, submission.entries)
    return judge(
        instance,
        submission,
        validity,
        gather_evidence(instance, [(submission, validity)], time_limit),
    )


def gather_evidence(
    instance: Instance, checked: Iterable[tuple[Submission, Validity]], time_limit: float
) -> Answer | None:
    """Solve the instance, from the best valid schedule submitted, unless nothing hangs on it."""
    checked = list(checked)
    placements = [validity.placement for _, validity in checked if validity.placement is not None]
    if not placements and not any(submission.bound for submission, _ in checked):
        return None
    return solve_from(instance, placements, time_limit)


def judge(
    instance: Instance, submission: Submission, validity: Validity, evidence: Answer | None
) -> AuditReport:
    findings = {"schedule": _schedule_finding(instance, validity)}
    makespan = fullest = quality = None
    if submission.result is not None:
        verdict = verify(instance, _bound_part(submission.result))
        findings["certificate"] = Finding(STATUS_OF[verdict.status], str(verdict))
        evidence = _with_bound(instance, evidence, submission.result) if verdict else evidence
    if evidence is not None and validity.placement is not None:
        loads = loads_of(instance, validity.placement)
        makespan = instance.amount(most := max(loads, default=0))
        fullest = instance.machines[loads.index(most)] if loads else None
        real = (
            f"the makespan is {number_text(makespan)}"
            + f", set by machine {shown(fullest)}" * bool(loads)
        )
        quality = f"{real}; {_quality(Fraction(makespan), evidence)}"
        if submission.makespan is not None:
            findings["makespan"] = _makespan_finding(
                instance, submission.makespan, Fraction(makespan), real
            )
        if submission.optimal:
            findings["optimal"] = _optimal_finding(Fraction(makespan), evidence)
    elif submission.optimal:
        findings["optimal"] = Finding("refuted", "what is not a schedule is not an optimal one")
    if evidence is not None and submission.bound is not None:
        findings["bound"] = _bound_finding(instance, submission.bound, evidence)
    return AuditReport(
        findings=findings,
        problems=validity.problems,
        makespan=makespan,
        fullest_machine=fullest,
        quality=quality,
        evidence=evidence,
    )


def _bound_part(result: dict[str, Any]) -> dict[str, Any]:
    return {key: result.get(key) for key in ("format", "lower_bound", "certificate")}


def _with_bound(
    instance: Instance, evidence: Answer | None, result: dict[str, Any]
) -> Answer | None:
    """A verified certificate from the file counts as evidence too."""
    if evidence is None or not (result.get("lower_bound") or 0) > evidence.lower_bound:
        return evidence
    stronger = evolve(
        evidence, lower_bound=result["lower_bound"], certificate=result["certificate"], about={}
    )
    return evolve(stronger, verdict=verify(instance, stronger))


def _schedule_finding(instance: Instance, validity: Validity) -> Finding:
    if validity.placement is not None:
        return Finding(
            "confirmed",
            f"{counted(len(instance.jobs), 'job')}, each once, on a machine that may run it",
        )
    faults = [
        f"{len(jobs):,} {kind} ({_first(jobs)})" for kind, jobs in validity.problems.items() if jobs
    ]
    if validity.unknown_machines:
        faults.append(f"the instance has no machine {_first(validity.unknown_machines)}")
    return Finding("refuted", "not a schedule: " + "; ".join(faults))


def _first(ids: list[str]) -> str:
    return ", ".join(map(shown, ids[:MOST_NAMED])) + ", ..." * (len(ids) > MOST_NAMED)


def _quality(makespan: Fraction, evidence: Answer) -> str:
    if makespan == (bound := Fraction(evidence.lower_bound)):
        return "that is optimal, by a certified bound"
    return (
        f"at most {percent_text(makespan / bound - 1)} above optimal, by the certified bound "
        f"{number_text(evidence.lower_bound)}"
    )


def _allowance(instance: Instance, stated: Stated, real: Fraction) -> str | None:
    """Why the stated number may stand for the real one, or None if it may not."""
    if (miss := abs(stated.value - real)) == 0:
        return ""
    if miss <= stated.rounding:
        return ", allowing for the digits to which it is printed"
    if miss <= FLOAT_NOISE * max(real, Fraction(1)) and 2 * miss * instance.scale < 1:
        return ", allowing for floating-point noise in its last digits, as no other load is as near"
    return None


def _makespan_finding(instance: Instance, stated: Stated, makespan: Fraction, real: str) -> Finding:
    if (allowance := _allowance(instance, stated, makespan)) is not None:
        return Finding("confirmed", f"the stated {stated.text} is right{allowance}")
    miss = (
        f"{as_decimal(abs(stated.value - makespan)):f} too "
        f"{'low' if stated.value < makespan else 'high'}"
    )
    return Finding("refuted", f"the stated {stated.text} is {miss}: {real}")


def _optimal_finding(makespan: Fraction, evidence: Answer) -> Finding:
    if makespan == Fraction(evidence.lower_bound):
        return Finding(
            "confirmed",
            f"a certificate shows that no schedule is below {number_text(evidence.lower_bound)}",
        )
    return _refuted_or_open(makespan, makespan > Fraction(evidence.makespan), evidence)


def _bound_finding(instance: Instance, stated: Stated, evidence: Answer) -> Finding:
    bound, best = Fraction(evidence.lower_bound), Fraction(evidence.makespan)
    if stated.rounding * 10**FEWEST_DIGITS_PRINTED > 5 * stated.value:
        stated = evolve(stated, rounding=Fraction(0))  # no solver rounds a bound that coarsely
    if (
        allowance := "" if stated.value <= bound else _allowance(instance, stated, bound)
    ) is not None:
        return Finding(
            "confirmed",
            (
                f"a certificate shows OPT >= {number_text(evidence.lower_bound)}, which covers "
                f"{stated.text}{allowance}"
            ),
        )
    return _refuted_or_open(
        stated.value, stated.value > best and _allowance(instance, stated, best) is None, evidence
    )


def _refuted_or_open(claimed: Fraction, is_beaten: bool, evidence: Answer) -> Finding:
    low, high = number_text(evidence.lower_bound), number_text(evidence.makespan)
    if not is_beaten:
        return Finding(
            "undecided", f"the optimum lies in [{low}, {high}]; a longer time limit may settle it"
        )
    reason = f"there is a schedule of makespan {high}"
    if claimed - Fraction(evidence.makespan) <= USUAL_GAP_TOLERANCE * claimed:
        reason += "; the miss is within the 0.01% gap tolerance that solvers use by default"
    return Finding("refuted", reason)
