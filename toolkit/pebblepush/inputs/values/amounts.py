"""Weights: numbers, durations or sizes. Durations count in seconds, and sizes in bytes."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property

from pebblepush.errors import InputError
from pebblepush.inputs.values.cells import ColumnSum
from pebblepush.inputs.values.numbers import NumberColumn, readings
from pebblepush.inputs.values.units import (
    DAY,
    Part,
    duration_parts,
    is_duration,
    is_short_clock,
    size_parts,
)
from pebblepush.support.exact import Number, amount, as_decimal, is_number, ratio
from pebblepush.support.wording import shown


def is_amount(cell: str) -> bool:
    """A number, however its digits are grouped, a duration or a size."""
    return cell.isdecimal() or bool(readings(cell)) or has_unit(cell)


def has_unit(cell: str) -> bool:
    return is_duration(cell) or size_parts(cell) is not None


def amount_in(cell: str) -> Number | None:
    """Of a cell that stands alone. None if it holds no weight, or an ambiguous one."""
    try:
        return WeightColumn([cell], None, True).read(cell, "a cell")
    except InputError:
        return None


class WeightColumn:
    """One way of reading serves all the cells, so that units never mix."""

    def __init__(self, cells: Sequence[str], mark: str | None, point_is_usual: bool) -> None:
        unusual = dict.fromkeys(cell for cell in cells if not cell.replace(".", "").isdecimal())
        self.short_clocks = [cell for cell in unusual if is_short_clock(cell)]
        durations = _parsed(unusual, duration_parts)
        sizes = _parsed(unusual, size_parts)
        self.are_sizes = bool(sizes) and not self.short_clocks and durations.keys() <= sizes.keys()
        self.with_units = sizes if self.are_sizes else durations
        self.may_be_minutes = self.are_sizes and durations.keys() == sizes.keys()
        counts = [part.count for parts in self.with_units.values() for part in parts]
        self.numbers = NumberColumn(counts or cells, mark, point_is_usual)

    @property
    def unit(self) -> str | None:
        """What the weights count, if they had units."""
        if not self.with_units:
            return "the clock's smaller unit" if self.short_clocks else None
        return "bytes" if self.are_sizes else "seconds"

    def read(self, cell: str, place: str) -> Number:
        if isinstance(cell, ColumnSum):
            raise InputError(f"{place}: its formula adds up the column, so it is no job; remove it")
        if not self.short_clocks and not self.with_units:
            return self.numbers.read(cell, place)
        if cell in self.with_units:
            return self._total(cell, place)
        if is_short_clock(cell):
            return self._smaller_units(cell, place)
        if self.numbers.read(cell, place) != 0:
            example = next(iter(self.with_units or self.short_clocks))
            raise InputError(
                f"{place}: {shown(cell)} has no unit, but stands among weights such as "
                f"{shown(example)}; give it one"
            )
        return 0

    def _total(self, cell: str, place: str) -> Number:
        total: Number = 0
        for part in self.with_units[cell]:
            count = Fraction(part.count) if ":" in cell else self.numbers.read(part.count, place)
            total += count * part.unit
        return total

    def _smaller_units(self, cell: str, place: str) -> Number:
        if self.with_units and not self._others_show_seconds:
            raise InputError(
                f"{place}: beside {shown(next(iter(self.with_units)))}, {shown(cell)} is "
                f"ambiguous: hours and minutes, or minutes and seconds? Write it as h:mm:ss"
            )
        larger, smaller = cell.replace(",", ".").split(":")
        return 60 * int(larger) + Fraction(smaller)

    @cached_property
    def _others_show_seconds(self) -> bool:
        """Then 2:36 is minutes and seconds. A spreadsheet puts 25:30:00 among its h:mm."""
        last_parts = [parts[-1] for parts in self.with_units.values()]
        return any(part.unit <= 1 and part.count.strip("0.,") for part in last_parts)

    def unit_note(self) -> str | None:
        """What the weights count, if they had units."""
        if self.are_sizes:
            example = next(iter(self.with_units))
            doubt = " (for minutes, write min)" if self.may_be_minutes else ""
            total = as_decimal(self._total(example, "weight"))
            return f"sizes count in bytes: {example} is {total:f}{doubt}"
        if self.short_clocks:
            example = self.short_clocks[0]
            count = as_decimal(self._smaller_units(example, "weight"))
            if self.with_units:
                return f"durations count in seconds, and {example} is {count:f}"
            return (
                f"times count in their smaller unit: {example} is {count:f} "
                "(seconds for m:ss, minutes for h:mm)"
            )
        if not self.with_units:
            return None
        largest = [parts[0] for parts in self.with_units.values()]
        has_days = any(part.unit == DAY and part.count != "0" for part in largest)
        return "durations count in seconds" + (", with 24 hours to a day" if has_days else "")


def _parsed(
    cells: Iterable[str], parse: Callable[[str], list[Part] | None]
) -> dict[str, list[Part]]:
    found = {cell: parse(cell) for cell in cells}
    return {cell: parts for cell, parts in found.items() if parts}


def amount_of_time(text: str, unit: str | None, place: str) -> Number:
    """A load that the user types. It may have a unit only if the weights had such units."""
    if is_number(text.strip()):
        return amount(text.strip(), place)
    if "/" in text:
        return ratio(text, place)
    column = WeightColumn([text.strip()], None, True)
    total = column.read(text.strip(), place)
    if column.unit != unit:
        raise InputError(
            f"{place}: write {shown(text)} as a plain number, in the weights' own unit"
        )
    return total
