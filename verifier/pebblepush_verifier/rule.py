"""The terms that all certificates share: dedicated load, free, big and small jobs, and "fits".

Every certificate supposes that a schedule of makespan at most t exists, and contradicts that.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Self

from attrs import evolve, frozen

from pebblepush_verifier.claims import RejectedError
from pebblepush_verifier.documents import shown
from pebblepush_verifier.instance import Instance


def is_big(weight: int, t: int) -> bool:
    """No machine holds two big jobs."""
    return 2 * weight > t


def fits(weight: int, dedicated: int, t: int) -> bool:
    return dedicated + weight <= t


def step_of(weights: Iterable[int]) -> int:
    """The greatest number of which these weights are all multiples, or 1 if there is none."""
    return math.gcd(*weights) or 1


def rounded_down(room: str, step: int) -> str:
    """Jobs that all weigh multiples of `step` cannot use the remainder."""
    return f"(* {step} (div {room} {step}))"


class Index:
    """Look-ups in an instance, each built when first needed and then shared by all cases."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    @cached_property
    def machine_number(self) -> dict[str, int]:
        return {name: v for v, name in enumerate(self.instance.machines)}

    @cached_property
    def job_number(self) -> dict[str, int]:
        return {name: j for j, name in enumerate(self.instance.jobs)}

    def machine(self, name: str) -> int:
        """The number of a machine that a certificate names."""
        if name not in self.machine_number:
            raise RejectedError("certificate-machines-known", f"no machine {shown(name)}")
        return self.machine_number[name]

    @cached_property
    def choosy_jobs(self) -> list[list[int]]:
        """For each machine, the jobs that may use it and some other machine, but not all."""
        jobs: list[list[int]] = [[] for _ in self.instance.machines]
        for j, eligible in enumerate(self.instance.eligible):
            if 1 < len(eligible) < len(self.instance.machines):
                for v in eligible:
                    jobs[v].append(j)
        return jobs


@frozen
class Case:
    """An instance at the guess t, with the jobs that the enclosing splits have placed.

    A job is free if it still has a choice of machines. All other jobs are in `dedicated`.
    """

    instance: Instance
    index: Index
    t: int
    dedicated: Sequence[int]
    placed: Mapping[int, int]
    label: str  # how a message about this case begins

    @classmethod
    def of(cls, instance: Instance, t: int) -> Self:
        """The whole instance, before any split."""
        dedicated = list(instance.dedicated)
        for weight, eligible in zip(instance.weights, instance.eligible, strict=True):
            if len(eligible) == 1:
                dedicated[eligible[0]] += weight
        return cls(instance, Index(instance), t, dedicated, placed={}, label="")

    def placing(self, j: int, v: int) -> Self:
        """The case in which the free job j has only machine v."""
        dedicated = list(self.dedicated)
        dedicated[v] += self.instance.weights[j]
        job, machine = self.instance.jobs[j], self.instance.machines[v]
        label = f"with job {shown(job)} on {shown(machine)}, "
        return evolve(self, dedicated=dedicated, placed={**self.placed, j: v}, label=label)

    def machines_of(self, j: int) -> Sequence[int]:
        return (self.placed[j],) if j in self.placed else self.instance.eligible[j]

    def is_free(self, j: int) -> bool:
        return len(self.machines_of(j)) > 1

    def may_go_anywhere(self, j: int) -> bool:
        return len(self.machines_of(j)) == len(self.dedicated)

    def fits_on(self, j: int, v: int) -> bool:
        return fits(self.instance.weights[j], self.dedicated[v], self.t)

    def room(self, v: int) -> int:
        """What machine v has left for free jobs. It may be negative."""
        return self.t - self.dedicated[v]

    def big_jobs(self) -> list[int]:
        weights = enumerate(self.instance.weights)
        return [j for j, weight in weights if is_big(weight, self.t) and self.is_free(j)]

    def confined_weights(self, activated: set[int]) -> list[int]:
        """The weights of the small jobs whose machines are all activated."""
        is_everything = len(activated) == len(self.dedicated)
        confined = []
        for j, weight in enumerate(self.instance.weights):
            eligible = self.instance.eligible[j]
            if len(eligible) > len(activated):  # saves a pass over a long list
                continue
            is_inside = is_everything or activated.issuperset(eligible)
            if is_inside and self.is_free(j) and not is_big(weight, self.t):
                confined.append(weight)
        return confined

    def machine(self, name: str) -> int:
        return self.index.machine(name)

    def machines(self, names: Iterable[str]) -> set[int]:
        return {self.machine(name) for name in names}
