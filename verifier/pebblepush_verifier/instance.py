"""The instance as the verifier sees it: numbered machines and jobs, and integer loads."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, Self

from attrs import evolve, frozen

from pebblepush_verifier import documents as read
from pebblepush_verifier.documents import (
    MAX_DIGITS,
    InputError,
    Number,
    expect,
    number,
    number_text,
    shown,
)
from pebblepush_verifier.rules import KEYS, Rules, Written, by_position, groups_by_position

MAX_COUNT = 5_000_000
NOTES = frozenset({"name", "description", "comment", "note"})
JOB_REQUIRED = frozenset({"id", "weight"})
USUAL_KEYS = JOB_REQUIRED | {"machines"}
JOB_KEYS = USUAL_KEYS | {"weights", "copies"} | NOTES
TOP_KEYS = {"jobs", "machines", "dedicated"} | KEYS | NOTES
NO_RULES = Written()


@frozen
class Instance:
    """Loads are in units of 1/scale. A job that may go anywhere has a `range` of machines.

    With `rules`, a job's weight is its least time. So to forget the rules is to relax the problem.
    """

    machines: Sequence[str]
    jobs: Sequence[str]
    weights: Sequence[int]
    eligible: Sequence[Sequence[int]]
    dedicated: Sequence[int]
    scale: int
    rules: Rules | None = None

    def text(self, load: Number) -> str:
        """A load in the user's units."""
        return number_text(Fraction(load, self.scale))

    @classmethod
    def from_document(cls, document: object) -> Self:
        top = read.fields(document, "instance", {"jobs"}, TOP_KEYS)
        for key in NOTES & top.keys():
            expect(top[key], str, key)
        entries = enumerate(expect(top["jobs"], list, "jobs"))
        jobs = [entry if _is_usual(entry) else _job_fields(entry, k) for k, entry in entries]
        ids = _column(jobs, "id", read.identifier, lambda k: f"jobs[{k}].id")
        weights = _column(jobs, "weight", number, lambda k: f"job {shown(ids[k])}, weight")
        choices = _column(jobs, "machines", read.identifiers, lambda k: f"job {shown(ids[k])}")
        ruled_jobs = {ids[k]: job for k, job in enumerate(jobs) if not job.keys() <= USUAL_KEYS}
        dedicated = {
            v: number(load, f"dedicated load of {shown(v)}")
            for v, load in expect(top.get("dedicated", {}), dict, "dedicated").items()
        }
        machines = read.identifiers(top["machines"], "machines") if "machines" in top else None
        written = Written.from_document(top, ruled_jobs)
        return cls._from_columns(ids, weights, choices, dedicated, machines, written)

    @classmethod
    def _from_columns(
        cls,
        jobs: Sequence[str],
        weights: Sequence[Number],
        choices: Sequence[Collection[str] | None],
        dedicated: Mapping[str, Number],
        machines: Sequence[str] | None,
        written: Written = NO_RULES,
    ) -> Self:
        if machines is None:
            machines = _machines_named(choices, [*dedicated, *written.speeds, *written.max_jobs])
        _require_ids("job", jobs)
        _require_ids("machine", machines)
        unknown = dedicated.keys() - machines
        if unknown:
            raise InputError(f"dedicated: unknown machine {shown(min(unknown))}")
        scale = math.lcm(*{amount.denominator for amount in [*weights, *dedicated.values()]})
        plain = cls(
            machines=machines,
            jobs=jobs,
            weights=[int(weight * scale) for weight in weights],
            eligible=_eligible(jobs, choices, machines),
            dedicated=[int(dedicated.get(name, 0) * scale) for name in machines],
            scale=scale,
        )
        return plain if written == NO_RULES else with_rules(plain, written)


def _is_usual(entry: object) -> bool:
    return type(entry) is dict and JOB_REQUIRED <= entry.keys() <= USUAL_KEYS


def _job_fields(entry: object, index: int) -> dict[str, Any]:
    """`weights` gives the job's machines too, and its weight is worked out later."""
    place = f"jobs[{index}]"
    job = dict(read.fields(entry, place, {"id"}, JOB_KEYS))
    for key in NOTES & job.keys():
        expect(job[key], str, f"job {shown(job['id'])}, {key}")
    if not expect(job.get("weights", {}), dict, f"{place}.weights"):
        job.pop("weights", None)
        return read.fields(job, place, JOB_REQUIRED, JOB_KEYS)
    if "weight" in job or "machines" in job:
        raise InputError(f"{place}: `weights` stands in place of `weight` and `machines`")
    return job | {"weight": 0, "machines": list(job["weights"])}


def _column(
    jobs: Sequence[Mapping[str, Any]],
    key: str,
    parse: Callable[[object, str], Any],
    place_of: Callable[[int], str],
) -> list[Any]:
    """None where the key is missing. Places are slow to word, so only a fault gets one."""
    column = []
    try:
        for job in jobs:
            column.append(parse(job[key], "") if key in job else None)
    except InputError as error:
        raise InputError(f"{place_of(len(column))}{error}") from None
    return column


def with_rules[T: Instance](plain: T, written: Written) -> T:
    """Make the copies, and choose units in which every time on every machine is whole."""
    for key, amounts in ("speeds", written.speeds), ("copies", written.copies):
        zeros = [name for name, amount in amounts.items() if amount == 0]
        if zeros:
            raise InputError(f"{key} of {shown(zeros[0])}: it has to be above 0")
    if len(plain.jobs) + sum(written.copies.values()) - len(written.copies) > MAX_COUNT:
        raise InputError(f"more jobs than the limit of {MAX_COUNT:,}")
    machine = {name: v for v, name in enumerate(plain.machines)}
    speeds = {v: x for v, x in by_position(written.speeds, machine, "speeds").items() if x != 1}
    denominators = {x.denominator for row in written.times.values() for x in row.values()}
    scale = math.lcm(plain.scale, *denominators)
    for numerator in {speed.numerator for speed in speeds.values()}:
        scale = math.lcm(scale, plain.scale * numerator)
        if scale >= 10**MAX_DIGITS:
            raise InputError(f"speeds: exact loads would be past the limit of {MAX_DIGITS} digits")
    finer = scale // plain.scale

    jobs: list[str] = []
    positions: dict[str, Sequence[int]] = {}
    weights, eligible, times = [], [], {}
    for name, weight, machines in zip(plain.jobs, plain.weights, plain.eligible, strict=True):
        row = {machine[v]: int(x * scale) for v, x in written.times.get(name, {}).items()}
        is_uniform = len(set(row.values())) == 1 and not speeds
        first = len(jobs)
        for copy in written.copy_names(name):
            if row and not is_uniform:
                times[len(jobs)] = row
            positions[copy] = [len(jobs)]
            jobs.append(copy)
            weights.append(min(row.values(), default=weight * finer))
            eligible.append(machines)
        positions[name] = range(first, len(jobs))
    _require_ids("job", [*jobs, *(name for name, count in written.copies.items() if count > 1)])

    apart = [*written.apart, *([name] for name in written.copies)]
    rules = Rules(
        weights,
        times,
        speeds,
        by_position(written.max_jobs, machine, "max_jobs"),
        groups_by_position(written.together, positions, "together"),
        groups_by_position(apart, positions, "apart"),
    )
    has_rules = any([rules.times, rules.speeds, rules.max_jobs, rules.together, rules.apart])
    return evolve(
        plain,
        jobs=jobs,
        weights=_least_times(rules, eligible, len(machine)),
        eligible=eligible,
        dedicated=[load * finer for load in plain.dedicated],
        scale=scale,
        rules=rules if has_rules else None,
    )


def _least_times(rules: Rules, eligible: Sequence[Sequence[int]], machine_count: int) -> list[int]:
    fastest = sorted(range(machine_count), key=lambda v: rules.speeds.get(v, 1))[-1:]
    least = []
    for j, machines in enumerate(eligible):
        may_use_fastest = len(machines) == machine_count and j not in rules.times
        least.append(min(rules.time(j, v) for v in (fastest if may_use_fastest else machines)))
    return least


def rules_of(instance: Instance) -> Rules:
    """The plain problem has rules that say nothing."""
    return instance.rules or Rules(instance.weights, {}, {}, {}, [], [])


def most_load(instance: Instance) -> int:
    """No schedule has a larger load: it is all jobs at their slowest, on the fullest machine."""
    rules = rules_of(instance)
    slowest = min(range(len(instance.machines)), key=lambda v: rules.speeds.get(v, 1), default=0)
    total = max(instance.dedicated, default=0)
    if instance.rules is None:
        return total + sum(instance.weights)
    for j, weight in enumerate(rules.weights):
        total += (
            max(rules.times[j].values()) if j in rules.times else rules.at_speed(weight, slowest)
        )
    return total


def whole_units(instance: Instance, amount: Number) -> int:
    """An amount in the user's units, rounded down to a load."""
    return math.floor(amount * instance.scale)


def _machines_named(choices: Sequence[Collection[str] | None], others: Sequence[str]) -> list[str]:
    """Each machine once, in the order of first mention."""
    mentions = chain(*filter(None, choices), others)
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
    number_of = {name: v for v, name in enumerate(machines)}.__getitem__
    anywhere = range(len(machines))
    eligible: list[Sequence[int]] = []
    for job, names in zip(jobs, choices, strict=True):
        try:
            numbers = anywhere if names is None else tuple(dict.fromkeys(map(number_of, names)))
        except KeyError as error:
            raise InputError(f"job {shown(job)}: unknown machine {shown(error.args[0])}") from None
        if not numbers:
            raise InputError(f"job {shown(job)}: it has no machine to run on")
        eligible.append(numbers)
    return eligible
