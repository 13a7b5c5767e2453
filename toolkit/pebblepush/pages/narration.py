"""The scene for each event of a guess, up to its pushes and its ending."""

from attrs import frozen
from markupsafe import Markup

from pebblepush.pages.board import Board
from pebblepush.pages.picture import Ghost, Marks
from pebblepush.pages.resources import fragment
from pebblepush.pages.scenes import Scene
from pebblepush.pages.speaker import Speaker
from pebblepush_reference import events as e
from pebblepush_reference.instance import Machine
from pebblepush_reference.preliminaries import split_parallel

MOST_REACH_ARCS = 30
MOST_REDUCTIONS = 6


def remark_on_two_rocks(speaker: Speaker, holders: list[Machine]) -> Markup:
    """A reader who has learnt that two rocks exceed t would take the sight for a mistake."""
    remarks = [speaker.phrase("two-rocks", v=v) for v in holders[:1]]
    return fragment("parts/paragraphs.html", paragraphs=remarks)


@frozen
class Narrator:
    """The board is as the event has left it."""

    speaker: Speaker

    @property
    def board(self) -> Board:
        return self.speaker.board

    def guess(self) -> Scene:
        told = self.speaker.step(f"guess-{self.board.procedure}")
        return Scene("guess", told, Marks(shows_rocks=False))

    def rocks(self) -> Scene:
        board = self.board
        key = "rocks-general" if board.is_general else "rocks-two-valued"
        told = self.speaker.step(key, rocks=list(board.rocks), pebbles=list(board.pebbles))
        return Scene("rocks", told)

    def preprocessed(self, event: e.Preprocessed) -> Scene:
        board, phrase = self.board, self.speaker.phrase
        reductions = [phrase("hanging-rock", r=r, v=v) for r, v in event.forced.items()]
        for r1, r2 in event.parallel:
            heavier, lighter = board.all_rocks[r1], board.all_rocks[r2]
            shared, rest = split_parallel(heavier.weight, lighter.weight)
            key = "parallel-rocks" if rest else "equal-parallel-rocks"
            reductions.append(
                phrase(key, r1=r1, r2=r2, ends=heavier.machines, shared=shared, rest=rest)
            )
        if not reductions:
            key = "nothing-to-preprocess" if board.rocks else "no-rocks"
            return Scene("preprocessed", self.speaker.step(key))
        if len(reductions) > MOST_REDUCTIONS:
            more = phrase("more-reductions", count=len(reductions) - MOST_REDUCTIONS)
            reductions[MOST_REDUCTIONS:] = [more]
        changed = [
            v for v in board.machines if board.dedicated[v] != board.problem.dedicated_load[v]
        ]
        detail = fragment("parts/paragraphs.html", paragraphs=reductions)
        return Scene("preprocessed", self.speaker.step("preprocessed"), Marks(changed), detail)

    def started(self) -> Scene:
        board = self.board
        reach = []
        for u in board.machines:
            reach += [(u, v) for v in board.moves_from(u)]
        if len(reach) > MOST_REACH_ARCS:
            reach = []
        if board.is_gairing:
            key = "started-gairing"
        else:
            key = "started-general" if board.is_general else "started-two-valued"
        arrows = self.speaker.phrase("reach-arrows") if reach else Markup()
        return Scene("started", self.speaker.step(key, arrows=arrows), Marks(reach=reach))

    def explore_started(self) -> Scene:
        board = self.board
        if board.is_general:
            key = "explore2-again" if board.pushes else "explore2"
            return Scene("explore-started", self.speaker.step(key))
        systems = [system for system in board.systems if board.is_bad(system)]
        bad = [v for system in systems for v in system.machines]
        key = "explore1" if len(systems) == 1 else "explore1-several"
        if board.pushes:
            key += "-again"
        told = self.speaker.step(key, bad=bad, count=len(systems))
        return Scene("explore-started", told, Marks(bad))

    def directed(self, event: e.Directed, was_marked: bool) -> Scene:
        board, v, u = self.board, event.tail, event.head
        r, load, rock = board.rock_to[v][u], board.load(v), board.weight(v, u)
        remark = remark_on_two_rocks(self.speaker, [u] if len(board.children(u)) > 1 else [])
        if event.fake:
            told = self.speaker.step("fake", v=v, u=u, r=r, load=load, rock=rock)
            return Scene("fake", told, Marks([v, u], jobs=[r]), remark)
        key = "forced-in-turn" if was_marked else "forced"
        told = self.speaker.step(key, v=v, u=u, r=r, load=load, rock=rock)
        marks = Marks([v, u], jobs=[r], ghost=Ghost(v, load, rock, "rock"))
        return Scene("forced", told, marks, remark)

    def joined(self, event: e.Joined) -> Scene:
        v, u = event.machine, event.father
        told = self.speaker.step("joined", v=v, u=u)
        return Scene("joined", told, Marks([v], jobs=[self.board.rock_to[v][u]]))

    def activated(self, event: e.Activated) -> Scene:
        """A log need not name the cause, so it is found again."""
        board, v, level = self.board, event.machine, event.level
        match event.rule:
            case "reachable":
                return self._reached(event)
            case "rule-1":
                return self._by_rule(event, board.heaviest_father(v))
            case "rule-2":
                return self._by_rule(event, board.light_neighbour(v))
            case "bad-system" if board.is_overloaded(v):
                key = "bad-past-target" if board.rock_to[v] else "bad-alone"
                told = self.speaker.step(key, v=v, load=board.load(v))
                return Scene(event.rule, told, Marks([v]))
            case _:
                told = self.speaker.step(event.rule, v=v, level=level, load=board.load(v))
                return Scene(event.rule, told, Marks([v]))

    def _reached(self, event: e.Activated) -> Scene:
        board, v = self.board, event.machine
        u = self._machine_that_reaches(v) if event.cause is None else event.cause
        pebbles = board.moves_from(u)[v]
        key = "reached-general" if board.is_general else "reached-two-valued"
        told = self.speaker.step(
            key, v=v, u=u, level=event.level, below=event.level - 1, pebbles=pebbles
        )
        return Scene("reachable", told, Marks([v], jobs=pebbles, reach=[(u, v)]))

    def _machine_that_reaches(self, v: Machine) -> Machine:
        return next(u for u in self.board.level if v in self.board.moves_from(u))

    def _by_rule(self, event: e.Activated, u: Machine) -> Scene:
        board, v = self.board, event.machine
        r, load, rock = board.rock_to[v][u], board.own_load(v), board.weight(v, u)
        told = self.speaker.step(event.rule, v=v, u=u, r=r, level=event.level, load=load, rock=rock)
        is_clear_above = event.rule == "rule-1" and not board.children(v)
        ghost = Ghost(v, load, rock, "rock") if is_clear_above else None
        return Scene(event.rule, told, Marks([v], jobs=[r], ghost=ghost))

    def round_ended(self, event: e.RoundEnded) -> Scene:
        machines = [v for v, level in self.board.level.items() if level == event.level]
        key = "round-ended-general" if self.board.is_general else "round-ended-two-valued"
        told = self.speaker.step(key, level=event.level, machines=machines)
        return Scene("round-ended", told, Marks(machines))

    def explore_ended(self, potential_before: int | None) -> Scene:
        board = self.board
        if not board.level:
            return Scene("explore-ended", self.speaker.step("nothing-overloaded"))
        terms = [
            f"{len(board.pebbles_at[v])} × {len(board.machines) - level}"
            for v, level in board.level.items()
            if board.pebbles_at[v]
        ]
        working = " + ".join(terms) + " = " if 0 < len(terms) <= 8 else ""
        potential = self.speaker.phrase(
            "first-potential" if potential_before is None else "fallen-potential",
            size=len(board.machines),
            working=working,
            potential=board.potential(),
            before=potential_before,
        )
        key = "explored-general" if board.is_general else "explored-two-valued"
        told = self.speaker.step(key, machines=list(board.level), potential=potential)
        return Scene("explore-ended", told)

    def lifted(self, event: e.Lifted) -> Scene:
        v = event.machine
        told = self.speaker.step("lifted", v=v, load=self.board.load(v), height=event.height)
        return Scene("lifted", told, Marks([v]))
