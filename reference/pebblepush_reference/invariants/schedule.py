"""Checks on the schedule that ends a guess: it is the procedure's own, and within the target."""

from collections import Counter
from collections.abc import Iterable

from attrs import frozen

from pebblepush_reference.instance import JobId, Load, Machine, Placement, Threshold
from pebblepush_reference.invariants.gairing import GairingChecks
from pebblepush_reference.invariants.general import GeneralChecks
from pebblepush_reference.invariants.preliminaries import PreliminaryChecks
from pebblepush_reference.invariants.report import Report
from pebblepush_reference.invariants.shadow import Shadow
from pebblepush_reference.invariants.two_valued import TwoValuedChecks

CoreChecks = TwoValuedChecks | GeneralChecks | GairingChecks

ROCKS = "Placement of rocks"


@frozen
class ScheduleChecks:
    guess: PreliminaryChecks
    report: Report
    placement: Placement

    def check(self, core: CoreChecks | None) -> Load:
        """Returns the makespan. A matching has no core, and its target is t."""
        jobs, placement = self.guess.instance.jobs, self.placement
        placed = zip(jobs, placement, strict=False)
        self.report.require_all(
            "Schedule",
            "each job is on one of its machines",
            {
                "every job is placed": len(placement) == len(jobs),
                "no job is on a machine that it may not use": all(
                    v in job.machines for job, v in placed
                ),
            },
            jobs=len(jobs),
        )
        if core is None:
            return self.check_makespan(self.guess.t)
        self.check_pebbles(core.shadow)
        makespan = self.check_makespan(core.target)
        if not isinstance(core, GairingChecks):
            self.check_rocks(core)
        return makespan

    def check_pebbles(self, shadow: Shadow) -> None:
        robbed = set()
        for v in shadow.machines:
            for p in shadow.held[v]:
                if self.placement[p] != v:
                    robbed.add(v)
        self.report.require_none("Schedule", "the pebbles are where the pushes left them", robbed)

    def check_makespan(self, target: Threshold) -> Load:
        instance = self.guess.instance
        loads = list(instance.base_load)
        for job, v in zip(instance.jobs, self.placement, strict=True):
            loads[v] += job.weight
        makespan = max(loads, default=0)
        self.report.require(
            "Schedule", "makespan ≤ target", makespan <= target, makespan=makespan, target=target
        )
        return makespan

    def check_rocks(self, core: TwoValuedChecks | GeneralChecks) -> None:
        """With a rock on a critical machine, Algorithm 1 has failed the makespan's check."""
        at, removed = self.placement, self.guess.removed
        heads = dict(removed.forced)
        neutral = []
        arcs = core.graph.arcs if isinstance(core, GeneralChecks) else set()
        for r, rock in self.guess.rocks.items():
            u, v = rock.machines
            if (u, v) in arcs:
                heads[r] = v
            elif (v, u) in arcs:
                heads[r] = u
            else:
                neutral.append(r)
        robbed = {head for r, head in heads.items() if at[r] != head}
        self.report.require_none(ROCKS, "each directed rock is on its head", robbed)
        together = {at[r1] for r1, r2 in removed.parallel if at[r1] == at[r2]}
        self.report.require_none(ROCKS, "parallel rocks are on different machines", together)
        self.report.require_none(
            ROCKS, "no machine has two of the neutral rocks", self.holding_two_of(neutral)
        )

    def holding_two_of(self, rocks: Iterable[JobId]) -> list[Machine]:
        count = Counter(self.placement[r] for r in rocks)
        return [v for v in count if count[v] > 1]
