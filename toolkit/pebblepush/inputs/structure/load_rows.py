"""The rows that bound a machine's load by the objective, perhaps through other variables."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from pebblepush.inputs.structure.job_rows import inverse, is_fixed, sides_of
from pebblepush.support.exact import Number
from pebblepush_verifier.consequences import Consequences, Form, Multipliers
from pebblepush_verifier.model import Row

LONGEST_CHAIN = 4


class Load(NamedTuple):
    rows: Multipliers
    carriers: Sequence[int]
    """For each of the rows, the variable that it takes out of the form."""
    form: Form
    """It is at most the makespan's term in the cost."""
    choices: Sequence[int]
    has_a_rival: bool = False
    """Other rows put the same choices below the makespan, with other amounts."""


def loads_below(known: Consequences, makespan: int, job_of: Mapping[int, int]) -> list[Load]:
    """`job_of` is by choice variable. No choice is in two loads, and no job twice in one."""
    chosen: list[Load] = []
    place_of: dict[int, int] = {}
    """By choice, the place of its load among the chosen."""
    for load in sorted(_chains(known, makespan, job_of), key=_fullness, reverse=True):
        is_one_machine = len({job_of[i] for i in load.choices}) == len(load.choices)
        if not (is_one_machine and _is_load(known, load)):
            continue
        if place_of.keys().isdisjoint(load.choices):
            place_of |= dict.fromkeys(load.choices, len(chosen))
            chosen.append(load)
        elif load.choices[0] in place_of:
            at = place_of[load.choices[0]]
            if _is_rival(load, chosen[at]):
                chosen[at] = chosen[at]._replace(has_a_rival=True)
    return chosen if place_of else []


def _fullness(load: Load) -> tuple[int, Number]:
    return len(load.choices), load.form.constant + sum(load.form.terms[i] for i in load.choices)


def _is_rival(load: Load, chosen: Load) -> bool:
    if len(load.choices) != len(chosen.choices) or set(load.choices) != set(chosen.choices):
        return False
    has_other_times = any(load.form.terms[i] != chosen.form.terms[i] for i in load.choices)
    return has_other_times or load.form.constant != chosen.form.constant


def _is_load(known: Consequences, load: Load) -> bool:
    """With no choice in it, it has to be a dedicated load alone."""
    others = load.form.terms.keys() - load.choices
    if not load.choices and not all(is_fixed(known, i) for i in others):
        return False
    return all(known.least(i, load.form.terms[i]) is not None for i in others)


def _chains(known: Consequences, makespan: int, job_of: Mapping[int, int]) -> Iterator[Load]:
    """Replace the makespan by what a row puts under it, and so on. Each variable is tried once."""
    rows_with: defaultdict[int, list[Row]] = defaultdict(list)
    for row in known.model.rows:
        for i in row.terms:
            if i not in job_of:
                rows_with[i].append(row)
    waiting = deque([(makespan, Load({}, [], Form({makespan: known.model.cost[makespan]}, 0), []))])
    tried = {makespan}
    while waiting:
        carrier, before = waiting.popleft()
        for row in rows_with[carrier]:
            multiplier = -before.form.terms[carrier] * inverse(row.terms[carrier])
            if row.name in before.rows or (1 if multiplier > 0 else -1) not in sides_of(row):
                continue
            form = known.added({row.name: multiplier}, before.form)
            choices = [i for i, a in form.terms.items() if a > 0 and i in job_of]
            rows = {**before.rows, row.name: multiplier}
            load = Load(rows, [*before.carriers, carrier], form, choices)
            yield load
            for i in form.terms if len(rows) < LONGEST_CHAIN else ():
                if i not in job_of and i not in tried and known.upper[i] not in (0, 1):
                    tried.add(i)
                    waiting.append((i, load))
