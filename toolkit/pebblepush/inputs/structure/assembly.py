"""From the rows of the jobs and the loads to a witness, and to what that leaves out."""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from pebblepush.inputs.structure.found import Structure
from pebblepush.inputs.structure.job_rows import (
    JobRow,
    Side,
    inverse,
    is_fixed,
    is_live,
    limit_of,
    sides_of,
    sides_used,
)
from pebblepush.inputs.structure.labels import Labeller, labeller_for, labels_of, natural_order
from pebblepush.inputs.structure.load_rows import Load
from pebblepush.inputs.structure.side_rows import Choice, SideRows
from pebblepush.instance import Instance
from pebblepush.support.exact import Number, as_amount, magnitude
from pebblepush.support.wording import distinct, shown
from pebblepush_verifier.consequences import Consequences, Form, Multipliers
from pebblepush_verifier.instance import most_load
from pebblepush_verifier.witness import Job, Witness, relaxation


class Assembly:
    def __init__(
        self,
        known: Consequences,
        narrowing: list[Multipliers],
        jobs: Sequence[JobRow],
        loads: Sequence[Load],
        makespan: int,
    ) -> None:
        self.known, self.model = known, known.model
        self.narrowing = narrowing
        self.makespan = makespan
        self.names = [variable.name for variable in self.model.variables]
        place = {row.name: at for at, row in enumerate(self.model.rows)}
        jobs = sorted(jobs, key=lambda job: place[job.row.name])
        self.jobs = self._labelled(jobs, [job.row.name for job in jobs])
        loads = sorted(loads, key=lambda load: place[list(load.rows)[-1]])
        self.loads = self._labelled(loads, [list(load.rows)[-1] for load in loads])
        self.pinned = [job for job, entry in self.jobs.items() if self._pin(entry)]
        self.choice_of = self._choices()

    def _labelled[Part: (JobRow, Load)](
        self, parts: Sequence[Part], rows: Sequence[str]
    ) -> dict[str, Part]:
        groups = [[self.names[i] for i in part.choices] for part in parts]
        labelled = dict(zip(labels_of(groups, rows), parts, strict=True))
        return {label: labelled[label] for label in sorted(labelled, key=natural_order)}

    def _pin(self, job: JobRow) -> bool:
        """If one choice has to be 1, the job's own row keeps the others at 0."""
        is_pinned = len(job.choices) > 1 and any(self.known.lower[i] for i in job.choices)
        if is_pinned and job.row.lower == job.row.upper:
            self.narrowing.append({job.row.name: -job.multiplier})
            self.known.narrow(self.narrowing[-1])
        return is_pinned

    def _choices(self) -> dict[int, Choice]:
        """A choice that takes no time is in no load. Any machine is sound for it."""
        machine_of = {i: machine for machine, load in self.loads.items() for i in load.choices}
        choice_of = {}
        for job, entry in self.jobs.items():
            live = [i for i in entry.choices if is_live(self.known, i)]
            taken = {machine_of[i] for i in live if i in machine_of}
            for i in live:
                machine = machine_of.get(i) or self._free_machine(i, taken)
                taken.add(machine)
                choice_of[i] = Choice(job, machine)
        return choice_of

    @cached_property
    def _machine_label(self) -> Labeller | None:
        return labeller_for([[self.names[i] for i in load.choices] for load in self.loads.values()])

    def _free_machine(self, i: int, taken: set[str]) -> str:
        named = self._machine_label(self.names[i]) if self._machine_label else ""
        for machine in named, *self.loads:
            if machine in self.loads and machine not in taken:
                return machine
        spare = f"spare {len(self.loads) + 1}"
        self.loads[spare] = next(iter(self.loads.values()))._replace(choices=[])
        return spare

    def structure(self) -> Structure:
        accounted = self._accounted_sides()
        placed_once = {job for job, entry in self.jobs.items() if len(sides_of(entry.row)) == 2}
        open_sides = []
        for row in self.model.rows:
            sides = [Side(row.name, sign) for sign in sides_of(row)]
            open_sides += [x for x in sides if x not in accounted and not self._always_holds(x)]
        rules = SideRows(self.known, self.choice_of, placed_once, open_sides)
        stretch = self._stretch()
        witness = self._witness(rules, stretch)
        instance = relaxation(self.model, witness, Instance)
        other_rows = distinct(side.row for side in open_sides if side not in rules.kind_of)
        in_loads = {row for load in self.loads.values() for row in load.rows}
        other_rows.sort(key=in_loads.__contains__)
        rule_rows: dict[str, dict[str, None]] = {}
        for side, kind in rules.kind_of.items():
            rule_rows.setdefault(kind, {})[side.row] = None
        return Structure(
            witness=witness,
            instance=instance,
            choice_of=self.choice_of,
            loads={machine: self._in_time(load.form) for machine, load in self.loads.items()},
            contested=[machine for machine, load in self.loads.items() if load.has_a_rival],
            stretch=stretch,
            rule_rows={kind: list(rows) for kind, rows in rule_rows.items()},
            other_rows=other_rows,
            pinned=self.pinned,
            doubts=self._doubts(instance, witness, stretch),
        )

    def _in_time(self, form: Form) -> Form:
        varying = {i for i in form.terms if i in self.choice_of or not is_fixed(self.known, i)}
        form = self.known.keeping(varying, form)
        factor = inverse(magnitude(self.model.cost[self.makespan]))
        return Form({i: factor * a for i, a in form.terms.items()}, factor * form.constant)

    def _accounted_sides(self) -> set[Side]:
        """An equation that defines one machine's load says no more than the side that is used."""
        sides = {side for rows in self.narrowing for side in sides_used(rows)}
        for job in self.jobs.values():
            sides |= {Side(job.row.name, 1), Side(job.row.name, -1)}
        steps = set()
        for load in self.loads.values():
            steps |= set(zip(load.rows, load.carriers, strict=True))
        rows_for = Counter(carrier for _, carrier in steps)
        defining = {row for row, carrier in steps if rows_for[carrier] == 1}
        for load in self.loads.values():
            others = load.form.terms.keys() - load.choices
            if all(is_fixed(self.known, i) for i in others):
                sides.update(sides_used(load.rows))
                for row in map(self.known.row, defining.intersection(load.rows)):
                    if row.lower == row.upper:
                        sides |= {Side(row.name, 1), Side(row.name, -1)}
        return sides

    def _always_holds(self, side: Side) -> bool:
        row = self.known.row(side.row)
        least = side.sign * limit_of(row, side.sign)  # of what the terms leave below the limit
        for i, coefficient in row.terms.items():
            term = self.known.least(i, -side.sign * coefficient)
            if term is None:
                return False
            least += term
        return least >= 0

    def _stretch(self) -> int:
        worth = magnitude(self.model.cost[self.makespan])
        amounts = set()
        for load in self.loads.values():
            amounts |= {load.form.constant, *load.form.terms.values()}
        amounts.update(self.model.cost.values())
        stretch = math.lcm(*(Fraction(amount, worth).denominator for amount in amounts))
        for prime in 2, 5:
            while stretch % prime == 0:
                stretch //= prime
        return stretch

    def _witness(self, rules: SideRows, stretch: int) -> Witness:
        known, model = self.known, self.model
        cost = Form(model.cost, model.fixed_cost)
        constants = [known.keeping({self.makespan}, cost).constant]
        for load in self.loads.values():
            constants.append(
                known.keeping(set(load.choices), known.added(load.rows, cost)).constant
            )
        choices: dict[str, dict[str, str]] = {job: {} for job in self.jobs}
        for i, (job, machine) in self.choice_of.items():
            choices[job][machine] = self.names[i]
        return Witness(
            base=min(constants),
            unit=Fraction(magnitude(model.cost[self.makespan]), stretch),
            narrowing=self.narrowing,
            loads={machine: load.rows for machine, load in self.loads.items()},
            jobs={
                job: Job({entry.row.name: entry.multiplier}, choices[job])
                for job, entry in self.jobs.items()
            },
            caps=rules.caps,
            apart=rules.apart,
            together=rules.together,
        )

    def _doubts(self, instance: Instance, witness: Witness, stretch: int) -> list[str]:
        known, model = self.known, self.model
        doubts = []
        if not all(is_fixed(self.known, i) for i in model.cost if i != self.makespan):
            doubts.append("the objective has more than the makespan in it")
        if (
            witness.base
            < known.keeping({self.makespan}, Form(model.cost, model.fixed_cost)).constant
        ):
            doubts.append("a load has a part below 0")
        for name, lower, upper in zip(self.names, known.lower, known.upper, strict=True):
            if lower is not None and upper is not None and lower > upper:
                doubts.append(f"the variable {shown(name)} can have no value")
        choices = Counter(choice.job for choice in self.choice_of.values())
        for i, (job, _) in self.choice_of.items():
            if known.lower[i] and (known.lower[i] != 1 or choices[job] > 1):
                doubts.append(f"the variable {shown(self.names[i])} may put its job in two places")
        scale = instance.scale * stretch
        most = Fraction(most_load(instance), scale)
        for i in sorted({i for load in self.loads.values() for i in load.carriers}):
            lower, upper = known.lower[i], known.upper[i]
            name = shown(self.names[i])
            if model.variables[i].is_integer and scale > 1:
                doubts.append(f"{name} has to be whole, and the loads need not be")
            if lower is not None and lower > 0 and not self._is_a_load(i, lower):
                doubts.append(f"{name} has to be at least {as_amount(lower)}")
            if upper is not None and upper < most:
                doubts.append(f"{name} has to be at most {as_amount(upper)}")
        return doubts

    def _is_a_load(self, i: int, lower: Number) -> bool:
        """A machine with no choice has a row that narrows the makespan to its dedicated load."""
        constants = [load.form.constant for load in self.loads.values() if i in load.carriers]
        return self.model.cost[self.makespan] * lower <= max(constants)
