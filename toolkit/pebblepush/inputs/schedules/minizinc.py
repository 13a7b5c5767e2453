"""What MiniZinc prints: solutions apart by lines of dashes, or a stream of JSON messages."""

import re
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from typing import Any

from attrs import Factory, define, evolve

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.claims import notes_on, status_notes
from pebblepush.inputs.schedules.documents import document_layouts
from pebblepush.inputs.schedules.layouts import NO_SCHEDULE, Layout, beside
from pebblepush.inputs.schedules.matching import choose_reading
from pebblepush.inputs.schedules.notes import Note, Origin, Status, Unused, last_of, set_aside
from pebblepush.inputs.schedules.settling import settle
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.syntax.trees import parse_json_lines, parse_trees
from pebblepush.inputs.vocabulary import MENTIONS_A_CLAIM
from pebblepush.support.strict import expect, within_limit
from pebblepush.support.wording import shown

SOLUTION_END = "-" * 10
SEARCH_COMPLETE = "=" * 10
OTHER_STATUS = re.compile(r"=====(UNSATISFIABLE|UNSATorUNBOUNDED|UNBOUNDED|UNKNOWN|ERROR)=====")
STATISTIC = re.compile(r"%%%mzn-stat:? (\w+)=(.*)")
STREAM_START = re.compile(r'\s*\{"type" ?: ?"(solution|status|statistics|warning|error|comment)"')

MOST_COMPARED = 5
"""Of the solutions, to tell whether their makespans fall."""
TextReader = Callable[[str, Target], list[Layout]]


@define
class Run:
    """Each solution is text, or a document if MiniZinc wrote it into a JSON stream."""

    solutions: list[object] = Factory(list)
    status: str = ""
    statistics: dict[str, object] = Factory(dict)
    remarks: list[str] = Factory(list)
    """The comments of the last solution, and whatever follows it."""


def minizinc_layouts(text: str, target: Target, read_text: TextReader) -> list[Layout] | None:
    """A model prints its solutions in any way that it likes, so `read_text` reads those."""
    run = _run_in(text)
    if run is None:
        return None
    notes: list[Note] = [Origin("MiniZinc's output"), *last_of(len(run.solutions))]
    if not run.solutions:
        return beside(
            [NO_SCHEDULE], [*notes, *status_notes(run.status), Status("no solution", run.status)]
        )
    if run.status == "OPTIMAL_SOLUTION" and _was_minimising(run, target, read_text):
        notes.append(Status("optimal"))
    elif run.status:
        notes.append(set_aside("status", run.status.replace("OPTIMAL_SOLUTION", "search complete")))
    notes += [Unused(shown(remark)) for remark in run.remarks if MENTIONS_A_CLAIM.search(remark)]
    for key in "objective", "objectiveBound":
        notes += notes_on(key, run.statistics.get(key))
    return beside(_solution_layouts(run.solutions[-1], target, read_text), notes)


def _solution_layouts(solution: object, target: Target, read_text: TextReader) -> list[Layout]:
    if isinstance(solution, str) and solution.lstrip().startswith("{"):
        solution = parse_trees(solution)[-1]
    if isinstance(solution, str):
        layouts = read_text(solution + "\n", target)
    else:
        layouts = document_layouts(_without_wrappers(solution), target)
    return [evolve(layout, counts_from=1) for layout in layouts]


def _was_minimising(run: Run, target: Target, read_text: TextReader) -> bool:
    """The line of `=` also ends a list of all solutions, in which the makespan need not fall."""
    makespans = []
    for solution in run.solutions[-MOST_COMPARED:] if len(run.solutions) > 1 else []:
        with suppress(InputError):
            makespans.append(_makespan_of(_solution_layouts(solution, target, read_text), target))
    known = [makespan for makespan in makespans if makespan is not None]
    is_falling = all(before > after for before, after in pairwise(known))
    return is_falling and run.statistics.get("method") != "satisfy"


def _makespan_of(layouts: list[Layout], target: Target) -> Fraction | None:
    """The one that it states, or else its real one."""
    instance = target.instance
    stated = settle(layouts[0].notes, instance).makespans
    if stated:
        return stated[0].value
    real = choose_reading(layouts, target).makespan
    return None if real is None else Fraction(real, instance.scale)


def _run_in(text: str) -> Run | None:
    """None if the text is not MiniZinc's."""
    if STREAM_START.match(text):
        return _from_stream(text)
    if SOLUTION_END not in text and "=====" not in text:
        return None
    run = Run()
    pending: list[str] = []
    comments: list[str] = []
    for line in map(str.strip, text.split("\n")):
        statistic, status = STATISTIC.fullmatch(line), OTHER_STATUS.fullmatch(line)
        if line == SOLUTION_END:
            run.solutions.append("\n".join(pending))
            run.remarks = comments
            pending, comments = [], []
        elif line == SEARCH_COMPLETE and run.solutions and not pending:
            run.status = "OPTIMAL_SOLUTION"
        elif status:
            run.status = status[1]
        elif statistic:
            run.statistics[statistic[1]] = statistic[2].strip('"')
        elif line.startswith(("%", "Finished in")):
            comments.append(line)
        elif line:
            pending.append(line)
    run.remarks += comments + pending
    is_minizinc = bool(run.status) or (bool(run.solutions) and not pending)
    return run if is_minizinc else None


def _from_stream(text: str) -> Run:
    run = Run()
    for number, document in parse_json_lines(text):
        place = f"line {number}"
        message = expect(document, dict, place)
        if message.get("type") == "solution":
            sections = expect(message.get("output"), dict, place)
            present = [key for key in ("json", "dzn", "default", "raw") if key in sections]
            run.solutions.append(sections[present[0]] if present else "")
        elif message.get("type") == "status":
            run.status = str(message.get("status"))
        elif message.get("type") == "statistics":
            run.statistics |= expect(message.get("statistics"), dict, place)
    return run


def _without_wrappers(value: Any) -> Any:
    """In JSON, MiniZinc writes an enum's member as {"e": name} and a set as {"set": [...]}."""
    if isinstance(value, list):
        return [_without_wrappers(item) for item in value]
    if not isinstance(value, dict):
        return value
    if value.keys() == {"e"}:
        return value["e"]
    if value.keys() == {"set"} and isinstance(value["set"], list):
        members: list[object] = []
        for item in value["set"]:
            members += _span(item) if isinstance(item, list) else [_without_wrappers(item)]
        return members
    return {key: _without_wrappers(item) for key, item in value.items()}


def _span(ends: list[Any]) -> range:
    if len(ends) != 2 or not all(type(end) is int and abs(end) < 10**9 for end in ends):
        raise InputError("set: expected a range as its first and last number")
    within_limit(max(0, ends[1] - ends[0]), "members of a set")
    return range(ends[0], ends[1] + 1)
