"""An instance in memory: a DataFrame, a Series, a dict or a list."""

from collections.abc import ItemsView, Mapping, ValuesView
from typing import Any

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.inputs.instances.columns import named_columns, named_job_columns
from pebblepush.inputs.instances.documents import read_document
from pebblepush.inputs.instances.edge_lists import holds_edges
from pebblepush.inputs.instances.lists import Listing, read_listing
from pebblepush.inputs.instances.orientation import refuse_keyed_pairs
from pebblepush.inputs.instances.plans import Plan, Reading
from pebblepush.inputs.instances.table_sniffing import unnamed_job_column
from pebblepush.inputs.instances.tables import read_table
from pebblepush.inputs.syntax.grids import Table
from pebblepush.inputs.syntax.records import (
    column_cells,
    frame_table,
    is_default_header,
    label_text,
)
from pebblepush.inputs.vocabulary import name_key
from pebblepush.support.python_values import is_array, is_frame, is_series, values_of, wrong_type


def read_python_data(data: Any, options: Plan) -> Reading:
    is_list = isinstance(data, list | tuple | range | ValuesView | ItemsView) or (
        is_array(data) and data.ndim == 1
    )
    if not (is_list or isinstance(data, Mapping) or is_frame(data) or is_series(data)):
        raise wrong_type("path", "a file's name, a DataFrame, a Series, a dict or a list", data)
    try:
        if is_frame(data):
            return _read_frame(data, options)
        if is_series(data):
            levels = [name_key(str(level)) for level in data.index.names]
            refuse_keyed_pairs(data.index, levels, options)
            pairs = zip(map(label_text, data.index), column_cells(data), strict=True)
            rows = list(enumerate(map(list, pairs), start=1))
            return read_listing(Listing(rows, "a Series", weight_at=1), options)
        if is_list:
            return read_document(values_of(data), "a list", options)
        refuse_keyed_pairs(data, [], options)
        return read_document(data, "a dict", options)
    except InputError as error:
        raise InputError(f"path, given as a {type(data).__name__}: {error}") from None


def _read_frame(frame: Any, options: Plan) -> Reading:
    """If no column names the jobs, the index does."""
    table = frame_table(frame)
    if _is_unlabelled(frame, table, options):
        return read_listing(Listing(table.rows, table.origin, "row"), options)
    if holds_edges(table, options):
        return read_table(table, options)
    plan = named_columns(table, options)
    has_labels = frame.index.dtype.kind not in "iu"
    if not named_job_columns(plan, options) and (
        has_labels or not unnamed_job_column(plan, options)
    ):
        table = frame_table(frame, index_name="job")
    levels = table.header[: len(table.header) - len(frame.columns)]
    if len(levels) == 1 and not named_job_columns(named_columns(table, options), options):
        options = evolve(options, job_column=levels[0])
    return read_table(table, options)


def _is_unlabelled(frame: Any, table: Table, options: Plan) -> bool:
    """Weights, or names and weights, in a frame that was given neither columns nor an index."""
    if options.job_column or options.weight_column or options.machines_column:
        return False
    rows = [cells for _, cells in table.rows]
    has_no_headings = table.header == ["0"] or is_default_header(table.header, rows)
    return has_no_headings and bool(rows) and list(frame.index) == list(range(len(rows)))
