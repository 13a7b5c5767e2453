"""The instances from which a search starts, which are also those that a strategy draws."""

from collections.abc import Iterator

from pebblepush.testing import mutations
from pebblepush.testing.classical import CLASSICAL
from pebblepush.testing.dice import Dice
from pebblepush.testing.domains import Domain
from pebblepush.testing.families import FAMILIES, Drawing
from pebblepush.testing.rule_families import add_rules
from pebblepush.testing.sketch import Job, Sketch

LARGEST_TIED_OPTIMUM = 20
MOST_MACHINES_OF_A_CLASSIC = 32


def draw_start(dice: Dice, domain: Domain) -> Sketch | None:
    """An instance of the domain, or None if this attempt fell outside it."""
    machine_count = _machine_count(dice, domain)
    source = dice.pick(SOURCES)
    sketch = source(dice, domain, machine_count)
    if not domain.admits(sketch):
        sketch = from_the_family(dice, domain, machine_count)
    if not domain.admits(sketch):
        return None
    add_rules(domain.family, sketch, dice)
    for change in mutations.FINISHING_TOUCHES:
        if dice.one_in(3):
            changed = sketch.copy()
            change(changed, dice, domain)
            if domain.admits(changed):
                sketch = changed
    return sketch


def _machine_count(dice: Dice, domain: Domain) -> int:
    """The larger of two throws, as worst cases grow with the machines."""
    most = min(domain.max_machines, domain.max_jobs)
    return max(dice.between(1, most), dice.between(1, most))


def from_the_family(dice: Dice, domain: Domain, machine_count: int) -> Sketch:
    drawing = Drawing(dice, machine_count, exact_sizes=False)
    FAMILIES[domain.family](drawing)
    sketch = drawing.sketch
    del sketch.jobs[domain.max_jobs :]
    if not domain.rules.dedicated:
        sketch.dedicated = [0] * machine_count
    return sketch


def planted_with_ties(dice: Dice, domain: Domain, machine_count: int) -> Sketch:
    """Every machine can be filled exactly, and the weights are so small that many are equal."""
    most_parts = max(1, domain.max_jobs // machine_count)
    largest = max(LARGEST_TIED_OPTIMUM, 2 * most_parts)
    optimum = dice.between(1, dice.pick([4, largest, largest]))
    parts = dice.between(1, min(most_parts + 1, optimum))
    is_uneven = dice.one_in(4)
    sketch = Sketch([], [0] * machine_count)
    for v in sketch.machines:
        is_one_job = is_uneven and v == 0
        count = 1 if is_one_job else dice.between(max(1, parts - 1), parts)
        for weight in _partition(dice, optimum, count):
            sketch.jobs.append(Job(weight, domain.machines_for(dice, machine_count, v), v))
    mutations.reorder_jobs(sketch, dice, domain)
    if domain.family == "large-weights":
        _magnify(dice, sketch)
    return sketch


def _partition(dice: Dice, total: int, parts: int) -> list[int]:
    """Positive numbers with that sum. Half of the time none is much below the mean."""
    least = max(1, total // (parts + 1)) if dice.one_in(2) else 1
    spare = total - least * parts
    cuts = sorted(dice.between(0, spare) for _ in range(parts - 1))
    return [least + high - low for low, high in zip([0, *cuts], [*cuts, spare], strict=True)]


def _magnify(dice: Dice, sketch: Sketch) -> None:
    sketch.rescale(times=2 ** dice.pick([31, 53, 63]))
    for job in sketch.jobs:
        job.weight += dice.between(0, 9)


def from_the_classics(dice: Dice, domain: Domain, machine_count: int) -> Sketch:
    return _adapted(dice.pick(CLASSICAL)(machine_count), domain)


def largest_classics(domain: Domain) -> Iterator[Sketch]:
    """Each classical instance that the domain admits, on as many machines as it allows."""
    most = min(domain.max_machines, MOST_MACHINES_OF_A_CLASSIC)
    for build in CLASSICAL:
        for machine_count in range(most, 1, -1):
            sketch = _adapted(build(machine_count), domain)
            if domain.admits(sketch):
                yield sketch
                break


def _adapted(sketch: Sketch, domain: Domain) -> Sketch:
    """The same instance, written as the family writes it."""
    reach = domain.rules.reach
    if reach is None:
        return sketch
    adapted = Sketch([], sketch.dedicated)
    for job in sketch.jobs:
        job.machines = job.machines or tuple(sketch.machines)
        if len(job.machines) == 1 and reach.least > 1:
            adapted.dedicated[job.machines[0]] += job.weight
        else:
            adapted.jobs.append(job)
    return adapted


SOURCES = [from_the_family] * 2 + [planted_with_ties] * 3 + [from_the_classics]
