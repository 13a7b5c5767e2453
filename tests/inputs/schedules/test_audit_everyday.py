"""Files as users bring them to an audit. Those named after a solver are its real output."""

import json
import re

import pytest

from helpers import CASES, ROOT, WORKSHOP
from pebblepush import read_instance
from pebblepush.inputs.schedules import read_schedule
from pebblepush.instance.validity import check_entries

AUDITS = CASES / "audits"


@pytest.fixture
def audited(cli):
    def run(instance, schedule, *options):
        ran = cli("audit", AUDITS / instance, AUDITS / schedule, "--json", *options)
        report = json.loads(ran.out, parse_float=str)
        assert ran.code == {"confirmed": 0, "refuted": 1}[report["status"]]
        return report

    return run


@pytest.mark.parametrize(
    ("instance", "schedule", "makespan", "claims"),
    [
        ("two-jobs.csv", "records-with-zeros.json", 3, ""),
        ("two-jobs.csv", "jobs-and-plan.xlsx", 3, ""),
        ("three-by-two.json", "tuple-names.sol", 5, "makespan optimal"),
        ("three-by-two.json", "machine-first-from-zero.sol", 5, "makespan"),
        ("three-by-two.json", "printed.txt", 5, "makespan optimal"),
        ("three-by-two.json", "bins-of-weights.json", 5, ""),
        ("six-decimals.csv", "six-decimals.highs.sol", "4.866666", "makespan optimal bound"),
        (WORKSHOP, "workshop.cbc-csv.sol", "11.5", "makespan"),
        (WORKSHOP, "workshop.highs-improving.sol", "11.5", "makespan"),
        (WORKSHOP, "workshop.glpk.txt", "11.5", "makespan optimal"),
        ("four-jobs.csv", "four-jobs.minizinc.txt", 6, "makespan optimal"),
    ],
)
def test_a_right_schedule_is_confirmed(audited, instance, schedule, makespan, claims):
    report = audited(instance, schedule)
    assert (report["status"], report["makespan"]) == ("confirmed", makespan)
    assert list(report["findings"]) == ["schedule", *claims.split()]


def test_records_honour_their_value(audited):
    report = audited("two-jobs.csv", "records-not-a-schedule.json")
    assert report["status"] == "refuted"
    assert report["problems"]["fractional"]["first"] == ["a"]
    assert report["problems"]["missing"]["first"] == ["b"]


def test_ids_that_a_workbook_stores_as_numbers(audited):
    assert audited("decimal-ids.xlsx", "decimal-ids-plan.csv")["status"] == "confirmed"


@pytest.mark.parametrize(
    ("instance", "options"),
    [
        ("two-jobs.csv", ["--sheet", "plan"]),
        ("two-jobs.csv", ["--schedule-sheet", "plan"]),
        ("jobs-and-plan.xlsx", ["--sheet", "jobs", "--schedule-sheet", "plan"]),
    ],
)
def test_the_schedules_sheet_can_be_chosen(audited, instance, options):
    report = audited(instance, "jobs-and-plan.xlsx", *options)
    assert report["status"] == "confirmed"
    assert "sheet 'plan'" in report["reading"]


def test_a_sheet_that_is_not_there_is_bad_input(cli):
    ran = cli("audit", AUDITS / "two-jobs.csv", AUDITS / "jobs-and-plan.xlsx", "--sheet", "June")
    assert (ran.code, "no sheet is called 'June'" in ran.err) == (2, True)


@pytest.mark.parametrize("options", [[], ["--pattern", "x[{machine},{job}]"]])
def test_a_reading_that_was_worked_out_is_stated(audited, options):
    report = audited("three-by-two.json", "machine-first-from-zero.sol", *options)
    assert report["status"] == "confirmed"
    assert "jobs and machines counted from 0" in report["reading"]
    assert "machine first" in report["reading"] or "x[{machine},{job}]" in report["reading"]


def test_the_solvers_tolerance_is_named(audited):
    reason = audited("six-decimals.csv", "six-decimals.highs.sol")["findings"]["makespan"]["reason"]
    assert reason.endswith("allowing for HiGHS's feasibility tolerance of 0.000001")


def test_the_last_improving_solution_is_audited(audited):
    report = audited(WORKSHOP, "workshop.highs-improving.sol")
    assert "the last of 2 solutions" in report["reading"]
    assert "the stated 11.499999 is right" in report["findings"]["makespan"]["reason"]


def test_a_solver_that_found_nothing_is_not_refuted(cli):
    ran = cli("audit", WORKSHOP, AUDITS / "workshop.highs-none.sol")
    assert (ran.code, ran.out) == (2, "")
    assert "the solver found no solution (its status is 'Time limit reached')" in ran.err


def test_the_report_says_how_both_files_were_read(cli):
    lines = cli("audit", WORKSHOP, AUDITS / "workshop.glpk.txt").out.splitlines()
    assert lines[0].startswith("read as      a CSV table")
    assert lines[2] == "submitted    a GLPK report: variables like 'x_{job}_{machine}'"


@pytest.mark.parametrize("command", ["export", "convert"])
def test_commands_that_print_data_say_it_on_standard_error(cli, command):
    ran = cli(command, WORKSHOP)
    assert (ran.err.startswith("read as "), "read as" in ran.out) == (True, False)


def test_every_example_in_the_manual_is_the_same_schedule():
    page = (ROOT / "docs" / "schedules.md").read_text("utf-8")
    section = page.partition("## The other formats")[2].partition("###")[0]
    examples = re.findall(r"\| `([^`]+)` \|$", section, re.MULTILINE)
    instance = read_instance(ROOT / "examples" / "three-jobs.csv")
    assert len(examples) == section.count("\n| ") - 1
    for example in examples:
        submission = read_schedule(instance, example.replace(" ⏎ ", "\n").encode())
        assert check_entries(instance, submission.entries).placement == [0, 0, 1], example
