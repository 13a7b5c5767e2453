"""Bounds from rates for each machine's time and places, and the guarantee of 2.

A job's value is the least that it costs anywhere, and a machine's cap is what all its room costs.
Floats find the rates, and the certificate is then worked out exactly.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cache

from pebblepush.results.certificates import Values
from pebblepush.tighten import assignment_lp
from pebblepush.tighten.annealing import MOST_LINES, SHARPNESSES, Annealing
from pebblepush.tighten.best import Best
from pebblepush.tighten.bundles import Bundles, Rates
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.work import Steps

FINEST_RATE = 2**30
MOST_PAIRS_TO_ROUND = 2_000_000
CLOSE_ENOUGH = Fraction(1, 20)
"""Job values take over from the LP within this part of the makespan."""


def turns(search: Search) -> list[Turn]:
    best, bundles = search.best, search.bundles
    is_quick = assignment_lp.is_quick(bundles)
    steps = _bisect(best, bundles, CLOSE_ENOUGH) if is_quick else _anneal(best, bundles)
    return [search.resuming(steps, math.inf)]


def round_within(search: Search, ratio: Fraction) -> None:
    """Lenstra, Shmoys and Tardos's guarantee, however long it takes."""
    best = search.best
    if best.meets(ratio) or (best.goal is not None and best.is_good_enough()):
        return
    bundles = search.bundles
    if bundles.is_sampled and len(bundles.all) * len(bundles.machines) <= MOST_PAIRS_TO_ROUND:
        bundles = Bundles(best.instance, None)
    for _ in _bisect(best, bundles, Fraction(0)):
        if best.meets(ratio):
            return


def _bisect(best: Best, bundles: Bundles, close_enough: Fraction) -> Steps[None]:
    """A job may go only where it fits within t, so each t has an LP of its own."""
    unrefuted = best.makespan
    t = unrefuted - 1
    while best.bound <= t:
        before = best.bound
        _try_lp(best, bundles, t)
        yield 20 * bundles.pair_count
        if best.bound <= t:
            unrefuted = t
        high = min(unrefuted, best.makespan)
        if high - best.bound < close_enough * high:
            return
        t = best.bound if before < best.bound <= t else (best.bound + high - 1) // 2


def _try_lp(best: Best, bundles: Bundles, t: int) -> None:
    options = bundles.fitting(t)
    if not all(options):
        return _offer(best, _fits_nowhere(bundles, t))
    pairs = bundles.pairs(options)
    solution = assignment_lp.solve(bundles, pairs, bundles.rules.max_jobs)
    if solution is None:
        return None
    _offer(best, _certificate(bundles, solution.rates, t))
    if solution.shares is not None:
        bundles.guide = bundles.guide_by(solution.rates, pairs.by_bundle(solution.shares))
        machine_of = assignment_lp.rounded(pairs, solution.shares)
        if machine_of is not None:
            best.offer_schedule(bundles.placement(machine_of))


def _anneal(best: Best, bundles: Bundles) -> Steps[None]:
    t = best.makespan - 1
    options = bundles.fitting(t)
    if not all(options):
        return _offer(best, _fits_nowhere(bundles, t))
    annealing = Annealing(bundles, bundles.pairs(options))
    for sharpness in SHARPNESSES:
        annealing.cool(sharpness)
        yield 4 * bundles.pair_count
    bundles.guide = bundles.guide_by(annealing.rates)
    _offer(best, _certificate(bundles, annealing.best_rates(), t))


def _offer(best: Best, proof: Values | None) -> None:
    if proof is not None:
        best.offer_proof(proof)


def _fits_nowhere(bundles: Bundles, t: int) -> Values | None:
    case = bundles.at(t)
    for bundle, times in zip(bundles.all, bundles.fitting(t), strict=True):
        if not times and next(case.fitting(bundle), None) is None:
            return Values(t, {bundle.jobs[0]: 1}, {}, pairs=0)
    return None


def _certificate(bundles: Bundles, rates: Rates, t: int) -> Values | None:
    """For the highest guess up to t that these rates refute, if there is one."""
    top = max(rates.time.max(), rates.place.max())
    if not top > 0:
        return None
    per_time = [int(rate / top * FINEST_RATE) for rate in rates.time]
    per_place = [int(rate / top * FINEST_RATE) * bundles.unit for rate in rates.place]
    divisor = math.gcd(*per_time, *per_place)  # small numbers can be checked by hand
    per_time = [rate // divisor for rate in per_time]
    per_place = [rate // divisor for rate in per_place]
    values = _least_costs(bundles, t, per_time, per_place)

    def caps_at(guess: int) -> list[int]:
        case = bundles.at(guess)
        return [
            per_time[v] * case.room[v] + per_place[v] * case.places[v] for v in bundles.machines
        ]

    excess_at_zero = sum(values.values()) - sum(caps_at(0))
    if sum(per_time):
        t = min(t, (excess_at_zero - 1) // sum(per_time))
    if excess_at_zero <= 0 or t < max(bundles.instance.dedicated):
        return None
    caps = nonzero(caps_at(t))
    return Values(t, values, caps, 8 * bundles.pair_count, nonzero(per_time), nonzero(per_place))


def nonzero(amounts: Iterable[int]) -> dict[int, int]:
    return {at: amount for at, amount in enumerate(amounts) if amount}


def _least_costs(
    bundles: Bundles, t: int, per_time: list[int], per_place: list[int]
) -> dict[int, int]:
    """By each bundle's first job. A bundle that was tried on a sample is priced on all machines."""
    rules = bundles.rules
    alike = {(per_time[v], per_place[v], rules.speeds.get(v, 1)): v for v in bundles.machines}
    roaming_rates = {v: per_place[v] for v in alike.values()}
    if len(alike) > MOST_LINES:
        cheapest = min(alike.values(), key=lambda v: Fraction(per_time[v]) / rules.speeds.get(v, 1))
        roaming_rates = {cheapest: 0}

    @cache
    def roaming_value(weight: int, size: int) -> int:
        return min(
            per_time[v] * rules.at_speed(weight, v) + rate * size
            for v, rate in roaming_rates.items()
        )

    values = {}
    for bundle, times in zip(bundles.all, bundles.fitting(t), strict=True):
        size = len(bundle.jobs)
        if bundles.is_sampled and bundle.times is None:
            value = roaming_value(bundle.weight, size)
        else:
            value = min(per_time[v] * time + per_place[v] * size for v, time in times.items())
        if value:
            values[bundle.jobs[0]] = value
    return values
