"""Why a lower bound holds, in a sentence that names the jobs or machines and gives the numbers."""

import math
from collections.abc import Iterable, Sequence

from pebblepush.instance import Instance
from pebblepush.results.certificates import Cases, Proof, Values, activated, case_count
from pebblepush.support.wording import counted
from pebblepush_reference.certificate import Certificate

MOST_NAMES = 5
NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


def in_words(instance: Instance, proof: Proof | None) -> str:
    if proof is None:
        return "No load is below 0."
    guess = _Guess(instance, proof.t)
    if isinstance(proof, Cases):
        return _cases(guess, proof)
    if isinstance(proof, Values):
        return _values(guess, proof)
    if proof.groups and not proof.hall_set:
        return _count(guess, proof)
    homeless = guess.job_that_fits_nowhere()
    if homeless is not None:
        return _fits_nowhere(guess, homeless)
    return _hall_set(guess, proof.hall_set)


class _Guess:
    """An instance at t. `free` is the jobs that have a choice, and the rest are in `dedicated`."""

    def __init__(self, instance: Instance, t: int) -> None:
        self.instance = instance
        self.t = t
        self.t_text = instance.text(t)
        self.dedicated = list(instance.dedicated)
        self.free: list[int] = []
        for j, machines in enumerate(instance.eligible):
            if len(machines) == 1:
                self.dedicated[machines[0]] += instance.weights[j]
            else:
                self.free.append(j)
        self.emptiest_first = sorted(range(len(self.dedicated)), key=self.dedicated.__getitem__)

    def is_big(self, j: int) -> bool:
        return 2 * self.instance.weights[j] > self.t

    def fits(self, j: int, v: int) -> bool:
        return self.dedicated[v] + self.instance.weights[j] <= self.t

    def may_go_anywhere(self, j: int) -> bool:
        return len(self.instance.eligible[j]) == len(self.dedicated)

    def emptiest_for(self, j: int) -> int:
        if self.may_go_anywhere(j):
            return self.emptiest_first[0]
        return min(self.instance.eligible[j], key=self.dedicated.__getitem__)

    def job_that_fits_nowhere(self) -> int | None:
        """The heaviest, if there are several."""
        big = filter(self.is_big, self.free)
        homeless = [j for j in big if not self.fits(j, self.emptiest_for(j))]
        return max(homeless, key=self.instance.weights.__getitem__, default=None)

    def confined_to(self, machines: Iterable[int]) -> list[int]:
        """The free jobs that have no other machine, or that are big and fit on no other."""
        inside = set(machines)
        emptiest_outside = [v for v in self.emptiest_first if v not in inside][:1]
        confined = []
        for j in self.free:
            others = emptiest_outside if self.may_go_anywhere(j) else self.instance.eligible[j]
            if inside.issuperset(others) or (self.is_big(j) and self._only_in(j, inside, others)):
                confined.append(j)
        return confined

    def _only_in(self, j: int, inside: set[int], machines: Iterable[int]) -> bool:
        return all(v in inside or not self.fits(j, v) for v in machines)

    def weight_of(self, jobs: Iterable[int]) -> int:
        return sum(map(self.instance.weights.__getitem__, jobs))

    def jobs(self, jobs: Sequence[int]) -> str:
        return _named("job", self.instance.jobs, jobs)

    def machines(self, machines: Sequence[int]) -> str:
        return _named("machine", self.instance.machines, machines)


def _fits_nowhere(guess: _Guess, j: int) -> str:
    instance = guess.instance
    weight = instance.weights[j]
    opening = f"Job {instance.jobs[j]} weighs {instance.text(weight)}"
    if weight > guess.t:
        return f"{opening}, which alone is more than {guess.t_text}."
    v = guess.emptiest_for(j)
    return (
        f"{opening}, and the emptiest of its machines, {instance.machines[v]}, already carries "
        f"{instance.text(guess.dedicated[v])}: together more than {guess.t_text}."
    )


def _hall_set(guess: _Guess, machines: Sequence[int]) -> str:
    big = list(filter(guess.is_big, guess.confined_to(machines)))
    return (
        f"No machine takes two jobs heavier than half of {guess.t_text}, but "
        f"{counted(len(big), 'such job')} ({_some(guess.instance.jobs, big)}) fit only on "
        f"{counted(len(machines), 'machine')} ({_some(guess.instance.machines, machines)})."
    )


def _count(guess: _Guess, proof: Certificate) -> str:
    text = guess.instance.text
    machines = sorted(activated(proof))
    confined = [j for j in guess.confined_to(machines) if guess.instance.weights[j]]
    dedicated = sum(guess.dedicated[v] for v in machines)
    load = dedicated + guess.weight_of(confined)
    capacity = guess.t * len(machines)
    parts = [f"{text(dedicated)} of dedicated load"] if dedicated else []
    if confined:
        parts.append(f"{text(guess.weight_of(confined))} in {guess.jobs(confined)}")
    subject = guess.machines(machines)
    carry = f"{subject[0].upper()}{subject[1:]} must carry {' and '.join(parts) or 0}"
    limit = guess.t_text
    if len(machines) > 1:
        limit = f"{len(machines):,} * {guess.t_text} = {text(capacity)}"
    if load > capacity:
        return f"{carry}: {f'{text(load)} is ' * (len(parts) > 1)}more than {limit}."
    homeless = guess.job_that_fits_nowhere()
    if homeless is not None:
        return _fits_nowhere(guess, homeless)
    return (
        f"{carry}. That leaves {text(capacity - load)} of {limit}, which is too little, "
        f"as {_hidden_load(guess, proof, confined)}."
    )


def _hidden_load(guess: _Guess, proof: Certificate, confined: Sequence[int]) -> str:
    """What the rule counts beyond the plain sum."""
    instance = guess.instance
    causes = []
    if any(group.prices for group in proof.groups):
        causes.append(f"the jobs heavier than half of {guess.t_text} cannot all go elsewhere")
    small = [j for j in confined if not guess.is_big(j)]
    step = math.gcd(*map(instance.weights.__getitem__, small))
    if step > 1:
        which = "the small ones" if len(small) < len(confined) else "these jobs"
        causes.append(f"{which} fill room only in multiples of {instance.text(step)}")
    return ", and ".join(causes)


def _values(guess: _Guess, proof: Values) -> str:
    jobs = sorted(proof.values, key=lambda j: (-proof.values[j], j))
    machines = sorted(proof.caps)
    if not machines:
        return _fits_nowhere(guess, jobs[0])
    most = max(proof.caps.values())
    total_cap = sum(proof.caps.values())
    are_alike = total_cap == most * len(machines)
    where = guess.machines(machines)
    if proof.values[jobs[0]] > 1:
        worth = [f"{guess.instance.jobs[j]} is worth {proof.values[j]:,}" for j in jobs[:2]]
        each = f"{most:,} each, " * (are_alike and len(machines) > 1)
        return (
            f"Give {counted(len(jobs), 'job')} values ({', '.join(worth)}"
            f"{', ...' * (len(jobs) > 2)}). They sum to {sum(proof.values.values()):,}, but "
            f"within {guess.t_text}, {where} can hold only {each}{total_cap:,} in all."
        )
    these = f"these {len(jobs):,} jobs ({_some(guess.instance.jobs, jobs)})"
    if are_alike:
        too_many = NUMBER_WORDS[most] if most < len(NUMBER_WORDS) else f"{most + 1:,}"
        return (
            f"Within {guess.t_text}, no machine takes {too_many} of {these}, "
            f"so {where} can take only {total_cap:,}."
        )
    return f"Within {guess.t_text}, {where} can take only {total_cap:,} of {these}."


def _cases(guess: _Guess, proof: Cases) -> str:
    if not proof.cases:
        return _fits_nowhere(guess, proof.job)
    instance = guess.instance
    where = guess.machines(sorted([*proof.cases, *proof.twins]))
    return (
        f"Job {instance.jobs[proof.job]} weighs {instance.text(instance.weights[proof.job])} and "
        f"fits on {where}. Wherever it goes, the rest do not fit within {guess.t_text} "
        f"(a proof in {counted(case_count(proof), 'case')})."
    )


def _named(noun: str, names: Sequence[str], chosen: Sequence[int]) -> str:
    if len(chosen) == len(names) > MOST_NAMES:
        return f"the {counted(len(chosen), noun)}"
    return f"{noun}{'s' * (len(chosen) > 1)} {_some(names, chosen)}"


def _some(names: Sequence[str], chosen: Sequence[int]) -> str:
    shown = ", ".join(names[at] for at in chosen[:MOST_NAMES])
    if len(chosen) <= MOST_NAMES:
        return shown
    return f"{shown} and {len(chosen) - MOST_NAMES:,} more"
