"""The instance as the verifier sees it: numbered machines and jobs, and integer loads."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Self

from attrs import frozen

from pebblepush_verifier import documents as read
from pebblepush_verifier.documents import InputError, Number, as_decimal, expect, number, shown

MAX_COUNT = 5_000_000
NOTES = frozenset({"name", "description", "comment", "note"})
JOB_REQUIRED = frozenset({"id", "weight"})
JOB_KEYS = JOB_REQUIRED | {"machines"} | NOTES


@frozen
class Instance:
    """Loads are in units of 1/scale. A job that may go anywhere has a `range` of machines."""

    machines: Sequence[str]
    jobs: Sequence[str]
    weights: Sequence[int]
    eligible: Sequence[Sequence[int]]
    dedicated: Sequence[int]
    scale: int

    def text(self, load: Number) -> str:
        """A load in the user's units."""
        return f"{as_decimal(Fraction(load, self.scale)):f}"

    def whole_units(self, amount: Number) -> int:
        """An amount in the user's units, rounded down to a load."""
        return math.floor(amount * self.scale)

    @classmethod
    def from_document(cls, document: object) -> Self:
        top = read.fields(document, "instance", {"jobs"}, {"jobs", "machines", "dedicated"} | NOTES)
        for key in NOTES & top.keys():
            expect(top[key], str, key)
        ids, weights = [], []
        choices: list[list[str] | None] = []
        for index, entry in enumerate(expect(top["jobs"], list, "jobs")):
            job = read.fields(entry, f"jobs[{index}]", JOB_REQUIRED, JOB_KEYS)
            ids.append(read.identifier(job["id"], f"jobs[{index}].id"))
            place = f"job {shown(ids[-1])}"
            weights.append(number(job["weight"], f"{place}, weight"))
            choices.append(read.identifiers(job["machines"], place) if "machines" in job else None)
            for key in NOTES & job.keys():
                expect(job[key], str, f"{place}, {key}")
        dedicated = {
            v: number(load, f"dedicated load of {shown(v)}")
            for v, load in expect(top.get("dedicated", {}), dict, "dedicated").items()
        }
        machines = read.identifiers(top["machines"], "machines") if "machines" in top else None
        return cls._from_columns(ids, weights, choices, dedicated, machines)

    @classmethod
    def _from_columns(
        cls,
        jobs: Sequence[str],
        weights: Sequence[Number],
        choices: Sequence[Sequence[str] | None],
        dedicated: Mapping[str, Number],
        machines: Sequence[str] | None,
    ) -> Self:
        if machines is None:
            machines = [*dict.fromkeys([*(v for vs in choices for v in vs or ()), *dedicated])]
        for kind, ids in ("job", jobs), ("machine", machines):
            if len(ids) > MAX_COUNT:
                raise InputError(f"more {kind}s than the limit of {MAX_COUNT:,}")
            if len(set(ids)) < len(ids):
                raise InputError(f"duplicate {kind} id {shown(Counter(ids).most_common(1)[0][0])}")
        index, anywhere = {v: i for i, v in enumerate(machines)}, range(len(machines))
        for v in sorted(dedicated.keys() - index.keys()):
            raise InputError(f"dedicated: unknown machine {shown(v)}")
        eligible: list[Sequence[int]] = []
        for job, vs in zip(jobs, choices, strict=True):
            try:
                eligible.append(anywhere if vs is None else tuple({index[v]: 0 for v in vs}))
            except KeyError as e:
                raise InputError(f"job {shown(job)}: unknown machine {shown(e.args[0])}") from None
            if not eligible[-1]:
                raise InputError(f"job {shown(job)}: it has no machine to run on")
        scale = math.lcm(*{x.denominator for x in [*weights, *dedicated.values()]})
        loads = [int(dedicated.get(v, 0) * scale) for v in machines]
        return cls(machines, jobs, [int(w * scale) for w in weights], eligible, loads, scale)
