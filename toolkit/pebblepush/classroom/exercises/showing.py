"""The parts that exercises share: an instance's table, a run's figure, and its steps in words."""

from pebblepush.classroom.by_hand import HandRun
from pebblepush.classroom.exercises.records import Block, Table, Working
from pebblepush.classroom.figures.layout import figure_of
from pebblepush.classroom.figures.shapes import Figure
from pebblepush.classroom.stills import plain
from pebblepush.instance import Instance
from pebblepush.pages.board import Board
from pebblepush.pages.picture import Marks, Picture
from pebblepush.pages.recording import Recording
from pebblepush_reference import events as e

WORKING = {
    *("forced", "joined", "pushed"),
    *("bad-system", "good-system", "overloaded", "reachable", "rule-1", "rule-2"),
}
"""The kinds of step that a worked solution tells."""


def job_table(instance: Instance) -> Table:
    choices = [", ".join(sorted(instance.machines[v] for v in vs)) for vs in instance.eligible]
    rows = [["weight", *map(instance.text, instance.weights)], ["machines", *choices]]
    return Table(["job", *instance.jobs], rows)


def figure_now(run: HandRun, caption: str, board: Board | None = None) -> Figure:
    picture = Picture(run.speaker.words, board or run.board)
    return figure_of(
        run.instance, run.board.machines, picture.frame(), picture.marks(Marks()), caption
    )


def start_figure(run: HandRun) -> Figure:
    """As the pebbles start, with nothing on it that the student is to work out."""
    board = Board(run.problem, e.Guess(run.t, run.board.procedure, run.theorem.beta))
    board.apply(next(event for event in run.events if isinstance(event, e.Started)))
    picture = Picture(run.speaker.words, board)
    frame = picture.frame()
    for v in board.machines:
        frame[f"m{v}"] |= {"note": "", "overloaded": False}
    return figure_of(run.instance, board.machines, frame, picture.marks(Marks()), "The start")


def opening_lines(run: HandRun) -> list[str]:
    """Of a typed run that has made no push yet."""
    jobs, machines = run.instance.jobs, run.instance.machines
    start = ", ".join(f"{jobs[p]} on {machines[v]}" for p, v in sorted(run.positions.items()))
    theorem = f"beta: {run.theorem.beta}" if run.board.is_general else "algorithm: two-valued"
    return [f"t: {run.t}", theorem, f"start: {start}"]


def move_text(run: HandRun, move: e.Pushed) -> str:
    names = run.instance.machines
    return f"{run.instance.jobs[move.job]} from {names[move.source]} to {names[move.destination]}"


def working(run: HandRun) -> list[Block]:
    """A list for each Explore, with the push that follows it. Every step is checked.

    Explore1 opens by naming the bad systems. Explore2 has nothing of the kind to say.
    """
    recording = Recording(run.instance)
    for event in run.events:
        recording(event)
    paragraphs: list[list[str]] = []
    for step in recording.steps:
        sentence = plain(step.scene.told.sentence)
        if step.scene.kind == "explore-started":
            paragraphs.append([] if run.board.is_general else [sentence])
        elif step.scene.kind in WORKING:
            paragraphs[-1].append(sentence)
    return [Working(sentences) for sentences in paragraphs if sentences]
