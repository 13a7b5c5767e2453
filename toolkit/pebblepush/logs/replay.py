"""Re-check a step log, ours or another implementation's, against the paper."""

from collections.abc import Callable, Sequence

from attrs import frozen

from pebblepush.instance import Instance
from pebblepush.instance.paper import reference_instance
from pebblepush.logs.log_reader import Log, Step, open_log
from pebblepush.logs.step_log import STEP_NAMES, describe
from pebblepush.support.output import FilePath
from pebblepush_reference.events import Guess, SearchEnded
from pebblepush_reference.invariants import Checker, Report, StepKind, Violation
from pebblepush_reference.invariants.report import ORDER_OF_STEPS


@frozen
class Replayed:
    """`fault` names the first step that the paper does not allow."""

    steps: int
    checks: int
    fault: str | None
    shown: Sequence[str] = ()
    """The procedures that ran, and the ratio that a search claimed and met."""
    refused_step: int | None = None
    """None if the log passes, or only stops too early."""


def replay(path: FilePath) -> Replayed:
    """The log's own check lines are passed over: every check is made again."""
    with open_log(path) as log:
        return replay_log(log)


def replay_log(log: Log, on_step: Callable[[Step], None] = lambda step: None) -> Replayed:
    """`on_step` hears each step up to the first that is refused. Nothing after that is read."""
    report = Report()
    checker = Checker(reference_instance(log.instance), report)
    steps = 0
    shown: dict[str, None] = {}  # in order, and each once
    for step in log.steps:
        on_step(step)
        steps = step.number
        try:
            checker(step.event)
        except Violation as violation:
            reason = _why_refused(log.instance, checker, step, violation)
            checks = report.passed.total()
            return Replayed(steps, checks, f"{step.place}: {reason}", refused_step=steps)
        if isinstance(step.event, Guess):
            shown[step.event.procedure] = None
        elif isinstance(step.event, SearchEnded):
            shown[f"ratio {step.event.ratio}"] = None
    fault = None
    if not (log.has_end and _could_end(checker)):
        fault = f"line {log.last_line}: the log stops before its run has ended. {_next(checker)}"
    return Replayed(steps, report.passed.total(), fault, list(shown))


def _why_refused(instance: Instance, checker: Checker, step: Step, violation: Violation) -> str:
    if violation.check.statement == ORDER_OF_STEPS:
        return f"this step is out of place. {_next(checker)}"
    reason = describe(instance, violation.check)
    if StepKind.of(step.event) in checker.expected_steps():  # only its fields are wrong
        return reason
    return f"{reason}. {_next(checker)}"


def _could_end(checker: Checker) -> bool:
    """Some guess has been decided, and none is open."""
    is_any_decided = bool(checker.makespan_at) or max(checker.refuted) >= 0
    return is_any_decided and checker.guess is None


def _next(checker: Checker) -> str:
    names = []
    for kind in checker.expected_steps():
        name = STEP_NAMES[kind.event_type]
        names.append(name if kind.variant is None else f"{name} ({kind.variant})")
    if _could_end(checker):
        names.append("end")
    return f"Expected here: {' or '.join(names)}"
