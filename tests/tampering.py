"""Legal runs, and runs with one thing wrong, for showing that each check can fail."""

from fractions import Fraction
from functools import cache
from itertools import permutations
from typing import get_args

from attrs import asdict, evolve

from helpers import build, events_of, gallery_events
from pebblepush.gallery import example
from pebblepush.instance.paper import reference_instance
from pebblepush.logs.step_log import MACHINE_FIELDS
from pebblepush.testing import generate
from pebblepush_reference import events as e
from pebblepush_reference.invariants import Checker, Report

GALLERY = [
    "algorithm-1",
    "good-system",
    "rock-cycle",
    "parallel-rocks",
    "rule-1",
    "rule-2",
    "oscillation",
    "lemma-4",
    "appendix",
    "gairing",
    "search",
]


def check(problem, events, report=None, **options):
    checker = Checker(problem, report or Report(), **options)
    for event in events:
        checker(event)
    return checker


@cache
def legal_runs():
    """(instance of the reference, events) pairs that between them pass every check."""
    runs = [(example(name).instance, gallery_events(name)) for name in GALLERY]
    star = [
        "100 a b",
        "100 a c",
        "100 a d",
        "50 b s",
        "45 b s",
        "50 c s",
        "45 c s",
        "30 d s",
        *["50 s d"] * 4,
    ]
    for instance, t, options in [
        (build(*star), 100, {"beta": "7/10"}),
        (build(*star[:2], *star[3:7], *["50 s a"] * 4), 100, {"beta": "7/10"}),
        (build("5 a b", "5 a b", "5 a b", "2 a b"), 6, {}),
        (build("5 a b", "5 a b", "2 a b", a=2), 6, {}),
        (build("4 a b c", "4 a b c", "4 a b c", a=4), 7, {}),
        (build("4 a b c", "4 a b c"), 7, {}),
        (build("4 a b", "4 a b", "4 a b"), None, {}),
        (build(*["3 a b"] * 6, "3 c d"), 6, {}),
        (build("5 b c", *["3 a b"] * 4, "3 b a", "3 c b", "3 c a"), 6, {}),
        (build("60 a b", "60 b c", "9 a c"), 100, {"beta": "4/7"}),  # both rocks would fit on b
    ]:
        runs.append((instance, events_of(instance, t, **options)))
    for family, machines, seed, t in GENERATED:
        instance = generate(family, machines, seed).instance
        runs.append((instance, events_of(instance, t, family)))
    return [(reference_instance(instance), events) for instance, events in runs]


GENERATED = [  # small runs that use Claim 1 on a bad system, and Claims 9, 4, 6 and 5
    ("two-valued", 6, 1239, 5),
    ("general", 3, 20, 115),
    ("general", 3, 656, 100),
    ("general", 3, 100, 100),
    ("general", 5, 1346, 100),
]


def other_assignments(at, problem):
    """With one job moved, added or left out."""
    changed = []
    for j in range(len(problem.jobs)):
        changed += [at | {j: v} for v in problem.machines if at.get(j) != v]
    for left_out in at:
        changed.append({j: v for j, v in at.items() if j != left_out})
    return changed


def other_values(name, value, problem):
    if name in MACHINE_FIELDS:
        return [v for v in problem.machines if v != value]
    if name in ("positions", "forced"):
        return other_assignments(value, problem)
    if name == "placement":
        return [list(at.values()) for at in other_assignments(dict(enumerate(value)), problem)]
    choices = {
        "job": range(len(problem.jobs)),
        "fake": [True, False],
        "rule": get_args(e.Rule),
        "reason": get_args(e.Reason),
        "procedure": get_args(e.Procedure),
        "beta": [None, Fraction(1, 2), Fraction(4, 7), Fraction(99, 100), Fraction(1)],
        "ratio": [Fraction(1, 2)],
        "machines": [[], *([v] for v in problem.machines), list(problem.machines)],
        "parallel": [[], [(1, 0)], [(0, 1)], [(0, 0)], [(0, len(problem.jobs) - 1)]],
    }
    return [x for x in choices.get(name) or (value - 1, value + 1, 2 * value) if x != value]


def last_activated(events):
    """The machines of the last Explore."""
    activated = []
    for event in events:
        if isinstance(event, e.ExploreStarted):
            activated = []
        elif isinstance(event, e.Activated):
            activated.append(event.machine)
    return activated


def every_push(problem):
    pushes = []
    for p, job in problem.movable.items():
        pushes += [e.Pushed(p, u, v) for u, v in permutations(job.machines, 2)]
    return pushes


def tamperings_at(problem, events, at):
    """For each way to tamper with that step, the runs that result."""
    before, event, after = events[:at], events[at], events[at + 1 :]
    ends = [e.Refuted("stuck", []), e.Refuted("stuck", list(problem.machines)), events[-1]]
    ways = {
        "dropped": [[*before, *after]],
        "doubled": [[*before, event, event, *after]],
        "swapped": [[*before, *after[:1], event, *after[1:]]],
        "cut short": [[*before, end] for end in ends],
    }
    if isinstance(event, e.Pushed):
        ways["given up"] = [[*before, e.Refuted("stuck", last_activated(before))]]
        ways["another push"] = [[*before, push, *after] for push in every_push(problem)]
    for name, value in asdict(event, recurse=False).items():
        changed = [evolve(event, **{name: other}) for other in other_values(name, value, problem)]
        ways[name] = [[*before, step, *after] for step in changed]
    return ways


def tampered(problem, events):
    """Each run that differs by one step: dropped, doubled, swapped, changed or cut short."""
    for at in range(len(events)):
        for runs in tamperings_at(problem, events, at).values():
            yield from runs
