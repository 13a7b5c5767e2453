"""One whole guess of the reference, from instance to answer, for all weights on a few jobs.

`bounded` starts after preprocessing, and trusts no step. This starts before it, and judges only the
answer: a schedule must be within the target whose ratio `ratios` proves, and a refutation must
leave no schedule within t. So it also sees what `search` really hands to each procedure.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

import z3
from attrs import frozen

from pebblepush_proofs import ratios
from pebblepush_proofs.bounded import Explored, explore_paths
from pebblepush_proofs.symbolic import Paths
from pebblepush_reference.certificate import Certificate
from pebblepush_reference.instance import Instance, Job, Machine, Placement
from pebblepush_reference.invariants import Report
from pebblepush_reference.search import Run
from pebblepush_reference.theorems import Algorithm, Theorem

MACHINES = 2
JOBS = 3
BETA = Fraction(7, 10)
TWO_WEIGHTS = ("two-valued", "improved")
ALGORITHMS: dict[str, Algorithm] = {
    "Theorem 1": "two-valued",
    "Theorem 2": "general",
    "Theorem 3": "improved",
    "Gairing et al.": "gairing",
}


@frozen
class Shape:
    """An instance without its numbers. With two weights, the first `heavy` jobs weigh W.

    Jobs that all weigh the same are covered by `heavy` = 0.
    """

    theorem: str
    machines_of_jobs: tuple[tuple[Machine, ...], ...]
    heavy: int = 0


def shapes() -> Iterator[Shape]:
    """A job starts on the first of its machines: job 0 on machine 0, and the others anywhere."""
    for theorem, count in product(ALGORITHMS, range(1, JOBS + 1)):
        has_two_weights = ALGORITHMS[theorem] in TWO_WEIGHTS
        for others in product([(0, 1), (1, 0)], repeat=count - 1):
            for heavy in range(count if has_two_weights else 1):
                yield Shape(theorem, ((0, 1), *others), heavy)


def explore(shape: Shape) -> Explored:
    guess = _Guess(shape)
    return explore_paths(guess.paths, guess.once, guess.report, shape)


class _Guess:
    def __init__(self, shape: Shape) -> None:
        self.report = Report()
        self.paths = Paths(z3.Int)
        self.t = self.paths.unknown("t")
        self.dedicated = [self.paths.unknown(f"dl{v}") for v in range(MACHINES)]
        self.paths.assume(non_negative=[self.t, *self.dedicated])
        algorithm = ALGORITHMS[shape.theorem]
        self.jobs = list(
            map(Job, self.weights(shape, algorithm), shape.machines_of_jobs, strict=True)
        )
        beta = BETA if algorithm == "general" else None
        # A guess makes no use of the ratio, which is not linear in W.
        self.theorem = Theorem(shape.theorem, algorithm, Fraction(0), reason="", beta=beta)

    def weights(self, shape: Shape, algorithm: Algorithm) -> list[Any]:
        """Unknowns that meet the theorem's hypotheses."""
        count = len(shape.machines_of_jobs)
        if algorithm not in TWO_WEIGHTS:
            weights = [self.paths.unknown(f"job{j}") for j in range(count)]
            self.paths.assume(positive=weights)
            return weights
        W, w = self.paths.unknown("W"), self.paths.unknown("w")
        self.paths.assume(positive=[w, W - w])
        if algorithm == "improved":
            self.paths.assume(non_negative=[W - 2 * w])
        return [W] * shape.heavy + [w] * (count - shape.heavy)

    def once(self) -> None:
        instance = Instance(self.jobs, self.dedicated)
        decision = Run(instance, self.theorem).decide(self.t)
        if isinstance(decision, Certificate):
            for placement in product(*(job.machines for job in self.jobs)):
                fits = all(load <= self.t for load in self.loads(placement))
                self.require("a refuted guess has no schedule", not fits, placement)
            return
        is_eligible = all(v in job.machines for job, v in zip(self.jobs, decision, strict=True))
        self.require("each job is on one of its machines", is_eligible, decision)
        self.require(
            "a guess that succeeds is at least W", self.t >= instance.heavy_weight, decision
        )
        target = ratios.target(self.theorem, instance, self.t)
        for load in self.loads(decision):
            self.require("makespan ≤ target", load <= target, decision)

    def loads(self, placement: Placement) -> Sequence[Any]:
        loads = list(self.dedicated)
        for job, v in zip(self.jobs, placement, strict=True):
            loads[v] += job.weight
        return loads

    def require(self, claim: str, holds: bool, placement: Placement) -> None:
        self.report.require(self.theorem.name, claim, holds, placement=list(placement))
