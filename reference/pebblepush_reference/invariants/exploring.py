"""What is checked of both Algorithm 1 and Algorithm 2: levels, pushes and the potential."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from typing import Literal

from pebblepush_reference.events import (
    Activated,
    Event,
    ExploreEnded,
    ExploreStarted,
    Pushed,
    Refuted,
    RoundEnded,
    Scheduled,
)
from pebblepush_reference.instance import Machine, Threshold
from pebblepush_reference.invariants.report import Report, out_of_place
from pebblepush_reference.invariants.shadow import Shadow
from pebblepush_reference.invariants.steps import StepKind


class ExploreChecks(ABC):
    """Follows one guess, from the start of the pebbles to its end."""

    # The algorithm's own names for what the two have in common.
    FIGURE: str
    PROPOSITION: str
    PUSH: str
    MONOTONE: str

    target: Threshold

    def __init__(self, shadow: Shadow, report: Report) -> None:
        self.shadow = shadow
        self.report = report
        self.load = [shadow.load(v) for v in shadow.machines]
        self.reach = [shadow.reach(v) for v in shadow.machines]
        self.phase: Literal["ready", "exploring", "explored"] = "ready"
        self.level: dict[Machine, int] = {}
        self.rounds: list[list[Machine]] = []  # A_0, A_1, ...; the last is still open
        self.level_before: Mapping[Machine, int] | None = None
        self.potential = 0

    def __call__(self, event: Event) -> None:
        if self.phase == "exploring":
            self.during_explore(event)
            return
        match self.phase, event:
            case "ready", ExploreStarted():
                self.start_explore()
                self.phase = "exploring"
                self.level = {}
                self.rounds = [[]]
            case "explored", Pushed():
                self.push(event)
                self.phase = "ready"
            case "explored", Refuted("stuck", machines) if self.level:
                self.check_no_push(machines)
                self.check_stuck()
            case _, Scheduled():
                self.check_success(event)
            case _:
                raise out_of_place(event)

    def during_explore(self, event: Event) -> None:
        A_i = self.rounds[-1]
        match event:
            case Activated():
                self.check_activation(event)
                self.level[event.machine] = event.level
                A_i.append(event.machine)
            case RoundEnded():
                self.report.require_all(
                    self.FIGURE,
                    "the round that ends has activated a machine",
                    {
                        "the round that ends is the current one": event.level == self.round,
                        "a round activates some machine": A_i,
                    },
                    level=event.level,
                )
                self.end_round()
                self.rounds.append([])
                self.start_round()
            case ExploreEnded():
                self.report.require(self.FIGURE, "the last round has ended", not A_i)
                self.end_explore()
                self.check_levels()
                self.phase = "explored"
            case _:
                self.other_step(event)

    def expected_steps(self) -> list[StepKind]:
        if self.phase == "ready":
            return [StepKind(ExploreStarted if self.must_explore() else Scheduled)]
        if self.phase == "exploring":
            end = RoundEnded if self.rounds[-1] else ExploreEnded
            return self.steps_due() or [StepKind(end)]
        if not self.level:
            return [StepKind(Scheduled)]
        if next(self.open_pushes(), None) is None:
            return [StepKind(Refuted, "stuck")]
        return [StepKind(Pushed)]

    @property
    def round(self) -> int:
        return len(self.rounds) - 1

    def reachable_from(self, sources: Iterable[Machine]) -> set[Machine]:
        return set().union(*(self.reach[u] for u in sources))

    def newly_reachable(self) -> set[Machine]:
        """What the round before reaches outside A."""
        return {v for v in self.reachable_from(self.rounds[-2]) if v not in self.level}

    def check_activation(self, event: Activated) -> None:
        v, u, level = event.machine, event.cause, event.level
        self.report.require_all(
            self.FIGURE,
            "v is new to A, and its level is the round",
            {
                "v is new to A": v not in self.level,
                "the level of v is the round": level == self.round,
            },
            v=v,
            level=level,
            round=self.round,
        )
        if event.rule == "reachable" and u is not None:
            self.report.require_all(
                self.FIGURE,
                "a pebble on u, one level down, may go to v",
                {
                    "u is one level below v": self.level.get(u) == level - 1,
                    "a pebble on u may go to v": v in self.reach[u],
                },
                u=u,
                v=v,
            )

    def check_levels(self) -> None:
        """Items 1 and 2 of Proposition 2 or 3, and then what has changed since the last push."""
        level = self.level
        self.report.require_none(
            f"{self.PROPOSITION}.1",
            "whatever is reachable from A is in A",
            self.reachable_from(level).difference(level),
            size_of_A=len(level),
        )
        too_high = set()
        for u, i in level.items():
            for v in self.reach[u]:
                if level[v] > i + 1:
                    too_high.add(v)
        self.report.require_none(
            f"{self.PROPOSITION}.2", "a pebble reaches one level up at most", too_high
        )
        self.check_progress()

    def check_progress(self) -> None:
        """Lemma 2 or 5, and the potential Φ."""
        level, before, size = self.level, self.level_before, len(self.shadow.machines)
        potential = sum((size - i) * len(self.shadow.held[v]) for v, i in level.items())
        most = size * len(self.shadow.pebbles)
        self.report.require(
            "Potential", "0 ≤ Φ ≤ |V|·|P|", 0 <= potential <= most, potential=potential, limit=most
        )
        if before is not None:
            fallen = [v for v in level if v not in before or level[v] < before[v]]
            self.report.require_none(self.MONOTONE, "no level has fallen since the push", fallen)
            self.report.require(
                "Potential",
                "Φ has fallen",
                potential < self.potential,
                before=self.potential,
                potential=potential,
            )
        self.level_before = level
        self.potential = potential

    def open_pushes(self) -> Iterator[tuple[Machine, Machine]]:
        """The pairs (u, v) that meet every condition of Push but Definition 3(4), lowest first."""
        takers = {v for v, i in self.level.items() if i > 0 and self.can_receive(v)}
        for u, i in self.level.items():
            for v in self.reach[u] & takers:
                if self.level[v] == i + 1:
                    yield u, v

    def push(self, event: Pushed) -> None:
        u, v = event.source, event.destination
        self.report.require_all(
            f"{self.PUSH}(1)",
            "the pebble is at u and may go to v",
            {
                "the job is a pebble": event.job in self.shadow.pebbles,
                "the pebble is at u": event.job in self.shadow.held[u],
                "the pebble may go to v": self.shadow.may_go(event.job, v),
            },
            job=event.job,
            u=u,
            v=v,
        )
        low, high = self.level.get(u), self.level.get(v)
        self.report.require_all(
            f"{self.PUSH}(2)",
            "level(v) = level(u) + 1",
            {
                "u is activated": low is not None,
                "level(v) = level(u) + 1": low is not None and high == low + 1,
            },
            level_of_u=low,
            level_of_v=high,
        )
        self.check_push(event)
        self.shadow.move(event)
        for machine in u, v:
            self.load[machine] = self.shadow.load(machine)
            self.reach[machine] = self.shadow.reach(machine)

    def check_no_push(self, stuck: Iterable[Machine]) -> None:
        self.report.require(self.PUSH, "the stuck machines are A", set(stuck) == self.level.keys())
        takers = {v for _, v in self.open_pushes()}
        self.report.require_none(self.PUSH, "no push is possible", takers)

    def other_step(self, event: Event) -> None:
        """A step inside an Explore that only one of the algorithms has."""
        raise out_of_place(event)

    @abstractmethod
    def must_explore(self) -> bool:
        """After the start or a push, the algorithm cannot yet return a schedule."""

    @abstractmethod
    def steps_due(self) -> list[StepKind]:
        """What can come next in this round. Nothing, if the round is complete."""

    @abstractmethod
    def start_explore(self) -> None: ...

    @abstractmethod
    def start_round(self) -> None:
        """Any round after round 0."""

    @abstractmethod
    def end_round(self) -> None: ...

    @abstractmethod
    def end_explore(self) -> None: ...

    @abstractmethod
    def can_receive(self, v: Machine) -> bool:
        """The conditions of Push on the destination alone."""

    @abstractmethod
    def check_push(self, event: Pushed) -> None:
        """Conditions 3 and 4 of Push."""

    @abstractmethod
    def check_stuck(self) -> None:
        """Lemma 1 or 4, given that no push is possible."""

    @abstractmethod
    def check_success(self, event: Scheduled) -> None: ...
