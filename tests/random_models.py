"""Small models with random side rows, their optima by brute force, and real solvers' answers."""

import math
import subprocess
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations, product

import highspy

import pebblepush
from pebblepush import InputError
from pebblepush.inputs.schedules.model_solutions import parse_solution


@dataclass
class Sketch:
    """Rows are (terms, relation, limit). The objective is `factor` * T + `extra`."""

    jobs: list
    """Each job's variables by machine."""
    loads: list
    """Each machine's terms, its dedicated load and its speed."""
    side_rows: list = field(default_factory=list)
    switches: list = field(default_factory=list)
    """Binaries that are no choices."""
    extra: dict = field(default_factory=dict)
    factor: int = 1
    is_whole: bool = False
    least: int = 0

    def binaries(self):
        return [*(x for job in self.jobs for x in job.values()), *self.switches]

    def makespan_at(self, ones):
        loads = [Fraction(total(terms, ones) + base, speed) for terms, base, speed in self.loads]
        return max(self.least, math.ceil(max(loads)) if self.is_whole else max(loads))

    def holds(self, ones):
        jobs = [(dict.fromkeys(job.values(), 1), "=", 1) for job in self.jobs]
        return all(
            RELATIONS[sign](total(terms, ones), limit)
            for terms, sign, limit in jobs + self.side_rows
        )

    def optimum(self):
        """The least cost, or None."""
        choices = [list(job.values()) for job in self.jobs] + [[y, None] for y in self.switches]
        solutions = filter(self.holds, map(set, product(*choices)))
        return min((self.cost(ones, self.makespan_at(ones)) for ones in solutions), default=None)

    def cost(self, ones, makespan):
        return abs(self.factor) * makespan + total(self.extra, ones)


RELATIONS = {"<=": lambda a, b: a <= b, ">=": lambda a, b: a >= b, "=": lambda a, b: a == b}
TURNED = {"<=": ">=", ">=": "<=", "=": "="}


def total(terms, ones):
    return sum(a for name, a in terms.items() if name in ones)


def random_sketch(random):
    names = iter(f"v{k}" for k in random.sample(range(100), 100))
    machines = range(random.randint(2, 3))
    jobs, loads = (
        [],
        [({}, random.choice([0, 0, 3]), random.choice([1, 1, 1, 3])) for _ in machines],
    )
    for _ in range(random.randint(2, 5)):
        usable, weight = (
            [v for v in machines if random.random() < 0.85] or [0],
            random.randint(0, 12),
        )
        jobs.append({v: next(names) for v in usable})
        for v, x in jobs[-1].items():
            loads[v][0][x] = weight + random.choice([0, 0, 0, 4])
    sketch = Sketch(jobs, loads, factor=random.choice([1, 1, 1, 10, -1]))
    sketch.is_whole = random.random() < 0.2
    for add in random.choices(SIDE_ROWS, k=random.randint(0, 3)):
        add(random, sketch, names)
    sketch.side_rows = [row for row in sketch.side_rows if row[0]]
    return sketch


def _on(jobs, v, coefficient=1):
    return {job[v]: coefficient for job in jobs if v in job}


def _cap(random, sketch, names):
    sign = random.choice(["<=", "<=", "=", ">="])
    sketch.side_rows.append((_on(sketch.jobs, random.randint(0, 1)), sign, random.randint(0, 2)))


def _apart(random, sketch, names):
    group = random.sample(sketch.jobs, random.randint(2, min(3, len(sketch.jobs))))
    for jobs in combinations(group, 2) if random.random() < 0.5 else [group]:
        for v in range(len(sketch.loads)):
            if random.random() < 0.9:
                sketch.side_rows.append((_on(jobs, v), "<=", 1))


def _together(random, sketch, names):
    (first, second), sign = random.sample(sketch.jobs, 2), random.choice(["=", "=", "<="])
    for v in range(len(sketch.loads)):
        if random.random() < 0.9:
            sketch.side_rows.append((_on([first], v) | _on([second], v, -1), sign, 0))


def _fix(random, sketch, names):
    sketch.side_rows.append(({random.choice(sketch.binaries()): 1}, "=", random.randint(0, 1)))


def _any_row(random, sketch, names):
    terms = {
        x: random.choice([-2, -1, 1, 2, 5]) for x in sketch.binaries() if random.random() < 0.4
    }
    sketch.side_rows.append((terms, random.choice(["<=", ">="]), random.randint(0, 3)))


def _setup(random, sketch, names):
    """A negative one is a rebate."""
    v, switch = random.randint(0, 1), next(names)
    sketch.switches.append(switch)
    sketch.loads[v][0][switch] = random.choice([5, 5, -2])
    for x in _on(random.sample(sketch.jobs, 2), v):
        sketch.side_rows.append(({x: 1, switch: -1}, "<=", 0))


def _second_aim(random, sketch, names):
    sketch.extra[random.choice(sketch.binaries())] = random.choice([-3, 2])


SIDE_ROWS = [_cap, _apart, _apart, _together, _together, _fix, _any_row, _setup, _second_aim]


def lp_text(sketch, random):
    """With its rows shuffled, scaled and turned round, and loads perhaps in variables."""
    rows = [(dict.fromkeys(job.values(), 1), "=", 1) for job in sketch.jobs] + sketch.side_rows
    bounds = [f"T >= {sketch.least}"]
    for v, (terms, base, speed) in enumerate(sketch.loads):
        if v % 2 == len(sketch.jobs) % 3:
            rows += [(terms | {f"u{v}": -1}, "=", -base), ({f"u{v}": 1, "T": -speed}, "<=", 0)]
            bounds.append(f"u{v} free")
        else:
            rows.append((terms | {"T": -speed}, "<=", -base))
    random.shuffle(rows)
    sign = 1 if sketch.factor > 0 else -1
    objective = {"T": sketch.factor} | {x: sign * a for x, a in sketch.extra.items()}
    lines = ["Minimize" if sign > 0 else "Maximize", f" z: {_sum(objective, 1)}", "Subject To"]
    for number, (terms, relation, limit) in enumerate(rows):
        times = random.choice([1, 1, -1, 2, -3])
        relation = relation if times > 0 else TURNED[relation]
        lines.append(f" r{number}: {_sum(terms, times)} {relation} {times * limit}")
    lines += ["Bounds", *(f" {bound}" for bound in bounds), *["Generals", " T"] * sketch.is_whole]
    return "\n".join([*lines, "Binaries", *(f" {x}" for x in sketch.binaries()), "End\n"])


def _sum(terms, times):
    return " ".join(
        f"{'-' if a * times < 0 else '+'} {abs(a * times)} {x}" for x, a in terms.items()
    )


def by_cbc(model, solution):
    subprocess.run(["cbc", model, "solve", "solu", solution], check=True, capture_output=True)


def by_glpk(model, solution):
    subprocess.run(["glpsol", "--lp", model, "-o", solution], check=True, capture_output=True)


def by_highs(model, solution):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(str(model))
    solver.run()
    solver.writeSolution(str(solution), 0)


def audited_against_brute_force(random, solve, folder):
    """The solver gets the model, a looser one or a tighter one. Returns the findings."""
    sketch = random_sketch(random)
    optimum = sketch.optimum()
    tighter = replace(sketch, least=random.randint(5, 30))
    solved = random.choice([sketch, sketch, replace(sketch, side_rows=[]), tighter])
    model, other, solution = (folder / name for name in ("model.lp", "other.lp", "solution.txt"))
    model.write_text(lp_text(sketch, random))
    other.write_text(lp_text(solved, random))
    solve(other, solution)
    most = Fraction(random.choice([0, 5, 30]), 100)
    try:
        report = pebblepush.audit(model, solution, max_gap=most, time_limit=60)
    except InputError as error:
        assert solved.optimum() is None, error
        return {"model": "unsolved"}
    found = {question: finding.status for question, finding in report.findings.items()}
    truth = _true_findings(sketch, optimum, solution, most)
    if "bound" in found:  # the solver's own, which is the optimum of what it solved
        truth["bound"] = status(optimum is None or solved.optimum() <= optimum)
    assert found == truth, report
    if report.model_evidence is not None:
        assert pebblepush.verify(model, report.model_evidence.to_document())
    return found


def status(holds):
    return "confirmed" if holds else "refuted"


def _true_findings(sketch, optimum, solution, most):
    read = parse_solution(solution.read_bytes(), None)
    if "infeasible" in read.status.lower() or "EMPTY" in read.status:
        return {"model": status(optimum is None), "max-gap": "refuted"}
    values = {name: float(value) for _, name, value in read.values}
    ones = {x for x in sketch.binaries() if values.get(x, 0) > 0.5}
    if not sketch.holds(ones):
        return dict.fromkeys(["model", "optimal", "max-gap"], "refuted")
    cost = sketch.cost(ones, Fraction(values.get("T", 0)).limit_denominator(100))
    truth = {"model": "confirmed", "objective": "confirmed", "optimal": status(cost == optimum)}
    truth["max-gap"] = status(cost - optimum <= most * abs(optimum))
    return truth
