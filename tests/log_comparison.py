"""Random logs, honest and tampered with, on which the run-time checks and Coq have to agree.

benchmarks/coq_logs.py uses them too.
"""

from contextlib import nullcontext
from itertools import pairwise
from random import Random

from attrs import astuple, evolve

from helpers import build, events_of
from pebblepush.coq.logs import CoqVerdict, LoggedRun
from pebblepush.instance.paper import reference_instance
from pebblepush.testing import generate
from pebblepush_reference import events as e
from pebblepush_reference.invariants import Checker, Report, StepKind, Violation
from plain_scans import any_legal_order
from tampering import tamperings_at

FAMILIES = ["general", "two-valued", "general", "improved", "restricted", "few", *["ladder"] * 3]
BLUNT = {"dropped", "doubled", "swapped", "cut short"}
"""These mostly break the mere order of steps, so they are drawn less often."""


def ladder(random):
    """Pebbles that lead from a full machine through many levels, among some rocks."""
    machines = [f"m{v}" for v in range(random.randint(5, 9))]
    has_two_weights = random.random() < 0.4
    jobs = []
    for u, v in pairwise(machines):
        weight = 30 if has_two_weights else random.randint(20, 57)
        jobs += [f"{weight} {u} {v}"] * random.randint(1, 3)
    jobs += [jobs[0]] * 3
    for u, v in pairwise(random.sample(machines, len(machines))):
        if random.random() < 0.5:
            jobs.append(f"{100 if has_two_weights else random.randint(60, 100)} {u} {v}")
    dedicated = {v: random.choice([0, 20, 40, 60]) for v in machines}
    return build(*jobs, **dedicated | {"m0": 100})


def few_jobs(random):
    """About one job for each machine, of two close weights, so that a matching decides."""
    jobs = []
    for _ in range(random.randint(3, 5)):
        u, v = random.sample("abcd", 2)
        jobs.append(f"{random.choice([4, 5])} {u} {v}")
    return build(*jobs, a=random.randint(0, 3))


def guesses_of(events):
    guesses = []
    for event in events:
        if isinstance(event, e.Guess):
            guesses.append([])
        if not isinstance(event, e.SearchEnded):
            guesses[-1].append(event)
    return guesses


def honest_run(seed):
    """A whole search for every seventh seed and for few jobs, and else its longest guess."""
    random, family = Random(seed), FAMILIES[seed % len(FAMILIES)]
    if family == "ladder":
        instance = ladder(random)
    elif family == "few":
        instance = few_jobs(random)
    else:
        instance = generate(family, random.randint(2, 8), seed).instance
    algorithm = None  # the best, which for two weights is mostly the improved one
    if len(set(instance.weights)) == 2 and family == "ladder" and random.random() < 0.5:
        algorithm = "two-valued"
    elif family == "restricted" and seed % 7 == 0:
        algorithm = "gairing"  # so that some whole searches end by it
    start = random.choice(["first", "random"])
    with any_legal_order(random) if seed % 2 else nullcontext():
        events = events_of(instance, algorithm=algorithm, start=start, seed=seed)
    if seed % 7 and family != "few":
        events = max(guesses_of(events), key=len)
    return LoggedRun(reference_instance(instance), events)


def tampered_run(honest, random):
    """Each kind of step is as likely as any other, however rare it is in the log."""
    places = {}
    for at, event in enumerate(honest.events):
        places.setdefault(StepKind.of(event), []).append(at)
    while True:
        at = random.choice(random.choice(list(places.values())))
        ways = tamperings_at(honest.problem, honest.events, at)
        way = random.choice(list(ways))
        if not ways[way] or (way in BLUNT and random.random() < 0.85):
            continue
        events = random.choice(ways[way])
        if all(can_be_written(event) for event in events[at : at + 1]):
            return evolve(honest, events=events)


def can_be_written(event):
    """A log with a negative number is bad input, and reaches neither checker."""
    return not any(type(value) is int and value < 0 for value in astuple(event, recurse=False))


def verdict_of_the_checks(run):
    """In Coq's terms, with the check that objects."""
    checker = Checker(run.problem, Report())
    for number, event in enumerate(run.events, start=1):
        try:
            checker(event)
        except Violation as violation:
            return CoqVerdict("RefusedAt", number), violation.check
    is_whole = run.events and checker.guess is None
    return CoqVerdict("Accepted" if is_whole else "CutShort"), None


def as_far_as_read(run, verdict):
    """Like `replay`, Coq is shown nothing after the step that the checks refuse."""
    return evolve(run, events=run.events[: verdict.step])


def features(run):
    """What a run gets to, by procedure."""
    found = set()
    for event in run.events:
        if isinstance(event, e.Guess):
            procedure = event.procedure
        kind = StepKind.of(event)
        found.add((procedure, kind.variant or kind.event_type.__name__))
        if isinstance(event, e.Activated) and event.level >= 3:
            found.add((procedure, "level 3"))
    return found
