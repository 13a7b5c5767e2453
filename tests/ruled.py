"""Small instances that mix all the rules, and their optima by brute force."""

from fractions import Fraction
from itertools import product

import pebblepush
from pebblepush import InfeasibleError, Instance


def mixed_document(random, most_jobs=6, most_machines=3):
    machines = list("abcdefgh"[: max(random.choices(range(1, most_machines + 1), k=3))])
    top = random.choice([3, 9, 30])
    jobs, placed = [], 0
    wanted = random.randint(1, most_jobs)
    while placed < wanted:
        job = _job(random, f"j{len(jobs)}", machines, top)
        if random.random() < 0.15 and placed + 2 <= wanted:
            job["copies"] = 2
        placed += job.get("copies", 1)
        jobs.append(job)
    ids = [job["id"] for job in jobs]
    return {
        "machines": machines,
        "jobs": jobs,
        "dedicated": _some(random, machines, 0.2, lambda: random.randint(0, top)),
        "speeds": _some(random, machines, 0.3, lambda: random.choice([1, 2, 3])),
        "max_jobs": _some(random, machines, 0.3, lambda: random.randint(0, 5)),
        "together": _groups(random, ids, random.choice([0, 0, 1, 2])),
        "apart": _groups(random, ids, random.choice([0, 0, 0, 1, 1, 3])),
    }


def _job(random, name, machines, top):
    usable = [v for v in machines if random.random() < 0.8] or machines
    kind = random.random()
    if kind < 0.3:
        return {"id": name, "weights": {v: random.randint(0, top) for v in usable}}
    job = {"id": name, "weight": random.randint(0, top)}
    return job | {"machines": usable} if kind < 0.5 else job


def _some(random, machines, chance, draw):
    return {v: draw() for v in machines if random.random() < chance}


def _groups(random, ids, count):
    sizes = [min(len(ids), random.choice([2, 2, 2, 3])) for _ in range(count)]
    return [random.sample(ids, size) for size in sizes]


def copies_of(job):
    count = job.get("copies", 1)
    return [job["id"]] if count == 1 else [f"{job['id']}#{k + 1}" for k in range(count)]


def times_of(document):
    """By job and machine. It shares no code with the product."""
    times = {}
    for job in document["jobs"]:
        row = job.get("weights") or {
            v: Fraction(job["weight"]) / Fraction(document.get("speeds", {}).get(v, 1))
            for v in job.get("machines", document["machines"])
        }
        times |= dict.fromkeys(copies_of(job), row)
    return times


def makespan_of(document, assignment, times=None):
    """None if the assignment breaks a rule."""
    times = times or times_of(document)
    on = {job["id"]: [assignment[copy] for copy in copies_of(job)] for job in document["jobs"]}
    for group in document.get("together", []):
        if len({v for job in group for v in on[job]}) > 1:
            return None
    for group in [*document.get("apart", []), *([job] for job in on)]:
        used = [v for job in group for v in on[job]]
        if len(set(used)) < len(used):
            return None
    used = list(assignment.values())
    if any(used.count(v) > most for v, most in document.get("max_jobs", {}).items()):
        return None
    loads = {v: Fraction(document.get("dedicated", {}).get(v, 0)) for v in document["machines"]}
    for job, v in assignment.items():
        if v not in times[job]:
            return None
        loads[v] += Fraction(times[job][v])
    return max(loads.values())


def optimum_of(document):
    """None if no schedule exists."""
    times = times_of(document)
    assignments = (dict(zip(times, vs, strict=True)) for vs in product(*times.values()))
    makespans = (makespan_of(document, assignment, times) for assignment in assignments)
    return min((makespan for makespan in makespans if makespan is not None), default=None)


def result_of(instance):
    """What `solve` saves, whether or not there is a schedule."""
    try:
        return pebblepush.solve(instance, time_limit=60).to_document()
    except InfeasibleError as error:
        return error.result


def outcome_against_brute_force(document):
    """Fails unless `solve` certifies the true optimum, or that there is no schedule."""
    instance, optimum = Instance.from_document(document), optimum_of(document)
    result = result_of(instance)
    assert pebblepush.verify(instance, result), document
    if optimum is None:
        assert result["infeasible"], document
        return "infeasible"
    assert makespan_of(document, result["assignment"]) == optimum, document
    assert Fraction(result["makespan"]) == Fraction(result["lower_bound"]) == optimum, document
    return "optimal"
