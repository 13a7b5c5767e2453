"""A schedule as Python holds it, turned into what its file would have given."""

import numbers
from collections.abc import Collection, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.documents import document_layouts
from pebblepush.inputs.schedules.layouts import Layout, beside
from pebblepush.inputs.schedules.notes import Origin
from pebblepush.inputs.schedules.tables import table_layouts
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.syntax.records import counts_from_zero, frame_table, labelled
from pebblepush.inputs.values.cells import cell_text
from pebblepush.support.python_values import (
    is_array,
    is_boolean,
    is_frame,
    is_listing,
    is_series,
    values_of,
    wrong_type,
)
from pebblepush.support.strict import within_limit
from pebblepush.support.wording import shown

EXPECTED = "a file's path, a dict, a list, an array, a Series or a DataFrame"


def python_layouts(schedule: Any, target: Target) -> list[Layout]:
    if is_frame(schedule):
        return _frame_layouts(schedule, target)
    if is_series(schedule):
        schedule = _series_items(schedule, target)
    is_unordered = isinstance(schedule, Set) and not all(isinstance(x, tuple) for x in schedule)
    if is_unordered or not (isinstance(schedule, Mapping) or _is_list(schedule)):
        raise wrong_type("schedule", EXPECTED, schedule)
    layouts = document_layouts(_plain(schedule, target), target)
    return layouts if is_array(schedule) else list(map(_taken_at_its_word, layouts))


def _taken_at_its_word(layout: Layout) -> Layout:
    """A caller's dict or pairs of the instance's own ids mean just what they say."""
    is_by_name = layout.shape in ("pairs", "groups") and not layout.fixed
    return evolve(layout, is_certain=is_by_name)


def _is_list(value: object) -> bool:
    return is_listing(value) and isinstance(value, Collection)


def _frame_layouts(frame: Any, target: Target) -> list[Layout]:
    if counts_from_zero(frame.columns) and counts_from_zero(frame.index):
        rows = frame.to_numpy()
        return python_layouts(rows[:, 0] if rows.shape[1] == 1 else rows, target)
    table = frame_table(frame, index_name="")
    if counts_from_zero(frame.index) and len(table.header) == 2:
        table = evolve(table, header=table.header[1:], rows=[(n, row[1:]) for n, row in table.rows])
    return beside(table_layouts(table, target, is_text=False), [Origin(table.origin)])


def _series_items(series: Any, target: Target) -> object:
    """Its index names the jobs, unless that only counts the entries."""
    values = [
        None if is_missing else value
        for value, is_missing in zip(values_of(series), series.isna(), strict=True)
    ]
    names_jobs = all(str(label) in target.jobs.known for label in series.index)
    if counts_from_zero(series.index) and not names_jobs:
        return values
    return labelled(list(series.index), values)


def _plain(value: Any, target: Target) -> Any:
    """As parsed JSON would hold it. A float becomes the decimal that it prints as."""
    if value is None or type(value) is str:
        return value
    if is_boolean(value):
        return bool(value)
    if isinstance(value, numbers.Real | Decimal):
        return _plain_number(value)
    if is_series(value):
        value = _series_items(value, target)
    if is_frame(value):
        table = frame_table(value, index_name="")
        return [dict(zip(table.header, cells, strict=True)) for _, cells in table.rows]
    if isinstance(value, Mapping):
        return _plain_mapping(value, target)
    if _is_list(value):
        within_limit(len(value[: 10**8] if isinstance(value, range) else value), "entries")
        return [_plain(item, target) for item in value]
    return str(value)


def _plain_number(value: object) -> int | Decimal | str:
    if isinstance(value, numbers.Integral) and abs(int(value)).bit_length() < 64:
        return int(value)
    text = str(cell_text(value))
    if isinstance(value, Fraction) and "/" in text:
        return text
    return Decimal(text) if Decimal(text).is_finite() else text


def _plain_mapping(mapping: Mapping[Any, Any], target: Target) -> dict[Any, Any]:
    plain: dict[Any, Any] = {}
    for key, value in mapping.items():
        label = _plain_key(key, target)
        if label in plain:
            raise InputError(f"duplicate key {shown(label)}")
        is_ratio = key == "guarantee" and isinstance(value, Fraction)
        plain[label] = str(value) if is_ratio else _plain(value, target)
    return plain


def _plain_key(key: object, target: Target) -> str | tuple[str, ...]:
    if isinstance(key, tuple) and len(key) == 2 and not target.is_id(str(key)):
        return tuple(_label(part, target) for part in key)
    return _label(key, target)


def _label(value: object, target: Target) -> str:
    """`from_lists` makes an id with `str`, so 1.0 may be the id "1.0" or the id "1"."""
    if not isinstance(value, numbers.Real | Decimal):
        return str(value)
    text = str(cell_text(value))
    return f"{text}.0" if isinstance(value, float) and target.is_id(f"{text}.0") else text
