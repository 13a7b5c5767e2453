"""Hold the verifier against the checker that is proved in Coq, or time that checker.

    python benchmarks/coq_results.py agree [COUNT]
    python benchmarks/coq_results.py rules [COUNT]
    python benchmarks/coq_results.py extracted [COUNT]
    python benchmarks/coq_results.py time [JOBS]

`agree` draws small results, honest and tampered with, and fails on the first disagreement.
`rules` does the same on instances with rules.
`extracted` gives both kinds to the extracted program, as files.
`time` gives that program's CPU time for one large result of each kind.
"""

import os
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from pebblepush import Instance
from pebblepush.coq.results import coq_accepts
from pebblepush_proofs.coq_library import Library
from pebblepush_proofs.coq_program import program
from pebblepush_verifier import check
from pebblepush_verifier.result import result_from_document
from program_comparison import agrees, answer_on, random_documents, verdict_of_verifier
from random_results import FORMAT, random_bare_result, random_result
from ruled_results import random_ruled_result

BATCH = 1000


def with_rules(random: Random) -> tuple[Instance, dict[str, object]]:
    document, result = random_ruled_result(random)
    return Instance.from_document(document), result


def agree(
    count: int, draw: Callable[[Random], tuple[Instance, dict[str, object]]] = random_result
) -> None:
    library, random = Library.find(), Random(1)
    verdicts: Counter[str] = Counter()
    while verdicts.total() < count:
        pairs = []
        for k in range(min(BATCH, count - verdicts.total())):
            instance, document = draw(random) if k % 10 else random_bare_result(random)
            pairs.append((instance, result_from_document(document)))
        for pair, accepted in zip(pairs, coq_accepts(library, pairs), strict=True):
            verdict = check.verify(*pair)
            if bool(verdict) != accepted:
                sys.exit(f"Coq disagrees with {verdict} on {pair}")
            verdicts[verdict.condition or verdict.status] += 1
    for condition, times in verdicts.most_common():
        print(f"{times:>8,}  {condition}")
    print(f"{count:>8,}  results, and no disagreement")


def agree_with_program(count: int) -> None:
    random = Random(1)
    verdicts: Counter[str] = Counter()
    with program(Library.find()) as built:
        for _ in range(count):
            instance, result = random_documents(random)
            verdict = verdict_of_verifier(instance, result)
            if not agrees(verdict, answer_on(built, instance, result)):
                sys.exit(f"the program disagrees with {verdict} on {instance} and {result}")
            verdicts[verdict.condition or verdict.status] += 1
    for condition, times in verdicts.most_common():
        print(f"{times:>8,}  {condition}")
    print(f"{count:>8,}  results, and no disagreement")


def large_results(jobs: int) -> Iterator[tuple[str, Instance, dict[str, object]]]:
    machines = jobs // 10
    lists = [[str(j % machines), str((j + 1) % machines)] for j in range(10 * machines)]
    even = Instance.from_lists([3] * len(lists), lists)
    schedule = {
        "makespan": 30,
        "assignment": {j: vs[0] for j, vs in zip(even.jobs, lists, strict=True)},
    }
    yield "a schedule and a count", even, bound(29, activated=list(even.machines)) | schedule
    values, caps = dict.fromkeys(even.jobs, 1), dict.fromkeys(even.machines, 9)
    yield "job values, listed machines", even, bound(29, values=values, caps=caps)

    names = [str(v) for v in range(jobs)]
    ring = [[names[v - 1], names[v]] for v in range(jobs)]
    crowded = Instance.from_lists([2] * (jobs + 1), [*ring, ring[0]], machines=names)
    yield "a Hall set", crowded, bound(3, activated=[], hall=names)
    roaming = Instance.from_lists([2] * (jobs + 1), machines=names)
    yield "a Hall set, jobs that go anywhere", roaming, bound(3, activated=[], hall=names)

    rings = [[f"{k}.{(v - 1) % 100}", f"{k}.{v}"] for k in range(jobs // 100) for v in range(100)]
    chained = Instance.from_lists([2] * (len(rings) + 1), [*rings, rings[-100]])
    around = list(zip(chained.jobs[-101:], [*rings[-100:], rings[-100]], strict=True))
    (first, (u, v)), (last, _) = around[0], around[-1]
    cases = {u: chain_of_cases([(last, v), *((j, vs[1]) for j, vs in around[1:-2])], around[-2][0])}
    cases[v] = chain_of_cases([(j, vs[1]) for j, vs in around[1:-1]], last)
    yield "200 cases", chained, bound(3, job=first, cases=cases)

    pairs = [names[2 * k : 2 * k + 2] for k in range(jobs // 3)]
    pebbles = 2 * len(pairs) + 1
    systems = Instance.from_lists([10] * len(pairs) + [4] * pebbles, pairs + [None] * pebbles)
    activated, groups = list(systems.machines), [{"machines": pair} for pair in pairs]
    yield "a count with many groups", systems, bound(10, activated=activated, groups=groups)
    yield "a bare count", systems, bound(10, activated=activated)

    half = jobs // 2
    random = Random(0)
    weights = [random.randint(1001, 1500) for _ in range(2 * half + 1)]
    identical = Instance.from_lists(weights, machines=half)
    values, caps = dict.fromkeys(identical.jobs, 1), dict.fromkeys(identical.machines, 2)
    yield "job values, jobs that go anywhere", identical, bound(3000, values=values, caps=caps)


def chain_of_cases(forced: list[tuple[str, str]], stuck: str) -> dict[str, object]:
    """Each job fits on one machine only, and then the last fits nowhere."""
    proof: dict[str, object] = {"job": stuck, "cases": {}}
    for job, machine in reversed(forced):
        proof = {"job": job, "cases": {machine: proof}}
    return proof


def bound(t: int, **proof: object) -> dict[str, object]:
    return FORMAT | {"certificate": {"t": t} | proof}


def time_each(jobs: int) -> None:
    def coq_seconds() -> float:
        return os.times().children_user + os.times().children_system

    with program(Library.find()) as built:
        for kind, instance, document in large_results(jobs):
            before = coq_seconds()
            answer = answer_on(built, instance.to_document(), document).stdout.strip()
            size = f"{len(instance.jobs):,} jobs, {len(instance.machines):,} machines"
            print(f"{coq_seconds() - before:6.2f} s  {kind}, {size}: {answer}", flush=True)


if __name__ == "__main__":
    task, usual_size = {
        "agree": (agree, 20_000),
        "rules": (partial(agree, draw=with_rules), 5000),
        "extracted": (agree_with_program, 20_000),
        "time": (time_each, 20_000),
    }[sys.argv[1]]
    task(int(sys.argv[2]) if len(sys.argv) > 2 else usual_size)
