"""Collects the jobs that a reader finds, and what it has to tell about how it found them."""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.inputs.instances.machine_tables import MachineTable
from pebblepush.inputs.instances.plans import Plan, Reading
from pebblepush.inputs.instances.summaries import doubts_about_summary, names_a_total, refuse_total
from pebblepush.inputs.values.amounts import WeightColumn
from pebblepush.inputs.values.units import unit_in_heading
from pebblepush.instance import Instance
from pebblepush.support.exact import Number, amount, whole
from pebblepush.support.wording import shown, some_of
from pebblepush_verifier.instance import rules_of
from pebblepush_verifier.rules import Written

GIVE_MACHINES = "give the machines with --machines N or --machines a,b,c"


class Builder:
    def __init__(self, options: Plan) -> None:
        self.options = options
        self.jobs: list[str] = []
        self.weights: list[Number] = []
        self.choices: list[Collection[str] | None] = []
        self.dedicated: dict[str, Number] = {}
        self.times: dict[str, dict[str, Number]] = {}
        self.states_times = False
        """Whether the times stay as they are, even where a job has the same on all machines."""
        self.rules = Written()
        """All but the times."""
        self.notes: list[str] = []
        self.assumptions: list[str] = []
        self.places: dict[str, str] = {}
        """Where each named job stands."""
        self.unit: str | None = None
        self.weight_heading = ""

    def note_units(self, weights: WeightColumn) -> None:
        """Call once the weights are read."""
        note = None if self.options.unit_weights else weights.unit_note()
        if note:
            self.notes.append(note)
            self.unit = weights.unit
        if weights.numbers.marks == {","}:
            self.options = evolve(self.options, decimal="comma")

    def weight(self, word: str, place: str, read: Callable[[str, str], Number] = amount) -> Number:
        """Under --unit-weights the word is not read, so it may be negative or anything else."""
        if self.options.unit_weights:
            return 1
        try:
            return read(word, place)
        except InputError as error:
            raise InputError(f"{error}; --unit-weights ignores the weights") from None

    def add(self, weight: Number, machines: Collection[str] | None, job: str | None = None) -> None:
        """Jobs without an id are numbered from 1. `None` for the machines means anywhere."""
        self.jobs.append(str(len(self.jobs) + 1) if job is None else job)
        self.weights.append(weight)
        self.choices.append(machines)

    def add_timed(self, times: dict[str, Number], job: str) -> None:
        """A job with a time for each of its machines."""
        self.add(min(times.values(), default=0), times, job)
        self.times[job] = times

    def add_named(
        self,
        weight: Number,
        machines: Collection[str] | None,
        job: str,
        place: str,
        advice: str = "",
    ) -> None:
        """A name may be repeated, which `advice` is for, or be that of the list's sum."""
        if job in self.places:
            first = self.places[job]
            raise InputError(f"{place}: duplicate job id {shown(job)}, first in {first}{advice}")
        if job.startswith(("./", "/")) and self.jobs and self.jobs[-1].startswith(f"{job}/"):
            raise InputError(
                f"{place}: {shown(job)} holds {shown(self.jobs[-1])}; keep only one of them"
            )
        self.assumptions += doubts_about_summary(job, weight, self.weights, place)
        self.places[job] = place
        self.add(weight, machines, job)

    def reading(self, kind: str, listed: Sequence[str] | None = None) -> Reading:
        """`listed` is the machines that the file lists apart from its jobs, if it does."""
        if self.places and names_a_total(self.jobs[0]) and not self.options.unit_weights:
            first, *others = self.weights
            refuse_total(self.jobs[0], first, others, self.places[self.jobs[0]])
        pool = self.options.machines
        if pool is not None and pool.table is not None:
            self._take_from(pool.table)
        names_none = listed is None and pool is None and not self._names_some()
        lacks_machines = names_none and self.options.may_lack_machines
        machines = ["1"] if lacks_machines else self._machines(kind, listed)
        rules = evolve(self.rules, times=self._stated_times())
        instance = Instance._from_columns(
            self.jobs, self.weights, self.choices, self.dedicated, machines, rules
        )
        instance = evolve(instance, unit=self.unit)
        notes = list(self.notes)
        if self.options.unit_weights:
            notes.append("every job weighs 1")
        if any(self.dedicated.values()) and self.options.vertex_weights:
            notes.append("vertex weights are dedicated load")
        reading = Reading(instance, self.options, kind, notes, self.assumptions, lacks_machines)
        return with_machine_notes(reading, pool_is_stated=bool(listed or pool or lacks_machines))

    def times_differ(self) -> bool:
        return any(len(set(times.values())) > 1 for times in self.times.values())

    def _stated_times(self) -> dict[str, dict[str, Number]]:
        """If no job's time differs by machine, the times are weights, which a speed divides."""
        times_differ = self.times_differ()
        if times_differ and self.rules.speeds and not self.states_times:
            raise InputError(
                "the jobs' times already differ by machine, so do the speeds still apply? "
                "Divide the times by them, and leave the speeds out"
            )
        return self.times if times_differ or self.states_times else {}

    def _take_from(self, table: MachineTable) -> None:
        stated = {
            "dedicated loads": any(self.dedicated.values()) and table.dedicated,
            "speeds": self.rules.speeds and table.speeds,
            "caps": self.rules.max_jobs and table.max_jobs,
        }
        for kind in [kind for kind, is_twice in stated.items() if is_twice]:
            raise InputError(f"both the instance and the table of machines give {kind}")
        if any(table.dedicated.values()):
            self._require_same_unit(table)
        self.dedicated |= {name: load for name, load in table.dedicated.items() if load}
        speeds = {name: speed for name, speed in table.speeds.items() if speed != 1}
        self.rules = evolve(
            self.rules,
            speeds=self.rules.speeds or speeds,
            max_jobs=self.rules.max_jobs or table.max_jobs,
        )
        self.notes.append(table.description)
        self.assumptions += table.assumptions

    def _require_same_unit(self, table: MachineTable) -> None:
        in_headings = {unit_in_heading(self.weight_heading), unit_in_heading(table.load_heading)}
        if table.load_unit != self.unit or (self.unit is None and len(in_headings - {None}) > 1):
            raise InputError(
                f"the machines' column {shown(table.load_heading)} is not in the unit of the "
                "jobs' weights; write both alike"
            )

    def _names_some(self) -> bool:
        return any(self.choices) or bool(self._named())

    def _named(self) -> list[str]:
        """The machines that the jobs and the rules need."""
        named: dict[str, None] = {}
        for choice in self.choices:
            named.update(dict.fromkeys(choice or ()))
        named.update({name: None for name, load in self.dedicated.items() if load})
        named.update(dict.fromkeys([*self.rules.speeds, *self.rules.max_jobs]))
        return list(named)

    def _machines(self, kind: str, listed: Sequence[str] | None) -> Sequence[str] | None:
        pool = self.options.machines
        if pool is None:
            if listed is None and self.jobs and not self._names_some() and not self.dedicated:
                raise InputError(f"no machine is named in {kind}: {GIVE_MACHINES}")
            return listed
        named = self._named()
        machines = pool.machines(named if listed is None else listed, named)
        if listed and set(listed) != set(machines):
            self.notes.append(f"--machines replaces its own {len(listed):,} with {pool.size:,}")
        self.dedicated = {name: load for name, load in self.dedicated.items() if load}
        return machines


def with_machine_notes(reading: Reading, pool_is_stated: bool) -> Reading:
    instance = reading.instance
    if len(instance.machines) > 1 and instance.jobs and not has_a_choice(instance):
        reading = reading.noting("no job has a choice of machine")
    if not pool_is_stated and any(isinstance(choice, range) for choice in instance.eligible):
        covered = (
            f"* (any machine) stands for {some_of(instance.machines)}, as no other is named "
            "(--machines gives the whole pool)"
        )
        reading = evolve(reading, assumptions=[*reading.assumptions, covered])
    return reading


def has_a_choice(instance: Instance) -> bool:
    return any(len(choice) > 1 for choice in instance.eligible)


def reread(instance: Instance, kind: str, lists_machines: bool, options: Plan) -> Reading:
    """Apply --machines and --unit-weights to an instance that is already built."""
    names_machines = lists_machines or bool(instance.machines)
    if names_machines and options.machines is None and not options.unit_weights:
        return with_machine_notes(Reading(instance, options, kind), lists_machines)
    builder, rules = Builder(options), rules_of(instance)
    jobs, names = instance.jobs, instance.machines
    builder.states_times = True
    for j, (job, choice) in enumerate(zip(jobs, instance.eligible, strict=True)):
        if j in rules.times and not options.unit_weights:
            times = rules.times[j].items()
            builder.add_timed({names[v]: Fraction(time, instance.scale) for v, time in times}, job)
            continue
        machines = None if isinstance(choice, range) else [names[v] for v in choice]
        weight = 1 if options.unit_weights else Fraction(rules.weights[j], instance.scale)
        builder.add(weight, machines, job)
    for name, load in zip(names, instance.dedicated, strict=True):
        builder.dedicated[name] = Fraction(load, instance.scale)
    builder.rules = Written(
        speeds={names[v]: speed for v, speed in rules.speeds.items()},
        max_jobs={names[v]: most for v, most in rules.max_jobs.items()},
        together=tuple([jobs[j] for j in group] for group in rules.together),
        apart=tuple([jobs[j] for j in group] for group in rules.apart),
    )
    return builder.reading(kind, names if lists_machines else None)


def graph_kind(name: str, has_edge_weights: bool) -> str:
    jobs = "weighted edges are jobs" if has_edge_weights else "edges are jobs of weight 1"
    return f"{name} (vertices are machines, and {jobs})"


def numbered(count: int, first: int = 1) -> list[str]:
    return [str(v) for v in range(first, first + count)]


def vertex(word: str, count: int, line: int) -> str:
    """The id of the vertex that `word` numbers, from 1 to `count`."""
    is_plain = word.isdecimal() and word.isascii() and len(word) < 9 and word[0] > "0"
    if is_plain and int(word) <= count:
        return word
    v = whole(word, f"line {line}")
    if not 1 <= v <= count:
        raise InputError(f"line {line}: vertex {v} is outside 1 to {count}")
    return str(v)
