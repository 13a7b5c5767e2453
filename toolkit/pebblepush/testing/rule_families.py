"""Rules for an instance that has been drawn. Its good schedule obeys them, so it stays feasible."""

from collections import Counter
from collections.abc import Callable

from pebblepush.testing.dice import Dice
from pebblepush.testing.sketch import Sketch

MOST_TIMED = 8


def add_times(sketch: Sketch, dice: Dice) -> None:
    for job in sketch.jobs:
        machines = (job.machines or sketch.machines)[:MOST_TIMED]
        job.delays = {v: dice.between(0, 2 * job.weight) for v in machines}


def add_some_times(sketch: Sketch, dice: Dice) -> None:
    add_times(Sketch([job for job in sketch.jobs if dice.one_in(3)], sketch.dedicated), dice)


def add_speeds(sketch: Sketch, dice: Dice) -> None:
    sketch.speeds = {v: dice.between(2, 4) for v in sketch.machines if dice.one_in(2)}


def add_caps(sketch: Sketch, dice: Dice) -> None:
    held = Counter(sketch.homes())
    sketch.max_jobs = {v: held[v] + dice.between(0, 1) for v in sketch.machines if dice.one_in(2)}


def add_together(sketch: Sketch, dice: Dice) -> None:
    for job in sketch.jobs:
        if dice.one_in(3):
            job.together = job.home


def add_apart(sketch: Sketch, dice: Dice) -> None:
    """A group takes jobs until it meets a home for the second time."""
    group = 0
    homes: set[int] = set()
    for job in sketch.jobs:
        if dice.one_in(2):
            if job.home in homes or len(homes) == 4:
                group, homes = group + 1, set()
            job.apart = group
            homes.add(job.home)


RULES_OF: dict[str, list[Callable[[Sketch, Dice], None]]] = {
    "unrelated": [add_times],
    "speeds": [add_speeds],
    "caps": [add_caps],
    "together": [add_together],
    "apart": [add_apart],
    "all-rules": [add_some_times, add_speeds, add_caps, add_together, add_apart],
}


def add_rules(family: str, sketch: Sketch, dice: Dice) -> None:
    for add in RULES_OF.get(family, []):
        add(sketch, dice)


def homes_obey_rules(sketch: Sketch) -> bool:
    held = Counter(sketch.homes())
    tied = {(job.together, job.home) for job in sketch.jobs if job.together is not None}
    seats = [(job.apart, job.home) for job in sketch.jobs if job.apart is not None]
    return (
        all(held[v] <= most for v, most in sketch.max_jobs.items())
        and len(tied) == len(dict(tied))
        and len(seats) == len(set(seats))
    )
