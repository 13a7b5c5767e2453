"""What MiniZinc prints: solutions apart by lines of dashes, or a stream of JSON messages."""

import re
from typing import Any

from attrs import Factory, define

from pebblepush.errors import InputError
from pebblepush.support.strict import expect, parse_json, within_limit

SOLUTION_END = "-" * 10
SEARCH_COMPLETE = "=" * 10
OTHER_STATUS = re.compile(r"=====(UNSATISFIABLE|UNSATorUNBOUNDED|UNBOUNDED|UNKNOWN|ERROR)=====")
STATISTIC = re.compile(r"%%%mzn-stat:? (\w+)=(.*)")
STREAM_START = re.compile(r'\s*\{"type" ?: ?"(solution|status|statistics|warning|error|comment)"')


@define
class Run:
    """Each solution is text, or a document if MiniZinc wrote it into a JSON stream."""

    solutions: list[object] = Factory(list)
    status: str = ""
    statistics: dict[str, object] = Factory(dict)
    remarks: list[str] = Factory(list)
    """The comments of the last solution, and whatever follows it."""


def minizinc_run(text: str) -> Run | None:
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
    for number, line in enumerate(text.split("\n"), start=1):
        if not line.strip():
            continue
        place = f"line {number}"
        message = expect(_parsed(line, place), dict, place)
        if message.get("type") == "solution":
            sections = expect(message.get("output"), dict, place)
            present = [key for key in ("json", "dzn", "default", "raw") if key in sections]
            run.solutions.append(sections[present[0]] if present else "")
        elif message.get("type") == "status":
            run.status = str(message.get("status"))
        elif message.get("type") == "statistics":
            run.statistics |= expect(message.get("statistics"), dict, place)
    return run


def without_wrappers(value: Any) -> Any:
    """In JSON, MiniZinc writes an enum's member as {"e": name} and a set as {"set": [...]}."""
    if isinstance(value, list):
        return [without_wrappers(item) for item in value]
    if not isinstance(value, dict):
        return value
    if value.keys() == {"e"}:
        return value["e"]
    if value.keys() == {"set"} and isinstance(value["set"], list):
        members: list[object] = []
        for item in value["set"]:
            members += _span(item) if isinstance(item, list) else [without_wrappers(item)]
        return members
    return {key: without_wrappers(item) for key, item in value.items()}


def _span(ends: list[Any]) -> range:
    if len(ends) != 2 or not all(type(end) is int and abs(end) < 10**9 for end in ends):
        raise InputError("set: expected a range as its first and last number")
    within_limit(max(0, ends[1] - ends[0]), "members of a set")
    return range(ends[0], ends[1] + 1)


def _parsed(line: str, place: str) -> object:
    try:
        return parse_json(line)
    except InputError as error:
        raise InputError(str(error).replace("line 1", place, 1)) from None
