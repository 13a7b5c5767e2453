"""The best schedule and the best certificate so far."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction

from pebblepush.instance import Instance, loads_of
from pebblepush.results.certificates import Proof
from pebblepush.tighten.clock import ProofSize, size_of


class Best:
    """Each offer takes effect in one assignment, so Ctrl-C never finds it half made."""

    def __init__(
        self,
        instance: Instance,
        placement: Sequence[int],
        progress: Callable[[int | Decimal, int | Decimal], None] | None,
        gap: Fraction = Fraction(0),
    ) -> None:
        self.instance = instance
        self.progress = progress
        self.gap = gap
        self.proof: Proof | None = None
        self.proof_size = ProofSize()
        self._schedule = max(loads_of(instance, placement), default=0), list(placement)

    @property
    def makespan(self) -> int:
        return self._schedule[0]

    @property
    def placement(self) -> list[int]:
        return self._schedule[1]

    @property
    def bound(self) -> int:
        return 0 if self.proof is None else self.proof.t + 1

    def meets(self, ratio: Fraction | int) -> bool:
        return self.makespan <= ratio * self.bound

    def is_good_enough(self) -> bool:
        """Whether the gap is down to what the user asked for."""
        return self.meets(1 + self.gap)

    def offer_schedule(self, placement: Sequence[int]) -> None:
        makespan = max(loads_of(self.instance, placement), default=0)
        if makespan < self.makespan:
            self._schedule = makespan, list(placement)
            self._announce()

    def offer_proof(self, proof: Proof) -> None:
        if proof.t >= self.bound:
            self.proof = proof
            self.proof_size = size_of(proof)
            self._announce()

    def _announce(self) -> None:
        if self.progress is not None:
            self.progress(self.instance.amount(self.makespan), self.instance.amount(self.bound))
