"""Time the checkers that are extracted from Coq.

    python benchmarks/coq_times.py [kinds] [commands] [million]

`kinds` gives the program's CPU time for a result of each kind, at two sizes.
`commands` times `verify --coq` on 20,000 jobs, and `replay --coq` on 715.
`million` times `verify --coq` on a million jobs.
With no word it does all three. Memory is that of the largest process.
"""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from pebblepush import Instance
from pebblepush.support.output import json_text
from pebblepush.testing import generate
from pebblepush_proofs.coq_library import Library
from pebblepush_proofs.coq_program import Program, program
from pebblepush_verifier.result import FORMAT_WITH_RULES
from program_comparison import answer_on
from random_results import FORMAT
from rules import large_document
from scale import ROOT, timed, write_apart

SIZES = 20_000, 200_000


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

    ruled = even.to_document() | {
        "speeds": dict.fromkeys(even.machines[::2], 2),
        "max_jobs": dict.fromkeys(even.machines[::2], 10),
        "together": [[even.jobs[v], even.jobs[v + machines]] for v in range(0, machines, 2)],
        "apart": [[even.jobs[v], even.jobs[v + 1]] for v in range(0, machines, 2)],
    }
    by_rules = bound(29, values=values, caps=caps | ruled["max_jobs"])
    by_rules["format"] = FORMAT_WITH_RULES
    yield (
        "a schedule and job values, with rules",
        Instance.from_document(ruled),
        by_rules | schedule,
    )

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


def seconds_of_children() -> float:
    return os.times().children_user + os.times().children_system


def seconds_to_verify(built: Program, instance: Instance, result: dict[str, object]) -> float:
    before = seconds_of_children()
    answer = answer_on(built, instance.to_document(), result)
    if not answer.accepted:
        sys.exit(f"the program refuses a true result: {answer.stdout}{answer.stderr}")
    return seconds_of_children() - before


def time_kinds(built: Program) -> None:
    print(*(f"{jobs:>8,}" for jobs in SIZES), " jobs")
    for results in zip(*map(large_results, SIZES), strict=True):
        for _, instance, result in results:
            print(f"{seconds_to_verify(built, instance, result):6.2f} s", end=" ")
        print("", results[0][0])


def time_verifying(label: str, instance: Path, gap: str) -> None:
    """Python waits for the program, so the two peaks together bound the memory of `--coq`."""
    result = instance.with_suffix(".result.json")
    timed(ROOT, "pebblepush", "solve", instance, "-o", result, "--gap", gap)
    for options in [], ["--coq"]:
        timing = timed(ROOT, "pebblepush", "verify", instance, result, *options)
        print(f"{' '.join(['verify', *options]):<13}{label:<24}{timing}")


def time_commands(built: Program) -> None:
    instance, log = built.folder / "jobs.json", built.folder / "run.jsonl"
    write_apart(instance, 20_000, heaviest=100)
    time_verifying("20,000 jobs", instance, gap="2%")
    instance.write_text(json_text(large_document(Random(0), share_anywhere=0)))
    time_verifying("20,000 jobs with rules", instance, gap="2%")

    instance.write_text(generate("planted", machines=260).instance.to_json())
    timed(ROOT, "pebblepush", "decide", instance, "--t", 100, "--start", "first", "--log", log)
    print(
        f"{'replay --coq':<13}{'715 jobs':<24}{timed(ROOT, 'pebblepush', 'replay', log, '--coq')}"
    )


def time_million(built: Program) -> None:
    instance = built.folder / "jobs.json"
    write_apart(instance, 1_000_000, heaviest=100)
    time_verifying("1,000,000 jobs", instance, gap="10%")


# A child's peak memory starts from ours, so `kinds`, which makes ours large, comes last.
TASKS = {"commands": time_commands, "million": time_million, "kinds": time_kinds}

if __name__ == "__main__":
    chosen = set(sys.argv[1:] or TASKS)
    if not chosen <= TASKS.keys():
        sys.exit(__doc__)
    sys.stdout.reconfigure(line_buffering=True)
    with program(Library.find()) as extracted:
        for name, task in TASKS.items():
            if name in chosen:
                task(extracted)
