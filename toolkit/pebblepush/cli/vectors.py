"""vectors."""

import click

from pebblepush.cli import common


@click.command()
@common.output_option("The file, instead of standard output.")
def vectors(output: str | None) -> None:
    """Write the test vectors: true and forged results, for testing another verifier.

    Example: pebblepush vectors -o vectors.json
    """
    from importlib.resources import files

    common.emit(
        (files("pebblepush") / "testing" / "vectors-1.json").read_text("ascii").rstrip(), output
    )


COMMANDS = [vectors]
