"""The solution files that HiGHS, CBC, SCIP, GLPK, Gurobi and Python-MIP write as text."""

import re
from collections.abc import Callable, Sequence
from itertools import takewhile

from attrs import evolve

from pebblepush.errors import InputError, warn
from pebblepush.inputs.schedules.candidates import SOME_SOLVER
from pebblepush.inputs.schedules.claims import notes_on
from pebblepush.inputs.schedules.notes import Named, Note, last_of
from pebblepush.inputs.schedules.solutions import (
    CBC,
    GLPK,
    GUROBI,
    HIGHS,
    SCIP,
    Solution,
)
from pebblepush.inputs.syntax.lines import numbered_lines
from pebblepush.inputs.syntax.literals import bracket_depth
from pebblepush.inputs.values.cells import Row
from pebblepush.support.exact import is_number, whole
from pebblepush.support.wording import shown

Lines = Sequence[Row]
DIGITS_IN_A_REPORT = 6
CUT_OFF = "the file seems to be cut off"


def text_solution(text: str) -> Solution | None:
    """None if the text is no solver's."""
    head = "\n".join(" ".join(words) for _, words in numbered_lines(text[:10_000]))
    if re.match(r"(?i)c problem:|s mip |.*number of columns and rows", head):
        raise InputError(
            "line 1: this style of solution file has no variable names. "
            "Write glpsol's report with -o, or HiGHS's raw style"
        )
    for start, read in SOLVERS:
        if re.match(start, head, re.IGNORECASE):
            solution = read(numbered_lines(text))
            if _ends_in_mid_line(text, solution):
                solution = evolve(solution, doubt=f"its last line does not end: {CUT_OFF}")
            return solution
    return None


def _ends_in_mid_line(text: str, solution: Solution) -> bool:
    """Its last line has no end, and is blank or less of a variable than the one before."""
    *_, before, last = f"\n{text[-2000:]}".split("\n")
    ends_with_values = any(named.name in before for named in solution.values[-2:])
    is_short = len(last.split()) < len(before.split()) or bracket_depth(last) > 0
    return bool(last) and ends_with_values and is_short


def _variable(line: Row, widths: tuple[int, ...], name_at: int = 0) -> Named:
    number, words = line
    if len(words) not in widths:
        raise InputError(
            f"line {number}: expected a variable and its value, found {shown(' '.join(words))}"
        )
    return Named(f"line {number}", words[name_at], words[name_at + 1])


def _last_block(lines: Lines, start: str) -> tuple[Lines, list[Note]]:
    """A file that was appended to holds several solutions."""
    starts = re.compile(start, re.IGNORECASE).match
    firsts = [at for at, (_, words) in enumerate(lines) if starts(" ".join(words))]
    return lines[max(firsts, default=0) :], last_of(len(firsts))


def _highs(lines: Lines) -> Solution:
    has_status = lines[0][1][0] != "Objective"  # its file of improving solutions has none
    lines, notes = _last_block(lines, "model status" if has_status else "Objective ")
    next_line = lines[1][1] if len(lines) > 1 else []
    status = " ".join(lines[0][1][2:] or next_line).lstrip(": ") if has_status else ""
    block: Lines = []
    for at, (number, words) in enumerate(lines):
        if words[0].startswith(("Objective", "MIP_")) and len(words) == 2:
            notes += notes_on(words[0], words[1], HIGHS)
        elif words[:2] in (["#", "Dual"], ["#", "Basis"]):
            break  # their columns are not the solution
        elif words[:2] == ["#", "Columns"] and len(words) > 2:
            count = whole(words[2].removeprefix("-"), f"line {number}")
            block = list(takewhile(lambda line: line[1][0] != "#", lines[at + 1 :]))
            mismatch = f"line {number}: {count} columns are declared, and {len(block)} follow"
            if len(block) < count and len(block) == len(lines[at + 1 :]):
                raise InputError(f"{mismatch}: {CUT_OFF}")
            if len(block) != count:
                warn(mismatch)
            break
    values = [_variable(line, widths=(2, 3)) for line in block]
    return Solution("a HiGHS solution", HIGHS, values, status, notes)


def _highs_pretty(lines: Lines) -> Solution:
    values = []
    for number, words in takewhile(lambda line: line[1] != ["Rows"], lines[2:]):
        numbers = [word for word in words[:-1] if is_number(word) or word.endswith("inf")]
        if len(numbers) >= 4:  # its index, two bounds and its value
            values.append(Named(f"line {number}", words[-1], numbers[3]))
    status = ""
    notes: list[Note] = []
    for _, words in lines:
        label, colon, rest = " ".join(words).partition(": ")
        if label == "Model status":
            status = rest
        elif colon:
            notes += notes_on(label, rest, HIGHS)
    writer = evolve(HIGHS, digits=DIGITS_IN_A_REPORT)
    doubt = None if status else f"it has no model status: {CUT_OFF}"
    return Solution("a HiGHS solution", writer, values, status, notes, doubt)


def _cbc(lines: Lines) -> Solution:
    lines, notes = _last_block(lines, ".* - objective value")
    status, _, objective = " ".join(lines[0][1]).lower().partition(" - objective value ")
    columns: list[Row] = []
    for number, words in lines[1:]:
        words = " ".join(words).removeprefix("**").split() or ["**"]  # marks a broken bound
        if whole(words[0], f"line {number}") == 0:
            columns.clear()  # the numbering starts again, so those were the rows
        columns.append((number, words))
    notes += notes_on("objective", objective.partition(" ")[0], CBC)
    values = [_variable(line, widths=(3, 4), name_at=1) for line in columns]
    return Solution("a CBC solution", CBC, values, status, notes)


def _cbc_csv(lines: Lines) -> Solution:
    """It puts no quotes round a name that holds a comma."""
    rows = [(number, " ".join(words).rsplit(",", 1)) for number, words in lines[1:]]
    return Solution("a CBC solution", CBC, [_variable(row, widths=(2,)) for row in rows])


def _gurobi(lines: Lines) -> Solution:
    lines, notes = _last_block(lines, "# objective value")
    notes += notes_on("Objective value", lines[0][1][-1], GUROBI)
    rows = [(number, " ".join(words).rsplit(" ", 1)) for number, words in lines if words[0] != "#"]
    return Solution("a Gurobi solution", GUROBI, [_variable(row, (2,)) for row in rows], "", notes)


def _python_mip(lines: Lines) -> Solution:
    """Its `write` puts an objective of 0.0 on the first line, whatever the solution's is."""
    objective = lines[0][1][-1]
    notes = [] if objective == "0.0" else notes_on("objective", objective, SOME_SOLVER)
    values = [_variable(line, widths=(4,), name_at=1) for line in lines[1:]]
    return Solution("a Python-MIP solution", SOME_SOLVER, values, "", notes)


def _scip(lines: Lines) -> Solution:
    status = ""
    for _, words in lines:
        if [word.lower() for word in words[:2]] == ["solution", "status:"]:
            status = " ".join(words[2:])
    lines, notes = _last_block(lines, "objective value:")
    values = []
    for number, words in lines:
        label, _, rest = " ".join(words).lower().partition(":")
        if label == "objective value":
            notes += notes_on(label, rest.strip(), SCIP)
        elif label not in ("solution status", "no solution available"):
            if len(words) > 3 and words[-1].startswith("(obj:"):  # the name has spaces
                words = [" ".join(words[:-2]), *words[-2:]]
            values.append(_variable((number, words), widths=(2, 3)))
    return Solution("a SCIP solution", SCIP, values, status, notes)


def _glpk(lines: Lines) -> Solution:
    lines, notes = _last_block(lines, "Problem:")
    status = ""
    values: list[Named] = []
    for at, (_, words) in enumerate(lines):
        if words[0] == "Status:":
            status = " ".join(words[1:])
        elif words[0] == "Objective:" and len(words) > 2:
            notes += notes_on("objective", words[-2], GLPK)
        elif words[:3] == ["No.", "Column", "name"]:
            values = _glpk_columns(lines[at + 2 :])
    if status == "OPTIMAL":
        raise InputError("this is GLPK's solution of the linear relaxation, not of the 0/1 model")
    writer = evolve(GLPK, digits=DIGITS_IN_A_REPORT)
    has_end = lines[-1][1] == ["End", "of", "output"]
    doubt = None if has_end else f"it lacks `End of output`: {CUT_OFF}"
    return Solution("a GLPK report", writer, values, status, notes, doubt)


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


SOLVERS: list[tuple[str, Callable[[Lines], Solution]]] = [
    (r"(model status|objective ).*\n(.*\n)*?# (Primal solution|Columns )", _highs),
    (r"columns\nIndex", _highs_pretty),
    (r".* - objective value", _cbc),
    (r"name,solution\n", _cbc_csv),
    (r"feasible solution - objective ", _python_mip),
    (r"problem:.*\nRows:", _glpk),
    (
        r"(?=solution status:|objective value:|no solution)"
        r"(.*\n)*?.*(\(obj:|no solution available)",
        _scip,
    ),
    (r"(# solution for model.*\n)?# objective value = \S+\n\S+ [-0-9]\S*(\n|$)", _gurobi),
]
"""How each solver's file starts, and its reader."""
