"""Re-check a step log, ours or another implementation's, against the paper."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from attrs import frozen

from pebblepush.instance import Instance
from pebblepush.instance.paper import reference_instance
from pebblepush.logs.log_reader import Log, Step, open_log
from pebblepush.logs.step_log import STEP_NAMES, describe
from pebblepush.support.output import FilePath
from pebblepush.support.wording import counted
from pebblepush.support.wording import shown as quoted
from pebblepush_reference.events import Event, Guess, Refuted, Scheduled, SearchEnded, Started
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
    conclusion: str = ""
    """The instance's size, the best makespan and the best bound."""
    checked_by: str | None = None
    """Words for the proved checker that had its say, if one did."""


def replay(path: FilePath, instance: Instance | None = None) -> Replayed:
    """The log's own check lines are passed over: every check is made again.

    If `instance` is given, a log for any other is refused.
    """
    with open_log(path) as log:
        return other_instance(log, instance) or replay_log(log)


def other_instance(log: Log, instance: Instance | None) -> Replayed | None:
    """The refusal of a log that is not about this instance. The order of ids does not matter."""
    if instance is None:
        return None
    difference = _difference(log.instance, instance)
    if difference is None:
        return None
    return Replayed(0, 0, f"the log is for another instance: {difference}")


def _difference(logged: Instance, given: Instance) -> str | None:
    if logged.rules != given.rules:
        return "the rules differ"
    for noun, facts_of in ("machine", _machine_facts), ("job", _job_facts):
        in_log, in_given = facts_of(logged), facts_of(given)
        for name in in_log | in_given:
            if name not in in_log:
                return f"it lacks the {noun} {quoted(name)}"
            if name not in in_given:
                return f"it also has a {noun} {quoted(name)}"
            if in_log[name] != in_given[name]:
                return f"the {noun} {quoted(name)} differs"
    return None


def _machine_facts(instance: Instance) -> dict[str, object]:
    loads = zip(instance.machines, instance.dedicated, strict=True)
    return {name: Fraction(load, instance.scale) for name, load in loads}


def _job_facts(instance: Instance) -> dict[str, object]:
    facts: dict[str, object] = {}
    for j, name in enumerate(instance.jobs):
        eligible = instance.eligible[j]
        is_anywhere = len(eligible) == len(instance.machines)
        machines = None if is_anywhere else {instance.machines[v] for v in eligible}
        facts[name] = (Fraction(instance.weights[j], instance.scale), machines)
    return facts


def replay_log(log: Log, on_step: Callable[[Step], None] = lambda step: None) -> Replayed:
    """`on_step` hears each step up to the first that is refused. Nothing after that is read."""
    report = Report()
    checker = Checker(reference_instance(log.instance), report)
    steps = 0
    shown: dict[str, None] = {}  # in order, and each once
    procedure = ""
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
            procedure = step.event.procedure
        elif _shows_a_run(procedure, step.event):
            shown[procedure] = None
        elif isinstance(step.event, SearchEnded):
            shown[f"ratio {step.event.ratio}"] = None
    fault = None
    if not (log.has_end and _could_end(checker)):
        fault = f"line {log.last_line}: the log stops before its run has ended. {_next(checker)}"
    conclusion = _conclusion(log.instance, checker)
    return Replayed(steps, report.passed.total(), fault, list(shown), conclusion=conclusion)


def _shows_a_run(procedure: str, event: Event) -> bool:
    """A guess may be refuted before the procedure that it names has begun."""
    if procedure != "matching":
        return isinstance(event, Started)
    if isinstance(event, Refuted):
        return event.reason == "no-matching"
    return isinstance(event, Scheduled)


def _conclusion(instance: Instance, checker: Checker) -> str:
    jobs, machines = counted(len(instance.jobs), "job"), counted(len(instance.machines), "machine")
    facts = [f"{jobs} on {machines}"]
    if checker.makespan_at:
        facts.append(f"makespan {instance.text(min(checker.makespan_at.values()))}")
    if max(checker.refuted) >= 0:
        facts.append(f"OPT >= {instance.text(max(checker.refuted) + 1)}")
    return ", ".join(facts)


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
