"""Hold one schedule to validity and to a ratio. What is reported is put to the verifier."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from attrs import frozen

from pebblepush.errors import InputError, InvariantError
from pebblepush.instance import Amount, Instance, check_instance
from pebblepush.results.answers import Answer, confirm, with_format
from pebblepush.solving.claims import schedule_claims
from pebblepush.solving.solver import solve_from
from pebblepush.submissions import audit
from pebblepush.support.arguments import seconds
from pebblepush.support.exact import Load
from pebblepush.support.wording import number_text
from pebblepush.testing.arguments import claimed_ratio
from pebblepush.testing.pasting import STAND_IN, invitation, regression_test
from pebblepush.testing.trials import READ_AS, entries_of, placement_of, ratio_of
from pebblepush.verifying import verify


class SchedulerError(AssertionError):
    """`evidence` is a verified better schedule, or None if the schedule was invalid.

    `test` is the source of a test that fails in the same way, unless the instance is large.
    """

    def __init__(
        self,
        fault: str,
        instance: Instance,
        schedule: Any,
        evidence: Answer | None,
        test: str | None = None,
    ) -> None:
        lines = [fault, f"instance: {instance!r}", f"schedule: {_written(schedule)}"]
        if evidence is not None:
            lines.append(f"better:   {evidence.assignment}")
        super().__init__("\n".join(lines) + invitation(test))
        self.fault = fault
        self.instance = instance
        self.schedule = schedule
        self.evidence = evidence
        self.test = test


class UnreadableScheduleError(SchedulerError, InputError):
    """What cannot be read as a schedule is both a scheduler's failure and a bad argument."""


def _written(schedule: object) -> str:
    try:
        return repr(schedule)
    except ValueError:  # an integer past Python's limit on digits
        return f"a value of type {type(schedule).__name__}"


@frozen
class Comparison:
    """A schedule and its makespan, beside the best schedule and bound known. All are verified."""

    schedule: dict[str, str]
    makespan: Load
    evidence: Answer

    @property
    def ratio(self) -> Fraction:
        return ratio_of(Fraction(self.makespan), Fraction(self.evidence.makespan))

    def is_within(self, claimed: Fraction) -> bool:
        return Fraction(self.makespan) <= claimed * Fraction(self.evidence.lower_bound)


def compare(
    instance: Instance, placement: Sequence[int], known: Sequence[Sequence[int]], time_limit: float
) -> Comparison:
    claims = schedule_claims(instance, placement)
    confirm(instance, claims)
    evidence = solve_from(instance, [placement, *known], time_limit)
    return Comparison(claims["assignment"], claims["makespan"], evidence)


def ratio_error(
    instance: Instance, schedule: Any, comparison: Comparison, claimed: Fraction, name: str
) -> SchedulerError:
    evidence = comparison.evidence
    if comparison.ratio <= claimed:
        raise InvariantError("the verified schedules do not show the failure that the kit found")
    fault = (
        f"makespan {number_text(comparison.makespan)} is above {claimed} times "
        f"{number_text(evidence.makespan)}, which can be reached"
    )
    test = regression_test(instance, name, claimed, evidence.assignment)
    return SchedulerError(fault, instance, schedule, evidence, test)


def validity_error(instance: Instance, schedule: Any, name: str) -> SchedulerError:
    test = regression_test(instance, name)
    try:
        finding = audit(instance, schedule, read_as=READ_AS, time_limit=0).findings["schedule"]
    except InputError as error:
        return UnreadableScheduleError(f"not a schedule: {error}", instance, schedule, None, test)
    if finding.status != "refuted" or _passes_for_valid(instance, schedule):
        raise InvariantError("the verifier does not reject a schedule that the kit found invalid")
    return SchedulerError(finding.reason, instance, schedule, None, test)


def _passes_for_valid(instance: Instance, schedule: Any) -> bool:
    """In the verifier's eyes. A job that is split or placed twice cannot even be put to it."""
    entries = [entry for entry in entries_of(instance, schedule) if entry.value != 0]
    assignment = {entry.job: entry.machine for entry in entries}
    if len(assignment) < len(entries) or any(entry.value != 1 for entry in entries):
        return False
    verdict = verify(instance, with_format({"assignment": assignment, "makespan": 0}))
    return bool(verdict) or verdict.condition == "makespan-holds"  # the one fault is our 0


def check_schedule(
    instance: Instance,
    schedule: Any,
    ratio: Amount | str | None = None,
    time_limit: float = 0.5,
    *,
    better: Any = None,
) -> bool:
    """Raise SchedulerError if the schedule is invalid, or provably above `ratio` times optimal.

    Only a better schedule counts as proof, never a bound. One is looked for during `time_limit`
    seconds, and one may be given as `better`. Returns whether the ratio is also certified to hold:
    False means that the question stayed open.
    """
    check_instance(instance)
    claimed = claimed_ratio(ratio)
    time_limit = seconds(time_limit)
    known = [] if better is None else [_valid_placement(instance, better)]
    placement = placement_of(instance, schedule)
    if placement is None:
        raise validity_error(instance, schedule, STAND_IN)
    if claimed is None:
        confirm(instance, schedule_claims(instance, placement))
        return True
    comparison = compare(instance, placement, known, time_limit=0)
    if not comparison.is_within(claimed):
        comparison = compare(instance, placement, known, time_limit)
    if comparison.ratio > claimed:
        raise ratio_error(instance, schedule, comparison, claimed, STAND_IN)
    return comparison.is_within(claimed)


def _valid_placement(instance: Instance, better: object) -> Sequence[int]:
    placement = placement_of(instance, better)
    if placement is None:
        raise InputError("better: expected a valid schedule for this instance")
    return placement
