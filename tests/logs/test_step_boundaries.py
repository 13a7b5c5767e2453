"""Steps at the very edge of what the paper allows, which random tampering seldom reaches."""

from contextlib import nullcontext
from fractions import Fraction

import pytest
from attrs import evolve

from helpers import build, events_of, gallery_events, of_kind
from pebblepush.gallery import example
from pebblepush.instance.paper import reference_instance
from pebblepush_reference import events as e
from pebblepush_reference.invariants import StepKind, Violation
from tampering import check

BETA = Fraction(7, 10)  # at t = 100 the target is 190, the room 120, and a rock weighs above 70


def checker_after(instance, events):
    return check(reference_instance(instance), events)


def refusal(instance, events, last_step):
    """The check that refuses the last step, after all the others have passed."""
    checker = checker_after(instance, events)
    with pytest.raises(Violation) as caught:
        checker(last_step)
    return caught.value.check


def first_explore(instance):
    events = events_of(instance, 100, beta=BETA)
    return events[: events.index(e.ExploreEnded()) + 1]


@pytest.mark.parametrize("beta", [Fraction(4, 7) - Fraction(1, 1000), Fraction(1)])
def test_beta_must_be_in_the_range_of_theorem_2(beta):
    guess = e.Guess(10, "algorithm-2", beta)
    assert refusal(build("9 a b"), [], guess).statement == "Theorem 2"


def test_a_pebble_cannot_start_on_a_machine_that_it_may_not_use():
    instance = build("3 a b", "3 b c")
    start = e.Started({0: 2, 1: 1})
    assert refusal(instance, [e.Guess(6, "gairing")], start).statement == "Start"


def test_a_matching_has_no_start():
    checker = checker_after(build("3 a b"), [e.Guess(3, "matching")])
    with pytest.raises(Violation):
        checker(e.Started({0: 0}))
    assert StepKind(e.Scheduled) in checker.expected_steps()


@pytest.mark.parametrize(("t", "procedure"), [(3, "matching"), (5, "matching"), (6, "gairing")])
def test_more_jobs_than_machines_refutes_only_a_matching(t, procedure):
    checker = checker_after(build(*["3 a b"] * 3), [e.Guess(t, procedure)])
    with nullcontext() if procedure == "matching" else pytest.raises(Violation):
        checker(e.Refuted("no-matching", [0, 1]))
    assert (t in checker.refuted) == (t < 6)


def test_a_good_system_need_not_name_its_cause():
    events = gallery_events("good-system")
    at = next(k for k, event in enumerate(events) if getattr(event, "rule", "") == "good-system")
    events[at] = evolve(events[at], cause=None)
    assert checker_after(example("good-system").instance, events).guess is None


def test_a_search_may_end_at_0_with_no_refutation_and_nowhere_else():
    instance = build("0 a b")
    at_0 = [e.Guess(0, "gairing"), e.Started({}), e.Scheduled([0])]
    checker_after(instance, [*at_0, e.SearchEnded(0, Fraction(1))])
    at_1 = [e.Guess(1, "gairing"), *at_0[1:]]
    assert refusal(instance, at_1, e.SearchEnded(1, Fraction(1))).statement == "Binary search"


def test_gairing_expects_a_lift_before_any_push():
    instance = build(*["3 a b"] * 3)
    start = [e.Guess(6, "gairing"), e.Started({0: 0, 1: 0, 2: 0})]
    stuck = StepKind(e.Refuted, "stuck")
    assert checker_after(instance, start).expected_steps() == [StepKind(e.Lifted), stuck]
    lifted = checker_after(instance, [*start, e.Lifted(0, 1)])
    assert lifted.expected_steps() == [StepKind(e.Pushed), stuck]


def test_a_machine_forced_towards_the_conflict_set_has_to_join_it():
    instance = build("80 a b", "80 c a", "20 a b", "40 d c", "70 d b", a=30, b=40, c=100, d=100)
    events = first_explore(instance)
    at = events.index(e.Joined(0, father=2))
    assert events[at - 1] == e.Directed(0, 2, fake=False)
    assert checker_after(instance, events[:at]).expected_steps() == [StepKind(e.Joined)]
    assert refusal(instance, events[:at], events[at + 1]).statement == "Proposition 3.3"


def test_definition_4_allows_a_push_that_exactly_fills_the_room():
    """The pebble on b may go to c, whose father's rock weighs 100."""
    instance = build("80 a b", "100 c a", "100 b c", "70 b c", a=100, b=30, c=20)
    events = events_of(instance, 100, beta=BETA)
    assert of_kind(events, e.Pushed) == [e.Pushed(3, source=1, destination=2)]
    assert checker_after(instance, events).makespan_at == {100: 190}


def test_condition_4_of_definition_4_alone_can_leave_a_run_stuck():
    instance = build("100 b c", "80 a b", "100 c a", "70 c b", a=30, b=30, c=95)
    events = first_explore(instance)
    assert refusal(instance, events, e.Pushed(3, 2, 1)).statement == "Definition 4(4)"
    assert checker_after(instance, events).expected_steps() == [StepKind(e.Refuted, "stuck")]


def test_condition_4_of_definition_4_takes_the_heaviest_of_the_fathers_rocks():
    """Machine v has room beside the rock of its father f, but not beside that of g."""
    rocks = ["90 c v", "80 v f", "100 v g"]
    pebbles = ["20 c x", "70 a v f g", "70 a v f g"]
    instance = build(*rocks, *pebbles, a=100, c=100, v=30)
    a_to_v = e.Pushed(4, source=0, destination=instance.machines.index("v"))
    assert refusal(instance, first_explore(instance), a_to_v).statement == "Definition 4(4)"
