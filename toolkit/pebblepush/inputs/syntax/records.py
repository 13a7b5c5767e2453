"""Tables that are held in a tree or in a pandas object. Whoever has one has imported pandas."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.inputs.syntax.grids import Table, within_cell_limit
from pebblepush.inputs.values.amounts import is_amount
from pebblepush.inputs.values.cells import cell_text
from pebblepush.support.python_values import values_of
from pebblepush.support.strict import expect

Record = Mapping[Any, Any]
PANDAS_KEYS = ("schema", "name", "columns", "index", "data")


def records_table(records: Sequence[Record], origin: str, keeps_spaces: bool = False) -> Table:
    keys = list(dict.fromkeys(key for record in records for key in record))
    within_cell_limit(len(records), len(keys))
    rows = []
    for line, record in enumerate(records, start=1):
        values = map(record.get, keys)
        rows.append(
            (line, [x if keeps_spaces and type(x) is str else cell_text(x) for x in values])
        )
    return Table([cell_text(key) for key in keys], rows, origin)


def column_records(columns: Mapping[Any, Any]) -> list[Record] | None:
    """The rows of lists of one length, or of dicts with the same keys, which come first."""
    by_label = {
        name: column if isinstance(column, Mapping) else dict(enumerate(column))
        for name, column in columns.items()
    }
    labels = next(iter(by_label.values())).keys()
    if not labels or any(column.keys() != labels for column in by_label.values()):
        return None
    has_labels = all(isinstance(column, Mapping) for column in columns.values())
    records: list[Record] = []
    for label in labels:
        record = {name: column[label] for name, column in by_label.items()}
        records.append({"": label} | record if has_labels else record)
    return records


@frozen
class Saved:
    """What pandas wrote as "split" or "table", as plain records or entries."""

    content: object
    others: dict[Any, Any]


def saved_by_pandas(document: Record) -> Saved | None:
    data = document.get("data")
    if (
        not isinstance(data, list)
        or not data
        or document.keys().isdisjoint(["schema", "columns", "index"])
    ):
        return None
    others = {key: x for key, x in document.items() if key not in PANDAS_KEYS}
    if "schema" in document:
        return Saved(data, others)
    index = document.get("index", list(range(len(data))))
    if not isinstance(index, list) or len(index) != len(data):
        raise InputError("index: expected a label for each entry of `data`")
    if "columns" not in document:
        return Saved(labelled(list(map(label_text, index)), data), others)
    names = ["", *map(str, expect(document["columns"], list, "columns"))]
    if any(len(expect(row, list, "data")) != len(set(names)) - 1 for row in data):
        raise InputError("data: expected rows as long as `columns`, whose names must differ")
    rows = zip(index, data, strict=True)
    return Saved([dict(zip(names, [label, *row], strict=False)) for label, row in rows], others)


def labelled(labels: Sequence[Any], values: Sequence[Any]) -> object:
    """A dict, or pairs if some label repeats."""
    pairs = list(zip(labels, values, strict=True))
    return dict(pairs) if len(set(labels)) == len(pairs) else pairs


def label_text(label: object) -> str:
    """A label of several levels is joined with dashes, as two columns of job ids are."""
    levels = label if isinstance(label, list | tuple) else [label]
    return "-".join(map(cell_text, levels))


def frame_table(frame: Any, index_name: str | None = None) -> Table:
    """The index is a column too if it has a name, or is given one. Rows count from 1."""
    within_cell_limit(*frame.shape)
    header: list[str] = []
    columns: list[list[str]] = []
    for level, name in enumerate(frame.index.names):
        is_a_column_too = name is not None and name in frame.columns
        if (name is not None or index_name is not None) and not is_a_column_too:
            header.append(cell_text(index_name if name is None else name))
            columns.append(column_cells(frame.index.get_level_values(level)))
    for label, column in frame.items():
        header.append(_heading(label))
        columns.append(column_cells(column))
    numbered = enumerate(zip(*columns, strict=True), start=1)
    rows = [(line, list(cells)) for line, cells in numbered if any(cells)]
    has_keys = index_name is not None and None in frame.index.names
    return Table(header, rows, "a DataFrame", has_keys=has_keys)


def _heading(label: object) -> str:
    """A pivot labels its columns ("time", "m1"), and read_csv a blank heading "Unnamed: 0"."""
    levels = label if isinstance(label, tuple) else [label]
    names = [cell_text(level) for level in levels]
    given = [name for name in names if name and not name.startswith("Unnamed: ")]
    return given[-1] if given else ""


def column_cells(column: Any) -> list[str]:
    is_missing = sys.modules["pandas"].isna(column)
    cells = []
    for value, missing in zip(values_of(column), is_missing, strict=True):
        cells.append("" if missing else cell_text(value))
    return cells


def is_default_header(cells: Sequence[str], body: Sequence[Sequence[str]]) -> bool:
    """pandas heads columns that have no names 0, 1, ..., and an index with nothing."""
    if list(cells) == ["", "0"]:
        return bool(body) and all(len(row) == 2 and row[0] for row in body)
    if list(cells) != ["0", "1"] or not body:
        return False
    return all(len(row) == 2 and not all(map(is_amount, row)) for row in body)


def counts_from_zero(index: Any) -> bool:
    """The labels that pandas makes up when it is given none."""
    return index.names == [None] and list(index) == list(range(len(index)))
