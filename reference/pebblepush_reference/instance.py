"""The problem: put each job on one of its machines, and keep the largest load small."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from attrs import frozen

Machine = int
JobId = int
Load = int
Threshold = int | Fraction
Placement = Sequence[Machine]
"""A machine for each job."""


@frozen
class Job:
    weight: Load
    machines: Sequence[Machine]


@frozen
class Instance:
    """`base_load` is what each machine carries before any job."""

    jobs: Sequence[Job]
    base_load: Sequence[Load]

    @property
    def machines(self) -> range:
        return range(len(self.base_load))

    @cached_property
    def dedicated_load(self) -> Sequence[Load]:
        """dl(v): the load that can go nowhere else."""
        loads = list(self.base_load)
        for job in self.jobs:
            if len(job.machines) == 1:
                loads[job.machines[0]] += job.weight
        return loads

    @cached_property
    def movable(self) -> dict[JobId, Job]:
        """J': the jobs with a choice of machine. One that weighs nothing can stay anywhere."""
        return {
            j: job for j, job in enumerate(self.jobs) if len(job.machines) > 1 and job.weight > 0
        }

    @cached_property
    def heavy_weight(self) -> Load:
        """W."""
        return max((job.weight for job in self.movable.values()), default=0)

    @cached_property
    def largest_weight(self) -> Load:
        """The W of Theorem 2, which may be that of a job with no choice of machine."""
        return max((job.weight for job in self.jobs), default=0)

    @cached_property
    def light_weight(self) -> Load:
        """w."""
        return min((job.weight for job in self.movable.values()), default=0)

    @cached_property
    def total_weight(self) -> Load:
        """The sum of all weights, which no makespan exceeds."""
        return sum(self.base_load) + sum(job.weight for job in self.jobs)
