"""`audit`: read what was submitted, and have it judged."""

from typing import Any

from pebblepush.auditing.report import AuditReport
from pebblepush.errors import InputError
from pebblepush.inputs.models import model_at, read_model
from pebblepush.inputs.schedules.plans import DEFAULT_PATTERN, SchedulePlan
from pebblepush.instance import Amount, Instance
from pebblepush.submissions.requests import Request, claimed_number
from pebblepush.submissions.subjects import InstanceSubject, ModelSubject, Subject
from pebblepush.support import arguments
from pebblepush.support.output import FilePath
from pebblepush.support.strict import require_path


def audit(
    instance: Instance | FilePath,
    schedule: Any,
    *,
    claim_optimal: bool = False,
    claim_makespan: Amount | str | None = None,
    claim_bound: Amount | str | None = None,
    pattern: str = DEFAULT_PATTERN,
    time_limit: float = 10.0,
    read_as: str | None = None,
    sheet: str | None = None,
    coq: bool = False,
    model: FilePath | None = None,
    max_gap: Amount | None = None,
) -> AuditReport:
    """Judge a schedule: a file's path, or a dict, list, array, Series or DataFrame.

    `pattern`, `read_as` and `sheet` say how to read it, where that cannot be worked out.
    With `coq`, Coq checks the results that the findings rest on as well.

    `instance` may be the path of the solver's own model. Or that is given as `model`, and is then
    compared with the instance too. `max_gap=0.01` asks if the schedule is within 1% of optimal.
    """
    arguments.check_flag("claim_optimal", claim_optimal)
    arguments.check_flag("coq", coq)
    request = Request(
        options=SchedulePlan(pattern=pattern, read_as=read_as, sheet=sheet),
        optimal=bool(claim_optimal),
        makespan=claimed_number(claim_makespan, "claim_makespan"),
        bound=claimed_number(claim_bound, "claim_bound"),
        max_gap=None if max_gap is None else arguments.relative_gap(max_gap, "max_gap"),
        time_limit=arguments.seconds(time_limit),
        coq=bool(coq),
    )
    subject = _subject(instance, model)
    return subject.reports([subject.check(schedule, request)], request)[0]


def _subject(instance: Instance | FilePath, model: FilePath | None) -> Subject:
    if not isinstance(instance, Instance):
        if model is not None:
            raise InputError("instance: with `model`, expected an Instance to compare it with")
        return ModelSubject(model_at(instance), None)
    if model is None:
        return InstanceSubject(instance)
    require_path(model, "model")
    return ModelSubject(read_model(model), instance)
