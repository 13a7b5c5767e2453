"""What a machine may hold within t under the rules, in a case that has placed some jobs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, Self

from attrs import evolve, frozen

from pebblepush_verifier.claims import RejectedError
from pebblepush_verifier.documents import shown
from pebblepush_verifier.instance import Instance, rules_of
from pebblepush_verifier.rule import Index
from pebblepush_verifier.rules import Rules


@frozen(eq=False)
class Bundle:
    """Jobs that `together` ties to one machine. Most jobs are a bundle by themselves."""

    jobs: Sequence[int]
    groups: Sequence[int]
    """The `apart` groups of its jobs, lowest first."""
    times: Mapping[int, int] | None
    """On each machine that all its jobs may use. None if that is any machine, at its speed."""
    weight: int


class Need(NamedTuple):
    """What a bundle takes of a machine. A machine with no cap has no places, and none is taken."""

    time: int
    places: int


def bundles_of(instance: Instance) -> list[Bundle]:
    """For each job, its bundle."""
    rules = rules_of(instance)
    members = [[j] for j in range(len(instance.jobs))]
    for first, *others in rules.together:
        for j in others:
            smaller, larger = sorted([members[first], members[j]], key=len)
            if smaller is not larger:
                larger += smaller
                for k in smaller:
                    members[k] = larger
    groups = defaultdict(list)
    for number, group in enumerate(rules.apart):
        for j in group:
            groups[j].append(number)
    bundles: dict[int, Bundle] = {}
    for jobs in members:
        if jobs[0] not in bundles:
            its_groups = sorted(number for j in jobs for number in groups.get(j, ()))
            clashes_with_itself = len(set(its_groups)) < len(its_groups)
            times = {} if clashes_with_itself else _times(instance, rules, jobs)
            weight = sum(rules.weights[j] for j in jobs)
            bundles[jobs[0]] = Bundle(sorted(jobs), its_groups, times, weight)
    return [bundles[jobs[0]] for jobs in members]


def _times(instance: Instance, rules: Rules, jobs: Sequence[int]) -> dict[int, int] | None:
    everything = len(instance.machines)
    choosy = [
        instance.eligible[j]
        for j in jobs
        if j in rules.times or len(instance.eligible[j]) < everything
    ]
    if not choosy:
        return None
    shared = set(choosy[0]).intersection(*choosy[1:])
    return {v: sum(rules.time(j, v) for j in jobs) for v in sorted(shared)}


@frozen
class Holding:
    """The bundles that are placed have used up room and places, and keep their group-mates away."""

    index: Index
    rules: Rules
    bundles: Sequence[Bundle]
    room: Sequence[int]
    places: Sequence[int]
    taken_groups: Mapping[int, frozenset[int]]
    placed: frozenset[Bundle]
    label: str  # how a message about this case begins

    @classmethod
    def of(cls, instance: Instance, t: int) -> Self:
        rules = rules_of(instance)
        room = [t - load for load in instance.dedicated]
        places = [rules.max_jobs.get(v, 0) for v in range(len(room))]
        return cls(Index(instance), rules, bundles_of(instance), room, places, {}, frozenset(), "")

    def need(self, bundle: Bundle, v: int) -> Need | None:
        """None if the bundle does not fit on v, or may not go there."""
        time = (
            self.rules.at_speed(bundle.weight, v) if bundle.times is None else bundle.times.get(v)
        )
        places = len(bundle.jobs) if v in self.rules.max_jobs else 0
        if time is None or time > self.room[v] or places > self.places[v]:
            return None
        if v in self.taken_groups and not self.taken_groups[v].isdisjoint(bundle.groups):
            return None
        return Need(time, places)

    def fitting(self, bundle: Bundle) -> Iterator[tuple[int, Need]]:
        for v in range(len(self.room)) if bundle.times is None else bundle.times:
            need = self.need(bundle, v)
            if need is not None:
                yield v, need

    def placing(self, bundle: Bundle, v: int, need: Need) -> Self:
        room, places = list(self.room), list(self.places)
        room[v] -= need.time
        places[v] -= need.places
        groups = self.taken_groups.get(v, frozenset()).union(bundle.groups)
        instance = self.index.instance
        job, machine = instance.jobs[bundle.jobs[0]], instance.machines[v]
        return evolve(
            self,
            room=room,
            places=places,
            taken_groups={**self.taken_groups, v: groups},
            placed=self.placed | {bundle},
            label=f"with job {shown(job)} on {shown(machine)}, ",
        )

    def are_twins(self, u: int, v: int) -> bool:
        """They offer each free bundle the same, so they can trade all of theirs."""
        if self.room[u] != self.room[v] or self.places[u] != self.places[v]:
            return False
        free = [bundle for bundle in self.bundles if bundle not in self.placed]
        return all(self.need(bundle, u) == self.need(bundle, v) for bundle in free)

    def free_bundle(self, job: str, condition: str) -> Bundle:
        """The bundle of a job that a certificate names."""
        j = self.index.job_number.get(job)
        if j is None or self.bundles[j] in self.placed:
            raise RejectedError(
                condition, f"{self.label}job {shown(job)} is unknown or already placed"
            )
        return self.bundles[j]
