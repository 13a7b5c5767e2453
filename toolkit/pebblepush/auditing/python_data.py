"""A schedule as Python holds it, turned into what its file would have given."""

import numbers
from collections.abc import Collection, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any

from attrs import evolve

from pebblepush.auditing.layouts import Context, Layout
from pebblepush.auditing.schedule_files import parsed_layouts
from pebblepush.auditing.tables import sheet_layouts
from pebblepush.errors import InputError
from pebblepush.files.cells import cell_text
from pebblepush.files.frames import frame_sheet
from pebblepush.results.answers import Answer, Decision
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


def python_layouts(schedule: Any, context: Context) -> list[Layout]:
    if isinstance(schedule, Answer | Decision):
        schedule = schedule.to_document()
    if is_frame(schedule):
        return _frame_layouts(schedule, context)
    if is_series(schedule):
        schedule = _series_items(schedule, context)
    is_unordered = isinstance(schedule, Set) and not all(isinstance(x, tuple) for x in schedule)
    if is_unordered or not (isinstance(schedule, Mapping) or _is_list(schedule)):
        raise wrong_type("schedule", EXPECTED, schedule)
    context.is_from_python = not is_array(schedule)
    return parsed_layouts(_plain(schedule, context), context)


def _is_list(value: object) -> bool:
    return is_listing(value) and isinstance(value, Collection)


def _counts_from_zero(index: Any) -> bool:
    """The labels that pandas makes up when it is given none."""
    return index.names == [None] and list(index) == list(range(len(index)))


def _frame_layouts(frame: Any, context: Context) -> list[Layout]:
    if _counts_from_zero(frame.columns) and _counts_from_zero(frame.index):
        rows = frame.to_numpy()
        return python_layouts(rows[:, 0] if rows.shape[1] == 1 else rows, context)
    sheet = frame_sheet(frame, index_name="")
    context.remarks.append(sheet.origin)
    if _counts_from_zero(frame.index) and len(sheet.header) == 2:
        sheet = evolve(sheet, header=sheet.header[1:], rows=[(n, row[1:]) for n, row in sheet.rows])
    return sheet_layouts(sheet, context, is_text=False)


def _series_items(series: Any, context: Context) -> object:
    """Its index names the jobs, unless that only counts the entries."""
    values = [
        None if is_missing else value
        for value, is_missing in zip(values_of(series), series.isna(), strict=True)
    ]
    names_jobs = all(str(label) in context.jobs.known for label in series.index)
    if _counts_from_zero(series.index) and not names_jobs:
        return values
    items = list(zip(series.index, values, strict=True))
    return dict(items) if series.index.is_unique else items


def _plain(value: Any, context: Context) -> Any:
    """As parsed JSON would hold it. A float becomes the decimal that it prints as."""
    if value is None or type(value) is str:
        return value
    if is_boolean(value):
        return bool(value)
    if isinstance(value, numbers.Real | Decimal):
        return _plain_number(value)
    if is_series(value):
        value = _series_items(value, context)
    if is_frame(value):
        sheet = frame_sheet(value, index_name="")
        return [dict(zip(sheet.header, cells, strict=True)) for _, cells in sheet.rows]
    if isinstance(value, Mapping):
        return _plain_mapping(value, context)
    if _is_list(value):
        within_limit(len(value[: 10**8] if isinstance(value, range) else value), "entries")
        return [_plain(item, context) for item in value]
    return str(value)


def _plain_number(value: object) -> int | Decimal | str:
    if isinstance(value, numbers.Integral) and abs(int(value)).bit_length() < 64:
        return int(value)
    text = str(cell_text(value))
    if isinstance(value, Fraction) and "/" in text:
        return text
    return Decimal(text) if Decimal(text).is_finite() else text


def _plain_mapping(mapping: Mapping[Any, Any], context: Context) -> dict[Any, Any]:
    plain: dict[Any, Any] = {}
    for key, value in mapping.items():
        label = _plain_key(key, context)
        if label in plain:
            raise InputError(f"duplicate key {shown(label)}")
        is_ratio = key == "guarantee" and isinstance(value, Fraction)
        plain[label] = str(value) if is_ratio else _plain(value, context)
    return plain


def _plain_key(key: object, context: Context) -> str | tuple[str, ...]:
    if isinstance(key, tuple) and len(key) == 2 and not context.is_id(str(key)):
        return tuple(_label(part, context) for part in key)
    return _label(key, context)


def _label(value: object, context: Context) -> str:
    """`from_lists` makes an id with `str`, so 1.0 may be the id "1.0" or the id "1"."""
    if not isinstance(value, numbers.Real | Decimal):
        return str(value)
    text = str(cell_text(value))
    return f"{text}.0" if isinstance(value, float) and context.is_id(f"{text}.0") else text
