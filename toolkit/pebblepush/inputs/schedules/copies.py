"""A schedule may name a job once for each of its copies."""

from collections import defaultdict

from attrs import evolve

from pebblepush.inputs.schedules.layouts import Layout
from pebblepush.instance import Instance


def with_copies_named(layouts: list[Layout], instance: Instance) -> list[Layout]:
    """z on b and z on c become z#1 and z#2. Copies are alike, so their order is no matter."""
    if instance.rules is None or not instance.rules.apart:
        return layouts
    jobs = set(instance.jobs)
    copied = {job.removesuffix("#2") for job in jobs} - jobs
    return [_numbered(layout, copied) for layout in layouts] if copied else layouts


def _numbered(layout: Layout, copied: set[str]) -> Layout:
    seen: defaultdict[str, int] = defaultdict(int)
    entries = []
    for entry in layout.entries:
        if entry.job in copied:
            seen[entry.job] += not entry.is_near(0)
            entry = entry._replace(job=f"{entry.job}#{max(seen[entry.job], 1)}")
        entries.append(entry)
    return evolve(layout, entries=entries)
