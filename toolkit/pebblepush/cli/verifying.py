"""verify."""

import os
from collections import Counter
from pathlib import Path
from typing import Any

import click
lazy from attrs import asdict

from pebblepush.cli import common, marking
lazy from pebblepush.classroom.arithmetic import arithmetic
lazy from pebblepush.coq.results import verify_with_coq
lazy from pebblepush.instance import Instance
lazy from pebblepush.results.bare import result_or_certificate
lazy from pebblepush.submissions.archives import saved_in
lazy from pebblepush.support.output import json_text, write_text
lazy from pebblepush.support.strict import parse_json, read_file
lazy from pebblepush.verifying import is_about_a_model
lazy from pebblepush_verifier import Verdict, check, export
lazy from pebblepush_verifier.model_check import verify_model
lazy from pebblepush_verifier.model_result import model_result_from_document


@click.command()
@common.instance_argument
@click.argument("result_path", metavar="RESULT", required=False)
@common.timeout_option("Seconds before the verdict is `undecided`.")
@click.option("--smtlib", metavar="FILE", help="Also write the claims, for another SMT solver.")
@common.coq_option
@click.option(
    "--coq-proof",
    metavar="FILE.v",
    help="As --coq, and save theorems about this instance that coqc alone can check.",
)
@click.option("--show", is_flag=True, help="Print the arithmetic, for a rejection too.")
@common.json_option
@common.reading_options
def verify(
    path: str,
    result_path: str | None,
    timeout: float,
    smtlib: str | None,
    coq: bool,
    coq_proof: str | None,
    show: bool,
    as_json: bool,
    **reading: Any,
) -> int:
    """Check a result file with the separate verifier.

    RESULT may also be a bare certificate, or a folder of results for this one instance.

    For the evidence from the audit of a model, INSTANCE is that model. It may also be a folder of
    evidence that `audit` has saved, which needs no RESULT.

    Example: pebblepush verify jobs.csv result.json
    """
    if show and (as_json or os.path.isdir(result_path or path)):
        raise click.UsageError("--show takes one result, and no --json")
    if result_path is None and os.path.isdir(path) and not (smtlib or coq_proof):
        return _verify_folder(Path(path), timeout, coq, as_json)
    if result_path is None:
        raise click.UsageError("Missing argument 'RESULT'.")
    if os.path.isdir(result_path) and not (smtlib or coq_proof):
        instance = common.load(path, reading)
        return marking.mark_folder(
            result_path, (".json",), lambda file: _judge(instance, file, timeout, coq), as_json
        )
    if result_path.lower().endswith((".csv", ".tsv", ".xlsx", ".sol")):
        raise click.UsageError(f"{result_path}: verify takes a JSON result; audit takes a schedule")
    common.check_outputs([result_path], [smtlib, coq_proof])
    verdict = _verdict(path, result_path, reading, timeout, smtlib, coq, coq_proof, show)
    if as_json:
        common.emit(json_text(asdict(verdict)), None)
    else:
        common.say(str(verdict))
    return verdict.exit_code


def _verdict(
    path: str,
    result_path: str,
    reading: dict[str, Any],
    timeout: float,
    smtlib: str | None,
    coq: bool,
    coq_proof: str | None,
    show: bool = False,
) -> Verdict:
    if common.is_model(path, reading) and is_about_a_model(result_path):
        if smtlib or coq or coq_proof:
            raise click.UsageError("--smtlib and --coq take results about instances, not models")
        if show:
            raise click.UsageError("--show takes results about instances, not models")
        model = common.load_model(path, reading).model
        claims = read_file(result_path, lambda data: model_result_from_document(parse_json(data)))
        return verify_model(model, claims, timeout)
    instance = common.load(path, reading, smtlib, coq_proof)
    return _judge(instance, result_path, timeout, coq, smtlib, coq_proof, show)


def _judge(
    instance: Instance,
    result_path: str,
    timeout: float,
    coq: bool,
    smtlib: str | None = None,
    coq_proof: str | None = None,
    shows_sums: bool = False,
) -> Verdict:
    result = read_file(result_path, lambda data: result_or_certificate(instance, parse_json(data)))
    if shows_sums:
        for line in arithmetic(instance, result):
            common.say(line)
    if smtlib is not None:
        write_text(smtlib, export.smtlib(instance, result))
    if not coq and coq_proof is None:
        with common.status_line("verifying"):
            return check.verify(instance, result, timeout)
    with common.status_line("verifying") as show:
        return verify_with_coq(instance, result, timeout, coq_proof, show)


def _verify_folder(folder: Path, timeout: float, coq: bool, as_json: bool) -> int:
    no_options = {"format": None, "encoding": None}
    verdicts = {}
    for output, problem, result in saved_in(folder):
        paths = str(folder / problem), str(folder / result)
        verdicts[output] = _verdict(*paths, no_options, timeout, None, coq, None)
    counts = Counter[str](verdict.status for verdict in verdicts.values())
    statuses = [status for status in ("rejected", "undecided", "verified") if counts[status]]
    if as_json:
        files = [{"file": output} | asdict(verdict) for output, verdict in verdicts.items()]
        common.emit(json_text({"status": statuses[0], "files": files}), None)
    else:
        for output, verdict in verdicts.items():
            common.say(f"{output}: {verdict}")
        totals = ", ".join(f"{counts[status]} {status}" for status in statuses)
        common.say(f"{statuses[0].upper()}: {totals}")
    return next(x.exit_code for x in verdicts.values() if x.status == statuses[0])


COMMANDS = [verify]
