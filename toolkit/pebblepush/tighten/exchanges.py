"""Bring each load within a target by exchanges of one or two bundles, with few moves."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from random import Random
from typing import NamedTuple

from pebblepush.tighten.loading import Loading

MOST_BUNDLES = 24
MOST_PARTNERS = 10
MOST_TRIED = 200
COST_OF_ANY_EXCHANGE = 0.3

Lot = tuple[int, ...]
"""No bundle, one or two."""


class _Exchange(NamedTuple):
    merit: float
    partner: int
    going: Lot
    coming: Lot


class Exchanges:
    def __init__(
        self, loading: Loading, target: int, cost: Callable[[int, int], int], random: Random
    ) -> None:
        """`cost` is how many jobs of a bundle would be away from home on a machine."""
        self.loading = loading
        self.target = target
        self.cost = cost
        self.random = random

    def run(self, is_over: Callable[[], bool]) -> None:
        """Until no exchange helps any machine."""
        machines = range(len(self.loading.load))
        has_helped = True
        while has_helped:
            has_helped = False
            for v in self.random.sample(machines, len(machines)):
                while self.loading.load[v] > self.target and not is_over() and self._relieve(v):
                    has_helped = True

    def _relieve(self, v: int) -> bool:
        loading = self.loading
        going = self._lots(v)[1:]
        reachable = {u for lot in going if len(lot) == 1 for u in loading.options[lot[0]]}
        roomy = sorted(
            (u for u in reachable if loading.load[u] < self.target), key=loading.load.__getitem__
        )
        found = [x for u in roomy[:MOST_PARTNERS] for x in self._exchanges(v, u, going)]
        return any(self._make(v, exchange) for exchange in sorted(found, reverse=True)[:MOST_TRIED])

    def _lots(self, v: int) -> list[Lot]:
        held = list(self.loading.held[v])
        held = self.random.sample(held, min(len(held), MOST_BUNDLES))
        return [lot for size in range(3) for lot in combinations(held, size)]

    def _time(self, lot: Lot, v: int) -> int:
        return sum(self.loading.options[b][v] for b in lot)

    def _may_go(self, lots: Sequence[Lot], v: int) -> list[Lot]:
        return [lot for lot in lots if all(v in self.loading.options[b] for b in lot)]

    def _more_moves(self, lot: Lot, source: int, to: int) -> int:
        return sum(self.cost(b, to) - self.cost(b, source) for b in lot)

    def _exchanges(self, v: int, u: int, going: Sequence[Lot]) -> Iterator[_Exchange]:
        """For each lot that goes and each cost of one that comes, the shortest that makes room."""
        room, excess = self.target - self.loading.load[u], self.loading.load[v] - self.target
        by_cost: dict[int, list[tuple[int, Lot]]] = {}
        for lot in self._may_go(self._lots(u), v):
            by_cost.setdefault(self._more_moves(lot, u, v), []).append((self._time(lot, u), lot))
        for offers in by_cost.values():
            offers.sort()
        for lot in self._may_go(going, u):
            needed, freed = self._time(lot, u) - room, self._time(lot, v)
            own_cost = self._more_moves(lot, v, u)
            for cost, offers in by_cost.items():
                at = bisect_left(offers, (needed, ()))
                relief = freed - self._time(offers[at][1], v) if at < len(offers) else 0
                if relief > 0:
                    share = min(relief, excess) / excess
                    merit = share / (max(own_cost + cost, 0) + COST_OF_ANY_EXCHANGE)
                    yield _Exchange(merit * self.random.uniform(0.8, 1), u, lot, offers[at][1])

    def _make(self, v: int, exchange: _Exchange) -> bool:
        """Unless it would break a rule."""
        loading, u = self.loading, exchange.partner
        before = loading.faults(v) + loading.faults(u)
        self._trade(exchange, u, v)
        if loading.faults(v) + loading.faults(u) <= before:
            return True
        self._trade(exchange, v, u)
        return False

    def _trade(self, exchange: _Exchange, going_to: int, coming_to: int) -> None:
        for b in exchange.going:
            self.loading.move(b, going_to)
        for b in exchange.coming:
            self.loading.move(b, coming_to)
