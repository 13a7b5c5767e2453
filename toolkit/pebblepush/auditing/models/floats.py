"""Ask SCIP for a good solution of a whole model. It is a hint: only exact checks count."""

import math

from pebblepush.support.exact import Number, magnitude
from pebblepush.support.or_tools import load_linear_solver
from pebblepush_verifier.model import Model, Point

LARGEST = 10**19


def hinted_integers(model: Model, seconds: float, good_enough: Number | None) -> Point | None:
    """It stops at the first solution that costs less than `good_enough`."""
    pywraplp = load_linear_solver()
    numbers = [a for row in model.rows for a in row.terms.values()] + list(model.cost.values())
    if any(magnitude(a) >= LARGEST for a in numbers):
        return None
    solver = pywraplp.Solver.CreateSolver("SCIP")
    unknowns = [
        solver.Var(_float(x.lower, -math.inf), _float(x.upper, math.inf), x.is_integer, "")
        for x in model.variables
    ]
    for row in model.rows:
        constraint = solver.Constraint(_float(row.lower, -math.inf), _float(row.upper, math.inf))
        for i, coefficient in row.terms.items():
            constraint.SetCoefficient(unknowns[i], float(coefficient))
    for i, coefficient in model.cost.items():
        solver.Objective().SetCoefficient(unknowns[i], float(coefficient))
    solver.SetTimeLimit(math.ceil(1000 * min(seconds, 10**6)))
    if good_enough is not None:
        stop = _float(good_enough - model.fixed_cost, -LARGEST)
        solver.SetSolverSpecificParametersAsString(
            f"limits/primal = {stop - 1e-6 * (1 + abs(stop))}"
        )
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
    if solver.Solve(parameters) not in (solver.OPTIMAL, solver.FEASIBLE):
        return None
    integers = (i for i, variable in enumerate(model.variables) if variable.is_integer)
    return {i: round(unknowns[i].solution_value()) for i in integers}


def _float(limit: Number | None, none: float) -> float:
    return none if limit is None or magnitude(limit) >= LARGEST else float(limit)
