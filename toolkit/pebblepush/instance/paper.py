"""An instance as the reference takes it."""

from pebblepush.instance import Instance, check_instance
from pebblepush_reference import instance as reference


def reference_instance(instance: Instance) -> reference.Instance:
    check_instance(instance)
    return reference.Instance(
        list(map(reference.Job, instance.weights, instance.eligible)), instance.dedicated
    )
