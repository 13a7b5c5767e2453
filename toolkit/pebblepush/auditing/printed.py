"""Lines of `name = value`, as people's programs print them. Gurobi's .sol is one of these."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

from attrs import Factory, define

from pebblepush.auditing import claims
from pebblepush.auditing.documents import named_layouts
from pebblepush.auditing.layouts import Context, Layout, is_container
from pebblepush.auditing.literals import parse_literal, starts_literal
from pebblepush.auditing.options import DEFAULT_PATTERN
from pebblepush.auditing.submission import ANYONE, Writer
from pebblepush.auditing.tables import split_list
from pebblepush.auditing.variables import Named, Pattern, two_indices
from pebblepush_verifier.documents import InputError, shown

_NAME = r"(?P<name>(?:[^=:\[(]|\[[^\]]*\]|\([^)]*\)){1,1000}?)"
_NUMBER = r"(?P<value>[+-]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][+-]?[0-9]++)?)"
ANY_SIGN = re.compile("[=:>→]")
WITH_SIGN = re.compile(rf"{_NAME} ?(?:=>|-+>|→|:=|=|:) ?(?P<value>.*)")
WITHOUT_SIGN = [
    re.compile(r'(?P<name>.{1,1000}?)(?:[ ;]+"?|,")(?P<value>-?[0-9]+,[0-9]+)"?'),
    re.compile(rf"(?P<name>.{{1,1000}}?)[ ,;]+\"?{_NUMBER}\"?[,;]*(?: \(obj:.*\))?"),
]
NUMBER_AND_UNIT = re.compile(rf"{_NUMBER} [^\d\s]+")
_JOB = r"(?:job|task|item) (?P<job>[^\s,:]*[^\s,:.])"
_MACHINE = r"(?:machine|worker|processor|bin) (?P<machine>[^\s,:]*[^\s,:.])"
_SIGN = r" ?(?:-+>|→|=>|:|=) ?"
_VERB = r"(?: \([^()]*\))?(?: (?:is|was|runs|goes|assigned|on|to|in))+ "
_REST = r"(?:[., ](?!.*\b(?:job|task|item) ).*)?"
JOB_SENTENCE = re.compile(rf"(?i)(?:assign(?:ed)? )?{_JOB}(?:{_SIGN}|{_VERB}){_MACHINE}{_REST}")
MACHINE_SENTENCE = re.compile(rf"(?i){_MACHINE}{_VERB}{_JOB}{_REST}")
SOLUTION_HEADING = re.compile(r"\W*(?:solution|incumbent) #?[0-9]+\W*", re.IGNORECASE)
TABLE_HEADING = re.compile(r"\W*(?:name|variable|var)\W+(?:value|x|solution)\W*", re.IGNORECASE)
VALUE_SUFFIX = re.compile(r"(?<=[\])])\.(val|value|varValue|X|x)$")
"""As in x[a,b].val, which GLPK displays."""

VALUE_ON_ITS_OWN_LINE = re.compile(r": *\n +Value:")
"""Pyomo's YAML."""

HEADING = "a solution's heading"


@define
class Printout:
    """The lines that give a name a value, and the others with their places."""

    values: list[Named] = Factory(list)
    unread: list[Named] = Factory(list)
    has_schedule: bool = False


def printed_layouts(text: str, context: Context, writer: Writer = ANYONE) -> list[Layout] | None:
    """None if no line gives a variable, an array or one of the instance's ids a value."""
    printout = _Reader(context).read(text)
    is_about_a_run = any(claims.is_claim_name(named.name) for named in printout.values)
    if not printout.has_schedule and (printout.unread or not is_about_a_run):
        return None
    for place, line, _ in printout.unread:
        if two_indices(line.split()[0], context) is not None:
            raise InputError(f"{place}: expected a variable and its value, found {shown(line)}")
        if claims.SAYS_OPTIMAL.search(line.casefold()):
            claims.take_status(context.claims, line)
        else:
            context.claims.not_judged.append(shown(line))
    values = _last_solution(printout.values, context)
    return named_layouts(values, context, writer, is_printed=True)


def only_seems_a_table(text: str) -> bool:
    """`job a -> machine 1` is no header, and under `name,value` a name may hold a bare comma."""
    lines = [" ".join(line.split()) for line in text[:10_000].split("\n")]
    return any(_sentence(line) or TABLE_HEADING.fullmatch(line) for line in lines)


def _sentence(line: str) -> re.Match[str] | None:
    return JOB_SENTENCE.fullmatch(line) or MACHINE_SENTENCE.fullmatch(line)


class _Reader:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.pattern = Pattern(context.instance, context.options.pattern)
        self.printout = Printout()

    def read(self, text: str) -> Printout:
        for number, line in _whole_lines(VALUE_ON_ITS_OWN_LINE.sub(":", text)):
            place = f"line {number}"
            if SOLUTION_HEADING.fullmatch(line):
                self.printout.values.append(Named(place, HEADING, None))
            elif line.startswith(("#", "%", "//")):
                self.comment(place, line.lstrip("#%/ "))
            elif re.search(r"\w", line) and not TABLE_HEADING.fullmatch(line):
                self.statement(place, re.sub("^=obj=", "objective =", line).removesuffix(";"))
        return self.printout

    def comment(self, place: str, line: str) -> None:
        found = WITH_SIGN.fullmatch(line)
        if found and claims.is_claim_name(found["name"]):
            self.statement(place, line)

    def statement(self, place: str, line: str) -> None:
        sentence = _sentence(line)
        if sentence:
            self.add(Named(place, sentence["job"], sentence["machine"]), is_schedule=True)
            return
        found = WITH_SIGN.fullmatch(line) if ANY_SIGN.search(line) else None
        if found:
            name = _unquoted(VALUE_SUFFIX.sub("", found["name"]))
            name, value = self.name_and_value(name, found["value"])
            is_data = is_container(value) or self.context.may_be_id(name)
            self.add(Named(place, name, value), is_data or self.is_variable(name))
            return
        found = ("," in line and WITHOUT_SIGN[0].fullmatch(line)) or WITHOUT_SIGN[1].fullmatch(line)
        if found and not self.context.may_be_id(_unquoted(found["name"])):
            name = _unquoted(found["name"])
            self.add(Named(place, name, found["value"]), self.is_variable(name))
        elif found and self.printout.has_schedule:
            self.add(Named(place, _unquoted(found["name"]), found["value"]), is_schedule=False)
        else:
            self.printout.unread.append(Named(place, line, None))

    def add(self, named: Named, is_schedule: bool) -> None:
        if named.value != "":
            self.printout.values.append(named)
        self.printout.has_schedule |= is_schedule

    def is_variable(self, name: str) -> bool:
        if self.printout.has_schedule:
            return True  # nothing hangs on the answer any more
        if self.context.options.pattern != DEFAULT_PATTERN:
            return any(self.pattern.splits(name))
        is_exported = bool(self.pattern.known_splits(name))
        has_brackets = name.endswith(("]", ")")) and not self.context.is_id(name)
        return is_exported or has_brackets or two_indices(name, self.context) is not None

    def name_and_value(self, name: str, text: str) -> tuple[str, object]:
        context = self.context
        if claims.is_claim_name(name) and not context.is_id(name):
            with_unit = NUMBER_AND_UNIT.fullmatch(text)
            if with_unit and "optim" in text.casefold():
                claims.take_status(context.claims, text)
            return name, with_unit["value"] if with_unit else text
        if text.count(" : ") == 5:  # Pyomo's display(): lower bound, value, upper bound, ...
            return name, text.split(" : ")[1]
        if context.machines.may_name(_without_remark(name)):
            name, text = self.without_remark(name), self.without_remark(text)
        if starts_literal(text) and not context.is_id(text):
            with suppress(InputError):
                return name, parse_literal(text)
        text = _unquoted(text.removesuffix(","))
        is_one_machine = context.jobs.may_name(name) and context.machines.may_name(text)
        if context.machines.may_name(name) and not is_one_machine:
            return name, [text] if text in context.jobs.known else split_list(text, context.jobs)
        return name, text

    def without_remark(self, text: str) -> str:
        """As in `m1 (load 12): a b`."""
        plain = text if self.context.is_id(text) else _without_remark(text)
        if plain != text:
            self.printout.unread.append(Named("", text[len(plain) :].strip(), None))
        return plain


def _without_remark(text: str) -> str:
    return re.sub(r" \([^()]*\)$", "", text)


def _unquoted(text: str) -> str:
    text = text.strip()
    is_quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "'\""
    return text[1:-1] if is_quoted else text


def _whole_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line with its number and single spaces. An array may run over several."""
    lines = [" ".join(line.split()) for line in text.split("\n")]
    at = 0
    while at < len(lines):
        first = at
        at += 1
        if lines[first].endswith(("=", ":")) and at < len(lines) and lines[at].startswith("["):
            at += 1
        start = " ".join(lines[first:at])
        if re.search(r"[=:] ?(array[12]d\(|[\[{])", start):
            depth = _depth(start)
            while depth > 0 and at < len(lines):
                depth += _depth(lines[at])
                at += 1
        if start:
            yield first + 1, " ".join(lines[first:at]).strip()


def _depth(line: str) -> int:
    return sum(map(line.count, "[{(")) - sum(map(line.count, ")}]"))


def _last_solution(values: Sequence[Named], context: Context) -> list[Named]:
    """The last solution's lines, and of each claim that the solutions repeat, the last."""
    is_claim = {named.name: _is_claim(named.name, context) for named in values}
    said = [named for named in values if is_claim[named.name] and named.name != HEADING]
    runs: list[list[Named]] = [[]]
    for named in values:
        if not is_claim[named.name]:
            runs[-1].append(named)
        elif runs[-1]:
            runs.append([])
    runs = [run for run in runs if run]
    data = [named for run in runs for named in run]
    counts = Counter(named.name for named in values if is_claim[named.name])
    if len(runs) < 2 or len(runs) not in counts.values() or not _are_alike(runs, context):
        runs = _repetitions(data)
    context.took_last_of(len(runs))
    last_said = {named.name: named for named in said}
    for named in said:
        if len(runs) == 1 and named.value != last_said[named.name].value:
            claims.set_aside(context.claims, f"an earlier {named.name}", named.value)
    _refuse_repeated_names(runs[-1], context)
    return [*last_said.values(), *runs[-1]]


def _is_claim(name: str, context: Context) -> bool:
    return name == HEADING or (claims.is_claim_name(name) and not context.is_id(name))


def _are_alike(runs: Sequence[Sequence[Named]], context: Context) -> bool:
    """Two solutions share some name, unless each lists only its own variables of value 1."""
    before, last = runs[-2:]
    if {named.name for named in before} & {named.name for named in last}:
        return True
    return min(len(before), len(last)) >= len(context.instance.jobs)


def _repetitions(data: list[Named]) -> list[list[Named]]:
    """The solutions, if the same names come again in the same order."""
    names = [named.name for named in data]
    if len(names) < 2 or names[0] not in names[1:]:
        return [data]
    period = names.index(names[0], 1)
    is_one_entry = period == 1 and not is_container(data[0].value)
    if is_one_entry or names != names[:period] * (len(names) // period):
        return [data]
    return [data[start : start + period] for start in range(0, len(data), period)]


def _refuse_repeated_names(values: Sequence[Named], context: Context) -> None:
    """A job on two lines is a fault of the schedule. A variable with two values is not."""
    seen = set()
    for place, name, value in values:
        is_repeated = name in seen and not context.may_be_id(name)
        if is_repeated and (is_container(value) or two_indices(name, context)):
            raise InputError(
                f"{place}: {shown(name)} has a second value. If the file holds several solutions, "
                "start each with a line such as `Solution 2`"
            )
        seen.add(name)
