"""The arguments of `Instance.from_lists`, from however a caller holds them to plain lists."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

from attrs import frozen

from pebblepush.errors import InputError, warn
from pebblepush.instance.matrices import Rows, is_mark, is_matrix, refuse_other_than_ids
from pebblepush.support.exact import Number, exact
from pebblepush.support.python_values import (
    id_text,
    is_array,
    is_count,
    is_frame,
    is_listing,
    is_series,
    seconds_of,
    values_of,
    wrong_type,
)
from pebblepush.support.wording import shown
from pebblepush_verifier.instance import MAX_COUNT


@frozen
class Lists:
    jobs: list[str]
    weights: list[Number]
    choices: list[list[str] | None]
    dedicated: dict[str, Number]
    machines: list[str] | None


def plain_lists(weights: Any, eligible: Any, machines: Any, jobs: Any, dedicated: Any) -> Lists:
    if jobs is not None:
        jobs = _job_ids(jobs)
        weights = _keyed_if_labelled(weights, jobs)
    amounts = _weights(weights)
    ids = _labels(weights, eligible, len(amounts)) if jobs is None else jobs
    if isinstance(weights, Mapping) and jobs is not None:
        amounts = _in_job_order(weights, ids, "weights")
    if len(ids) != len(amounts):
        raise InputError(f"jobs: {len(ids)} ids for {len(amounts)} weights")
    names = machine_ids(machines)
    by_label = _is_keyed_by_job(eligible, ids, weights, renamed=jobs is not None)
    if is_frame(eligible):
        names = _ids(eligible.columns, "eligible") if names is None else names
        choices = _frame_choices(eligible, ids, names, by_label)
    else:
        rows = _rows(eligible, ids, by_label)
        if is_matrix(rows, names, is_array(eligible) and eligible.ndim == 2):
            names = _numbered(len(rows[0] or ())) if names is None else names
            choices = _matrix_choices(rows, ids, names)
        else:
            refuse_other_than_ids(rows, ids, amounts, names)
            choices = [None if row is None else _ids(row, "eligible") for row in rows]
    if names is None and _is_in_order(dedicated):
        dedicated = values_of(dedicated)
        names = _numbered_for(dedicated, choices)
    loads = _loads(dedicated, names)
    if names is None and ids and not loads and all(choice is None for choice in choices):
        raise InputError("machines: give their number or their ids, as no job names one")
    exact_weights = [
        _amount(weight, f"weights, job {shown(job)}")
        for job, weight in zip(ids, amounts, strict=True)
    ]
    return Lists(ids, exact_weights, choices, loads, names)


def _amount(value: object, place: str) -> Number:
    return exact(seconds_of(value), place)


def _weights(weights: Any) -> list[Any]:
    if isinstance(weights, Mapping):
        return list(weights.values())
    if is_frame(weights):
        raise InputError("weights: expected one column; read_instance takes a whole DataFrame")
    if not is_listing(weights):
        raise wrong_type("weights", "a list, a dict or a Series of numbers", weights)
    return values_of(weights)


def _keyed_if_labelled(weights: Any, jobs: list[str]) -> Any:
    """A Series whose index names the very jobs, in another order, is not taken by position."""
    if not is_series(weights) or weights.index.dtype.kind in "iu":
        return weights
    labels = _ids(weights.index, "weights")
    is_reordered = labels != jobs and sorted(labels) == sorted(set(jobs))
    return dict(zip(labels, values_of(weights), strict=True)) if is_reordered else weights


def _has_labels(value: object) -> bool:
    return isinstance(value, Mapping) or is_series(value)


def _labels(weights: Any, eligible: Any, count: int) -> list[str]:
    """The jobs' ids, when `jobs` does not give them."""
    if _has_labels(weights):
        labels = _ids(weights.keys(), "weights")
        if len(set(labels)) == count:
            return labels
        if not is_series(weights):
            raise InputError("weights: two keys name the same job")
        warn("weights: the index repeats a label, so the jobs are numbered from 0")
    elif is_frame(eligible) and len(eligible) == count:
        return _ids(eligible.index, "eligible")
    return _numbered(count)


def _job_ids(jobs: Any) -> list[str]:
    if not (is_listing(jobs) or isinstance(jobs, str | dict)):
        raise wrong_type("jobs", "a list of ids", jobs)
    return _ids(jobs, "jobs")


def machine_ids(machines: Any) -> list[str] | None:
    if machines is None:
        return None
    if is_count(machines):
        if not 0 <= machines <= MAX_COUNT:
            raise InputError(f"{shown(int(machines))} machines: the limit is {MAX_COUNT:,}")
        return _numbered(int(machines))
    if not is_listing(machines):
        raise wrong_type("machines", "a count or a list of ids", machines)
    return _ids(machines, "machines")


def _ids(names: Iterable[object], argument: str) -> list[str]:
    return [id_text(name, argument) for name in names]


def _numbered(count: int) -> list[str]:
    return [str(k) for k in range(count)]


def _in_job_order(by_job: Any, jobs: list[str], argument: str) -> list[Any]:
    entries = {id_text(job, argument): entry for job, entry in by_job.items()}
    if len(entries) < len(by_job):
        raise InputError(f"{argument}: two keys name the same job")
    for job in sorted(entries.keys() - set(jobs)):
        raise InputError(f"{argument}: {shown(job)} is not one of the jobs")
    for job in jobs:
        if job not in entries:
            raise InputError(f"{argument}: job {shown(job)} has no entry")
    return [entries[job] for job in jobs]


def _is_keyed_by_job(eligible: Any, jobs: list[str], weights: Any, renamed: bool) -> bool:
    """Is `eligible` matched to the jobs by its labels, or taken in order?"""
    if not (is_series(eligible) or is_frame(eligible)):
        return isinstance(eligible, Mapping)
    if not eligible.index.is_unique or (renamed and is_series(weights)):
        return False  # they are columns of one frame, whose index is not the jobs' ids
    are_the_jobs = set(_ids(eligible.index, "eligible")) == set(jobs)
    are_names = eligible.index.dtype.kind not in "iu"
    if not _has_labels(weights):
        return are_the_jobs and are_names
    return are_the_jobs or (are_names and jobs != _numbered(len(jobs)))


def _rows(eligible: Any, jobs: list[str], by_label: bool) -> Rows:
    if eligible is None:
        return [None] * len(jobs)
    if by_label:
        entries = _in_job_order(eligible, jobs, "eligible")
    elif is_array(eligible) and eligible.ndim == 2:
        entries = eligible.tolist()  # the rows of an np.matrix are matrices again
    elif is_listing(eligible):
        entries = values_of(eligible)
    else:
        raise wrong_type("eligible", "a list of machines for each job", eligible)
    if len(entries) != len(jobs):
        raise InputError(f"eligible: {len(entries)} entries for {len(jobs)} jobs")
    for job, entry in zip(jobs, entries, strict=True):
        if entry is not None and not is_listing(entry):
            raise wrong_type(f"eligible, job {shown(job)}", "a list of machines", entry)
    return [None if entry is None else list(entry) for entry in entries]


def _matrix_choices(rows: Rows, jobs: list[str], machines: list[str]) -> list[list[str] | None]:
    choices: list[list[str] | None] = []
    for job, row in zip(jobs, rows, strict=True):
        if row is None:
            choices.append(None)
        elif len(row) == len(machines) and all(map(is_mark, row)):
            choices.append([name for name, mark in zip(machines, row, strict=True) if mark])
        else:
            raise InputError(
                f"eligible, job {shown(job)}: expected True or False for each of the "
                f"{len(machines)} machines"
            )
    return choices


def _frame_choices(
    frame: Any, jobs: list[str], machines: list[str], by_label: bool
) -> list[list[str] | None]:
    """Columns are matched by their labels. If they have only numbers, they go by position."""
    if len(frame) != len(jobs):
        raise InputError(f"eligible: {len(frame)} rows for {len(jobs)} jobs")
    rows: Rows = [list(row) for row in frame.itertuples(index=False)]
    if by_label:
        rows = _in_job_order(dict(zip(frame.index, rows, strict=True)), jobs, "eligible")
    columns = _ids(frame.columns, "eligible")
    is_unlabelled = columns == _numbered(len(machines)) and set(columns) != set(machines)
    return _matrix_choices(rows, jobs, machines if is_unlabelled else columns)


def _is_in_order(dedicated: object) -> bool:
    return is_listing(dedicated) and not _has_labels(dedicated) and not isinstance(dedicated, Set)


def _numbered_for(dedicated: list[Any], choices: list[list[str] | None]) -> list[str] | None:
    """The machines 0, 1, ... that a list of loads speaks of, when `machines` is not given."""
    if not dedicated:
        return None
    machines = _numbered(len(dedicated))
    named = {name for choice in choices for name in choice or ()}
    if not named <= set(machines):
        raise InputError("dedicated: a list follows the order of `machines`; give that, or a dict")
    return machines


def _loads(dedicated: Any, machines: list[str] | None) -> dict[str, Number]:
    if dedicated is None:
        return {}
    if not (_has_labels(dedicated) or _is_in_order(dedicated)):
        raise wrong_type("dedicated", "a dict or a list of loads", dedicated)
    values = list(dedicated.values()) if isinstance(dedicated, Mapping) else values_of(dedicated)
    names = _ids(dedicated.keys(), "dedicated") if _has_labels(dedicated) else machines or []
    is_unlabelled = is_series(dedicated) and names == _numbered(len(values))
    if is_unlabelled and machines is not None and not set(names) <= set(machines):
        names = machines
    if values and len(values) != len(names):
        raise InputError(f"dedicated: {len(values)} loads for {len(names)} machines")
    loads = {
        name: _amount(load, f"dedicated load of {shown(name)}")
        for name, load in zip(names, values, strict=False)
    }
    if len(loads) < len(values):
        raise InputError("dedicated: two keys name the same machine")
    return loads
