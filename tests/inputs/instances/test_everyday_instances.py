"""Files as people hold them, through the command line, and the line that says how each was read."""

import json
import re
import subprocess
import sys

import pytest

from helpers import CASES, ROOT, WORKSHOP
from pebblepush.inputs.instances.formats import FORMATS
from reading import jobs_in

EVERYDAY = CASES / "everyday"


@pytest.mark.parametrize(
    ("arguments", "makespan", "said"),
    [
        ("timings.txt --machines 3", "15", "'billing' weighs 12"),
        ("assigned-to.csv --machines north,south,east", "14", "not used: 'Assigned To'"),
        ("assigned-to.csv --machines-column AssignedTo", "24", "no job has a choice"),
        ("unnamed-machine.csv", "10", "* (any machine) stands for m1, m2, as no other is named"),
        ("unnamed-machine.csv --machines m1,m2,m3", "9", "machines from 'machines'"),
        ("unnamed-machine.csv --machines 3", "9", "a CSV table"),
        ("durations.json --machines 2", "1.8434520000000012", "JSON (names and weights"),
        ("clock-times.csv --machines 2", "205", "smaller unit: 2:36 is 156 (seconds for m:ss"),
        ("unit-times.csv --machines 2", "205", "durations count in seconds"),
        ("bin-packing.txt --machines 3", "20", "a bin-packing file (count 7, capacity 20"),
        ("bin-packing.txt --machines 3 --format list", "29", "weights alone"),
        ("two-attributes.edgelist", "3", "a NetworkX edge list (weights from 'weight')"),
        ("hidden-sheet.xlsx", "3", "sheet 'Sheet' of a workbook"),
        ("hidden-sheet.xlsx --sheet old", "99", "sheet 'old' of a workbook"),
        ("merged-marks.xlsx", "3", "a machine for each of 'm1', 'm2'"),
        ("line-break-in-cell.xlsx", "3", "sheet 'Sheet1'"),
    ],
)
def test_solve_gives_the_right_answer_and_says_what_it_read(cli, arguments, makespan, said):
    name, *options = arguments.split()
    ran = cli("solve", EVERYDAY / name, *options, "--time-limit", "1")
    lines = ran.out.splitlines()
    assert (ran.code, ran.err) == (0, "")
    assert lines[0].startswith("read as ")
    assert said in lines[0]
    assert lines[-1].startswith(f"VERIFIED: makespan {makespan}, ")


@pytest.mark.parametrize(
    ("name", "asked"),
    [
        ("timings.txt", "give the machines with --machines N"),
        ("durations.json", "give the machines with --machines N"),
        ("clock-times.csv", "give the machines with --machines N"),
        ("bin-packing.txt", "give the machines with --machines N"),
        ("assigned-to.csv", "the present plan, or where each job may go?"),
        ("assigned-to.csv", "--machines north,south,east"),
        ("formulas-stored-as-zero.xlsx", "cell B2: its formula was never calculated. Open"),
        ("formulas-not-calculated.xlsx", "cell C2: its formula was never calculated. Open"),
    ],
)
def test_solve_asks_what_the_file_leaves_open(cli, name, asked):
    ran = cli("solve", EVERYDAY / name)
    assert (ran.code, ran.out) == (2, "")
    assert asked in ran.err


def test_a_line_break_in_a_cell_parts_two_machines(cli):
    document = json.loads(cli("convert", EVERYDAY / "line-break-in-cell.xlsx").out)
    assert document["machines"] == ["m1", "m2"]


@pytest.mark.parametrize(
    "command",
    ["solve", "decide --t 15", "audit plan.csv", "explain -o page.html"],
)
def test_a_report_starts_with_how_the_file_was_read(cli, command):
    instance = [EVERYDAY / "timings.txt", "--machines", "3"]
    cli("solve", *instance, "-o", "plan.csv" if "audit" in command else "result.json")
    name, *options = command.split()
    ran = cli(name, *instance, *options)
    assert (ran.code, ran.err) == (0, "")
    assert ran.out.startswith("read as      a list (")


@pytest.mark.parametrize(
    ("command", "start"),
    [
        ("solve --json", "{"),
        ("decide --t 15 --json", "{"),
        ("audit plan.csv --json", "{"),
        ("verify result.json --json", "{"),
        ("verify result.json", "VERIFIED"),
        ("convert", "{"),
        ("export", "\\"),
    ],
)
def test_data_on_standard_output_stays_clean(cli, command, start):
    instance = [EVERYDAY / "timings.txt", "--machines", "3"]
    cli("solve", *instance, "-o", "plan.csv" if "audit" in command else "result.json")
    name, *options = command.split()
    ran = cli(name, *instance, *options)
    assert ran.code == 0
    assert ran.out.startswith(start)
    assert ran.err.startswith("read as      a list (")
    assert "read as" not in ran.out


def test_a_command_that_fails_says_how_it_read_beside_its_error(cli):
    ran = cli("decide", WORKSHOP, "--t", "12", "--beta", "1/9")
    assert (ran.code, ran.out) == (2, "")
    assert [line.split()[0] for line in ran.err.splitlines()] == ["read", "error:"]


def run_in_a_pipe(*arguments, stderr):
    command = [sys.executable, "-m", "pebblepush", *map(str, arguments)]
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=stderr, text=True, check=True)


def test_warnings_come_after_the_first_line():
    ran = run_in_a_pipe("solve", WORKSHOP, "--vertex-weights", stderr=subprocess.STDOUT)
    assert [line.split()[0] for line in ran.stdout.splitlines()[:2]] == ["read", "warning:"]


def test_a_file_written_to_standard_output_is_not_preceded_by_the_line():
    ran = run_in_a_pipe("solve", WORKSHOP, "-o", "/dev/stdout", stderr=subprocess.PIPE)
    assert ran.stdout.startswith("{")
    assert ran.stderr.startswith("read as")


def test_each_example_in_the_docs_reads_as_described():
    page = (ROOT / "docs" / "formats.md").read_text("utf-8")
    rows = re.findall(r"^\| `(\w+)`( †)? \| .* \| `(.*)` \| `(.*)` \|$", page, re.MULTILINE)
    assert {row[0] for row in rows} == {format.name for format in FORMATS}
    for name, needs_machines, example, jobs in rows:
        for chosen in None, name:
            pool = 2 if needs_machines else None
            assert (
                jobs_in(
                    example.replace(" ⏎ ", "\n"),
                    ".hgr" * (name == "hgr"),
                    format=chosen,
                    machines=pool,
                )
                == jobs
            )
    own = page.partition("```json\n")[2].partition("```")[0]
    assert jobs_in(own) == "j1=5@a,b j2=1.5"
