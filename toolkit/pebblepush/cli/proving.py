"""prove."""

import os

import click

from pebblepush.cli import common


@click.command()
@click.argument("statements", nargs=-1)
@click.option("--list", "list_only", is_flag=True, help="List the names that can be given.")
@click.option(
    "--machines",
    type=click.IntRange(1, 6),
    default=3,
    show_default=True,
    help="N, for the runs of the code.",
)
@click.option(
    "--pebbles",
    type=click.IntRange(0, 3),
    help="Pebbles, for the same.  [default: 2 for Algorithm 1, else 1]",
)
@click.option(
    "--workers",
    type=click.IntRange(min=1),
    help="Processes. By default one for each core, up to 8.",
)
@click.option("--smtlib", metavar="FOLDER", help="Also write each obligation, for another solver.")
def prove(
    statements: tuple[str, ...],
    list_only: bool,
    machines: int,
    pebbles: int | None,
    workers: int | None,
    smtlib: str | None,
) -> int:
    """Machine-check the paper, or the statements named.

    Example: pebblepush prove claim-1 theorem-3
    """
    from pebblepush.files.output import write_text
    from pebblepush_proofs import runner

    if list_only:
        click.echo("\n".join(runner.names()))
        return 0
    for name in statements:
        if runner.Plan.of([name]) == runner.Plan([], []):
            raise click.UsageError(
                f"nothing is proved under the name {name!r}; --list shows the names"
            )
    plan, outcomes = runner.Plan.of(statements), []
    unchecked: set[str] = set()
    if smtlib is not None:
        os.makedirs(smtlib, exist_ok=True)
        for obligation in plan.obligations:
            write_text(
                os.path.join(smtlib, f"{runner.slug(obligation.name)}.smt2"), obligation.smtlib()
            )
    with common.status_line("proving") as show:
        for outcome in plan.run(machines, pebbles, workers or min(os.cpu_count() or 1, 8), show):
            outcomes.append(outcome.passed)
            unchecked |= set(map(runner.slug, outcome.unreached))
            common.say(f"{'ok' if outcome.passed else 'FAILED':<7}{outcome.name}: {outcome.detail}")
    if not all(outcomes):
        common.say(f"REJECTED: {outcomes.count(False)} of {len(outcomes)} failed")
        return 1
    unchecked -= {runner.slug(obligation.statement) for obligation in plan.obligations}
    if missed := sorted(unchecked & set(map(runner.slug, statements)) if statements else unchecked):
        common.say(f"UNDECIDED: these sizes never reach {', '.join(missed)}")
        return 3
    sharp = sum(obligation.is_sharp for obligation in plan.obligations)
    common.say(
        f"VERIFIED: {len(plan.obligations) - sharp} steps proved for all values, "
        f"{sharp} shown sharp, {len(plan.algorithms)} of the algorithms checked on the code "
        f"up to N = {machines}"
    )
    return 0


COMMANDS = [prove]
