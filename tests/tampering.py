"""Legal runs, and runs with one thing wrong, for showing that each check can fail."""

from fractions import Fraction
from functools import cache
from typing import get_args

from attrs import asdict, evolve

from helpers import build, events_of, gallery_events
from pebblepush.gallery import example
from pebblepush.paper import reference_instance
from pebblepush.step_log import MACHINE_FIELDS
from pebblepush.testing import generate
from pebblepush_reference import events as e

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


def other_values(name, value, problem):
    if name in MACHINE_FIELDS:
        return [v for v in problem.machines if v != value]
    if name in ("positions", "forced", "placement"):
        at = dict(enumerate(value)) if name == "placement" else value
        changed = [
            at | {j: v}
            for j in range(len(problem.jobs))
            for v in problem.machines
            if at.get(j) != v
        ]
        changed += [{k: at[k] for k in at if k != j} for j in at]
        return [list(x.values()) for x in changed] if name == "placement" else changed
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


def tampered(problem, events):
    """Each run that differs by one step: dropped, doubled, swapped, changed or cut short."""
    ends = [e.Refuted("stuck", activated) for activated in ([], list(problem.machines))] + [
        events[-1]
    ]
    for at, event in enumerate(events):
        before, after = events[:at], events[at + 1 :]
        yield [*before, *after]
        yield [*before, event, event, *after]
        yield [*before, *after[:1], event, *after[1:]]
        yield from ([*before, end] for end in ends)
        if isinstance(event, e.Pushed):
            activated = (
                [
                    x.machine
                    for x in before[::-1][: before[::-1].index(e.ExploreStarted())]
                    if isinstance(x, e.Activated)
                ]
                if e.ExploreStarted() in before
                else []
            )
            yield [*before, e.Refuted("stuck", activated)]
            for p, job in problem.movable.items():
                yield from (
                    [*before, e.Pushed(p, u, v), *after]
                    for u in job.machines
                    for v in job.machines
                    if u != v
                )
        for name, value in asdict(event, recurse=False).items():
            for other in other_values(name, value, problem):
                yield [*before, evolve(event, **{name: other}), *after]
