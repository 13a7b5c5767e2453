"""Why a stuck run proves OPT > t: the load that a set of machines cannot be rid of."""

from collections.abc import Mapping, Sequence, Set

from attrs import frozen

from pebblepush.pages.board import Board
from pebblepush_reference.instance import JobId, Load, Machine
from pebblepush_reference.preliminaries import orient, other_end


@frozen
class Count:
    """What some machines carry, with the rocks lying as kindly for them as they can."""

    machines: Sequence[Machine]
    dedicated: list[Load]
    pebbles: list[Load]
    rocks: list[Load]
    capacity: Load

    @property
    def total(self) -> Load:
        return sum(self.dedicated) + sum(self.pebbles) + sum(self.rocks)

    @property
    def space_for_pebbles(self) -> Load:
        return self.capacity - sum(self.dedicated) - sum(self.rocks)


def count(board: Board, machines: Sequence[Machine], head: Mapping[JobId, Machine]) -> Count:
    pebbles = []
    rocks = []
    for v in machines:
        pebbles += [board.pebbles[p].weight for p in board.pebbles_at[v]]
        rocks += [board.rocks[r].weight for r in board.rock_to[v].values() if head[r] == v]
    dedicated = [board.dedicated[v] for v in machines]
    return Count(machines, dedicated, pebbles, rocks, len(machines) * board.t)


def kindest_orientation(board: Board, inside: Set[Machine]) -> dict[JobId, Machine]:
    """One rock at most for each machine, and as little weight as possible on those `inside`.

    A cycle can lie in two ways. A tree lies away from the one machine that it spares.
    """
    head = orient(board.machines, board.rocks, roots=_best_to_spare(board, inside))
    for system in board.systems:
        if system.cycles and sum(_gain(board, inside, r, head[r]) for r in system.rocks) > 0:
            for r in system.rocks:
                head[r] = other_end(board.rocks[r], head[r])
    return head


def _gain(board: Board, inside: Set[Machine], r: JobId, head: Machine) -> Load:
    """How much less those `inside` carry when the rock r is turned away from `head`."""
    rock = board.rocks[r]
    carried_now = rock.weight if head in inside else 0
    carried_then = rock.weight if other_end(rock, head) in inside else 0
    return carried_now - carried_then


def _best_to_spare(board: Board, inside: Set[Machine]) -> list[Machine]:
    """A machine of each tree. Ties are broken so that the picture is the most telling."""
    gain = _gain_if_spared(board, inside)
    gain_without_rule_2 = _gain_if_spared(board, without_rule_2(board, inside))

    def merit(v: Machine) -> tuple[Load, Load, Load]:
        return gain[v], gain_without_rule_2[v], board.own_load(v)

    return [max(system.machines, key=merit) for system in board.systems if not system.cycles]


def _gain_if_spared(board: Board, inside: Set[Machine]) -> dict[Machine, Load]:
    """Sparing a neighbour instead turns just the rock between the two."""
    gain = dict.fromkeys(board.machines, 0)
    for r, far in orient(board.machines, board.rocks).items():  # outwards from the one it spares
        near = other_end(board.rocks[r], far)
        gain[far] = gain[near] + _gain(board, inside, r, far)
    return gain


def without_rule_2(board: Board, machines: Set[Machine]) -> set[Machine]:
    return {v for v in machines if board.rule.get(v) != "rule-2"}
