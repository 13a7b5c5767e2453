"""Numbers as people write them: with either decimal mark, and perhaps in groups of digits."""

import re
from collections.abc import Iterable

from pebblepush.errors import InputError
from pebblepush.inputs.values.cells import StoredNumber
from pebblepush.support.exact import Number, amount, is_number
from pebblepush.support.wording import shown

UNMISTAKABLE = re.compile(r"[0-9]{1,30}\.(?:[0-9]{1,2}|[0-9]{4,30})")
"""The usual decimal, whose point cannot be grouping thousands."""
GROUPED = {
    mark: re.compile(
        rf"[+-]?[1-9][0-9]{{0,2}}([{other} \xa0\u202f\u2009'’][0-9]{{3}})+([{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}


def readings(cell: str) -> dict[str, str]:
    """The cell as a plain number, for each decimal mark under which it is one."""
    if UNMISTAKABLE.fullmatch(cell):
        return {".": cell}
    found = {}
    cell = cell.replace("\u2212", "-")
    for mark, other in ".,", ",.":
        if GROUPED[mark].fullmatch(cell):
            found[mark] = re.sub(rf"[^0-9+\-{mark}]", "", cell).replace(mark, ".")
        elif other not in cell and is_number(cell.replace(mark, ".")):
            found[mark] = cell.replace(mark, ".")
    return found


def plain_number(cell: str) -> str | None:
    """The number in a cell that stands alone, where 1.234 is a decimal and 1,234 is unclear."""
    if is_number(cell):
        return cell
    options = set(readings(cell).values())
    return options.pop() if len(options) == 1 else None


class NumberColumn:
    """Reads 1,5 and 1.5 alike. For 1,234 the rest of the column has to say which is meant."""

    def __init__(self, cells: Iterable[str], mark: str | None, point_is_usual: bool) -> None:
        self.chosen_mark = mark
        self.point_is_usual = point_is_usual
        self.marks = {mark} if mark else _marks_in_use(cells)

    def read(self, cell: str, place: str) -> Number:
        if not cell:
            raise InputError(f"{place}: the cell is empty")
        if cell.isdecimal() or isinstance(cell, StoredNumber):
            return amount(cell, place)
        options = readings(cell)
        if options and self.chosen_mark and self.chosen_mark not in options:
            raise InputError(f"{place}: {shown(cell)} does not fit the decimal mark chosen")
        if len(set(options.values())) < 2:
            return amount(next(iter(options.values()), cell), place)
        if len(self.marks) == 1:
            return amount(options[next(iter(self.marks))], place)
        if "." in cell and self.point_is_usual and not self.marks:
            return amount(cell, place)
        raise InputError(
            f"{place}: {shown(cell)} is ambiguous: {options['.']} or {options[',']}? "
            "Give the decimal mark with --decimal point or --decimal comma"
        )

    def read_whole(self, cell: str, place: str) -> int:
        number = self.read(cell, place)
        if number.denominator != 1:
            raise InputError(f"{place}: expected a whole number, found {shown(cell)}")
        return number.numerator


def _marks_in_use(cells: Iterable[str]) -> set[str]:
    """The decimal marks of the cells that can be read in one way only."""
    marks: set[str] = set()
    for cell in {cell for cell in cells if not cell.isdecimal()}:
        options = readings(cell)
        if len(options) == 1:
            marks.update(options)
    return marks
