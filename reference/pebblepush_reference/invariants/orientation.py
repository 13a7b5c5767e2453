"""Checks on the direction of edges: Figure 5, Lemma 3, and that no later step overloads."""

from collections.abc import Sequence, Set

from pebblepush_reference.instance import Load, Machine, Threshold
from pebblepush_reference.invariants.report import Report
from pebblepush_reference.invariants.shadow import Shadow, rounded_down

Arc = tuple[Machine, Machine]
"""An edge, from its tail to its head."""


class OrientationChecks:
    """The edges during one Explore2."""

    def __init__(
        self, shadow: Shadow, report: Report, load: Sequence[Load], target: Threshold
    ) -> None:
        self.edges = shadow.edges
        self.report = report
        self.target = target
        self.limit = rounded_down(target)
        self.arcs: set[Arc] = set()
        self.load_at_start = load  # dl + pl
        self.total = list(load)  # dl + pl + rl
        self.pending: set[Arc] = set()  # forced, and not yet directed
        for v in shadow.machines:
            self.pending.update(self.forced_at(v))
        self.pending_at_marked: set[Arc] = set()
        self.is_first_call = True

    def is_neutral(self, v: Machine, u: Machine) -> bool:
        return u in self.edges[v] and (v, u) not in self.arcs and (u, v) not in self.arcs

    def forced_at(self, v: Machine) -> list[Arc]:
        forced = []
        for u, rock in self.edges[v].items():
            if self.total[v] + rock > self.limit and self.is_neutral(v, u):
                forced.append((v, u))
        return forced

    def overloaded(self) -> set[Machine]:
        return {v for v, load in enumerate(self.total) if load > self.limit}

    def children(self, v: Machine) -> list[Machine]:
        return [u for u in self.edges[v] if (u, v) in self.arcs]

    def fathers(self, v: Machine) -> list[Machine]:
        return [u for u in self.edges[v] if (v, u) in self.arcs]

    def leading_to(self, machines: Set[Machine]) -> set[Machine]:
        """These machines, and all that have a directed path to one of them."""
        found, heads = set(machines), list(machines)
        while heads:
            for tail in self.children(heads.pop()):
                if tail not in found:
                    found.add(tail)
                    heads.append(tail)
        return found

    def forced(self, v: Machine, u: Machine) -> None:
        """A step of Figure 5, which marks u."""
        self.report.require_all(
            "Figure 5",
            "vu is neutral, and load + rock > target at v",
            {
                "a rock joins v and u": u in self.edges[v],
                "vu is neutral": self.is_neutral(v, u),
                "load + rock > target at v": (v, u) in self.pending,
            },
            v=v,
            u=u,
            load=self.total[v],
            rock=self.edges[v].get(u),
            target=self.target,
        )
        if self.pending_at_marked:
            self.report.require(
                "Figure 5", "marked machines go first", (v, u) in self.pending_at_marked, v=v
            )
        now_forced = self.direct(v, u)
        self.pending_at_marked.update(now_forced)

    def direct(self, v: Machine, u: Machine) -> list[Arc]:
        """Returns the edges that u must now direct away."""
        self.arcs.add((v, u))
        self.total[u] += self.edges[v][u]
        for arc in (v, u), (u, v):
            self.pending.discard(arc)
            self.pending_at_marked.discard(arc)
        if not self.is_first_call:
            self.report.require(
                "No later overload",
                "only the first Forced Orientations overloads",
                self.total[u] <= self.limit,
                u=u,
                load=self.total[u],
                target=self.target,
            )
        now_forced = self.forced_at(u)
        self.pending.update(now_forced)
        return now_forced

    def settle(self) -> None:
        """Whatever is not part of Forced Orientations has to wait for its end."""
        if self.pending or self.is_first_call:
            tails = {v for v, _ in self.pending}
            self.report.require_none("Figure 5", "every forced edge has been directed", tails)
        if self.is_first_call:
            self.is_first_call = False
            for v, load in enumerate(self.load_at_start):
                if load <= self.limit < self.total[v]:
                    self.check_lemma_3(v)

    def check_lemma_3(self, v: Machine) -> None:
        rocks = len(self.children(v))
        self.report.require(
            "Lemma 3", "a newly overloaded machine has got one rock", rocks == 1, v=v, rocks=rocks
        )
        self.report.require(
            "Lemma 3",
            "a path leads to v from an edge forced at the outset",
            self.has_source(v),
            v=v,
        )

    def has_source(self, v: Machine) -> bool:
        """Going back from v along directed edges, one is met that was forced before any rock."""
        heads, seen = [v], {v}
        while heads:
            head = heads.pop()
            for tail in self.children(head):
                if self.load_at_start[tail] + self.edges[tail][head] > self.limit:
                    return True
                if tail not in seen:
                    seen.add(tail)
                    heads.append(tail)
        return False
