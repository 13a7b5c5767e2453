"""Give each kind of job a value, and see whether the machines can hold that much."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from pebblepush.results.certificates import Values
from pebblepush.tighten.knapsack import (
    MOST_PAIRS,
    Item,
    Knapsack,
    PairLists,
    TooLargeError,
    items_for,
)
from pebblepush.tighten.packing import Packing
from pebblepush.tighten.work import Steps
from pebblepush_verifier.knapsack import MAX_PAIRS, MAX_WORK

FEW_PAIRS = 20_000
"""If the verifier cannot need more than these, they are not worth counting exactly."""


class Valuation:
    """Whole values for the job kinds of a packing, and the exact cap of each machine kind."""

    def __init__(self, packing: Packing, values: Sequence[int]) -> None:
        self.packing = packing
        self.values = values
        self.knapsacks = {
            family: Knapsack(self._items(family, room), room, among=len(packing.largest_room))
            for family, room in packing.largest_room.items()
        }
        self.caps = [self.knapsacks[kind.family].cap(kind.room) for kind in packing.machine_kinds]
        self.total_value = sum(values[k] * packing.demand[k] for k in packing.kinds_left)
        self.total_cap = self.total_cap_at(packing.t)
        self.work = 20 + sum(knapsack.work for knapsack in self.knapsacks.values())

    def _items(self, family: int, room: int) -> list[Item]:
        items = []
        for k in self.packing.eligible[family]:
            if self.values[k]:
                weight = self.packing.weights[k]
                count = min(self.packing.demand[k], room // weight)
                items += items_for(k, count, weight, self.values[k])
        return items

    def total_cap_at(self, t: int) -> int:
        """For any t from the largest dedicated load up to the packing's own."""
        total = 0
        for kind in self.packing.machine_kinds:
            room = kind.room + t - self.packing.t
            total += self.knapsacks[kind.family].cap(room) * len(kind.machines)
        return total

    @property
    def refutes(self) -> bool:
        return self.total_value > self.total_cap

    @property
    def strength(self) -> float:
        """Above 1 if it refutes."""
        return self.total_value / self.total_cap if self.total_cap else math.inf


def at_highest_guess(valuation: Valuation, makespan: int) -> Steps[Valuation]:
    """The same values, at the largest t below the makespan that they refute."""
    try:
        roomiest = Valuation(valuation.packing.at(makespan - 1), valuation.values)
        higher = range(valuation.packing.t + 1, makespan)
        steps_up = bisect_left(higher, valuation.total_value, key=roomiest.total_cap_at)
        yield 2 * roomiest.work
        return Valuation(valuation.packing.at(valuation.packing.t + steps_up), valuation.values)
    except TooLargeError:
        return valuation


def smallest_certificate(valuation: Valuation, growth: float) -> Steps[Values | None]:
    """The values scaled down as far as they still refute, or None if they are too much to verify.

    The largest value starts at 1, and grows by this factor from one try to the next.
    """
    try:
        for values in _roundings(valuation, growth):
            rounded = Valuation(valuation.packing, values)
            yield rounded.work
            if rounded.refutes:
                valuation = rounded
                break
        pairs = _pairs_to_verify(valuation)
    except TooLargeError:
        return None
    yield pairs // 25
    return _spelt_out(valuation, pairs)


def _roundings(valuation: Valuation, growth: float) -> Iterator[list[int]]:
    values = valuation.values
    largest = max(values[k] for k in valuation.packing.kinds_left)
    top = 1
    while top < largest:
        yield [(2 * value * top + largest) // (2 * largest) for value in values]
        top = max(top + 1, int(top * growth))


def _spelt_out(valuation: Valuation, pairs: int) -> Values:
    packing = valuation.packing
    job_values: dict[int, int] = {}
    for job_kind, value in zip(packing.job_kinds, valuation.values, strict=True):
        if value:
            job_values |= dict.fromkeys(job_kind.jobs, value)
    machine_caps: dict[int, int] = {}
    for machine_kind, cap in zip(packing.machine_kinds, valuation.caps, strict=True):
        if cap:
            machine_caps |= dict.fromkeys(machine_kind.machines, cap)
    return Values(packing.t, job_values, machine_caps, pairs)


def _pairs_to_verify(valuation: Valuation) -> int:
    """The verifier makes a list after each job, lightest first, until more copies add nothing.

    Raises TooLargeError past its limits.
    """
    packing, values = valuation.packing, valuation.values
    pairs = 0
    for family, room in packing.largest_room.items():
        jobs: list[Item] = []
        for k in packing.eligible[family]:
            if values[k]:
                copies = min(packing.demand[k], room // packing.weights[k] + 1)
                jobs += [Item(k, 1, packing.weights[k], values[k])] * copies
        longest = min(room, valuation.knapsacks[family].cap(room)) + 1
        if len(jobs) * longest <= FEW_PAIRS:
            pairs += len(jobs) * longest
        else:
            jobs.sort(key=lambda job: (job.weight, job.value))
            lists = PairLists(jobs, room, MOST_PAIRS)
            longest = max(map(len, lists.weights))
            pairs += lists.pairs
        if longest > MAX_PAIRS or pairs > MAX_WORK:
            raise TooLargeError
    return pairs
