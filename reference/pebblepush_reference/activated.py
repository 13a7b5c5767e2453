"""The activated set A of Figures 1 and 6, with the index behind "what is reachable from it?"."""

from collections.abc import Iterable, Mapping

from pebblepush_reference.events import Activated, Rule
from pebblepush_reference.instance import Machine
from pebblepush_reference.state import State


class ActivatedSet:
    """It starts empty. A machine that is not in it has level ∞."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.level: dict[Machine, int] = {}
        self.in_order: list[Machine] = []
        self.reached_from: dict[Machine, Machine] = {}  # for the log: whose pebble may go there
        self._frontier: list[Machine] = []  # the last answer of `reachable`
        self._asked_at = 0  # the size of A at that time
        self._closed = 0  # this many of the first machines reach nothing outside A

    def __contains__(self, v: Machine) -> bool:
        return v in self.level

    def activate(self, v: Machine, i: int, rule: Rule, cause: Machine | None) -> None:
        """A := A ∪ {v}, and Level(v) := i. The rule and its cause are only reported."""
        self.level[v] = i
        self.in_order.append(v)
        self.state.emit(Activated(v, i, rule, cause))

    def activate_all(
        self, machines: Iterable[Machine], i: int, rule: Rule, causes: Mapping[Machine, Machine]
    ) -> None:
        """A := A ∪ machines, with level i for those that are new."""
        for v in machines:
            if v not in self.level:
                self.activate(v, i, rule, causes.get(v))

    def reachable_from(self, sources: Iterable[Machine]) -> list[Machine]:
        """{v ∉ A | v is reachable from one of the sources}."""
        reached = self.state.reachable_from(sources)
        self.reached_from.update(reached)
        return [v for v in reached if v not in self.level]

    def reachable(self) -> list[Machine]:
        """{v ∉ A | v is reachable from A}.

        Once all that was found has been activated, only the machines added since can reach more.
        """
        if self._asked_at < len(self.in_order):
            if self.level.keys() >= set(self._frontier):
                self._closed = self._asked_at
            self._frontier = self.reachable_from(self.in_order[self._closed :])
            self._asked_at = len(self.in_order)
        return self._frontier
