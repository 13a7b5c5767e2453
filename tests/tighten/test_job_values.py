"""The configuration LP and what is built on it: job values, dives and case splits."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest

import pebblepush
from helpers import build, optimum
from pebblepush import Instance
from pebblepush.instance import loads_of
from pebblepush.instance.paper import reference_instance
from pebblepush.results.answers import with_format
from pebblepush.results.certificates import Cases, certificate_document
from pebblepush.tighten import configuration_lp, identical, valuation
from pebblepush.tighten.configuration_lp import Fractional, Refuted, relax
from pebblepush.tighten.dive import pack
from pebblepush.tighten.knapsack import Knapsack, items_for
from pebblepush.tighten.packing import Packing
from pebblepush.tighten.valuation import Valuation, at_highest_guess, smallest_certificate
from pebblepush.tighten.value_cases import ValueCases
from pebblepush_verifier.knapsack import Knapsacks

LONG = 600
"""For runs that end by closing the gap, so that no test depends on the clock."""

TIMES = "476 397 461 991 434 569 420 433 409 525 530 470 542 714 398 573 412 501 476 662"
LP_FITS_BELOW_THE_OPTIMUM = Instance.from_lists(map(int, TIMES.split()), machines=5)


def finish(steps):
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def packing_of(instance, t):
    return Packing.of(reference_instance(instance), t)


def is_verified(instance, proof):
    result = with_format({"certificate": certificate_document(instance, proof)})
    return bool(pebblepush.verify(instance, result))


def makespan_of(instance, placed):
    placement = [placed.get(j, machines[0]) for j, machines in enumerate(instance.eligible)]
    assert all(v in machines for v, machines in zip(placement, instance.eligible, strict=True))
    return max(loads_of(instance, placement))


def mixed_instance(seed):
    """Equal jobs, weightless ones, twins, dedicated loads, and weights too large for a table."""
    random, machines = Random(seed), 3 + seed % 2
    lists = [None] if seed % 3 == 0 else [None, None, [0, 1], [0, 1, 2], [1, 2], [2]]
    eligible = [None, *random.choices(lists, k=8)]
    unit = random.choice([1, 1, 10**12])
    pool = [0, *(random.randint(3 * unit, 14 * unit) for _ in range(6))]
    weights = [5 * unit, *random.choices(pool, k=8)]
    dedicated = {0: random.choice([0, 0, 2, 7]) * unit}
    return Instance.from_lists(weights, eligible, machines=machines, dedicated=dedicated)


def planted(machines, jobs_each, load, seed):
    random, weights = Random(seed), []
    for _ in range(machines):
        cuts = [0, *sorted(random.sample(range(1, load), jobs_each - 1)), load]
        weights += [cuts[k + 1] - cuts[k] for k in range(jobs_each)]
    return Instance.from_lists(weights, machines=machines)


@pytest.mark.parametrize("unit", [1, 10**12])
@pytest.mark.parametrize("seed", range(15))
def test_the_knapsack_agrees_with_every_subset(seed, unit):
    random, room = Random(seed), 40 * unit
    weights = [random.randint(1, 25 * unit) for _ in range(4)]
    values = [random.randint(1, 30) for _ in weights]
    counts = [random.randint(1, min(3, room // weight)) for weight in weights]
    items = [item for k in range(4) for item in items_for(k, counts[k], weights[k], values[k])]
    jobs = [k for k in range(4) for _ in range(counts[k])]
    subsets = {chosen for size in range(len(jobs) + 1) for chosen in combinations(jobs, size)}
    solved = Knapsack(items, room)
    for limit in 0, weights[0] - 1, weights[0], room // 2, room:
        fitting = [chosen for chosen in subsets if sum(weights[k] for k in chosen) <= limit]
        assert solved.cap(limit) == max(sum(values[k] for k in chosen) for chosen in fitting)
    for last in range(len(items)):
        contents = solved.contents_ending_with(last, room)
        assert Counter(contents) <= Counter(jobs)
        assert sum(weights[k] for k in contents) <= room
        assert sum(values[k] for k in contents) == solved.best_ending_with(last, room)


@pytest.mark.parametrize("seed", range(60))
def test_cases_with_values_decide_either_side_of_the_optimum(seed):
    instance = mixed_instance(seed)
    best = optimum(instance)
    placed = finish(ValueCases(lambda size: True).decide(packing_of(instance, best), []))
    assert makespan_of(instance, placed) == best
    if best > max(reference_instance(instance).dedicated_load):
        proof = finish(ValueCases(lambda size: True).decide(packing_of(instance, best - 1), []))
        assert is_verified(instance, proof)


@pytest.mark.parametrize("seed", range(40))
def test_a_dive_finds_the_optimum_and_nothing_below(seed):
    instance = mixed_instance(seed)
    best = optimum(instance)
    assert makespan_of(instance, finish(pack(packing_of(instance, best), [], 4, 3))) == best
    if best > max(reference_instance(instance).dedicated_load):
        assert finish(pack(packing_of(instance, best - 1), [], 4, 3)) is None


def test_where_the_lp_fits_below_the_optimum_cases_close_the_gap():
    instance = LP_FITS_BELOW_THE_OPTIMUM
    packing = packing_of(instance, 2084)
    assert isinstance(finish(relax(packing, [])), Fractional)
    assert isinstance(finish(ValueCases(lambda size: True).decide(packing, [])), Cases)
    assert finish(ValueCases(lambda size: False).decide(packing, [])) is None
    answer = pebblepush.solve(instance, time_limit=LONG)
    assert (answer.lower_bound, answer.to_document()["format"]) == (2085, "pebblepush-result/2")


def test_values_are_scaled_down_and_taken_to_the_highest_guess():
    instance = Instance.from_lists([400, 410, 420, 430, 440], machines=2)
    relaxed = finish(relax(packing_of(instance, 1060), [], extra_rounds=10))
    assert isinstance(relaxed, Refuted)
    highest = finish(at_highest_guess(relaxed.valuation, 2000))
    proof = finish(smallest_certificate(highest, 1.25))
    assert (proof.t, proof.values, proof.caps) == (1229, dict.fromkeys(range(5), 1), {0: 2, 1: 2})


def test_values_see_that_big_jobs_cannot_share_a_machine():
    instance = build("10 a b", "10 b c", *["3 a c"] * 3, "2 a c")
    relaxed = finish(relax(packing_of(instance, 10), []))
    assert is_verified(instance, finish(smallest_certificate(relaxed.valuation, 1.25)))


def test_every_formula_refutes_its_guess_and_each_is_needed():
    strongest = set()
    for seed in range(300):
        random, machines = Random(seed), 2 + seed % 4
        lightest = random.choice([1, 10, 30])
        weights = [random.randint(lightest, 40) for _ in range(machines + 1 + seed % 7)]
        instance = Instance.from_lists(weights, machines=machines)
        plain = max(*weights, -(-sum(weights) // machines))
        found = list(identical.candidates(packing_of(instance, plain), sum(weights)))
        for candidate in found:
            assert Valuation(candidate.packing, candidate.values).refutes
        if found:
            best = max(found, key=lambda candidate: candidate.packing.t)
            is_count = set(best.values) == {1}
            is_lonely = best.packing.t in best.values
            strongest.add("count" if is_count else "lonely" if is_lonely else "crowd")
    assert strongest == {"count", "lonely", "crowd"}


@pytest.mark.parametrize("few_pairs", [0, 10**9])
def test_the_verifier_never_lists_more_pairs_than_a_certificate_says(monkeypatch, few_pairs):
    counters = []
    monkeypatch.setattr(valuation, "FEW_PAIRS", few_pairs)
    monkeypatch.setattr(valuation, "MAX_PAIRS", 10**12)
    start = Knapsacks.__init__
    monkeypatch.setattr(Knapsacks, "__init__", lambda self: counters.append(self) or start(self))
    for instance in map(mixed_instance, range(40)):
        t = optimum(instance) - 1
        if t >= max(reference_instance(instance).dedicated_load):
            relaxed = finish(relax(packing_of(instance, t), []))
            if isinstance(relaxed, Refuted):
                proof = finish(smallest_certificate(relaxed.valuation, 100))
                assert is_verified(instance, proof)
                assert counters[-1].work <= proof.pairs
    assert len(counters) > 20


@pytest.mark.parametrize("limit", ["MAX_PAIRS", "MAX_WORK", "MOST_PAIRS"])
def test_values_past_a_limit_are_not_made_a_certificate(monkeypatch, limit):
    instance = Instance.from_lists([4 * 10**6 + k for k in range(5)], machines=2)
    counting = Valuation(packing_of(instance, 11 * 10**6), [1] * 5)
    assert finish(smallest_certificate(counting, 2)) is not None
    monkeypatch.setattr(valuation, "FEW_PAIRS", 0)
    monkeypatch.setattr(valuation, limit, 2)
    assert finish(smallest_certificate(counting, 2)) is None


def test_an_lp_that_gives_up_decides_nothing(monkeypatch):
    monkeypatch.setattr(configuration_lp._Master, "solve", lambda self: False)
    packing = packing_of(LP_FITS_BELOW_THE_OPTIMUM, 2084)
    assert finish(relax(packing, [])) is None
    assert finish(ValueCases(lambda size: True).decide(packing, [])) is None


@pytest.mark.parametrize(("machines", "jobs_each", "load"), [(15, 3, 3000), (400, 3, 300)])
def test_a_perfect_packing_of_identical_machines_closes(machines, jobs_each, load):
    answer = pebblepush.solve(planted(machines, jobs_each, load, seed=1), time_limit=LONG)
    assert (answer.lower_bound, answer.makespan) == (load, load)


def test_a_run_that_needs_the_lp_repeats():
    instance = planted(10, 3, 3000, seed=2)
    first, second = (pebblepush.solve(instance, time_limit=LONG) for _ in range(2))
    assert first.to_document() == second.to_document()


@pytest.mark.slow
def test_values_do_not_depend_on_the_size_of_the_weights():
    random = Random(3)
    weights = [random.randrange(10**14, 10**15) for _ in range(14)]
    assert pebblepush.solve(Instance.from_lists(weights, machines=4), time_limit=LONG).optimal
