"""Bring every machine within a target by re-solving a cluster of machines round each one over."""

from collections import Counter
from collections.abc import Callable, Sequence
from random import Random

from pebblepush.tighten.beam import fill
from pebblepush.tighten.search import Search, Turn
from pebblepush_reference.instance import Instance

MOST_MACHINES = 48
MOST_MACHINES_IF_DENSE = 10
MOST_JOBS = 600
NARROWEST = 8
WIDEST = 200_000
MOST_STATES = 30_000_000
"""Width times jobs times choices: this bounds the beam's memory."""
STATES_PER_UNIT_OF_WORK = 10


def relieve_by_clusters(
    problem: Instance,
    placement: Sequence[int],
    target: int,
    budget: int,
    random: Random,
    out_of_time: Callable[[], bool],
) -> list[int] | None:
    placement, load = list(placement), list(problem.base_load)
    jobs_on: list[set[int]] = [set() for _ in load]
    for j, v in enumerate(placement):
        load[v] += problem.jobs[j].weight
        if j in problem.movable:
            jobs_on[v].add(j)
    while True:
        over = [v for v in problem.machines if load[v] > target]
        if not over:
            return placement
        cluster = _cluster(problem, jobs_on, load, target, random.choice(over), random)
        inside = {v: at for at, v in enumerate(cluster)}
        options = {
            j: _options(problem.jobs[j].machines, inside)
            for v in cluster
            for j in sorted(jobs_on[v])
        }
        jobs = [j for j in options if len(options[j]) > 1]
        if not jobs:
            return None
        jobs = random.sample(jobs, min(len(jobs), MOST_JOBS))
        weights, room = [problem.jobs[j].weight for j in jobs], [target - load[v] for v in cluster]
        for j, weight in zip(jobs, weights, strict=True):
            room[inside[placement[j]]] += weight
        pairs = sum(len(options[j]) for j in jobs)
        states = min(budget // len(over), MOST_STATES)
        width = min(states // (pairs * (1 + len(cluster) // 16)), WIDEST)
        if width < NARROWEST:
            return None
        chosen = fill(weights, [options[j] for j in jobs], room, width, out_of_time)
        if chosen is None:
            return None
        for j, weight, at in zip(jobs, weights, chosen, strict=True):
            jobs_on[placement[j]].remove(j)
            load[placement[j]] -= weight
            placement[j] = cluster[at]
            jobs_on[placement[j]].add(j)
            load[placement[j]] += weight


def _options(machines: Sequence[int], inside: dict[int, int]) -> list[int]:
    if isinstance(machines, range):
        return list(inside.values())
    return [inside[v] for v in machines if v in inside]


def _cluster(
    problem: Instance,
    jobs_on: list[set[int]],
    load: list[int],
    target: int,
    root: int,
    random: Random,
) -> list[int]:
    """Grow by the machine that the most jobs could move to, and now and then by the emptiest."""
    is_dense = any(len(problem.jobs[j].machines) > MOST_MACHINES_IF_DENSE for j in jobs_on[root])
    size = random.randint(4, MOST_MACHINES_IF_DENSE) if is_dense else MOST_MACHINES
    if len(load) <= (2 * MOST_MACHINES_IF_DENSE if is_dense and random.random() < 0.5 else size):
        return list(problem.machines)
    cluster = [root]
    links: Counter[int] = Counter()
    while len(cluster) < size:
        for j in sorted(jobs_on[cluster[-1]])[:MOST_JOBS]:
            machines = problem.jobs[j].machines
            links.update(machines if len(machines) <= size else random.sample(machines, size))
        beside = [v for v in links if v not in cluster]
        if not beside:
            break
        lacks_room = sum(target - load[v] for v in cluster) < 0
        if lacks_room and (is_dense or 2 * len(cluster) > size):
            cluster.append(min(beside, key=load.__getitem__))
        else:
            cluster.append(max(beside, key=lambda v: (links[v] * (not is_dense), random.random())))
    return cluster


def turns(search: Search) -> list[Turn]:
    def reach(target: int) -> bool:
        states = STATES_PER_UNIT_OF_WORK * search.budget
        found = relieve_by_clusters(
            search.problem, search.best.placement, target, states, search.random, search.is_over
        )
        if found is not None:
            search.best.offer_schedule(found)
        return found is not None

    return [search.aiming(reach)]
