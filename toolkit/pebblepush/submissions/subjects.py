"""What outputs are audited against: an instance, or a model and perhaps its data."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Protocol

from attrs import evolve

from pebblepush.auditing.judge import Checked, check_candidate, gather_evidence, judge, nearer_to
from pebblepush.auditing.models.checking import CheckedSolution, check_solution
from pebblepush.auditing.models.comparing import Comparison, compare, side_rows_text
from pebblepush.auditing.models.evidence import gather
from pebblepush.auditing.models.judging import judge_solution, marks_of
from pebblepush.auditing.report import AuditReport
from pebblepush.errors import InputError, warn
from pebblepush.inputs.models.drafts import ModelFile
from pebblepush.inputs.schedules import read_schedule
from pebblepush.inputs.schedules.model_solutions import read_solution
from pebblepush.inputs.structure import find_structure
from pebblepush.inputs.structure.found import Structure
from pebblepush.instance import Instance
from pebblepush.results.answers import Answer, Decision
from pebblepush.submissions.requests import Request, with_added
from pebblepush.support.wording import counted, shown, some_of
from pebblepush.verifying import NO_COQ_FOR_MODELS

SECONDS_TO_SPARE_MOVES = 2
SENSE_WAS_LOST = (
    "the solver maximised, but the model's file states no sense. Write the model as LP, or put "
    "the line `OBJSENSE MAX` before ROWS"
)


class Subject(Protocol):
    """Outputs are checked one by one, and then judged on the same evidence."""

    def check(self, output: object, request: Request) -> Any: ...

    def reports(self, submissions: Sequence[Any], request: Request) -> list[AuditReport]: ...


class InstanceSubject:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        _warn_of_idle_machines(instance)

    def check(self, output: object, request: Request) -> Checked:
        if isinstance(output, Answer | Decision):
            output = output.to_document()
        candidate = read_schedule(self.instance, output, request.options)
        claims = with_added(candidate.claims, request)
        return check_candidate(self.instance, evolve(candidate, claims=claims))

    def reports(self, submissions: Sequence[Checked], request: Request) -> list[AuditReport]:
        evidence = gather_evidence(self.instance, submissions, request.time_limit)
        seconds = min(request.time_limit, SECONDS_TO_SPARE_MOVES)
        reports = []
        for checked in submissions:
            near = nearer_to(checked, evidence, seconds) if request.spares_moves else evidence
            reports.append(judge(self.instance, checked, near, request.coq))
        return reports


def _warn_of_idle_machines(instance: Instance) -> None:
    """Often a sign that a name is misspelt."""
    if any(len(choices) == len(instance.machines) for choices in instance.eligible):
        return
    usable = {v for choices in instance.eligible for v in choices}
    idle = [name for v, name in enumerate(instance.machines) if v not in usable]
    if idle and instance.jobs:
        warn(f"no job may use the machine{'s' * (len(idle) > 1)} {some_of(idle, shown)}")


class ModelSubject:
    def __init__(self, file: ModelFile, data: Instance | None) -> None:
        self.file = file
        self.data = data
        if data is not None:
            _warn_of_idle_machines(data)

    @cached_property
    def _found(self) -> Structure | None:
        return find_structure(self.file.model)

    @cached_property
    def _comparison(self) -> Comparison | None:
        return None if self.data is None else compare(self.file.model, self._found, self.data)

    @property
    def structure(self) -> Structure | None:
        return self._found if self._comparison is None else self._comparison.structure

    def structure_text(self) -> str:
        if self.structure is None:
            return "no rows assign jobs and bound loads by the objective"
        instance = self.structure.instance
        size = (
            f"{counted(len(instance.jobs), 'job')} on {counted(len(instance.machines), 'machine')}"
        )
        return f"{size}; {side_rows_text(self.structure)}"

    def check(self, output: object, request: Request) -> CheckedSolution:
        if request.coq:
            raise InputError(NO_COQ_FOR_MODELS)
        submitted = read_solution(self.file.model, output, self._steps(), request.options.encoding)
        if submitted.says_maximised and not self.file.states_its_sense:
            raise InputError(SENSE_WAS_LOST)
        submitted = evolve(submitted, claims=with_added(submitted.claims, request))
        return check_solution(self.file.model, submitted)

    def _steps(self) -> Instance | None:
        """The instance, if the model's objective is just its makespan."""
        found = self._found
        is_plain = found and not found.doubts and (found.witness.base, found.witness.unit) == (0, 1)
        return found.instance if found and is_plain else None

    def reports(
        self, submissions: Sequence[CheckedSolution], request: Request
    ) -> list[AuditReport]:
        model, structure = self.file.model, self.structure
        known = [checked.point for checked in submissions if checked.point is not None]
        marks = [mark for checked in submissions for mark in marks_of(model, checked)]
        stops_early = request.max_gap is not None
        relaxed = structure if known or marks else None
        seconds = min(request.time_limit, SECONDS_TO_SPARE_MOVES) if request.spares_moves else 0
        interval = gather(model, relaxed, known, marks, request.time_limit, stops_early, seconds)
        data = None if self._comparison is None else self._comparison.finding
        return [judge_solution(self.file, structure, x, interval, data) for x in submissions]
