"""Mark a typed run: work out the steps between its pushes, and find its first wrong line."""

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from attrs import frozen
from markupsafe import Markup, escape

from pebblepush.classroom.by_hand import HandRun
from pebblepush.classroom.typed_runs import Allowed, End, Levels, Move, Push, Statement, TypedRun
from pebblepush.errors import InputError, InvariantError
from pebblepush.logs.step_log import LogWriter, describe
from pebblepush.pages.picture import Marks
from pebblepush.pages.recording import Recording
from pebblepush.pages.running import Recorded, check_size
from pebblepush.pages.scenes import Scene
from pebblepush.pages.speaker import PROCEDURES, Told
from pebblepush.support.output import atomic_writer
from pebblepush.support.wording import shown
from pebblepush_reference import events as e
from pebblepush_reference.invariants import Checker, Report, Violation
from pebblepush_reference.preliminaries import Reduced

WHY_ACTIVATED = {
    "bad-system": "it is critical in a bad system",
    "good-system": "it is critical in a good system that this level reaches",
    "overloaded": "it is overloaded",
    "reachable": "a pebble one level down may go to it",
    "rule-1": "Rule 1 activates it",
    "rule-2": "Rule 2 activates it",
}


@frozen
class Marked:
    """`run` has gone as far as the typed run is right."""

    typed: TypedRun
    run: HandRun
    fault: str | None = None
    refused_push: e.Pushed | None = None

    @property
    def conclusion(self) -> str:
        """It repeats the guess and the start, which the student could have changed."""
        run, instance = self.run, self.run.instance
        guess = f"{PROCEDURES[run.board.procedure]} at t = {instance.text(run.t)}"
        if run.board.is_general:
            guess += f", beta = {run.board.beta}"
        if self.typed.source is not None:
            guess += f" on {self.typed.source}"
        starts_first = all(v == instance.eligible[p][0] for p, v in self.typed.start.items())
        start = "each pebble on its first machine" if starts_first else "the student's own"
        facts = [guess, f"start: {start}", f"pushes: {run.board.pushes}"]
        for kind, words in (Levels, "the levels"), (Allowed, "the allowed pushes"):
            if any(isinstance(statement, kind) for statement in self.typed.statements):
                facts.append(f"{words} are right")
        if run.ending is None:
            facts.append("the run is not finished")
        elif isinstance(run.ending, e.Scheduled):
            facts.append("it ends with a schedule")
        else:
            facts.append(f"it ends with OPT > {instance.text(run.t)}")
        return "; ".join(facts)


def mark(typed: TypedRun) -> Marked:
    check_size(typed.instance)
    run = HandRun(typed.instance, typed.theorem, typed.t, lambda reduced: _start(typed, reduced))
    marked = _follow(typed, run)
    _check_again(run)
    return marked


def _start(typed: TypedRun, reduced: Reduced) -> Mapping[int, int]:
    """Only now is it known which jobs are pebbles."""
    instance, place = typed.instance, f"{typed.path}: line {typed.start_line}"
    for p in sorted(typed.start.keys() | reduced.pebbles.keys()):
        job = shown(instance.jobs[p])
        if p not in reduced.pebbles:
            raise InputError(f"{place}: job {job} is not a pebble in this guess")
        if p not in typed.start:
            raise InputError(f"{place}: the start leaves out the pebble {job}")
        if typed.start[p] not in reduced.pebbles[p].machines:
            machine = shown(instance.machines[typed.start[p]])
            raise InputError(f"{place}: pebble {job} may not use {machine}")
    return dict(sorted(typed.start.items()))


def _follow(typed: TypedRun, run: HandRun) -> Marked:
    for statement in typed.statements:
        fault = _fault_in(run, statement)
        push = _as_event(run, statement.move) if isinstance(statement, Push) else None
        if fault is not None:
            return Marked(typed, run, f"line {statement.line}: {fault}", push)
        if push is not None:
            run.push(push)
    last = typed.statements[-1] if typed.statements else None
    if last is None and run.ending is not None:
        return Marked(typed, run, f"line {typed.start_line}: nothing follows the start")
    if run.ending is None and not isinstance(last, Levels | Allowed):
        line = typed.start_line if last is None else last.line
        return Marked(typed, run, f"line {line}: the run stops too early. {_next_push(run)}")
    return Marked(typed, run)


def _check_again(run: HandRun) -> None:
    """The verdict rests on the checks that `replay` makes of a log, and not on the words above."""
    checker = Checker(run.problem, Report())
    try:
        for event in run.events:
            checker(event)
    except Violation as violation:
        raise InvariantError(describe(run.instance, violation.check)) from violation


def _as_event(run: HandRun, move: Move) -> e.Pushed:
    """A job that is no pebble is nowhere, and is refused whatever its source."""
    source = run.positions.get(move.job, move.destination) if move.source is None else move.source
    return e.Pushed(move.job, source, move.destination)


def _name(run: HandRun, move: e.Pushed) -> str:
    return f"{run.instance.jobs[move.job]} to {run.instance.machines[move.destination]}"


def _next_push(run: HandRun) -> str:
    return f"A push is still allowed: {_name(run, run.allowed()[0])}."


def _fault_in(run: HandRun, statement: Statement) -> str | None:
    match statement:
        case Push(_, move):
            refusal = _refusal(run, _as_event(run, move))
            return refusal and f"push {run.board.pushes + 1}: {refusal}"
        case Allowed(_, moves):
            return _fault_in_list(run, [_as_event(run, move) for move in moves])
        case Levels(_, level):
            return _fault_in_levels(run, level)
        case End(_, is_stuck):
            return _fault_in_ending(run, is_stuck)


def _refusal(run: HandRun, move: e.Pushed) -> str | None:
    objection = run.objection(move)
    return objection and f"{_name(run, move)} is not allowed. {objection}"


def _fault_in_list(run: HandRun, moves: list[e.Pushed]) -> str | None:
    for move in moves:
        if refusal := _refusal(run, move):
            return refusal
    missing = [move for move in run.allowed() if move not in moves]
    return f"the list lacks {_name(run, missing[0])}, which is allowed." if missing else None


def _fault_in_levels(run: HandRun, claimed: Mapping[int, int | None]) -> str | None:
    """The lowest level that is wrong comes first, as the others may follow from it."""
    board, names = run.board, run.instance.machines
    for v, level in board.level.items():
        if claimed.get(v) != level:
            return f"machine {names[v]} has level {level}, as {WHY_ACTIVATED[board.rule[v]]}."
    extra = [v for v in claimed if claimed[v] is not None and v not in board.level]
    return f"machine {names[extra[0]]} has no level, as nothing activates it." if extra else None


def _fault_in_ending(run: HandRun, is_stuck: bool) -> str | None:
    if run.ending is None:
        return f"the run has not ended. {_next_push(run)}"
    if is_stuck and isinstance(run.ending, e.Scheduled):
        return "the run is not stuck: it meets the target."
    if not is_stuck and isinstance(run.ending, e.Refuted):
        return "the run does not meet the target: it refutes the guess."
    return None


@contextmanager
def as_step_log(run: HandRun) -> Iterator[str]:
    """The path of a log with all the steps of a finished run."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "run.jsonl")
        with atomic_writer(path) as file:
            writer = LogWriter(run.instance, file)
            for event in run.events:
                writer.step(event)
            writer.end()
        yield path


def record_marked(marked: Marked) -> Recorded:
    """For a page, a figure or a trace. A wrong line is the last step."""
    recording = Recording(marked.run.instance)
    for event in marked.run.events:
        recording(event)
    if marked.fault is None:
        recording.steps[-1].verdict = f"VERIFIED: {marked.conclusion}"
    else:
        told = Told("The typed run", escape(f"At {marked.fault}"), Markup(), None)
        recording.add(Scene("refused", told, _marks(marked)))
    judge = "The paper allows every line of the run:"
    return Recorded(recording, "A typed run", judge, Markup(), fault=marked.fault)


def _marks(marked: Marked) -> Marks:
    push = marked.refused_push
    if push is None or push.source == push.destination:
        return Marks()
    move = push.source, push.destination
    return Marks(move, jobs=[push.job], move=move, shows_room=True)
