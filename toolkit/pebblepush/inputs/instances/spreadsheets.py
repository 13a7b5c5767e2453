"""The sheet of a workbook that holds the jobs, as a list or as a table."""

import warnings
from contextlib import suppress
from fractions import Fraction
from functools import partial

from attrs import evolve

from pebblepush.errors import InputError, warn
from pebblepush.inputs.instances.columns import header_score, names_weights
from pebblepush.inputs.instances.lists import listing_in, read_listing
from pebblepush.inputs.instances.machine_tables import lists_machines, machine_table
from pebblepush.inputs.instances.plans import Plan, Reading
from pebblepush.inputs.instances.pool import Pool, pool_in
from pebblepush.inputs.instances.tables import read_table
from pebblepush.inputs.syntax.grids import HEADER_SEARCH_ROWS, Grid, Table, best_score
from pebblepush.inputs.syntax.workbooks import (
    Sheet,
    best_sheet,
    named_sheet,
    other_sheets,
    read_sheets,
)
from pebblepush.inputs.values.units import may_be_days
from pebblepush.support.wording import shown


def read_workbook(data: bytes, options: Plan) -> Reading:
    sheets = read_sheets(data)
    of_machines = [sheet for sheet in sheets if lists_machines(sheet)]
    others = [sheet for sheet in sheets if sheet not in of_machines and sheet.grid.rows]
    if options.sheet is None:
        fit = partial(_fit, options=options)
        has_jobs = any(fit(sheet.grid) > 1 for sheet in others) if of_machines else True
        sheet = best_sheet(others if has_jobs and others else sheets, fit, "--sheet")
    else:
        sheet = named_sheet(sheets, options.sheet, "--sheet")
    of_machines = [] if options.machines else [other for other in of_machines if other is not sheet]
    if of_machines:
        with_pool = evolve(options, machines=_pool_on(of_machines))
        reading = _read_grid(sheet.grid, with_pool).pinned(machines=None)
        sheets = [other for other in sheets if other not in of_machines]
    else:
        reading = _read_grid(sheet.grid, options)
    for read in sheet, *of_machines:
        for doubt in read.doubts:
            warn(doubt)
    scale = reading.instance.scale
    if scale > 1 and may_be_days(Fraction(units, scale) for units in reading.instance.weights):
        reading = reading.noting(
            "the weights are as stored: they count days if pandas wrote them from a timedelta"
        )
    return reading.without(other_sheets(sheets, sheet)).pinned(sheet=sheet.title)


def _pool_on(sheets: list[Sheet]) -> Pool:
    titles = [shown(sheet.title) for sheet in sheets]
    if len(sheets) > 1:
        raise InputError(
            f"the sheets {titles[0]} and {titles[1]} both list machines; save the one that "
            "counts as a file, and give it with --machines"
        )
    try:
        return pool_in(machine_table(sheets[0].grid, f"the sheet {titles[0]}"))
    except InputError as error:
        raise InputError(f"sheet {titles[0]}: {error} (--machines replaces this sheet)") from None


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
