"""A nightly job: plan the workshop with PuLP, and leave the model and its solution for the audit.

python examples/nightly/plan.py FOLDER
"""

import csv
import sys
from pathlib import Path

import pulp

JOBS = Path(__file__).parent / "jobs.csv"
ONE_FIXTURE = ["gearbox", "housing"]
"""The side condition: these jobs need the same fixture, so they share a machine."""


def build(rows: list[dict[str, str]]) -> pulp.LpProblem:
    model = pulp.LpProblem("workshop", pulp.LpMinimize)
    makespan = model.add_variable("makespan", lowBound=0)
    hours = {row["job"]: float(row["hours"]) for row in rows}
    x = {}
    for row in rows:
        job, machines = row["job"], row["machines"].split()
        for machine in machines:
            x[job, machine] = model.add_variable(f"x_{job}_{machine}", cat="Binary")
        model += pulp.lpSum(x[job, machine] for machine in machines) == 1, f"place_{job}"
    for machine in sorted({machine for _, machine in x}):
        load = pulp.lpSum(hours[job] * x[job, machine] for job in hours if (job, machine) in x)
        model += load <= makespan, f"load_{machine}"
        first, second = (x.get((job, machine), 0) for job in ONE_FIXTURE)
        if any((job, machine) in x for job in ONE_FIXTURE):
            model += first - second == 0, f"fixture_{machine}"
    model += makespan
    return model


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with JOBS.open(newline="") as file:
        model = build(list(csv.DictReader(file)))
    model.solve(pulp.HiGHS(msg=False))
    model.toJson(str(folder / "model.json"), indent=1)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
