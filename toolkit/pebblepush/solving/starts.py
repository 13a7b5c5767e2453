"""Where the pebbles start: by a named rule, or as a file places them."""

from collections import Counter
from collections.abc import Mapping
from random import Random
from typing import Self

from pebblepush.errors import InputError
from pebblepush.instance import Instance
from pebblepush.solving.moving import Plan
from pebblepush.support.wording import shown
from pebblepush.tighten.greedy import greedy
from pebblepush_reference.choices import Start, as_in, on_first_machines
from pebblepush_reference.preliminaries import Reduced, orient

NAMES = ("first", "greedy", "random", "crowded")


class OwnStart(str):
    """A file's name, with the start that it holds. It goes wherever the name of a start does."""

    placement: list[int]
    left_out: list[str]
    """The jobs that have a choice and are not in the file. Each starts on its first machine."""

    @classmethod
    def read(cls, instance: Instance, path: str) -> Self:
        try:
            machine_of = Plan.read(instance, path).machine_of
        except InputError as error:
            raise InputError(f"{path}: {str(error).removeprefix(f'{path}: ')}") from None
        unknown = machine_of.keys() - instance.jobs
        if unknown:
            raise InputError(f"{path}: the instance has no job {shown(min(unknown))}")
        position = {name: v for v, name in enumerate(instance.machines)}
        start = cls(path)
        start.placement, start.left_out = [], []
        for job, machines in zip(instance.jobs, instance.eligible, strict=True):
            if job not in machine_of:
                start.placement.append(machines[0])
                if len(machines) > 1:
                    start.left_out.append(job)
            elif position.get(machine_of[job], -1) in machines:
                start.placement.append(position[machine_of[job]])
            else:
                raise InputError(f"{path}: job {shown(job)} may not use {shown(machine_of[job])}")
        return start


def start_by(name: str, seed: int | None) -> Start:
    if isinstance(name, OwnStart):
        return as_in(name.placement)
    match name:
        case "first":
            return on_first_machines
        case "greedy":
            return _greedily
        case "random":
            return lambda reduced: _at_random(reduced, Random(seed or 0))
        case "crowded":
            return crowded
    raise InputError(f"start: expected first, greedy, random or crowded, found {shown(name)}")


def _greedily(reduced: Reduced) -> Mapping[int, int]:
    pebbles, loads = reduced.pebbles, list(reduced.dedicated_load)
    if reduced.rocks:  # leave room for the rocks, as one orientation would place them
        for r, v in orient(range(len(loads)), reduced.rocks).items():
            loads[v] += reduced.rocks[r].weight
    weights = [pebble.weight for pebble in pebbles.values()]
    eligible = [pebble.machines for pebble in pebbles.values()]
    return dict(zip(pebbles, greedy(weights, eligible, loads), strict=True))


def _at_random(reduced: Reduced, random: Random) -> Mapping[int, int]:
    return {p: random.choice(pebble.machines) for p, pebble in reduced.pebbles.items()}


def crowded(reduced: Reduced) -> Mapping[int, int]:
    """Each pebble goes to the one of its machines that could be made fullest."""
    most = Counter(dict(enumerate(reduced.dedicated_load)))
    for pebble in reduced.pebbles.values():
        for v in pebble.machines:
            most[v] += pebble.weight
    return {p: max(job.machines, key=most.__getitem__) for p, job in reduced.pebbles.items()}
