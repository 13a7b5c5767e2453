"""audit, export and convert."""

import os
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from pebblepush.cli import common

if TYPE_CHECKING:
    from pebblepush.submissions import Request
    from pebblepush.submissions.folders import Outcome

FOLDER_EXIT_CODES = {"refuted": 1, "unreadable": 2, "undecided": 3, "confirmed": 0}
"""The first of these that any file has is the folder's."""


@click.command()
@common.instance_argument
@click.argument("schedule")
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
@common.output_option(
    "Save the evidence: the best schedule and bound, as a result or as .csv.", ".json .csv .tsv"
)
@common.json_option
@common.time_limit_option
@click.option("--workers", type=click.IntRange(min=1), help="Processes, for a folder.")
@common.reading_options
def audit(
    path: str,
    schedule: str,
    claim_optimal: bool,
    claim_makespan: str | None,
    claim_bound: str | None,
    pattern: str,
    read_as: str | None,
    schedule_sheet: str | None,
    coq: bool,
    output: str | None,
    as_json: bool,
    time_limit: float,
    workers: int | None,
    **reading: Any,
) -> int:
    """Judge another solver's schedule and its claims.

    SCHEDULE is a table, JSON, printed lines, the output of HiGHS, CBC, SCIP, GLPK, CPLEX, Gurobi,
    MiniZinc, Pyomo or PuLP, or a folder of these. With a folder, INSTANCE may be one too: a.json
    then goes with a.highs.sol.

    Example: pebblepush audit jobs.csv highs.sol --claim-optimal -o evidence.json
    """
    from pebblepush.inputs.schedules.plans import SchedulePlan
    from pebblepush.submissions import Request, claimed_number

    if schedule_sheet is None and _is_workbook(schedule) and not _is_workbook(path):
        schedule_sheet, reading["sheet"] = reading["sheet"], None  # it can mean no other file
    request = Request(
        options=SchedulePlan(
            pattern=pattern, read_as=read_as, sheet=schedule_sheet, encoding=reading["encoding"]
        ),
        optimal=claim_optimal,
        makespan=claimed_number(claim_makespan, "--claim-makespan"),
        bound=claimed_number(claim_bound, "--claim-bound"),
        time_limit=time_limit,
        coq=coq,
    )
    if not os.path.isdir(schedule):
        return _audit_file(path, schedule, reading, request, output, as_json)
    if output is not None:
        raise click.UsageError("-o saves the evidence for one schedule, not for a folder")
    return _audit_folder(path, schedule, reading, request, workers, as_json)


def _is_workbook(path: str) -> bool:
    """A pipe is left unread."""
    from pebblepush.inputs.syntax.workbooks import is_workbook

    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return is_workbook(file.read(4))


def _audit_file(
    path: str,
    schedule: str,
    reading: dict[str, Any],
    request: "Request",
    output: str | None,
    as_json: bool,
) -> int:
    from pebblepush.auditing.report import report_lines, verdict_line
    from pebblepush.results.load_bars import bar_lines
    from pebblepush.submissions import audit_checked, check_submission
    from pebblepush.support.output import json_text

    common.check_outputs([schedule], [output])
    instance = common.load(path, reading, output)
    with common.saving_reproducer(instance), common.status_line("auditing"):
        checked = check_submission(instance, schedule, request)
        report = audit_checked(instance, checked, request)
    common.say_plan(checked.flags, output)
    evidence = report.evidence or report.infeasibility
    if output is not None and evidence is not None:
        evidence.save(output)
    elif output is not None:
        common.say(f"warning: {output} not written, as there is no claim left to judge", err=True)
    if as_json:
        common.emit(json_text(report.to_document()), None)
        return report.exit_code
    common.say_pairs([("instance", common.size_of(instance)), *report_lines(report)])
    common.say_pairs(bar_lines(report.loads))
    if evidence is not None:
        saved = f"saved in {output}" if output else "-o FILE saves it"
        common.say_pairs([("evidence", f"{evidence.verdict}; {saved}")])
    common.say(verdict_line(report))
    return report.exit_code


def _audit_folder(
    path: str,
    folder: str,
    reading: dict[str, Any],
    request: "Request",
    workers: int | None,
    as_json: bool,
) -> int:
    from pebblepush.submissions.folders import FolderAudit
    from pebblepush.support.output import json_text

    if not os.path.isdir(path):
        common.load(path, reading)  # says how it is read, or complains, once for all the files
    with common.status_line("auditing"):
        folder_audit = FolderAudit(tuple(reading.items()), request)
        outcomes = folder_audit.run(Path(path), Path(folder), workers)
    rows = [_row(file, outcome) for file, outcome in outcomes.items()]
    counts = Counter(row.verdict for row in rows)
    statuses = [status for status in FOLDER_EXIT_CODES if counts[status]]
    if as_json:
        files = [_file_document(file, outcome) for file, outcome in outcomes.items()]
        common.emit(json_text({"status": statuses[0], "files": files}), None)
    else:
        _say_table([_Row(*_Row._fields), *rows])
        totals = ", ".join(f"{counts[status]} {status}" for status in statuses)
        common.say(f"{statuses[0].upper()}: {totals}")
    return FOLDER_EXIT_CODES[statuses[0]]


class _Row(NamedTuple):
    file: str
    verdict: str
    makespan: str
    bound: str
    notes: str


def _row(file: Path, outcome: "Outcome") -> _Row:
    from pebblepush.support.wording import first_few, number_text, printable

    name = printable(file.name)
    if isinstance(outcome, str):
        return _Row(name, "unreadable", "", "", outcome.removeprefix(f"{file}: "))
    findings = outcome.findings
    doubted = [question for question in findings if findings[question].status != "confirmed"]
    notes = [f"{question}: {findings[question].reason}" for question in doubted]
    notes = notes or [", ".join(findings)]
    if outcome.not_judged:
        notes.append(f"not judged: {first_few(outcome.not_judged)}")
    notes.append(f"read as {outcome.reading}")
    makespan = "" if outcome.makespan is None else number_text(outcome.makespan)
    bound = "" if outcome.evidence is None else number_text(outcome.evidence.lower_bound)
    return _Row(name, outcome.status, makespan, bound, "; ".join(notes))


def _file_document(file: Path, outcome: "Outcome") -> dict[str, Any]:
    if isinstance(outcome, str):
        return {"file": file.name, "status": "unreadable", "error": outcome}
    return {"file": file.name} | outcome.to_document() | {"evidence": None}


def _say_table(rows: list[_Row]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        common.say("  ".join(map(str.ljust, row, widths)).rstrip())


@click.command()
@common.instance_argument
@common.output_option("The LP file, instead of standard output.", ".lp")
@common.reading_options
def export(path: str, output: str | None, **reading: Any) -> None:
    """Write the 0/1 model as an LP file, whose solutions audit with no options.

    Example: pebblepush export jobs.csv -o model.lp
    """
    from pebblepush.exporting import lp_lines

    common.emit("\n".join(lp_lines(common.load(path, reading, output))), output)


@click.command()
@common.instance_argument
@common.output_option("The JSON file, instead of standard output.", ".json")
@common.reading_options
def convert(path: str, output: str | None, **reading: Any) -> None:
    """Write any instance as the JSON that the stand-alone verifier reads.

    Example: pebblepush convert jobs.xlsx --weight-column Hours -o jobs.json
    """
    from pebblepush.support.output import json_text

    common.emit(json_text(common.load(path, reading, output).to_document()), output)


COMMANDS = [audit, export, convert]
