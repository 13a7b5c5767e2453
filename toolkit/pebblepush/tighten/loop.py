"""Share the time between the schedule and the bound, until they meet or it runs out.

Every decision here counts work, not seconds, so a run that closes the gap repeats exactly.
"""

import time
from collections.abc import Callable
from fractions import Fraction
from random import Random

from pebblepush.certificates import case_count
from pebblepush.tighten import exact
from pebblepush.tighten.best import Best
from pebblepush.tighten.bound import FlowBound, counting_bounds
from pebblepush.tighten.cases import CaseSearch
from pebblepush.tighten.clusters import relieve_by_clusters
from pebblepush.tighten.local_search import LocalSearch
from pebblepush_reference.instance import Instance

FIRST_BUDGET = 20_000
STATES_PER_UNIT_OF_WORK = 10
EFFORT_PER_UNIT_OF_WORK = 3e-7
LEAST_BUDGET_FOR_EXACT = 200_000
MOST_PAIRS_FOR_CASES = 20_000
MOST_PROOF_NODES = 40_000
SECONDS_TO_VERIFY_JOB = 12e-6
SECONDS_TO_VERIFY_NODE = 90e-6


def tighten(problem: Instance, best: Best, ratio: Fraction, deadline: float, seed: int) -> str:
    """Improve `best`, and say why that ended."""
    left = deadline - time.monotonic()
    deadline -= min(left / 2, 0.15 + SECONDS_TO_VERIFY_JOB * len(problem.jobs))
    try:
        counting_bounds(problem, best)
        if not best.meets(min(ratio, 1 + best.gap)):
            # Flows may overrun, as they are the quickest way to the guarantee.
            FlowBound(problem, best).run(lambda: time.monotonic() > deadline and best.meets(ratio))
        if not best.is_good_enough() and time.monotonic() < deadline:
            _Search(problem, best, deadline, seed).run()
    except KeyboardInterrupt:
        return "interrupted"
    if best.meets(1):
        return "gap closed"
    return "gap reached" if best.is_good_enough() else "time limit"


class _Search:
    def __init__(self, problem: Instance, best: Best, deadline: float, seed: int) -> None:
        self.problem, self.best, self.deadline, self.random = problem, best, deadline, Random(seed)
        self.local = LocalSearch(problem, best.placement, self.random)
        self.cases = CaseSearch(problem, MOST_PROOF_NODES)
        jobs, pairs = len(problem.movable), sum(len(j.machines) for j in problem.movable.values())
        self.has_cases = pairs <= MOST_PAIRS_FOR_CASES
        self.has_exact = exact.suits(problem)
        self.budget = FIRST_BUDGET + 30 * jobs
        self.node_seconds = SECONDS_TO_VERIFY_NODE * (1 + jobs / 300 + pairs / max(jobs, 1) / 50)
        self.proof_nodes = 0

    def out_of_time(self, proof_nodes: int = 0) -> bool:
        verifying = self.node_seconds * max(proof_nodes, self.proof_nodes)
        return time.monotonic() + verifying > self.deadline

    def is_over(self) -> bool:
        return self.best.is_good_enough() or self.out_of_time()

    def run(self) -> None:
        while not self.is_over():
            self.lower_makespan(self.by_pairs)
            self.lower_makespan(self.by_clusters)
            if self.has_exact and self.budget >= LEAST_BUDGET_FOR_EXACT:
                self.lower_makespan_exactly()
            if self.has_cases:
                self.raise_bound()
            self.budget += self.budget // 2

    def lower_makespan(self, reach: Callable[[int], bool]) -> None:
        """Aim halfway to the bound, and nearer to the makespan after each miss."""
        best = self.best
        stride = (best.makespan - best.bound + 1) // 2
        while stride and not self.is_over():
            stride = min(stride, (best.makespan - best.bound + 1) // 2)
            if not reach(best.makespan - stride):
                stride = stride // 4 or int(stride > 1)

    def by_pairs(self, target: int) -> bool:
        reached = self.local.reach(target, self.budget, self.out_of_time)
        self.best.offer_schedule(self.local.placement)
        if max(self.local.load) > self.best.makespan:
            self.local.reset(self.best.placement)
        return reached

    def by_clusters(self, target: int) -> bool:
        states = STATES_PER_UNIT_OF_WORK * self.budget
        return self.adopt(
            relieve_by_clusters(
                self.problem, self.best.placement, target, states, self.random, self.out_of_time
            )
        )

    def lower_makespan_exactly(self) -> None:
        """The bound first: the less room is spare, the more is forced."""
        best = self.best
        for target in sorted({best.bound, best.makespan - 1}):
            if not self.is_over():
                effort, seed = EFFORT_PER_UNIT_OF_WORK * self.budget, self.random.randrange(2**31)
                self.adopt(exact.place_within(self.problem, target, effort, seed, self.out_of_time))

    def adopt(self, found: list[int] | None) -> bool:
        if found is not None:
            self.best.offer_schedule(found)
            self.local.reset(found)
        return found is not None

    def raise_bound(self) -> None:
        """Try to close the gap outright. Failing that, bisect for the most that cases can show."""
        best = self.best
        t = best.makespan - 1
        while t >= best.bound and not self.is_over():
            found = self.cases.decide(t, best.placement, self.budget, self.out_of_time)
            if found is None:
                t = best.bound + (t - best.bound) // 4 if t > best.bound else -1
            elif isinstance(found, list):
                self.adopt(found)
                t = best.makespan - 1
            else:
                best.offer_proof(found)
                self.proof_nodes = case_count(found)
                return
