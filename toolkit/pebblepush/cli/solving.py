"""solve and decide."""

from typing import TYPE_CHECKING, Any

import click

from pebblepush.cli import common

if TYPE_CHECKING:
    from fractions import Fraction

    from pebblepush.instance import Instance
    from pebblepush.results.answers import Answer, Decision

MOST_JOBS_SHOWN = 40
SUCCESS = "succeeds: the makespan is within the theorem's ratio of t, though perhaps above t"
OPEN_GAP = {
    None: "the paper alone does not try to close it",
    "time limit": "still open at the time limit",
    "gap reached": "within the gap asked for",
    "interrupted": "still open when interrupted",
}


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
    start: str,
    seed: int | None,
    log: str | None,
    **reading: Any,
) -> None:
    """Find a schedule and a lower bound, and verify both.

    Ctrl-C ends the tightening early, with the best verified answer so far.

    Example: pebblepush solve jobs.csv -o result.json
    """
    from pebblepush.solving import solver
    from pebblepush.support.wording import number_text, percent_text

    relative_gap = _relative_gap(wanted_gap)
    instance = common.load(path, reading, output, log)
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
        )
    gap = "0: the schedule is optimal"
    if not answer.optimal:
        gap = (
            f"at most {percent_text(answer.gap)} above optimal; "
            f"{OPEN_GAP[answer.about.get('stopped')]}"
        )
    theorem = f"{answer.algorithm}, ratio {answer.guarantee} ({answer.about['theorem']})"
    _report(instance, answer, output, as_json, [("gap", gap), ("theorem", theorem)])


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
    from pebblepush.solving import solver
    from pebblepush.support.exact import amount

    t, instance = amount(guess, "--t"), common.load(path, reading, output, log)
    with common.saving_reproducer(instance):
        decision = solver.decide(
            instance, t, beta=beta, algorithm=algorithm, start=start, seed=seed, log=log
        )
    outcome = f"t = {guess} " + (SUCCESS if decision.certificate is None else "is refuted")
    theorem = f"{decision.algorithm}, ratio {decision.about['ratio']} ({decision.about['theorem']})"
    _report(instance, decision, output, as_json, [("guess", outcome), ("theorem", theorem)])


def _relative_gap(text: str) -> "Fraction":
    from pebblepush.support.exact import ratio

    text = text.strip()
    if text.endswith("%"):
        return ratio(text.removesuffix("%"), "--gap") / 100
    return ratio(text, "--gap")


def _report(
    instance: "Instance",
    result: "Answer | Decision",
    output: str | None,
    as_json: bool,
    lines: list[tuple[str, str]],
) -> None:
    from pebblepush.support.output import json_text
    from pebblepush.support.wording import counted, number_text

    if output is not None:
        result.save(output)
    if as_json:
        return common.emit(json_text(result.to_document()), None)
    pairs = [("instance", common.size_of(instance))]
    if result.makespan is not None:
        pairs.append(("makespan", number_text(result.makespan)))
    if result.lower_bound is not None:
        pairs.append(("lower bound", number_text(result.lower_bound)))
    pairs += lines
    if "bound" in result.about:
        pairs.append(("why", result.about["bound"]))
    if result.assignment:
        pairs += _schedule_lines(instance, result.assignment, output)
    checks = "none run: the ratio was met without the paper"
    if result.checks_passed:
        checks = f"{counted(result.checks_passed, 'invariant check')} passed"
    common.say_pairs([*pairs, ("checks", checks)])
    common.say(str(result.verdict))


def _schedule_lines(
    instance: "Instance", assignment: dict[str, str], output: str | None
) -> list[tuple[str, str]]:
    from pebblepush.instance import loads_of

    if len(assignment) > MOST_JOBS_SHOWN or len(instance.machines) > MOST_JOBS_SHOWN:
        return [
            ("schedule", f"in {output}" if output else "too long to show: use -o FILE or --json")
        ]
    index = {name: v for v, name in enumerate(instance.machines)}
    loads = loads_of(instance, [index[assignment[job]] for job in instance.jobs])
    lines = []
    for name, v in index.items():
        jobs = ", ".join(job for job in assignment if assignment[job] == name) or "no jobs"
        lines.append(("" if v else "schedule", f"{name} ({instance.text(loads[v])}): {jobs}"))
    return lines


COMMANDS = [solve, decide]
