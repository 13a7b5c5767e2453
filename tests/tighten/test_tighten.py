"""Plain `solve`: better than the paper on both sides, and never wrong."""

from decimal import Decimal
from itertools import product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pebblepush
from helpers import build, case, optimum
from pebblepush import Instance
from pebblepush.instance import loads_of
from pebblepush.instance.paper import reference_instance
from pebblepush.results.certificates import Cases, certificate_document
from pebblepush.testing import FAMILIES, generate, instances
from pebblepush.tighten import cases, exact, loop, two_weights
from pebblepush.tighten.beam import fill
from pebblepush.tighten.best import Best
from pebblepush.tighten.local_search import LocalSearch
from pebblepush.tighten.search import Method
from pebblepush.tighten.subset_sums import subset_sums
from pebblepush.tighten.work import advance
from pebblepush_reference.certificate import Certificate

LONG = 600
"""For runs that end by closing the gap, so that no test depends on the clock."""


@pytest.fixture
def flows_only(monkeypatch):
    monkeypatch.setattr(loop, "_take_turns", lambda search: None)


@pytest.mark.slow
@settings(max_examples=150)
@given(
    instances(*FAMILIES, max_machines=3),
    st.integers(0, 9),
    st.sampled_from(["first", "greedy", "random"]),
)
def test_small_instances_end_certified_optimal(instance, seed, start):
    answer = pebblepush.solve(instance, seed=seed, start=start, time_limit=LONG)
    assert answer.lower_bound == instance.amount(optimum(instance)) == answer.makespan


@pytest.mark.parametrize(
    ("name", "best"),
    [
        ("false-optimum", 6),
        ("forced-rock-overloads", 13),
        ("not-monotone", 62),
        ("past-32-bits", 3 * 10**9),
        ("rule-2-needed", 162),
        ("rounding-needed", 12),
    ],
)
def test_the_hard_cases_close(name, best):
    answer = pebblepush.solve(case(name), time_limit=LONG)
    assert (answer.lower_bound, answer.makespan, answer.gap) == (best, best, 0)


@pytest.mark.parametrize("seed", range(40))
def test_equal_weights_are_optimal_by_flows_alone(seed, flows_only):
    random, m = Random(seed), 2 + seed % 4
    eligible = [
        random.sample(range(m), random.randint(1, m)) if random.random() < 0.8 else None
        for _ in range(random.randint(1, 10))
    ]
    dedicated = {v: random.randint(0, 9) for v in range(m)}
    instance = Instance.from_lists([7] * len(eligible), eligible, machines=m, dedicated=dedicated)
    answer = pebblepush.solve(instance, start="first", time_limit=LONG)
    assert answer.lower_bound == optimum(instance) == answer.makespan


@pytest.mark.parametrize("weight", [2**31, 2**62, 10**40])
def test_flows_stay_right_on_large_numbers(weight, flows_only):
    instance = build(*[f"{weight + k} a b" for k in range(8)], f"{weight} c d")
    assert pebblepush.solve(instance, time_limit=LONG).lower_bound == 4 * weight + 14


@pytest.mark.parametrize("family", FAMILIES)
def test_the_ratio_holds_with_no_time_at_all(family):
    answer = pebblepush.solve(generate(family, 30).instance, time_limit=0, start="first")
    assert answer.makespan <= answer.guarantee * answer.lower_bound
    assert answer.checks_passed > 0


@pytest.mark.parametrize("paper", [False, True])
@pytest.mark.parametrize(
    ("instance", "best"),
    [
        (Instance.from_lists([], machines=0), 0),
        (build(a=0, b=3), 3),
        (build("0 a b", "0 a"), 0),
        (build("0.1 a b", "0.2 a b", "0.3 a b"), Decimal("0.3")),
        (build("4", "4", a=0), 8),
        (build(f"{2**70} a b", f"{2**70} a b", c=0), 2**70),
    ],
)
def test_degenerate_instances(instance, best, paper):
    answer = pebblepush.solve(instance, paper=paper)
    assert answer.lower_bound <= best <= answer.makespan
    assert paper or answer.makespan == best


@pytest.mark.slow
def test_jobs_that_may_go_anywhere_are_never_spelt_out():
    instance = Instance.from_lists([3, 2] * 20_000, machines=20_000)  # 800 million pairs
    assert pebblepush.solve(instance).makespan == 5


@pytest.mark.slow
def test_light_jobs_that_may_go_anywhere_beside_heavy_edges():
    machines = 30_000
    eligible = [[0, 1], *[None] * 9000]
    instance = Instance.from_lists([100, *[20, 30] * 4500], eligible, machines=machines)
    assert pebblepush.solve(instance).algorithm == "Theorem 2"


def test_weights_of_very_different_sizes():
    instance = build(*[f"{10**14 + k} a b c" for k in (0, 7, 9, 30)], "1 a b", "2 b c", "5 a c")
    assert pebblepush.solve(instance, time_limit=LONG).makespan == optimum(instance)


def test_a_closed_run_repeats_from_its_seed():
    instance = generate("restricted", 6, 4).instance
    first, second = (pebblepush.solve(instance, seed=5, time_limit=LONG) for _ in range(2))
    assert first.optimal
    assert first.to_document() == second.to_document()


def test_ctrl_c_returns_the_best_verified_answer_so_far(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(LocalSearch, "reach", interrupted)
    heard = []
    answer = pebblepush.solve(
        generate("planted", 40).instance, progress=lambda *pair: heard.append(pair)
    )
    assert (answer.about["stopped"], bool(answer.verdict)) == ("interrupted", True)
    assert heard[-1] == (answer.makespan, answer.lower_bound)


def test_local_search_passes_excess_along_a_chain():
    instance = generate("chain", 12).instance
    search = LocalSearch(
        reference_instance(instance), [vs[0] for vs in instance.eligible], Random(0)
    )
    assert search.reach(1, 10**6, lambda: False)
    assert max(loads_of(instance, search.placement)) == 1


def test_cases_decide_a_guess_either_way():
    instance = build("3 a b", "3 a b", "2 a b", "2 a b", "2 a b", "5 c d", "5 c d", "4 c d")
    problem, start = reference_instance(instance), [vs[0] for vs in instance.eligible]
    assert isinstance(cases.decide(problem, 8, start, 10**6, lambda size: True), Cases)
    assert max(loads_of(instance, cases.decide(problem, 9, start, 10**6, lambda size: True))) == 9
    assert cases.decide(problem, 9, start, -1, lambda size: True) is None
    assert cases.decide(problem, 9, start, 10**6, lambda size: False) is None


def test_twins_certify_a_dozen_jobs_on_identical_machines():
    weights = [69, 73, 25, 53, 85, 82, 71, 58, 81, 65, 94, 47]
    answer = pebblepush.solve(Instance.from_lists(weights, machines=5), time_limit=LONG)
    assert answer.lower_bound == answer.makespan > -(-sum(weights) // 5)


@pytest.mark.parametrize("seed", range(60))
def test_cases_with_twins_are_verified_wherever_they_are_pruned(seed):
    random, m = Random(seed), 3 + seed % 2
    eligible = random.choices([None, None, [0, 1], [0, 1, 2], [2]], k=7)
    weights = [random.choice([0, 4, 5, 7, 7, 9]) for _ in eligible]
    instance = Instance.from_lists(weights, eligible, machines=m, dedicated={0: seed % 3})
    t, start = optimum(instance) - 1, [vs[0] for vs in instance.eligible]
    proof = cases.decide(reference_instance(instance), t, start, 10**7, lambda size: True)
    certificate = certificate_document(instance, proof)
    result = {"format": "pebblepush-result/1", "certificate": certificate}
    assert pebblepush.verify(instance, result)


@pytest.mark.slow
def test_a_perfect_packing_closes():
    answer = pebblepush.solve(generate("planted", 300).instance, time_limit=LONG)
    assert (answer.lower_bound, answer.makespan) == (100, 100)


@pytest.mark.slow
@settings(max_examples=60)
@given(instances(*FAMILIES, max_machines=3))
def test_the_exact_search_finds_the_optimum_and_nothing_below(instance):
    problem, best = reference_instance(instance), optimum(instance)
    if exact.suits(problem):
        found, below = (exact.place_within(problem, t, 9, 0, bool) for t in (best, best - 1))
        assert (max(loads_of(instance, found)), below) == (best, None)


def test_the_exact_search_leaves_out_huge_numbers_and_dense_models():
    for instance in build(f"{2**62} a b"), Instance.from_lists([3] * 100, machines=100):
        assert not exact.suits(reference_instance(instance))


def test_the_exact_search_stops_for_the_clock_and_for_ctrl_c():
    def interrupted():
        raise KeyboardInterrupt

    random = Random(0)
    weights = [random.randrange(2**36) for _ in range(60)]
    problem = reference_instance(Instance.from_lists(weights, machines=6))
    hopeless = problem, sum(weights) // 6 + 1, 10**6, 0
    assert exact.place_within(*hopeless, lambda: True) is None
    with pytest.raises(KeyboardInterrupt):
        exact.place_within(*hopeless, interrupted)


def test_the_beam_finds_a_perfect_packing():
    random = Random(1)
    weights, homes = [random.randint(1, 99) for _ in range(48)], [j % 6 for j in range(48)]
    room = [sum(w for w, home in zip(weights, homes, strict=True) if home == v) for v in range(6)]
    options = [sorted({home, random.randrange(6), (home + 1) % 6}) for home in homes]
    placement = fill(weights, options, room, 2000, lambda: False)
    assert [
        sum(w for w, at in zip(weights, placement, strict=True) if at == v) for v in range(6)
    ] == room
    assert all(at in allowed for at, allowed in zip(placement, options, strict=True))


@given(
    st.lists(st.integers(1, 30), min_size=1, max_size=7),
    st.sampled_from([1, 10**9]),
    st.integers(1, 100),
)
def test_subset_sums_are_exact(small, factor, goal):
    weights, goal = [w * factor for w in small], goal * factor - factor // 2
    sums, reached = (
        subset_sums(weights, sum(weights)),
        {sum(c) for c in product(*((0, w) for w in weights))},
    )
    assert {
        max(s for s in reached if s <= goal),
        min(reached, key=lambda s: (s < goal, abs(s - goal))),
    } <= {*sums.around(goal), goal}
    for total in sums.around(goal):
        assert (
            sum(w for w, taken in zip(weights, sums.subset(total), strict=True) if taken) == total
        )


def test_two_weights_are_packed_perfectly_by_flows():
    instance = generate("planted-two-valued", 500).instance
    best = Best(instance, [vs[0] for vs in instance.eligible], None)
    best.offer_proof(Certificate(99))
    problem = reference_instance(instance)
    assert two_weights.suits(problem)
    advance(two_weights.lower_makespan(problem, best, Random(0)), 10**7, lambda: False)
    assert best.makespan == 100
    assert all(v in vs for v, vs in zip(best.placement, instance.eligible, strict=True))


def test_the_budget_stays_in_a_floats_range_while_no_method_has_work(monkeypatch):
    budgets = []

    def idle(search):
        def take_turn():
            budgets.append(float(search.budget))
            if len(budgets) == 3000:
                raise KeyboardInterrupt

        return [take_turn]

    monkeypatch.setattr(loop, "METHODS", [Method(idle)])
    pebblepush.solve(Instance.from_lists([3, 3, 2, 2, 2], machines=2), time_limit=600)
    assert budgets[-1] == loop.LARGEST_BUDGET
