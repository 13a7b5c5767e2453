"""An instance in a form that is easy to change, together with one good schedule for it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Self

from attrs import Factory, define

from pebblepush.instance import Instance
from pebblepush_verifier.instance import with_rules
from pebblepush_verifier.rules import Written


@define
class Job:
    """`machines` is None if the job may go anywhere. `home` is its machine in a good schedule."""

    weight: int
    machines: tuple[int, ...] | None
    home: int
    delays: dict[int, int] = Factory(dict)
    """How much longer than its weight it takes on some machines."""
    together: int | None = None
    apart: int | None = None
    """The groups that it is in."""


@define
class Sketch:
    """`dedicated` has a load for every machine. All loads are in units of 10 ** -`places`."""

    jobs: list[Job]
    dedicated: list[int]
    places: int = 0
    speeds: dict[int, int] = Factory(dict)
    max_jobs: dict[int, int] = Factory(dict)

    @property
    def machines(self) -> range:
        return range(len(self.dedicated))

    def copy(self) -> Self:
        jobs = [Job(j.weight, j.machines, j.home, j.delays, j.together, j.apart) for j in self.jobs]
        return type(self)(jobs, list(self.dedicated), self.places, self.speeds, self.max_jobs)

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
        self.speeds = {number[v]: speed for v, speed in self.speeds.items() if v in number}
        self.max_jobs = {number[v]: most for v, most in self.max_jobs.items() if v in number}
        for job in self.jobs:
            job.home = number[job.home]
            job.delays = {number[v]: delay for v, delay in job.delays.items() if v in number}
            if job.machines is not None:
                job.machines = tuple(number[v] for v in job.machines if v in number)

    def rule_count(self) -> int:
        of_jobs = [
            len(j.delays) + (j.together is not None) + (j.apart is not None) for j in self.jobs
        ]
        return len(self.speeds) + len(self.max_jobs) + sum(of_jobs)

    def instance(self) -> Instance:
        return self._with_rules() if self.rule_count() else self._plain()

    def _with_rules(self) -> Instance:
        names, one = [f"m{v}" for v in self.machines], 10**self.places
        times = {}
        together, apart = defaultdict(list), defaultdict(list)
        for j, job in enumerate(self.jobs):
            if job.delays:
                delays = {v: job.delays.get(v, 0) for v in job.machines or self.machines}
                times[f"j{j}"] = {
                    names[v]: Fraction(job.weight + x, one) for v, x in delays.items()
                }
            together[job.together].append(f"j{j}")
            apart[job.apart].append(f"j{j}")
        written = Written(
            times=times,
            speeds={names[v]: speed for v, speed in self.speeds.items()},
            max_jobs={names[v]: most for v, most in self.max_jobs.items()},
            together=[group for label, group in together.items() if label is not None],
            apart=[group for label, group in apart.items() if label is not None],
        )
        return with_rules(self._plain(), written)

    def _plain(self) -> Instance:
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
