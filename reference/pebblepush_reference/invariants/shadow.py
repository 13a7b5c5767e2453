"""The checks' own picture of a guess, kept from the events alone."""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from functools import cached_property

from pebblepush_reference.events import Pushed
from pebblepush_reference.instance import Job, JobId, Load, Machine, Threshold


def rounded_down(threshold: Threshold) -> Threshold:
    """For speed: an integer is above a fraction exactly if it is above the fraction's floor."""
    return math.floor(threshold) if isinstance(threshold, Fraction) else threshold


def rounded_up(threshold: Threshold) -> Threshold:
    """Likewise, an integer is below a fraction exactly if it is below the fraction's ceiling."""
    return -rounded_down(-threshold)


def connected_parts(
    machines: Iterable[Machine], beside: Sequence[Iterable[Machine]]
) -> list[list[Machine]]:
    """The components of the subgraph on `machines`, each in breadth-first order."""
    unseen = dict.fromkeys(machines)
    parts = []
    while unseen:
        root, _ = unseen.popitem()
        part = [root]
        for v in part:  # which grows meanwhile
            for u in beside[v]:
                if u in unseen:
                    del unseen[u]
                    part.append(u)
        parts.append(part)
    return parts


class Shadow:
    """The instance after preprocessing, and where its pebbles are."""

    def __init__(
        self, t: Load, dedicated: Sequence[Load], rocks: Iterable[Job], pebbles: Mapping[JobId, Job]
    ) -> None:
        self.t = t
        self.dedicated = dedicated
        self.pebbles = pebbles
        self.machines = range(len(dedicated))
        self.everywhere = frozenset(self.machines)
        self.edges: list[dict[Machine, Load]] = [{} for _ in self.machines]
        for rock in rocks:
            u, v = rock.machines
            self.edges[u][v] = self.edges[v][u] = rock.weight
        self.held: list[set[JobId]] = [set() for _ in self.machines]

    def load(self, v: Machine) -> Load:
        """dl(v) + pl(v)."""
        return self.dedicated[v] + sum([self.pebbles[p].weight for p in self.held[v]])

    def reach(self, u: Machine) -> Set[Machine]:
        """Where the pebbles on u may go. If u has a pebble, that includes u."""
        reached: set[Machine] = set()
        for p in self.held[u]:
            if len(self.pebbles[p].machines) == len(self.machines):
                return self.everywhere  # shared, or memory would grow with the machines squared
            reached.update(self.pebbles[p].machines)
        return reached

    def may_go(self, job: JobId, v: Machine) -> bool:
        """The job is a pebble, and may be assigned to v."""
        return job in self.pebbles and v in self.pebbles[job].machines

    def move(self, move: Pushed) -> None:
        self.held[move.source].remove(move.job)
        self.held[move.destination].add(move.job)

    @cached_property
    def systems(self) -> list[list[Machine]]:
        return connected_parts(self.machines, self.edges)

    @cached_property
    def rings(self) -> list[list[Machine]]:
        """The systems that are cycles, each in its order around."""
        return [self.ring_through(system[0]) for system in self.systems if self.is_cycle(system)]

    @cached_property
    def ring_of(self) -> dict[Machine, int]:
        """For a machine on a cycle, that cycle's position in `rings`."""
        position: dict[Machine, int] = {}
        for k, ring in enumerate(self.rings):
            position.update(dict.fromkeys(ring, k))
        return position

    @cached_property
    def rock_weight_at(self) -> list[Load]:
        return [sum(edges.values()) for edges in self.edges]

    def is_cycle(self, part: Sequence[Machine]) -> bool:
        """For a connected part: it has as many rocks as machines."""
        inside = set(part)
        ends = sum(len(inside.intersection(self.edges[v])) for v in part)
        return ends == 2 * len(part)

    def ring_through(self, start: Machine) -> list[Machine]:
        ring = [start]
        v = next(iter(self.edges[start]))
        while v != start:
            previous = ring[-1]
            ring.append(v)
            (v,) = self.edges[v].keys() - {previous}
        return ring

    def least_rock_load(self, part: Sequence[Machine], activated: Iterable[Machine]) -> Load:
        """The least that an orientation in Ψ of a tree or cycle puts on the activated machines.

        `part` is in breadth-first order.
        """
        A = set(activated)

        def cost(tail: Machine, head: Machine) -> Load:
            return self.edges[tail][head] if head in A else 0

        if self.is_cycle(part):
            ring = self.ring_through(part[0])
            onwards = sum(cost(ring[k - 1], v) for k, v in enumerate(ring))
            backwards = sum(cost(v, ring[k - 1]) for k, v in enumerate(ring))
            return min(onwards, backwards)

        root, *others = part
        parent = {root: root}
        for v in part:
            for u in self.edges[v]:
                parent.setdefault(u, v)
        # In a tree one machine gets no rock. Moving that root along an edge turns just that edge.
        load_if_root = {root: sum(cost(parent[v], v) for v in others)}
        for v in others:
            load_if_root[v] = load_if_root[parent[v]] - cost(parent[v], v) + cost(v, parent[v])
        return min(load_if_root.values())
