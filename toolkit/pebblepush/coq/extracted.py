"""Write an instance with a result or a log for the extracted program, and take its answer.

Nothing is judged here. A false result or an illegal step is written as it is.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from attrs import asdict

from pebblepush.errors import UndecidedError
from pebblepush.instance import Instance
from pebblepush.logs.step_log import FORMAT, STEP_NAMES
from pebblepush.support.exact import as_amount
from pebblepush.support.output import json_text
from pebblepush_proofs.coq_program import Program
from pebblepush_proofs.coq_tools import CoqTimeoutError
from pebblepush_reference.events import Event, Scheduled
from pebblepush_reference.instance import Instance as Problem
from pebblepush_verifier import Verdict
from pebblepush_verifier.result import (
    FORMAT_WITH_RULES,
    FORMAT_WITH_VALUES,
    Count,
    Proof,
    Result,
    Split,
    Twin,
)

CHECKED = "checked by Coq's extracted checker"


def result_verdict(
    program: Program, instance: Instance, result: Result, time_limit: float | None = None
) -> Verdict:
    files = {"instance.json": instance.to_document, "result.json": lambda: _document(result)}
    try:
        for name, document in files.items():
            (program.folder / name).write_text(json_text(document(), open_levels=0), "utf-8")
    except OSError as error:
        raise UndecidedError(f"the checker's input cannot be written: {error.strerror}") from None
    return _verdict(program, ["verify", *files], time_limit)


def log_verdict(
    program: Program, problem: Problem, events: Sequence[Event], time_limit: float | None = None
) -> Verdict:
    try:
        with (program.folder / "log.jsonl").open("w", encoding="utf-8") as file:
            for record in _records(problem, events):
                file.write(json_text(record, open_levels=0) + "\n")
    except OSError as error:
        raise UndecidedError(f"the checker's input cannot be written: {error.strerror}") from None
    return _verdict(program, ["replay", "log.jsonl"], time_limit)


def _verdict(program: Program, arguments: Sequence[str], time_limit: float | None) -> Verdict:
    """The word and the exit code have to agree. Anything else is an UndecidedError."""
    try:
        output = program.run(*arguments, time_limit=time_limit)
    except CoqTimeoutError:
        raise UndecidedError("Coq's checker gave no answer within the time allowed") from None
    word, _, reason = output.stdout.strip().partition(": ")
    if (output.exit_code, word) == (0, "VERIFIED"):
        return Verdict("verified", reason)
    if (output.exit_code, word) == (1, "REJECTED"):
        return Verdict("rejected", reason)
    raise UndecidedError(f"Coq's checker gave no answer: {(reason or output.complaint)[:300]}")


def _document(result: Result) -> dict[str, Any]:
    forgets_rules = not (result.uses_rules or isinstance(result.proof, Count | None))
    amount = as_amount if forgets_rules else str  # only the format with rules has fractions
    document: dict[str, Any] = {
        "format": FORMAT_WITH_VALUES if forgets_rules else FORMAT_WITH_RULES,
        "assignment": result.assignment,
        "optimal": result.optimal,
    }
    for key, load in ("makespan", result.makespan), ("lower_bound", result.lower_bound):
        if load is not None:
            document[key] = amount(load)
    if result.guarantee is not None:
        document["guarantee"] = str(result.guarantee)
    if result.infeasible:
        document["infeasible"] = True
    if result.proof is not None:
        document["certificate"] = {"t": amount(result.t)} | _certificate(result.proof)
    return document


def _certificate(proof: Proof) -> dict[str, Any]:
    if isinstance(proof, Split):
        cases = {
            machine: inner.machine if isinstance(inner, Twin) else _certificate(inner)
            for machine, inner in proof.cases.items()
        }
        return {"job": proof.job, "cases": cases}
    if isinstance(proof, Count):
        groups = []
        for group in proof.groups:
            prices = {machine: as_amount(price) for machine, price in group.prices.items()}
            groups.append({"machines": group.machines, "prices": prices})
        hall = {} if proof.hall is None else {"hall": proof.hall}
        return {"activated": proof.activated, "groups": groups} | hall
    optional = {"caps": proof.caps, "rates": proof.rates, "count_rates": proof.count_rates}
    return {"values": proof.values} | {key: x for key, x in optional.items() if x}


def _records(problem: Problem, events: Sequence[Event]) -> Iterator[dict[str, Any]]:
    """Positions serve as ids, and loads are in units."""
    jobs = [
        {"id": j, "weight": job.weight, "machines": list(job.machines)}
        for j, job in enumerate(problem.jobs)
    ]
    dedicated = dict(enumerate(problem.base_load))
    instance = {"machines": list(dedicated), "dedicated": dedicated, "jobs": jobs}
    yield {"format": FORMAT, "instance": instance}
    for event in events:
        fields = asdict(event, recurse=False)
        if isinstance(event, Scheduled):
            is_whole = len(event.placement) == len(jobs)
            fields["placement"] = dict(enumerate(event.placement)) if is_whole else {}
        yield {"step": STEP_NAMES[type(event)]} | fields
    yield {"step": "end"}
