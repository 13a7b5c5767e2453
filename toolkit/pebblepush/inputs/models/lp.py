"""CPLEX's LP format."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from pebblepush.errors import InputError
from pebblepush.inputs.models.drafts import INFINITY, Draft, Limit, ModelFile, unsupported
from pebblepush.support.exact import Number, is_number
from pebblepush.support.wording import shown

SENSE = r"(?:min|max)(?:imi[sz]e|imum)?"
SUBJECT_TO = r"subject[ \t]+to|such[ \t]+that|s\.t\.|st\.?"
_FIRST_LINE = rf"(?:\s|\\[^\n]*+)*+{SENSE}"
START = re.compile(
    rf"(?is){_FIRST_LINE}\s.*\n[ \t]*+(?:{SUBJECT_TO})(?:[ \t]*+\n|\s++\S+:)"
    rf"|{_FIRST_LINE}[ \t]*+\n\s*+\S+:"
)
"""A list of jobs may have one called max. The rows of a long objective are out of sight."""
HEADINGS = {
    "objective": SENSE,
    "rows": rf"{SUBJECT_TO}|lazy[ \t]+constraints",
    "general_constraints": r"gen(?:eral)?[ \t]*(?:constraints?|constrs?|cons)",
    "bounds": "bounds?",
    "integers": "generals?|gen|integers?",
    "binaries": "binary|binaries|bin",
    "semicontinuous_variables": "semi-continuous|semis?",
    "SOS_constraints": "sos",
    "user_cuts": r"user[ \t]+cuts",
    "piecewise_objectives": "pwlobj|pwl",
    "end": "end",
}
HEADING = re.compile(
    rf"(?im)^[ \t]*+(?:{'|'.join(f'(?P<{key}>{words})' for key, words in HEADINGS.items())})"
    r"(?!\S)(?![ \t]*+:)"
)
GLPK_CONSTANT = re.compile(r"\\\* constant term = (\S+) \*\\")
"""GLPK keeps the objective's constant in a comment."""
COMMENT = re.compile(r"\\.*")
TOKEN = re.compile(
    r"[^\s\d.+\-<>=:*^\[\]](?:[^\s+\-<>=:*^\[]++|\[[^\s\[\]]*+\])*+"
    r"|(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?|[<>=]=|=[<>]|<?->|::|\n|\S"
)
RELATIONS = {"<": 1, "<=": 1, "=<": 1, "=": 0, "==": 0, ">": -1, ">=": -1, "=>": -1}
"""1 if the left side is at most the right."""
SIGNS = {"+": 1, "-": -1}
UNSUPPORTED_MARKS = {
    **dict.fromkeys("[]*^", "quadratic terms"),
    **dict.fromkeys(["->", "<->"], "indicator constraints"),
    "::": "SOS constraints",
}
SIGN_IN_A_NAME = "If that is part of a name, as PuLP allows, write the model as MPS or JSON"
END = ""
MARKS = {*RELATIONS, *SIGNS, *UNSUPPORTED_MARKS, ":", END}


class _Section(NamedTuple):
    kind: str
    heading: str
    line: int
    text: str


def read(text: str) -> ModelFile:
    draft = Draft()
    sections = list(_sections(COMMENT.sub("", text)))
    for section in sections:
        parser = _Parser(draft, section)
        try:
            parser.read(section)
        except InputError as error:
            raise InputError(f"line {parser.line()}: {error}") from None
    for section in sections[2:]:
        if section.heading in draft.position:
            raise InputError(
                f"line {section.line}: {shown(section.heading)} is both a heading and a variable"
            )
    constant = GLPK_CONSTANT.search(text)
    if constant and is_number(constant[1]):
        draft.offset += draft.number(constant[1])
    return ModelFile(draft.model(), "an LP model")


def _sections(text: str) -> Iterator[_Section]:
    headings = list(HEADING.finditer(text))
    if not headings or headings[0].lastgroup != "objective" or text[: headings[0].start()].strip():
        raise InputError("line 1: an LP file starts with `Minimize` or `Maximize`")
    headings[1:] = [heading for heading in headings[1:] if heading.lastgroup != "objective"]
    if all(found.lastgroup != "end" for found in headings):
        raise InputError("it lacks `End`: the file seems to be cut off")
    line, counted_to = 1, 0
    for heading, end in zip(headings, [*map(re.Match.start, headings[1:]), len(text)], strict=True):
        line += text.count("\n", counted_to, heading.start())
        counted_to = heading.start()
        if heading.lastgroup == "end" and text[heading.end() :].strip():
            raise InputError(f"line {line}: something follows `End`")
        yield _Section(heading.lastgroup or "", heading[0].strip(), line, text[heading.end() : end])


def _is_number(token: str) -> bool:
    return token[:1].isdecimal() or token[:1] == "."


class _Sum(NamedTuple):
    terms: dict[int, Number]
    constant: Number


class _Parser:
    def __init__(self, draft: Draft, section: _Section) -> None:
        self.draft = draft
        self.first_line = section.line
        self.tokens: list[str] = []
        self.line_starts: list[int] = []
        for token in TOKEN.findall(section.text):
            if token == "\n":
                self.line_starts.append(len(self.tokens))
            else:
                self.tokens.append(token)
        self.starts_a_line = {*self.line_starts, len(self.tokens)}
        self.last = len(self.tokens) - 1
        self.tokens += [END, END]
        self.at = 0

    def line(self) -> int:
        return self.first_line + sum(start <= min(self.at, self.last) for start in self.line_starts)

    @property
    def next(self) -> str:
        return self.tokens[self.at]

    def take(self) -> str:
        self.at += 1
        return self.tokens[self.at - 1]

    def expected(self, what: str) -> InputError:
        found = shown(self.next) if self.next else "nothing"
        return InputError(f"expected {what}, found {found}")

    def read(self, section: _Section) -> None:
        for mark in filter(UNSUPPORTED_MARKS.keys().__contains__, self.tokens):
            self.at = self.tokens.index(mark)
            raise unsupported(UNSUPPORTED_MARKS[mark])
        if section.kind == "objective":
            return self.objective(section.heading)
        while self.next:
            if section.kind == "rows":
                self.row()
            elif section.kind == "bounds":
                self.bound()
            elif section.kind == "integers":
                self.draft.integers.add(self.variable())
            elif section.kind == "binaries":
                self.draft.binaries.add(self.variable())
            else:
                raise unsupported(section.kind.replace("_", " "))
        return None

    def objective(self, heading: str) -> None:
        if self.tokens[:3] == ["multi", "-", "objectives"]:
            raise unsupported("several objectives")
        self.draft.sign = -1 if heading.lower().startswith("max") else 1
        self.label()
        self.draft.objective, self.draft.offset = self.sum()
        if self.next:
            raise self.expected("a sign or `Subject To`")

    def label(self) -> str | None:
        if self.tokens[self.at + 1] != ":":
            return None
        name = self.take()
        self.take()
        return name

    def variable(self) -> int:
        if self.next in SIGNS:
            raise InputError(f"{self.expected('a variable')}. {SIGN_IN_A_NAME}")
        if self.next in MARKS or _is_number(self.next):
            raise self.expected("a variable")
        return self.draft.variable(self.take())

    def sign(self) -> int:
        sign = 1
        while self.tokens[self.at] in SIGNS:
            sign *= SIGNS[self.take()]
        return sign

    def sum(self) -> _Sum:
        terms: dict[int, Number] = {}
        constant: Number = 0
        has_more = self.next in SIGNS or self.next not in MARKS
        while has_more:
            coefficient: Number = self.sign()
            has_number = _is_number(self.tokens[self.at])
            if has_number:
                coefficient *= self.draft.number(self.take())
            if has_number and self.tokens[self.at] in MARKS:
                constant += coefficient
            else:
                i = self.variable()
                terms[i] = terms.get(i, 0) + coefficient
            has_more = self.tokens[self.at] in SIGNS
        return _Sum(terms, constant)

    def limit(self) -> Limit:
        sign = self.sign()
        if not (_is_number(self.next) or self.next.lower() in INFINITY):
            raise self.expected("a number")
        return sign * self.draft.limit(self.take())

    def relation(self) -> int:
        if self.next not in RELATIONS:
            raise self.expected("a sign, <=, >= or =")
        return RELATIONS[self.take()]

    def starts_with_limit(self) -> bool:
        at = self.at + (self.next in SIGNS)
        is_limit = _is_number(self.tokens[at]) or self.tokens[at].lower() in INFINITY
        return is_limit and self.tokens[at + 1] in RELATIONS

    def limits_before(self) -> dict[int, Limit]:
        """By side: 1 is the upper limit, and -1 the lower."""
        if not self.starts_with_limit():
            return {}
        limit = self.limit()
        return dict.fromkeys(_sides(-self.relation()), limit)

    def limits_after(self, before: dict[int, Limit]) -> dict[int, Limit]:
        if before and self.next not in RELATIONS:
            return before
        sides = _sides(self.relation())
        if not before.keys().isdisjoint(sides):
            raise InputError("two limits are on the same side")
        return before | dict.fromkeys(sides, self.limit())

    def row(self) -> None:
        name = self.label()
        before = self.limits_before()
        terms, constant = self.sum()
        limits = self.limits_after(before)
        if self.at not in self.starts_a_line and self.tokens[self.at + 1] != ":":
            raise self.expected("the end of the row, as only a number may stand on its right")
        for side, limit in limits.items():
            limits[side] = limit if isinstance(limit, float) else limit - constant
        self.draft.add_row(name, terms, limits.get(-1, -math.inf), limits.get(1, math.inf))

    def bound(self) -> None:
        before = self.limits_before()
        i = self.variable()
        if not before and self.next.lower() == "free":
            self.take()
            limits: dict[int, Limit] = {-1: -math.inf, 1: math.inf}
        else:
            limits = self.limits_after(before)
        for side, limit in limits.items():
            (self.draft.upper if side > 0 else self.draft.lower)[i] = limit


def _sides(relation: int) -> list[int]:
    return [relation] if relation else [-1, 1]
