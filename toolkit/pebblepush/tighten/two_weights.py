"""With two weights: shift heavy jobs until a maximum flow places all the light ones.

A flow that falls short names the machines that are too full. Heavy jobs are then passed along
paths, from those machines to others.
"""

from collections.abc import Sequence
from random import Random

import numpy as np

from pebblepush.tighten.best import Best
from pebblepush.tighten.network import SAFE_BITS, Array, Flow, Pairs, max_flow
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.work import Steps
from pebblepush_reference.instance import Instance

FIRST_ROUNDS = 100
MOST_MACHINES_ON_THE_WAY = 60
SHARE = 4.0


def suits(problem: Instance) -> bool:
    """Whether there are two weights, each job lists its machines, and sums fit in 64 bits."""
    jobs = problem.movable.values()
    if len({job.weight for job in jobs}) != 2:
        return False
    if any(len(job.machines) == len(problem.machines) for job in jobs):
        return False
    total = sum(problem.dedicated_load) + sum(job.weight for job in jobs)
    return (total * len(problem.machines)).bit_length() <= SAFE_BITS


def lower_makespan(problem: Instance, best: Best, random: Random) -> Steps[None]:
    """Aim at the bound and just below the makespan in turn, for longer after each miss."""
    pairs = Pairs(problem)
    rounds = FIRST_ROUNDS
    while not best.meets(1):
        makespan = best.makespan
        for target in sorted({best.bound, makespan - 1}):
            attempt = _Attempt(problem, pairs, best.placement, target, random)
            yield len(pairs.job)
            placement = yield from attempt.search(rounds)
            if placement is not None:
                best.offer_schedule(placement)
                break
        if best.makespan == makespan:
            rounds *= 2


class _Attempt:
    """One attempt on one target."""

    def __init__(
        self, problem: Instance, pairs: Pairs, placement: Sequence[int], target: int, random: Random
    ) -> None:
        self.problem = problem
        self.pairs = pairs
        self.random = random
        self.placement = list(placement)
        self.room = target - pairs.dedicated
        self.places = (self.room // problem.heavy_weight).tolist()
        self.is_light = pairs.weight == problem.light_weight
        self.heavy_count = [0] * pairs.machine_count
        self.heavy_near: list[list[int]] = [[] for _ in problem.machines]
        for j in pairs.ids[~self.is_light].tolist():
            self.heavy_count[placement[j]] += 1
            for v in problem.jobs[j].machines:
                self.heavy_near[v].append(j)
        self.work = 0

    def search(self, rounds: int) -> Steps[list[int] | None]:
        if not self._heavy_jobs_fit():
            flow = self._flow(~self.is_light, np.array(self.places))
            if flow.cut is not None:
                return None
            self._follow(flow, ~self.is_light)
            heavy_at = [self.placement[j] for j in self.pairs.ids[~self.is_light].tolist()]
            self.heavy_count = np.bincount(heavy_at, minlength=len(self.places)).tolist()
        light_heads = self.pairs.machine[self.is_light[self.pairs.job]]
        for _ in range(rounds):
            left = self.room - np.array(self.heavy_count) * self.problem.heavy_weight
            light_places = left // self.problem.light_weight
            flow = self._flow(self.is_light, light_places)
            if flow.cut is None:
                self._follow(flow, self.is_light)
                return self.placement
            taken = np.bincount(light_heads[flow.on_arc > 0], minlength=len(left))
            unplaced = int(self.is_light.sum() - taken.sum())
            self.work = len(self.pairs.job) // 2 + 2 * len(left) + 200
            self._relieve(set(flow.cut), (light_places - taken).tolist(), unplaced)
            yield self.work
        return None

    def _heavy_jobs_fit(self) -> bool:
        return bool((np.array(self.heavy_count) <= self.places).all())

    def _flow(self, jobs: Array, places: Array) -> Flow:
        pairs = self.pairs
        arcs = jobs[pairs.job]
        tails = pairs.machine_count + pairs.job[arcs]
        return max_flow(jobs.astype(np.int64), tails, pairs.machine[arcs], places)

    def _follow(self, flow: Flow, jobs: Array) -> None:
        pairs = self.pairs
        used = np.flatnonzero(jobs[pairs.job])[flow.on_arc > 0]
        for j, v in zip(pairs.ids[pairs.job[used]], pairs.machine[used], strict=True):
            self.placement[j] = int(v)

    def _relieve(self, too_full: set[int], unused: list[int], unplaced: int) -> None:
        """Move about as much heavy weight as the light jobs lack, first to unused room."""
        moves = -(-unplaced * self.problem.light_weight // self.problem.heavy_weight)
        takers = [
            v
            for v in self.problem.machines
            if v not in too_full and self.heavy_count[v] < self.places[v]
        ]
        self.random.shuffle(takers)
        takers.sort(key=lambda v: unused[v] == 0)
        for taker in takers:
            if not moves:
                return
            moves -= self._pull_heavy_job(taker, too_full)

    def _pull_heavy_job(self, taker: int, too_full: set[int]) -> bool:
        """Whether a path of heavy jobs could each move one step towards the taker."""
        leaving: dict[int, int] = {}  # for a machine on a path, the job that it would give up
        towards = {taker: taker}
        queue = [taker]
        for v in queue:
            self.work += 1 + len(self.heavy_near[v]) // 2
            for j in self.heavy_near[v]:
                u = self.placement[j]
                if u not in towards and len(queue) < MOST_MACHINES_ON_THE_WAY:
                    leaving[u], towards[u] = j, v
                    queue.append(u)
        givers = [u for u in queue if u in too_full]
        if not givers:
            return False
        v = self.random.choice(givers)
        too_full.remove(v)
        self.heavy_count[v] -= 1
        self.heavy_count[taker] += 1
        while v != taker:
            self.placement[leaving[v]] = towards[v]
            v = towards[v]
        return True


def turns(search: Search) -> list[Turn]:
    if not suits(search.problem):
        return []
    return [search.resuming(lower_makespan(search.problem, search.best, search.random), SHARE)]
