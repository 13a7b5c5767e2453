"""What a finding must rest on: results that the verifier has accepted.

The judge works out each finding and words it. This module then checks it against the verifier's
own reading of those results, so a fault in the judge, the solver or their arithmetic ends in an
error, and never in a false finding.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from attrs import field, frozen

from pebblepush.errors import InvariantError
from pebblepush.inputs.schedules.candidates import Stated
from pebblepush.instance import Instance, loads_of
from pebblepush.instance.validity import Entry
from pebblepush.results.answers import with_format
from pebblepush.support.exact import INTEGRALITY_TOLERANCE
from pebblepush_verifier import Verdict, check
from pebblepush_verifier.result import Result, result_from_document


@frozen
class Examined:
    """A result, and the verifier's verdict on it. Making one is the only way to get a verdict."""

    instance: Instance = field(repr=False)
    document: dict[str, Any] = field(repr=False)
    _result: Result = field(init=False, repr=False)
    verdict: Verdict = field(init=False)

    @_result.default
    def _parse(self) -> Result:
        return result_from_document(self.document)

    @verdict.default
    def _verify(self) -> Verdict:
        return check.verify(self.instance, self._result)

    @property
    def makespan(self) -> Fraction:
        """Some schedule has exactly this makespan."""
        if not self.verdict or self._result.makespan is None:
            raise InvariantError(f"the verifier confirmed no schedule: {self.verdict}")
        return Fraction(self._result.makespan)

    @property
    def lower_bound(self) -> Fraction:
        """No schedule is below this."""
        if not self.verdict:
            raise InvariantError(f"the verifier confirmed no bound: {self.verdict}")
        return Fraction(self._result.lower_bound or 0)

    @property
    def shows_infeasible(self) -> bool:
        return bool(self.verdict) and self._result.infeasible

    @property
    def shows_a_schedule(self) -> bool:
        return bool(self.verdict) and self._result.assignment is not None


def examine_schedule(instance: Instance, entries: Iterable[Entry]) -> Examined | None:
    """The entries as they were submitted, or None if they do not put each job in one place.

    On purpose, this shares no code with `check_entries`: each is a check on the other.
    """
    assignment: dict[str, str] = {}
    for job, machine, value in entries:
        if value == 0 or -INTEGRALITY_TOLERANCE <= value <= INTEGRALITY_TOLERANCE:
            continue
        is_one = value == 1 or -INTEGRALITY_TOLERANCE <= value - 1 <= INTEGRALITY_TOLERANCE
        if not is_one or job in assignment:
            return None
        assignment[job] = machine
    position = {name: v for v, name in enumerate(instance.machines)}
    if assignment.keys() != set(instance.jobs) or not position.keys() >= set(assignment.values()):
        return None
    loads = loads_of(instance, [position[assignment[job]] for job in instance.jobs])
    makespan = instance.amount(max(loads, default=0))
    claims = {"assignment": assignment, "makespan": makespan}
    return Examined(instance, with_format(claims, has_rules=instance.rules is not None))


@frozen(kw_only=True)
class Grounds:
    """A question, with the results that settle it."""

    question: str
    schedule: Examined | None = None
    """The submitted schedule."""
    evidence: Examined | None = None
    """The best schedule and bound known, or for `certificate` the file's own result."""
    stated: Sequence[Stated] = ()

    def confirm(self) -> bool:
        schedule, evidence = self.schedule, self.evidence
        if self.question == "infeasible" and evidence is not None:
            return evidence.shows_infeasible
        if self.question == "schedule" and schedule is not None:
            return schedule.verdict.status == "verified"
        if self.question == "certificate" and evidence is not None:
            return evidence.verdict.status == "verified"
        if self.question == "makespan" and schedule is not None and self.stated:
            return all(stated.is_within_reach(schedule.makespan) for stated in self.stated)
        if self.question == "optimal" and schedule is not None and evidence is not None:
            return schedule.makespan <= evidence.lower_bound
        if self.question == "bound" and evidence is not None and self.stated:
            above = [stated for stated in self.stated if stated.value > evidence.lower_bound]
            return all(stated.is_within_reach(evidence.lower_bound) for stated in above)
        return False

    def refute(self) -> bool:
        schedule, evidence = self.schedule, self.evidence
        is_no_schedule = schedule is None or schedule.verdict.status == "rejected"
        if self.question in ("schedule", "optimal") and is_no_schedule:
            return True
        if self.question == "infeasible" and evidence is not None:
            return evidence.shows_a_schedule
        if self.question == "certificate" and evidence is not None:
            return evidence.verdict.status == "rejected"
        if self.question == "makespan" and schedule is not None:
            return any(stated.value != schedule.makespan for stated in self.stated)
        if self.question == "optimal" and schedule is not None and evidence is not None:
            return evidence.makespan < schedule.makespan
        if self.question == "bound" and evidence is not None:
            return any(evidence.makespan < stated.value for stated in self.stated)
        return False
