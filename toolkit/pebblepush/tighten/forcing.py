"""Refute a guess by forced moves: a job that fits on one machine only has to go there.

Try a job on each of its machines, and follow what that forces. If all tries but one end with a job
that fits nowhere, the job is forced too. The proof keeps only the steps that the end depends on, so
its size follows the neighbourhood in which the search got stuck, and not the instance.
"""

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from pebblepush.results.certificates import Cases, Proof
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.work import Steps, as_long_as
from pebblepush_reference.instance import Instance
from pebblepush_verifier.result import MAX_SPLIT_DEPTH

FEWEST_MACHINES = 100
MOST_CHOICES = 4
MOST_JOBS_PER_MACHINE = 6
"""With more, no few placements fill a machine."""
LONGEST_TRY = 3000
SHARE = 2.0


class _Refutation(NamedTuple):
    proof: Cases
    needs: frozenset[int]
    """The placed jobs without which it would not hold."""
    depth: int


class _Step(NamedTuple):
    """The job has to be on the machine, as it does not fit on the others or they are refuted."""

    job: int
    machine: int
    refuted: Mapping[int, _Refutation]


def turns(search: Search) -> list[Turn]:
    machines = len(search.problem.machines)
    suits = (
        machines >= FEWEST_MACHINES
        and len(search.problem.movable) <= MOST_JOBS_PER_MACHINE * machines
    )
    return [search.resuming(_raise_bound(search), SHARE)] if suits else []


def _raise_bound(search: Search) -> Steps[None]:
    """Bisect. A guess far below the optimum is refuted at once, and one far above fails quickly."""
    best, problem = search.best, search.problem
    jobs = [j for j, job in problem.movable.items() if len(job.machines) <= MOST_CHOICES]
    jobs.sort(key=lambda j: -problem.jobs[j].weight)
    near: list[list[int]] = [[] for _ in problem.machines]
    for j in jobs:
        for v in problem.jobs[j].machines:
            near[v].append(j)
    unrefuted = best.makespan
    while best.bound < min(unrefuted, best.makespan):
        t = (best.bound + min(unrefuted, best.makespan) - 1) // 2
        steps = _Forcing(problem, near, t).refute(jobs)
        proof = yield from as_long_as(partial(best.is_open, t), steps)
        if not best.offer_in_time(proof, search.clock) and best.bound <= t:
            unrefuted = t


class _Forcing:
    def __init__(self, problem: Instance, near: Sequence[Sequence[int]], t: int) -> None:
        """`near` has each machine's jobs, heaviest first."""
        self.t = t
        self.near = near
        self.weight = [job.weight for job in problem.jobs]
        self.machines = [job.machines for job in problem.jobs]
        self.room = [t - load for load in problem.dedicated_load]
        self.held: list[list[int]] = [[] for _ in self.room]
        self.trail: list[_Step] = []
        self.place_of: dict[int, int] = {}
        """Of each placed job, in the trail."""
        self.work = 0

    def refute(self, jobs: Sequence[int]) -> Steps[Proof | None]:
        """Go through the jobs until a pass forces none."""
        has_learnt = True
        while has_learnt:
            has_learnt = False
            harmless: set[tuple[int, int]] = set()
            for j in jobs:
                if j not in self.place_of:
                    placed = len(self.trail)
                    found = self._examine(j, harmless)
                    if found is not None:
                        return found.proof if found.depth <= MAX_SPLIT_DEPTH else None
                    has_learnt |= len(self.trail) > placed
                if self.work > 2000:
                    yield self.work
                    self.work = 0
        return None

    def _examine(self, j: int, harmless: set[tuple[int, int]]) -> _Refutation | None:
        """What a harmless try has forced is harmless too."""
        refuted, alive = {}, []
        self.work += 2
        for v in self._fitting(j):
            found = None if (j, v) in harmless else self._try(j, v, harmless)
            if found is None:
                alive.append(v)
            else:
                refuted[v] = found
            if len(alive) > 1:
                return None
        if not alive:
            return self._unwound(self._split(j, refuted), 0)
        stuck = self._follow(_Step(j, alive[0], refuted), len(self.weight))
        return None if stuck is None else self._unwound(self._split(stuck, {}), 0)

    def _fitting(self, j: int) -> list[int]:
        weight, room = self.weight[j], self.room
        return [v for v in self.machines[j] if weight <= room[v]]

    def _try(self, j: int, v: int, harmless: set[tuple[int, int]]) -> _Refutation | None:
        start = len(self.trail)
        stuck = self._follow(_Step(j, v, {}), start + LONGEST_TRY)
        if stuck is None:
            harmless.update((step.job, step.machine) for step in self.trail[start:])
        found = None if stuck is None else self._unwound(self._split(stuck, {}), start + 1)
        while len(self.trail) > start:
            self._take_back()
        return found if found is None or found.depth <= MAX_SPLIT_DEPTH else None

    def _follow(self, first: _Step, longest: int) -> int | None:
        """Make the step and all that it forces, breadth first. Returns a job that fits nowhere."""
        self._make(first)
        changed = deque([first.machine])
        while changed and len(self.trail) < longest:
            v = changed.popleft()
            for j in self.near[v]:
                if self.weight[j] <= self.room[v]:
                    break
                if j not in self.place_of:
                    self.work += 2
                    fitting = self._fitting(j)
                    if not fitting:
                        return j
                    if len(fitting) == 1:
                        self._make(_Step(j, fitting[0], {}))
                        changed.append(fitting[0])
        return None

    def _make(self, step: _Step) -> None:
        self.work += 3
        self.place_of[step.job] = len(self.trail)
        self.trail.append(step)
        self.room[step.machine] -= self.weight[step.job]
        self.held[step.machine].append(step.job)

    def _take_back(self) -> None:
        job, machine, _ = self.trail.pop()
        del self.place_of[job]
        self.room[machine] += self.weight[job]
        self.held[machine].pop()

    def _blockers(self, j: int, v: int) -> Iterable[int]:
        """The first jobs that came to v, as many as leave too little room for j."""
        room = self.room[v] + sum(self.weight[k] for k in self.held[v])
        for k in self.held[v]:
            if room < self.weight[j]:
                return
            room -= self.weight[k]
            yield k

    def _split(self, j: int, refuted: Mapping[int, _Refutation]) -> _Refutation:
        """On each of its other machines, the job does not fit."""
        needs: set[int] = set()
        for v in self.machines[j]:
            needs.update(refuted[v].needs if v in refuted else self._blockers(j, v))
        self.work += 10 + len(needs) // 8
        cases = {v: found.proof for v, found in refuted.items()}
        depth = 1 + max((found.depth for found in refuted.values()), default=0)
        return _Refutation(Cases(self.t, j, cases, {}), frozenset(needs - {j}), depth)

    def _unwound(self, found: _Refutation, start: int) -> _Refutation:
        """Wrap it in the steps that it needs, from the last back to that place in the trail."""
        while found.depth <= MAX_SPLIT_DEPTH:
            last = max(map(self.place_of.__getitem__, found.needs), default=-1)
            if last < start:
                break
            job, machine, refuted = self.trail[last]
            found = self._split(job, {**refuted, machine: found})
        return found
