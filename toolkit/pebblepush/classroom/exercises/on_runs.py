"""The exercises about a run. Each gives None unless its draw has the feature that it teaches."""

from random import Random

from pebblepush.classroom.by_hand import HandRun
from pebblepush.classroom.exercises.records import Block, Exercise, Listing, Table
from pebblepush.classroom.exercises.sampling import general_run, two_valued_run
from pebblepush.classroom.exercises.showing import (
    figure_now,
    job_table,
    move_text,
    opening_lines,
    start_figure,
    working,
)
from pebblepush.pages.candidates import candidates
from pebblepush_reference import events as e
from pebblepush_reference.choices import on_first_machines

FEWEST_PUSHES = 2
MOST_PUSHES = 3


def _setting(run: HandRun) -> str:
    board = run.board
    if board.is_general:
        return (
            f"Algorithm 2 tries t = {run.t} with β = {board.beta}. So the target is "
            f"{board.target}, a rock weighs more than {board.thresholds.rock} and is light below "
            f"{board.thresholds.light}, and a machine has room up to {board.thresholds.room}."
        )
    return (
        f"Algorithm 1 tries t = {run.t} with W = {board.classes.W} and w = {board.classes.w}, "
        f"so the target is {board.target}."
    )


def _needs_no_choice(run: HandRun) -> bool:
    """With a fake orientation, two right answers could differ."""
    return not any(isinstance(event, e.Directed) and event.fake for event in run.events)


def find_levels(random: Random) -> Exercise | None:
    """There is a level 2, a good system's critical machine, and a machine with no level."""
    run = two_valued_run(random)
    level, names = run.board.level, run.instance.machines
    has_chain = 2 in level.values() and len(level) < len(names)
    if not has_chain or "good-system" not in run.board.rule.values():
        return None
    task = "Run Explore1 once. Give the level of each machine that is activated."
    idle = ", ".join(name for v, name in enumerate(names) if v not in level)
    return Exercise(
        "Find the levels",
        run.instance,
        question=[f"{_setting(run)} {task}", job_table(run.instance), start_figure(run)],
        solution=[*working(run), f"Left with no level: {idle}.", figure_now(run, "The levels")],
        given=opening_lines(run),
        answer=["levels: " + ", ".join(f"{names[v]} {i}" for v, i in level.items())],
    )


def allowed_pushes(random: Random) -> Exercise | None:
    """A rock is directed. One move is allowed, one fails on its level, and one on room."""
    run = general_run(random)
    if run.ending is not None or not run.board.head or not _needs_no_choice(run):
        return None
    obstacles = {move.obstacle.phrase for move in candidates(run.board) if move.obstacle}
    if not {"level-fails", "room-fails"} <= obstacles:
        return None
    task = (
        "The figure shows where Explore2 has ended. List every push that is allowed now. "
        "For each other move of a pebble, say on paper what stops it."
    )
    verdicts = [[move_text(run, move), run.objection(move) or "Allowed."] for move in run.moves()]
    return Exercise(
        "Which pushes are allowed?",
        run.instance,
        question=[
            f"{_setting(run)} {task}",
            job_table(run.instance),
            figure_now(run, "The levels"),
        ],
        solution=[Table(["move", "verdict"], verdicts)],
        given=opening_lines(run),
        answer=["allowed: " + ", ".join(move_text(run, move) for move in run.allowed())],
    )


def _finish(run: HandRun, random: Random) -> list[e.Pushed] | None:
    """The pushes to a schedule, if they are neither too few nor too many."""
    pushes: list[e.Pushed] = []
    while run.ending is None and len(pushes) < MOST_PUSHES:
        pushes.append(random.choice(run.allowed()))
        run.push(pushes[-1])
    is_done = isinstance(run.ending, e.Scheduled) and _needs_no_choice(run)
    return pushes if is_done and len(pushes) >= FEWEST_PUSHES else None


def _after(run: HandRun, pushes: list[e.Pushed]) -> HandRun:
    """The same run, from its start up to the end of these pushes."""
    again = HandRun(run.instance, run.theorem, run.t, on_first_machines)
    for move in pushes:
        again.push(move)
    return again


def _push_lines(run: HandRun, pushes: list[e.Pushed]) -> list[str]:
    return [f"push: {move_text(run, move)}" for move in pushes]


def run_to_the_end(random: Random) -> Exercise | None:
    """A push leaves a level above 0, to make way for another."""
    run = two_valued_run(random)
    first_levels = dict(run.board.level)
    pushes = _finish(run, random)
    if pushes is None or not first_levels[pushes[0].source]:
        return None
    task = "Run it to its end. List the pushes, and then place the rocks on paper."
    ending = "No system is bad now, so the rocks can be placed. Other orders may be right too."
    return Exercise(
        "Run to the end",
        run.instance,
        question=[f"{_setting(run)} {task}", job_table(run.instance), start_figure(run)],
        solution=[*working(run), ending, figure_now(run, "The schedule")],
        given=opening_lines(_after(run, [])),
        answer=[*_push_lines(run, pushes), "end: done"],
    )


def illegal_step(random: Random) -> Exercise | None:
    """The wrong push looks right: it leaves an activated machine, and is within the target."""
    run = general_run(random)
    pushes = _finish(run, random)
    if pushes is None:
        return None
    at = random.randrange(len(pushes))
    before = _after(run, pushes[:at])
    tempting = [move for move in before.moves() if _is_tempting(before, move)]
    tempting = [move for move in tempting if all(move.job != push.job for push in pushes)]
    if not tempting or not before.board.head:
        return None
    wrong = random.choice(tempting)
    task = (
        "A student makes the pushes below. Which is the first that is not allowed, and why? "
        "Answer on paper, and type a run that is right, to its end. "
        "If several rocks are forced at once, first go on from a "
        "machine that has just got one, and else take the machines in alphabetical order."
    )
    shown = Listing(_push_lines(run, [*pushes[:at], wrong, *pushes[at:]]))
    solution: list[Block] = [
        *working(before),
        f"So push {at + 1}, {move_text(run, wrong)}, is not allowed. {before.objection(wrong)} "
        "Without it the run is right.",
        figure_now(before, "Before the push that is not allowed"),
    ]
    return Exercise(
        "Find the illegal step",
        run.instance,
        question=[f"{_setting(run)} {task}", job_table(run.instance), start_figure(run), shown],
        solution=solution,
        given=opening_lines(_after(run, [])),
        answer=[*_push_lines(run, pushes), "end: done"],
    )


def _is_tempting(run: HandRun, move: e.Pushed) -> bool:
    board = run.board
    load = board.load(move.destination) + board.pebbles[move.job].weight
    return move.source in board.level and load <= board.target and move not in run.allowed()
