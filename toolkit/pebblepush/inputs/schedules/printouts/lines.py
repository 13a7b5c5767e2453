"""What one printed line says: a name and its value, a machine and its jobs, or a sentence."""

import re
from contextlib import suppress

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.claims import NUMBER
from pebblepush.inputs.schedules.members import listed_members
from pebblepush.inputs.schedules.notes import Named, Unused
from pebblepush.inputs.schedules.plans import DEFAULT_PATTERN
from pebblepush.inputs.schedules.printouts.blocks import whole_lines, with_blocks_joined
from pebblepush.inputs.schedules.printouts.sentences import SIGN, group_in, placement_in
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.schedules.variables import Pattern, two_indices
from pebblepush.inputs.syntax.literals import (
    bracket_depth,
    parse_literal,
    starts_literal,
    unescaped,
)
from pebblepush.inputs.values.cells import is_container
from pebblepush.inputs.values.names import says_no_jobs, unquoted
from pebblepush.inputs.vocabulary import MENTIONS_A_CLAIM, SCHEDULE_KEYS, is_claim_name, name_key
from pebblepush.support.exact import is_number
from pebblepush.support.wording import shown

_NAME = r"(?P<name>(?:[^=:\[(]|\[[^\]]*\]|\([^)]*\)){1,1000}?)"
_NUMBER = rf"(?P<value>{NUMBER})"
ANY_SIGN = re.compile("[=:>→]")
WITH_SIGN = re.compile(rf"{_NAME}{SIGN}(?P<value>.*)")
WITH_SPACED_SIGN = re.compile(r"(?P<name>.+) ?(?:->|→|=|:) (?P<value>.+)")
"""For an id that holds a sign of its own, such as test.py::case."""

WITH_DECIMAL_COMMA = re.compile(r'(?P<name>.{1,1000}?)(?:[ ;]+"?|,")(?P<value>-?[0-9]+,[0-9]+)"?')
WITH_NUMBER = re.compile(rf'(?P<name>.{{1,1000}}?)[ ,;]+"?{_NUMBER}"?[,;]*(?: \(obj:.*\))?')
NAME_AND_REMARK = re.compile(r"(?P<name>.+?) ?\((?P<remark>[^()]*)\)")
BETWEEN_STATEMENTS = re.compile(
    r"(?:[;,]|(?<=[ =][01])|(?<=[ =][01]\.0)) (?=\w++(?:\[[^\]]*\]|\([^)]*\))? ?=)"
)
BEFORE_A_NAME = re.compile(r"(?:[;,]| \|) (?=(?P<name>[^\W\d][\w ]{0,40}?) ?[:=])")

LOAD_REMARK = re.compile(
    r"(?i)(?: \([^()]*\)|(?:^\(|,? | \| )(?:load|total|sum)\b.{0,40}| ?= ?[0-9.]+"
    r"|(?<=\w)(?<!jobs)(?<!tasks)(?<!items) \[[0-9.]+\])$"
)
"""As in `m1 (load 12): a b` or `m1: 7 + 5 = 12`."""

LIST_HEADING = re.compile(r"(?i)(?:jobs|tasks|items)[ :=]*(?=\[)|^(?:jobs|tasks|items):? (?!=)")
END_COMMENT = re.compile(r"(?<=\S) # (?P<text>\D.*)")
SOLUTION_HEADING = re.compile(r"(?i)\W*(?:solution|incumbent) #?[0-9]+\W*")
TABLE_HEADING = re.compile(r"(?i)(?![,;])\W*(?:name|variable|var)\W+(?:value|x|solution)\W*")
VALUE_SUFFIX = re.compile(r"(?<=[\])])\.(val|value|varValue|X|x)$")
"""As in x[a,b].val, which GLPK displays."""

VALUE_ON_ITS_OWN_LINE = re.compile(r": *\n +Value:")
"""Pyomo's YAML."""

HEADING = "a solution's heading"


def only_seems_a_table(text: str, target: Target) -> bool:
    """`job a -> machine 1` is no header, and under `name,value` a name may hold a bare comma."""
    lines = [" ".join(line.split()) for line in text[:10_000].split("\n")]
    return any(placement_in(line, target) or TABLE_HEADING.fullmatch(line) for line in lines)


class Printout:
    """`values` are the lines that give a name a value. Each of `unread` has a line as its name."""

    def __init__(self, text: str, target: Target) -> None:
        self.values: list[Named] = []
        self.unread: list[Named] = []
        self.has_schedule = False
        self._target = target
        self._pattern = Pattern(target.instance, target.plan.pattern)
        self._has_hash_in_ids = "#" in "".join([*target.jobs.ids, *target.machines.ids])
        self._has_sentences = False
        lines, self.notes = with_blocks_joined(VALUE_ON_ITS_OWN_LINE.sub(":", text), target)
        for number, line in whole_lines(lines):
            self._read_line(f"line {number}", line)

    def _read_line(self, place: str, line: str) -> None:
        if line.startswith(("#", "%", "//")) and not SOLUTION_HEADING.fullmatch(line):
            self._read_comment(place, line.lstrip("#%/ "))
        elif re.search(r"\w", line) and not TABLE_HEADING.fullmatch(line):
            line = re.sub("^=obj=", "objective =", line).removesuffix(";")
            comment = END_COMMENT.search(line)
            if comment and not self._has_hash_in_ids:
                line = line[: comment.start()]
                self._read_comment(place, comment["text"])
            self._read_statements(place, line)

    def _read_statements(self, place: str, line: str) -> None:
        placement = placement_in(line, self._target)
        group = group_in(line, self._target)
        if placement is not None:
            self._has_sentences = True
            self._add(Named(place, placement.job, placement.machine), is_schedule=True)
            self._remark(place, placement.rest)
        elif group is not None:
            self._read_statement(place, f"{group.machine}: {group.jobs}")
            self._remark(place, group.rest)
        else:
            for statement in self._statements(line):
                self._read_statement(place, statement)

    def _read_comment(self, place: str, text: str) -> None:
        """A comment places no job, but it may make a claim."""
        stated = WITH_SIGN.fullmatch(text) or WITH_NUMBER.fullmatch(text)
        if stated and is_claim_name(stated["name"]):
            for statement in self._statements(text):
                self._read_statement(place, statement)
        elif MENTIONS_A_CLAIM.search(text):
            self.notes.append(Unused(f"the comment {shown(text)}"))

    def _statements(self, line: str) -> list[str]:
        """`x = 1, y = 0`, `makespan: 7, lower bound: 6` and `m1: a | m2: b` hold two each."""
        target = self._target
        statements = []
        start = seen = depth = 0
        first_name = line.partition(":")[0]
        for gap in BEFORE_A_NAME.finditer(line):
            depth += bracket_depth(line[seen : gap.start()])
            seen = gap.start()
            is_claim = target.names_a_claim(gap["name"])
            is_machine = gap["name"] in target.machines.known
            is_pair = gap["name"] in target.jobs.known and first_name in target.jobs.known
            if (is_claim or is_machine or is_pair) and depth == 0:
                statements.append(line[start : gap.start()])
                start = gap.end()
        statements.append(line[start:])
        parts = [part for statement in statements for part in self._assignments(statement)]
        return [part for part in parts if part.strip()]

    def _assignments(self, text: str) -> list[str]:
        """In `m1: a, b = 7` the sign gives the machine's load, and no value to b."""
        parts = BETWEEN_STATEMENTS.split(text)
        if len(parts) == 2 and "=" not in parts[0]:
            is_group = self._target.machines.may_name(parts[0].partition(":")[0])
            if is_group and self._target.jobs.may_name(parts[1].partition("=")[0].strip()):
                return [text]
        return parts

    def _read_statement(self, place: str, line: str) -> None:
        if line.startswith(("[", "{")) and line.endswith(("]", "}")):
            line = f"assignment = {line}"
        signed = self._with_sign(line)
        if SOLUTION_HEADING.fullmatch(line):
            self.values.append(Named(place, HEADING, None))
            return
        if signed and self._is_load_after_sentences(signed["name"], signed["value"]):
            self._remark(place, line)
            return
        if signed:
            name = _unquoted(VALUE_SUFFIX.sub("", signed["name"]))
            if signed["value"]:
                name = self._without_claims(place, name)
            named = self._named(place, name, signed["value"])
            is_data = is_container(named.value) or self._target.may_be_id(named.name)
            self._add(named, is_data or self._is_variable(name))
            return
        bare = ("," in line and WITH_DECIMAL_COMMA.fullmatch(line)) or WITH_NUMBER.fullmatch(line)
        name = _unquoted(bare["name"]) if bare else ""
        if bare and (self.has_schedule or not self._target.may_be_id(name)):
            self._add(Named(place, name, bare["value"]), self._is_variable(name))
        else:
            self.unread.append(Named(place, line, None))

    def _is_load_after_sentences(self, name: str, value: str) -> bool:
        """Once sentences have placed the jobs, `Machine 1: 12` places no more."""
        if not self._has_sentences or not is_number(value):
            return False
        return self._target.machines.may_name(name) and not self._target.jobs.may_name(name)

    def _without_claims(self, place: str, name: str) -> str:
        """As in `Assignment (makespan 11): [0, 1, 1]`."""
        found = NAME_AND_REMARK.fullmatch(name)
        if found is None or is_claim_name(name) or self._target.is_id(name):
            return name
        if not MENTIONS_A_CLAIM.search(found["remark"]) or two_indices(name, self._target):
            return name
        self._remark(place, name)
        return found["name"]

    def _with_sign(self, line: str) -> re.Match[str] | None:
        if not ANY_SIGN.search(line):
            return None
        spaced = WITH_SPACED_SIGN.fullmatch(line)
        if spaced and spaced["name"].strip() in self._target.jobs.known:
            return spaced
        return WITH_SIGN.fullmatch(line)

    def _add(self, named: Named, is_schedule: bool) -> None:
        if named.value != "":
            self.values.append(named)
        elif MENTIONS_A_CLAIM.search(named.name):
            self._remark(named.place, named.name)  # a heading such as `Optimal solution:`
        elif not self._target.may_be_id(named.name) and name_key(named.name) not in SCHEDULE_KEYS:
            self.notes.append(Unused(f"the heading {shown(named.name)}"))
        self.has_schedule |= is_schedule

    def _remark(self, place: str, text: str) -> None:
        if re.search(r"\w", text):
            self.unread.append(Named(place, text.strip(" .,"), None))

    def _is_variable(self, name: str) -> bool:
        if self.has_schedule:
            return True  # nothing hangs on the answer any more
        if self._target.plan.pattern != DEFAULT_PATTERN:
            return any(self._pattern.splits(name))
        is_exported = bool(self._pattern.known_splits(name))
        has_brackets = name.endswith(("]", ")")) and not self._target.is_id(name)
        return is_exported or has_brackets or two_indices(name, self._target) is not None

    def _named(self, place: str, name: str, text: str) -> Named:
        target = self._target
        if target.names_a_claim(name):
            return Named(place, name, text)
        if text.count(" : ") == 5:  # Pyomo's display(): lower bound, value, upper bound, ...
            return Named(place, name, text.split(" : ")[1])
        is_machine = target.machines.may_name(re.sub(r" \([^()]*\)$", "", name))
        if is_machine:
            name = self._without_load(place, name)
            if says_no_jobs(text) and not target.is_id(text) and not target.jobs.may_name(name):
                return Named(place, name, [])
            text = LIST_HEADING.sub("", self._without_load(place, text), count=1)
        if starts_literal(text) and not target.is_id(text):
            with suppress(InputError):
                return Named(place, name, parse_literal(text))
        text = _unquoted(text.removesuffix(","))
        is_a_jobs_machine = target.jobs.may_name(name) and target.machines.may_name(text)
        if is_machine and not is_a_jobs_machine:
            members = listed_members(text, target.jobs)
            self.notes += members.notes
            return Named(place, name, members.jobs)
        if text.endswith(".") and not target.is_id(text) and target.is_id(text[:-1]):
            text = text[:-1]
        if name in target.jobs.known and LOAD_REMARK.sub("", text) in target.machines.known:
            text = self._without_load(place, text)
        return Named(place, name, text)

    def _without_load(self, place: str, text: str) -> str:
        remark = LOAD_REMARK.search(text)
        if remark is None or self._target.is_id(text):
            return text
        self._remark(place, remark[0])
        return text[: remark.start()]


def _unquoted(text: str) -> str:
    text = text.strip()
    return text if unquoted(text) == text else unescaped(text)
