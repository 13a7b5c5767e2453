"""The MPS format, free or fixed."""

import math
import re
from collections.abc import Callable

from pebblepush.errors import InputError
from pebblepush.inputs.models.drafts import Draft, Limit, ModelFile, unsupported
from pebblepush.support.exact import Number, is_number
from pebblepush.support.wording import shown
from pebblepush_verifier.model import Model

START = re.compile(
    r"(?:\s|\*[^\n]*+)*+(?:(?:NAME|OBJSENSE)\b(?:[^\n]*+\n++){1,9}?)?ROWS\s+[NLGE]\s"
)
SENSE_IN_A_COMMENT = re.compile(r"(?im)^\*SENSE:(min|max)")
"""As PuLP writes it."""
SENSES = {"MIN": 1, "MINIMIZE": 1, "MINIMISE": 1, "MAX": -1, "MAXIMIZE": -1, "MAXIMISE": -1}
UNSUPPORTED = {
    **dict.fromkeys(["QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION"], "quadratic terms"),
    **dict.fromkeys(["SOS", "SETS"], "SOS constraints"),
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise objectives",
    "USERCUTS": "user cuts",
}
FIELDS = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)]
BOUNDS_WITH_A_VALUE = {"UP", "LO", "FX", "LI", "UI"}
BOUNDS_WITHOUT = {"FR", "MI", "PL", "BV"}


def read(text: str) -> ModelFile:
    """Only a name with a space needs the fixed columns."""
    try:
        return _Reader().read(text, str.split)
    except InputError as error:
        try:
            return _Reader().read(text, _fixed_fields)
        except InputError:
            raise error from None


def _fixed_fields(line: str) -> list[str]:
    fields = [line[start:end].strip() for start, end in FIELDS]
    if "".join(fields).replace(" ", "") != line.replace(" ", ""):
        raise InputError("something stands between the fields")
    return [field for field in fields if field]


def _sense_in_a_comment(text: str) -> int | None:
    comment = SENSE_IN_A_COMMENT.search(text)
    if comment is None:
        return None
    if comment[1].lower() == "max":
        raise InputError(
            "only a comment says that it is maximised. Under that comment PuLP 4 turns the "
            "objective's signs, and PuLP 3 does not. "
            "Use writeLP, or writeMPS(..., with_objsense=True), which CBC and GLPK cannot read"
        )
    return SENSES["MIN"]


class _Reader:
    def __init__(self) -> None:
        self.draft = Draft()
        self.sense: int | None = None
        self.objective: str | None = None
        self.kinds: dict[str, str] = {}
        self.terms: dict[str, dict[int, Number]] = {}
        self.sides: dict[str, Limit] = {}
        self.ranges: dict[str, Limit] = {}
        self.sets: dict[str, str] = {}
        self.is_among_integers = False
        self.sections: dict[str, Callable[[list[str]], None]] = {
            "OBJSENSE": self.read_sense,
            "ROWS": self.read_row,
            "LAZYCONS": self.read_row,
            "COLUMNS": self.read_column,
            "RHS": lambda fields: self.read_amounts(fields, "RHS", self.sides),
            "RANGES": lambda fields: self.read_amounts(fields, "RANGES", self.ranges),
            "BOUNDS": self.read_bound,
        }

    def read(self, text: str, fields_of: Callable[[str], list[str]]) -> ModelFile:
        section = "NAME"
        for number, line in enumerate(text.split("\n"), start=1):
            if not line or line[0] == "*" or line.isspace():
                continue
            try:
                if section == "ENDATA":
                    raise InputError("something follows ENDATA")
                if not line[0].isspace() and line.strip().upper() not in SENSES:
                    section = self.read_heading(line.split())
                elif section in self.sections:
                    self.sections[section](fields_of(line))
                else:
                    raise InputError(f"expected ROWS, found {shown(line.strip())}")
            except InputError as error:
                raise InputError(f"line {number}: {error}") from None
        if section != "ENDATA":
            raise InputError("it lacks ENDATA: the file seems to be cut off")
        if self.sense is None:
            self.sense = _sense_in_a_comment(text)
        return self.finished()

    def read_heading(self, words: list[str]) -> str:
        section = words[0].upper()
        if section in UNSUPPORTED:
            raise unsupported(UNSUPPORTED[section])
        if section == "OBJSENSE" and words[1:]:
            self.read_sense(words[1:])
        elif section != "NAME" and (words[1:] or section not in (*self.sections, "ENDATA")):
            raise InputError(
                f"expected a section, or a line that starts with a space, found {shown(words[0])}"
            )
        return section

    def read_sense(self, fields: list[str]) -> None:
        self.sense = SENSES.get(" ".join(fields).upper())
        if self.sense is None:
            raise InputError(f"expected MIN or MAX, found {shown(' '.join(fields))}")

    def read_row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise InputError("expected N, L, G or E, and the row's name")
        kind, name = fields[0].upper(), fields[1]
        if name in self.kinds:
            raise InputError(f"there is a row {shown(name)} already")
        self.kinds[name], self.terms[name] = kind, {}
        if kind == "N" and self.objective is None:
            self.objective = name

    def read_column(self, fields: list[str]) -> None:
        if len(fields) == 3 and fields[1] == "'MARKER'":
            if fields[2] not in ("'INTORG'", "'INTEND'"):
                raise unsupported(f"markers such as {shown(fields[2])}")
            self.is_among_integers = fields[2] == "'INTORG'"
            return
        i = self.draft.variable(fields[0])
        if self.is_among_integers:
            self.draft.integers.add(i)
        for row, word in self.pairs(fields[1:]):
            if i in self.terms[row]:
                raise InputError(f"{shown(fields[0])} is in row {shown(row)} twice")
            self.terms[row][i] = self.draft.number(word)

    def pairs(self, fields: list[str]) -> list[tuple[str, str]]:
        """Each is a row and a number. A comment may take the place of the second."""
        if len(fields) > 2 and fields[2].startswith("$") and fields[2] not in self.kinds:
            fields = fields[:2]
        if len(fields) not in (2, 4):
            raise InputError("expected one or two rows, each with a number")
        for row in fields[::2]:
            if row not in self.kinds:
                raise InputError(f"ROWS has no row {shown(row)}")
        return list(zip(fields[::2], fields[1::2], strict=True))

    def require_one_set(self, section: str, name: str) -> None:
        if self.sets.setdefault(section, name) != name:
            raise unsupported(f"several sets of {section}")

    def read_amounts(self, fields: list[str], section: str, amounts: dict[str, Limit]) -> None:
        has_name = len(fields) % 2
        self.require_one_set(section, fields[0] if has_name else "")
        for row, word in self.pairs(fields[has_name:]):
            if row in amounts:
                raise InputError(f"row {shown(row)} is in {section} twice")
            is_finite = section == "RANGES" or row == self.objective
            amounts[row] = self.draft.number(word) if is_finite else self.draft.limit(word)

    def read_bound(self, fields: list[str]) -> None:
        kind, draft = fields[0].upper(), self.draft
        if kind in ("SC", "SI"):
            raise unsupported("semicontinuous variables")
        has_a_value = kind in BOUNDS_WITH_A_VALUE or self.has_an_idle_value(fields)
        names = fields[1:-1] if has_a_value else fields[1:]
        if kind not in BOUNDS_WITH_A_VALUE | BOUNDS_WITHOUT or len(names) not in (1, 2):
            raise InputError("expected a kind of bound, a set, a variable, and perhaps a number")
        self.require_one_set("BOUNDS", "".join(names[:-1]))
        i = draft.variable(names[-1])
        value = draft.limit(fields[-1]) if kind in BOUNDS_WITH_A_VALUE else 0
        if kind in ("LO", "LI", "FX", "FR", "MI"):
            draft.lower[i] = value if kind in BOUNDS_WITH_A_VALUE else -math.inf
        if kind in ("UP", "UI", "FX", "FR", "PL"):
            draft.upper[i] = value if kind in BOUNDS_WITH_A_VALUE else math.inf
        if kind in ("LI", "UI"):
            draft.integers.add(i)
        if kind == "BV":
            draft.binaries.add(i)

    def has_an_idle_value(self, fields: list[str]) -> bool:
        """A bound that needs no number may have one, also if its set has no name: `BV x 1`."""
        if len(fields) != 3:
            return len(fields) == 4
        columns = self.draft.position
        return fields[1] in columns and fields[2] not in columns and is_number(fields[2])

    def limits(self, row: str) -> tuple[Limit, Limit]:
        kind, side, width = self.kinds[row], self.sides.get(row, 0), self.ranges.get(row)
        if width is None or isinstance(side, float):
            return (-math.inf if kind == "L" else side), (math.inf if kind == "G" else side)
        is_below = kind == "L" or (kind == "E" and width < 0)
        width = max(width, -width)
        return (side - width, side) if is_below else (side, side + width)

    def finished(self) -> ModelFile:
        draft = self.draft
        for row, kind in self.kinds.items():
            if kind != "N":
                draft.add_row(row, self.terms[row], *self.limits(row))
        draft.sign = self.sense or 1
        notes = []
        if self.objective is not None:
            draft.objective = self.terms[self.objective]
            side = self.sides.get(self.objective, 0)
            draft.offset = 0 if isinstance(side, float) else -side
        if draft.offset:
            notes.append("the objective's constant is minus its RHS entry, though not for GLPK")
        model = draft.model()
        _refuse_doubtful(model, draft.integers.difference(draft.lower, draft.upper, draft.binaries))
        return ModelFile(model, "an MPS model", self.sense is not None, notes)


def _refuse_doubtful(model: Model, unbounded: set[int]) -> None:
    """Some solvers take an integer with no bounds for 0 or 1. A row may make that all the same."""
    lowers = [variable.lower for variable in model.variables]
    for row in model.rows if unbounded else ():
        only_adds = all(a > 0 and lowers[i] == 0 for i, a in row.terms.items())
        if only_adds and row.upper is not None:
            unbounded -= {i for i, a in row.terms.items() if row.upper < 2 * a}
    if unbounded:
        name = shown(model.variables[min(unbounded)].name)
        raise InputError(
            f"the integer {name} has no bounds, and solvers differ on whether it may exceed 1. "
            "Give it one under BOUNDS"
        )
