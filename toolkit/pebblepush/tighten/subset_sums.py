"""The sums that subsets of a few weights can reach: by bit sets, or in two halves if large."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import Protocol

MOST_BITS = 1 << 17


class SubsetSums(Protocol):
    def around(self, goal: int) -> Iterable[int]:
        """The nearest sums on either side of the goal."""

    def subset(self, total: int) -> list[bool]:
        """For each weight, whether it is in a subset with this sum."""


def subset_sums(weights: Sequence[int], total: int) -> SubsetSums:
    is_small = total <= MOST_BITS and (len(weights) > 4 or total < 4096)
    return _BitSet(weights, total) if is_small else _Halves(weights, total)


class _BitSet:
    def __init__(self, weights: Sequence[int], total: int) -> None:
        self.weights = weights
        self.total = total
        bits = 1
        self.reached = [bits]  # entry k has a bit for each sum of the first k weights
        for weight in weights:
            bits |= bits << weight
            self.reached.append(bits)

    def around(self, goal: int) -> Iterable[int]:
        if not 0 < goal < self.total:
            return (0 if goal <= 0 else self.total,)
        bits = self.reached[-1]
        above = bits >> goal
        return (bits & (2 << goal) - 1).bit_length() - 1, goal + (above & -above).bit_length() - 1

    def subset(self, total: int) -> list[bool]:
        taken = []
        for k in reversed(range(len(self.weights))):
            needed = not self.reached[k] >> total & 1
            taken.append(needed)
            total -= self.weights[k] * needed
        return taken[::-1]


class _Halves:
    def __init__(self, weights: Sequence[int], total: int) -> None:
        self.count, self.half, self.total = len(weights), len(weights) // 2, total
        self.left, self.right = _all_sums(weights[: self.half]), _all_sums(weights[self.half :])
        self.ordered = sorted(self.right)

    def around(self, goal: int) -> Iterable[int]:
        if not 0 < goal < self.total:
            return (0 if goal <= 0 else self.total,)
        below, above, ordered = 0, self.total, self.ordered
        for part in self.left:
            at = bisect_right(ordered, goal - part)
            if at and part + ordered[at - 1] > below:
                below = part + ordered[at - 1]
            if at < len(ordered) and part + ordered[at] < above:
                above = part + ordered[at]
        return below, above

    def subset(self, total: int) -> list[bool]:
        right = {part: mask for mask, part in enumerate(self.right)}
        mask = next(
            m | right[total - x] << self.half for m, x in enumerate(self.left) if total - x in right
        )
        return [bool(mask >> k & 1) for k in range(self.count)]


def _all_sums(weights: Sequence[int]) -> list[int]:
    """The sum at index `mask` is that of the weights whose bits are set in it."""
    sums = [0]
    for weight in weights:
        sums += [part + weight for part in sums]
    return sums
