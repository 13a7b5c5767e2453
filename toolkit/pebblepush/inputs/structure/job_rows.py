"""The rows that narrow a variable's bounds, and those that put a job on one of its machines."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from pebblepush.support.exact import Number
from pebblepush_verifier.consequences import Consequences, Multipliers
from pebblepush_verifier.model import Row


class Side(NamedTuple):
    """One limit of a row: 1 is the upper, and -1 the lower."""

    row: str
    sign: int


class JobRow(NamedTuple):
    row: Row
    multiplier: Number
    """It turns the row into 1 - (the sum of the choices) <= 0."""
    choices: Sequence[int]


def sides_of(row: Row) -> list[int]:
    return [sign for sign, limit in ((1, row.upper), (-1, row.lower)) if limit is not None]


def limit_of(row: Row, sign: int) -> Number:
    return (row.upper if sign > 0 else row.lower) or 0


def sides_used(multipliers: Multipliers) -> list[Side]:
    return [Side(row, 1 if times > 0 else -1) for row, times in multipliers.items()]


def is_live(known: Consequences, i: int) -> bool:
    return (known.lower[i], known.upper[i]) != (0, 0)


def is_fixed(known: Consequences, i: int) -> bool:
    return known.lower[i] is not None and known.lower[i] == known.upper[i]


def narrow_by_simple_rows(known: Consequences) -> list[Multipliers]:
    """Those on one variable, and those that keep several at 0."""
    narrowing: list[Multipliers] = []
    for row in known.model.rows:
        for sign in sides_of(row):
            if len(row.terms) == 1 or (limit_of(row, sign) == 0 and _only_adds(known, row, sign)):
                narrowing.append({row.name: sign})
                known.narrow(narrowing[-1])
    return narrowing


def _only_adds(known: Consequences, row: Row, sign: int) -> bool:
    return all(sign * a > 0 and known.lower[i] == 0 for i, a in row.terms.items())


def job_like_rows(known: Consequences) -> list[JobRow]:
    """Equations come first, and then the longer."""
    found = list(filter(None, (_as_job_row(known, row) for row in known.model.rows)))
    return sorted(found, key=lambda job: (job.row.lower != job.row.upper, -len(job.row.terms)))


def _as_job_row(known: Consequences, row: Row) -> JobRow | None:
    coefficient = next(iter(row.terms.values()), None)
    if coefficient is None or coefficient != (row.lower if coefficient > 0 else row.upper):
        return None
    for i, other in row.terms.items():
        lower = known.lower[i]
        counts = known.model.variables[i].is_integer and lower is not None and lower >= 0
        if other != coefficient or not counts:
            return None
    choices = [i for i in row.terms if is_live(known, i)]
    return JobRow(row, inverse(-coefficient), choices) if choices else None


def inverse(value: Number) -> Number:
    """Whole if it can be, as sums of fractions are slow."""
    return value if value in (1, -1) else 1 / Fraction(value)


def disjoint(jobs: Iterable[JobRow]) -> list[JobRow]:
    chosen = []
    taken: set[int] = set()
    for job in jobs:
        if taken.isdisjoint(job.choices):
            taken.update(job.choices)
            chosen.append(job)
    return chosen
