"""`replay --coq`: after the run-time checks, the log checker that is proved in Coq has its say."""

import re
from collections.abc import Callable, Sequence
from typing import Literal

from attrs import evolve, frozen

from pebblepush.coq import extracted
from pebblepush.coq.log_terms import instance_term, step_term
from pebblepush.coq.result_terms import list_term
from pebblepush.errors import UndecidedError
from pebblepush.instance import Instance as UserInstance
from pebblepush.instance.paper import reference_instance
from pebblepush.logs.log_reader import Step, open_log
from pebblepush.logs.replay import Replayed, other_instance, replay_log
from pebblepush.support.output import FilePath
from pebblepush_proofs.coq_library import Build, CoqTimeoutError, Library
from pebblepush_proofs.coq_program import Program, program
from pebblepush_reference.events import Event
from pebblepush_reference.instance import Instance

CHECKER = "Logs.Checker"
TIMEOUT = 600.0
MAX_STEPS = 1_000_000
SMALL_STEPS = 200
"""Up to both small sizes the kernel runs the checker. Above, the extracted program does."""
SMALL_ENTRIES = 200
"""Machines, jobs, and the entries in the jobs' lists of machines."""

STEPS_IN_A_DEFINITION = 500
VERDICT = re.compile(r"= (Accepted|CutShort|IllFormed|RefusedAt (\d+)(?:%N)?)\s+: log_verdict")


@frozen
class LoggedRun:
    problem: Instance
    events: Sequence[Event]


@frozen
class CoqVerdict:
    """`step` is the first one refused, counted from 1."""

    status: Literal["Accepted", "RefusedAt", "CutShort", "IllFormed"]
    step: int | None = None


def replay_with_coq(
    path: FilePath,
    timeout: float = TIMEOUT,
    progress: Callable[[str], None] = lambda text: None,
    instance: UserInstance | None = None,
) -> Replayed:
    """A log passes only if both accept it. The time limit is on Coq's check, not on its build.

    Without an answer from Coq a refusal stands, and anything else is an UndecidedError.
    """
    library = Library.find()
    steps: list[Step] = []

    def keep(step: Step) -> None:
        if len(steps) <= MAX_STEPS:
            steps.append(step)

    with open_log(path) as log:
        refusal = other_instance(log, instance)
        if refusal is not None:
            return refusal
        replayed = replay_log(log, keep)
    run = LoggedRun(reference_instance(log.instance), [step.event for step in steps])
    try:
        if len(run.events) > MAX_STEPS:
            raise UndecidedError(f"the limit for Coq is {MAX_STEPS:,} steps, and the log has more")
        if _is_small(run):
            with library.build([CHECKER], progress) as build:
                progress("Coq: checking the log")
                (verdict,) = coq_verdicts(build, [run], timeout)
            checked_by = "checked by Coq's kernel"
        else:
            with program(library, progress) as built:
                progress("Coq's extracted checker: checking the log")
                verdict = extracted_verdict(built, run, min(timeout, 10**6))
            checked_by = extracted.CHECKED
    except (UndecidedError, CoqTimeoutError) as error:  # the build can be killed too
        if replayed.fault is not None:
            return replayed
        raise UndecidedError(
            f"UNDECIDED: {error}; the run-time checks alone pass the log"
        ) from None
    return _both(evolve(replayed, checked_by=checked_by), verdict, steps)


def _is_small(run: LoggedRun) -> bool:
    jobs = run.problem.jobs
    entries = len(run.problem.machines) + len(jobs) + sum(len(job.machines) for job in jobs)
    return entries <= SMALL_ENTRIES and len(run.events) <= SMALL_STEPS


def extracted_verdict(
    built: Program, run: LoggedRun, time_limit: float | None = None
) -> CoqVerdict:
    """The answer of the extracted checker alone."""
    answer = extracted.log_verdict(built, run.problem, run.events, time_limit)
    if answer:
        return CoqVerdict("Accepted")
    refusal = re.fullmatch(r"step (\d+) is not allowed", answer.reason)
    if refusal is not None:
        return CoqVerdict("RefusedAt", int(refusal[1]))
    return CoqVerdict("IllFormed" if "ill formed" in answer.reason else "CutShort")


def _both(replayed: Replayed, verdict: CoqVerdict, steps: Sequence[Step]) -> Replayed:
    """Coq has seen the steps up to the first that the run-time checks refuse."""
    bug = "please report this bug"
    if verdict.step is not None and verdict.step != replayed.refused_step:
        place = steps[verdict.step - 1].place
        fault = f"{place}: Coq's checker refuses a step that the run-time checks pass; {bug}"
        return evolve(replayed, steps=verdict.step, refused_step=verdict.step, fault=fault)
    if replayed.refused_step is not None:
        opinion = "refuses the same step" if verdict.step else f"does not refuse it; {bug}"
        return evolve(replayed, fault=f"{replayed.fault}. Coq's checker {opinion}")
    if replayed.fault is None and verdict.status != "Accepted":
        return evolve(replayed, fault=f"Coq's checker answers {verdict.status}; {bug}")
    return replayed


def coq_verdicts(
    build: Build, runs: Sequence[LoggedRun], time_limit: float | None = None
) -> list[CoqVerdict]:
    """The answers of Coq's checker alone, from one call of coqc."""
    try:
        output = build.run(_questions(runs), None if time_limit is None else min(time_limit, 10**6))
    except CoqTimeoutError:
        raise UndecidedError("Coq gave no answer within the time and memory allowed") from None
    verdicts = []
    for answer, step in VERDICT.findall(output.stdout):
        verdicts.append(CoqVerdict("RefusedAt", int(step)) if step else CoqVerdict(answer))
    if not output.accepted or len(verdicts) != len(runs):
        raise UndecidedError(f"Coq gave no answer: {output.complaint[:300]}")
    return verdicts


def _questions(runs: Sequence[LoggedRun]) -> str:
    """Long terms get names, each once: Coq is slow to read them, and runs often share them."""
    lines = [f"From Pebblepush Require Import {CHECKER}."]
    names: dict[str, str] = {}

    def named(term: str, kind: str) -> str:
        if term not in names:
            names[term] = f"term_{len(names)}"
            lines.append(f"Definition {names[term]} : {kind} := {term}.")
        return names[term]

    for run in runs:
        instance = named(instance_term(run.problem), "instance")
        steps = [step_term(run.problem, event) for event in run.events]
        parts = []
        for start in range(0, len(steps), STEPS_IN_A_DEFINITION):
            part = steps[start : start + STEPS_IN_A_DEFINITION]
            parts.append(named(list_term(part), "list event"))
        lines.append(f"Eval vm_compute in check_log {instance} (concat {list_term(parts)}).")
    return "\n".join(lines) + "\n"
