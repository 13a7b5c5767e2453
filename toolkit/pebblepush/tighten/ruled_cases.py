"""Bounds under rules: job values as far as they go, and then cases with job values in each."""

from functools import partial

import numpy as np
from attrs import frozen

from pebblepush.results.certificates import Cases, Proof, Values
from pebblepush.tighten.clock import ProofSize, size_of
from pebblepush.tighten.network import Array
from pebblepush.tighten.ruled_values import CAME_CLOSE, REFUTED, Ascent, first_values, suits
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.work import Steps, as_long_as
from pebblepush_verifier.holding import Holding, Need
from pebblepush_verifier.result import MAX_SPLIT_DEPTH

VALUES_SHARE = 5.0
CASES_SHARE = 0.7
STEPS_AT_THE_ROOT = 160
STEPS_IN_A_STRIDE = 2
STEPS_IN_A_CASE = 40
BOLDNESSES = (1.0, 20.0, 0.3, 4.0)
"""Tried in turn, as no one length of step suits all instances."""
FEW_BUNDLES = 5
"""So few are placed sooner than they are valued."""


@frozen
class _Schedule:
    machine_of: dict[int, int]


def turns(search: Search) -> list[Turn]:
    bundles = search.bundles
    if not suits(bundles):
        return []
    prover = _Prover(search)
    by_cases = search.resuming(prover.by_cases(), CASES_SHARE)
    if len(bundles.all) <= 2 * FEW_BUNDLES:
        return [by_cases]
    return [search.resuming(prover.by_values(), VALUES_SHARE), by_cases]


class _Prover:
    def __init__(self, search: Search) -> None:
        self.search = search
        self.best = search.best
        self.bundles = search.bundles
        self.size = ProofSize()

    def _highest_guess(self) -> int:
        goal, below = self.best.goal, self.best.makespan - 1
        return below if goal is None else min(goal, below)

    def _offer(self, proof: Proof | None) -> bool:
        return self.best.offer_in_time(proof, self.search.clock)

    def by_values(self) -> Steps[None]:
        """Raise the bound in strides that double. A guess that stands is tried ever less often."""
        best = self.best
        stride, misses = 1, 0
        while True:
            least = max(1, (best.makespan - best.bound) // 50)
            stride = max(stride, least)
            t = min(best.bound + stride - 1, self._highest_guess())
            if not best.has_schedule or best.goal is not None:
                t, stride = self._highest_guess(), least
            steps = STEPS_AT_THE_ROOT * (1 + misses // 2) if stride == least else STEPS_IN_A_STRIDE
            boldness = BOLDNESSES[misses % len(BOLDNESSES)]
            if (yield from self._refute(t, steps, boldness)):
                stride, misses = 2 * stride, misses % len(BOLDNESSES)
            elif stride > least:
                stride //= 4
            elif self.best.is_open(t):
                misses += 1
                for _ in range(misses // 2 + 1):
                    yield int(VALUES_SHARE * self.search.budget)

    def _refute(self, t: int, steps: int, boldness: float) -> Steps[bool]:
        """A long search that fails leaves a guide to schedules."""
        bundles = self.bundles
        ascent = Ascent(bundles, bundles.at(t), t, first_values(bundles, t))
        yield 25 * bundles.pair_count
        proof = yield from as_long_as(partial(self.best.is_open, t), ascent.climb(steps, boldness))
        if proof is None and steps >= STEPS_AT_THE_ROOT and self.best.is_open(t):
            bundles.guide = ascent.guide()
            bundles.good_values[CAME_CLOSE] = np.rint(ascent.values).astype(np.int64)
        if proof is not None:
            bundles.good_values[REFUTED] = np.rint(ascent.values).astype(np.int64)
        is_refuted = self._offer(proof)
        if is_refuted:
            yield from self._stretch(ascent.values)
        return is_refuted

    def _stretch(self, values: Array) -> Steps[None]:
        """The same values may refute far higher guesses."""
        best, bundles = self.best, self.bundles
        t, unrefuted = best.bound, best.makespan
        while best.bound <= t < unrefuted:
            yield 3 * bundles.pair_count
            proof = yield from Ascent(bundles, bundles.at(t), t, values).climb(1, 0)
            if not self._offer(proof):
                unrefuted = t
            t = (best.bound + unrefuted) // 2

    def by_cases(self) -> Steps[None]:
        bundles = self.bundles
        while True:
            t = self._highest_guess()
            self.size = ProofSize()
            values = bundles.good_values.get(CAME_CLOSE)
            values = first_values(bundles, t) if values is None else values
            cases = self._decide(bundles.at(t), t, values, {})
            found = yield from as_long_as(partial(self.best.is_open, t), cases)
            if isinstance(found, _Schedule):
                machine_of = [v for _, v in sorted(found.machine_of.items())]
                self.best.offer_schedule(bundles.placement(machine_of))
            else:
                self._offer(found)
            yield 25 * bundles.pair_count + 1

    def _decide(
        self, case: Holding, t: int, values: Array, placed: dict[int, int]
    ) -> Steps[Proof | _Schedule | None]:
        """None if it has to give up."""
        bundles = self.bundles
        free = [b for b in range(len(bundles.all)) if b not in placed]
        fitting = {b: dict(case.fitting(bundles.all[b])) for b in free}
        yield 20 + 3 * sum(len(bundles.options[b]) for b in free)
        if not free:
            return _Schedule(placed)
        self.size += ProofSize(nodes=1)
        b = min(free, key=lambda b: (len(fitting[b]), -self._urgency(b, values)))
        if not fitting[b]:
            return Values(t, {bundles.all[b].jobs[0]: 1}, {}, pairs=0)
        if len(placed) >= MAX_SPLIT_DEPTH or not self.search.clock.has_time_to_verify(self.size):
            return None
        order = sorted(fitting[b], key=lambda v: fitting[b][v].time - case.room[v])
        if len(free) > FEW_BUNDLES or not placed:
            ascent = Ascent(bundles, case, t, values)
            proof = yield from ascent.climb(STEPS_IN_A_CASE, BOLDNESSES[0] * 2)
            if proof is not None:
                self.size += size_of(proof)
                return proof
            values = ascent.values
            if len(fitting[b]) > 1 and not self._is_colouring():
                b = max(free, key=partial(_worth_of_splitting, ascent, fitting))
            order = sorted(fitting[b], key=lambda v: -ascent.shares[b, v])
        cases: dict[int, Proof] = {}
        twins: dict[int, int] = {}
        for v in order:
            twin = next((u for u in cases if case.are_twins(u, v)), None)
            if twin is not None:
                twins[v] = twin
                continue
            inner = case.placing(bundles.all[b], v, fitting[b][v])
            found = yield from self._decide(inner, t, values, placed | {b: v})
            if found is None or isinstance(found, _Schedule):
                return found
            cases[v] = found
        return Cases(t, bundles.all[b].jobs[0], cases, twins)

    def _is_colouring(self) -> bool:
        """While `apart` may forbid every schedule, loads say nothing of where to split."""
        return bool(self.bundles.rules.apart) and not self.best.has_schedule

    def _urgency(self, b: int, values: Array) -> float:
        if not self._is_colouring():
            return float(values[b])
        apart = self.bundles.rules.apart
        return sum(len(apart[group]) - 1 for group in self.bundles.all[b].groups)


def _worth_of_splitting(ascent: Ascent, fitting: dict[int, dict[int, Need]], b: int) -> float:
    """High for a valuable bundle that the fills share out, and that has few cases."""
    shares = ascent.shares[b]
    doubt = 1.05 - shares.max() / max(shares.sum(), 1e-9)
    return float(ascent.values[b] * doubt / len(fitting[b]))
