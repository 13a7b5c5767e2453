"""Weights with no machines: bare numbers, or a name and a weight for each job."""

from collections.abc import Sequence
from itertools import takewhile

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.inputs.instances.building import Builder
from pebblepush.inputs.instances.columns import header_score
from pebblepush.inputs.instances.list_lines import SAMPLE_LINES
from pebblepush.inputs.instances.plans import Plan, Reading
from pebblepush.inputs.syntax.grids import Grid
from pebblepush.inputs.syntax.records import is_default_header
from pebblepush.inputs.values.amounts import WeightColumn, is_amount
from pebblepush.inputs.values.cells import Row, Uncalculated
from pebblepush.inputs.values.names import NOTHING, counts_up
from pebblepush.inputs.values.units import is_duration
from pebblepush.support.exact import Number
from pebblepush.support.strict import within_limit
from pebblepush.support.wording import shown

MOST_HEADINGS = 3
NO_WEIGHT = NOTHING | {"inf", "infinity", "?", "tbd", "#div/0!", "#value!", "#ref!"}


@frozen
class Listing:
    """Rows of one cell are weights. Rows of two are a name and a weight, in either order."""

    rows: Sequence[Row]
    origin: str
    row_word: str = "entry"
    weight_at: int | None = None
    headings: Sequence[Row] = ()
    point_is_usual: bool = True
    assumptions: Sequence[str] = ()


def read_listing(listing: Listing, options: Plan) -> Reading:
    within_limit(len(listing.rows), "jobs")
    builder = Builder(options)
    builder.assumptions += listing.assumptions
    for line, cells in listing.headings:
        _pass_over(f"{listing.row_word} {line}", " ".join(cells), builder)
    is_named = len(listing.rows[0][1]) == 2
    weight_at = _weight_position(listing, builder) if is_named else 0
    cells = [row[weight_at] for _, row in listing.rows]
    weights = WeightColumn(cells, options.decimal_mark, listing.point_is_usual)
    for line, row in listing.rows:
        place = f"{listing.row_word} {line}"
        job = str(row[1 - weight_at]) if is_named else str(len(builder.jobs) + 1)
        weight: Number = 1
        if not options.unit_weights:
            weight = weights.read(row[weight_at], f"{place}, job {shown(job)}")
        if is_named:
            builder.add_named(weight, None, job, place)
        else:
            builder.add(weight, None)
    builder.note_units(weights)
    if not is_named:
        return builder.reading(f"{listing.origin} (weights alone, jobs numbered from 1)")
    example = f"{shown(builder.jobs[0])} weighs {cells[0]}"
    reading = builder.reading(f"{listing.origin} (names and weights: {example})")
    is_text = listing.row_word == "line"
    return reading.pinned(weight_column=str(weight_at + 1)) if is_text else reading


def _weight_position(listing: Listing, builder: Builder) -> int:
    if listing.weight_at is not None:
        return listing.weight_at
    chosen = builder.options.weight_column
    if chosen in ("1", "2"):
        return int(chosen) - 1
    if chosen:
        raise InputError(f"--weight-column: a list has the columns 1 and 2, not {shown(chosen)}")
    columns = [[row[at] for _, row in listing.rows] for at in (0, 1)]
    for tells in is_amount, is_duration:
        left, right = (sum(map(tells, column[:SAMPLE_LINES])) for column in columns)
        if left != right:
            return int(right > left)
    left_counts, right_counts = map(counts_up, columns)
    if left_counts == right_counts:
        raise InputError(
            f"{listing.row_word} {listing.rows[0][0]}: two columns of numbers: which holds the "
            "weights? Give --format list with --weight-column 1 or 2, or "
            "--format edgelist for a graph"
        )
    ids = "first" if left_counts else "second"
    builder.assumptions.append(f"the {ids} column counts up, so it is taken as the ids")
    return int(left_counts)


def _pass_over(place: str, heading: str, builder: Builder) -> None:
    """A heading that names no column may be a job whose weight is missing."""
    words = heading.translate(dict.fromkeys(b',;|"', " ")).split() or [""]
    if len(words) > 1 and not NO_WEIGHT.isdisjoint([words[0].casefold(), words[-1].casefold()]):
        raise InputError(f"{place}: {shown(heading)} has no weight")
    is_plain = heading.endswith(":") or header_score(words, builder.options) > 0
    remarks = builder.notes if is_plain else builder.assumptions
    remarks.append(f"{place}, {shown(heading)}, is a heading")


def under_default_header(grid: Grid, row_word: str) -> Listing | None:
    """If pandas wrote the grid from columns that have no names."""
    (line, header), *body = grid.rows
    if not is_default_header(header, [cells for _, cells in body]):
        return None
    if not header[0]:
        return Listing(body, grid.origin, row_word, weight_at=1)
    note = f"{row_word} {line} is taken as the header that pandas writes"
    return Listing(body, grid.origin, row_word, assumptions=[note])


def listing_in(grid: Grid, options: Plan) -> Listing | None:
    """One or two columns with no header that we know, or a single row of weights."""
    if options.job_column:
        return None
    unnamed = None if options.weight_column else under_default_header(grid, "row")
    if unnamed or options.machines_column:
        return unnamed
    filled = [(line, [cell for cell in cells if cell]) for line, cells in grid.rows]
    if len(filled) == 1 and all(map(is_amount, filled[0][1])):
        return Listing([(filled[0][0], [cell]) for cell in filled[0][1]], grid.origin, "row")
    headings = list(takewhile(lambda row: not _has_weight(row[1]), filled[:MOST_HEADINGS]))
    body = filled[len(headings) :]
    if headings and options.weight_column:
        return None
    if any(len(cells) > 2 or header_score(cells, options) >= 2 for _, cells in headings):
        return None
    is_list = {len(cells) for _, cells in body} in ({1}, {2}) and _has_weight(body[0][1])
    return Listing(body, grid.origin, "row", headings=headings) if is_list else None


def _has_weight(cells: list[str]) -> bool:
    return any(is_amount(cell) or isinstance(cell, Uncalculated) for cell in cells)
