"""Job values under rules, by subgradient steps: a job that no machine wants gets dearer."""

import math
from fractions import Fraction

import numpy as np

from pebblepush.results.certificates import Values
from pebblepush.tighten import assignment_lp
from pebblepush.tighten.bundles import LEAST_SHARE, Bundles, Guide, Rates, as_prices
from pebblepush.tighten.network import Array
from pebblepush.tighten.shelves import Shelf, shelves_of
from pebblepush.tighten.work import Steps
from pebblepush_verifier.holding import Holding

MOST_PAIRS = 60_000
MOST_CELLS = 2_000_000
FEW_PAIRS = 100
"""With no more pairs of a job and a machine, a certificate is quick to check without rates."""
CAME_CLOSE, REFUTED = "came close", "refuted"
MEAN_VALUE = 2**26
MOMENTUM = 0.8
PATIENCE = 8
SHRINKING = 0.6
SMALLEST_SHORTFALL = 1e-6
FADING = 0.95


def suits(bundles: Bundles) -> bool:
    """Whether a knapsack for each machine takes only a moment."""
    cells = len(bundles.all) * len(bundles.machines)
    return not bundles.is_sampled and bundles.pair_count <= MOST_PAIRS and cells <= MOST_CELLS


def first_values(bundles: Bundles, t: int) -> Array:
    """From the assignment LP, in which each machine is capped at as many jobs as fit on it."""
    rates = Rates(np.array(bundles.guide.prices), np.zeros(len(bundles.machines)))
    options = bundles.fitting(t)
    if not all(options):
        return np.array([float(not times) for times in options])
    pairs = bundles.pairs(options)
    if assignment_lp.is_quick(bundles):
        solution = assignment_lp.solve(bundles, pairs, bundles.most_jobs(pairs, t))
        if solution is not None:
            rates = solution.rates
        if (
            solution is not None
            and solution.shares is not None
            and CAME_CLOSE not in bundles.good_values
        ):
            bundles.guide = bundles.guide_by(rates, pairs.by_bundle(solution.shares))
    return pairs.least(pairs.costs(rates))


class Ascent:
    """The search for values that refute one case. `shares` is where its fills put each bundle."""

    def __init__(self, bundles: Bundles, case: Holding, t: int, values: Array) -> None:
        self.bundles = bundles
        self.t = t
        self.is_free = np.array([bundle not in case.placed for bundle in bundles.all])
        self.shelves = shelves_of(bundles, case)
        self.values = values
        self.shares = np.zeros((len(bundles.all), len(self.shelves)))
        self.strength = 0.0
        """The best ratio so far of the values to the caps. Above 1 it refutes."""

    def climb(self, steps: int, boldness: float) -> Steps[Values | None]:
        """Each step aims above the best strength, at first by `boldness` times its shortfall."""
        values = self.values
        direction = np.zeros(len(values))
        stalled, reach = 0, None
        for _ in range(steps):
            values = (values.clip(min=0) + 1e-9) * self.is_free
            values *= MEAN_VALUE * self.is_free.sum() / values.sum()
            whole = np.rint(values).astype(np.int64)
            total, caps = int(whole.sum()), (yield from self._caps(whole))
            if total > sum(caps):
                self.values = values
                return (yield from self._certificate(whole))
            strength = total / sum(caps)
            stalled += 1
            if strength > self.strength:
                self.strength, self.values, stalled = strength, values, 0
            if reach is None:
                reach = boldness * max(1 - strength, SMALLEST_SHORTFALL)
            if stalled > PATIENCE:
                reach, stalled = reach * SHRINKING, 0
            uncovered = self._uncovered()
            uncovered[(values <= 1) & (uncovered < 0)] = 0
            direction = MOMENTUM * direction + (1 - MOMENTUM) * uncovered
            length = direction @ direction
            if not length:
                return None
            rise = total * (self.strength + reach - strength)
            values = values + direction * (rise * (1 - MOMENTUM) / length)
        return None

    def _caps(self, values: Array) -> Steps[list[int]]:
        caps = [shelf.fill(values) for shelf in self.shelves]
        yield sum(shelf.work for shelf in self.shelves)
        return caps

    def _uncovered(self) -> Array:
        wanted = self.is_free.astype(float)
        self.shares *= FADING
        for v, shelf in enumerate(self.shelves):
            held = shelf.bundle[shelf.chosen]
            wanted[held] -= 1
            self.shares[held, v] += 1 - FADING
        return wanted

    def guide(self) -> Guide:
        """A bundle costs what its time and place are worth on the machine, beyond its own value."""
        steps = [self.bundles.in_units(shelf.step) for shelf in self.shelves]
        rates = np.array([shelf.rate for shelf in self.shelves]) / np.maximum(steps, 1e-200)
        worth_of_a_unit = rates.mean() or MEAN_VALUE
        costs = [dict.fromkeys(times, 1e6) for times in self.bundles.options]
        for v, shelf in enumerate(self.shelves):
            lost = (-shelf.gains(self.values[shelf.bundle])).clip(min=0)
            for b, cost in zip(shelf.bundle.tolist(), lost.tolist(), strict=True):
                costs[b][v] = cost / worth_of_a_unit
        shares: list[dict[int, float]] = [{} for _ in costs]
        for b, v in np.argwhere(self.shares > LEAST_SHARE).tolist():
            shares[b][v] = float(self.shares[b, v])
        return Guide(as_prices(rates), costs, shares)

    def _certificate(self, values: Array) -> Steps[Values]:
        """With values as small as still refute, which are easier to read and quicker to check."""
        largest = int(values.max())
        is_small = sum(len(shelf.bundle) for shelf in self.shelves) <= FEW_PAIRS
        for top in (1, 4, 30, 1000, largest) if is_small else (1, largest):
            rounded = np.rint(values * (top / largest)).astype(np.int64)
            caps = yield from self._caps(rounded)
            if rounded.sum() > sum(caps):
                break
        rates = {
            v: Fraction(shelf.rate) / shelf.step
            for v, shelf in enumerate(self.shelves)
            if shelf.rate and not shelf.place_rate and not is_small
        }
        factor = math.ceil(10_000 / max(rates.values(), default=10_000))
        jobs = [bundle.jobs[0] for bundle in self.bundles.all]
        valued = zip(jobs, rounded.tolist(), strict=True)
        return Values(
            self.t,
            {job: value * factor for job, value in valued if value},
            {v: cap * factor for v, cap in enumerate(caps) if cap},
            pairs=sum(map(_pairs_to_verify, self.shelves)),
            rates={v: round(rate * factor) for v, rate in rates.items()},
        )


def _pairs_to_verify(shelf: Shelf) -> int:
    """Where the number of jobs binds, a rate for time spares the verifier no item."""
    return 10 * shelf.work + len(shelf.bundle) * (300 if shelf.place_rate else 5)
