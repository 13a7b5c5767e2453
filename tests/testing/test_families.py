"""`generate`, and the instances that the strategies and the search may try."""

import hashlib
import json
from fractions import Fraction
from functools import cache
from itertools import islice

import pytest
from hypothesis import given, settings

import pebblepush
from helpers import events_of, optimum
from pebblepush.instance.spelling import spelled_out
from pebblepush.testing import FAMILIES, classical, generate, instances
from pebblepush.testing.classical import CLASSICAL
from pebblepush.testing.climbing import Search
from pebblepush.testing.dice import Dice
from pebblepush.testing.domains import domains_of
from pebblepush.testing.optimum import bracket_optimum, makespan_of
from pebblepush.testing.trials import Examiner
from schedulers import first_machine

DIGESTS_OF_THE_FIRST_RELEASE = {
    "restricted": "2b491a2c0f8b3edd",
    "identical": "a6d42a9d402ffd9a",
    "graph": "58e9c6a74ec0f6fb",
    "unit": "e43a8cef391d87b5",
    "two-valued": "43b3547d68b3c616",
    "improved": "9eea9748f2f09f1a",
    "general": "67e1c854aaf23ff0",
    "planted": "7c3ed253d891a96f",
    "planted-two-valued": "f6ffbc776eeb809f",
    "greedy-trap": "49ebf4d2774bb8c9",
    "chain": "8f6aca536689a856",
    "large-weights": "7a92f569023aca21",
}


@pytest.mark.parametrize("family", FAMILIES)
def test_generate_gives_what_it_always_gave(family):
    digest = hashlib.sha256()
    for machines in 1, 2, 3, 5, 10, 37:
        for seed in range(5):
            made = generate(family, machines, seed)
            digest.update(json.dumps([made.instance.to_document(), made.optimum]).encode())
    assert digest.hexdigest()[:16] == DIGESTS_OF_THE_FIRST_RELEASE[family]


@pytest.mark.parametrize("family", FAMILIES)
def test_families_repeat_from_their_seed_and_planted_optima_are_true(family, cli):
    for machines in 1, 2, 4:
        made = generate(family, machines, seed=machines)
        assert made.optimum in (None, optimum(made.instance))
    written = json.loads(cli("generate", family, "--machines", 4, "--seed", 4).out)
    assert spelled_out(made.instance).items() <= written.items()
    assert written.get("note") == (made.optimum and f"optimum {made.optimum}")
    assert family in cli("generate").out


@cache
def tried(family, **limits):
    """The instances that a short search starts from, and some that it climbs to."""
    domains = domains_of([family], max_machines=3, **limits)
    search = Search(Examiner(first_machine, None), domains, 60, Dice.seeded(0))
    return [found.trial.instance for found in islice(search, 200)]


def features(drawn):
    found = set()
    for instance in drawn:
        if any(instance.dedicated):
            found.add("dedicated")
        if 0 in instance.weights:
            found.add("zeros")
        if instance.scale > 1:
            found.add("decimals")
    return found


EVERYTHING = {"dedicated", "zeros", "decimals"}
FEATURES = dict.fromkeys(FAMILIES, EVERYTHING) | {
    "identical": {"zeros", "decimals"},
    "unit": {"dedicated"},
    "two-valued": {"dedicated", "decimals"},
    "improved": {"dedicated", "decimals"},
    "planted-two-valued": {"dedicated"},
    "greedy-trap": set(),
    "chain": set(),
}


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_draws_all_that_it_allows_and_no_more(family):
    assert features(tried(family)) == FEATURES[family]


@pytest.mark.parametrize("feature", sorted(EVERYTHING))
def test_each_feature_can_be_turned_off(feature):
    assert features(tried("general", **{feature: False})) == EVERYTHING - {feature}


def test_identical_machines_have_dedicated_loads_on_request():
    assert features(tried("identical", dedicated=True)) == EVERYTHING
    with pytest.raises(pebblepush.InputError, match="chain cannot have dedicated loads"):
        instances("chain", dedicated=True)


def test_a_strategy_draws_them_too():
    drawn = []

    @settings(max_examples=60)
    @given(instances("graph", max_machines=3, max_jobs=4))
    def collect(instance):
        drawn.append(instance)

    collect()
    assert features(drawn) == EVERYTHING
    assert max(len(instance.machines) for instance in drawn) == 3
    assert max(len(instance.jobs) for instance in drawn) == 4


def reaches(instance):
    return {len(machines) for machines in instance.eligible}


def guarantee(instance):
    return pebblepush.solve(instance, paper=True).guarantee


def has_two_weights_far_apart(instance):
    weights = sorted(set(instance.weights))
    return len(weights) < 2 or (len(weights) == 2 and weights[1] >= 2 * weights[0])


PROMISES = {
    "identical": lambda instance: reaches(instance) <= {len(instance.machines)},
    "graph": lambda instance: reaches(instance) <= {min(2, len(instance.machines))},
    "unit": lambda instance: set(instance.weights) <= {1},
    "two-valued": lambda instance: guarantee(instance) <= Fraction(3, 2),
    "improved": has_two_weights_far_apart,
    "general": lambda instance: guarantee(instance) <= Fraction(29, 15),
    "planted": lambda instance: optimum(instance) == 100 * instance.scale,
    "planted-two-valued": lambda instance: set(instance.weights) <= {20, 60},
    "greedy-trap": lambda instance: optimum(instance) == 3 * len(instance.machines),
    "chain": lambda instance: optimum(instance) == 1,
    "large-weights": lambda instance: all(w == 0 or w > 10**6 for w in instance.weights),
}


@pytest.mark.slow
@pytest.mark.parametrize("family", PROMISES)
def test_the_search_never_leaves_its_family(family):
    assert [instance for instance in tried(family) if not PROMISES[family](instance)] == []


@pytest.mark.parametrize("family", FAMILIES)
def test_what_the_search_builds_is_what_a_file_would_give(family):
    for instance in tried(family):
        assert pebblepush.Instance.from_document(instance.to_document()) == instance


@pytest.mark.parametrize("family", ["restricted", "identical", "large-weights"])
def test_branch_and_bound_finds_the_true_optimum(family):
    for instance in tried(family):
        bracket = bracket_optimum(instance, [])
        assert bracket.bound == makespan_of(instance, bracket.placement) == optimum(instance)


@pytest.mark.parametrize("build", CLASSICAL)
def test_each_classical_instance_comes_with_an_optimal_schedule(build):
    for machines in range(1, 5):
        sketch = build(machines)
        assert max(sketch.home_loads()) == optimum(sketch.instance())


@pytest.mark.parametrize(
    ("build", "algorithm"),
    [
        (classical.against_theorem_1, "two-valued"),
        (classical.against_theorem_2, "general"),
        (classical.against_theorem_3, "improved"),
    ],
)
def test_the_paper_reaches_its_ratio_on_its_worst_cases(build, algorithm):
    for size in range(1, 9):
        instance = build(size).instance()
        *_, scheduled, ended = events_of(instance, None, algorithm=algorithm)
        assert makespan_of(instance, scheduled.placement) == ended.ratio * optimum(instance)
