"""A failure, written as a test that can be pasted."""

import inspect
from collections.abc import Mapping
from fractions import Fraction

from pebblepush.instance import Instance

STAND_IN = "my_scheduler"
MOST_JOBS = 200


def name_of(scheduler: object) -> str:
    """A lambda, a method or a partial has no name by which a test could call it."""
    if inspect.isfunction(scheduler) and scheduler.__name__.isidentifier():
        return scheduler.__name__
    return STAND_IN


def regression_test(
    instance: Instance,
    name: str,
    ratio: Fraction | None = None,
    better: Mapping[str, str] | None = None,
) -> str | None:
    """None if it would be too long to read. With `better` it fails without any search."""
    if max(len(instance.jobs), len(instance.machines)) > MOST_JOBS:
        return None
    lines = [f"def test_{name}_regression():"]
    if instance.scale > 1:
        lines.append("    from decimal import Decimal")
    lines.append("    from pebblepush import Instance")
    lines.append("    from pebblepush.testing import check_schedule")
    lines.append("")
    lines.append("    instance = Instance.from_document({")
    document = instance.to_document()
    jobs = document.pop("jobs")
    lines += [f"        {key!r}: {value!r}," for key, value in document.items()]
    lines.append("        'jobs': [")
    lines += [f"            {job!r}," for job in jobs]
    lines.append("        ],")
    lines.append("    })")
    arguments = f"instance, {name}(instance)"
    if ratio is not None:
        arguments += f", ratio='{ratio}'"
    if better is not None:
        lines.append(f"    better = {dict(better)!r}")
        arguments += ", better=better"
    lines.append(f"    check_schedule({arguments})")
    return "\n".join(lines)


def invitation(test: str | None) -> str:
    return "" if test is None else f"\n\nTo keep this case, paste:\n\n{test}"
