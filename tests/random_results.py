"""Small random instances with certificates of every kind, true and false, and their rule.

`holds` restates docs/certificates.md with no shortcuts, and shares no code with the verifier.
"""

import math
from dataclasses import dataclass, replace
from itertools import combinations, product

from helpers import optimum
from pebblepush import Instance

FORMAT = {"format": "pebblepush-result/2"}


@dataclass(frozen=True)
class Plain:
    """An instance in whole units, by name, at a guess t. `now` is narrowed by the cases."""

    t: int
    weight: dict
    given_load: dict
    original: dict
    now: dict

    @classmethod
    def of(cls, instance, t):
        names = instance.machines
        eligible = [[names[v] for v in machines] for machines in instance.eligible]
        choices = dict(zip(instance.jobs, eligible, strict=True))
        weight = dict(zip(instance.jobs, instance.weights, strict=True))
        return cls(t, weight, dict(zip(names, instance.dedicated, strict=True)), choices, choices)

    def placing(self, job, v):
        return replace(self, now=self.now | {job: [v]})

    def free(self):
        return [job for job, machines in self.now.items() if len(machines) > 1]

    def settled(self, v):
        return [job for job, machines in self.now.items() if machines == [v]]

    def room(self, v):
        return self.t - self.given_load[v] - self.weigh(self.settled(v))

    def weigh(self, jobs):
        return sum(self.weight[job] for job in jobs)

    def places(self, job):
        return [v for v in self.now[job] if self.weight[job] <= self.room(v)]

    def big(self):
        return [job for job in self.free() if 2 * self.weight[job] > self.t]

    def most_worth(self, v, values):
        """By trying every set of jobs. 0 if the machine is past t already."""
        eligible = [job for job in self.free() if v in self.now[job]]
        worths = [0]
        for size in range(len(eligible) + 1):
            for jobs in combinations(eligible, size):
                if self.weigh(jobs) <= self.room(v):
                    worths.append(sum(values.get(job, 0) for job in [*jobs, *self.settled(v)]))
        return max(worths)


def holds(case, proof):
    if "job" in proof:
        return all(_case_holds(case, proof, v) for v in case.now[proof["job"]])
    if "values" in proof:
        values, caps = proof["values"], proof["caps"]
        within = all(case.most_worth(v, values) <= caps.get(v, 0) for v in case.given_load)
        return within and sum(values.values()) > sum(caps.values())
    if not all(case.places(job) for job in case.big()):
        return True
    if "hall" in proof:
        inside = [job for job in case.big() if set(case.places(job)) <= set(proof["hall"])]
        return len(inside) > len(proof["hall"])
    return _count_holds(case, proof["activated"], proof.get("groups", []))


def _case_holds(case, split, v):
    inner = split["cases"].get(v)
    if inner is None:
        return v not in case.places(split["job"])
    if isinstance(inner, dict):
        return holds(case.placing(split["job"], v), inner)
    choices = [machines for machines in case.original.values() if len(machines) > 1]
    same_jobs = all((inner in machines) == (v in machines) for machines in choices)
    has_case = isinstance(split["cases"].get(inner), dict)
    return has_case and same_jobs and case.room(inner) == case.room(v)


def _count_holds(case, activated, groups):
    small = [job for job in case.free() if job not in case.big()]
    confined = [case.weight[job] for job in small if set(case.now[job]) <= set(activated)]
    step = math.gcd(*confined) or 1
    if len(groups) > 1 or any(group["prices"] for group in groups):
        rooms = [_room(case, group["machines"], group["prices"]) for group in groups]
        return sum(confined) > sum(room // step * step for room in rooms)
    for homes in product(*map(case.places, case.big())):
        taken = {v: case.weight[job] for job, v in zip(case.big(), homes, strict=True)}
        rooms = [case.room(v) - taken.get(v, 0) for v in activated]
        if len(taken) == len(homes) and sum(confined) <= sum(r // step * step for r in rooms):
            return False
    return True


def _room(case, group, prices):
    room = sum(map(case.room, group)) + sum(prices.values())
    for job in case.big():
        room -= min(prices.get(v, 0) + case.weight[job] * (v in group) for v in case.places(job))
    return room


def random_instance(random):
    names = list("abcd"[: random.randint(2, 4)])
    step = random.choice([1, 1, 2, 3])
    weights = [step * random.randint(0, 5) for _ in range(random.randint(1, 6))]
    eligible = [
        random.sample(names, random.randint(1, len(names))) if random.random() < 0.7 else None
        for _ in weights
    ]
    dedicated = {v: random.randint(0, 5) for v in names if random.random() < 0.4}
    return Instance.from_lists(weights, eligible, machines=names, dedicated=dedicated)


def random_guess(random, best):
    return max(0, best + random.choice([-2, -1, -1, -1, 0, 0, 1]))


def random_proof(random, case, depth=2):
    kinds = [_random_hall, _random_bare, _random_groups, _random_groups, random_values]
    if depth and case.free() and random.random() < 0.25:
        return _random_split(random, case, depth)
    return random.choice(kinds)(random, case)


def _some(random, names, chance=0.7):
    return [name for name in names if random.random() < chance]


def _random_split(random, case, depth):
    job = random.choice(case.free())
    machines = _some(random, case.now[job], 0.9)
    cases = {v: random_proof(random, case.placing(job, v), depth - 1) for v in machines}
    twins = {v: random.choice(machines) for v in _some(random, machines, 0.15)}
    return {"job": job, "cases": cases | twins}


def _random_hall(random, case):
    return {"activated": [], "hall": _some(random, case.given_load)}


def _random_bare(random, case):
    return {"activated": _some(random, case.given_load, 0.8)}


def _random_groups(random, case):
    activated = _some(random, case.given_load)
    count = random.choice([1, 1, 2, 4])
    groups = []
    for k in range(count):
        priced = _some(random, case.given_load, 0.3)
        prices = {v: random.choice([*case.weight.values(), 1]) for v in priced}
        groups.append({"machines": activated[k::count], "prices": prices})
    return {"activated": activated, "groups": groups}


def random_values(random, case):
    """The caps are the least that hold, but sometimes one is a little too low."""
    by_weight = random.random() < 0.5
    values = {
        job: case.weight[job] if by_weight else random.randint(0, 3)
        for job in _some(random, case.weight, 0.9)
    }
    caps = {v: case.most_worth(v, values) for v in case.given_load}
    if random.random() < 0.4:
        caps[random.choice(list(caps))] -= 1
    return {"values": values, "caps": {v: cap for v, cap in caps.items() if cap > 0}}


def exhaustive_split(random, case):
    """Cases down to jobs that fit nowhere, with twins picked at random. None if all jobs fit."""
    if not case.free():
        return None
    job, cases = case.free()[0], {}
    for v in case.places(job):
        earlier = [u for u in cases if isinstance(cases[u], dict) and random.random() < 0.4]
        cases[v] = earlier[0] if earlier else exhaustive_split(random, case.placing(job, v))
    return {"job": job, "cases": cases} if all(cases.values()) else None


def random_result(random):
    """An instance and a whole result for it. About half of the results are tampered with."""
    instance = random_instance(random)
    case = Plain.of(instance, random_guess(random, optimum(instance)))
    proof = exhaustive_split(random, case) if random.random() < 0.2 else None
    for _ in range(random.choice([1, 1, 10])):
        if proof is None or ("job" not in proof and not holds(case, proof)):
            proof = random_proof(random, case)
    assignment = {job: random.choice(machines) for job, machines in case.now.items()}
    loads = dict(case.given_load)
    for job, v in assignment.items():
        loads[v] += case.weight[job]
    makespan = max(loads.values())
    result = FORMAT | {
        "makespan": makespan,
        "assignment": assignment,
        "lower_bound": case.t + 1,
        "guarantee": f"{makespan}/{case.t + 1}",
        "optimal": makespan == case.t + 1,
        "certificate": {"t": case.t} | proof,
    }
    if random.random() < 0.5:
        result |= random.choice(_tamperings(random, case, result))
    return instance, result


def _tamperings(random, case, result):
    """Changes that between them break every condition. A few leave the result true."""
    job, v = random.choice(list(case.weight)), random.choice(list(case.given_load))
    assignment, makespan = result["assignment"], result["makespan"]
    no_ratio = {"guarantee": None, "optimal": False}
    no_schedule = no_ratio | {"assignment": None, "makespan": None}
    certificates = [
        result["certificate"] | {"t": case.t + 1},
        {"activated": [v, "z"]},
        {"activated": [v], "groups": []},
        {"activated": [v], "groups": [{"machines": [v]}, {"machines": [v]}]},
        {"activated": [], "groups": [{"machines": [v]}]},
        {"activated": [v, v], "hall": [v, v]},
        {"values": {"z": 1}, "caps": {}},
        {"values": {job: 1}, "caps": {"z": 0}},
        {"job": job, "cases": {}},
        {"job": job, "cases": {u: {"activated": [u]} for u in case.given_load}},
    ]
    return [
        no_schedule,
        no_schedule | {"certificate": None, "lower_bound": 0},
        no_ratio | {"certificate": None, "lower_bound": random.randint(0, 1)},
        {"lower_bound": None},
        {"makespan": None},
        {"assignment": None},
        {"assignment": assignment | {"z": v}},
        {"assignment": {other: u for other, u in assignment.items() if other != job}},
        {"assignment": assignment | {job: "z"}},
        {"assignment": assignment | {job: v}},
        {"makespan": max(0, makespan - random.choice([1, 0.5]))},
        no_ratio | {"makespan": makespan + random.choice([1, 0.5])},
        {"lower_bound": case.t + random.choice([2, 1.5])},
        {"guarantee": f"{makespan}/{case.t + 2}"},
        {"optimal": True},
        *({"certificate": {"t": case.t} | proof} for proof in certificates),
    ]


def random_bare_result(random):
    """A bare count where nearly every machine must take a big job, so their places matter."""
    names = list("abcdefg"[: random.randint(3, 7)])
    t, step = 12, random.randint(1, 4)
    activated = _some(random, names) or names
    weights = [random.randint(7, 12) for _ in range(len(names) - random.randint(0, 2))]
    eligible = [random.sample(names, random.randint(2, 3)) for _ in weights]
    spare = t * len(activated) - sum(weights) * len(activated) // len(names)
    for _ in range(max(0, spare // step + random.randint(-2, 1))):
        weights.append(step)
        eligible.append(random.sample(activated, min(2, len(activated))))
    dedicated = {v: random.randint(0, 3) for v in _some(random, names, 0.3)}
    instance = Instance.from_lists(weights, eligible, machines=names, dedicated=dedicated)
    return instance, FORMAT | {"certificate": {"t": t, "activated": activated}}
