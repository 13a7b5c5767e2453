"""From a model to an instance that relaxes it, by a witness that says which rows play which part.

Take any solution, and put each job on a machine whose choice variable is 1 or more. The checks
here show that this obeys the instance's rules, and that cost >= base + unit * makespan.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

from attrs import frozen

from pebblepush_verifier.claims import RejectedError
from pebblepush_verifier.consequences import Consequences, Form, Multipliers
from pebblepush_verifier.documents import Number, shown
from pebblepush_verifier.instance import Instance
from pebblepush_verifier.model import Model
from pebblepush_verifier.rules import Written


@frozen
class Job:
    rows: Multipliers
    choices: Mapping[str, str]
    """For each of its machines, the variable that puts it there."""


@frozen
class Tie:
    """A group of jobs, and for each machine the rows that keep them apart or together there."""

    jobs: Sequence[str]
    rows: Mapping[str, Multipliers]


@frozen(kw_only=True)
class Witness:
    base: Number
    unit: Number
    narrowing: Sequence[Multipliers]
    loads: Mapping[str, Multipliers]
    jobs: Mapping[str, Job]
    caps: Mapping[str, Multipliers]
    apart: Sequence[Tie]
    together: Sequence[Tie]


def relaxation[T: Instance](model: Model, witness: Witness, kind: type[T]) -> T:
    """Raises RejectedError unless the witness holds."""
    return _Check(model, witness).instance(kind)


def _require(holds: bool, condition: str, complaint: str) -> None:
    if not holds:
        raise RejectedError(condition, complaint)


class _Check:
    def __init__(self, model: Model, witness: Witness) -> None:
        self.model = model
        self.witness = witness
        self.known = Consequences(model)
        for multipliers in witness.narrowing:
            self.known.narrow(multipliers)
        self.choices: dict[str, dict[str, int]] = {job: {} for job in witness.jobs}
        self.choices_on: dict[str, set[int]] = {machine: set() for machine in witness.loads}
        unused = {variable.name: i for i, variable in enumerate(model.variables)}
        for job, entry in witness.jobs.items():
            for machine, name in entry.choices.items():
                _require(machine in witness.loads, "witness-names", f"{shown(machine)} has no load")
                _require(name in unused, "witness-names", f"{shown(name)} is unknown or used twice")
                i = self.choices[job][machine] = unused.pop(name)
                self.choices_on[machine].add(i)
                lower = self.known.lower[i]
                counts = model.variables[i].is_integer and lower is not None and lower >= 0
                _require(counts, "witness-choices", f"{shown(name)} may be a fraction, or below 0")

    def instance[T: Instance](self, kind: type[T]) -> T:
        witness = self.witness
        has_scale = witness.unit > 0 and bool(witness.loads)
        _require(has_scale, "witness-loads", "it needs a machine, and a unit above 0")
        loads = {machine: self.load(machine) for machine in witness.loads}
        times = {}
        for job, choices in self.choices.items():
            self.require_placed(job)
            times[job] = {v: loads[v].terms.get(i, 0) for v, i in choices.items()}
        rules = Written(
            times=times,
            max_jobs={machine: self.cap(machine) for machine in witness.caps},
            together=[self.together(tie) for tie in witness.together],
            apart=[self.apart(tie) for tie in witness.apart],
        )
        dedicated = {machine: load.constant for machine, load in loads.items()}
        rows = list(times.values())
        return kind._from_columns(list(times), [0] * len(rows), rows, dedicated, list(loads), rules)

    def at_most_zero(self, multipliers: Multipliers, kept: Collection[int]) -> Form:
        return self.known.keeping(kept, self.known.added(multipliers))

    def load(self, machine: str) -> Form:
        """In every solution, cost >= base + unit * this."""
        witness = self.witness
        cost = Form(self.model.cost, self.model.fixed_cost - witness.base)
        below_cost = self.known.added(witness.loads[machine], cost)
        terms, constant = self.known.keeping(self.choices_on[machine], below_cost)
        is_load = min([constant, *terms.values()]) >= 0
        _require(is_load, "witness-loads", f"the load of {shown(machine)} has a negative part")
        times = {i: Fraction(coefficient, witness.unit) for i, coefficient in terms.items()}
        return Form(times, Fraction(constant, witness.unit))

    def require_placed(self, job: str) -> None:
        """With all its choices at 0, the form would be above 0."""
        choices = set(self.choices[job].values())
        form = self.at_most_zero(self.witness.jobs[job].rows, choices)
        is_placed = bool(choices) and form.constant > 0
        _require(is_placed, "witness-jobs", f"job {shown(job)} need not have a machine")

    def most_chosen(self, multipliers: Multipliers, choices: Collection[int]) -> float:
        """How many of these can be 1 or more. Infinity if the rows do not say."""
        terms, constant = self.at_most_zero(multipliers, choices)
        counts_all = all(terms.get(i, 0) >= 1 for i in choices)
        return max(math.floor(-constant), 0) if counts_all else math.inf

    def cap(self, machine: str) -> int:
        _require(machine in self.choices_on, "witness-names", f"{shown(machine)} has no load")
        most = self.most_chosen(self.witness.caps[machine], self.choices_on[machine])
        _require(most < math.inf, "witness-caps", f"the cap of {shown(machine)} misses a job")
        return int(most)

    def members(self, tie: Tie) -> list[dict[str, int]]:
        are_jobs = len(self.choices.keys() & tie.jobs) == len(tie.jobs)
        _require(are_jobs, "witness-names", "a group has an unknown job, or one twice")
        return [self.choices[job] for job in tie.jobs]

    def apart(self, tie: Tie) -> Sequence[str]:
        members = self.members(tie)
        for machine in dict.fromkeys(machine for choices in members for machine in choices):
            there = {choices[machine] for choices in members if machine in choices}
            holds = len(there) < 2 or self.most_chosen(tie.rows.get(machine, {}), there) <= 1
            _require(holds, "witness-apart", f"{shown(tie.jobs[0])} may meet on {shown(machine)}")
        return tie.jobs

    def together(self, tie: Tie) -> Sequence[str]:
        """Wherever the first job is, the second is too, and the second is in one place only."""
        _require(len(tie.jobs) == 2, "witness-together", "a group has to be a pair")
        leader, follower = self.members(tie)
        complaint = f"{shown(tie.jobs[1])} need not follow {shown(tie.jobs[0])}"
        turned = {row: -times for row, times in self.witness.jobs[tie.jobs[1]].rows.items()}
        is_in_one_place = self.most_chosen(turned, set(follower.values())) <= 1
        _require(is_in_one_place, "witness-together", complaint)
        for machine, i in leader.items():
            kept = {i, follower.get(machine, i)}
            terms, constant = self.at_most_zero(tie.rows.get(machine, {}), kept)
            cannot_be_alone = terms.get(i, 0) >= 0 and terms.get(i, 0) + constant > 0
            _require(cannot_be_alone, "witness-together", complaint)
        return tie.jobs
