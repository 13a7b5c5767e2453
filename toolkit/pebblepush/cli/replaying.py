"""replay."""

import click

from pebblepush.cli import common


@click.command()
@click.argument("log")
def replay(log: str) -> int:
    """Re-check a step log, and name the first step that the paper does not allow.

    Example: pebblepush replay run.jsonl
    """
    from pebblepush.replay import replay

    replayed = replay(log)
    passed = f"VERIFIED: {replayed.steps:,} steps, {replayed.checks:,} checks"
    passed += f" ({', '.join(replayed.shown)})"
    common.say(passed if replayed.fault is None else f"REJECTED: {replayed.fault}")
    return int(replayed.fault is not None)


COMMANDS = [replay]
