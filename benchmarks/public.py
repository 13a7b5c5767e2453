"""Solve the public benchmark files that manifest.tsv lists, and print the table.

    python benchmarks/public.py CLONE... [--set NAME] [--save FOLDER]

Each CLONE is a folder with some of the files, such as a clone of a repository that the manifest
names. Files are known by their checksums. With --save, each instance and its result are kept as
JSON, for `python -m pebblepush_verifier`.
"""

import argparse
import csv
import hashlib
import statistics
import time
import warnings
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pebblepush
from pebblepush import Answer, InputError, Instance
from pebblepush.support.output import json_text

MANIFEST = Path(__file__).parent / "manifest.tsv"


class Benchmark(NamedTuple):
    set: str
    name: str
    instance: Instance
    optimum: str = ""
    """If one is published."""


class Run(NamedTuple):
    answer: Answer
    seconds: float


def listed(sets: list[str] | None) -> list[dict[str, str]]:
    with MANIFEST.open(newline="") as file:
        return [
            row
            for row in csv.DictReader(file, delimiter="\t")
            if row["set"] in (sets or row["set"])
        ]


def benchmarks_in(clones: list[Path], sets: list[str] | None = None) -> Iterator[Benchmark]:
    rows = listed(sets)
    suffixes = {Path(row["path"]).suffix for row in rows}
    files = [path for clone in clones for path in clone.rglob("*") if path.suffix in suffixes]
    found = {
        hashlib.sha256(path.read_bytes()).hexdigest(): path for path in files if path.is_file()
    }
    lacking = sorted({row["repository"] for row in rows if row["sha256"] not in found})
    if lacking:
        print(f"left out, as their files were not found: {', '.join(lacking)}")
    for row in rows:
        if row["sha256"] in found:
            yield from _readings(row, found[row["sha256"]])


def _readings(row: dict[str, str], path: Path) -> Iterator[Benchmark]:
    """A weighted graph counts twice: as it is, and with unit weights."""
    for unit_weights in (False, True) if row["kind"] == "graph" else (False,):
        try:
            instance = pebblepush.read_instance(path, unit_weights=unit_weights)
        except InputError:
            continue
        name = f"{Path(row['path']).name}-{row['sha256'][:6]}" + "-unit" * unit_weights
        yield Benchmark(row["set"], name, instance, row["published_optimum"])
        if set(instance.weights) <= {1}:
            return


def run(benchmark: Benchmark, limit: float) -> Run:
    started = time.perf_counter()
    answer = pebblepush.solve(benchmark.instance, time_limit=limit)
    if benchmark.optimum and not answer.lower_bound <= int(benchmark.optimum) <= answer.makespan:
        raise SystemExit(f"{benchmark.name}: the published optimum is outside {answer}")
    return Run(answer, time.perf_counter() - started)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("clones", nargs="+", type=Path, metavar="CLONE")
    parser.add_argument("--set", action="append", choices=["identical", "open", "mixed"])
    parser.add_argument("--limit", type=float, default=10.0)
    parser.add_argument("--save", type=Path, metavar="FOLDER")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    pebblepush.solve(Instance.from_lists([3, 3, 2, 2, 2], machines=2))  # loads the libraries
    times: defaultdict[str, list[float | None]] = defaultdict(list)
    for benchmark in benchmarks_in(options.clones, options.set):
        answer, seconds = run(benchmark, options.limit)
        times[benchmark.set].append(seconds if answer.optimal else None)
        if not answer.optimal:
            print(
                f"open: {benchmark.name}, from {answer.lower_bound} to {answer.makespan}",
                flush=True,
            )
        if options.save is not None:
            options.save.mkdir(parents=True, exist_ok=True)
            document = json_text(benchmark.instance.to_document())
            (options.save / f"{benchmark.name}.instance.json").write_text(document)
            answer.save(options.save / f"{benchmark.name}.result.json")
    print("| set | certified optimal | median time | longest time |\n|---|---|---|---|")
    for name, all_times in times.items():
        closed = [seconds for seconds in all_times if seconds is not None]
        spread = f"{statistics.median(closed):.2f} s | {max(closed):.1f} s" if closed else "|"
        print(f"| {name} | {len(closed)} of {len(all_times)} | {spread} |")


if __name__ == "__main__":
    main()
