"""An instance in a form that is easy to change, together with one good schedule for it."""

import math
from collections.abc import Sequence
from typing import Self

from attrs import define

from pebblepush.instance import Instance


@define
class Job:
    """`machines` is None if the job may go anywhere. `home` is its machine in a good schedule."""

    weight: int
    machines: tuple[int, ...] | None
    home: int


@define
class Sketch:
    """`dedicated` has a load for every machine. All loads are in units of 10 ** -`places`."""

    jobs: list[Job]
    dedicated: list[int]
    places: int = 0

    @property
    def machines(self) -> range:
        return range(len(self.dedicated))

    def copy(self) -> Self:
        jobs = [Job(job.weight, job.machines, job.home) for job in self.jobs]
        return type(self)(jobs, list(self.dedicated), self.places)

    def homes(self) -> list[int]:
        return [job.home for job in self.jobs]

    def move_in(self, placement: Sequence[int]) -> None:
        """Take this as the good schedule."""
        for job, v in zip(self.jobs, placement, strict=True):
            job.home = v

    def jobs_at(self, v: int) -> list[Job]:
        return [job for job in self.jobs if job.home == v]

    def home_loads(self) -> list[int]:
        loads = list(self.dedicated)
        for job in self.jobs:
            loads[job.home] += job.weight
        return loads

    def room_at(self, v: int) -> int:
        """How much load the machine can gain before the good schedule gets worse."""
        loads = self.home_loads()
        return max(loads) - loads[v]

    def rescale(self, times: int = 1, divided_by: int = 1) -> None:
        """Loads are rounded up, so that none becomes zero."""
        for job in self.jobs:
            job.weight = -(-job.weight * times // divided_by)
        self.dedicated = [-(-load * times // divided_by) for load in self.dedicated]

    def renumber(self, order: Sequence[int]) -> None:
        """Keep the listed machines, in that order. A job is dropped with its home."""
        number = {v: position for position, v in enumerate(order)}
        self.jobs = [job for job in self.jobs if job.home in number]
        self.dedicated = [self.dedicated[v] for v in order]
        for job in self.jobs:
            job.home = number[job.home]
            if job.machines is not None:
                job.machines = tuple(number[v] for v in job.machines if v in number)

    def instance(self) -> Instance:
        """Built directly, as a search makes thousands and `from_lists` has much to check."""
        weights = [job.weight for job in self.jobs]
        common = math.gcd(10**self.places, *weights, *self.dedicated)
        return Instance(
            machines=[f"m{v}" for v in self.machines],
            jobs=[f"j{j}" for j in range(len(self.jobs))],
            weights=[weight // common for weight in weights],
            eligible=[self.machines if job.machines is None else job.machines for job in self.jobs],
            dedicated=[load // common for load in self.dedicated],
            scale=10**self.places // common,
        )
