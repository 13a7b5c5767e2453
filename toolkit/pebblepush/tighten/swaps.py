"""For many like machines with a few jobs each: weigh all exchanges with hundreds of them at once.

An exchange that gains nothing passes the excess on, to a machine that may have more luck.
"""

from collections.abc import Callable, Sequence

import numpy as np

from pebblepush.tighten.network import Array
from pebblepush.tighten.search import Search, Turn
from pebblepush_reference.instance import Instance

FEWEST_MACHINES = 100
MOST_JOBS = 6
"""Of one machine, in an exchange."""
SUMS_PER_STEP = 6000
WORK_PER_STEP = 250
SHARE = 4


def turns(search: Search) -> list[Turn]:
    best, machines = search.best, len(search.problem.machines)
    if machines < FEWEST_MACHINES or not search.leaves_it_to_lp:
        return []
    swaps = _Swaps(
        search.problem, best.placement, np.random.default_rng(search.random.randrange(2**32))
    )

    def turn() -> None:
        swaps.reach(best.bound, SHARE * search.budget // WORK_PER_STEP, search.is_over)
        best.offer_schedule(swaps.placement)

    return [turn]


class _Swaps:
    """Row v of `sums` has the weight of each subset of the jobs that machine v offers."""

    def __init__(
        self, problem: Instance, placement: Sequence[int], random: np.random.Generator
    ) -> None:
        self.random = random
        self.weights = [job.weight for job in problem.jobs]
        self.placement = list(placement)
        self.held: list[list[int]] = [[] for _ in problem.machines]
        self.load = np.array(problem.dedicated_load)
        for j in problem.movable:
            self.held[placement[j]].append(j)
            self.load[placement[j]] += self.weights[j]
        self.width = min(MOST_JOBS, 2 + len(problem.movable) // len(self.held))
        self.members = np.arange(2**self.width)[:, None] >> np.arange(self.width) & 1
        self.sums = np.zeros((len(self.held), 2**self.width), dtype=np.int64)
        for v in problem.machines:
            self._offer(v)

    def _offer(self, v: int) -> None:
        self.random.shuffle(self.held[v])
        weights = [self.weights[j] for j in self.held[v][: self.width]]
        self.sums[v] = self.members[:, : len(weights)] @ np.array(weights, dtype=np.int64)

    def reach(self, target: int, steps: int, is_over: Callable[[], bool]) -> None:
        while steps > 0 and not is_over():
            over = self.random.permutation(np.flatnonzero(self.load > target))[:50]
            if not len(over):
                return
            steps -= len(over)
            for u in over.tolist():
                if self.load[u] > target:
                    self._relieve(u, target)

    def _partners(self, u: int, target: int) -> Array:
        """Half of them have room."""
        count = SUMS_PER_STEP >> self.width
        roomy = np.flatnonzero(self.load < target)
        partners = self.random.integers(len(self.load), size=count)
        if len(roomy):
            partners[: count // 2] = self.random.choice(roomy, count // 2)
        return np.asarray(partners[partners != u])

    def _relieve(self, u: int, target: int) -> None:
        partners = self._partners(u, target)
        excess, room = self.load[u] - target, (target - self.load[partners])[:, None]
        own, subsets = np.unique(self.sums[u], return_index=True)
        coming = self.sums[partners]
        halfway = (own[1:] + own[:-1]) // 2
        going = halfway.searchsorted(coming + (excess + room + 1) // 2)
        shifted = own[going] - coming
        left = np.maximum(excess - shifted, 0) + np.maximum(shifted - room, 0)
        gain = (excess + np.maximum(-room, 0) - left).astype(float)
        gain[(own[going] == 0) & (coming == 0)] = -np.inf
        gain[(going == len(own) - 1) & (coming == coming[:, -1:])] = -np.inf  # only a new name
        best = np.flatnonzero(gain == gain.max())
        row, subset = np.unravel_index(self.random.choice(best), gain.shape)
        if gain[row, subset] >= 0:
            self._exchange(u, int(subsets[going[row, subset]]), int(partners[row]), int(subset))

    def _exchange(self, u: int, going: int, v: int, coming: int) -> None:
        """The two subsets are sets of bits."""
        moves = [(j, u, v) for at, j in enumerate(self.held[u]) if going >> at & 1]
        moves += [(j, v, u) for at, j in enumerate(self.held[v]) if coming >> at & 1]
        for j, source, to in moves:
            self.held[source].remove(j)
            self.held[to].append(j)
            self.load[source] -= self.weights[j]
            self.load[to] += self.weights[j]
            self.placement[j] = to
        self._offer(u)
        self._offer(v)
