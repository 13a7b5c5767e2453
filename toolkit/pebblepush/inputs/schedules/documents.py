"""Schedules made of dicts and lists: parsed JSON, Python's own, and lines of `name = value`."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any, Literal

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.candidates import OURSELVES, SOME_SOLVER
from pebblepush.inputs.schedules.claims import notes_on_all
from pebblepush.inputs.schedules.layouts import (
    NO_SCHEDULE,
    Layout,
    beside,
    group_layout,
    label_of,
    pair_layout,
    row_layouts,
    vector_layout,
)
from pebblepush.inputs.schedules.members import (
    Members,
    is_list_of_objects,
    is_matrix_row,
    listed_members,
    object_members,
    weighed_members,
)
from pebblepush.inputs.schedules.notes import (
    Claim,
    Named,
    Note,
    Origin,
    OwnResult,
    Status,
    last_of,
    named_in,
)
from pebblepush.inputs.schedules.plans import NAME_PREFIX
from pebblepush.inputs.schedules.solutions import solution_layouts
from pebblepush.inputs.schedules.solver_documents import solution_in
from pebblepush.inputs.schedules.tables import table_layouts
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.schedules.variables import variable_layouts
from pebblepush.inputs.syntax.records import Record, column_records, records_table, saved_by_pandas
from pebblepush.inputs.values.cells import cell_text, is_container
from pebblepush.inputs.values.marks import share_of
from pebblepush.inputs.values.names import unquoted
from pebblepush.inputs.vocabulary import (
    ANY_JOB_NAME,
    HOLDER_NAMES,
    NOTE_KEY,
    OPTIMAL_SCHEDULE_NAME,
    SCHEDULE_KEYS,
    is_claim_name,
    name_key,
)
from pebblepush.instance.validity import Entry
from pebblepush.support.wording import shown
from pebblepush_verifier.result import FORMATS

ONE_INDEX = re.compile(r"(?P<stem>\w+?)[\[(](?P<index>[^,\[\]()]+)[\])]")
OWN_LOADS: dict[str, Literal["makespan", "bound"]] = {
    "makespan": "makespan",
    "lower_bound": "bound",
}
NO_CLAIMS_OF_OURS = {"format", "algorithm", "about", "assignment", "certificate", "guarantee"}


def document_layouts(document: object, target: Target) -> list[Layout]:
    solution = solution_in(document)
    if solution is not None:
        return solution_layouts(solution, target)
    if isinstance(document, dict):
        return _mapping_layouts(document, target)
    if not isinstance(document, list | tuple):
        raise InputError(f"expected a schedule as an object or a list, found {shown(document)}")
    if not any(map(is_container, document)):
        return [vector_layout(document, target)]
    if len(document) <= len(target.instance.machines) < len(target.instance.jobs):
        weighed = [weighed_members(item, target) for item in document if not is_matrix_row(item)]
        if len(weighed) == len(document) and all(weighed):
            return row_layouts([members.jobs for members in weighed if members], target)
    if all(isinstance(item, dict) for item in document):
        return _record_layouts(document, target)
    rows = []
    for at, item in enumerate(document):
        if not isinstance(item, list | tuple):
            raise InputError(f"entry {at}: expected a list like the others, found {shown(item)}")
        rows.append(object_members(item, target) if is_list_of_objects(item) else Members(item))
    notes = [note for row in rows for note in row.notes]
    return beside(row_layouts([row.jobs for row in rows], target), notes)


def layouts_of_lines(documents: Sequence[object], target: Target) -> list[Layout]:
    """Lines that each hold a whole schedule are solutions. Others are its records or its rows."""
    last, jobs = documents[-1], target.instance.jobs
    is_whole_mapping = isinstance(last, dict) and target.jobs.known <= last.keys()
    is_whole_list = all(isinstance(found, list) and len(found) == len(jobs) for found in documents)
    could_be_a_matrix = len(documents) == len(target.instance.machines) or len(jobs) <= 2
    if len(documents) == 1 or is_whole_mapping or (is_whole_list and not could_be_a_matrix):
        return _last_layouts(documents, target)
    return document_layouts(documents, target)


def _last_layouts(solutions: Sequence[object], target: Target) -> list[Layout]:
    return beside(document_layouts(solutions[-1], target), last_of(len(solutions)))


def _record_layouts(records: Sequence[Record], target: Target) -> list[Layout]:
    last = named_in(records[-1])
    is_record = any(name_key(named.name) in HOLDER_NAMES - {"assignment"} for named in last)
    if not is_record and _schedule_key(last, target) is not None:
        return _last_layouts(records, target)
    flat = [dict(record) for record in records]
    notes: list[Note] = []
    for record in flat:
        for key, value in record.items():
            if is_list_of_objects(value) and name_key(str(key)) in ANY_JOB_NAME:
                owner = [cell_text(other) for other in record.values() if not is_container(other)]
                members = object_members(value, target, owner)
                record[key] = members.jobs
                notes += members.notes
    return beside(
        table_layouts(records_table(flat, "records", keeps_spaces=True), target, is_text=False),
        notes,
    )


def _mapping_layouts(mapping: dict[Any, Any], target: Target) -> list[Layout]:
    is_ours = str(mapping.get("format")).startswith("pebblepush-") and not target.is_id("format")
    if is_ours:
        return _own_result_layouts(mapping, target)
    if _is_record(mapping, target):
        return _record_layouts([mapping], target)
    saved = None if target.is_id("data") else saved_by_pandas(mapping)
    if saved is not None:
        return beside(document_layouts(saved.content, target), notes_on_all(named_in(saved.others)))
    entries = []
    named = []
    for key, value in mapping.items():
        if isinstance(key, tuple):
            entries.append(Entry(key[0], key[1], share_of(value, shown(key))))
        else:
            named.append(Named(shown(key), key, value))
    if not entries:
        return named_layouts(named, target)
    description = "0/1 values for pairs of a job and a machine"
    return [Layout(description, entries, order="job-first", notes=notes_on_all(named))]


def _is_record(mapping: dict[Any, Any], target: Target) -> bool:
    """{"job": "a", "machine": "m1"}, which is all that a file of one JSON line holds."""
    if any(map(is_container, mapping.values())) or any(map(target.may_be_id, map(str, mapping))):
        return False
    keys = {name_key(str(key)) for key in mapping}
    return bool(keys & ANY_JOB_NAME and keys & HOLDER_NAMES)


def _own_result_layouts(result: dict[str, Any], target: Target) -> list[Layout]:
    """Its numbers are exact, just as the verifier takes them."""
    if result["format"] not in FORMATS or result.get("assignment") is None:
        raise InputError(f"expected a {' or '.join(FORMATS)} result with an assignment")
    said = [named for named in named_in(result) if named.name not in NO_CLAIMS_OF_OURS]
    fractions = [named for named in said if named.name in OWN_LOADS and "/" in str(named.value)]
    said = [named for named in said if named not in fractions]
    notes = [Origin("a result of ours"), *notes_on_all(said, OURSELVES)]
    notes += [Claim(OWN_LOADS[name], name, str(text), OURSELVES) for _, name, text in fractions]
    if result.get("certificate") is not None or result.get("guarantee") is not None:
        notes.append(OwnResult(result))
    assignment = result["assignment"]
    if not isinstance(assignment, dict) or any(map(is_container, assignment.values())):
        return beside(document_layouts(assignment, target), notes)
    return beside([evolve(_pairs(named_in(assignment), target), order=None)], notes)


def named_layouts(
    values: Sequence[Named], target: Target, is_printed: bool = False
) -> list[Layout]:
    """Names with values: the schedule under one name, or as variables, or one id to a name.

    In what a program printed, a line that names no id is a remark. In JSON it is a stray job.
    """
    records = _column_records(values, target)
    if records is not None:
        said = [named for named in values if not is_container(named.value)]
        return beside(_record_layouts(records, target), notes_on_all(said))
    wrapper = _schedule_key(values, target)
    if wrapper is not None:
        return _under(wrapper, values, target)
    layouts = variable_layouts(values, target, SOME_SOLVER)
    if layouts:
        return layouts
    gathered = _gathered(values, target)
    if gathered is not None:
        return named_layouts(gathered, target, is_printed)
    data: list[Named] = []
    remarks: list[Named] = []
    for named in values:
        (remarks if _is_note(named, target, is_printed) else data).append(named)
    if not any(target.may_be_id(named.name) for named in data):
        layouts = _under_any_name(values, target)
    if layouts:
        return layouts
    layouts = [NO_SCHEDULE] if remarks and not data else _id_layouts(data, target)
    return beside(layouts, notes_on_all(remarks))


def _column_records(values: Sequence[Named], target: Target) -> list[Record] | None:
    """{"job": [...], "machine": [...]} holds a table by its columns, as pandas writes it."""
    columns: dict[str, Any] = {
        name: x for _, name, x in values if is_container(x) and name not in target.jobs.known
    }
    keys = set(map(name_key, columns))
    if not any(name_key(name) in ANY_JOB_NAME and not target.is_id(name) for name in columns):
        return None
    has_machines = keys & HOLDER_NAMES or target.machines.known <= columns.keys()
    if not has_machines or keys.intersection(SCHEDULE_KEYS[:4]):
        return None
    records = column_records(columns)
    is_flat = records and not any(
        isinstance(x, dict) for record in records for x in record.values()
    )
    return records if is_flat else None


def _under(wrapper: Named, values: Sequence[Named], target: Target) -> list[Layout]:
    key, value = name_key(wrapper.name), wrapper.value
    notes = notes_on_all(named for named in values if named is not wrapper)
    if OPTIMAL_SCHEDULE_NAME.fullmatch(key):
        notes.append(Status("optimal", wrapper.name))
    solutions = value if key == "solutions" and isinstance(value, list) and value else [value]
    return [
        layout.named(wrapper.name) for layout in beside(_last_layouts(solutions, target), notes)
    ]


def _gathered(values: Sequence[Named], target: Target) -> list[Named] | None:
    """machine[a] = m1 and machine[b] = m2 make one assignment. None if there are no such names."""
    families: dict[str, dict[str, Named]] = {}
    for named in values:
        indexed = None if target.is_id(named.name) else ONE_INDEX.fullmatch(named.name)
        stem = name_key(indexed["stem"]) if indexed else ""
        if indexed and (stem in HOLDER_NAMES or stem in SCHEDULE_KEYS):
            family = families.setdefault(stem, {})
            index = unquoted(indexed["index"])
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


def _schedule_key(values: Sequence[Named], target: Target) -> Named | None:
    holders = {}
    for named in values:
        is_an_ids_list = target.is_id(named.name) and not isinstance(named.value, dict)
        if is_container(named.value) and not is_an_ids_list:
            holders[name_key(named.name)] = named
    for named in holders.values():
        if NAME_PREFIX + named.name in target.plan.words:
            return named
    usual = [holders[key] for key in SCHEDULE_KEYS if key in holders]
    return next((named for named in usual if not _is_one_of_the_ids(named, values, target)), None)


def _is_one_of_the_ids(named: Named, values: Sequence[Named], target: Target) -> bool:
    """A job may well be called x or plan."""
    are_alike = all(isinstance(other.value, dict) for other in values)
    return len(values) > 1 and are_alike and all(target.is_id(other.name) for other in values)


def _under_any_name(values: Sequence[Named], target: Target) -> list[Layout]:
    """A model's arrays have whatever names it gave them, so try each that could be a schedule."""
    layouts = []
    for named in values:
        if is_container(named.value) and not NOTE_KEY.fullmatch(name_key(named.name)):
            with suppress(InputError):
                found = _under(named, values, target)
                layouts += found if any(_is_whole(layout, target) for layout in found) else []
    return layouts


def _is_whole(layout: Layout, target: Target) -> bool:
    """Whether it is large enough for all the jobs, in labels that could be the instance's."""
    entries = layout.entries
    is_large_enough = len(entries) >= len(target.instance.jobs)
    return is_large_enough and all(target.may_be_id(entry.machine) for entry in entries)


def _is_note(named: Named, target: Target, is_printed: bool) -> bool:
    """Whether it stands beside the schedule. An id of the instance never does."""
    _, name, value = named
    if target.is_id(name):
        return False
    if is_claim_name(name):
        return True
    if target.may_be_id(name):
        return False
    if isinstance(value, str) and value in target.machines.known and not value.isdecimal():
        return False
    is_no_id = value is None or isinstance(value, bool | Decimal)
    return is_printed or is_no_id or NOTE_KEY.fullmatch(name_key(name)) is not None


def _id_layouts(values: Sequence[Named], target: Target) -> list[Layout]:
    found = [_members(named, target) for named in values]
    if values and not any(found) and all(isinstance(named.value, dict) for named in values):
        return _nested_layouts(values, target)
    if not any(found) and not any(is_container(named.value) for named in values):
        return [_pairs(values, target)]
    groups: list[tuple[str, Sequence[object]]] = []
    notes: list[Note] = []
    for (place, name, value), members in zip(values, found, strict=True):
        if isinstance(value, dict):
            members = members or weighed_members(value, target)
            if members is None:
                raise InputError(f"entry {place}: expected an id or a list, found an object")
        if members is None:
            members = Members(
                value if isinstance(value, list | tuple) else [value] * (value is not None)
            )
        groups.append((name, members.jobs))
        notes += members.notes
    return beside([group_layout(groups, target)], notes)


def _members(named: Named, target: Target) -> Members | None:
    """A machine's jobs as objects, as "a, c", or with their own weights."""
    _, name, value = named
    if not target.machines.may_name(name):
        return None
    if is_list_of_objects(value):
        return object_members(value, target, owner=[name])
    if name in target.jobs.known or is_matrix_row(value) or not value:
        return None
    if isinstance(value, str) and not target.may_be_id(value):
        members = listed_members(value, target.jobs)
        return members if target.jobs.known.issuperset(members.jobs) else None
    return weighed_members(value, target)


def _pairs(values: Sequence[Named], target: Target) -> Layout:
    entries = [Entry(name, label_of(value, name)) for _, name, value in values]
    return evolve(pair_layout(entries, target), description="each job with its machine")


def _nested_layouts(values: Sequence[Named], target: Target) -> list[Layout]:
    """A record under each job or machine, or a row of a 0/1 matrix."""
    inner: dict[str, Any] = {name: value for _, name, value in values}
    keys = {name_key(str(key)) for row in inner.values() for key in row if not target.is_id(key)}
    if keys & HOLDER_NAMES:
        return _record_layouts([{"job": name} | row for name, row in inner.items()], target)
    if keys & ANY_JOB_NAME:
        return _record_layouts([{"machine": name} | row for name, row in inner.items()], target)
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
