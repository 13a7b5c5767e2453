"""Whether some entries, each a job on a machine, are a schedule at all."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from attrs import frozen

from pebblepush.instance import Instance
from pebblepush.support.exact import INTEGRALITY_TOLERANCE
from pebblepush.support.wording import distinct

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
    problems = {kind: distinct(jobs) for kind, jobs in faults.items()}
    return Validity(problems, placement, distinct(unknown_machines))
