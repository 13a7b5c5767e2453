"""The reference's thresholds allow every transfer of Lemma 4's proof, for all t, β and degrees.

Covered edges and ψ(v) count as t. A machine has d children and f fathers, and starts with its
load inequality plus ψ(v). The three sums that change hands come from the reference's thresholds.
"""

from collections.abc import Iterator

from z3 import Not

from pebblepush_proofs.general import beta, in_range, t
from pebblepush_proofs.obligation import Obligation, Steps, reals
from pebblepush_reference import orientation

d, f, load, w = reals("d f load w")


class Budget:
    def __init__(self) -> None:
        at = orientation.Thresholds.at(t, beta)
        self.at = at
        self.from_leaf = at.target - t  # (2/3 + β/3)t
        self.from_root = at.room - t  # (2/3 - 2β/3)t, which is also what an edge is given
        self.from_edge = t - at.light  # (1/3 - β/3)t

    def machines(self) -> Steps:
        at, leaf, root = self.at, self.from_leaf, self.from_root
        start, for_children, for_fathers = load + t, (d - 1) * leaf, (f - 1) * root
        kept = start - leaf + for_fathers - (f - 1) * root
        yield (
            "a leaf pays its share, and its edges but f(v)",
            [d == 0, f >= 1, load > at.target - t],
            kept > t,
        )
        yield (
            "a root with one child pays its share",
            [d == 1, f == 0, load > at.room - t],
            start - root > t,
        )
        kept = start + for_children - d * root - root
        yield (
            "a root with more children pays its share and its edges",
            [d >= 2, f == 0, load >= 0],
            kept >= t,
        )
        kept = start + for_children + for_fathers - (d + f) * root
        yield "Type 1 pays its edges", [d >= 2, f >= 1, load >= 0], kept >= t
        kept = start + for_fathers - (f - 1) * root + self.from_edge
        yield (
            "Type 2 pays its edges but two, and draws on a(v)",
            [d == 1, f >= 1, load > at.target - 2 * t],
            kept > t,
        )
        kept = start + for_fathers - f * root
        yield "Type 3 pays its edges but n(v)", [d == 1, f >= 1, load > at.room - t], kept > t

    def edges(self) -> Steps:
        at, given, drawn = self.at, self.from_root, self.from_edge
        rock = [at.is_rock(w), w <= t]
        yield "a heavy uncovered edge is paid once", [*rock, Not(at.is_light(w))], given >= t - w
        yield (
            "a light uncovered edge is paid twice and drawn on once",
            [*rock, at.is_light(w)],
            2 * given - drawn >= t - w,
        )
        yield "an edge covered once can be drawn on", [*rock, at.is_light(w)], given - drawn >= 0
        understated = (w - 2 * w) - (t - 2 * t)  # ψ less two covers, at its weight and at t
        yield (
            "a light edge covered twice can be drawn on",
            [*rock, at.is_light(w)],
            understated > drawn,
        )

    def totals(self) -> Steps:
        """By Claim 8, a tree has one leaf and one root to spare."""
        yield (
            "a spare leaf and root pay for a machine without a rock",
            [],
            self.from_leaf + self.from_root >= t,
        )


def obligations() -> Iterator[Obligation]:
    budget = Budget()
    for step, premises, conclusion in (*budget.machines(), *budget.edges(), *budget.totals()):
        yield Obligation("Lemma 4", step, [*in_range(), *premises], conclusion)
    too_low = [t > 0, 2 * beta > 1, beta < orientation.LEAST_BETA]
    for step, premises, conclusion in budget.machines():
        if step.startswith(("Type 1", "a root with more")):
            worst = [*too_low, *premises, d == 2, load == 0]
            yield Obligation("Lemma 4", f"no lower β will do where {step}", worst, Not(conclusion))
            yield Obligation(
                "Lemma 4",
                f"below β = 4/7 it fails that {step}",
                [*too_low, *premises],
                conclusion,
                is_sharp=True,
            )
