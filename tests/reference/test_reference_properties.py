"""Each theorem against brute force, under random choices, with every check on."""

from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from helpers import optimum
from pebblepush.instance.paper import reference_instance
from pebblepush.testing import generate, instances
from pebblepush_reference import theorems
from random_runs import checked_search

THEOREM_FOR = {
    "general": theorems.theorem_2,
    "two-valued": theorems.theorem_1,
    "improved": theorems.theorem_3,
    "restricted": theorems.gairing_et_al,
}


def applies(theorem_for, instance):
    try:
        return theorem_for(reference_instance(instance))
    except theorems.NotApplicableError:
        return None


@pytest.mark.slow
def test_the_generators_reach_every_exit_rule_and_level():
    reached = Counter()
    for seed in range(100):
        for family, theorem_for in THEOREM_FOR.items():
            if applies(theorem_for, instance := generate(family, 2 + seed % 8, seed).instance):
                checked_search(instance, theorem_for, seed, reached)
    checked_search(generate("chain", 5).instance, theorems.theorem_1, 0, reached)
    shared = ["two-cycles", "forced-rock", "stuck", "Scheduled", "Pushed", "reachable", "level 3"]
    expected = {
        "matching": ["heavy-job", "no-matching", "Scheduled"],
        "algorithm-1": [*shared, "bad-system", "good-system"],
        "modified-algorithm-1": [*shared, "bad-system", "good-system"],
        "algorithm-2": [
            *shared,
            "heavy-job",
            "dedicated-load",
            "overloaded",
            "rule-1",
            "rule-2",
            "fake",
        ],
        "gairing": ["heavy-job", "dedicated-load", "stuck", "Scheduled", "Pushed"],
    }
    assert [(p, what) for p in expected for what in expected[p] if not reached[p, what]] == []


@pytest.mark.slow
@pytest.mark.parametrize("family", THEOREM_FOR)
@settings(max_examples=60)
@given(data=st.data(), seed=st.integers(0, 2**32))
def test_bound_optimum_makespan_and_ratio_are_in_order(family, data, seed):
    instance = data.draw(instances(family, max_machines=6))
    assume(applies(THEOREM_FOR[family], instance))
    answer = checked_search(instance, THEOREM_FOR[family], seed)
    bound, makespan = Fraction(answer.lower_bound), Fraction(answer.makespan)
    assert bound <= Fraction(optimum(instance), instance.scale) <= makespan
    assert makespan <= answer.guarantee * bound
