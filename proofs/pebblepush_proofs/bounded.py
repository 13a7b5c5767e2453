"""The reference's own Explore and Push, under its invariant checks, for all weights up to a size.

Every rock graph that Proposition 1 allows is tried, with every choice of machines and start for
the pebbles, every order of fake orientations and every push. Dedicated loads have no upper limit,
so that a few pebbles are enough to overload a machine.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, combinations_with_replacement, product
from typing import Any, Literal

import z3
from attrs import field, frozen

from pebblepush_proofs.symbolic import Paths, UndecidedBranchError
from pebblepush_reference import general, orientation, two_valued
from pebblepush_reference.choices import Choices, as_in
from pebblepush_reference.events import Event, Listener, Refuted, Scheduled, Started
from pebblepush_reference.instance import Job
from pebblepush_reference.invariants import Report, Violation
from pebblepush_reference.invariants.deep import DeepChecks
from pebblepush_reference.invariants.exploring import ExploreChecks
from pebblepush_reference.invariants.general import GeneralChecks
from pebblepush_reference.invariants.shadow import Shadow, connected_parts
from pebblepush_reference.invariants.two_valued import TwoValuedChecks
from pebblepush_reference.preliminaries import Reduced
from pebblepush_reference.state import Outcome, State, Stuck

Algorithm = Literal["Algorithm 1", "Modified Algorithm 1", "Algorithm 2"]
Edges = tuple[tuple[int, int], ...]
Pebble = tuple[int, tuple[int, ...]]
"""Where it starts, and its machines."""


@frozen
class Shape:
    """An instance without its numbers."""

    algorithm: Algorithm
    machines: int
    rocks: Edges
    pebbles: tuple[Pebble, ...]


@frozen
class Explored:
    paths: int
    checks: Counter[str]
    failure: str | None


def rock_graphs(machines: int) -> Iterator[Edges]:
    """Every labelled graph of trees and cycles, since ties are broken by label."""
    pairs = list(combinations(range(machines), 2))
    for count in range(machines + 1):
        for edges in combinations(pairs, count):
            if _has_only_trees_and_cycles(machines, edges):
                yield edges


def _has_only_trees_and_cycles(machines: int, edges: Edges) -> bool:
    beside: list[list[int]] = [[] for _ in range(machines)]
    for u, v in edges:
        beside[u].append(v)
        beside[v].append(u)
    for part in connected_parts(range(machines), beside):
        degrees = [len(beside[v]) for v in part]
        is_tree = sum(degrees) == 2 * (len(part) - 1)
        is_cycle = set(degrees) == {2}
        if not (is_tree or is_cycle):
            return False
    return True


def kinds_of_pebble(machines: int) -> Iterator[Pebble]:
    for size in range(2, machines + 1):
        for eligible in combinations(range(machines), size):
            for start in eligible:
                yield start, eligible


def shapes(algorithm: Algorithm, machines: int, pebbles: int) -> Iterator[Shape]:
    """All with at most that many machines and pebbles."""
    for n in range(1, machines + 1):
        for rocks, count in product(rock_graphs(n), range(pebbles + 1)):
            for chosen in combinations_with_replacement(kinds_of_pebble(n), count):
                yield Shape(algorithm, n, rocks, chosen)


@frozen
class EveryChoice(Choices):
    paths: Paths = field(kw_only=True)

    def pick[T](self, candidates: Iterable[T]) -> T | None:
        listed = list(candidates)
        return self.paths.choose(listed) if listed else None


def explore_paths(
    paths: Paths, code: Callable[[], None], report: Report, shape: object
) -> Explored:
    """A failure comes with numbers on which it happens."""
    try:
        count = paths.explore(code)
    except Violation as violation:
        failure = f"{violation}, on {shape} with the counterexample {paths.witness()}"
        return Explored(0, report.passed, failure)
    except UndecidedBranchError as error:
        return Explored(0, report.passed, f"z3 could not decide a branch of {shape}: {error}")
    if count == 0:
        return Explored(0, report.passed, f"no values satisfy the premises of {shape}")
    return Explored(count, report.passed, None)


def explore(shape: Shape) -> Explored:
    report = Report()
    runs: list[_General | _TwoValued]
    match shape.algorithm:
        case "Algorithm 1":
            runs = [_TwoValued(shape, report, parity=0)]
        case "Modified Algorithm 1":  # for even and for odd W, so that ⌊W/2⌋ is linear
            runs = [_TwoValued(shape, report, parity) for parity in (0, 1)]
        case "Algorithm 2":
            runs = [_General(shape, report)]
    count = 0
    for run in runs:
        explored = explore_paths(run.paths, run.once, report, shape)
        if explored.failure is not None:
            return explored
        count += explored.paths
    return Explored(count, report.passed, None)


class _Run:
    def __init__(
        self, shape: Shape, report: Report, paths: Paths, t: Any, weights: list[Any]
    ) -> None:
        self.shape, self.report, self.paths, self.t = shape, report, paths, t
        ends = [*(vs for _, vs in shape.pebbles), *shape.rocks]
        self.jobs = dict(enumerate(map(Job, weights, ends, strict=True)))
        dedicated = [paths.unknown(f"dl{v}") for v in range(shape.machines)]
        paths.assume(non_negative=dedicated)
        pebbles = {p: self.jobs[p] for p in range(len(shape.pebbles))}
        self.reduced = Reduced(
            dedicated, {r: job for r, job in self.jobs.items() if r not in pebbles}, pebbles
        )

    def shadow(self) -> Shadow:
        shadow = Shadow(
            self.t, self.reduced.dedicated_load, self.reduced.rocks.values(), self.reduced.pebbles
        )
        for p, (start, _) in enumerate(self.shape.pebbles):
            shadow.held[start].add(p)
        return shadow

    def state(self, *listeners: Listener) -> State:
        def emit(event: Event) -> None:
            if not isinstance(event, Started):  # the shadow has the pebbles already
                for listener in listeners:
                    listener(event)

        start = as_in([start for start, _ in self.shape.pebbles])
        return State(self.reduced, EveryChoice(start, paths=self.paths), emit)

    def finish(self, outcome: Outcome, checks: ExploreChecks) -> None:
        if isinstance(outcome, Stuck):
            return checks(Refuted("stuck", outcome.activated))
        checks(Scheduled([outcome[j] for j in self.jobs]))
        for v, dedicated in enumerate(self.reduced.dedicated_load):
            load = dedicated + sum(job.weight for j, job in self.jobs.items() if outcome[j] == v)
            self.report.require("Schedule", "makespan ≤ target", load <= checks.target, v=v)


class _StepChecks(GeneralChecks):
    def check_rounds(self) -> None:
        """Left out, as it doubles the paths. Coq proves that it follows from the steps checked."""


class _General(_Run):
    """Every comparison is homogeneous, so t = 1 loses nothing, and β stays linear."""

    def __init__(self, shape: Shape, report: Report) -> None:
        paths = Paths(z3.Real)
        beta = paths.unknown("beta")
        self.beta = beta
        pebbles = [paths.unknown(f"pebble{p}") for p in range(len(shape.pebbles))]
        rocks = [paths.unknown(f"rock{u}{v}") for u, v in shape.rocks]
        self.thresholds = orientation.Thresholds.at(1, beta)
        limit = self.thresholds.rock
        paths.assume(
            positive=[1 - beta, *pebbles, *(rock - limit for rock in rocks)],
            non_negative=[
                beta - orientation.LEAST_BETA,
                *(limit - p for p in pebbles),
                *(1 - rock for rock in rocks),
            ],
        )
        super().__init__(shape, report, paths, 1, pebbles + rocks)

    def once(self) -> None:
        shadow = self.shadow()
        checks = _StepChecks(shadow, self.report, self.beta)
        deep = DeepChecks(shadow, self.report, self.thresholds, Choices())
        self.finish(general.algorithm_2(self.state(checks, deep), self.thresholds), checks)


class _TwoValued(_Run):
    def __init__(self, shape: Shape, report: Report, parity: int) -> None:
        paths = Paths(z3.Int)
        self.improved = shape.algorithm == "Modified Algorithm 1"
        t, w = paths.unknown("t"), paths.unknown("w")
        W = 2 * paths.unknown("half_of_W") + parity if self.improved else paths.unknown("W")
        paths.assume(positive=[w, W - w, 2 * W - t], non_negative=[t - W, t - 2 * w])
        if self.improved:
            paths.assume(non_negative=[W - 2 * w])
        target = two_valued.improved_target(t, W) if self.improved else two_valued.target(t)
        self.classes = two_valued.Classes(target, W, w)
        super().__init__(shape, report, paths, t, [w] * len(shape.pebbles) + [W] * len(shape.rocks))

    def once(self) -> None:
        checks = TwoValuedChecks(
            self.shadow(), self.report, self.classes.W, self.classes.w, self.improved
        )
        self.finish(two_valued.algorithm_1(self.state(checks), self.classes), checks)
