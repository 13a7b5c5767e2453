"""Lines in words, such as `Job a runs on machine 2` and `Machine 1: load 7, jobs [a, b]`."""

import re

from attrs import frozen

from pebblepush.inputs.schedules.target import Axis, Target

SIGN = r" ?(?:=>|-+>|→|:=|=|:) ?"
_JOB = "(?:job|task|item)"
_MACHINE = "(?:machine|worker|processor|bin)"
_VERBS = "(?: (?:is|was|runs|run|goes|assigned|allocated|scheduled|placed|processed|on|to|in|by))+ "
_DETAILS = r"(?P<details> \([^()]*\))?"
_FIRST = r"(?P<first>.{1,100}?)"
JOB_FIRST = re.compile(
    rf"(?i)(?:assign(?:ed)? )?{_JOB} {_FIRST}{_DETAILS}(?:{SIGN}|{_VERBS}){_MACHINE} (?P<tail>.+)"
)
MACHINE_FIRST = re.compile(rf"(?i){_MACHINE} {_FIRST}{_DETAILS}{_VERBS}{_JOB} (?P<tail>.+)")
KEYS_AND_VALUES = re.compile(
    rf"(?i){_JOB} ?[=:] ?{_FIRST}{_DETAILS},? {_MACHINE} ?[=:] ?(?P<tail>.+)"
)
ONE_WORD = re.compile(r"[^\s,:]*[^\s,:.]")
SAYS_MORE = re.compile(rf"(?i)^[^., ]|^ =|\b{_JOB}[ =]|\b(?:value|x|assigned|selected) ?[:=]")
"""After the sentence: another job, or what may be a 0/1 value."""

AROUND_A_LIST = re.compile(
    r"(?P<machine>[^:\[\]]+): ?(?P<before>[^\[\]]*)(?P<jobs>\[[^\[\]]*\])(?P<after>[^\[\]]*)"
)
JOBS_HEADING = re.compile(r"(?i)\b(?:jobs|tasks|items)[ :=]*$")
LOAD = re.compile(r"(?i)[ ,;|(]*(?:(?:total|load|sum|weight|time)[ :=]+|[-=]> )+[0-9.]+[ ,;|)]*")


@frozen
class Placement:
    job: str
    machine: str
    rest: str


@frozen
class Group:
    machine: str
    jobs: str
    rest: str


def placement_in(line: str, target: Target) -> Placement | None:
    found = JOB_FIRST.fullmatch(line) or KEYS_AND_VALUES.fullmatch(line)
    is_job_first = found is not None
    found = found or MACHINE_FIRST.fullmatch(line)
    if found is None:
        return None
    axes = [target.jobs, target.machines]
    first_axis, second_axis = axes if is_job_first else reversed(axes)
    first, tail = found["first"], found["tail"]
    second = _leading_label(tail, second_axis)
    rest = tail[len(second) :]
    if not second or first != _leading_label(first, first_axis) or SAYS_MORE.search(rest):
        return None
    rest = (found["details"] or "") + rest
    return Placement(first, second, rest) if is_job_first else Placement(second, first, rest)


def _leading_label(text: str, axis: Axis) -> str:
    """An id of several words, or else one word."""
    words = text.partition(",")[0].removesuffix(".").split()
    labels = axis.joined(words[: axis.most_words])
    if labels and " " in labels[0]:
        return labels[0]
    word = ONE_WORD.match(text)
    return word[0] if word else ""


def group_in(line: str, target: Target) -> Group | None:
    """A machine, its jobs in square brackets, and its load on either side of them."""
    found = AROUND_A_LIST.fullmatch(line)
    if found is None or not target.machines.may_name(found["machine"]):
        return None
    rest = JOBS_HEADING.sub("", found["before"]) + found["after"]
    return Group(found["machine"], found["jobs"], rest) if LOAD.fullmatch(rest) else None
