"""generate."""

import click

from pebblepush.cli import common
lazy from pebblepush.instance.spelling import spelled_out_within_reason
lazy from pebblepush.support.output import json_text
lazy from pebblepush.testing import families


@click.command()
@click.argument("family", required=False)
@click.option("--machines", type=int, default=10, show_default=True)
@click.option("--seed", type=int, default=0, show_default=True)
@common.output_option("The instance file, instead of standard output.", ".json")
def generate(family: str | None, machines: int, seed: int, output: str | None) -> None:
    """Write a seeded instance of a family, or with no FAMILY list them.

    A planted optimum is given in the instance's "note".

    Example: pebblepush generate planted --machines 300 --seed 1 -o planted.json
    """
    if family is None:
        for name, build in families.FAMILIES.items():
            common.say(f"{name:<20}{build.__doc__}")
        return
    made = families.generate(family, machines, seed)
    notes = {"name": f"{family}, {machines} machines, seed {seed}"}
    if made.optimum is not None:
        notes["note"] = f"optimum {made.optimum}"
    common.emit(json_text(notes | spelled_out_within_reason(made.instance)), output)


COMMANDS = [generate]
