"""`verify --coq`: after the verifier, the checker that is proved sound in Coq has its say."""

import os
import re
import time
from collections.abc import Callable, Iterable

from attrs import evolve

from pebblepush.coq.result_terms import NoStatementError
from pebblepush.coq.theorem import RULED, Theorems, checker_for
from pebblepush.errors import InputError, UndecidedError
from pebblepush.support.output import FilePath, write_text
from pebblepush_proofs.coq_library import (
    Build,
    CoqBuildError,
    CoqKilledError,
    CoqTimeoutError,
    Library,
    Output,
)
from pebblepush_proofs.coq_results import CLOSED
from pebblepush_verifier import Verdict, check
from pebblepush_verifier.instance import Instance
from pebblepush_verifier.result import Result

MAX_ENTRIES = 100_000
"""Machines, jobs, and the entries in the jobs' lists of machines."""
MAX_PAIRS_WITH_RULES = 1_000_000


def verify_with_coq(
    instance: Instance,
    result: Result,
    timeout: float = check.TIMEOUT,
    proof_path: FilePath | None = None,
    progress: Callable[[str], None] = lambda text: None,
) -> Verdict:
    """Verified only if both say so, and only then is the proof saved.

    The time limit covers both checks, but not building the library.
    """
    if proof_path is not None:
        _require_coq_name(proof_path)
    library = Library.find()
    started = time.monotonic()
    verdict = check.verify(instance, result, timeout)
    if not verdict:
        return verdict
    if _entries(instance) > MAX_ENTRIES:
        return _only_verifier(
            verdict,
            f"the instance has {_entries(instance):,} machines, jobs and listed choices, and the "
            f"limit for Coq is {MAX_ENTRIES:,}",
        )
    pairs = len(instance.jobs) * len(instance.machines)
    if checker_for(instance, result) is RULED and pairs > MAX_PAIRS_WITH_RULES:
        return _only_verifier(
            verdict,
            f"the instance has {pairs:,} pairs of a job and a machine, and with rules the limit "
            f"for Coq is {MAX_PAIRS_WITH_RULES:,}",
        )
    theorems = Theorems(instance, result)
    seconds = timeout - (time.monotonic() - started)
    try:
        with library.build([theorems.checker.module], progress) as build:
            progress("Coq: checking the result")
            verdict = _verdict_of_coq(build, theorems, verdict, time.monotonic() + seconds)
    except (CoqKilledError, CoqBuildError) as error:
        if isinstance(error, CoqBuildError) and "Out of memory" not in str(error):
            raise  # the library itself is broken
        return _only_verifier(verdict, f"Coq gave no answer: {error}")
    if verdict and proof_path is not None:
        write_text(proof_path, theorems.self_contained())
    return verdict


def _require_coq_name(path: FilePath) -> None:
    stem, suffix = os.path.splitext(os.path.basename(path))
    is_device = os.path.exists(path) and not os.path.isfile(path)
    if not (is_device or (stem.isidentifier() and suffix == ".v")):
        raise InputError(
            f"{path}: coqc would refuse this name; use letters, digits and underscores, "
            "a letter first and .v at the end, as in my_proof.v"
        )


def _entries(instance: Instance) -> int:
    machines = len(instance.machines)
    listed = sum(len(eligible) for eligible in instance.eligible if len(eligible) < machines)
    return machines + len(instance.jobs) + listed


def _verdict_of_coq(
    build: Build, theorems: Theorems, verified: Verdict, deadline: float
) -> Verdict:
    seconds = min(max(deadline - time.monotonic(), 0), 10**6)
    try:
        proof = build.run(theorems.against_library(), seconds)
    except CoqTimeoutError:
        return _only_verifier(verified, "Coq gave no answer within the time allowed")
    if _answers(proof) == [False]:
        reason = "Coq's checker refuses what the verifier accepts; please report this bug"
        return Verdict("rejected", reason, "coq-agrees")
    if not proof.accepted or _answers(proof) != [True]:
        return _only_verifier(verified, f"Coq gave no answer: {proof.complaint[:300]}")
    if proof.stdout.splitlines()[-1] != CLOSED:
        return _only_verifier(verified, "Coq did not confirm that its theorem rests on no axiom")
    return evolve(verified, reason=f"{verified.reason}; checked by Coq")


def _only_verifier(verified: Verdict, why: str) -> Verdict:
    return Verdict("undecided", f"{why}; the verifier alone confirms {verified.reason}")


def _answers(output: Output) -> list[bool]:
    return [word == "true" for word in re.findall(r"= (true|false)\s+: bool", output.stdout)]


def coq_accepts(
    library: Library, pairs: Iterable[tuple[Instance, Result]], time_limit: float | None = None
) -> list[bool]:
    """The answers of Coq's checker alone, from one run, to hold the verifier against."""
    questions = [_question(instance, result) for instance, result in pairs]
    modules = [f"Module Q{k}.\n{text}End Q{k}.\n" for k, text in enumerate(questions)]
    output = library.run(RULED.require + "".join(modules), [RULED.module], time_limit)
    answers = _answers(output)
    if not output.accepted or len(answers) != len(questions):
        raise UndecidedError(f"UNDECIDED: Coq gave no answer: {output.complaint}")
    return answers


def _question(instance: Instance, result: Result) -> str:
    try:
        return Theorems(instance, result).evaluation()
    except NoStatementError:
        return "Eval vm_compute in false.\n"
