"""Ids with spaces or accents, and ids that are numbers, in what programs print."""

import json

import pytest

from pebblepush import InputError, Instance, audit

NAMED = Instance.from_lists({"weld frame": 7, "Öl": 5, "drill 2": 4}, machines=["Line A", "B"])
PLAN = {"weld frame": "B", "Öl": "Line A", "drill 2": "Line A"}
NUMBERED = Instance.from_lists([7, 5, 4, 3], [[0], [0, 2], [2], [1, 2]], machines=3)


def lines(pattern):
    return "".join(pattern.format(job, machine) + "\n" for job, machine in PLAN.items())


def audited(instance, text):
    return audit(instance, text.encode(), time_limit=1)


@pytest.mark.parametrize(
    "text",
    [
        lines("{} {}"),
        "job machine\n" + lines("{} {}"),
        lines("Job {} -> Machine {}"),
        lines("Job {}: machine {}, start 0"),
        lines("assign[{}] = {}"),
        "objective value: 9\n" + lines("x({},{})  1 \t(obj:0)"),
        "Line A: Öl drill 2\nB: weld frame\n",
        "machine  Line A  B\njob\nweld frame  0  1\nÖl  1  0\ndrill 2  1  0\n",
        "".join(json.dumps({"job": job, "machine": PLAN[job]}) + "\n" for job in PLAN),
        ascii(PLAN),
        'weld frame: B\n"\\xD6l": Line A\ndrill 2: Line A\n',
    ],
)
def test_an_id_keeps_its_spaces_and_accents(text):
    report = audited(NAMED, text)
    assert (report.status, report.makespan) == ("confirmed", 9)


@pytest.mark.parametrize(
    "text",
    [
        "0 1\n\n2 3\n",
        "12\n0 1\n\n2 3\n",
        "12\n0 0 2 2\n",
        "0,1,2\n0,,2\n1,,3\n",
        "Machine 0:\n  Job 0\n  Job 1\nMachine 1:\nMachine 2:\n  Job 2\n  Job 3\n",
    ],
)
def test_numbers_are_told_apart(text):
    report = audited(NUMBERED, text)
    assert (report.status, report.makespan) == ("confirmed", 12)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("0\n1 2 3\n", "it has 2 rows for 3 machines"),
        ("16 30 1\n0 0 0 0\n1 1\n", "far from a schedule"),
        ("Machine 0: 0, 1\nMachine 2: 2\nLate job: 3\n", "puts the job '3'"),
        ("Machine 0:\n  Jobs: 0, 1\nMachine 2:\n  Job 2\n  Jobs: 3\n", "puts the job '3'"),
    ],
)
def test_a_guess_refutes_nothing(text, said):
    with pytest.raises(InputError, match=said):
        audited(NUMBERED, text)


def test_a_job_that_is_missing_under_its_machine_is_refuted():
    text = "Machine 0:\n  Job 0\n  Job 1\nMachine 2:\n  Job 2\n"
    assert audited(NUMBERED, text).findings["schedule"].status == "refuted"
