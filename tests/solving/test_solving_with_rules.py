"""`solve` on instances with rules."""

import json
import math
from fractions import Fraction
from itertools import combinations
from random import Random

import highspy
import pytest

import pebblepush
from helpers import ROOT
from pebblepush import InfeasibleError, InputError, Instance, UndecidedError
from pebblepush.exporting import lp_lines
from pebblepush.testing import RULE_FAMILIES, generate
from pebblepush.tighten import loop, plain_start
from pebblepush.tighten.search import Method
from ruled import makespan_of, mixed_document, optimum_of, outcome_against_brute_force

RULES = ROOT / "examples" / "rules.json"
TRIANGLE = Instance.from_lists([1, 1, 1], machines=2, apart=[[0, 1], [1, 2], [0, 2]])


@pytest.mark.slow
def test_the_answer_equals_brute_force_and_is_certified():
    outcomes = {outcome_against_brute_force(mixed_document(Random(seed))) for seed in range(400)}
    assert outcomes == {"optimal", "infeasible"}


def test_a_load_that_is_no_decimal_is_a_fraction(tmp_path):
    instance = Instance.from_lists([6, 4, 1], machines=["a", "b"], speeds={"a": 3})
    answer = pebblepush.solve(instance)
    answer.save(tmp_path / "result.json")
    assert answer.makespan == answer.lower_bound == Fraction(10, 3)
    assert json.loads((tmp_path / "result.json").read_text())["makespan"] == "10/3"
    assert pebblepush.verify(instance, tmp_path / "result.json")


def test_rates_are_written_in_lowest_terms():
    certificate = pebblepush.solve(pebblepush.read_instance(RULES)).to_document()["certificate"]
    assert (certificate["values"], certificate["rates"]) == ({"x": 14}, {"a": 1})


def test_rules_that_contradict_each_other_get_a_proof():
    with pytest.raises(InfeasibleError, match="No schedule obeys the rules") as caught:
        pebblepush.solve(TRIANGLE)
    assert str(pebblepush.verify(TRIANGLE, caught.value.result)) == "VERIFIED: no schedule exists"


def test_the_command_saves_that_proof_and_exits_1(cli, tmp_path):
    (tmp_path / "i.json").write_text(json.dumps(TRIANGLE.to_document()))
    ran = cli("solve", "i.json", "-o", "proof.json")
    assert (ran.code, ran.out.splitlines()[-1]) == (1, "INFEASIBLE: No schedule obeys the rules")
    assert cli("verify", "i.json", "proof.json").code == 0


def test_neither_a_schedule_nor_a_proof_is_undecided():
    with pytest.raises(UndecidedError, match="neither a schedule"):
        pebblepush.solve(TRIANGLE, time_limit=0)


@pytest.mark.parametrize("family", RULE_FAMILIES)
def test_the_guarantee_of_2_needs_no_time_and_no_apart(family):
    instance = generate(family, machines=12).instance
    answer = pebblepush.solve(instance, time_limit=0.5 if instance.rules.apart else 0)
    assert answer.guarantee == (None if instance.rules.apart else 2)
    assert pebblepush.verify(instance, answer)


@pytest.mark.slow
def test_many_machines_come_near_the_bound():
    answer = pebblepush.solve(generate("unrelated", machines=300).instance, gap=0.25, time_limit=60)
    assert answer.gap <= Fraction(1, 4)


@pytest.mark.parametrize(
    "command", [["solve", "--paper"], ["decide", "--t", "7"], ["explain", "-o", "page.html"]]
)
def test_the_paper_refuses_rules_by_name(command, cli):
    ran = cli(*command, RULES)
    assert ran.code == 2
    assert "speeds" in ran.err


def test_the_exported_model_has_the_same_optimum(tmp_path):
    for seed in range(60):
        document = mixed_document(Random(seed))
        (tmp_path / "m.lp").write_text("\n".join(lp_lines(Instance.from_document(document))))
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.readModel(str(tmp_path / "m.lp"))
        solver.run()
        is_solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        found = solver.getObjectiveValue() if is_solved else None
        assert found == pytest.approx(optimum_of(document), abs=1e-4)


def test_the_document_of_an_instance_states_the_same_problem():
    for seed in range(200):
        document = mixed_document(Random(seed), most_jobs=4)
        assert optimum_of(Instance.from_document(document).to_document()) == optimum_of(document)


def test_from_lists_takes_every_rule():
    instance = Instance.from_lists(
        {"x": 6, "y": {"a": 4, "b": 7}, "z": 2},
        machines=["a", "b", "c"],
        speeds={"a": 2},
        max_jobs={"b": 3},
        copies={"z": 2},
        together=[["x", "y"]],
        apart=[["x", "z"]],
    )
    assert instance == pebblepush.read_instance(RULES)
    assert makespan_of(instance.to_document(), pebblepush.solve(instance).assignment) == 7


@pytest.mark.parametrize(
    "rule", [{"speeds": [1, 0]}, {"max_jobs": -1}, {"apart": [[0, 9]]}, {"copies": {"q": 2}}]
)
def test_from_lists_names_a_bad_rule(rule):
    with pytest.raises(InputError, match=next(iter(rule))):
        Instance.from_lists([1, 2], machines=2, **rule)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (
            {"weights": [1], "dedicated": {"a": 0, "b": 1}, "max_jobs": 1},
            {"max_jobs": {"a": 1, "b": 1}},
        ),
        (
            {"weights": [1], "speeds": {"a": 2, "b": math.nan}, "max_jobs": [1, math.inf]},
            {"speeds": {"a": 2}, "max_jobs": {"a": 1}},
        ),
        ({"weights": [{"a": 1, "b": 2}, 3], "speeds": {"a": 2}}, {"machines": ["a", "b"]}),
        (
            {"weights": {"x": {"a": 1, "b": 2}, "y": 3}, "eligible": {"y": ["a"]}},
            {"machines": ["a", "b"]},
        ),
    ],
)
def test_from_lists_finds_every_machine(arguments, expected):
    assert Instance.from_lists(**arguments).to_document().items() >= expected.items()


def three_jobs_to_a_machine(**rules):
    random = Random(2)
    weights = [random.randint(200, 400) for _ in range(60)]
    return Instance.from_lists(weights, machines=20, **rules)


@pytest.mark.slow
@pytest.mark.parametrize("rule", [{"apart": [[0, 1]]}, {"max_jobs": {0: 9}}])
def test_the_plain_methods_can_close_an_instance_whose_rule_costs_nothing(rule, monkeypatch):
    plain = [method for method in loop.METHODS if not method.knows_rules]
    monkeypatch.setattr(loop, "METHODS", [*plain, Method(plain_start.turns, knows_rules=True)])
    optimum = pebblepush.solve(three_jobs_to_a_machine(), time_limit=60).makespan
    answer = pebblepush.solve(three_jobs_to_a_machine(**rule), time_limit=60)
    assert answer.makespan == answer.lower_bound == optimum


@pytest.mark.slow
def test_jobs_that_are_pairwise_apart_and_outnumber_the_machines_get_a_proof():
    pairs = [list(pair) for pair in combinations(range(9), 2)]
    instance = Instance.from_lists([1] * 9 + list(range(10, 40)), machines=8, apart=pairs)
    with pytest.raises(InfeasibleError):
        pebblepush.solve(instance, time_limit=60)
