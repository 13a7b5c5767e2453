"""A solution of a model: a value for each of its variables, by name, and the solver's claims."""

import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from attrs import evolve, frozen

from pebblepush.errors import InputError
from pebblepush.inputs.models import unpacked
from pebblepush.inputs.schedules.candidates import OURSELVES, SOME_SOLVER, Claims, Stated, Writer
from pebblepush.inputs.schedules.claims import notes_on, status_notes
from pebblepush.inputs.schedules.notes import Claim, Named, Note, Status, Unused, of_kind, set_aside
from pebblepush.inputs.schedules.settling import settle
from pebblepush.inputs.schedules.solutions import Solution
from pebblepush.inputs.schedules.solver_documents import (
    MODELLER,
    cplex_solution,
    pyomo_yaml_solution,
    solution_in,
)
from pebblepush.inputs.schedules.solver_files import text_solution
from pebblepush.inputs.structure.labels import WORD
from pebblepush.inputs.syntax.text import decode
from pebblepush.inputs.syntax.trees import parse_trees, starts_a_tree
from pebblepush.inputs.values.cells import cell_text
from pebblepush.inputs.values.names import unquoted
from pebblepush.inputs.vocabulary import STATUS_NAME, name_key
from pebblepush.instance import Instance
from pebblepush.support.exact import is_number, ratio
from pebblepush.support.python_values import is_series, wrong_type
from pebblepush.support.strict import read_file
from pebblepush.support.wording import shown, some_of
from pebblepush_verifier.model import Model
from pebblepush_verifier.model_result import FORMAT

LISTING = "a list of variables"
OURS = "a result of ours"
KEYS_OF_VALUES = ("values", "variables", "solution")
NAME_AND_VALUE = re.compile(r"(.*?[^\s=:,;])\s*[\s=:,;]\s*([^\s=:,;]+)")
STATUS_LINE = re.compile(r"(?i)(status)[\s=:,;]++(.+)")
GLPK_MAXIMUM = re.compile(rb"(?m)^Objective:.*\(MAXimum\)")
SHORT_HEADINGS = {"bin", "gen", "semi"}
"""HiGHS writes these into LP files, and CBC and GLPK do not know them all."""
NO_STEPS = Instance([], [], [], [], [], scale=10**9)
"""For `settle`, if nothing is known of the steps in which the objective moves."""


@frozen
class Submitted:
    values: Mapping[int, Stated]
    """By variable. Empty if the solver says that there is no solution."""
    claims: Claims
    writer: Writer
    reading: str
    doubt: str | None
    omits_zeros: bool = False
    """Else a continuous variable with no value may have any."""
    says_maximised: bool = False


def read_solution(
    model: Model, source: object, steps: Instance | None, encoding: str | None = None
) -> Submitted:
    """`source` is a path, a file's content or a dict. The objective is a load of `steps`."""

    def submitted(solution: Solution) -> Submitted:
        return _submitted(model, solution, steps or NO_STEPS)

    def in_file(data: bytes) -> Submitted:
        content = unpacked(data)
        found = submitted(parse_solution(content, encoding))
        return evolve(found, says_maximised=GLPK_MAXIMUM.search(content) is not None)

    if isinstance(source, str | os.PathLike):
        return read_file(source, in_file)
    if isinstance(source, bytes):
        return in_file(source)
    if isinstance(source, Mapping) or is_series(source):
        return submitted(_in_document(dict(source)))  # type: ignore[call-overload]
    raise wrong_type("schedule", "a solution's path, or a dict by variable", source)


def parse_solution(data: bytes, encoding: str | None) -> Solution:
    text = decode(unpacked(data), encoding)
    solution = cplex_solution(text) or pyomo_yaml_solution(text) or text_solution(text)
    if solution is not None:
        return solution
    return _in_document(parse_trees(text)[-1]) if starts_a_tree(text) else _in_lines(text)


def _in_document(document: Any) -> Solution:
    if not isinstance(document, dict):
        raise InputError("expected an object with a value for each variable")
    if document.get("format") == FORMAT:
        kept = {key: document.get(key) for key in ("objective", "values", "bound")}
        return evolve(_in_document(kept), origin=OURS, writer=OURSELVES)
    solution = solution_in(document)
    if solution is not None:
        return solution
    entries: list[tuple[object, object]] = []
    for key, value in document.items():
        has_values = key in KEYS_OF_VALUES and isinstance(value, dict)
        entries += value.items() if has_values else [(key, value)]
    return Solution(LISTING, SOME_SOLVER, [Named(shown(k), str(k), x) for k, x in entries])


def _in_lines(text: str) -> Solution:
    values = []
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        found = STATUS_LINE.fullmatch(line) or NAME_AND_VALUE.fullmatch(line[:1000])
        if found and not line.startswith("#"):
            values.append(Named(f"line {number}", unquoted(found[1]), unquoted(found[2])))
        elif line and not line.startswith("#"):
            raise InputError(
                f"line {number}: expected a variable and its value, found {shown(line)}"
            )
    has_header = values and str(values[0].value).casefold() in ("value", "solution", "x")
    return Solution(LISTING, SOME_SOLVER, values[1:] if has_header else values)


def _submitted(model: Model, solution: Solution, steps: Instance) -> Submitted:
    writer = solution.writer
    _refuse_unbounded(solution.status, model, steps)
    notes = [*solution.notes, *(status_notes(solution.status, writer) if solution.status else [])]
    position = _positions(model, solution.values)
    strangers = []
    for _, name, value in solution.values:
        if name not in position and value is not None:
            said = notes_on(name, value, writer) if solution.origin in (LISTING, OURS) else []
            notes += said
            is_unused = all(isinstance(note, Unused) for note in said)
            is_a_code = STATUS_NAME.fullmatch(name_key(name)) and said
            if is_unused and not is_a_code and (not said or is_number(str(value))):
                strangers.append(name)
    statuses = of_kind(Status, notes)
    for status in statuses:
        _refuse_unbounded(status.text, model, steps)
    meanings = {status.meaning for status in statuses}
    if "infeasible" in meanings:
        return Submitted({}, Claims(infeasible=True), writer, solution.origin, None)
    values = _values(solution, position)
    is_blank = not any(stated.value for stated in values.values())
    if "no solution" in meanings or (is_blank and "stopped" in meanings):
        raise InputError("the solver found no solution, so there is none to audit")
    if strangers:
        cause = _likely_cause(strangers, solution)
        raise InputError(f"the model has no variable {some_of(strangers[:3], shown)}. {cause}")
    if not values:
        raise InputError("it gives no variable a value: it is unsolved, or cut off")
    claims = settle(notes if model.sign > 0 else _without_bounds(notes), steps)
    omits_zeros = solution.origin != LISTING and writer is not MODELLER and writer.name != "GLPK"
    return Submitted(values, claims, writer, solution.origin, solution.doubt, omits_zeros)


def _refuse_unbounded(status: str, model: Model, steps: Instance) -> None:
    """`Infeasible or unbounded` means infeasible only if the cost plainly has a least value."""
    if "unbounded" not in status.lower():
        return
    has_a_floor = steps is not NO_STEPS or all(
        (model.variables[i].lower if a > 0 else model.variables[i].upper) is not None
        for i, a in model.cost.items()
    )
    if not (has_a_floor and "infeasible" in status.lower()):
        raise InputError(
            f"its status is {shown(status)}, so there is no solution to audit. "
            "Check whether the model is minimised, and whether the solver read it so"
        )


def _likely_cause(strangers: Sequence[str], solution: Solution) -> str:
    """Of names that the model lacks."""
    if solution.writer.name == "CBC" and strangers[0] == "x0":
        return "CBC renames them all if it dislikes a name: use letters, digits and _ alone"
    if SHORT_HEADINGS.issuperset(strangers):
        return "The solver took a heading of the LP file for a variable: give it MPS instead"
    if solution.origin.startswith("Pyomo"):
        return (
            "Pyomo writes a variable's name into the model only with symbolic_solver_labels, and "
            "only if it is not fixed: set its bounds instead"
        )
    return "Is this a solution of another model?"


def _values(solution: Solution, position: Mapping[str, int]) -> dict[int, Stated]:
    values: dict[int, Stated] = {}
    numbers: dict[str, Stated] = {}
    for place, name, value in solution.values:
        if name not in position or value is None:
            continue
        if position[name] in values:
            raise InputError(f"{place}: {shown(name)} has a value already")
        text = str(cell_text(int(value) if isinstance(value, bool) else value))
        if text not in numbers:
            numbers[text] = _number(text, place, solution.writer)
        values[position[name]] = numbers[text]
    return values


def _number(text: str, place: str, writer: Writer) -> Stated:
    if "/" not in text:
        return Stated.printed(text, place, writer)
    size = ratio(text.removeprefix("-"), place)
    return Stated(text, -size if text.startswith("-") else size, Fraction(0), writer)


def _positions(model: Model, values: Sequence[Named]) -> dict[str, int]:
    """Pyomo calls one variable x[1,2] in its results, and x(1_2) in the model's file."""
    position = {variable.name: i for i, variable in enumerate(model.variables)}
    unknown = [named.name for named in values if named.name not in position]
    if unknown:
        spelt = {name: tuple(WORD.findall(name)) for name in position}
        counts = Counter(spelt.values())
        by_words = {words: position[name] for name, words in spelt.items() if counts[words] == 1}
        for name in unknown:
            words = tuple(WORD.findall(name))
            if words in by_words:
                position[name] = by_words[words]
    return position


def _without_bounds(notes: Sequence[Note]) -> list[Note]:
    """When they maximise, solvers differ on which side their bounds are."""
    kept: list[Note] = []
    for note in notes:
        if isinstance(note, Claim) and "bound" in f"{note.kind} {note.name}".lower():
            kept.append(set_aside(note.name, note.text))
        else:
            kept.append(note)
    return kept
