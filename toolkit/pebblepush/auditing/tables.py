"""Schedules in rows: CSV and xlsx, JSON records and DataFrames all come through here."""

import re
from collections.abc import Sequence

from attrs import evolve, frozen

from pebblepush.auditing import claims
from pebblepush.auditing.labels import Axis
from pebblepush.auditing.layouts import (
    Context,
    Layout,
    group_layout,
    is_share,
    matrix_entries,
    row_layouts,
    share_of,
    vector_layout,
)
from pebblepush.auditing.options import NAME_PREFIX
from pebblepush.auditing.strays import refuse_wording
from pebblepush.auditing.submission import ANYONE, SOME_SOLVER, Entry
from pebblepush.auditing.table_rows import (
    names_a_job,
    of_last_solution,
    with_marks_for_weights,
    without_row_of_sums,
    without_table_of_claims,
)
from pebblepush.auditing.table_words import (
    JOB_COLUMNS,
    MACHINE_COLUMNS,
    NEW_PLAN_NAME,
    TOTAL_NAMES,
    VALUE_NAMES,
    VARIABLE_NAMES,
    is_machine_heading,
    listed_jobs,
    split_list,
    take_claim_row,
)
from pebblepush.auditing.variables import Named, variable_layouts
from pebblepush.errors import InputError
from pebblepush.files.cells import Listed, Row
from pebblepush.files.sheets import Sheet, column_key
from pebblepush.readers.columns import JOB_NAMES, WEIGHT_NAMES
from pebblepush.support.wording import distinct, shown


def sheet_layouts(sheet: Sheet, context: Context, is_text: bool = True) -> list[Layout]:
    """`is_text` is False for records, whose strings are ids exactly as they stand."""
    table = _Table(sheet, context, is_text)
    layouts = table.as_variables()
    if layouts:
        return layouts
    rows = without_table_of_claims(sheet.rows, context)
    rows = [row for row in rows if not table.is_footer(row)]
    rows = of_last_solution(sheet.header, rows, context)
    rows = with_marks_for_weights(sheet.header, rows, context)
    table = evolve(table, sheet=evolve(sheet, rows=rows))
    layouts = table.as_columns_of_jobs() or table.as_matrix() or table.as_pairs()
    if not layouts:
        raise InputError(f"expected one column `job` and one column `machine`; {sheet.listing()}")
    return layouts


@frozen
class _Table:
    sheet: Sheet
    context: Context
    is_text: bool

    def columns(self, names: set[str]) -> list[int]:
        return [at for at, name in enumerate(self.sheet.header) if column_key(name) in names]

    def label(self, axis: Axis, cell: str) -> str:
        if isinstance(cell, Listed) and len(cell.items) == 1:
            cell = cell.items[0]
        is_exact = not self.is_text and cell in axis.known
        return str(cell) if is_exact else str(axis.in_cell(cell))

    def labels(self, axis: Axis, at: int) -> list[str]:
        return [self.label(axis, cell) for cell in self.sheet.column(at)]

    def is_footer(self, row: Row) -> bool:
        """Totals, or a claim. That fills two cells at most, unlike a record with a status."""
        filled = [cell for cell in row[1] if cell]
        context = self.context
        if not filled or filled[0] in context.jobs.known:
            return False
        is_header_again = row[1] == self.sheet.header and not any(map(context.is_id, filled))
        if is_header_again or self.is_total(filled):
            context.claims.not_judged.append(f"the row {shown(filled[0])}")
            return True
        return len(filled) <= 2 and take_claim_row(filled, context)

    def is_total(self, cells: list[str]) -> bool:
        """Of all the jobs, or of one machine's as in `m1,Total,5`."""
        is_of_a_machine = len(cells) > 2 and cells[0] in self.context.machines.known
        word = cells[1] if is_of_a_machine else cells[0]
        return column_key(word) in TOTAL_NAMES and not self.context.is_id(word)

    def as_variables(self) -> list[Layout]:
        names, values = self.columns(VARIABLE_NAMES), self.columns(VALUE_NAMES)
        if len(self.sheet.header) == 2:
            names, values = names or [0], values or [1]
        if self.columns(MACHINE_COLUMNS) or not names or len(values) != 1:
            return []
        named = [
            Named(f"row {line}", str(cells[names[0]]), cells[values[0]])
            for line, cells in self.sheet.rows
        ]
        return variable_layouts(named, self.context, SOME_SOLVER)

    def as_matrix(self) -> list[Layout]:
        """A row for each job and a column for each machine, or the other way round."""
        header, context = self.sheet.header, self.context
        marked = []
        for at, name in enumerate(header):
            if context.may_be_id(name) and _is_mostly_marks(self.sheet.column(at)):
                marked.append(at)
        label_columns = self.columns(JOB_COLUMNS) + self.columns(MACHINE_COLUMNS)
        unmarked = [at for at in label_columns if at not in marked]
        if not marked or len(unmarked) > 1:
            return []
        matrix = [[cells[at] for at in marked] for _, cells in self.sheet.rows]
        if unmarked or 0 not in marked:
            first = unmarked[0] if unmarked else 0
            rows, fixed = self.labels(context.jobs, first), frozenset[str]()
            self.take_other_columns([first, *marked])
        elif len(matrix) == len(context.instance.jobs):
            rows, fixed = list(context.instance.jobs), frozenset({"jobs"})
            self.take_other_columns(marked)
        else:
            return []
        columns = [self.label(context.machines, header[at]) for at in marked]
        entries = matrix_entries(rows, columns, matrix)
        order = None if fixed else "job-first"
        return [Layout("a 0/1 matrix with labels", entries, {"shape": "matrix"}, order, fixed)]

    def as_columns_of_jobs(self) -> list[Layout]:
        header, context = self.sheet.header, self.context
        if not all(is_machine_heading(name, context) for name in header if name) or not any(header):
            return []
        if all(_is_mostly_marks(self.sheet.column(at)) for at, name in enumerate(header) if name):
            return []
        rows = without_row_of_sums(self.sheet.rows, context)
        groups = []
        for at, name in enumerate(header):
            if name:
                labels = [self.label(context.jobs, cells[at]) for _, cells in rows]
                members = [label for label in labels if names_a_job(label, context)]
                groups.append((self.label(context.machines, name), members))
        layouts = [group_layout(groups, context)]
        refuse_wording(layouts, context)
        return layouts

    def as_pairs(self) -> list[Layout]:
        context = self.context
        job = self.likeliest(self.columns(JOB_NAMES) or self.columns(JOB_COLUMNS), context.jobs)
        machine = self.likeliest(self.machine_columns(), context.machines)
        if job is None and machine is not None:
            job = self.unnamed_column(context.jobs, beside=machine)
        if machine is None and job is not None:
            machine = self.unnamed_column(context.machines, beside=job)
        if machine is None:
            return self.as_unnamed_groups(job)
        if job is None and len(self.sheet.header) == 1:
            return [vector_layout(self.labels(context.machines, machine), context)]
        if job is None:
            return []
        if column_key(self.sheet.header[machine]).endswith("s"):
            self.refuse_choices(machine)
        value = self.value_column(job, machine)
        self.take_other_columns([job, machine] if value is None else [job, machine, value])
        if value is None and self.lists_jobs(job):
            members = [self.members(cell) for cell in self.sheet.column(job)]
            groups = zip(self.labels(context.machines, machine), members, strict=True)
            return [evolve(group_layout(list(groups), context), order=None)]
        self.refuse_ditto_blanks(job, machine)
        return [self.pairs(job, machine, value)]

    def machine_columns(self) -> list[int]:
        """With `new machine` beside it, `machine` may well be the plan that was replaced."""
        columns = self.columns(MACHINE_COLUMNS)
        machines = self.context.machines
        for at, name in enumerate(self.sheet.header):
            is_new_plan = at not in columns and NEW_PLAN_NAME.fullmatch(column_key(name))
            if is_new_plan and machines.known.issuperset(self.labels(machines, at)):
                columns.append(at)
        return columns

    def refuse_ditto_blanks(self, job: int, machine: int) -> None:
        """A machine that is written once, with its jobs on the rows below, loses no job."""
        cells = self.sheet.column(machine)
        named = [cell for cell in cells if cell]
        has_blanks = 0 < len(named) < len(cells) and "" not in self.context.machines.known
        is_ditto = machine < job and has_blanks and cells[0] and len(set(named)) == len(named)
        if is_ditto and self.is_text:
            line = self.sheet.rows[cells.index("")][0]
            raise InputError(
                f"row {line}: does the empty cell mean the machine above, or no machine? Fill in "
                "the machine on every row, or remove the rows of jobs that have none"
            )

    def as_unnamed_groups(self, job: int | None) -> list[Layout]:
        """Records such as {"items": [3, 2], "load": 5}, one for each machine."""
        if job is None or not all(isinstance(cell, Listed) for cell in self.sheet.column(job)):
            return []
        self.take_other_columns([job])
        return row_layouts([self.members(cell) for cell in self.sheet.column(job)], self.context)

    def pairs(self, job: int, machine: int, value: int | None) -> Layout:
        jobs, machines = self.context.jobs, self.context.machines
        entries = []
        for line, cells in self.sheet.rows:
            share = 1 if value is None else share_of(cells[value], f"row {line}")
            if cells[machine] or "" in machines.known:
                job_id = self.label(jobs, cells[job])
                entries.append(Entry(job_id, self.label(machines, cells[machine]), share))
            elif cells[job] and not jobs.may_name(self.label(jobs, cells[job])):
                self.context.claims.not_judged.append(f"the row {shown(cells[job])}")
        header = self.sheet.header
        description = f"jobs from {shown(header[job])}, machines from {shown(header[machine])}"
        if value is not None:
            description += f", 0/1 values from {shown(header[value])}"
        return Layout(description, entries, {"shape": "pairs"})

    def likeliest(self, columns: list[int], axis: Axis) -> int | None:
        """Among several, the one that holds ids. A plan goes before a list of choices."""
        if len(columns) <= 1:
            return next(iter(columns), None)
        keys = {at: column_key(self.sheet.header[at]) for at in columns}
        is_choices = re.compile("eligib|allow|usable|compatible|possible|.*(s|list)$").match
        columns = [at for at in columns if not is_choices(keys[at])] or columns
        known = {at: len(axis.known.intersection(self.labels(axis, at))) for at in columns}
        fitting = [at for at in columns if known[at]] or columns
        if len({tuple(self.labels(axis, at)) for at in fitting}) > 1:
            names = " and ".join(shown(self.sheet.header[at]) for at in fitting)
            raise InputError(f"the columns {names} could serve the same purpose; keep one of them")
        return fitting[0]

    def unnamed_column(self, axis: Axis, beside: int) -> int | None:
        """The only other column, or the only one that holds nothing but ids."""
        header = self.sheet.header
        others = [at for at in range(len(header)) if at != beside]
        if len(others) > 1 or axis is self.context.machines:
            others = [at for at in others if column_key(header[at]) not in WEIGHT_NAMES]
        if len(others) > 1:
            others = [at for at in others if axis.known.issuperset(self.labels(axis, at))]
        if len(others) > 1:
            others = [at for at in others if header[at]]  # not the row numbers that pandas adds
        return others[0] if len(others) == 1 else None

    def value_column(self, job: int, machine: int) -> int | None:
        """The column of 0/1 values, if there is one."""
        header = self.sheet.header
        others = [at for at in range(len(header)) if at not in (job, machine)]
        binary = [at for at in others if all(map(is_share, self.sheet.column(at)))]
        named = [at for at in self.columns(VALUE_NAMES) if at in others]
        named = [at for at in named if at in binary] or named
        jobs = self.sheet.column(job)
        chosen = [at for at in others if NAME_PREFIX + header[at] in self.context.options.words]
        if chosen:
            return chosen[0]
        if not named and len(set(jobs)) < len(jobs):
            return self.unnamed_value_column(binary)
        if len({tuple(self.sheet.column(at)) for at in named}) > 1:
            names = " and ".join(shown(header[at]) for at in named)
            raise InputError(f"the columns {names} could both hold the 0/1 values; keep one")
        if named and jobs and not any(map(is_share, self.sheet.column(named[0]))):
            raise InputError(
                f"the column {shown(header[named[0]])} is taken for 0/1 values, but holds none; "
                "give it another name"
            )
        return next(iter(named), None)

    def unnamed_value_column(self, binary: list[int]) -> int | None:
        """Jobs have several rows. Only a row for each pair shows that those are not faults."""
        instance = self.context.instance
        not_marks = self.columns(WEIGHT_NAMES | {"", "start", "end", "position", "index"})
        columns = [at for at in binary if at not in not_marks and any(self.sheet.column(at))]
        if not columns:
            return None
        pairs = sum(map(len, instance.eligible)), len(instance.jobs) * len(instance.machines)
        if len(columns) == 1 and len(self.sheet.rows) in pairs:
            return columns[0]
        name = self.sheet.header[columns[0]]
        raise InputError(
            f"some jobs have several rows. If the column {shown(name)} says which of them count, "
            f"give --read-as name={name}; if not, leave it out"
        )

    def refuse_choices(self, machine: int) -> None:
        machines = self.context.machines
        for line, cells in self.sheet.rows:
            if self.label(machines, cells[machine]) in machines.known:
                continue
            listed = split_list(cells[machine], machines)
            if cells[machine] == "*" or (len(listed) > 1 and machines.known.issuperset(listed)):
                raise InputError(
                    f"row {line}: {shown(str(cells[machine]))} is a choice of machines, as in an "
                    "instance. A schedule gives each job one machine"
                )

    def lists_jobs(self, at: int) -> bool:
        is_plural = column_key(self.sheet.header[at]).endswith("s")
        strangers = set(self.sheet.column(at)) - self.context.jobs.known
        return is_plural or any(cell.startswith("[") and cell.endswith("]") for cell in strangers)

    def members(self, cell: str) -> list[str]:
        jobs = self.context.jobs
        if isinstance(cell, Listed):
            return [self.label(jobs, item) for item in cell.items]
        if self.label(jobs, cell) in jobs.known:
            return [self.label(jobs, cell)]
        return [self.label(jobs, item) for item in listed_jobs(cell, self.context)]

    def take_other_columns(self, used: Sequence[int]) -> None:
        for at, name in enumerate(self.sheet.header):
            cells = [cell for cell in distinct(self.sheet.column(at)) if cell]
            if at in used:
                continue
            if not cells:
                self.take_heading_alone(at)
            elif not name:
                self.note_unnamed_column(cells)
            elif len(cells) == 1 and claims.is_claim_name(name):
                claims.take(self.context.claims, name, cells[0], ANYONE)
            else:
                self.context.claims.not_judged.append(f"the column {shown(name)}")

    def take_heading_alone(self, at: int) -> None:
        """Beside the header, over empty columns, may stand `makespan` and its value."""
        name, *rest = self.sheet.header[at : at + 2]
        if claims.is_claim_name(name) and rest and not any(self.sheet.column(at + 1)):
            take_claim_row([name, *rest], self.context)
        elif not take_claim_row([name], self.context) and re.search(r"\D\W+\d", name):
            self.context.claims.not_judged.append(f"the heading {shown(name)}")

    def note_unnamed_column(self, cells: Sequence[str]) -> None:
        for cell in filter(claims.MENTIONS_A_CLAIM.search, cells):
            self.context.claims.not_judged.append(f"the cell {shown(cell)}")


def _is_mostly_marks(cells: Sequence[str]) -> bool:
    """One stray cell is then reported as that, and does not hide its whole column."""
    filled = [cell for cell in cells if cell]
    strays = sum(not is_share(cell) for cell in filled)
    return 2 * strays < len(filled) or not filled
