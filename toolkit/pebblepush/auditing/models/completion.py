"""Exact values for the variables that are left, once some are fixed. The verifier checks them."""

import math
from collections.abc import Container
from fractions import Fraction

import z3
from attrs import evolve

from pebblepush.support.exact import Number
from pebblepush_verifier.claims import LimitError
from pebblepush_verifier.model import Model, Point, Row, Terms, Variable, script, sum_of
from pebblepush_verifier.model_check import MAX_SEARCH_TERMS, is_searchable, point_in


def value_at(terms: Terms, point: Point) -> Number:
    return sum(coefficient * point[i] for i, coefficient in terms.items() if i in point)


def cost_at(model: Model, point: Point) -> Number:
    return model.fixed_cost + value_at(model.cost, point)


def excess(limits: Row | Variable, value: Number) -> Number:
    """How far the value is outside the limits."""
    if limits.upper is not None and value > limits.upper:
        return value - limits.upper
    return limits.lower - value if limits.lower is not None and value < limits.lower else 0


def completed(model: Model, point: Point, free: Container[int], seconds: float) -> Point | None:
    """The cheapest solution that differs from the point in free variables only, if there is one.

    Raises LimitError if z3 does not find out in time.
    """
    fixed = {i: value for i, value in point.items() if value and i not in free}
    positions = [i for i in range(len(model.variables)) if i in free]
    rest = _rest(model, fixed, positions)
    found = None if rest is None else _cheapest(rest, seconds)
    return None if found is None else fixed | {positions[k]: x for k, x in found.items()}


def _rest(model: Model, fixed: Point, positions: list[int]) -> Model | None:
    """The model over the free variables. None if the fixed ones break it by themselves."""
    place = {i: k for k, i in enumerate(positions)}
    for i, variable in enumerate(model.variables):
        if i not in place and excess(variable, fixed.get(i, 0)):
            return None
    variables = [model.variables[i] for i in positions]
    rows = []
    for row in model.rows:
        used = value_at(row.terms, fixed)
        terms = {place[i]: a for i, a in row.terms.items() if i in place}
        if not terms and excess(row, used):
            return None
        lower, upper = (None if limit is None else limit - used for limit in (row.lower, row.upper))
        if len(terms) == 1:
            [(k, coefficient)] = terms.items()
            variables[k] = _narrowed(variables[k], coefficient, lower, upper)
        elif terms:
            rows.append(Row(row.name, terms, lower, upper))
    cost = {place[i]: a for i, a in model.cost.items() if i in place}
    return evolve(model, variables=variables, rows=rows, cost=cost)


def _narrowed(
    variable: Variable, coefficient: Number, lower: Number | None, upper: Number | None
) -> Variable:
    if coefficient < 0:
        lower, upper = upper, lower
    lowers = [] if lower is None else [Fraction(lower, coefficient)]
    uppers = [] if upper is None else [Fraction(upper, coefficient)]
    lowers += [] if variable.lower is None else [Fraction(variable.lower)]
    uppers += [] if variable.upper is None else [Fraction(variable.upper)]
    return variable._replace(lower=max(lowers, default=None), upper=min(uppers, default=None))


def _cheapest(model: Model, seconds: float) -> Point | None:
    """If the cost has no least value, any solution."""
    if not is_searchable(model):
        raise LimitError(f"more than {MAX_SEARCH_TERMS:,} terms are left for z3")
    solver = z3.Optimize()
    solver.set(timeout=math.ceil(1000 * min(max(seconds, 0.01), 10**6)))
    solver.from_string(f"{script(model)}(minimize {sum_of(model, model.cost)})")
    answer = solver.check()
    if answer == z3.unknown:
        raise LimitError("z3 gave no answer within the time allowed")
    return point_in(solver.model()) if answer == z3.sat else None
