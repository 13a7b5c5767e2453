"""Audits of solvers' own models."""

import csv
import json
import re
import subprocess
import sys
from fractions import Fraction
from random import Random

import pulp
import pytest

import pebblepush
from helpers import CASES, ROOT
from pebblepush import InputError, Instance
from pebblepush.exporting import lp_lines
from pebblepush.support.output import json_text
from ruled import mixed_document, optimum_of

MODELS = CASES / "models"
NIGHTLY = ROOT / "examples" / "nightly"
OPTIMA = list(csv.DictReader((MODELS / "optima.tsv").read_text().splitlines(), delimiter="\t"))
EACH_MODEL = pytest.mark.parametrize("case", OPTIMA, ids=lambda case: case["model"])
THIRDS = """Minimize
 z: T + 2
Subject To
 a: p + q = 1
 fast: 10 p - 3 T <= 0
 slow: 10 q - T <= 0
Binaries
 p q
End
"""


def statuses(report):
    return {question: finding.status for question, finding in report.findings.items()}


def audited(case, ending):
    model = MODELS / case["model"]
    return pebblepush.audit(model, model.with_suffix(ending))


@EACH_MODEL
def test_a_true_optimum_is_confirmed_and_says_what_that_rests_on(case):
    report = audited(case, ".sol")
    assert statuses(report) == dict.fromkeys(["model", "objective", "optimal"], "confirmed")
    needs_search = case["model"] in ("setup.mps", "budget.lp")
    assert ("z3's search" in report.findings["optimal"].reason) == needs_search


@EACH_MODEL
def test_a_false_optimum_is_refuted_by_a_solution_of_the_whole_model(case, cli):
    model = MODELS / case["model"]
    ran = cli("audit", model, model.with_suffix(".worse.sol"), "-o", "better.json")
    assert (ran.code, ran.out.splitlines()[-1]) == (1, "REFUTED: optimal")
    assert cli("verify", model, "better.json").out.startswith(
        f"VERIFIED: objective {case['optimum']}"
    )
    assert cli("audit", model, "better.json", "--claim-optimal").code == 0


@pytest.mark.parametrize("case", OPTIMA[2:], ids=lambda case: case["model"])
def test_an_optimum_that_ignores_the_side_rows_breaks_a_named_row(case):
    report = audited(case, ".plain.sol")
    assert re.match(r"row '.*' is broken by \d", report.findings["model"].reason)
    assert report.problems["rows"]


@EACH_MODEL
def test_solve_takes_a_model_only_if_every_row_is_understood(case, cli):
    ran = cli("solve", MODELS / case["model"], "-o", "result.json")
    if case["model"] in ("setup.mps", "budget.lp"):
        assert (ran.code, "row '" in ran.err) == (2, True)
    else:
        assert (
            f"makespan {case['optimum']},"
            in cli("verify", MODELS / case["model"], "result.json").out
        )


def test_an_exported_model_is_read_back_and_matches_its_data(tmp_path):
    path = tmp_path / "model.lp"
    for seed in range(150):
        document = mixed_document(Random(seed), most_jobs=4)
        instance, optimum = Instance.from_document(document), optimum_of(document)
        if optimum is not None and min(
            instance.time(j, v) for j, vs in enumerate(instance.eligible) for v in vs
        ):
            path.write_text("\n".join(lp_lines(instance)))
            report = pebblepush.audit(instance, {"T": 0}, model=path)
            assert report.findings["data"].status == "confirmed", (seed, report)
            if not (instance.rules and instance.rules.speeds):
                assert pebblepush.solve(pebblepush.read_instance(path)).makespan == optimum


@pytest.fixture
def thirds(tmp_path):
    (tmp_path / "thirds.lp").write_text(THIRDS)
    return tmp_path / "thirds.lp"


@pytest.mark.parametrize(
    ("values", "model", "optimal"),
    [
        ({"p": 0.9999999, "q": 1e-7, "T": 3.333333}, "confirmed", "confirmed"),
        ({"p": 1}, "confirmed", "confirmed"),
        ({"p": 1, "T": 4}, "confirmed", "refuted"),
        ({"p": 1, "T": 3.3}, "refuted", "refuted"),
        ({"p": 0.5, "q": 0.5, "T": 5}, "refuted", "refuted"),
        ({"p": 2, "q": -1, "T": 9}, "refuted", "refuted"),
    ],
)
def test_values_get_a_solvers_tolerance_and_no_more(values, model, optimal, thirds):
    report = pebblepush.audit(thirds, values, claim_optimal=True)
    assert statuses(report) == {"model": model, "optimal": optimal}
    assert report.model_evidence is None or report.model_evidence.objective == Fraction(16, 3)


@pytest.mark.parametrize(
    ("objective", "status"),
    [("5.3333333", "confirmed"), ("3.3333333", "confirmed"), ("5.3", "refuted")],
)
def test_a_solver_may_leave_the_constant_out(objective, status, thirds):
    solution = f"Optimal - objective value {objective}\n 0 T 3.3333333 0\n 1 p 1 0\n".encode()
    assert pebblepush.audit(thirds, solution).findings["objective"].status == status


def test_times_that_are_no_decimals_become_speeds(thirds):
    assert pebblepush.read_instance(thirds).to_document()["speeds"] == {"fast": 3}


@pytest.mark.parametrize(
    ("solution", "message"),
    [
        (b"p 1\nr 1\n", "no variable 'r'"),
        (b"p 1\nbin 0\ngen 0\n", "took a heading of the LP file for a variable"),
        (
            b'{"Problem": [], "Solver": [], "Solution": [{"Variable": {"x[1]": {"Value": 1}}}]}',
            "only with symbolic_solver_labels",
        ),
        (b"p 1\np 0\n", "has a value already"),
        (b"Stopped on time - objective value 0\n 0 p 0 0\n", "found no solution"),
        (b"p one\n", "expected a number"),
    ],
)
def test_what_is_no_solution_of_this_model_is_refused(solution, message, thirds):
    with pytest.raises(InputError, match=message):
        pebblepush.audit(thirds, solution)


def test_a_model_with_no_jobs_is_searched_and_a_missing_sense_is_mentioned(tmp_path):
    rows = "ROWS\n N z\n L c\nCOLUMNS\n a z -3 c 2\n b z -4 c 3\nRHS\n R c 4\n"
    (tmp_path / "m.mps").write_text(f"NAME\n{rows}BOUNDS\n BV B a\n BV B b\nENDATA\n")
    assert pebblepush.audit(tmp_path / "m.mps", {"b": 1}, claim_optimal=True)
    finding = pebblepush.audit(tmp_path / "m.mps", {"a": 1}, claim_optimal=True).findings["optimal"]
    assert (finding.status, "states no sense" in finding.reason) == ("refuted", True)


def test_with_no_time_to_search_it_is_undecided_with_the_interval():
    report = pebblepush.audit(MODELS / "budget.lp", MODELS / "budget.sol", time_limit=0)
    assert re.search(r"lies in \[\d+, 90\]", report.findings["optimal"].reason)
    assert report.exit_code == 3


@pytest.mark.parametrize(
    ("change", "condition"),
    [
        ({"objective": 89}, "model-objective"),
        ({"values": {"Cmax": 90}}, "model-rows"),
        ({"values": {"Cmax": -1}}, "model-bounds"),
        ({"values": {"x_J1_M1": "1/2"}}, "model-integers"),
        ({"values": {"y": 1}}, "model-variables"),
        ({"bound": 91}, "model-search"),
        ({"infeasible": True}, "model-search"),
        ({"search": False}, "bound-follows"),
        (dict.fromkeys(["objective", "values", "bound"]), "concludes-something"),
    ],
)
def test_tampered_evidence_is_rejected(change, condition):
    honest = audited({"model": "budget.lp"}, ".sol").model_evidence.to_document()
    assert pebblepush.verify(MODELS / "budget.lp", honest)
    assert pebblepush.verify(MODELS / "budget.lp", honest | change).condition == condition


def compared(change, hide_names=False):
    document = json.loads((MODELS / "together.jobs.json").read_text())
    change(document)
    text = json_text(document)
    if hide_names:
        text = text.replace('"J', '"task ').replace('"M', '"cell ')
    instance, model = Instance.from_document(json.loads(text)), MODELS / "together.mps"
    return pebblepush.audit(instance, MODELS / "together.sol", model=model).findings["data"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda d: d["jobs"].append({"id": "J9", "weight": 1}),
            "job 'J9' is missing from the model",
        ),
        (lambda d: d["jobs"].pop(), "the model's job 'J8' is not in the data"),
        (lambda d: d["jobs"][7].update(weight=32), "takes 23 in the model and 32 in the data"),
        (lambda d: d["dedicated"].update(M3=9), "load of 'M3' is 8 in the model and 9 in the data"),
        (lambda d: d["jobs"][7]["machines"].pop(), "'J8' is wrongly allowed on 'M3'"),
        (lambda d: d["jobs"][6]["machines"].append("M1"), "'J7' is wrongly forbidden on 'M1'"),
        (lambda d: d.update(apart=[["J5", "J8"]]), "does not keep 'J5' and 'J8' apart"),
        (lambda d: d.update(max_jobs={"M1": 2}), "lacks the cap of 2 on 'M1'"),
    ],
)
def test_a_wrong_model_is_refuted_however_well_it_is_solved(change, message):
    finding = compared(change)
    assert (finding.status, message in finding.reason) == ("refuted", True), finding


def test_a_model_is_matched_with_its_data_where_names_do_not_tell():
    def reorder(document):
        document["jobs"].reverse()
        document["machines"].reverse()

    right = compared(reorder, hide_names=True)
    assert (right.status, "side rows: together" in right.reason) == ("confirmed", True)
    wrong = compared(lambda d: d["jobs"][7].update(weight=32), hide_names=True)
    assert (wrong.status, "'task 8' takes 23" in wrong.reason) == ("refuted", True)


def test_without_the_model_a_refutation_says_what_it_is_about(cli):
    ran = cli("audit", MODELS / "together.jobs.json", MODELS / "together.sol")
    assert (ran.code, "pass it with --model" in ran.out) == (1, True)


def test_a_machine_that_no_job_may_use_gets_a_warning():
    with pytest.warns(pebblepush.InputWarning, match="no job may use the machine 'b'"):
        pebblepush.audit(Instance.from_lists([1], [["a"]], machines=["a", "b"]), {"0": "a"})


def nightly_step():
    step = re.search(r"(?s)pebblepush (audit .*?)\n  - ", (NIGHTLY / "workflow.yml").read_text())
    return step[1].replace("examples/nightly", str(NIGHTLY)).split()


def test_the_nightly_step_fails_a_poor_plan(cli, tmp_path):
    document = json.loads((NIGHTLY / "model.json").read_text())
    for variable in document["variables"]:
        on_lathe = variable["name"].endswith("_lathe") or variable["name"] == "x_flange_mill"
        variable["varValue"] = 24 if variable["name"] == "makespan" else int(on_lathe)
    (tmp_path / "tonight").mkdir()
    (tmp_path / "tonight" / "model.json").write_text(json.dumps(document))
    ran = cli(*nightly_step())
    assert (ran.code, ran.out.splitlines()[-1]) == (1, "REFUTED: max-gap")


@pytest.mark.slow
def test_the_nightly_example_passes_its_own_step(cli, tmp_path):
    subprocess.run([sys.executable, NIGHTLY / "plan.py", "tonight"], check=True)
    ran = cli(*nightly_step())
    assert (ran.code, "side rows: together" in ran.out) == (0, True), ran
    assert (tmp_path / "tonight" / "report.html").exists()


def two_machines(tmp_path, times, objective="T", rows=""):
    """Job j has the choices aj and bj."""
    jobs = range(len(times))
    lines = [f"j{j}: a{j} + b{j} = 1" for j in jobs]
    lines += [f"on_{v}: {' + '.join(f'{times[j]} {v}{j}' for j in jobs)} - T <= 0" for v in "ab"]
    binaries = " ".join(f"a{j} b{j}" for j in jobs)
    text = "\n".join(
        ["Minimize", objective, "Subject To", *lines, rows, "Binaries", binaries, "End"]
    )
    (tmp_path / "two.lp").write_text(text)
    return tmp_path / "two.lp"


@pytest.mark.parametrize(
    ("last", "status"), [("0.30000000000000004", "confirmed"), ("0.3000001", "refuted")]
)
def test_only_floating_point_noise_is_no_gain(last, status, tmp_path):
    model = two_machines(tmp_path, [0.1, 0.2, last, 0.5, 0.4])
    values = dict.fromkeys(["a2", "a3", "b0", "b1", "b4"], 1)
    finding = pebblepush.audit(model, values, claim_optimal=True).findings["optimal"]
    assert (finding.status, "noise" in finding.reason) == (status, status == "confirmed")


def test_a_relaxation_with_the_bound_0_is_no_obstacle(tmp_path):
    rows = "j: a + out = 1\nload: 3 a - T <= 0\nbudget: out + s <= 0.5"
    (tmp_path / "m.lp").write_text(f"Minimize\nT\nSubject To\n{rows}\nBinaries\na out\nEnd")
    assert pebblepush.audit(tmp_path / "m.lp", {"a": 1}, claim_optimal=True)


def test_a_second_aim_and_a_limit_on_the_makespan_are_reported_but_are_no_weights(tmp_path):
    model = two_machines(tmp_path, [3, 4], "T + 0.01 a0", "most: T <= 5")
    data = Instance.from_lists([3, 4], machines=2)
    finding = pebblepush.audit(data, {"a1": 1, "b0": 1}, model=model).findings["data"]
    assert finding.status == "confirmed"
    assert "more than the makespan in it; 'T' has to be at most 5" in finding.reason


def glpk_report(objective, makespan, sense="MINimum"):
    lines = ["Problem:", "Rows: 3", "Status: INTEGER OPTIMAL"]
    lines += [f"Objective: z = {objective} ({sense})", "No. Column name Activity", "---"]
    return "\n".join([*lines, f"1 T {makespan}", "2 p * 1", "End of output", ""]).encode()


@pytest.mark.parametrize(
    ("objective", "status"), [("1.333333333", "confirmed"), ("2.333333333", "refuted")]
)
def test_glpk_may_count_the_constant_with_the_other_sign(objective, status, thirds):
    report = pebblepush.audit(thirds, glpk_report(objective, "3.33333"))
    assert report.findings["objective"].status == status


@pytest.mark.parametrize(
    ("constant", "objective", "bound", "status"),
    [
        ("- 4", 4, 4, "confirmed"),
        ("- 4", 0, 4, "refuted"),
        ("+ 4", 4, 5, "refuted"),
        ("+ 4", 8, 5, "confirmed"),
    ],
)
def test_a_bound_lacks_the_constant_if_the_objective_does(
    constant, objective, bound, status, tmp_path
):
    model = two_machines(tmp_path, [3, 4], f"T {constant}")
    solution = {"a0": 1, "b1": 1, "T": 4, "objective": objective, "bound": bound}
    assert pebblepush.audit(model, solution).findings["bound"].status == status


def test_a_makespan_with_slack_is_known_only_to_its_printed_digits(thirds):
    solution = b"Stopped on time - objective value 1236.56789000\n 0 T 1234.5679 0\n 1 p 1 0\n"
    assert pebblepush.audit(thirds, solution).findings["objective"].status == "confirmed"


def test_a_fixed_variable_with_no_value_hides_no_slack(tmp_path):
    model = two_machines(tmp_path, [3, 4], "T + 2 ONE", "Bounds\n ONE = 1")
    solution = {"a0": 1, "b1": 1, "T": 5, "objective": 7}
    report = pebblepush.audit(model, solution, claim_optimal=True)
    assert statuses(report) == {
        "model": "confirmed",
        "objective": "confirmed",
        "optimal": "refuted",
    }


def test_a_maximum_is_not_judged_against_a_file_that_lost_its_sense(tmp_path):
    rows = "ROWS\n N z\n L c\nCOLUMNS\n T z 1 c 1\n p c -3\nBOUNDS\n BV B p\nENDATA\n"
    model, solution = tmp_path / "m.mps", glpk_report(3, 3, "MAXimum")
    model.write_text(f"NAME\n{rows}")
    with pytest.raises(InputError, match="`OBJSENSE MAX` before ROWS"):
        pebblepush.audit(model, solution)
    model.write_text(f"NAME\nOBJSENSE MAX\n{rows}")
    assert pebblepush.audit(model, solution)


def data_finding(tmp_path, jobs, machines, written, real, name="x_{}_{}", rows=""):
    """The model has the `written` weights, in rows with no names. The data has the `real` ones."""
    x = {(j, v): name.format(j, v).replace(" ", "_") for j in jobs for v in machines}
    lines = [" + ".join(x[j, v] for v in machines) + " = 1" for j in jobs]
    for v in machines:
        terms = [f"{weight} {x[j, v]}" for j, weight in zip(jobs, written, strict=True)]
        lines.append(" + ".join(terms) + " - T <= 0")
    lines = ["Minimize", "T", "Subject To", rows, *lines, "Binaries", *x.values(), "End"]
    (tmp_path / "m.lp").write_text("\n".join(lines))
    listed = [{"id": job, "weight": weight} for job, weight in real.items()]
    data = Instance.from_document({"machines": machines, "jobs": listed})
    return pebblepush.audit(data, {"T": 0}, model=tmp_path / "m.lp").findings["data"]


@pytest.mark.parametrize("name", ["x_{}_{}", "is_on_{1}_{0}"])
@pytest.mark.parametrize(
    ("jobs", "machines"),
    [
        (["gear box", "shaft", "gear"], ["saw", "big saw"]),
        (["4711", "4712", "815"], ["saw", "mill"]),
    ],
)
def test_weights_that_went_to_the_wrong_jobs_are_refuted(jobs, machines, name, tmp_path):
    real = dict(zip(jobs, [3, 4, 5], strict=True))
    right = data_finding(tmp_path, jobs, machines, [3, 4, 5], real, name)
    assert (right.status, "by structure" in right.reason) == ("confirmed", False)
    assert data_finding(tmp_path, jobs, machines, [4, 3, 5], real, name).status == "refuted"


def test_the_place_of_a_row_is_not_taken_for_an_id(tmp_path):
    real = {"2": 3, "1": 4, "3": 5}
    assert data_finding(tmp_path, "abc", ["4", "5"], [3, 4, 5], real, "{}{}").status == "confirmed"


@pytest.mark.parametrize("row", ["9 x_a_{0} + x_b_{0} - T <= 0", "3 x_a_{0} + 4 x_b_{0} - T <= -2"])
def test_a_second_resource_below_the_objective_is_no_wrong_weight(row, tmp_path):
    memory = "\n".join(map(row.format, "uv"))
    finding = data_finding(tmp_path, "ab", ["u", "v"], [3, 4], {"a": 3, "b": 4}, rows=memory)
    assert (finding.status, "may make up for that" in finding.reason) == ("undecided", True)


def test_a_row_that_the_load_implies_is_not_taken_for_it(tmp_path):
    count = "\n".join(f"x_a_{v} + x_b_{v} - T <= 0" for v in "uv")
    finding = data_finding(tmp_path, "ab", ["u", "v"], [3, 4], {"a": 3, "b": 4}, rows=count)
    assert finding.status == "confirmed"


@pytest.mark.parametrize(
    ("rows", "status"),
    [
        ("2 x_a_u + 3 x_b_v <= 4", "refuted"),
        ("2 y + 3 z >= 2\nBinaries\n y z\nSubject To", "undecided"),
    ],
)
def test_only_a_side_row_with_integers_of_its_own_may_hide_a_job(rows, status, tmp_path):
    finding = data_finding(tmp_path, "ab", ["u", "v"], [3, 4], {"a": 3, "b": 4, "c": 1}, rows=rows)
    assert (finding.status, "'c' is missing" in finding.reason) == (status, True)


@pytest.mark.parametrize(
    ("objective", "status"), [("262.99994000004", "confirmed"), ("262.9999", "refuted")]
)
def test_a_factor_in_the_objective_multiplies_the_solvers_tolerance(objective, status, tmp_path):
    model = two_machines(tmp_path, ["4.383333333334", 4], "60 T")
    solution = {"a0": 1, "b1": 1, "T": "4.383332333334", "objective": objective}
    assert statuses(pebblepush.audit(model, solution)) == {
        "model": "confirmed",
        "objective": status,
    }


def test_the_page_moves_few_jobs(cli, tmp_path):
    model = two_machines(tmp_path, [1, 2, 4, 8, 16, 29])
    for fuller, other in "ab", "ba":
        values = {f"{fuller}{j}": 1 for j in range(5)} | {f"{other}5": 1}
        (tmp_path / "values.json").write_text(json.dumps(values))
        assert cli("audit", model, "values.json", "--claim-optimal", "-o", "report.html").code == 1
        assert ">1 in all" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize(("dedicated", "status"), [({}, "undecided"), ({"a": 8}, "refuted")])
def test_a_model_of_overtime_has_no_wrong_dedicated_loads(dedicated, status, tmp_path):
    model = two_machines(tmp_path, [3, 4])
    model.write_text(model.read_text().replace("- T <= 0", "- T <= 8"))
    jobs = [{"id": "p", "weight": 3}, {"id": "q", "weight": 4}]
    data = Instance.from_document({"machines": ["a", "b"], "jobs": jobs, "dedicated": dedicated})
    assert pebblepush.audit(data, {"a0": 1, "b1": 1}, model=model).findings["data"].status == status


EITHER = b"Model status\nPrimal infeasible or unbounded\n\n# Primal solution values\nNone\n"


@pytest.mark.parametrize(
    "solution",
    [EITHER, b"Unbounded - objective value 0\n 0 T 0 -1\n", b"status: infeasibleOrUnbounded\n"],
)
def test_a_solver_that_rightly_says_unbounded_is_not_refuted(solution, tmp_path):
    with pytest.raises(InputError, match="no solution to audit"):
        pebblepush.audit(two_machines(tmp_path, [3, 4], "- T"), solution)


@pytest.mark.parametrize(
    ("objective", "rows", "status"),
    [("T", "", "refuted"), ("2 T", "T <= 3", "confirmed"), ("T", "Bounds\n T free", "refuted")],
)
def test_what_cannot_be_unbounded_is_called_infeasible(objective, rows, status, tmp_path):
    model = two_machines(tmp_path, [3, 4], objective, rows)
    assert statuses(pebblepush.audit(model, EITHER)) == {"model": status}


def pulps_file(tmp_path, solver, unused=(0, 1)):
    problem = pulp.LpProblem("p")
    x = problem.add_variable("x", 0, 5, "Integer")
    problem.add_variable("unused", *unused, "Integer")
    problem += x
    problem += x >= 2
    problem.solve(solver)
    problem.toJson(tmp_path / "model.json")
    return tmp_path / "model.json"


@pytest.mark.parametrize("unused", [(1, 2), (3, 3), (None, -1), (0.5, 2)])
def test_an_integer_that_the_solver_never_saw_needs_no_value(unused, tmp_path):
    path = pulps_file(tmp_path, pulp.HiGHS(msg=False), unused)
    assert statuses(pebblepush.audit(path, {"x": 2, "unused": None})) == {"model": "confirmed"}


def test_an_integer_in_use_that_has_no_value_is_0(tmp_path):
    model = two_machines(tmp_path, [3, 4], rows="Bounds\n a1 = 1")
    assert statuses(pebblepush.audit(model, {"b0": 1, "T": 4})) == {"model": "refuted"}


def test_the_zeros_that_pulp_leaves_without_a_solution_are_not_refuted(tmp_path):
    path = pulps_file(tmp_path, pulp.HiGHS(msg=False), unused=(0.25, 0.75))
    with pytest.raises(InputError, match="all its values are 0"):
        pebblepush.audit(path, path)


def test_a_status_that_is_a_number_is_no_variable_of_another_model(tmp_path):
    with pytest.warns(pebblepush.InputWarning, match="not read as a claim"):
        report = pebblepush.audit(two_machines(tmp_path, [3, 4]), b"Status: 1\na0 1\nb1 1\n")
    assert (statuses(report), report.not_judged) == ({"model": "confirmed"}, ["'status' = 1"])
