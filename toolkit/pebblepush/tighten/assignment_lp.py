"""The assignment LP, in which a bundle may be split among its machines, and its rounding."""

import math
from collections import defaultdict
from collections.abc import Mapping

import numpy as np
from attrs import frozen

from pebblepush.support.or_tools import load_linear_solver
from pebblepush.tighten.bundles import Bundles, Pairs, Rates
from pebblepush.tighten.network import Array, max_flow

MOST_PAIRS = 15_000
COST_OF_A_PLACE = 1000.0
"""For going over a cap."""
TOLERANCE = 1e-7


@frozen
class Solution:
    rates: Rates
    shares: Array | None
    """Of each pair, unless the caps cannot be kept."""


def is_quick(bundles: Bundles) -> bool:
    return bundles.pair_count <= MOST_PAIRS and not bundles.is_sampled


def solve(bundles: Bundles, pairs: Pairs, caps: Mapping[int, int]) -> Solution | None:
    """The least makespan with at most `caps` jobs on a machine. None if GLOP gives up."""
    instance = bundles.instance
    solver = load_linear_solver().Solver.CreateSolver("GLOP")
    makespan, over = solver.NumVar(0, np.inf, ""), solver.NumVar(0, np.inf, "")
    solver.Minimize(makespan + COST_OF_A_PLACE * len(bundles.all) * over)
    lowest = min(instance.dedicated)
    loads = [solver.Constraint(-np.inf, -bundles.in_units(x - lowest)) for x in instance.dedicated]
    counts = {v: solver.Constraint(-np.inf, min(caps[v], len(instance.jobs))) for v in caps}
    for row in loads:
        row.SetCoefficient(makespan, -1)
    for row in counts.values():
        row.SetCoefficient(over, -1)
    placed = [solver.Constraint(1, 1) for _ in bundles.all]
    shares = []
    columns = pairs.bundle, pairs.machine, pairs.time, pairs.size
    for b, v, time, size in zip(*(column.tolist() for column in columns), strict=True):
        share = solver.NumVar(0, np.inf, "")
        shares.append(share)
        placed[b].SetCoefficient(share, 1)
        loads[v].SetCoefficient(share, time)
        if v in counts:
            counts[v].SetCoefficient(share, size)
    if solver.Solve() != solver.OPTIMAL:
        return None
    per_time = np.array([-row.dual_value() for row in loads]).clip(min=0)
    per_place = np.zeros(len(loads))
    for v, row in counts.items():
        per_place[v] = max(0, -row.dual_value())
    if over.solution_value() > TOLERANCE:
        return Solution(Rates(0 * per_time, per_place), None)
    per_place -= per_place.min()  # if all places are taken, any common part is optimal too
    return Solution(Rates(per_time, per_place), np.array([x.solution_value() for x in shares]))


def rounded(pairs: Pairs, shares: Array) -> list[int] | None:
    """Shmoys and Tardos: pour each machine's shares, longest first, into slots of 1, and match.

    Returns each bundle's machine.
    """
    used = np.flatnonzero(shares > TOLERANCE / 100)
    slots: dict[tuple[int, int], int] = {}
    arcs = []
    poured: defaultdict[int, float] = defaultdict(float)
    for pair in used[np.argsort(-pairs.time[used], kind="stable")]:
        b, v = int(pairs.bundle[pair]), int(pairs.machine[pair])
        first = math.floor(poured[v] + TOLERANCE)
        poured[v] += shares[pair]
        for slot in range(first, math.ceil(poured[v] - TOLERANCE)):
            arcs.append((b, slots.setdefault((v, slot), len(slots))))
    tails, heads = np.array(arcs).T
    one_each = np.ones(len(pairs.first), dtype=np.int64)
    flow = max_flow(one_each, len(slots) + tails, heads, np.ones(len(slots), dtype=np.int64))
    if flow.cut is not None:
        return None
    machine_of_slot = [v for v, _ in slots]
    slot_of = dict(arc for arc, amount in zip(arcs, flow.on_arc, strict=True) if amount)
    return [machine_of_slot[slot_of[b]] for b in range(len(pairs.first))]
