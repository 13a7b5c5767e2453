"""The exercise that asks for a proof that OPT > t."""

import json
from itertools import combinations, product
from random import Random

from attrs import frozen

from pebblepush.classroom.exercises.records import Block, Exercise, Table
from pebblepush.classroom.exercises.sampling import T, small_instance
from pebblepush.classroom.exercises.showing import job_table
from pebblepush.instance import Instance
from pebblepush.results.answers import confirm


@frozen
class _Count:
    """What a set of machines must carry."""

    machines: tuple[int, ...]
    dedicated: int
    confined: list[int]
    pebble_load: int
    rock_load: int
    rock_on: dict[int, int]
    """A way to place the rocks that gives these machines least."""

    @property
    def total(self) -> int:
        return self.dedicated + self.pebble_load + self.rock_load

    @property
    def excess(self) -> int:
        return self.total - T * len(self.machines)


def _count(instance: Instance, machines: tuple[int, ...]) -> _Count:
    weights, eligible = instance.weights, instance.eligible
    rocks = [j for j, weight in enumerate(weights) if 2 * weight > T]
    pebbles = [j for j in range(len(weights)) if j not in rocks]
    confined = [p for p in pebbles if set(eligible[p]) <= set(machines)]
    ways = []
    for heads in product(*(eligible[r] for r in rocks)):
        if len(set(heads)) == len(heads):
            ways.append(dict(zip(rocks, heads, strict=True)))

    def rock_load(rock_on: dict[int, int]) -> int:
        return sum(weights[r] for r, v in rock_on.items() if v in machines)

    best = min(ways, key=rock_load)
    dedicated = sum(instance.dedicated[v] for v in machines)
    pebble_load = sum(weights[p] for p in confined)
    return _Count(machines, dedicated, confined, pebble_load, rock_load(best), best)


def show_by_a_count(random: Random) -> Exercise | None:
    """All machines together have space. A few do not, but only if the rocks are counted."""
    instance = small_instance(random, [6, 7], [3, 4, 5], [0, 0, 2, 3])
    names = instance.machines
    if sum(instance.weights) + sum(instance.dedicated) > T * len(names):
        return None
    sets = [*combinations(range(len(names)), 2), *combinations(range(len(names)), 3)]
    proofs = [count for count in (_count(instance, x) for x in sets) if count.excess > 0]
    if not proofs or any(count.excess > count.rock_load for count in proofs):
        return None
    count = proofs[0]
    certificate = {"t": T, "activated": [names[v] for v in count.machines]}
    confirm(instance, {"certificate": certificate})
    task = (
        f"Show that no schedule has a makespan of {T} or less. Find a set of machines that must "
        f"carry more than {T} each on average, and give the sum. Within {T}, no machine takes two "
        "of the rocks, whose names begin with r."
    )
    loads = Table(["machine", *names], [["dedicated load", *map(str, instance.dedicated)]])
    return Exercise(
        f"Show that OPT > {T}",
        instance,
        question=[task, job_table(instance), loads],
        solution=_solution(instance, count),
        given=[],
        answer=[json.dumps(certificate)],
        suffix=".json",
    )


def _solution(instance: Instance, count: _Count) -> list[Block]:
    machines = ", ".join(instance.machines[v] for v in count.machines)
    confined = ", ".join(instance.jobs[p] for p in count.confined)
    rows = [
        ["dedicated load", str(count.dedicated)],
        [f"pebbles with no other machine: {confined}", str(count.pebble_load)],
        ["rocks, at the least, with one to a machine", str(count.rock_load)],
        ["in all", str(count.total)],
    ]
    size = len(count.machines)
    places = [f"{instance.jobs[r]} on {instance.machines[v]}" for r, v in count.rock_on.items()]
    return [
        f"Take the machines {machines}. Of the ways to place the rocks, one to a machine, none "
        f"gives them less than this: {', '.join(places)}.",
        Table(["they must carry", "weight"], rows),
        f"Within {T} they can hold {size} × {T} = {size * T}, which is less. So OPT > {T}. "
        f"Without the rocks the sum is {count.total - count.rock_load}, which would prove nothing.",
    ]
