"""Match a file's labels to the instance, or say why that cannot be done.

A reading is a layout together with the id that each label stands for. None is chosen because it
gives a valid schedule: where readings that may be meant would be judged differently, the user is
asked.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain

from attrs import evolve, field, frozen

from pebblepush.errors import InputError
from pebblepush.inputs.questions import Choice, as_flags, question
from pebblepush.inputs.schedules.accounting import MOST_SLIPS, refuse_remarks
from pebblepush.inputs.schedules.layouts import SEQUENCE_TEXT, Layout
from pebblepush.inputs.schedules.plans import CHOICES, Words
from pebblepush.inputs.schedules.target import Axis, Naming, Target
from pebblepush.inputs.schedules.weights import jobs_for_weights
from pebblepush.inputs.vocabulary import name_key
from pebblepush.instance import Instance, loads_of
from pebblepush.instance.validity import Entry, Validity, check_entries
from pebblepush.support.wording import distinct, first_few, shown

OTHER_ORDER = {"job-first": "machine-first", "machine-first": "job-first"}


@frozen
class Reading:
    instance: Instance = field(repr=False)
    layout: Layout
    """Its entries are in the instance's ids, as far as the labels could be matched."""
    words: Words
    is_literal: bool = False
    is_respelt: bool = False
    """Literal but for the spelling of the ids."""
    is_by_name: bool = False
    """No label has to be taken for a position."""

    @cached_property
    def validity(self) -> Validity:
        return check_entries(self.instance, self.layout.entries)

    @cached_property
    def makespan(self) -> int | None:
        """None if the reading gives no schedule."""
        placement = self.validity.placement
        return None if placement is None else max(loads_of(self.instance, placement), default=0)


@frozen
class _Numbering:
    """What the labels stand for. `text` is empty if they are the ids themselves."""

    jobs: Naming
    machines: Naming
    words: Words
    text: str

    @property
    def is_by_name(self) -> bool:
        """`M1` for `m1` is a name. `1` or `Machine 1` may be a position."""
        pairs = chain(self.jobs.items(), self.machines.items())
        return all(
            name_key(label) == name_key(name) or not re.search("[0-9]", label)
            for label, name in pairs
        )


def choose_reading(layouts: Sequence[Layout], target: Target) -> Reading:
    layouts = [layout for layout in layouts if _is_allowed(layout, target)]
    readings: list[Reading] = []
    for layout in layouts:
        literal = _literal_reading(layout, target)
        if literal is not None and layout.is_certain and not readings:
            return literal
        readings += _readings(layout, literal, target)
    if not readings:
        return _partly_matching(layouts, target)
    return readings[0] if len(readings) == 1 else _only_fit(readings)


def _is_allowed(layout: Layout, target: Target) -> bool:
    """Whether groups hold ids or weights is settled later."""
    words = {choice: word for choice, word in layout.words.items() if choice != "members"}
    return target.plan.allows(words)


def _readings(layout: Layout, literal: Reading | None, target: Target) -> list[Reading]:
    """Where all the labels are ids, only a fault makes the other order worth a question."""
    readings = [] if literal is None else [literal]
    if literal is None:
        readings += _other_readings(layout, target)
    elif layout.order is not None and literal.makespan is None:
        readings += [
            other for other in _other_readings(layout, target) if other.makespan is not None
        ]
    if layout.words.get("members") == "ids":
        readings += _weight_readings(layout, target)
    return [reading for reading in readings if target.plan.allows(reading.words)]


def _literal_reading(layout: Layout, target: Target) -> Reading | None:
    jobs, machines = _labels(layout)
    reading = _as_it_stands(layout, target)
    all_exist = target.jobs.known.issuperset(jobs) and target.machines.known.issuperset(machines)
    return reading if all_exist and target.plan.allows(reading.words) else None


def _as_it_stands(layout: Layout, target: Target) -> Reading:
    words = {**layout.words, "numbering": "literal"}
    if layout.order is not None:
        words["order"] = layout.order
    is_by_place = len(layout.fixed) == 2 or "sequence" in words
    return Reading(target.instance, layout, words, is_literal=True, is_by_name=not is_by_place)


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
            is_usual=False,
        )


def _other_readings(layout: Layout, target: Target) -> Iterator[Reading]:
    for ordered in _orders(layout):
        jobs, machines = _labels(ordered)
        for numbering in _numberings(jobs, machines, ordered.fixed, target):
            entries = [
                Entry(numbering.jobs[job], numbering.machines[machine], value)
                for job, machine, value in ordered.entries
            ]
            words = {**_as_it_stands(ordered, target).words, **numbering.words}
            is_respelt = ordered is layout and words["numbering"] == "loose"
            named = evolve(
                ordered, description=ordered.description + numbering.text, entries=entries
            )
            is_by_name = "sequence" not in words and numbering.is_by_name
            yield Reading(
                target.instance, named, words, is_respelt=is_respelt, is_by_name=is_by_name
            )


def _numberings(
    jobs: list[str], machines: list[str], fixed: frozenset[str], target: Target
) -> Iterator[_Numbering]:
    """Where all the labels are ids, they are read in no other way unless the user asks for it."""
    named_jobs = target.jobs.loosely(jobs)
    named_machines = target.machines.loosely(machines)
    if named_jobs is not None and named_machines is not None:
        pairs = chain(named_jobs.items(), named_machines.items())
        respelt = [f"{shown(label)} for {shown(name)}" for label, name in pairs if label != name]
        words = {"numbering": "loose" if respelt else "literal"}
        text = f", with {first_few(respelt, 2)}" if respelt else ""
        yield _Numbering(named_jobs, named_machines, words, text)
        if not respelt and not target.plan.words:
            return
    has_two_sequences = any(len(target.sequences(axis)) > 1 for axis in _axes(target, fixed))
    for first in 0, 1:
        for sequence in ("listed", "sorted") if has_two_sequences else ("listed",):
            counted: dict[str, Naming | None] = {"jobs": None, "machines": None}
            if "jobs" not in fixed:
                counted["jobs"] = _counted(target.jobs, jobs, first, sequence, target)
            if "machines" not in fixed:
                counted["machines"] = _counted(target.machines, machines, first, sequence, target)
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


def _axes(target: Target, fixed: frozenset[str]) -> list[Axis]:
    axes = {"jobs": target.jobs, "machines": target.machines}
    return [axis for role, axis in axes.items() if role not in fixed]


def _counted(
    axis: Axis, labels: list[str], first: int, sequence: str, target: Target
) -> Naming | None:
    return axis.counted(labels, first, target.sequences(axis).get(sequence, axis.ids))


def _weight_readings(layout: Layout, target: Target) -> Iterator[Reading]:
    _, machines = _labels(layout)
    for numbering in _numberings([], machines, layout.fixed | {"jobs"}, target):
        weights = [Entry(job, numbering.machines[machine]) for job, machine, _ in layout.entries]
        entries = jobs_for_weights(target.instance, weights)
        if entries:
            words = {**layout.words, **numbering.words, "members": "weights"}
            text = f"{layout.description}, given by their weights{numbering.text}"
            yield Reading(
                target.instance,
                evolve(layout, description=text, entries=entries, is_usual=False),
                words,
            )


def _only_fit(readings: list[Reading]) -> Reading:
    """The readings that may be meant have to agree on the makespan."""
    valid = [reading for reading in readings if reading.makespan is not None]
    if not valid:
        return _faulty_reading(readings)
    rivals = [
        reading
        for reading in readings
        if reading.makespan is not None or _may_be_meant(reading, valid)
    ]
    if len({reading.makespan for reading in rivals}) > 1:
        raise _ambiguity(rivals)
    return rivals[0]


def _faulty_reading(readings: list[Reading]) -> Reading:
    """None gives a schedule. To refute the file, we must still know which one is meant."""
    literal = [reading for reading in readings if reading.is_literal]
    by_name = [reading for reading in readings if reading.is_respelt and reading.is_by_name]
    if literal or len(by_name) == 1:
        return (literal or by_name)[0]
    if all(reading.layout.entries == readings[0].layout.entries for reading in readings):
        return readings[0]
    raise _ambiguity(readings)


def _may_be_meant(faulty: Reading, valid: Sequence[Reading]) -> bool:
    """Whether the file may be this faulty schedule, although other readings are valid."""
    layout = faulty.layout
    if faulty.is_by_name and layout.is_usual:
        return True
    if any(reading.is_by_name and reading.layout.is_usual for reading in valid):
        return False
    if layout.counts_from == 1 and faulty.words["numbering"] == "from-0":
        return False
    if not layout.is_usual:
        return faulty.validity.miscounted == 0
    are_transposed = all(
        not reading.layout.is_usual and reading.words.get("members") != "weights"
        for reading in valid
    )
    return are_transposed or faulty.validity.miscounted <= MOST_SLIPS


def _ambiguity(readings: list[Reading]) -> InputError:
    choices = []
    for reading in readings:
        outcome = "not a schedule"
        if reading.makespan is not None:
            outcome = f"makespan {reading.instance.text(reading.makespan)}"
        flags = as_flags({"read_as": ",".join(_telling_words(reading, readings))})
        choices.append(Choice(flags, f"{reading.layout.description} ({outcome})"))
    return question(f"it can be read in {len(readings)} ways", choices)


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


def _partly_matching(layouts: Sequence[Layout], target: Target) -> Reading:
    """A few unknown ids are the schedule's fault. If most are unknown, it is another instance's."""
    for layout in layouts:
        for ordered in _orders(layout):
            reading = _as_it_stands(ordered, target)
            if target.plan.allows(reading.words) and _mostly_matches(ordered, target):
                refuse_remarks(ordered, target)
                return reading
    if not layouts:
        raise InputError("found no schedule of the kind that --read-as names")
    jobs, machines = _labels(layouts[0])
    raise InputError(
        f"its ids do not match the instance. Read as {layouts[0].description}, it has "
        f"the jobs {_some(jobs)} and the machines {_some(machines)}. The instance has "
        f"the jobs {_some(target.instance.jobs)} and the machines "
        f"{_some(target.instance.machines)}. If the two belong together, say how with "
        "--pattern or --read-as, or name the instance's ids with --job-column or --machines"
    )


def _mostly_matches(layout: Layout, target: Target) -> bool:
    placed = [entry for entry in layout.entries if not entry.is_near(0)] or layout.entries
    jobs, machines = target.jobs.known, target.machines.known
    matching = sum(entry.job in jobs and entry.machine in machines for entry in placed)
    return 2 * matching >= len(placed)


def _some(ids: Sequence[str]) -> str:
    return f"({first_few([shown(name) for name in ids[:4]], 3)})"
