"""Section 4: the thresholds, the orientation of the rocks, and Forced Orientations."""

import math
from fractions import Fraction
from heapq import heappop, heappush

from attrs import frozen

from pebblepush_reference.events import Directed
from pebblepush_reference.instance import Load, Machine, Threshold
from pebblepush_reference.state import State

LEAST_BETA = Fraction(4, 7)

Edge = tuple[Machine, Machine]
"""The edge vu, read from v towards u."""


@frozen
class Thresholds:
    rock: Threshold
    target: Threshold
    room: Threshold
    light: Threshold

    @staticmethod
    def at(t: Load, beta: Fraction) -> Thresholds:
        return Thresholds(
            rock=beta * t,
            target=(Fraction(5, 3) + beta / 3) * t,
            room=(Fraction(5, 3) - 2 * beta / 3) * t,
            light=(Fraction(2, 3) + beta / 3) * t,
        )

    def for_integers(self) -> Thresholds:
        """The same tests on integer loads, without the cost of comparing fractions."""
        return Thresholds(
            rock=math.floor(self.rock),
            target=math.floor(self.target),
            room=math.floor(self.room),
            light=math.ceil(self.light),
        )

    def is_rock(self, weight: Load) -> bool:
        return weight > self.rock

    def is_too_much(self, load: Load) -> bool:
        return load > self.target

    def has_room(self, load: Load) -> bool:
        """Even the heaviest pebble would leave the load within the target."""
        return load <= self.room

    def is_light(self, rock_weight: Load) -> bool:
        return rock_weight < self.light


def forced_orientations(graph: Orientation) -> None:
    """Figure 5."""
    while edge := graph.forced_edge():
        v, u = edge
        graph.direct(v, u)
        marked = Marked(u)
        while edge := graph.forced_edge(leaving=marked):
            v, u = edge
            graph.direct(v, u)
            marked.add(u)


class Orientation:
    """Every edge starts neutral. Directing vu towards u makes u a father of v."""

    def __init__(self, state: State, thresholds: Thresholds) -> None:
        self.state = state
        self.thresholds = thresholds
        self.fathers: list[list[Machine]] = [[] for _ in state.machines]
        self.children: list[list[Machine]] = [[] for _ in state.machines]
        self.neutral = [set(edges) for edges in state.edges]
        self.news: list[Edge] = []  # each edge as it is directed, until the conflict set reads it
        self.total_load = list(state.load)  # dl(v) + pl(v) + rl(v)
        # The index behind `forced_edge`. Either part may still hold what has been directed since.
        self._cannot_take: dict[Machine, list[Machine]] = {}  # v: each such u, the least last
        self._forcing: list[Machine] = []  # a heap of those v
        for v in state.machines:
            if self.neutral[v]:
                self._find_forced_edges(v)

    def is_overloaded(self, v: Machine) -> bool:
        return self.thresholds.is_too_much(self.total_load[v])

    def direct(self, v: Machine, u: Machine, fake: bool = False) -> None:
        self.neutral[v].remove(u)
        self.neutral[u].remove(v)
        self.news.append((v, u))
        self.fathers[v].append(u)
        self.children[u].append(v)
        self.total_load[u] += self.state.edges[v][u]
        if self.neutral[u]:
            self._find_forced_edges(u)
        self.state.emit(Directed(v, u, fake))

    def forced_edge(self, leaving: Marked | None = None) -> Edge | None:
        """A neutral edge vu with dl(v) + pl(v) + rl(v) + w_vu above the target.

        If `leaving` is given, v is in it. Any such edge would do, and this is the least (v, u).
        """
        machines = self._forcing if leaving is None else leaving.heap
        while machines:
            v = machines[0]
            heads = self._cannot_take.get(v)
            while heads:
                if heads[-1] in self.neutral[v]:
                    return v, heads[-1]
                heads.pop()
            heappop(machines)
        return None

    def _find_forced_edges(self, v: Machine) -> None:
        """Called whenever v's load has grown. A forced edge stays forced until it is directed."""
        load, w = self.total_load[v], self.state.edges[v]
        heads = []
        for u in self.neutral[v]:
            if self.thresholds.is_too_much(load + w[u]):
                heads.append(u)
        if heads:
            heads.sort(reverse=True)
            self._cannot_take[v] = heads
            heappush(self._forcing, v)


class Marked:
    """The set Marked of Figure 5.

    `forced_edge` forgets a machine that has no forced edge left. That machine can get another
    only with a new rock, and then the figure marks it again.
    """

    def __init__(self, first: Machine) -> None:
        self.heap = [first]

    def add(self, v: Machine) -> None:
        heappush(self.heap, v)
