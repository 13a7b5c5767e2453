"""The columns of a table of jobs that state rules: copies, together and apart."""

import re
from collections import defaultdict
from collections.abc import Sequence

from pebblepush.errors import InputError, warn
from pebblepush.inputs.instances.columns import TablePlan
from pebblepush.inputs.syntax.grids import Column
from pebblepush.inputs.syntax.literals import as_printed
from pebblepush.inputs.values.cells import Listed, Row
from pebblepush.inputs.values.marks import NO
from pebblepush.inputs.values.names import NOTHING, split_names
from pebblepush.inputs.values.numbers import NumberColumn
from pebblepush.support.wording import distinct, shown, some_of
from pebblepush_verifier.rules import Written

WHOLE_AS_FLOAT = re.compile(r"(?<=[0-9])\.0$")
"""pandas writes 2.0 for 2 in a column with gaps."""
NO_GROUP = (NO - {"0", "0.0", "n"}) | NOTHING
YES_BESIDE = {"n": "y", "f": "t"}


def rules_in(plan: TablePlan, rows: Sequence[Row], jobs: Sequence[str]) -> Written:
    """`jobs` has the job of each row."""
    together: list[list[str]] = []
    apart: list[list[str]] = []
    for column in plan.together:
        together += _groups(column, rows, jobs)
    for column in plan.apart:
        apart += _groups(column, rows, jobs)
    copies = {} if plan.copies is None else _copies(plan.copies, rows, jobs)
    return Written(copies=copies, together=tuple(together), apart=tuple(apart))


def _copies(column: Column, rows: Sequence[Row], jobs: Sequence[str]) -> dict[str, int]:
    numbers = NumberColumn(column.cells, None, True)
    copies: dict[str, int] = {}
    for (line, cells), job in zip(rows, jobs, strict=True):
        place = f"row {line}, {shown(column.name)}"
        if cells[column.at].casefold() in NOTHING:
            continue
        count = numbers.read_whole(cells[column.at], place)
        if count == 0:
            raise InputError(f"{place}: a job has 1 copy or more; remove the row to leave it out")
        if copies.setdefault(job, count) != count:
            raise InputError(f"{place}: job {shown(job)} has {copies[job]} in an earlier row")
    return {job: count for job, count in copies.items() if count > 1}


def _groups(column: Column, rows: Sequence[Row], jobs: Sequence[str]) -> list[list[str]]:
    """A cell names the groups that its job is in, or the other jobs that the rule ties it to."""
    known = set(jobs)
    members: defaultdict[str, list[str]] = defaultdict(list)
    for (_, cells), job in zip(rows, jobs, strict=True):
        for name in _names_in(cells[column.at], known):
            members[name].append(job)
    groups = {name: distinct(named) for name, named in members.items()}
    if _names_jobs(column, groups, known):
        pairs = {frozenset([job, other]): [job, other] for other in groups for job in groups[other]}
        return list(pairs.values())
    _refuse_unclear_none(column, groups)
    if groups and all(len(group) == 1 for group in groups.values()):
        raise InputError(
            f"under {shown(column.name)}, no two jobs share a group, and "
            f"{some_of(list(groups), shown)} name no jobs. "
            "Give the jobs of a group the same name there"
        )
    _note_doubts(column, groups)
    return [group for group in groups.values() if len(group) > 1]


def _refuse_unclear_none(column: Column, groups: dict[str, list[str]]) -> None:
    """Alone, N may be the north. Beside Y it is a no."""
    names = {name.casefold() for name in groups}
    for name in groups:
        if name in ("0", "-1") or YES_BESIDE.get(name.casefold()) in names:
            raise InputError(
                f"under {shown(column.name)}, is {name} a group or none? Leave the cell empty for "
                "none, and give a group another name"
            )


def _note_doubts(column: Column, groups: dict[str, list[str]]) -> None:
    place = f"under {shown(column.name)}"
    spellings: dict[str, str] = {}
    for name in groups:
        first = spellings.setdefault(name.casefold(), name)
        if first != name:
            raise InputError(
                f"{place}, are {shown(first)} and {shown(name)} one group? Spell them alike"
            )
    lonely = [name for name, group in groups.items() if len(group) == 1]
    if lonely:
        warn(f"{place}, only one job is in the group {some_of(lonely, shown)}")
    for word in sorted({"NA", "NO"}.intersection(column.cells)):
        warn(f"{place}, {word} is read as no group")


def _names_in(cell: str, jobs: set[str]) -> list[str]:
    if cell in jobs:
        return [str(cell)]
    cell = as_printed(cell)
    names = list(map(str, cell.items)) if isinstance(cell, Listed) else split_names(cell)
    if len(names) == 1 and jobs.issuperset(names[0].split()):
        names = names[0].split()
    names = [name if name in jobs else WHOLE_AS_FLOAT.sub("", name) for name in names]
    return [name for name in names if name.casefold() not in NO_GROUP]


def _names_jobs(column: Column, groups: dict[str, list[str]], jobs: set[str]) -> bool:
    strangers = [name for name in groups if name not in jobs]
    says_jobs = column.key.endswith(("with", "from", "as"))
    if column.key.endswith("group") or (len(strangers) == len(groups) and not says_jobs):
        return False
    name = shown(column.name)
    if strangers:
        raise InputError(
            f"under {name}, {shown(strangers[0])} is no job. If the cells name groups, head the "
            "column `together group` or `apart group`"
        )
    is_after_a_member = any(label in group for label, group in groups.items())
    is_numbered = all(label.isdecimal() for label in groups)
    if (is_after_a_member or is_numbered) and not says_jobs:
        raise InputError(
            f"do the cells under {name} name groups, or other jobs? Head the column `together "
            "group` or `apart group` for groups, and `together with` or `apart from` for jobs"
        )
    return True
