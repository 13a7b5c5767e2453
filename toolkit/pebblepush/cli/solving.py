"""solve and decide."""

from typing import Any

import click

from pebblepush.cli import common
lazy from pebblepush.cli import answering
lazy from pebblepush.inputs.values.amounts import amount_of_time
lazy from pebblepush.instance import unit_of
lazy from pebblepush.results.answers import InfeasibleError
lazy from pebblepush.solving import solver
lazy from pebblepush.solving.fewest import fewest_machines
lazy from pebblepush.support.exact import amount
lazy from pebblepush.support.wording import number_text

SUCCESS = "succeeds: the makespan is within the theorem's ratio of t, though perhaps above t"


@click.command()
@common.instance_argument
@common.output_option(
    "Save the result as JSON, or the schedule as .csv or .tsv.", ".json .csv .tsv"
)
@common.json_option
@click.option("--paper", is_flag=True, help="Run the paper alone, with no tightening.")
@common.time_limit_option
@click.option(
    "--gap",
    "wanted_gap",
    default="0",
    metavar="X",
    help="Stop once the makespan is this close to the bound: 0.01, or 1%.",
)
@click.option(
    "--deadline",
    metavar="T",
    help="Is there a schedule within T? With no machines: how few of them will do?",
)
@click.option("--from", "plan", metavar="PLAN", help="Move as few jobs from this plan as can be.")
@common.theorem_options
@common.choice_options
@common.log_option
@common.reading_options
def solve(
    path: str,
    output: str | None,
    as_json: bool,
    paper: bool,
    time_limit: float,
    wanted_gap: str,
    deadline: str | None,
    plan: str | None,
    beta: str | None,
    algorithm: str,
    start: str,
    seed: int | None,
    log: str | None,
    **reading: Any,
) -> int:
    """Find a schedule and a lower bound, and verify both.

    Ctrl-C ends the tightening early, with the best verified answer so far. If no schedule obeys
    the rules or meets the deadline, that is proved and the exit code is 1.

    Example: pebblepush solve jobs.csv -o result.json
    """
    relative_gap = common.share(wanted_gap, "--gap")
    common.check_outputs(filter(None, [plan]), [output, log])
    asks_for_machines = deadline is not None and plan is None and not paper
    found = common.load_described(
        path, reading | {"may_lack_machines": asks_for_machines}, output, log
    )
    instance = found.instance
    start = common.load_start(start, instance, output, log)
    within = None if deadline is None else amount_of_time(deadline, unit_of(instance), "--deadline")
    try:
        if found.lacks_machines and within is not None:
            with common.saving_reproducer(instance), common.status_line("solving"):
                fewest = fewest_machines(instance, within, time_limit=time_limit)
            return answering.report_fewest(instance, fewest, output, as_json)
        with common.saving_reproducer(instance), common.status_line("solving") as show:
            answer = solver.solve(
                instance,
                paper=paper,
                time_limit=time_limit,
                gap=relative_gap,
                start=start,
                seed=seed,
                log=log,
                progress=lambda high, low: show(
                    f"makespan {number_text(high)}, lower bound {number_text(low)}"
                ),
                deadline=within,
                from_plan=plan,
                algorithm=algorithm,
                beta=beta,
            )
    except InfeasibleError as error:
        return answering.report_infeasible(error, output, as_json)
    met = [] if deadline is None else [("deadline", f"{deadline} is met")]
    answering.report(instance, answer, output, as_json, [*met, *answering.answer_lines(answer)])
    return 0


@click.command()
@common.instance_argument
@click.option("--t", "guess", required=True, metavar="T", help="The guess of the optimum.")
@common.theorem_options
@common.output_option("Save the result.", ".json .csv .tsv")
@common.json_option
@common.choice_options
@common.log_option
@common.reading_options
def decide(
    path: str,
    guess: str,
    beta: str | None,
    algorithm: str,
    output: str | None,
    as_json: bool,
    start: str,
    seed: int | None,
    log: str | None,
    **reading: Any,
) -> None:
    """Run one guess: a schedule near T, or a certificate that OPT > T.

    Either outcome is verified, and exits 0.

    Example: pebblepush decide jobs.csv --t 12 --beta 4/7 --start first
    """
    t, instance = amount(guess, "--t"), common.load(path, reading, output, log)
    start = common.load_start(start, instance, output, log)
    with common.saving_reproducer(instance):
        decision = solver.decide(
            instance, t, beta=beta, algorithm=algorithm, start=start, seed=seed, log=log
        )
    outcome = f"t = {guess} " + (SUCCESS if decision.certificate is None else "is refuted")
    theorem = f"{decision.algorithm}, ratio {decision.about['ratio']} ({decision.about['theorem']})"
    lines = [("guess", outcome), ("theorem", theorem), ("procedure", decision.about["procedure"])]
    answering.report(instance, decision, output, as_json, lines)


COMMANDS = [solve, decide]
