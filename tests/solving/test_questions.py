"""Deadlines, the fewest machines, few moves from a plan, and the bars of loads."""

import json
from itertools import product
from random import Random

import pytest

import pebblepush
from helpers import WORKSHOP
from pebblepush import InfeasibleError, InputError, Instance
from ruled import makespan_of, mixed_document, optimum_of, times_of


@pytest.mark.parametrize(("deadline", "code"), [("11.5", 0), ("30", 0), ("11.4", 1), ("0", 1)])
def test_a_deadline_is_met_or_refuted_with_a_proof(deadline, code, cli):
    assert cli("solve", WORKSHOP, "--deadline", deadline, "-o", "result.json").code == code
    assert cli("verify", WORKSHOP, "result.json").code == 0


def test_a_deadline_that_stays_open_exits_3(cli, tmp_path):
    (tmp_path / "jobs.txt").write_text("31 29 23 19 17 13 11 7 6")
    options = "--machines", 3, "--deadline", 52, "--time-limit", 0
    assert cli("solve", "jobs.txt", *options).code == 3


def test_the_fewest_machines_equal_brute_force():
    for seed in range(25):
        random = Random(seed)
        weights = [random.randint(1, 9) for _ in range(5)]
        rules = {"apart": [[0, 1, 2]]} if seed % 2 else {}
        found = pebblepush.fewest_machines(Instance.from_lists(weights, machines=1, **rules), 12)
        enough = Instance.from_lists(weights, machines=found.count, **rules)
        assert found.optimal
        assert optimum_of(enough.to_document()) <= 12
        assert found.answer.makespan <= 12
        if found.count > 1:
            fewer = Instance.from_lists(weights, machines=found.count - 1, **rules)
            assert (optimum_of(fewer.to_document()) or 13) > 12


def test_the_command_saves_the_proof_for_one_machine_fewer(cli, tmp_path):
    (tmp_path / "jobs.txt").write_text("6 6 6 5 5")
    ran = cli("solve", "jobs.txt", "--deadline", 10, "-o", "r.json")
    assert ran.code == 0
    assert "4 meet the deadline, which is the fewest" in ran.out
    assert cli("verify", "jobs.txt", "r.json", "--machines", 4).code == 0
    assert "OPT >= 11" in cli("verify", "jobs.txt", "r.3-machines.json", "--machines", 3).out


def test_no_number_of_machines_helps_a_job_past_the_deadline():
    with pytest.raises(InfeasibleError, match="one for each job"):
        pebblepush.fewest_machines(Instance.from_lists([3, 11], machines=1), 10)


def test_machines_that_differ_are_not_counted():
    with pytest.raises(InputError, match="all alike"):
        pebblepush.fewest_machines(pebblepush.read_instance(WORKSHOP), 12)


def fewest_moves(document, plan):
    times, optimum = times_of(document), optimum_of(document)
    counts = []
    for machines in product(*times.values()):
        assignment = dict(zip(times, machines, strict=True))
        if makespan_of(document, assignment) == optimum:
            counts.append(sum(plan[job] != v for job, v in assignment.items()))
    return min(counts)


@pytest.mark.slow
def test_on_small_instances_the_moves_are_the_fewest():
    for seed in range(60):
        random = Random(seed)
        document = mixed_document(random)
        if optimum_of(document) is not None:
            plan = {job: random.choice(document["machines"]) for job in times_of(document)}
            answer = pebblepush.solve(Instance.from_document(document), from_plan=plan)
            moved = {move.job: move.destination for move in answer.moves}
            assert answer.optimal
            assert plan | moved == answer.assignment
            assert len(moved) == fewest_moves(document, plan)


@pytest.mark.parametrize(("options", "moves"), [([], 3), (["--deadline", 5], 1), (["--gap", 1], 0)])
def test_only_enough_is_moved(options, moves, cli, tmp_path):
    (tmp_path / "jobs.json").write_text(json.dumps(dict.fromkeys("uvwxyz", 1)))
    (tmp_path / "plan.json").write_text(json.dumps(dict.fromkeys("uvwxyz", "a")))
    ran = cli("solve", "jobs.json", "--machines", "a,b", "--from", "plan.json", *options)
    assert ran.out.count("a -> b") == moves
    assert ("not certified to be least" in ran.out) == (moves > 0)


def test_a_plan_may_lack_a_job_or_have_a_machine_that_is_gone():
    instance = Instance.from_lists({"x": 2, "y": 2, "z": 2}, machines=["a", "b", "c"])
    answer = pebblepush.solve(instance, from_plan={"x": "c", "y": "old"})
    assert [(move.job, move.source) for move in answer.moves] == [("y", "old"), ("z", None)]


def test_loads_are_bars_and_many_show_the_fullest(cli, tmp_path):
    (tmp_path / "jobs.txt").write_text("10 5")
    assert "#" * 15 + "." * 15 + "  5" in cli("solve", "jobs.txt", "--machines", 2).out
    assert "and 42 more machines, down to 0" in cli("solve", "jobs.txt", "--machines", 50).out


def test_a_notebook_shows_bars_with_names_as_text():
    instance = Instance.from_lists([2, 1], machines=["<b>", "m"])
    answer = pebblepush.solve(instance)
    for shown in answer, pebblepush.audit(instance, answer):
        assert "&lt;b&gt;" in shown._repr_html_()
        assert "<b>" not in shown._repr_html_()
        assert "width: 10.00em" in shown._repr_html_()


@pytest.mark.slow
def test_a_tight_target_needs_few_moves_after_a_small_change():
    random = Random(1)
    weights = [random.randint(5, 100) for _ in range(200)]
    plan = pebblepush.solve(Instance.from_lists(weights, machines=10)).assignment
    grown = [weight + 60 * (j in (100, 120, 140)) for j, weight in enumerate(weights)]
    answer = pebblepush.solve(Instance.from_lists(grown, machines=10), from_plan=plan, time_limit=4)
    assert answer.optimal
    assert len(answer.moves) <= 20


def test_a_deadline_may_be_a_fraction(cli, tmp_path):
    (tmp_path / "i.json").write_text('{"speeds": {"a": 7}, "jobs": [{"id": "x", "weight": 24}]}')
    assert [cli("solve", "i.json", "--deadline", t).code for t in ("24/7", "23/7")] == [0, 1]
