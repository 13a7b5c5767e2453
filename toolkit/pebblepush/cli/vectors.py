"""vectors."""

lazy from importlib.resources import files

import click

from pebblepush.cli import common


@click.command()
@common.output_option("The file, instead of standard output.", ".json")
@click.option(
    "--format-version",
    type=click.Choice(["1", "2", "3"]),
    default="2",
    show_default=True,
    help="Version 3 adds rules. Version 1 has no job values, and expects witnesses in every count.",
)
def vectors(output: str | None, format_version: str) -> None:
    """Write the test vectors: true and forged results, for testing another verifier.

    Example: pebblepush vectors -o vectors.json
    """
    stored = files("pebblepush") / "testing" / f"vectors-{format_version}.json"
    common.emit(stored.read_text("ascii").rstrip(), output)


COMMANDS = [vectors]
