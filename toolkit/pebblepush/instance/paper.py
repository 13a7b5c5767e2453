"""An instance as the reference takes it."""

from pebblepush.errors import InputError
from pebblepush.instance import Instance, check_instance
from pebblepush_reference import instance as reference


def reference_instance(instance: Instance) -> reference.Instance:
    check_instance(instance)
    if instance.rules is not None:
        raise InputError(
            f"the paper does not cover {', '.join(rule_names(instance))}. "
            "`solve` without --paper or --log does, and so does `audit`"
        )
    return relaxation(instance)


def relaxation(instance: Instance) -> reference.Instance:
    """Each job takes its least time, and no other rule holds."""
    jobs = list(map(reference.Job, instance.weights, instance.eligible, strict=True))
    return reference.Instance(jobs, instance.dedicated)


def rule_names(instance: Instance) -> list[str]:
    rules = instance.rules
    if rules is None:
        return []
    stated = {
        "times by machine": rules.times,
        "speeds": rules.speeds,
        "max_jobs": rules.max_jobs,
        "together": rules.together,
        "apart": rules.apart,
    }
    return [name for name, entries in stated.items() if entries]
