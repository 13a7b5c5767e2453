"""Change a threshold, or drop a rule or a condition of Push: a proof or a check has to notice."""

import inspect
import textwrap
from fractions import Fraction
from functools import cache

import pytest
from attrs import evolve

from helpers import case, events_of
from pebblepush.instance.paper import reference_instance
from pebblepush.testing import generate
from pebblepush_proofs import bounded, guesses, runner
from pebblepush_reference import (
    gairing,
    general,
    orientation,
    preliminaries,
    search,
    theorems,
    two_valued,
)
from pebblepush_reference.invariants import Checker, Report, Violation
from pebblepush_reference.invariants.general import GeneralChecks
from pebblepush_verifier import rule
from random_runs import checked_search

NUDGES = [Fraction(99, 100), Fraction(101, 100)]


@cache
def true_obligations():
    return {obligation.smtlib() for obligation in runner.all_obligations()}


@pytest.fixture
def some_proof_is_refuted(monkeypatch):
    """By a counterexample, or by a proof that a bound is no longer sharp. `unknown` is neither."""
    unchanged = true_obligations()
    monkeypatch.setattr("pebblepush_proofs.obligation.TIMEOUT_MS", 3_000)

    def is_refuted():
        for obligation in runner.obligations():
            if obligation.smtlib() in unchanged:
                continue
            outcome = obligation.check()
            if not outcome.passed and "counterexample" in outcome.detail:
                return True
        return False

    return is_refuted


def counterexample_of_a_whole_guess(theorem):
    shapes = [shape for shape in guesses.shapes() if shape.theorem == theorem]
    failures = filter(None, (guesses.explore(shape).failure for shape in shapes))
    failure = next(failures, "none")
    assert "with the counterexample" in failure
    return failure


def edit(monkeypatch, owner, name, old, new):
    """Change the text of one function, as a slip of the hand would."""
    function = getattr(owner, name)
    source = textwrap.dedent(inspect.getsource(function))
    assert old in source
    defined = {}
    exec(source.replace(old, new), function.__globals__, defined)
    monkeypatch.setattr(owner, name, defined[name])


@pytest.mark.slow
def test_nothing_is_refuted_without_a_change(some_proof_is_refuted):
    assert not some_proof_is_refuted()


@pytest.mark.parametrize("factor", NUDGES)
@pytest.mark.parametrize("name", ["rock", "target", "room", "light"])
def test_changing_a_general_threshold_breaks_a_proof(
    name, factor, monkeypatch, some_proof_is_refuted
):
    at = orientation.Thresholds.at

    def nudged(t, beta):
        return evolve(at(t, beta), **{name: factor * getattr(at(t, beta), name)})

    monkeypatch.setattr(orientation.Thresholds, "at", nudged)
    assert some_proof_is_refuted()


@pytest.mark.slow
@pytest.mark.parametrize("shift", [-1, 1])
@pytest.mark.parametrize("name", ["target", "improved_target"])
def test_changing_a_two_valued_target_breaks_a_proof(
    name, shift, monkeypatch, some_proof_is_refuted
):
    original = getattr(two_valued, name)
    monkeypatch.setattr(two_valued, name, lambda *given: original(*given) + shift)
    assert some_proof_is_refuted()


@pytest.mark.parametrize("shift", [-1, 1])
@pytest.mark.parametrize("name", ["is_uncritical", "is_critical", "is_hypercritical"])
def test_changing_a_node_class_breaks_a_proof(name, shift, monkeypatch, some_proof_is_refuted):
    original = getattr(two_valued.Classes, name)
    monkeypatch.setattr(two_valued.Classes, name, lambda self, load: original(self, load + shift))
    assert some_proof_is_refuted()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [
        (orientation, "LEAST_BETA", Fraction(56, 100)),
        (orientation, "LEAST_BETA", Fraction(58, 100)),
        (gairing, "target", lambda t, W: t + W),
        (theorems, "ratio_of_theorem_1", lambda: Fraction(7, 5)),
        (theorems, "ratio_of_theorem_1", lambda: Fraction(8, 5)),
        (theorems, "ratio_of_theorem_2", lambda beta: Fraction(5, 3) + beta / 4),
        (theorems, "ratio_of_theorem_2", lambda beta: Fraction(5, 3) + beta / 2),
        (search, "midpoint", lambda low, high: low),
        (rule, "is_big", lambda weight, t: 2 * weight >= t),
        (rule, "fits", lambda weight, dedicated, t: dedicated + weight < t),
        (rule, "rounded_down", lambda room, step: f"(* {step} (div (- {room} 1) {step}))"),
    ],
)
def test_changing_another_constant_breaks_a_proof(
    owner, name, value, monkeypatch, some_proof_is_refuted
):
    monkeypatch.setattr(owner, name, value)
    assert some_proof_is_refuted()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("owner", "name", "old", "new"),
    [
        (theorems.Theorem, "procedure", "2 * instance.heavy_weight", "instance.heavy_weight"),
        (theorems.Theorem, "procedure", "t >= 2 * instance.heavy", "t > 2 * instance.heavy"),
        (theorems.Theorem, "procedure", "2 * instance.light_weight", "3 * instance.light_weight"),
        (theorems.Theorem, "procedure", "2 * instance.light_weight", "instance.light_weight"),
        (theorems.Theorem, "procedure", "t < instance.largest", "t <= instance.largest"),
        (theorems.Theorem, "procedure", "if is_below_a_dedicated_job", "if False"),
        (theorems.Theorem, "classes", "math.floor(target)", "math.floor(target) + 5"),
        (theorems.Theorem, "classes", "math.floor(target)", "math.ceil(target)"),
        (theorems.Theorem, "classes", ", W, w)", ", w, W)"),
        (theorems.Theorem, "thresholds", "at(t,", "at(t + 1,"),
        (theorems, "theorem_3", " or 2 * w > W", ""),
        (theorems, "theorem_1", "heaviest_hyper_edge(instance) == W", "False"),
        (theorems, "theorem_1", "job.weight not in (w, W)", "False"),
        (theorems, "theorem_2", "h > beta * max(W, t)", "False"),
        (theorems, "theorem_2", "LEAST_BETA <= beta", "0 <= beta"),
    ],
)
def test_changing_the_choice_of_procedure_breaks_a_proof(
    owner, name, old, new, monkeypatch, some_proof_is_refuted
):
    edit(monkeypatch, owner, name, old, new)
    assert some_proof_is_refuted()


@pytest.mark.parametrize(("shift", "claim"), [(5, "makespan ≤ target"), (-5, "has no schedule")])
@pytest.mark.parametrize(
    ("theorem", "owner", "name"),
    [
        ("Theorem 1", two_valued, "algorithm_1"),
        ("Theorem 3", two_valued, "algorithm_1"),
        ("Theorem 2", general, "algorithm_2"),
    ],
)
def test_handing_a_core_algorithm_another_target_breaks_a_whole_guess(
    theorem, owner, name, shift, claim, monkeypatch
):
    algorithm = getattr(owner, name)

    def with_another_target(state, given):
        return algorithm(state, evolve(given, target=given.target + shift))

    monkeypatch.setattr(owner, name, with_another_target)
    assert claim in counterexample_of_a_whole_guess(theorem)


def test_losing_load_in_preprocessing_breaks_a_whole_guess(monkeypatch):
    monkeypatch.setattr(preliminaries, "split_parallel", lambda heavier, lighter: (0, 0))
    assert "makespan ≤ target" in counterexample_of_a_whole_guess("Theorem 2")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("owner", "name", "replacement", "family", "statement"),
    [
        (general, "rule_1", lambda graph, v: None, "general", "Rule"),
        (general, "rule_2", lambda graph, v: None, "general", "Rule 2"),
        (general, "goes_one_level_up", lambda move, level: True, "general", r"Definition 4\(2\)"),
        (general, "stays_within_target", lambda graph, v: True, "general", r"Definition 4\(3\)"),
        (
            general,
            "is_leaf_or_stays_uncritical",
            lambda graph, v: True,
            "general",
            r"Definition 4\(4\)",
        ),
        (
            two_valued,
            "goes_one_level_up",
            lambda move, level: True,
            "two-valued",
            r"Definition 3\(2\)",
        ),
        (two_valued, "can_take_pebble", lambda *_: True, "two-valued", r"Definition 3\(3\)"),
        (two_valued, "lowest_first", lambda level: [level], "two-valued", r"Definition 3\(4\)"),
    ],
)
def test_dropping_a_rule_or_a_push_condition_fails_a_check(
    owner, name, replacement, family, statement, monkeypatch
):
    monkeypatch.setattr(owner, name, replacement)
    with pytest.raises(Violation, match=statement):
        for seed in range(400):
            checked_search(generate(family, 8, seed).instance, theorems.best_theorem, seed)


def test_without_rule_2_lemma_4_itself_fails(monkeypatch):
    """With the checks of Figure 6 blinded too, it is the load inequality that gives way."""
    monkeypatch.setattr(general, "rule_2", lambda graph, v: None)
    monkeypatch.setattr(GeneralChecks, "rule_2_causes", lambda self, v: [])
    monkeypatch.setattr(GeneralChecks, "check_rounds", lambda self: None)
    checker = Checker(reference_instance(instance := case("rule-2-needed")), Report())
    with pytest.raises(Violation, match="Lemma 4"):
        events_of(instance, 100, beta="7/10", listener=checker)


@pytest.mark.parametrize("name", ["rule_1", "rule_2"])
def test_the_symbolic_run_finds_weights_that_expose_a_dropped_rule(name, monkeypatch):
    monkeypatch.setattr(general, name, lambda graph, v: None)
    failure = bounded.explore(bounded.Shape("Algorithm 2", 3, ((0, 1), (1, 2)), ())).failure
    assert "Rule" in failure
    assert "beta = " in failure
