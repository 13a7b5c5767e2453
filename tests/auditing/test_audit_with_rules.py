"""Audits of schedules for instances with rules."""

from fractions import Fraction
from random import Random

import pytest

import pebblepush
from pebblepush import Instance
from ruled import makespan_of, mixed_document, optimum_of, times_of

INFEASIBLE = b"Infeasible - objective value 0.00000000\n      0 T  0  0\n"


@pytest.mark.slow
def test_findings_equal_brute_force():
    seen = set()
    for seed in range(200):
        random = Random(seed)
        document = mixed_document(random, most_jobs=4)
        schedule = {job: random.choice(list(row)) for job, row in times_of(document).items()}
        makespan = makespan_of(document, schedule)
        report = pebblepush.audit(Instance.from_document(document), schedule, claim_optimal=True)
        is_optimal = makespan is not None and makespan == optimum_of(document)
        assert (report.valid, report.status) == (
            makespan is not None,
            "confirmed" if is_optimal else "refuted",
        )
        seen.add((report.valid, report.status))
    assert len(seen) == 3


@pytest.mark.parametrize("rule", [{"max_jobs": 1}, {"apart": [[0, 1]]}, {"together": [[1, 2]]}])
def test_a_broken_rule_is_named(rule):
    instance = Instance.from_lists([1, 1, 1], machines=["a", "b", "c"], **rule)
    finding = pebblepush.audit(instance, {"0": "a", "1": "a", "2": "b"}).findings["schedule"]
    assert finding.status == "refuted"
    assert next(iter(rule)) in finding.reason


@pytest.mark.parametrize(("copies", "status"), [(2, "refuted"), (3, "confirmed")])
def test_a_claim_that_no_schedule_exists_is_judged(copies, status):
    instance = Instance.from_lists([1], machines=2, copies=[copies])
    assert pebblepush.audit(instance, INFEASIBLE).status == status


@pytest.mark.parametrize(
    ("claim", "status"),
    [(Fraction(10, 3), "confirmed"), ("10/3", "confirmed"), ("3.4", "refuted")],
)
def test_a_makespan_may_be_a_fraction(claim, status):
    instance = Instance.from_lists({"x": 10}, machines=["a", "b"], speeds={"a": 3})
    assert pebblepush.audit(instance, {"x": "a"}, claim_makespan=claim).status == status


@pytest.mark.parametrize(("last", "status"), [("c", "confirmed"), ("b", "refuted")])
def test_copies_may_go_by_their_jobs_name(last, status):
    instance = Instance.from_lists({"x": 1, "z": 2}, machines=["a", "b", "c"], copies={"z": 2})
    schedule = f"job,machine\nx,a\nz,b\nz,{last}\n".encode()
    assert pebblepush.audit(instance, schedule).status == status
