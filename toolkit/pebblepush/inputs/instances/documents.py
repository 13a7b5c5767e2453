"""Instances made of dicts and lists: JSON, Python's printouts, and Python's own objects."""

from collections.abc import Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.inputs.instances.building import GIVE_MACHINES, numbered, reread
from pebblepush.inputs.instances.columns import header_score
from pebblepush.inputs.instances.edge_lists import unread_graph
from pebblepush.inputs.instances.lists import Listing, read_listing
from pebblepush.inputs.instances.plans import Format, Plan, Reading
from pebblepush.inputs.instances.tables import COLUMN_OPTIONS, read_table
from pebblepush.inputs.syntax.grids import Table
from pebblepush.inputs.syntax.lines import FILLED_LINE, refuse_too_many
from pebblepush.inputs.syntax.records import Record, column_records, records_table, saved_by_pandas
from pebblepush.inputs.syntax.trees import (
    ASSIGNMENT,
    parse_assignments,
    parse_json_lines,
    parse_trees,
    refuse_too_many_entries,
    starts_a_tree,
)
from pebblepush.inputs.values.cells import Row, cell_text
from pebblepush.inputs.vocabulary import (
    JOB_NAMES,
    METADATA_KEYS,
    POOL_KEYS,
    RULE_KEYS,
    SPEAKS_OF_MACHINES,
    WEIGHT_LISTS,
    name_key,
    names_a_setting,
)
from pebblepush.instance import Instance
from pebblepush.support.python_values import id_text, is_frame, is_series
from pebblepush.support.strict import within_limit
from pebblepush.support.wording import shown


def read_json(text: str, options: Plan) -> Reading:
    refuse_too_many_entries(text)
    assigned = parse_assignments(text)
    if assigned is None:
        documents = parse_trees(text)
        return read_document(documents if documents[1:] else documents[0], "JSON", options)
    document = assigned if len(assigned) > 1 else next(iter(assigned.values()))
    return read_document(document, "a printout", options)


def read_json_lines(text: str, options: Plan) -> Reading:
    refuse_too_many(FILLED_LINE, text, "jobs")
    return read_document([record for _, record in parse_json_lines(text)], "JSON Lines", options)


def read_document(document: Any, origin: str, options: Plan) -> Reading:
    if isinstance(document, Mapping):
        return _read_object(document, origin, options)
    if isinstance(document, list):
        return _read_array(document, origin, options)
    raise InputError(f"expected an object or a list, found {shown(document)}")


def _read_object(document: Record, origin: str, options: Plan) -> Reading:
    within_limit(len(document), "jobs")
    if {"directed", "nodes"} <= document.keys() and isinstance(document["nodes"], list):
        raise unread_graph("a graph in node-link JSON")
    saved = saved_by_pandas(document)
    if saved is not None and not saved.others:
        return read_document(saved.content, origin, options)
    if _are_our_own(document.get("jobs")):
        return _read_our_own(dict(document), origin, options)
    if any(key in document and not _is_number(document[key]) for key in ("format", "assignment")):
        raise InputError("this is a result or a schedule, not an instance")
    entries = {id_text(key, "the weights' names"): value for key, value in document.items()}
    nested = {name: value for name, value in entries.items() if _is_nested(value)}
    if entries and not nested:
        return _read_named_weights(document, origin, options)
    key = _key_of_jobs(entries, nested)
    if key is not None:
        return _read_under(key, entries, origin, options)
    is_all_nested = entries and nested == entries
    table = _table_in(nested, f"records in {origin}", options) if is_all_nested else None
    if table is not None:
        return read_table(table, options)
    rules = [name for name in entries if name_key(name) in RULE_KEYS]
    if rules and "jobs" not in entries:
        raise InputError(
            f"{shown(rules[0])} looks like a rule. Rules need the form "
            '{"machines": [...], "jobs": [{"id": ..., "weight": ...}, ...]}, or a table'
        )
    return _read_our_own(dict(document), origin, options)  # which names the keys that it lacks


def _are_our_own(jobs: object) -> bool:
    """One job with an id and a weight is enough, so that a slip in another is refused."""
    if not isinstance(jobs, list):
        return False
    records = [job for job in jobs if isinstance(job, Mapping)]
    if not jobs or any(_is_our_job(record) for record in records):
        return True
    keys = {str(key) for record in records for key in record}
    return bool(records) and header_score(list(keys), Plan()) < 2


def _is_our_job(record: Record) -> bool:
    return "id" in record and ("weight" in record or isinstance(record.get("weights"), Mapping))


def _read_named_weights(document: Record, origin: str, options: Plan) -> Reading:
    rows = []
    for number, (name, weight) in enumerate(document.items(), start=1):
        if names_a_setting(str(name)):
            raise InputError(
                f"{shown(name)} looks like a setting, not a job: remove it, and {GIVE_MACHINES}. "
                "If it is a job, list the jobs as pairs: [[name, weight], ...]"
            )
        rows.append((number, [str(name), cell_text(weight)]))
    return read_listing(Listing(rows, origin, weight_at=1), options)


def _key_of_jobs(entries: dict[str, Any], nested: dict[str, Any]) -> str | None:
    """The one key that holds the jobs, if the others are the pool or change nothing.

    In {"login": {"time": 3}} the key is itself the job.
    """
    keys = [key for key in nested if name_key(key) not in POOL_KEYS | METADATA_KEYS]
    if len(keys) != 1 or names_a_setting(keys[0]):
        return None
    jobs = nested[keys[0]]
    pools = [key for key in entries if name_key(key) in POOL_KEYS]
    others = entries.keys() - {*keys, *pools}
    is_named_so = name_key(keys[0]) in WEIGHT_LISTS
    is_only_list = isinstance(jobs, list) and all(name_key(key) == "n" for key in others)
    are_harmless = not any(map(_may_matter, others)) and len(pools) < 2
    are_pools = all(_is_pool(entries[key], jobs) for key in pools)
    return keys[0] if (is_named_so or is_only_list) and are_harmless and are_pools else None


def _may_matter(key: str) -> bool:
    is_setting = names_a_setting(key) or name_key(key) in RULE_KEYS
    return is_setting or SPEAKS_OF_MACHINES.search(name_key(key)) is not None


def _is_pool(pool: object, jobs: Any) -> bool:
    """A list as long as the weights might give each job its machine."""
    if not isinstance(pool, list):
        return type(pool) is int
    may_be_column = len(pool) == len(jobs) and not _are_records(jobs)
    return not may_be_column and all(isinstance(name, str) for name in pool)


def _are_records(entries: Any) -> bool:
    return all(isinstance(entry, Mapping) for entry in entries)


def _read_under(key: str, entries: dict[str, Any], origin: str, options: Plan) -> Reading:
    unused = [name for name in entries if name != key]
    notes = []
    for pool in [name for name in unused if name_key(name) in POOL_KEYS]:
        unused.remove(pool)
        if options.machines is None:
            options = evolve(options, machines=entries[pool])
        else:
            notes.append(f"--machines replaces its own {shown(pool)}")
    reading = read_document(entries[key], f"{origin}, under {shown(key)}", options)
    return reading.noting(*notes).without(list(map(shown, unused)))


def _table_in(entries: dict[str, Any], origin: str, options: Plan) -> Table | None:
    """Lists are columns. Objects are one for each job, or for each column as pandas writes them."""
    names, values = list(entries), list(entries.values())
    if all(isinstance(value, list) for value in values):
        lists_choices = all(isinstance(cell, list) for cell in entries.get("machines", []))
        settings = [name for name in names if names_a_setting(name) and name != "machines"]
        records = column_records(entries) if lists_choices and not settings else None
        return records_table(records, origin) if records else None
    if not _are_records(values):
        return None
    inner = [cell_text(label) for label in values[0]]
    are_columns = header_score(names, options) > 0 == header_score(inner, options)
    columns = column_records(entries) if are_columns else None
    are_row_numbers = names == numbered(len(names), first=0)
    if are_row_numbers and not JOB_NAMES.isdisjoint(map(name_key, inner)):
        return records_table(values, origin)
    if columns:
        return records_table(columns, origin)
    keyed = [{**record, "job": name} for name, record in entries.items()]
    return evolve(records_table(keyed, origin), has_keys=True)


def _read_our_own(document: dict[str, Any], origin: str, options: Plan) -> Reading:
    if _names_no_machine(document):
        instance = Instance.from_document(document | {"machines": ["for now"]})
        instance = evolve(instance, machines=[], dedicated=[])
    else:
        instance = Instance.from_document(document)
    return reread(instance, f"{origin} (jobs and machines)", "machines" in document, options)


def _names_no_machine(document: dict[str, Any]) -> bool:
    jobs = document.get("jobs")
    has_machine_rules = any(document.get(key) for key in ("dedicated", "speeds", "max_jobs"))
    if "machines" in document or has_machine_rules or not isinstance(jobs, list):
        return False
    records = [job for job in jobs if isinstance(job, dict)]
    return not any("machines" in job or job.get("weights") for job in records)


def _read_array(entries: list[Any], origin: str, options: Plan) -> Reading:
    if not within_limit(len(entries), "jobs"):
        raise InputError("the list is empty")
    if _are_records(entries):
        return read_table(records_table(entries, f"records in {origin}"), options)
    are_pairs = isinstance(entries[0], list | tuple)
    rows: list[Row] = []
    for number, entry in enumerate(entries, start=1):
        is_pair = isinstance(entry, list | tuple) and len(entry) == 2
        values = entry if is_pair else [entry]
        if is_pair != are_pairs or any(map(_is_nested, values)):
            wanted = "a name and a weight" if are_pairs else "a weight"
            raise InputError(f"entry {number}: expected {wanted}, found {shown(entry)}")
        rows.append((number, [cell_text(value) for value in values]))
    return read_listing(Listing(rows, origin), options)


def _is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal)


def _is_nested(value: object) -> bool:
    return isinstance(value, Mapping | list | tuple | set) or is_frame(value) or is_series(value)


def _is_document(text: str) -> bool:
    if starts_a_tree(text):
        return True
    refuse_too_many_entries(text if ASSIGNMENT.match(text) else "")
    return parse_assignments(text) is not None


JSON = Format(
    name="json",
    read=read_json,
    suffixes=[".json"],
    recognises=_is_document,
    options=COLUMN_OPTIONS,
    declares_its_size=True,
)
JSON_LINES = Format(
    name="jsonl", read=read_json_lines, suffixes=[".jsonl", ".ndjson"], options=COLUMN_OPTIONS
)
