"""The usual 0/1 model of an instance, in CPLEX LP format."""

import json
from collections.abc import Iterator

from pebblepush.errors import InputError, warn
from pebblepush.inputs.schedules.plans import DEFAULT_PATTERN
from pebblepush.inputs.schedules.variables import lp_tokens
from pebblepush.instance import Instance

MAX_VARIABLES = 20_000_000


def lp_lines(instance: Instance) -> Iterator[str]:
    """One term to a line, since readers limit a line's length."""
    count = sum(map(len, instance.eligible))
    if count > MAX_VARIABLES:
        raise InputError(
            f"the model would have {count:,} variables; the limit is {MAX_VARIABLES:,}"
        )
    if sum(instance.weights) + max(instance.dedicated, default=0) > 2**53:
        warn("the loads have more digits than a floating-point solver keeps")
    jobs, machines = lp_tokens(instance)

    def x(j: int, v: int) -> str:
        return DEFAULT_PATTERN.format(job=jobs[j], machine=machines[v])

    yield "\\ Minimise the makespan T. x_JOB_MACHINE is 1 if the job runs on the machine."
    for kind, tokens, ids in ("job", jobs, instance.jobs), ("machine", machines, instance.machines):
        for token, name in zip(tokens, ids, strict=True):
            if token != name:
                yield f"\\ {kind} {token} is {json.dumps(name)[:200]}"
    yield from ("Minimize", " obj: T", "Subject To")
    jobs_at: list[list[int]] = [[] for _ in machines]
    for j, eligible in enumerate(instance.eligible):
        yield f" job_{jobs[j]}:"
        for v in eligible:
            jobs_at[v].append(j)
            yield f"  + {x(j, v)}"
        yield "  = 1"
    for v, dedicated in enumerate(instance.dedicated):
        yield f" load_{machines[v]}: T"
        yield from (f"  - {instance.text(instance.weights[j])} {x(j, v)}" for j in jobs_at[v])
        yield f"  >= {instance.text(dedicated)}"
    yield "Binary"
    yield from (f" {x(j, v)}" for j, eligible in enumerate(instance.eligible) for v in eligible)
    yield "End"
