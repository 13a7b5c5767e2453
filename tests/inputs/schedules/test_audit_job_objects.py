"""A machine's list may hold an object for each job, as a program's own classes are dumped."""

import json

import pytest

from pebblepush import InputError, Instance, audit

INSTANCE = Instance.from_lists({"a": 3, "b": 3, "c": 2, "d": 2, "e": 2}, machines=["m1", "m2"])


def objects(jobs, **keys):
    return [{"id": job, "start": 0} | keys for job in jobs]


def audited(document, instance=INSTANCE):
    return audit(instance, json.dumps(document).encode(), time_limit=1)


@pytest.mark.parametrize(
    "document",
    [
        {"m1": objects("ace"), "m2": objects("bd")},
        {"m1": objects("ace", machine="m1"), "m2": objects("bd", machine="m2")},
        {"m1": objects("ace", name="gear"), "m2": objects("bd", name="cam")},
        [objects("ace"), objects("bd")],
        [{"machine": "m1", "jobs": objects("ace")}, {"machine": "m2", "jobs": objects("bd")}],
        {"machines": [{"id": "m1", "tasks": objects("ace")}, {"id": "m2", "tasks": objects("bd")}]},
        {"schedule": {"m1": {"jobs": objects("ace")}, "m2": {"jobs": objects("bd")}}},
    ],
)
def test_each_object_stands_for_its_job(document):
    report = audited(document)
    assert (report.status, report.makespan) == ("confirmed", 7)
    assert "the jobs' key 'start'" in report.not_judged


def test_ids_may_be_numbers_on_both_sides():
    instance = Instance.from_lists([3, 3, 2, 2, 2], machines=2)
    report = audited({"0": objects([0, 2, 4]), "1": objects([1, 3])}, instance)
    assert (report.status, report.makespan) == ("confirmed", 7)


def test_a_missing_job_is_refuted():
    assert audited({"m1": objects("ace"), "m2": objects("b")}).status == "refuted"


@pytest.mark.parametrize(
    ("second", "said"),
    [
        (objects("bd", machine="m1"), "job 'b' has 'machine' = 'm1', which may contradict"),
        (objects("bd", value=0), "job 'b' has 'value' = 0, which may contradict"),
        ([{"weight": 3}, {"weight": 2}], "expected one key, such as `job` or `id`"),
        ([{"id": "b", "job": "d"}, {"id": "d", "job": "b"}], "expected one key"),
    ],
)
def test_an_object_that_leaves_doubt_is_refused(second, said):
    with pytest.raises(InputError, match=said):
        audited({"m1": objects("ace"), "m2": second})
