"""The best schedule and the best certificate so far."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from pebblepush.instance import Instance, loads_of
from pebblepush.instance.validity import broken_rules
from pebblepush.results.certificates import Proof
from pebblepush.support.exact import Load
from pebblepush.tighten.clock import Clock, ProofSize, size_of
from pebblepush_verifier.instance import most_load


class Best:
    """Each offer takes effect in one assignment, so Ctrl-C never finds it half made."""

    def __init__(
        self,
        instance: Instance,
        placement: Sequence[int],
        progress: Callable[[Load, Load], None] | None,
        gap: Fraction = Fraction(0),
    ) -> None:
        self.instance = instance
        self.progress = progress
        self.gap = gap
        self.proof: Proof | None = None
        self.proof_size = ProofSize()
        self.goal: int | None = None
        """A deadline: to meet it, or to refute it, is good enough."""
        self.marks: Sequence[int] = ()
        """Loads: to know of each whether a schedule is below it is good enough."""
        self.beyond_all_loads = most_load(instance) + 1
        """The makespan until a placement obeys the rules. As a bound, it shows that none can."""
        self._schedule = self._makespan_of(placement), list(placement)

    def _makespan_of(self, placement: Sequence[int]) -> int:
        if self.instance.rules is not None and any(broken_rules(self.instance, placement).values()):
            return self.beyond_all_loads
        return max(loads_of(self.instance, placement), default=0)

    @property
    def has_schedule(self) -> bool:
        return self.makespan < self.beyond_all_loads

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
        return self.makespan <= (ratio if self.has_schedule else 1) * self.bound

    def is_good_enough(self) -> bool:
        """Whether the gap is down to what the user asked for."""
        if self.goal is not None:
            is_met = self.has_schedule and self.makespan <= self.goal
            return is_met or self.bound > self.goal or self.meets(1)
        if self.marks and self.has_schedule:
            return not any(self.bound < mark <= self.makespan for mark in self.marks)
        return self.meets(1 + self.gap)

    def is_open(self, t: int) -> bool:
        """Neither a schedule within t is known, nor a proof that there is none."""
        return self.bound <= t < self.makespan

    def is_above(self, target: int) -> bool:
        return self.makespan > target

    def aim(self, part: Fraction | int) -> int:
        """A target for a schedule: that part of the way from the makespan to the bound."""
        if not self.has_schedule:
            return self.makespan - 1
        if self.goal is not None and self.goal < self.makespan:
            return self.goal
        target = self.makespan - int((self.makespan - self.bound) * part)
        good_enough = int((1 + self.gap) * self.bound)
        return min(max(target, good_enough), self.makespan - 1)

    def offer_schedule(self, placement: Sequence[int]) -> None:
        makespan = self._makespan_of(placement)
        if makespan < self.makespan:
            self._schedule = makespan, list(placement)
            self._announce()

    def offer_proof(self, proof: Proof) -> None:
        if proof.t >= self.bound:
            self.proof = proof
            self.proof_size = size_of(proof)
            self._announce()

    def offer_in_time(self, proof: Proof | None, clock: Clock) -> bool:
        """Whether there is a proof, and time to verify it."""
        if proof is None or not clock.has_time_to_verify(size_of(proof)):
            return False
        self.offer_proof(proof)
        return True

    def _announce(self) -> None:
        if self.progress is not None and self.has_schedule:
            self.progress(self.instance.amount(self.makespan), self.instance.amount(self.bound))
