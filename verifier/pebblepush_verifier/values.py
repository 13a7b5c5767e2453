"""Job values: the jobs are worth more than all the machines can hold."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from attrs import frozen

from pebblepush_verifier.claims import Claim, RejectedError, total
from pebblepush_verifier.documents import shown
from pebblepush_verifier.knapsack import Knapsacks, Pair, best_within
from pebblepush_verifier.result import Values
from pebblepush_verifier.rule import Case


@frozen
class ValuedJobs:
    """The jobs that have a value, by where they may go."""

    anywhere: list[Pair]
    listed: Mapping[int, list[Pair]]  # for each machine, the other free jobs that may use it
    settled: Mapping[int, int]  # for each machine, the value of the jobs that have no other


def values_claims(case: Case, proof: Values) -> Iterator[Claim]:
    jobs = _valued_jobs(case, proof.values)
    caps = {case.machine(name): cap for name, cap in proof.caps.items()}
    knapsacks = Knapsacks()
    for listed, machines in _kinds_of_machine(case, jobs).items():  # condition 1
        most_room = max(map(case.room, machines))
        pairs = knapsacks.undominated([*jobs.anywhere, *listed], most_room)
        for v in machines:
            best = best_within(pairs, case.room(v))
            yield _cap_claim(case, v, best, jobs.settled.get(v, 0), caps.get(v, 0))
    yield Claim(  # condition 2
        "values-exceed-caps",
        f"(> {total(proof.values.values())} {total(caps.values())})",
        f"{case.label}the values sum to {sum(proof.values.values())}, "
        f"which is no more than the caps, {sum(caps.values())}",
    )


def _valued_jobs(case: Case, values: Mapping[str, int]) -> ValuedJobs:
    anywhere: list[Pair] = []
    listed: defaultdict[int, list[Pair]] = defaultdict(list)
    settled: defaultdict[int, int] = defaultdict(int)
    for name, value in values.items():
        j = case.index.job_number.get(name)
        if j is None:
            raise RejectedError("certificate-jobs-known", f"no job {shown(name)}")
        job = Pair(case.instance.weights[j], value)
        if not case.is_free(j):  # its weight is in the dedicated load already
            settled[case.machines_of(j)[0]] += value
        elif case.may_go_anywhere(j):
            anywhere.append(job)
        else:
            for v in case.machines_of(j):
                listed[v].append(job)
    return ValuedJobs(anywhere, listed, settled)


def _kinds_of_machine(case: Case, jobs: ValuedJobs) -> dict[tuple[Pair, ...], list[int]]:
    """Machines that choose among the same pairs are of one kind, and share a knapsack."""
    kinds = defaultdict(list)
    for v in range(len(case.dedicated)):
        if case.room(v) >= 0:  # any other is past t already, whatever it holds
            kinds[tuple(sorted(jobs.listed.get(v, ())))].append(v)
    return kinds


def _cap_claim(case: Case, v: int, best: Pair, settled: int, cap: int) -> Claim:
    load = case.instance.text(case.dedicated[v] + best.weight)
    return Claim(
        "caps-hold",
        f"(<= (+ {settled} {best.value}) {cap})",
        f"{case.label}machine {shown(case.instance.machines[v])} can hold jobs worth "
        f"{settled + best.value} at a load of {load}, and its cap is {cap}",
    )
