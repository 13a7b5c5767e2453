"""Schedules by position, valid and not, in every layout. No reading is chosen for being valid."""

import json
from collections import Counter
from random import Random

import numpy

from pebblepush import InputError, Instance
from pebblepush.inputs.schedules import read_schedule
from pebblepush.instance import loads_of
from pebblepush.instance.validity import check_entries


def matrix(pairs, rows, columns):
    return [[int((row, column) in pairs) for column in range(columns)] for row in range(rows)]


def lines(line, pairs):
    return "".join(line.format(*pair) + "\n" for pair in pairs).encode()


def layouts(pairs, jobs, machines, first):
    """`pairs` hold the positions of a job and a machine, from 0."""
    counted = [(job + first, machine + first) for job, machine in pairs]
    swapped = [(machine, job) for job, machine in counted]
    groups = [[job for job, on in counted if on == v + first] for v in range(machines)]
    by_job = matrix(pairs, jobs, machines)
    yield from (lines("x[{},{}] = 1", counted), lines("x[{},{}] = 1", swapped))
    yield from (lines("y_{}_{} 1", counted), lines("y_{}_{} 1", swapped))
    yield from (lines("{},{}", counted), lines("{} -> {}", counted))
    yield b"job,machine\n" + lines("{},{}", counted)
    yield lines("Job {} assigned to machine {}", counted)
    yield from (counted, swapped, dict.fromkeys(counted, 1), dict.fromkeys(swapped, 1))
    yield from (json.dumps(by_job).encode(), numpy.array(by_job), numpy.array(by_job).T)
    yield dict(enumerate(groups, start=first))
    yield "".join(f"Machine {v}: {group}\n" for v, group in enumerate(groups, first)).encode()
    if len(pairs) == jobs:
        yield groups
        yield [machine for _, machine in counted]
        yield dict(counted)


def draw(random):
    jobs = random.randint(3, 5)
    machines = random.choice([2, 3, 4, jobs, jobs])
    names = random.choice(
        [["saw", "mill", "drill", "press", "kiln"], ["m1", "m2", "m3", "m4", "m5"]]
    )
    names = names[:machines]
    eligible = [random.sample(names, random.randint(1, machines)) for _ in range(jobs)]
    instance = Instance.from_lists(
        [random.randint(10, 30) for _ in range(jobs)],
        eligible,
        jobs=["gear", "axle", "cam", "shim", "bolt"][:jobs],
        machines=names,
    )
    placement = [random.choice(choice) for choice in instance.eligible]
    if machines == jobs and random.random() < 0.6:
        placement = random.sample(range(machines), machines)
    elif random.random() < 0.4:
        placement[random.randrange(jobs)] = random.randrange(machines)
    pairs = list(enumerate(placement))
    fault = random.choice(["none"] * 4 + ["missing", "twice"])
    job, machine = random.choice(pairs)
    if fault == "missing":
        pairs.remove((job, machine))
    if fault == "twice":
        pairs.append((job, (machine + 1) % machines))
    is_valid = fault == "none" and all(v in instance.eligible[j] for j, v in pairs)
    return instance, pairs, max(loads_of(instance, placement)) if is_valid else None


def test_no_invalid_schedule_is_confirmed_and_no_valid_one_is_refuted():
    random = Random(0)
    seen = Counter()
    for _ in range(250):
        instance, pairs, makespan = draw(random)
        first = random.randint(0, 1)
        for schedule in layouts(pairs, len(instance.jobs), len(instance.machines), first):
            try:
                entries = read_schedule(instance, schedule).entries
            except InputError:
                seen["asked"] += 1
                continue
            placement = check_entries(instance, entries).placement
            found = None if placement is None else max(loads_of(instance, placement))
            assert found == makespan, (instance, schedule)
            seen["refuted" if found is None else "confirmed"] += 1
    assert min(seen.values()) > seen.total() // 6
