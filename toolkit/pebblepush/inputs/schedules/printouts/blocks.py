"""What a program prints over several lines, such as a machine with its jobs below it."""

import re
from collections.abc import Iterator

from pebblepush.inputs.schedules.notes import Note, Unused
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.syntax.literals import bracket_depth
from pebblepush.inputs.values.units import UNITS
from pebblepush.inputs.vocabulary import UNIT_WORDS

BULLET = re.compile(r"[-*•] (?=(?:[^:]|::)+$|(?i:job|task|item) |[^:]+: [0-9][^:]*$)")
JOB_WORD = re.compile(r"(?i)(?:job|task|item) ")
JOB_AND_DETAILS = re.compile(
    r"(?i)(?P<job>.+?)(?: ?\([^()]*\)|[:,]? (?:weight|duration|time|size|start)\b.*)"
)
LIST_LINE = re.compile(r"(?i)(?:assigned )?(?:jobs|tasks|items)(?: packed| assigned)?:(?P<jobs>.*)")
NAME_AND_NUMBER = re.compile(r"[^\W\d][\w ]*[:=] ?[0-9.]+")


def whole_lines(raw_lines: list[str]) -> Iterator[tuple[int, str]]:
    """Each line with its number and single spaces. An array or a list may run over several."""
    lines = [" ".join(line.split()) for line in raw_lines]
    first = 0
    while first < len(lines):
        end = _end_of_bullets(lines, first)
        if end > first + 1:
            items = [line[2:] for line in lines[first + 1 : end]]
            yield first + 1, f"{lines[first]} {', '.join(items)}"
        elif lines[first]:
            end = _end_of_brackets(lines, first)
            yield first + 1, " ".join(lines[first:end]).strip()
        first = end


def _end_of_bullets(lines: list[str], first: int) -> int:
    end = first + 1
    if lines[first].endswith(":"):
        while end < len(lines) and re.fullmatch(r"[-*•] (?:[^:]|::)+", lines[end]):
            end += 1
    return end


def _end_of_brackets(lines: list[str], first: int) -> int:
    end = first + 1
    if lines[first].endswith(("=", ":")) and end < len(lines) and lines[end].startswith("["):
        end += 1
    start = " ".join(lines[first:end])
    if re.search(r"(^|[=:] ?)(array[12]d\(|[\[{])", start):
        depth = bracket_depth(start)
        while depth > 0 and end < len(lines):
            depth += bracket_depth(lines[end])
            end += 1
    return end


def with_blocks_joined(text: str, target: Target) -> tuple[list[str], list[Note]]:
    """The jobs under a machine's line move up on to it. Any line in doubt ends its block."""
    lines = text.split("\n")
    blocks: dict[int, list[str]] = {}
    has_details = False
    block = None
    for at, line in enumerate(lines):
        jobs = None if block is None else _jobs_on(line, target)
        if block is not None and jobs is not None:
            block.append(jobs)
            has_details |= not line.rstrip().endswith(jobs)
            lines[at] = ""
        elif _is_machine_line(line, target):
            block = blocks[at] = []
        elif not (line[:1].isspace() and NAME_AND_NUMBER.fullmatch(line.strip())):
            block = None
    for at, block in blocks.items():
        if block:
            lines[at] = f"{lines[at].rstrip().removesuffix(':')}: {', '.join(filter(None, block))}"
    return lines, [Unused("the details after each job")] * has_details


def _is_machine_line(line: str, target: Target) -> bool:
    name = re.sub(r" \([^()]*\)$", "", line.rstrip().removesuffix(":"))
    return line[:1].isalpha() and target.machines.may_name(name)


def _jobs_on(line: str, target: Target) -> str | None:
    """Of a line such as `  a`, `- a`, `Job a (3 h)` or `Jobs: a, b`."""
    text = line.strip()
    listed = LIST_LINE.fullmatch(text)
    if listed and not listed["jobs"].strip().isdecimal():  # one number may be their count
        return listed["jobs"].strip()
    is_bulleted = BULLET.match(text) is not None
    text = text[2:] if is_bulleted else text
    has_job_word = JOB_WORD.match(text) is not None
    if not (is_bulleted or has_job_word or line[:1].isspace()):
        return None
    if text in target.jobs.known:
        return text
    job = _without_details(text, target)
    label = job.partition(" ")[2]
    if has_job_word and job not in target.jobs.known and " " not in label:
        return label if label in target.jobs.known or not label.isdecimal() else job
    is_named = target.jobs.loosely([job]) is not None
    return job if is_named or (is_bulleted and ": " not in job) else None


def _without_details(text: str, target: Target) -> str:
    """After a colon only the job's weight is a detail, as another number may be a 0/1 value."""
    job, _, weight = text.rpartition(": ")
    named = target.jobs.loosely([job])
    count = " ".join(word for word in weight.split() if word not in {*UNIT_WORDS, *UNITS})
    if named and any(target.is_weight_of(named[job], amount) for amount in (weight, count)):
        return job
    detailed = JOB_AND_DETAILS.fullmatch(text)
    return detailed["job"] if detailed else text
