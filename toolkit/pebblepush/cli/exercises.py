"""exercises."""

import os

import click

from pebblepush.cli import common


@click.command()
@click.option("-o", "--output", metavar="FOLDER", required=True, help="Where to write them.")
@click.option("--seed", type=int, default=0, show_default=True, help="It decides the exercises.")
@click.option(
    "--variants",
    type=click.IntRange(1, 1000),
    default=1,
    metavar="N",
    help="Write this many sheets, each with its own instances.",
)
def exercises(output: str, seed: int, variants: int) -> None:
    """Write a problem sheet and its worked solutions, as HTML and as LaTeX.

    FOLDER/handout is for the students, and FOLDER/solutions is not. `replay` and `verify` mark
    what is handed in.

    Example: pebblepush exercises -o week-5 --seed 7 --variants 30
    """
    from pebblepush.classroom.exercises.sheets import sheet_files
    from pebblepush.support.output import write_text
    from pebblepush.support.wording import counted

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
