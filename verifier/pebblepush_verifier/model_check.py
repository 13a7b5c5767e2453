"""One verdict on a result about a model."""

import math
import time
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import z3

from pebblepush_verifier.check import TIMEOUT, Judge, Verdict, all_claims
from pebblepush_verifier.claims import LimitError, RejectedError
from pebblepush_verifier.documents import Number, number_text, shown
from pebblepush_verifier.instance import Instance
from pebblepush_verifier.model import Model, Point, exactly, script, solution_claims, sum_of
from pebblepush_verifier.model_result import ModelResult
from pebblepush_verifier.witness import relaxation

MAX_SEARCH_TERMS = 100_000
BY_SEARCH = "by z3's search of the whole model"


def verify_model(model: Model, result: ModelResult, timeout: float = TIMEOUT) -> Verdict:
    judge = Judge(deadline=time.monotonic() + timeout)
    facts = []
    try:
        if result.values is not None and result.objective is not None:
            point = _point(model, result.values)
            judge.require_all(solution_claims(model, point, model.sign * result.objective))
            facts.append(f"objective {number_text(result.objective)}")
        if result.bound is not None or result.infeasible:
            facts.append(_check_bound(model, result, judge))
        if not facts:
            raise RejectedError("concludes-something", "there is no solution and no bound")
    except RejectedError as error:
        return Verdict("rejected", error.reason, error.condition)
    except LimitError as error:
        return Verdict("undecided", str(error))
    return Verdict("verified", ", ".join(facts))


def _point(model: Model, values: Mapping[str, Number]) -> Point:
    position = {variable.name: i for i, variable in enumerate(model.variables)}
    for name in values.keys() - position.keys():
        raise RejectedError("model-variables", f"the model has no variable {shown(name)}")
    return {position[name]: value for name, value in values.items()}


def _check_bound(model: Model, result: ModelResult, judge: Judge) -> str:
    """Returns what has been shown. Infinity is only compared, and enters no sum."""
    bound = None if result.infeasible else result.bound
    claimed = None if bound is None else model.sign * bound
    fact = bound_text(model, bound)
    if _certified(model, result, judge) >= (math.inf if claimed is None else claimed):
        return fact
    if not result.search:
        raise RejectedError("bound-follows", f"the certificate does not show that {fact}")
    if cheaper_than(model, claimed, judge) is not None:
        raise RejectedError("model-search", f"z3 finds a solution, against the claim: {fact}")
    return f"{fact} {BY_SEARCH}"


def bound_text(model: Model, bound: Number | None) -> str:
    if bound is None:
        return "no solution exists"
    return f"OPT {'>=' if model.sign > 0 else '<='} {number_text(bound)}"


def _certified(model: Model, result: ModelResult, judge: Judge) -> Number | float:
    """No solution costs less."""
    if result.witness is None or result.result is None:
        return -math.inf
    instance = relaxation(model, result.witness, Instance)
    makespan = result.result.lower_bound or 0
    if makespan or result.result.infeasible:  # a bound of 0 needs no certificate
        judge.require_all(all_claims(instance, result.result))
    if result.result.infeasible:
        return math.inf
    return rounded_up(model, result.witness.base + result.witness.unit * makespan)


def rounded_up(model: Model, cost: Number) -> Number:
    """If only whole numbers enter the cost, it moves in steps."""
    if not model.cost or not all(model.variables[i].is_integer for i in model.cost):
        return cost
    scale = math.lcm(*(a.denominator for a in model.cost.values()))
    step = Fraction(math.gcd(*(int(a * scale) for a in model.cost.values())), scale)
    return model.fixed_cost + step * math.ceil((cost - model.fixed_cost) / step)


def is_searchable(model: Model) -> bool:
    return len(model.variables) + sum(len(row.terms) for row in model.rows) <= MAX_SEARCH_TERMS


def cheaper_than(model: Model, cost: Number | None, judge: Judge) -> Point | None:
    """A solution below that cost, or with None any solution. None if z3 shows there is none."""
    if not is_searchable(model):
        raise LimitError(f"z3 searches no model of more than {MAX_SEARCH_TERMS:,} terms")
    question = script(model)
    if cost is not None:
        question += f"(assert (< {sum_of(model, model.cost)} {exactly(cost - model.fixed_cost)}))"
    solution = judge.solution(question)
    return None if solution is None else point_in(solution)


def point_in(solution: Any) -> Point:
    """z3 leaves out a variable whose value makes no difference."""
    point = {}
    for unknown in solution.decls():
        value = solution[unknown]
        exact = Fraction(z3.is_true(value) if z3.is_bool(value) else value.as_string())
        if exact:
            point[int(unknown.name().removeprefix("x"))] = exact
    return point
