"""One guess of OPT from end to end, and the binary search over guesses (Section 2)."""

from collections.abc import Sequence
from typing import cast

from attrs import field, frozen

from pebblepush_reference import gairing, general, two_valued
from pebblepush_reference.certificate import Certificate, Group, group_for_each_component, one_group
from pebblepush_reference.choices import Choices
from pebblepush_reference.events import (
    Guess,
    Listener,
    Preprocessed,
    Procedure,
    Reason,
    Refuted,
    Scheduled,
    SearchEnded,
    ignore,
)
from pebblepush_reference.instance import Instance, Load, Machine, Placement
from pebblepush_reference.matching import match
from pebblepush_reference.preliminaries import (
    Jobs,
    complete,
    lift,
    overfull_component,
    preprocess,
)
from pebblepush_reference.state import State, Stuck
from pebblepush_reference.theorems import Theorem

Decision = Placement | Certificate


@frozen
class Solution:
    """A success at t = `lower_bound`, and a certificate for t - 1 unless t is 0."""

    placement: Placement
    lower_bound: Load
    certificate: Certificate | None


@frozen
class Run:
    instance: Instance
    theorem: Theorem
    choices: Choices = field(factory=Choices)
    emit: Listener = ignore

    def search(self, refuted: Certificate | None = None, feasible: Load | None = None) -> Solution:
        """Binary search for t between W and the sum of all weights.

        Success is not monotone in t, so this finds some success just above a failure. `refuted`
        and `feasible`, a makespan that can be reached, narrow the paper's range.
        """
        W = self.instance.heavy_weight
        if refuted is None and W > 0:
            refuted = cast(Certificate, self.decide(W - 1))  # the bottom needs a certificate too
        if feasible is None:
            feasible = self.instance.total_weight
        low = -1 if refuted is None else refuted.t  # the last guess that failed
        high = feasible + 1  # the last that succeeded, once there is a placement
        placement = None
        while high - low > 1:
            t = midpoint(low, high)
            decision = self.decide(t)
            if isinstance(decision, Certificate):
                low, refuted = t, decision
            else:
                high, placement = t, decision
        if placement is None:
            raise ValueError(f"the makespan {feasible} was given as feasible, and is refuted")
        self.emit(SearchEnded(high, self.theorem.ratio))
        return Solution(placement, high, refuted)

    def decide(self, t: Load) -> Decision:
        """A schedule within the procedure's target for t, or a certificate that OPT ≥ t+1."""
        procedure = self.theorem.procedure(self.instance, t)
        beta = self.theorem.beta if procedure == "algorithm-2" else None
        self.emit(Guess(t, procedure, beta))
        if t < self.instance.heavy_weight:
            return self.refuted("heavy-job", [], Certificate(t))
        for v in self.instance.machines:
            if self.instance.dedicated_load[v] > t:
                return self.refuted("dedicated-load", [v], Certificate(t, [Group([v])]))
        match procedure:
            case "matching":
                return self.by_matching(t)
            case "gairing":
                return self.by_gairing(t)
            case "algorithm-1" | "modified-algorithm-1" | "algorithm-2":
                return self.by_pushing_pebbles(t, procedure)

    def by_matching(self, t: Load) -> Decision:
        """Section 3 at t < 2w, where no machine can hold two jobs."""
        outcome = match(self.instance, self.instance.movable, t, self.choices)
        if isinstance(outcome, Stuck):
            hall_set = outcome.activated
            return self.refuted("no-matching", hall_set, Certificate(t, hall_set=hall_set))
        return self.scheduled(complete(self.instance, outcome))

    def by_gairing(self, t: Load) -> Decision:
        """Section 3 at t ≥ 2W, and any instance outside the paper. No job is a rock."""
        state = State(preprocess(self.instance, {}), self.choices, self.emit)
        outcome = gairing.preflow_push(state, t, max(self.instance.heavy_weight, 1))
        if isinstance(outcome, Stuck):
            A = outcome.activated
            return self.refuted("stuck", A, Certificate(t, [Group(A)]))
        return self.scheduled(complete(self.instance, outcome))

    def by_pushing_pebbles(self, t: Load, procedure: Procedure) -> Decision:
        """Section 2's setup, and then one of the two core algorithms."""
        machines = self.instance.machines
        rocks = self.rocks(t, procedure)
        component = overfull_component(machines, rocks)
        if component is not None:
            hall_set = component.machines
            return self.refuted("two-cycles", hall_set, Certificate(t, hall_set=hall_set))

        reduced = preprocess(self.instance, rocks)
        self.emit(Preprocessed(reduced.forced, reduced.parallel))
        too_full = [v for v in machines if reduced.dedicated_load[v] > t]
        if too_full:  # the rocks can lie no other way, so they have no matching
            hall_set = cast(Stuck, match(self.instance, rocks, t, Choices())).activated
            return self.refuted("forced-rock", too_full, Certificate(t, hall_set=hall_set))

        state = State(reduced, self.choices, self.emit)
        if procedure == "algorithm-2":
            outcome = general.algorithm_2(state, self.theorem.thresholds(t))
            certify = one_group  # Lemma 4
        else:
            outcome = two_valued.algorithm_1(state, self.theorem.classes(self.instance, t))
            certify = group_for_each_component  # Lemma 1
        if isinstance(outcome, Stuck):
            A = outcome.activated
            return self.refuted("stuck", A, certify(t, machines, rocks, A))
        return self.scheduled(lift(self.instance, reduced, outcome))

    def rocks(self, t: Load, procedure: Procedure) -> Jobs:
        """Section 2: the rocks among the jobs that have a choice of machine."""
        jobs = self.instance.movable
        if procedure == "algorithm-2":
            thresholds = self.theorem.thresholds(t)
            return {j: job for j, job in jobs.items() if thresholds.is_rock(job.weight)}
        W = self.instance.heavy_weight
        return {j: job for j, job in jobs.items() if two_valued.is_rock(job.weight, t, W)}

    def scheduled(self, placement: Placement) -> Placement:
        self.emit(Scheduled(placement))
        return placement

    def refuted(
        self, reason: Reason, machines: Sequence[Machine], proof: Certificate
    ) -> Certificate:
        self.emit(Refuted(reason, machines))
        return proof


def midpoint(low: Load, high: Load) -> Load:
    return (low + high) // 2
