"""The sheet of a workbook that holds the jobs, as a list or as a table."""

import warnings
from contextlib import suppress
from fractions import Fraction
from functools import partial

from pebblepush.errors import InputError, warn
from pebblepush.inputs.instances.columns import header_score, names_weights
from pebblepush.inputs.instances.lists import listing_in, read_listing
from pebblepush.inputs.instances.plans import Plan, Reading
from pebblepush.inputs.instances.tables import read_table
from pebblepush.inputs.syntax.grids import HEADER_SEARCH_ROWS, Grid, Table, best_score
from pebblepush.inputs.syntax.workbooks import best_sheet, named_sheet, other_sheets, read_sheets
from pebblepush.inputs.values.units import may_be_days


def read_workbook(data: bytes, options: Plan) -> Reading:
    sheets = read_sheets(data)
    if options.sheet is None:
        sheet = best_sheet(sheets, partial(_fit, options=options), "--sheet")
    else:
        sheet = named_sheet(sheets, options.sheet, "--sheet")
    reading = _read_grid(sheet.grid, options)
    for doubt in sheet.doubts:
        warn(doubt)
    scale = reading.instance.scale
    if scale > 1 and may_be_days(Fraction(units, scale) for units in reading.instance.weights):
        reading = reading.noting(
            "the weights are as stored: they count days if pandas wrote them from a timedelta"
        )
    return reading.without(other_sheets(sheets, sheet)).pinned(sheet=sheet.title)


def _fit(grid: Grid, options: Plan) -> int:
    """A sheet with a slip in it still counts, or its neighbour would win without a word."""
    plausible = 4  # above any header's score
    for _, cells in grid.rows[:HEADER_SEARCH_ROWS]:
        if names_weights(cells, options) and header_score(cells, options) > 1:
            return plausible
    with suppress(InputError), warnings.catch_warnings(action="ignore"):
        if _read_grid(grid, options).instance.jobs:
            return plausible
    return best_score(grid.rows, partial(header_score, options=options))


def _read_grid(grid: Grid, options: Plan) -> Reading:
    listing = listing_in(grid, options) if grid.rows else None
    if listing is None:
        return read_table(grid.table(partial(header_score, options=options)), options)
    cells = Table([""] * len(listing.rows[0][1]), listing.rows, grid.origin)
    cells.require_values(cells.columns)
    return read_listing(listing, options)
