"""What the configuration LP is asked, and in which order: one search for each side of the gap."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from random import Random

from pebblepush.results.certificates import Proof
from pebblepush.tighten import brim, configuration_lp, identical
from pebblepush.tighten.best import Best
from pebblepush.tighten.clock import Clock
from pebblepush.tighten.configuration_lp import Fractional, relax
from pebblepush.tighten.dive import Placed, pack
from pebblepush.tighten.knapsack import TooLargeError
from pebblepush.tighten.packing import Configuration, Packing
from pebblepush.tighten.valuation import Valuation, at_highest_guess, smallest_certificate
from pebblepush.tighten.value_cases import ValueCases
from pebblepush.tighten.work import Steps, as_long_as
from pebblepush_reference.instance import Instance

MOST_JOBS = 200_000
MOST_WEIGHTS = 20_000
MOST_PAIRS = 50_000
LARGEST_LOAD = 2**61
PRECISE_LOAD = 2**32
FEW_JOBS_PER_MACHINE = 8
FEW_ROWS = 300
FIRST_MACHINES = 8
DIVES_PER_DETOUR = 3
MOST_MISSES = 3
EXTRA_ROUNDS = 10
ROUNDING_GROWTH = 1.25


def suits(problem: Instance, makespan: int) -> bool:
    """Whether loads fit in 64 bits, and sorting jobs and machines into kinds is quick."""
    if len(problem.jobs) + len(problem.machines) > MOST_JOBS or makespan > LARGEST_LOAD:
        return False
    if len({job.weight for job in problem.movable.values()}) > MOST_WEIGHTS:
        return False
    sizes = [len(job.machines) for job in problem.movable.values()]
    choosy = [size for size in sizes if size < len(problem.machines)]
    families = min(len(problem.machines), 1 + sum(choosy))
    anywhere = len(sizes) - len(choosy)
    return sum(choosy) + anywhere * (families - 1) <= MOST_PAIRS


class LpSearch:
    def __init__(self, problem: Instance, best: Best, clock: Clock, random: Random) -> None:
        self.best = best
        self.clock = clock
        self.random = random
        self.packing = Packing.of(problem, best.bound)
        self.useful: Sequence[Configuration] = []

    def is_at_its_best(self) -> bool:
        """Few jobs to a machine, any job anywhere, and loads whose last digit floats can see.

        With many jobs there are so many ways to fill a machine that a plain count is tight.
        """
        packing = self.packing
        has_few_jobs = sum(packing.demand) <= FEW_JOBS_PER_MACHINE * packing.machine_count
        return has_few_jobs and len(packing.eligible) == 1 and packing.t <= PRECISE_LOAD

    def share(self) -> float:
        """How much work each of its searches deserves, against 1 for any other method."""
        rows = len(self.packing.kinds_left) + len(self.packing.machine_kinds)
        if self.is_at_its_best():
            return 8.0 if rows <= FEW_ROWS else 2.0
        return 2.0 if rows <= FEW_ROWS else 0.25

    def try_formulas(self) -> Steps[None]:
        best = self.best
        for candidate in identical.candidates(self.packing, best.makespan):
            if candidate.packing.t >= best.bound:
                with suppress(TooLargeError):
                    valuation = Valuation(candidate.packing, candidate.values)
                    self._offer((yield from smallest_certificate(valuation, ROUNDING_GROWTH)))

    def try_brim(self) -> Steps[None]:
        """Filling machines to the brim needs no LP, and is often enough where there are many."""
        if brim.suits(self.packing):
            yield from self._reach(self.best.bound, last_machines=0, detours=0)

    def raise_bound(self) -> Steps[None]:
        """As far as the LP goes by itself, and then by cases."""
        yield from self._bisect()
        best = self.best
        while not best.meets(1):
            t = best.makespan - 1
            packing = self.packing.at(t)
            search = ValueCases(self.clock.has_time_to_verify).decide(packing, self._seeds(packing))
            found = yield from as_long_as(partial(self.best.is_open, t), search)
            if isinstance(found, dict):
                self._adopt(found)
            elif not self._offer(found) and self.best.is_open(t):
                return

    def _bisect(self) -> Steps[None]:
        """The schedule is often optimal, and values that refute the bound often refute far more.

        So the ends of the gap are tried before its middle.
        """
        best = self.best
        unrefuted = best.makespan
        for attempt in count():
            high = min(unrefuted, best.makespan)
            if best.bound >= high:
                return
            if attempt == 0:
                t = high - 1
            elif attempt % 3:
                t = best.bound
            else:
                t = (best.bound + high) // 2
            proof = yield from as_long_as(partial(self.best.is_open, t), self._refute(t))
            if not self._offer(proof) and t >= best.bound:
                unrefuted = t

    def _refute(self, t: int) -> Steps[Proof | None]:
        """Values that refute t, and perhaps more."""
        packing = self.packing.at(t)
        relaxed = yield from relax(
            packing, self._seeds(packing), extra_rounds=EXTRA_ROUNDS, for_values=True
        )
        if relaxed is None:
            return None
        self.useful = relaxed.useful
        if isinstance(relaxed, Fractional):
            return None
        valuation = yield from at_highest_guess(relaxed.valuation, self.best.makespan)
        return (yield from smallest_certificate(valuation, ROUNDING_GROWTH))

    def lower_makespan(self) -> Steps[None]:
        """Leave more and more machines to the LP, and then allow it more and more detours."""
        machine_count = self.packing.machine_count
        if brim.suits(self.packing):
            last_machines = FIRST_MACHINES
            while 2 * last_machines <= machine_count:
                yield from self._aim(last_machines, detours=1)
                last_machines *= 2
        if configuration_lp.suits(self.packing):
            dives = 0
            while not self.best.meets(1):
                yield from self._aim(machine_count, detours=1 + dives // DIVES_PER_DETOUR)
                dives += 1

    def _aim(self, last_machines: int, detours: int) -> Steps[None]:
        """At the bound, and after a miss halfway from there to the makespan."""
        best = self.best
        missed: list[int] = []
        while len(missed) < MOST_MISSES:
            highest = max(missed, default=-1)
            target = best.bound if best.bound > highest else (highest + best.makespan + 1) // 2
            if target >= best.makespan:
                return
            yield from self._reach(target, last_machines, detours)
            if self.best.is_open(target):
                missed.append(target)

    def _reach(self, target: int, last_machines: int, detours: int) -> Steps[None]:
        packing = self.packing.at(target)
        seeds = self._seeds(packing)
        self.random.shuffle(seeds)  # so that a second dive takes another way
        search = pack(packing, seeds, last_machines, detours)
        yield 3 * len(self.best.placement)
        placed = yield from as_long_as(partial(self.best.is_open, target), search)
        if placed is not None:
            self._adopt(placed)

    def _seeds(self, packing: Packing) -> list[Configuration]:
        return [*packing.configurations_of(self.best.placement), *self.useful]

    def _adopt(self, placed: Placed) -> None:
        self.best.offer_schedule([placed.get(j, v) for j, v in enumerate(self.best.placement)])

    def _offer(self, proof: Proof | None) -> bool:
        return self.best.offer_in_time(proof, self.clock)
