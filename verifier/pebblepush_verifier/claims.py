"""What is put to z3, in SMT-LIB. Only numbers enter a formula, never an id."""

from collections.abc import Iterable
from typing import NamedTuple

from pebblepush_verifier.documents import Number


class Claim(NamedTuple):
    """A formula without unknowns, which must be true. Python picks the terms; z3 calculates."""

    condition: str
    formula: str
    if_false: str


class RejectedError(Exception):
    """A condition does not hold."""

    def __init__(self, condition: str, reason: str) -> None:
        super().__init__(condition, reason)
        self.condition = condition
        self.reason = reason


class LimitError(Exception):
    """The check is past a limit of time or size, so the result is undecided."""


def total(terms: Iterable[object]) -> str:
    """A sum. SMT-LIB wants two terms at least, hence the zeros."""
    return f"(+ 0 0 {' '.join(map(str, terms))})"


def all_of(formulas: Iterable[str]) -> str:
    return "(and true true\n" + "\n".join(formulas) + ")"


def compare(relation: str, term: object, value: Number) -> str:
    """Compare a whole term with a fraction, without leaving the integers."""
    return f"({relation} (* {value.denominator} {term}) {value.numerator})"


def numeral(value: int) -> str:
    """SMT-LIB has no negative literals."""
    return str(value) if value >= 0 else f"(- {-value})"
