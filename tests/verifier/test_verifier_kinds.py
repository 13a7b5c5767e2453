"""Bare counts and job values: messages, limits, formats, and the script for another solver."""

import json
import re
from random import Random

import pytest
import z3

import pebblepush
from bare_runs import check_bare_run
from helpers import CASES, ROOT, build, cvc5_answer
from pebblepush import InputError, Instance
from pebblepush.results.answers import with_format
from pebblepush.testing import generate
from pebblepush_verifier import check, export, knapsack, placement, verify_files
from pebblepush_verifier.knapsack import Knapsacks, Pair
from pebblepush_verifier.result import result_from_document
from random_results import FORMAT, Plain, holds, random_bare_result

PATH = build("10 a b", "10 b c", *["3 a c"] * 4)
PRICED = {"activated": ["a", "c"], "groups": [{"machines": ["a", "c"], "prices": {"b": 10}}]}
THREE = build("1", "2", "4", a=0, b=0)
VALUES = {"values": {"j0": 1, "j1": 2, "j2": 4}, "caps": {"a": 7, "b": 7}}


def verdict_on(instance, t, proof):
    return pebblepush.verify(instance, FORMAT | {"certificate": {"t": t} | proof})


def script_for(instance, t, proof):
    return export.smtlib(instance, result_from_document(FORMAT | {"certificate": {"t": t} | proof}))


def z3_answer(script):
    solver = z3.Solver()
    solver.from_string(script)
    return str(solver.check())


@pytest.mark.parametrize(
    ("instance", "t", "proof", "reason"),
    [
        (
            build("1.5 a b", "0.5 a c", "0.5 a c", b=1),
            2,
            {"activated": ["a", "c"]},
            "the confined jobs weigh 1, and fit in their room with the big jobs placed so: "
            "'j0' on 'a'",
        ),
        (
            build("2 a b", "2 a b"),
            4,
            {"activated": ["a", "b"]},
            "the confined jobs weigh 4, and fit in their room",
        ),
        (
            PATH,
            13,
            PRICED,
            "the jobs confined to ('a', 'c') weigh 12, and fit in their room of 15",
        ),
        (
            build("3 a b", c=0),
            4,
            {"activated": [], "hall": ["a", "b"]},
            "the Hall set can hold its big jobs: it has 2 machines for 1",
        ),
        (
            build("1 a", "2", "4", b=0),
            5,
            VALUES | {"caps": {"a": 4, "b": 7}},
            "machine 'a' can hold jobs worth 5 at a load of 5, and its cap is 4",
        ),
        (
            THREE,
            4,
            {"job": "j2", "cases": {"a": VALUES, "b": "a"}},
            "with job 'j2' on 'a', the values sum to 7, which is no more than the caps, 14",
        ),
    ],
)
def test_a_rejection_gives_the_numbers(instance, t, proof, reason):
    assert verdict_on(instance, t, proof).reason == reason


@pytest.mark.parametrize(("jobs", "ending"), [(10, "'j9' on 'm9'"), (12, "on 'm9', and 2 more")])
def test_a_long_placement_is_cut_short(jobs, ending):
    instance = build(*[f"2 m{j} full" for j in range(jobs)], full=3)
    assert verdict_on(instance, 3, {"activated": []}).reason.endswith(ending)


def test_a_bare_count_holds_exactly_if_no_placement_leaves_room():
    random, accepted = Random(1), 0
    for _ in range(150):
        instance, result = random_bare_result(random)
        proof = result["certificate"]
        verdict = pebblepush.verify(instance, result)
        assert bool(verdict) == holds(Plain.of(instance, proof["t"]), proof), instance
        accepted += bool(verdict)
    assert 30 < accepted < 120


@pytest.mark.parametrize("family", ["general", "two-valued", "improved", "restricted"])
def test_the_references_refutations_verify_bare(family):
    instances = [generate(family, 2 + seed % 6, seed).instance for seed in range(12)]
    runs = [check_bare_run(instance, Random(0)) for instance in instances]
    assert sum(run["refutations verified bare"] for run in runs) >= 5


def test_the_stored_cases_verify_bare():
    for path in sorted(CASES.glob("*.json")):
        check_bare_run(pebblepush.read_instance(path), Random(0))


def test_a_bare_count_past_its_limit_is_undecided_unless_the_plain_sum_settles_it(monkeypatch):
    bare = {"activated": ["a", "c"]}
    monkeypatch.setattr(placement, "MAX_UNKNOWNS", 4)
    assert verdict_on(PATH, 10, bare)
    monkeypatch.setattr(placement, "MAX_UNKNOWNS", 3)
    assert "have 4 places to try" in verdict_on(PATH, 10, bare).reason
    assert verdict_on(PATH, 10, bare).status == "undecided"
    assert z3_answer(script_for(PATH, 10, bare)) == "sat"
    assert verdict_on(PATH, 10, PRICED)
    assert verdict_on(PATH, 10, {"activated": ["a", "b", "c"]})


def test_no_answer_about_a_placement_is_undecided(monkeypatch):
    honest = z3.Solver.check

    def gives_up_on_unknowns(solver):
        return z3.unknown if "declare" in solver.sexpr() else honest(solver)

    monkeypatch.setattr(z3.Solver, "check", gives_up_on_unknowns)
    assert verdict_on(PATH, 10, {"activated": ["a", "c"]}).status == "undecided"


def test_a_false_claim_before_a_placement_is_still_found():
    schedule = {"makespan": 1, "assignment": dict(zip(PATH.jobs, "abcccc", strict=True))}
    result = FORMAT | schedule | {"certificate": {"t": 10, "activated": ["a", "c"]}}
    assert pebblepush.verify(PATH, result).condition == "makespan-holds"


def test_the_knapsack_keeps_exactly_the_undominated_pairs():
    random = Random(0)
    for _ in range(300):
        jobs = [Pair(random.randint(0, 4), random.randint(0, 3)) for _ in range(6)]
        room = random.randint(0, 12)
        sums = {Pair(0, 0)}
        for job in jobs:
            sums |= {Pair(weight + job.weight, value + job.value) for weight, value in sums}
        expected = []
        for pair in sorted(sums):
            better = [other for other in sums if other.weight <= pair.weight and other != pair]
            if pair.weight <= room and all(other.value < pair.value for other in better):
                expected.append(pair)
        assert Knapsacks().undominated(jobs, room) == expected


@pytest.mark.parametrize(("limit", "needed"), [("MAX_PAIRS", 8), ("MAX_WORK", 2 + 4 + 8)])
def test_job_values_past_a_limit_are_undecided(limit, needed, monkeypatch):
    """The two machines are of one kind, so the lists are made once."""
    monkeypatch.setattr(knapsack, limit, needed)
    assert verdict_on(THREE, 7, VALUES).condition == "values-exceed-caps"
    monkeypatch.setattr(knapsack, limit, needed - 1)
    assert verdict_on(THREE, 7, VALUES).status == "undecided"


def test_equal_jobs_cost_work_only_while_they_fit():
    knapsacks = Knapsacks()
    assert knapsacks.undominated([Pair(2, 1)] * 1000, 3) == [Pair(0, 0), Pair(2, 1)]
    assert knapsacks.work == 4


def test_caps_may_be_left_out_and_a_whole_number_may_have_a_point():
    assert verdict_on(build("5 a b"), 4, {"values": {"j0": 1.0}})
    with pytest.raises(InputError, match="missing key 'values'"):
        verdict_on(build("5 a b"), 4, {"caps": {}})


@pytest.mark.parametrize(
    ("certificate", "version"),
    [
        (None, 1),
        (PRICED, 1),
        ({"job": "values", "cases": {"values": PRICED, "b": "values"}}, 1),
        (VALUES, 2),
        ({"job": "j", "cases": {"a": PRICED, "b": {"job": "k", "cases": {"a": VALUES}}}}, 2),
    ],
)
def test_the_second_format_is_written_exactly_for_job_values(certificate, version):
    assert with_format({"certificate": certificate})["format"] == f"pebblepush-result/{version}"


def test_the_script_has_the_model_even_where_witnesses_settle_it(monkeypatch):
    for proof in PRICED, {"activated": ["a", "c"]}:
        script = script_for(PATH, 10, proof)
        assert script.count("declare-const") == 4
        assert "sums alone: 0." in script
        assert cvc5_answer(script) == "unsat"
    monkeypatch.setattr(export, "MAX_EXTRA_UNKNOWNS", 3)
    assert "declare-const" not in script_for(PATH, 10, PRICED)
    assert "sums alone: 1." in script_for(PATH, 10, PRICED)


def test_the_limit_on_the_script_covers_all_cases_together(monkeypatch):
    monkeypatch.setattr(export, "MAX_EXTRA_UNKNOWNS", 7)
    script = script_for(PATH, 10, {"job": "j2", "cases": {"a": PRICED, "c": PRICED}})
    assert script.count("declare-const") == 3 + 3
    monkeypatch.setattr(export, "MAX_EXTRA_UNKNOWNS", 5)
    script = script_for(PATH, 10, {"job": "j2", "cases": {"a": PRICED, "c": PRICED}})
    assert (script.count("declare-const"), "sums alone: 1." in script) == (3, True)


def test_the_script_exposes_a_false_claim_whose_sums_were_miscalculated(monkeypatch):
    monkeypatch.setattr("pebblepush_verifier.count._least_offers", lambda *_: [100])
    assert verdict_on(PATH, 13, PRICED)
    assert z3_answer(script_for(PATH, 13, PRICED)) == "sat"


def test_the_script_is_unsat_only_for_a_true_result():
    assert z3_answer(script_for(PATH, 10, {"activated": ["a", "c"]})) == "unsat"
    for proof in {"activated": ["a", "c"]}, {"activated": ["z"]}, VALUES:
        assert z3_answer(script_for(PATH, 13, proof)) == "sat"


@pytest.mark.parametrize("wrong", [None, 0, 1.5, [], object(), "a\0", "\ud800"], ids=range(7))
def test_a_wrong_argument_is_named(wrong, tmp_path):
    answer = pebblepush.solve(THREE, paper=True)
    calls = [
        ("instance", lambda: pebblepush.verify(wrong, answer)),
        ("result", lambda: pebblepush.verify(THREE, wrong)),
        ("instance", lambda: verify_files(wrong, tmp_path)),
        ("result", lambda: verify_files(tmp_path, wrong)),
        ("path", lambda: check.read_result(wrong)),
        ("path", lambda: answer.save(wrong)),
    ]
    for argument, call in calls:
        with pytest.raises(InputError, match=f"^{argument}: "):
            call()


@pytest.mark.parametrize("wrong", [None, "1", 10**5000], ids=["None", "text", "huge"])
def test_a_wrong_timeout_is_named(wrong, tmp_path):
    with pytest.raises(InputError, match=r"^timeout: expected a number of seconds"):
        verify_files(tmp_path, tmp_path, wrong)


def test_the_longest_guarantee_is_held_exactly():
    weight = "9" * 1000 + "." + "0" * 999 + "1"
    instance = build(f"{weight} a b")
    result = pebblepush.solve(instance).to_document()
    most = 10**2100 - 1
    assert pebblepush.verify(instance, result | {"guarantee": f"{most}/{most - 1}"})
    assert not pebblepush.verify(instance, result | {"guarantee": f"{most - 1}/{most}"})


def test_the_examples_in_the_docs_verify():
    def named(weights, jobs):
        return Instance.from_lists(weights, machines=["a", "b"], jobs=jobs.split())

    five, three = named([4, 4, 4, 4, 5], "j1 j2 j3 j4 j5"), named([3, 3, 2], "x y z")
    instances = [named([2, 2, 2], "x y z"), PATH, PATH, five, three]
    page = (ROOT / "docs" / "certificates.md").read_text("utf-8")
    examples = [json.loads(text) for text in re.findall(r"```json\n(.*)\n```", page)]
    ruled = Instance.from_lists(
        {"x": 4, "y": 4, "z": 6}, speeds={"a": 2, "b": 1}, apart=[["x", "y"]]
    )
    with_rules = {
        "format": "pebblepush-result/3",
        "lower_bound": 4.5,
        "certificate": examples.pop(),
    }
    assert pebblepush.verify(ruled, with_rules)
    for instance, certificate in zip(instances, examples, strict=True):
        assert pebblepush.verify(instance, FORMAT | {"certificate": certificate})
