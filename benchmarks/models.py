"""Audits of solvers' own models: small ones against brute force, and the time for a large one.

python benchmarks/models.py agree [COUNT]  # needs cbc and glpsol
python benchmarks/models.py time [VARIABLES]
"""

import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

import highspy

import pebblepush
from pebblepush.auditing.models.checking import check_solution
from pebblepush.exporting import lp_lines
from pebblepush.inputs.models import read_model
from pebblepush.inputs.schedules.model_solutions import read_solution
from random_models import audited_against_brute_force, by_cbc, by_glpk, by_highs
from scale import ROOT, timed

MACHINES = 100


def agree(folder: Path, count: int = 5000) -> None:
    findings: Counter[tuple[str, str]] = Counter()
    for seed in range(count):
        solve = (by_cbc, by_glpk, by_highs)[seed % 3]
        findings.update(audited_against_brute_force(Random(seed), solve, folder).items())
    for (question, status), times in sorted(findings.items()):
        print(f"{times:>6,}  {question}: {status}")
    print(f"{count:>6,}  models, and no false finding")


def time_large(folder: Path, variables: int = 200_000) -> None:
    random = Random(0)
    weights = [random.randint(1, 100) for _ in range(variables // MACHINES)]
    instance = pebblepush.Instance.from_lists(weights, machines=MACHINES)
    answer, solution = pebblepush.solve(instance), folder / "solution.txt"
    lines = [f"Optimal - objective value {answer.makespan}", f"0 T {answer.makespan} 0"]
    for job, machine in answer.assignment.items():
        lines += [f"1 x_{job}_{v} {int(v == machine)} 0" for v in instance.machines]
    solution.write_text("\n".join(lines) + "\n")
    (folder / "model.lp").write_text("\n".join(lp_lines(instance)))
    converter = highspy.Highs()
    converter.setOptionValue("output_flag", False)
    converter.readModel(str(folder / "model.lp"))
    converter.writeModel(str(folder / "model.mps"))
    for path in folder / "model.lp", folder / "model.mps":
        started = time.perf_counter()
        model = read_model(path).model
        status = check_solution(model, read_solution(model, solution, None)).finding.status
        print(f"{path.name}: read and {status} in {time.perf_counter() - started:.1f} s")
        print(f"  the whole audit: {timed(ROOT, 'pebblepush', 'audit', path, solution)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        {"agree": agree, "time": time_large}[sys.argv[1]](Path(scratch), *map(int, sys.argv[2:]))
