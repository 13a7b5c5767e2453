"""A word that is no id may be wording, or a remark beside the schedule. That refutes nothing."""

import re
from collections import Counter
from collections.abc import Sequence

from pebblepush.auditing.labels import Axis
from pebblepush.auditing.layouts import Context, Layout
from pebblepush.auditing.submission import Entry
from pebblepush.auditing.validity import check_entries
from pebblepush.errors import InputError
from pebblepush.support.wording import distinct, shown

MOST_FAULTS_OF_A_GUESS = 2
MARK = re.compile(r"[^\w.-]")


def refuse_wording(layouts: Sequence[Layout], context: Context) -> None:
    """For a file in the instance's own ids, but for words that look like none of them."""
    if len(layouts) != 1 or layouts[0].words.get("shape") not in ("groups", "pairs"):
        return
    entries = layouts[0].entries
    jobs, machines = context.jobs, context.machines
    matching = [entry for entry in entries if entry.job in jobs.known]
    if 2 * sum(machines.may_name(entry.machine) for entry in matching) < len(entries):
        return
    strays = [
        *_unlike_ids([entry.job for entry in entries], jobs, may_count=False),
        *_unlike_ids([entry.machine for entry in entries], machines, may_count=True),
        *_repeated([entry.job for entry in entries], jobs),
    ]
    if strays:
        raise _wording_error(strays[0])


def refuse_split_ids(layouts: Sequence[Layout], context: Context) -> None:
    """A label such as `Host m1: a`, or half of `big gear`, shows a line that was cut wrongly."""
    if len(layouts) != 1:
        return
    labels = distinct(entry.job for entry in layouts[0].entries)
    missing = context.jobs.known.difference(labels)
    halves = {word for job in missing if " " in job for word in job.split()}
    for label in labels:
        if context.may_be_id(label):
            continue
        if label in halves or not missing.isdisjoint(re.split(r"[\s,;:]+", label)):
            raise _wording_error(label)


def refuse_guess(layouts: Sequence[Layout], rows: int, context: Context) -> None:
    """That bare rows are the machines' jobs, in turn, is a guess. Some faults speak against it."""
    if len(layouts) != 1 or layouts[0].fixed != {"machines"}:
        return
    instance, entries = context.instance, layouts[0].entries
    problems = check_entries(instance, entries).problems
    if problems["ineligible"] and not problems["unknown"] and rows < len(instance.machines):
        raise InputError(
            f"it has {rows} rows for {len(instance.machines)} machines. Start each row with its "
            "machine, as in `saw: gear, axle`"
        )
    faults = len(problems["missing"] + problems["duplicated"] + problems["unknown"])
    is_far_off = problems["duplicated"] and faults > MOST_FAULTS_OF_A_GUESS
    if is_far_off and len(entries) != len(instance.jobs):
        raise InputError(
            "cannot tell what its rows mean: as each machine's jobs they are far from a schedule. "
            "Give them a header, such as `job,machine`"
        )


def _wording_error(word: str) -> InputError:
    return InputError(
        f"cannot tell what {shown(word)} means, as it looks like no id of the instance. "
        "Keep to lines such as `saw: gear, axle` or `gear -> saw`"
    )


def refuse_remarks(layout: Layout, context: Context) -> None:
    """A whole schedule, and beside it entries such as "author": "me" that name nothing at all."""
    known: list[Entry] = []
    strays: list[Entry] = []
    for entry in layout.entries:
        (known if entry.job in context.jobs.known else strays).append(entry)
    if not strays or check_entries(context.instance, known).placement is None:
        return
    for job, machine, _ in strays:
        is_like_a_machine = _has_letters(machine) and context.machines.may_name(machine)
        if machine in context.machines.known or is_like_a_machine:
            return
        if context.jobs.may_name(job) and job not in context.machines.known:
            return
    raise InputError(
        f"it pairs {shown(strays[0].job)} with {shown(strays[0].machine)}, which are no job and no "
        "machine of the instance. The rest is a schedule: if this is a remark, remove it"
    )


def _strangers(labels: Sequence[str], axis: Axis) -> list[str]:
    return [label for label in labels if axis.loosely([label]) is None]


def _unlike_ids(labels: Sequence[str], axis: Axis, may_count: bool) -> list[str]:
    strangers = _strangers(labels, axis)
    if may_count:
        strangers = [label for label in strangers if axis.number_in(label) is None]
    if not strangers:
        return []
    marks = set(MARK.findall("".join(axis.ids)))
    allows_numbers = not all(map(_has_letters, axis.ids))
    unlike = []
    for label in strangers:
        is_stray_number = not allows_numbers and not _has_letters(label)
        is_punctuation = not any(map(str.isalnum, label))
        if is_stray_number or is_punctuation or not marks.issuperset(MARK.findall(label)):
            unlike.append(label)
    return unlike


def _repeated(labels: Sequence[str], jobs: Axis) -> list[str]:
    """Such as `hours` on each machine's line."""
    counts = Counter(_strangers(labels, jobs))
    return [label for label, count in counts.items() if count > 1 and label.isalpha()]


def _has_letters(label: str) -> bool:
    return any(map(str.isalpha, label))
