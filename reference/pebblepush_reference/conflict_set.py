"""The conflict set C of Figure 6, with the indexes behind the questions that the figure asks.

Each index keeps the few places where an answer could lie, so that no question scans the graph.
"""

from collections import OrderedDict, deque
from collections.abc import Callable, Collection, Iterable, Sequence

from attrs import frozen

from pebblepush_reference.activated import ActivatedSet
from pebblepush_reference.events import Joined, Rule
from pebblepush_reference.instance import Machine
from pebblepush_reference.orientation import Edge, Orientation


class ConflictSet:
    """It starts empty."""

    def __init__(self, graph: Orientation) -> None:
        self.graph = graph
        self.machines: set[Machine] = set()
        self._unvisited: list[Machine] = []  # in C, with edges not yet in the two queues below
        self._entering: deque[Edge] = deque()  # directed into C
        self._neutral: OrderedDict[Edge, None] = OrderedDict()  # neutral, and read from C
        self._news = graph.news  # the edges directed since the last question

    def __contains__(self, v: Machine) -> bool:
        return v in self.machines

    def update(self, machines: Sequence[Machine]) -> None:
        """C := C ∪ machines."""
        if not self.machines:
            self._news.clear()  # no edge concerns an empty set
        self.machines.update(machines)
        self._unvisited.extend(machines)

    def join(self, v: Machine, father: Machine) -> None:
        """C := C ∪ {v}. The father is only reported."""
        self.machines.add(v)
        self._unvisited.append(v)
        self.graph.state.emit(Joined(v, father))

    def edge_from_outside(self) -> Edge | None:
        """An edge vu, where v ∉ C has the father u ∈ C."""
        if self._news:
            self._read_news()
        while self._entering or self._unvisited:
            if not self._entering:
                self._visit(self._unvisited.pop())
                continue
            v, u = self._entering[0]
            if v not in self.machines:
                return v, u
            self._entering.popleft()
        return None

    def neutral_edges(self) -> Collection[Edge]:
        """The neutral edges vu with v ∈ C."""
        if self._news:
            self._read_news()
        while self._unvisited:
            self._visit(self._unvisited.pop())
        return self._neutral

    def _visit(self, u: Machine) -> None:
        for v in self.graph.children[u]:
            if v not in self.machines:
                self._entering.append((v, u))
        for v in sorted(self.graph.neutral[u]):
            self._neutral[u, v] = None

    def _read_news(self) -> None:
        for v, u in self._news:
            self._neutral.pop((v, u), None)
            if u in self.machines:
                self._neutral.pop((u, v), None)
                self._unvisited.append(u)  # it has a new child
        self._news.clear()


@frozen
class Exploration:
    """What Explore2 builds: an orientation, the activated set and the conflict set."""

    graph: Orientation
    A: ActivatedSet
    C: ConflictSet

    def D(self, v: Machine) -> list[Machine]:
        """The children of v in the conflict set, as it is now."""
        return [u for u in self.graph.children[v] if u in self.C.machines]

    def F(self, v: Machine) -> list[Machine]:
        """The fathers of v in the conflict set, as it is now."""
        return [u for u in self.graph.fathers[v] if u in self.C.machines]


@frozen
class RuleMet:
    """The machine meets the rule, with `cause` as the rule's u."""

    machine: Machine
    rule: Rule
    cause: Machine


class IdleMachines:
    """C \\ A, once a round has built its conflict set.

    No machine met a rule when the round before ended. So one can do so now only in or beside C_i,
    or beside a machine that has been activated since.
    """

    def __init__(self, explored: Exploration, C_i: Sequence[Machine]) -> None:
        self.explored = explored
        self._candidates: list[Machine] = []
        self._followed = len(explored.A.in_order)
        if len(explored.C.machines) > len(explored.A.level):  # or no machine is idle
            for v in C_i:
                self._consider([v, *explored.graph.state.edges[v]])

    def meeting(self, rules: Callable[[Exploration, Machine], RuleMet | None]) -> RuleMet | None:
        """Some v ∈ C \\ A that meets one of the rules."""
        A = self.explored.A
        for v in A.in_order[self._followed :]:
            self._consider(self.explored.graph.state.edges[v])
        self._followed = len(A.in_order)
        while self._candidates:
            v = self._candidates[-1]
            met = None if v in A else rules(self.explored, v)
            if met is not None:
                return met
            self._candidates.pop()
        return None

    def _consider(self, machines: Iterable[Machine]) -> None:
        in_C, in_A = self.explored.C.machines, self.explored.A.level
        for v in machines:
            if v in in_C and v not in in_A:
                self._candidates.append(v)
