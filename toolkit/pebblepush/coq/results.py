"""`verify --coq`: after the verifier, the checker that is proved sound in Coq has its say."""

import os
import re
import time
from collections.abc import Callable, Iterable

from attrs import evolve

from pebblepush.coq import extracted
from pebblepush.coq.result_terms import NoStatementError
from pebblepush.coq.theorem import RULED, Theorems, checker_for
from pebblepush.errors import InputError, UndecidedError
from pebblepush.instance import Instance as UserInstance
from pebblepush.support.output import FilePath, write_text
from pebblepush_proofs.coq_library import (
    Build,
    CoqBuildError,
    CoqKilledError,
    CoqTimeoutError,
    Library,
    Output,
)
from pebblepush_proofs.coq_program import program
from pebblepush_proofs.coq_results import CLOSED
from pebblepush_verifier import Verdict, check
from pebblepush_verifier.instance import Instance
from pebblepush_verifier.result import Count, Proof, Result, Split, Twin, Values

SMALL_ENTRIES = 1000
"""Up to this size the kernel runs the checker. Above it, the extracted program does."""
SMALL_PAIRS_WITH_RULES = 10_000
MAX_ENTRIES = 100_000
"""For a saved proof: machines, jobs, and the entries in the jobs' lists of machines."""
MAX_PAIRS_WITH_RULES = 1_000_000
_DISAGREEMENT = Verdict(
    "rejected",
    "Coq's checker refuses what the verifier accepts; please report this bug",
    "coq-agrees",
)


def verify_with_coq(
    instance: UserInstance,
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
    seconds = timeout - (time.monotonic() - started)
    try:
        if proof_path is None and not _is_small(instance, result):
            return _verdict_of_program(library, instance, result, verdict, seconds, progress)
        _require_within_limits(instance, result)
        theorems = Theorems(instance, result)
        with library.build([theorems.checker.module], progress) as build:
            progress("Coq: checking the result")
            verdict = _verdict_of_kernel(build, theorems, verdict, seconds)
    except UndecidedError as error:
        return _only_verifier(verdict, str(error))
    except (CoqKilledError, CoqBuildError) as error:
        if isinstance(error, CoqBuildError) and "Out of memory" not in str(error):
            raise  # the library itself is broken
        return _only_verifier(verdict, f"Coq gave no answer: {error}")
    if verdict and proof_path is not None:
        write_text(proof_path, theorems.self_contained())
    return verdict


def _is_small(instance: Instance, result: Result) -> bool:
    entries = _entries(instance) + _size(result.proof)
    return entries <= SMALL_ENTRIES and _ruled_pairs(instance, result) <= SMALL_PAIRS_WITH_RULES


def _size(proof: Proof | Twin | None) -> int:
    if isinstance(proof, Split):
        return 1 + sum(map(_size, proof.cases.values()))
    if isinstance(proof, Values):
        return 1 + len(proof.values) + len(proof.caps)
    return 1 + len(proof.activated) if isinstance(proof, Count) else 1


def _ruled_pairs(instance: Instance, result: Result) -> int:
    has_rules = checker_for(instance, result) is RULED
    return len(instance.jobs) * len(instance.machines) if has_rules else 0


def _require_within_limits(instance: Instance, result: Result) -> None:
    if _entries(instance) > MAX_ENTRIES:
        raise UndecidedError(
            f"the instance has {_entries(instance):,} machines, jobs and listed choices, and the "
            f"limit for a saved proof is {MAX_ENTRIES:,}"
        )
    pairs = _ruled_pairs(instance, result)
    if pairs > MAX_PAIRS_WITH_RULES:
        raise UndecidedError(
            f"the instance has {pairs:,} pairs of a job and a machine, and with rules the limit "
            f"for a saved proof is {MAX_PAIRS_WITH_RULES:,}"
        )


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


def _verdict_of_program(
    library: Library,
    instance: UserInstance,
    result: Result,
    verified: Verdict,
    seconds: float,
    progress: Callable[[str], None],
) -> Verdict:
    with program(library, progress) as built:
        progress("Coq's extracted checker: checking the result")
        answer = extracted.result_verdict(built, instance, result, _time_limit(seconds))
    if not answer:
        return _DISAGREEMENT
    if answer.reason != verified.reason:
        return _only_verifier(verified, f"Coq's checker confirms only {answer.reason[:300]!r}")
    return evolve(verified, reason=f"{verified.reason}; {extracted.CHECKED}")


def _time_limit(seconds: float) -> float:
    return min(max(seconds, 0), 10**6)


def _verdict_of_kernel(
    build: Build, theorems: Theorems, verified: Verdict, seconds: float
) -> Verdict:
    try:
        proof = build.run(theorems.against_library(), _time_limit(seconds))
    except CoqTimeoutError:
        return _only_verifier(verified, "Coq gave no answer within the time allowed")
    if _answers(proof) == [False]:
        return _DISAGREEMENT
    if not proof.accepted or _answers(proof) != [True]:
        return _only_verifier(verified, f"Coq gave no answer: {proof.complaint[:300]}")
    if proof.stdout.splitlines()[-1] != CLOSED:
        return _only_verifier(verified, "Coq did not confirm that its theorem rests on no axiom")
    return evolve(verified, reason=f"{verified.reason}; checked by Coq's kernel")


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
