"""export and convert."""

from typing import Any

import click

from pebblepush.cli import common
lazy from pebblepush.exporting import lp_lines
lazy from pebblepush.instance.spelling import spelled_out_within_reason
lazy from pebblepush.support.output import json_text


@click.command()
@common.instance_argument
@common.output_option("The LP file, instead of standard output.", ".lp")
@common.reading_options
def export(path: str, output: str | None, **reading: Any) -> None:
    """Write the 0/1 model as an LP file, whose solutions audit with no options.

    Example: pebblepush export jobs.csv -o model.lp
    """
    common.emit("\n".join(lp_lines(common.load(path, reading, output))), output)


@click.command()
@common.instance_argument
@common.output_option("The JSON file, instead of standard output.", ".json")
@common.reading_options
def convert(path: str, output: str | None, **reading: Any) -> None:
    """Write any instance as the JSON that the stand-alone verifier reads.

    Example: pebblepush convert jobs.xlsx --weight-column Hours -o jobs.json
    """
    instance = common.load(path, reading, output)
    common.emit(json_text(spelled_out_within_reason(instance)), output)


COMMANDS = [export, convert]
