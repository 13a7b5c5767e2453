"""Short tabu searches under rules, each from a schedule that is drawn from the guide's shares.

Every step weighs all moves and swaps from the faulty machines at once, and makes the best.
"""

import numpy as np

from pebblepush.tighten.loading import COST_OF_A_FAULT
from pebblepush.tighten.network import Array
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.work import Steps

SHARE = 4.0
MOST_BUNDLES = 1000
MOST_CELLS = 50_000
STEPS = 150
MOST_MOVERS = 30
LONGEST_TABU = 10
PENALTY_GROWTH = 1.1
PENALTY_DECAY = 0.98
LEAST_PENALTY = 1 / 3
BARRED = 1e18
TOLERANCE = 1e-12


def turns(search: Search) -> list[Turn]:
    bundles = search.bundles
    count = len(bundles.all)
    if count > MOST_BUNDLES or count * len(bundles.machines) > MOST_CELLS:
        return []
    return [search.resuming(_Tabu(search).run(), SHARE)] if all(bundles.options) else []


class _Tabu:
    """Matrices have a row for each bundle and a column for each machine."""

    def __init__(self, search: Search) -> None:
        self.search = search
        bundles = self.bundles = search.bundles
        self.random = np.random.default_rng(search.random.randrange(2**32))
        times = [{v: bundles.in_units(x) for v, x in row.items()} for row in bundles.options]
        self.time = self._matrix(times, 0)
        self.size = np.array([len(bundle.jobs) for bundle in bundles.all])
        self.every = np.arange(len(self.size))
        self.caps = bundles.caps()
        self.are_apart = np.zeros((len(self.size), len(self.size)), dtype=np.int64)
        number = {bundle: b for b, bundle in enumerate(bundles.all)}
        for group in bundles.rules.apart:
            members = [number[bundles.whole.bundles[j]] for j in group]
            self.are_apart[np.ix_(members, members)] = 1
        np.fill_diagonal(self.are_apart, 0)

    def _matrix(self, rows: list[dict[int, float]], otherwise: float) -> Array:
        matrix = np.full((len(rows), len(self.bundles.machines)), otherwise, dtype=float)
        for b, row in enumerate(rows):
            matrix[b, list(row)] = list(row.values())
        return matrix

    def run(self) -> Steps[None]:
        while True:
            guide = self.bundles.guide
            if guide.shares is None:
                yield int(SHARE * self.search.budget) + 1
                continue
            costs, shares = self._matrix(guide.costs, BARRED), self._matrix(guide.shares, 0)
            shares += 1e-9 / (1 + costs)
            while self.bundles.guide is guide:
                target = self.search.best.aim(self.search.random.choice([0, 0, 1]))
                self._start((shares * self.random.random(shares.shape)).argmax(axis=1), target)
                yield from self._search(costs)

    def _start(self, machine_of: Array, target: int) -> None:
        count = len(self.caps)
        rooms = [self.bundles.in_units(room) for room in self.bundles.at(target).room]
        self.machine_of = machine_of
        self.over = np.bincount(machine_of, self.time[self.every, machine_of], count) - rooms
        self.surplus = np.bincount(machine_of, self.size, count) - self.caps
        self.rivals = np.zeros(self.time.shape, dtype=np.int64)
        """How many bundles on the machine must be apart from this one."""
        np.add.at(self.rivals.T, machine_of, self.are_apart)
        self.penalty = np.ones(count)
        self.barred_until = np.zeros(self.time.shape)

    def _search(self, costs: Array) -> Steps[None]:
        for step in range(1, STEPS):
            is_faulty = (self.over > TOLERANCE) | (self.surplus > 0)
            is_faulty[self.machine_of[self.rivals[self.every, self.machine_of] > 0]] = True
            movers = np.flatnonzero(is_faulty[self.machine_of])
            if not len(movers):
                self.search.best.offer_schedule(self.bundles.placement(self.machine_of.tolist()))
                break
            movers = self.random.permutation(movers)[:MOST_MOVERS]
            if not self._move_best(movers, costs, step):
                eased = np.maximum(self.penalty * PENALTY_DECAY, LEAST_PENALTY)
                self.penalty = np.where(is_faulty, self.penalty * PENALTY_GROWTH, eased)
            yield 100 + len(movers) * len(self.every) // 30
        yield 10 * len(self.every)

    def _move_best(self, movers: Array, costs: Array, step: int) -> bool:
        """Returns whether the move paid."""
        homes = self.machine_of[movers]
        open_costs = np.where(self.barred_until > step, BARRED, costs)
        changes = open_costs - costs[self.every, self.machine_of, None]
        changes[self.every, self.machine_of] = BARRED
        shifts = changes[movers] + self._shift_penalties(movers)
        swaps = changes[movers][:, self.machine_of] + changes.T[homes]
        swaps += self._swap_penalties(movers)
        loss = min(shifts.min(), swaps.min())
        if loss > BARRED / 2:
            return False
        if shifts.min() <= loss:
            mover, to = divmod(int(shifts.argmin()), len(self.caps))
        else:
            mover, partner = divmod(int(swaps.argmin()), len(self.every))
            to = self.machine_of[partner]
            self._move(partner, homes[mover], step)
        self._move(movers[mover], to, step)
        return bool(loss < -TOLERANCE)

    def _shift_penalties(self, movers: Array) -> Array:
        """For each mover and machine."""
        homes, size = self.machine_of[movers], self.size[movers]
        leaving = self._penalties(
            homes, -self.time[movers, homes], -size, -self.rivals[movers, homes]
        )
        every_machine = np.arange(len(self.caps))
        coming = self._penalties(
            every_machine, self.time[movers], size[:, None], self.rivals[movers]
        )
        return np.asarray(leaving[:, None] + coming)

    def _swap_penalties(self, movers: Array) -> Array:
        """For each mover and other bundle."""
        homes, places = self.machine_of[movers], self.machine_of
        own_time = self.time[self.every, places]
        more_jobs: Array | int = 0
        clashes_here: Array | int = 0
        clashes_there: Array | int = 0
        if self.bundles.rules.max_jobs:
            more_jobs = self.size - self.size[movers, None]
        if self.bundles.rules.apart:
            own_rivals = self.rivals[self.every, places]
            clashes_here = self.rivals.T[homes] - self.are_apart[movers] - own_rivals[movers, None]
            clashes_there = self.rivals[movers][:, places] - self.are_apart[movers] - own_rivals
        time_here = self.time.T[homes] - own_time[movers, None]
        time_there = self.time[movers][:, places] - own_time
        here = self._penalties(homes[:, None], time_here, more_jobs, clashes_here)
        return np.asarray(here + self._penalties(places, time_there, -more_jobs, clashes_there))

    def _penalties(self, v: Array, time: Array, jobs: Array | int, clashes: Array | int) -> Array:
        """What it costs if the machines get so much more of each."""
        over, surplus = self.over[v], self.surplus[v]
        faults = np.maximum(surplus + jobs, 0) - np.maximum(surplus, 0) + clashes
        overload = np.maximum(over + time, 0) + (COST_OF_A_FAULT * faults - np.maximum(over, 0))
        return np.asarray(self.penalty[v] * overload)

    def _move(self, b: int, to: int, step: int) -> None:
        home = self.machine_of[b]
        self.barred_until[b, home] = step + self.random.integers(2, LONGEST_TABU)
        self.machine_of[b] = to
        for v, sign in (home, -1), (to, 1):
            self.over[v] += sign * self.time[b, v]
            self.surplus[v] += sign * self.size[b]
            self.rivals[:, v] += sign * self.are_apart[b]
