"""The shapes in which people write a schedule down, each turned into entries.

The entries still hold the file's own labels. Matching those to the instance comes afterwards.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from attrs import Factory, define, evolve, field, frozen

from pebblepush.auditing.labels import JOB_WORDS, MACHINE_WORDS, Axis
from pebblepush.auditing.options import NAME_PREFIX, ScheduleOptions, Words
from pebblepush.auditing.submission import INTEGRALITY_TOLERANCE, Claims, Entry
from pebblepush.errors import InputError
from pebblepush.files.cells import cell_text
from pebblepush.instance import Instance
from pebblepush.support.exact import is_number, signed_decimal
from pebblepush.support.wording import shown

YES = {"1", "1.0", "true", "yes", "y", "x", "✓", "✔"}
NO = {"0", "0.0", "false", "no", "n", "-", ".", "", "none"}


@frozen
class Layout:
    """One way to take a file apart."""

    description: str
    entries: list[Entry] = field(repr=False)
    words: Words = Factory(dict)
    order: str | None = None
    """The order that `entries` assume, if the file does not say which of two labels is the job."""
    fixed: frozenset[str] = frozenset()
    """Holds "jobs" or "machines" if those were given by place, and so are ids already."""
    idle: Sequence[str] = ()
    """Labels of machines that the file mentions, but gives no job."""
    is_certain: bool = False
    """If all its ids exist, then nothing else is considered."""

    def named(self, name: str) -> "Layout":
        words = {**self.words, "name": NAME_PREFIX + name}
        return evolve(self, description=f"{self.description} in {shown(name)}", words=words)


@define
class Context:
    """What the readers of one schedule share, and where they put the claims that they meet."""

    instance: Instance
    options: ScheduleOptions
    claims: Claims = Factory(Claims)
    remarks: list[str] = Factory(list)
    """What kind of file it is, and which part of it was taken."""
    is_from_python: bool = False
    jobs: Axis = field(init=False)
    machines: Axis = field(init=False)
    _weights: dict[str, int] = field(init=False, factory=dict)

    def __attrs_post_init__(self) -> None:
        self.jobs = Axis(self.instance.jobs, JOB_WORDS)
        self.machines = Axis(self.instance.machines, MACHINE_WORDS)

    def is_id(self, label: str) -> bool:
        return label in self.jobs.known or label in self.machines.known

    def may_be_id(self, label: str) -> bool:
        return self.is_id(label) or self.jobs.may_name(label) or self.machines.may_name(label)

    def weight_of(self, job: str) -> Fraction:
        if not self._weights:
            self._weights.update(zip(self.instance.jobs, self.instance.weights, strict=True))
        return Fraction(self._weights[job], self.instance.scale)

    def is_weight_of(self, job: str, text: str) -> bool:
        """A weight of 0 does not count, as in a matrix it means "not here"."""
        if job not in self.jobs.known or not is_number(text):
            return False
        return Fraction(signed_decimal(text, shown(job))) == self.weight_of(job) != 0

    def took_last_of(self, solutions: int) -> None:
        if solutions > 1:
            self.remarks.append(f"the last of {solutions:,} solutions")

    def sequences(self, axis: Axis) -> dict[str, Sequence[str]]:
        """The orders in which the file may count these ids."""
        may_be_sorted = axis.is_numbered or "sorted" in self.options.words
        if may_be_sorted and axis.sorted_ids != list(axis.ids):
            return {"listed": axis.ids, "sorted": axis.sorted_ids}
        return {"listed": axis.ids}


def is_container(value: object) -> bool:
    return isinstance(value, list | tuple | dict)


def label_of(value: object, place: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, int | Decimal):
        raise InputError(f"entry {shown(place)}: expected an id, found {shown(value)}")
    return str(cell_text(value))


def share_of(value: object, place: str) -> Fraction | int:
    """The value of a 0/1 variable, as a number or as a mark."""
    if is_container(value):
        raise InputError(f"{place}: expected a number, found {shown(value)}")
    word = value.casefold() if isinstance(value, str) else cell_text(value).casefold()
    if word in YES or word in NO:
        return int(word in YES)
    return Fraction(signed_decimal(word.replace(",", "."), place))


def is_share(value: object) -> bool:
    """Whether a 0/1 variable, or its relaxation, can have this value."""
    if is_container(value):
        return False
    word = cell_text(value).casefold().replace(",", ".")
    if word in YES or word in NO:
        return True
    margin = float(2 * INTEGRALITY_TOLERANCE)  # this only sorts files by their shape
    return is_number(word) and -margin <= float(word) <= 1 + margin


def pair_layout(entries: list[Entry], context: Context) -> Layout:
    return Layout(
        "pairs of a job and a machine",
        entries,
        {"shape": "pairs"},
        order="job-first",
        is_certain=context.is_from_python,
    )


def vector_layout(machines: Sequence[object], context: Context) -> Layout:
    """Each job's machine, in the order of the jobs."""
    jobs = context.instance.jobs
    entries = []
    for at, machine in enumerate(machines):
        job = jobs[at] if at < len(jobs) else f"#{at}"
        if machine is not None:
            entries.append(Entry(job, label_of(machine, at)))
    return Layout("each job's machine in turn", entries, fixed=frozenset({"jobs"}))


def group_layout(groups: Sequence[tuple[str, Sequence[object]]], context: Context) -> Layout:
    """Each machine's label with its jobs."""
    entries = []
    for machine, members in groups:
        entries += [Entry(label_of(member, machine), machine) for member in members]
    return Layout(
        "each machine's jobs",
        entries,
        {"shape": "groups", "members": "ids"},
        order="machine-first",
        idle=[machine for machine, members in groups if not members],
        is_certain=context.is_from_python,
    )


def row_layouts(rows: Sequence[Sequence[object]], context: Context) -> list[Layout]:
    """Lists in a list may be pairs, a 0/1 matrix, or one group of jobs for each machine."""
    jobs = len(context.instance.jobs)
    matrices = _matrix_layouts(rows, context)
    if matrices and (jobs > 2 or not _holds_labels(rows)):  # 0 and 1 name two jobs at most
        return matrices
    layouts = []
    are_pairs = all(len(row) == 2 for row in rows)
    if are_pairs:
        pairs = []
        for at, (job, machine) in enumerate(rows):
            if machine is not None:
                pairs.append(Entry(label_of(job, at), label_of(machine, at)))
        layouts.append(pair_layout(pairs, context))
    layouts += matrices
    has_one_member_for_each_job = sum(map(len, rows)) == jobs
    if has_one_member_for_each_job or not layouts:
        layouts += _unnamed_group_layouts(rows, context)
    return layouts


def _holds_labels(rows: Sequence[Sequence[object]]) -> bool:
    return all(type(cell) in (int, str) for row in rows for cell in row)


def _unnamed_group_layouts(rows: Sequence[Sequence[object]], context: Context) -> list[Layout]:
    layouts = []
    for sequence, machines in context.sequences(context.machines).items():
        surplus = [f"#{at}" for at in range(len(machines), len(rows))]
        groups = [group for group in zip([*machines, *surplus], rows, strict=False) if group[1]]
        layout = group_layout(groups, context)
        layout = evolve(layout, order=None, fixed=frozenset({"machines"}), is_certain=False)
        layouts.append(_in_sequence(layout, sequence, context))
    return layouts


def _matrix_layouts(rows: Sequence[Sequence[object]], context: Context) -> list[Layout]:
    jobs = context.instance.jobs
    widths = {len(row) for row in rows}
    machine_count = len(context.instance.machines)
    by_job: dict[str, Sequence[Sequence[object]]] = {}
    if len(rows) == len(jobs) and widths == {machine_count}:
        by_job["job"] = rows
    if len(rows) == machine_count and widths == {len(jobs)}:
        by_job["machine"] = list(zip(*rows, strict=True))
    if not by_job or not all(all(map(is_share, row)) for row in rows):
        return []
    layouts = []
    for first, matrix in by_job.items():
        for sequence, machines in context.sequences(context.machines).items():
            layout = Layout(
                f"a 0/1 matrix with a row for each {first}",
                matrix_entries(jobs, machines, matrix),
                {"shape": "matrix", "order": f"{first}-first"},
                fixed=frozenset({"jobs", "machines"}),
            )
            layouts.append(_in_sequence(layout, sequence, context))
    return layouts


def matrix_entries(
    jobs: Sequence[str], machines: Sequence[str], matrix: Sequence[Sequence[object]]
) -> list[Entry]:
    entries = []
    for job, row in zip(jobs, matrix, strict=True):
        place = f"row {shown(job)}"
        for machine, cell in zip(machines, row, strict=True):
            entries.append(Entry(job, machine, share_of(cell, place)))
    return entries


def _in_sequence(layout: Layout, sequence: str, context: Context) -> Layout:
    if len(context.sequences(context.machines)) == 1:
        return layout
    return evolve(
        layout,
        description=f"{layout.description}, the machines {SEQUENCE_TEXT[sequence]}",
        words={**layout.words, "sequence": sequence},
    )


SEQUENCE_TEXT = {"listed": "as the instance lists them", "sorted": "sorted by id"}
