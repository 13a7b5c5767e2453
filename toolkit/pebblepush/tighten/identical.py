"""Job values by formula, for identical machines. They need no LP, so they suit any size."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate

from attrs import frozen

from pebblepush.tighten.packing import Packing


@frozen
class Candidate:
    """A value for each kind of job, chosen to refute this packing."""

    packing: Packing
    values: list[int]


@frozen
class _Crowd:
    """Of the `jobs` heaviest jobs, the fullest `machines` machines take `each` or more on average.

    Even with the lightest of those jobs, one of these machines then needs this much `room`.
    """

    jobs: int
    machines: int
    each: int
    room: int


def candidates(packing: Packing, makespan: int) -> Iterator[Candidate]:
    """The easiest to read first, each for the largest guess from `packing.t` that it refutes."""
    if len(packing.machine_kinds) > 1:
        return
    heaviest_first: list[int] = []
    for kind in reversed(packing.job_kinds):
        heaviest_first += [kind.weight] * len(kind.jobs)
    crowds = _crowds(packing, heaviest_first)
    on_one_machine = [crowd for crowd in crowds if crowd.machines == 1]
    if on_one_machine:
        crowd = max(on_one_machine, key=lambda crowd: crowd.room)
        counted = _just_short_of(crowd, packing).heaviest(crowd.jobs)
        yield Candidate(counted, [1] * len(packing.job_kinds))
    if crowds:
        crowd = max(crowds, key=lambda crowd: crowd.room)
        yield _crowd_values(packing, heaviest_first, crowd)
    guesses = range(packing.t, makespan)
    refuted = bisect_left(guesses, True, key=lambda t: _lonely_job_values(packing.at(t)) is None)
    lonely = _lonely_job_values(packing.at(guesses[refuted - 1])) if refuted else None
    if lonely is not None:
        yield lonely


def _crowds(packing: Packing, heaviest_first: list[int]) -> list[_Crowd]:
    """Those that need more room than the machines have."""
    sums = [0, *accumulate(heaviest_first)]
    crowds = []
    for jobs in range(packing.machine_count + 1, len(sums)):
        full_rounds, beyond = divmod(jobs - 1, packing.machine_count)
        machines, each = beyond + 1, full_rounds + 1
        weight = sums[jobs] - sums[jobs - machines * each]
        room = -(-weight // machines)
        if room > packing.machine_kinds[0].room:
            crowds.append(_Crowd(jobs, machines, each, room))
    return crowds


def _just_short_of(crowd: _Crowd, packing: Packing) -> Packing:
    return packing.at(packing.t + crowd.room - 1 - packing.machine_kinds[0].room)


def _crowd_values(packing: Packing, heaviest_first: list[int], crowd: _Crowd) -> Candidate:
    """A job is worth its weight, up to a ceiling, less a fee.

    The fee is such that `each` jobs within the room are worth no more than one job fewer can be.
    """
    lightest = heaviest_first[crowd.jobs - 1]
    ceiling = heaviest_first[crowd.jobs - crowd.machines * crowd.each]
    fee = max(crowd.room - 1 - (crowd.each - 1) * ceiling, 0)
    values = [
        max(min(weight, ceiling) - fee, 0) if weight >= lightest else 0
        for weight in packing.weights
    ]
    return Candidate(_just_short_of(crowd, packing), values)


def _lonely_job_values(packing: Packing) -> Candidate | None:
    """Martello and Toth's bound, if it refutes t.

    Jobs below some weight count for nothing. A job that leaves no room for any other that counts
    is then worth a whole machine, and the rest are worth their weight.
    """
    room, weights = packing.machine_kinds[0].room, packing.weights
    sums = [0, *accumulate(kind.weight * len(kind.jobs) for kind in packing.job_kinds)]
    counts = [0, *accumulate(packing.demand)]
    for first in reversed(range(bisect_right(weights, room // 2))):
        lonely = bisect_right(weights, room - weights[first])
        worth = sums[lonely] - sums[first] + room * (counts[-1] - counts[lonely])
        if worth > room * packing.machine_count:
            values = [0] * first + weights[first:lonely] + [room] * (len(weights) - lonely)
            return Candidate(packing, values)
    return None
