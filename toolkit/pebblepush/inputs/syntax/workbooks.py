"""The sheets of an xlsx workbook, with what their values alone do not show.

openpyxl reads the values. Formulas, merged cells and hidden rows come from a second look at the
XML, as its streaming mode leaves them out and its other mode holds every cell as an object.
"""

import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import Any

from attrs import Factory, define, frozen
lazy from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter
lazy from openpyxl.worksheet.cell_range import CellRange
lazy from openpyxl.xml.functions import iterparse

from pebblepush.errors import InputError
from pebblepush.inputs.syntax.grids import MAX_CELLS, Grid, Merged
from pebblepush.inputs.syntax.trees import parse_xml
from pebblepush.inputs.values.cells import ColumnSum, Uncalculated, cell_text, trimmed
from pebblepush.interrupts import ctrl_c_deferred
from pebblepush.support.strict import MAX_FILE_BYTES
from pebblepush.support.wording import shown

LEAST_COST_OF_A_ROW = 25
"""In cells, so that a sheet of empty rows meets the limit too."""

LONGEST_TIME = timedelta(days=366)
"""A time of 24 hours or more is stored as a date just after the workbook's epoch."""

NEEDS_SECOND_LOOK = re.compile(rb"[<:]f[ >/]|mergeCell|hidden=.(1|true)")
ASKS_FOR_CALCULATION = re.compile(
    rb"fullCalcOnLoad=.(1|true)|calcCompleted=.(0|false)|calcOnSave=.(0|false)"
)
SUM_OF_CELLS = re.compile(
    r"(?i)(?:SUM\(|SUBTOTAL\((?:9|109),)\$?(?P<column>[A-Z]+)\$?[0-9]+:\$?(?P=column)\$?[0-9]+\)"
)
ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-Fa-f])_")


@frozen
class Sheet:
    title: str
    is_hidden: bool
    grid: Grid
    doubts: Sequence[str]
    """Why what is read may not be what the user sees."""


@define
class _Unseen:
    """What a second look at a sheet finds."""

    merged: list[Merged] = Factory(list)
    hidden_rows: list[int] = Factory(list)
    stored: dict[str, str] = Factory(dict)
    """The values of its formulas, by the name of the cell."""


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_sheets(data: bytes) -> list[Sheet]:
    with ctrl_c_deferred():
        import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            reader = _SheetReader(archive)
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sources = _sources(archive)
            return [
                reader.sheet(sheet, archive.read(sources[sheet.title]), book.epoch)
                for sheet in book.worksheets
            ]
    except InputError, MemoryError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML layers raise
        raise InputError(f"not a readable xlsx workbook: {shown(str(error))}") from None


def named_sheet(sheets: Sequence[Sheet], name: str, flag: str) -> Sheet:
    for sheet in sheets:
        if sheet.title.strip().casefold() == name.strip().casefold():
            return sheet
    raise InputError(f"{flag}: no sheet is called {shown(name)}; there are {_titles(sheets)}")


def best_sheet(sheets: Sequence[Sheet], fit: Callable[[Grid], int], flag: str) -> Sheet:
    """The one visible sheet that fits best."""
    filled = [sheet for sheet in sheets if sheet.grid.rows]
    if not filled:
        raise InputError("the table is empty")
    candidates = [sheet for sheet in filled if not sheet.is_hidden]
    if len(candidates) > 1:
        fits = [fit(sheet.grid) for sheet in candidates]
        candidates = [sheet for sheet, x in zip(candidates, fits, strict=True) if x == max(fits)]
    if len(candidates) != 1:
        raise InputError(f"choose a sheet with {flag}: {_titles(candidates or filled)}")
    return candidates[0]


def other_sheets(sheets: Sequence[Sheet], chosen: Sheet) -> list[str]:
    return [
        f"the sheet {shown(sheet.title)}"
        for sheet in sheets
        if sheet is not chosen and sheet.grid.rows
    ]


def _titles(sheets: Sequence[Sheet]) -> str:
    return ", ".join(shown(sheet.title) + " (hidden)" * sheet.is_hidden for sheet in sheets)


def _sources(archive: zipfile.ZipFile) -> dict[str, str]:
    """The file that holds each sheet, by the sheet's title."""
    book = next(name for name in _related(archive, "").values() if "workbook" in name.lower())
    files = _related(archive, book)
    sources = {}
    for sheet in parse_xml(archive.read(book)).iterfind(".//{*}sheet"):
        link = next((x for name, x in sheet.attrib.items() if name.endswith("}id")), "")
        sources[sheet.get("name")] = files.get(link, "")
    return sources


def _related(archive: zipfile.ZipFile, part: str) -> dict[str, str]:
    folder, name = posixpath.split(part)
    links = parse_xml(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    return {
        link.get("Id"): posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/")
        for link in links
    }


class _SheetReader:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_FILE_BYTES:
            raise InputError(f"unpacks to more than the limit of {MAX_FILE_BYTES >> 20} MiB")
        names = archive.namelist()
        if "content.xml" in names:
            raise InputError("this is an OpenDocument file: save it as .xlsx or CSV")
        settings = b"".join(archive.read(name) for name in names if name.endswith("workbook.xml"))
        self.asks_for_calculation = ASKS_FOR_CALCULATION.search(settings) is not None
        self.cells_left = MAX_CELLS

    def spend(self, cells: int) -> None:
        self.cells_left -= cells
        if self.cells_left < 0:
            raise InputError(f"more cells than the limit of {MAX_CELLS:,}")

    def sheet(self, sheet: Any, xml: bytes, epoch: datetime) -> Sheet:
        sheet.reset_dimensions()  # writers often misstate them
        grid: dict[int, list[str]] = {}
        for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
            self.spend(max(len(values), LEAST_COST_OF_A_ROW))
            if values:
                grid[line] = [_text(value, epoch) for value in values]
        unseen = self.look_again(xml, grid) if NEEDS_SECOND_LOOK.search(xml) else _Unseen()
        rows = {line: trimmed(cells) for line, cells in grid.items()}
        filled = [(line, cells) for line, cells in rows.items() if cells]
        place = f"sheet {shown(sheet.title)}"
        doubts = []
        hidden = [line for line in unseen.hidden_rows if rows.get(line)]
        if hidden:
            doubts.append(f"{place}: hidden rows are read too: {len(hidden)}, from row {hidden[0]}")
        stale = self.doubt_about(unseen.stored)
        if stale:
            doubts.append(
                f"{place}, {stale}. To be sure of its values, open it, recalculate and save it"
            )
        found = Grid(filled, f"{place} of a workbook", merged=unseen.merged)
        return Sheet(sheet.title, sheet.sheet_state != "visible", found, doubts)

    def look_again(self, xml: bytes, grid: dict[int, list[str]]) -> _Unseen:
        line = 0
        unseen = _Unseen()
        for _, element in iterparse(io.BytesIO(xml)):
            tag = element.tag.rpartition("}")[2]
            if tag == "mergeCell":
                unseen.merged.append(self.merged(element.get("ref")))
            elif tag == "row":
                line = int(float(element.get("r", line + 1)))
                if element.get("hidden") in ("1", "true"):
                    unseen.hidden_rows.append(line)
                unseen.stored |= self.formula_values(element, line, grid.get(line, []))
                element.clear()
        return unseen

    def doubt_about(self, stored: dict[str, str]) -> str | None:
        """Some programs save another's placeholders again, and drop the request to calculate."""
        if not stored:
            return None
        first = next(iter(stored))
        if self.asks_for_calculation:
            return f"cell {first}: the workbook asks to be recalculated"
        if set(stored.values()) == {"0"}:
            return f"cell {first}: every formula is stored as 0"
        return None

    def merged(self, reference: str) -> Merged:
        block = CellRange(reference)
        rows = range(block.min_row, block.max_row + 1)
        columns = range(block.min_col - 1, block.max_col)
        self.spend(len(rows) * len(columns))
        return Merged(rows, columns)

    def formula_values(self, row: Any, line: int, cells: list[str]) -> dict[str, str]:
        """The row's formulas that have a value, by cell name. The others are marked in `cells`."""
        stored = {}
        column = 0
        for cell in row:
            column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
            if cell.find("{*}f") is None:
                continue
            name = f"{get_column_letter(column)}{line}"
            if self.is_placeholder(cell):
                cells[column - 1] = Uncalculated(name)
                continue
            stored[name] = cell.findtext("{*}v")
            summed = SUM_OF_CELLS.fullmatch(cell.findtext("{*}f"))
            if summed and summed["column"].upper() == get_column_letter(column):
                cells[column - 1] = ColumnSum(cells[column - 1])
        return stored

    def is_placeholder(self, cell: Any) -> bool:
        """A program that writes formulas stores no value, or stores 0 and asks for calculation."""
        stored = cell.findtext("{*}v")
        if self.asks_for_calculation:
            return stored in (None, "", "0", "0.0")
        is_empty_text = stored == "" and cell.get("t") == "str"
        return not stored and not is_empty_text


def _text(value: object, epoch: datetime) -> str:
    if isinstance(value, str):
        unescaped = ESCAPED_CONTROL.sub(lambda code: chr(int(code[1], 16)), value)
        return re.sub(r"\r+\n?", "\n", unescaped)
    if isinstance(value, datetime) and timedelta(0) <= value - epoch < LONGEST_TIME:
        is_shifted = epoch.year == 1899 and value < datetime(1900, 3, 1)  # Excel has a 29 February
        return cell_text(value - epoch - timedelta(days=is_shifted))
    return cell_text(value)
