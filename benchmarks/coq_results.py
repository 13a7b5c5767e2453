"""Hold the verifier against the checker that is proved in Coq, or time that checker.

    python benchmarks/coq_results.py agree [COUNT]
    python benchmarks/coq_results.py rules [COUNT]
    python benchmarks/coq_results.py time [JOBS]

`agree` draws small results, honest and tampered with, and fails on the first disagreement.
`rules` does the same on instances with rules.
`time` gives Coq's CPU time for one large result of each kind, with the library already built.
"""

import os
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

import pebblepush
from pebblepush import Instance
from pebblepush.coq.results import coq_accepts
from pebblepush.testing import generate
from pebblepush_proofs.coq_library import Library
from pebblepush_verifier import check
from pebblepush_verifier.result import result_from_document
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


def large_results(jobs: int) -> Iterator[tuple[str, Instance, dict[str, object]]]:
    planted = generate("planted", machines=jobs * 3 // 8).instance
    yield "a schedule and a count", planted, pebblepush.solve(planted).to_document()

    names = [str(v) for v in range(jobs)]
    ring = [[names[v - 1], names[v]] for v in range(jobs)]
    crowded = Instance.from_lists([2] * (jobs + 1), [*ring, ring[0]], machines=names)
    yield "a Hall set", crowded, bound(3, activated=[], hall=names)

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
    yield "job values", identical, bound(3000, values=values, caps=caps)


def bound(t: int, **proof: object) -> dict[str, object]:
    return FORMAT | {"certificate": {"t": t} | proof}


def time_each(jobs: int) -> None:
    def coq_seconds() -> float:
        return os.times().children_user + os.times().children_system

    for kind, instance, document in large_results(jobs):
        before = coq_seconds()
        verdict = pebblepush.verify(instance, document, coq=True)
        size = f"{len(instance.jobs):,} jobs, {len(instance.machines):,} machines"
        print(f"{coq_seconds() - before:6.1f} s  {kind}, {size}: {verdict}", flush=True)


if __name__ == "__main__":
    task, usual_size = {
        "agree": (agree, 20_000),
        "rules": (partial(agree, draw=with_rules), 5000),
        "time": (time_each, 2000),
    }[sys.argv[1]]
    task(int(sys.argv[2]) if len(sys.argv) > 2 else usual_size)
