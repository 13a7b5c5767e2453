"""Share the time between the schedule and the bound, until they meet or it runs out.

Every decision here counts work, not seconds, so a run that closes the gap repeats exactly.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from random import Random

from pebblepush.tighten import cases, exact, lp_search, two_weights
from pebblepush.tighten.best import Best
from pebblepush.tighten.bound import bound_by_flows, counting_bounds
from pebblepush.tighten.clock import Clock
from pebblepush.tighten.clusters import relieve_by_clusters
from pebblepush.tighten.local_search import LocalSearch
from pebblepush.tighten.work import Steps, advance
from pebblepush_reference.instance import Instance

FIRST_BUDGET = 20_000
BUDGET_PER_JOB = 30
STATES_PER_UNIT_OF_WORK = 10
EFFORT_PER_UNIT_OF_WORK = 3e-7
LEAST_BUDGET_FOR_EXACT = 200_000
TWO_WEIGHTS_SHARE = 4.0

Turn = Callable[[], None]


def tighten(problem: Instance, best: Best, ratio: Fraction, deadline: float, seed: int) -> str:
    """Improve `best`, and say why that ended."""
    clock = Clock(problem, deadline)

    def is_over() -> bool:
        return best.is_good_enough() or not clock.has_time_to_verify(best.proof_size)

    try:
        counting_bounds(problem, best)
        # Flows may overrun, as they are the quickest way to the guarantee.
        bound_by_flows(problem, best, should_stop=lambda: is_over() and best.meets(ratio))
        if not is_over():
            _Search(problem, best, clock, is_over, Random(seed)).run()
    except KeyboardInterrupt:
        return "interrupted"
    if best.meets(1):
        return "gap closed"
    return "gap reached" if best.is_good_enough() else "time limit"


class _Search:
    """Each method in turn gets a budget of work, and the budget grows from round to round."""

    def __init__(
        self,
        problem: Instance,
        best: Best,
        clock: Clock,
        is_over: Callable[[], bool],
        random: Random,
    ) -> None:
        self.problem = problem
        self.best = best
        self.clock = clock
        self.is_over = is_over
        self.random = random
        self.local = LocalSearch(problem, best.placement, random)
        self.budget = FIRST_BUDGET + BUDGET_PER_JOB * len(problem.movable)

    def run(self) -> None:
        turns = self._turns()
        while True:
            for take_turn in turns:
                if self.is_over():
                    return
                take_turn()
            self.budget += self.budget // 2

    def _turns(self) -> list[Turn]:
        """Where the LP is at its best, it replaces CP-SAT and the cases with counts."""
        if not lp_search.suits(self.problem, self.best.makespan):
            return [*self._local_turns(), *self._exhaustive_turns()]
        lp = lp_search.LpSearch(self.problem, self.best, self.clock, self.random)
        return [
            partial(self._resume, lp.try_formulas(), math.inf),
            partial(self._resume, lp.try_brim(), lp.share()),
            *self._local_turns(),
            *([] if lp.is_at_its_best() else self._exhaustive_turns()),
            partial(self._resume, lp.raise_bound(), lp.share()),
            partial(self._resume, lp.lower_makespan(), lp.share()),
        ]

    def _local_turns(self) -> list[Turn]:
        turns: list[Turn] = [partial(self._lower_makespan, self._by_pairs)]
        if two_weights.suits(self.problem):
            search = two_weights.lower_makespan(self.problem, self.best, self.random)
            turns.append(partial(self._resume, search, TWO_WEIGHTS_SHARE))
        turns.append(partial(self._lower_makespan, self._by_clusters))
        return turns

    def _exhaustive_turns(self) -> list[Turn]:
        turns: list[Turn] = []
        if exact.suits(self.problem):
            turns.append(self._ask_cp_sat)
        if cases.suits(self.problem):
            turns.append(self._try_cases)
        return turns

    def _resume(self, search: Steps[None], share: float) -> None:
        """A search that keeps its place between turns gets a multiple of the budget."""
        advance(search, share * self.budget, self.is_over)

    def _lower_makespan(self, reach: Callable[[int], bool]) -> None:
        """Aim halfway to the bound, and nearer to the makespan after each miss."""
        best = self.best
        stride = best.makespan
        while not self.is_over():
            stride = min(stride, (best.makespan - best.bound + 1) // 2)
            if reach(best.makespan - stride):
                continue
            if stride == 1:
                return
            stride = max(stride // 4, 1)

    def _by_pairs(self, target: int) -> bool:
        if max(self.local.load) > self.best.makespan:
            self.local.reset(self.best.placement)
        reached = self.local.reach(target, self.budget, self.is_over)
        self.best.offer_schedule(self.local.placement)
        return reached

    def _by_clusters(self, target: int) -> bool:
        states = STATES_PER_UNIT_OF_WORK * self.budget
        found = relieve_by_clusters(
            self.problem, self.best.placement, target, states, self.random, self.is_over
        )
        if found is not None:
            self.best.offer_schedule(found)
        return found is not None

    def _ask_cp_sat(self) -> None:
        """The bound first: the less room is spare, the more is forced."""
        if self.budget < LEAST_BUDGET_FOR_EXACT:
            return
        effort = EFFORT_PER_UNIT_OF_WORK * self.budget
        for target in sorted({self.best.bound, self.best.makespan - 1}):
            if self.is_over():
                return
            seed = self.random.randrange(2**31)
            found = exact.place_within(self.problem, target, effort, seed, self.is_over)
            if found is not None:
                self.best.offer_schedule(found)

    def _try_cases(self) -> None:
        """Try to close the gap outright. Failing that, look nearer and nearer to the bound."""
        best = self.best
        t = best.makespan - 1
        while not self.is_over():
            found = cases.decide(
                self.problem, t, best.placement, self.budget, self.clock.has_time_to_verify
            )
            if isinstance(found, list):
                best.offer_schedule(found)
                t = best.makespan - 1
            elif found is not None:
                best.offer_proof(found)
                return
            elif t == best.bound:
                return
            else:
                t = best.bound + (t - best.bound) // 4
