"""Find a schedule by fixing the LP's favourite configurations, and solving again for the rest."""

from collections.abc import Sequence

from pebblepush.tighten import brim
from pebblepush.tighten.configuration_lp import LEAST_SHARE, Fractional, Share, relax
from pebblepush.tighten.packing import Configuration, Fill, Packing
from pebblepush.tighten.work import Steps

MOST_DEPTH = 300

Placed = dict[int, int]
"""The machine of each job."""


def pack(
    packing: Packing, seeds: Sequence[Configuration], last_machines: int, detours: int
) -> Steps[Placed | None]:
    """Fill machines to the brim. If jobs are left over, dive for the last machines instead."""
    if not brim.suits(packing):
        return (yield from dive(packing, seeds, detours))
    fills = yield from brim.best_fills(packing)
    everything = packing.after(fills)
    if not everything.packing.kinds_left:
        return everything.placed
    kept = max(len(fills) - last_machines, 0)
    rest = packing.after(fills[:kept])
    undone = [packing.configuration(fill) for fill in fills[kept:]]
    placed = yield from dive(rest.packing, [*undone, *seeds], detours)
    return None if placed is None else rest.placed | placed


def dive(
    packing: Packing,
    seeds: Sequence[Configuration],
    detours: int,
    tried: frozenset[Configuration] = frozenset(),
    depth: int = 0,
) -> Steps[Placed | None]:
    """Each step fixes what the LP takes whole, and rounds up one more configuration.

    Passing over the favourite is a detour, and what has been `tried` is not rounded up again.
    """
    if not packing.kinds_left:
        return {}
    if packing.spare_room < 0 or depth > MOST_DEPTH:
        return None
    relaxed = yield from relax(packing, seeds)
    if not isinstance(relaxed, Fractional):
        return None
    whole = relaxed.whole_fills()
    rest = packing.after(whole)
    if not rest.packing.kinds_left:
        return rest.placed
    candidates = _to_round_up(packing, relaxed.shares, tried)
    for detour, fill in enumerate(candidates[: detours + 1]):
        rest = packing.after([*whole, fill])
        placed = yield from dive(rest.packing, relaxed.useful, detours - detour, tried, depth + 1)
        if placed is not None:
            return rest.placed | placed
        tried |= {packing.configuration(fill)}
    return None


def _to_round_up(
    packing: Packing, shares: Sequence[Share], tried: frozenset[Configuration]
) -> list[Fill]:
    """The favourite first. A fill that wastes more room than is spare cannot be right."""
    candidates = []
    for share in sorted(shares, key=lambda share: -(share.amount % 1)):
        fill = share.fill
        waste = packing.machine_kinds[fill.machine_kind].room - packing.weight_of(fill.contents)
        is_fraction = LEAST_SHARE < share.amount % 1 < 1 - LEAST_SHARE
        if is_fraction and waste <= packing.spare_room and packing.configuration(fill) not in tried:
            candidates.append(fill)
    return candidates
