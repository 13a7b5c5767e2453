"""Classical schedulers and flawed ones, for the test kit to examine."""

import heapq
import itertools
from fractions import Fraction

import pebblepush


def named(instance, placement):
    return {job: instance.machines[placement[j]] for j, job in enumerate(instance.jobs)}


def all_jobs(instance):
    return range(len(instance.jobs))


def by_falling_weight(instance):
    return sorted(all_jobs(instance), key=lambda j: -instance.weights[j])


def greedy(instance, order, weights=None, loads=None, choices=tuple):
    """Each job in turn goes to the least loaded of its machines, or the first of those."""
    weights = instance.weights if weights is None else weights
    loads = list(instance.dedicated if loads is None else loads)
    placement = {}
    for j in order:
        placement[j] = min(choices(instance.eligible[j]), key=loads.__getitem__)
        loads[placement[j]] += weights[j]
    return placement


def loads_under(instance, placement):
    loads = list(instance.dedicated)
    for j, v in placement.items():
        loads[v] += instance.weights[j]
    return loads


# Classical


def list_scheduling(instance):
    return named(instance, greedy(instance, all_jobs(instance)))


def heaviest_first(instance):
    return named(instance, greedy(instance, by_falling_weight(instance)))


def heaviest_first_to_last_machine(instance):
    def last_first(machines):
        return sorted(machines, reverse=True)

    return named(instance, greedy(instance, by_falling_weight(instance), choices=last_first))


def lightest_first(instance):
    return named(instance, greedy(instance, by_falling_weight(instance)[::-1]))


def least_flexible_first(instance):
    order = sorted(by_falling_weight(instance), key=lambda j: len(instance.eligible[j]))
    return named(instance, greedy(instance, order))


def first_fit_decreasing(instance, capacity):
    loads, placement = list(instance.dedicated), {}
    for j in by_falling_weight(instance):
        fitting = [v for v in instance.eligible[j] if loads[v] + instance.weights[j] <= capacity]
        if not fitting:
            return None
        placement[j] = fitting[0]
        loads[fitting[0]] += instance.weights[j]
    return placement


def multifit(instance):
    low, high = -1, sum(instance.weights) + max(instance.dedicated)
    while high - low > 1:
        middle = (low + high) // 2
        if first_fit_decreasing(instance, middle) is None:
            low = middle
        else:
            high = middle
    return named(instance, first_fit_decreasing(instance, high))


def karmarkar_karp(instance):
    """Join the two partial schedules of widest spread, the fullest machine with the emptiest."""
    spare = [(0, ())] * (len(instance.machines) - 1)
    heap = [(-w, [*spare, (w, (j,))]) for j, w in enumerate(instance.weights)]
    heapq.heapify(heap)
    while len(heap) > 1:
        first, second = heapq.heappop(heap)[1], heapq.heappop(heap)[1]
        pairs = zip(first, reversed(second), strict=True)
        joined = sorted((a + b, these + those) for (a, these), (b, those) in pairs)
        heapq.heappush(heap, (joined[0][0] - joined[-1][0], joined))
    placement = {}
    for v, (_, jobs) in enumerate(heap[0][1] if heap else []):
        placement |= dict.fromkeys(jobs, v)
    return named(instance, placement)


def best_of_three(instance):
    schedules = [heaviest_first(instance), multifit(instance), karmarkar_karp(instance)]
    placements = [dict(enumerate(map(instance.machines.index, s.values()))) for s in schedules]
    return named(instance, min(placements, key=lambda p: max(loads_under(instance, p))))


def better_neighbour(instance, placement, may_swap):
    loads, weights = loads_under(instance, placement), instance.weights
    for j, u in placement.items():
        for v in instance.eligible[j]:
            if weights[j] and loads[v] + weights[j] < loads[u]:
                return placement | {j: v}
    for j, k in itertools.permutations(placement, 2) if may_swap else []:
        u, v = placement[j], placement[k]
        is_allowed = v in instance.eligible[j] and u in instance.eligible[k]
        if is_allowed and 0 < weights[j] - weights[k] < loads[u] - loads[v]:
            return placement | {j: v, k: u}
    return None


def local_search(instance, placement, may_swap):
    while True:
        better = better_neighbour(instance, placement, may_swap)
        if better is None:
            return named(instance, placement)
        placement = better


def moves_from_first_machine(instance):
    start = {j: instance.eligible[j][0] for j in all_jobs(instance)}
    return local_search(instance, start, may_swap=False)


def heaviest_first_then_swaps(instance):
    return local_search(instance, greedy(instance, by_falling_weight(instance)), may_swap=True)


def the_paper(instance):
    return pebblepush.solve(instance, paper=True).assignment


# Flawed


def first_machine(instance):
    return named(instance, [machines[0] for machines in instance.eligible])


def ignores_dedicated_load(instance):
    idle = [0] * len(instance.machines)
    return named(instance, greedy(instance, by_falling_weight(instance), loads=idle))


def drops_weightless_jobs(instance):
    schedule = heaviest_first(instance)
    return {job: schedule[job] for j, job in enumerate(instance.jobs) if instance.weights[j]}


def divides_by_weight(instance):
    order = sorted(all_jobs(instance), key=lambda j: Fraction(1, instance.weights[j]))
    return named(instance, greedy(instance, order))


def truncates_decimals(instance):
    weights = [int(instance.amount(weight)) for weight in instance.weights]
    return named(instance, greedy(instance, by_falling_weight(instance), weights))


def loses_tied_jobs(instance):
    job_of_weight = {weight: j for j, weight in enumerate(instance.weights)}
    schedule = heaviest_first(instance)
    return {instance.jobs[j]: schedule[instance.jobs[j]] for j in job_of_weight.values()}


def sorts_weights_as_text(instance):
    order = sorted(all_jobs(instance), key=lambda j: str(instance.weights[j]), reverse=True)
    return named(instance, greedy(instance, order))


def wraps_at_32_bits(instance):
    weights = [(weight + 2**31) % 2**32 - 2**31 for weight in instance.weights]
    return named(instance, greedy(instance, by_falling_weight(instance), weights))


def sorts_only_twelve_jobs(instance):
    return heaviest_first(instance) if len(instance.jobs) <= 12 else list_scheduling(instance)


def sorts_only_fifty_jobs(instance):
    return heaviest_first(instance) if len(instance.jobs) <= 50 else list_scheduling(instance)


def knows_eight_machines(instance):
    def first_eight(machines):
        return machines[:8]

    return named(instance, greedy(instance, by_falling_weight(instance), choices=first_eight))
