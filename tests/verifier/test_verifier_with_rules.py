"""The verifier on instances with rules, held against brute force."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

import pebblepush
from pebblepush import InputError, Instance
from pebblepush_verifier import ruled
from ruled import makespan_of, mixed_document, optimum_of, result_of
from ruled_results import FORMAT, RULE_KEYS, random_ruled_result


@pytest.fixture(scope="module")
def sample():
    random = Random(0)
    return [random_ruled_result(random) for _ in range(1200)]


def is_true(document, result):
    optimum = optimum_of(document)
    assignment = result.get("assignment")
    if assignment and makespan_of(document, assignment) != Fraction(result["makespan"]):
        return False
    if optimum is None:
        return True
    if result.get("infeasible") or Fraction(result.get("lower_bound", 0)) > optimum:
        return False
    return not result.get("certificate") or Fraction(result["certificate"]["t"]) < optimum


def false_acceptances(sample):
    accepted = [
        (document, result)
        for document, result in sample
        if pebblepush.verify(Instance.from_document(document), result)
    ]
    assert len(accepted) > len(sample) // 4
    return [pair for pair in accepted if not is_true(*pair)]


@pytest.mark.slow
def test_no_accepted_result_is_false(sample):
    assert false_acceptances(sample) == []


@pytest.mark.slow
def test_the_sample_would_show_an_unsound_verifier(sample, monkeypatch):
    monkeypatch.setattr(ruled.Rates, "gain", lambda self, item: 0)
    assert false_acceptances(sample)


@pytest.mark.slow
def test_a_result_is_rejected_once_a_rule_that_its_bound_needs_is_dropped():
    needed = Counter()
    for seed in range(400):
        document = mixed_document(Random(seed))
        result = result_of(Instance.from_document(document))
        bound = {key: result.get(key) for key in ("format", "lower_bound", "certificate")}
        for key in RULE_KEYS:
            looser = {name: part for name, part in document.items() if name != key}
            if key == "speeds":
                looser[key] = dict.fromkeys(document["machines"], 6)
            if not is_true(looser, bound | {"lower_bound": 0}):
                needed[key] += 1
                assert not pebblepush.verify(Instance.from_document(looser), bound)
    assert min(needed[key] for key in RULE_KEYS) >= 10


def test_an_old_certificate_is_about_each_jobs_least_time():
    instance = Instance.from_lists([{"a": 4, "b": 9}, {"a": 4, "b": 9}])
    for t, status in (3, "verified"), (4, "rejected"):
        result = {"format": "pebblepush-result/1", "certificate": {"t": t, "activated": []}}
        assert pebblepush.verify(instance, result).status == status


def test_too_many_tries_are_undecided(monkeypatch):
    instance = Instance.from_lists([2, 2, 2], machines=2, max_jobs=2)
    values = {"values": dict.fromkeys("012", 1), "caps": {"0": 1, "1": 1}}
    result = FORMAT | {"certificate": {"t": 3} | values}
    assert pebblepush.verify(instance, result)
    monkeypatch.setattr(ruled, "MAX_TRIES", 2)
    assert pebblepush.verify(instance, result).status == "undecided"


JOBS = [{"id": "x", "weight": 6}, {"id": "y", "weight": 2}]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"speeds": {"a": 0}}, "speeds of 'a': it has to be above 0"),
        ({"speeds": {"q": 2}}, "speeds: unknown machine 'q'"),
        ({"max_jobs": {"a": -1}}, "max_jobs of 'a': -1 is negative"),
        ({"max_jobs": {"a": 1.5}}, "expected a whole number"),
        ({"max_jobs": {"q": 1}}, "max_jobs: unknown machine 'q'"),
        ({"together": [["x", "q"]]}, "together: unknown job 'q'"),
        ({"apart": [["x", "x"]]}, "lists a job twice"),
        ({"apart": ["x", "y"]}, "apart: expected a list"),
        ({"jobs": [{"id": "x", "weights": {"q": 1}}]}, "unknown machine 'q'"),
        ({"jobs": [{"id": "x", "weight": 1, "weights": {"a": 1}}]}, "stands in place of"),
        ({"jobs": [{"id": "x", "weight": 1, "copies": 0}]}, "it has to be above 0"),
        ({"jobs": [{"id": "x", "weight": 1, "copies": 10**9}]}, "more jobs than the limit"),
        ({"jobs": [JOBS[0] | {"copies": 2}, {"id": "x#1", "weight": 1}]}, "duplicate job id"),
    ],
)
def test_a_bad_rule_is_named(change, message):
    with pytest.raises(InputError, match=message):
        Instance.from_document({"machines": ["a", "b"], "jobs": JOBS} | change)


def test_empty_rules_leave_the_plain_problem():
    plain = {"machines": ["a", "b"], "jobs": JOBS}
    empty = {"speeds": {"a": 1}, "max_jobs": {}, "together": [["x"]], "apart": []}
    assert Instance.from_document(plain | empty) == Instance.from_document(plain)
