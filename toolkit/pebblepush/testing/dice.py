"""One source of choices, which may be a seed or Hypothesis."""

from collections.abc import Callable, Sequence
from random import Random
from typing import Self

from attrs import frozen

Seed = int | float | str | bytes | None


@frozen
class Dice:
    """Low throws give the plainest choice, which is what lets Hypothesis shrink a failure."""

    between: Callable[[int, int], int]
    """An integer from the first bound to the second, inclusive."""

    @classmethod
    def seeded(cls, seed: Seed) -> Self:
        random = Random(seed)

        def between(low: int, high: int) -> int:
            # Of Random's methods, only this one gives the same numbers in every version of Python.
            return low + int(random.random() * (high - low + 1))

        return cls(between)

    def one_in(self, count: int) -> bool:
        return self.between(1, count) == count

    def position_in(self, items: Sequence[object]) -> int:
        return self.between(0, len(items) - 1)

    def pick[T](self, items: Sequence[T]) -> T:
        return items[self.position_in(items)]

    def shuffled[T](self, items: Sequence[T]) -> list[T]:
        left = list(items)
        return [left.pop(self.position_in(left)) for _ in items]

    def machines(self, count: int, least: int, most: int, first: int | None = None) -> list[int]:
        """From `least` to `most` different machines out of `count`, starting with `first`."""
        chosen = [] if first is None else [first]
        size = self.between(min(least, count), min(most, count))
        while len(chosen) < size:
            v = self.between(0, count - 1 - len(chosen))
            for taken in sorted(chosen):
                v += v >= taken
            chosen.append(v)
        return chosen
