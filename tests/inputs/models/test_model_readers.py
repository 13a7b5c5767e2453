"""The readers of LP, MPS and PuLP's JSON, against highspy and on what no library reads right."""

import gzip
import math
import os
import shutil
import subprocess
from fractions import Fraction
from random import Random

import highspy
import pulp
import pyomo.environ as pyomo
import pytest

from pebblepush import InputError
from pebblepush.inputs import models
from pebblepush.inputs.models import parse_model, read_model

BOUNDS = [(0, None), (None, None), (-2, 5), (1.5, 1.5), (None, 4), (2, None), (0, 1), (-3, -1)]


def random_program(seed):
    """Variables as (lower, upper, is integer), rows as (terms, lower, upper), and an objective."""
    random = Random(seed)
    variables = [(*bounds, bounds[0] != 1.5 and random.random() < 0.5) for bounds in BOUNDS]

    def terms():
        return {i: random.choice([1, -1, 2.5, -0.125, 40000]) for i in range(len(BOUNDS))}

    limits = [(None, 7.5), (-3, None), (2, 2), (0, None)]
    return variables, [(terms(), *pair) for pair in limits], terms()


def pulp_problem(program):
    variables, rows, objective = program
    problem = pulp.LpProblem("p", pulp.LpMaximize)
    x = [
        problem.add_variable(f"x{i}", lower, upper, "Integer" if is_integer else "Continuous")
        for i, (lower, upper, is_integer) in enumerate(variables)
    ]
    problem += pulp.lpSum(a * x[i] for i, a in objective.items())
    for terms, lower, upper in rows:
        body = pulp.lpSum(a * x[i] for i, a in terms.items())
        problem += (
            body == lower if lower == upper else body <= upper if lower is None else body >= lower
        )
    return problem


def by_pulp(program, path):
    problem = pulp_problem(program)
    if path.suffix == ".lp":
        problem.writeLP(str(path))
    else:
        problem.writeMPS(str(path), with_objsense=True)


def by_pyomo(program, path):
    variables, rows, objective = program
    model = pyomo.ConcreteModel()
    model.x = pyomo.Var(
        range(len(variables)),
        bounds=lambda _, i: variables[i][:2],
        domain=lambda _, i: pyomo.Integers if variables[i][2] else pyomo.Reals,
    )
    model.z = pyomo.Objective(expr=sum(a * model.x[i] for i, a in objective.items()) + 3)
    model.c = pyomo.ConstraintList()
    for terms, lower, upper in [*rows, (objective, 1, 9)]:
        model.c.add((lower, sum(a * model.x[i] for i, a in terms.items()), upper))
    model.write(str(path), io_options={"symbolic_solver_labels": True})


def by_ortools(program, path):
    from ortools.linear_solver.python import pywraplp

    def closed(lower, upper):
        return -math.inf if lower is None else lower, math.inf if upper is None else upper

    variables, rows, objective = program
    solver = pywraplp.Solver.CreateSolver("SCIP")
    x = [solver.Var(*closed(*v[:2]), v[2], f"x{i}") for i, v in enumerate(variables)]
    for terms, lower, upper in [*rows, (objective, 1, 9)]:
        row = solver.Constraint(*closed(lower, upper))
        for i, a in terms.items():
            row.SetCoefficient(x[i], a)
    solver.Maximize(sum(a * x[i] for i, a in objective.items()))
    is_lp = path.suffix == ".lp"
    path.write_text(
        solver.ExportModelAsLpFormat(False)
        if is_lp
        else solver.ExportModelAsMpsFormat(False, False)
    )


def highs_reading(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    assert solver.readModel(str(path)) != highspy.HighsStatus.kError
    return solver


def by_highs(program, path):
    by_ortools(program, path.with_name("first.mps"))
    highs_reading(path.with_name("first.mps")).writeModel(str(path))


def by_glpk(program, path, style="--wfreemps"):
    if not shutil.which("glpsol") and not os.environ.get("CI"):
        pytest.skip("glpsol is not installed")
    by_pulp(program, path.with_name("first.lp"))
    command = ["glpsol", "--lp", path.with_name("first.lp"), "--check"]
    subprocess.run([*command, "--wlp" if path.suffix == ".lp" else style, path], check=True)


def by_glpk_fixed(program, path):
    by_glpk(program, path, "--wmps")


def as_we_read_it(path):
    def closed(part):
        lower = -math.inf if part.lower is None else float(part.lower)
        return lower, math.inf if part.upper is None else float(part.upper)

    model = read_model(path).model
    names = [variable.name for variable in model.variables]
    variables = {
        x.name: (*closed(x), x.is_integer, float(model.sign * model.cost.get(i, 0)))
        for i, x in enumerate(model.variables)
    }
    rows = [
        ({names[i]: float(a) for i, a in row.terms.items()}, *closed(row)) for row in model.rows
    ]
    return variables, rows, model.sign, float(model.sign * model.fixed_cost)


def as_highs_reads_it(path):
    lp = highs_reading(path).getLp()
    kinds = lp.integrality_ or [highspy.HighsVarType.kContinuous] * lp.num_col_
    variables, terms = {}, [{} for _ in range(lp.num_row_)]
    for i, name in enumerate(lp.col_names_):
        is_integer = kinds[i] == highspy.HighsVarType.kInteger
        variables[name] = lp.col_lower_[i], lp.col_upper_[i], is_integer, lp.col_cost_[i]
        for at in range(lp.a_matrix_.start_[i], lp.a_matrix_.start_[i + 1]):
            terms[lp.a_matrix_.index_[at]][name] = lp.a_matrix_.value_[at]
    rows = list(zip(terms, lp.row_lower_, lp.row_upper_, strict=True))
    return variables, rows, int(lp.sense_), lp.offset_


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("write", [by_pulp, by_pyomo, by_ortools, by_highs, by_glpk, by_glpk_fixed])
def test_we_read_what_highspy_reads(write, suffix, tmp_path):
    path = tmp_path / f"model{suffix}"
    for seed in range(5):
        write(random_program(seed), path)
        assert as_we_read_it(path) == as_highs_reads_it(path)
        assert models.model_format(path.read_bytes()) == suffix[1:]


def test_pulps_three_formats_are_one_model(tmp_path):
    problem = pulp_problem(random_program(0))
    problem.writeLP(str(tmp_path / "m.lp"))
    problem.writeMPS(str(tmp_path / "m.mps"), with_objsense=True)
    problem.toJson(tmp_path / "m.json")
    first, *others = (as_we_read_it(tmp_path / f"m.{suffix}") for suffix in ("lp", "mps", "json"))
    assert others == [first, first]


def test_a_maximum_that_only_pulps_comment_states_is_refused(tmp_path):
    pulp_problem(random_program(0)).writeMPS(str(tmp_path / "m.mps"))
    with pytest.raises(InputError, match="with_objsense=True"):
        read_model(tmp_path / "m.mps")


def lp(rows, rest="", objective="x"):
    return f"Minimize\n {objective}\nSubject To\n {rows}\n{rest}\nEnd\n".encode()


@pytest.mark.parametrize(
    ("text", "terms", "lower", "upper"),
    [
        ("c: x[1,2] + 3 - 2 x[a-b] <= 5", {"x[1,2]": 1, "x[a-b]": -2}, None, 2),
        ("0.1x + .2e1 y - x => -1e-1", {"x": Fraction(-9, 10), "y": 2}, Fraction(-1, 10), None),
        ("c: -1 <= x + 1 <= 4", {"x": 1}, -2, 3),
        ("c: 5 >= x", {"x": 1}, None, 5),
        ("c: 9007199254740993 x\n = 1 \\ a comment", {"x": 2**53 + 1}, 1, 1),
        ("end: x <= 1e30", {"x": 1}, None, None),
    ],
)
def test_a_row_is_read_exactly(text, terms, lower, upper):
    model = parse_model(lp(text)).model
    [row] = model.rows
    assert {model.variables[i].name: a for i, a in row.terms.items()} == terms
    assert (row.lower, row.upper) == (lower, upper)


MPS = """NAME
ROWS
 N  z
 E  my row
COLUMNS
    my x      z                    1   my row               2
RHS
    RHS       my row               4   z                    5
RANGES
    RNG       my row              -3
ENDATA
"""
FREE = MPS.replace("my ", "my_")


def test_fixed_mps_may_have_spaces_in_names_and_says_what_it_assumes():
    file = parse_model(MPS.encode())
    assert file.model.rows == [("my row", {0: 2}, 1, 4)]
    assert file.model.fixed_cost == -5
    assert "states no sense" in file.description


def with_section(section):
    return FREE.replace("ENDATA", f"{section}\nENDATA").encode()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (lp("c: x + [ x ^ 2 ] <= 1"), "line 4: quadratic terms"),
        (lp("c: b = 1 -> x <= 1"), "indicator constraints"),
        (lp("c: x <= 1", "SOS\n s1: S1:: x:1 y:2"), "SOS constraints"),
        (lp("c: x <= 1", "Semi-Continuous\n x"), "semicontinuous"),
        (lp("c: x <= 1", "General Constraints\n g: y = MAX ( x )"), "general constraints"),
        (lp("c: x <= 2 y"), "only a number may stand on its right"),
        (lp("c: x y <= 2"), "expected a sign"),
        (lp("c: 1 <= x >= 2"), "same side"),
        (lp("c: x <= 1e99999"), "past the limit"),
        (lp("c: x <= 1", "Bounds\n x <= -1"), "solvers read differently"),
        (lp("c: bin + x <= 1", "Generals\n bin\n x"), "both a heading and a variable"),
        (lp("c: x_job-1_m <= 1", "Binaries\n x_job-1_m"), "part of a name"),
        (lp("c: x <= 1")[:-5], "cut off"),
        (lp("c: x <= 1") + b"x", "follows `End`"),
        (with_section("QUADOBJ\n my_x my_x 1"), "line 11: quadratic terms"),
        (with_section("SOS"), "SOS constraints"),
        (with_section("INDICATORS"), "indicator constraints"),
        (with_section("BOUNDS\n SC B my_x 3"), "semicontinuous"),
        (with_section("RHS\n OTHER my_row 1"), "several sets"),
        (FREE.replace("RNG       my_row", "RNG  nothing").encode(), "no row 'nothing'"),
        (FREE.replace("COLUMNS", "COLUMNS\n M 'MARKER' 'INTORG'").encode(), "may exceed 1"),
        (FREE[:-7].encode(), "cut off"),
        (gzip.compress(lp("c: x <= 1"), mtime=0)[:-9], "damaged or cut off"),
    ],
)
def test_what_is_not_supported_or_is_doubtful_is_refused_by_name(data, message):
    with pytest.raises(InputError, match=message):
        parse_model(data)


@pytest.mark.parametrize("data", [lp("c: x >= 1"), MPS.encode()])
@pytest.mark.parametrize(
    "saved",
    [
        gzip.compress,
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: data.decode().encode("utf-16"),
    ],
)
def test_how_a_model_was_saved_makes_no_difference(data, saved):
    assert parse_model(saved(data)) == parse_model(data)


def test_a_gzip_file_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(models, "MAX_FILE_BYTES", 2**20)
    with pytest.raises(InputError, match="larger than the limit of 1 MiB"):
        parse_model(gzip.compress(lp("c: x >= 1") + b" " * 2**21))


def test_a_list_with_jobs_called_max_and_st_is_no_model():
    assert models.model_format(b"max 5\nst 3\n" + b"job 1\n" * 20_000) is None


@pytest.mark.parametrize("bound", ["BV x", "BV x 1", "BV B x", "BV B x 1"])
def test_a_bound_may_lack_its_set_and_have_a_number_that_it_does_not_need(bound):
    text = f"NAME\nROWS\n N z\nCOLUMNS\n x z 1\nBOUNDS\n {bound}\nENDATA\n"
    assert parse_model(text.encode()).model.variables == [("x", 0, 1, True)]
