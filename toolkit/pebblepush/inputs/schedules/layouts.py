"""The shapes in which people write a schedule down, each turned into entries.

The entries still hold the file's own labels. Matching those to the instance comes afterwards.
"""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from attrs import Factory, evolve, field, frozen

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.notes import Note
from pebblepush.inputs.schedules.plans import NAME_PREFIX, Words
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.values.cells import cell_text
from pebblepush.inputs.values.marks import is_share, refuse_x_beside_tick, share_of
from pebblepush.inputs.values.names import NOWHERE
from pebblepush.instance.validity import Entry
from pebblepush.support.wording import shown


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
    is_usual: bool = True
    """False if its indices are taken in the less common order."""
    counts_from: int | None = None
    """Where the program that wrote it starts its positions, if that is known."""
    notes: Sequence[Note] = ()
    doubt: str | None = None
    """Why the file, and not the schedule, may be to blame for a fault."""

    @property
    def shape(self) -> str | None:
        return self.words.get("shape")

    @property
    def is_blank(self) -> bool:
        return all(entry.is_near(0) for entry in self.entries)

    def named(self, name: str) -> Layout:
        words = {**self.words, "name": NAME_PREFIX + name}
        return evolve(self, description=f"{self.description} in {shown(name)}", words=words)


NO_SCHEDULE = Layout("no schedule", [])


def beside(layouts: Iterable[Layout], notes: Sequence[Note]) -> list[Layout]:
    """The layouts, with these notes on what stands round them."""
    return [evolve(layout, notes=[*notes, *layout.notes]) for layout in layouts]


def placed(entries: Iterable[Entry], target: Target) -> list[Entry]:
    """A job whose machine is `unassigned`, `-1` or empty is not in the schedule."""
    return [
        entry
        for entry in entries
        if entry.machine.casefold() not in NOWHERE or target.is_id(entry.machine)
    ]


def label_of(value: object, place: object) -> str:
    if isinstance(value, str | None):
        return "none" if value is None else value
    if isinstance(value, bool) or not isinstance(value, int | Decimal):
        raise InputError(f"entry {shown(place)}: expected an id, found {shown(value)}")
    return str(cell_text(value))


def pair_layout(entries: Iterable[Entry], target: Target) -> Layout:
    description = "pairs of a job and a machine"
    return Layout(description, placed(entries, target), {"shape": "pairs"}, order="job-first")


def vector_layout(machines: Sequence[object], target: Target) -> Layout:
    """Each job's machine, in the order of the jobs."""
    jobs = target.instance.jobs
    entries = []
    for at, machine in enumerate(machines):
        job = jobs[at] if at < len(jobs) else f"#{at}"
        entries.append(Entry(job, label_of(machine, at)))
    return Layout("each job's machine in turn", placed(entries, target), fixed=frozenset({"jobs"}))


def group_layout(groups: Sequence[tuple[str, Sequence[object]]], target: Target) -> Layout:
    """Each machine's label with its jobs."""
    entries = []
    for machine, members in groups:
        entries += [
            Entry(label_of(member, machine), machine) for member in members if member is not None
        ]
    return Layout(
        "each machine's jobs",
        placed(entries, target),
        {"shape": "groups", "members": "ids"},
        order="machine-first",
        idle=[machine for machine, members in groups if not members],
    )


def row_layouts(rows: Sequence[Sequence[object]], target: Target) -> list[Layout]:
    """Lists in a list may be pairs, a 0/1 matrix, or one group of jobs for each machine."""
    jobs = len(target.instance.jobs)
    matrices = _matrix_layouts(rows, target)
    if matrices and (jobs > 2 or not _holds_labels(rows)):  # 0 and 1 name two jobs at most
        return matrices
    layouts = []
    are_pairs = all(len(row) == 2 for row in rows)
    if are_pairs:
        pairs = [
            Entry(label_of(job, at), label_of(machine, at))
            for at, (job, machine) in enumerate(rows)
        ]
        layouts.append(pair_layout(pairs, target))
    layouts += matrices
    has_one_member_for_each_job = sum(map(len, rows)) == jobs
    if has_one_member_for_each_job or not layouts:
        layouts += _unnamed_group_layouts(rows, target)
    return layouts


def _holds_labels(rows: Sequence[Sequence[object]]) -> bool:
    return all(type(cell) in (int, str) for row in rows for cell in row)


def _unnamed_group_layouts(rows: Sequence[Sequence[object]], target: Target) -> list[Layout]:
    layouts = []
    for sequence, machines in target.sequences(target.machines).items():
        surplus = [f"#{at}" for at in range(len(machines), len(rows))]
        groups = [group for group in zip([*machines, *surplus], rows, strict=False) if group[1]]
        layout = group_layout(groups, target)
        layout = evolve(layout, order=None, fixed=frozenset({"machines"}))
        layouts.append(_in_sequence(layout, sequence, target))
    return layouts


def _matrix_layouts(rows: Sequence[Sequence[object]], target: Target) -> list[Layout]:
    jobs = target.instance.jobs
    widths = {len(row) for row in rows}
    machine_count = len(target.instance.machines)
    by_job: dict[str, Sequence[Sequence[object]]] = {}
    if len(rows) == len(jobs) and widths == {machine_count}:
        by_job["job"] = rows
    if len(rows) == machine_count and widths == {len(jobs)}:
        by_job["machine"] = list(zip(*rows, strict=True))
    if not by_job or not all(all(map(is_share, row)) for row in rows):
        return []
    layouts = []
    for first, matrix in by_job.items():
        for sequence, machines in target.sequences(target.machines).items():
            layout = Layout(
                f"a 0/1 matrix with a row for each {first}",
                matrix_entries(jobs, machines, matrix),
                {"shape": "matrix", "order": f"{first}-first"},
                fixed=frozenset({"jobs", "machines"}),
                is_usual=first == "job",
            )
            layouts.append(_in_sequence(layout, sequence, target))
    return layouts


def matrix_entries(
    jobs: Sequence[str], machines: Sequence[str], matrix: Sequence[Sequence[object]]
) -> list[Entry]:
    marks = {cell.casefold() for row in matrix for cell in row if isinstance(cell, str)}
    refuse_x_beside_tick(marks, "in the matrix")
    entries = []
    for job, row in zip(jobs, matrix, strict=True):
        place = f"row {shown(job)}"
        for machine, cell in zip(machines, row, strict=True):
            entries.append(Entry(job, machine, share_of(cell, place)))
    return entries


def _in_sequence(layout: Layout, sequence: str, target: Target) -> Layout:
    if len(target.sequences(target.machines)) == 1:
        return layout
    return evolve(
        layout,
        description=f"{layout.description}, the machines {SEQUENCE_TEXT[sequence]}",
        words={**layout.words, "sequence": sequence},
    )


SEQUENCE_TEXT = {"listed": "as the instance lists them", "sorted": "sorted by id"}
