"""The usual 0/1 model of an instance, in CPLEX LP format."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from pebblepush.errors import InputError, warn
from pebblepush.inputs.schedules.plans import DEFAULT_PATTERN
from pebblepush.inputs.schedules.variables import lp_tokens
from pebblepush.instance import Instance
from pebblepush_verifier.instance import rules_of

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
    rules = rules_of(instance)
    for v, dedicated in enumerate(instance.dedicated):
        speed = rules.speeds.get(v, 1)  # the row is multiplied by it, which keeps it decimal
        factor = "" if speed == 1 else f"{instance.text(speed * instance.scale)} "
        yield f" load_{machines[v]}: {factor}T"
        yield from (f"  - {instance.text(speed * rules.time(j, v))} {x(j, v)}" for j in jobs_at[v])
        yield f"  >= {instance.text(speed * dedicated)}"
    for name, terms, limit in _rule_rows(instance, jobs_at):
        yield f" {name}:"
        yield from (f"  {sign} {x(j, v)}" for sign, j, v in terms)
        yield f"  {limit}"
    yield "Binary"
    yield from (f" {x(j, v)}" for j, eligible in enumerate(instance.eligible) for v in eligible)
    yield "End"


class _Row(NamedTuple):
    name: str
    terms: list[tuple[str, int, int]]
    """Each is a sign, a job and a machine."""
    limit: str


def _rule_rows(instance: Instance, jobs_at: list[list[int]]) -> Iterator[_Row]:
    rules, machines = rules_of(instance), lp_tokens(instance)[1]
    for v, most in rules.max_jobs.items():
        if jobs_at[v]:
            yield _Row(f"cap_{machines[v]}", [("+", j, v) for j in jobs_at[v]], f"<= {most}")
    for number, group in enumerate(rules.apart, start=1):
        for v, terms in _by_machine(instance, [("+", j) for j in group]).items():
            if len(terms) > 1:
                yield _Row(f"apart_{number}_{machines[v]}", terms, "<= 1")
    pairs = [(group[0], j) for group in rules.together for j in group[1:]]
    for number, (first, other) in enumerate(pairs, start=1):
        for v, terms in _by_machine(instance, [("+", first), ("-", other)]).items():
            yield _Row(f"together_{number}_{machines[v]}", terms, "= 0")


def _by_machine(
    instance: Instance, signed_jobs: list[tuple[str, int]]
) -> dict[int, list[tuple[str, int, int]]]:
    terms = defaultdict(list)
    for sign, j in signed_jobs:
        for v in instance.eligible[j]:
            terms[v].append((sign, j, v))
    return terms
