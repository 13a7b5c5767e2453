"""The kit's families with rules."""

from itertools import product

import pytest

import pebblepush
from pebblepush.testing import RULE_FAMILIES, SchedulerError, check_scheduler, generate, instances
from ruled import makespan_of


def by_brute_force(instance):
    document, best = instance.to_document(), {}
    for placement in product(*instance.eligible):
        schedule = {
            job: instance.machines[v] for job, v in zip(instance.jobs, placement, strict=True)
        }
        best[makespan_of(document, schedule)] = schedule
    return best[min(best.keys() - {None})]


def first_machine(instance):
    return [instance.machines[machines[0]] for machines in instance.eligible]


@pytest.mark.slow
@pytest.mark.parametrize("family", RULE_FAMILIES)
def test_an_optimal_scheduler_passes_and_a_poor_one_is_caught(family):
    strategy = instances(family, max_machines=3, max_jobs=5)
    assert check_scheduler(by_brute_force, 1, strategy, examples=30).worst_ratio == 1
    with pytest.raises(SchedulerError) as caught:
        check_scheduler(first_machine, 1, strategy, examples=30)
    assert len(caught.value.instance.jobs) <= 3


@pytest.mark.parametrize("family", RULE_FAMILIES)
def test_a_generated_instance_has_rules_and_a_schedule(family):
    instance = generate(family, machines=6, seed=1).instance
    assert instance.rules is not None
    assert pebblepush.solve(instance, gap=1).verdict
