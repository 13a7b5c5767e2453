"""Whether some entries, each a job on a machine, are a schedule at all."""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from attrs import frozen

from pebblepush.instance import Instance
from pebblepush.support.exact import INTEGRALITY_TOLERANCE
from pebblepush.support.wording import distinct
from pebblepush_verifier.instance import rules_of

FAULTS = ("missing", "duplicated", "unknown", "ineligible", "fractional")


class Entry(NamedTuple):
    """`value` is that of a 0/1 variable, or 1 where the file just names the machine."""

    job: str
    machine: str
    value: Fraction | int = 1

    def is_near(self, whole: int) -> bool:
        if isinstance(self.value, int):
            return self.value == whole
        return abs(self.value - whole) <= INTEGRALITY_TOLERANCE


@frozen
class Validity:
    """`problems` maps each kind of fault to the jobs that have it."""

    problems: dict[str, list[str]]
    placement: list[int] | None
    unknown_machines: list[str]

    @property
    def miscounted(self) -> int:
        """How many jobs are not there exactly once."""
        return sum(len(self.problems[kind]) for kind in ("missing", "duplicated", "unknown"))


def broken_rules(instance: Instance, placement: Sequence[int]) -> dict[str, list[str]]:
    """For each kind of rule, the jobs that break one."""
    rules = rules_of(instance)
    count = Counter(placement)
    broken: dict[str, list[int]] = {"over max_jobs": [], "not together": [], "not apart": []}
    for j, v in enumerate(placement):
        if count[v] > rules.max_jobs.get(v, count[v]):
            broken["over max_jobs"].append(j)
    for group in rules.together:
        if len({placement[j] for j in group}) > 1:
            broken["not together"] += group
    for group in rules.apart:
        sharing = Counter(placement[j] for j in group)
        broken["not apart"] += [j for j in group if sharing[placement[j]] > 1]
    return {kind: [instance.jobs[j] for j in jobs] for kind, jobs in broken.items()}


def check_entries(instance: Instance, entries: Iterable[Entry]) -> Validity:
    eligible = dict(zip(instance.jobs, instance.eligible, strict=True))
    position = {name: v for v, name in enumerate(instance.machines)}
    faults: dict[str, list[str]] = {kind: [] for kind in FAULTS}
    placed: dict[str, int] = {}
    unknown_machines = []
    for entry in entries:
        if entry.is_near(0):
            continue
        v = position.get(entry.machine, -1)
        if v < 0:
            unknown_machines.append(entry.machine)
        if entry.job not in eligible:
            faults["unknown"].append(entry.job)
            continue
        if v not in eligible[entry.job]:
            faults["ineligible"].append(entry.job)
        if not entry.is_near(1):
            faults["fractional"].append(entry.job)
        elif entry.job in placed:
            faults["duplicated"].append(entry.job)
        else:
            placed[entry.job] = v
    mentioned = placed.keys() | faults["fractional"]
    faults["missing"] = [job for job in instance.jobs if job not in mentioned]
    placement = None if any(faults.values()) else [placed[job] for job in instance.jobs]
    if placement is not None and instance.rules is not None:
        faults |= broken_rules(instance, placement)
        placement = None if any(faults.values()) else placement
    problems = {kind: distinct(jobs) for kind, jobs in faults.items()}
    return Validity(problems, placement, distinct(unknown_machines))
