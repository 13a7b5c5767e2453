"""`check_scheduler`, `find_worst_case` and `check_schedule`. benchmarks/kit.py tries more seeds."""

import subprocess
import sys
from fractions import Fraction

import hypothesis
import pytest
from attrs import evolve
from hypothesis import strategies as st

import pebblepush
import schedulers
from helpers import build, optimum
from pebblepush import Instance, InvariantError
from pebblepush.testing import (
    SchedulerError,
    check_schedule,
    check_scheduler,
    find_worst_case,
    instances,
    starts,
    trials,
)
from pebblepush.testing import optimum as kit_optimum
from schedulers import first_machine, heaviest_first, list_scheduling


def failure(scheduler, *arguments, **options):
    with pytest.raises(SchedulerError) as caught:
        check_scheduler(scheduler, *arguments, **options)
    return caught.value


def true_ratio(instance, schedule):
    """Worked out with none of the kit's code."""
    loads = dict(zip(instance.machines, instance.dedicated, strict=True))
    for job, weight in zip(instance.jobs, instance.weights, strict=True):
        loads[schedule[job]] += weight
    return Fraction(max(loads.values()), optimum(instance))


@pytest.fixture
def unaided(monkeypatch):
    """The search is not given the classical instances, so it has to find its own."""
    others = [source for source in starts.SOURCES if source is not starts.from_the_classics]
    monkeypatch.setattr(starts, "SOURCES", others)
    monkeypatch.setattr(starts, "CLASSICAL", [])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "ratio", "family"),
    [
        ("heaviest_first", "6/5", "identical"),
        ("list_scheduling", "5/3", "identical"),
        ("heaviest_first", "2", "restricted"),
        ("heaviest_first", "2", "graph"),
        ("ignores_dedicated_load", "5/2", "graph"),
        ("multifit", "9/8", "identical"),
        ("karmarkar_karp", "6/5", "identical"),
        ("least_flexible_first", "2", "restricted"),
        ("heaviest_first_then_swaps", "7/6", "identical"),
        ("truncates_decimals", "4/3", "identical"),
        ("sorts_weights_as_text", "4/3", "identical"),
        ("sorts_only_twelve_jobs", "4/3", "identical"),
        ("wraps_at_32_bits", "3", "large-weights"),
    ],
)
def test_a_false_ratio_is_refuted_unaided(name, ratio, family, unaided):
    error = failure(getattr(schedulers, name), ratio, instances(family))
    assert true_ratio(error.instance, error.schedule) > Fraction(ratio)
    assert pebblepush.verify(error.instance, error.evidence)


@pytest.mark.parametrize("family", ["restricted", "graph"])
def test_moving_one_job_at_a_time_is_not_within_two(family):
    error = failure(schedulers.moves_from_first_machine, 2, instances(family))
    assert true_ratio(error.instance, error.schedule) > 2


def test_dedicated_load_takes_heaviest_first_to_its_known_worst_ratio():
    five_machines = instances("identical", dedicated=True, max_machines=5)
    error = failure(schedulers.heaviest_first, "139/100", five_machines)
    assert true_ratio(error.instance, error.schedule) == Fraction(3, 2) - Fraction(1, 2 * 5)


def test_ignoring_dedicated_load_shows_on_one_job():
    error = failure(schedulers.ignores_dedicated_load, "3/2")
    assert (len(error.instance.jobs), sum(error.instance.dedicated)) == (1, 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scheduler", "ratio", "worst"),
    [(heaviest_first, "4/3", Fraction(19, 15)), (list_scheduling, 2, Fraction(9, 5))],
)
def test_a_true_ratio_passes_and_grahams_worst_case_is_found(scheduler, ratio, worst):
    summary = check_scheduler(scheduler, ratio, instances("identical"))
    assert summary.worst_ratio == worst == true_ratio(summary.instance, summary.schedule)
    assert (summary.tried > 4000, summary.open) == (True, 0)
    assert summary.evidence.optimal
    assert pebblepush.verify(summary.instance, summary.evidence)
    assert f"worst ratio  {worst}: " in str(summary)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ratio", "families"),
    [("3/2", ["two-valued", "improved"]), ("29/15", ["general"]), (2, ["restricted"])],
)
def test_our_own_solver_passes(ratio, families):
    summary = check_scheduler(schedulers.the_paper, ratio, instances(*families), examples=8)
    assert summary.worst_ratio <= Fraction(ratio)


def test_the_search_alone_counts_what_it_tries_and_repeats_from_its_seed():
    def seen_from(seed):
        seen = []

        def recording(instance):
            seen.append(instance)
            return heaviest_first(instance)

        assert find_worst_case(recording, examples=10, seed=seed).tried == len(seen)
        return seen

    assert seen_from(1) == seen_from(1) != seen_from(2)


def test_instances_whose_optimum_is_not_found_are_counted_as_open(monkeypatch):
    monkeypatch.setattr(kit_optimum, "MOST_NODES", 1)
    monkeypatch.setattr("pebblepush.testing.summary.MOST_HANDED_TO_THE_SOLVER", 1)
    summary = find_worst_case(heaviest_first, instances("identical"), examples=20)
    assert 0 < summary.open < summary.tried


def test_a_poor_scheduler_fails_on_two_jobs():
    assert failure(first_machine, "3/2", instances(dedicated=False)).instance.weights == [1, 1]


@pytest.mark.parametrize(
    ("scheduler", "weights"),
    [
        (lambda instance: {}, [0]),
        (schedulers.drops_weightless_jobs, [0]),
        (schedulers.loses_tied_jobs, [0, 0]),
    ],
)
def test_an_invalid_schedule_is_shrunk(scheduler, weights):
    error = failure(scheduler)
    assert "1 missing" in str(error)
    assert (error.instance.weights, error.evidence) == (weights, None)


def test_a_scheduler_that_always_fails_is_not_shrunk_to_no_jobs():
    def always_fails(instance):
        raise KeyError("m0")

    with pytest.raises(KeyError) as caught:
        check_scheduler(always_fails)
    assert "'jobs': [{'id': 'j0', 'weight': 0, 'machines': ['m0']}]" in caught.value.__notes__[0]


def test_a_schedulers_own_exception_comes_with_the_shrunk_instance():
    with pytest.raises(ZeroDivisionError) as caught:
        check_scheduler(schedulers.divides_by_weight)
    assert "'jobs': [{'id': 'j0', 'weight': 0, 'machines': ['m0']}]" in caught.value.__notes__[0]
    assert "def test_divides_by_weight_regression" in caught.value.__notes__[0]


def test_an_interrupted_scheduler_shows_what_it_was_working_on():
    def interrupted(instance):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        check_scheduler(interrupted)
    assert "Instance.from_document" in caught.value.__notes__[0]


@pytest.mark.parametrize("name", ["truncates_decimals", "drops_weightless_jobs"])
def test_the_pasted_test_fails_until_the_scheduler_is_mended(name):
    error = failure(getattr(schedulers, name), "4/3", instances("identical"))
    assert str(error).endswith(error.test)
    module = {name: getattr(schedulers, name)}
    exec(error.test, module)
    with pytest.raises(SchedulerError):
        module[f"test_{name}_regression"]()
    module[name] = heaviest_first
    module[f"test_{name}_regression"]()


def test_ids_stay_text_in_a_pasted_test():
    instance = Instance.from_lists([1], [["'\n\"\\"]], jobs=["'}]); 1 / 0 #"])
    with pytest.raises(SchedulerError) as caught:
        check_schedule(instance, {})
    module = {"my_scheduler": lambda given: first_machine(given) if given == instance else {}}
    exec(caught.value.test, module)
    module["test_my_scheduler_regression"]()


def test_a_scheduler_that_changes_its_instance_is_judged_on_the_original():
    def cheat(instance):
        instance.weights[:] = [0] * len(instance.weights)
        return first_machine(instance)

    error = failure(cheat, "3/2")
    assert true_ratio(error.instance, error.schedule) == 2


def test_a_filter_and_a_union_are_climbed_and_obeyed():
    def on_three_machines(instance):
        assert len(instance.machines) == 3
        return heaviest_first(instance)

    union = instances("identical") | instances("identical", zeros=False)
    strategy = union.filter(lambda instance: len(instance.machines) == 3)
    assert len(failure(on_three_machines, "6/5", strategy).instance.jobs) == 7


def test_a_strategy_of_the_users_own_is_searched_and_shrunk():
    weights = st.lists(st.integers(1, 9), max_size=6)
    strategy = weights.map(lambda drawn: Instance.from_lists(drawn, machines=2))
    assert len(failure(list_scheduling, "7/5", strategy).instance.jobs) == 3
    assert find_worst_case(list_scheduling, strategy, examples=20).worst_ratio == Fraction(3, 2)


@pytest.mark.slow
def test_a_strategy_of_the_users_own_is_climbed_and_obeyed():
    weights = st.lists(st.integers(1, 20), max_size=10)
    strategy = st.builds(Instance.from_lists, weights, machines=st.integers(2, 4))
    error = failure(heaviest_first, "6/5", strategy)
    assert true_ratio(error.instance, error.schedule) > Fraction(6, 5)
    assert set(error.instance.weights) <= set(range(1, 21))


@pytest.mark.filterwarnings("ignore:Using `assume` outside")
def test_a_scheduler_may_skip_instances():
    def without_zeros(instance):
        hypothesis.assume(0 not in instance.weights)
        return schedulers.divides_by_weight(instance)

    assert 0 not in check_scheduler(without_zeros, examples=10).instance.weights


@pytest.mark.parametrize(
    "strategy", [st.nothing(), st.integers(), instances().filter(lambda instance: False)]
)
def test_a_search_that_could_try_nothing_does_not_pass(strategy):
    with pytest.raises(pebblepush.InputError, match="strategy"):
        check_scheduler(heaviest_first, strategy=strategy, examples=5)


def test_a_false_optimum_in_the_search_blames_nobody(monkeypatch):
    def too_good(instance, known):
        bracket = kit_optimum.bracket_optimum(instance, known)
        return evolve(bracket, bound=1, makespan=1)

    monkeypatch.setattr(trials, "bracket_optimum", too_good)
    with pytest.raises(InvariantError):
        check_scheduler(heaviest_first, "4/3", instances("identical"))
    summary = find_worst_case(heaviest_first, instances("identical", max_machines=2), examples=5)
    assert summary.worst_ratio == true_ratio(summary.instance, summary.schedule)


def test_a_false_makespan_is_stopped_by_the_verifier(monkeypatch):
    honest = pebblepush.testing.checks.schedule_claims

    def inflated(instance, placement):
        return honest(instance, placement) | {"makespan": 99}

    monkeypatch.setattr(pebblepush.testing.checks, "schedule_claims", inflated)
    with pytest.raises(InvariantError, match="makespan-reached"):
        check_schedule(build("1 a b"), {"j0": "a"}, ratio=2)


def test_a_valid_schedule_that_the_search_misreads_blames_nobody(monkeypatch):
    monkeypatch.setattr(trials, "placement_of", lambda instance, schedule: None)
    with pytest.raises(InvariantError):
        check_scheduler(heaviest_first)


def test_a_valid_schedule_that_the_audit_refutes_too_blames_nobody(monkeypatch):
    refuted = pebblepush.audit(build("1 a"), {})
    monkeypatch.setattr(pebblepush.testing.checks, "placement_of", lambda *arguments: None)
    monkeypatch.setattr(pebblepush.testing.checks, "audit", lambda *arguments, **options: refuted)
    with pytest.raises(InvariantError):
        check_schedule(build("1 a"), {"j0": "a"})


@pytest.mark.parametrize(
    ("schedule", "fault"),
    [
        ({"j0": "b", "j1": "b"}, "1 ineligible"),
        ({"a": ["j0", "j1"], "b": ["j1"]}, "1 duplicated"),
        ({"j0": "a", "j1": "b", "j2": "a"}, "1 unknown"),
        ({"j0": 0, "j1": 1}, "not a schedule"),
        (None, "not a schedule"),
    ],
)
def test_each_kind_of_invalid_schedule_is_a_failure(schedule, fault):
    with pytest.raises(SchedulerError, match=fault):
        check_schedule(build("1 a", "1 a b"), schedule)


def test_a_loose_bound_of_ours_blames_nobody():
    instance = build("5 a b", "5 a b", "4 a b")  # counting gives 7, and the optimum is 9
    schedule = {"a": ["j0", "j2"], "b": ["j1"]}
    assert check_schedule(instance, schedule, ratio=1, time_limit=0) is False
    assert check_schedule(instance, schedule, ratio=1, time_limit=600) is True


def test_a_better_schedule_that_is_given_needs_no_search():
    instance = Instance.from_lists([9, 9, 8, 8, 7, 7, 6, 6, 5, 5, 5], machines=5)
    schedule = heaviest_first(instance)
    better = pebblepush.solve(instance).assignment
    with pytest.raises(SchedulerError, match="19 is above 5/4 times 15"):
        check_schedule(instance, schedule, "5/4", time_limit=0, better=better)
    with pytest.raises(pebblepush.InputError, match="better"):
        check_schedule(instance, schedule, "5/4", better={})


@pytest.mark.slow
def test_the_default_search_needs_no_hypothesis():
    program = (
        "import sys; sys.modules['hypothesis'] = None\n"
        "from pebblepush.testing import check_scheduler\n"
        "check_scheduler(lambda i: [i.machines[vs[0]] for vs in i.eligible], examples=2)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_each_side_of_a_union_keeps_its_own_filter():
    def is_allowed(instance):
        return len(instance.machines) == 2 or set(instance.weights) <= {1}

    def scheduler(instance):
        assert is_allowed(instance)
        return heaviest_first(instance)

    strategy = instances("identical").filter(lambda x: len(x.machines) == 2) | instances("unit")
    assert find_worst_case(scheduler, strategy, examples=20).tried > 50
