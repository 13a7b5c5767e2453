"""One machine's knapsack under the rules, filled again and again as the job values change."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from pebblepush.tighten.bundles import Bundles
from pebblepush.tighten.network import Array
from pebblepush_verifier.holding import Holding, Need

MOST_COLUMNS = 20_000
PARTS = np.linspace(0, 1, 9)
NUDGES = np.array([0.6, 0.9, 0.97, 0.99, 1, 1.01, 1.03, 1.1, 1.5])
MARGIN = 0.5
"""Far more than floats lose, and less than a value can differ."""


class _Row(NamedTuple):
    """An item, and whether it is taken, by the places and the room that are left after it."""

    item: int
    time: int
    size: int
    group: int
    is_taken: Array


class Shelf:
    """Times are in `step`s. They may be rounded down, which can only raise the machine's cap."""

    def __init__(self, bundles: Bundles, case: Holding, v: int, needs: Mapping[int, Need]) -> None:
        times = [need.time for need in needs.values()]
        room = min(case.room[v], sum(times))
        self.step = math.gcd(*times) or 1
        if room // self.step > MOST_COLUMNS:
            self.step = room // MOST_COLUMNS + 1
        self.room = max(room, 0) // self.step
        self.bundle = np.array(list(needs), dtype=np.int64)
        self.time = np.array([time // self.step for time in times], dtype=np.int64)
        self.size = np.array([need.places for need in needs.values()], dtype=np.int64)
        most_bundles = int(np.searchsorted(np.sort(self.time).cumsum(), self.room, side="right"))
        self.places = min(case.places[v], int(self.size.sum()))
        if np.sort(self.size)[::-1][:most_bundles].sum() <= self.places:
            self.size, self.places = 0 * self.size, 0
        else:
            most_bundles = min(most_bundles, self.places)
        groups = self.groups = [bundles.all[b].groups for b in needs]
        self.group = np.array([group[0] if group else -1 - at for at, group in enumerate(groups)])
        self.is_plain = not self.size.any() and len(set(self.group.tolist())) == len(groups)
        self.most_bundles = most_bundles
        self.chosen = np.zeros(0, dtype=np.int64)
        self.rate = 0.0
        self.place_rate = 0.0
        self.work = 0

    def fill(self, values: Array) -> int:
        """The most that it can hold. A job whose gain over the rate decides it needs no table."""
        value = values[self.bundle]
        density = value / np.maximum(self.time, 1e-9)
        order = np.argsort(-density, kind="stable")
        greedy = order[self.time[order].cumsum() <= self.room]
        rate = density[order[len(greedy)]] if len(greedy) < len(order) else 0.0
        if len(greedy) >= self.most_bundles < len(order):
            self._share_rate_with_places(value, rate)
        else:
            self.rate, self.place_rate = rate, 0.0
        gain = self.gains(value)
        if self.is_plain and value[greedy].sum() > value[self.chosen].sum():
            self.chosen = greedy
        known = int(value[self.chosen].sum())
        most = self.rate * self.room + self.place_rate * self.most_bundles + gain[gain > 0].sum()
        slack = most - known + MARGIN
        self.work = 40
        if slack < 1:
            return known
        is_sure = (gain > slack) & self.is_plain
        open_items = np.flatnonzero((gain >= -slack) & ~is_sure & (value > 0))
        room = self.room - int(self.time[is_sure].sum())
        rows = self._rows(open_items[self.time[open_items] <= room], value, room)
        self.work += 50 + len(rows) * (6 + (self.places + 1) * room // 700)
        self.chosen = np.r_[np.flatnonzero(is_sure), self._taken(rows, room)].astype(np.int64)
        return int(value[self.chosen].sum())

    def rivals(self, item: int) -> Array:
        """The bundles that must be apart from this one."""
        groups = set(self.groups[item])
        others = [at for at, its in enumerate(self.groups) if groups and groups.intersection(its)]
        return self.bundle[others]

    def gains(self, value: Array) -> Array:
        return np.asarray(value - self.rate * self.time - self.place_rate)

    def _share_rate_with_places(self, value: Array, highest: float) -> None:
        """The number of jobs binds too. Of some rates for time, take that with the least bound."""
        rates = np.r_[highest * PARTS, self.rate * NUDGES]
        gains = np.sort((value - rates[:, None] * self.time).clip(min=0))
        held = gains[:, len(value) - self.most_bundles :].sum(axis=1)
        least = np.argmin(rates * self.room + held)
        self.rate = rates[least]
        self.place_rate = gains[least, -self.most_bundles - 1]

    def _rows(self, items: Array, value: Array, room: int) -> list[_Row]:
        """The table has the most that is held so far, by places and by room."""
        items = items[np.argsort(self.group[items], kind="stable")]
        table = before_group = np.zeros((self.places + 1, room + 1), dtype=np.int64)
        rows: list[_Row] = []
        columns = items, self.time[items], self.size[items], self.group[items]
        for item, time, size, group in zip(*(column.tolist() for column in columns), strict=True):
            if not rows or group != rows[-1].group:
                before_group = table if group < 0 else table.copy()
            taking = before_group[: self.places + 1 - size, : room + 1 - time] + value[item]
            leaving = table[size:, time:]
            rows.append(_Row(item, time, size, group, taking > leaving))
            np.maximum(leaving, taking, out=leaving)
        return rows

    def _taken(self, rows: list[_Row], room: int) -> list[int]:
        taken = []
        places, last_group = self.places, None
        for item, time, size, group, is_taken in reversed(rows):
            may_take = group != last_group and size <= places and time <= room
            if may_take and is_taken.item(places - size, room - time):
                taken.append(item)
                places, room, last_group = places - size, room - time, group
        return taken


def shelves_of(bundles: Bundles, case: Holding) -> list[Shelf]:
    needs: list[dict[int, Need]] = [{} for _ in bundles.machines]
    for b, bundle in enumerate(bundles.all):
        if bundle not in case.placed:
            for v, need in case.fitting(bundle):
                needs[v][b] = need
    return [Shelf(bundles, case, v, needs[v]) for v in bundles.machines]
