"""Schedules under a header: CSV and xlsx, JSON records and DataFrames all come through here."""

import re
from collections.abc import Sequence

from attrs import evolve, frozen

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.accounting import refuse_wording
from pebblepush.inputs.schedules.candidates import SOME_SOLVER
from pebblepush.inputs.schedules.claims import notes_on
from pebblepush.inputs.schedules.layouts import (
    Layout,
    beside,
    group_layout,
    matrix_entries,
    placed,
    row_layouts,
    vector_layout,
)
from pebblepush.inputs.schedules.members import Members, listed_members, split_list
from pebblepush.inputs.schedules.notes import Named, Note, Unused, unused_text
from pebblepush.inputs.schedules.plans import NAME_PREFIX
from pebblepush.inputs.schedules.table_rows import (
    claim_row,
    names_a_job,
    schedule_rows,
    title_notes,
    without_row_of_sums,
)
from pebblepush.inputs.schedules.target import Axis, Target
from pebblepush.inputs.schedules.variables import variable_layouts
from pebblepush.inputs.syntax.grids import Column, Table
from pebblepush.inputs.values.cells import Listed
from pebblepush.inputs.values.marks import NO, is_share, refuse_x_beside_tick, share_of
from pebblepush.inputs.vocabulary import (
    ANY_JOB_NAME,
    HOLDER_NAMES,
    JOB_NAMES,
    MACHINE_NAMES,
    NEW_PLAN_NAME,
    NOT_MARKS,
    VALUE_NAMES,
    VARIABLE_NAMES,
    WEIGHT_NAMES,
    is_claim_name,
    name_key,
)
from pebblepush.instance.validity import Entry
from pebblepush.support.wording import distinct, shown

NAMES_CHOICES = re.compile("eligib|allow|usable|compatible|possible|.*(s|list)$")


def header_score(cells: Sequence[str]) -> int:
    """Two for each role that a row names, and one less for what looks like an instance."""
    keys = set(map(name_key, cells))
    if keys & VARIABLE_NAMES and keys & VALUE_NAMES:
        return 4
    roles = bool(keys & ANY_JOB_NAME) + bool(keys & HOLDER_NAMES)
    lists_choices = any(key.endswith("s") for key in keys & MACHINE_NAMES)
    is_instance = roles == 2 and lists_choices and bool(keys & WEIGHT_NAMES)
    return 2 * roles - is_instance


def is_machine_heading(cell: str, target: Target) -> bool:
    """A bare number is not, as it may as well be the first of the data."""
    is_machine = target.machines.may_name(cell) and cell not in target.jobs.known
    return is_machine and not cell.isdecimal()


def table_layouts(table: Table, target: Target, is_text: bool = True) -> list[Layout]:
    """`is_text` is False for records, whose strings are ids exactly as they stand."""
    notes = [note for _, cells in table.titles for note in title_notes(cells, target)]
    layouts = _as_variables(table, target)
    if layouts:
        return beside(layouts, notes)
    rows, footers = schedule_rows(table, target)
    table = evolve(table, rows=rows)
    table.require_values(table.columns)
    reader = _TableReader(table, target, is_text)
    layouts = reader.as_columns_of_jobs() or reader.as_matrix() or reader.as_pairs()
    if not layouts:
        raise InputError(f"expected one column `job` and one column `machine`; {table.listing()}")
    return beside(layouts, notes + footers)


def _as_variables(table: Table, target: Target) -> list[Layout]:
    names, values = table.named(VARIABLE_NAMES), table.named(VALUE_NAMES)
    if len(table.columns) == 2:
        names, values = names or table.columns[:1], values or table.columns[1:]
    if table.named(HOLDER_NAMES) or not names or len(values) != 1:
        return []
    table.require_values([names[0], values[0]])
    named = [
        Named(f"row {line}", str(cells[names[0].at]), cells[values[0].at])
        for line, cells in table.rows
    ]
    return variable_layouts(named, target, SOME_SOLVER)


@frozen
class _TableReader:
    table: Table
    target: Target
    is_text: bool

    def label(self, axis: Axis, cell: str) -> str:
        if isinstance(cell, Listed) and len(cell.items) == 1:
            cell = cell.items[0]
        is_exact = not self.is_text and cell in axis.known
        return str(cell) if is_exact else str(axis.in_cell(cell))

    def labels(self, axis: Axis, column: Column) -> list[str]:
        return [self.label(axis, cell) for cell in column.cells]

    def others(self, *used: Column | None) -> list[Column]:
        taken = set(used)
        return [column for column in self.table.columns if column not in taken]

    def as_matrix(self) -> list[Layout]:
        """A row for each job and a column for each machine, or the other way round."""
        table, target = self.table, self.target
        marks = {
            column: self.marks_in(column)
            for column in table.columns
            if target.may_be_id(column.name)
        }
        marked = [column for column in marks if _is_mostly_marks(marks[column])]
        unmarked = [
            column for column in self.others(*marked) if column.key in ANY_JOB_NAME | HOLDER_NAMES
        ]
        if not marked or len(unmarked) > 1:
            return []
        first = next(iter(unmarked), None if marked[0].at == 0 else table.columns[0])
        if first is None and len(table.rows) != len(target.instance.jobs):
            return []
        rows = self.labels(target.jobs, first) if first else target.instance.jobs
        columns = [self.label(target.machines, column.name) for column in marked]
        entries = matrix_entries(
            rows, columns, list(zip(*map(marks.__getitem__, marked), strict=True))
        )
        layout = Layout("a 0/1 matrix with labels", entries, {"shape": "matrix"}, "job-first")
        if first is None:
            layout = evolve(layout, order=None, fixed=frozenset({"jobs"}))
        return beside([layout], self.notes_on_others(first, *marked))

    def marks_in(self, column: Column) -> list[str]:
        """A pivot table holds each job's weight under its machine, where a matrix has a 1."""
        if column.at == 0 or column.name not in self.target.machines.known:
            return column.cells
        cells = zip(self.table.columns[0].cells, column.cells, strict=True)
        return [
            "1" if cell not in NO and self.target.is_weight_of(job, cell) else cell
            for job, cell in cells
        ]

    def as_columns_of_jobs(self) -> list[Layout]:
        target = self.target
        named = [column for column in self.table.columns if column.name]
        if not named or not all(is_machine_heading(column.name, target) for column in named):
            return []
        if all(_is_mostly_marks(self.marks_in(column)) for column in named):
            return []
        rows, notes = without_row_of_sums(self.table.rows, target)
        groups = []
        for column in named:
            labels = [self.label(target.jobs, cells[column.at]) for _, cells in rows]
            members = [label for label in labels if names_a_job(label, target)]
            groups.append((self.label(target.machines, column.name), members))
        layouts = [group_layout(groups, target)]
        refuse_wording(layouts, target)
        return beside(layouts, notes + self.notes_on_others(*named))

    def as_pairs(self) -> list[Layout]:
        table, target = self.table, self.target
        job = self.likeliest(table.named(JOB_NAMES) or table.named(ANY_JOB_NAME), target.jobs)
        machine = self.likeliest(self.machine_columns(), target.machines)
        if machine and not job:
            job = self.unnamed_column(target.jobs, machine)
        if job and not machine:
            machine = self.unnamed_column(target.machines, job)
        if not machine:
            return self.as_unnamed_groups(job) if job else []
        if not job:
            is_vector = len(table.columns) == 1
            return (
                [vector_layout(self.labels(target.machines, machine), target)] if is_vector else []
            )
        if machine.key.endswith("s"):
            self.refuse_choices(machine)
        value = self.value_column(job, machine)
        notes = self.notes_on_others(job, machine, value)
        if value or not self.lists_jobs(job):
            return beside([self.pairs(job, machine, value)], notes)
        members, remarks = self.members(job)
        groups = list(zip(self.labels(target.machines, machine), members, strict=True))
        return beside([evolve(group_layout(groups, target), order=None)], notes + remarks)

    def machine_columns(self) -> list[Column]:
        """With `new machine` beside it, `machine` may well be the plan that was replaced."""
        columns = self.table.named(HOLDER_NAMES)
        machines = self.target.machines
        for column in self.others(*columns):
            if NEW_PLAN_NAME.fullmatch(column.key) and machines.known.issuperset(
                self.labels(machines, column)
            ):
                columns.append(column)
        return columns

    def as_unnamed_groups(self, job: Column) -> list[Layout]:
        """Records such as {"items": [3, 2], "load": 5}, one for each machine."""
        if not all(isinstance(cell, Listed) for cell in job.cells):
            return []
        return beside(row_layouts(self.members(job)[0], self.target), self.notes_on_others(job))

    def pairs(self, job: Column, machine: Column, value: Column | None) -> Layout:
        self.refuse_ditto_blanks(job, machine)
        jobs, machines = self.target.jobs, self.target.machines
        refuse_x_beside_tick(value.entries if value else set(), "among the 0/1 values")
        entries = []
        notes = []
        for line, cells in self.table.rows:
            share = share_of(cells[value.at], f"row {line}") if value else 1
            label = self.label(jobs, cells[job.at])
            entries.append(Entry(label, self.label(machines, cells[machine.at]), share))
            if label and not cells[machine.at] and not jobs.may_name(label):
                notes.append(unused_text("the row", label))
        description = f"jobs from {shown(job.name)}, machines from {shown(machine.name)}"
        if value:
            description += f", 0/1 values from {shown(value.name)}"
        return Layout(description, placed(entries, self.target), {"shape": "pairs"}, notes=notes)

    def refuse_ditto_blanks(self, job: Column, machine: Column) -> None:
        """A machine that is written once, with its jobs on the rows below, loses no job."""
        cells = machine.cells
        named = [cell for cell in cells if cell]
        has_blanks = 0 < len(named) < len(cells) and "" not in self.target.machines.known
        is_ditto = machine.at < job.at and has_blanks and cells[0] and len(set(named)) == len(named)
        if is_ditto and self.is_text:
            line = self.table.rows[cells.index("")][0]
            raise InputError(
                f"row {line}: does the empty cell mean the machine above, or no machine? Fill in "
                "the machine on every row, or remove the rows of jobs that have none"
            )

    def likeliest(self, columns: list[Column], axis: Axis) -> Column | None:
        """Among several, the one that holds ids. A plan goes before a list of choices."""
        if len(columns) <= 1:
            return next(iter(columns), None)
        columns = [column for column in columns if not NAMES_CHOICES.match(column.key)] or columns
        fitting = [
            column for column in columns if axis.known.intersection(self.labels(axis, column))
        ] or columns
        if len({tuple(self.labels(axis, column)) for column in fitting}) > 1:
            names = " and ".join(shown(column.name) for column in fitting)
            raise InputError(f"the columns {names} could serve the same purpose; keep one of them")
        return fitting[0]

    def unnamed_column(self, axis: Axis, known: Column) -> Column | None:
        """The only other column, or the only one that holds nothing but ids."""
        others = self.others(known)
        if len(others) > 1 or axis is self.target.machines:
            others = [column for column in others if column.key not in WEIGHT_NAMES]
        if len(others) > 1:
            others = [
                column for column in others if axis.known.issuperset(self.labels(axis, column))
            ]
        if len(others) > 1:
            others = [column for column in others if column.name]  # not pandas' row numbers
        return others[0] if len(others) == 1 else None

    def value_column(self, job: Column, machine: Column) -> Column | None:
        """The column of 0/1 values, if there is one."""
        others = self.others(job, machine)
        for column in others:
            if NAME_PREFIX + column.name in self.target.plan.words:
                return column
        binary = [column for column in others if all(map(is_share, column.cells))]
        named = [column for column in others if column.key in VALUE_NAMES]
        named = [column for column in named if column in binary] or named
        if not named and len(set(job.cells)) < len(job.rows):
            return self.unnamed_value_column(binary)
        if len({tuple(column.cells) for column in named}) > 1:
            names = " and ".join(shown(column.name) for column in named)
            raise InputError(f"the columns {names} could both hold the 0/1 values; keep one")
        if named and job.rows and not any(map(is_share, named[0].cells)):
            raise InputError(
                f"the column {shown(named[0].name)} is taken for 0/1 values, but holds none; "
                "give it another name"
            )
        return next(iter(named), None)

    def unnamed_value_column(self, binary: list[Column]) -> Column | None:
        """Jobs have several rows. Only a row for each pair shows that those are not faults."""
        instance = self.target.instance
        columns = [column for column in binary if column.key not in NOT_MARKS and any(column.cells)]
        if not columns:
            return None
        pairs = sum(map(len, instance.eligible)), len(instance.jobs) * len(instance.machines)
        if len(columns) == 1 and len(self.table.rows) in pairs:
            return columns[0]
        name = columns[0].name
        raise InputError(
            f"some jobs have several rows. If the column {shown(name)} says which of them count, "
            f"give --read-as name={name}; if not, leave it out"
        )

    def refuse_choices(self, machine: Column) -> None:
        machines = self.target.machines
        for (line, _), cell in zip(machine.rows, machine.cells, strict=True):
            listed = (
                [] if self.label(machines, cell) in machines.known else split_list(cell, machines)
            )
            if listed == ["*"] or (len(listed) > 1 and machines.known.issuperset(listed)):
                raise InputError(
                    f"row {line}: {shown(str(cell))} is a choice of machines, as in an "
                    "instance. A schedule gives each job one machine"
                )

    def lists_jobs(self, column: Column) -> bool:
        strangers = set(column.cells) - self.target.jobs.known
        return column.key.endswith("s") or any(cell[:1] + cell[-1:] == "[]" for cell in strangers)

    def members(self, column: Column) -> tuple[list[list[str]], list[Note]]:
        """The jobs in each cell."""
        jobs = self.target.jobs
        groups = []
        notes: list[Note] = []
        for cell in column.cells:
            found = Members(cell.items if isinstance(cell, Listed) else [cell])
            if not isinstance(cell, Listed) and self.label(jobs, cell) not in jobs.known:
                found = listed_members(cell, jobs)
            groups.append([self.label(jobs, str(job)) for job in found.jobs])
            notes += found.notes
        return groups, notes

    def notes_on_others(self, *used: Column | None) -> list[Note]:
        notes: list[Note] = []
        for column in self.others(*used):
            cells = distinct(filter(None, column.cells))
            if not cells:
                notes += self.notes_on_heading(column)
            elif not column.name:
                remarks = [cell for cell in cells if not cell.isdecimal()]  # not row numbers
                notes += [unused_text("the cell", cell) for cell in remarks]
            elif len(cells) == 1 and is_claim_name(column.name):
                notes += notes_on(column.name, cells[0])
            else:
                notes.append(Unused(f"the column {shown(column.name)}", cells))
        return notes

    def notes_on_heading(self, column: Column) -> list[Note]:
        """Beside the header, over empty columns, may stand `makespan` and its value."""
        following = self.table.columns[column.at + 1 : column.at + 2]
        if is_claim_name(column.name) and following and not any(following[0].cells):
            return claim_row([column.name, following[0].name], self.target) or []
        return (
            title_notes([column.name], self.target)
            if re.search(r"\D\W+\d|\w[:=]", column.name)
            else []
        )


def _is_mostly_marks(cells: Sequence[str]) -> bool:
    """One stray cell is then reported as that, and does not hide its whole column."""
    filled = [cell for cell in cells if cell]
    strays = sum(not is_share(cell) for cell in filled)
    return 2 * strays < len(filled) or not filled
