"""Instances kept as tables: a list of machines in a cell, a row for each pair, or a matrix."""

from collections.abc import Collection, Sequence
from functools import cached_property, partial

from attrs import evolve

from pebblepush.errors import InputError, warn
from pebblepush.inputs.instances.building import GIVE_MACHINES, Builder
from pebblepush.inputs.instances.columns import (
    CHOOSE,
    IGNORE_THEM,
    TablePlan,
    header_score,
    headings,
)
from pebblepush.inputs.instances.edge_lists import holds_edges, read_edge_table, unread_graph
from pebblepush.inputs.instances.machine_cells import machine_lists
from pebblepush.inputs.instances.orientation import doubts_about_sides
from pebblepush.inputs.instances.pair_marks import rows_that_count
from pebblepush.inputs.instances.plans import Format, Plan, Reading
from pebblepush.inputs.instances.rule_columns import rules_in
from pebblepush.inputs.instances.summaries import names_a_total
from pebblepush.inputs.instances.table_sniffing import sniff_table
from pebblepush.inputs.syntax.dialects import text_grid
from pebblepush.inputs.syntax.grids import Column, Table
from pebblepush.inputs.values.amounts import WeightColumn, is_amount
from pebblepush.inputs.values.marks import NO, YES, refuse_x_beside_tick
from pebblepush.inputs.values.names import ANYWHERE
from pebblepush.inputs.vocabulary import (
    ANY_WEIGHT_NAME,
    CAP_NAMES,
    OTHER_QUANTITY,
    SPEAKS_OF_MACHINES,
    SPEED_NAMES,
    STEP_NAMES,
    name_key,
)
from pebblepush.support.exact import Number, is_number
from pebblepush.support.wording import shown

COLUMN_OPTIONS = ("job_column", "weight_column", "machines_column", "machine_separator", "decimal")
IF_A_JOB_REPEATS = (
    ". If two columns name a job, use --job-column A,B; if a job has a row for each "
    "of its machines, head that column `machine`"
)


def text_table(text: str, options: Plan) -> Table:
    score = partial(header_score, options=options)
    return text_grid(text, score).table(score)


def read_text_table(text: str, options: Plan) -> Reading:
    table = text_table(text, options)
    try:
        return read_table(table, options)
    except InputError as error:
        holds_a_number = any(map(is_amount, " ".join(table.header).split()))
        if holds_a_number and header_score(table.header, options) == 0:
            raise InputError(
                f"{error}. If the table has no header, give it one such as job,weight,machines, "
                "or source,target,weight for a graph"
            ) from None
        raise


def read_table(table: Table, options: Plan) -> Reading:
    if holds_edges(table, options):
        return read_edge_table(table, options)
    plan = sniff_table(table, options)
    table.require_values(plan.used)
    reader = _TableReader(plan, options)
    if plan.machines:
        reader.read_machine_cells(plan.machines)
        reader.doubt_fixed_plan(plan.machines)
    elif plan.matrix:
        reader.read_matrix()
    else:
        reader.read_weights_alone()
    return reader.reading()


class _TableReader:
    def __init__(self, plan: TablePlan, options: Plan) -> None:
        self.plan = plan
        self.options = options
        self.rows = rows_that_count(plan)
        self.builder = Builder(options)
        self.builder.weight_heading = plan.weight.name if plan.weight else ""
        self.weights = self.weight_reader([plan.weight] if plan.weight else plan.matrix)

    def reading(self) -> Reading:
        self.builder.assumptions += self.plan.assumptions
        self.builder.note_units(self.weights)
        if self.plan.copies or self.plan.together or self.plan.apart:
            jobs = [self.job(*row) for row in self.rows] if self.plan.jobs else self.builder.jobs
            self.builder.rules = rules_in(self.plan, self.rows, jobs)
        listed = [str(column.name) for column in self.plan.matrix]
        reading = self.builder.reading(self.plan.description(), listed or None)
        return evolve(reading, plan=self.plan.pinned(reading.plan))

    def weight_reader(self, columns: Sequence[Column]) -> WeightColumn:
        cells = [row[column.at] for column in columns for _, row in self.rows]
        return WeightColumn(cells, self.options.decimal_mark, self.plan.table.point_is_usual)

    def job(self, line: int, row: list[str]) -> str:
        parts = [row[column.at] for column in self.plan.jobs]
        if not all(parts):
            raise InputError(f"row {line}: the job has no id")
        return "-".join(map(str, parts)) or str(len(self.builder.jobs) + 1)

    def weight(self, row: list[str], place: str) -> Number:
        if self.options.unit_weights or self.plan.weight is None:
            return 1
        return self.weights.read(row[self.plan.weight.at], f"{place}, weight")

    def add(self, line: int, job: str, weight: Number, machines: Collection[str] | None) -> None:
        self.builder.add_named(weight, machines, job, f"row {line}", IF_A_JOB_REPEATS)
        if machines == []:
            raise InputError(f"row {line}: job {shown(job)} has no machine; * means any machine")

    def read_weights_alone(self) -> None:
        if not self.rows:
            raise InputError(f"no row follows the header; {self.plan.table.listing()}")
        for line, row in self.rows:
            job = self.job(line, row)
            self.add(line, job, self.weight(row, _place(line, job)), None)

    def read_machine_cells(self, column: Column) -> None:
        jobs = [self.job(line, row) for line, row in self.rows]
        is_singular = not column.key.endswith(("s", "list"))
        jobs_repeat = bool(self.plan.jobs) and len(set(jobs)) < len(jobs)
        cells = [(line, row[column.at]) for line, row in self.rows]
        choices = machine_lists(cells, self.options, one_to_a_row=is_singular and jobs_repeat)
        has_one_each = all(vs is not None and len(vs) <= 1 for vs in choices)
        has_pairs = is_singular and has_one_each and not self.has_steps()
        seen = self.builder.times
        for (line, row), machines in zip(self.rows, choices, strict=True):
            job = self.job(line, row)
            place = _place(line, job)
            weight = self.weight(row, place)
            if machines == [] and weight == 0 and row[column.at]:
                warn(f"{place}: left out, as it weighs 0 and has no machine")
            elif machines and job in seen and machines[0] not in seen[job]:
                seen[job][machines[0]] = weight
            elif has_pairs and machines:
                seen[job] = dict.fromkeys(machines, weight)
                self.add(line, job, weight, seen[job])  # its later rows add machines to this
            else:
                self.add(line, job, weight, machines)
        if any(0 in times.values() and any(times.values()) for times in seen.values()):
            self.builder.assumptions.append(
                "a row with a time of 0 lets its job go there for free (remove it if it may not)"
            )

    def has_steps(self) -> bool:
        """Rows that `task` tells apart within a `job` are not one job's choice of machines."""
        steps = [] if self.options.job_column else self.plan.unused
        jobs = [column.cells for column in self.plan.jobs]
        count = len(set(zip(*jobs, strict=True)))
        return any(
            step.key in STEP_NAMES and len(set(zip(*jobs, step.cells, strict=True))) > count
            for step in steps
        )

    def doubt_fixed_plan(self, column: Column) -> None:
        """One machine to a job leaves nothing to decide, so the column may be the present plan."""
        choices = self.builder.choices
        if self.options.machines_column or any(vs is None or len(vs) > 1 for vs in choices):
            return
        name = shown(column.name)
        if self.options.machines and choices and not SPEAKS_OF_MACHINES.search(column.key):
            raise InputError(
                f"the column {name} leaves no job a choice: is it the present plan? If so, "
                f"{IGNORE_THEM}. If not, choose it with --machines-column"
            )
        if len({min(machines) for machines in choices if machines}) > 1:
            self.builder.assumptions.append(
                f"{name} is taken as where each job must go (if it is only the present "
                "plan, give --machines with --machines-column none)"
            )

    def read_matrix(self) -> None:
        """Cells are marks beside a weight column, or the job's time on each of its machines."""
        self.refuse_other_than_machines()
        matrix, has_weights = self.plan.matrix, self.plan.weight is not None
        marks = {frozenset(column.entries) for column in matrix if column.entries}
        holds_marks = all(found <= YES for found in marks)
        refuse_x_beside_tick(frozenset().union(*marks), f"under {headings(matrix)}")
        if holds_marks and len(marks) > 1:
            warn(f"the columns' marks differ, yet all are read as machines: {headings(matrix)}")
        reads_times = not self.options.unit_weights and not (holds_marks and has_weights)
        times = self.weight_reader(matrix) if has_weights and reads_times else self.weights
        for line, row in self.rows:
            job = self.job(line, row)
            place = _place(line, job)
            weight = self.weight(row, place)
            usable = [column for column in matrix if row[column.at].casefold() not in NO]
            if reads_times:
                found = self.times_in(row, usable, times, place)
                usable = [] if has_weights and weight and not any(found.values()) else list(found)
                if (
                    len({found[column] for column in usable} | ({weight} if has_weights else set()))
                    > 1
                ):
                    self.require_times_by_machine(job, place)
                weight = found[usable[0]] if usable else weight
                self.builder.times[job] = {str(column.name): found[column] for column in usable}
            self.add(line, job, weight, [str(column.name) for column in usable])
        if not has_weights and self.builder.times_differ():
            self.note_doubts_about_times()

    def note_doubts_about_times(self) -> None:
        self.builder.assumptions += doubts_about_sides(self.plan, self.builder.jobs, self.options)
        cells = {cell for column in self.plan.matrix for cell in column.cells}
        if any(is_number(cell) and not float(cell) for cell in cells):
            self.builder.assumptions.append("a time of 0 means that the job may not go there")
        for job in self.builder.jobs:
            if name_key(job) in SPEED_NAMES | CAP_NAMES | {"dedicated"}:
                raise InputError(
                    f"is the row {shown(job)} a job? If it is about the machines, move it to a "
                    "table of machines, and give that with --machines"
                )

    def refuse_other_than_machines(self) -> None:
        """With no column of weights, a line of numbers or a graph has the shape of a matrix."""
        names = [column.name for column in self.plan.matrix]
        for name in names:
            if name.casefold() in ANYWHERE and name not in self.options.named_machines:
                raise InputError(
                    f"is the column {shown(name)} a machine? If so, name all the machines with "
                    "--machines. If it holds totals or stands for every machine, remove it"
                )
        if self.plan.weight or self.options.job_column or all(map(is_amount, names)):
            return
        if names == [self.job(line, row) for line, row in self.rows]:
            raise unread_graph("an adjacency matrix")

    def times_in(
        self, row: list[str], filled: list[Column], times: WeightColumn, place: str
    ) -> dict[Column, Number]:
        """The job's time in each of its columns. Beside a time, 0 means "not here"."""
        read = {
            column: times.read(row[column.at], f"{place}, {shown(column.name)}")
            for column in filled
        }
        if any(read.values()):
            return {column: time for column, time in read.items() if time}
        return {column: 0 for column in self.plan.matrix if is_amount(row[column.at])}

    def require_times_by_machine(self, job: str, place: str) -> None:
        """Numbers that differ along a row may as well be a start and an end."""
        if names_a_total(job):
            raise InputError(f"{place}: it looks like a total, not a job; remove it")
        if self.plan.weight is not None:
            raise InputError(
                f"{place}: its times by machine differ from its weight. Remove the column "
                f"{shown(self.plan.weight.name)} if they count (if the layout was mistaken: "
                f"{self.plan.table.listing()}; {CHOOSE})"
            )
        if self.doubted_machines:
            raise InputError(
                f"{place}: is the column {shown(self.doubted_machines[0])} a machine, with its own "
                "time for each job? If so, name all the machines with --machines a,b,c. If not, "
                f"{CHOOSE}, and {GIVE_MACHINES}"
            )

    @cached_property
    def doubted_machines(self) -> list[str]:
        return [
            column.name
            for column in self.plan.matrix
            if column.name not in self.options.named_machines
            and (OTHER_QUANTITY.fullmatch(column.key) or column.key in ANY_WEIGHT_NAME)
        ]


def _place(line: int, job: str) -> str:
    return f"row {line}, job {shown(job)}"


TABLE = Format(
    name="table", read=read_text_table, aliases=["csv", "tsv", "xlsx"], options=COLUMN_OPTIONS
)
