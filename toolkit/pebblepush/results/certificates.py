"""The kinds of certificate that the toolkit finds, and how they are written in a result."""

from collections.abc import Mapping
from typing import Any

from attrs import Factory, frozen

from pebblepush.instance import Instance
from pebblepush_reference.certificate import Certificate, Group

Node = dict[str, Any]


@frozen
class Values:
    """OPT > t, as the jobs are worth more than the machines can hold. What is left out is 0.

    `pairs` is at least the number of (weight, value) pairs that the verifier will list.
    """

    t: int
    values: Mapping[int, int]
    caps: Mapping[int, int]
    pairs: int
    rates: Mapping[int, int] = Factory(dict)
    count_rates: Mapping[int, int] = Factory(dict)


@frozen
class Cases:
    """OPT > t, shown for each machine on which the job fits: by its own case, or by its twin's."""

    t: int
    job: int
    cases: Mapping[int, Proof]
    twins: Mapping[int, int]


Proof = Certificate | Values | Cases


def certificate_document(instance: Instance, proof: Proof) -> Node:
    return {"t": instance.amount(proof.t)} | _node(instance, proof)


def _node(instance: Instance, proof: Proof) -> Node:
    if isinstance(proof, Cases):
        return _cases_node(instance, proof)
    if isinstance(proof, Values):
        return _values_node(instance, proof)
    return _count_node(instance, proof)


def _cases_node(instance: Instance, proof: Cases) -> Node:
    names = instance.machines
    cases = {names[v]: _node(instance, case) for v, case in proof.cases.items()}
    twins = {names[v]: names[u] for v, u in proof.twins.items()}
    return {"job": instance.jobs[proof.job], "cases": cases | twins}


def _values_node(instance: Instance, proof: Values) -> Node:
    node: Node = {"values": {instance.jobs[j]: value for j, value in sorted(proof.values.items())}}
    for key, amounts in (
        ("caps", proof.caps),
        ("rates", proof.rates),
        ("count_rates", proof.count_rates),
    ):
        if amounts or key == "caps":
            node[key] = {instance.machines[v]: amount for v, amount in sorted(amounts.items())}
    return node


def _count_node(instance: Instance, proof: Certificate) -> Node:
    names = instance.machines
    node: Node = {"activated": [names[v] for v in activated(proof)]}
    if proof.hall_set:
        node["hall"] = [names[v] for v in proof.hall_set]
    if len(proof.groups) > 1 or any(group.prices for group in proof.groups):
        node["groups"] = [_group_node(instance, group) for group in proof.groups]
    return node


def _group_node(instance: Instance, group: Group) -> Node:
    names = instance.machines
    node: Node = {"machines": [names[v] for v in group.machines]}
    if group.prices:
        node["prices"] = {names[v]: instance.amount(price) for v, price in group.prices.items()}
    return node


def activated(proof: Certificate) -> list[int]:
    return [v for group in proof.groups for v in group.machines]


def case_count(proof: Proof) -> int:
    """A machine on which the job does not fit needs no case."""
    if not isinstance(proof, Cases):
        return 0
    return sum(1 + case_count(case) for case in proof.cases.values())
