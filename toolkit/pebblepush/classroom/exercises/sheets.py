"""From a seed to the files of a sheet: what is handed out, and what the teacher keeps."""

from collections.abc import Callable, Iterator
from functools import cache
from random import Random

import jinja2
from attrs import frozen

from pebblepush.classroom.exercises import on_counts, on_runs
from pebblepush.classroom.exercises.records import Block, Exercise, Listing
from pebblepush.classroom.figures.svg import svg
from pebblepush.classroom.figures.tikz import latex_text, tikz
from pebblepush.errors import InvariantError

MOST_DRAWS = 100_000
"""Far more than any kind needs."""


@frozen
class Kind:
    """`form` shows the student how to type the answer."""

    draw: Callable[[Random], Exercise | None]
    form: list[str]


PUSHES = ["push: PEBBLE to MACHINE", "...", "end: done    # or stuck"]
KINDS = {
    "levels": Kind(on_runs.find_levels, ["levels: MACHINE LEVEL, MACHINE LEVEL, ..."]),
    "allowed": Kind(on_runs.allowed_pushes, ["allowed: PEBBLE to MACHINE, ..."]),
    "run": Kind(on_runs.run_to_the_end, PUSHES),
    "count": Kind(on_counts.show_by_a_count, ['{"t": 10, "activated": ["MACHINE", ...]}']),
    "illegal": Kind(on_runs.illegal_step, PUSHES),
}


@frozen
class Section:
    title: str
    blocks: list[Block]


def exercise(kind: str, seed: int, variant: int) -> Exercise:
    """A variant is the same however many others are asked for."""
    random = Random(f"{kind} {seed} {variant}")
    for _ in range(MOST_DRAWS):
        drawn = KINDS[kind].draw(random)
        if drawn is not None:
            return drawn
    raise InvariantError(f"no exercise of the kind {kind} was found from the seed {seed}")


def sheet_files(seed: int, variant: int) -> Iterator[tuple[str, str]]:
    """Each file's path within the folder, and its text."""
    questions, solutions = [], []
    for kind in KINDS:
        drawn = exercise(kind, seed, variant)
        stem = f"{variant}-{kind}"
        to_hand_in = f"{stem}-answer{drawn.suffix}"
        yield f"handout/{stem}.json", drawn.instance.to_json() + "\n"
        if drawn.given:
            yield f"handout/{to_hand_in}", _text([f"instance: {stem}.json", *drawn.given])
            model = [f"instance: ../handout/{stem}.json", *drawn.given, *drawn.answer]
            asked = f"To hand in, add to {to_hand_in}:"
        else:
            model = drawn.answer
            asked = f"To hand in, write {to_hand_in}:"
        yield f"solutions/{to_hand_in}", _text(model)
        questions.append(Section(drawn.title, [*drawn.question, asked, Listing(KINDS[kind].form)]))
        solutions.append(Section(drawn.title, [*drawn.solution, Listing(drawn.answer)]))
    # A question is kept on one page. A solution may be too long for that.
    for suffix in "html", "tex":
        render = _templates().get_template(f"sheet.{suffix}").render
        sheet = render(
            title=f"Graph balancing: sheet {variant}", sections=questions, are_short=True
        )
        yield f"handout/{variant}-sheet.{suffix}", sheet
        worked = render(
            title=f"Solutions to sheet {variant}, seed {seed}", sections=solutions, are_short=False
        )
        yield f"solutions/{variant}-solutions.{suffix}", worked


def _text(lines: list[str]) -> str:
    return "".join(line + "\n" for line in lines)


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=jinja2.select_autoescape(["html"]),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
    )
    templates.filters.update(
        svg=svg, tikz=tikz, tex=latex_text, kind=lambda block: type(block).__name__
    )
    templates.globals["key"] = (
        "In a figure, each column is a machine's load, with its dedicated load in grey at the "
        "bottom. A job is written as name: weight. An arc is a rock, and an arrow shows where it "
        "is directed. A dashed frame marks the conflict set."
    )
    return templates
