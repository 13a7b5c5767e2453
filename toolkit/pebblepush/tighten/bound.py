"""The best bound that the counting rule gives without cases, found by minimum cuts."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

import numpy as np
from attrs import frozen

from pebblepush.tighten.best import Best
from pebblepush.tighten.greedy import greedy
from pebblepush.tighten.network import Array, Flow, Pairs, max_flow
from pebblepush.tighten.search import Search, Turn
from pebblepush_reference.certificate import Certificate, Group
from pebblepush_reference.instance import Instance

MOST_SMALL_STEPS = 2
MANY_JOBS = 300_000
SMALL_GAP = Fraction(11, 10)


def counting_bounds(problem: Instance, best: Best) -> None:
    """The fullest machine, the heaviest job, and the average load."""
    dedicated = problem.dedicated_load
    weights = [job.weight for job in problem.movable.values()]
    if any(dedicated):
        fullest = max(problem.machines, key=dedicated.__getitem__)
        best.offer_proof(Certificate(dedicated[fullest] - 1, [Group([fullest])]))
    if weights:
        best.offer_proof(Certificate(problem.heavy_weight - 1))
        best.offer_proof(average_bound(problem.machines, dedicated, sum(weights)))
        rounded = rounded_bound(problem.machines, dedicated, sum(weights), math.gcd(*weights))
        if rounded.t >= 2 * problem.heavy_weight:  # rounding counts small jobs only
            best.offer_proof(rounded)


def average_bound(machines: Sequence[int], dedicated: Sequence[int], confined: int) -> Certificate:
    load = confined + sum(dedicated[v] for v in machines)
    return Certificate((load - 1) // len(machines), [Group(machines)])


def rounded_bound(
    machines: Sequence[int], dedicated: Sequence[int], confined: int, step: int
) -> Certificate:
    """The largest t at which the machines' rooms, each rounded down to `step`, are too little."""
    plain = average_bound(machines, dedicated, confined)
    low, high = plain.t, plain.t + step
    while high - low > 1:
        t = (low + high) // 2
        room = sum((t - dedicated[v]) // step for v in machines) * step
        if room < confined:
            low = t
        else:
            high = t
    if low == plain.t:
        return plain
    return Certificate(low, [Group([v]) for v in machines])


def can_wait(search: Search) -> bool:
    """On a huge instance whose gap is small, a flow is slow and has little to give."""
    return len(search.problem.jobs) > MANY_JOBS and search.best.meets(SMALL_GAP)


def late_turns(search: Search) -> list[Turn]:
    def turn() -> None:
        if not search.has_tried_flows:
            bound_by_flows(search, search.is_over)

    return [turn]


def bound_by_flows(search: Search, should_stop: Callable[[], bool]) -> None:
    """Raise the bound by cuts, and offer the flows that find no cut as schedules.

    A cut often refutes far more than its own guess. When cuts stop doing so, bisect.
    """
    best, search.has_tried_flows = search.best, True
    if best.meets(1):
        return
    flows = _Flows(search.problem, search.pairs, best)
    unrefuted = best.makespan
    small_steps = 0
    while not should_stop():
        high = min(unrefuted, best.makespan)
        if best.bound >= high:
            break
        t = best.bound if small_steps <= MOST_SMALL_STEPS else (best.bound + high) // 2
        proof = flows.refute(t)
        if proof is None:
            unrefuted = t
        else:
            best.offer_proof(proof)
            small_steps += proof.t == t
    if not best.meets(1):
        flows.offer_last_flow()


@frozen
class _Load:
    """What a flow carries: each job's `weight`, in multiples of `step`, on the `usable` pairs."""

    weight: Array
    step: int
    usable: Array


@frozen
class _Routing:
    """A flow that found no cut, and which pairs were its arcs."""

    flow: Flow
    usable: Array


class _Flows:
    def __init__(self, problem: Instance, pairs: Pairs, best: Best) -> None:
        self.problem = problem
        self.best = best
        self.pairs = pairs
        self.last_routing: _Routing | None = None

    def refute(self, t: int) -> Certificate | None:
        pairs = self.pairs
        big = 2 * pairs.weight > t
        fits = pairs.dedicated[pairs.machine] + pairs.weight[pairs.job] <= t
        usable = ~big[pairs.job] | fits
        proof = self._by_hall_set(t, big, usable) or self._by_all_jobs(t, big, usable)
        if proof is None and big.any():
            proof = self._by_small_jobs(t, big, usable)
        return proof

    def _by_hall_set(self, t: int, big: Array, usable: Array) -> Certificate | None:
        """Match the big jobs. Those that may go anywhere enter a chain of the machines."""
        pairs, count = self.pairs, self.pairs.machine_count
        roaming = [self.problem.jobs[j].weight for j in pairs.anywhere]
        most_loads = [t - weight for weight in roaming if 2 * weight > t]
        if not (most_loads or big.any()):
            return None
        emptiest = np.argsort(pairs.dedicated, kind="stable")
        most_load = np.array(most_loads, dtype=pairs.dedicated.dtype)
        reach = np.searchsorted(pairs.dedicated[emptiest], most_load, side="right")
        if (reach == 0).any():
            return Certificate(t)
        arcs = usable & big[pairs.job]
        links = count + len(big) + np.arange(count)  # link k leads to the k + 1 emptiest machines
        flow = max_flow(
            supply=np.r_[big.astype(np.int64), np.bincount(reach - 1, minlength=count)],
            tails=np.r_[count + pairs.job[arcs], links, links[1:]],
            heads=np.r_[pairs.machine[arcs], emptiest, links[:-1]],
            room=np.ones(count, dtype=np.int64),
        )
        if flow.cut is not None:
            return Certificate(t, hall_set=flow.cut)
        if big.all():  # a matching is a schedule as it stands
            self._offer_rounded(_Routing(flow, arcs))
        return None

    def _by_all_jobs(self, t: int, big: Array, usable: Array) -> Certificate | None:
        """Rooms can be rounded only where no big job is counted."""
        weight = self.pairs.weight
        if not weight.any():
            return None
        load = _Load(weight, 1 if big.any() else math.gcd(*weight.tolist()), usable)
        flow = self._flow(t, load)
        if flow.cut:
            return self._strongest_count(t, load, flow.cut)
        self.last_routing = _Routing(flow, usable)
        return None

    def _by_small_jobs(self, t: int, big: Array, usable: Array) -> Certificate | None:
        """Leaving the big jobs out gains something only if the rooms can then be rounded."""
        weight = np.where(big, 0, self.pairs.weight)
        load = _Load(weight, math.gcd(*weight.tolist()), usable)
        if load.step <= 1:
            return None
        flow = self._flow(t, load)
        return self._strongest_count(t, load, flow.cut) if flow.cut else None

    def _strongest_count(self, t: int, load: _Load, cut: list[int]) -> Certificate:
        """The best set of machines lies inside each cut, so the networks shrink."""
        found = Certificate(t, [Group(cut)])  # it may rely on where big jobs fit at this t
        while cut:
            weight = np.where(self.pairs.confined_to(cut), load.weight, 0)
            better = rounded_bound(cut, self.problem.dedicated_load, int(weight.sum()), load.step)
            if better.t < t:
                break
            found, t = better, better.t + 1
            load = _Load(weight, load.step, weight[self.pairs.job] > 0)
            cut = self._flow(t, load).cut or []
        return found

    def _flow(self, t: int, load: _Load) -> Flow:
        pairs = self.pairs
        return max_flow(
            supply=load.weight // load.step,
            tails=pairs.machine_count + pairs.job[load.usable],
            heads=pairs.machine[load.usable],
            room=(t - pairs.dedicated) // load.step,
        )

    def offer_last_flow(self) -> None:
        if self.last_routing is None:
            self._offer_completed({})
        else:
            self._offer_rounded(self.last_routing)

    def _offer_rounded(self, routing: _Routing) -> None:
        """Each job goes where most of it flows."""
        pairs = self.pairs
        if not len(pairs.job):
            return None
        share = np.full(len(pairs.job), -1)
        share[routing.usable] = routing.flow.on_arc[: routing.usable.sum()]
        is_most = share == np.maximum.reduceat(share, pairs.first)[pairs.job]
        jobs, machines = pairs.ids[pairs.job[is_most]], pairs.machine[is_most]
        if pairs.anywhere:
            return self._offer_completed(dict(zip(jobs.tolist(), machines.tolist(), strict=True)))
        placement = np.array(self.best.placement)
        placement[jobs] = machines
        return self.best.offer_schedule(placement.tolist())

    def _offer_completed(self, placed: Mapping[int, int]) -> None:
        instance = self.best.instance
        placement = greedy(instance.weights, instance.eligible, instance.dedicated, placed)
        self.best.offer_schedule(placement)
