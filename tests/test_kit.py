"""`pebblepush.testing`, `generate` and `vectors`."""

import json

import pytest

import pebblepush
from helpers import build, optimum
from pebblepush.testing import (
    FAMILIES,
    SchedulerError,
    check_schedule,
    check_scheduler,
    generate,
    instances,
)


def first_machine(instance):
    return {
        job: instance.machines[vs[0]]
        for job, vs in zip(instance.jobs, instance.eligible, strict=True)
    }


def test_a_poor_scheduler_fails_on_two_jobs_with_verified_evidence():
    with pytest.raises(SchedulerError) as caught:
        check_scheduler(first_machine, ratio="3/2")
    assert len(caught.value.instance.jobs) == 2
    assert pebblepush.verify(caught.value.instance, caught.value.evidence)


def test_an_invalid_schedule_fails_on_one_job():
    with pytest.raises(SchedulerError, match="1 missing") as caught:
        check_scheduler(lambda instance: {})
    assert (len(caught.value.instance.jobs), caught.value.evidence) == (1, None)


def test_our_own_solver_passes():
    def paper(instance):
        return pebblepush.solve(instance, paper=True).assignment

    assert check_scheduler(paper, "3/2", instances("two-valued", "improved"), examples=30) is None


def test_a_loose_bound_of_ours_blames_nobody():
    instance = build("5 a b", "5 a b", "4 a b")  # counting gives 7, and the optimum is 9
    assert (
        check_schedule(instance, {"a": ["j0", "j2"], "b": ["j1"]}, ratio=1, time_limit=0) is False
    )
    assert (
        check_schedule(instance, {"a": ["j0", "j2"], "b": ["j1"]}, ratio=1, time_limit=600) is True
    )


@pytest.mark.parametrize("family", FAMILIES)
def test_families_repeat_from_their_seed_and_planted_optima_are_true(family, cli):
    for machines in 1, 2, 4:
        made = generate(family, machines, seed=machines)
        assert made.optimum in (None, optimum(made.instance))
    written = json.loads(cli("generate", family, "--machines", 4, "--seed", 4).out)
    assert pebblepush.Instance.from_document(written) == made.instance
    assert written.get("note") == (made.optimum and f"optimum {made.optimum}")
    assert family in cli("generate").out
