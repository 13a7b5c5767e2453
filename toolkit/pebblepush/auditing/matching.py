"""Match a file's labels to the instance, or say why that cannot be done.

A reading is a layout together with the id that each label stands for. The literal reading wins
whenever all its ids exist. Another is taken only if no other that fits would be judged differently.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

from attrs import evolve, field, frozen

from pebblepush.auditing.labels import Axis, Naming
from pebblepush.auditing.layouts import SEQUENCE_TEXT, Context, Layout
from pebblepush.auditing.options import CHOICES, Words
from pebblepush.auditing.strays import refuse_remarks
from pebblepush.auditing.submission import Entry
from pebblepush.auditing.validity import check_entries
from pebblepush.auditing.weights import jobs_for_weights
from pebblepush.errors import InputError
from pebblepush.instance import Instance, loads_of
from pebblepush.support.wording import distinct, first_few, shown

MOST_READINGS_SHOWN = 6
OTHER_ORDER = {"job-first": "machine-first", "machine-first": "job-first"}


@frozen
class Reading:
    description: str
    entries: list[Entry] = field(repr=False)
    words: Words
    is_literal: bool = False
    is_respelt: bool = False
    """Literal but for the spelling of the ids."""
    names_jobs: bool = False
    """No job is given by a bare number that is not its id."""


@frozen
class _Numbering:
    """What the labels stand for. `text` is empty if they are the ids themselves."""

    jobs: Naming
    machines: Naming
    words: Words
    text: str


def choose_reading(layouts: Sequence[Layout], context: Context) -> Reading:
    layouts = [layout for layout in layouts if _is_allowed(layout, context)]
    readings: list[Reading] = []
    for layout in layouts:
        literal = _literal_reading(layout, context)
        if literal is not None and layout.is_certain and not readings:
            return literal
        readings += _readings(layout, literal, context)
    if not readings:
        return _partly_matching(layouts, context)
    if len(readings) > 1:
        return _only_fit(readings, context)
    if readings[0].is_literal:
        return _with_hint(readings[0], layouts, context)
    return readings[0]


def _is_allowed(layout: Layout, context: Context) -> bool:
    """Whether groups hold ids or weights is settled later."""
    words = {choice: word for choice, word in layout.words.items() if choice != "members"}
    return context.options.allows(words)


def _readings(layout: Layout, literal: Reading | None, context: Context) -> list[Reading]:
    readings = list(_other_readings(layout, context)) if literal is None else [literal]
    if layout.words.get("members") == "ids":
        readings += _weight_readings(layout, context)
    return [reading for reading in readings if context.options.allows(reading.words)]


def _literal_reading(layout: Layout, context: Context) -> Reading | None:
    jobs, machines = _labels(layout)
    reading = _as_it_stands(layout)
    all_exist = context.jobs.known.issuperset(jobs) and context.machines.known.issuperset(machines)
    return reading if all_exist and context.options.allows(reading.words) else None


def _as_it_stands(layout: Layout) -> Reading:
    words = {**layout.words, "numbering": "literal"}
    if layout.order is not None:
        words["order"] = layout.order
    return Reading(layout.description, layout.entries, words, is_literal=True)


def _labels(layout: Layout) -> tuple[list[str], list[str]]:
    jobs = distinct(entry.job for entry in layout.entries)
    machines = distinct(entry.machine for entry in layout.entries)
    return jobs, distinct([*machines, *layout.idle])


def _orders(layout: Layout) -> Iterator[Layout]:
    yield layout
    if layout.order is not None:
        order = OTHER_ORDER[layout.order]
        yield evolve(
            layout,
            description=f"{layout.description}, but with the {order.replace('-', ' ')}",
            entries=[Entry(machine, job, value) for job, machine, value in layout.entries],
            order=order,
            idle=(),
        )


def _other_readings(layout: Layout, context: Context) -> Iterator[Reading]:
    for ordered in _orders(layout):
        jobs, machines = _labels(ordered)
        for numbering in _numberings(jobs, machines, ordered.fixed, context):
            entries = [
                Entry(numbering.jobs[job], numbering.machines[machine], value)
                for job, machine, value in ordered.entries
            ]
            words = {**_as_it_stands(ordered).words, **numbering.words}
            is_respelt = ordered is layout and words["numbering"] == "loose"
            names_jobs = all(job == numbering.jobs[job] or not job.isdecimal() for job in jobs)
            text = ordered.description + numbering.text
            yield Reading(text, entries, words, is_respelt=is_respelt, names_jobs=names_jobs)


def _numberings(
    jobs: list[str], machines: list[str], fixed: frozenset[str], context: Context
) -> Iterator[_Numbering]:
    """Where all the labels are ids, they are read in no other way unless the user asks for it."""
    named_jobs = context.jobs.loosely(jobs)
    named_machines = context.machines.loosely(machines)
    if named_jobs is not None and named_machines is not None:
        pairs = chain(named_jobs.items(), named_machines.items())
        respelt = [f"{shown(label)} for {shown(name)}" for label, name in pairs if label != name]
        words = {"numbering": "loose" if respelt else "literal"}
        text = f", with {first_few(respelt, 2)}" if respelt else ""
        yield _Numbering(named_jobs, named_machines, words, text)
        if not respelt and not context.options.words:
            return
    has_two_sequences = any(len(context.sequences(axis)) > 1 for axis in _axes(context, fixed))
    for first in 0, 1:
        for sequence in ("listed", "sorted") if has_two_sequences else ("listed",):
            counted: dict[str, Naming | None] = {"jobs": None, "machines": None}
            if "jobs" not in fixed:
                counted["jobs"] = _counted(context.jobs, jobs, first, sequence, context)
            if "machines" not in fixed:
                counted["machines"] = _counted(context.machines, machines, first, sequence, context)
            job_ids = counted["jobs"] or named_jobs
            machine_ids = counted["machines"] or named_machines
            roles = [role for role, naming in counted.items() if naming]
            if not roles or job_ids is None or machine_ids is None:
                continue
            words = {"numbering": f"from-{first}"}
            text = f", {' and '.join(roles)} counted from {first}"
            if has_two_sequences:
                words["sequence"] = sequence
                text += f" {SEQUENCE_TEXT[sequence]}"
            yield _Numbering(job_ids, machine_ids, words, text)


def _axes(context: Context, fixed: frozenset[str]) -> list[Axis]:
    axes = {"jobs": context.jobs, "machines": context.machines}
    return [axis for role, axis in axes.items() if role not in fixed]


def _counted(
    axis: Axis, labels: list[str], first: int, sequence: str, context: Context
) -> Naming | None:
    return axis.counted(labels, first, context.sequences(axis).get(sequence, axis.ids))


def _weight_readings(layout: Layout, context: Context) -> Iterator[Reading]:
    _, machines = _labels(layout)
    for numbering in _numberings([], machines, layout.fixed | {"jobs"}, context):
        weights = [Entry(job, numbering.machines[machine]) for job, machine, _ in layout.entries]
        entries = jobs_for_weights(context.instance, weights)
        if entries:
            words = {**layout.words, **numbering.words, "members": "weights"}
            text = f"{layout.description}, given by their weights{numbering.text}"
            yield Reading(text, entries, words)


def makespan_under(instance: Instance, reading: Reading) -> int | None:
    """None if the reading gives no schedule."""
    placement = check_entries(instance, reading.entries).placement
    return None if placement is None else max(loads_of(instance, placement), default=0)


def _only_fit(readings: list[Reading], context: Context) -> Reading:
    """The reading that gives a schedule, if all that do so agree on its makespan."""
    makespans = [makespan_under(context.instance, reading) for reading in readings]
    if all(makespan is None for makespan in makespans):
        return _faulty_reading(readings, context.instance)
    fitting = []
    outcomes = []
    for reading, makespan in zip(readings, makespans, strict=True):
        if makespan is not None or _may_be_meant(reading):
            fitting.append(reading)
            outcomes.append(makespan)
    if len(set(outcomes)) > 1:
        raise _ambiguity(fitting, outcomes, context.instance)
    return fitting[0]


def _faulty_reading(readings: list[Reading], instance: Instance) -> Reading:
    """None gives a schedule. To refute the file, we must still know which one is meant."""
    literal = [reading for reading in readings if reading.is_literal]
    if literal:
        return literal[0]
    by_name = [reading for reading in readings if reading.is_respelt and reading.names_jobs]
    if len(by_name) == 1:
        return by_name[0]
    if all(reading.entries == readings[0].entries for reading in readings):
        return readings[0]
    raise _ambiguity(readings, [None] * len(readings), instance)


def _may_be_meant(reading: Reading) -> bool:
    """A faulty schedule in the instance's own ids is not explained away by another reading."""
    is_by_place = reading.words.get("shape") == "matrix" or "sequence" in reading.words
    return (reading.is_literal or reading.is_respelt) and not is_by_place


def _ambiguity(
    readings: list[Reading], makespans: list[int | None], instance: Instance
) -> InputError:
    choices = []
    for reading, makespan in zip(readings, makespans, strict=True):
        outcome = "not a schedule" if makespan is None else f"makespan {instance.text(makespan)}"
        option = ",".join(_telling_words(reading, readings))
        choices.append(f"--read-as {option} for {reading.description} ({outcome})")
    return InputError(
        f"it can be read in {len(readings)} ways. Choose "
        + ", or ".join(choices[:MOST_READINGS_SHOWN])
    )


def _telling_words(reading: Reading, readings: Sequence[Reading]) -> list[str]:
    """As few words as tell this reading from the others."""
    rivals = [other for other in readings if other is not reading]
    words = []
    for choice in ["name", *CHOICES]:
        word = reading.words.get(choice)
        alike = [other for other in rivals if other.words.get(choice, word) == word]
        if word is not None and len(alike) < len(rivals):
            words.append(word)
            rivals = alike
    return words or list(reading.words.values())


def _with_hint(literal: Reading, layouts: Sequence[Layout], context: Context) -> Reading:
    """If the literal reading is about to be refuted, say whether the other order would pass."""
    if len(layouts) != 1 or makespan_under(context.instance, literal) is not None:
        return literal
    for other in _other_readings(layouts[0], context):
        if makespan_under(context.instance, other) is not None:
            option = ",".join(_telling_words(other, [literal]))
            hint = f"with --read-as {option} it would be a schedule"
            return evolve(literal, description=f"{literal.description}; {hint}")
    return literal


def _partly_matching(layouts: Sequence[Layout], context: Context) -> Reading:
    """A few unknown ids are the schedule's fault. If most are unknown, it is another instance's."""
    for layout in layouts:
        for ordered in _orders(layout):
            reading = _as_it_stands(ordered)
            if context.options.allows(reading.words) and _mostly_matches(ordered, context):
                refuse_remarks(ordered, context)
                return reading
    if not layouts:
        raise InputError("found no schedule of the kind that --read-as names")
    jobs, machines = _labels(layouts[0])
    raise InputError(
        f"its ids do not match the instance. Read as {layouts[0].description}, it has "
        f"the jobs {_some(jobs)} and the machines {_some(machines)}. The instance has "
        f"the jobs {_some(context.instance.jobs)} and the machines "
        f"{_some(context.instance.machines)}. If the two belong together, say how with "
        "--pattern or --read-as, or name the instance's ids with --job-column or --machines"
    )


def _mostly_matches(layout: Layout, context: Context) -> bool:
    placed = [entry for entry in layout.entries if not entry.is_near(0)] or layout.entries
    jobs, machines = context.jobs.known, context.machines.known
    matching = sum(entry.job in jobs and entry.machine in machines for entry in placed)
    return 2 * matching >= len(placed)


def _some(ids: Sequence[str]) -> str:
    return f"({first_few([shown(name) for name in ids[:4]], 3)})"
