"""What follows from a model's rows: tighter bounds, and inequalities over a few variables."""

import math
from collections import defaultdict
from collections.abc import Container, Mapping
from fractions import Fraction
from typing import NamedTuple

from pebblepush_verifier.claims import RejectedError
from pebblepush_verifier.documents import Number, shown
from pebblepush_verifier.model import Model, Row, Terms

Multipliers = Mapping[str, Number]
"""By the rows' names. One above 0 takes the row's upper limit, and one below 0 its lower limit."""


class Form(NamedTuple):
    """The sum of the terms and the constant."""

    terms: Terms
    constant: Number


ZERO = Form({}, 0)


class Consequences:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.rows = {row.name: row for row in model.rows}
        self.lower = [variable.lower for variable in model.variables]
        self.upper = [variable.upper for variable in model.variables]

    def row(self, name: str) -> Row:
        if name not in self.rows:
            raise RejectedError("witness-names", f"the model has no row {shown(name)}")
        return self.rows[name]

    def least(self, i: int, coefficient: Number) -> Number | None:
        """Of one term, by the variable's bounds. None if it has no least value."""
        bound = self.lower[i] if coefficient > 0 else self.upper[i]
        return None if bound is None else coefficient * bound

    def added(self, multipliers: Multipliers, start: Form = ZERO) -> Form:
        """In every solution, this is at most `start`: each row adds something that is 0 or less."""
        terms: defaultdict[int, Number] = defaultdict(int, start.terms)
        constant = start.constant
        for name, multiplier in multipliers.items():
            row = self.row(name)
            limit = row.upper if multiplier > 0 else row.lower
            if limit is None:
                raise RejectedError("witness-signs", f"row {shown(name)} has no limit on that side")
            constant -= multiplier * limit
            for i, coefficient in row.terms.items():
                terms[i] += multiplier * coefficient
        return Form({i: a for i, a in terms.items() if a}, constant)

    def keeping(self, kept: Container[int], form: Form) -> Form:
        """At most the form: every other term is replaced by its least value."""
        constant = form.constant
        for i, coefficient in form.terms.items():
            least = 0 if i in kept else self.least(i, coefficient)
            if least is None:
                name = shown(self.model.variables[i].name)
                raise RejectedError("witness-terms", f"the term with {name} has no least value")
            constant += least
        return Form({i: a for i, a in form.terms.items() if i in kept}, constant)

    def narrow(self, multipliers: Multipliers) -> None:
        """No term of a form that is 0 or less can exceed what the others leave it."""
        form = self.added(multipliers)
        alone = form.terms if len(form.terms) == 1 else ()
        least_of_all = self.keeping(alone, form).constant
        for i, coefficient in form.terms.items():
            own = 0 if alone else self.least(i, coefficient) or 0
            self._limit(i, Fraction(own - least_of_all, coefficient), is_upper=coefficient > 0)

    def _limit(self, i: int, limit: Number, is_upper: bool) -> None:
        if self.model.variables[i].is_integer:
            limit = math.floor(limit) if is_upper else math.ceil(limit)
        bounds, tighter = (self.upper, min) if is_upper else (self.lower, max)
        known = bounds[i]
        bounds[i] = limit if known is None else tighter(known, limit)
