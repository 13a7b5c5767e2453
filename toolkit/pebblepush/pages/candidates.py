"""The moves that might be pushed next, each with the conditions that allow or stop it."""

from attrs import frozen
from markupsafe import Markup

from pebblepush.pages.board import Board
from pebblepush.pages.speaker import Speaker
from pebblepush_reference.instance import JobId, Machine


@frozen
class Condition:
    """`phrase` names the text that says how the condition stands, given `values`."""

    holds: bool
    phrase: str
    values: dict[str, object]

    def said(self, speaker: Speaker) -> Markup:
        return speaker.phrase(self.phrase, **self.values)


@frozen
class Candidate:
    """No condition asks which pebble moves, so all that may go from u to v are one candidate."""

    source: Machine
    destination: Machine
    pebbles: list[JobId]
    conditions: list[Condition]

    @property
    def obstacle(self) -> Condition | None:
        return next((condition for condition in self.conditions if not condition.holds), None)

    @property
    def is_allowed(self) -> bool:
        return self.obstacle is None

    @property
    def conditions_met(self) -> int:
        return sum(condition.holds for condition in self.conditions)


def sources(board: Board) -> list[Machine]:
    """The machines that a pebble may be pushed from."""
    if board.is_gairing:
        return [u for u in board.machines if board.is_overloaded(u)]
    return [u for u in board.level if board.pebbles_at[u]]


def candidates(board: Board, some_sources: list[Machine] | None = None) -> list[Candidate]:
    """Each move from the sources, or from some of them.

    Definition 3(4) compares moves, so those some must include the source of an allowed one.
    """
    found = []
    for u in sources(board) if some_sources is None else some_sources:
        for v, pebbles in board.moves_from(u).items():
            found.append(Candidate(u, v, pebbles, _conditions(board, u, v)))
    return _lowest_first(board, found) if board.is_two_valued else found


def _conditions(board: Board, u: Machine, v: Machine) -> list[Condition]:
    if board.is_gairing:
        return [_goes_one_height_down(board, u, v)]
    goes_up = _goes_one_level_up(board, u, v)
    if not goes_up.holds:
        return [goes_up]
    if board.is_general and not board.rocks:
        return [goes_up, _has_room(board, v)]
    if board.is_general:
        return [goes_up, _has_room(board, v), _has_room_beside_fathers(board, v)]
    return [goes_up, _can_take_pebble(board, v)]


def _condition(name: str, holds: bool, **values: object) -> Condition:
    return Condition(holds, f"{name}-{'holds' if holds else 'fails'}", values)


def _goes_one_height_down(board: Board, u: Machine, v: Machine) -> Condition:
    high, low = board.height[u], board.height[v]
    return _condition("downhill", low == high - 1, u=u, v=v, high=high, low=low)


def _goes_one_level_up(board: Board, u: Machine, v: Machine) -> Condition:
    """Condition 2 of either Push. Whatever an activated machine reaches is activated."""
    low, high = board.level[u], board.level[v]
    return _condition("level", high == low + 1, u=u, v=v, low=low, high=high)


def _has_room(board: Board, v: Machine) -> Condition:
    """Definition 4(3)."""
    load = board.load(v)
    return _condition("room", board.thresholds.has_room(load), v=v, load=load)


def _has_room_beside_fathers(board: Board, v: Machine) -> Condition:
    """Definition 4(4)."""
    if not board.children(v):
        return Condition(True, "no-child", {"v": v})
    if not board.fathers(v):
        return Condition(True, "no-father", {"v": v})
    father = board.heaviest_father(v)
    load, rock = board.own_load(v), board.weight(v, father)
    holds = board.thresholds.has_room(load + rock)
    return _condition("father", holds, v=v, father=father, load=load, rock=rock)


def _can_take_pebble(board: Board, v: Machine) -> Condition:
    """Definition 3(3)."""
    load, system = board.own_load(v), board.system_of[v]
    values: dict[str, object] = {"v": v, "load": load}
    if board.classes.is_uncritical(load):
        return Condition(True, "uncritical", values)
    if board.is_bad(system):
        return Condition(False, "is-bad", values)
    if board.is_bad(system, gains=v):
        return Condition(False, "turns-bad", values)
    return Condition(True, "stays-good", values)


def _lowest_first(board: Board, found: list[Candidate]) -> list[Candidate]:
    """Definition 3(4), which is asked of the moves that meet the other conditions."""
    lowest = min((board.level[move.source] for move in found if move.is_allowed), default=0)
    ranked = []
    for move in found:
        conditions = list(move.conditions)
        if move.is_allowed:
            holds = board.level[move.source] == lowest
            conditions.append(_condition("lowest", holds, lowest=lowest))
        ranked.append(Candidate(move.source, move.destination, move.pebbles, conditions))
    return ranked
