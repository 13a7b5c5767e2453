"""One guess in which a person chooses the pushes, and the reference does everything between."""

from collections.abc import Mapping
from contextlib import suppress

from pebblepush.classroom.stills import plain
from pebblepush.instance import Instance
from pebblepush.instance.paper import reference_instance
from pebblepush.pages.board import Board
from pebblepush.pages.candidates import candidates
from pebblepush.pages.speaker import Speaker
from pebblepush.pages.words import Words
from pebblepush_reference import events as e
from pebblepush_reference.choices import Choices, Start, as_in
from pebblepush_reference.search import Run
from pebblepush_reference.theorems import Theorem


class _PushIsDueError(Exception):
    """Stops the reference where it would make a push of its own."""


class HandRun:
    """`board` and `events` stand just before the next push, or at the ending."""

    def __init__(self, instance: Instance, theorem: Theorem, t: int, start: Start) -> None:
        self.instance = instance
        self.problem = reference_instance(instance)
        self.theorem = theorem
        self.t = t
        self.events = self._up_to_a_push(start)
        procedure = theorem.procedure(self.problem, t)
        self.board = Board(self.problem, e.Guess(t, procedure, theorem.beta))
        self.speaker = Speaker(Words(instance), self.board)
        for event in self.events:
            self.board.apply(event)

    @property
    def ending(self) -> e.Scheduled | e.Refuted | None:
        last = self.events[-1]
        return last if isinstance(last, e.Scheduled | e.Refuted) else None

    @property
    def positions(self) -> Mapping[int, int]:
        return {p: v for v in self.board.machines for p in self.board.pebbles_at[v]}

    def moves(self) -> list[e.Pushed]:
        """Every way to put a pebble on another of its machines, allowed or not."""
        moves = []
        for p, u in sorted(self.positions.items()):
            moves += [e.Pushed(p, u, v) for v in self.board.pebbles[p].machines if v != u]
        return moves

    def allowed(self) -> list[e.Pushed]:
        pairs = {(x.source, x.destination) for x in candidates(self.board) if x.is_allowed}
        return [move for move in self.moves() if (move.source, move.destination) in pairs]

    def objection(self, move: e.Pushed) -> str | None:
        """Why the paper does not allow this push now, or None if it does."""
        board, names = self.board, self.instance.machines
        job = self.instance.jobs[move.job]
        u, v = move.source, move.destination
        if isinstance(self.ending, e.Scheduled):
            return "The run is over: the target is met without it."
        if not board.has_started:
            return "The guess is refuted before any pebble is placed."
        if move.job not in board.pebbles:
            return f"Job {job} is not a pebble, and only pebbles are pushed."
        if self.positions[move.job] != u:
            return f"Pebble {job} is on {names[self.positions[move.job]]}, not on {names[u]}."
        if v == u:
            return f"Pebble {job} is on {names[v]} already."
        if v not in board.pebbles[move.job].machines:
            return f"Pebble {job} may not use machine {names[v]}."
        if u not in board.level:
            return f"Machine {names[u]} is not activated, so no pebble leaves it."
        candidate = next(x for x in candidates(board) if (x.source, x.destination) == (u, v))
        return None if candidate.obstacle is None else plain(candidate.obstacle.said(self.speaker))

    def push(self, move: e.Pushed) -> None:
        """Each Explore depends on the pebbles' places alone, so the reference starts afresh."""
        self.board.apply(move)
        fresh = self._up_to_a_push(as_in(self.positions))
        started = next(at for at, event in enumerate(fresh) if isinstance(event, e.Started))
        self.events.append(move)
        for event in fresh[started + 1 :]:
            self.events.append(event)
            self.board.apply(event)

    def _up_to_a_push(self, start: Start) -> list[e.Event]:
        events: list[e.Event] = []

        def listen(event: e.Event) -> None:
            if isinstance(event, e.Pushed):
                raise _PushIsDueError
            events.append(event)

        with suppress(_PushIsDueError):
            Run(self.problem, self.theorem, Choices(start), listen).decide(self.t)
        return events
