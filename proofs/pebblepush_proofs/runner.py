"""Choose proofs with z3 by name, and run them."""

import multiprocessing
import re
import signal
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from attrs import frozen

from pebblepush_proofs import (
    bounded,
    budget,
    certificate_rule,
    general,
    guesses,
    ratios,
    two_valued,
)
from pebblepush_proofs.bounded import Explored
from pebblepush_proofs.catalogue import slug, whole_item
from pebblepush_proofs.obligation import Obligation, Outcome

__all__ = ["CHECKED_ON_THE_CODE", "Plan", "all_obligations", "names", "slug"]

Progress = Callable[[str], None]
Mapper = Callable[[Callable[[Any], Explored], Sequence[Any]], Iterable[Explored]]

MACHINES = 3
PEBBLES: dict[bounded.Algorithm, int] = {
    "Algorithm 1": 2,  # Definition 3(4) has nothing to choose between with fewer
    "Modified Algorithm 1": 1,
    "Algorithm 2": 1,
}
_TWO_VALUED = (
    "Figure 1",
    "Definition 3",
    "Proposition 2",
    "Claim 1",
    "Lemma 1",
    "Lemma 2",
    "Potential",
)
CHECKED_ON_THE_CODE: dict[bounded.Algorithm, tuple[str, ...]] = {
    "Algorithm 1": _TWO_VALUED,
    "Modified Algorithm 1": _TWO_VALUED,
    "Algorithm 2": (
        *("Figure 5", "Figure 6", "Definition 4", "Proposition 3", "Potential"),
        *(f"Lemma {n}" for n in range(3, 9)),
        *(f"Claim {n}" for n in (2, 3, 4, 6, 7, 8, 9)),  # Claim 5 needs four machines
    ),
}


def obligations() -> Iterator[Obligation]:
    """Built afresh, so that they follow the reference as it is now."""
    for module in two_valued, general, budget, certificate_rule, ratios:
        yield from module.obligations()


def all_obligations() -> list[Obligation]:
    return list(obligations())


def names() -> list[str]:
    found = {obligation.statement for obligation in all_obligations()}
    for algorithm, covered in CHECKED_ON_THE_CODE.items():
        found |= {algorithm, *covered}
    return sorted(map(slug, found), key=_with_padded_numbers)


def _with_padded_numbers(name: str) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(2), name)


@frozen
class Plan:
    """`theorems` are those whose whole guesses are run. An empty `wanted` means everything."""

    wanted: frozenset[str]
    obligations: list[Obligation]
    theorems: list[str]
    algorithms: list[bounded.Algorithm]

    @staticmethod
    def of(statements: Sequence[str] = ()) -> Plan:
        """Everything, or whatever bears on the named statements."""
        wanted = frozenset(map(slug, statements))

        def is_wanted(*names: str) -> bool:
            return not wanted or not wanted.isdisjoint(map(slug, names))

        return Plan(
            wanted,
            [o for o in all_obligations() if is_wanted(o.statement, o.name)],
            [theorem for theorem in guesses.ALGORITHMS if is_wanted(theorem)],
            [a for a, covered in CHECKED_ON_THE_CODE.items() if is_wanted(a, *covered)],
        )

    @property
    def is_empty(self) -> bool:
        return not (self.obligations or self.theorems or self.algorithms)

    def run(
        self,
        machines: int = MACHINES,
        pebbles: int | None = None,
        workers: int = 1,
        progress: Progress = lambda text: None,
    ) -> Iterator[Outcome]:
        for obligation in self.obligations:
            progress(obligation.name)
            yield obligation.check()
        with _mapper(workers if self.algorithms else 1) as mapper:
            for theorem in self.theorems:
                yield _run_guesses(theorem, mapper, progress)
            for algorithm in self.algorithms:
                most = PEBBLES[algorithm] if pebbles is None else pebbles
                yield _run_algorithm(algorithm, machines, most, mapper, progress)

    def unreached(self, outcomes: Iterable[Outcome]) -> list[str]:
        """The wanted statements that no step proved, and that some run was too small for."""
        missed = {slug(name) for outcome in outcomes for name in outcome.unreached}
        missed -= {slug(obligation.statement) for obligation in self.obligations}
        return sorted(missed & self.wanted if self.wanted else missed)


@contextmanager
def _mapper(workers: int) -> Iterator[Mapper]:
    if workers == 1:
        yield map
        return
    context = multiprocessing.get_context("spawn")
    with context.Pool(workers, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        yield pool.imap


def _run_guesses(theorem: str, mapper: Mapper, progress: Progress) -> Outcome:
    name = (
        f"{theorem}: a whole guess of the code, for all weights, "
        f"on {guesses.MACHINES} machines with at most {guesses.JOBS} jobs"
    )
    shapes = [shape for shape in guesses.shapes() if shape.theorem == theorem]
    total = _add_up(theorem, mapper(guesses.explore, shapes), len(shapes), progress)
    return Outcome(name, total.failure is None, total.failure or _counts(total, len(shapes)))


def _run_algorithm(
    algorithm: bounded.Algorithm, machines: int, pebbles: int, mapper: Mapper, progress: Progress
) -> Outcome:
    name = (
        f"{algorithm}: the code, for all weights, on at most {machines} machines with at most "
        f"{pebbles} {'pebble' if pebbles == 1 else 'pebbles'}"
    )
    shapes = list(bounded.shapes(algorithm, machines, pebbles))
    total = _add_up(algorithm, mapper(bounded.explore, shapes), len(shapes), progress)
    if total.failure is not None:
        return Outcome(name, False, total.failure)
    reached = set(map(whole_item, total.checks))
    unreached = [s for s in CHECKED_ON_THE_CODE[algorithm] if s not in reached]
    detail = _counts(total, len(shapes))
    if unreached:
        detail += f"; too small to reach {', '.join(unreached)}"
    return Outcome(name, True, detail, unreached)


def _add_up(title: str, results: Iterable[Explored], shapes: int, progress: Progress) -> Explored:
    """Stops at the first failure."""
    paths = 0
    checks: Counter[str] = Counter()
    for done, explored in enumerate(results, start=1):
        if explored.failure is not None:
            return explored
        paths += explored.paths
        checks += explored.checks
        progress(f"{title}: shape {done:,} of {shapes:,}, {paths:,} paths")
    return Explored(paths, checks, None)


def _counts(total: Explored, shapes: int) -> str:
    return f"{shapes:,} shapes, {total.paths:,} paths, {total.checks.total():,} checks"
