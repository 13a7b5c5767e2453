"""The question "does everything fit within t?", with equal jobs and equal machines as one kind."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

from attrs import evolve, frozen

from pebblepush_reference.instance import Instance


@frozen
class JobKind:
    """Jobs that weigh the same, may use the same machines, and are still to be placed."""

    weight: int
    jobs: tuple[int, ...]


@frozen
class MachineKind:
    """Machines of one family that have the same room left."""

    family: int
    room: int
    machines: tuple[int, ...]


@frozen
class Configuration:
    """What a machine of a family could hold: a job's kind for each job, heaviest first."""

    family: int
    contents: tuple[int, ...]


def families(problem: Instance) -> list[int]:
    """For each machine, the first machine that may run the same jobs."""
    choosy_jobs: list[list[int]] = [[] for _ in problem.machines]
    for j, job in enumerate(problem.jobs):
        if 1 < len(job.machines) < len(problem.machines):
            for v in job.machines:
                choosy_jobs[v].append(j)
    first: dict[tuple[int, ...], int] = {}
    return [first.setdefault(tuple(jobs), v) for v, jobs in enumerate(choosy_jobs)]


@frozen(slots=False)
class Packing:
    """Job kinds are numbered lightest first, and keep their numbers as jobs are placed.

    A family is the machines that may run the same jobs, and `eligible` has the kinds of those
    jobs. The machine kinds of a family are listed by their room, the least first.
    """

    t: int
    job_kinds: Sequence[JobKind]
    machine_kinds: Sequence[MachineKind]
    eligible: dict[int, list[int]]

    @classmethod
    def of(cls, problem: Instance, t: int) -> Packing:
        family_of = families(problem)
        every_family = tuple(sorted(set(family_of)))
        alike: dict[tuple[int, tuple[int, ...]], list[int]] = {}
        for j, job in problem.movable.items():
            usable = every_family
            if len(job.machines) < len(family_of):
                usable = tuple(sorted({family_of[v] for v in job.machines}))
            alike.setdefault((job.weight, usable), []).append(j)
        job_kinds: list[JobKind] = []
        eligible: dict[int, list[int]] = {family: [] for family in every_family}
        for (weight, usable), jobs in sorted(alike.items()):
            for family in usable:
                eligible[family].append(len(job_kinds))
            job_kinds.append(JobKind(weight, tuple(jobs)))
        singles = [
            MachineKind(family_of[v], t - problem.dedicated_load[v], (v,)) for v in problem.machines
        ]
        return cls(t, job_kinds, _merged(singles), eligible)

    @cached_property
    def demand(self) -> list[int]:
        """How many jobs of each kind are left."""
        return [len(kind.jobs) for kind in self.job_kinds]

    @cached_property
    def weights(self) -> list[int]:
        return [kind.weight for kind in self.job_kinds]

    @cached_property
    def kinds_left(self) -> list[int]:
        return [k for k, count in enumerate(self.demand) if count]

    @cached_property
    def machine_count(self) -> int:
        return sum(len(kind.machines) for kind in self.machine_kinds)

    @cached_property
    def largest_room(self) -> dict[int, int]:
        """For each family that has machines left."""
        return {kind.family: kind.room for kind in self.machine_kinds}

    @cached_property
    def total_room(self) -> int:
        return sum(kind.room * len(kind.machines) for kind in self.machine_kinds)

    @cached_property
    def spare_room(self) -> int:
        """The room that stays empty in any schedule within t."""
        return self.total_room - sum(kind.weight * len(kind.jobs) for kind in self.job_kinds)

    def weight_of(self, contents: Iterable[int]) -> int:
        return sum(map(self.weights.__getitem__, contents))

    def still_free(self, contents: Sequence[int]) -> tuple[int, ...]:
        """The contents without the jobs that have been placed since."""
        kept: list[int] = []
        for k, copies in Counter(contents).items():
            kept += [k] * min(copies, self.demand[k])
        return tuple(kept)

    def configuration(self, fill: Fill) -> Configuration:
        return Configuration(self.machine_kinds[fill.machine_kind].family, fill.contents)

    def configurations_of(self, placement: Sequence[int]) -> list[Configuration]:
        """What each machine holds in a schedule, without the lightest jobs that do not fit."""
        kind_of = {v: kind for kind in self.machine_kinds for v in kind.machines}
        room = {v: kind.room for v, kind in kind_of.items()}
        held: dict[int, list[int]] = {v: [] for v in kind_of}
        for k in reversed(self.kinds_left):
            for j in self.job_kinds[k].jobs:
                v = placement[j]
                if self.weights[k] <= room[v]:
                    room[v] -= self.weights[k]
                    held[v].append(k)
        return [Configuration(kind_of[v].family, tuple(held[v])) for v in held]

    def at(self, t: int) -> Packing:
        """The same question for another t."""
        kinds = [evolve(kind, room=kind.room + t - self.t) for kind in self.machine_kinds]
        return evolve(self, t=t, machine_kinds=kinds)

    def heaviest(self, count: int) -> Packing:
        """The same question for only so many of the jobs."""
        job_kinds = []
        for kind in reversed(self.job_kinds):
            jobs = kind.jobs[:count]
            job_kinds.append(JobKind(kind.weight, jobs))
            count -= len(jobs)
        return evolve(self, job_kinds=job_kinds[::-1])

    def with_job_on(self, k: int, machine: int) -> Packing:
        """The first job of kind k has become dedicated load of the machine."""
        job_kinds = list(self.job_kinds)
        job_kinds[k] = JobKind(self.weights[k], job_kinds[k].jobs[1:])
        machine_kinds = []
        for kind in self.machine_kinds:
            machine_kinds.append(_without(kind, machine))
            if machine in kind.machines:
                room = kind.room - self.weights[k]
                machine_kinds.append(MachineKind(kind.family, room, (machine,)))
        return evolve(self, job_kinds=job_kinds, machine_kinds=_merged(machine_kinds))

    def after(self, fills: Iterable[Fill]) -> Remainder:
        """Each fill uses up one machine of its kind, and its jobs, as far as these are left."""
        free_jobs = [list(kind.jobs) for kind in self.job_kinds]
        free_machines = [list(kind.machines) for kind in self.machine_kinds]
        placed = {}
        for fill in fills:
            if not free_machines[fill.machine_kind]:
                continue
            machine = free_machines[fill.machine_kind].pop()
            for k in fill.contents:
                if free_jobs[k]:
                    placed[free_jobs[k].pop()] = machine
        job_kinds = [
            kind if len(jobs) == len(kind.jobs) else JobKind(kind.weight, tuple(jobs))
            for kind, jobs in zip(self.job_kinds, free_jobs, strict=True)
        ]
        machine_kinds = [
            MachineKind(kind.family, kind.room, tuple(machines))
            for kind, machines in zip(self.machine_kinds, free_machines, strict=True)
            if machines
        ]
        return Remainder(evolve(self, job_kinds=job_kinds, machine_kinds=machine_kinds), placed)


@frozen
class Fill:
    """All that one machine of a kind is to hold."""

    machine_kind: int
    contents: tuple[int, ...]


@frozen
class Remainder:
    """What is left to pack, and the machine of each job that is not."""

    packing: Packing
    placed: dict[int, int]


def _without(kind: MachineKind, machine: int) -> MachineKind:
    return evolve(kind, machines=tuple(v for v in kind.machines if v != machine))


def _merged(kinds: Iterable[MachineKind]) -> list[MachineKind]:
    """One kind for each family and room, the least room of a family first."""
    alike: dict[tuple[int, int], list[int]] = {}
    for kind in kinds:
        alike.setdefault((kind.family, kind.room), []).extend(kind.machines)
    return [
        MachineKind(family, room, tuple(machines))
        for (family, room), machines in sorted(alike.items())
        if machines
    ]
