"""Refute only what was surely read: a fault that may be the reading's own is a refusal."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.layouts import Layout
from pebblepush.inputs.schedules.notes import Unused
from pebblepush.inputs.schedules.target import Axis, Target
from pebblepush.inputs.values.cells import cell_text
from pebblepush.instance.validity import Entry, check_entries
from pebblepush.support.exact import is_number
from pebblepush.support.wording import distinct, shown

MOST_SLIPS = 2
"""With more jobs missing or repeated, a reading is far from any schedule."""
MOST_SOUGHT = 20
WRITE_A_TABLE = (
    "Write it as a table: the header `job,machine`, then a row such as `gear,saw` for each job"
)
BETWEEN_FIELDS = re.compile(r" *[,;|\t] *| +")
MARK = re.compile(r"[^\w.-]")


def refuse_lost_jobs(layout: Layout, missing: Sequence[str], target: Target) -> None:
    """A job is not missing if it stands in a piece of the file that was not used.

    A piece that names every job, such as a list of their weights, places none.
    """
    present = [job for job in target.jobs.ids[:MOST_SOUGHT] if job not in missing[:MOST_SOUGHT]]
    for note in layout.notes if missing else ():
        if not isinstance(note, Unused) or note.content is None:
            continue
        text = "\n".join(_texts_in(note.content))
        named = [job for job in missing[:MOST_SOUGHT] if _names(text, job)]
        if named and not (present and all(_names(text, job) for job in present)):
            raise InputError(
                f"cannot tell where {note.label} puts the job {shown(named[0])}. {WRITE_A_TABLE}"
            )


def _texts_in(content: object) -> Iterator[str]:
    if isinstance(content, dict):
        content = list(content.items())
    if isinstance(content, list | tuple):
        for item in content:
            yield from _texts_in(item)
    else:
        yield cell_text(content)


def _names(text: str, job: str) -> bool:
    """A bare number may be anything."""
    before = r"(?i:job|task|item)s?(?: \w+)?\W+" if is_number(job) else r"(?<![\w.])"
    return job in text and re.search(rf"{before}{re.escape(job)}(?!\w)", text) is not None


def refuse_cut_off(text: str, layout: Layout, target: Target) -> None:
    """For a faulty schedule, whose file may have been cut off in its last line."""
    may_end_in_empty_cell = layout.shape in ("pairs", "matrix")
    if text.rstrip(" ").endswith(("=", "->")) or (text.endswith(",") and not may_end_in_empty_cell):
        raise InputError("its last line breaks off, as if the file were cut off")
    last_word = re.split(r"[\s,;|]", text[-1000:])[-1]
    if last_word and not target.may_be_id(last_word):
        for name in chain(target.machines.ids, target.jobs.ids):
            if name.startswith(last_word):
                raise InputError(
                    f"it ends in {shown(last_word)}, as if it were cut off in {shown(name)}"
                )


def refuse_short_last_line(text: str, layout: Layout, target: Target) -> None:
    """For a schedule that lacks jobs. Only a machine's list of jobs may have any length."""
    *above, last = text[-1000:].split("\n")
    if not above or not last.strip() or layout.shape == "groups":
        return
    fields, before = (BETWEEN_FIELDS.split(line.strip(" ")) for line in (last, above[-1]))
    starts_an_entry = target.is_id(fields[0]) or fields[0][:1] == before[0][:1]
    if starts_an_entry and len(fields) < len(before):
        raise InputError("its last line breaks off, as if the file were cut off")


def refuse_wording(layouts: Sequence[Layout], target: Target) -> None:
    """For a file in the instance's own ids, but for words that look like none of them."""
    if len(layouts) != 1 or layouts[0].shape not in ("groups", "pairs"):
        return
    entries = layouts[0].entries
    jobs, machines = target.jobs, target.machines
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


def refuse_split_ids(layouts: Sequence[Layout], target: Target) -> None:
    """A label such as `Host m1: a`, or half of `big gear`, shows a line that was cut wrongly."""
    if len(layouts) != 1:
        return
    labels = distinct(entry.job for entry in layouts[0].entries)
    missing = target.jobs.known.difference(labels)
    halves = {word for job in missing if " " in job for word in job.split()}
    for label in labels:
        if target.may_be_id(label):
            continue
        if label in halves or not missing.isdisjoint(re.split(r"[\s,;:]+", label)):
            raise _wording_error(label)


def refuse_guess(layouts: Sequence[Layout], rows: int, target: Target) -> None:
    """That bare rows are the machines' jobs, in turn, is a guess. Some faults speak against it."""
    if len(layouts) != 1 or layouts[0].fixed != {"machines"}:
        return
    instance, entries = target.instance, layouts[0].entries
    validity = check_entries(instance, entries)
    problems = validity.problems
    if problems["ineligible"] and not problems["unknown"] and rows < len(instance.machines):
        raise InputError(
            f"it has {rows} rows for {len(instance.machines)} machines. Start each row with its "
            "machine, as in `saw: gear, axle`"
        )
    is_far_off = problems["duplicated"] and validity.miscounted > MOST_SLIPS
    if is_far_off and len(entries) != len(instance.jobs):
        raise InputError(
            "cannot tell what its rows mean: as each machine's jobs they are far from a schedule. "
            + WRITE_A_TABLE
        )


def _wording_error(word: str) -> InputError:
    return InputError(
        f"cannot tell what {shown(word)} means, as it looks like no id of the instance. "
        + WRITE_A_TABLE
    )


def refuse_remarks(layout: Layout, target: Target) -> None:
    """A whole schedule, and beside it entries such as "author": "me" that name nothing at all."""
    known: list[Entry] = []
    strays: list[Entry] = []
    for entry in layout.entries:
        (known if entry.job in target.jobs.known else strays).append(entry)
    if not strays or check_entries(target.instance, known).placement is None:
        return
    for job, machine, _ in strays:
        is_like_a_machine = _has_letters(machine) and target.machines.may_name(machine)
        if machine in target.machines.known or is_like_a_machine:
            return
        if target.jobs.may_name(job) and job not in target.machines.known:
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
