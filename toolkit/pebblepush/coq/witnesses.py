"""Witnesses for a bare count, which Coq checks in place of a search. Nothing here is trusted.

The count's model is an assignment problem. If the big jobs have no places, the search for them
ends in a Hall set. Otherwise it ends in a cheapest placement, and in prices that prove it so.
"""

import heapq
from collections import defaultdict
from typing import NamedTuple

from attrs import frozen

from pebblepush_verifier.placement import Placements


@frozen
class HallSet:
    machines: list[int]


@frozen
class Prices:
    """In units of load, for the machines whose price is not 0."""

    of: dict[int, int]


Witness = HallSet | Prices


class _Move(NamedTuple):
    """A job could move to a machine. Of equally cheap moves, those to a free machine sort first."""

    extra_cost: int
    is_taken: bool
    machine: int
    job: int


def witness_for(model: Placements) -> Witness:
    costs = {j: {x.machine: x.cost for x in shares} for j, shares in model.shares.items()}
    market = _Market(costs)
    for j in costs:
        hall_set = market.place(j)
        if hall_set is not None:
            return hall_set
    return Prices({v: price * model.step for v, price in market.price.items() if price})


class _Market:
    """The Hungarian method. Each placed job is where its offer is least; free machines cost 0."""

    def __init__(self, costs: dict[int, dict[int, int]]) -> None:
        self.costs = costs
        self.price: defaultdict[int, int] = defaultdict(int)
        self.holder: dict[int, int] = {}
        self.home: dict[int, int] = {}

    def offer(self, j: int, v: int) -> int:
        return self.costs[j][v] + self.price[v]

    def place(self, j: int) -> HallSet | None:
        """Find the cheapest chain of moves that ends on a free machine, by Dijkstra's method."""
        reached: dict[int, _Move] = {}
        waiting: list[_Move] = []
        self.add_moves(waiting, j, start=0)
        while waiting:
            move = heapq.heappop(waiting)
            if move.machine in reached:
                continue
            reached[move.machine] = move
            if not move.is_taken:
                self.carry_out(move, reached)
                return None
            displaced = self.holder[move.machine]
            self.add_moves(
                waiting, displaced, move.extra_cost - self.offer(displaced, move.machine)
            )
        return HallSet(sorted(reached))

    def add_moves(self, waiting: list[_Move], j: int, start: int) -> None:
        for v in self.costs[j]:
            heapq.heappush(waiting, _Move(start + self.offer(j, v), v in self.holder, v, j))

    def carry_out(self, last: _Move, reached: dict[int, _Move]) -> None:
        for v, move in reached.items():
            self.price[v] += last.extra_cost - move.extra_cost
        machine: int | None = last.machine
        while machine is not None:
            j = reached[machine].job
            vacated = self.home.get(j)
            self.holder[machine] = j
            self.home[j] = machine
            machine = vacated
