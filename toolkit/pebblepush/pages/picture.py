"""What there is to draw of a board. The page only paints it, and decides nothing."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from attrs import frozen

from pebblepush.pages.board import Board
from pebblepush.pages.words import Words
from pebblepush_reference.instance import JobId, Load, Machine, Placement, Threshold
from pebblepush_reference.preliminaries import Component, Jobs, orient, other_end

Frame = dict[str, Any]
"""Flat, so that a step can store just the entries that have changed."""

RULE_NAMES = {
    "overloaded": "overloaded",
    "reachable": "reached",
    "rule-1": "Rule 1",
    "rule-2": "Rule 2",
}


@frozen
class Ghost:
    """A load that is not on the machine, drawn in outline from the height `base` up."""

    machine: Machine
    base: Load
    weight: Load
    kind: str


@frozen
class Marks:
    """What one step points at, on top of the frame."""

    focus: Sequence[Machine] = ()
    jobs: Sequence[JobId] = ()
    reach: Sequence[tuple[Machine, Machine]] = ()
    move: tuple[Machine, Machine] | None = None
    ghost: Ghost | None = None
    shows_rocks: bool = True
    shows_room: bool = False


def machine_order(machines: range, rocks: Jobs) -> list[Machine]:
    """Depth first along the rocks, so that their arcs nest and do not cross."""
    walks: list[list[Machine]] = [[v] for v in machines]
    root_of = list(machines)
    for r, far in orient(machines, rocks).items():
        root = root_of[other_end(rocks[r], far)]
        root_of[far] = root
        walks[root].append(far)
    order: dict[Machine, None] = {}
    for walk in walks:
        order.update(dict.fromkeys(walk))
    return list(order)


class Picture:
    def __init__(self, words: Words, board: Board) -> None:
        self.words = words
        self.board = board
        # Sizes are floats, and only for drawing. As shares of this they cannot overflow.
        self._unit = max(board.t, board.classes.W, *board.dedicated, 1)
        self._sizes: dict[Threshold, Frame] = {}

    def size(self, load: Threshold) -> Frame:
        if load not in self._sizes:
            share = round(float(Fraction(load) / self._unit), 4)
            self._sizes[load] = {"size": share, "text": self.words.load(load)}
        return self._sizes[load]

    def frame(self) -> Frame:
        board = self.board
        if board.placement is not None:
            return self._finished(board.placement)
        jobs = board.pebbles | board.rocks
        frame = {f"m{v}": self._machine(v, jobs) for v in board.machines}
        frame["weights"] = self._weights(jobs)
        for r in board.all_rocks:
            frame[f"r{r}"] = self._rock(r)
        return frame | {"lines": self._lines(), "systems": self._systems()}

    def marks(self, marks: Marks) -> Frame:
        ghost = None
        if marks.ghost is not None:
            base = self.size(marks.ghost.base)["size"]
            ghost = {"machine": marks.ghost.machine, "kind": marks.ghost.kind, "base": base}
            ghost |= self.size(marks.ghost.weight)
        is_everywhere = len(marks.focus) == len(self.board.machines) > 2  # that points at nothing
        return {
            "focus": [] if is_everywhere else list(marks.focus),
            "jobs": list(marks.jobs),
            "reach": list(marks.reach),
            "move": marks.move,
            "ghost": ghost,
            "rocks": marks.shows_rocks,
            "room": marks.shows_room,
        }

    def _rock(self, r: JobId) -> Frame:
        board = self.board
        if r in board.removed:
            return self._arc(r, board.removed[r], "removed")
        if r not in board.head:
            return self._arc(r, None, "neutral")
        if board.are_rocks_laid:
            return self._arc(r, board.head[r], "placed")
        return self._arc(r, board.head[r], "fake" if r in board.fake else "forced")

    def _arc(self, r: JobId, head: Machine | None, kind: str) -> Frame:
        rock = self.board.all_rocks[r]
        text = self.words.load(rock.weight)
        return {"job": r, "ends": list(rock.machines), "head": head, "kind": kind, "text": text}

    def _machine(self, v: Machine, jobs: Jobs) -> Frame:
        board = self.board
        rocks = [r for r, head in board.head.items() if head == v]
        drawn = self._stack(board.dedicated[v], list(board.pebbles_at[v]), rocks, jobs)
        drawn["overloaded"] = board.is_overloaded(v)
        drawn["conflict"] = v in board.conflict_set
        drawn["level"] = board.level.get(v)
        if board.is_gairing and board.has_started:
            drawn["height"] = board.height[v]
        if board.is_general and v in board.rule:
            # The final count lays the rocks anew, which may relieve a machine.
            is_relieved = board.rule[v] == "overloaded" and not board.is_overloaded(v)
            drawn["note"] = "" if is_relieved else RULE_NAMES[board.rule[v]]
        if board.is_two_valued and board.has_started:
            drawn["note"] = "critical" if board.classes.is_critical(board.own_load(v)) else ""
        return drawn

    def _stack(
        self, dedicated: Load, pebbles: list[JobId], rocks: list[JobId], jobs: Jobs
    ) -> Frame:
        loads = [
            dedicated,
            sum(jobs[p].weight for p in pebbles),
            sum(jobs[r].weight for r in rocks),
        ]
        return self.size(sum(loads)) | {
            "dedicated": self.size(dedicated),
            "pebbles": pebbles,
            "rocks": rocks,
            "loads": list(map(self.words.load, loads)),
        }

    def _weights(self, jobs: Jobs) -> Frame:
        return {str(j): self.size(job.weight) for j, job in jobs.items()}

    def _finished(self, placement: Placement) -> Frame:
        """The schedule of the instance as it was given, with preprocessing undone."""
        board, jobs = self.board, self.board.problem.movable
        frame: Frame = {"weights": self._weights(jobs), "lines": self._lines(), "systems": []}
        for v, dedicated in enumerate(board.problem.dedicated_load):
            here = [j for j in jobs if placement[j] == v]
            rocks = [j for j in here if j in board.all_rocks]
            pebbles = [j for j in here if j not in board.all_rocks]
            frame[f"m{v}"] = self._stack(dedicated, pebbles, rocks, jobs)
        for r in board.all_rocks:
            frame[f"r{r}"] = self._arc(r, placement[r], "placed")
        return frame

    def _lines(self) -> list[Frame]:
        board = self.board
        lines: dict[str, Threshold] = {"t": board.t}
        if board.target != board.t:
            lines["target"] = board.target
        if board.is_general:
            lines["room"] = board.thresholds.room
        if board.is_two_valued and board.has_started and board.placement is None:
            lines["critical"] = board.target - board.classes.W
        return [{"name": name} | self.size(load) for name, load in lines.items() if load >= 0]

    def _systems(self) -> list[Frame]:
        """Only Algorithm 1 reasons system by system."""
        if not (self.board.is_two_valued and self.board.has_started):
            return []
        return [self._system(system) for system in self.board.systems]

    def _system(self, system: Component) -> Frame:
        return {"machines": list(system.machines), "bad": self.board.is_bad(system)}
