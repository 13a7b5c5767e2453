"""Each procedure on an input small enough to follow by hand, and the traps in the paper."""

from fractions import Fraction
from random import Random

import pytest

import pebblepush
from helpers import build, case, events_of, gallery_events, of_kind
from pebblepush.instance.paper import reference_instance
from pebblepush_reference import events as e
from pebblepush_reference import theorems
from pebblepush_reference.certificate import Certificate
from pebblepush_reference.choices import Choices, as_in
from pebblepush_reference.conflict_set import ConflictSet
from pebblepush_reference.invariants import Checker, Report
from pebblepush_reference.orientation import Thresholds
from pebblepush_reference.preliminaries import Component, lift, preprocess
from pebblepush_reference.search import Run
from pebblepush_reference.two_valued import Classes, improved_target, is_bad, is_rock, target


def test_node_classes_at_their_boundaries():
    classes = Classes(target(7), W=5, w=2)  # the target is 10.5
    assert [load for load in range(13) if classes.is_uncritical(load)] == [0, 1, 2, 3]
    assert min(load for load in range(13) if classes.is_critical(load)) == 6
    assert min(load for load in range(13) if classes.is_hypercritical(load)) == 11
    assert improved_target(7, W=5) == 9


def test_of_two_weights_only_the_heavier_is_a_rock_and_only_above_half_of_t():
    assert [t for t in range(5, 16) if is_rock(5, t, W=5)] == [5, 6, 7, 8, 9]
    assert not is_rock(4, 7, W=5)


@pytest.mark.parametrize(
    ("rocks", "loads", "expected"),
    [
        (2, [10, 5, 5], False),
        (2, [6, 6, 0], True),
        (2, [11, 0, 0], True),
        (3, [5, 5, 5], False),
        (3, [6, 0, 0], True),
    ],
)
def test_definition_2_on_a_tree_and_on_a_cycle(rocks, loads, expected):
    classes = Classes(target(7), W=5, w=2)  # critical from 6, and hypercritical from 11
    assert is_bad(Component(range(3), range(rocks)), loads, classes) == expected


def test_general_thresholds_at_their_boundaries():
    at = Thresholds.at(100, Fraction(7, 10))
    assert at == at.for_integers() == Thresholds(rock=70, target=190, room=120, light=90)
    assert [at.is_rock(70), at.is_too_much(190), at.has_room(121), at.is_light(90)] == [False] * 4
    assert [at.is_rock(71), at.is_too_much(191), at.has_room(120), at.is_light(89)] == [True] * 4
    assert Thresholds.at(10, Fraction(4, 7)).for_integers() == Thresholds(5, 18, 12, 9)


def test_preprocessing_and_lifting():
    problem = reference_instance(
        build("9 a b", "7 a b", "8 b c", "6 c d", "8 e f", "8 e f", "7 g h", "2 a g")
    )
    reduced = preprocess(problem, {r: problem.jobs[r] for r in range(7)})
    assert reduced.dedicated_load == [7, 7, 8, 6, 8, 8, 0, 0]
    assert (list(reduced.rocks), reduced.forced) == ([6], {2: 2, 3: 3})
    assert {p: pebble.weight for p, pebble in reduced.pebbles.items()} == {
        7: 2,
        0: 2,
    }  # none from e, f
    placement = lift(problem, reduced, {0: 1, 6: 7, 7: 6})
    assert placement[:4] + placement[6:] == [1, 0, 2, 3, 7, 6]
    assert {placement[4], placement[5]} == {4, 5}


def test_forced_orientations_follow_marked_machines_first_and_then_the_least_pair():
    instance = build("100 a d", "100 d e", "100 d f", "100 b c", a=95, b=95)
    directed = of_kind(events_of(instance, 100, beta="7/10"), e.Directed)
    assert [(d.tail, d.head) for d in directed] == [(0, 3), (3, 4), (3, 5), (1, 2)]


def test_a_machine_can_be_activated_a_round_after_it_joined_the_conflict_set():
    """Machine a takes d's rock, and so passes on both of its others. Only c's makes it critical."""
    rocks, pebbles = ["90 a b", "100 a c", "90 d a"], ["70 s b", "30 s b", "10 b c", "10 d s"]
    events = events_of(build(*rocks, *pebbles, s=100, a=95, b=40, c=40, d=95), 100, beta="7/10")
    assert events.index(e.Joined(0, father=1)) < events.index(e.RoundEnded(1))
    assert e.Activated(0, level=2, rule="rule-1", cause=2) in events


@pytest.mark.parametrize(
    ("instance", "t", "reason"),
    [
        (build("5 a b"), 4, "heavy-job"),
        (build("5 a b", "2 a b", c=7), 6, "dedicated-load"),
        (build("5 a b", "5 a b", "5 a b", "2 a b"), 6, "two-cycles"),
        (case("forced-rock-overloads"), 8, "no-matching"),
        (build("8 a b", "8 b c", "8 c a", "8 c d", "2 a b", d=5), 8, "forced-rock"),
        (build("5 a b", "5 a b", "2 a b", a=2), 6, "forced-rock"),
        (build("4 a b c", "4 a b c", "4 a b c", a=4), 7, "no-matching"),
        (case("rounding-needed"), 10, "stuck"),
        (build(*["3 a b c"] * 9), 6, "stuck"),
    ],
)
def test_each_way_to_refute_a_guess_gives_a_verified_certificate(instance, t, reason):
    assert events_of(instance, t, "two-valued")[-1].reason == reason
    assert (
        pebblepush.decide(instance, t, algorithm="two-valued", start="first").lower_bound == t + 1
    )


def test_matching_shifts_jobs_along_a_path():
    assert pebblepush.decide(build("4 a b", "4 b c", "4 c d", "5 a e", e=3), 7).makespan == 5


def test_lemma_1_needs_a_group_for_each_system():
    """All the load together fits in t for each machine, so no single count refutes t."""
    instance = case("rounding-needed")
    answer = pebblepush.decide(instance, 10, algorithm="two-valued", start="first")
    assert answer.lower_bound == 11
    assert len(answer.certificate["activated"]) == len(instance.machines) == 17
    assert len(answer.certificate["groups"]) == 9
    assert reference_instance(instance).total_weight <= 17 * 10


def test_rule_2_fires_on_the_papers_figure_2():
    events = events_of(case("rule-2-needed"), 100, beta="7/10")
    assert sum(event.rule == "rule-2" for event in of_kind(events, e.Activated)) == 25
    assert not of_kind(events, e.Pushed)
    assert events[-1].reason == "stuck"


def test_rule_2_passes_along_a_chain_of_light_rocks_within_one_round():
    instance = build("80 b d", "100 c b", "100 a c", "80 d a", "70 c a", a=30, b=40, c=40, d=100)
    assert of_kind(events_of(instance, 100, beta="7/10"), e.Activated)[1:] == [
        e.Activated(0, 1, "reachable", cause=2),
        e.Activated(3, 1, "rule-2", cause=0),
        e.Activated(1, 1, "rule-2", cause=3),
    ]


def test_success_is_not_monotone():
    instance = build("12 c a", "15 c a", "25 c a", "9 c b", "23 a b", a=10, b=20)
    ends = [type(events_of(instance, t, beta="9/10")[-1]) for t in (25, 26, 27)]
    assert ends == [e.Scheduled, e.Refuted, e.Scheduled]


def test_the_search_covers_dedicated_load_and_certifies_the_bottom_of_its_range():
    assert pebblepush.solve(build("1 a b", c=50), paper=True).lower_bound == 50
    assert pebblepush.solve(build("5 a b", "2 a b"), paper=True).certificate == {
        "t": 4,
        "activated": [],
    }
    assert pebblepush.solve(build("0 a b"), paper=True).certificate is None
    assert pebblepush.solve(build("1 a b"), paper=True).lower_bound == 1
    assert pebblepush.solve(build("1 a"), paper=True).lower_bound == 1


def test_the_search_keeps_to_a_range_that_it_is_given():
    problem, events = reference_instance(build(*["1 a b"] * 9)), []
    run = Run(problem, theorems.best_theorem(problem), emit=events.append)
    assert run.search(Certificate(3), feasible=5).lower_bound == 5
    assert {guess.t for guess in of_kind(events, e.Guess)} == {4, 5}
    with pytest.raises(ValueError, match="given as feasible"):
        run.search(feasible=4)


@pytest.mark.parametrize(
    ("jobs", "name", "ratio"),
    [
        (["5 a b", "3 a b c", "99 a"], "Theorem 1", Fraction(3, 2)),
        (["5 a b c", "5 a b", "0 a b"], "Theorem 1", Fraction(3, 2)),
        (["5 a b", "2 a b c"], "Theorem 3", Fraction(7, 5)),
        (["4 a b", "2 a b c"], "Theorem 3", Fraction(3, 2)),
        (["100 a b", "20 a b c", "30 a b"], "Theorem 2", Fraction(13, 7)),
        (["100 a b", "70 a b c", "30 a b"], "Theorem 2", Fraction(19, 10)),
        (["100 a", "50 a b c", "40 a b", "30 a b"], "Theorem 2", Fraction(13, 7)),
        (["100 a", "80 a b", "70 a b c", "30 a b"], "Theorem 2", Fraction(19, 10)),
        (["100 a b c", "70 a b"], "Gairing et al.", Fraction(199, 100)),
        (["3 a b", "2 a b", "1 a b"], "Gairing et al.", Fraction(5, 3)),
        (["1 a b"], "Gairing et al.", 1),
        ([], "Gairing et al.", 1),
    ],
)
def test_the_best_theorem_is_chosen(jobs, name, ratio):
    theorem = theorems.best_theorem(reference_instance(build(*jobs)))
    assert (theorem.name, theorem.ratio) == (name, ratio)
    assert ("does not apply" in theorem.reason) == (jobs[:1] == ["100 a b c"])


def test_theorem_2_takes_its_w_from_a_job_with_one_machine():
    """Below t = 88 the job of 50 would be a rock with three machines."""
    instance = build("100 a", "50 a b c", "40 a b", "30 a b")
    checker = Checker(reference_instance(instance), Report())
    for t, reason in (49, "heavy-job"), (50, "dedicated-load"), (99, "dedicated-load"):
        assert events_of(instance, t, listener=checker)[-1].reason == reason
    assert events_of(instance, 99)[0] == e.Guess(99, "gairing")
    events = events_of(instance, 100, listener=checker)
    assert events[0] == e.Guess(100, "algorithm-2", Fraction(4, 7))
    assert isinstance(events[-1], e.Scheduled)


def test_each_range_of_t_has_its_procedure():
    problem = reference_instance(build("5 a b", "3 a b"))
    procedures = [theorems.theorem_1(problem).procedure(problem, t) for t in (5, 6, 9, 10)]
    assert procedures == ["matching", "algorithm-1", "algorithm-1", "gairing"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"beta": "1/2"}, "at least 4/7"),
        ({"beta": 1}, "below 1"),
        ({"beta": "0.6"}, "too heavy"),
        ({"algorithm": "two-valued"}, "more than two weights"),
        ({"algorithm": "gairing", "beta": 0.7}, "only the general"),
        ({"algorithm": "fast"}, "expected one of"),
    ],
)
def test_a_theorem_that_does_not_apply_is_refused(options, cause):
    with pytest.raises(pebblepush.InputError, match=cause):
        pebblepush.decide(build("10 a b", "7 a b c", "3 a b"), 10, **options)


def test_the_general_algorithm_takes_any_instance_at_a_guess_above_its_hyper_edges():
    instance = build("10 a b c", "3 a b")
    assert "β = 2/3" in pebblepush.decide(instance, 15, algorithm="general").about["theorem"]
    with pytest.raises(pebblepush.InputError, match="three or more machines"):
        pebblepush.decide(instance, 10, algorithm="general")


def test_a_given_beta_is_judged_by_itself():
    with pytest.raises(pebblepush.InputError, match="too heavy for β = 9/10"):
        pebblepush.decide(build("10 a b c", "3 a b"), 10, beta="0.9")
    assert "one weight" in pebblepush.decide(build("3 a b"), 3).about["theorem"]


def test_matching_keeps_a_start_that_fits():
    instance = build("4 a b", "4 b c", "4 c d", a=3)
    problem = reference_instance(instance)
    assert Run(problem, theorems.theorem_1(problem), Choices(as_in([1, 2, 3]))).decide(7) == [
        1,
        2,
        3,
    ]


def test_choices_are_deterministic_unless_seeded():
    assert Choices().pick("abc") == "a"
    assert {Choices(random=Random(seed)).pick("abc") for seed in range(30)} == set("abc")
    assert Choices(random=Random(0)).pick([]) is None
    assert gallery_events("search", seed=1, start="random") == gallery_events(
        "search", seed=1, start="random"
    )


def test_without_fake_orientations_the_gallery_example_never_ends(monkeypatch):
    assert not of_kind(gallery_events("oscillation"), e.Pushed)
    monkeypatch.setattr(ConflictSet, "neutral_edges", lambda self: {})
    with pytest.raises(TimeoutError):
        gallery_events("oscillation")
