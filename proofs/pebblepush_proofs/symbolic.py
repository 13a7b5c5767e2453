"""Numbers that are linear in unknowns, and a driver that runs code down every feasible branch.

Comparing two such numbers asks the driver. It tries one feasible answer now, and the other on a
later run of the same code.
"""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from typing import Any

import z3
from attrs import define

from pebblepush_proofs.obligation import Term, values_in

Coefficients = frozenset[tuple[str, Fraction]]
"""The constant is the coefficient of the name ""."""


class UndecidedBranchError(Exception):
    """z3 answered `unknown`, so some path may have been missed."""


class Linear:
    """Equal forms are one object, so that operations on them can be cached by identity."""

    def __init__(self, paths: Paths, coefficients: Coefficients) -> None:
        self.paths, self.coefficients = paths, coefficients

    def __add__(self, other: Any) -> Linear:
        return self.paths.combine(self, 1, other)

    def __sub__(self, other: Any) -> Linear:
        return self.paths.combine(self, -1, other)

    def __rsub__(self, other: Any) -> Linear:
        return self.paths.combine(other, -1, self)

    def __mul__(self, factor: int | Fraction) -> Linear:
        return self.paths.combine(0, factor, self)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Linear:
        return self * -1

    def __truediv__(self, divisor: int) -> Linear:
        return self * Fraction(1, divisor)

    def __floor__(self) -> Linear:
        return self.paths.floor(self)

    def __ceil__(self) -> Linear:
        return -self.paths.floor(-self)

    def __floordiv__(self, divisor: int) -> Linear:
        return self.paths.floor(self / divisor)

    def __gt__(self, other: Any) -> bool:
        return self.paths.is_positive(self - other)

    def __lt__(self, other: Any) -> bool:
        return self.paths.is_positive(self.__rsub__(other))

    def __ge__(self, other: Any) -> bool:
        return not self < other

    def __le__(self, other: Any) -> bool:
        return not self > other

    def __eq__(self, other: Any) -> bool:
        if not isinstance(other, Linear | int | Fraction):
            return NotImplemented
        return self is other or (self <= other and self >= other)

    __hash__ = object.__hash__

    def __bool__(self) -> bool:
        return self != 0

    def __repr__(self) -> str:
        return (
            " + ".join(f"{c}·{name}" if name else str(c) for name, c in sorted(self.coefficients))
            or "0"
        )


def _common_denominator(form: Linear) -> int:
    return math.lcm(*(c.denominator for _, c in form.coefficients))


@define
class _Branch:
    """A point on the current path: the answers yet to be finished, the current one last."""

    answers: list[Any]
    question: Term | None


class Paths:
    def __init__(self, sort: Callable[[str], Term]) -> None:
        self.sort, self.solver = sort, z3.SimpleSolver()
        self.solver.set(ctrl_c=False)
        self.solver.set("arith.solver", 2)  # the simplex solver, quicker on such small questions
        self.forms: dict[Coefficients, Linear] = {}
        self.combine, self.positive = cache(self._combine), cache(self._positive)
        self.floors: dict[str, Term] = {}
        self.trail: list[_Branch] = []
        self.known: dict[Linear, bool] = {}
        self.depth = 0

    def form(self, coefficients: dict[str, Fraction]) -> Linear:
        key = frozenset((name, c) for name, c in coefficients.items() if c)
        return self.forms.setdefault(key, Linear(self, key))

    def unknown(self, name: str) -> Any:
        return self.form({name: Fraction(1)})

    def _combine(self, left: Any, factor: int | Fraction, right: Any) -> Linear:
        total: dict[str, Fraction] = {}
        for side, scale in (left, 1), (right, factor):
            for name, c in side.coefficients if isinstance(side, Linear) else [("", side)]:
                total[name] = total.get(name, Fraction(0)) + Fraction(scale) * c
        return self.form(total)

    def floor(self, form: Linear) -> Linear:
        """For integer unknowns. A floor that is not linear becomes one more unknown."""
        if self.sort is not z3.Int:
            raise ArithmeticError("only integer unknowns can be rounded")
        if all(c.denominator == 1 for name, c in form.coefficients if name):
            return self.form({name: Fraction(math.floor(c)) for name, c in form.coefficients})
        name = f"⌊{form}⌋"
        if name not in self.floors:
            self.floors[name] = self._scaled_term(form) / _common_denominator(form)
        return self.form({name: Fraction(1)})

    def _scaled_term(self, form: Linear) -> Term:
        """The form times its common denominator, so that all coefficients are integers."""
        scale = _common_denominator(form)
        total = 0 * self.sort("zero")
        for name, c in sorted(form.coefficients):
            total += int(c * scale) * self._term_of(name)
        return total

    def _term_of(self, name: str) -> Term:
        if name in self.floors:
            return self.floors[name]
        return self.sort(name) if name else 1

    def _positive(self, form: Linear) -> tuple[Term, Term]:
        """`form > 0` and its negation."""
        holds = self._scaled_term(form) > 0
        return holds, z3.Not(holds)

    def assume(self, positive: Iterable[Linear] = (), non_negative: Iterable[Linear] = ()) -> None:
        self.solver.add(
            *(self.positive(x)[0] for x in positive), *(self.positive(-x)[1] for x in non_negative)
        )

    def is_possible(self, *conditions: Term) -> bool:
        assumed = (z3.Ast * len(conditions))(
            *(c.as_ast() for c in conditions)
        )  # skips slow coercion
        answer = z3.Z3_solver_check_assumptions(
            self.solver.ctx.ref(), self.solver.solver, len(conditions), assumed
        )
        if answer == z3.Z3_L_UNDEF:
            raise UndecidedBranchError(self.solver.reason_unknown())
        return bool(answer == z3.Z3_L_TRUE)

    def is_positive(self, form: Linear) -> bool:
        if form not in self.known:
            if self.depth == len(self.trail):
                self._extend(self._branch_on(form))
            self.known[form] = self._follow()
        return self.known[form]

    def _branch_on(self, form: Linear) -> _Branch:
        holds, fails = self.positive(form)
        if not self.is_possible(holds):
            return _Branch([False], None)
        if not self.is_possible(fails):
            return _Branch([True], None)
        return _Branch([False, True], (fails, holds))

    def choose[T](self, options: list[T]) -> T:
        """Every option in turn, over the runs."""
        if self.depth == len(self.trail):
            self._extend(_Branch(list(range(len(options))), None))
        return options[int(self._follow())]

    def _extend(self, branch: _Branch) -> None:
        self.trail.append(branch)
        if branch.question is not None:
            self.solver.push()
            z3.Z3_solver_assert(
                self.solver.ctx.ref(),
                self.solver.solver,
                branch.question[branch.answers[-1]].as_ast(),
            )

    def _follow(self) -> Any:
        self.depth += 1
        return self.trail[self.depth - 1].answers[-1]

    def explore(self, code: Callable[[], None]) -> int:
        """Run the code once for each path, and count them. An exception leaves its path assumed."""
        count = 0
        more = self.is_possible()
        while more:
            self.depth, self.known = 0, {}
            code()
            count += 1
            more = self._backtrack()
        return count

    def _backtrack(self) -> bool:
        while self.trail:
            branch = self.trail.pop()
            if branch.question is not None:
                self.solver.pop()
            branch.answers.pop()
            if branch.answers:
                self._extend(branch)
                return True
        return False

    def witness(self) -> str:
        """Values of the unknowns that lead down the current path."""
        self.solver.check()
        return values_in(self.solver.model())
