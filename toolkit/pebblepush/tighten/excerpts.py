"""The configuration LP for instances that are too large for it, on a smaller relaxation.

That is the jobs confined to the neighbourhood of a fullest machine, or for identical machines the
jobs with their weights rounded down. Job values for either hold for the whole instance.
"""

import heapq
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from attrs import evolve

from pebblepush.results.certificates import Values
from pebblepush.tighten import configuration_lp, lp_search
from pebblepush.tighten.clock import size_of
from pebblepush.tighten.configuration_lp import Refuted, relax
from pebblepush.tighten.knapsack import TooLargeError
from pebblepush.tighten.packing import Packing
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.valuation import Valuation, at_highest_guess, smallest_certificate
from pebblepush.tighten.work import Steps
from pebblepush_reference.instance import Instance, Job

SHARE = 0.25
SIZES = (3, 6, 12, 24, 48)
"""Of a neighbourhood, in machines."""
WEIGHT_CLASSES = (30, 100, 300)


class _Excerpt(NamedTuple):
    """A small problem, and which of the instance's jobs and machines it has."""

    problem: Instance
    jobs: Sequence[int]
    machines: Sequence[int]


def turns(search: Search) -> list[Turn]:
    lp = search.lp
    if lp is not None and configuration_lp.suits(lp.packing):
        return []
    if lp is not None and len(lp.packing.eligible) == 1:
        return [search.resuming(_by_rounding(search, lp.packing), SHARE)]
    return [search.resuming(_by_neighbourhoods(search), SHARE)] if len(search.pairs.ids) else []


def _values_for(search: Search, problem: Instance) -> Steps[Valuation | None]:
    """Values that refute the bound at least."""
    best = search.best
    if not problem.movable or not lp_search.suits(problem, best.makespan):
        return None
    packing = Packing.of(problem, best.bound)
    relaxed = yield from relax(packing, [], extra_rounds=lp_search.EXTRA_ROUNDS, for_values=True)
    return relaxed.valuation if isinstance(relaxed, Refuted) else None


def _certificate(search: Search, valuation: Valuation) -> Steps[Values | None]:
    highest = yield from at_highest_guess(valuation, search.best.makespan)
    proof = yield from smallest_certificate(highest, lp_search.ROUNDING_GROWTH)
    return proof if proof and search.clock.has_time_to_verify(size_of(proof)) else None


def _by_neighbourhoods(search: Search) -> Steps[None]:
    best, problem = search.best, search.problem
    while True:
        placement, load = best.placement, list(problem.dedicated_load)
        held: list[list[int]] = [[] for _ in load]
        for j, job in problem.movable.items():
            held[placement[j]].append(j)
            load[placement[j]] += job.weight
        yield len(placement)
        makespan = max(load)
        fullest = [v for v in problem.machines if load[v] == makespan]
        for size in SIZES:
            for root in search.random.sample(fullest, min(len(fullest), 3)):
                yield from _try(search, _around(problem, held, root, size))


def _try(search: Search, excerpt: _Excerpt) -> Steps[None]:
    """As long as it raises the bound."""
    while not search.best.meets(1):
        yield 20 * len(excerpt.jobs)
        valuation = yield from _values_for(search, excerpt.problem)
        proof = None if valuation is None else (yield from _certificate(search, valuation))
        if proof is None:
            return
        values = {excerpt.jobs[j]: value for j, value in proof.values.items()}
        caps = {excerpt.machines[v]: cap for v, cap in proof.caps.items()}
        search.best.offer_proof(evolve(proof, values=values, caps=caps))


def _around(problem: Instance, held: Sequence[Sequence[int]], root: int, size: int) -> _Excerpt:
    """Grow by the machines that the heaviest jobs inside could move to."""
    inside: dict[int, int] = {}
    order = count()
    waiting = [(0, next(order), root)]
    while waiting and len(inside) < size:
        v = heapq.heappop(waiting)[2]
        if v not in inside:
            inside[v] = len(inside)
            for job in (problem.jobs[j] for j in held[v]):
                for u in job.machines if len(job.machines) <= size else ():
                    heapq.heappush(waiting, (-job.weight, next(order), u))
    near = [j for v in inside for j in held[v]]
    confined = [j for j in near if all(u in inside for u in problem.jobs[j].machines)]
    jobs = [
        Job(job.weight, [inside[v] for v in job.machines])
        for job in (problem.jobs[j] for j in confined)
    ]
    return _Excerpt(
        Instance(jobs, [problem.dedicated_load[v] for v in inside]), confined, list(inside)
    )


def _by_rounding(search: Search, packing: Packing) -> Steps[None]:
    best, problem = search.best, search.problem
    for classes in WEIGHT_CLASSES:
        width = -(-len(packing.weights) // classes)
        floor_of = {
            weight: packing.weights[k - k % width] for k, weight in enumerate(packing.weights)
        }
        jobs = [Job(floor_of[job.weight], problem.machines) for job in problem.movable.values()]
        while not best.meets(1):
            yield 3 * len(jobs)
            rough = yield from _values_for(search, Instance(jobs, problem.dedicated_load))
            if rough is None:
                break
            value_of = dict(zip(rough.packing.weights, rough.values, strict=True))
            values = [value_of[floor_of[weight]] for weight in packing.weights]
            try:
                valuation = Valuation(packing.at(rough.packing.t), values)
            except TooLargeError:
                return
            proof = (yield from _certificate(search, valuation)) if valuation.refutes else None
            if proof is None:
                break
            best.offer_proof(proof)
