"""Section 2: rocks, pebbles, and the preprocessing of Proposition 1."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from attrs import field, frozen

from pebblepush_reference.instance import Instance, Job, JobId, Load, Machine, Placement

Jobs = Mapping[JobId, Job]


@frozen(eq=False)
class Component:
    """A connected part of a rock graph. After preprocessing, it is a system (Definition 2)."""

    machines: Sequence[Machine]
    rocks: Sequence[JobId]

    @property
    def cycles(self) -> int:
        return len(self.rocks) - len(self.machines) + 1


@frozen
class Reduced:
    """An instance as Proposition 1 describes it, and what `lift` needs to undo that."""

    dedicated_load: Sequence[Load]
    rocks: Jobs
    pebbles: Jobs
    forced: Mapping[JobId, Machine] = field(factory=dict)
    parallel: Sequence[tuple[JobId, JobId]] = ()


def overfull_component(machines: range, rocks: Jobs) -> Component | None:
    """A component with more than one cycle. It has more rocks than machines, so OPT ≥ t+1."""
    for component in components(machines, rocks):
        if component.cycles > 1:
            return component
    return None


def preprocess(instance: Instance, all_rocks: Jobs) -> Reduced:
    """Proposition 1, for a rock graph with at most one cycle in each component."""
    dl = list(instance.dedicated_load)
    rocks = dict(all_rocks)
    pebbles = {p: job for p, job in instance.movable.items() if p not in rocks}

    # Direct all edges away from a cycle. Each rock becomes dedicated load where it points.
    forced = rocks_forced_by_cycles(instance.machines, rocks)
    for r, v in forced.items():
        dl[v] += rocks[r].weight
        del rocks[r]

    # Eliminate the cycles of length 2.
    parallel = parallel_pairs(instance.machines, rocks)
    for r1, r2 in parallel:
        u, v = rocks[r1].machines
        shared, rest = split_parallel(rocks[r1].weight, rocks[r2].weight)
        del rocks[r1], rocks[r2]
        dl[u] += shared
        dl[v] += shared
        if rest > 0:
            pebbles[r1] = Job(rest, all_rocks[r1].machines)

    return Reduced(dl, rocks, pebbles, forced, parallel)


def rocks_forced_by_cycles(machines: range, rocks: Jobs) -> dict[JobId, Machine]:
    """A cycle's rocks fill its machines, so every other rock of its component points away.

    They are found from the outside in: a machine with one rock left is the head of that rock.
    """
    rocks_at = [set(at) for at in incidence(machines, rocks)]
    to_try: list[Machine] = []
    for component in components(machines, rocks):
        if component.cycles > 0:
            to_try += component.machines
    forced = {}
    while to_try:
        v = to_try.pop()
        if len(rocks_at[v]) == 1:
            r = rocks_at[v].pop()
            forced[r] = v
            u = other_end(rocks[r], v)
            rocks_at[u].remove(r)
            to_try.append(u)
    return forced


def parallel_pairs(machines: range, rocks: Jobs) -> list[tuple[JobId, JobId]]:
    """The cycles of length 2, each with its heavier rock first. Nothing hangs from them now."""
    pairs = []
    for component in components(machines, rocks):
        if component.cycles > 0 and len(component.rocks) == 2:
            r, s = component.rocks
            pairs.append((r, s) if rocks[r].weight >= rocks[s].weight else (s, r))
    return pairs


def split_parallel(heavier: Load, lighter: Load) -> tuple[Load, Load]:
    """What each end of two parallel rocks is sure to carry, and the pebble that is left."""
    return lighter, heavier - lighter


def lift(instance: Instance, reduced: Reduced, placed: Mapping[JobId, Machine]) -> Placement:
    """Turn a schedule of the reduced instance into one of the original, with the same loads."""
    placement = complete(instance, {**placed, **reduced.forced})
    for heavier, lighter in reduced.parallel:  # the heavier rock has gone where its pebble went
        placement[lighter] = other_end(instance.jobs[lighter], placement[heavier])
    return placement


def complete(instance: Instance, placed: Mapping[JobId, Machine]) -> list[Machine]:
    """The jobs that were left out go on their first machine."""
    return [placed.get(j, job.machines[0]) for j, job in enumerate(instance.jobs)]


def other_end(rock: Job, v: Machine) -> Machine:
    return rock.machines[0] if rock.machines[1] == v else rock.machines[1]


def incidence(machines: range, rocks: Jobs) -> list[list[JobId]]:
    """The rocks at each machine."""
    rocks_at: list[list[JobId]] = [[] for _ in machines]
    for r, rock in rocks.items():
        for v in rock.machines:
            rocks_at[v].append(r)
    return rocks_at


def walk(
    root: Machine, rocks: Jobs, unwalked: list[list[JobId]]
) -> Iterator[tuple[JobId, Machine]]:
    """Each rock connected to the root, and its far end, depth first. Uses up `unwalked`.

    In a tree or a cycle no machine is the far end twice, and in a tree the root never is.
    """
    path = [root]
    walked = set()
    while path:
        v = path[-1]
        if not unwalked[v]:
            path.pop()
            continue
        r = unwalked[v].pop()
        if r not in walked:
            walked.add(r)
            u = other_end(rocks[r], v)
            path.append(u)
            yield r, u


def components(machines: range, rocks: Jobs) -> list[Component]:
    unwalked = incidence(machines, rocks)
    found = []
    seen: set[Machine] = set()
    for root in machines:
        if root not in seen:
            far_end = dict(walk(root, rocks, unwalked))
            found.append(Component(sorted({root, *far_end.values()}), list(far_end)))
            seen.update(far_end.values())
    return found


def orient(machines: range, rocks: Jobs, roots: Iterable[Machine] = ()) -> dict[JobId, Machine]:
    """One rock at most for each machine, and none for the first of `roots` in each tree."""
    unwalked = incidence(machines, rocks)
    heads: dict[JobId, Machine] = {}
    for root in (*roots, *machines):
        heads.update(walk(root, rocks, unwalked))
    return heads
