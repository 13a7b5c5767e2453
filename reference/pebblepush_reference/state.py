"""What the algorithms share: where the pebbles are, and which machines they reach."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from attrs import frozen

from pebblepush_reference.choices import Choices
from pebblepush_reference.events import Listener, Pushed, Started
from pebblepush_reference.instance import JobId, Load, Machine
from pebblepush_reference.preliminaries import Component, Reduced, components

Levels = Mapping[Machine, int]
"""The activated set A in order of level. Any other machine has level ∞."""


@frozen
class Stuck:
    """No push is possible, and the activated machines hold too much: OPT ≥ t+1."""

    activated: list[Machine]


Outcome = dict[JobId, Machine] | Stuck


class State:
    """One guess after preprocessing. Only the pebbles move."""

    def __init__(self, reduced: Reduced, choices: Choices, emit: Listener) -> None:
        self.rocks = reduced.rocks
        self.pebbles = reduced.pebbles
        self.choices = choices
        self.emit = emit
        self.machines = range(len(reduced.dedicated_load))
        self.edges: list[dict[Machine, Load]] = [{} for _ in self.machines]  # edges[v][u] is w_vu
        for rock in self.rocks.values():
            v, u = rock.machines
            self.edges[v][u] = self.edges[u][v] = rock.weight
        self.load = list(reduced.dedicated_load)  # dl(v) + pl(v): the paper never uses one alone
        self.pebbles_at: list[dict[JobId, None]] = [{} for _ in self.machines]
        for p, v in choices.start(reduced).items():
            self._put(p, v)
        emit(Started(self.positions()))

    @cached_property
    def systems(self) -> list[Component]:
        return components(self.machines, self.rocks)

    @cached_property
    def system_of(self) -> dict[Machine, Component]:
        return {v: system for system in self.systems for v in system.machines}

    def positions(self) -> dict[JobId, Machine]:
        return {p: v for v in self.machines for p in self.pebbles_at[v]}

    def moves_from(self, sources: Iterable[Machine]) -> Iterator[Pushed]:
        """Condition 1 of either Push: the pebble is at u, and may be assigned to v."""
        for u in sources:
            for p in self.pebbles_at[u]:
                for v in self.pebbles[p].machines:
                    if v != u:
                        yield Pushed(p, u, v)

    def reachable_from(self, sources: Iterable[Machine]) -> dict[Machine, Machine]:
        """Each machine that a pebble on a source may go to, with such a source."""
        reached = {}
        for u in sources:
            for p in self.pebbles_at[u]:
                for v in self.pebbles[p].machines:
                    reached[v] = u
        return reached

    def push(self, move: Pushed) -> None:
        del self.pebbles_at[move.source][move.job]
        self.load[move.source] -= self.pebbles[move.job].weight
        self._put(move.job, move.destination)
        self.emit(move)

    def _put(self, p: JobId, v: Machine) -> None:
        self.pebbles_at[v][p] = None
        self.load[v] += self.pebbles[p].weight


def goes_one_level_up(move: Pushed, level: Levels) -> bool:
    """Condition 2 of either Push."""
    return level.get(move.destination) == level[move.source] + 1
