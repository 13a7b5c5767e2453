"""The optimum of a small instance, by branch and bound. It steers the search and proves nothing."""

from collections.abc import Iterable, Sequence

from attrs import frozen

from pebblepush.instance import Instance, loads_of
from pebblepush_verifier.holding import Bundle, Holding

MOST_NODES = 20_000
MOST_NODES_WITH_RULES = 2000
MOST_JOBS = 40
"""With more jobs than this the nodes would run out anyway, so only a greedy schedule is tried."""


@frozen
class Bracket:
    """The optimum lies from `bound` to `makespan`, which `placement` reaches."""

    bound: int
    makespan: int
    placement: Sequence[int]

    @property
    def is_exact(self) -> bool:
        return self.bound == self.makespan


def makespan_of(instance: Instance, placement: Sequence[int]) -> int:
    return max(loads_of(instance, placement), default=0)


def bracket_optimum(instance: Instance, known: Iterable[Sequence[int]]) -> Bracket:
    """It is no worse than any `known` placement, and keeps the first of those that is best."""
    if instance.rules is not None:
        return _WithRules(instance, list(known)).run()
    candidates = [*known, _greedy_placement(instance)]
    placement = min(candidates, key=lambda candidate: makespan_of(instance, candidate))
    best = Bracket(_counting_bound(instance), makespan_of(instance, placement), placement)
    if best.is_exact or len(instance.jobs) > MOST_JOBS:
        return best
    return _BranchAndBound(instance, best).run()


def _hardest_first(instance: Instance) -> list[int]:
    def ease(j: int) -> tuple[bool, int]:
        return len(instance.eligible[j]) > 1, -instance.weights[j]

    return sorted(range(len(instance.jobs)), key=ease)


def _greedy_placement(instance: Instance) -> list[int]:
    loads = list(instance.dedicated)
    placement = [0] * len(instance.jobs)
    for j in _hardest_first(instance):
        placement[j] = min(instance.eligible[j], key=loads.__getitem__)
        loads[placement[j]] += instance.weights[j]
    return placement


def _counting_bound(instance: Instance) -> int:
    """The mean load, any dedicated load, and any job on its emptiest machine."""
    if not instance.machines:
        return 0
    total = sum(instance.weights) + sum(instance.dedicated)
    bounds = [-(-total // len(instance.machines)), *instance.dedicated]
    for weight, machines in zip(instance.weights, instance.eligible, strict=True):
        bounds.append(weight + min(instance.dedicated[v] for v in machines))
    return max(bounds)


class _BranchAndBound:
    def __init__(self, instance: Instance, best: Bracket) -> None:
        self.instance = instance
        self.best = best
        self.order = _hardest_first(instance)
        self.loads = list(instance.dedicated)
        self.placement = [0] * len(instance.jobs)
        self.seen: set[tuple[int, ...]] = set()
        self.are_machines_alike = all(len(vs) == len(self.loads) for vs in instance.eligible)
        self.lightest = min((weight for weight in instance.weights if weight), default=0)

    def run(self) -> Bracket:
        self.place(0, sum(self.instance.weights))
        if len(self.seen) >= MOST_NODES:
            return self.best
        return Bracket(self.best.makespan, self.best.makespan, self.best.placement)

    def place(self, depth: int, weight_left: int) -> None:
        """Try every way of placing the jobs from `depth` on that could beat the best."""
        loads = self.loads
        if self.best.is_exact or len(self.seen) >= MOST_NODES or not self.has_room(weight_left):
            return
        if depth == len(self.order):
            self.best = Bracket(self.best.bound, max(loads), list(self.placement))
            return
        state = (depth, *(sorted(loads) if self.are_machines_alike else loads))
        if state in self.seen:
            return
        self.seen.add(state)
        j = self.order[depth]
        weight = self.instance.weights[j]
        for v in sorted(self.instance.eligible[j], key=loads.__getitem__):
            if loads[v] + weight >= self.best.makespan:
                break
            self.placement[j] = v
            loads[v] += weight
            self.place(depth + 1, weight_left - weight)
            loads[v] -= weight

    def has_room(self, weight_left: int) -> bool:
        """Room that is too small for the lightest job is of no use."""
        usable = 0
        for load in self.loads:
            room = self.best.makespan - 1 - load
            if room < 0:
                return False
            if room >= self.lightest:
                usable += room
        return usable >= weight_left


class _WithRules:
    """Ask again and again for a schedule below the best, which one of the known ones starts as."""

    def __init__(self, instance: Instance, known: list[Sequence[int]]) -> None:
        self.instance = instance
        self.placement = list(min(known, key=lambda placement: makespan_of(instance, placement)))
        self.nodes = 0

    def run(self) -> Bracket:
        while True:
            makespan = makespan_of(self.instance, self.placement)
            bound = _counting_bound(self.instance)
            case = Holding.of(self.instance, makespan - 1)
            bundles = sorted(dict.fromkeys(case.bundles), key=lambda bundle: -bundle.weight)
            if bound == makespan or len(bundles) > MOST_JOBS or not self.place(case, bundles):
                is_exact = self.nodes < MOST_NODES_WITH_RULES and len(bundles) <= MOST_JOBS
                return Bracket(makespan if is_exact else bound, makespan, self.placement)

    def place(self, case: Holding, bundles: list[Bundle]) -> bool:
        self.nodes += 1
        if not bundles:
            return True
        least_need = sum(self.instance.weights[j] for bundle in bundles for j in bundle.jobs)
        if self.nodes >= MOST_NODES_WITH_RULES or least_need > sum(case.room):
            return False
        for v, need in sorted(
            case.fitting(bundles[0]), key=lambda fit: fit[1].time - case.room[fit[0]]
        ):
            if self.place(case.placing(bundles[0], v, need), bundles[1:]):
                for j in bundles[0].jobs:
                    self.placement[j] = v
                return True
        return False
