"""verify."""

from typing import Any

import click

from pebblepush.cli import common


@click.command()
@common.instance_argument
@click.argument("result_path", metavar="RESULT")
@common.timeout_option("Seconds before the verdict is `undecided`.")
@click.option("--smtlib", metavar="FILE", help="Also write the claims, for another SMT solver.")
@common.coq_option
@click.option(
    "--coq-proof",
    metavar="FILE.v",
    help="As --coq, and save theorems about this instance that coqc alone can check.",
)
@common.json_option
@common.reading_options
def verify(
    path: str,
    result_path: str,
    timeout: float,
    smtlib: str | None,
    coq: bool,
    coq_proof: str | None,
    as_json: bool,
    **reading: Any,
) -> int:
    """Check a result file with the separate verifier.

    Example: pebblepush verify jobs.csv result.json
    """
    from attrs import asdict

    from pebblepush.support.output import json_text, write_text
    from pebblepush_verifier import check, export

    if result_path.lower().endswith((".csv", ".tsv", ".xlsx", ".sol")):
        raise click.UsageError(f"{result_path}: verify takes a JSON result; audit takes a schedule")
    common.check_outputs([result_path], [smtlib, coq_proof])
    instance = common.load(path, reading, smtlib, coq_proof)
    result = check.read_result(result_path)
    if smtlib is not None:
        write_text(smtlib, export.smtlib(instance, result))
    if coq or coq_proof is not None:
        from pebblepush.coq.results import verify_with_coq

        with common.status_line("verifying") as show:
            verdict = verify_with_coq(instance, result, timeout, coq_proof, show)
    else:
        verdict = check.verify(instance, result, timeout)
    if as_json:
        common.emit(json_text(asdict(verdict)), None)
    else:
        common.say(str(verdict))
    return verdict.exit_code


COMMANDS = [verify]
