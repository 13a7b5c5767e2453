"""Checks on Algorithm 2: Figure 6, Definition 4, Proposition 3 and Lemma 5."""

from fractions import Fraction
from typing import Literal

from pebblepush_reference.events import Activated, Directed, Event, Joined, Pushed, Rule, Scheduled
from pebblepush_reference.instance import Load, Machine
from pebblepush_reference.invariants.exploring import ExploreChecks
from pebblepush_reference.invariants.load_inequalities import LoadInequalities
from pebblepush_reference.invariants.orientation import OrientationChecks
from pebblepush_reference.invariants.report import Report, out_of_place
from pebblepush_reference.invariants.rounds import Description, differences, first_reached
from pebblepush_reference.invariants.shadow import Shadow, rounded_down, rounded_up
from pebblepush_reference.invariants.steps import StepKind

Stage = Literal["first call", "type A", "conflict set", "rules"]
"""The first call of Forced Orientations, and then the three stages of each round."""


class GeneralChecks(ExploreChecks):
    FIGURE = "Figure 6"
    PROPOSITION = "Proposition 3"
    PUSH = "Definition 4"
    MONOTONE = "Lemma 5"

    graph: OrientationChecks

    def __init__(self, shadow: Shadow, report: Report, beta: Fraction) -> None:
        super().__init__(shadow, report)
        self.target = (5 + beta) * shadow.t / 3
        self.room = (5 - 2 * beta) * shadow.t / 3
        self.light = (2 + beta) * shadow.t / 3
        self.limit = rounded_down(self.target)
        self.room_limit = rounded_down(self.room)
        self.light_limit = rounded_up(self.light)
        self.stage: Stage = "first call"
        self.conflict_set: dict[Machine, int] = {}  # C, with the round in which each came in
        self.C_i: list[Machine] = []
        self.rule: dict[Machine, Rule] = {}  # what activated each machine of A
        self.due: set[Machine] = set()  # the Type A machines that this round has yet to activate
        self.waiting: set[Machine] = set()  # outside C, with a father in it

    def must_explore(self) -> bool:
        return True

    def start_explore(self) -> None:
        self.graph = OrientationChecks(self.shadow, self.report, self.load, self.target)
        self.stage = "first call"
        self.conflict_set = {}
        self.C_i = []
        self.rule = {}
        self.waiting = set()

    def start_round(self) -> None:
        self.stage = "type A"
        self.due = self.newly_reachable()
        self.C_i = []

    def enter(self, stage: Stage, event: object) -> None:
        """Each stage has to be complete before a step of a later one."""
        self.graph.settle()
        if self.stage == "first call":
            self.due = self.graph.overloaded()
            self.stage = "type A"
        if self.stage == "type A" and stage != "type A":
            self.report.require_none(
                self.FIGURE, "no Type A activation was skipped", self.due, level=self.round
            )
            self.stage = "conflict set"
        if self.stage == "conflict set" and stage == "rules":
            self.check_proposition_3_3()
            self.stage = "rules"
        if self.stage != stage:
            raise out_of_place(event)

    def steps_due(self) -> list[StepKind]:
        if self.graph.pending:
            return [StepKind(Directed, "forced")]
        type_A = self.graph.overloaded() if self.stage == "first call" else self.due
        if type_A:
            return [StepKind(Activated, "overloaded" if self.round == 0 else "reachable")]
        if self.waiting:
            return [StepKind(Joined)]
        if self.unfinished_in_C_i():
            return [StepKind(Directed, "fake")]
        rules = set()
        for v in self.idle_machines():
            if self.rule_1_causes(v):
                rules.add("rule-1")
            elif self.rule_2_causes(v):
                rules.add("rule-2")
        return [StepKind(Activated, rule) for rule in sorted(rules)]

    # Conflict set construction

    def other_step(self, event: Event) -> None:
        match event:
            case Directed(v, u, fake):
                if fake:
                    self.check_fake(event)
                    self.graph.direct(v, u)
                else:
                    self.graph.forced(v, u)
                if u in self.conflict_set and v not in self.conflict_set:
                    self.waiting.add(v)
            case Joined():
                self.check_joining(event)
                self.add_to_conflict_set(event.machine)
            case _:
                raise out_of_place(event)

    def check_fake(self, event: Directed) -> None:
        self.enter("conflict set", event)
        v, u = event.tail, event.head
        self.report.require_all(
            self.FIGURE,
            "C is closed, v is in it, and vu is neutral",
            {
                "every machine that can join C has joined": not self.waiting,
                "v is in C": v in self.conflict_set,
                "a rock joins v and u": u in self.shadow.edges[v],
                "vu is neutral": self.graph.is_neutral(v, u),
            },
            v=v,
            u=u,
        )

    def check_joining(self, event: Joined) -> None:
        self.enter("conflict set", event)
        v, u = event.machine, event.father
        self.report.require_all(
            self.FIGURE,
            "v is outside C, and its father u inside",
            {
                "v is not yet in C": v not in self.conflict_set,
                "u is a father of v": (v, u) in self.graph.arcs,
                "u is in C": u in self.conflict_set,
            },
            v=v,
            u=u,
        )

    def add_to_conflict_set(self, v: Machine) -> None:
        self.conflict_set.setdefault(v, self.round)
        self.C_i.append(v)
        self.waiting.discard(v)
        self.waiting.update(u for u in self.graph.children(v) if u not in self.conflict_set)

    def unfinished_in_C_i(self) -> list[Machine]:
        """Those with a neutral edge, or a child outside C. Earlier rounds have left none such."""
        arcs, unfinished = self.graph.arcs, []
        for v in self.C_i:
            for u in self.shadow.edges[v]:
                is_finished = (v, u) in arcs or ((u, v) in arcs and u in self.conflict_set)
                if not is_finished:
                    unfinished.append(v)
        return unfinished

    def check_proposition_3_3(self) -> None:
        unfinished = self.unfinished_in_C_i()
        children = [u for v in unfinished for u in self.graph.children(v)]
        witness = {"machines": sorted(unfinished)[:10]} if unfinished else {}
        self.report.require_all(
            "Proposition 3.3",
            "C holds its children, and its other edges point out",
            {
                "every child of a machine of C is in C": all(
                    u in self.conflict_set for u in children
                ),
                "no rock at a machine of C is left neutral": not unfinished,
            },
            size_of_C=len(self.conflict_set),
            **witness,
        )

    # Activation

    def F(self, v: Machine) -> list[Machine]:
        return [u for u in self.graph.fathers(v) if u in self.conflict_set]

    def rule_1_causes(self, v: Machine) -> list[Machine]:
        return [u for u in self.F(v) if self.load[v] + self.shadow.edges[v][u] > self.limit]

    def rule_2_causes(self, v: Machine) -> list[Machine]:
        edges = self.shadow.edges[v].items()  # by now none of them is neutral
        return [u for u, weight in edges if u in self.level and weight < self.light_limit]

    def check_activation(self, event: Activated) -> None:
        is_by_rule = event.rule in ("rule-1", "rule-2")
        self.enter("rules" if is_by_rule else "type A", event)
        super().check_activation(event)
        if is_by_rule:
            self.check_rule(event)
        else:
            self.check_type_A(event)
            self.due.remove(event.machine)
            self.add_to_conflict_set(event.machine)
        self.rule[event.machine] = event.rule

    def check_type_A(self, event: Activated) -> None:
        v = event.machine
        is_first = self.round == 0
        rule = "overloaded" if is_first else "reachable"
        self.report.require_all(
            self.FIGURE,
            "v is overloaded in round 0, or reachable in a later one",
            {
                "the rule is overloaded in round 0, and reachable later": event.rule == rule,
                "v is overloaded": not is_first or v in self.due,
                "a machine of level 0 has no cause": not is_first or event.cause is None,
                "the level below reaches v": is_first or v in self.due,
            },
            v=v,
            load=self.graph.total[v],
            target=self.target,
        )

    def check_rule(self, event: Activated) -> None:
        v, u = event.machine, event.cause
        causes = self.rule_1_causes(v)
        if event.rule == "rule-2":
            causes = [] if causes else self.rule_2_causes(v)
        if u is None and causes:  # a log need not name the cause
            u = causes[0]
        rock = None if u is None else self.shadow.edges[v].get(u)
        if event.rule == "rule-1":
            self.report.require_all(
                "Rule 1",
                "u is in F(v), and load + rock > target",
                {
                    "v is in C": v in self.conflict_set,
                    "v has a father in C": self.F(v),
                    "u is in F(v)": u is None or u in self.F(v),
                    "load + rock > target, for a rock to a father": u in causes,
                },
                v=v,
                u=u,
                load=self.load[v],
                rock=rock,
                target=self.target,
            )
        else:
            self.report.require_all(
                "Rule 2",
                "Rule 1 does not apply, u is in A, and the rock is light",
                {
                    "v is in C": v in self.conflict_set,
                    "Rule 1 does not apply to v": not self.rule_1_causes(v),
                    "a rock joins v and u": u is None or rock is not None,
                    "u is in A": u is None or u in self.level,
                    "the rock from v to a machine of A is light": u in causes,
                },
                v=v,
                u=u,
                rock=rock,
                light_below=self.light,
            )

    def idle_machines(self) -> list[Machine]:
        """Those of C \\ A for which something has changed in this round."""
        near = set()
        for v in self.C_i + self.rounds[-1]:
            near.add(v)
            near.update(self.shadow.edges[v])
        return [v for v in near if v in self.conflict_set and v not in self.level]

    def end_round(self) -> None:
        self.enter("rules", None)
        idle = self.idle_machines()
        skipped = [v for v in idle if self.rule_1_causes(v)]
        self.report.require_none("Rule 1", "no activation was skipped", skipped, level=self.round)
        skipped = [v for v in idle if self.rule_2_causes(v)]
        self.report.require_none("Rule 2", "no activation was skipped", skipped, level=self.round)
        self.check_proposition_3_4()

    def check_proposition_3_4(self) -> None:
        A_i = self.rounds[-1]
        if self.round == 0:
            type_A = {v for v in A_i if self.graph.total[v] > self.limit}
        else:
            type_A = self.reachable_from(self.rounds[-2]).intersection(A_i)
        others = [v for v in A_i if v not in type_A]
        leading_to_type_A = self.graph.leading_to(type_A) if others else set()
        untyped = []
        for v in others:
            if self.rule_1_causes(v):
                has_type = v in leading_to_type_A  # Type B
            else:
                has_type = bool(self.rule_2_causes(v))  # Type C
            if not has_type:
                untyped.append(v)
        self.report.require_none(
            "Proposition 3.4",
            "each machine of the round is of Type A, B or C",
            untyped,
            type_A=len(type_A),
            type_B_or_C=len(others),
        )

    # After Explore2

    def end_explore(self) -> None:
        self.enter("conflict set", None)

    def check_levels(self) -> None:
        super().check_levels()
        self.check_rounds()

    def check_rounds(self) -> None:
        """Each round is worked out afresh from the levels below it, so all of them are right."""
        reached = first_reached([self.reachable_from(A_i) for A_i in self.rounds[:-1]])
        described = Description(self.shadow, self.load, self.limit, self.light_limit, reached)
        in_C_from = described.conflict_rounds()
        self.report.require_none(
            "Order-free rounds",
            "each round's C is the least shielded set that holds the machines reached",
            differences(self.conflict_set, in_C_from),
            size_of_C=len(in_C_from),
        )
        level = described.levels(in_C_from)
        self.report.require_none(
            "Order-free rounds",
            "the levels are those that reach, pressed machines and light rocks give",
            differences(self.level, level),
            size_of_A=len(level),
        )

    def heaviest_father_load(self, v: Machine) -> Load | None:
        """What Definition 4(4) compares, or None if it asks nothing of v."""
        if not self.graph.children(v) or not self.F(v):
            return None
        return self.load[v] + max(self.shadow.edges[v][u] for u in self.F(v))

    def meets_condition_3(self, v: Machine) -> bool:
        return self.graph.total[v] <= self.room_limit

    def meets_condition_4(self, v: Machine) -> bool:
        load = self.heaviest_father_load(v)
        return load is None or load <= self.room_limit

    def can_receive(self, v: Machine) -> bool:
        return self.meets_condition_3(v) and self.meets_condition_4(v)

    def check_push(self, event: Pushed) -> None:
        v = event.destination
        self.report.require(
            "Definition 4(3)",
            "dl + pl + rl ≤ room at v",
            self.meets_condition_3(v),
            v=v,
            load=self.graph.total[v],
            room=self.room,
        )
        self.report.require(
            "Definition 4(4)",
            "v is a leaf, or has room beside any father's rock",
            self.meets_condition_4(v),
            v=v,
            load=self.heaviest_father_load(v),
            room=self.room,
        )

    def check_stuck(self) -> None:
        inequalities = LoadInequalities(self.shadow, self.report, self.graph, self.rule, self.room)
        inequalities.check(self.conflict_set.keys())

    def check_success(self, event: Scheduled) -> None:
        if self.phase != "explored":
            raise out_of_place(event)
        self.report.require_none("Algorithm 2", "no machine is overloaded", self.level)
