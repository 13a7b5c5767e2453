"""Draw the gap against the size, for pebblepush, CP-SAT and HiGHS on random sparse instances.

python benchmarks/gaps.py docs/gaps.svg
"""

import sys
from argparse import Namespace

import matplotlib.pyplot as plt

from compare import run
from pebblepush import Instance
from scale import random_document

SIZES = [100, 1000, 10_000, 100_000]
STYLES = {"pebblepush": "o-", "cp-sat": "s--", "highs": "^:"}
OPTIONS = Namespace(limit=10.0, cpu_time=False)


def main(path: str) -> None:
    """Each solver's makespan is held against our certified bound."""
    gaps: dict[str, dict[int, float]] = {solver: {} for solver in STYLES}
    for jobs in SIZES:
        instance = Instance.from_document(random_document(jobs, 100))
        rows = {solver: run(solver, instance, OPTIONS) for solver in STYLES}
        print(jobs, rows, flush=True)
        for solver, row in rows.items():
            if row["makespan"] is not None:
                gaps[solver][jobs] = 100 * (row["makespan"] / rows["pebblepush"]["bound"] - 1)
    plt.rcParams["svg.fonttype"] = "none"
    figure, axes = plt.subplots(figsize=(6.4, 3.4), layout="constrained")
    for solver, style in STYLES.items():
        axes.plot(list(gaps[solver]), list(gaps[solver].values()), style, label=solver)
    axes.set_yscale("symlog", linthresh=1)
    axes.set(xscale="log", xlabel="jobs", ylabel="above the certified bound after 10 s", ylim=-0.1)
    axes.yaxis.set_major_formatter("{x:g}%")
    axes.legend()
    figure.savefig(path, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main(sys.argv[1])
