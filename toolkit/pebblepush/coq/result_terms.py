"""An instance and a result as terms of proofs/coq/Results. Ids become numbers.

Nothing is judged here. A false result is written as it is, for Coq to refuse.
"""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from attrs import frozen

from pebblepush.coq.witnesses import HallSet, Witness, witness_for
from pebblepush_verifier.check import all_leaves
from pebblepush_verifier.claims import LimitError, RejectedError
from pebblepush_verifier.instance import Instance, whole_units
from pebblepush_verifier.placement import Placements
from pebblepush_verifier.result import Count, Group, Proof, Result, Split, Twin, Values

LONGEST_LIST = 100
"""Coq reads a list by recursion, so a longer one is written in parts."""

CasePath = tuple[tuple[int, int], ...]
"""The jobs that the enclosing splits have placed, each with its machine."""


class NoStatementError(Exception):
    """The result is incomplete, or its makespan is no load: Coq's types cannot even hold it."""


@frozen
class ResultTerms:
    """A part that the result lacks is None. Loads are in whole units."""

    assignment: str | None
    makespan: int | None
    t: int | None
    certificate: str | None
    lower_bound: int
    guarantees: list[Fraction]

    def record(self, assignment: str | None, certificate: str | None) -> str:
        """The `result`, given its two long parts or names for them."""
        schedule = f"Some (Schedule {assignment} {self.makespan})" if self.assignment else "None"
        refutation = f"Some (Refutation {self.t} {certificate})" if self.certificate else "None"
        ratios = [
            # Decimal, as Python refuses to print the longest products as integers.
            f"Ratio {Decimal(ratio.numerator):f} {Decimal(ratio.denominator):f}"
            for ratio in self.guarantees
        ]
        return (
            f"{{| its_schedule := {schedule};\n"
            f"     its_refutation := {refutation};\n"
            f"     lower_bound := {self.lower_bound};\n"
            f"     guarantees := {list_term(ratios)} |}}"
        )


def list_term(items: Sequence[str], between: str = "; ") -> str:
    if len(items) <= LONGEST_LIST:
        return f"[{between.join(items)}]"
    starts = range(0, len(items), LONGEST_LIST)
    parts = [list_term(items[start : start + LONGEST_LIST], between) for start in starts]
    return "(concat " + list_term(parts, ";\n  ") + ")"


def comment(name: str) -> str:
    """An id as a JSON string, with nothing in it that could end a string or a comment in Coq."""
    escaped = "".join(
        f"\\u{ord(letter):04x}" if letter in '"*' else json.dumps(letter)[1:-1] for letter in name
    )
    return f'(* "{escaped}" *)'


def machine_rows(instance: Instance) -> str:
    machines = enumerate(zip(instance.machines, instance.dedicated, strict=True))
    rows = [f"Machine {v} {load} {comment(name)}" for v, (name, load) in machines]
    return list_term(rows, ";\n   ")


def job_rows(instance: Instance) -> str:
    rows = []
    for j, name in enumerate(instance.jobs):
        eligible = instance.eligible[j]
        is_anywhere = len(eligible) == len(instance.machines)
        choice = "Anywhere" if is_anywhere else f"(On {names_term(eligible)})"
        rows.append(f"Job {j} {instance.weights[j]} {choice} {comment(name)}")
    return list_term(rows, ";\n   ")


def result_terms(instance: Instance, result: Result) -> ResultTerms:
    writer = _Writer(instance, _witnesses(instance, result))
    bound = Fraction(result.lower_bound or 0) * instance.scale
    # Loads are whole, so the bound may be rounded up. Each ratio shrinks to claim just as much.
    shrinking = bound / math.ceil(bound) if bound else 1
    proof = None if result.uses_rules else result.proof
    return ResultTerms(
        assignment=None if result.assignment is None else writer.assignment(result.assignment),
        makespan=_makespan(instance, result),
        t=None if result.proof is None else whole_units(instance, result.t),
        certificate=None if proof is None else writer.certificate(proof, ()),
        lower_bound=math.ceil(bound),
        guarantees=[ratio * shrinking for ratio in _ratios(result)],
    )


def _makespan(instance: Instance, result: Result) -> int | None:
    if (result.makespan is None) != (result.assignment is None):
        raise NoStatementError("a makespan and an assignment go together")
    if result.makespan is None:
        return None
    makespan = result.makespan * instance.scale
    if makespan.denominator != 1:
        raise NoStatementError("the makespan is not a whole number of units")
    return makespan.numerator


def _ratios(result: Result) -> list[Fraction]:
    ratios = [] if result.guarantee is None else [result.guarantee]
    if result.optimal:
        ratios.append(Fraction(1))
    if ratios and result.lower_bound is None:
        raise NoStatementError("a ratio needs a lower bound")
    return ratios


def _witnesses(instance: Instance, result: Result) -> dict[CasePath, Witness]:
    """For each bare count that its plain sum does not settle."""
    found = {}
    with suppress(RejectedError, LimitError):  # Coq will come to its own view of what is left
        for leaf in all_leaves(instance, result):
            if not (isinstance(leaf.proof, Count) and leaf.proof.is_bare):
                continue
            for claim in leaf.claims():
                if isinstance(claim, Placements):
                    found[tuple(leaf.case.placed.items())] = witness_for(claim)
    return found


class Numbering:
    """Ids in the instance's order. An unknown id gets a number that the instance does not have."""

    def __init__(self, names: Iterable[str]) -> None:
        self.number = {name: k for k, name in enumerate(names)}

    def __call__(self, name: str) -> int:
        return self.number.setdefault(name, len(self.number))


class _Writer:
    def __init__(self, instance: Instance, witnesses: Mapping[CasePath, Witness]) -> None:
        self.instance = instance
        self.witnesses = witnesses
        self.job = Numbering(instance.jobs)
        self.machine = Numbering(instance.machines)

    def assignment(self, assignment: Mapping[str, str]) -> str:
        return pairs_term({self.job(job): self.machine(v) for job, v in assignment.items()})

    def certificate(self, proof: Proof, path: CasePath) -> str:
        if isinstance(proof, Split):
            return self.split(proof, path)
        if isinstance(proof, Values):
            values = {self.job(job): value for job, value in proof.values.items()}
            caps = {self.machine(v): cap for v, cap in proof.caps.items()}
            return f"(Values {amounts_term(values)} {amounts_term(caps)})"
        return self.count(proof, self.witnesses.get(path))

    def split(self, split: Split, path: CasePath) -> str:
        j = self.job(split.job)
        cases = []
        twins = {}
        for name, inner in split.cases.items():
            v = self.machine(name)
            if isinstance(inner, Twin):
                twins[v] = self.machine(inner.machine)
            else:
                cases.append(f"Case {v} {self.certificate(inner, (*path, (j, v)))}")
        return f"(Split {j}%N " + list_term(cases, ";\n  ") + f" {pairs_term(twins)})"

    def count(self, count: Count, witness: Witness | None) -> str:
        activated = self.machines(count.activated)
        if witness is None:
            hall = "None" if count.hall is None else f"(Some {self.machines(count.hall)})"
        elif isinstance(witness, HallSet):
            hall = f"(Some {names_term(witness.machines)})"
        else:
            return f"(Bare {activated} {amounts_term(witness.of)})"
        groups = list_term([self.group(group) for group in count.groups])
        return f"(Count {activated} {groups} {hall})"

    def group(self, group: Group) -> str:
        prices = {self.machine(v): whole_units(self.instance, x) for v, x in group.prices.items()}
        return f"Group {self.machines(group.machines)} {amounts_term(prices)}"

    def machines(self, names: Iterable[str]) -> str:
        """A list of machines stands for a set, so repeats go."""
        return names_term({self.machine(name) for name in names})


def names_term(numbers: Iterable[int]) -> str:
    return list_term([str(number) for number in sorted(numbers)]) + "%N"


def pairs_term(numbers: Mapping[int, int]) -> str:
    return list_term([f"Pair {key} {numbers[key]}" for key in sorted(numbers)])


def amounts_term(amounts: Mapping[int, int]) -> str:
    return list_term([f"Amount {key} {amount}" for key, amount in amounts.items()])
