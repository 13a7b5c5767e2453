"""The most that jobs within a given weight can be worth, by a list of undominated pairs.

A pair is the weight and the value of some set of jobs. It is dominated if another pair weighs no
more and is worth no less. Leaving those out changes no maximum.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from pebblepush_verifier.claims import LimitError

MAX_PAIRS = 100_000
"""In one list."""
MAX_WORK = 10_000_000
"""In all the lists that one set of job values needs: there is a list after each job."""


class Pair(NamedTuple):
    weight: int
    value: int


class Item(NamedTuple):
    """A job that also takes places under a cap on their number."""

    weight: int
    places: int
    value: int


class Knapsacks:
    """Makes lists of undominated pairs until the limits are used up."""

    def __init__(self) -> None:
        self.work = 0

    def undominated(self, jobs: Iterable[Pair], room: int) -> list[Pair]:
        """The undominated pairs that weigh at most `room` >= 0, lightest first."""
        value_at = {0: 0}  # the list, from weight to value
        for job, copies in sorted(Counter(jobs).items()):
            for _ in range(copies):
                extended = _with_job(value_at, value_at, job, room)
                self._count(len(extended))
                if extended == value_at:  # then further copies change nothing either
                    break
                value_at = extended
        return [Pair(weight, value) for weight, value in value_at.items()]

    def best(self, groups: Iterable[Sequence[Item]], room: int, places: int) -> int:
        """The most that one item or none from each group is worth, within `room` and `places`."""
        lists = {0: {0: 0}}  # a list for each number of places taken
        for group in groups:
            before = dict(lists)
            for item, taken in product(group, before):
                after = taken + item.places
                if after <= places:
                    job = Pair(item.weight, item.value)
                    lists[after] = _with_job(lists.get(after, {}), before[taken], job, room)
                    self._count(len(lists[after]))
        return max(max(value_at.values(), default=0) for value_at in lists.values())

    def _count(self, pairs: int) -> None:
        self.work += pairs
        if pairs > MAX_PAIRS or self.work > MAX_WORK:
            raise LimitError(
                f"the job values need more (weight, value) pairs than the limit of "
                f"{MAX_PAIRS:,} in one list, or {MAX_WORK:,} in all"
            )


def best_within(pairs: list[Pair], room: int) -> Pair:
    """Of undominated pairs, the heaviest that weighs at most `room` >= 0 is worth most."""
    return pairs[bisect_right(pairs, room, key=lambda pair: pair.weight) - 1]


def _with_job(
    leaving: dict[int, int], taking: dict[int, int], job: Pair, room: int
) -> dict[int, int]:
    """Some sets leave the job, and some take it if there is room. Then the dominated pairs go."""
    candidates = dict(leaving)
    for weight, value in taking.items():
        heavier = weight + job.weight
        if heavier <= room and value + job.value > candidates.get(heavier, 0):
            candidates[heavier] = value + job.value
    kept = {}
    most = -1
    for weight in sorted(candidates):
        if candidates[weight] > most:
            most = candidates[weight]
            kept[weight] = most
    return kept
