"""z3 terms that the reference's functions take in place of numbers, `if` statements included.

`cases` runs a function once for each way in which its comparisons can turn out. Unlike the numbers
of `symbolic`, these may be multiplied and divided by each other, at a much higher cost.
"""

from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from typing import Any

import z3
from attrs import frozen

Term = Any
"""A z3 expression."""

_PRUNING_TIMEOUT_MS = 2_000


class Condition(z3.BoolRef):  # type: ignore[misc]
    """A comparison. It has a truth value only inside `cases`."""

    def __init__(self, term: Term) -> None:
        super().__init__(term.ast, term.ctx)

    def __bool__(self) -> bool:
        return _path.get().decide(self)


def _giving(kind: Callable[[Term], Term], operation: str) -> Callable[..., Term]:
    def method(*operands: Term) -> Term:
        return kind(getattr(z3.ArithRef, operation)(*operands))

    return method


class Number(z3.ArithRef):  # type: ignore[misc]
    """A real term that also has Python's integer operations, so that it mixes with fractions."""

    def __init__(self, term: Term) -> None:
        super().__init__(term.ast, term.ctx)

    def __floor__(self) -> Number:
        return Number(z3.ToReal(z3.ToInt(self)))

    def __ceil__(self) -> Number:
        return Number(-Number(-self).__floor__())

    def __floordiv__(self, divisor: int) -> Number:
        return Number(self / divisor).__floor__()

    def __bool__(self) -> bool:
        return bool(self != 0)


for _name in "add", "radd", "sub", "rsub", "mul", "rmul", "truediv", "rtruediv", "neg":
    setattr(Number, f"__{_name}__", _giving(Number, f"__{_name}__"))
for _name in "lt", "le", "gt", "ge", "eq", "ne":
    setattr(Number, f"__{_name}__", _giving(Condition, f"__{_name}__"))


def integers(names: str) -> list[Term]:
    return [Number(z3.ToReal(z3.Int(name))) for name in names.split()]


def reals(names: str) -> list[Term]:
    return [Number(z3.Real(name)) for name in names.split()]


@frozen
class Case[T]:
    """The function returns `result` whenever `condition` holds."""

    condition: Term
    result: T


class _Path:
    """One run: it repeats the answers given, and then takes the first that is possible."""

    def __init__(self, premises: Sequence[Term], answers: list[bool]) -> None:
        self.answers = answers
        self.conditions: list[Term] = []
        self.not_taken: list[list[bool]] = []
        self.solver = z3.SimpleSolver()
        self.solver.set(timeout=_PRUNING_TIMEOUT_MS, ctrl_c=False)
        self.solver.add(*premises)

    def may_hold(self, condition: Term) -> bool:
        """If z3 cannot tell, the case is kept."""
        return bool(self.solver.check(condition) != z3.unsat)

    def decide(self, condition: Term) -> bool:
        depth = len(self.conditions)
        if depth == len(self.answers):
            can_be_true = self.may_hold(condition)
            if can_be_true and self.may_hold(z3.Not(condition)):
                self.not_taken.append([*self.answers, False])
            self.answers.append(can_be_true)
        answer = self.answers[depth]
        self.conditions.append(condition if answer else z3.Not(condition))
        self.solver.add(self.conditions[-1])
        return answer


_path: ContextVar[_Path] = ContextVar("a comparison of terms was used outside `cases`")


def cases[T](function: Callable[[], T], premises: Sequence[Term]) -> Iterator[Case[T]]:
    """Together, the cases cover all values that meet the premises."""
    waiting: list[list[bool]] = [[]]
    while waiting:
        path = _Path(premises, waiting.pop())
        token = _path.set(path)
        try:
            result = function()
        finally:
            _path.reset(token)
        waiting += path.not_taken
        yield Case(z3.And(*premises, *path.conditions), result)
