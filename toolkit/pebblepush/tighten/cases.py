"""Decide a guess t by cases on where a job goes, with a load count at each leaf.

Jobs may be split between machines until a case places them. If even that fails, the machines
reached are the leaf's count. A case that its proof does not depend on is left out of the tree,
and one case serves all machines that are twins.
"""

from collections.abc import Callable, Sequence
from functools import partial

from attrs import frozen

from pebblepush.results.certificates import Cases, Proof
from pebblepush.tighten.clock import ProofSize
from pebblepush.tighten.packing import families
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.split_jobs import SplitJobs
from pebblepush_reference.certificate import Certificate, Group
from pebblepush_reference.instance import Instance
from pebblepush_verifier.result import MAX_SPLIT_DEPTH

MOST_PAIRS = 20_000
MOST_NODES = 40_000


def suits(problem: Instance) -> bool:
    return sum(len(job.machines) for job in problem.movable.values()) <= MOST_PAIRS


def decide(
    problem: Instance,
    t: int,
    start: Sequence[int],
    budget: int,
    has_time_to_verify: Callable[[ProofSize], bool],
) -> Proof | list[int] | None:
    """A proof that OPT > t, a placement within t, or None if the budget or the time ran out."""
    search = _Search(SplitJobs(problem, t, start), families(problem), budget, has_time_to_verify)
    found = search.decide(depth=0)
    return found.proof if isinstance(found, _Refutation) else found


@frozen
class _Refutation:
    proof: Proof
    depends_on: set[int]  # the placed jobs without which it would not hold
    nodes: int


class _Search:
    def __init__(
        self,
        schedule: SplitJobs,
        family: Sequence[int],
        budget: int,
        has_time_to_verify: Callable[[ProofSize], bool],
    ) -> None:
        self.schedule = schedule
        self.family = family
        self.budget = budget
        self.has_time_to_verify = has_time_to_verify
        self.nodes = 0  # in all the proofs that are still wanted

    def decide(self, depth: int) -> _Refutation | list[int] | None:
        if self.schedule.work > self.budget or depth >= MAX_SPLIT_DEPTH:
            return None
        if self.nodes > MOST_NODES or not self.has_time_to_verify(ProofSize(self.nodes)):
            return None
        too_full = self.schedule.balance()
        if too_full is not None:
            return self._count(too_full)
        j = self.schedule.most_urgent_split_job()
        if j is None:
            return self.schedule.placement()
        return self._split(j, depth)

    def _count(self, machines: list[int]) -> _Refutation:
        """A placed job matters only if it could otherwise leave these machines."""
        schedule, inside = self.schedule, set(machines)
        depends_on = set()
        for v in machines:
            for j in schedule.placed[v]:
                if not inside.issuperset(schedule.jobs[j].machines):
                    depends_on.add(j)
        self.nodes += 1
        return _Refutation(Certificate(schedule.t, [Group(sorted(machines))]), depends_on, 1)

    def _split(self, j: int, depth: int) -> _Refutation | list[int] | None:
        schedule = self.schedule
        cases: dict[int, Proof] = {}
        twins: dict[int, int] = {}
        first_alike: dict[tuple[int, int], int] = {}
        depends_on: set[int] = set()
        nodes = 0
        for v in sorted(schedule.jobs[j].machines, key=lambda v: -schedule.parts[v].get(j, 0)):
            if not schedule.fits(j, v):
                depends_on |= schedule.placed[v]
                continue
            twin = first_alike.setdefault((self.family[v], schedule.fixed_load[v]), v)
            if twin != v:
                twins[v] = twin
                depends_on |= schedule.placed[twin] | schedule.placed[v]
                continue
            schedule.place(j, v)
            found = self.decide(depth + 1)
            schedule.release(j, v)
            if not isinstance(found, _Refutation):
                return found
            if j not in found.depends_on:  # it holds wherever j goes, so the other cases can go
                self.nodes -= nodes
                return found
            cases[v] = found.proof
            nodes += found.nodes
            depends_on |= found.depends_on
        self.nodes += 1
        return _Refutation(Cases(schedule.t, j, cases, twins), depends_on - {j}, nodes + 1)


def turns(search: Search) -> list[Turn]:
    return (
        [partial(_try_cases, search)]
        if suits(search.problem) and not search.leaves_it_to_lp
        else []
    )


def _try_cases(search: Search) -> None:
    """Try to close the gap outright. Failing that, look nearer and nearer to the bound."""
    best = search.best
    t = best.makespan - 1
    while not search.is_over():
        found = decide(
            search.problem, t, best.placement, search.budget, search.clock.has_time_to_verify
        )
        if isinstance(found, list):
            best.offer_schedule(found)
            t = best.makespan - 1
        elif found is not None:
            best.offer_proof(found)
            return
        elif t == best.bound:
            return
        else:
            t = best.bound + (t - best.bound) // 4
