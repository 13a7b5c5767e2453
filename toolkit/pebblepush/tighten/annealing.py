"""Rates for instances that are too large for the assignment LP.

Bundles spread over their cheaper machines, ever more sharply, and full machines get dearer.
"""

import math
from collections.abc import Iterator

import numpy as np

from pebblepush.tighten.bundles import Bundles, Pairs, Rates
from pebblepush.tighten.network import Array

SHARPNESSES = (8, 25, 80, 250)
STEPS_PER_SHARPNESS = 30
MOMENTUM = 0.85
TINY = 1e-12
FLOORS = 12
MOST_LINES = 60
"""With more different rates, a bundle that may go anywhere is priced by its time alone."""


class Annealing:
    def __init__(self, bundles: Bundles, pairs: Pairs) -> None:
        self.pairs = pairs
        self.dedicated = np.array([bundles.in_units(load) for load in bundles.instance.dedicated])
        self.bundles = bundles
        self.caps = bundles.caps()
        self.is_capped = self.caps < len(bundles.instance.jobs)
        self.rates = Rates(np.array(bundles.guide.prices), np.zeros(len(self.caps)))
        self.strongest = self.rates
        self.highest = -math.inf

    def cool(self, sharpness: int) -> None:
        pairs, count = self.pairs, len(self.caps)
        time_drift, place_drift = np.zeros(count), np.zeros(count)
        for _ in range(STEPS_PER_SHARPNESS):
            per_time, per_place = self.rates.time, self.rates.place
            shares = self._shares(sharpness)
            loads = self.dedicated + np.bincount(pairs.machine, shares * pairs.time, count)
            counts = np.bincount(pairs.machine, shares * pairs.size, count)
            usual_load = max(per_time @ loads / per_time.sum(), TINY)
            too_full = loads / usual_load - 1
            too_many = np.where(self.is_capped, counts / np.maximum(self.caps, 1) - 1, 0)
            time_drift = MOMENTUM * time_drift + too_full.clip(-1, 1) / sharpness
            place_drift = MOMENTUM * place_drift + too_many.clip(-1, 1) / sharpness
            per_time = per_time * np.exp(time_drift)
            per_place = per_place + 0.3 * place_drift * (per_place + per_time * pairs.time.mean())
            top = per_time.max()
            self.rates = Rates((per_time / top).clip(min=TINY), per_place.clip(min=0) / top)

    def _shares(self, sharpness: int) -> Array:
        pairs = self.pairs
        costs = pairs.costs(self.rates) + TINY**2
        least = pairs.least(costs)
        level = self._level(self.rates, least)
        if level > self.highest:
            self.highest, self.strongest = level, self.rates
        shares = np.exp((sharpness * (1 - costs / least[pairs.bundle])).clip(min=-50))
        return np.asarray(shares / np.add.reduceat(shares, pairs.first)[pairs.bundle])

    def _level(self, rates: Rates, least_costs: Array) -> float:
        """The bound that these rates give."""
        worth = least_costs.sum() + rates.time @ self.dedicated - rates.place @ self.caps
        return float(worth / rates.time.sum())

    def best_rates(self) -> Rates:
        rates = self.strongest
        tried = [rates, *self._dearest_only(rates)]
        if self.bundles.is_sampled:
            tried += self._evened(rates)
        return max(tried, key=self._true_level)

    def _dearest_only(self, rates: Rates) -> Iterator[Rates]:
        """A bottleneck's rates rise but slowly above the rest."""
        ranks = np.geomspace(1, len(self.caps), FLOORS).astype(int)
        for floor in np.unique(np.sort(rates.time)[-ranks])[:-1]:
            yield Rates(rates.time * (rates.time > floor), rates.place * (rates.time > floor))

    def _evened(self, rates: Rates) -> Iterator[Rates]:
        """A bundle that may go anywhere finds any machine that a sample has left too cheap."""
        speeds = self.bundles.speeds
        yield Rates(speeds, 0 * speeds)
        for floor in np.quantile(rates.time / speeds, np.linspace(0.1, 0.9, 5)):
            yield Rates(np.maximum(rates.time, floor * speeds), 0 * speeds)
        kind = np.unique(np.c_[speeds, self.caps], axis=0, return_inverse=True)[1].ravel()
        means = [np.bincount(kind, x) / np.bincount(kind) for x in (rates.time, rates.place)]
        yield Rates(means[0][kind], means[1][kind])

    def _true_level(self, rates: Rates) -> float:
        pairs, bundles = self.pairs, self.bundles
        least = pairs.least(pairs.costs(rates))
        if bundles.is_sampled:
            roams = np.array([bundle.times is None for bundle in bundles.all])
            first = pairs.first[roams]
            work = pairs.time[first] * bundles.speeds[pairs.machine[first]]
            lines = np.unique(np.c_[rates.time / bundles.speeds, rates.place], axis=0)
            if len(lines) > MOST_LINES:
                lines = np.array([[lines[0, 0], 0]])
            least[roams] = (np.c_[work, pairs.size[first]] @ lines.T).min(axis=1)
        return self._level(rates, least)
