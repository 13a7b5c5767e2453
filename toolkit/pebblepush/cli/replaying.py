"""replay."""

import math

import click

from pebblepush.cli import common


@click.command()
@click.argument("log")
@common.coq_option
@common.timeout_option("Seconds for Coq before the verdict is `undecided`.")
def replay(log: str, coq: bool, timeout: float) -> int:
    """Re-check a step log, and name the first step that the paper does not allow.

    Example: pebblepush replay run.jsonl
    """
    from pebblepush.logs.replay import replay

    if math.isnan(timeout):
        raise click.BadParameter("expected a number of seconds", param_hint="--timeout")
    if coq:
        from pebblepush.coq.logs import replay_with_coq

        with common.status_line("replaying") as show:
            replayed = replay_with_coq(log, timeout, show)
    else:
        replayed = replay(log)
    if replayed.fault is not None:
        common.say(f"REJECTED: {replayed.fault}")
        return 1
    counts = f"{replayed.steps:,} steps, {replayed.checks:,} checks"
    checked_by = "; checked by Coq" if coq else ""
    common.say(f"VERIFIED: {counts} ({', '.join(replayed.shown)}){checked_by}")
    return 0


COMMANDS = [replay]
