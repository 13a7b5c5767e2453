"""Instances with rules: unrelated machines, every rule at scale, and small ones by brute force.

python benchmarks/rules.py unrelated FOLDER [SEED]  # writes 28 files, for compare.py
python benchmarks/rules.py large [SEED]
python benchmarks/rules.py small [COUNT]
"""

import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from pebblepush.support.output import csv_text, json_text
from ruled import mixed_document, outcome_against_brute_force
from scale import ROOT, timed

SIZES = [(40, 5), (100, 10), (100, 30), (200, 20)]
RANGES = [(1, 100), (10, 100), (100, 120), (100, 200), (1000, 1100)]
FAMILIES = [*(f"u{low}-{high}" for low, high in RANGES), "jobs", "machines"]


def unrelated_times(family: str, jobs: int, machines: int, random: Random) -> list[list[int]]:
    """The seven distributions of Fanjul-Peyro and Ruiz's benchmark."""
    of_job = [random.randint(1, 100) if family == "jobs" else 0 for _ in range(jobs)]
    of_machine = [random.randint(1, 100) if family == "machines" else 0 for _ in range(machines)]
    low, high = map(int, family[1:].split("-")) if family.startswith("u") else (1, 20)
    return [[a + b + random.randint(low, high) for b in of_machine] for a in of_job]


def write_unrelated(folder: str, seed: str = "0") -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    random = Random(int(seed))
    for family in FAMILIES:
        for jobs, machines in SIZES:
            rows = [["job", *(f"m{v + 1}" for v in range(machines))]]
            for j, times in enumerate(unrelated_times(family, jobs, machines, random)):
                rows.append([f"j{j + 1}", *map(str, times)])
            Path(folder, f"{family}-n{jobs}-m{machines}.csv").write_text(csv_text(rows, ","))


def large_document(random: Random, share_anywhere: float) -> dict[str, object]:
    """Each job has a home that obeys the rules, so there is a schedule."""
    machines = [f"m{v}" for v in range(2000)]
    jobs, homes = [], {}
    at_home: dict[str, list[str]] = {v: [] for v in machines}
    for j in range(19_800):
        name, weight = f"j{j}", random.randint(1, 100)
        usable = random.sample(machines, random.randint(3, 6))
        homes[name] = usable[0]
        at_home[usable[0]].append(name)
        if j < 200:
            jobs.append({"id": name, "weight": weight, "copies": 2})
        elif random.random() < share_anywhere:
            jobs.append({"id": name, "weight": weight})
        elif random.random() < 0.3:
            jobs.append(
                {"id": name, "weights": {v: weight + random.randint(0, 30) for v in usable}}
            )
        else:
            jobs.append({"id": name, "weight": weight, "machines": usable})
    single = {job["id"] for job in jobs if "copies" not in job}
    pairs = [held[-2:] for held in random.sample(list(at_home.values()), 500)]
    trios = [random.sample(list(homes), 3) for _ in range(1000)]
    capped = random.sample(machines, 600)
    return {
        "machines": machines,
        "jobs": jobs,
        "dedicated": {v: random.randint(1, 50) for v in random.sample(machines, 200)},
        "speeds": {v: random.choice([2, 3]) for v in random.sample(machines, 400)},
        "max_jobs": {v: len(at_home[v]) + 2 for v in capped},
        "together": [pair for pair in pairs if single.issuperset(pair)],
        "apart": [trio for trio in trios if len({homes[job] for job in trio}) == 3],
    }


def time_large(seed: str = "0") -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.json")
        for share_anywhere in 0, 0.3, 1:
            path.write_text(json_text(large_document(Random(int(seed)), share_anywhere)))
            timing = timed(ROOT, "pebblepush", "solve", path, "--gap", "2%")
            print(f"{share_anywhere:4.0%} of the jobs may go anywhere: {timing}", flush=True)


def check_small(count: str = "20000") -> None:
    documents = (mixed_document(Random(seed)) for seed in range(int(count)))
    print(dict(Counter(map(outcome_against_brute_force, documents))), "and no disagreement")


TASKS: dict[str, Callable[..., None]] = {
    "unrelated": write_unrelated,
    "large": time_large,
    "small": check_small,
}

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in TASKS:
        sys.exit(__doc__)
    TASKS[sys.argv[1]](*sys.argv[2:])
