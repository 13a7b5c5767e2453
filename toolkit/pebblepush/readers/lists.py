"""Weights with no machines: bare numbers, or a name and a weight for each job."""

import re
from collections.abc import Sequence
from itertools import takewhile

from pebblepush.errors import InputError
from pebblepush.files.cells import Row, Uncalculated
from pebblepush.files.durations import WeightColumn, is_amount, is_duration
from pebblepush.files.sheets import Sheet, text_rows
from pebblepush.readers import list_doubts
from pebblepush.readers import list_lines as splitting
from pebblepush.readers.building import Builder, Reading
from pebblepush.readers.columns import header_score
from pebblepush.readers.cut_weights import refuse_gaps_in_run
from pebblepush.readers.list_lines import SAMPLE_LINES, Line, Split, Way, counts_up
from pebblepush.readers.machine_cells import NOTHING
from pebblepush.readers.options import ReadOptions
from pebblepush.readers.printouts import is_default_header
from pebblepush.support.exact import Number
from pebblepush.support.wording import shown

MOST_HEADINGS = 3
NO_WEIGHT = NOTHING | {"inf", "infinity", "?", "tbd", "#div/0!", "#value!", "#ref!"}


class ListReader:
    """Rows of one cell are weights. Rows of two are a name and a weight, in either order."""

    def __init__(self, options: ReadOptions, row_word: str = "line") -> None:
        self.options = options
        self.row_word = row_word
        self.builder = Builder(options)
        self.point_is_usual = True

    def read(self, rows: Sequence[Row], origin: str, weight_at: int | None = None) -> Reading:
        is_named = bool(rows) and len(rows[0][1]) == 2
        if weight_at is None:
            weight_at = self.weight_position(rows) if is_named else 0
        cells = [row[weight_at] for _, row in rows]
        weights = WeightColumn(cells, self.options.decimal_mark, self.point_is_usual)
        first_row: dict[str, int] = {}
        for line, row in rows:
            place = f"{self.row_word} {line}"
            job = str(row[1 - weight_at]) if is_named else str(len(first_row) + 1)
            if job in first_row:
                raise InputError(
                    f"{place}: duplicate job id {shown(job)}, first in {self.row_word} "
                    f"{first_row[job]}"
                )
            first_row[job] = line
            weight: Number = 1
            if not self.options.unit_weights:
                weight = weights.read(row[weight_at], f"{place}, job {shown(job)}")
            self.builder.check_for_total(job, weight, place)
            self.builder.add(weight, None, job)
        unit = None if self.options.unit_weights else weights.unit_note()
        if unit:
            self.builder.notes.append(unit)
        if not is_named:
            return self.builder.reading(f"{origin} (weights alone, jobs numbered from 1)")
        example = f"{shown(self.builder.jobs[0])} weighs {cells[0]}"
        return self.builder.reading(f"{origin} (names and weights: {example})")

    def weight_position(self, rows: Sequence[Row]) -> int:
        chosen = self.options.weight_column
        if chosen not in (None, "", "1", "2"):
            raise InputError(
                f"--weight-column: a list has the columns 1 and 2, not {shown(chosen)}"
            )
        if chosen:
            return int(chosen) - 1
        columns = [[row[at] for _, row in rows] for at in (0, 1)]
        for tells in is_amount, is_duration:
            left, right = (sum(map(tells, column[:SAMPLE_LINES])) for column in columns)
            if left != right:
                return int(right > left)
        left_counts, right_counts = map(counts_up, columns)
        if left_counts == right_counts:
            raise InputError(
                f"{self.row_word} {rows[0][0]}: two columns of numbers: which holds the weights? "
                "Give --format list with --weight-column 1 or 2, or --format edgelist for a graph"
            )
        ids = "first" if left_counts else "second"
        self.builder.assumptions.append(f"the {ids} column counts up, so it is taken as the ids")
        return int(left_counts)

    def pass_over(self, line: int, heading: str) -> None:
        """A heading that names no column may be a job whose weight is missing."""
        words = words_of(heading) or [""]
        if len(words) > 1 and not NO_WEIGHT.isdisjoint([words[0].casefold(), words[-1].casefold()]):
            raise InputError(f"{self.row_word} {line}: {shown(heading)} has no weight")
        note = f"{self.row_word} {line}, {shown(heading)}, is a heading"
        is_plain = heading.endswith(":") or header_score(words, self.options) > 0
        (self.builder.notes if is_plain else self.builder.assumptions).append(note)


def words_of(text: str) -> list[str]:
    return text.translate(dict.fromkeys(b',;|"', " ")).split()


def looks_like_list(text: str, options: ReadOptions) -> bool:
    return bool(splitting.fitting_ways(splitting.list_lines(text), options))


def read_list(text: str, options: ReadOptions) -> Reading:
    lines = splitting.list_lines(text)
    if not lines:
        raise InputError("the list is empty")
    reader = ListReader(options)
    unnamed = _under_default_header(text)
    if unnamed:
        return _read_under_default_header(unnamed, "a list", reader)
    _note_comments(text, reader)
    if not options.weight_column and _is_run_of_weights(lines, options):
        if options.format is None:
            refuse_gaps_in_run(lines)
        return reader.read(_run_of_weights(lines, reader), "a list")
    ways = splitting.fitting_ways(lines, options)
    way = splitting.only_way(ways, lines, options) if ways else splitting.weight_last
    splits = _split_lines(lines, way, reader)
    reader.point_is_usual = way is not splitting.BY_DELIMITER[";"]
    rows = [(line.number, split.cells) for line, split in splits]
    if way is splitting.weight_alone and options.format is None:
        _note_possible_count(rows, reader)
    if options.format is None:
        list_doubts.refuse_doubtful_lines(text, splits, way, options)
    try:
        return reader.read(rows, "a list")
    except InputError as error:
        if options.machines is None and options.format is None and len(rows[0][1]) == 2:
            raise InputError(f"{error}. If it is a graph, give --format edgelist") from None
        raise


def _under_default_header(text: str) -> list[Row] | None:
    """All the rows, if pandas wrote them from columns that have no names."""
    header = re.match(r"(?:0([,;\t])1|([,;\t])0)\n", text)
    if header is None:
        return None
    rows = list(text_rows(text, header[1] or header[2]))
    return rows if _has_default_header(rows) else None


def _has_default_header(rows: list[Row]) -> bool:
    return bool(rows) and is_default_header(rows[0][1], [cells for _, cells in rows[1:]])


def _read_under_default_header(rows: list[Row], origin: str, reader: ListReader) -> Reading:
    (line, header), *body = rows
    note = f"{reader.row_word} {line} is taken as the header that pandas writes"
    has_index = not header[0]
    (reader.builder.notes if has_index else reader.builder.assumptions).append(note)
    return reader.read(body, origin, weight_at=1 if has_index else None)


def _is_run_of_weights(lines: list[Line], options: ReadOptions) -> bool:
    """Several weights to a line. If every line has two, they may be an id and a weight."""
    sample = lines[:SAMPLE_LINES]
    found = [splitting.amounts_in(line.text, options) for line in sample]
    body = found[1:] if found[0] is None else found
    widths = [len(weights) for weights in body if weights is not None]
    if not body or len(widths) < len(body) or max(widths) == 1:
        return False
    if len(body) == 1:
        return True
    if set(widths) == {2}:
        return False
    has_decimal_commas = all(splitting.weight_alone(line.text) for line in sample[-len(body) :])
    return not has_decimal_commas


def _run_of_weights(lines: list[Line], reader: ListReader) -> list[Row]:
    rows: list[Row] = []
    for line in lines:
        weights = splitting.amounts_in(line.text, reader.options)
        if weights is not None:
            rows += [(line.number, [weight]) for weight in weights]
        elif line is lines[0] and len(lines) > 1 and _is_heading(line, lines[1]):
            reader.pass_over(line.number, line.text)
        else:
            raise InputError(f"line {line.number}: expected weights, found {shown(line.text)}")
    return rows


def _split_lines(lines: list[Line], way: Way, reader: ListReader) -> list[tuple[Line, Split]]:
    splits: list[tuple[Line, Split]] = []
    for at, line in enumerate(lines):
        split = way(line.text)
        may_be_heading = not splits and at < min(MOST_HEADINGS, len(lines) - 1)
        if split is not None:
            splits.append((line, split))
        elif may_be_heading and _is_heading(line, lines[at + 1]):
            reader.pass_over(line.number, line.text)
        else:
            wanted = "a weight" if way is splitting.weight_alone else "a name and a weight"
            advice = "; if it is a title, put # before it" if may_be_heading else ""
            raise InputError(
                f"line {line.number}: expected {wanted} as on the other lines, "
                f"found {shown(line.text)}{advice}"
            )
    return splits


def _is_heading(line: Line, following: Line) -> bool:
    """`billing 12x` is a slip and not a heading. With a number in it, a heading stands apart."""
    stands_apart = line.text.endswith(":") or following.number > line.number + 1
    return stands_apart or re.search(r"(?<![^\W\d])\d", line.text) is None


def _note_comments(text: str, reader: ListReader) -> None:
    """`#12 login 3` may be a job."""
    for number, line in enumerate(text.split("\n"), start=1):
        if line[:1] == "#" and line[1:2].isdecimal() and splitting.weight_last(line):
            reader.builder.assumptions.append(f"line {number}, {shown(line)}, is a comment")
            return


def _note_possible_count(rows: list[Row], reader: ListReader) -> None:
    """In a short list this happens by chance. `detection` asks about a long one."""
    first_two = [row[0] for _, row in rows[:2]]
    if len(rows) > 3 and (first_two[0] == str(len(rows) - 1) or str(len(rows) - 2) in first_two):
        reader.builder.assumptions.append("every number is taken as a weight, and none as a count")
    elif len(rows) > 2 and rows[0] == (1, ["0"]) and all(row != ["0"] for _, row in rows[1:]):
        reader.builder.assumptions.append("the 0 in line 1 is taken as a job, not as a header")


def is_sheet_list(rows: list[Row], options: ReadOptions) -> bool:
    """Is a sheet one or two columns with no header that we know, or a single row of weights?"""
    if _has_default_header(rows) and not (options.job_column or options.weight_column):
        return True
    headings, body = _headings_and_body(rows)
    if options.job_column or options.machines_column or (headings and options.weight_column):
        return False
    if any(len(cells) > 2 or header_score(cells, options) >= 2 for _, cells in headings):
        return False
    return {len(cells) for _, cells in body} in ({1}, {2}) and _has_weight(body[0][1])


def _headings_and_body(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    filled = [(line, [cell for cell in cells if cell]) for line, cells in rows]
    if len(filled) == 1 and all(map(is_amount, filled[0][1])):
        return [], [(filled[0][0], [cell]) for cell in filled[0][1]]
    headings = list(takewhile(lambda row: not _has_weight(row[1]), filled[:MOST_HEADINGS]))
    return headings, filled[len(headings) :]


def _has_weight(cells: list[str]) -> bool:
    return any(is_amount(cell) or isinstance(cell, Uncalculated) for cell in cells)


def read_sheet_list(all_rows: list[Row], origin: str, options: ReadOptions) -> Reading:
    if _has_default_header(all_rows):
        Sheet(["", ""], all_rows, point_is_usual=True, origin=origin).require_values(range(2))
        return _read_under_default_header(all_rows, origin, ListReader(options, "row"))
    headings, rows = _headings_and_body(all_rows)
    width = len(rows[0][1])
    Sheet([""] * width, rows, point_is_usual=True, origin=origin).require_values(range(width))
    reader = ListReader(options, "row")
    for line, cells in headings:
        reader.pass_over(line, " ".join(cells))
    return reader.read(rows, origin)
