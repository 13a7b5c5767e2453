"""Every claim in a file is judged or listed, and a number is excused only for a known reason."""

import json
from decimal import Decimal

import pytest

from helpers import build
from pebblepush import InputError, InputWarning, audit

INSTANCE = build("3 a b", "3 a b", "2 a b", "2 a b", "2 a b")
SIX = {"j0": "a", "j1": "a", "j2": "b", "j3": "b", "j4": "b"}
SEVEN = SIX | {"j1": "b", "j2": "a", "j3": "a"}
ROWS = "".join(f"{job},{machine}\n" for job, machine in SEVEN.items())
ONES = "".join(f"x_{job}_{machine} 1\n" for job, machine in SEVEN.items())
BEST_ONES = "".join(f"x_{job}_{machine} 1\n" for job, machine in SIX.items())


def statuses(report):
    return {question: finding.status for question, finding in report.findings.items()}


def test_each_of_several_makespans_and_bounds_is_judged():
    claims = {"makespan": 6, "objective": 1, "lower_bound": 0, "best_bound": 99}
    report = audit(INSTANCE, {"assignment": SIX} | claims)
    assert statuses(report) == {"schedule": "confirmed", "makespan": "refuted", "bound": "refuted"}
    assert "6 is right; the stated 1 is 5 too low" in report.findings["makespan"].reason


@pytest.mark.parametrize(
    ("text", "refuted"),
    [
        (json.dumps(SEVEN | {"makespan": 6}), "makespan"),
        (json.dumps({"Schedule": SEVEN, "Objective Value": "6"}), "makespan"),
        (json.dumps({"my_plan": SEVEN, "dual_bound": 7}), "bound"),
        (json.dumps({"solution": {"assignment": SEVEN, "is_optimal": True}}), "optimal"),
        (json.dumps({"assignment": SEVEN, "optimal_makespan": 7}), "optimal"),
        (json.dumps([{"job": j, "machine": v, "Cmax": 6} for j, v in SEVEN.items()]), "makespan"),
        ("Makespan: 6\n\njob,machine\n" + ROWS, "makespan"),
        ("job,machine\n" + ROWS + "lower bound,7\n", "bound"),
        (ROWS + "status,optimal\n", "optimal"),
        ("job,machine,makespan\n" + ROWS.replace("\n", ",6\n"), "makespan"),
        ("Optimal solution found\n" + ONES, "optimal"),
        ("Makespan (hours): 6 hours\n" + ONES, "makespan"),
        ("makespan = 7 (optimal)\n" + ONES, "optimal"),
        ("# Objective value = 7\nT 6\n" + ONES, "makespan"),
        ("name;value\nmakespan;6,5\n" + ONES.replace(" ", ";"), "makespan"),
        (json.dumps({"assignment": SEVEN, "stats": {"makespan": 6}}), "makespan"),
        (json.dumps({"assignment": SEVEN, "status": {"name": "optimal"}}), "optimal"),
        ("=obj= 6\n" + ONES, "makespan"),
    ],
)
def test_a_false_claim_is_found_wherever_it_stands(text, refuted):
    report = audit(INSTANCE, text.encode())
    assert [q for q, status in statuses(report).items() if status != "confirmed"] == [refuted]


@pytest.mark.parametrize(
    ("text", "listed"),
    [
        (json.dumps({"assignment": SEVEN, "gap": 0, "loads": [1]}), ["'loads'", "'gap' = 0"]),
        (json.dumps({"assignment": SEVEN, "bins": [["j0"]]}), ["'bins'"]),
        (json.dumps({"assignment": SEVEN, "makespan": "short"}), ["'makespan' = 'short'"]),
        (json.dumps(SEVEN | {"runtime": 2}), ["'runtime' = 2"]),
        ("The plan\njob,machine\n" + ROWS, ["the heading 'The plan'"]),
        ("job,machine,start\n" + ROWS.replace("\n", ",0\n"), ["the column 'start'"]),
        (ONES + "load_a 7\nall done\n", ["'all done'", "'load_a' = 7"]),
    ],
)
def test_what_is_not_judged_is_listed(text, listed):
    report = audit(INSTANCE, text.encode())
    assert (statuses(report), report.not_judged) == ({"schedule": "confirmed"}, listed)
    assert f"not judged   {', '.join(listed)}" in str(report)


def test_of_the_makespans_in_a_log_the_last_is_judged():
    report = audit(INSTANCE, f"makespan = 9\nmakespan = 7\n{ONES}".encode())
    assert (report.status, report.not_judged) == ("confirmed", ["'an earlier makespan' = 9"])


def test_a_claim_that_is_replaced_or_has_no_schedule_is_listed():
    replaced = audit(INSTANCE, {"assignment": SIX, "makespan": 5}, claim_makespan=6)
    assert (replaced.status, replaced.not_judged) == ("confirmed", ["the stated makespan 5"])
    invalid = audit(INSTANCE, {"assignment": {"j0": "a"}, "makespan": 5})
    assert (invalid.status, invalid.not_judged) == ("refuted", ["the stated makespan 5"])


@pytest.mark.parametrize(
    "status",
    [
        "kOptimal",
        "Solved to optimality",
        "Optimal solution found (feasible)",
        "feasible, optimal",
        "OPTIMAL_SOLUTION",
        "no errors; optimum found",
    ],
)
def test_any_status_that_says_optimal_is_a_claim(status):
    assert statuses(audit(INSTANCE, {"schedule": SEVEN, "status": status}))["optimal"] == "refuted"


@pytest.mark.parametrize(
    ("status", "is_listed"),
    [
        ("SUBOPTIMAL", False),
        ("feasible (not proven optimal)", False),
        ("optimality not proven", False),
        ("kTimeLimit", False),
        ("Optimal (within gap tolerance)", True),
        ("locallyOptimal", True),
        ("infeasible", True),
    ],
)
def test_other_statuses_do_not_claim_it(status, is_listed):
    report = audit(INSTANCE, {"schedule": SEVEN, "status": status})
    assert (report.status, bool(report.not_judged)) == ("confirmed", is_listed)


def test_a_status_code_gets_a_warning():
    with pytest.warns(InputWarning, match="--claim-optimal"):
        assert audit(INSTANCE, {"schedule": SEVEN, "status": 2}).not_judged == ["'status' = 2"]


HIGHS = "Model status\nUnknown\n# Primal solution values\nObjective {}\n# Columns 1\nx_j0_a 1\n"
CBC = "Stopped on time - objective value {}\n0 x_j0_a 1 0\n"
SCIP = "objective value: {}\nx_j0_a 1 (obj:0)\n"
GLPK = "Problem:\nRows: 1\nObjective: obj = {} (MINimum)\nNo. Column name\n--\n1 x_j0_a * 1 0 1\n"
CBC_CSV = "name,solution\nT,{}\nx_j0_a,1\n"
PYOMO = (
    '{{"Problem": [], "Solver": [], "Solution": [{{"Objective": {{"o": {{"Value": {}}}}},'
    ' "Variable": {{"x[j0,a]": {{"Value": 1}}}}}}]}}'
)
JSON = '{{"assignment": {{"j0": "a"}}, "makespan": {}}}'


@pytest.mark.parametrize(
    ("shape", "stated", "real", "status", "words"),
    [
        (JSON, "0.1", "0.15", "refuted", "may have been rounded"),
        (JSON, "1.23457", "1.234567", "refuted", "may have been rounded"),
        (JSON, "4.866665", "4.866666", "refuted", "too low"),
        (JSON, "0.30000000000000004", "0.3", "confirmed", "floating-point noise"),
        (JSON, "1.843452000000001", "1.8434520000000012", "confirmed", "floating-point noise"),
        (JSON, "1.152921504606847e18", str(2**60), "refuted", "24 too high"),
        (HIGHS, "0.1", "0.15", "refuted", "too low"),
        (HIGHS, "100000", "100000.4", "refuted", "too low"),
        (HIGHS, "4.866665", "4.866666", "confirmed", "HiGHS's feasibility tolerance"),
        (HIGHS, "4.866664", "4.866666", "refuted", "relative to the makespan"),
        (HIGHS, "0", "0.000001", "refuted", "coarse for these weights"),
        (CBC, "6.1728395e+08", "617283947", "confirmed", "digits to which it is printed"),
        (CBC, "6.1728394e+08", "617283947", "refuted", "too low"),
        (CBC, "617283950.00000000", "617283947", "refuted", "too high"),
        (CBC_CSV, "1.0807853e+08", "108078528", "confirmed", "digits to which it is printed"),
        (PYOMO, "108078530.0", "108078528", "confirmed", "digits to which it is printed"),
        (PYOMO, "108078531.0", "108078528", "refuted", "too high"),
        (SCIP, "617283946", "617283947", "confirmed", "SCIP's relative feasibility tolerance"),
        (SCIP, "617283000", "617283947", "refuted", "947 too low"),
        (GLPK, "1.23456789e+11", "123456789012", "confirmed", "digits to which it is printed"),
    ],
)
def test_when_a_number_may_be_a_little_off(shape, stated, real, status, words):
    finding = audit(build(f"{real} a"), shape.format(stated).encode()).findings["makespan"]
    assert finding.status == status
    assert words in finding.reason


def test_a_bound_in_json_is_not_taken_as_rounded():
    claims = {"assignment": {"j0": "a"}, "lower_bound": Decimal("1.23457")}
    assert audit(build("1.234567 a"), claims).status == "refuted"


@pytest.mark.parametrize(
    "text",
    [
        f"Solution 1\n{ONES}Solution 2\n{BEST_ONES}makespan 6\n",
        f"makespan = 7\n{ONES}makespan = 6\n{BEST_ONES}",
        f"{ONES}objective: 7\n{BEST_ONES}objective: 6\nstatus: optimal\n",
        "assignment = [1,2,1,1,2];\nCmax = 7;\n----------\nassignment = [1,1,2,2,2];\nCmax = 6;\n"
        "----------\n==========\n",
        json.dumps([{"assignment": SEVEN, "makespan": 7}, {"assignment": SIX, "makespan": 6}]),
        json.dumps({"solutions": [SEVEN, SIX], "makespan": 6}),
        f'{{"schedule": {json.dumps(SEVEN)}}}\n{{"schedule": {json.dumps(SIX)}, "makespan": 6}}\n',
        "".join(
            f"objective value: {makespan}\n" + ones.replace("\n", " (obj:0)\n")
            for makespan, ones in [(7, ONES), (6, BEST_ONES)]
        ),
    ],
)
def test_the_last_of_several_solutions_is_audited(text):
    report = audit(INSTANCE, text.encode())
    assert (report.makespan, report.findings["makespan"].status) == (6, "confirmed")
    assert "the last of 2 solutions" in report.reading


def test_solutions_that_run_together_are_not_a_refuted_schedule():
    with pytest.raises(InputError, match="'x_j0_a' has a second value"):
        audit(INSTANCE, (ONES + BEST_ONES).encode())


def test_minizincs_list_of_all_solutions_claims_no_optimum():
    solutions = "a = [1,1,2,2,2];\nCmax = 6;\n----------\na = [1,2,1,1,2];\nCmax = 7;\n----------\n"
    instance = build("3 p q", "3 p q", "2 p q", "2 p q", "2 p q")
    report = audit(instance, f"{solutions}==========\n".encode())
    assert statuses(report) == {"schedule": "confirmed", "makespan": "confirmed"}


@pytest.mark.parametrize(
    "text",
    [
        "solution status: time limit reached\nno solution available\n",
        "Stopped on time (no integer solution - continuous used) - objective value 6\n"
        "0 x_j0_a 0.5 0\n",
        "Problem:\nRows: 1\nStatus: INTEGER UNDEFINED\nNo. Column name\n--\n1 x_j0_a * 0 0 1\n",
        "=====UNKNOWN=====\n",
        '{"SolutionInfo": {"Status": 9, "SolCount": 0}}',
        '{"Problem": [], "Solver": [{"Termination condition": "maxTimeLimit"}]}',
        '{"status": "time limit", "assignment": null}',
        '{"status": "UNKNOWN", "assignment": {}}',
        "Status: Not Solved\nx_j0_a = None\nx_j0_b = None\n",
    ],
)
def test_a_solver_that_found_no_solution_is_said_to(text):
    with pytest.raises(InputError, match="the solver found no solution"):
        audit(INSTANCE, text.encode())


@pytest.mark.parametrize(
    "text",
    [
        "=====UNSATISFIABLE=====\n",
        "Infeasible - objective value 1\n0 x_j0_a 1 0\n",
        "Status: Infeasible\n",
    ],
)
def test_to_call_the_model_infeasible_is_a_false_claim(text):
    report = audit(INSTANCE, text.encode())
    assert statuses(report) == {"schedule": "refuted"}
    assert "found no solution" in report.findings["schedule"].reason
