"""An instance with rules, as its methods see it: bundles of jobs, and where each may go."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from random import Random

import numpy as np
from attrs import evolve, frozen

from pebblepush.instance import Instance
from pebblepush.tighten.network import Array
from pebblepush_verifier.holding import Holding
from pebblepush_verifier.instance import most_load

MOST_PAIRS = 100_000
FEWEST_SAMPLED = 6
"""Past MOST_PAIRS, a bundle that may go anywhere is tried on a sample of the machines."""
LEAST_SHARE = 0.001
LONGEST = 2**60
"""In `unit`s. A longer time is cut to this before it becomes a float."""

Options = list[dict[int, int]]
"""For each bundle, its time on each machine that is tried."""


@frozen
class Guide:
    """What a relaxation has learnt about where the bundles belong. It decides nothing."""

    prices: list[float]
    """What a `unit` of each machine's time is worth. The mean is 1."""
    costs: list[dict[int, float]]
    """For each bundle and machine, the worth that is lost by putting it there."""
    shares: list[dict[int, float]] | None = None
    """How much of each bundle the relaxation puts on each machine."""

    def promising(self, b: int, machines: Iterable[int], count: int) -> list[int]:
        """The machines that have a share of the bundle, and the cheapest `count`."""
        cheapest = sorted(machines, key=self.costs[b].__getitem__)
        shares = {} if self.shares is None else self.shares[b]
        return [v for rank, v in enumerate(cheapest) if rank < count or v in shares]


class Bundles:
    """The methods that raise the bound leave hints here for those that seek schedules."""

    def __init__(self, instance: Instance, random: Random | None) -> None:
        """Without `random`, nothing is sampled."""
        self.instance = instance
        self.whole = Holding.of(instance, most_load(instance))
        self.rules = self.whole.rules
        self.all = list(dict.fromkeys(self.whole.bundles))
        self.machines = range(len(instance.machines))
        fastest = max((self.rules.speeds.get(v, 1) for v in self.machines), default=1)
        speeds = [float(self.rules.speeds.get(v, 1) / fastest) for v in self.machines]
        roaming = sum(bundle.times is None for bundle in self.all)
        sample = max(FEWEST_SAMPLED, MOST_PAIRS // max(roaming, 1))
        self.is_sampled = random is not None and roaming > 0 and sample < len(speeds)
        running_speed = list(accumulate(speeds))
        self.options: Options = []
        for bundle in self.all:
            machines: Iterable[int] = self.machines if bundle.times is None else bundle.times
            if random is not None and self.is_sampled and bundle.times is None:
                machines = random.choices(self.machines, cum_weights=running_speed, k=sample)
            needs = {v: self.whole.need(bundle, v) for v in machines}
            self.options.append({v: need.time for v, need in needs.items() if need is not None})
        self.pair_count = sum(map(len, self.options))
        self.unit = max((min(times.values(), default=0) for times in self.options), default=0) or 1
        """Floats count in this, as exact loads may be too large for them."""
        self.speeds = np.array(speeds)
        self.guide = self.guide_by(Rates(self.speeds, 0 * self.speeds))
        self.good_values: dict[str, Array] = {}
        """For each bundle: the last whole values that refuted a guess, or that came close."""

    def add_option(self, b: int, v: int) -> None:
        """A machine that the sample may have missed, if the bundle may go there."""
        need = self.whole.need(self.all[b], v)
        if need is not None:
            self.options[b][v] = need.time

    def in_units(self, time: int) -> float:
        return min(time, self.unit * LONGEST) / self.unit

    def guide_by(self, rates: Rates, shares: list[dict[int, float]] | None = None) -> Guide:
        """A bundle costs its time and its places at the machine's rates."""
        prices = as_prices(rates.time)
        per_place = (rates.place / (rates.time.mean() or 1)).tolist() if prices else []
        costs = [
            {
                v: prices[v] * self.in_units(x) + per_place[v] * len(bundle.jobs)
                for v, x in times.items()
            }
            for bundle, times in zip(self.all, self.options, strict=True)
        ]
        return Guide(prices, costs, shares)

    def caps(self) -> Array:
        """A machine with no cap may have all the jobs."""
        every_job = len(self.instance.jobs)
        return np.array(
            [min(self.rules.max_jobs.get(v, every_job), every_job) for v in self.machines]
        )

    def at(self, t: int) -> Holding:
        return evolve(self.whole, room=[t - load for load in self.instance.dedicated])

    def placement(self, machine_of: Sequence[int]) -> list[int]:
        """From a machine for each bundle to one for each job."""
        placement = [0] * len(self.instance.jobs)
        for bundle, v in zip(self.all, machine_of, strict=True):
            for j in bundle.jobs:
                placement[j] = v
        return placement

    def fitting(self, t: int) -> Options:
        dedicated = self.instance.dedicated
        return [
            {v: time for v, time in times.items() if dedicated[v] + time <= t}
            for times in self.options
        ]

    def promising(self, t: int, count: int) -> Options:
        return [
            {v: times[v] for v in self.guide.promising(b, times, count)}
            for b, times in enumerate(self.fitting(t))
        ]

    def pairs(self, options: Options) -> Pairs:
        counts = np.array([len(times) for times in options])
        sizes = np.array([len(bundle.jobs) for bundle in self.all])
        return Pairs(
            bundle=np.repeat(np.arange(len(options)), counts),
            machine=np.array([v for times in options for v in times]),
            time=np.array([self.in_units(time) for times in options for time in times.values()]),
            size=np.repeat(sizes, counts),
            first=np.cumsum(counts) - counts,
        )

    def most_jobs(self, pairs: Pairs, t: int) -> dict[int, int]:
        """For each machine, about as many jobs as its cap allows and as fit within t."""
        caps = {}
        for v in self.machines:
            times, sizes = pairs.time[pairs.machine == v], pairs.size[pairs.machine == v]
            shortest_first = np.sort(np.repeat(times / sizes, sizes))
            room = self.in_units(t - self.instance.dedicated[v]) + 1e-12
            fitting = int((shortest_first.cumsum() <= room).sum())
            caps[v] = min(fitting, self.rules.max_jobs.get(v, fitting))
        return caps


def as_prices(rates: Array) -> list[float]:
    """No machine's time is quite free."""
    scaled = rates / (rates.sum() or 1) * len(rates)
    return list((0.99 * scaled + 0.01 if scaled.any() else scaled + 1).tolist())


@frozen
class Rates:
    """For each machine, what a `unit` of its time and a place on it are worth."""

    time: Array
    place: Array


@frozen
class Pairs:
    """All pairs of a bundle and a machine, bundle by bundle. Each bundle has some."""

    bundle: Array
    machine: Array
    time: Array
    size: Array
    first: Array

    def costs(self, rates: Rates) -> Array:
        return np.asarray(
            rates.time[self.machine] * self.time + rates.place[self.machine] * self.size
        )

    def by_bundle(self, shares: Array) -> list[dict[int, float]]:
        found: list[dict[int, float]] = [{} for _ in self.first]
        for pair in np.flatnonzero(shares > LEAST_SHARE):
            found[self.bundle[pair]][int(self.machine[pair])] = float(shares[pair])
        return found

    def least(self, amounts: Array) -> Array:
        """For each bundle."""
        return np.minimum.reduceat(amounts, self.first)
