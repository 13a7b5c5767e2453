"""The solution files that HiGHS, CBC, SCIP, GLPK and Python-MIP write as text."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import takewhile

from attrs import evolve

from pebblepush.auditing import claims
from pebblepush.auditing.layouts import Context, Layout
from pebblepush.auditing.submission import SOME_SOLVER, Writer
from pebblepush.auditing.variables import Named, variable_layouts
from pebblepush.errors import InputError, warn
from pebblepush.files.text import numbered_lines
from pebblepush.support.exact import is_number, whole
from pebblepush.support.wording import shown

Line = tuple[int, list[str]]
Lines = Sequence[Line]

HIGHS = Writer("HiGHS", digits=12, tolerance=Fraction(1, 10**6))
CBC = Writer("CBC", digits=8, tolerance=Fraction(1, 10**7))
SCIP = Writer("SCIP", digits=15, tolerance=Fraction(1, 10**6))
GUROBI = Writer("Gurobi", digits=15, tolerance=Fraction(1, 10**6))
CPLEX = Writer("CPLEX", digits=15, tolerance=Fraction(1, 10**6))
GLPK = Writer("GLPK", digits=10, tolerance=Fraction(1, 10**6))
"""GLPK's own tolerance is finer, but HiGHS writes this format too."""

DIGITS_IN_A_REPORT = 6
HIGHS_SECTION = re.compile(r"^[ \t]*# (Primal solution|Columns )", re.MULTILINE)


def solver_text_layouts(text: str, context: Context) -> list[Layout] | None:
    """None if the text is no solver's."""
    top = [" ".join(words) for _, words in numbered_lines(text[:10_000])[:2]] + ["", ""]
    first = top[0].lower()
    if first.startswith(("c problem:", "s mip ")) or "number of columns and rows" in first:
        raise InputError(
            "line 1: this style of solution file has no variable names. "
            "Write glpsol's report with -o, or HiGHS's raw style"
        )
    reader: Callable[[Lines, Context], list[Layout]]
    if first.startswith(("model status", "objective ")) and HIGHS_SECTION.search(text):
        reader = _highs
    elif first == "columns" and top[1].startswith("Index"):
        reader = _highs_pretty
    elif " - objective value" in first:
        reader = _cbc
    elif first.startswith("feasible solution - objective "):
        reader = _python_mip
    elif first.startswith("problem:") and top[1].startswith("Rows:"):
        reader = _glpk
    elif first.startswith(("solution status:", "objective value:", "no solution available")):
        if "(obj:" not in text and "no solution available" not in text:
            return None
        reader = _scip
    else:
        return None
    return reader(numbered_lines(text), context)


def solution_layouts(
    values: Sequence[Named], status: str, context: Context, writer: Writer
) -> list[Layout]:
    """The variables of a solver's solution. Without any, the solver found none."""
    found_none = not values or claims.says_infeasible(status)
    if not values and "optimal" in status.lower() and context.instance.jobs:
        raise InputError(f"the status is {shown(status)}, but no values follow; is it cut off?")
    if found_none and context.instance.jobs:
        claims.no_solution(context.claims, status)
        return []
    if status:
        claims.take_status(context.claims, status)
    layouts = variable_layouts(values, context, writer)
    if not layouts and context.instance.jobs:
        names = ", ".join(shown(named.name) for named in values[:3])
        raise InputError(
            f"{values[0].place}: no variable has a name like {shown(context.options.pattern)}, or "
            f"two indices; the first are {names}. Describe the names with --pattern"
        )
    return layouts or [Layout("no variables", [])]


def _variable(line: Line, widths: tuple[int, ...], name_at: int = 0) -> Named:
    number, words = line
    if len(words) not in widths:
        raise InputError(
            f"line {number}: expected a variable and its value, found {shown(' '.join(words))}"
        )
    return Named(f"line {number}", words[name_at], words[name_at + 1])


def _last_block(lines: Lines, starts: Callable[[str], object], context: Context) -> Lines:
    """A file that was appended to holds several solutions."""
    firsts = [at for at, (_, words) in enumerate(lines) if starts(" ".join(words))]
    context.took_last_of(len(firsts))
    return lines[firsts[-1] :] if firsts else lines


def _highs(lines: Lines, context: Context) -> list[Layout]:
    context.remarks.append("a HiGHS solution")
    status = ""
    if lines[0][1][0] == "Objective":  # its file of improving solutions
        lines = _last_block(lines, re.compile("Objective ").match, context)
    else:
        lines = _last_block(lines, re.compile("(?i)model status").match, context)
        next_line = lines[1][1] if len(lines) > 1 else []
        status = " ".join(lines[0][1][2:] or next_line).lstrip(": ")
    block: Lines = []
    for at, (number, words) in enumerate(lines):
        if words[0].startswith(("Objective", "MIP_")) and len(words) == 2:
            claims.take(context.claims, words[0], words[1], HIGHS)
        elif words[:2] in (["#", "Dual"], ["#", "Basis"]):
            break  # their columns are not the solution
        elif words[:2] == ["#", "Columns"] and len(words) > 2:
            count = whole(words[2].removeprefix("-"), f"line {number}")
            block = list(takewhile(lambda line: line[1][0] != "#", lines[at + 1 :]))
            if len(block) != count:
                warn(f"line {number}: {count} columns are declared, and {len(block)} follow")
            break
    values = [_variable(line, widths=(2, 3)) for line in block]
    return solution_layouts(values, status, context, HIGHS)


def _highs_pretty(lines: Lines, context: Context) -> list[Layout]:
    context.remarks.append("a HiGHS solution")
    values = []
    for number, words in takewhile(lambda line: line[1] != ["Rows"], lines[2:]):
        numbers = [word for word in words[:-1] if is_number(word) or word.endswith("inf")]
        if len(numbers) >= 4:  # its index, two bounds and its value
            values.append(Named(f"line {number}", words[-1], numbers[3]))
    status = ""
    for _, words in lines:
        label, colon, rest = " ".join(words).partition(": ")
        if label == "Model status":
            status = rest
        elif colon:
            claims.take(context.claims, label, rest, HIGHS)
    return solution_layouts(values, status, context, evolve(HIGHS, digits=DIGITS_IN_A_REPORT))


def _cbc(lines: Lines, context: Context) -> list[Layout]:
    context.remarks.append("a CBC solution")
    lines = _last_block(lines, re.compile("(?i) - objective value").search, context)
    status, _, objective = " ".join(lines[0][1]).lower().partition(" - objective value ")
    columns: list[Line] = []
    for number, words in lines[1:]:
        words = " ".join(words).removeprefix("**").split() or ["**"]  # marks a broken bound
        if whole(words[0], f"line {number}") == 0:
            columns.clear()  # the numbering starts again, so those were the rows
        columns.append((number, words))
    if "no integer solution" in status:
        columns.clear()  # the values are those of the relaxation
    claims.take_makespan(context.claims, "objective", objective.partition(" ")[0], CBC)
    values = [_variable(line, widths=(3, 4), name_at=1) for line in columns]
    return solution_layouts(values, status, context, CBC)


def _python_mip(lines: Lines, context: Context) -> list[Layout]:
    """Its `write` puts an objective of 0.0 on the first line, whatever the solution's is."""
    context.remarks.append("a Python-MIP solution")
    objective = lines[0][1][-1]
    if objective != "0.0":
        claims.take_makespan(context.claims, "objective", objective, SOME_SOLVER)
    values = [_variable(line, widths=(4,), name_at=1) for line in lines[1:]]
    return solution_layouts(values, "", context, SOME_SOLVER)


def _scip(lines: Lines, context: Context) -> list[Layout]:
    context.remarks.append("a SCIP solution")
    status = ""
    for _, words in lines:
        if [word.lower() for word in words[:2]] == ["solution", "status:"]:
            status = " ".join(words[2:])
    values = []
    for line in _last_block(lines, re.compile("(?i)objective value:").match, context):
        label, _, rest = " ".join(line[1]).lower().partition(":")
        if label == "objective value":
            claims.take_makespan(context.claims, label, rest.strip(), SCIP)
        elif label not in ("solution status", "no solution available"):
            number, words = line
            if len(words) > 3 and words[-1].startswith("(obj:"):  # the name has spaces
                words = [" ".join(words[:-2]), *words[-2:]]
            values.append(_variable((number, words), widths=(2, 3)))
    return solution_layouts(values, status, context, SCIP)


def _glpk(lines: Lines, context: Context) -> list[Layout]:
    context.remarks.append("a GLPK report")
    lines = _last_block(lines, re.compile("Problem:").match, context)
    status = ""
    values: list[Named] = []
    for at, (_, words) in enumerate(lines):
        if words[0] == "Status:":
            status = " ".join(words[1:])
        elif words[0] == "Objective:" and len(words) > 2:
            claims.take_makespan(context.claims, "objective", words[-2], GLPK)
        elif words[:3] == ["No.", "Column", "name"]:
            values = _glpk_columns(lines[at + 2 :])
    if status == "OPTIMAL":
        raise InputError("this is GLPK's solution of the linear relaxation, not of the 0/1 model")
    if "UNDEFINED" in status:
        values = []
    return solution_layouts(values, status, context, evolve(GLPK, digits=DIGITS_IN_A_REPORT))


def _glpk_columns(lines: Lines) -> list[Named]:
    """A long name has its line to itself, and the numbers follow on the next."""
    values = []
    pending: list[str] = []
    for number, words in lines:
        words = pending + words
        if not words[0].isdecimal():
            break
        pending = words
        numbers = [at for at, word in enumerate(words) if at > 1 and is_number(word)]
        if numbers and not _is_inside_a_name(words[: numbers[0]]):
            name = re.sub(r" (\*|B|N[LUFS])$", "", " ".join(words[1 : numbers[0]]))
            values.append(Named(f"line {number}", name, words[numbers[0]]))
            pending = []
    return values


def _is_inside_a_name(words: Sequence[str]) -> bool:
    text = "".join(words)
    return text.count("[") > text.count("]")
