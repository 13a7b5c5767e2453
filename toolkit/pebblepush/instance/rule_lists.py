"""The arguments of `Instance.from_lists` that state rules."""

import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Any

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.instance.lists import Lists, machine_ids
from pebblepush.support.exact import Number, as_decimal, exact
from pebblepush.support.python_values import (
    id_text,
    is_count,
    is_frame,
    is_listing,
    is_series,
    seconds_of,
    values_of,
    wrong_type,
)
from pebblepush.support.wording import distinct, shown
from pebblepush_verifier.rules import Written, whole


@frozen
class Timed:
    """The plain arguments, with the times by machine taken out of them."""

    weights: Any
    eligible: Any
    machines: Any
    times: Mapping[int, Mapping[str, Any]]
    """By the job's position."""


def with_times(weights: Any, eligible: Any, machines: Any, speeds: Any) -> Timed:
    if machines is None and eligible is None and speeds is not None:
        machines = _machines_with(speeds, weights)
    if is_frame(weights) and len(weights.columns) > 1:
        if not (weights.index.is_unique and weights.columns.is_unique):
            raise InputError("weights: a job or a machine is in the DataFrame twice")
        machines = list(weights.columns) if machines is None else machines
        weights = weights.to_dict("index")
    if not (isinstance(weights, Mapping) or is_listing(weights)):
        return Timed(weights, eligible, machines, {})
    keys = list(weights.keys()) if _has_keys(weights) else None
    entries = list(weights.values()) if isinstance(weights, Mapping) else values_of(weights)
    rows = {j: entry for j, entry in enumerate(entries) if _has_keys(entry) or is_listing(entry)}
    if not rows:
        return Timed(entries if keys is None else weights, eligible, machines, {})
    if eligible is not None and len(rows) == len(entries):
        raise InputError("eligible: the times in `weights` already say where each job may go")
    if machines is None:
        machines = next((len(list(row)) for row in rows.values() if not _has_keys(row)), None)
    times = {j: _times(row, machine_ids(machines), j) for j, row in rows.items()}
    plain = [0 if j in times else entry for j, entry in enumerate(entries)]
    if eligible is None or isinstance(eligible, Mapping):
        jobs = [id_text(key, "weights") for key in keys or range(len(entries))]
        by_job = _by_name(eligible, jobs, "eligible")
        for job in by_job.keys() - set(jobs):
            raise InputError(f"eligible: {shown(job)} is not one of the jobs")
        eligible = [by_job.get(job) for job in jobs]
    choices = _listed(eligible, "eligible")
    choices = [times[j].keys() if j in times else choice for j, choice in enumerate(choices)]
    if machines is None and all(choice is not None for choice in choices):
        machines = distinct(
            str(v) for j, choice in enumerate(choices) for v in times.get(j, choice or ())
        )
    return Timed(
        plain if keys is None else dict(zip(keys, plain, strict=True)), choices, machines, times
    )


def _machines_with(speeds: Any, weights: Any) -> Any:
    """Those that have a speed, and those that have a time."""
    if not _has_keys(speeds):
        return len(_listed(speeds, "speeds"))
    if is_frame(weights) and len(weights.columns) > 1:
        return None
    entries = (
        weights.values()
        if isinstance(weights, Mapping)
        else weights
        if isinstance(weights, list | tuple)
        else ()
    )
    timed = [v for entry in entries if isinstance(entry, Mapping) for v in entry]
    return distinct(id_text(v, "speeds") for v in [*speeds.keys(), *timed])


def _times(row: Any, machines: list[str] | None, j: int) -> dict[str, Any]:
    """None, NaN or infinity stands where the job may not go."""
    times = _by_name(row, machines, f"weights, entry {j}")
    return {v: time for v, time in times.items() if not _is_endless(time)}


def _is_endless(value: object) -> bool:
    return isinstance(value, float) and value == math.inf


def _says_something(value: object) -> bool:
    return value is not None and not (
        isinstance(value, numbers.Real)
        and not isinstance(value, numbers.Rational)
        and math.isnan(value)
    )


def written_rules(
    given: Lists, timed: Timed, speeds: Any, max_jobs: Any, copies: Any, together: Any, apart: Any
) -> Written:
    machines = given.machines
    if is_count(max_jobs):
        named = machines or [
            *(v for choice in given.choices for v in choice or ()),
            *given.dedicated,
            *(_by_name(speeds, machines, "speeds")),
        ]
        max_jobs = dict.fromkeys(named, max_jobs)
    copies_of = _whole_numbers(_by_name(copies, given.jobs, "copies"), "copies")
    for job in copies_of.keys() - set(given.jobs):
        raise InputError(f"copies: unknown job {shown(job)}")
    caps = {v: x for v, x in _by_name(max_jobs, machines, "max_jobs").items() if not _is_endless(x)}
    return Written(
        times={
            given.jobs[j]: _numbers(row, f"weights, job {shown(given.jobs[j])}")
            for j, row in timed.times.items()
        },
        copies=copies_of,
        speeds=_numbers(_by_name(speeds, machines, "speeds"), "speeds"),
        max_jobs=_whole_numbers(caps, "max_jobs"),
        together=_groups(together, "together"),
        apart=_groups(apart, "apart"),
    )


def _has_keys(value: object) -> bool:
    return isinstance(value, Mapping) or is_series(value)


def _listed(value: Any, argument: str) -> list[Any]:
    if not is_listing(value):
        raise wrong_type(argument, "a list", value)
    return values_of(value)


def _by_name(value: Any, names: Sequence[str] | None, argument: str) -> dict[str, Any]:
    """A dict, or a list in the order of the names. An entry of None or NaN says nothing."""
    if value is None:
        return {}
    if _has_keys(value):
        return {id_text(name, argument): x for name, x in value.items() if _says_something(x)}
    entries = _listed(value, argument)
    if len(entries) != len(names or ()):
        raise InputError(
            f"{argument}: {len(entries)} entries for {len(names or ())} ids; give a dict"
        )
    return {name: x for name, x in zip(names or (), entries, strict=True) if _says_something(x)}


def _numbers(entries: Mapping[str, Any], argument: str) -> dict[str, Number]:
    return {
        name: exact(seconds_of(x), f"{argument} of {shown(name)}") for name, x in entries.items()
    }


def _whole_numbers(entries: Mapping[str, Any], argument: str) -> dict[str, int]:
    amounts = _numbers(entries, argument)
    return {
        name: whole(as_decimal(x), f"{argument} of {shown(name)}") for name, x in amounts.items()
    }


def _groups(groups: Any, argument: str) -> Sequence[Sequence[str]]:
    listed = [] if groups is None else _listed(groups, argument)
    return tuple([id_text(job, argument) for job in _listed(group, argument)] for group in listed)
