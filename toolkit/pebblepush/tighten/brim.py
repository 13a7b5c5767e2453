"""Fill one machine after another to the brim, and save the light jobs for last.

Light jobs are what makes an exact fit possible, so the last machines need them most.
"""

from collections.abc import Sequence

from pebblepush.tighten.packing import Fill, Packing
from pebblepush.tighten.work import Steps

MOST_BITS = 2**29


def suits(packing: Packing) -> bool:
    """Whether every job may go anywhere, and there is memory for a set of sums after each."""
    bits = max(packing.largest_room.values()) * sum(packing.demand)
    return len(packing.eligible) == 1 and bits <= MOST_BITS


def best_fills(packing: Packing) -> Steps[list[Fill]]:
    """Hoard the spare room, or share it out evenly: whichever places more."""

    def weight_placed(fills: list[Fill]) -> int:
        return sum(packing.weight_of(fill.contents) for fill in fills)

    hoarding = yield from _fills(packing, waste=0)
    share = -(-packing.spare_room // packing.machine_count)
    if share <= 0 or weight_placed(hoarding) == packing.total_room - packing.spare_room:
        return hoarding
    sharing = yield from _fills(packing, waste=share)
    return max(hoarding, sharing, key=weight_placed)


def _fills(packing: Packing, waste: int) -> Steps[list[Fill]]:
    """Each machine takes the heaviest job that fits, and then others until it is full.

    A machine that has only `waste` left counts as full.
    """
    left = list(packing.demand)
    heaviest_first = packing.kinds_left[::-1]
    fills = []
    for at, kind in enumerate(packing.machine_kinds):
        usable = [k for k in heaviest_first if left[k] and packing.weights[k] <= kind.room]
        for _ in kind.machines:
            if not usable:
                break
            first = usable[0]
            left[first] -= 1
            room = kind.room - packing.weights[first]
            rest = yield from _fullest(packing.weights, left, usable, room, waste)
            for k in rest:
                left[k] -= 1
            fills.append(Fill(at, (first, *rest)))
            usable = [k for k in usable if left[k]]
    return fills


def _fullest(
    weights: Sequence[int],
    left: Sequence[int],
    heaviest_first: Sequence[int],
    room: int,
    waste: int,
) -> Steps[list[int]]:
    """Kinds of job that fill the room best. No lighter job is tried once it is full."""
    within_room = (2 << room) - 1
    sums = 1  # bit s is set if some of the jobs so far weigh s
    offered: list[int] = []
    sums_before: list[int] = []
    shifts = 0
    for k in heaviest_first:
        if weights[k] > room:
            continue
        for _ in range(min(left[k], room // weights[k])):
            shifts += 1
            more_sums = sums | (sums << weights[k]) & within_room
            if more_sums == sums:
                break
            offered.append(k)
            sums_before.append(sums)
            sums = more_sums
        if sums.bit_length() > room - waste:
            break
    yield 10 + len(heaviest_first) // 10 + shifts * (1 + room // 4000)
    total = sums.bit_length() - 1
    chosen = []
    for k, without_it in zip(reversed(offered), reversed(sums_before), strict=True):
        if not without_it >> total & 1:
            chosen.append(k)
            total -= weights[k]
    return chosen[::-1]
