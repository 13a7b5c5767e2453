"""Which of the paper's theorems apply to an instance, and what each guarantees."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Literal

from attrs import evolve, frozen

from pebblepush_reference import two_valued
from pebblepush_reference.events import Procedure
from pebblepush_reference.instance import Instance, Load
from pebblepush_reference.orientation import LEAST_BETA, Thresholds

Algorithm = Literal["improved", "two-valued", "general", "gairing"]


class NotApplicableError(ValueError):
    """The instance lies outside the theorem that was asked for."""


@frozen
class Theorem:
    name: str
    algorithm: Algorithm
    ratio: Fraction
    reason: str
    beta: Fraction | None = None

    def procedure(self, instance: Instance, t: Load) -> Procedure:
        """Which procedure decides the guess t."""
        if self.algorithm == "general":
            # A job with one machine refutes these guesses, at which a hyper edge could be a rock.
            is_below_a_dedicated_job = instance.heavy_weight <= t < instance.largest_weight
            return "gairing" if is_below_a_dedicated_job else "algorithm-2"
        if self.algorithm == "gairing" or t >= 2 * instance.heavy_weight:
            return "gairing"
        if t < 2 * instance.light_weight:
            return "matching"
        return "algorithm-1" if self.algorithm == "two-valued" else "modified-algorithm-1"

    def classes(self, instance: Instance, t: Load) -> two_valued.Classes:
        """What Algorithm 1, or its modified form, is given at the guess t."""
        W, w = instance.heavy_weight, instance.light_weight
        if self.algorithm == "improved":
            target = two_valued.improved_target(t, W)
        else:
            target = two_valued.target(t)
        return two_valued.Classes(math.floor(target), W, w)

    def thresholds(self, t: Load) -> Thresholds:
        """What Algorithm 2 is given at the guess t."""
        if self.beta is None:
            raise NotApplicableError(f"{self.name} has no β")
        return Thresholds.at(t, self.beta).for_integers()


def quotient(numerator: Load, denominator: Load) -> Fraction:
    """Unlike Fraction's constructor, this also takes the z3 terms of the proofs."""
    return Fraction(1) * numerator / denominator


def ratio_of_theorem_1() -> Fraction:
    return Fraction(3, 2)


def ratio_of_theorem_2(beta: Fraction) -> Fraction:
    return Fraction(5, 3) + beta / 3


def ratio_of_theorem_3(W: Load) -> Fraction:
    return 1 + quotient(W // 2, W)


def ratio_of_gairing(W: Load) -> Fraction:
    return 2 - quotient(1, W)


def heaviest_hyper_edge(instance: Instance) -> Load:
    """h: the largest weight of a job with three or more machines."""
    return max(
        (job.weight for job in instance.movable.values() if len(job.machines) > 2), default=0
    )


def theorem_1(instance: Instance) -> Theorem:
    W, w = instance.heavy_weight, instance.light_weight
    if any(job.weight not in (w, W) for job in instance.movable.values()):
        raise NotApplicableError("the jobs with a choice of machine have more than two weights")
    if w < W and heaviest_hyper_edge(instance) == W:
        raise NotApplicableError("a job of the heavier weight has three or more machines")
    reason = "one weight" if w == W else "two weights, and the heavier jobs have two machines each"
    return Theorem("Theorem 1", "two-valued", ratio_of_theorem_1(), reason)


def theorem_3(instance: Instance) -> Theorem:
    reason = theorem_1(instance).reason + ", with W ≥ 2w"
    W, w = instance.heavy_weight, instance.light_weight
    if w == 0 or 2 * w > W:
        raise NotApplicableError("the heavier weight is less than twice the lighter")
    return Theorem("Theorem 3", "improved", ratio_of_theorem_3(W), reason)


def least_beta(h: Load, W: Load, t: Load) -> Fraction:
    """The least β under which a hyper edge of weight h is light: beside W, or else beside t."""
    if h < W:
        return max(LEAST_BETA, quotient(h, W))
    if h < t:
        return max(LEAST_BETA, quotient(h, t))
    raise NotApplicableError("of the jobs with a choice, a heaviest has three or more machines")


def theorem_2(instance: Instance, beta: Fraction | None = None, t: Load = 0) -> Theorem:
    """By default with the least β that fits. At a single guess t above W, h ≤ βt is enough."""
    h = heaviest_hyper_edge(instance)
    W = max(instance.largest_weight, 1)
    if beta is None:
        beta = least_beta(h, W, t)
    if not LEAST_BETA <= beta < 1:
        raise NotApplicableError(f"β must be at least {LEAST_BETA} and below 1")
    if h > beta * max(W, t):
        raise NotApplicableError(f"a job with three or more machines is too heavy for β = {beta}")
    scale = "W" if h <= beta * W else "t"
    reason = f"with β = {beta}, every job heavier than β·{scale} has two machines"
    return Theorem("Theorem 2", "general", ratio_of_theorem_2(beta), reason, beta)


def gairing_et_al(instance: Instance) -> Theorem:
    ratio = ratio_of_gairing(max(instance.heavy_weight, 1))
    return Theorem("Gairing et al.", "gairing", ratio, "2 - 1/W holds for every instance")


THEOREMS: dict[str, Callable[[Instance], Theorem]] = {
    "improved": theorem_3,
    "two-valued": theorem_1,
    "general": theorem_2,
    "gairing": gairing_et_al,
}


def best_theorem(instance: Instance) -> Theorem:
    """The least ratio on offer. A tie goes to the paper."""
    applicable: list[Theorem] = []
    obstacle = "no theorem of the paper does better here"
    for algorithm, theorem_for in THEOREMS.items():
        try:
            applicable.append(theorem_for(instance))
        except NotApplicableError as error:
            if algorithm == "general" and not applicable:
                obstacle = f"the paper does not apply: {error}"
    best = min(applicable, key=lambda theorem: theorem.ratio)
    if best.algorithm == "gairing":
        return evolve(best, reason=f"{best.reason}; {obstacle}")
    return best
