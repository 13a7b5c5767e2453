"""Whatever the paper leaves open: the start, which push, which fake orientation."""

from collections.abc import Callable, Iterable, Mapping
from random import Random

from attrs import frozen

from pebblepush_reference.instance import JobId, Machine, Placement
from pebblepush_reference.preliminaries import Reduced

Start = Callable[[Reduced], Mapping[JobId, Machine]]
"""A machine for each pebble of a guess."""


def on_first_machines(reduced: Reduced) -> Mapping[JobId, Machine]:
    return {p: pebble.machines[0] for p, pebble in reduced.pebbles.items()}


def as_in(placement: Placement | Mapping[JobId, Machine]) -> Start:
    return lambda reduced: {p: placement[p] for p in reduced.pebbles}


@frozen
class Choices:
    """Without `random`, the first candidate is taken."""

    start: Start = on_first_machines
    random: Random | None = None

    def pick[T](self, candidates: Iterable[T]) -> T | None:
        if self.random is None:
            return next(iter(candidates), None)
        listed = list(candidates)
        return self.random.choice(listed) if listed else None
