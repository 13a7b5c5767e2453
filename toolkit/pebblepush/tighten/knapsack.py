"""The most value that one machine can hold, exactly, for every room up to a largest one."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from pebblepush.tighten.network import Array

MOST_CELLS = 16_000_000
MOST_PAIRS = 3_000_000
SMALL_ROOM = 5000
"""Up to here a table is quicker than lists, however short they are."""


class TooLargeError(Exception):
    """The knapsack would take more memory than we allow it."""


@frozen
class Item:
    """Some copies of one kind of job, taken or left together."""

    kind: int
    copies: int
    weight: int
    value: int


def items_for(kind: int, count: int, weight: int, value: int) -> list[Item]:
    """Bundles of 1, 2, 4, ... copies, from which any number up to `count` can be made."""
    items = []
    copies = 1
    while count > 0:
        copies = min(copies, count)
        items.append(Item(kind, copies, copies * weight, copies * value))
        count -= copies
        copies *= 2
    return items


class _Table:
    """The best value for each number of items and each room."""

    def __init__(self, items: Sequence[Item], room: int) -> None:
        self.rows = np.empty((len(items) + 1, room + 1), dtype=np.int64)
        self.rows[0] = 0
        for before, after, item in zip(self.rows, self.rows[1:], items, strict=False):
            after[: item.weight] = before[: item.weight]
            taking = after[item.weight :]
            np.add(before[: -item.weight], item.value, out=taking)
            np.maximum(taking, before[item.weight :], out=taking)
        self.work = 4 * len(items) + self.rows.size // 700

    def best(self, item_count: int, room: int) -> int:
        return int(self.rows.item(item_count, room))


class PairLists:
    """For each number of items, the (weight, value) pairs that no other pair beats in both."""

    def __init__(self, items: Sequence[Item], room: int, most_pairs: int) -> None:
        weights = values = np.zeros(1, dtype=np.int64)
        self.weights: list[Array] = [weights]
        self.values: list[Array] = [values]
        self.pairs = 0
        for item in items:
            fitting = weights.searchsorted(room - item.weight, side="right")
            weights = np.concatenate([weights, weights[:fitting] + item.weight])
            values = np.concatenate([values, values[:fitting] + item.value])
            order = weights.argsort(kind="stable")
            values = np.maximum.accumulate(values[order])
            improves = np.ones(len(values), dtype=bool)
            improves[1:] = values[1:] > values[:-1]
            weights, values = weights[order[improves]], values[improves]
            self.weights.append(weights)
            self.values.append(values)
            self.pairs += len(weights)
            if self.pairs > most_pairs:
                raise TooLargeError
        self.work = 20 * len(items) + self.pairs // 25

    def best(self, item_count: int, room: int) -> int:
        last = self.weights[item_count].searchsorted(room, side="right") - 1
        return int(self.values[item_count].item(last))


class Knapsack:
    """No item may weigh more than `room`, and weights and values must sum within 64 bits.

    The memory that we allow is shared `among` so many knapsacks.
    """

    def __init__(self, items: Sequence[Item], room: int, among: int = 1) -> None:
        self.items = items
        is_dense = room <= SMALL_ROOM + 5 * _likely_list_length(items, room)
        if is_dense and len(items) * room <= MOST_CELLS // among:
            self._solved: _Table | PairLists = _Table(items, room)
        else:
            self._solved = PairLists(items, room, MOST_PAIRS // among)
        self.work = self._solved.work

    def cap(self, room: int) -> int:
        return self._solved.best(len(self.items), room)

    def best_ending_with(self, last: int, room: int) -> int:
        """The most value in a choice of items whose last is this one, or 0 if it does not fit."""
        item = self.items[last]
        if item.weight > room:
            return 0
        return item.value + self._solved.best(last, room - item.weight)

    def contents_ending_with(self, last: int, room: int) -> tuple[int, ...]:
        """The kinds of the jobs in that best choice, last first."""
        contents: list[int] = []
        while last >= 0:
            item = self.items[last]
            contents += [item.kind] * item.copies
            room -= item.weight
            last = self._fewest_items_for_best(last, room) - 1
        return tuple(contents)

    def _fewest_items_for_best(self, item_count: int, room: int) -> int:
        best = self._solved.best
        return bisect_left(range(item_count), best(item_count, room), key=lambda n: best(n, room))


def _likely_list_length(items: Sequence[Item], room: int) -> int:
    """A list has at most one pair for each value, and few subsets of the items are in it."""
    densest = max((item.value * room // item.weight for item in items), default=0)
    return min(densest, 1 << min(len(items) // 2 + 2, 40))
