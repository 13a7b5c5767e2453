"""The finding `model`: do the submitted values meet every row, bound and integrality?"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

from attrs import field, frozen

from pebblepush.auditing.allowances import USUAL_GAP_TOLERANCE
from pebblepush.auditing.findings import decimal_text
from pebblepush.auditing.models.completion import completed, cost_at, excess, value_at
from pebblepush.auditing.models.digits import (
    ABOUT_THE_FILE,
    LOST_DIGITS,
    may_have_lost_digits,
    noise_in,
)
from pebblepush.auditing.models.documents import ExaminedResult, solution_part
from pebblepush.auditing.report import Finding
from pebblepush.errors import InputError, InvariantError
from pebblepush.inputs.schedules.candidates import FLOAT_NOISE, Claims
from pebblepush.inputs.schedules.model_solutions import Submitted
from pebblepush.support.exact import INTEGRALITY_TOLERANCE, Number, magnitude
from pebblepush.support.wording import counted, first_few, shown
from pebblepush_verifier.claims import LimitError
from pebblepush_verifier.model import Model, Point, Terms

SECONDS_TO_COMPLETE = 20


@frozen(kw_only=True)
class CheckedSolution:
    finding: Finding
    claims: Claims
    reading: str
    problems: Mapping[str, list[str]] = field(factory=dict)
    point: Point | None = field(default=None, repr=False)
    """A verified solution with the submitted integers, and the best values for the rest."""
    cost: Number | None = None
    """Of the submitted solution. It is above the point's if its continuous values have slack."""
    cost_rounding: Number = 0
    """How far printing may have moved that cost, if it comes from the continuous values."""
    cost_as_written: Number | None = None
    """If the values are a solution just as they stand, or so nearly that the cost hardly moves."""
    noise: Number = 0
    """A solution that is better by no more than this is not better."""


class _Fault(NamedTuple):
    kind: str
    name: str
    amount: Number
    size: Number
    """Of the numbers that are compared."""


def check_solution(model: Model, submitted: Submitted) -> CheckedSolution:
    if submitted.claims.infeasible:
        pending = Finding("undecided", "the solver calls the model infeasible")
        return CheckedSolution(finding=pending, claims=submitted.claims, reading=submitted.reading)
    return _Check(model, submitted).run()


class _Check:
    def __init__(self, model: Model, submitted: Submitted) -> None:
        self.model = model
        self.submitted = submitted
        self.point: dict[int, Number] = {}
        self.error: dict[int, Number] = {}
        """How far printing and rounding may have moved a value."""
        self.loose: set[int] = set()
        """The continuous variables, and integers that are unused or lack their last digits."""
        self.unstated: set[int] = set()
        self.fractional: list[_Fault] = []
        for i in range(len(model.variables)):
            self._take(i)

    @cached_property
    def _in_use(self) -> set[int]:
        return set(self.model.cost).union(*(row.terms for row in self.model.rows))

    def _take(self, i: int) -> None:
        variable, stated = self.model.variables[i], self.submitted.values.get(i)
        if not variable.is_integer or (stated is not None and stated.rounding >= 0.5):
            self.loose.add(i)
        if stated is None and excess(variable, 0) and i not in self._in_use:
            self.loose.add(i)  # a modeller lists it, but never showed it to the solver
        if stated is None:
            if i in self.loose and variable.lower is not None and variable.lower == variable.upper:
                self.point[i] = variable.lower  # such as a modeller's stand-in for a constant
            elif i in self.loose and (not self.submitted.omits_zeros or excess(variable, 0)):
                self.unstated.add(i)
        elif stated.value:
            value: Number = stated.value
            error: Number = stated.rounding
            if i not in self.loose:
                value = round(stated.value)
                error = magnitude(value - stated.value)
            if i not in self.loose and error > INTEGRALITY_TOLERANCE:
                self.fractional.append(_Fault("not whole", variable.name, stated.value, 0))
                value, error = stated.value, 0
            self.point[i], self.error[i] = value, error

    def _tolerance(self, terms: Terms) -> Number:
        """What a solver's floats and printing can explain. Nothing, if all terms are exact."""
        if self.loose.isdisjoint(terms):
            return 0
        return self._rounding(terms) + FLOAT_NOISE * max(self._size(terms), 1)

    def _rounding(self, terms: Terms) -> Number:
        return sum(magnitude(a) * self.error[i] for i, a in terms.items() if i in self.error)

    def _size(self, terms: Terms) -> Number:
        return sum(magnitude(a * self.point[i]) for i, a in terms.items() if i in self.point)

    def _misses(self) -> Iterator[tuple[_Fault, Terms]]:
        for i, variable in enumerate(self.model.variables):
            amount = excess(variable, self.point.get(i, 0))
            if amount:
                yield _Fault("bounds", variable.name, amount, self._size({i: 1})), {i: 1}
        for row in self.model.rows:
            amount = excess(row, value_at(row.terms, self.point))
            if amount:
                yield _Fault("rows", row.name, amount, self._size(row.terms)), row.terms

    def run(self) -> CheckedSolution:
        misses = list(self._misses())
        faults = list(self.fractional)
        for fault, terms in misses:
            if self.unstated.isdisjoint(terms) and fault.amount > self._tolerance(terms):
                faults.append(fault)
        if faults:
            return self._refuted(faults, "")
        try:
            best = completed(self.model, self.point, self.loose, SECONDS_TO_COMPLETE)
        except LimitError as error:
            if misses:
                reason = f"the rows hold only within tolerance, and {error}"
                return self._outcome(Finding("undecided", reason))
            best = self.point
        if best is None:
            mending = ", and z3 finds no values for the continuous variables that mend that"
            return self._refuted([fault for fault, _ in misses], mending)
        return self._confirmed(best, is_exact=not misses)

    def _outcome(self, finding: Finding, **facts: Any) -> CheckedSolution:
        claims, reading = self.submitted.claims, self.submitted.reading
        return CheckedSolution(finding=finding, claims=claims, reading=reading, **facts)

    def _confirmed(self, best: Point, is_exact: bool) -> CheckedSolution:
        model = self.model
        written, cost = cost_at(model, self.point), cost_at(model, best)
        if is_exact and written < cost:  # the cost has no least value, and z3 gave any
            best, cost = self.point, written
        cost = ExaminedResult.verified(model, solution_part(model, best)).cost
        is_stated = self.unstated.isdisjoint(model.cost)
        lost = LOST_DIGITS * magnitude(cost) if may_have_lost_digits(model) else 0
        has_slack = is_stated and written > cost + self._tolerance(model.cost) + lost
        is_near = is_stated and magnitude(written - cost) <= USUAL_GAP_TOLERANCE * magnitude(cost)
        reason = f"{counted(len(model.rows), 'row')}, all bounds and all integers hold"
        reason += " exactly" if is_exact else ", with exact values from z3 for the inexact ones"
        return self._outcome(
            Finding("confirmed", reason),
            point=best,
            cost=written if has_slack else cost,
            cost_rounding=self._rounding(model.cost) if has_slack else 0,
            cost_as_written=written if is_exact or is_near else None,
            noise=noise_in(model) * magnitude(cost),
        )

    def _refuted(self, faults: list[_Fault], remark: str) -> CheckedSolution:
        if self.submitted.doubt:
            raise InputError(self.submitted.doubt)
        if ExaminedResult(self.model, solution_part(self.model, self.point)).verdict:
            raise InvariantError("the verifier accepts values that the audit would refute")
        reason = first_few([_fault_text(fault) for fault in faults[:6]])
        if len(faults) > 5:
            reason += f" ({len(faults):,} faults)"
        if all(0 < fault.amount <= LOST_DIGITS * fault.size for fault in faults):
            remark += ABOUT_THE_FILE
        problems: dict[str, list[str]] = {"rows": [], "bounds": [], "not whole": []}
        for fault in faults:
            problems[fault.kind].append(fault.name)
        return self._outcome(Finding("refuted", reason + remark), problems=problems)


def _fault_text(fault: _Fault) -> str:
    name, amount = shown(fault.name), decimal_text(fault.amount)
    if fault.kind == "not whole":
        return f"the integer {name} is {amount}"
    if fault.kind == "bounds":
        return f"{name} is {amount} outside its bounds"
    return f"row {name} is broken by {amount}"
