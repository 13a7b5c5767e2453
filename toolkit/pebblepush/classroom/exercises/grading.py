"""Hold an answer to the exercise that was set, and not only to the paper.

A run can be right for another guess or start, and a certificate for a smaller t.
"""

import os
import re
from itertools import takewhile

from pebblepush.classroom.exercises.sampling import T
from pebblepush.classroom.exercises.sheets import KINDS
from pebblepush.classroom.marking import Marked, mark
from pebblepush.classroom.typed_runs import Allowed, Levels, Push, TypedRun, read_typed_run
from pebblepush.errors import InputError
from pebblepush.inputs.instances import read_instance
from pebblepush.instance import Instance
from pebblepush.results.bare import result_or_certificate
from pebblepush.support.strict import parse_json, read_file
from pebblepush_verifier import Verdict, check

ANSWER_SUFFIXES = ("-answer.txt", "-answer.json")
ANSWER_NAME = re.compile(rf"(\d+)-({'|'.join(KINDS)})-answer\.\w+$")
"""A course's site may put the student's name in front."""
LISTS_ASKED_FOR = {"levels": Levels, "allowed": Allowed}


def grade(handout: str, path: str) -> Verdict:
    """The file's name says which exercise it answers. The instance is always the handout's."""
    found = ANSWER_NAME.search(os.path.basename(path).lower())
    if found is None:
        raise InputError("its name is not that of an answer, such as 1-run-answer.txt")
    sheet, kind = found.groups()
    stem = os.path.join(handout, f"{sheet}-{kind}")
    if not os.path.isfile(f"{stem}.json"):
        raise InputError(f"{handout} has no sheet {sheet}")
    instance = read_instance(f"{stem}.json")
    if kind == "count":
        return _grade_certificate(instance, path)
    as_set = read_typed_run(f"{stem}-answer.txt", instance)
    return _grade_run(kind, as_set, read_typed_run(path, instance))


def _grade_certificate(instance: Instance, path: str) -> Verdict:
    result = read_file(path, lambda data: result_or_certificate(instance, parse_json(data)))
    if result.proof is None or result.t < T:
        return Verdict("rejected", f"the exercise asks for a certificate with t = {T}")
    return check.verify(instance, result)


def _grade_run(kind: str, as_set: TypedRun, typed: TypedRun) -> Verdict:
    if (typed.t, typed.theorem) != (as_set.t, as_set.theorem):
        return Verdict("rejected", "the guess or the algorithm is not the one that was set")
    if typed.start != as_set.start:
        return Verdict("rejected", f"line {typed.start_line}: this is not the start that was set")
    marked = mark(typed)
    fault = marked.fault or _what_is_lacking(kind, marked)
    return Verdict("verified", marked.conclusion) if fault is None else Verdict("rejected", fault)


def _what_is_lacking(kind: str, marked: Marked) -> str | None:
    if kind not in LISTS_ASKED_FOR:
        return "the exercise asks for a run to its end" if marked.run.ending is None else None
    at_the_start = takewhile(lambda line: not isinstance(line, Push), marked.typed.statements)
    if any(isinstance(line, LISTS_ASKED_FOR[kind]) for line in at_the_start):
        return None
    return f"the exercise asks for a line `{kind}: ...` before any push"
