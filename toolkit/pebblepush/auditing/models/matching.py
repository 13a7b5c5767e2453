"""Which of the data's jobs and machines are which of the model's: by name, or else by structure."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import permutations
from typing import NamedTuple, Self

from attrs import frozen

from pebblepush.inputs.structure.found import Structure
from pebblepush.inputs.structure.labels import WORD
from pebblepush.inputs.structure.side_rows import Choice
from pebblepush.instance import Instance
from pebblepush_verifier.model import Model

Match = dict[str, str]
"""From the model's labels to the data's ids."""
Words = tuple[str, ...]
MOST_WORDS = 40
MOST_WORDS_BEFORE_IDS = 3
MOST_COMPARED = 250_000
MOST_REFINEMENTS = 40


@frozen
class Table:
    times: Mapping[str, Mapping[str, Fraction]]
    """By job and machine."""
    dedicated: Mapping[str, Fraction]

    @classmethod
    def of_model(cls, structure: Structure, factor: Fraction) -> Self:
        """By the load rows alone. The instance's times have the objective's other terms too."""
        amount = cache(lambda number: factor * number)
        times: dict[str, dict[str, Fraction]] = {job: {} for job in structure.instance.jobs}
        for i, (job, machine) in structure.choice_of.items():
            times[job][machine] = amount(structure.loads[machine].terms.get(i, 0))
        return cls(times, {v: amount(load.constant) for v, load in structure.loads.items()})

    @classmethod
    def of(cls, instance: Instance) -> Self:
        names = instance.machines
        amount = cache(lambda load: Fraction(load, instance.scale))
        times = {}
        for j, (job, machines) in enumerate(zip(instance.jobs, instance.eligible, strict=True)):
            times[job] = {names[v]: amount(instance.time(j, v)) for v in machines}
        return cls(times, dict(zip(names, map(amount, instance.dedicated), strict=True)))

    def columns(self) -> dict[str, dict[str, Fraction]]:
        columns: dict[str, dict[str, Fraction]] = {machine: {} for machine in self.dedicated}
        for job, row in self.times.items():
            for machine, time in row.items():
                columns[machine][job] = time
        return columns


def rough(time: Fraction) -> str:
    """To five digits, which no writer loses. It only suggests a match."""
    return f"{float(min(time, Fraction(10**300))):.4e}"


def by_name(labels: Sequence[str], ids: Sequence[str]) -> Match:
    known = _by_words(ids)
    found = {known[_words(label)]: label for label in labels if _words(label) in known}
    return {label: name for name, label in found.items()}


def _by_words(ids: Sequence[str]) -> dict[Words, str]:
    """Writers change the marks in a name, but not its words."""
    spelt = {name: _words(name) for name in ids}
    counts = Counter(spelt.values())
    return {words: name for name, words in spelt.items() if counts[words] == 1}


def _words(name: str) -> Words:
    return tuple(WORD.findall(name.casefold()))


def is_sure(labels: Sequence[str], ids: Sequence[str]) -> bool:
    """All of one side are named on the other, and not by numbers, which may be positions."""
    match = by_name(labels, ids)
    count = max(len(labels), len(ids))
    is_numbered = all(_may_be_a_position(label, count) for label in match)
    return len(match) == min(len(labels), len(ids)) and not is_numbered


def _may_be_a_position(label: str, count: int) -> bool:
    """An order number such as 4711 is none. A row's place, as in #3, is one whatever its size."""
    if label.isdecimal():
        return Decimal(label) <= count
    return "".join(_words(label)).isdecimal() and not label[0].isdecimal()


class Named(NamedTuple):
    jobs: Match
    machines: Match


def by_variables(model: Model, structure: Structure, data: Instance) -> Named | None:
    """By variables whose names end in two ids, however many words each has: x_gear_box_big_saw.

    None unless all such names agree on one match.
    """
    jobs, machines = _by_words(data.jobs), _by_words(data.machines)
    job_pairs, machine_pairs = set(), set()
    for i, choice in structure.choice_of.items():
        named = _ids_in(_words(model.variables[i].name), jobs, machines)
        if len(named) == 1:
            job_pairs.add((choice.job, named[0].job))
            machine_pairs.add((choice.machine, named[0].machine))
    for pairs in job_pairs, machine_pairs:
        is_one_to_one = len(dict(pairs)) == len({name for _, name in pairs}) == len(pairs)
        if not (pairs and is_one_to_one):
            return None
    return Named(dict(job_pairs), dict(machine_pairs))


def _ids_in(words: Words, jobs: Mapping[Words, str], machines: Mapping[Words, str]) -> list[Choice]:
    """The readings that leave the fewest words before the ids, which may be in either order."""
    for start in range(1, min(len(words), MOST_WORDS_BEFORE_IDS + 1)):
        found = []
        for cut in range(start + 1, min(len(words), MOST_WORDS)):
            for job, machine in permutations([words[start:cut], words[cut:]]):
                if job in jobs and machine in machines:
                    found.append(Choice(jobs[job], machines[machine]))
        if found:
            return found
    return []


def starts(labels: Sequence[str], ids: Sequence[str]) -> list[Match]:
    """The matches that the labels suggest. Any of them may be partial."""
    named = by_name(labels, ids)
    if is_sure(labels, ids):
        return [named]
    found = [named]
    for first in 0, 1:
        places = {str(at): name for at, name in enumerate(ids, start=first)}
        found.append({label: places[label] for label in labels if label in places})
    found = [match for match in found if 2 * len(match) > len(labels)]
    return [*(match for at, match in enumerate(found) if match not in found[:at]), {}]


def _paired(ours: Mapping[str, Hashable], theirs: Mapping[str, Hashable]) -> Match:
    """Those with equal keys, in their order."""
    waiting = defaultdict(list)
    for name, key in reversed(list(theirs.items())):
        waiting[key].append(name)
    return {label: waiting[key].pop() for label, key in ours.items() if waiting[key]}


def _extended(
    match: Match, ours: Mapping[str, Counter[object]], theirs: Mapping[str, Counter[object]]
) -> Match:
    """Pair those that are left: first the equal, then the most alike."""
    match = dict(match)

    def left() -> tuple[list[str], list[str]]:
        taken = set(match.values())
        return [x for x in ours if x not in match], [x for x in theirs if x not in taken]

    labels, ids = left()
    keys = {label: frozenset(ours[label].items()) for label in labels}
    match |= _paired(keys, {name: frozenset(theirs[name].items()) for name in ids})
    labels, ids = left()
    if len(labels) * len(ids) <= MOST_COMPARED:
        pairs = [(label, name) for label in labels for name in ids]
        pairs.sort(key=lambda pair: _distance(ours[pair[0]], theirs[pair[1]]))
        taken: set[str] = set()
        for label, name in pairs:
            if label not in match and name not in taken:
                match[label] = name
                taken.add(name)
    return match


def _distance(first: Counter[object], second: Counter[object]) -> int:
    return (first - second).total() + (second - first).total()


def machine_matches(model: Table, data: Table, jobs: Match, start: Match) -> Iterator[Match]:
    def traits(table: Table, named: Mapping[str, str]) -> dict[str, Counter[object]]:
        found = {}
        for machine, column in table.columns().items():
            pairs = [(named.get(job), rough(time)) for job, time in column.items()]
            found[machine] = Counter[object]([rough(table.dedicated[machine]), *pairs])
        return found

    yield _extended(
        start, traits(model, jobs), traits(data, {name: name for name in jobs.values()})
    )
    if not start and not jobs:
        yield _by_colours(model, data)


def job_match(model: Table, data: Table, start: Match, machines: Match) -> Match:
    def traits(table: Table, named: Mapping[str, str]) -> dict[str, Counter[object]]:
        found = {}
        for job, row in table.times.items():
            pairs = [(named.get(machine), rough(time)) for machine, time in row.items()]
            found[job] = Counter[object](
                [*pairs, *(machine for machine, _ in pairs), *{x for _, x in pairs}]
            )
        return found

    return _extended(start, traits(model, machines), traits(data, {v: v for v in data.dedicated}))


def _by_colours(model: Table, data: Table) -> Match:
    """Colour machines by their jobs and jobs by their machines, and break ties one at a time."""
    colours = [{v: hash(rough(x)) for v, x in table.dedicated.items()} for table in (model, data)]
    for step in range(MOST_REFINEMENTS):
        count = len(set(colours[0].values()))
        colours = [_refined(model, colours[0]), _refined(data, colours[1])]
        sizes = Counter(colours[0].values())
        if len(sizes) > count:
            continue
        tied = [(v, u) for v, u in _paired(*colours).items() if sizes[colours[0][v]] > 1]
        if not tied:
            break
        colours[0][tied[0][0]] = colours[1][tied[0][1]] = step
    return _paired(*colours)


def _refined(table: Table, colours: Mapping[str, int]) -> dict[str, int]:
    refined = dict(colours)
    for row in table.times.values():
        of_job = sum(hash((colours[machine], time)) for machine, time in row.items())
        for machine, time in row.items():
            refined[machine] += hash((of_job, time))
    return {machine: hash((colours[machine], total)) for machine, total in refined.items()}
