"""Schedules from job values: give each machine one of its best sets, so that all jobs are covered.

A set's loss is how far it is below its machine's cap. In any schedule the losses sum to the caps
less the values, so where that is small, few sets can take part.
"""

from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from pebblepush.tighten.bundles import Bundles
from pebblepush.tighten.network import Array
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.shelves import Shelf, shelves_of
from pebblepush.tighten.work import Steps, as_long_as

SHARE = 3.0
MOST_BUNDLES = 500
MOST_MACHINES = 100
FIRST_SETS = 300
MOST_SETS = 100_000
WORK_PER_SET = 40


class _Sets(NamedTuple):
    """A row for each set. There is a column for each bundle, and then one for each machine."""

    holds: Array
    loss: Array


def turns(search: Search) -> list[Turn]:
    bundles = search.bundles
    if len(bundles.all) > MOST_BUNDLES or len(bundles.machines) > MOST_MACHINES:
        return []
    return [search.resuming(_keep_trying(search), SHARE)]


def _keep_trying(search: Search) -> Steps[None]:
    best, bundles = search.best, search.bundles
    for attempt in count():
        while not bundles.good_values:
            yield int(SHARE * search.budget) + 1
        values = search.random.choice(list(bundles.good_values.values()))
        target = best.aim(search.random.choice([0, 1]))
        most = min(FIRST_SETS << min(attempt // 2, 4), MOST_SETS // len(bundles.machines))
        covering = _cover(bundles, values, target, most, search.random.randrange(2**32))
        machine_of = yield from as_long_as(partial(best.is_above, target), covering)
        if machine_of is not None:
            best.offer_schedule(bundles.placement(machine_of))
        yield 100


def _cover(
    bundles: Bundles, values: Array, target: int, most: int, seed: int
) -> Steps[list[int] | None]:
    shelves = shelves_of(bundles, bundles.at(target))
    caps = [shelf.fill(values) for shelf in shelves]
    spare = sum(caps) - int(values.sum())
    yield 3 * bundles.pair_count
    if spare < 0:
        return None
    random = np.random.default_rng(seed)
    found = []
    for v, shelf in enumerate(shelves):
        holds, worth = _best_sets(shelf, values, caps[v] - spare, most, random)
        on_machine = np.tile(np.arange(len(shelves)) == v, (len(holds), 1))
        found.append(_Sets(np.hstack([holds, on_machine]), caps[v] - worth))
        yield len(shelf.bundle) * (50 + len(holds) // 25 + shelf.room // 500)
    loss = np.concatenate([sets.loss for sets in found])
    order = np.argsort(loss, kind="stable")
    sets = _Sets(np.vstack([sets.holds for sets in found])[order], loss[order])
    chosen = yield from _ExactCover(sets).search(spare)
    if chosen is None:
        return None
    holds, on_machine = np.hsplit(sets.holds[chosen], [len(values)])
    return list(on_machine.argmax(axis=1)[holds.argmax(axis=0)].tolist())


def _best_sets(
    shelf: Shelf, values: Array, least_worth: int, most: int, random: np.random.Generator
) -> tuple[Array, Array]:
    """Item by item, keep the `most` beginnings that could end best. Returns sets and worths."""
    value = values[shelf.bundle]
    items = np.argsort(-abs(shelf.gains(value)), kind="stable")
    best_after = [np.zeros(shelf.room + 1, dtype=np.int64)]
    for item in items[:0:-1]:
        table, time = best_after[-1].copy(), shelf.time[item]
        np.maximum(table[time:], table[: len(table) - time] + value[item], out=table[time:])
        best_after.append(table)
    room, places = np.array([shelf.room]), np.array([shelf.places])
    worth, holds = np.array([0]), np.zeros((1, len(values)), dtype=bool)
    for item, best_of_the_rest in zip(items, reversed(best_after), strict=False):
        may_take = (room >= shelf.time[item]) & (places >= shelf.size[item])
        may_take &= ~holds[:, shelf.rivals(item)].any(axis=1)
        source = np.r_[np.arange(len(room)), np.flatnonzero(may_take)]
        takes = np.arange(len(source)) >= len(room)
        room = room[source] - takes * shelf.time[item]
        places = places[source] - takes * shelf.size[item]
        worth = worth[source] + takes * value[item]
        hope = worth + best_of_the_rest[room]
        kept = np.flatnonzero(hope >= least_worth)
        if len(kept) > most:
            kept = kept[np.argpartition(random.random(len(kept)) - hope[kept], most)[:most]]
        room, places, worth, holds = room[kept], places[kept], worth[kept], holds[source[kept]]
        holds[takes[kept], shelf.bundle[item]] = True
    return holds, worth


class _ExactCover:
    """Cover the column with the fewest sets first, straying ever further from the least losses."""

    def __init__(self, sets: _Sets) -> None:
        self.holds, self.loss = sets
        padding = -self.holds.shape[1] % 64
        packed = np.packbits(np.pad(self.holds, [(0, 0), (0, padding)]), axis=1)
        self.words = packed.view(np.uint64).T.copy()
        self.work_left = WORK_PER_SET * len(self.loss) + 20_000
        self.has_skipped = True

    def search(self, spare: int) -> Steps[list[int] | None]:
        everything = np.ones(self.holds.shape[1], dtype=bool)
        strays = 1
        while self.work_left > 0 and self.has_skipped:
            strays, self.has_skipped = 2 * strays, False
            chosen = yield from self._extend(np.arange(len(self.loss)), everything, spare, strays)
            if chosen is not None:
                return chosen
        return None

    def _extend(
        self, usable: Array, needed: Array, spare: int, strays: int
    ) -> Steps[list[int] | None]:
        if not needed.any():
            return []
        work = 40 + len(usable) // 6
        self.work_left -= work
        yield work
        counts = np.where(needed, self.holds[usable].sum(axis=0, dtype=np.int32), len(usable) + 1)
        candidates = usable[self.holds[usable, counts.argmin()]]
        self.has_skipped |= len(candidates) > strays + 1
        for rank, chosen in enumerate(candidates[: strays + 1]):
            if self.work_left <= 0:
                break
            left = spare - self.loss[chosen]
            others = usable[self.loss[usable] <= left]
            for word in self.words:
                others = others[(word[others] & word[chosen]) == 0]
            rest = yield from self._extend(
                others, needed & ~self.holds[chosen], left, strays - rank
            )
            if rest is not None:
                return [chosen, *rest]
        return None
