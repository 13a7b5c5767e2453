"""Ask SCIP for a schedule within a target, on the pairs that the guide finds promising.

Only its schedules are used, and each is checked in exact arithmetic before it counts.
"""

from collections import defaultdict
from functools import partial
from typing import Any

from pebblepush.support.or_tools import load_linear_solver
from pebblepush.tighten.bundles import Bundles, Options
from pebblepush.tighten.exact import run_interruptibly
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.work import Steps

MOST_PAIRS = 1200
LEAST_BUDGET = 50_000
SHARE = 2.0
WORK_PER_NODE = 150
WORK_PER_CALL = 60_000
WORK_PER_ITERATION = 80
SETTINGS = """
limits/solutions = 1
misc/catchctrlc = FALSE
separating/maxroundsroot = 5
separating/maxrounds = 0
"""


def turns(search: Search) -> list[Turn]:
    if 2 * len(search.bundles.all) > MOST_PAIRS:
        return []
    return [search.resuming(_keep_asking(search), SHARE)]


def _keep_asking(search: Search) -> Steps[None]:
    """A call cannot be paused, so the turns that it has overdrawn are passed."""
    owed = 0
    while True:
        while search.budget < LEAST_BUDGET or owed > SHARE * search.budget:
            passed = int(SHARE * search.budget) + 1
            owed = max(0, owed - passed)
            yield passed
        owed = _ask(search)
        if owed <= SHARE * search.budget:
            yield owed


def _ask(search: Search) -> int:
    """Returns the work."""
    best, bundles, random = search.best, search.bundles, search.random
    target = best.aim(random.choice([0, 1]))
    options = bundles.promising(target, random.choice([1, 2, 2, 3]))
    if not all(options) or sum(map(len, options)) > MOST_PAIRS:
        return WORK_PER_CALL
    solver = load_linear_solver().Solver.CreateSolver("SCIP")
    chosen = _model(solver, bundles, options, target)
    limits = f"limits/totalnodes = {search.budget // WORK_PER_NODE}\n"
    seed = f"randomization/randomseedshift = {random.randrange(2**20)}\n"
    solver.SetSolverSpecificParametersAsString(SETTINGS + limits + seed)
    status = run_interruptibly(solver.Solve, solver.InterruptSolve, search.is_over)
    if status in (solver.OPTIMAL, solver.FEASIBLE):
        values = [{v: x.solution_value() for v, x in row.items()} for row in chosen]
        best.offer_schedule(bundles.placement([max(row, key=row.__getitem__) for row in values]))
    return WORK_PER_CALL + WORK_PER_ITERATION * int(solver.iterations())


def _model(solver: Any, bundles: Bundles, options: Options, target: int) -> list[dict[int, Any]]:
    """For each bundle and machine, a variable that is 1 if the bundle goes there."""
    case = bundles.at(target)
    chosen = [{v: solver.BoolVar("") for v in times} for times in options]
    loads = [solver.Constraint(0, bundles.in_units(room)) for room in case.room]
    caps = bundles.most_jobs(bundles.pairs(options), target)
    counts = [solver.Constraint(0, caps[v]) for v in bundles.machines]
    sharing: defaultdict[tuple[int, int], Any] = defaultdict(partial(solver.Constraint, 0, 1))
    for b, bundle in enumerate(bundles.all):
        placed = solver.Constraint(1, 1)
        for v, x in chosen[b].items():
            time = bundles.in_units(options[b][v])
            solver.Objective().SetCoefficient(x, bundles.guide.prices[v] * time)
            placed.SetCoefficient(x, 1)
            loads[v].SetCoefficient(x, time)
            counts[v].SetCoefficient(x, len(bundle.jobs))
            for group in bundle.groups:
                sharing[v, group].SetCoefficient(x, 1)
    return chosen
