"""Every run-time check passes on legal runs, and can be made to fail."""

import ast
import contextlib
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, islice, permutations, product
from random import Random
from types import SimpleNamespace

import pytest
from attrs import evolve

import pebblepush
from helpers import ROOT, build, events_of, gallery_events, optimum
from pebblepush.errors import InvariantError
from pebblepush.gallery import example
from pebblepush.instance.paper import reference_instance
from pebblepush_reference import events as e
from pebblepush_reference import search
from pebblepush_reference.instance import Instance, Job
from pebblepush_reference.invariants import Checker, GuessCount, Report, StepKind, Violation, deep
from pebblepush_reference.invariants.general import GeneralChecks
from pebblepush_reference.invariants.shadow import Shadow
from pebblepush_reference.preliminaries import overfull_component, preprocess
from tampering import check, legal_runs, tampered

SNAPSHOT = ROOT / "tests" / "objections.txt"
BOUND = "Bound on steps"


class Lenient(Report):
    """Carries on past a failure, as a lemma can fail only after some step was illegal."""

    def __init__(self):
        super().__init__()
        self.failed = Counter()

    def require(self, statement, claim, holds, **values):
        if not holds:
            self.failed[statement, claim] += 1


def first_violation(problem, events, **options):
    try:
        check(problem, events, **options)
    except Violation as violation:
        return violation.check


def count_guesses(problem, events, report):
    count = GuessCount(problem, report)
    for event in events:
        count(event)


TWO_JOBS = Instance([Job(3, (0, 1)), Job(3, (0, 1))], [0, 0])  # 102 steps a guess, and 4 guesses


def going_round(steps):
    """A guess of so many steps, in which a job goes back and forth for no reason."""
    pushes = [e.Pushed(0, k % 2, 1 - k % 2) for k in range(steps - 3)]
    return [e.Guess(6, "gairing"), e.Started({0: 0, 1: 0}), *pushes, e.Scheduled([1, 0])]


def checks_made():
    made = []
    for problem, events in legal_runs():
        check(problem, events, Report(made.append))
        count_guesses(problem, events, Report(made.append))
    return {(c.statement, c.claim) for c in made}


def calls_in_the_source(method):
    paths = (ROOT / "reference" / "pebblepush_reference" / "invariants").glob("*.py")
    nodes = [
        node for p in paths if p.name != "deep.py" for node in ast.walk(ast.parse(p.read_text()))
    ]
    return [n for n in nodes if isinstance(n, ast.Call) and method in ast.unparse(n.func)]


def test_the_legal_runs_make_every_check_in_the_source():
    calls = calls_in_the_source("require")
    written = {call.args[1].value for call in calls if isinstance(call.args[1], ast.Constant)}
    assert len(written) > 50
    assert written <= {claim for _, claim in checks_made()}


def rare_faults():
    """Runs that end by breaking a condition which tampering does not reach."""
    gairing = [e.Guess(3, "gairing"), e.Started({0: 0, 1: 0})]
    general = e.Guess(9, "algorithm-2", Fraction(7, 10))
    yield build("4 a b", "4 a b"), gairing
    yield build("3 a b", "3 a b"), [*gairing, e.Lifted(0, 5)]
    yield build("3 a b", "3 a b", "1 a"), [*gairing, e.Pushed(2, 0, 1)]
    yield build("8 a b", "9 a b"), [general, e.Preprocessed({}, [(0, 1)])]
    events = gallery_events("rule-1")
    at = next(k for k, event in enumerate(events) if getattr(event, "rule", None) == "rule-1")
    yield example("rule-1").instance, [*events[:at], e.Activated(2, 1, "rule-2")]


@cache
def objections():
    """How often each check objects, over all the tampered runs."""
    lenient = Lenient()
    for problem, events in legal_runs():
        for run in tampered(problem, events[:45]):
            with contextlib.suppress(Violation, LookupError, StopIteration, ValueError, TypeError):
                check(problem, run, lenient)
        if getattr(events[-1], "reason", None) == "stuck":  # no step can make these states
            checker = check(problem, events[:-1], lenient)
            for _ in range(130):
                checker.core.shadow.dedicated = [x - 1 for x in checker.core.shadow.dedicated]
                checker.core.load = [x - 1 for x in checker.core.load]
                checker.core(events[-1])
            checker.core.rule = {}
            checker.core(events[-1])
    for instance, run in rare_faults():
        with contextlib.suppress(LookupError):  # the step is carried out, and may make no sense
            check(reference_instance(instance), run, lenient)
    too_long = Lenient()  # only a run that breaks other checks too can be this long
    check(TWO_JOBS, going_round(103), too_long)
    count_guesses(TWO_JOBS, [e.Guess(6, "gairing")] * 5, too_long)
    return lenient.failed + Counter({key: n for key, n in too_long.failed.items() if BOUND in key})


@pytest.mark.slow
def test_every_check_can_fail():
    """A check of several conditions has to fail by each of them."""
    conditions = {
        call.args[1].value: [key.value for key in call.args[2].keys]
        for call in calls_in_the_source("require_all")
    }
    messages = set()
    for statement, claim in checks_made():
        messages.update((statement, message) for message in conditions.get(claim, [claim]))
    assert messages - objections().keys() == set()


def test_a_push_to_a_machine_that_the_job_may_not_use_is_refused_for_that():
    events = gallery_events("gairing")
    at = next(k for k, event in enumerate(events) if isinstance(event, e.Pushed))
    problem = reference_instance(example("gairing").instance)
    found = first_violation(problem, [*events[:at], evolve(events[at], destination=3)])
    assert found.claim == "the job may go to v"


def test_no_check_has_grown_weaker_or_stricter():
    """A snapshot. After a deliberate change, run this file to write it again."""
    assert snapshot() == SNAPSHOT.read_text("utf-8")


def snapshot():
    return "".join(
        f"{count:>6}  {s}: {claim}\n" for (s, claim), count in sorted(objections().items())
    )


def test_no_activation_direction_or_push_can_be_left_out_or_doubled():
    for problem, events in legal_runs():
        for at, event in enumerate(events[:-1]):
            assert first_violation(problem, [*events[:at], event, *events[at:]]), event
            is_optional = events[0].procedure == "gairing"  # its end is checked by itself
            assert is_optional or first_violation(problem, events[:at] + events[at + 1 :]), event


@pytest.mark.slow
def test_a_tampered_run_that_passes_still_ends_in_the_truth():
    """Some changes are other legal choices. None may crash the checks, or refute a feasible t."""
    outcomes = set()
    for problem, events in legal_runs():
        for run in tampered(problem, events) if len(events) < 45 else ():
            outcomes.add(passes := first_violation(problem, run) is None)
            for guess, end in zip(
                run, [x for x in run if isinstance(x, e.Refuted | e.Scheduled)][:1], strict=False
            ):
                assert (
                    not (passes and isinstance(end, e.Refuted)) or best_makespan(problem) > guess.t
                )
    assert outcomes == {True, False}


def best_makespan(problem):
    weights, eligible = [job.weight for job in problem.jobs], [job.machines for job in problem.jobs]
    return optimum(SimpleNamespace(weights=weights, eligible=eligible, dedicated=problem.base_load))


def test_the_expected_steps_hold_each_legal_one_and_outlast_a_refusal():
    """The two reasons about a dedicated load are one check, so either name passes."""
    synonyms = {StepKind(e.Refuted, "dedicated-load"), StepKind(e.Refuted, "forced-rock")}
    refusals = 0
    for problem, events in legal_runs():
        for run in [events, *islice(tampered(problem, events[:45]), 0, None, 11)]:
            checker = Checker(problem, Report())
            for event in run:
                expected = set(checker.expected_steps())
                try:
                    checker(event)
                except Violation:
                    assert set(checker.expected_steps()) == expected
                    refusals += 1
                    break
                kind = StepKind.of(event)
                assert kind in expected or (kind in synonyms and synonyms & expected)
    assert refusals > 400


def test_no_step_of_algorithm_2_is_expected_in_vain():
    """Only between the two rules is there a choice of what kind of step comes next."""
    rules = {StepKind(e.Activated, "rule-1"), StepKind(e.Activated, "rule-2")}
    for problem, events in legal_runs():
        checker = Checker(problem, Report())
        for event in events:
            if isinstance(checker.core, GeneralChecks):
                assert set(checker.expected_steps()) in ({StepKind.of(event)}, rules)
            checker(event)


def test_a_violation_names_its_statement_and_witness():
    events = gallery_events("rule-2")
    at = next(k for k, event in enumerate(events) if getattr(event, "rule", None) == "rule-2")
    with pytest.raises(
        Violation, match=r"Rule 2: no activation was skipped \(level = 1, machines = \[2\]\)"
    ):
        check(reference_instance(example("rule-2").instance), events[:at] + events[at + 1 :])


def test_a_push_must_start_at_the_lowest_level():
    instance = build("5 d e", "3 a b", "3 a b", "3 b c", a=4, b=1)
    events = events_of(instance, 6)
    at = events.index(e.Pushed(1, source=0, destination=1))
    found = first_violation(reference_instance(instance), [*events[:at], e.Pushed(3, 1, 2)])
    assert found.statement == "Definition 3(4)"


def test_rocks_that_hang_from_a_parallel_pair_must_be_forced():
    problem = reference_instance(build("9 a b", "8 a b", "8 b c"))
    events = [e.Guess(9, "algorithm-2", Fraction(7, 10)), e.Preprocessed({}, [(0, 1)])]
    assert first_violation(problem, events).statement == "Proposition 1.4"


@pytest.mark.parametrize(
    ("rocks", "forced"),
    [
        (["9 a b", "9 b c", "9 c a"], {0: 1, 1: 2, 2: 0}),  # a cycle may turn either way
        (["9 a b", "9 b c", "9 c a", "9 c d", "9 a d"], {3: 3, 4: 3}),  # two rocks on d
        (["9 a b", "9 b c"], {1: 2}),  # nothing is forced in a tree
    ],
)
def test_only_rocks_that_hang_from_a_cycle_may_be_forced(rocks, forced):
    events = [e.Guess(9, "algorithm-2", Fraction(7, 10)), e.Preprocessed(forced, [])]
    assert first_violation(reference_instance(build(*rocks)), events).statement == "Proposition 1.4"


def every_preprocessing(rocks):
    """Each rock is kept or forced to either end, and any one or two pairs are called parallel."""
    pairs = list(permutations(range(len(rocks)), 2))
    for heads in product(*([None, *rock.machines] for rock in rocks)):
        forced = {r: v for r, v in enumerate(heads) if v is not None}
        free = [pair for pair in pairs if forced.keys().isdisjoint(pair)]
        for count in range(3):
            for parallel in combinations(free, count):
                yield e.Preprocessed(forced, sorted(parallel))


@pytest.mark.slow
def test_only_the_papers_preprocessing_passes():
    random, guess = Random(0), e.Guess(20, "algorithm-2", Fraction(4, 7))
    for _ in range(40):
        weights = random.sample(range(12, 21), 4)
        rocks = [Job(weight, random.sample(range(4), 2)) for weight in weights]
        problem, all_rocks = Instance(rocks, [0] * 4), dict(enumerate(rocks))
        legal = []
        if overfull_component(problem.machines, all_rocks) is None:
            reduced = preprocess(problem, all_rocks)
            legal = [e.Preprocessed(reduced.forced, sorted(reduced.parallel))]
        steps = every_preprocessing(rocks)
        assert [step for step in steps if not first_violation(problem, [guess, step])] == legal


@pytest.mark.parametrize(("height", "is_legal"), [(4, True), (5, False)])
def test_no_machine_is_lifted_above_twice_the_number_of_machines(height, is_legal):
    problem = reference_instance(build(*["3 a b"] * 6))
    events = [e.Guess(6, "gairing"), e.Started({p: p % 2 for p in range(6)})]
    events += [e.Lifted(h % 2, h) for h in range(1, height + 1)]
    assert (first_violation(problem, events) is None) == is_legal


@pytest.mark.parametrize(("steps", "objections"), [(102, 0), (103, 1), (110, 8)])
def test_each_guess_is_held_to_the_proved_number_of_steps(steps, objections):
    lenient = Lenient()
    check(TWO_JOBS, going_round(50) + going_round(steps), lenient)
    assert sum(n for key, n in lenient.failed.items() if BOUND in key) == objections


@pytest.mark.parametrize(("total", "most"), [(0, 2), (1, 3), (2, 3), (3, 4), (6, 4), (7, 5)])
def test_bisection_is_held_to_the_proved_number_of_guesses(total, most):
    problem, guess = Instance([], [total]), e.Guess(total, "gairing")
    count_guesses(problem, [guess] * most, Report())
    with pytest.raises(Violation, match="bisection makes at most"):
        count_guesses(problem, [guess] * (most + 1), Report())


def test_a_search_that_does_not_bisect_is_stopped(monkeypatch):
    monkeypatch.setattr(search, "midpoint", lambda low, high: high - 1)
    with pytest.raises(InvariantError, match="bisection makes at most"):
        pebblepush.solve(build("50 a b", "50 a b"), paper=True)


def test_the_least_rock_load_is_taken_over_all_orientations():
    triangle = [Job(7, (0, 1)), Job(8, (1, 2)), Job(9, (2, 0))]
    assert Shadow(9, [0] * 3, triangle, {}).least_rock_load([0, 1, 2], [0]) == 7
    assert Shadow(9, [0] * 3, triangle, {}).least_rock_load([0, 1], [0, 1]) == 7
    assert Shadow(9, [0] * 3, triangle[:2], {}).least_rock_load([0, 1, 2], [0, 2]) == 7


def test_a_round_is_compared_by_its_conflict_set_and_every_edge_not_inside_it():
    directed = [e.Directed(0, 1, False), e.Directed(1, 2, True), e.Directed(3, 0, False)]
    events = [*directed, e.Activated(1, 0, "overloaded"), e.Joined(0, 1), e.RoundEnded(0)]
    first, last = deep.rounds_of(events)
    assert (first.A, first.C, first.arcs_outside(first.C)) == ({1}, {0, 1}, {(1, 2), (3, 0)})
    assert deep.side_by_side([first, last, 3], [1, 2]) == [(first, 1), (last, 2), (3, 2)]


@pytest.mark.parametrize(
    ("instance", "t", "beta"),
    [
        (build("70 a b", "30 a b", "20 b c", "100 b", a=100), 100, "7/10"),  # b is just at 120
        (
            build("100 a b", "100 b c", "45 a c", "45 a c", "50 b", "50 c", "50 c d", a=5),
            100,
            "7/10",
        ),
        (
            build("100 a b", "100 b c", "90 b", "95 a", "95 c"),
            100,
            "7/10",
        ),  # b is just not critical
        (build("4 a b", "2 a b", "2 a b", "2 a c", "3 b"), 4, None),  # W is just 2w
    ],
)
def test_runs_that_touch_a_threshold_pass(instance, t, beta):
    assert first_violation(reference_instance(instance), events_of(instance, t, beta=beta)) is None


def test_marked_machines_go_first():
    instance = build("100 a d", "100 d e", "100 b c", a=95, b=95)
    events = events_of(instance, 100, beta=Fraction(7, 10))
    at = events.index(e.Directed(3, 4, fake=False))
    found = first_violation(
        reference_instance(instance), [*events[:at], e.Directed(1, 2, fake=False)]
    )
    assert found.claim == "marked machines go first"


@pytest.mark.parametrize(
    ("run", "change", "claim"),
    [
        (0, {"C": frozenset()}, "another order gives the same conflict set"),
        (0, {"arcs": frozenset([(0, 4)])}, "and directs the edges outside it the same way"),
        (1, {"A": frozenset()}, "a clone of the pebble at v changes neither A nor C"),
        (1, {"C": frozenset()}, "a clone of the pebble at v changes neither A nor C"),
        (1, {"arcs": frozenset()}, "and edges outside C keep their direction"),
    ],
)
def test_lemmas_6_7_and_8_notice_a_further_run_that_differs(run, change, claim, monkeypatch):
    instance = build("100 d e", "70 a b", "30 a b", "70 a c", a=100, d=95)
    problem, events = reference_instance(instance), events_of(instance, 100, beta="7/10")
    assert first_violation(problem, events, deep=Random(0)) is None
    explore, calls = deep.DeepChecks.explore, []

    def differing(self, *arguments):
        calls.append(rounds := explore(self, *arguments))
        return [evolve(r, **change) for r in rounds] if len(calls) == run + 1 else rounds

    monkeypatch.setattr(deep.DeepChecks, "explore", differing)
    assert first_violation(problem, events, deep=Random(0)).claim == claim


@pytest.mark.parametrize("grown", ["A", "C"])
def test_lemma_7_notices_a_set_that_grows(grown):
    instance = build("70 a b", "30 a b", "70 a c", a=100)
    checker = Checker(reference_instance(instance), Report(), deep=Random(0))

    def listener(event):
        checker(event)
        if isinstance(event, e.Pushed):
            rounds = checker.deep_checks.with_clone
            rounds[:] = [evolve(r, **{grown: frozenset()}) for r in rounds]

    with pytest.raises(Violation, match="Lemma 7: without the original pebble"):
        events_of(instance, 100, beta="7/10", listener=listener)


if __name__ == "__main__":
    SNAPSHOT.write_text(snapshot(), "utf-8")
