"""replay."""

import math
from typing import Any

import click

from pebblepush.cli import common


@click.command()
@click.argument("log")
@click.option("--instance", "path", metavar="FILE", help="Reject a log for any other instance.")
@common.coq_option
@common.timeout_option("Seconds for Coq before the verdict is `undecided`.")
@common.reading_options
def replay(log: str, path: str | None, coq: bool, timeout: float, **reading: Any) -> int:
    """Re-check a step log, and name the first step that the paper does not allow.

    Example: pebblepush replay run.jsonl
    """
    from pebblepush.logs.replay import replay

    if math.isnan(timeout):
        raise click.BadParameter("expected a number of seconds", param_hint="--timeout")
    instance = None if path is None else common.load(path, reading)
    if coq:
        from pebblepush.coq.logs import replay_with_coq

        with common.status_line("replaying") as show:
            replayed = replay_with_coq(log, timeout, show, instance)
    else:
        replayed = replay(log, instance)
    if replayed.fault is not None:
        common.say(f"REJECTED: {replayed.fault}")
        return 1
    counts = f"{replayed.steps:,} steps, {replayed.checks:,} checks"
    if replayed.shown:
        counts += f" ({', '.join(replayed.shown)})"
    checked_by = "" if replayed.checked_by is None else f"; {replayed.checked_by}"
    common.say(f"VERIFIED: {replayed.conclusion}; {counts}{checked_by}")
    return 0


COMMANDS = [replay]
