"""The rounds of Explore2, described with no order of steps and no edge directed.

Call a set of machines *shielded* if the rocks can be placed so that every rock between the set and
the rest goes to the rest, and no machine of the rest is above the target. Then after round i:

- C is the least shielded set that holds the machines reached by pebbles so far.
- A is the least set that holds those machines and the *pressed* machines of C, and that holds both
  ends or neither of each light rock inside C. A machine is pressed if its dl + pl is above the
  target, alone or with one rock that lies inside C.

Explore2 grows C from the overloaded machines outwards. This works from the other side: it strikes
off the machines that C can do without.
"""

from collections.abc import Iterable, Mapping, Sequence, Set

from attrs import frozen

from pebblepush_reference.instance import Load, Machine, Threshold
from pebblepush_reference.invariants.shadow import Shadow

FirstRound = Mapping[Machine, int]
"""For each machine of a growing set, the round in which it comes in."""


def differences(one: FirstRound, other: FirstRound) -> set[Machine]:
    return {v for v, _ in one.items() ^ other.items()}


def first_reached(reach_of_level: Iterable[Set[Machine]]) -> list[Set[Machine]]:
    """The machines that pebbles first reach in each round. Round i + 1 looks from level i."""
    rounds: list[Set[Machine]] = [set()]
    so_far: set[Machine] = set()
    for reach in reach_of_level:
        rounds.append(reach - so_far)
        so_far.update(reach)
    return rounds


@frozen
class Description:
    """`load` is dl + pl, and `reached` is as `first_reached` gives it."""

    shadow: Shadow
    load: Sequence[Load]
    target: Threshold
    light: Threshold
    reached: Sequence[Set[Machine]]

    def conflict_rounds(self) -> FirstRound:
        """C only shrinks as the rounds are undone, so one pass backwards gives them all."""
        shield = Shield(self.shadow, self.load, self.target, set().union(*self.reached))
        first_round = {}
        for i in reversed(range(1, len(self.reached))):
            for v in shield.release(self.reached[i]):
                first_round[v] = i
        return first_round | dict.fromkeys(shield.inside, 0)

    def levels(self, in_C_from: FirstRound) -> FirstRound:
        due = [list(reached) for reached in self.reached]
        for v in in_C_from:
            for i in self.rounds_that_press(v, in_C_from):
                due[i].append(v)
        level = {}
        for i, machines in enumerate(due):
            while machines:
                v = machines.pop()
                if v in level:
                    continue
                level[v] = i
                for u, rock in self.shadow.edges[v].items():
                    if u in in_C_from and u not in level and rock < self.light:
                        due[max(i, in_C_from[u])].append(u)
        return level

    def rounds_that_press(self, v: Machine, in_C_from: FirstRound) -> list[int]:
        """For each way in which v is pressed, the round from which on it is."""
        if self.load[v] > self.target:
            return [in_C_from[v]]
        rounds = []
        for u, rock in self.shadow.edges[v].items():
            if u in in_C_from and self.load[v] + rock > self.target:
                rounds.append(max(in_C_from[v], in_C_from[u]))
        return rounds


class Shield:
    """`inside` is the least shielded set that holds the machines `held`.

    A machine that can take all its rocks that are left is struck off, with those rocks. Unless
    they run around a whole cycle, rocks cannot be placed without some machine doing just that.
    """

    def __init__(
        self, shadow: Shadow, load: Sequence[Load], target: Threshold, held: set[Machine]
    ) -> None:
        self.shadow = shadow
        self.load = load
        self.target = target
        self.held = held
        self.inside = set(shadow.machines)
        self.with_all_rocks = [load[v] + shadow.rock_weight_at[v] for v in shadow.machines]
        self.held_on = [len(held.intersection(ring)) for ring in shadow.rings]
        self.strike_off(v for v in shadow.machines if v not in held)
        for k, ring in enumerate(shadow.rings):
            if self.held_on[k] == 0:
                self.strike_off_ring(ring)

    def release(self, machines: Set[Machine]) -> list[Machine]:
        """These need not be held any more. Returns the machines that leave the set."""
        self.held -= machines
        gone = self.strike_off(machines)
        for v in machines:
            k = self.shadow.ring_of.get(v)
            if k is not None:
                self.held_on[k] -= 1
                if self.held_on[k] == 0:
                    gone += self.strike_off_ring(self.shadow.rings[k])
        return gone

    def strike_off(self, candidates: Iterable[Machine]) -> list[Machine]:
        to_try, gone = list(candidates), []
        while to_try:
            v = to_try.pop()
            if v in self.inside and v not in self.held and self.with_all_rocks[v] <= self.target:
                self.inside.remove(v)
                gone.append(v)
                for u, rock in self.shadow.edges[v].items():
                    if u in self.inside:
                        self.with_all_rocks[u] -= rock
                        to_try.append(u)
        return gone

    def strike_off_ring(self, ring: Sequence[Machine]) -> list[Machine]:
        """A cycle goes as a whole if its rocks can all turn one way."""
        gone = [v for v in ring if v in self.inside]
        if gone and (self.can_turn(ring) or self.can_turn(ring[::-1])):
            self.inside.difference_update(gone)
            return gone
        return []

    def can_turn(self, ring: Sequence[Machine]) -> bool:
        """Each machine can take the rock from the one before it."""
        edges = self.shadow.edges
        return all(self.load[v] + edges[v][ring[k - 1]] <= self.target for k, v in enumerate(ring))
