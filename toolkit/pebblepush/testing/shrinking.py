"""Make a bad instance as small and plain as it can be while it stays bad."""

from collections.abc import Callable, Iterator
from itertools import combinations, permutations

from attrs import evolve

from pebblepush.testing.climbing import Found
from pebblepush.testing.programs import HangError
from pebblepush.testing.sketch import Sketch
from pebblepush.testing.trials import Crashed, Examiner, Measured, Trial

CALLS_TO_SHRINK_A_FAILURE = 1000
COST_OF_A_HANG = 100
"""In calls of the scheduler. Each hang takes the whole time limit, so only a few are affordable."""
CANDIDATES_PER_CALL = 20
MOST_JOBS_FOR_PAIRS = 20


def shrink(
    found: Found, examiner: Examiner, is_as_bad: Callable[[Trial], bool], calls: int
) -> Found:
    """Take any simpler instance that is as bad, until there is none or the calls are spent."""
    candidates = _simpler(found.sketch)
    for _ in range(CANDIDATES_PER_CALL * calls):
        sketch = next(candidates, None)
        if sketch is None or calls <= 0:
            break
        if _size(sketch) >= _size(found.sketch) or not found.domain.admits(sketch):
            continue
        instance = sketch.instance()
        is_new = not examiner.has_tried(instance)
        trial = examiner.examine(instance, sketch.homes())
        if is_new:
            calls -= COST_OF_A_HANG if _is_hang(trial) else 1
        if trial is not None and is_as_bad(trial):
            if isinstance(trial, Measured):
                sketch.move_in(trial.optimum.placement)
            found = Found(found.domain, sketch, trial)
            candidates = _simpler(sketch)
    return found


def _is_hang(trial: Trial | None) -> bool:
    return isinstance(trial, Crashed) and isinstance(trial.error, HangError)


def _size(sketch: Sketch) -> list[int]:
    """Compared in order. Every accepted step lowers it, so shrinking ends."""
    return [
        len(sketch.jobs),
        len(sketch.machines),
        sketch.rule_count(),
        sketch.places,
        sum(sketch.home_loads()),
        sum(len(job.machines or ()) for job in sketch.jobs),
        *(-job.weight for job in sketch.jobs),
    ]


def _simpler(sketch: Sketch) -> Iterator[Sketch]:
    """The boldest steps come first."""
    yield from _with_fewer_jobs(sketch)
    yield from _with_fewer_machines(sketch)
    yield from _with_fewer_rules(sketch)
    yield from _with_coarser_numbers(sketch)
    yield from _with_fewer_choices(sketch)
    yield from _with_one_load_lower(sketch)
    if len(sketch.jobs) <= MOST_JOBS_FOR_PAIRS:
        yield from _with_two_jobs_changed(sketch)
    in_order = sketch.copy()
    in_order.jobs.sort(key=lambda job: -job.weight)
    yield in_order


def _with_fewer_rules(sketch: Sketch) -> Iterator[Sketch]:
    for v in sketch.speeds:
        yield evolve(sketch.copy(), speeds={u: x for u, x in sketch.speeds.items() if u != v})
    for v in sketch.max_jobs:
        yield evolve(sketch.copy(), max_jobs={u: x for u, x in sketch.max_jobs.items() if u != v})
    for j, job in enumerate(sketch.jobs):
        for freer in evolve(job, delays={}), evolve(job, together=None), evolve(job, apart=None):
            if freer != job:
                smaller = sketch.copy()
                smaller.jobs[j] = freer
                yield smaller


def _halvings(number: int) -> Iterator[int]:
    while number:
        yield number
        number //= 2


def _with_fewer_jobs(sketch: Sketch) -> Iterator[Sketch]:
    for length in _halvings(len(sketch.jobs)):
        for start in range(0, len(sketch.jobs), length):
            smaller = sketch.copy()
            del smaller.jobs[start : start + length]
            yield smaller


def _with_fewer_machines(sketch: Sketch) -> Iterator[Sketch]:
    for gone in sketch.machines:
        others = [v for v in sketch.machines if v != gone]
        smaller = sketch.copy()
        smaller.renumber(others)
        yield smaller
        for heir in others:
            yield _with_machines_merged(sketch, gone, heir)


def _with_machines_merged(sketch: Sketch, gone: int, heir: int) -> Sketch:
    smaller = sketch.copy()
    for job in smaller.jobs:
        if job.home == gone:
            job.home = heir
        if job.machines is not None and heir not in job.machines:
            job.machines = tuple(heir if v == gone else v for v in job.machines)
    smaller.renumber([v for v in sketch.machines if v != gone])
    return smaller


def _with_coarser_numbers(sketch: Sketch) -> Iterator[Sketch]:
    for places in range(sketch.places):
        plainer = sketch.copy()
        plainer.places = places
        yield plainer
    heaviest = max([*sketch.dedicated, *(job.weight for job in sketch.jobs)])
    for new_heaviest in range(1, min(heaviest, 30)):
        yield _rounded(sketch, new_heaviest, heaviest)
    halved = sketch.copy()
    halved.rescale(divided_by=2)
    yield halved


def _rounded(sketch: Sketch, times: int, divided_by: int) -> Sketch:
    def nearest(load: int) -> int:
        return (2 * load * times + divided_by) // (2 * divided_by)

    plainer = sketch.copy()
    plainer.dedicated = [nearest(load) for load in sketch.dedicated]
    for job in plainer.jobs:
        job.weight = nearest(job.weight)
    return plainer


def _with_fewer_choices(sketch: Sketch) -> Iterator[Sketch]:
    for j, job in enumerate(sketch.jobs):
        machines = job.machines or ()
        for gone in machines:
            others = tuple(v for v in machines if v != gone)
            if others:
                plainer = sketch.copy()
                plainer.jobs[j].machines = others
                plainer.jobs[j].home = others[0] if job.home == gone else job.home
                yield plainer


def _with_one_load_lower(sketch: Sketch) -> Iterator[Sketch]:
    for v in sketch.machines:
        for amount in _halvings(sketch.dedicated[v]):
            lighter = sketch.copy()
            lighter.dedicated[v] -= amount
            yield lighter
    for j, job in enumerate(sketch.jobs):
        for amount in _halvings(job.weight):
            lighter = sketch.copy()
            lighter.jobs[j].weight -= amount
            yield lighter
    for weight in sorted({job.weight for job in sketch.jobs}):
        for amount in _halvings(weight):
            yield _with_equal_jobs_lighter(sketch, weight, amount)


def _with_equal_jobs_lighter(sketch: Sketch, weight: int, amount: int) -> Sketch:
    lighter = sketch.copy()
    for job in lighter.jobs:
        if job.weight == weight:
            job.weight -= amount
    return lighter


def _with_two_jobs_changed(sketch: Sketch) -> Iterator[Sketch]:
    positions = range(len(sketch.jobs))
    for first, second in combinations(positions, 2):
        smaller = sketch.copy()
        del smaller.jobs[second], smaller.jobs[first]
        yield smaller
    for kept, gone in permutations(positions, 2):
        if sketch.jobs[kept].home == sketch.jobs[gone].home:
            merged = sketch.copy()
            merged.jobs[kept].weight += sketch.jobs[gone].weight
            del merged.jobs[gone]
            yield merged
