"""Lines of `name = value`, as people's programs print them. Gurobi's .sol is one of these."""

import re
from collections import Counter
from collections.abc import Sequence

from pebblepush.auditing import claims
from pebblepush.auditing.documents import named_layouts
from pebblepush.auditing.layouts import Context, Layout, is_container
from pebblepush.auditing.printed_lines import HEADING, Printout
from pebblepush.auditing.prose import take_prose
from pebblepush.auditing.strays import refuse_split_ids, refuse_wording
from pebblepush.auditing.submission import ANYONE, Writer
from pebblepush.auditing.variables import Named, two_indices
from pebblepush.errors import InputError
from pebblepush.support.wording import shown

NAMED_JOB = re.compile(r"(?i)(?:\b(?:job|task|item)|^'(?:jobs|tasks|items)(?: \w+)?')\W+(\w+)")


def printed_layouts(text: str, context: Context, writer: Writer = ANYONE) -> list[Layout] | None:
    """None if no line gives a variable, an array or one of the instance's ids a value."""
    printout = Printout(text, context)
    is_about_a_run = any(claims.is_claim_name(named.name) for named in printout.values)
    if not printout.has_schedule and (printout.unread or not is_about_a_run):
        return None
    for place, line, _ in printout.unread:
        if two_indices(line.split()[0], context) is not None:
            raise InputError(f"{place}: expected a variable and its value, found {shown(line)}")
        take_prose(context.claims, line)
    values = _last_solution(printout.values, context)
    layouts = named_layouts(values, context, writer, is_printed=True)
    _refuse_lost_jobs(printout.unread, layouts, context)
    refuse_wording(layouts, context)
    refuse_split_ids(layouts, context)
    return layouts


def _refuse_lost_jobs(unread: Sequence[Named], layouts: Sequence[Layout], context: Context) -> None:
    """A job must not be reported as missing because its line was not understood."""
    entries = [entry for layout in layouts for entry in layout.entries]
    if len(entries) >= len(context.instance.jobs):
        return
    seen = {entry.job for entry in entries} | {entry.machine for entry in entries}
    for place, line, _ in unread:
        for word in re.split(r"[\s,;:=()\[\]]+", line):
            if word in context.jobs.known and word not in seen and not word.isdecimal():
                raise InputError(f"{place}: cannot tell where {shown(line)} puts {shown(word)}")
    jobs = {entry.job for entry in entries}
    for remark in context.claims.not_judged:
        for job in NAMED_JOB.findall(remark):
            if job in context.jobs.known and job not in jobs:
                raise InputError(f"cannot tell where {remark} puts the job {shown(job)}")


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
