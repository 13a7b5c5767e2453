"""When Algorithm 2 is stuck: Claims 2 to 9, and Lemma 4's inequality for each component."""

from collections.abc import Mapping, Sequence, Set

from attrs import frozen

from pebblepush_reference.instance import Machine, Threshold
from pebblepush_reference.invariants.orientation import OrientationChecks
from pebblepush_reference.invariants.report import Report
from pebblepush_reference.invariants.shadow import Shadow, connected_parts


@frozen
class LoadInequalities:
    shadow: Shadow
    report: Report
    graph: OrientationChecks
    activated_by: Mapping[Machine, str]
    room: Threshold

    def check(self, conflict_set: Set[Machine]) -> None:
        for K in connected_parts(sorted(conflict_set), self.shadow.edges):
            D, F = {}, {}
            for v in K:
                D[v] = self.graph.children(v)
                F[v] = [u for u in self.graph.fathers(v) if u in conflict_set]
            self.check_roots_and_leaves(K, D, F)
            A = [v for v in K if v in self.activated_by]
            if len(K) > 1:  # the paper treats a lone machine apart
                for v in A:
                    self.check_machine(v, D[v], F[v])
            load = self.shadow.least_rock_load(K, A) + sum(self.shadow.load(v) for v in A)
            capacity = len(A) * self.shadow.t
            self.report.require(
                "Lemma 4",
                "however the rocks lie, load > |A(K)|·t",
                load > capacity,
                machines=sorted(A),
                load=load,
                capacity=capacity,
            )

    def check_roots_and_leaves(
        self,
        K: Sequence[Machine],
        D: Mapping[Machine, list[Machine]],
        F: Mapping[Machine, list[Machine]],
    ) -> None:
        """Claim 8 for a tree, and Claim 9 for a cycle. A root has no father, a leaf no child."""
        is_cycle = self.shadow.is_cycle(K)
        statement = "Claim 9" if is_cycle else "Claim 8"
        for ends, neighbours in ("roots", F), ("leaves", D):
            found = [v for v in K if not neighbours[v]]
            branches = sum(len(neighbours[v]) - 1 for v in K if neighbours[v])
            expected = branches if is_cycle else branches + 1
            self.report.require(
                statement,
                f"the degrees give the number of {ends}",
                len(found) == expected,
                found=len(found),
                expected=expected,
            )
            idle = [v for v in found if v not in self.activated_by]
            self.report.require_none(statement, f"all {ends} are activated", idle)

    def check_machine(self, v: Machine, D: list[Machine], F: list[Machine]) -> None:
        """Claims 2 to 7: the least load of an activated machine, by its children and fathers."""
        w, load = self.shadow.edges[v], self.shadow.load(v)
        target, room = self.graph.target, self.room
        w_d = max((w[u] for u in D), default=0)  # Definition 5
        w_f = max((w[u] for u in F), default=0)  # Definition 6

        def require_above(statement: str, claim: str, above: Threshold) -> None:
            self.report.require(statement, claim, load > above, v=v, load=load, above=above)

        if not D:
            require_above("Claim 2", "a leaf: dl + pl > target - w(f)", target - w_f)
        elif not F and len(D) == 1:
            require_above("Claim 3", "a root: dl + pl > room - w(d)", room - w_d)
        elif not F:
            self.report.require("Claim 4", "a root: dl + pl ≥ 0", load >= 0, v=v, load=load)
        elif len(D) > 1:
            self.report.require("Claim 5", "Type 1: dl + pl ≥ 0", load >= 0, v=v, load=load)
        elif self.activated_by[v] == "rule-2":
            require_above("Claim 6", "Type 2: dl + pl > target - w(f) - w(d)", target - w_f - w_d)
        else:
            w_n = max(w_d, w_f)  # Definition 7
            require_above("Claim 7", "Type 3: dl + pl > room - w(n)", room - w_n)
