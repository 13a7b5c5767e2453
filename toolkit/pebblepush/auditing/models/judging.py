"""The findings on a solution of a model. Each rests on numbers that the verifier confirmed."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from attrs import evolve

from pebblepush.auditing.allowances import (
    USUAL_GAP_TOLERANCE,
    Grain,
    allowance,
    least_optimum,
    likely_cause,
)
from pebblepush.auditing.findings import decimal_text
from pebblepush.auditing.judge import left_unjudged
from pebblepush.auditing.models.checking import CheckedSolution
from pebblepush.auditing.models.completion import value_at
from pebblepush.auditing.models.digits import ABOUT_THE_FILE, LOST_DIGITS
from pebblepush.auditing.models.evidence import Interval, Mark, assignment_at
from pebblepush.auditing.report import AuditReport, Finding, worst
from pebblepush.inputs.models.drafts import ModelFile
from pebblepush.inputs.schedules.candidates import FLOAT_NOISE, Stated, Writer
from pebblepush.inputs.structure.found import Structure
from pebblepush.results.answers import moves_between
from pebblepush.support.exact import Load, Number, as_amount, magnitude
from pebblepush.support.wording import distinct, percent_text
from pebblepush_verifier.model import Model, Point
from pebblepush_verifier.model_check import bound_text

BUT_FOR_NOISE = "; that leaves only the floating-point noise in the model's last digits"
NO_SENSE = "; the file states no sense, and this holds if it is minimised"


class _Claim(NamedTuple):
    """No solution costs less than the mark."""

    question: str
    mark: Number | float
    text: str


class _Count(NamedTuple):
    """A way in which a solver counts the objective: `sign` * (the cost - `left_out`)."""

    sign: int
    left_out: Number
    words: str


def _counts(model: Model, writer: Writer) -> list[_Count]:
    """Some solvers leave the constant out, or state the cost that they minimised."""
    counts = [
        _Count(model.sign, 0, ""),
        _Count(model.sign, model.fixed_cost, " without the constant"),
    ]
    if writer.name == "GLPK":
        words = " with the constant's sign turned, as GLPK reads MPS"
        counts.append(_Count(model.sign, 2 * model.fixed_cost, words))
    if model.sign < 0 and writer.name == "CBC":
        counts += [_Count(1, x.left_out, f"{x.words} with its sign turned") for x in counts]
    return counts


def _fitting_count(model: Model, stated: Stated, checked: CheckedSolution) -> _Count | None:
    """By which the stated objective is right. Its words include what was allowed for."""
    costs = {"": checked.cost, " for the values as written": checked.cost_as_written}
    blurred = evolve(stated, rounding=stated.rounding + checked.cost_rounding)
    for count, (which, cost) in product(_counts(model, stated.writer), costs.items()):
        if cost is None:
            continue
        value = Fraction(count.sign * (cost - count.left_out))
        allowed = allowance(Grain(value.denominator, len(model.cost)), blurred, value)
        if allowed is not None:
            return count._replace(words=which + count.words + allowed)
    return None


def _left_out(model: Model, checked: CheckedSolution) -> Number:
    """What the solver's objective lacks of the cost, its bounds and its gap lack too."""
    for stated in checked.claims.makespans:
        fit = _fitting_count(model, stated, checked)
        if fit is not None:
            return fit.left_out
    return 0


def marks_of(model: Model, checked: CheckedSolution) -> list[Mark]:
    infeasible = [math.inf] * checked.claims.infeasible
    return [*infeasible, *(claim.mark for claim in _claims(model, checked))]


def _claims(model: Model, checked: CheckedSolution) -> list[_Claim]:
    claims, cost = checked.claims, checked.cost
    left_out = _left_out(model, checked)
    found = []
    if cost is not None and claims.optimal:
        found.append(_Claim("optimal", cost - checked.noise, "optimal"))
    if cost is not None and claims.gap is not None:
        mark = cost - magnitude(cost - left_out) * (claims.gap.value + claims.gap.rounding)
        found.append(_Claim("gap", mark, f"the stated gap of {claims.gap.text}"))
    for bound in claims.bounds:
        mark = model.sign * bound.value + left_out - _reach(bound)
        text = f"the stated {bound.text}"
        if left_out:
            text += " (with the constant counted as in the stated objective)"
        found.append(_Claim("bound", mark, text))
    if cost is not None and claims.max_gap is not None:
        least = least_optimum(cost - checked.noise, claims.max_gap)
        found.append(_Claim("max-gap", least, f"a gap of {percent_text(claims.max_gap)}"))
    return found


def _reach(bound: Stated) -> Number:
    """How far a solver's floats and printing may have pushed a bound."""
    size = Fraction(magnitude(bound.value))
    if not bound.writer.tolerance:
        return bound.rounding
    return bound.rounding + bound.writer.slack(size) + FLOAT_NOISE**2 * size


def judge_solution(
    file: ModelFile,
    structure: Structure | None,
    checked: CheckedSolution,
    interval: Interval,
    data: Finding | None,
) -> AuditReport:
    model, claims, cost = file.model, checked.claims, checked.cost
    judge = _Judge(file, interval)
    findings = {"model": judge.infeasibility() if claims.infeasible else checked.finding}
    if data is not None:
        findings["data"] = data
    not_judged = list(claims.not_judged)
    if cost is not None and claims.makespans:
        findings["objective"] = _joined([judge.objective(x, checked) for x in claims.makespans])
    else:
        not_judged += left_unjudged("objective", claims.makespans)
    if cost is None and not claims.infeasible:
        lacking = Finding(checked.finding.status, "it is not shown to be a solution")
        if lacking.status == "refuted":
            lacking = Finding("refuted", "what is not a solution is not a good one")
        findings |= {"optimal": lacking} if claims.optimal else {}
        findings |= {} if claims.max_gap is None else {"max-gap": lacking}
    elif cost is None and claims.max_gap is not None:
        findings["max-gap"] = Finding("refuted", "there is no solution to be within it")
    for claim in _claims(model, checked):
        earlier = [findings[claim.question]] if claim.question in findings else []
        findings[claim.question] = _joined([*earlier, judge.no_cheaper(claim)])
    optimal = findings.get("optimal")
    if optimal and optimal.status == "confirmed" and cost is not None and interval.bound < cost:
        findings["optimal"] = Finding("confirmed", optimal.reason + BUT_FOR_NOISE)
    is_beaten = cost is not None and interval.best < cost - checked.noise
    loads = _loads(structure, checked.point)
    moves = []
    if is_beaten and structure is not None and checked.point and interval.point:
        before, after = (assignment_at(structure, x) for x in (checked.point, interval.point))
        moves = moves_between(before, after)
    return AuditReport(
        findings=findings,
        problems=dict(checked.problems),
        makespan=None if cost is None else as_amount(model.sign * cost),
        fullest_machine=max(loads, key=loads.__getitem__, default=None),
        quality=None if cost is None else judge.quality(cost),
        gap=None if cost is None else judge.gap(cost),
        evidence=None,
        model_evidence=interval.evidence,
        reading=checked.reading,
        not_judged=distinct(not_judged),
        loads=loads,
        better_loads=_loads(structure, interval.point) if is_beaten else {},
        moves=moves,
    )


def _loads(structure: Structure | None, point: Point | None) -> dict[str, Load]:
    if structure is None or point is None:
        return {}
    forms = structure.loads.items()
    return {v: as_amount(form.constant + value_at(form.terms, point)) for v, form in forms}


def _joined(findings: Sequence[Finding]) -> Finding:
    reasons = distinct(finding.reason for finding in findings)
    return Finding(worst(finding.status for finding in findings), "; ".join(reasons))


class _Judge:
    def __init__(self, file: ModelFile, interval: Interval) -> None:
        self.model = file.model
        self.interval = interval
        self.about_the_sense = "" if file.states_its_sense else NO_SENSE

    def text(self, cost: Mark) -> str:
        objective = self.model.sign * cost
        return str(objective) if isinstance(objective, float) else decimal_text(objective)

    def shows(self, mark: Mark) -> str:
        """Words for a bound that reaches the mark."""
        is_certified = self.interval.certified >= mark
        bound = self.interval.certified if is_certified else self.interval.bound
        fact = bound_text(self.model, None if isinstance(bound, float) else self.model.sign * bound)
        if is_certified:
            return f"a certificate shows that {fact}"
        return f"{fact}; this rests on z3's search of the whole model, and not on a certificate"

    def left_open(self) -> Finding:
        ends = [self.text(self.interval.bound), self.text(self.interval.best)][:: self.model.sign]
        reason = f"the optimum lies in [{', '.join(ends)}]; a longer time limit may settle it"
        return Finding("undecided", reason)

    def better(self) -> str:
        return f"a solution that meets every row has the objective {self.text(self.interval.best)}"

    def infeasibility(self) -> Finding:
        claim = "the solver calls the model infeasible"
        if self.interval.best < math.inf:
            return Finding("refuted", f"{claim}, but {self.better()}")
        if self.interval.bound == math.inf:
            return Finding("confirmed", f"{claim}, and {self.shows(math.inf)}")
        return Finding("undecided", f"{claim}; a longer time limit may settle that")

    def no_cheaper(self, claim: _Claim) -> Finding:
        mark, best = claim.mark, self.interval.best
        if isinstance(mark, float):
            return Finding("confirmed", f"any solution is within {claim.text}")
        if self.interval.bound >= mark:
            covers = "" if claim.question == "optimal" else f"{claim.text} holds: "
            return Finding("confirmed", covers + self.shows(mark) + self.about_the_sense)
        if best >= mark:
            return self.left_open()
        reason = self.better()
        if claim.question != "optimal":
            reason = f"{claim.text} does not hold: {reason}"
        elif mark - best <= LOST_DIGITS * magnitude(mark):
            reason += ABOUT_THE_FILE
        elif mark - best <= USUAL_GAP_TOLERANCE * magnitude(mark):
            reason += "; the miss is within the 0.01% gap tolerance that solvers use by default"
        return Finding("refuted", reason + self.about_the_sense)

    def objective(self, stated: Stated, checked: CheckedSolution) -> Finding:
        model = self.model
        cost = checked.cost or 0
        fit = _fitting_count(model, stated, checked)
        if fit is not None:
            return Finding("confirmed", f"the stated {stated.text} is right{fit.words}")
        real = Fraction(model.sign * cost)
        miss = magnitude(stated.value - real)
        cause = likely_cause(stated, real)
        if not cause and miss <= LOST_DIGITS * magnitude(real):
            cause = ABOUT_THE_FILE
        elif not cause:
            cause = "; if the model's writer dropped a constant, the finding is about the file"
        reason = f"the stated {stated.text} is off by {decimal_text(miss)}"
        return Finding("refuted", f"{reason}: the objective is {self.text(cost)}{cause}")

    def gap(self, cost: Number) -> Fraction | None:
        bound = self.interval.bound
        if bound == cost:
            return Fraction(0)
        if isinstance(bound, float) or bound <= 0 <= cost:
            return None
        return Fraction(cost - bound) / min(magnitude(bound), magnitude(cost))

    def quality(self, cost: Number) -> str:
        gap, real = self.gap(cost), f"the objective is {self.text(cost)}"
        if gap is None:
            return f"{real}; no gap is certified"
        if gap == 0:
            return f"{real}, which is optimal"
        bound = self.text(self.interval.bound)
        return f"{real}; at most {percent_text(gap)} from optimal, by the bound {bound}"
