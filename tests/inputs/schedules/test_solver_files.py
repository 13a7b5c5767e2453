"""Solvers' own files: written here in each one's shape, and by real runs of the programs."""

import json
import os
import runpy
import shutil
import subprocess

import highspy
import pytest

import pebblepush
from helpers import ROOT, WORKSHOP, build
from pebblepush import InputError, Instance, audit
from pebblepush.support.output import json_text

INSTANCE = build("617283947 a b", "5 a b")
HIGHS = "Model status\n{}\n\n# Primal solution values\nFeasible\nObjective 617283947\n{}"
ODD_IDS = [
    "a_b",
    "a",
    "b c",
    "=1+1",
    "'=1+1",
    "-x",
    ".0",
    "é\n",
    "\\ End",
    "x" * 300,
    "1e5",
    '",;',
    " pad ",
]


def statuses(text, tmp_path, **options):
    (path := tmp_path / "out.sol").write_text(text)
    report = audit(INSTANCE, path, **options)
    return {question: finding.status[0] for question, finding in report.findings.items()}


SHAPES = [
    (
        HIGHS.format(
            "Optimal",
            "# Columns 3\nx_j0_a 1.0000007\nx_j0_b -0\nx_j1_b 0.9999999\n# Rows 1\nr 1\n",
        )
        + "\n# Dual solution values\nFeasible\n# Columns 1\nx_j1_a 1\n",
        {"makespan": "c", "optimal": "c"},
    ),
    (
        HIGHS.format(
            "Time limit reached",
            "Objective_bound 617283950\n# Columns -2 sparse\nx_j0_a 1 0\nx_j1_b 1 3\n",
        ),
        {"makespan": "c", "bound": "r"},
    ),
    (
        (
            "Optimal - objective value 6.1728395e+08\n0 x_j1_a 1 0\n1 row 0 0\n0 x_j0_a 1 "
            "0\n** 3 x_j1_b 1 5\n"
        ),
        {"makespan": "c", "optimal": "c"},
    ),
    (
        (
            "Optimal (within gap tolerance) - objective value 617283947.00\n0 x_j0_a 1 0\n3 "
            "x_j1_b 1 0\n"
        ),
        {"makespan": "c"},
    ),
    (
        "Stopped on time - objective value 1\n0 x_j0_a 0.5 0\n1 x_j0_b 0.5 0\n3 x_j1_b 1 0\n",
        {"schedule": "r"},
    ),
    ("objective value: 617283946\nx_j0_a 1 \t(obj:0)\nx_j1_b 1 \t(obj:0)\n", {"makespan": "c"}),
    (
        (
            "solution status: optimal solution found\nobjective value: 617283952\nx_j0_a 1 "
            "(obj:0)\nx_j1_a 1 (obj:0)\n"
        ),
        {"makespan": "c", "optimal": "r"},
    ),
    ("solution status: infeasible\nno solution available\n", {"schedule": "r"}),
    (
        "# Objective value = 6.17283947e+08\nT 617283947\nx_j0_a 1\nx_j0_b 0\nx_j1_b 1\n",
        {"makespan": "c"},
    ),
    (
        '{"SolutionInfo": {"Status": 2, "ObjVal": "617283947", "ObjBound": 6e8}, '
        '"Vars": [{"VarName": "x_j0_a", "X": "1"}, {"VarName": "x_j1_b", "X": 1}]}',
        {"makespan": "c", "bound": "c"},
    ),
    ("job,machine\nj0,a\nj1,b\n", {}),
    ("Plan\n\nMachine;Start;Task\na;0;j0\n b ;0;j1\n", {}),
    ("j0 a\nj1 b\n", {}),
    ("machine,jobs\na,j0 j1\nb,\n", {}),
    ("job,machine,value\nj0,a,1\nj0,b,0\nj1,b,1\n", {}),
]


@pytest.mark.parametrize(("text", "expected"), SHAPES)
def test_each_shape_with_its_claims(text, expected, tmp_path):
    assert statuses(text, tmp_path) == {"schedule": "c"} | expected


def test_the_allowance_for_printed_digits_is_stated(tmp_path):
    (path := tmp_path / "a.sol").write_text(
        "# Objective value = 6.1728395e+08\nx_j0_a 1\nx_j1_b 1\n"
    )
    assert "digits to which it is printed" in audit(INSTANCE, path).findings["makespan"].reason
    path.write_text("# Objective value = 5\nx_j0_a 1\n")
    assert audit(build("5.4 a"), path).findings["makespan"].status == "refuted"


def test_variables_are_matched_by_a_pattern(tmp_path):
    text = "# Objective value = 617283947\nuse[a,j0] 1\nuse[b,j1] 1\n"
    assert statuses(text, tmp_path, pattern="use[{machine},{job}]")["schedule"] == "c"
    with pytest.raises(InputError, match="--pattern"):
        statuses(text.replace("use[", "").replace(",", "@").replace("]", ""), tmp_path)
    with pytest.raises(InputError, match="ambiguous"):
        audit(
            Instance.from_lists([1, 1], machines=["b-c", "c"], jobs=["a", "a-b"]),
            {"a-b-c": 1},
            pattern="{job}-{machine}",
        )


@pytest.mark.slow
@pytest.mark.parametrize("style", [0, 4], ids=["raw", "sparse"])
@pytest.mark.parametrize("odd", [False, True], ids=["workshop", "odd ids"])
def test_real_highs_on_our_model_and_then_a_damaged_copy(cli, tmp_path, style, odd):
    instance = Instance.from_lists(
        range(1, 14), jobs=ODD_IDS, machines=ODD_IDS[::-1][:7] + ODD_IDS[:2], dedicated={"a": 2.5}
    )
    (tmp_path / "odd.json").write_text(json_text(instance.to_document()))
    path = "odd.json" if odd else WORKSHOP
    assert cli("export", path, "-o", "model.lp").code == 0
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel("model.lp")
    solver.run()
    solver.writeSolution("highs.sol", style)
    ran = cli("audit", path, "highs.sol")
    assert (ran.code, "CONFIRMED: schedule, makespan, optimal" in ran.out) == (0, True)
    lines = (tmp_path / "highs.sol").read_text().splitlines()
    at = next(
        k for k, line in enumerate(lines) if line.startswith("x_") and float(line.split()[1]) > 0.5
    )
    (tmp_path / "damaged.sol").write_text(
        "\n".join([*lines[:at], lines[at].split()[0] + " 0", *lines[at + 1 :]])
    )
    ran = cli("audit", path, "damaged.sol", "--json")
    assert (ran.code, json.loads(ran.out)["problems"]["missing"]["count"]) == (1, 1)


def test_real_cp_sat_and_then_a_damaged_copy():
    example = runpy.run_path(str(ROOT / "examples" / "audit_cp_sat.py"))
    instance, schedule = example["instance"], example["schedule"]
    assert set(example["report"].findings) == {"schedule", "makespan", "optimal", "bound"}
    assert example["report"]
    damaged = audit(
        instance, schedule | {"0": "1" if schedule["0"] == "0" else "0"}, claim_optimal=True
    )
    assert damaged.findings["optimal"].status == "refuted"


@pytest.mark.parametrize("name", ["schedule.csv", "schedule.tsv"])
def test_a_saved_schedule_holds_no_formula_and_audits_whatever_its_ids(name, tmp_path):
    instance = Instance.from_lists([1] * len(ODD_IDS), jobs=ODD_IDS, machines=ODD_IDS)
    pebblepush.solve(instance).save(path := tmp_path / name)
    assert '"=' not in path.read_text("utf-8-sig")
    assert audit(instance, path, claim_optimal=True)


def run_program(*command):
    """Its standard output. A program that is not installed skips the test, except in CI."""
    if shutil.which(command[0]) is None and not os.environ.get("CI"):
        pytest.skip(f"{command[0]} is not installed")
    return subprocess.run(command, capture_output=True, check=True).stdout


@pytest.mark.parametrize("style", [1, 3], ids=["pretty", "as GLPK"])
def test_real_highs_in_its_styles_for_people(cli, style):
    cli("export", WORKSHOP, "-o", "model.lp")
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel("model.lp")
    solver.run()
    solver.writeSolution("highs.sol", style)
    assert "CONFIRMED: schedule, makespan, optimal" in cli("audit", WORKSHOP, "highs.sol").out


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "code", "said"),
    [
        ("glpsol --lp model.lp -o out", 0, "CONFIRMED: schedule, makespan, optimal\n"),
        ("glpsol --lp model.lp -w out", 2, "has no variable names"),
        ("glpsol --lp model.lp --nomip -o out", 2, "the linear relaxation"),
        ("cbc model.lp solve solu out", 0, "CONFIRMED: schedule, makespan, optimal\n"),
        ("cbc model.lp solve printing all solu out", 0, "CONFIRMED: schedule, makespan, optimal\n"),
        ("cbc model.lp solve printing csv solu out", 0, "CONFIRMED: schedule, makespan\n"),
        ("cbc model.lp sec 0 solve solu out", 2, "the solver found no solution"),
    ],
)
def test_real_glpk_and_cbc_on_our_model(cli, command, code, said):
    cli("export", WORKSHOP, "-o", "model.lp")
    run_program(*command.split())
    ran = cli("audit", WORKSHOP, "out")
    assert (ran.code, said in ran.out + ran.err) == (code, True)


MINIZINC_MODEL = """
enum Job = {j0, j1, j2}; enum Machine = {a, b};
array[Job] of int: weight = [3, 2, 5];
var 0..10: makespan;
solve minimize makespan;
"""
MINIZINC_DECISIONS = {
    "machines": """array[Job] of var Machine: on;
        constraint forall(m in Machine)(sum(j in Job)(weight[j] * (on[j] = m)) <= makespan);""",
    "matrix": """array[Job, Machine] of var bool: x;
        constraint forall(j in Job)(sum(x[j, ..]) = 1);
        constraint forall(m in Machine)(sum(j in Job)(weight[j] * x[j, m]) <= makespan);""",
    "sets": """array[Machine] of var set of Job: held;
        constraint forall(j in Job)(sum(m in Machine)(j in held[m]) = 1);
        constraint forall(m in Machine)(sum(j in held[m])(weight[j]) <= makespan);""",
}


@pytest.mark.parametrize("decisions", MINIZINC_DECISIONS)
@pytest.mark.parametrize(
    "options", ["-a -s", "--output-mode json --output-objective", "--json-stream -a"]
)
def test_real_minizinc(tmp_path, decisions, options):
    model = tmp_path / "model.mzn"
    model.write_text(MINIZINC_MODEL + MINIZINC_DECISIONS[decisions])
    output = run_program("minizinc", "--solver", "gecode", *options.split(), str(model))
    report = audit(build("3 a b", "2 a b", "5 a b"), output)
    assert (report.status, report.makespan) == ("confirmed", 5)
    assert list(report.findings) == ["schedule", "makespan", "optimal"]
