"""pandas objects as tables. Whoever holds one has imported pandas, so we never do."""

import sys
from typing import Any

from pebblepush.files.cells import cell_text
from pebblepush.files.sheets import Sheet, within_cell_limit
from pebblepush.support.python_values import is_frame, is_series, values_of

__all__ = ["column_cells", "frame_sheet", "is_frame", "is_series"]


def frame_sheet(frame: Any, index_name: str | None = None) -> Sheet:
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
    return Sheet(header, rows, point_is_usual=True, origin="a DataFrame")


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
