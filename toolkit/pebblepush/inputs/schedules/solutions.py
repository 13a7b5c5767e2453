"""A MIP solver's solution, whatever file it came in."""

from collections.abc import Sequence
from fractions import Fraction

from attrs import evolve, frozen

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.candidates import Writer
from pebblepush.inputs.schedules.claims import notes_on_all, status_notes
from pebblepush.inputs.schedules.layouts import NO_SCHEDULE, Layout, beside
from pebblepush.inputs.schedules.notes import Named, Note, Origin, Status, of_kind
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.schedules.variables import variable_layouts
from pebblepush.support.wording import shown

HIGHS = Writer("HiGHS", digits=12, tolerance=Fraction(1, 10**6))
CBC = Writer("CBC", digits=8, tolerance=Fraction(1, 10**7))
SCIP = Writer("SCIP", digits=15, tolerance=Fraction(1, 10**6), is_relative=True)
GUROBI = Writer("Gurobi", digits=15, tolerance=Fraction(1, 10**6))
CPLEX = Writer("CPLEX", digits=15, tolerance=Fraction(1, 10**6))
GLPK = Writer("GLPK", digits=10, tolerance=Fraction(1, 10**6))
"""GLPK's own tolerance is finer, but HiGHS writes this format too."""


@frozen
class Solution:
    origin: str
    writer: Writer
    values: Sequence[Named]
    """Empty if the solver found none."""
    status: str = ""
    notes: Sequence[Note] = ()
    doubt: str | None = None


def solution_layouts(solution: Solution, target: Target) -> list[Layout]:
    values, status = solution.values, solution.status
    said = status_notes(status, solution.writer) if status else []
    meanings = {status.meaning for status in of_kind(Status, said)}
    notes = [Origin(solution.origin), *solution.notes, *said]
    if not values and "optimal" in meanings and target.instance.jobs:
        raise InputError(f"the status is {shown(status)}, but no values follow; is it cut off?")
    if not target.instance.jobs:
        return beside([Layout("no variables", [])], notes + notes_on_all(values, solution.writer))
    if not values or meanings & {"infeasible", "no solution"}:
        return beside([NO_SCHEDULE], [*notes, Status("no solution", status)])
    layouts = variable_layouts(values, target, solution.writer)
    if not layouts:
        names = ", ".join(shown(named.name) for named in values[:3])
        raise InputError(
            f"{values[0].place}: no variable has a name like {shown(target.plan.pattern)}, or "
            f"two indices; the first are {names}. Describe the names with --pattern"
        )
    return [evolve(layout, doubt=solution.doubt) for layout in beside(layouts, notes)]
