"""Each index behind a figure's question gives an answer that a plain scan gives."""

from collections import Counter
from random import Random

import pytest

import plain_scans as scan
from helpers import build, events_of, of_kind
from pebblepush.instance.paper import reference_instance
from pebblepush.testing import generate
from pebblepush_reference import events as e
from pebblepush_reference import orientation, theorems
from pebblepush_reference.activated import ActivatedSet
from pebblepush_reference.choices import Choices
from pebblepush_reference.conflict_set import ConflictSet, IdleMachines
from pebblepush_reference.preliminaries import preprocess
from pebblepush_reference.state import State
from pebblepush_reference.two_valued import Systems
from random_runs import checked_search


def is_least_of(answer, scanned):
    return answer == min(scanned, default=None)


def is_one_of(answer, scanned):
    return answer in scanned if scanned else answer is None


def is_all_of(answer, scanned):
    return sorted(answer) == sorted(scanned)


def is_equal(answer, scanned):
    return answer == scanned


def stays_good(systems, v):
    return not scan.is_bad(systems, v) and not scan.is_bad(systems, v, systems.classes.w)


QUESTIONS = {
    "general": [
        (orientation.Orientation, "forced_edge", scan.forced_edges, is_least_of),
        (ConflictSet, "edge_from_outside", scan.edges_from_outside, is_one_of),
        (ConflictSet, "neutral_edges", scan.neutral_edges_at, is_all_of),
        (IdleMachines, "meeting", scan.rules_met, is_one_of),
        (ActivatedSet, "reachable_from", scan.reachable, is_all_of),
    ],
    "two-valued": [
        (ActivatedSet, "reachable", scan.reachable, is_all_of),
        (Systems, "in_bad_system", scan.is_bad, is_equal),
        (Systems, "critical_in_good_system_of", scan.critical_in_good_system_of, is_all_of),
        (Systems, "stays_good", stays_good, is_equal),
    ],
}


@pytest.mark.slow
@pytest.mark.parametrize("family", QUESTIONS)
def test_each_question_in_a_run_gets_the_answer_of_a_scan(family, monkeypatch):
    asked = Counter()

    def hold_against_scan(owner, name, plain_scan, agree):
        indexed = getattr(owner, name)

        def compared(*arguments, **options):
            answer = indexed(*arguments, **options)
            assert agree(answer, plain_scan(*arguments, **options)), name
            asked[name, bool(answer)] += 1
            return answer

        monkeypatch.setattr(owner, name, compared)

    monkeypatch.setattr(orientation, "Marked", scan.RememberedMarked)
    for question in QUESTIONS[family]:
        hold_against_scan(*question)
    for seed in range(150):
        instance = generate(family, 4 + seed % 12, seed).instance
        events_of(instance, algorithm=family, start="random", seed=seed)
    assert len(asked) == 2 * len(QUESTIONS[family])
    assert min(asked.values()) >= 10


def test_what_is_reachable_stays_so_until_it_is_activated():
    """Figure 1 activates all that it finds, but the index does not rely on that."""
    problem = reference_instance(build("1 a b c", "1 b d", "1 d e"))
    A = ActivatedSet(State(preprocess(problem, {}), Choices(), e.ignore))
    for v, reachable in (0, [1, 2]), (1, [2, 3]), (3, [2, 4]), (2, [4]), (4, []):
        A.activate(v, 0, "reachable", None)
        assert sorted(A.reachable()) == reachable


@pytest.mark.slow
def test_no_lemma_needs_a_fixed_order_of_ties():
    """Every check holds, Lemmas 5 to 8 among them, with each tie broken afresh at random."""
    reached = Counter()
    for seed in range(60):
        instance = generate("general", 4 + seed % 8, seed).instance
        with scan.any_legal_order(Random(seed)):
            checked_search(instance, theorems.theorem_2, seed, reached)
    assert reached["algorithm-2", "Pushed"] > 100


def test_a_tie_can_change_which_machine_is_overloaded_but_not_the_levels():
    instance, overloaded, levels = build("100 a b", a=95, b=95), set(), set()
    for seed in range(10):
        with scan.any_legal_order(Random(seed)):
            activations = of_kind(events_of(instance, 100, beta="7/10"), e.Activated)
        overloaded.add(activations[0].machine)
        levels.add(frozenset((x.machine, x.level) for x in activations))
    assert (overloaded, levels) == ({0, 1}, {frozenset([(0, 0), (1, 0)])})
