"""Time and memory at scale: one Explore2, a million jobs, the verifier, and --help.

python benchmarks/scale.py
python benchmarks/scale.py --against CHECKOUT  # only the million jobs, beside another version
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from random import Random

from attrs import frozen

from pebblepush.instance.paper import reference_instance
from pebblepush.support.output import json_text
from pebblepush.testing import generate
from pebblepush_reference.events import Event, ExploreEnded, ExploreStarted
from pebblepush_reference.invariants import Checker, Report
from pebblepush_reference.search import Run
from pebblepush_reference.theorems import best_theorem

ROOT = Path(__file__).parent.parent
SOURCE_FOLDERS = "toolkit", "reference", "verifier", "proofs"


@frozen
class Timing:
    seconds: float
    cpu_seconds: float
    mebibytes: float
    last_line: str

    def __str__(self) -> str:
        times = f"{self.seconds:6.2f} s ({self.cpu_seconds:6.2f} s of CPU)"
        return f"{times} {self.mebibytes:6.0f} MiB  {self.last_line[:60]}"


def timed(checkout: Path, *arguments: object) -> Timing:
    """Run `python -m` with the code of this checkout."""
    sources = os.pathsep.join(str(checkout.resolve() / folder) for folder in SOURCE_FOLDERS)
    command = [sys.executable, "-m", *map(str, arguments)]
    started = time.perf_counter()
    process = subprocess.Popen(
        command, stdout=subprocess.PIPE, env=os.environ | {"PYTHONPATH": sources}
    )
    last_line = process.stdout.read().decode().splitlines()[-1]
    usage = os.wait4(process.pid, 0)[2]
    seconds = time.perf_counter() - started
    return Timing(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 2**10, last_line)


def quickest(runs: int, *arguments: object) -> Timing:
    """A shared machine only ever adds time."""
    return min((timed(ROOT, *arguments) for _ in range(runs)), key=lambda timing: timing.seconds)


def explore_seconds(machines: int) -> float:
    """The median of the first five Explore2 at t = 100, with every check on."""
    problem, marks = reference_instance(generate("planted", machines).instance), []
    checker = Checker(problem, Report())

    def emit(event: Event) -> None:
        checker(event)
        if isinstance(event, ExploreStarted | ExploreEnded):
            marks.append(time.perf_counter())
        if len(marks) == 10:
            raise StopIteration

    with suppress(StopIteration):
        Run(problem, best_theorem(problem), emit=emit).decide(100)
    return statistics.median(
        end - start for start, end in zip(marks[::2], marks[1::2], strict=True)
    )


def random_document(jobs: int, heaviest: int, seed: int = 0) -> dict[str, object]:
    """Ten jobs for each machine, each with two to four machines."""
    random, machines = Random(seed), range(jobs // 10)
    listed = [
        {
            "id": j,
            "weight": random.randint(1, heaviest),
            "machines": random.sample(machines, random.randint(2, 4)),
        }
        for j in range(jobs)
    ]
    return {"jobs": listed}


def write_apart(path: Path, jobs: int, heaviest: int) -> None:
    """In a process of its own, or a later child's peak memory would start from ours."""
    if os.fork() == 0:
        path.write_text(json_text(random_document(jobs, heaviest)))
        os._exit(0)
    os.wait()


def seconds_to_load(*paths: Path) -> float:
    script = "import json, sys; [json.load(open(path)) for path in sys.argv[1:]]"
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", script, *paths], check=True)
    return time.perf_counter() - started


def measure_all(instance: Path, result: Path) -> None:
    print("--help                         ", quickest(1, "pebblepush", "--help"))
    for size in 300, 1000, 3000, 10_000:
        print(f"one Explore2, {size:>6,} machines   {1000 * explore_seconds(size):6.1f} ms")
    for heaviest in 100, 1:
        for jobs in 100_000, 1_000_000:
            write_apart(instance, jobs, heaviest)
            label = f"{jobs:>9,} jobs up to {heaviest:<3}"
            for options in [], ["--gap", "1.5%", "--time-limit", "60"]:
                timing = quickest(1, "pebblepush", "solve", instance, "-o", result, *options)
                print(f"solve  {label}", timing, *options)
            print(f"verify {label}", quickest(1, "pebblepush_verifier", instance, result))
            print(f"json.load of both files {seconds_to_load(instance, result):.2f} s")


def measure_against(other: Path, instance: Path, result: Path) -> None:
    commands = {
        "solve": ["pebblepush", "solve", instance, "-o", result],
        "verify": ["pebblepush_verifier", instance, result],
    }
    for heaviest in 100, 1:
        write_apart(instance, 1_000_000, heaviest)
        for name, command in commands.items():
            theirs, ours = timed(other, *command), timed(ROOT, *command)
            print(f"{name}, weights up to {heaviest}\n  other {theirs}\n  this  {ours}")
            wall, cpu = ours.seconds / theirs.seconds, ours.cpu_seconds / theirs.cpu_seconds
            print(f"  this takes {wall:.2f} of the other's time, and {cpu:.2f} of its CPU time")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    options = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "instance.json"), Path(folder, "result.json")
        if options.against is None:
            measure_all(*files)
        else:
            measure_against(options.against, *files)
