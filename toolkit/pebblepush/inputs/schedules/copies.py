"""A schedule may name a job once for each of its copies."""

import re
from collections import defaultdict

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.layouts import Layout
from pebblepush.instance import Instance
from pebblepush.instance.validity import Validity
from pebblepush.support.wording import shown


def with_copies_named(layouts: list[Layout], instance: Instance) -> list[Layout]:
    """z on b and z on c become z#1 and z#2. Copies are alike, so their order is no matter."""
    copied = _copied(instance)
    if not copied:
        return layouts
    in_other_order = copied.difference(instance.machines)
    return [_numbered(layout, copied, in_other_order) for layout in layouts]


def _copied(instance: Instance) -> set[str]:
    if instance.rules is None or not instance.rules.apart:
        return set()
    jobs = set(instance.jobs)
    return {job.removesuffix("#2") for job in jobs} - jobs


def _numbered(layout: Layout, copied: set[str], in_other_order: set[str]) -> Layout:
    """Where the file leaves the order open, a job may stand in the machine's place."""
    seen: defaultdict[str, int] = defaultdict(int)

    def next_copy(job: str, is_placed: bool) -> str:
        seen[job] += is_placed
        return f"{job}#{max(seen[job], 1)}"

    entries = []
    for entry in layout.entries:
        if entry.job in copied:
            entry = entry._replace(job=next_copy(entry.job, not entry.is_near(0)))
        elif layout.order is not None and entry.machine in in_other_order:
            entry = entry._replace(machine=next_copy(entry.machine, not entry.is_near(0)))
        entries.append(entry)
    return evolve(layout, entries=entries)


def refuse_unread_copies(validity: Validity, instance: Instance) -> None:
    """A copy is not missing if it may be the `z_0`, or half of the `saw mill`, that is unknown."""
    lacking = _copied(instance) & set(map(_stem, validity.problems["missing"]))
    misspelt = lacking & set(map(_stem, validity.problems["unknown"]))
    misplaced = lacking & set(map(_stem, validity.problems["ineligible"]))
    unread = misspelt or (misplaced if validity.unknown_machines else set())
    if unread:
        job = min(unread)
        raise InputError(
            f"cannot tell where the copies of {shown(job)} go. Give each a row with one machine, "
            f"under the name {shown(job)}, or {shown(job + '#1')}, {shown(job + '#2')} and so on"
        )


def _stem(label: str) -> str:
    """z, of z#2 or z_0 or z (copy 1)."""
    return re.sub(r"(?:[\W_]{1,2}(?:copy|replica)?[\W_]?)?[0-9]{1,9}[)\]]?$", "", label)
