"""The claims about the schedule, and about how it compares with the lower bound."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from pebblepush_verifier.claims import Claim, RejectedError, compare, numeral, total
from pebblepush_verifier.documents import Number, shown
from pebblepush_verifier.instance import Instance, most_load, whole_units
from pebblepush_verifier.result import Result
from pebblepush_verifier.rules import Rules


def schedule_claims(instance: Instance, result: Result) -> Iterator[Claim]:
    """Each job is on one machine that may take it, and the makespan is the largest load."""
    if result.assignment is None or result.makespan is None:
        raise RejectedError("schedule-complete", "a makespan and an assignment go together")
    if len(result.assignment) > len(instance.jobs):  # else a stray id leaves some job unassigned
        stray = min(result.assignment.keys() - instance.jobs)
        raise RejectedError("jobs-known", f"the instance has no job {shown(stray)}")
    rules = instance.rules
    machine_number = {name: v for v, name in enumerate(instance.machines)}
    loads = [[dedicated] for dedicated in instance.dedicated]
    placement = []
    jobs = zip(instance.jobs, instance.weights, instance.eligible, strict=True)
    for j, (job, weight, eligible) in enumerate(jobs):
        name = result.assignment.get(job)
        if name is None:
            raise RejectedError("jobs-assigned", f"job {shown(job)} has no machine")
        v = machine_number.get(name)
        if v is None:
            raise RejectedError("machines-known", f"job {shown(job)} is on unknown {shown(name)}")
        if v not in eligible:
            raise RejectedError("eligible", f"job {job!r} may not run on {name!r}")
        placement.append(v)
        loads[v].append(weight if rules is None else rules.time(j, v))
    if rules is not None:
        yield from _rule_claims(instance, rules, placement)
    yield from _makespan_claims(instance, loads, result.makespan * instance.scale)


def _rule_claims(instance: Instance, rules: Rules, placement: list[int]) -> Iterator[Claim]:
    count = Counter(placement)
    for v, most in rules.max_jobs.items():
        complaint = (
            f"machine {shown(instance.machines[v])} has {count[v]} jobs, and may have {most}"
        )
        yield Claim("max-jobs", f"(<= {count[v]} {most})", complaint)
    for condition, relation, groups in (
        ("together", "=", rules.together),
        ("apart", "distinct", rules.apart),
    ):
        for group in groups:
            machines = " ".join(str(placement[j]) for j in group)
            names = ", ".join(shown(instance.jobs[j]) for j in group[:5])
            yield Claim(
                condition, f"({relation} {machines})", f"the jobs {names} are not {condition}"
            )


def _makespan_claims(
    instance: Instance, loads: list[list[int]], makespan: Number
) -> Iterator[Claim]:
    stated = f"the stated makespan {instance.text(makespan)}"
    for name, load in zip(instance.machines, loads, strict=True):
        yield Claim(
            "makespan-holds",
            compare("<=", total(load), makespan),
            f"machine {name!r} carries more than {stated}",
        )
    fullest = max(loads, key=sum, default=[])
    yield Claim(
        "makespan-reached",
        compare(">=", total(fullest), makespan),
        f"no machine reaches {stated}; the fullest carries {instance.text(sum(fullest))}",
    )


def conclusion_claims(instance: Instance, result: Result) -> Iterator[Claim]:
    """The lower bound follows from the certificate, and the guarantee from the bound."""
    if result.lower_bound is not None:
        # Every load is a whole number of units, so OPT > t means OPT >= t + 1.
        proved = 0 if result.proof is None else whole_units(instance, result.t) + 1
        yield Claim(
            "bound-follows",
            compare(">=", proved, result.lower_bound * instance.scale),
            f"the certificate supports a lower bound of {instance.text(proved)} at most",
        )
    if result.infeasible:
        t = -1 if result.proof is None else whole_units(instance, result.t)
        most = most_load(instance)
        complaint = f"to show that no schedule exists, t must be at least {instance.text(most)}"
        yield Claim("t-beyond-all-loads", f"(>= {numeral(t)} {most})", complaint)
    if result.guarantee is not None:
        yield _within_ratio("guarantee", result.guarantee, result)
    if result.optimal:
        yield _within_ratio("optimal", Fraction(1), result)


def _within_ratio(condition: str, ratio: Fraction, result: Result) -> Claim:
    makespan, bound = result.makespan, result.lower_bound
    if makespan is None or bound is None:
        raise RejectedError(condition, "it needs both a makespan and a lower bound")
    # makespan <= ratio * bound, with the denominators multiplied out
    reached = f"(* {makespan.numerator} {ratio.denominator} {bound.denominator})"
    allowed = f"(* {makespan.denominator} {ratio.numerator} {bound.numerator})"
    return Claim(
        condition,
        f"(<= {reached} {allowed})",
        f"the makespan is above {ratio} times the lower bound",
    )
