"""How a model differs from its data, once their jobs and machines are matched."""

from collections.abc import Iterator, Mapping
from decimal import Context
from fractions import Fraction
from itertools import chain, combinations
from typing import NamedTuple

from pebblepush.auditing.findings import decimal_text
from pebblepush.auditing.models import matching
from pebblepush.auditing.models.digits import LOST_DIGITS
from pebblepush.auditing.models.matching import Match, Table
from pebblepush.inputs.structure.found import Structure
from pebblepush.instance import Instance
from pebblepush.support.exact import as_decimal
from pebblepush.support.wording import shown
from pebblepush_verifier.holding import bundles_of
from pebblepush_verifier.instance import rules_of
from pebblepush_verifier.model import Model

FEWEST_DIGITS_KEPT = 6


class Difference(NamedTuple):
    text: str
    is_certain: bool = True
    """Else a row that is not understood may make up for it."""


def _is_same(written: Fraction, real: Fraction) -> bool:
    """Or the model's number is the data's, cut to six digits or more."""
    if written == real:
        return True
    digits = as_decimal(written).normalize(Context(prec=1000)).as_tuple()
    last_place = int(digits.exponent) - max(0, FEWEST_DIGITS_KEPT - len(digits.digits))
    is_rounded = 2 * abs(written - real) <= Fraction(10) ** last_place
    return real.denominator > 1 and (is_rounded or abs(written - real) <= real / 2**50)


def _are_same(written: list[list[Fraction]], real: list[list[Fraction]]) -> bool:
    """In any order."""
    if sorted(map(len, written)) != sorted(map(len, real)):
        return False
    return all(map(_is_same, sorted(chain(*written)), sorted(chain(*real)), strict=True))


class Fit:
    """The differences under one match."""

    def __init__(
        self,
        model: Model,
        structure: Structure,
        data: Instance,
        ours: Table,
        theirs: Table,
        jobs: Match,
        machines: Match,
    ) -> None:
        self.structure, self.data = structure, data
        self.ours, self.theirs = ours, theirs
        self.jobs, self.machines = jobs, machines
        found = structure.instance
        names_jobs = matching.is_sure(found.jobs, data.jobs)
        self.is_named = names_jobs and matching.is_sure(found.machines, data.machines)
        self.bundle_of = dict(zip(found.jobs, bundles_of(found), strict=True))
        self.machine_label = {name: label for label, name in machines.items()}
        self.closed = {data.machines[v] for v, most in rules_of(data).max_jobs.items() if not most}
        other_rows = set(structure.other_rows)
        mentioned = {i for row in model.rows if row.name in other_rows for i in row.terms}
        self.in_other_rows = {
            structure.choice_of[i] for i in mentioned & structure.choice_of.keys()
        }
        self.contested = {machines[v] for v in structure.contested if v in machines}
        unexplained = mentioned - structure.choice_of.keys()
        self.may_hide_a_job = any(model.variables[i].is_integer for i in unexplained)
        self.differences = [*self._of_members(), *self._of_jobs(), *self._of_rules()]

    def _of_members(self) -> Iterator[Difference]:
        ours, theirs = self.ours, self.theirs
        matched = set(self.jobs.values())
        for job in theirs.times:
            if job not in matched:
                text = f"job {shown(job)} is missing from the model"
                yield Difference(text, not self.may_hide_a_job)
        for label, row in ours.times.items():
            if label not in self.jobs and any(row.values()):
                yield Difference(f"the model's job {shown(label)} is not in the data")
        columns = theirs.columns()
        for machine, load in theirs.dedicated.items():
            is_usable = columns[machine] and machine not in self.closed
            if machine not in self.machine_label and (load or is_usable):
                is_certain = not self.structure.other_rows
                yield Difference(f"machine {shown(machine)} is missing from the model", is_certain)
        is_overtime = self._is_overtime()
        for label, load in ours.dedicated.items():
            machine = self.machines.get(label, "")
            if label in self.machines and not _is_same(load, theirs.dedicated[machine]):
                what = f"the dedicated load of {shown(machine)} is"
                text = _contrast(what, load, theirs.dedicated[machine])
                is_doubtful = is_overtime or label in self.structure.contested
                yield Difference(text, not is_doubtful)

    def _is_overtime(self) -> bool:
        """One amount, such as a shift's length, is taken off all loads, and leaves some below 0."""
        ours, theirs = (sorted(table.dedicated.values()) for table in (self.ours, self.theirs))
        if len(ours) != len(theirs) or ours[0] >= 0:
            return False
        return len({real - written for written, real in zip(ours, theirs, strict=True)}) == 1

    def _of_jobs(self) -> Iterator[Difference]:
        for label, job in self.jobs.items():
            ours, theirs = self.ours.times[label], self.theirs.times[job]
            wrong: dict[str, str] = {}
            for v, time in ours.items():
                machine = self.machines.get(v, "")
                if machine not in theirs:
                    text = f"job {shown(job)} is wrongly allowed on {shown(machine or v)}"
                    if any(ours.values()):  # else no load row tells its machines
                        yield Difference(text, (label, v) not in self.in_other_rows)
                elif not time and theirs[machine] and (label, v) in self.in_other_rows:
                    yield Difference(
                        f"job {shown(job)} is not in the load of {shown(machine)}", False
                    )
                elif not _is_same(time, theirs[machine]):
                    wrong[machine] = _contrast("takes", time, theirs[machine])
            certain = wrong.keys() - self.contested
            if len(wrong) == len(ours) and len(set(wrong.values())) == 1:
                yield Difference(f"job {shown(job)} {wrong.popitem()[1]}", bool(certain))
            else:
                for machine, contrast in wrong.items():
                    text = f"on {shown(machine)}, job {shown(job)} {contrast}"
                    yield Difference(text, machine in certain)
            for machine in theirs if any(ours.values()) else ():
                v = self.machine_label.get(machine, "")
                if v and v not in ours and not self._is_ruled_out(label, machine):
                    yield Difference(f"job {shown(job)} is wrongly forbidden on {shown(machine)}")

    def _is_ruled_out(self, label: str, machine: str) -> bool:
        """By a side condition: the job is fixed elsewhere, or tied to one that may not go there."""
        mates = [self.structure.instance.jobs[j] for j in self.bundle_of[label].jobs]
        if machine in self.closed or not set(mates).isdisjoint(self.structure.pinned):
            return True
        return any(machine not in self.theirs.times[self.jobs[x]] for x in mates if x in self.jobs)

    def _of_rules(self) -> Iterator[Difference]:
        """Those of the data that the model lacks. The model's own are its side rows."""
        found, data = self.structure.instance, self.data
        rules, is_certain = rules_of(data), not self.structure.other_rows
        caps = {found.machines[v]: most for v, most in rules_of(found).max_jobs.items()}
        columns = self.ours.columns()
        for v, most in rules.max_jobs.items():
            label = self.machine_label.get(data.machines[v])
            if (
                label is not None
                and min(caps.get(label, len(found.jobs)), len(columns[label])) > most
            ):
                text = f"the model lacks the cap of {most} on {shown(data.machines[v])}"
                yield Difference(text, is_certain)
        label_of = {job: label for label, job in self.jobs.items()}
        for rule, groups in ("together", rules.together), ("apart", rules.apart):
            for group in groups:
                jobs = [data.jobs[j] for j in group if data.jobs[j] in label_of]
                for first, second in combinations(jobs, 2):
                    if not self._keeps(rule, label_of[first], label_of[second], caps):
                        text = f"the model does not keep {shown(first)} and {shown(second)} {rule}"
                        yield Difference(text, is_certain)
                        break

    def _keeps(self, rule: str, first: str, second: str, caps: Mapping[str, int]) -> bool:
        one, other = self.bundle_of[first], self.bundle_of[second]
        here, there = self.ours.times[first].keys(), self.ours.times[second].keys()
        if rule == "together":
            return one is other or len(here | there) == 1
        shares_a_group = not set(one.groups).isdisjoint(other.groups)
        return shares_a_group or all(caps.get(v, 2) < 2 for v in here & there)

    def differs_however_matched(self) -> bool:
        """The dedicated loads or the jobs' times differ, even with all names left out."""
        if self.structure.contested:
            return False
        loads = [[[x] for x in table.dedicated.values() if x] for table in (self.ours, self.theirs)]
        return not _are_same(*loads) or not _are_same(*map(self._rows, (self.ours, self.theirs)))

    def _rows(self, table: Table) -> list[list[Fraction]]:
        """Side conditions that tie jobs down take pairs away, so then less can be compared."""
        rows = [sorted(row.values()) for row in table.times.values() if any(row.values())]
        if not (self.closed or self.structure.pinned or rules_of(self.structure.instance).together):
            return rows
        has_times = rules_of(self.data).times or rules_of(self.data).speeds
        return [[] if has_times else row[:1] for row in rows]


def _contrast(what: str, ours: Fraction, theirs: Fraction) -> str:
    text = f"{what} {decimal_text(ours)} in the model and {decimal_text(theirs)} in the data"
    is_near = abs(ours - theirs) <= LOST_DIGITS * theirs
    return text + " (the model's writer may have lost digits)" * is_near
