"""The instance as the verifier sees it: numbered machines and jobs, and integer loads."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from itertools import chain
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
        choices: Sequence[Collection[str] | None],
        dedicated: Mapping[str, Number],
        machines: Sequence[str] | None,
    ) -> Self:
        if machines is None:
            machines = _machines_named(choices, dedicated)
        _require_ids("job", jobs)
        _require_ids("machine", machines)
        unknown = dedicated.keys() - machines
        if unknown:
            raise InputError(f"dedicated: unknown machine {shown(min(unknown))}")
        scale = math.lcm(*{amount.denominator for amount in [*weights, *dedicated.values()]})
        return cls(
            machines=machines,
            jobs=jobs,
            weights=[int(weight * scale) for weight in weights],
            eligible=_eligible(jobs, choices, machines),
            dedicated=[int(dedicated.get(name, 0) * scale) for name in machines],
            scale=scale,
        )


def whole_units(instance: Instance, amount: Number) -> int:
    """An amount in the user's units, rounded down to a load."""
    return math.floor(amount * instance.scale)


def _machines_named(
    choices: Sequence[Collection[str] | None], dedicated: Mapping[str, Number]
) -> list[str]:
    """Each machine once, in the order of first mention."""
    mentions = chain(*filter(None, choices), dedicated)
    return list(dict.fromkeys(mentions))


def _require_ids(kind: str, ids: Sequence[str]) -> None:
    if len(ids) > MAX_COUNT:
        raise InputError(f"more {kind}s than the limit of {MAX_COUNT:,}")
    if len(set(ids)) < len(ids):
        raise InputError(f"duplicate {kind} id {shown(Counter(ids).most_common(1)[0][0])}")


def _eligible(
    jobs: Sequence[str], choices: Sequence[Collection[str] | None], machines: Sequence[str]
) -> list[Sequence[int]]:
    """For each job, the numbers of its machines. None is repeated."""
    machine_number = {name: v for v, name in enumerate(machines)}
    anywhere = range(len(machines))
    eligible: list[Sequence[int]] = []
    for job, names in zip(jobs, choices, strict=True):
        try:
            numbers = anywhere if names is None else tuple({machine_number[v]: 0 for v in names})
        except KeyError as error:
            raise InputError(f"job {shown(job)}: unknown machine {shown(error.args[0])}") from None
        if not numbers:
            raise InputError(f"job {shown(job)}: it has no machine to run on")
        eligible.append(numbers)
    return eligible
