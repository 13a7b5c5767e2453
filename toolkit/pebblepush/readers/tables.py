"""Instances kept as tables: a list of machines in a cell, a row for each pair, or a matrix."""

import re
import warnings
from fractions import Fraction
from functools import partial

from attrs import evolve, frozen

from pebblepush.errors import InputError, warn
from pebblepush.files import sheets
from pebblepush.files.durations import WeightColumn, is_amount, may_be_days
from pebblepush.files.sheets import Sheet, column_key
from pebblepush.files.workbooks import Page, read_pages
from pebblepush.readers import edge_lists, lists
from pebblepush.readers.building import GIVE_MACHINES, Builder, Reading
from pebblepush.readers.columns import (
    CHOOSE,
    JOB_NAMES,
    header_score,
    names_weights,
)
from pebblepush.readers.layout import (
    IGNORE_THEM,
    NO,
    SPEAKS_OF_MACHINES,
    TICKS,
    YES,
    Layout,
    choose_layout,
)
from pebblepush.readers.machine_cells import ANYWHERE, machine_lists
from pebblepush.readers.options import ReadOptions
from pebblepush.readers.pair_marks import with_allowed_pairs
from pebblepush.readers.summaries import names_a_total
from pebblepush.support.exact import Number
from pebblepush.support.wording import shown


def read_text_table(text: str, options: ReadOptions) -> Reading:
    sheet = sheets.text_sheet(text, partial(header_score, options=options))
    try:
        return read_table(sheet, options)
    except InputError as error:
        holds_a_number = any(map(is_amount, " ".join(sheet.header).split()))
        if holds_a_number and header_score(sheet.header, options) == 0:
            raise InputError(
                f"{error}. If the table has no header, give it one such as job,weight,machines, "
                "or source,target,weight for a graph"
            ) from None
        raise


def read_workbook(data: bytes, options: ReadOptions) -> Reading:
    pages = read_pages(data)
    if options.sheet is not None:
        return _read_page(sheets.named_page(pages, options.sheet, "--sheet"), options)
    candidates = [page for page in pages if page.rows and not page.hidden]
    if len(candidates) > 1:
        plausible = [page for page in candidates if _is_plausible(page, options)]
        candidates = plausible or sheets.best_pages(pages, partial(header_score, options=options))
    return _read_page(sheets.only_page(candidates, pages, "--sheet"), options)


def _is_plausible(page: Page, options: ReadOptions) -> bool:
    """A sheet with a slip in it still counts, or its neighbour would win without a word."""
    for _, cells in page.rows[: sheets.HEADER_SEARCH_ROWS]:
        if names_weights(cells, options) and header_score(cells, options) > 1:
            return True
    try:
        with warnings.catch_warnings(action="ignore"):
            return bool(_read_page(page, options).instance.jobs)
    except InputError:
        return False


def _read_page(page: Page, options: ReadOptions) -> Reading:
    if lists.is_sheet_list(page.rows, options):
        reading = lists.read_sheet_list(page.rows, page.origin, options)
    else:
        sheet = sheets.page_sheet(page, partial(header_score, options=options))
        reading = read_table(sheet, options)
    sheets.warn_of_doubts(page)
    return _with_note_on_days(reading)


def _with_note_on_days(reading: Reading) -> Reading:
    """Hours such as 1/3 look the same, so the weights stay as they are."""
    scale = reading.instance.scale
    if scale == 1 or not may_be_days(Fraction(units, scale) for units in reading.instance.weights):
        return reading
    note = "the weights are as stored: they count days if pandas wrote them from a timedelta"
    return evolve(reading, notes=[*reading.notes, note])


def read_table(sheet: Sheet, options: ReadOptions) -> Reading:
    if edge_lists.holds_edges(sheet, options):
        return edge_lists.read_edge_sheet(sheet, options)
    layout = with_allowed_pairs(choose_layout(sheet, options), options)
    sheet.require_values(layout.used())
    table = _Table(layout, options)
    if layout.machines is not None:
        table.read_machine_cells(layout.machines)
        table.doubt_fixed_plan(layout.machines)
    elif layout.matrix:
        table.read_matrix()
    else:
        table.read_weights_alone()
    return table.reading()


class _Table:
    def __init__(self, layout: Layout, options: ReadOptions) -> None:
        self.layout = layout
        self.sheet = layout.sheet
        self.options = options
        self.builder = Builder(options)
        self.first_row: dict[str, int] = {}
        self.weights = self.weight_reader([] if layout.weight is None else [layout.weight])

    def reading(self) -> Reading:
        self.builder.assumptions += self.layout.assumptions
        unit = None if self.options.unit_weights else self.weights.unit_note()
        if unit:
            self.builder.notes.append(unit)
        listed = [self.sheet.header[at] for at in self.layout.matrix]
        return self.builder.reading(self.layout.description(), listed or None)

    def weight_reader(self, columns: list[int]) -> WeightColumn:
        cells = [cell for at in columns for cell in self.sheet.column(at)]
        return WeightColumn(cells, self.options.decimal_mark, self.sheet.point_is_usual)

    def job(self, line: int, row: list[str]) -> str:
        parts = [row[at] for at in self.layout.jobs]
        if not all(parts):
            raise InputError(f"row {line}: the job has no id")
        return "-".join(map(str, parts)) or str(len(self.first_row) + 1)

    def weight(self, row: list[str], place: str) -> Number:
        if self.options.unit_weights or self.layout.weight is None:
            return 1
        return self.weights.read(row[self.layout.weight], f"{place}, weight")

    def add(self, line: int, job: str, weight: Number, machines: list[str] | None) -> None:
        if job in self.first_row:
            raise InputError(
                f"row {line}: duplicate job id {shown(job)}, first in row {self.first_row[job]}. "
                "If two columns name a job, use --job-column A,B; if a job has a row for each "
                "of its machines, head that column `machine`"
            )
        self.builder.check_for_total(job, weight, f"row {line}")
        if machines == []:
            raise InputError(f"row {line}: job {shown(job)} has no machine; * means any machine")
        self.first_row[job] = line
        self.builder.add(weight, machines, job)

    def read_weights_alone(self) -> None:
        if not self.sheet.rows:
            raise InputError(f"no row follows the header; {self.sheet.listing()}")
        for line, row in self.sheet.rows:
            job = self.job(line, row)
            self.add(line, job, self.weight(row, _place(line, job)), None)

    def read_machine_cells(self, column: int) -> None:
        rows = self.sheet.rows
        is_singular = not re.search("(s|list)$", column_key(self.sheet.header[column]))
        keys = zip(*map(self.sheet.column, self.layout.jobs), strict=True)
        jobs_repeat = len(set(keys)) < len(rows)
        cells = [(line, row[column]) for line, row in rows]
        choices = machine_lists(cells, self.options, one_to_a_row=is_singular and jobs_repeat)
        has_one_each = all(vs is not None and len(vs) <= 1 for vs in choices)
        has_pairs = is_singular and has_one_each and not self.has_steps()
        seen: dict[str, _Pairs] = {}
        for (line, row), machines in zip(rows, choices, strict=True):
            job = self.job(line, row)
            place = _place(line, job)
            weight = self.weight(row, place)
            if machines == [] and weight == 0 and row[column]:
                warn(f"{place}: left out, as it weighs 0 and has no machine")
            elif machines and job in seen and machines[0] not in seen[job].known:
                if weight != seen[job].weight:
                    raise self.unrelated(place)
                seen[job].add(machines[0])
            else:
                self.add(line, job, weight, machines)
                if has_pairs and machines:
                    seen[job] = _Pairs(weight, machines, set(machines))

    def has_steps(self) -> bool:
        """Rows that `task` tells apart within a `job` are not one job's choice of machines."""
        if self.options.job_column:
            return False
        jobs = [self.sheet.column(at) for at in self.layout.jobs]
        for at in self.layout.unused():
            if column_key(self.sheet.header[at]) not in JOB_NAMES:
                continue
            steps = set(zip(*jobs, self.sheet.column(at), strict=True))
            if len(steps) > len(set(zip(*jobs, strict=True))):
                return True
        return False

    def doubt_fixed_plan(self, column: int) -> None:
        """One machine to a job leaves nothing to decide, so the column may be the present plan."""
        choices = self.builder.choices
        if self.options.machines_column or any(vs is None or len(vs) > 1 for vs in choices):
            return
        name = self.sheet.header[column]
        if self.options.machines and choices and not SPEAKS_OF_MACHINES.search(column_key(name)):
            raise InputError(
                f"the column {shown(name)} leaves no job a choice: is it the present plan? If so, "
                f"{IGNORE_THEM}. If not, choose it with --machines-column"
            )
        if len({machines[0] for machines in choices if machines}) > 1:
            self.builder.assumptions.append(
                f"{shown(name)} is taken as where each job must go (if it is only the present "
                "plan, give --machines with --machines-column none)"
            )

    def read_matrix(self) -> None:
        """Cells are marks beside a weight column, or the job's time on each of its machines."""
        self.refuse_other_than_jobs()
        for at in self.layout.matrix:
            name = self.sheet.header[at]
            if name.casefold() in ANYWHERE and name not in self.options.named_machines:
                raise InputError(
                    f"is the column {shown(name)} a machine? If so, name all the machines with "
                    "--machines. If it holds totals or stands for every machine, remove it"
                )
        entries = [
            frozenset(cell.casefold() for cell in self.sheet.column(at)) - NO
            for at in self.layout.matrix
        ]
        holds_marks = all(found <= YES for found in entries)
        marks = frozenset().union(*entries)
        if "x" in marks and not TICKS.isdisjoint(marks):
            raise InputError(
                f"under {self.layout.names(self.layout.matrix)}, does x beside a tick mean yes or "
                "no? Use one mark, and leave the other cells empty"
            )
        if holds_marks and len({found for found in entries if found}) > 1:
            names = self.layout.names(self.layout.matrix)
            warn(f"the columns' marks differ, yet all are read as machines: {names}")
        has_weights = self.layout.weight is not None
        reads_times = not self.options.unit_weights and not (holds_marks and has_weights)
        times = self.weight_reader(self.layout.matrix)
        for line, row in self.sheet.rows:
            job = self.job(line, row)
            place = _place(line, job)
            weight = self.weight(row, place)
            usable = [at for at in self.layout.matrix if row[at].casefold() not in NO]
            if reads_times:
                found = self.times_in(row, usable, times, place)
                usable = [] if has_weights and weight and not any(found.values()) else list(found)
                if len({found[at] for at in usable} | ({weight} if has_weights else set())) > 1:
                    if names_a_total(job):
                        raise InputError(f"{place}: it looks like a total, not a job; remove it")
                    raise self.unrelated(place)
                weight = found[usable[0]] if usable else weight
            self.add(line, job, weight, [str(self.sheet.header[at]) for at in usable])
        if not has_weights:
            self.weights = times

    def refuse_other_than_jobs(self) -> None:
        """With no column of weights, a line of numbers or a graph has the shape of a matrix."""
        if self.layout.weight is not None:
            return
        names = [self.sheet.header[at] for at in self.layout.matrix]
        is_numbered = all(map(is_amount, names))
        if is_numbered and not self.sheet.rows:
            raise InputError(f"no row follows the header; {self.sheet.listing()}")
        jobs = [self.job(line, row) for line, row in self.sheet.rows]
        if jobs == names and not is_numbered and not self.options.job_column:
            raise edge_lists.unread_graph("an adjacency matrix")

    def times_in(
        self, row: list[str], filled: list[int], times: WeightColumn, place: str
    ) -> dict[int, Number]:
        """The job's time in each of its columns. Beside a time, 0 means "not here"."""
        read = {at: times.read(row[at], f"{place}, {self.layout.names([at])}") for at in filled}
        if any(read.values()):
            return {at: time for at, time in read.items() if time}
        return {at: 0 for at in self.layout.matrix if is_amount(row[at])}

    def unrelated(self, place: str) -> InputError:
        advice = "" if self.options.machines else f", or {GIVE_MACHINES} if no column is one"
        return InputError(
            f"{place}: its time depends on the machine, which is a different problem "
            f"(if the layout was mistaken: {self.sheet.listing()}; {CHOOSE}{advice})"
        )


@frozen
class _Pairs:
    """A job that has a row for each of its machines. The builder holds the same list."""

    weight: Number
    machines: list[str]
    known: set[str]

    def add(self, machine: str) -> None:
        self.machines.append(machine)
        self.known.add(machine)


def _place(line: int, job: str) -> str:
    return f"row {line}, job {shown(job)}"
