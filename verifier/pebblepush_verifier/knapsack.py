"""The most that jobs within a given weight can be worth, by a list of undominated pairs.

A pair is the weight and the value of some set of jobs. It is dominated if another pair weighs no
more and is worth no less. Leaving those out changes no maximum.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from pebblepush_verifier.claims import LimitError

MAX_PAIRS = 100_000
"""In one list."""
MAX_WORK = 10_000_000
"""In all the lists that one set of job values needs: there is a list after each job."""


class Pair(NamedTuple):
    weight: int
    value: int


class Knapsacks:
    """Makes lists of undominated pairs until the limits are used up."""

    def __init__(self) -> None:
        self.work = 0

    def undominated(self, jobs: Iterable[Pair], room: int) -> list[Pair]:
        """The undominated pairs that weigh at most `room` >= 0, lightest first."""
        pairs = [Pair(0, 0)]
        for job, copies in Counter(jobs).items():
            for _ in range(copies):
                extended = _with_job(pairs, job, room)
                self._count(extended)
                if extended == pairs:  # then further copies change nothing either
                    break
                pairs = extended
        return pairs

    def _count(self, pairs: list[Pair]) -> None:
        self.work += len(pairs)
        if len(pairs) > MAX_PAIRS or self.work > MAX_WORK:
            raise LimitError(
                f"the job values need more (weight, value) pairs than the limit of "
                f"{MAX_PAIRS:,} in one list, or {MAX_WORK:,} in all"
            )


def within(pairs: list[Pair], room: int) -> list[Pair]:
    """The pairs of a list that weigh at most `room`. The last is worth most."""
    return pairs[: bisect_right(pairs, room, key=lambda pair: pair.weight)]


def _with_job(pairs: list[Pair], job: Pair, room: int) -> list[Pair]:
    leaving_room = within(pairs, room - job.weight)
    taken = [Pair(weight + job.weight, value + job.value) for weight, value in leaving_room]
    kept: list[Pair] = []
    for pair in sorted(pairs + taken):
        if kept and pair.value <= kept[-1].value:
            continue
        if kept and pair.weight == kept[-1].weight:
            kept.pop()
        kept.append(pair)
    return kept
