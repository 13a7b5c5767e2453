"""When to stop searching, so that the answer is verified within the time limit.

The verifier's work is counted in steps, and how long a step takes is measured in each run.
"""

import time
from collections.abc import Sequence

from attrs import frozen

from pebblepush.results.certificates import Cases, Proof, Values
from pebblepush_reference.instance import Instance

STEPS_TO_FINISH = 2_300_000
PASSES_TO_FINISH = 60
"""Writing and checking a schedule is worth this many passes over the jobs."""
STEPS_PER_LEAF = 1500
STEPS_PER_SPLIT = 600
STEPS_PER_PAIR = 10
STEPS_TIMED = 3000


@frozen
class ProofSize:
    """What the verifier's time depends on. A node looks at the whole instance, and a split not."""

    nodes: int = 0
    pairs: int = 0
    splits: int = 0

    def __add__(self, other: ProofSize) -> ProofSize:
        return ProofSize(
            self.nodes + other.nodes, self.pairs + other.pairs, self.splits + other.splits
        )


def size_of(proof: Proof) -> ProofSize:
    if isinstance(proof, Cases):
        own = ProofSize(nodes=1) if proof.twins else ProofSize(splits=1)
        return sum(map(size_of, proof.cases.values()), own)
    return ProofSize(nodes=1, pairs=proof.pairs if isinstance(proof, Values) else 0)


def _seconds_to_add_up(placement: Sequence[int], machines: int) -> float:
    loads, started = [0] * machines, time.perf_counter()
    for j, v in enumerate(placement):
        loads[v] += j
    return time.perf_counter() - started


def _seconds_per_step() -> float:
    return min(_seconds_to_add_up([0] * STEPS_TIMED, 1) for _ in range(3)) / STEPS_TIMED


class Clock:
    def __init__(
        self, problem: Instance, placement: Sequence[int], seconds: float, started: float
    ) -> None:
        """Where checking alone takes over half of the limit, the search gets all of it."""
        jobs, machines = len(problem.jobs), len(problem.machines)
        self.step = _seconds_per_step()
        self.steps_per_node = STEPS_PER_LEAF * (1 + jobs / 300 + machines / 50)
        self.steps_per_split = STEPS_PER_SPLIT + machines // 4
        checking = PASSES_TO_FINISH * _seconds_to_add_up(placement, machines)
        finishing = checking + self.step * STEPS_TO_FINISH
        self.deadline = started + seconds - min(seconds / 2, finishing)
        self.can_be_kept = 2 * checking <= seconds
        if not self.can_be_kept:
            self.deadline = time.monotonic() + seconds

    def has_time_to_verify(self, size: ProofSize) -> bool:
        nodes = size.nodes if self.can_be_kept else max(size.nodes - 1, 0)
        steps = self.steps_per_node * nodes + self.steps_per_split * size.splits
        steps += STEPS_PER_PAIR * size.pairs
        return time.monotonic() + self.step * steps <= self.deadline
