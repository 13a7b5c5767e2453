"""One implication to be proved for all values."""

from collections.abc import Iterator, Sequence
from typing import Any

import z3
from attrs import frozen

from pebblepush_proofs.terms import Term, integers, reals

__all__ = ["Obligation", "Outcome", "Steps", "Term", "integers", "reals", "values_in"]

Steps = Iterator[tuple[str, list[Term], Term]]
"""Each step's name, premises and conclusion."""
TIMEOUT_MS = 20_000


@frozen
class Obligation:
    """With `is_sharp`, the premises are weakened on purpose, and a counterexample must exist."""

    statement: str
    step: str
    premises: Sequence[Term]
    conclusion: Term
    is_sharp: bool = False

    @property
    def name(self) -> str:
        return f"{self.statement}: {self.step}"

    def _script(self, *more: Term) -> str:
        solver = z3.Solver()
        solver.add(*self.premises, *more)
        return str(solver.sexpr())

    def _solver(self, *more: Term) -> Any:
        """In a context of its own, as z3's luck on products depends on all that it saw before."""
        solver = z3.Solver(ctx=z3.Context())
        solver.set(timeout=TIMEOUT_MS, ctrl_c=False)
        solver.from_string(self._script(*more))
        return solver

    def smtlib(self) -> str:
        """Unsatisfiable exactly if the implication holds."""
        expected = "sat" if self.is_sharp else "unsat"
        body = self._script(z3.Not(self.conclusion))
        return f"; {self.name}\n; expected: {expected}\n(set-logic ALL)\n{body}(check-sat)\n"

    def check(self) -> Outcome:
        possible = self._solver().check()
        if possible != z3.sat:
            return Outcome(self.name, False, f"the premises are not shown satisfiable ({possible})")
        solver = self._solver(z3.Not(self.conclusion))
        answer = solver.check()
        if answer == z3.unknown:
            return Outcome(self.name, False, "z3 could not decide it")
        if answer == z3.unsat:
            detail = "no counterexample exists" if self.is_sharp else "proved for all values"
            return Outcome(self.name, not self.is_sharp, detail)
        return Outcome(self.name, self.is_sharp, f"counterexample {values_in(solver.model())}")


@frozen
class Outcome:
    name: str
    passed: bool
    detail: str
    unreached: Sequence[str] = ()


def values_in(model: Any) -> str:
    return ", ".join(sorted(f"{v.name()} = {model[v]}" for v in model.decls() if v.arity() == 0))
