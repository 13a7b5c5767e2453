"""Lemmas 6, 7 and 8, which compare a run of Explore2 with further runs."""

from collections.abc import Mapping
from itertools import zip_longest

from attrs import evolve, frozen

from pebblepush_reference import general
from pebblepush_reference.choices import Choices, as_in
from pebblepush_reference.events import (
    Activated,
    Directed,
    Event,
    ExploreEnded,
    Joined,
    Pushed,
    RoundEnded,
)
from pebblepush_reference.instance import Job, JobId, Machine
from pebblepush_reference.invariants.orientation import Arc
from pebblepush_reference.invariants.report import Report
from pebblepush_reference.invariants.shadow import Shadow
from pebblepush_reference.orientation import Thresholds
from pebblepush_reference.preliminaries import Reduced
from pebblepush_reference.state import State


@frozen
class Round:
    """The activated set, the conflict set and the directed edges at the end of a round."""

    A: frozenset[Machine]
    C: frozenset[Machine]
    arcs: frozenset[Arc]

    def arcs_outside(self, C: frozenset[Machine]) -> set[Arc]:
        return {(v, u) for v, u in self.arcs if v not in C or u not in C}


def rounds_of(events: list[Event]) -> list[Round]:
    """One more than the rounds that ended: the last stands for all the empty rounds after."""
    A: set[Machine] = set()
    joined: set[Machine] = set()
    arcs: set[Arc] = set()
    rounds = []
    for event in [*events, RoundEnded(-1)]:
        match event:
            case Activated(v):
                A.add(v)
            case Joined(v):
                joined.add(v)
            case Directed(v, u):
                arcs.add((v, u))
            case RoundEnded():
                rounds.append(Round(frozenset(A), frozenset(A | joined), frozenset(arcs)))
    return rounds


def side_by_side(first: list[Round], second: list[Round]) -> list[tuple[Round, Round]]:
    """The shorter run goes on with its last round."""
    shorter = min(first, second, key=len)
    return list(zip_longest(first, second, fillvalue=shorter[-1]))


class DeepChecks:
    """Hears each event of Algorithm 2 after the other checks have passed it."""

    def __init__(
        self, shadow: Shadow, report: Report, thresholds: Thresholds, choices: Choices
    ) -> None:
        self.shadow = shadow
        self.report = report
        self.thresholds = thresholds
        self.choices = choices
        self.events: list[Event] = []
        self.rounds: list[Round] = []  # of the last Explore2
        self.with_clone: list[Round] | None = None  # with the last pebble pushed at both ends

    def __call__(self, event: Event) -> None:
        self.events.append(event)
        if isinstance(event, ExploreEnded):
            self.explored()
        elif isinstance(event, Pushed):
            self.pushed(event)

    def explore(self, pebbles: Mapping[JobId, Job], at: Mapping[JobId, Machine]) -> list[Round]:
        """A further run of the reference's Explore2, on the same rocks."""
        rocks = []
        for v in self.shadow.machines:
            rocks += [Job(weight, (v, u)) for u, weight in self.shadow.edges[v].items() if v < u]
        reduced = Reduced(self.shadow.dedicated, dict(enumerate(rocks)), pebbles)
        events: list[Event] = []
        state = State(reduced, evolve(self.choices, start=as_in(at)), events.append)
        general.explore2(state, self.thresholds)
        return rounds_of(events)

    def positions(self) -> dict[JobId, Machine]:
        at: dict[JobId, Machine] = {}
        for v in self.shadow.machines:
            at.update(dict.fromkeys(self.shadow.held[v], v))
        return at

    def explored(self) -> None:
        """Lemma 8, and after a push Lemma 7."""
        self.rounds = rounds_of(self.events)
        self.events = []
        again = self.explore(self.shadow.pebbles, self.positions())
        for i, (one, other) in enumerate(side_by_side(self.rounds, again)):
            self.report.require(
                "Lemma 8", "another order gives the same conflict set", one.C == other.C, round=i
            )
            same = one.arcs_outside(one.C) == other.arcs_outside(one.C)
            self.report.require(
                "Lemma 8", "and directs the edges outside it the same way", same, round=i
            )
        if self.with_clone is None:
            return
        for i, (now, clone) in enumerate(side_by_side(self.rounds, self.with_clone)):
            within = now.A <= clone.A and now.C <= clone.C
            self.report.require(
                "Lemma 7", "without the original pebble, A and C do not grow", within, round=i
            )
            kept = now.arcs_outside(clone.C) <= clone.arcs
            self.report.require(
                "Lemma 7", "and edges outside C keep their direction", kept, round=i
            )

    def pushed(self, event: Pushed) -> None:
        """Lemma 6."""
        clone = max(self.shadow.pebbles) + 1
        pebbles = {**self.shadow.pebbles, clone: self.shadow.pebbles[event.job]}
        at = self.positions() | {event.job: event.source, clone: event.destination}
        self.with_clone = self.explore(pebbles, at)
        for i, (one, other) in enumerate(side_by_side(self.rounds, self.with_clone)):
            same = one.A == other.A and one.C == other.C
            self.report.require(
                "Lemma 6", "a clone of the pebble at v changes neither A nor C", same, round=i
            )
