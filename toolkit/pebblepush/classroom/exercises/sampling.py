"""Small random instances, all for the same guess."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from pebblepush.classroom.by_hand import HandRun
from pebblepush.instance import Instance
from pebblepush.instance.paper import reference_instance
from pebblepush_reference.choices import on_first_machines
from pebblepush_reference.theorems import theorem_1, theorem_2

T = 10
BETA = Fraction(7, 10)
"""With it, every threshold is a whole number."""
MACHINES = "abcdef"


def small_instance(
    random: Random, rock_weights: Sequence[int], pebble_weights: Sequence[int], loads: Sequence[int]
) -> Instance:
    """Rocks join neighbours in the alphabet. So they form paths, and their arcs never cross."""
    lefts = sorted(random.sample(range(len(MACHINES) - 1), random.randint(2, 3)))
    rocks = [list(MACHINES[left : left + 2]) for left in lefts]
    pebbles = [random.sample(MACHINES, 2) for _ in range(random.randint(6, 8))]
    pebbles.sort()
    weights = [random.choice(rock_weights) for _ in rocks]
    weights += [random.choice(pebble_weights) for _ in pebbles]
    names = [f"r{k + 1}" for k in range(len(rocks))] + [f"p{k + 1}" for k in range(len(pebbles))]
    dedicated = {v: random.choice(loads) for v in MACHINES}
    return Instance.from_lists(
        weights, rocks + pebbles, jobs=names, machines=list(MACHINES), dedicated=dedicated
    )


def two_valued_run(random: Random) -> HandRun:
    instance = small_instance(random, [7], [random.randint(2, 3)], [0, 3, 4, 5, 6, 7, 8, 9])
    return HandRun(instance, theorem_1(reference_instance(instance)), T, on_first_machines)


def general_run(random: Random) -> HandRun:
    instance = small_instance(random, [8, 9, 10], range(3, 8), [0, *range(11)])
    return HandRun(instance, theorem_2(reference_instance(instance), BETA), T, on_first_machines)
