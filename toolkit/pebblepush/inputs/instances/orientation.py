"""Times by machine have the same shape whichever side holds the jobs."""

import re
from collections.abc import Collection, Iterable, Sequence

from pebblepush.errors import InputError
from pebblepush.inputs.instances.columns import TablePlan, headings
from pebblepush.inputs.instances.plans import Plan
from pebblepush.inputs.values.names import kind_of_name
from pebblepush.inputs.vocabulary import ELIGIBILITY_NAMES, JOB_NAMES, JOB_WORDS, MACHINE_WORDS
from pebblepush.support.wording import shown, some_of

NUMBERED_JOB = re.compile(rf"({JOB_WORDS})[ _-]?#")
NUMBERED_MACHINE = re.compile(rf"({MACHINE_WORDS})[ _-]?#")
"""Both as `kind_of_name` gives them."""


def doubts_about_sides(plan: TablePlan, jobs: Sequence[str], options: Plan) -> list[str]:
    """For a matrix of times, unless its corner or the user says that the rows are the jobs."""
    machines = [column.name for column in plan.matrix]
    corner_says_so = not plan.table.has_keys and any(c.key in JOB_NAMES for c in plan.jobs)
    if corner_says_so or options.named_machines.issuperset(machines):
        return []
    if _are_all(NUMBERED_MACHINE, machines) or _are_all(NUMBERED_JOB, jobs):
        return []
    are_swapped = _are_all(NUMBERED_JOB, machines) or _are_all(NUMBERED_MACHINE, jobs)
    if are_swapped or len(jobs) < len(machines):
        raise InputError(
            f"are {headings(plan.matrix)} the machines? If so, name them all with --machines "
            "a,b,c. If they are the jobs, transpose the times, so that each job has a row"
        )
    return [f"{some_of(jobs, shown)} are taken as the jobs, not as the machines"]


def refuse_keyed_pairs(keys: Collection[object], levels: Iterable[str], options: Plan) -> None:
    """Under keys such as ("gear", "saw"), each time would pass for a job of its own."""
    pairs = [key for key in keys if isinstance(key, tuple) and len(key) == 2]
    if not pairs or len(pairs) < len(keys):
        return
    sides = [{str(pair[at]) for pair in pairs} for at in (0, 1)]
    has_machines = not ELIGIBILITY_NAMES.isdisjoint(levels) or any(
        side <= options.named_machines or _are_all(NUMBERED_MACHINE, side) for side in sides
    )
    if has_machines and max(map(len, sides)) < len(pairs):
        raise InputError(
            "its keys seem to pair a job with a machine. Give the times as a dict for each job, "
            "or as a table with the columns job, machine and time"
        )


def _are_all(kind: re.Pattern[str], names: Iterable[str]) -> bool:
    return all(kind.fullmatch(kind_of_name(name)) for name in names)
