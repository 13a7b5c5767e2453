"""Checks on Algorithm 1: Figure 1, Definition 3, Proposition 2, Claim 1, Lemmas 1 and 2."""

from fractions import Fraction

from pebblepush_reference.events import Activated, Pushed, Rule, Scheduled
from pebblepush_reference.instance import Load, Machine
from pebblepush_reference.invariants.exploring import ExploreChecks
from pebblepush_reference.invariants.report import Report
from pebblepush_reference.invariants.shadow import Shadow, rounded_down
from pebblepush_reference.invariants.steps import StepKind


class TwoValuedChecks(ExploreChecks):
    """A system is known by its position s in `systems`."""

    FIGURE = "Figure 1"
    PROPOSITION = "Proposition 2"
    PUSH = "Definition 3"
    MONOTONE = "Lemma 2"

    def __init__(self, shadow: Shadow, report: Report, W: Load, w: Load, improved: bool) -> None:
        super().__init__(shadow, report)
        self.W = W
        self.w = w
        self.target = shadow.t + (W // 2 if improved else Fraction(1, 2) * shadow.t)
        self.limit = rounded_down(self.target)
        self.systems = shadow.systems
        self.system_of: dict[Machine, int] = {}
        for s, system in enumerate(self.systems):
            self.system_of.update(dict.fromkeys(system, s))
        self.is_cycle = [shadow.is_cycle(system) for system in self.systems]
        self.due: dict[Machine, set[Rule]] = {}  # what this round has yet to activate, and why

    def is_critical(self, v: Machine, extra: Load = 0) -> bool:
        return self.load[v] + extra + self.W > self.limit

    def is_bad(self, s: int, gains: Machine | None = None) -> bool:
        """Definition 2, as things stand or with one more pebble on the machine `gains`."""
        critical_loads = []
        for v in self.systems[s]:
            extra = self.w if v == gains else 0
            if self.is_critical(v, extra):
                critical_loads.append(self.load[v] + extra)
        if len(critical_loads) >= (1 if self.is_cycle[s] else 2):
            return True
        return any(load > self.limit for load in critical_loads)  # one is hypercritical

    def bad_systems(self) -> list[list[Machine]]:
        return [system for s, system in enumerate(self.systems) if self.is_bad(s)]

    def must_explore(self) -> bool:
        return bool(self.bad_systems())

    def steps_due(self) -> list[StepKind]:
        rules = set().union(*self.due.values())
        return [StepKind(Activated, rule) for rule in sorted(rules)]

    def start_explore(self) -> None:
        bad = self.bad_systems()
        self.report.require("Algorithm 1", "some system is bad", bad)
        self.due = {}
        for system in bad:
            for v in system:
                if self.is_critical(v):
                    self.due[v] = {"bad-system"}

    def start_round(self) -> None:
        self.due = {v: {"reachable"} for v in self.newly_reachable()}
        for s in {self.system_of[v] for v in self.due}:
            for v in self.systems[s]:  # the critical machines of bad systems are in A already
                if v not in self.level and self.is_critical(v):
                    self.due.setdefault(v, set()).add("good-system")

    def check_activation(self, event: Activated) -> None:
        super().check_activation(event)
        v, u, rule = event.machine, event.cause, event.rule
        is_due = rule in self.due.get(v, ())
        is_of_system = u is None or self.system_of[u] == self.system_of[v]
        self.report.require_all(
            self.FIGURE,
            "the rule applies to v",
            {
                "the rule is one of Explore1's": rule in ("bad-system", "reachable", "good-system"),
                "v is critical in a bad system, and this is round 0": rule != "bad-system"
                or is_due,
                "a machine of level 0 has no cause": rule != "bad-system" or u is None,
                "the level below reaches v": rule != "reachable" or is_due,
                "v is critical in a good system that this round reaches": rule != "good-system"
                or is_due,
                "the cause is in the system of v": rule != "good-system" or is_of_system,
            },
            v=v,
            rule=rule,
            load=self.load[v],
            critical_above=self.target - self.W,
        )
        self.due.pop(v, None)

    def end_round(self) -> None:
        self.report.require_none(
            self.FIGURE, "no activation was skipped", self.due, level=self.round
        )

    def end_explore(self) -> None:
        self.end_round()

    def check_levels(self) -> None:
        super().check_levels()
        self.check_proposition_2_3()
        self.check_proposition_2_4()

    def check_proposition_2_3(self) -> None:
        lowest: dict[int, int] = {}
        for v, i in self.level.items():  # in order of level
            lowest.setdefault(self.system_of[v], i)
        late = []
        for s, i in lowest.items():
            for v in self.systems[s]:
                if self.is_critical(v) and (v not in self.level or self.level[v] > i):
                    late.append(v)
        self.report.require_none(
            "Proposition 2.3", "a critical machine is lowest in its system", late
        )

    def check_proposition_2_4(self) -> None:
        level = self.level
        reached = set()  # from one level down
        for u, i in level.items():
            for v in self.reach[u]:
                if level[v] == i + 1:
                    reached.add(v)
        entered = {(self.system_of[v], level[v]) for v in reached}
        unexplained = []
        for v, i in level.items():
            if i > 0 and v not in reached:
                came_with_its_system = self.is_critical(v) and (self.system_of[v], i) in entered
                if not came_with_its_system:
                    unexplained.append(v)
        self.report.require_none(
            "Proposition 2.4", "each level comes from the one below", unexplained
        )

    def can_receive(self, v: Machine) -> bool:
        """Definition 3(3)."""
        is_uncritical = not self.is_critical(v, extra=self.w)
        s = self.system_of[v]
        return is_uncritical or not (self.is_bad(s) or self.is_bad(s, gains=v))

    def check_push(self, event: Pushed) -> None:
        u, v = event.source, event.destination
        self.report.require(
            "Definition 3(3)",
            "v is uncritical, or its system stays good",
            self.can_receive(v),
            v=v,
            load=self.load[v],
            uncritical_up_to=self.target - self.W - self.w,
        )
        lowest_source, _ = next(self.open_pushes())
        self.report.require(
            "Definition 3(4)",
            "no push starts lower",
            self.level[u] == self.level[lowest_source],
            level_of_u=self.level[u],
            lowest=self.level[lowest_source],
        )

    def check_stuck(self) -> None:
        bad_systems = 0
        for s, system in enumerate(self.systems):
            A = [v for v in system if v in self.level]
            if not A:
                continue
            load = self.shadow.least_rock_load(system, A) + sum(self.load[v] for v in A)
            capacity = len(A) * self.shadow.t
            if self.is_bad(s):
                bad_systems += 1
                claim, above = "a bad system: load > |A(S)|·t", capacity
            else:
                claim, above = "a good system: load > |A(S)|·t - w", capacity - self.w
            self.report.require("Claim 1", claim, load > above, machines=A, load=load, above=above)
        self.report.require(
            "Lemma 1",
            "a bad system has to shed a pebble, and no system can gain one",
            bad_systems > 0,
            bad_systems=bad_systems,
        )

    def check_success(self, event: Scheduled) -> None:
        one_of_each = [system[0] for system in self.bad_systems()]
        self.report.require_none("Algorithm 1", "no system is bad", one_of_each)
