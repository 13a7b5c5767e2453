"""The CPU time of one Explore, without checks, on several shapes of rock graph.

    python benchmarks/explore.py [MACHINES ...]

The time for each machine should hardly grow with their number.
"""

import sys
import time
from fractions import Fraction
from random import Random

from pebblepush_reference import general, two_valued
from pebblepush_reference.choices import Choices
from pebblepush_reference.events import ignore
from pebblepush_reference.instance import Job
from pebblepush_reference.orientation import Thresholds
from pebblepush_reference.preliminaries import Reduced
from pebblepush_reference.state import State

SHAPES = ["forest", "forced path", "star", "long chain", "no rocks"]
THRESHOLDS = Thresholds.at(100, Fraction(7, 10)).for_integers()
CLASSES = two_valued.Classes(target=150, W=100, w=20)


def state_of(shape: str, machines: int, two_weights: bool) -> State:
    """At t = 100. Machine 0 is overloaded, except on the path, whose every edge is forced."""
    random = Random(0)
    others = range(1, machines)
    dedicated = [95] * machines if shape == "forced path" else [200] + [0 for _ in others]
    edges = {
        "forest": [(random.randrange(max(0, v - 4), v), v) for v in others if v % 5],
        "forced path": [(v - 1, v) for v in others],
        "star": [(0, v) for v in others],
        "long chain": [(v - 1, v) for v in others],
        "no rocks": [],
    }[shape]
    rocks = [Job(100 if two_weights else random.randint(71, 100), ends) for ends in edges]
    pebbles = []
    if shape == "long chain":  # a level for each machine
        pebbles = [Job(20, ends) for ends in edges]
    if shape in ("forest", "no rocks"):
        for _ in range(2 * machines):
            weight = 20 if two_weights else random.randint(5, 60)
            pebbles.append(Job(weight, random.sample(range(machines), 3)))
    reduced = Reduced(dedicated, dict(enumerate(rocks)), dict(enumerate(pebbles, len(rocks))))
    return State(reduced, Choices(), ignore)


def explore1(state: State) -> None:
    two_valued.explore1(state, two_valued.Systems(state, CLASSES))


def explore2(state: State) -> None:
    general.explore2(state, THRESHOLDS)


def seconds(explore, state: State) -> float:
    """The quickest of several runs, since a shared machine only ever adds time."""
    times = []
    for _ in range(5):
        started = time.process_time()
        explore(state)
        times.append(time.process_time() - started)
    return min(times)


if __name__ == "__main__":
    sizes = [int(size) for size in sys.argv[1:]] or [1000, 10_000, 100_000]
    print(f"{'µs for each machine':<22}", *(f"{size:>9,}" for size in sizes))
    for explore in explore1, explore2:
        for shape in SHAPES:
            row = []
            for size in sizes:
                state = state_of(shape, size, two_weights=explore is explore1)
                row.append(f"{1e6 * seconds(explore, state) / size:9.1f}")
            print(f"{explore.__name__} {shape:<13}", *row, flush=True)
