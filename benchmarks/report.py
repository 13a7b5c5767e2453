"""Sum up what compare.py measured on a set, and draw the instances closed against time.

python benchmarks/report.py SET
"""

import statistics
import sys
from pathlib import Path

from compare import RESULTS, SOLVERS, is_closed, read_rows

Rows = dict[str, dict]
PEERS = "cp-sat", "highs"
CURVES = {"pebblepush": "-", "cp-sat": "--", "highs": ":"}
LARGE = 10_000


def makespan(row: dict) -> float:
    return float("inf") if row["makespan"] is None else row["makespan"]


def closed(rows: list[dict]) -> str:
    return f"{sum(map(is_closed, rows))} of {len(rows)}"


def summarise(solver: str, rows: list[dict]) -> None:
    shops = [row for row in rows if "fjsp" in Path(row["instance"]).parts]
    units = [row for row in rows if row["unit_weights"]]
    print(
        f"{solver} closes {closed(rows)}: job shops {closed(shops)}, unit weights {closed(units)}"
    )
    times = [row["seconds"] for row in rows if is_closed(row)]
    if times:
        print(
            f"  in {statistics.median(times):.2f} s at the median, and {max(times):.2f} s at most"
        )
    large = [row["seconds"] for row in rows if is_closed(row) and row["jobs"] > LARGE]
    if large:
        print(f"  {len(large)} above {LARGE:,} jobs, in {min(large):.1f} to {max(large):.1f} s")


def list_open(runs: dict[str, Rows]) -> None:
    """Only where our gap is open can a peer have a better schedule."""
    for name, row in runs["pebblepush"].items():
        if is_closed(row):
            continue
        theirs = {peer: makespan(runs[peer][name]) for peer in PEERS if name in runs[peer]}
        standing = "the peers were not run"
        if theirs:
            is_worse = makespan(row) > min(theirs.values())
            standing = f"{'WORSE' if is_worse else 'no worse'} than {theirs}"
        gap = makespan(row) / max(row["bound"], 1) - 1
        print(f"open: {name}, {row['makespan']} with a gap of {gap:.2%}; {standing}")


def plot(runs: dict[str, Rows], path: Path) -> None:
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(6.4, 3.6), layout="constrained")
    for solver, style in CURVES.items():
        rows = list(runs[solver].values())
        seconds = sorted(max(row["seconds"], 1e-3) for row in rows if is_closed(row))
        counts = [*range(1, len(seconds) + 1), len(seconds)]
        axes.step([*seconds, rows[0]["limit"]], counts, style, where="post", label=solver)
    total = len(runs["pebblepush"])
    axes.set(xscale="log", xlabel="seconds", ylim=(0, total))
    axes.set(ylabel=f"instances with a gap of zero, of {total}")
    axes.legend(loc="lower right")
    figure.savefig(path)
    print("wrote", path)


def main(name: str) -> None:
    folder = RESULTS / name
    runs = {solver: read_rows(folder, solver) for solver in SOLVERS}
    if not runs["pebblepush"]:
        sys.exit(f"nothing is measured in {folder}: run compare.py first")
    complete = [solver for solver in runs if runs[solver].keys() == runs["pebblepush"].keys()]
    for solver in complete:
        summarise(solver, list(runs[solver].values()))
    list_open(runs)
    if set(CURVES) <= set(complete):
        plot(runs, folder / "closed.svg")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
