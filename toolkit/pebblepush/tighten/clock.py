"""When to stop searching, so that the answer is verified within the time limit."""

import time

from attrs import frozen

from pebblepush.results.certificates import Cases, Proof, Values
from pebblepush_reference.instance import Instance

SECONDS_TO_FINISH = 0.15
SECONDS_TO_VERIFY_JOB = 12e-6
SECONDS_TO_VERIFY_NODE = 90e-6
SECONDS_TO_VERIFY_PAIR = 0.6e-6


@frozen
class ProofSize:
    """What the verifier's time depends on."""

    nodes: int = 0
    pairs: int = 0

    def __add__(self, other: "ProofSize") -> "ProofSize":
        return ProofSize(self.nodes + other.nodes, self.pairs + other.pairs)


def size_of(proof: Proof) -> ProofSize:
    if isinstance(proof, Cases):
        return sum(map(size_of, proof.cases.values()), ProofSize(nodes=1))
    return ProofSize(nodes=1, pairs=proof.pairs if isinstance(proof, Values) else 0)


class Clock:
    def __init__(self, problem: Instance, deadline: float) -> None:
        finishing = SECONDS_TO_FINISH + SECONDS_TO_VERIFY_JOB * len(problem.jobs)
        self.deadline = deadline - min((deadline - time.monotonic()) / 2, finishing)
        jobs, machines = len(problem.jobs), len(problem.machines)
        self.node_seconds = SECONDS_TO_VERIFY_NODE * (1 + jobs / 300 + machines / 50)

    def has_time_to_verify(self, size: ProofSize) -> bool:
        verifying = self.node_seconds * size.nodes + SECONDS_TO_VERIFY_PAIR * size.pairs
        return time.monotonic() + verifying <= self.deadline
