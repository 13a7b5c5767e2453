"""The verifier against brute force, and against the rule written out with no shortcuts."""

from collections import Counter
from random import Random

import pytest

import pebblepush
from helpers import optimum
from pebblepush.testing import generate
from random_results import (
    FORMAT,
    Plain,
    exhaustive_split,
    holds,
    random_guess,
    random_instance,
    random_proof,
)


def checked_verdict(instance, case, proof, best):
    verdict = pebblepush.verify(instance, FORMAT | {"certificate": {"t": case.t} | proof})
    assert verdict.status != "undecided"
    assert bool(verdict) == holds(case, proof), (instance, case.t, proof)
    assert not (verdict and case.t >= best)
    return verdict


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_the_verifier_applies_exactly_the_documented_rule(seed):
    random, accepted = Random(seed), 0
    for _ in range(50):
        instance = random_instance(random)
        best = optimum(instance)
        for _ in range(8):
            case = Plain.of(instance, random_guess(random, best))
            accepted += bool(checked_verdict(instance, case, random_proof(random, case), best))
    assert accepted > 50


def test_twins_picked_at_random_pass_only_if_they_are_twins():
    """The rest of each proof is right, so the verdict turns on the twins alone."""
    random, seen = Random(0), Counter()
    while seen.total() < 600:
        instance = random_instance(random)
        best = optimum(instance)
        case = Plain.of(instance, max(0, best - random.randint(0, 1)))
        proof = exhaustive_split(random, case)
        if proof is not None:
            seen[checked_verdict(instance, case, proof, best).condition, case.t >= best] += 1
    assert min(seen["twins-same-jobs", True], seen["twins-same-load", True]) > 0


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("family", ["general", "two-valued", "restricted", "identical"])
def test_no_true_certificate_survives_being_moved_up_to_the_optimum(family, seed):
    instance = generate(family, machines=4, seed=seed).instance
    certificate = pebblepush.solve(instance, paper=seed % 2 == 0, time_limit=0.3).certificate
    moved = certificate | {"t": optimum(instance)}
    assert not pebblepush.verify(instance, FORMAT | {"certificate": moved})
