"""Instances in JSON, and the same shapes as Python holds them, pandas objects among them."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.files.cells import Row, cell_text
from pebblepush.files.frames import column_cells, frame_sheet
from pebblepush.files.sheets import Sheet, column_key, within_cell_limit
from pebblepush.instance import Instance
from pebblepush.readers.building import GIVE_MACHINES, Reading, reread
from pebblepush.readers.columns import JOB_NAMES, header_score
from pebblepush.readers.edge_lists import holds_edges, unread_graph
from pebblepush.readers.layout import has_job_column
from pebblepush.readers.list_doubts import SETTING
from pebblepush.readers.lists import ListReader
from pebblepush.readers.options import ReadOptions
from pebblepush.readers.printouts import is_default_header, pandas_records
from pebblepush.readers.tables import read_table
from pebblepush.support.python_values import id_text, is_frame, is_series
from pebblepush.support.strict import parse_json
from pebblepush.support.wording import shown

POOL_KEYS = ("machines", "num_machines", "n_machines", "m", "workers", "shards")
SETTINGS = {"machines", "num_machines", "n_machines", "dedicated", "capacity", "bins"}
"""Among names and weights, these are more likely a setting than a job."""

WEIGHT_LISTS = (
    "jobs",
    "weights",
    "durations",
    "timings",
    "times",
    "tests",
    "tasks",
    "processing_times",
)
OUR_JOB_KEYS = {"id", "weight"}


def read_json(source: bytes | str, options: ReadOptions) -> Reading:
    return read_document(parse_json(source), "JSON", options)


def read_json_lines(text: str, options: ReadOptions) -> Reading:
    records = []
    for number, line in enumerate(text.split("\n"), start=1):
        try:
            records += [parse_json(line)] if line.strip() else []
        except InputError as error:
            raise InputError(f"line {number}: {str(error).removeprefix('line 1, ')}") from None
    return read_document(records, "JSON Lines", options)


def read_document(document: Any, origin: str, options: ReadOptions) -> Reading:
    if isinstance(document, Mapping):
        return _read_object(document, origin, options)
    if isinstance(document, list):
        return _read_array(document, origin, options)
    raise InputError(f"expected an object or a list, found {shown(document)}")


def _read_object(document: Mapping[Any, Any], origin: str, options: ReadOptions) -> Reading:
    values = list(document.values())
    if {"directed", "nodes"} <= document.keys() and isinstance(document["nodes"], list):
        raise unread_graph("a graph in node-link JSON")
    saved_rows = pandas_records(document)
    if saved_rows:
        return read_table(_records_sheet(saved_rows, origin), options)
    key_of_jobs = _key_of_jobs(document)
    if key_of_jobs is not None:
        return _read_jobs_and_pool(document, key_of_jobs, origin, options)
    if "jobs" in document and not _is_number(document["jobs"]):
        return _read_our_own(dict(document), origin, options)
    if any(key in document and not _is_number(document[key]) for key in ("format", "assignment")):
        raise InputError("this is a result or a schedule, not an instance")
    names = [id_text(key, "the weights' names") for key in document]
    if values and not any(map(_is_nested, values)):
        for name in filter(_names_a_setting, names):
            raise InputError(
                f"{shown(name)} looks like a setting, not a job: remove it, and {GIVE_MACHINES}. "
                "If it is a job, list the jobs as pairs: [[name, weight], ...]"
            )
        return _read_named_weights(names, [cell_text(value) for value in values], origin, options)
    if len(values) == 1 and _holds_jobs(values[0], names[0]):
        return read_document(values[0], f"{origin}, under {shown(names[0])}", options)
    if len(values) > 1 and _are_columns(names, values):
        records = [dict(zip(names, row, strict=True)) for row in zip(*values, strict=True)]
        return read_table(_records_sheet(records, origin), options)
    if values and all(isinstance(value, Mapping) for value in values):
        return read_table(_records_sheet(_keyed_records(names, values, options), origin), options)
    return _read_our_own(dict(document), origin, options)  # which names the keys that it lacks


def _names_a_setting(name: str) -> bool:
    return name in SETTINGS or SETTING.fullmatch(name) is not None


def _key_of_jobs(document: Mapping[Any, Any]) -> str | None:
    """For a list of jobs that is not in our own format, alone or beside the pool of machines."""
    keys = [key for key in document if key not in POOL_KEYS]
    if len(keys) != 1 or keys[0] not in WEIGHT_LISTS or len(document) > 2:
        return None
    jobs = document[keys[0]]
    if not isinstance(jobs, list | Mapping) or not jobs:
        return None
    if keys[0] == "jobs" and _are_our_own(jobs):
        return None
    pools = [document[key] for key in POOL_KEYS if key in document]
    return str(keys[0]) if all(_is_pool(pool, jobs) for pool in pools) else None


def _are_our_own(jobs: Any) -> bool:
    """One job with an id and a weight is enough, so that a slip in another is refused."""
    records = [job for job in jobs if isinstance(job, Mapping)]
    if any(record.keys() >= OUR_JOB_KEYS for record in records):
        return True
    keys = {str(key) for record in records for key in record}
    return bool(records) and header_score(list(keys), ReadOptions()) < 2


def _is_pool(pool: object, jobs: Any) -> bool:
    """A list as long as the weights might give each job its machine."""
    if not isinstance(pool, list):
        return type(pool) is int
    may_be_column = len(pool) == len(jobs) and not _are_records(jobs)
    return not may_be_column and all(isinstance(name, str) for name in pool)


def _are_records(entries: Any) -> bool:
    return all(isinstance(entry, Mapping) for entry in entries)


def _read_jobs_and_pool(
    document: Mapping[Any, Any], key: str, origin: str, options: ReadOptions
) -> Reading:
    notes = []
    for pool_key in document.keys() - {key}:
        if options.machines is None:
            options = evolve(options, machines=document[pool_key])
        else:
            notes.append(f"--machines replaces its own {shown(pool_key)}")
    reading = read_document(document[key], f"{origin}, under {shown(key)}", options)
    return evolve(reading, notes=[*reading.notes, *notes])


def _keyed_records(
    names: list[str], values: list[Mapping[Any, Any]], options: ReadOptions
) -> list[Mapping[Any, Any]]:
    """An object of objects: one for each job, or one for each column as pandas writes them."""
    labels = list(values[0])
    has_same_labels = all(list(value) == labels for value in values)
    inner = [cell_text(label) for label in labels]
    if has_same_labels and header_score(names, options) > 0 == header_score(inner, options):
        columns = dict(zip(names, values, strict=True))
        return [_row_of(columns, label) for label in labels]
    are_row_numbers = names == [str(number) for number in range(len(names))]
    if are_row_numbers and any(column_key(name) in JOB_NAMES for name in inner):
        return values
    return [{**record, "job": name} for name, record in zip(names, values, strict=True)]


def _row_of(columns: Mapping[str, Mapping[Any, Any]], label: object) -> dict[str, Any]:
    return {"": label} | {name: column[label] for name, column in columns.items()}


def _are_columns(names: list[str], values: list[Any]) -> bool:
    """Lists of one length. Beside weights, "machines": ["a", "b"] may be the pool instead."""
    if not all(isinstance(value, list) for value in values) or len(set(map(len, values))) > 1:
        return False
    columns = dict(zip(names, values, strict=True))
    lists_choices = all(isinstance(cell, list) for cell in columns.get("machines", []))
    return lists_choices and (SETTINGS - {"machines"}).isdisjoint(names) and bool(values[0])


def _holds_jobs(value: object, key: str) -> bool:
    """Such as {"tests": [...]}. In {"login": {"time": 3}} the key is itself the job."""
    if isinstance(value, Mapping):
        return key.casefold() in WEIGHT_LISTS
    return isinstance(value, list) and key not in SETTINGS


def _read_our_own(document: dict[str, Any], origin: str, options: ReadOptions) -> Reading:
    if _names_no_machine(document):
        instance = Instance.from_document(document | {"machines": ["for now"]})
        instance = evolve(instance, machines=[], dedicated=[])
    else:
        instance = Instance.from_document(document)
    return reread(instance, f"{origin} (jobs and machines)", "machines" in document, options)


def _names_no_machine(document: dict[str, Any]) -> bool:
    jobs = document.get("jobs")
    if "machines" in document or document.get("dedicated") or not isinstance(jobs, list):
        return False
    return not any(isinstance(job, dict) and "machines" in job for job in jobs)


def _read_array(entries: list[Any], origin: str, options: ReadOptions) -> Reading:
    if not entries:
        raise InputError("the list is empty")
    if _are_records(entries):
        return read_table(_records_sheet(entries, origin), options)
    are_pairs = isinstance(entries[0], list | tuple)
    rows: list[Row] = []
    for number, entry in enumerate(entries, start=1):
        is_pair = isinstance(entry, list | tuple) and len(entry) == 2
        values = entry if is_pair else [entry]
        if is_pair != are_pairs or any(map(_is_nested, values)):
            wanted = "a name and a weight" if are_pairs else "a weight"
            raise InputError(f"entry {number}: expected {wanted}, found {shown(entry)}")
        rows.append((number, [cell_text(value) for value in values]))
    return ListReader(options, "entry").read(rows, origin)


def _read_named_weights(
    names: Sequence[str], cells: Sequence[str], origin: str, options: ReadOptions
) -> Reading:
    reader = ListReader(options, "entry")
    pairs = enumerate(zip(names, cells, strict=True), start=1)
    return reader.read([(number, list(pair)) for number, pair in pairs], origin, weight_at=1)


def _records_sheet(records: Sequence[Mapping[Any, Any]], origin: str) -> Sheet:
    keys = list(dict.fromkeys(key for record in records for key in record))
    within_cell_limit(len(records), len(keys))
    rows = [
        (number, [cell_text(record.get(key)) for key in keys])
        for number, record in enumerate(records, start=1)
    ]
    header = [cell_text(key) for key in keys]
    return Sheet(header, rows, point_is_usual=True, origin=f"records in {origin}")


def read_pandas(data: Any, options: ReadOptions) -> Reading:
    if is_series(data):
        names = ["-".join(parts) for parts in _index_parts(data)]
        return _read_named_weights(names, column_cells(data), "a Series", options)
    sheet = frame_sheet(data)
    if _is_unlabelled(data, sheet, options):
        return ListReader(options, "row").read(sheet.rows, sheet.origin)
    if holds_edges(sheet, options):
        return read_table(sheet, options)
    has_labels = data.index.dtype.kind not in "iu"
    if not has_job_column(sheet, options, by_name_only=has_labels):
        sheet = frame_sheet(data, index_name="job")
    levels = sheet.header[: len(sheet.header) - len(data.columns)]
    if len(levels) == 1 and not has_job_column(sheet, options, by_name_only=True):
        options = evolve(options, job_column=levels[0])
    return read_table(sheet, options)


def _is_unlabelled(frame: Any, sheet: Sheet, options: ReadOptions) -> bool:
    """Weights, or names and weights, in a frame that was given neither columns nor an index."""
    if options.job_column or options.weight_column or options.machines_column:
        return False
    rows = [cells for _, cells in sheet.rows]
    has_no_headings = sheet.header == ["0"] or is_default_header(sheet.header, rows)
    return has_no_headings and bool(rows) and list(frame.index) == list(range(len(rows)))


def _index_parts(series: Any) -> list[list[str]]:
    labels = [label if isinstance(label, tuple) else (label,) for label in series.index]
    return [[cell_text(part) for part in label] for label in labels]


def _is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal)


def _is_nested(value: object) -> bool:
    return isinstance(value, Mapping | list | tuple | set) or is_frame(value) or is_series(value)
