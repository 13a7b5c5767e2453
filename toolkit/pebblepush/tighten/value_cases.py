"""Decide a guess t by cases on where a job goes, with job values at each leaf.

This is for a t at which the configuration LP fits and whole configurations may not.
"""

from collections.abc import Callable, Sequence

from pebblepush.results.certificates import Cases, Proof
from pebblepush.tighten.clock import ProofSize, size_of
from pebblepush.tighten.configuration_lp import LEAST_SHARE, Fractional, Refuted, relax
from pebblepush.tighten.dive import Placed
from pebblepush.tighten.packing import Configuration, Packing
from pebblepush.tighten.valuation import smallest_certificate
from pebblepush.tighten.work import Steps
from pebblepush_verifier.result import MAX_SPLIT_DEPTH

ROUNDING_GROWTH = 8
MOST_LEAVES = 5000


class ValueCases:
    """One search, which ends with a proof, a schedule, or None if it has to give up."""

    def __init__(self, has_time_to_verify: Callable[[ProofSize], bool]) -> None:
        self.has_time_to_verify = has_time_to_verify
        self.size = ProofSize()
        self.last_values: Sequence[int] | None = None

    def decide(
        self, packing: Packing, seeds: Sequence[Configuration], depth: int = 0
    ) -> Steps[Proof | Placed | None]:
        if not packing.kinds_left:
            return {}
        if self.size.nodes > MOST_LEAVES or not self.has_time_to_verify(self.size):
            return None
        relaxed = yield from relax(packing, seeds, self.last_values)
        if isinstance(relaxed, Refuted):
            return (yield from self._leaf(relaxed))
        if relaxed is None or depth >= MAX_SPLIT_DEPTH:
            return None
        rest = packing.after(relaxed.whole_fills())
        if not rest.packing.kinds_left:
            return rest.placed
        return (yield from self._split(packing, relaxed, depth))

    def _leaf(self, refuted: Refuted) -> Steps[Proof | None]:
        self.last_values = refuted.valuation.values  # they often refute the next case too
        proof = yield from smallest_certificate(refuted.valuation, ROUNDING_GROWTH)
        if proof is not None:
            self.size += size_of(proof)
        return proof

    def _split(
        self, packing: Packing, relaxed: Fractional, depth: int
    ) -> Steps[Proof | Placed | None]:
        spread = _spread(packing, relaxed)
        k = _most_undecided(packing, relaxed, spread)
        job = packing.job_kinds[k].jobs[0]
        cases: dict[int, Proof] = {}
        twins: dict[int, int] = {}
        for at in sorted(range(len(packing.machine_kinds)), key=lambda at: -spread[k][at]):
            kind = packing.machine_kinds[at]
            if packing.weights[k] > kind.room or k not in packing.eligible[kind.family]:
                continue
            machine, *others = kind.machines
            case = packing.with_job_on(k, machine)
            found = yield from self.decide(case, relaxed.useful, depth + 1)
            if found is None:
                return None
            if isinstance(found, dict):
                return found | {job: machine}
            cases[machine] = found
            twins |= dict.fromkeys(others, machine)
        return Cases(packing.t, job, cases, twins)


def _spread(packing: Packing, relaxed: Fractional) -> dict[int, list[float]]:
    """For each kind of job, the part of it that the LP puts on each kind of machine."""
    spread = {k: [0.0] * len(packing.machine_kinds) for k in packing.kinds_left}
    for share in relaxed.shares:
        for k in share.fill.contents:
            spread[k][share.fill.machine_kind] += share.amount / packing.demand[k]
    return spread


def _most_undecided(packing: Packing, relaxed: Fractional, spread: dict[int, list[float]]) -> int:
    """The heaviest kind that is spread over kinds of machine, or else over configurations."""
    settled: set[int] = set()
    for fill in relaxed.whole_fills():
        settled.update(fill.contents)

    def priority(k: int) -> tuple[bool, bool, int]:
        return max(spread[k]) < 1 - LEAST_SHARE, k not in settled, packing.weights[k]

    return max(packing.kinds_left, key=priority)
