"""Bring every machine within a target, by exact re-solves of two machines at a time.

A re-solve covers moves and swaps. Each machine's excess is charged at its own rate, which rises
whenever the machine is stuck. The excess then moves on to a neighbour, as in an ejection chain.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from random import Random

from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.subset_sums import MOST_BITS, subset_sums
from pebblepush_reference.instance import Instance

MOST_JOBS = 20
MOST_JOBS_IF_LARGE = 14
MOST_PARTNERS = 24
MOST_CANDIDATES = 400
WIDE = 64
"""A job with more machines than this is not listed at each of them."""


class LocalSearch:
    """`candidates[v]` is the jobs that may use v, and `wide_on[v]` the wide jobs that are on it."""

    def __init__(self, problem: Instance, placement: Sequence[int], random: Random) -> None:
        self.problem = problem
        self.random = random
        self.weight = [job.weight for job in problem.jobs]
        self.eligible = [job.machines for job in problem.jobs]
        self.candidates: list[list[int]] = [[] for _ in problem.machines]
        self.wide: dict[int, Sequence[int] | set[int]] = {}
        for j, job in problem.movable.items():
            if len(job.machines) == len(problem.machines):
                self.wide[j] = problem.machines
            elif len(job.machines) > WIDE:
                self.wide[j] = set(job.machines)
            else:
                for v in job.machines:
                    self.candidates[v].append(j)
        self.placement: list[int] = []
        self.load: list[int] = []
        self.wide_on: list[list[int]] = []
        self.target = 0
        self.rate: list[int] = []
        self.roomy: list[int] = []  # machines that were below the target when last seen
        self.work = 0
        self.reset(placement)

    def reset(self, placement: Sequence[int]) -> None:
        self.placement = list(placement)
        self.load = list(self.problem.base_load)
        for weight, v in zip(self.weight, placement, strict=True):
            self.load[v] += weight
        self.wide_on = [[] for _ in self.load]
        for j in self.wide:
            self.wide_on[placement[j]].append(j)

    def reach(self, target: int, budget: int, out_of_time: Callable[[], bool]) -> bool:
        """Whether every load came within the target. `budget` counts work, so runs repeat."""
        load = self.load
        self.target = target
        self.rate = [1] * len(load)
        self.roomy = [v for v in self.problem.machines if load[v] < target]
        self.work = 0
        over = [v for v in self.problem.machines if load[v] > target]
        listed = set(over)
        while over:
            at = self.random.randrange(len(over))
            u = over[at]
            if load[u] <= target:
                _drop(over, at)
                listed.remove(u)
                continue
            if self.work > budget or out_of_time():
                return False
            v = self.relieve(u)
            if v is not None and load[v] > target and v not in listed:
                over.append(v)
                listed.add(v)
        return True

    def relieve(self, u: int) -> int | None:
        """Re-solve u with the first partner that lowers the charge, or else with one at no cost."""
        level = None
        for v, jobs in self.partners(u):
            change, total = self.best_split(u, v, jobs)
            if change < 0:
                return self.split(u, v, jobs, total)
            if change == 0 and len(jobs) > 1:
                level = level or (v, jobs, total)
        self.rate[u] += 1
        return None if level is None else self.split(u, *level)

    def partners(self, u: int) -> Iterator[tuple[int, list[int]]]:
        """Machines that a job on u could move to, each with the jobs that the two could trade."""
        placement, random = self.placement, self.random
        shared: defaultdict[int, list[int]] = defaultdict(list)
        candidates, arrivals = self.candidates[u], defaultdict(list)
        looked_at = candidates
        if len(candidates) >= MOST_CANDIDATES:
            looked_at = random.sample(candidates, MOST_CANDIDATES)
        for j in looked_at:
            if placement[j] == u:
                for v in self.eligible[j]:
                    shared[v].append(j)
            else:
                arrivals[placement[j]].append(j)
        self.work += 10 + len(looked_at) // 2
        if self.wide_on[u]:
            for v in self.wide_partners(u):
                shared.setdefault(v, [])
        shared.pop(u, None)
        order = list(shared)
        random.shuffle(order)
        order.sort(key=lambda v: self.load[v] >= self.target)
        for v in order[: 4 * MOST_PARTNERS]:
            jobs = shared[v] + arrivals.get(v, [])
            if self.wide:
                jobs += self.wide_movers(u, v) + self.wide_movers(v, u)
            yield v, self.few_enough(jobs)

    def wide_movers(self, here: int, there: int) -> list[int]:
        jobs = self.wide_on[here]
        if len(jobs) > MOST_JOBS:
            jobs = self.random.sample(jobs, MOST_JOBS)
        return [j for j in jobs if there in self.wide[j]]

    def few_enough(self, jobs: list[int]) -> list[int]:
        """As many as an exact re-solve handles quickly: fewer, if their weights are large."""
        if len(jobs) <= MOST_JOBS_IF_LARGE:
            return jobs
        is_large = sum(self.weight[j] for j in jobs) * MOST_JOBS > MOST_BITS * len(jobs)
        most = MOST_JOBS_IF_LARGE if is_large else min(MOST_JOBS, len(jobs))
        return self.random.sample(jobs, most)

    def wide_partners(self, u: int) -> Sequence[int]:
        """Some machines of one of u's wide jobs, and some that have room."""
        random, roomy = self.random, self.roomy
        machines = self.eligible[random.choice(self.wide_on[u])]
        if len(machines) <= MOST_PARTNERS:
            return machines
        checked = {random.randrange(len(roomy)) for _ in range(min(len(roomy), 8))}
        for at in sorted(checked, reverse=True):
            if self.load[roomy[at]] >= self.target:
                _drop(roomy, at)
        partners = random.choices(machines, k=MOST_PARTNERS // 2)
        if roomy:
            partners += random.choices(roomy, k=MOST_PARTNERS // 2)
        return partners

    def best_split(self, u: int, v: int, jobs: list[int]) -> tuple[int, int]:
        """The least change in the charge, and the weight of `jobs` that u then holds."""
        weights, placement = [self.weight[j] for j in jobs], self.placement
        total, on_u = sum(weights), sum([self.weight[j] for j in jobs if placement[j] == u])
        most = self.target - self.load[u] + on_u  # for u to be within the target
        least = self.load[v] - self.target + on_u  # for v to be
        rate_u, rate_v = self.rate[u], self.rate[v]
        if len(jobs) == 1:
            options = [0]
        else:
            goal = (most + least) // 2
            if least > most:  # one of the two stays over: the one that is charged less
                goal = most if rate_u >= rate_v else least
            options = [*subset_sums(weights, total).around(goal)]
        self.work += 3 + len(jobs) * (1 + (total > MOST_BITS // 8) * len(jobs) // 2)
        now = rate_u * max(on_u - most, 0) + rate_v * max(least - on_u, 0)
        charge, chosen = min(
            (rate_u * max(s - most, 0) + rate_v * max(least - s, 0), s) for s in options
        )
        return charge - now, chosen

    def split(self, u: int, v: int, jobs: list[int], weight_on_u: int) -> int:
        self.random.shuffle(jobs)  # so that equal sums come from different subsets
        weights = [self.weight[j] for j in jobs]
        stays = subset_sums(weights, sum(weights)).subset(weight_on_u)
        for j, on_u in zip(jobs, stays, strict=True):
            old = self.placement[j]
            new = u if on_u else v
            if old != new:
                self.placement[j] = new
                self.load[old] -= self.weight[j]
                self.load[new] += self.weight[j]
                if j in self.wide:
                    self.wide_on[old].remove(j)
                    self.wide_on[new].append(j)
        if self.wide and len(self.roomy) < 4 * len(self.load):
            self.roomy += [x for x in (u, v) if self.load[x] < self.target]
        return v


def _drop(unordered: list[int], at: int) -> None:
    unordered[at] = unordered[-1]
    unordered.pop()


def turns(search: Search) -> list[Turn]:
    best = search.best
    local = LocalSearch(search.problem, best.placement, search.random)

    def reach(target: int) -> bool:
        if max(local.load) > best.makespan:
            local.reset(best.placement)
        reached = local.reach(target, search.budget, search.is_over)
        best.offer_schedule(local.placement)
        return reached

    return [search.aiming(reach)]
