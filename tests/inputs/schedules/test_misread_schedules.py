"""A schedule is refuted only if it was surely read, and a file is held to what it really claims."""

import json
import shlex

import pytest

from helpers import CASES, WORKSHOP, build
from pebblepush import InputError, audit, read_instance

MISREAD = CASES / "misread"
FOUR = read_instance(MISREAD / "four-jobs.csv")
BEST = {"J1": "M1", "J2": "M1", "J3": "M2", "J4": "M2"}
WORSE = {"J1": "M1", "J2": "M2", "J3": "M1", "J4": "M2"}
THREE_ROWS = "job,machine\nJ1,M1\nJ2,M1\nJ3,M2\n"
ROWS = THREE_ROWS + "J4,M2\n"


def statuses(report):
    return {question: finding.status for question, finding in report.findings.items()}


@pytest.mark.parametrize(
    ("instance", "schedule", "code", "words"),
    [
        ("four-jobs.csv", "four-jobs.blocks.txt", 0, "the makespan is 40"),
        ("four-jobs.csv", "four-jobs.series.json", 0, "the makespan is 40"),
        ("four-jobs.csv", "four-jobs.not-optimal.json", 0, "CONFIRMED: schedule\n"),
        ("four-jobs.csv", "four-jobs.header-only.csv", 2, "found no schedule"),
        ("four-jobs.csv", "four-jobs.unassigned.csv", 1, "not a schedule: 1 missing ('J4')\n"),
        ("square.csv", "square.by-position.txt", 2, "--read-as job-first"),
        (WORKSHOP, "workshop.cut-off.sol", 2, "cut off"),
        ("large.json", "large.pulp4.json", 0, "CONFIRMED: schedule, makespan"),
        ("large.json", "large.pulp4-unsolved.json", 2, "found no solution"),
        ("twenty.json", "twenty.pyomo-cbc.json", 0, "CONFIRMED: schedule, makespan, bound"),
    ],
)
def test_the_right_finding(cli, instance, schedule, code, words):
    ran = cli("audit", MISREAD / instance, MISREAD / schedule)
    assert (ran.code, words in ran.out + ran.err) == (code, True)


@pytest.mark.parametrize("nowhere", ["", "-1", "None", "unassigned", "N/A", "nan"])
def test_a_job_with_no_machine_is_missing(nowhere):
    texts = [f"{THREE_ROWS}J4,{nowhere}\n", json.dumps(BEST | {"J4": nowhere})]
    texts += ["M1: J1 J2\nM2: J3\nunassigned: J4\n", f'["M1", "M1", "M2", "{nowhere}"]']
    for text in texts:
        report = audit(FOUR, text.encode())
        assert report.findings["schedule"].reason == "not a schedule: 1 missing ('J4')"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{}", "no schedule"),
        ("[]", "no schedule"),
        ("x_J1_M1 0\nx_J2_M1 0\n", "no schedule"),
        ("job,machine\nJ1,\nJ2,\n", "no schedule"),
        ('{"assignment": [0, 0, 0, 0], "status": "Not Solved"}', "found no solution"),
        ("J1 -> M1\nJ2 -> M1\nJ3 ->", "cut off"),
        ("M1: J1, J2\nM2: J3,", "cut off"),
        (THREE_ROWS + "J4,M", "cut off in 'M1'"),
        (THREE_ROWS + "J4", "cut off"),
        ("job,M1,M2\nJ1,1,0\nJ2,1,0\nJ3,0,1\nJ4,0", "cut off"),
        ("x[J1,M1] = 1\nx[J2,M1] = 1\nx[J", "cut off"),
        (json.dumps(BEST)[:-9], "may be cut off"),
        ("Optimal - objective value 40\n0 x_J1_M1 1 0\n1 x_J2_M1 1", "cut off"),
        ("objective value: 40\nx_J1_M1 1 (obj:0)\nx_J2_M1 1 (obj:", "cut off"),
        ("job,machine,,later\nJ1,M1,,J4 on M2\nJ2,M1\nJ3,M2\n", "the column 'later' puts .*'J4'"),
        ('{"assignment": {"J1": "M1"}, "rest": {"J2": "M2"}}', "'rest' puts the job 'J2'"),
        ("M1: J1 J2\nM2: J3\nand then J4 follows\n", "puts the job 'J4'. Write it as a table"),
        ("job M1 M2\nJ1 1\nJ2 1 0\nJ3 0 1\nJ4 0 1\n", "row 2: a cell is missing"),
    ],
)
def test_what_was_not_surely_read_refutes_nothing(text, words):
    with pytest.raises(InputError, match=words):
        audit(FOUR, text.encode())


def test_a_list_of_all_the_jobs_excuses_no_missing_one():
    document = {"assignment": {"J1": "M1"}, "hours": dict.fromkeys(BEST, 1)}
    assert audit(FOUR, document).problems["missing"] == ["J2", "J3", "J4"]
    assert audit(FOUR, {}).problems["missing"] == list(BEST)


def test_a_name_with_other_marks_is_another_name():
    instance = read_instance([{"job": "a", "weight": 1, "machines": ['Lathe 12"']}])
    assert audit(instance, b"x[a,Lathe_12_] = 1").valid
    with pytest.raises(InputError, match="do not match"):
        audit(instance, {"a": "Lathe 12'"})


@pytest.mark.parametrize(
    "status",
    [
        "optimal=false",
        "optimal: False",
        "probably optimal",
        "is it optimal?",
        "optimal for the relaxation",
        "looking for the optimal schedule",
        "optimal, I hope",
        "Optimal (within gap tolerance)",
        "optimal_inaccurate",
        "LOCALLY_OPTIMAL",
    ],
)
def test_the_word_optimal_alone_makes_no_claim(status):
    printed = f"M1: J1 J3\nM2: J2 J4\nstatus: {status}\n".encode()
    for schedule in {"assignment": WORSE, "status": status}, printed:
        assert statuses(audit(FOUR, schedule)) == {"schedule": "confirmed"}


@pytest.mark.parametrize(
    "status",
    [
        "Optimal",
        "cp_model.OPTIMAL",
        "HighsModelStatus.kOptimal",
        "<OptimizationStatus.OPTIMAL: 0>",
        "MPSOLVER_OPTIMAL",
        "integer optimal solution",
        "problem is solved [optimal solution found]",
        "Optimization terminated successfully. (HiGHS Status 7: Optimal)",
        "optimal in 0.2 s",
        "optimal=true",
    ],
)
def test_each_solvers_word_for_optimal_is_a_claim(status):
    assert statuses(audit(FOUR, {"assignment": WORSE, "status": status}))["optimal"] == "refuted"


IN_SECONDS = read_instance({"a": "3 h", "b": "1 h"}, machines=1)


@pytest.mark.parametrize(
    ("instance", "text", "status"),
    [
        (FOUR, ROWS + "makespan, 40 h\n", "confirmed"),
        (FOUR, ROWS + "makespan, 39 h\n", "refuted"),
        (FOUR, json.dumps({"plan": BEST, "makespan": "41 time units"}), "refuted"),
        (FOUR, ROWS + "makespan, 2400 min\n", None),
        (IN_SECONDS, "job,machine\na,1\nb,1\nmakespan, 4 h\n", "confirmed"),
        (IN_SECONDS, "a -> 1\nb -> 1\nmakespan: 3h 59m\n", "refuted"),
        (IN_SECONDS, "a -> 1\nb -> 1\nmakespan: 4:00:00\n", "confirmed"),
    ],
)
def test_a_claim_may_have_a_unit(instance, text, status):
    report = audit(instance, text.encode())
    assert (statuses(report).get("makespan"), bool(report.not_judged)) == (status, status is None)


def gurobi(schedule, **info):
    ones = [{"VarName": f"x_{job}_{machine}", "X": 1} for job, machine in schedule.items()]
    return {"SolutionInfo": {"Status": 2} | info, "Vars": ones}


def highs(*claims):
    ones = "".join(f"x_{job}_{machine} 1\n" for job, machine in WORSE.items())
    head = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 46\n"
    return (head + "\n".join([*claims, "# Columns 4", ones])).encode()


@pytest.mark.parametrize(
    ("schedule", "expected"),
    [
        (gurobi(WORSE, ObjVal=46, ObjBound=40, MIPGap=0.130435), "gap bound"),
        (highs("Objective_bound 39.1", "MIP_rel_gap 0.15"), "gap bound"),
        (highs("Objective_bound 39.1"), "bound"),
        (highs("MIP_rel_gap 0.051"), "!gap"),
        (highs("Objective_bound 45.2", "MIP_rel_gap 0.0174"), "!optimal !bound"),
        (highs("MIP_rel_gap 0"), "!optimal"),
        (gurobi(BEST, ObjVal=40, ObjBound=39.9999999, MIPGap=2.5e-9), "optimal bound"),
        ({"assignment": WORSE, "makespan": 46, "status": "optimal", "gap": "20%"}, "gap"),
        ({"assignment": WORSE, "makespan": 46, "optimal": True, "bound": 30}, "!optimal bound"),
        ({"assignment": WORSE, "makespan": 46, "gap": 0.01}, ""),
    ],
)
def test_optimal_beside_a_gap_claims_only_that_gap(schedule, expected):
    found = statuses(audit(FOUR, schedule))
    assert (found.pop("schedule"), found.pop("makespan")) == ("confirmed", "confirmed")
    assert found == {
        word.lstrip("!"): "refuted" if "!" in word else "confirmed" for word in expected.split()
    }


def test_a_solver_that_states_no_gap_may_have_stopped_at_one():
    assert "gap tolerance is the likely cause" in audit(FOUR, highs()).findings["optimal"].reason
    for schedule in highs("MIP_rel_gap 0"), {"assignment": WORSE, "optimal": True}:
        assert "gap" not in audit(FOUR, schedule).findings["optimal"].reason


def test_pyomo_without_a_solution_is_told_what_works():
    results = {"Problem": [{}], "Solver": [{"Termination condition": "optimal"}]}
    with pytest.raises(InputError, match=r"load_solutions=False.*load_from.*store_to"):
        audit(build("1 a"), results)


def test_the_plan_that_is_printed_forces_the_same_reading(cli):
    files = WORKSHOP.with_name("three-jobs.csv"), WORKSHOP.with_name("three-jobs.sol")
    ran = cli("audit", *files, "-v")
    plans = [line[13:] for line in ran.out.splitlines() if line.startswith("plan")]
    assert plans[1] == "--read-as name=x,from-0,machine-first"
    assert cli("audit", *files, "-v", *shlex.split(" ".join(plans))).out == ran.out


GOOD, BAD = "M1: J1 J2\nM2: J3 J4\n", "M1: J1 J3\nM2: J2 J4\n"


@pytest.mark.parametrize(
    "text",
    [
        f"Optimal schedule (makespan 40):\n{GOOD}\nGreedy schedule (makespan 46):\n{BAD}",
        f"Status: OPTIMAL\n{GOOD}\n{BAD}",
        f"{BAD}makespan: 46\n{GOOD}",
        f"Makespan <= 50\n{BAD}",
        f"{BAD}makespan >= 40\n",
        json.dumps({"assignment": WORSE, "status": "optimal", "optimal": False}),
    ],
)
def test_what_is_not_said_of_this_schedule_is_listed_and_not_judged(text):
    report = audit(FOUR, text.encode())
    assert (statuses(report), bool(report.not_judged)) == ({"schedule": "confirmed"}, True)


def test_a_sentence_may_end_in_its_number():
    report = audit(FOUR, f"Optimal solution found with makespan 46\n{BAD}".encode())
    assert statuses(report) == {
        "schedule": "confirmed",
        "makespan": "confirmed",
        "optimal": "refuted",
    }


def test_pyomos_yaml_makes_the_claims_of_its_json():
    ones = "".join(f"    x[{job},{machine}]:\n      Value: 1\n" for job, machine in BEST.items())
    text = (
        "# =\nProblem: \n- Name: unknown\n  Lower bound: 40.0\nSolver: \n- Status: ok\n"
        "  Termination condition: optimal\nSolution: \n- number of solutions: 1\n- Gap: 0.5\n"
        f"  Message: None\n  Objective:\n    o:\n      Value: 39\n  Variable:\n{ones}"
    )
    found = statuses(audit(FOUR, text.encode()))
    assert found == dict.fromkeys(["schedule", "optimal", "bound"], "confirmed") | {
        "makespan": "refuted"
    }
