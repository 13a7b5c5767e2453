"""A solver's own model: linear rows over variables, and what makes some values a solution."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from attrs import frozen

from pebblepush_verifier.claims import Claim, all_of, numeral, total
from pebblepush_verifier.documents import Number, shown

Terms = Mapping[int, Number]
"""A coefficient for some variables, by their positions. None is 0."""
Point = Mapping[int, Number]
"""A value for some variables. The others are 0."""


class Variable(NamedTuple):
    """Here and in a row, None is no limit."""

    name: str
    lower: Number | None
    upper: Number | None
    is_integer: bool


class Row(NamedTuple):
    name: str
    terms: Terms
    lower: Number | None
    upper: Number | None


@frozen(repr=False)
class Model:
    """The cost, which is to be small, is `sign` times the objective. No two rows share a name."""

    variables: Sequence[Variable]
    rows: Sequence[Row]
    cost: Terms
    fixed_cost: Number
    sign: int


def solution_claims(model: Model, point: Point, cost: Number) -> Iterator[Claim]:
    for i, variable in enumerate(model.variables):
        value, name = point.get(i, 0), shown(variable.name)
        yield Claim("model-bounds", within(variable, exactly(value)), f"{name} is out of bounds")
        if variable.is_integer and value.denominator != 1:
            yield Claim("model-integers", f"(is_int {exactly(value)})", f"{name} is not whole")
    for row in model.rows:
        holds = within(row, _sum_at(row.terms, point))
        yield Claim("model-rows", holds, f"row {shown(row.name)} is broken")
    is_stated = f"(= {_sum_at(model.cost, point)} {exactly(cost - model.fixed_cost)})"
    yield Claim("model-objective", is_stated, "the values do not have the stated objective")


def _sum_at(terms: Terms, point: Point) -> str:
    return total(f"(* {exactly(a)} {exactly(point[i])})" for i, a in terms.items() if i in point)


def exactly(value: Number) -> str:
    top = numeral(value.numerator)
    return top if value.denominator == 1 else f"(/ {top} {value.denominator})"


def within(limits: Variable | Row, term: str) -> str:
    lower = [] if limits.lower is None else [exactly(limits.lower)]
    upper = [] if limits.upper is None else [exactly(limits.upper)]
    return f"(<= {' '.join([*lower, term, *upper])})" if lower or upper else "true"


def script(model: Model) -> str:
    """The whole model in SMT-LIB. Variable i is xi, and a Boolean if it can only be 0 or 1."""
    declarations, conditions = [], []
    for i, variable in enumerate(model.variables):
        sort = "Bool" if _is_binary(variable) else "Int" if variable.is_integer else "Real"
        declarations.append(f"(declare-const x{i} {sort})")
        if not _is_binary(variable):
            conditions.append(within(variable, f"x{i}"))
    conditions += [within(row, sum_of(model, row.terms)) for row in model.rows]
    return f"{''.join(declarations)}(assert {all_of(conditions)})"


def sum_of(model: Model, terms: Terms) -> str:
    products = []
    for i, a in terms.items():
        is_binary = _is_binary(model.variables[i])
        products.append(f"(ite x{i} {exactly(a)} 0)" if is_binary else f"(* {exactly(a)} x{i})")
    return total(products)


def _is_binary(variable: Variable) -> bool:
    return variable.is_integer and (variable.lower, variable.upper) == (0, 1)
