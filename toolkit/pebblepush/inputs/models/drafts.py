"""A model while it is being read, whatever its format."""

import math
from collections.abc import Sequence
from fractions import Fraction

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.support.exact import Number, signed_decimal
from pebblepush.support.wording import counted, shown
from pebblepush_verifier.model import Model, Row, Variable

Limit = Number | float
"""A float is plus or minus infinity."""
ENDLESS = 10**20
"""Solvers take a limit of this size for none."""
INFINITY = ("inf", "infinity")


@frozen
class ModelFile:
    model: Model
    kind: str
    states_its_sense: bool = True
    notes: Sequence[str] = ()

    @property
    def description(self) -> str:
        model = self.model
        size = f"{counted(len(model.variables), 'variable')}, {counted(len(model.rows), 'row')}"
        sense = "minimised" if model.sign > 0 else "maximised"
        if not self.states_its_sense:
            sense += ", as it states no sense"
        return "; ".join([f"{self.kind} ({size}), {sense}", *self.notes])


def unsupported(what: str) -> InputError:
    return InputError(f"{what} are not supported: only linear rows, bounds and integers are")


class Draft:
    """Errors name no place. The reader adds that."""

    def __init__(self) -> None:
        self.position: dict[str, int] = {}
        self.lower: dict[int, Limit] = {}
        self.upper: dict[int, Limit] = {}
        self.integers: set[int] = set()
        self.binaries: set[int] = set()
        self.rows: dict[str, Row] = {}
        self.objective: dict[int, Number] = {}
        self.offset: Number = 0
        self.sign = 1
        self._numbers: dict[str, Number] = {}

    def variable(self, name: str) -> int:
        return self.position.setdefault(name, len(self.position))

    def number(self, word: str) -> Number:
        if word not in self._numbers:
            exact = Fraction(signed_decimal(word, "a value"))
            self._numbers[word] = exact.numerator if exact.denominator == 1 else exact
        return self._numbers[word]

    def limit(self, word: str) -> Limit:
        if word.lower().lstrip("+-") in INFINITY:
            return -math.inf if word.startswith("-") else math.inf
        return self.number(word)

    def add_row(
        self, name: str | None, terms: dict[int, Number], lower: Limit, upper: Limit
    ) -> None:
        """A row with no name, or with that of another, is called after its place among the rows."""
        while name is None or name in self.rows:
            name = f"{name or ''}#{len(self.rows) + 1}"
        self.rows[name] = Row(name, _nonzero(terms), _finite(lower, -1), _finite(upper, 1))

    def model(self) -> Model:
        variables = [self._variable(name, i) for name, i in self.position.items()]
        cost = {i: self.sign * a for i, a in _nonzero(self.objective).items()}
        return Model(variables, list(self.rows.values()), cost, self.sign * self.offset, self.sign)

    def _variable(self, name: str, i: int) -> Variable:
        lower, upper = self.lower.get(i, 0), self.upper.get(i, math.inf)
        if upper < 0 and i not in self.lower:
            raise InputError(
                f"{shown(name)} has an upper bound below 0 and no lower bound, which solvers read "
                "differently. Give it one"
            )
        if i in self.binaries:
            lower, upper = max(lower, 0), min(upper, 1)
        is_integer = i in self.integers or i in self.binaries
        return Variable(name, _finite(lower, -1), _finite(upper, 1), is_integer)


def _nonzero(terms: dict[int, Number]) -> dict[int, Number]:
    return terms if all(terms.values()) else {i: a for i, a in terms.items() if a}


def _finite(limit: Limit, side: int) -> Number | None:
    if side * limit >= ENDLESS:
        return None
    if isinstance(limit, float):
        raise InputError("an infinite limit is on the wrong side, so that nothing can meet it")
    return limit
