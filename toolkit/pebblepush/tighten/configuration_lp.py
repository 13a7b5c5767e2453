"""The configuration LP, by column generation on GLOP.

Each machine takes a mixture of configurations, and each job must be covered. The LP finds the
least factor by which the machines would have to be multiplied. If that is above 1, its duals are
job values that refute t. Floats only steer: the values are whole before any cap is computed.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from attrs import frozen

from pebblepush.interrupts import ctrl_c_deferred
from pebblepush.support.or_tools import load_linear_solver
from pebblepush.tighten.knapsack import TooLargeError
from pebblepush.tighten.network import Array
from pebblepush.tighten.packing import Configuration, Fill, Packing
from pebblepush.tighten.valuation import Valuation
from pebblepush.tighten.work import Steps

MOST_ROWS = 1200
MOST_ENTRIES = 1_500_000
LARGEST_VALUE = 2**36
TOLERANCE = 1e-9
LEAST_SHARE = 1e-6
SMOOTHINGS = (0.7, 0.35, 0.0)
"""The duals swing widely, so they are first mixed with this much of the best values so far."""
NEW_COLUMNS_PER_ITEM = 0.3
KEPT_COLUMNS_PER_ROW = 4
GLOP_PARAMETERS = "use_preprocessing:false use_scaling:false max_number_of_iterations:20000"


@frozen
class Share:
    """How many machines take a fill in the LP's solution."""

    fill: Fill
    amount: float


@frozen
class Fractional:
    """Everything fits, if machines may mix configurations. `useful` can seed a related LP."""

    shares: list[Share]
    useful: list[Configuration]

    def whole_fills(self) -> list[Fill]:
        """Each share, rounded down."""
        fills: list[Fill] = []
        for share in self.shares:
            fills += [share.fill] * int(share.amount + LEAST_SHARE)
        return fills


@frozen
class Refuted:
    """Job values that refute t."""

    valuation: Valuation
    useful: list[Configuration]


def suits(packing: Packing) -> bool:
    """Whether a round of new columns, and solving with them, takes only a moment."""
    rows = len(packing.kinds_left) + len(packing.machine_kinds)
    lightest = packing.weights[packing.kinds_left[0]]
    longest_column = min(sum(packing.demand), max(packing.largest_room.values()) // lightest)
    choices = sum(len(packing.eligible[kind.family]) for kind in packing.machine_kinds)
    return rows <= MOST_ROWS and rows * longest_column + choices * 10 <= MOST_ENTRIES


def relax(
    packing: Packing,
    seeds: Sequence[Configuration],
    hint: Sequence[int] | None = None,
    extra_rounds: int = 0,
    for_values: bool = False,
) -> Steps[Fractional | Refuted | None]:
    """Solve the LP from these configurations. None if it is too large, or GLOP gives up.

    `hint` is values to try first. Once t is refuted, `extra_rounds` look for stronger values.
    `for_values` is quicker, but its shares may cover a job with the place of a heavier one.
    """
    if not suits(packing):
        return None
    try:
        start = Valuation(packing, _whole(np.array(packing.weights, dtype=float)))
        if hint is not None:
            start = max(start, Valuation(packing, hint), key=lambda each: each.strength)
        yield start.work
        if start.refutes and not extra_rounds:
            return Refuted(start, list(seeds))
        return (
            yield from _generate_columns(_Master(packing, for_values), seeds, start, extra_rounds)
        )
    except TooLargeError:
        return None


def _generate_columns(
    master: _Master, seeds: Sequence[Configuration], best: Valuation, extra_rounds: int
) -> Steps[Fractional | Refuted | None]:
    packing = master.packing
    for fill in [*_seed_fills(packing, seeds), *_best_fills(best, per_item=1.0)]:
        master.add(fill)
    yield master.work_to_add(len(master.columns))
    while master.solve():
        yield master.work_to_solve()
        if master.fits() and not best.refutes:
            return Fractional(master.shares(), master.useful())
        added = 0
        for smoothing in SMOOTHINGS:
            centre = np.array(best.values) * (packing.machine_count / max(best.total_cap, 1))
            point = smoothing * centre + (1 - smoothing) * master.job_duals
            valuation = Valuation(packing, _whole(point))
            best = max(valuation, best, key=lambda each: each.strength)
            fills = _best_fills(valuation, NEW_COLUMNS_PER_ITEM)
            added = sum(master.add(fill) for fill in fills if master.gains_by(fill))
            yield valuation.work + master.work_to_add(len(fills))
            if added:
                break
        if best.refutes and not (added and extra_rounds):
            return Refuted(best, master.useful())
        if not added:  # the factor is above 1 by too little for floats to tell
            return Fractional(master.shares(), master.useful())
        extra_rounds -= best.refutes
    return None


def _whole(point: Array) -> list[int]:
    """No value is 0, so that the best configurations leave out no job that would still fit."""
    scaled = point / max(point.max(), TOLERANCE) * LARGEST_VALUE
    return list((scaled.astype(np.int64) + 1).tolist())


def _seed_fills(packing: Packing, seeds: Iterable[Configuration]) -> list[Fill]:
    """What is left of each configuration goes to the machines that it fills best."""
    of_family: dict[int, list[int]] = {}
    for at, kind in enumerate(packing.machine_kinds):
        of_family.setdefault(kind.family, []).append(at)
    fills = []
    for seed in seeds:
        contents = packing.still_free(seed.contents)
        weight = packing.weight_of(contents)
        for at in of_family.get(seed.family, ()):
            if 0 < weight <= packing.machine_kinds[at].room:
                fills.append(Fill(at, contents))
                break
    return fills


def _best_fills(valuation: Valuation, per_item: float) -> list[Fill]:
    """The most valuable fills. No two have the same heaviest item, which keeps them varied."""
    packing = valuation.packing
    fills = []
    for at, kind in enumerate(packing.machine_kinds):
        knapsack = valuation.knapsacks[kind.family]
        worth = [knapsack.best_ending_with(last, kind.room) for last in range(len(knapsack.items))]
        best_first = sorted(range(len(worth)), key=worth.__getitem__, reverse=True)
        wanted = 3 + int(per_item * len(worth) * len(kind.machines) / packing.machine_count)
        for last in best_first[:wanted]:
            if worth[last]:
                fills.append(Fill(at, knapsack.contents_ending_with(last, kind.room)))
    return fills


class _Master:
    """The LP over the configurations found so far."""

    def __init__(self, packing: Packing, for_values: bool) -> None:
        with ctrl_c_deferred():  # slow to import, and most runs end without it
            from ortools.linear_solver import linear_solver_pb2

        self.packing = packing
        self.solver = load_linear_solver().Solver.CreateSolver("GLOP")
        self.solver.SetSolverSpecificParametersAsString(GLOP_PARAMETERS)
        self.job_rows = {k: self._row(packing.demand[k]) for k in packing.kinds_left}
        self.machine_rows = [self._row(0) for _ in packing.machine_kinds]
        self.row_count = len(self.job_rows) + len(self.machine_rows)
        factor = self._variable(cost=packing.machine_count)
        for row, kind in zip(self.machine_rows, packing.machine_kinds, strict=True):
            row.SetCoefficient(factor, len(kind.machines))
        for row in self.job_rows.values():  # a job may be left out, at a cost that never pays
            row.SetCoefficient(self._variable(cost=packing.machine_count + 1), 1)
        if for_values and len(packing.eligible) == 1:
            self._let_lighter_jobs_stand_in()
        self.first_column = self.solver.NumVariables()
        self.columns: dict[Fill, None] = {}
        self.solution = linear_solver_pb2.MPSolutionResponse()
        self.job_duals = np.zeros(len(packing.job_kinds))
        self.machine_duals: list[float] = []

    def _let_lighter_jobs_stand_in(self) -> None:
        """No job is then worth more than a heavier one, which steadies the duals."""
        for lighter, heavier in pairwise(self.job_rows.values()):
            amount = self._variable()
            lighter.SetCoefficient(amount, 1)
            heavier.SetCoefficient(amount, -1)

    def _row(self, least: int) -> Any:
        return self.solver.Constraint(least, np.inf)

    def _variable(self, cost: int = 0) -> Any:
        variable = self.solver.NumVar(0, np.inf, "")
        if cost:
            self.solver.Objective().SetCoefficient(variable, cost)
        return variable

    def add(self, fill: Fill) -> bool:
        """Whether it was new."""
        if fill in self.columns:
            return False
        self.columns[fill] = None
        amount = self._variable()
        self.machine_rows[fill.machine_kind].SetCoefficient(amount, -1)
        for k, copies in Counter(fill.contents).items():
            self.job_rows[k].SetCoefficient(amount, copies)
        return True

    def solve(self) -> bool:
        if self.solver.Solve() != self.solver.OPTIMAL:
            return False
        self.solver.FillSolutionResponseProto(self.solution)
        duals = np.array(self.solution.dual_value).clip(min=0)
        self.job_duals[self.packing.kinds_left] = duals[: len(self.job_rows)]
        self.machine_duals = duals[len(self.job_rows) :].tolist()
        return True

    def fits(self) -> bool:
        return bool(self.solution.objective_value <= self.packing.machine_count * (1 + TOLERANCE))

    def gains_by(self, fill: Fill) -> bool:
        worth = sum(map(self.job_duals.item, fill.contents))
        return bool(worth > self.machine_duals[fill.machine_kind] + TOLERANCE)

    def shares(self) -> list[Share]:
        amounts = self.solution.variable_value[self.first_column :]
        solved = zip(self.columns, amounts, strict=False)
        return [Share(fill, amount) for fill, amount in solved if amount > LEAST_SHARE]

    def useful(self) -> list[Configuration]:
        """The configurations in the solution, and those that come nearest to entering it."""
        costs = np.array(self.solution.reduced_cost[self.first_column :])
        amounts = np.array(self.solution.variable_value[self.first_column :])
        kept = np.argsort(costs - amounts, kind="stable")[: KEPT_COLUMNS_PER_ROW * self.row_count]
        fills = list(self.columns)
        return [self.packing.configuration(fills[at]) for at in kept]

    def work_to_add(self, columns: int) -> int:
        packing = self.packing
        jobs_per_machine = sum(packing.demand) // packing.machine_count
        choices = sum(len(packing.eligible[kind.family]) for kind in packing.machine_kinds)
        return columns * (10 + 5 * jobs_per_machine) + choices

    def work_to_solve(self) -> int:
        per_pivot = 5 + self.row_count // 4 + len(self.columns) // 100
        return 200 + 3 * len(self.columns) + int(self.solver.iterations()) * per_pivot
