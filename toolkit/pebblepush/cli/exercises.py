"""exercises."""

import os
from functools import partial

import click
from click.core import ParameterSource

from pebblepush.cli import common, marking
lazy from pebblepush.classroom.exercises.grading import ANSWER_SUFFIXES, grade
lazy from pebblepush.classroom.exercises.sheets import sheet_files
lazy from pebblepush.support.output import write_text
lazy from pebblepush.support.wording import counted


@click.command()
@click.option("-o", "--output", metavar="FOLDER", help="Where to write them.")
@click.option("--seed", type=int, default=0, show_default=True, help="It decides the exercises.")
@click.option(
    "--variants",
    type=click.IntRange(1, 1000),
    default=1,
    metavar="N",
    help="Write this many sheets, each with its own instances.",
)
@click.option(
    "--mark",
    "folders",
    nargs=2,
    type=click.Path(exists=True, file_okay=False),
    metavar="HANDOUT ANSWERS",
    help="Write nothing, and hold a folder of answers to the sheets that were handed out.",
)
@common.json_option
def exercises(
    output: str | None, seed: int, variants: int, folders: tuple[str, str] | None, as_json: bool
) -> int:
    """Write a problem sheet and its worked solutions, as HTML and as LaTeX, or mark the answers.

    FOLDER/handout is for the students, and FOLDER/solutions is not.

    Example: pebblepush exercises -o week-5 --seed 7 --variants 30
    """
    if folders is not None:
        return _mark(*folders, as_json)
    if output is None:
        raise click.UsageError("give -o FOLDER to write sheets, or --mark to mark answers")
    if as_json:
        raise click.UsageError("--json needs --mark")
    _write(output, seed, variants)
    return 0


def _mark(handout: str, answers: str, as_json: bool) -> int:
    source = click.get_current_context().get_parameter_source
    for name in "output", "seed", "variants":
        if source(name) != ParameterSource.DEFAULT:
            raise click.UsageError(f"--{name} is for writing sheets, and not for --mark")
    return marking.mark_folder(answers, ANSWER_SUFFIXES, partial(grade, handout), as_json)


def _write(output: str, seed: int, variants: int) -> None:
    handout, solutions = os.path.join(output, "handout"), os.path.join(output, "solutions")
    for folder in handout, solutions:
        os.makedirs(folder, exist_ok=True)
    with common.status_line("writing") as show:
        for variant in range(1, variants + 1):
            show(f"sheet {variant} of {variants}")
            for name, text in sheet_files(seed, variant):
                write_text(os.path.join(output, name), text)
    common.say(f"wrote {counted(variants, 'sheet')} to {handout}, and the solutions to {solutions}")


COMMANDS = [exercises]
