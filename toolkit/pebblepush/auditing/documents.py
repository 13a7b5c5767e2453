"""Schedules made of dicts and lists: parsed JSON, Python's own, and lines of `name = value`."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

from attrs import evolve

from pebblepush.auditing import claims
from pebblepush.auditing.job_objects import ids_of_objects, is_list_of_objects
from pebblepush.auditing.layouts import (
    Context,
    Layout,
    group_layout,
    is_container,
    label_of,
    pair_layout,
    row_layouts,
    share_of,
    vector_layout,
)
from pebblepush.auditing.options import NAME_PREFIX
from pebblepush.auditing.submission import ANYONE, OURSELVES, SOME_SOLVER, Entry, Writer
from pebblepush.auditing.table_words import JOB_COLUMNS, MACHINE_COLUMNS
from pebblepush.auditing.tables import sheet_layouts
from pebblepush.auditing.variables import Named, variable_layouts
from pebblepush.auditing.weighed_jobs import as_group, is_weighed_job, jobs_with_weights
from pebblepush.errors import InputError
from pebblepush.files.cells import cell_text
from pebblepush.files.sheets import Sheet, column_key, within_cell_limit
from pebblepush.support.strict import expect
from pebblepush.support.wording import distinct, shown
from pebblepush_verifier.result import FORMATS

SCHEDULE_KEYS = [
    *("assignment", "assignments", "schedule", "solution", "solutions", "assign", "allocation"),
    *("plan", "machineof", "x", "bins", "groups", "partition", "variables", "vars", "result"),
]
"""Where a file with claims keeps its schedule. The first that it has is taken."""

NOTE_KEY = re.compile(
    r".*(time|gap|seed|nodes|iterations|seconds|solver|algorithm|method|instance|version|loads?)"
    r"|name|date|comment|note|description|elapsed|total|(n|num|numberof)(machines|jobs)"
)
ONE_INDEX = re.compile(r"(?P<stem>\w+?)[\[(](?P<index>[^,\[\]()]+)[\])]")
DESCRIPTIVE_KEYS = {"format", "algorithm", "about"}


def document_layouts(document: object, context: Context) -> list[Layout]:
    if isinstance(document, dict):
        return _mapping_layouts(document, context)
    if not isinstance(document, list | tuple):
        raise InputError(f"expected a schedule as an object or a list, found {shown(document)}")
    if not any(map(is_container, document)):
        return [vector_layout(document, context)]
    weighed = [jobs_with_weights(item, context) for item in document]
    are_groups = len(document) <= len(context.instance.machines) < len(context.instance.jobs)
    if are_groups and None not in weighed:
        return row_layouts([jobs or [] for jobs in weighed], context)
    if all(isinstance(item, dict) for item in document):
        return _record_layouts(document, context)
    for at, item in enumerate(document):
        if not isinstance(item, list | tuple):
            raise InputError(f"entry {at}: expected a list like the others, found {shown(item)}")
    rows = [ids_of_objects(row, context) if is_list_of_objects(row) else row for row in document]
    return row_layouts(rows, context)


def _record_layouts(records: Sequence[dict[Any, Any]], context: Context) -> list[Layout]:
    last = [Named("", str(key), value) for key, value in records[-1].items()]
    is_record = any(column_key(named.name) in MACHINE_COLUMNS - {"assignment"} for named in last)
    if not is_record and _schedule_key(last, context) is not None:
        context.took_last_of(len(records))
        return document_layouts(records[-1], context)
    header = distinct(key for record in records for key in record)
    within_cell_limit(len(records), len(header))
    rows = []
    for line, record in enumerate(records, start=1):
        rows.append((line, [_cell(record, key, context) for key in header]))
    sheet = Sheet(list(map(str, header)), rows, point_is_usual=True)
    return sheet_layouts(sheet, context, is_text=False)


def _cell(record: dict[Any, Any], key: object, context: Context) -> str:
    value = record.get(key)
    if is_list_of_objects(value) and column_key(str(key)) in JOB_COLUMNS:
        beside = [cell_text(other) for other in record.values() if not is_container(other)]
        value = ids_of_objects(value, context, owner=beside)
    return value if isinstance(value, str) else cell_text(value)


def _mapping_layouts(mapping: dict[Any, Any], context: Context) -> list[Layout]:
    is_ours = str(mapping.get("format")).startswith("pebblepush-") and not context.is_id("format")
    if is_ours:
        return _own_result_layouts(mapping, context)
    if _is_record(mapping, context):
        return _record_layouts([mapping], context)
    split = _split_records(mapping, context)
    if split is not None:
        return _record_layouts(split, context)
    entries = []
    named = []
    for key, value in mapping.items():
        if isinstance(key, tuple):
            entries.append(Entry(key[0], key[1], share_of(value, shown(key))))
        else:
            named.append(Named(shown(key), key, value))
    if not entries:
        return named_layouts(named, context, ANYONE)
    _take_all(named, context, ANYONE)
    return [Layout("0/1 values for pairs of a job and a machine", entries, order="job-first")]


def _is_record(mapping: dict[Any, Any], context: Context) -> bool:
    """{"job": "a", "machine": "m1"}, which is all that a file of one JSON line holds."""
    if any(map(is_container, mapping.values())) or any(map(context.may_be_id, map(str, mapping))):
        return False
    keys = {column_key(str(key)) for key in mapping}
    return bool(keys & JOB_COLUMNS and keys & MACHINE_COLUMNS)


def _split_records(mapping: dict[Any, Any], context: Context) -> list[dict[str, Any]] | None:
    """A DataFrame that pandas wrote as {"columns": [...], "index": [...], "data": [...]}."""
    header, rows = mapping.get("columns"), mapping.get("data")
    if not (isinstance(header, list) and isinstance(rows, list) and rows) or context.is_id("data"):
        return None
    index = expect(mapping.get("index", list(range(len(rows)))), list, "index")
    if len(index) != len(rows) or any(
        len(expect(row, list, "data")) != len(header) for row in rows
    ):
        raise InputError("data: expected a row for each index, as long as `columns`")
    for key in mapping.keys() - {"columns", "index", "data"}:
        claims.take(context.claims, str(key), mapping[key], ANYONE)
    names = ["", *map(str, header)]
    labelled = zip(index, rows, strict=True)
    return [dict(zip(names, [label, *row], strict=True)) for label, row in labelled]


def _own_result_layouts(result: dict[str, Any], context: Context) -> list[Layout]:
    """Its numbers are exact, just as the verifier takes them."""
    if result["format"] not in FORMATS or result.get("assignment") is None:
        raise InputError(f"expected a {' or '.join(FORMATS)} result with an assignment")
    context.remarks.append("a result of ours")
    if result.get("certificate") is not None or result.get("guarantee") is not None:
        context.claims.result = result
    for key, value in result.items():
        if key not in {"assignment", "certificate", "guarantee", *DESCRIPTIVE_KEYS}:
            claims.take(context.claims, key, value, OURSELVES)
    assignment = result["assignment"]
    if not isinstance(assignment, dict) or any(map(is_container, assignment.values())):
        return document_layouts(assignment, context)
    pairs = [Named(shown(job), job, machine) for job, machine in assignment.items()]
    return [evolve(_pairs(pairs, context), order=None)]


def named_layouts(
    values: Sequence[Named], context: Context, writer: Writer, is_printed: bool = False
) -> list[Layout]:
    """Names with values: the schedule under one name, or as variables, or one id to a name.

    In what a program printed, a line that names no id is a remark. In JSON it is a stray job.
    """
    columns = _column_records(values, context)
    if columns is not None:
        _take_all([named for named in values if not is_container(named.value)], context, writer)
        return _record_layouts(columns, context)
    wrapper = _schedule_key(values, context)
    if wrapper is not None:
        _take_all([named for named in values if named is not wrapper], context, writer)
        return [layout.named(wrapper.name) for layout in _unwrapped(wrapper, context)]
    layouts = variable_layouts(values, context, SOME_SOLVER if writer is ANYONE else writer)
    if layouts:
        return layouts
    gathered = _gathered(values, context)
    if gathered is not None:
        return named_layouts(gathered, context, writer, is_printed)
    data: list[Named] = []
    notes: list[Named] = []
    for named in values:
        (notes if _is_note(named, context, is_printed) else data).append(named)
    if not any(context.may_be_id(named.name) for named in data):
        layouts = _under_any_name([*data, *notes], context, writer)
        if layouts:
            return layouts
    _take_all(notes, context, writer)
    if notes and not data:
        if claims.status_without_solution(context.claims, places_some_job=False):
            return []
        names = ", ".join(shown(named.name) for named in notes[:5])
        raise InputError(
            f"found no schedule, only {names}, which are no ids of the instance; "
            "if they are variables, describe them with --pattern"
        )
    return _id_layouts(data, context)


def _take_all(values: Sequence[Named], context: Context, writer: Writer) -> None:
    for _, name, value in values:
        claims.take(context.claims, name, value, writer)


def _gathered(values: Sequence[Named], context: Context) -> list[Named] | None:
    """machine[a] = m1 and machine[b] = m2 make one assignment. None if there are no such names."""
    families: dict[str, dict[str, Named]] = {}
    for named in values:
        indexed = None if context.is_id(named.name) else ONE_INDEX.fullmatch(named.name)
        stem = claims.name_key(indexed["stem"]) if indexed else ""
        if indexed and (stem in MACHINE_COLUMNS or stem in SCHEDULE_KEYS):
            family = families.setdefault(stem, {})
            index = indexed["index"].strip("'\" ")
            if index in family:
                raise InputError(f"{named.place}: {shown(named.name)} has a second value")
            family[index] = named
    if not families:
        return None
    family = max(families.values(), key=len)
    assignment = {index: named.value for index, named in family.items()}
    taken = {named.name for named in family.values()}
    others = [named for named in values if named.name not in taken]
    return [Named("", "assignment", assignment), *others]


def _column_records(values: Sequence[Named], context: Context) -> list[dict[str, Any]] | None:
    """{"job": [...], "machine": [...]} holds a table by its columns, as pandas writes it."""
    columns: dict[str, dict[Any, Any]] = {}
    for _, name, value in values:
        if isinstance(value, list | tuple | dict) and not context.is_id(name):
            columns[name] = value if isinstance(value, dict) else dict(enumerate(value))
    keys = set(map(column_key, columns))
    if not (keys & JOB_COLUMNS and keys & MACHINE_COLUMNS) or keys.intersection(SCHEDULE_KEYS[:4]):
        return None
    rows = next(iter(columns.values())).keys()
    for column in columns.values():
        if column.keys() != rows or any(isinstance(cell, dict) for cell in column.values()):
            return None
    return [{name: column[row] for name, column in columns.items()} for row in rows] or None


def _schedule_key(values: Sequence[Named], context: Context) -> Named | None:
    holders = {}
    for named in values:
        is_an_ids_list = context.is_id(named.name) and not isinstance(named.value, dict)
        if is_container(named.value) and not is_an_ids_list:
            holders[claims.name_key(named.name)] = named
    for named in holders.values():
        if NAME_PREFIX + named.name in context.options.words:
            return named
    usual = [holders[key] for key in SCHEDULE_KEYS if key in holders]
    return next((named for named in usual if not _is_one_of_the_ids(named, values, context)), None)


def _is_one_of_the_ids(named: Named, values: Sequence[Named], context: Context) -> bool:
    """A job may well be called x or plan."""
    are_alike = all(isinstance(other.value, dict) for other in values)
    return len(values) > 1 and are_alike and all(context.is_id(other.name) for other in values)


def _unwrapped(wrapper: Named, context: Context) -> list[Layout]:
    value = wrapper.value
    if claims.name_key(wrapper.name) == "solutions" and isinstance(value, list) and value:
        context.took_last_of(len(value))
        value = value[-1]
    return document_layouts(value, context)


def _under_any_name(values: Sequence[Named], context: Context, writer: Writer) -> list[Layout]:
    """A model's arrays have whatever names it gave them, so try each that could be a schedule."""
    holders = []
    layouts = []
    for named in values:
        if is_container(named.value) and not NOTE_KEY.fullmatch(claims.name_key(named.name)):
            trial = Context(context.instance, context.options)
            with suppress(InputError):
                found = document_layouts(named.value, trial)
                if any(_is_whole(layout, context) for layout in found):
                    holders.append(named)
    for named in holders:
        layouts += [layout.named(named.name) for layout in document_layouts(named.value, context)]
    if layouts:
        is_only = len(holders) == 1
        if is_only and claims.OPTIMAL_SCHEDULE_NAME.fullmatch(claims.name_key(holders[0].name)):
            context.claims.optimal = True
        _take_all([v for v in values if not (is_only and v is holders[0])], context, writer)
    return layouts


def _is_whole(layout: Layout, context: Context) -> bool:
    """Whether it is large enough for all the jobs, in labels that could be the instance's."""
    entries = layout.entries
    is_large_enough = len(entries) >= len(context.instance.jobs)
    return is_large_enough and all(context.may_be_id(entry.machine) for entry in entries)


def _is_note(named: Named, context: Context, is_printed: bool) -> bool:
    """Whether it stands beside the schedule. An id of the instance never does."""
    _, name, value = named
    if context.is_id(name):
        return False
    if claims.is_claim_name(name):
        return True
    if context.may_be_id(name):
        return False
    if isinstance(value, str) and value in context.machines.known and not value.isdecimal():
        return False
    is_no_id = value is None or isinstance(value, bool | Decimal)
    return is_printed or is_no_id or NOTE_KEY.fullmatch(claims.name_key(name)) is not None


def _id_layouts(values: Sequence[Named], context: Context) -> list[Layout]:
    values = [as_group(named, context) for named in values]
    if values and all(isinstance(named.value, dict) for named in values):
        return _nested_layouts(values, context)
    if not any(is_container(named.value) for named in values):
        return [_pairs(values, context)]
    groups: list[tuple[str, Sequence[object]]] = []
    for place, name, value in values:
        if isinstance(value, dict):
            if not all(is_weighed_job(pair, context) for pair in value.items()):
                raise InputError(f"entry {place}: expected an id or a list, found an object")
            value = list(value)
        if isinstance(value, list | tuple):
            groups.append((name, value))
        else:
            groups.append((name, [] if value is None else [value]))
    return [group_layout(groups, context)]


def _pairs(values: Sequence[Named], context: Context) -> Layout:
    placed = [named for named in values if named.value is not None]
    entries = [Entry(name, label_of(value, name)) for _, name, value in placed]
    return evolve(pair_layout(entries, context), description="each job with its machine")


def _nested_layouts(values: Sequence[Named], context: Context) -> list[Layout]:
    """A record under each job or machine, or a row of a 0/1 matrix."""
    inner: dict[str, Any] = {name: value for _, name, value in values}
    keys = {column_key(str(key)) for row in inner.values() for key in row if not context.is_id(key)}
    if keys & MACHINE_COLUMNS:
        return _record_layouts([{"job": name} | row for name, row in inner.items()], context)
    if keys & JOB_COLUMNS:
        return _record_layouts([{"machine": name} | row for name, row in inner.items()], context)
    entries = []
    for name, row in inner.items():
        entries += [Entry(name, str(key), share_of(row[key], shown(name))) for key in row]
    filled = [entry for entry in entries if not entry.is_near(0)]
    if len(filled) > 1 and all(entry.value >= 2 for entry in filled):
        raise InputError(
            f"entry {shown(filled[0].job)}: expected 0/1 values, found what may be weights or "
            "times. Give each machine a list of its jobs"
        )
    return [Layout("a 0/1 matrix with labels", entries, {"shape": "matrix"}, order="job-first")]
