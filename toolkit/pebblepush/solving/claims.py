"""A placement and a proof, as the claims of a result."""

from collections.abc import Sequence
from typing import Any

from pebblepush.instance import Instance, loads_of
from pebblepush.results.certificates import Proof, certificate_document


def schedule_claims(instance: Instance, placement: Sequence[int]) -> dict[str, Any]:
    return {
        "makespan": instance.amount(max(loads_of(instance, placement), default=0)),
        "assignment": dict(
            zip(instance.jobs, map(instance.machines.__getitem__, placement), strict=True)
        ),
    }


def bound_claims(instance: Instance, proof: Proof | None) -> dict[str, Any]:
    if proof is None:
        return {"lower_bound": 0, "certificate": None}
    return {
        "lower_bound": instance.amount(proof.t + 1),
        "certificate": certificate_document(instance, proof),
    }
