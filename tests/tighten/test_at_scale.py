"""The methods for large instances, each by itself and on instances of a moderate size."""

from itertools import count
from random import Random

import pytest

import pebblepush
from helpers import optimum
from pebblepush import Instance
from pebblepush.instance.paper import reference_instance
from pebblepush.results.answers import with_format
from pebblepush.results.certificates import certificate_document
from pebblepush.support.stages import listening
from pebblepush.testing import generate
from pebblepush.tighten import chains, clock, excerpts, forcing, loop, swaps
from pebblepush.tighten.clock import Clock, ProofSize
from pebblepush.tighten.search import Method


@pytest.fixture
def solve_by(monkeypatch):
    """With these methods alone, and for a number of looks at the clock that is no time."""

    def solve(instance, *methods, looks=3000, **options):
        asked = count()
        monkeypatch.setattr(loop, "METHODS", [Method(method.turns) for method in methods])
        monkeypatch.setattr(Clock, "has_time_to_verify", lambda *_: next(asked) < looks)
        return pebblepush.solve(instance, **options)

    return solve


def sparse(random, machines, per_machine=10, heaviest=100):
    weights = [random.randint(1, heaviest) for _ in range(machines * per_machine)]
    return weights, [random.sample(range(machines), random.randint(2, 4)) for _ in weights]


@pytest.mark.slow
@pytest.mark.parametrize("unit", [1, 10**30 + 1])
def test_chains_come_near_the_bound(unit, solve_by):
    weights, eligible = sparse(Random(0), 1100)
    weights = [unit * weight + (unit > 1) for weight in [*weights, 50]]
    instance = Instance.from_lists(weights, [*eligible, None], machines=1100)
    assert solve_by(instance, chains, gap=0.015).about["stopped"] == "gap reached"


def run_to_its_end(steps):
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def test_forced_moves_refute_only_what_is_false_and_often_all_of_it():
    tight = 0
    for seed in range(200):
        instance = Instance.from_lists(*sparse(Random(seed), 5, 2, 30), machines=5)
        problem, best = reference_instance(instance), optimum(instance)
        jobs = sorted(problem.movable, key=lambda j: -instance.weights[j])
        near = [[j for j in jobs if v in instance.eligible[j]] for v in problem.machines]
        assert run_to_its_end(forcing._Forcing(problem, near, best).refute(jobs)) is None
        for t in best - 1, best - 4:
            proof = run_to_its_end(forcing._Forcing(problem, near, t).refute(jobs))
            if proof is not None:
                tight += t == best - 1
                result = with_format({"certificate": certificate_document(instance, proof)})
                assert pebblepush.verify(instance, result)
    assert tight >= 10


@pytest.mark.slow
def test_forced_moves_prove_the_optimum_of_a_random_graph(solve_by):
    answer = solve_by(generate("graph", 3000, seed=5).instance, forcing)
    assert answer.lower_bound == 160
    assert str(answer.certificate).count("job") < 300


@pytest.mark.slow
def test_a_crowded_corner_of_a_large_instance_is_certified_by_its_own_jobs(solve_by):
    """Three machines have seven jobs of 300 or more, and the other machines are far from full."""
    weights, eligible = sparse(Random(0), 2500)
    corner = [300, 301, 302, 303, 304, 305, 306]
    instance = Instance.from_lists(weights + corner, eligible + [[0, 1, 2]] * 7, machines=2500)
    answer = solve_by(instance, excerpts, looks=300)
    assert answer.lower_bound == 903
    assert len(answer.certificate["values"]) <= 20


@pytest.mark.slow
def test_rounded_weights_give_a_bound_past_the_size_of_the_lp(solve_by):
    """No machine takes three of these, and one has to."""
    instance = Instance.from_lists(range(2000, 3301), machines=650)
    assert solve_by(instance, forcing, looks=10).lower_bound < 5400
    assert solve_by(instance, excerpts, looks=400).lower_bound >= 6000


@pytest.mark.slow
def test_swaps_fill_many_like_machines_to_the_bound(solve_by):
    random = Random(0)
    instance = Instance.from_lists([random.randint(200, 1000) for _ in range(1000)], machines=220)
    assert solve_by(instance, swaps).optimal


@pytest.mark.parametrize(("step", "has_time"), [(1e-9, True), (1e-3, False)])
def test_the_clock_goes_by_the_pace_that_it_measures(step, has_time, monkeypatch):
    monkeypatch.setattr(clock, "_seconds_per_step", lambda: step)
    problem = reference_instance(Instance.from_lists([1, 2], machines=2))
    measured = Clock(problem, [0, 1], seconds=600, started=clock.time.monotonic())
    assert measured.has_time_to_verify(ProofSize(nodes=1000)) == has_time


def test_verifying_is_announced():
    stages = []
    with listening(stages.append):
        pebblepush.solve(Instance.from_lists([1, 2], machines=2))
    assert stages == ["verifying"]
