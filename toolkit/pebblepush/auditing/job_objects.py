"""A machine's list that holds an object for each job, such as {"id": "a", "start": 0}."""

from collections.abc import Collection, Sequence
from typing import Any, TypeGuard

from pebblepush.auditing.layouts import Context, is_container, is_share, share_of
from pebblepush.auditing.table_words import JOB_COLUMNS, MACHINE_COLUMNS, VALUE_NAMES
from pebblepush.errors import InputError
from pebblepush.files.cells import cell_text
from pebblepush.files.sheets import column_key
from pebblepush.support.wording import shown

Objects = Sequence[dict[Any, Any]]


def is_list_of_objects(value: object) -> TypeGuard[Objects]:
    if not isinstance(value, list | tuple) or not value:
        return False
    return all(isinstance(item, dict) and item for item in value)


def ids_of_objects(jobs: Objects, context: Context, owner: Collection[str] = ()) -> list[object]:
    """`owner` holds what the file calls the list's machine. Other keys are listed as not judged."""
    id_key = _id_key(jobs, context)
    for job in jobs:
        for key in job:
            if key != id_key:
                _refuse_contradiction(job[id_key], str(key), job[key], owner)
                context.claims.not_judged.append(f"the jobs' key {shown(key)}")
    return [job[id_key] for job in jobs]


def _id_key(jobs: Objects, context: Context) -> object:
    """Of keys such as `id` and `name`, the one that holds the instance's ids."""
    first = jobs[0]
    labels: dict[object, tuple[str, ...]] = {}
    for key in first:
        if column_key(str(key)) in JOB_COLUMNS and all(key in job for job in jobs):
            labels[key] = tuple(cell_text(job[key]) for job in jobs)
    fitting = [key for key in labels if context.jobs.known.issuperset(labels[key])] or list(labels)
    if len({labels[key] for key in fitting}) != 1:
        keys = ", ".join(map(shown, list(first)[:5]))
        raise InputError(
            f"a machine's list holds objects with the keys {keys}; expected one key, "
            "such as `job` or `id`, that names each job"
        )
    return fitting[0]


def _refuse_contradiction(job: object, key: str, value: object, owner: Collection[str]) -> None:
    """The list says that the job is wholly on its machine, so the object must not say otherwise."""
    if is_container(value):
        return
    names_another_machine = column_key(key) in MACHINE_COLUMNS and cell_text(value) not in owner
    is_zero_or_one = column_key(key) in VALUE_NAMES and is_share(value)
    if names_another_machine or (is_zero_or_one and share_of(value, shown(job)) != 1):
        raise InputError(
            f"job {shown(job)} has {shown(key)} = {shown(value)}, which may contradict the list "
            "that it stands in. Give one flat list of records with `job` and `machine`"
        )
