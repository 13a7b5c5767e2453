"""Put every claim to z3, and give one verdict."""

import math
import numbers
import os
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any, Literal

import z3
from attrs import frozen

from pebblepush_verifier import placement
from pebblepush_verifier.certificate import Leaf, leaves
from pebblepush_verifier.claims import Claim, LimitError, RejectedError, all_of
from pebblepush_verifier.documents import InputError, parse_json, read_file, require_path, shown
from pebblepush_verifier.holding import Holding
from pebblepush_verifier.instance import Instance, whole_units
from pebblepush_verifier.placement import Placements
from pebblepush_verifier.result import Result, result_from_document
from pebblepush_verifier.rule import Case
from pebblepush_verifier.ruled import ruled_claims
from pebblepush_verifier.schedule import conclusion_claims, schedule_claims

BATCH = 5000
TIMEOUT = 600.0
OUT_OF_TIME = "no answer within the time allowed"
Path = str | os.PathLike[str]


@frozen
class Verdict:
    """True only if verified. `condition` names the check that failed, if one did."""

    status: Literal["verified", "rejected", "undecided"]
    reason: str
    condition: str | None = None

    @property
    def exit_code(self) -> int:
        return {"verified": 0, "rejected": 1, "undecided": 3}[self.status]

    def __bool__(self) -> bool:
        return self.status == "verified"

    def __str__(self) -> str:
        return ": ".join(filter(None, [self.status.upper(), self.condition, self.reason]))


def verify(instance: Instance, result: Result, timeout: float = TIMEOUT) -> Verdict:
    judge = Judge(deadline=time.monotonic() + timeout)
    try:
        judge.require_all(all_claims(instance, result))
    except RejectedError as error:
        return Verdict("rejected", error.reason, error.condition)
    except LimitError as error:
        return Verdict("undecided", str(error))
    return Verdict("verified", _what_is_shown(instance, result))


def all_claims(instance: Instance, result: Result) -> Iterator[Claim | Placements]:
    if result.assignment is not None or result.makespan is not None:
        yield from schedule_claims(instance, result)
    elif result.proof is None:
        raise RejectedError("concludes-something", "there is no schedule and no certificate")
    for leaf in all_leaves(instance, result):
        yield from leaf.claims()
    if result.proof is not None and result.uses_rules:
        case = Holding.of(instance, whole_units(instance, result.t))
        yield from ruled_claims(case, result.proof)
    yield from conclusion_claims(instance, result)


def all_leaves(instance: Instance, result: Result) -> Iterator[Leaf]:
    """Of a certificate that forgets the rules, if there are any."""
    if result.proof is not None and not result.uses_rules:
        yield from leaves(Case.of(instance, whole_units(instance, result.t)), result.proof)


def _what_is_shown(instance: Instance, result: Result) -> str:
    if result.infeasible:
        return "no schedule exists"
    facts = []
    if result.makespan is not None:
        facts.append(f"makespan {instance.text(result.makespan * instance.scale)}")
    if result.lower_bound is not None:
        facts.append(f"OPT >= {instance.text(result.lower_bound * instance.scale)}")
    elif result.proof is not None:
        facts.append(f"OPT > {instance.text(result.t * instance.scale)}")
    return ", ".join(facts)


def conjunction(claims: Iterable[Claim]) -> str:
    """Many claims have the same formula, and it is stated once."""
    return all_of(dict.fromkeys(claim.formula for claim in claims))


@frozen
class Judge:
    """z3, with a deadline. Only `unsat` confirms anything."""

    deadline: float

    def require_all(self, claims: Iterable[Claim | Placements]) -> None:
        batch: list[Claim] = []
        for claim in claims:
            self._seconds_left()
            if isinstance(claim, Claim):
                batch.append(claim)
            if len(batch) == BATCH or isinstance(claim, Placements):
                self._require_true(batch)
                batch = []
            if isinstance(claim, Placements):
                self._require_no_solution(claim)
        self._require_true(batch)

    def _require_true(self, claims: list[Claim]) -> None:
        if self._all_hold(claims):
            return
        while len(claims) > 1:  # until the first false claim stands alone
            half = len(claims) // 2
            claims = claims[half:] if self._all_hold(claims[:half]) else claims[:half]
        raise RejectedError(claims[0].condition, claims[0].if_false)

    def _all_hold(self, claims: list[Claim]) -> bool:
        return self.solution(f"(assert (not {conjunction(claims)}))") is None

    def _require_no_solution(self, model: Placements) -> None:
        solution = self.solution(f"{model.declarations('x')}(assert {model.formula('x')})")
        if solution is None:
            return
        found = {unknown.name(): solution[unknown].as_string() for unknown in solution.decls()}
        shares = {x: found.get(x.name("x"), "0") for x in model.all_shares()}
        used = {x: share for x, share in shares.items() if share != "0"}
        raise RejectedError(placement.CONDITION, model.in_words(used))

    def solution(self, script: str) -> Any:
        """z3's model of the script, or None if z3 shows that there is none."""
        solver = z3.SimpleSolver()
        solver.set(timeout=math.ceil(1000 * min(self._seconds_left(), 10**6)), ctrl_c=False)
        solver.from_string(script)
        answer = solver.check()
        if answer == z3.unsat:
            return None
        if answer == z3.sat:
            return solver.model()
        raise LimitError(OUT_OF_TIME)

    def _seconds_left(self) -> float:
        seconds = self.deadline - time.monotonic()
        if not seconds > 0:
            raise LimitError(OUT_OF_TIME)
        return seconds


def read_result(path: Path) -> Result:
    return read_file(path, lambda data: result_from_document(parse_json(data)))


def read_instance(path: Path) -> Instance:
    return read_file(path, lambda data: Instance.from_document(parse_json(data)))


def verify_files(instance: Path, result: Path, timeout: float = TIMEOUT) -> Verdict:
    """Check a result file against an instance file. Raises InputError if one is malformed."""
    require_path(instance, "instance")
    require_path(result, "result")
    seconds = _seconds(timeout)
    return verify(read_instance(instance), read_result(result), seconds)


def _seconds(timeout: object) -> float:
    if isinstance(timeout, numbers.Real | Decimal):
        with suppress(OverflowError, ValueError):
            return float(timeout)
    raise InputError(f"timeout: expected a number of seconds, found {shown(timeout)}")
