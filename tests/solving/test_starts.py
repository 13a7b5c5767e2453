import json
import re
from pathlib import Path

import pytest

from helpers import WORKSHOP
from pebblepush.pages.opening import STARTS_TO_TRY


def first_positions(log):
    records = map(json.loads, Path(log).read_text().splitlines())
    return next(record["positions"] for record in records if record.get("step") == "started")


@pytest.fixture
def jobs(cli):
    Path("jobs.csv").write_text("job,weight,machines\nx,3,a b\ny,3,a b c\nz,3,b c\nr,8,a c\n")
    return "jobs.csv"


@pytest.mark.parametrize("start", STARTS_TO_TRY)
@pytest.mark.parametrize("command", [["solve"], ["solve", "--paper"], ["decide", "--t", 12]])
def test_every_start_that_explain_may_choose_can_be_given(cli, command, start):
    assert "VERIFIED" in cli(*command, WORKSHOP, "--start", start).out


def test_explain_names_its_start_and_solve_repeats_the_run_from_it(cli):
    cli("explain", WORKSHOP, "-o", "trace.txt")
    trace = " ".join(Path("trace.txt").read_text("utf-8").split())
    options = re.findall(r"(--start|--beta) ([\w/]+)", trace)
    assert [option for option, _ in options] == ["--start", "--beta"]
    verdict = cli("solve", WORKSHOP, "--paper", *options[0], *options[1]).out.splitlines()[-1]
    assert verdict == "VERIFIED: makespan 16.5, OPT >= 9"
    assert verdict in trace


def test_crowded_fills_the_machine_that_could_be_fullest(cli, jobs):
    cli("decide", jobs, "--t", 10, "--start", "crowded", "--log", "log")
    assert first_positions("log") == {"x": "b", "y": "b", "z": "b"}


def test_a_file_places_the_pebbles(cli, jobs):
    Path("start.csv").write_text("job,machine\nx,b\ny,c\nz,c\n")
    ran = cli("decide", jobs, "--t", 10, "--start", "start.csv", "--log", "log")
    assert "on their first machines: r" in ran.out
    assert first_positions("log") == {"x": "b", "y": "c", "z": "c"}
    assert cli("solve", jobs, "--paper", "--start", "start.csv").code == 0
    assert cli("solve", jobs, "--start", "start.csv").code == 0
    assert cli("explain", jobs, "--start", "start.csv", "-o", "page.html").code == 0
    assert cli("decide", jobs, "--t", 10, "--start", "start.csv", "-o", "start.csv").code == 2


@pytest.mark.parametrize(
    ("row", "cause"),
    [("x,c", "'x' may not use 'c'"), ("x,a\nq,a", "'q'"), ("x,a\nx,b", "more than one machine")],
)
def test_a_start_that_cannot_be_is_refused(cli, jobs, row, cause):
    Path("start.csv").write_text(f"job,machine\ny,c\nz,c\n{row}\n")
    ran = cli("decide", jobs, "--t", 10, "--start", "start.csv")
    assert ran.code == 2
    assert cause in ran.err
    assert "start.csv" in ran.err
