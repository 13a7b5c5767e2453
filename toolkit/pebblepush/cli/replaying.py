"""replay."""

import math
import os
from typing import Any

import click

from pebblepush.cli import common, marking
lazy from pebblepush.classroom.submitted import is_typed_run
lazy from pebblepush.coq.logs import replay_with_coq
lazy from pebblepush.instance import Instance
lazy from pebblepush.logs.replay import replay as replay_log
lazy from pebblepush_verifier import Verdict


@click.command()
@click.argument("log")
@click.option("--instance", "path", metavar="FILE", help="Reject a log for any other instance.")
@common.coq_option
@common.timeout_option("Seconds for Coq before the verdict is `undecided`.")
@common.reading_options
def replay(log: str, path: str | None, coq: bool, timeout: float, **reading: Any) -> int:
    """Re-check a step log, and name the first step that the paper does not allow.

    LOG may also be a student's typed run, or a folder of runs and logs.

    Example: pebblepush replay run.jsonl
    """
    if math.isnan(timeout):
        raise click.BadParameter("expected a number of seconds", param_hint="--timeout")
    instance = None if path is None else common.load(path, reading)
    if os.path.isdir(log):
        return marking.mark_folder(
            log, marking.RUN_SUFFIXES, lambda file: _verdict(file, instance, coq, timeout)
        )
    verdict = _verdict(log, instance, coq, timeout)
    common.say(str(verdict))
    return verdict.exit_code


def _verdict(log: str, instance: Instance | None, coq: bool, timeout: float) -> Verdict:
    if is_typed_run(log):
        return marking.typed_verdict(log, instance, coq, timeout)
    if coq:
        with common.status_line("replaying") as show:
            replayed = replay_with_coq(log, timeout, show, instance)
    else:
        replayed = replay_log(log, instance)
    if replayed.fault is not None:
        return Verdict("rejected", replayed.fault)
    counts = f"{replayed.steps:,} steps, {replayed.checks:,} checks"
    if replayed.shown:
        counts += f" ({', '.join(replayed.shown)})"
    checked_by = "" if replayed.checked_by is None else f"; {replayed.checked_by}"
    return Verdict("verified", f"{replayed.conclusion}; {counts}{checked_by}")


COMMANDS = [replay]
