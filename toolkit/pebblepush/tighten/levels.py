"""The paper's levels and pushes as a heuristic for any weights and rules, on whole arrays at once.

For a target, a bundle is at level 0 if it fits on another machine, and at level k if it fits there
once one or two bundles of lower levels have left. Each faulty machine starts a chain down them.
"""

from typing import NamedTuple

import numpy as np
from attrs import frozen

from pebblepush.tighten.bundles import Pairs
from pebblepush.tighten.network import Array
from pebblepush.tighten.work import Steps

MOST_LEVELS = 12
FEW = 0.03
"""Of the bundles."""
PROGRESS = 0.9
LOOSENING = 0.002
TOLERANCE = 1e-10
NONE = -1


@frozen
class Seats:
    """An `apart` group has one seat on each machine. Each pair needs the seat beside it."""

    pair: Array
    seat: Array


@frozen
class Ground:
    """What the chains move on. The plain problem has none of the last three."""

    pairs: Pairs
    machine_count: int
    caps: Array | None = None
    seats: Seats | None = None
    waste: Array | None = None
    """For each pair: how much of the machine's time it takes beyond what is needed elsewhere."""


class _Levels(NamedTuple):
    """For each bundle with a level: the pair that it moves to, and the two that may make way."""

    level: Array
    pair: Array
    ousts: Array


class _Leavers:
    """For each machine, its two longest bundles that have a level."""

    def __init__(self, machines: int, machine_of: Array, times: Array) -> None:
        self.longest = np.full((2, machines), NONE)
        self.machine_of = machine_of
        self.times = np.r_[times, -1]  # NONE is the last place

    def freed(self, amounts: Array, count: int) -> Array:
        """The sum over the first `count` of them."""
        leaving = self.longest[:count]
        return np.asarray(np.where(leaving == NONE, 0, amounts[leaving]).sum(axis=0))

    def add(self, bundles: Array) -> None:
        known = np.r_[self.longest[self.longest != NONE], bundles]
        for row in self.longest:
            homes, times = self.machine_of[known], self.times[known]
            most = np.full(len(row), -1, dtype=times.dtype)
            np.maximum.at(most, homes, times)
            is_longest = times == most[homes]
            row[homes[is_longest]] = known[is_longest]
            known = known[row[homes] != known]


class Chains:
    def __init__(self, ground: Ground, start: Array, random: np.random.Generator) -> None:
        """`start` has a machine for each bundle."""
        self.ground = ground
        self.pairs = pairs = ground.pairs
        self.random = random
        self.size = pairs.size[pairs.first]
        self.at = np.flatnonzero(pairs.machine == start[pairs.bundle])
        """Each bundle's pair."""
        self.rounds = 0
        self.is_plain = ground.caps is None and ground.seats is None

    def machine_of(self) -> Array:
        return np.asarray(self.pairs.machine[self.at])

    def reach(self, room: Array, waste: float, patience: int) -> Steps[bool]:
        """Give up once so many rounds have brought the number of faulty machines no lower."""
        ground, pairs, count = self.ground, self.pairs, self.ground.machine_count
        fits = pairs.time <= room[pairs.machine] + TOLERANCE
        fewest, stalled = 2 * count, 0
        while stalled < patience:
            machine_of = self.machine_of()
            slack = room + TOLERANCE - np.bincount(machine_of, pairs.time[self.at], count)
            is_overfull, places = slack < 0, None
            if ground.caps is not None:
                places = ground.caps - np.bincount(machine_of, self.size, count)
                is_overfull |= places < 0
            must_go, is_free = is_overfull[machine_of], fits.copy()
            is_free[self.at] = False
            if ground.seats is not None:
                self._keep_apart(ground.seats, must_go, is_free)
            faulty = int(np.count_nonzero(np.bincount(machine_of[must_go])))
            if not faulty:
                return True
            stalled += 1
            if faulty < PROGRESS * fewest:
                fewest, stalled = faulty, 0
            is_open = is_free & ~is_overfull[pairs.machine]
            if ground.waste is not None:
                allowed = np.maximum(waste + LOOSENING * stalled**2, ground.waste[self.at])
                is_open &= ground.waste <= allowed[pairs.bundle]
            levels = self._levels(np.flatnonzero(is_open), slack, places)
            can_go = must_go & (levels.level != NONE)
            is_stuck = np.bincount(machine_of[can_go], minlength=count) == 0
            self._kick(np.flatnonzero(is_free & (must_go & is_stuck[machine_of])[pairs.bundle]))
            self._push(levels, np.flatnonzero(can_go), slack)
            self.rounds += 1
            yield 500 + len(is_open) // 3
        return False

    def _keep_apart(self, seats: Seats, must_go: Array, is_free: Array) -> None:
        """Those who share a seat must go, and nobody may come to one that is taken."""
        is_sitting = self.at[self.pairs.bundle[seats.pair]] == seats.pair
        sitters = np.bincount(seats.seat, is_sitting)[seats.seat]
        must_go[self.pairs.bundle[seats.pair[is_sitting & (sitters > 1)]]] = True
        is_free[seats.pair[sitters > 0]] = False

    def _levels(self, open_pairs: Array, slack: Array, places: Array | None) -> _Levels:
        """A bundle may oust two others only once few get a level by ousting one."""
        pairs, count = self.pairs, len(self.at)
        own_time = pairs.time[self.at]
        levels = _Levels(np.full(count, NONE), np.full(count, NONE), np.full((2, count), NONE))
        leavers = _Leavers(len(slack), self.machine_of(), own_time)

        def fitting(some: Array, ousted: int) -> Array:
            to = pairs.machine[some]
            fits = pairs.time[some] <= (slack + leavers.freed(own_time, ousted))[to]
            if places is not None:
                fits &= pairs.size[some] <= (places + leavers.freed(self.size, ousted))[to]
            return np.asarray(fits)

        most_ousted = 1
        for level in range(MOST_LEVELS):
            found = open_pairs[fitting(open_pairs, most_ousted)]
            if not len(found) and most_ousted == 2:
                break
            found = self.random.permutation(found)
            levels.pair[pairs.bundle[found]] = found
            new = np.flatnonzero((levels.pair != NONE) & (levels.level == NONE))
            levels.level[new] = level
            pair = levels.pair[new]
            for ousted in range(most_ousted):
                leaver = leavers.longest[ousted, pairs.machine[pair]]
                levels.ousts[ousted, new] = np.where(fitting(pair, ousted), NONE, leaver)
            leavers.add(new)
            if self.is_plain and (slack + leavers.freed(own_time, 1) >= 0).all():
                break  # every faulty machine has a chain that is enough
            open_pairs = open_pairs[levels.level[pairs.bundle[open_pairs]] == NONE]
            if len(new) < FEW * count:
                most_ousted = 2
        return levels

    def _kick(self, pairs: Array) -> None:
        """Each stuck machine gives a bundle to one that has no room, and that starts the chains."""
        ranks = self.random.random(len(pairs))
        if self.ground.waste is not None:
            ranks += self.ground.waste[pairs]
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
        to, (first, second) = self.pairs.machine[levels.pair].item, levels.ousts
        movers = movers[np.argsort(ranks)]
        moved = []
        for b, home in zip(movers.tolist(), machine_of[movers].tolist(), strict=True):
            if home in used:
                continue
            chain, machines = [b], {home}
            for link in chain:
                if to(link) in used or to(link) in machines:
                    break
                machines.add(to(link))
                chain += [x for x in (first.item(link), second.item(link)) if x != NONE]
            else:
                used |= machines
                moved += chain
        self.at[moved] = levels.pair[moved]
