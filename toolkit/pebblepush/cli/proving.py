"""prove."""

import os
import sys
from collections.abc import Callable, Sequence

import click
from click.core import ParameterSource

from pebblepush.cli import common
lazy from pebblepush.support.output import write_text
lazy from pebblepush_proofs import coq_results, runner
lazy from pebblepush_proofs.coq_library import CoqBuildError, CoqKilledError, Library
lazy from pebblepush_proofs.obligation import Obligation, Outcome
lazy from pebblepush_proofs.runner import slug


@click.command()
@click.argument("statements", nargs=-1)
@click.option("--coq", is_flag=True, help="Check the proofs for all sizes, with Coq.")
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
    coq: bool,
    list_only: bool,
    machines: int,
    pebbles: int | None,
    workers: int | None,
    smtlib: str | None,
) -> int:
    """Machine-check the paper, or the statements named.

    z3 checks the Python's own formulas and code. With --coq, Coq checks the paper's theorems.

    Example: pebblepush prove claim-1 theorem-3
    """
    if coq:
        _refuse_options_of_z3()
    known = coq_results.names() if coq else runner.names()
    if list_only:
        click.echo("\n".join(known))
        return 0
    for name in statements:
        is_known = runner.slug(name) in known if coq else not runner.Plan.of([name]).is_empty
        if not is_known:
            raise click.UsageError(
                f"nothing is proved with {'Coq' if coq else 'z3'} under the name {name!r}; "
                "--list shows the names, with or without --coq"
            )
    workers = workers or min(os.cpu_count() or 1, 8)
    if coq:
        return _prove_with_coq(statements, workers)
    return _prove_with_z3(statements, machines, pebbles, workers, smtlib)


def _refuse_options_of_z3() -> None:
    context = click.get_current_context()
    for option in "machines", "pebbles", "smtlib":
        if context.get_parameter_source(option) is not ParameterSource.DEFAULT:
            raise click.UsageError(f"--{option} is for the proofs with z3, and not for --coq")


def _prove_with_coq(statements: Sequence[str], workers: int) -> int:
    library = Library.find()
    names = coq_results.named_results(statements)
    needs = [coq_results.module_of_result(name) for name in names] if statements else None
    try:
        with (
            common.status_line("Coq: starting") as live,
            library.build(needs, _also_without_terminal(live), workers) as build,
        ):
            show = _also_without_terminal(live)
            show("Coq: checking what the results assume")
            outcomes = coq_results.check_results(build, names)
            for outcome in outcomes:
                _say_outcome(outcome)
            show("Coq: checking everything again with coqchk")
            outcomes.append(coq_results.recheck(build))
            _say_outcome(outcomes[-1])
    except CoqBuildError as error:
        common.say(f"REJECTED: {error}")
        return 1
    except CoqKilledError as error:
        common.say(f"UNDECIDED: {error}")
        return 3
    if _is_rejected(outcomes):
        return 1
    common.say(
        f"VERIFIED: Coq {library.coq.version} accepts {len(names)} named results and "
        "definitions, for all sizes and with no axiom"
    )
    return 0


def _also_without_terminal(live: Callable[[str], None]) -> Callable[[str], None]:
    """A build takes minutes, so a log of it should show progress too."""
    if sys.stderr.isatty():
        return live
    return lambda text: common.say(text, err=True)


def _prove_with_z3(
    statements: Sequence[str], machines: int, pebbles: int | None, workers: int, smtlib: str | None
) -> int:
    plan = runner.Plan.of(statements)
    if smtlib is not None:
        _export(plan.obligations, smtlib)
    outcomes = []
    with common.status_line("proving") as show:
        for outcome in plan.run(machines, pebbles, workers, show):
            outcomes.append(outcome)
            _say_outcome(outcome)
    if _is_rejected(outcomes):
        return 1
    missed = plan.unreached(outcomes)
    if missed:
        common.say(f"UNDECIDED: these sizes never reach {', '.join(missed)}")
        return 3
    sharp = sum(obligation.is_sharp for obligation in plan.obligations)
    common.say(
        f"VERIFIED: {len(plan.obligations) - sharp} steps proved for all values, "
        f"{sharp} shown sharp, {len(plan.algorithms)} of the algorithms checked on the code "
        f"up to N = {machines}"
    )
    return 0


def _export(obligations: Sequence[Obligation], folder: str) -> None:
    os.makedirs(folder, exist_ok=True)
    for obligation in obligations:
        write_text(os.path.join(folder, f"{slug(obligation.name)}.smt2"), obligation.smtlib())


def _say_outcome(outcome: Outcome) -> None:
    common.say(f"{'ok' if outcome.passed else 'FAILED':<7}{outcome.name}: {outcome.detail}")


def _is_rejected(outcomes: Sequence[Outcome]) -> bool:
    """Says so, if it is."""
    failed = sum(not outcome.passed for outcome in outcomes)
    if failed:
        common.say(f"REJECTED: {failed} of {len(outcomes)} failed")
    return failed > 0


COMMANDS = [prove]
