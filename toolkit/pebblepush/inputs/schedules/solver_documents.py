"""Solutions in XML and JSON, as CPLEX, Gurobi, PuLP and Pyomo write them."""

import re
from typing import Any

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.candidates import SOME_SOLVER
from pebblepush.inputs.schedules.claims import notes_on, notes_on_all
from pebblepush.inputs.schedules.notes import Named, Origin, last_of, set_aside
from pebblepush.inputs.schedules.solutions import CBC, CPLEX, GUROBI, Solution
from pebblepush.inputs.syntax.trees import parse_xml
from pebblepush.support.strict import expect
from pebblepush.support.wording import shown

MODELLER = evolve(SOME_SOLVER, digits=CBC.digits, pads=True)
"""Pyomo and PuLP pass on the numbers that they read from a solver's file, which CBC rounds."""
GUROBI_STATUSES = {"2": "optimal", "3": "infeasible", "9": "time limit", "11": "interrupted"}
PULP_STATUSES = {"1": "optimal", "2": "feasible", "0": "no solution", "-1": "infeasible"}
YAML_LINE = re.compile(r"(?m)^(- | *)([^#\s].*?):(?: +(.*?))? *$")
DIGITS_IN_A_LOG = 6
"""Pyomo takes CBC's bound from its log."""


def cplex_solution(text: str) -> Solution | None:
    """A pool is in no order of merit, so its incumbent goes before its last solution."""
    if not re.match(r"\s*<(\?xml|CPLEX)", text):
        return None
    root = parse_xml(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    solutions = list(root.iter("CPLEXSolution"))
    if not solutions:
        raise InputError(f"expected CPLEX's solution file, found the element {shown(root.tag)}")
    incumbents = [found for found in solutions if _header(found).get("solutionName") == "incumbent"]
    notes = last_of(len(solutions))
    if incumbents and notes:
        notes = [Origin(f"the incumbent among {len(solutions):,} solutions")]
    solution = (incumbents or solutions)[-1]
    header = _header(solution)
    notes += notes_on("objectiveValue", header.get("objectiveValue"), CPLEX)
    values = [
        Named(f"variable {at}", found.get("name", ""), found.get("value", "nothing"))
        for at, found in enumerate(solution.iter("variable"))
    ]
    status = header.get("solutionStatusString", "")
    return Solution("a CPLEX solution", CPLEX, values, status, notes)


def _header(solution: Any) -> dict[str, str]:
    header = solution.find("header")
    return {} if header is None else dict(header.attrib)


def solution_in(document: object) -> Solution | None:
    """None if the document is no solver's."""
    if not isinstance(document, dict):
        return None
    if isinstance(document.get("SolutionInfo"), dict):
        return _gurobi(document)
    if isinstance(document.get("Solver"), list) and "Problem" in document:
        return _pyomo(document)
    parameters = document.get("parameters")
    if isinstance(parameters, dict) and (
        "sol_status" in parameters or document.keys() >= {"objective", "variables", "constraints"}
    ):
        return _pulp(document)
    return None


def pyomo_yaml_solution(text: str) -> Solution | None:
    """Pyomo's YAML is so regular that its indentation alone gives the document."""
    if not re.search(r"(?m)^Solver: *\n- ", text) or not re.search(r"(?m)^Problem: *\n- ", text):
        return None
    document: dict[str, Any] = {}
    open_objects: list[tuple[int, dict[str, Any]]] = []
    section: list[dict[str, Any]] = []
    for indent, key, value in YAML_LINE.findall(text):
        if not indent:
            section = document[key] = []
            continue
        if indent == "- " or not open_objects:
            section.append({})
            open_objects = [(0, section[-1])]
        while open_objects[-1][0] >= len(indent):
            open_objects.pop()
        parent = open_objects[-1][1]
        parent[key] = {"": {}, "None": None}.get(value, value)
        if not value:
            open_objects.append((len(indent), parent[key]))
    return _pyomo(document)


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


def _gurobi(document: dict[str, Any]) -> Solution:
    info = document["SolutionInfo"]
    said = [Named("", key, info.get(key)) for key in ("ObjVal", "ObjBound", "ObjBoundC", "MIPGap")]
    code = str(info.get("Status"))
    status = GUROBI_STATUSES.get(code, f"stopped with code {code}")
    values = _listed_variables(document, "Vars", "VarName", "X")
    return Solution("a Gurobi solution", GUROBI, values, status, notes_on_all(said, GUROBI))


def _pulp(document: dict[str, Any]) -> Solution:
    """PuLP 3's `status` is optimal even at a time limit, unlike `sol_status`. 4 has neither."""
    code = document["parameters"].get("sol_status")
    status = "" if code is None else PULP_STATUSES.get(str(code), "no solution")
    values = _listed_variables(document, "variables", "name", "varValue")
    is_solved = any(variable.value is not None for variable in values)
    is_blank = not status and not any(variable.value for variable in values)
    doubt = (
        "all its values are 0, as PuLP leaves them if there is no solution" if is_blank else None
    )
    return Solution("a PuLP model", MODELLER, values if is_solved else [], status, doubt=doubt)


def _pyomo(document: dict[str, Any]) -> Solution:
    solvers = _objects(document, "Solver")
    status = str(solvers[-1].get("Termination condition", "")) if solvers else ""
    solutions = [found for found in _objects(document, "Solution") if "Variable" in found]
    if not solutions and status == "optimal":
        raise InputError(
            "Pyomo wrote no solution into these results. Call results = solver.solve(model, "
            "load_solutions=False), model.solutions.load_from(results) and "
            "model.solutions.store_to(results), and then results.write"
        )
    solution = solutions[-1] if solutions else {}
    notes = last_of(len(solutions))
    for objective in _pyomo_values(solution, "Objective"):
        notes += notes_on("Objective", objective.value, MODELLER)
    for problem in _objects(document, "Problem"):
        notes += notes_on("Primal bound", problem.get("Upper bound"), MODELLER)
        notes += notes_on(
            "Lower bound", problem.get("Lower bound"), evolve(MODELLER, digits=DIGITS_IN_A_LOG)
        )
    notes += notes_on("Status", solution.get("Status"), MODELLER)
    if solution.get("Gap") is not None:  # absolute for some solvers, and relative for others
        notes.append(set_aside("Gap", solution["Gap"]))
    return Solution("Pyomo's results", MODELLER, _pyomo_values(solution, "Variable"), status, notes)


def _pyomo_values(solution: dict[str, Any], key: str) -> list[Named]:
    """Where there are none, Pyomo writes the words "No values"."""
    listed = solution.get(key)
    if not isinstance(listed, dict):
        return []
    return [Named(key, name, expect(item, dict, key).get("Value")) for name, item in listed.items()]
