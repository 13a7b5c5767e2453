"""Run a scheduler on one instance after another, and keep the score."""

import copy
import sys
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from typing import Any

from attrs import evolve, frozen

from pebblepush.errors import InputError
from pebblepush.inputs.schedules import read_schedule
from pebblepush.inputs.schedules.plans import SchedulePlan
from pebblepush.instance import Instance
from pebblepush.instance.validity import Entry, check_entries
from pebblepush.results.answers import Answer, Decision
from pebblepush.testing.optimum import Bracket, bracket_optimum, makespan_of
from pebblepush.testing.programs import CannotStartError

READ_AS = "literal,ids,listed"
"""Ids are taken as they stand. An audit tries other readings, which would excuse an off-by-one."""

Scheduler = Callable[[Instance], Any]
"""Returns a dict from job id to machine id, or anything else that `audit` takes."""


@frozen
class Crashed:
    instance: Instance
    error: Exception


@frozen
class Invalid:
    instance: Instance
    schedule: Any


@frozen
class Measured:
    """A valid schedule, beside what is known of the optimum."""

    instance: Instance
    schedule: Any
    placement: Sequence[int]
    makespan: int
    optimum: Bracket

    @property
    def ratio(self) -> Fraction:
        """Against the best schedule known, so the true ratio is no lower."""
        return ratio_of(self.makespan, self.optimum.makespan)


Trial = Crashed | Invalid | Measured


def ratio_of(makespan: int | Fraction, best: int | Fraction) -> Fraction:
    """If the best is 0 then every load is, and any schedule is optimal."""
    return Fraction(makespan) / best if best else Fraction(1)


def placement_of(instance: Instance, schedule: Any) -> Sequence[int] | None:
    """Each job's machine, or None if this is not a valid schedule."""
    try:
        entries = entries_of(instance, schedule)
    except InputError:
        return None
    return check_entries(instance, entries).placement


def entries_of(instance: Instance, schedule: Any) -> Sequence[Entry]:
    """The usual dict from job to machine is spared the audit's search for a layout."""
    has_the_jobs = type(schedule) is dict and schedule.keys() == set(instance.jobs)
    if has_the_jobs and all(type(machine) is str for machine in schedule.values()):
        return [Entry(job, machine) for job, machine in schedule.items()]
    if isinstance(schedule, Answer | Decision):
        schedule = schedule.to_document()
    try:
        return read_schedule(instance, schedule, SchedulePlan(read_as=READ_AS)).entries
    except InputError:  # a square matrix has a row for each job
        return read_schedule(
            instance, schedule, SchedulePlan(read_as=f"{READ_AS},job-first")
        ).entries


class Examiner:
    """The scheduler is asked once about an instance, so even a random one has one answer."""

    def __init__(self, scheduler: Scheduler, claimed: Fraction | None) -> None:
        self.scheduler = scheduler
        self.claimed = claimed
        self.on_failure: Callable[[Instance], None] = lambda instance: None
        """Hears the instance of the failure that is about to be reported."""
        self.trials: dict[Hashable, Trial | None] = {}

    def has_tried(self, instance: Instance) -> bool:
        return key_of(instance) in self.trials

    def examine(self, instance: Instance, hint: Sequence[int] | None = None) -> Trial | None:
        """`hint` is a good placement. None means that the scheduler's `assume` skipped this one."""
        key = key_of(instance)
        if key not in self.trials:
            self.trials[key] = self._run(instance, hint)
        return self.trials[key]

    def is_failure(self, trial: Trial) -> bool:
        if not isinstance(trial, Measured):
            return True
        return self.claimed is not None and trial.ratio > self.claimed

    def is_open(self, trial: Measured) -> bool:
        """The optimum is not known, and its bound does not settle the claim."""
        if trial.optimum.is_exact:
            return False
        return self.claimed is None or trial.makespan > self.claimed * trial.optimum.bound

    def tried(self) -> int:
        return sum(trial is not None for trial in self.trials.values())

    def measured(self) -> list[Measured]:
        return [trial for trial in self.trials.values() if isinstance(trial, Measured)]

    def first_breakdown(self) -> Crashed | Invalid | None:
        broken = (trial for trial in self.trials.values() if isinstance(trial, Crashed | Invalid))
        return next(broken, None)

    def narrow(self, trial: Measured, optimum: Bracket) -> None:
        self.trials[key_of(trial.instance)] = evolve(trial, optimum=optimum)

    def _run(self, instance: Instance, hint: Sequence[int] | None) -> Trial | None:
        try:
            schedule = self.scheduler(copied(instance))
        except CannotStartError:
            raise
        except Exception as error:
            return None if _is_assumption(error) else Crashed(instance, error)
        except BaseException as stop:  # Ctrl-C, most likely because the scheduler hangs
            stop.add_note(f"The scheduler was working on {instance!r}")
            raise
        placement = placement_of(instance, schedule)
        if placement is None:
            return Invalid(instance, _snapshot(schedule))
        known = [placement] if hint is None else [hint, placement]
        optimum = bracket_optimum(instance, known)
        makespan = makespan_of(instance, placement)
        return Measured(instance, _snapshot(schedule), placement, makespan, optimum)


def key_of(instance: Instance) -> Hashable:
    columns = instance.machines, instance.jobs, instance.weights, instance.dedicated
    return (
        *map(tuple, columns),
        tuple(map(tuple, instance.eligible)),
        instance.scale,
        repr(instance.rules),
    )


def copied(instance: Instance) -> Instance:
    """A scheduler may sort the weights in place, or add its loads to `dedicated`."""
    return evolve(
        instance,
        machines=list(instance.machines),
        jobs=list(instance.jobs),
        weights=list(instance.weights),
        eligible=list(instance.eligible),
        dedicated=list(instance.dedicated),
    )


def _snapshot(schedule: Any) -> Any:
    """A scheduler may fill the same dict on its next call."""
    return copy.copy(schedule) if isinstance(schedule, dict | list) else schedule


def _is_assumption(error: Exception) -> bool:
    errors = sys.modules.get("hypothesis.errors")
    return errors is not None and isinstance(error, errors.UnsatisfiedAssumption)
