"""A machine's jobs: in one string, or each with its weight, or each as an object."""

import re
from collections.abc import Collection, Sequence
from typing import Any, TypeGuard

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.notes import Note, Unused
from pebblepush.inputs.schedules.target import Axis, Target
from pebblepush.inputs.syntax.literals import as_printed
from pebblepush.inputs.values.cells import Listed, cell_text, is_container
from pebblepush.inputs.values.marks import is_share, share_of
from pebblepush.inputs.values.names import says_no_jobs, split_names
from pebblepush.inputs.vocabulary import ANY_JOB_NAME, HOLDER_NAMES, VALUE_NAMES, name_key
from pebblepush.support.wording import distinct, shown

WEIGHT_IN_BRACKETS = re.compile(r"(?i) ?\([0-9.]+ ?[a-z]{0,7}\)")
JOINING_WORDS = {"and", "&", "+", "|", "/", "->", "→", "then"}
Objects = Sequence[dict[Any, Any]]


@frozen
class Members:
    jobs: Sequence[object]
    notes: Sequence[Note] = ()


def listed_members(text: str, jobs: Axis) -> Members:
    """The weights that the list gives its jobs are not judged."""
    labels = split_list(text, jobs)
    has_weights = len(WEIGHT_IN_BRACKETS.findall(text)) > len(
        WEIGHT_IN_BRACKETS.findall(" ".join(labels))
    )
    return Members(labels, [Unused("the numbers in brackets after jobs")] * has_weights)


def split_list(text: str, jobs: Axis) -> list[str]:
    """Jobs apart by commas or semicolons, and by spaces unless those are part of an id."""
    if text in jobs.known:
        return [text]
    if says_no_jobs(text):
        return []
    printed = as_printed(text)
    if isinstance(printed, Listed):
        return printed.items
    members: list[str] = []
    for part in split_names(text.strip(), between=r"[,;\n]| \+ "):  # an id may hold a bar
        if not jobs.may_name(part):
            part = WEIGHT_IN_BRACKETS.sub("", re.sub(r"(?i)\b(job|task|item) ", "", part))
        members += [part] if part and jobs.may_name(part) else _split_phrase(part, jobs)
    if members and members[-1] not in jobs.known and members[-1].removesuffix(".") in jobs.known:
        members[-1] = members[-1].removesuffix(".")
    return members


def _split_phrase(text: str, jobs: Axis) -> list[str]:
    """Such as `a b`, `big gear and cam`, `a -> b` or `a|b`."""
    phrases: list[list[str]] = [[]]
    for word in text.split():
        if word in JOINING_WORDS and word not in jobs.known:
            phrases.append([])
        else:
            phrases[-1].append(word)
    members: list[str] = []
    for words in phrases:
        phrase = " ".join(words)
        for word in [phrase] if phrase and jobs.may_name(phrase) else jobs.joined(words):
            joined = re.split(r"[|/+&]|->", word)
            are_joined = not jobs.may_name(word) and jobs.known.issuperset(joined)
            is_sum = word not in jobs.known and re.fullmatch(r"[0-9.]+(\+[0-9.]+)+", word)
            members += joined if are_joined or is_sum else [word]
    return members


def weighed_members(value: object, target: Target) -> Members | None:
    """{"a": 3} or [("a", 3)], if each job stands with its own weight."""
    pairs = list(value.items()) if isinstance(value, dict) else value
    if not isinstance(pairs, list | tuple) or not all(_is_weighed(pair, target) for pair in pairs):
        return None
    return Members([job for job, _ in pairs])


def is_matrix_row(value: object) -> bool:
    """Weights of 1 may be marks."""
    return isinstance(value, dict) and bool(value) and all(map(is_share, value.values()))


def _is_weighed(pair: object, target: Target) -> bool:
    if not isinstance(pair, list | tuple) or len(pair) != 2 or any(map(is_container, pair)):
        return False
    job, weight = map(cell_text, pair)
    return target.is_weight_of(job, weight)


def is_list_of_objects(value: object) -> TypeGuard[Objects]:
    if not isinstance(value, list | tuple) or not value:
        return False
    return all(isinstance(item, dict) and item for item in value)


def object_members(jobs: Objects, target: Target, owner: Collection[str] = ()) -> Members:
    """Such as {"id": "a", "start": 0}. `owner` holds what the file calls the list's machine."""
    id_key = _id_key(jobs, target)
    for job in jobs:
        for key in job.keys() - {id_key}:
            _refuse_contradiction(job[id_key], str(key), job[key], owner)
    others = distinct(shown(key) for job in jobs for key in job if key != id_key)
    return Members(
        [job[id_key] for job in jobs], [Unused(f"the jobs' key {key}") for key in others]
    )


def _id_key(jobs: Objects, target: Target) -> object:
    """Of keys such as `id` and `name`, the one that holds the instance's ids."""
    first = jobs[0]
    labels: dict[object, tuple[str, ...]] = {}
    for key in first:
        if name_key(str(key)) in ANY_JOB_NAME and all(key in job for job in jobs):
            labels[key] = tuple(cell_text(job[key]) for job in jobs)
    fitting = [key for key in labels if target.jobs.known.issuperset(labels[key])] or list(labels)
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
    names_another_machine = name_key(key) in HOLDER_NAMES and cell_text(value) not in owner
    is_zero_or_one = name_key(key) in VALUE_NAMES and is_share(value)
    if names_another_machine or (is_zero_or_one and share_of(value, shown(job)) != 1):
        raise InputError(
            f"job {shown(job)} has {shown(key)} = {shown(value)}, which may contradict the list "
            "that it stands in. Give one flat list of records with `job` and `machine`"
        )
