"""Solutions in XML and JSON, as CPLEX, Gurobi, PuLP and Pyomo write them."""

import re
from typing import Any

from attrs import evolve

from pebblepush.auditing import claims
from pebblepush.auditing.layouts import Context, Layout
from pebblepush.auditing.solver_files import CBC, CPLEX, GUROBI, solution_layouts
from pebblepush.auditing.submission import SOME_SOLVER
from pebblepush.auditing.variables import Named
from pebblepush.errors import InputError
from pebblepush.support.strict import expect
from pebblepush.support.wording import shown

MODELLER = evolve(SOME_SOLVER, digits=CBC.digits, pads=True)
"""Pyomo and PuLP pass on the numbers that they read from a solver's file, which CBC rounds."""

GUROBI_STATUSES = {"2": "optimal", "3": "infeasible", "9": "time limit", "11": "interrupted"}
PULP_STATUSES = {"1": "optimal", "2": "feasible", "0": "no solution", "-1": "infeasible"}


def cplex_layouts(text: str, context: Context) -> list[Layout]:
    """A pool is in no order of merit, so its incumbent goes before its last solution."""
    from defusedxml import ElementTree  # type: ignore[import-untyped]

    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"not readable as XML: {error}") from None
    solutions = list(root.iter("CPLEXSolution"))
    if not solutions:
        raise InputError(f"expected CPLEX's solution file, found the element {shown(root.tag)}")
    context.remarks.append("a CPLEX solution")
    incumbents = [found for found in solutions if _header(found).get("solutionName") == "incumbent"]
    if incumbents and len(solutions) > 1:
        context.remarks.append(f"the incumbent among {len(solutions):,} solutions")
    else:
        context.took_last_of(len(solutions))
    solution = (incumbents or solutions)[-1]
    header = _header(solution)
    claims.take(context.claims, "objectiveValue", header.get("objectiveValue"), CPLEX)
    values = [
        Named(f"variable {at}", found.get("name", ""), found.get("value", "nothing"))
        for at, found in enumerate(solution.iter("variable"))
    ]
    status = header.get("solutionStatusString", "")
    if values and claims.says_infeasible(status):  # "optimal with unscaled infeasibilities"
        claims.set_aside(context.claims, "status", status)
        status = ""
    return solution_layouts(values, status, context, CPLEX)


def _header(solution: Any) -> dict[str, str]:
    header = solution.find("header")
    return {} if header is None else dict(header.attrib)


def solver_json_layouts(document: object, context: Context) -> list[Layout] | None:
    """None if the document is no solver's."""
    if not isinstance(document, dict):
        return None
    if isinstance(document.get("SolutionInfo"), dict):
        return _gurobi(document, context)
    if isinstance(document.get("Solver"), list) and "Problem" in document:
        return _pyomo(document, context)
    if isinstance(document.get("parameters"), dict) and "sol_status" in document["parameters"]:
        return _pulp(document, context)
    return None


def _objects(document: dict[str, Any], key: str) -> list[dict[str, Any]]:
    items = expect(document.get(key, []), list, key)
    return [expect(item, dict, f"{key}[{at}]") for at, item in enumerate(items)]


def _listed_variables(document: dict[str, Any], key: str, name: str, value: str) -> list[Named]:
    values = []
    for at, variable in enumerate(_objects(document, key)):
        place = f"{key}[{at}]"
        if value not in variable:
            raise InputError(f"{place}: missing key {value!r}")
        values.append(Named(place, expect(variable.get(name), str, place), variable[value]))
    return values


def _gurobi(document: dict[str, Any], context: Context) -> list[Layout]:
    context.remarks.append("a Gurobi solution")
    info = document["SolutionInfo"]
    for key in "ObjVal", "ObjBound", "ObjBoundC", "MIPGap":
        claims.take(context.claims, key, info.get(key), GUROBI)
    code = str(info.get("Status"))
    status = GUROBI_STATUSES.get(code, f"stopped with code {code}")
    return solution_layouts(
        _listed_variables(document, "Vars", "VarName", "X"), status, context, GUROBI
    )


def _pulp(document: dict[str, Any], context: Context) -> list[Layout]:
    """Its `status` says optimal even at a time limit, and its `sol_status` does not."""
    context.remarks.append("a PuLP model")
    status = PULP_STATUSES.get(str(document["parameters"]["sol_status"]), "no solution")
    values = _listed_variables(document, "variables", "name", "varValue")
    return solution_layouts([] if status == "no solution" else values, status, context, MODELLER)


def _pyomo(document: dict[str, Any], context: Context) -> list[Layout]:
    context.remarks.append("Pyomo's results")
    writer = MODELLER
    status = ""
    for solver in _objects(document, "Solver"):
        status = str(solver.get("Termination condition", ""))
    solutions = [found for found in _objects(document, "Solution") if "Variable" in found]
    if not solutions and status == "optimal":
        raise InputError(
            "Pyomo wrote no solution into these results; "
            "call model.solutions.store_to(results) before results.write"
        )
    context.took_last_of(len(solutions))
    solution = solutions[-1] if solutions else {}
    for objective in _pyomo_values(solution, "Objective"):
        claims.take_makespan(context.claims, objective.name, objective.value, writer)
    for problem in _objects(document, "Problem"):
        if problem.get("Upper bound") is not None:
            claims.take_makespan(context.claims, "Upper bound", problem["Upper bound"], writer)
        claims.take(context.claims, "Lower bound", problem.get("Lower bound"), writer)
    claims.take(context.claims, "Status", solution.get("Status"), writer)
    claims.take(context.claims, "Gap", solution.get("Gap"), writer)
    return solution_layouts(_pyomo_values(solution, "Variable"), status, context, writer)


def _pyomo_values(solution: dict[str, Any], key: str) -> list[Named]:
    """Where there are none, Pyomo writes the words "No values"."""
    listed = solution.get(key)
    if not isinstance(listed, dict):
        return []
    return [Named(key, name, expect(item, dict, key).get("Value")) for name, item in listed.items()]
