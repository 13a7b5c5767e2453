"""The paper's levels and pushes as a heuristic for any times and rules, on whole arrays at once.

For a target, a bundle is at level 0 if it fits on another machine, and at level k if it fits there
once a bundle of a lower level has left. Each faulty machine starts a chain down the levels.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pebblepush.tighten.bundles import Bundles
from pebblepush.tighten.loading import greedy
from pebblepush.tighten.network import Array
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.work import Steps

SHARE = 4.0
FEWEST_MACHINES = 40
MOST_LEVELS = 12
PART = Fraction(1, 5)
FEW = 0.03
PATIENCE = 15
WASTE = 0.4
"""A move may waste this part of the time that the target leaves a machine above the bound."""
LOOSENING = 0.002
TOLERANCE = 1e-10
NONE = -1


def turns(search: Search) -> list[Turn]:
    bundles = search.bundles
    if len(bundles.machines) < FEWEST_MACHINES or not all(bundles.options):
        return []
    return [search.resuming(_descend(search), SHARE)]


def _descend(search: Search) -> Steps[None]:
    best, bundles = search.best, search.bundles
    chains = _Chains(bundles, np.random.default_rng(search.random.randrange(2**32)))
    yield 2 * bundles.pair_count
    part, patience = PART, PATIENCE
    target = min(best.aim(part), best.bound + best.bound // 25)
    while True:
        waste = WASTE * bundles.in_units(max(target - best.bound, 0))
        if (yield from chains.reach(target, waste, patience)):
            best.offer_schedule(bundles.placement(chains.machine_of().tolist()))
            yield 3 * len(best.placement)
            target = best.aim(part)
        elif target < best.aim(part):
            target = min(target + (target - best.bound) + 1, best.aim(part))
        else:
            part, patience = max(part / 2, Fraction(1, 12)), patience + patience // 4
            target = best.aim(part)


class _Levels(NamedTuple):
    """For each bundle with a level: the pair that it moves to, and the two that may make way."""

    level: Array
    pair: Array
    ousts: Array


class _Leavers:
    """For each machine, its two longest bundles that have a level."""

    def __init__(self, machines: int, machine_of: Array, times: Array, sizes: Array) -> None:
        self.longest = np.full((2, machines), NONE)
        self.machine_of = machine_of
        self.times = np.r_[times, 0]  # NONE is the last place
        self.sizes = np.r_[sizes, 0]

    def time(self, count: int) -> Array:
        return np.asarray(self.times[self.longest[:count]].sum(axis=0))

    def places(self, count: int) -> Array:
        return np.asarray(self.sizes[self.longest[:count]].sum(axis=0))

    def add(self, bundles: Array) -> None:
        known = np.r_[self.longest[self.longest != NONE], bundles]
        known = known[np.argsort(self.times[known])]
        for row in self.longest:
            row[self.machine_of[known]] = known  # of several for one machine, the last counts
            known = known[row[self.machine_of[known]] != known]


class _Chains:
    def __init__(self, bundles: Bundles, random: np.random.Generator) -> None:
        self.bundles = bundles
        self.random = random
        pairs = self.pairs = bundles.pairs(bundles.options)
        costs = np.array([cost for row in bundles.guide.costs for cost in row.values()])
        self.waste = (costs - pairs.least(costs)[pairs.bundle]) / np.array(bundles.guide.prices)[
            pairs.machine
        ]
        self.size = pairs.size[pairs.first]
        self.caps = bundles.caps()
        memberships = [(b, g) for b, bundle in enumerate(bundles.all) for g in bundle.groups]
        self.member, self.group = np.array(memberships, dtype=np.int64).reshape(-1, 2).T
        counts = np.diff(np.r_[pairs.first, len(costs)])[self.member]
        offsets = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
        self.grouped_pair = np.repeat(pairs.first[self.member], counts) + offsets
        self.grouped_seat = self._seat(
            np.repeat(self.group, counts), pairs.machine[self.grouped_pair]
        )
        start = greedy(bundles).machine_of
        self.at = np.flatnonzero(pairs.machine == np.array(start)[pairs.bundle])
        """Each bundle's pair."""

    def _seat(self, group: Array, machine: Array) -> Array:
        """An `apart` group has one seat on each machine."""
        return np.asarray(group * len(self.caps) + machine)

    def machine_of(self) -> Array:
        return np.asarray(self.pairs.machine[self.at])

    def reach(self, target: int, waste: float, patience: int) -> Steps[bool]:
        """Give up once so many rounds have brought the number of faulty machines no lower."""
        count = len(self.caps)
        room = np.array([self.bundles.in_units(x) for x in self.bundles.at(target).room])
        fewest, stalled = count + 1, 0
        while stalled < patience:
            machine_of = self.machine_of()
            slack = room + TOLERANCE - np.bincount(machine_of, self.pairs.time[self.at], count)
            places = self.caps - np.bincount(machine_of, self.size, count)
            seats = self._seat(self.group, machine_of[self.member])
            taken, sitters = np.unique(seats, return_counts=True)
            clashing = self.member[np.isin(seats, taken[sitters > 1])]
            is_overfull = (slack < 0) | (places < 0)
            must_go = is_overfull[machine_of]
            must_go[clashing] = True
            faulty = len(np.unique(machine_of[must_go]))
            if not faulty:
                return True
            stalled = 0 if faulty < fewest else stalled + 1
            fewest = min(fewest, faulty)
            is_free = np.ones(len(self.waste), dtype=bool)
            is_free[self.grouped_pair[np.isin(self.grouped_seat, taken)]] = False
            is_free[self.at] = False
            is_free &= self.pairs.time <= room[self.pairs.machine] + TOLERANCE
            allowed = np.maximum(waste + LOOSENING * stalled**2, self.waste[self.at])
            is_open = is_free & (self.waste <= allowed[self.pairs.bundle])
            is_open &= ~is_overfull[self.pairs.machine]
            levels = self._levels(np.flatnonzero(is_open), slack, places)
            has_level = levels.level != NONE
            is_stuck = ~np.isin(machine_of, machine_of[must_go & has_level])
            self._kick(np.flatnonzero(is_free & (must_go & is_stuck)[self.pairs.bundle]))
            self._push(levels, np.flatnonzero(must_go & has_level), slack)
            yield 500 + len(is_open) // 8
        return False

    def _levels(self, open_pairs: Array, slack: Array, places: Array) -> _Levels:
        """A bundle may oust two others only once few get a level by ousting one."""
        pairs, count = self.pairs, len(self.at)
        levels = _Levels(np.full(count, NONE), np.full(count, NONE), np.full((2, count), NONE))
        leavers = _Leavers(len(self.caps), self.machine_of(), pairs.time[self.at], self.size)
        most_ousted = 1
        for level in range(MOST_LEVELS):
            to = pairs.machine[open_pairs]
            fits = pairs.time[open_pairs] <= (slack + leavers.time(most_ousted))[to]
            fits &= pairs.size[open_pairs] <= (places + leavers.places(most_ousted))[to]
            found = self.random.permutation(open_pairs[fits])
            if not len(found) and most_ousted == 2:
                break
            levels.pair[pairs.bundle[found]] = found
            new = np.flatnonzero((levels.pair != NONE) & (levels.level == NONE))
            levels.level[new] = level
            pair = levels.pair[new]
            to = pairs.machine[pair]
            for ousted in range(most_ousted):
                is_tight = pairs.time[pair] > (slack + leavers.time(ousted))[to]
                is_tight |= pairs.size[pair] > (places + leavers.places(ousted))[to]
                levels.ousts[ousted, new] = np.where(is_tight, leavers.longest[ousted, to], NONE)
            leavers.add(new)
            open_pairs = open_pairs[levels.level[pairs.bundle[open_pairs]] == NONE]
            if len(new) < FEW * count:
                most_ousted = 2
        return levels

    def _kick(self, pairs: Array) -> None:
        """Each stuck machine gives a bundle to one that has no room, and that starts the chains."""
        ranks = self.waste[pairs] + self.random.random(len(pairs))
        pairs = pairs[np.argsort(ranks)]
        homes = self.machine_of()[self.pairs.bundle[pairs]]
        chosen = pairs[np.unique(homes, return_index=True)[1]]
        self.at[self.pairs.bundle[chosen]] = chosen

    def _push(self, levels: _Levels, movers: Array, slack: Array) -> None:
        """Short chains first, each unless it meets a machine that another has changed."""
        machine_of = self.machine_of()
        falls_short = self.pairs.time[self.at[movers]] < -slack[machine_of[movers]]
        ranks = levels.level[movers] + 2 * falls_short + 2 * self.random.random(len(movers))
        used: set[int] = set()
        to, ousts = self.pairs.machine[levels.pair].tolist(), levels.ousts.T.tolist()
        movers = movers[np.argsort(ranks)]
        for b, home in zip(movers.tolist(), machine_of[movers].tolist(), strict=True):
            if home in used:
                continue
            chain = [b]
            for link in chain:
                chain += [ousted for ousted in ousts[link] if ousted != NONE]
            machines = {home, *(to[link] for link in chain)}
            if used.isdisjoint(machines) and len(machines) > len(chain):
                used |= machines
                self.at[chain] = levels.pair[chain]
