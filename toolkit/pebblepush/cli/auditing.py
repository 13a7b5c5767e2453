"""audit."""

import os
from typing import Any

import click

from pebblepush.cli import common
lazy from pebblepush.cli import audit_runs
lazy from pebblepush.inputs.schedules.plans import SchedulePlan
lazy from pebblepush.inputs.syntax.workbooks import is_workbook
lazy from pebblepush.submissions.requests import Request, claimed_number


@click.command()
@common.instance_argument
@click.argument("schedule", required=False)
@click.option("--model", metavar="FILE", help="The solver's model, to compare with INSTANCE.")
@click.option("--max-gap", metavar="X", help="Is it within X of the optimum? Give 0.01, or 1%.")
@click.option("--claim-optimal", is_flag=True, help="The schedule is said to be optimal.")
@click.option("--claim-makespan", metavar="X", help="Its makespan is said to be X.")
@click.option("--claim-bound", metavar="X", help="No schedule is said to be below X.")
@click.option("--pattern", default="x_{job}_{machine}", show_default=True, help="Variable names.")
@click.option(
    "--read-as",
    metavar="WORDS",
    help="Which reading of the schedule is meant, such as from-0, machine-first or weights.",
)
@click.option("--schedule-sheet", metavar="NAME", help="The sheet that holds the schedule.")
@click.option("--coq", is_flag=True, help="Have Coq check the results that the findings rest on.")
@click.option(
    "-o",
    "--output",
    "outputs",
    metavar="FILE",
    multiple=True,
    help="Save a report as .html, or the evidence: as .json, .csv or .tsv, or for many outputs in "
    "a folder. It may be given twice.",
)
@click.option("--junit", metavar="FILE", help="Write the findings as JUnit XML, for CI.")
@common.json_option
@common.time_limit_option
@click.option("--workers", type=click.IntRange(min=1), help="Processes, for a folder.")
@common.reading_options
def audit(
    path: str,
    schedule: str | None,
    model: str | None,
    max_gap: str | None,
    claim_optimal: bool,
    claim_makespan: str | None,
    claim_bound: str | None,
    pattern: str,
    read_as: str | None,
    schedule_sheet: str | None,
    coq: bool,
    outputs: tuple[str, ...],
    junit: str | None,
    as_json: bool,
    time_limit: float,
    workers: int | None,
    **reading: Any,
) -> int:
    """Judge another solver's output and its claims.

    INSTANCE is best the solver's own model: LP, MPS, or PuLP's JSON, which needs no SCHEDULE.
    SCHEDULE is the output of HiGHS, CBC, SCIP, GLPK, CPLEX, Gurobi, MiniZinc, Pyomo or PuLP, a
    table, JSON, printed lines, or a folder of these. With a folder, INSTANCE may be one too: a.lp
    then goes with a.highs.sol. One folder may also hold both, or a folder for each night.

    Example: pebblepush audit model.lp solution.sol --max-gap 1% -o report.html
    """
    if schedule is None and not (os.path.isdir(path) or _holds_a_solution(path, reading)):
        raise click.UsageError("Missing argument 'SCHEDULE'.")
    schedule = path if schedule is None else schedule
    if schedule_sheet is None and _is_workbook(schedule) and not _is_workbook(path):
        schedule_sheet, reading["sheet"] = reading["sheet"], None  # it can mean no other file
    is_folder = os.path.isdir(schedule)
    targets = audit_runs.Targets.of(outputs, junit, as_json, is_folder)
    request = Request(
        options=SchedulePlan(
            pattern=pattern, read_as=read_as, sheet=schedule_sheet, encoding=reading["encoding"]
        ),
        optimal=claim_optimal,
        makespan=claimed_number(claim_makespan, "--claim-makespan"),
        bound=claimed_number(claim_bound, "--claim-bound"),
        max_gap=None if max_gap is None else common.share(max_gap, "--max-gap"),
        time_limit=time_limit,
        spares_moves=bool(targets.pages),
        coq=coq,
    )
    inputs = filter(None, [path, schedule, model, reading["machines"]])
    common.check_outputs(inputs, targets.files)
    if is_folder:
        return audit_runs.audit_folder(path, schedule, model, reading, request, targets, workers)
    return audit_runs.audit_file(path, schedule, model, reading, request, targets)


def _holds_a_solution(path: str, reading: dict[str, Any]) -> bool:
    return common.is_model(path, reading) and ".json" in path.lower()


def _is_workbook(path: str) -> bool:
    """A pipe is left unread."""
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return is_workbook(file.read(4))


COMMANDS = [audit]
