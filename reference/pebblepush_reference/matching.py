"""At most one job for each machine: the range t < 2w of Section 3, by augmenting paths."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping

from pebblepush_reference.choices import Choices
from pebblepush_reference.instance import Instance, JobId, Load, Machine
from pebblepush_reference.preliminaries import Jobs, Reduced
from pebblepush_reference.state import Outcome, Stuck


def fits(instance: Instance, j: JobId, v: Machine, t: Load) -> bool:
    """Job j fits beside the dedicated load of v. The paper leaves this condition unsaid."""
    return instance.dedicated_load[v] + instance.jobs[j].weight <= t


def match(instance: Instance, jobs: Jobs, t: Load, choices: Choices) -> Outcome:
    """A machine of its own for every job, or a Hall set: machines that too many jobs need."""

    def fitting_machines(j: JobId) -> Iterable[Machine]:
        return (v for v in jobs[j].machines if fits(instance, j, v, t))

    holder: dict[Machine, JobId] = {}
    start = choices.start(Reduced(instance.dedicated_load, rocks={}, pebbles=jobs))
    for j, v in start.items():
        if v not in holder and fits(instance, j, v, t):
            holder[v] = j
    unmatched = sorted(jobs.keys() - holder.values())
    for j in unmatched:
        hall_set = augment(j, fitting_machines, holder)
        if hall_set is not None:
            return Stuck(hall_set)
    return {j: v for v, j in holder.items()}


def augment(
    j: JobId, options: Callable[[JobId], Iterable[Machine]], holder: dict[Machine, JobId]
) -> list[Machine] | None:
    """Give job j a machine in `holder`, by a breadth-first search for a free one.

    If there is none, return the machines reached. They are all held, and j needs one too.
    """
    came_from: dict[Machine, Machine | None] = {}
    queue: deque[Machine | None] = deque([None])  # None stands for where j waits
    while queue:
        here = queue.popleft()
        mover = j if here is None else holder[here]
        for v in options(mover):
            if v in came_from:
                continue
            came_from[v] = here
            if v not in holder:
                shift_towards(v, j, came_from, holder)
                return None
            queue.append(v)
    return list(came_from)


def shift_towards(
    free: Machine,
    j: JobId,
    came_from: Mapping[Machine, Machine | None],
    holder: dict[Machine, JobId],
) -> None:
    """Each job on the path moves one machine on, and j takes the path's first machine."""
    previous = came_from[free]
    while previous is not None:
        holder[free] = holder[previous]
        free = previous
        previous = came_from[free]
    holder[free] = j
