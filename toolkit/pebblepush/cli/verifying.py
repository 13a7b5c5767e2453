"""verify."""

from typing import Any

import click

from pebblepush.cli import common


@click.command()
@common.instance_argument
@click.argument("result_path", metavar="RESULT")
@click.option(
    "--timeout",
    type=click.FloatRange(min=0),
    default=600.0,
    show_default=True,
    metavar="S",
    help="Seconds before the verdict is `undecided`.",
)
@click.option("--smtlib", metavar="FILE", help="Also write the claims, for another SMT solver.")
@common.json_option
@common.reading_options
def verify(
    path: str, result_path: str, timeout: float, smtlib: str | None, as_json: bool, **reading: Any
) -> int:
    """Check a result file with the separate verifier.

    Example: pebblepush verify jobs.csv result.json
    """
    from attrs import asdict

    from pebblepush.files.output import json_text, write_text
    from pebblepush_verifier import check, export

    if result_path.lower().endswith((".csv", ".tsv", ".xlsx", ".sol")):
        raise click.UsageError(f"{result_path}: verify takes a JSON result; audit takes a schedule")
    common.check_outputs([result_path], [smtlib])
    instance, result = common.load(path, reading, smtlib), check.read_result(result_path)
    if smtlib is not None:
        write_text(smtlib, export.smtlib(instance, result))
    verdict = check.verify(instance, result, timeout)
    if as_json:
        common.emit(json_text(asdict(verdict)), None)
    else:
        common.say(str(verdict))
    return verdict.exit_code


COMMANDS = [verify]
