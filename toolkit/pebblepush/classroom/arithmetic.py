"""The sums behind a verdict, for a reader. They decide nothing: only the verifier does."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product

from pebblepush.instance import Instance, loads_of
from pebblepush.support.wording import counted, some_of
from pebblepush_verifier.big_jobs import BigJobs
from pebblepush_verifier.check import all_leaves
from pebblepush_verifier.claims import LimitError, RejectedError
from pebblepush_verifier.instance import Instance as PlainInstance
from pebblepush_verifier.instance import whole_units
from pebblepush_verifier.knapsack import Knapsacks, Pair, best_within
from pebblepush_verifier.result import Count, Group, Result, Values
from pebblepush_verifier.rule import Case, step_of

MOST_LINES = 200
MOST_TERMS = 12
MOST_PLACEMENTS = 20_000


def arithmetic(instance: Instance, result: Result) -> list[str]:
    lines = list(islice(_lines(instance, result), MOST_LINES + 1))
    if len(lines) > MOST_LINES:
        lines[MOST_LINES:] = ["the rest is left out"]
    return lines


def _lines(instance: Instance, result: Result) -> Iterator[str]:
    if result.assignment is not None:
        yield from _loads(instance, result.assignment)
    if result.proof is not None and result.uses_rules:
        yield "the sums of a certificate with rules are not shown"
    try:
        for leaf in all_leaves(instance, result):
            case = leaf.case
            placed = [
                f"{instance.jobs[j]} on {instance.machines[v]}" for j, v in case.placed.items()
            ]
            supposed = ", with ".join(
                [f"suppose a makespan within {instance.text(case.t)}", *placed]
            )
            yield supposed
            if isinstance(leaf.proof, Values):
                yield from (f"  {line}" for line in _values(case, leaf.proof))
            else:
                yield from (f"  {line}" for line in _count(case, leaf.proof))
    except RejectedError, LimitError:
        yield "the sums stop here, for the reason in the verdict"


def _sum(instance: PlainInstance, loads: Iterable[int]) -> str:
    terms = [load for load in loads if load]
    total = instance.text(sum(terms))
    if not 1 < len(terms) <= MOST_TERMS:
        return total
    return f"{' + '.join(map(instance.text, terms))} = {total}"


def _compared(is_more: bool) -> str:
    return "is more than" if is_more else "is not more than"


def _loads(instance: Instance, assignment: Mapping[str, str]) -> Iterator[str]:
    position = {name: v for v, name in enumerate(instance.machines)}
    placement = [position.get(assignment.get(job, ""), -1) for job in instance.jobs]
    if any(v not in machines for v, machines in zip(placement, instance.eligible, strict=True)):
        yield "the loads are not shown, as some job is on none of its machines"
        return
    times = [[load] for load in instance.dedicated]
    for j, v in enumerate(placement):
        times[v].append(instance.time(j, v))
    yield f"the largest load is {instance.text(max(loads_of(instance, placement), default=0))}"
    for name, terms in zip(instance.machines, times, strict=True):
        yield f"  load of {name}: {_sum(instance, terms)}"


def _machines(case: Case, machines: Iterable[int]) -> str:
    return some_of([case.instance.machines[v] for v in sorted(machines)]) or "no machine"


def _count(case: Case, count: Count) -> Iterator[str]:
    """In the order of the steps in docs/certificates.md."""
    instance, activated = case.instance, case.machines(count.activated)
    places = BigJobs(case).places()
    for j, machines in places.items():
        weight = instance.text(instance.weights[j])
        yield f"big job {instance.jobs[j]} ({weight}) fits on {_machines(case, machines)}"
        if not machines:
            return
    if count.hall is not None:
        hall = case.machines(count.hall)
        inside = sum(hall.issuperset(machines) for machines in places.values())
        yield f"big jobs that fit only on {_machines(case, hall)}: {inside}"
        yield f"{inside} {_compared(inside > len(hall))} {counted(len(hall), 'machine')}"
        return
    confined = case.confined_weights(activated)
    step = step_of(confined)
    yield f"small jobs confined to {_machines(case, activated)}: {_sum(instance, confined)}"
    space = 0
    for group in count.groups:
        room, working = _room(case, places, group)
        space += room // step * step
        yield working
        if room % step:
            yield f"in whole steps of {instance.text(step)}: {instance.text(room // step * step)}"
    yield _weighed(instance, sum(confined), space)
    if count.is_bare and sum(confined) <= space:
        yield from _by_placing(case, places, activated, confined)


def _weighed(instance: PlainInstance, weight: int, space: int) -> str:
    return f"{instance.text(weight)} {_compared(weight > space)} the room, {instance.text(space)}"


def _room(case: Case, places: Mapping[int, Sequence[int]], group: Group) -> tuple[int, str]:
    instance, text = case.instance, case.instance.text
    machines = case.machines(group.machines)
    prices = {case.machine(v): whole_units(instance, x) for v, x in group.prices.items()}
    offers = []
    for j, choices in places.items():
        weight = instance.weights[j]
        offers.append(min(prices.get(v, 0) + (weight if v in machines else 0) for v in choices))
    dedicated = sum(case.dedicated[v] for v in machines)
    room = len(machines) * case.t - dedicated - sum(offers) + sum(prices.values())
    working = f"{len(machines)} * {text(case.t)} - {text(dedicated)} dedicated"
    working += f" - {text(sum(offers))} least offers of big jobs"
    if prices:
        working += f" + {text(sum(prices.values()))} prices"
    return room, f"room on {_machines(case, machines)}: {working} = {text(room)}"


def _by_placing(
    case: Case, places: Mapping[int, Sequence[int]], activated: set[int], confined: list[int]
) -> Iterator[str]:
    """What the verifier asks of z3, here by trying every way."""
    instance, step = case.instance, step_of(confined)
    if math.prod(map(len, places.values())) > MOST_PLACEMENTS:
        yield "so z3 looks for places for the big jobs, in too many ways to list"
        return

    def rooms(heads: Sequence[int]) -> list[int]:
        taken = {v: instance.weights[j] for j, v in zip(places, heads, strict=True)}
        return [(case.room(v) - taken.get(v, 0)) // step * step for v in sorted(activated)]

    ways = [heads for heads in product(*places.values()) if len(set(heads)) == len(heads)]
    if not ways:
        yield "but the big jobs cannot each have a machine of their own"
        return
    best = max(ways, key=lambda heads: sum(rooms(heads)))
    pairs = zip(places, best, strict=True)
    where = some_of([f"{instance.jobs[j]} on {instance.machines[v]}" for j, v in pairs])
    if where:
        yield f"with one big job to a machine, the most room is left by {where}"
    yield f"room by machine, in whole steps of {instance.text(step)}: {_sum(instance, rooms(best))}"
    yield _weighed(instance, sum(confined), sum(rooms(best)))


def _values(case: Case, proof: Values) -> Iterator[str]:
    instance = case.instance
    if not proof.values.keys() <= case.index.job_number.keys():
        raise RejectedError("certificate-jobs-known", "")
    value = {case.index.job_number[name]: x for name, x in proof.values.items()}
    values, caps = sum(value.values()), sum(proof.caps.values())
    yield f"the values' sum, {values}, {_compared(values > caps)} the caps' sum, {caps}"
    knapsacks = Knapsacks()
    for v, name in enumerate(instance.machines):
        if case.room(v) < 0:
            yield f"{name} is past t already"
            continue
        here = [j for j in value if v in case.machines_of(j)]
        pairs = [Pair(instance.weights[j], value[j]) for j in here if case.is_free(j)]
        best = best_within(knapsacks.undominated(pairs, case.room(v)), case.room(v))
        worth = best.value + sum(value[j] for j in here if not case.is_free(j))
        yield f"{name} can hold jobs worth {worth}, and its cap is {proof.caps.get(name, 0)}"
