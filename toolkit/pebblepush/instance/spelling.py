"""The one shape of JSON in which the commands write an instance."""

from typing import Any

from pebblepush.instance import Instance

MOST_PAIRS_TO_SPELL = 1_000_000


def spelled_out(instance: Instance, lists_all_machines: bool = True) -> dict[str, Any]:
    """The instance's document with no optional key left out, so that a reader needs no defaults.

    The keys for rules are there only if the instance has some.
    """
    document = instance.to_document()
    machines = document["machines"]
    for job in document["jobs"]:
        if lists_all_machines and "weight" in job:
            job.setdefault("machines", list(machines))
    loads = dict.fromkeys(machines, 0) | document.get("dedicated", {})
    defaults: dict[str, object] = {"machines": machines, "dedicated": loads}
    if instance.rules is not None:
        defaults |= {"speeds": {}, "max_jobs": {}, "together": [], "apart": []}
    return defaults | document | {"dedicated": loads}


def spelled_out_within_reason(instance: Instance) -> dict[str, Any]:
    """Listing every machine for each of many jobs would make a file too large to read again."""
    pairs = sum(len(machines) for machines in instance.eligible if isinstance(machines, range))
    return spelled_out(instance, lists_all_machines=pairs <= MOST_PAIRS_TO_SPELL)
