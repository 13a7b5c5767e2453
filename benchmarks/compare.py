"""Run pebblepush, CP-SAT, HiGHS and greedy on some instances, or on all that are in some folders.

    python benchmarks/compare.py SET PATH...

Each run has a process of its own, and adds a line to benchmarks/results/SET/SOLVER.jsonl. Runs that
are already there are kept, so delete a file to measure that solver again. report.py sums them up.
"""

import argparse
import importlib
import json
import multiprocessing
import time
import warnings
from collections.abc import Iterator
from fractions import Fraction
from multiprocessing.connection import Connection
from pathlib import Path

import peers
from pebblepush.inputs.instances import read_instance
from pebblepush.instance import Instance, loads_of
from pebblepush_verifier import InputError

RESULTS = Path(__file__).parent / "results"
GRAPH_FOLDERS = {"hgr", "metis", "mtx", "edgelist"}
GRACE_SECONDS = 20  # for building a model, and for a solver that overruns its limit


def ours(instance: Instance, limit: float) -> peers.Outcome:
    from pebblepush.solving.solver import solve

    started = time.perf_counter()
    answer = solve(instance, time_limit=limit)
    seconds = time.perf_counter() - started
    index = {name: v for v, name in enumerate(instance.machines)}
    placement = [index[answer.assignment[job]] for job in instance.jobs]
    return placement, int(Fraction(answer.lower_bound) * instance.scale), seconds


SOLVERS = {"pebblepush": ours, "cp-sat": peers.cp_sat, "highs": peers.highs, "greedy": peers.greedy}


def instances(paths: list[Path]) -> Iterator[tuple[str, Instance]]:
    for given in paths:
        for path in [given] if given.is_file() else sorted(given.rglob("*")):
            if path.is_file():
                yield from readings(path, path.relative_to(given.parent))


def readings(path: Path, name: Path) -> Iterator[tuple[str, Instance]]:
    """A weighted graph counts twice: as it is, and with unit weights."""
    for unit_weights in (False, True) if GRAPH_FOLDERS & set(name.parts) else (False,):
        try:
            instance = read_instance(path, unit_weights=unit_weights)
        except InputError:
            continue
        yield f"{name}{' (unit)' * unit_weights}", instance
        if set(instance.weights) <= {1}:
            return


def read_rows(folder: Path, solver: str) -> dict[str, dict]:
    path = folder / f"{solver}.jsonl"
    lines = path.read_text().splitlines() if path.exists() else []
    return {row["instance"]: row for row in map(json.loads, lines)}


def is_closed(row: dict) -> bool:
    return row["makespan"] is not None and row["makespan"] <= row["bound"]


def measure(solver: str, instance: Instance, options: argparse.Namespace, pipe: Connection) -> None:
    if options.cpu_time:  # this process ends with the run, so nothing else sees the change
        time.monotonic = time.perf_counter = time.process_time
    placement, bound, seconds = SOLVERS[solver](instance, options.limit)
    makespan = None if placement is None else max(loads_of(instance, placement), default=0)
    pipe.send({"makespan": makespan, "bound": bound, "seconds": round(seconds, 3)})


def run(solver: str, instance: Instance, options: argparse.Namespace) -> dict[str, object]:
    receiver, sender = multiprocessing.Pipe(duplex=False)
    fork = multiprocessing.get_context("fork")
    process = fork.Process(target=measure, args=(solver, instance, options, sender))
    process.start()
    sender.close()
    try:
        if receiver.poll(None if options.cpu_time else options.limit + GRACE_SECONDS):
            return receiver.recv()
    except EOFError:
        pass
    finally:
        process.kill()
        process.join()
    return {"makespan": None, "bound": 0, "seconds": options.limit}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("set", help="a name for these instances")
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--solver", action="append", choices=SOLVERS)
    parser.add_argument("--limit", type=float, default=10.0)
    parser.add_argument(
        "--only-open",
        action="store_true",
        help="skip the peers where pebblepush has certified the optimum, which they cannot beat",
    )
    parser.add_argument(
        "--cpu-time",
        action="store_true",
        help="run pebblepush alone and count processor time, for a machine that is busy",
    )
    return parser.parse_args()


def main() -> None:
    options = parse_options()
    warnings.simplefilter("ignore")
    folder = RESULTS / options.set
    folder.mkdir(parents=True, exist_ok=True)
    importlib.import_module("pebblepush.tighten.loop")  # no solver is timed loading itself
    for solver in ["pebblepush"] if options.cpu_time else options.solver or SOLVERS:
        rows = read_rows(folder, solver)
        skipped = {name for name, row in rows.items() if row["limit"] == options.limit}
        if options.only_open and solver != "pebblepush":
            ours = read_rows(folder, "pebblepush")
            skipped |= {name for name, row in ours.items() if is_closed(row)}
        for name, instance in instances(options.paths):
            if name not in skipped:
                row = {"instance": name, "jobs": len(instance.jobs), "limit": options.limit}
                row["unit_weights"] = set(instance.weights) <= {1}
                row |= run(solver, instance, options)
                with (folder / f"{solver}.jsonl").open("a") as file:
                    print(json.dumps(row), file=file)
                print(solver, *row.values(), flush=True)


if __name__ == "__main__":
    main()
