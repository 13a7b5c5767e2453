"""Lower the makespan step by step with chains of moves, on instances with many machines."""

from fractions import Fraction
from typing import Protocol

import numpy as np

from pebblepush.tighten import network
from pebblepush.tighten.bundles import Bundles, Pairs
from pebblepush.tighten.levels import Chains, Ground, Seats
from pebblepush.tighten.loading import greedy
from pebblepush.tighten.network import Array
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.work import Steps

SHARE = 4.0
FEWEST_MACHINES = 40
FEWEST_PLAIN_MACHINES = 1000
PART = Fraction(1, 5)
BOLD_PART = Fraction(2, 5)
FEW_ROUNDS = 2
PATIENCE = 15
TURN_OVER = 2**62
"""After a miss, other methods get their turn."""
FIRST_GAP = Fraction(1, 25)
WASTE = 0.4
"""A move may waste this part of the time that the target leaves a machine above the bound."""


class _View(Protocol):
    """An instance in the arrays that chains work on."""

    ground: Ground
    start: Array

    def in_units(self, time: int) -> float: ...

    def room(self, target: int) -> Array: ...

    def placement(self, machine_of: Array) -> list[int]: ...


def turns(search: Search) -> list[Turn]:
    instance = search.best.instance
    if instance.rules is not None:
        suits = len(instance.machines) >= FEWEST_MACHINES and all(search.bundles.options)
    else:
        suits = len(instance.machines) >= FEWEST_PLAIN_MACHINES and len(search.pairs.ids) > 0
    return [search.resuming(_descend(search), SHARE)] if suits else []


def _descend(search: Search) -> Steps[None]:
    best = search.best
    view: _View = _Plain(search) if best.instance.rules is None else _Ruled(search.bundles)
    chains = Chains(view.ground, view.start, np.random.default_rng(search.random.randrange(2**32)))
    yield len(view.ground.pairs.time) // 8
    part, patience = PART, PATIENCE
    target = min(best.aim(part), int(best.bound * (1 + max(FIRST_GAP, best.gap))))
    while True:
        waste = WASTE * view.in_units(max(target - best.bound, 0))
        rounds = chains.rounds
        if (yield from chains.reach(view.room(target), waste, patience)):
            best.offer_schedule(view.placement(chains.machine_of()))
            yield len(best.placement)
            target = best.aim(BOLD_PART if chains.rounds - rounds <= FEW_ROUNDS else part)
        elif target < best.aim(part):
            target = min(target + (target - best.bound) + 1, best.aim(part))
        else:
            part, patience = max(part / 2, Fraction(1, 12)), patience + patience // 4
            target = best.aim(part)
            yield TURN_OVER


class _Plain:
    """Jobs that may go anywhere stay where they are."""

    def __init__(self, search: Search) -> None:
        problem, pairs = search.problem, search.pairs
        self.unit = problem.heavy_weight
        self.ids = pairs.ids
        self.whole = np.array(search.best.placement)
        self.start = self.whole[pairs.ids]
        self.fixed = pairs.dedicated.copy()
        for j in pairs.anywhere:
            self.fixed[self.whole[j]] += problem.jobs[j].weight
        self.ground = Ground(self._pairs(pairs), pairs.machine_count)

    def _pairs(self, pairs: network.Pairs) -> Pairs:
        time = (pairs.weight / self.unit).astype(float)[pairs.job]
        return Pairs(pairs.job, pairs.machine, time, np.ones(len(time), np.int8), pairs.first)

    def in_units(self, time: int) -> float:
        return 0

    def room(self, target: int) -> Array:
        most = self.unit * len(self.ids)
        return np.asarray((np.minimum(target - self.fixed, most) / self.unit).astype(float))

    def placement(self, machine_of: Array) -> list[int]:
        self.whole[self.ids] = machine_of
        return list(self.whole.tolist())


class _Ruled:
    def __init__(self, bundles: Bundles) -> None:
        self.bundles = bundles
        pairs = bundles.pairs(bundles.options)
        costs = np.array([cost for row in bundles.guide.costs for cost in row.values()])
        prices = np.array(bundles.guide.prices)[pairs.machine]
        waste = (costs - pairs.least(costs)[pairs.bundle]) / prices
        self.ground = Ground(
            pairs, len(bundles.machines), bundles.caps(), self._seats(pairs), waste
        )
        self.start = np.array(greedy(bundles).machine_of)

    def _seats(self, pairs: Pairs) -> Seats | None:
        numbers: dict[tuple[int, int], int] = {}
        needs = []
        for b, bundle in enumerate(self.bundles.all):
            for group in bundle.groups:
                for pair, v in enumerate(self.bundles.options[b], start=int(pairs.first[b])):
                    needs.append((pair, numbers.setdefault((group, v), len(numbers))))
        return Seats(*np.array(needs).T) if needs else None

    def in_units(self, time: int) -> float:
        return self.bundles.in_units(time)

    def room(self, target: int) -> Array:
        return np.array([self.in_units(room) for room in self.bundles.at(target).room])

    def placement(self, machine_of: Array) -> list[int]:
        return self.bundles.placement(machine_of.tolist())
