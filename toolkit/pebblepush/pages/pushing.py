"""The scenes of a push: the question, the move itself, and the case that there is none.

All are told on the board as it was before the push, since that is what justifies it.
"""

from attrs import frozen
from markupsafe import Markup

from pebblepush.pages.candidates import Candidate, candidates, sources
from pebblepush.pages.narration import MOST_REACH_ARCS
from pebblepush.pages.picture import Ghost, Marks
from pebblepush.pages.resources import fragment
from pebblepush.pages.scenes import Scene
from pebblepush.pages.speaker import Speaker
from pebblepush_reference import events as e

MOST_CHOICES = 8
MOST_SOURCES = 6
MOST_LISTED = 200


@frozen
class SaidCondition:
    holds: bool
    text: Markup
    number: int | None


@frozen
class SaidMove:
    source: int
    destination: int
    name: Markup
    is_allowed: bool
    conditions: list[SaidCondition]


def question(speaker: Speaker, coming: e.Pushed | None) -> Scene:
    """It gives nothing away: it looks the same whether or not a push is coming."""
    every_source = sources(speaker.board)
    asked = every_source
    if coming is not None:  # only a few moves are offered, so most need not be looked at
        few = {coming.source, *every_source[:MOST_SOURCES]}
        asked = [u for u in every_source if u in few]
    moves = candidates(speaker.board, asked)
    choices = _some_of_each_kind(moves)
    detail = fragment(
        "parts/question.html",
        moves=[_said(speaker, move) for move in choices],
        is_partial=len(choices) < len(moves) or asked != every_source,
        is_stuck=coming is None,
        taken=None if coming is None else (coming.source, coming.destination),
        instead=_what_is_taken(speaker, coming),
    )
    in_a_chain = speaker.phrase("in-a-chain") if any(map(_asks_about_father, choices)) else ""
    told = speaker.step(f"question-{_family(speaker)}", in_a_chain=in_a_chain)
    return Scene("question", told, Marks(reach=_arcs(choices), shows_room=True), detail)


def _what_is_taken(speaker: Speaker, coming: e.Pushed | None) -> Markup:
    """For a reader whose answer is right, but is not the push that comes next."""
    if coming is None:
        return Markup()
    return speaker.phrase("another-is-taken", p=coming.job, u=coming.source, v=coming.destination)


def pushed(speaker: Speaker, event: e.Pushed) -> Scene:
    board = speaker.board
    p, u, v = event.job, event.source, event.destination
    weight = board.pebbles[p].weight
    move = next(move for move in candidates(board, [u]) if move.destination == v)
    told = speaker.step(f"pushed-{_family(speaker)}", p=p, u=u, v=v, weight=weight)
    ghost = Ghost(v, board.load(v), weight, "pebble")
    marks = Marks([v, u], jobs=[p], move=(u, v), ghost=ghost, shows_room=True)
    detail = fragment("parts/conditions.html", conditions=_said(speaker, move).conditions)
    return Scene("pushed", told, marks, detail)


def stuck(speaker: Speaker) -> Scene:
    moves = candidates(speaker.board)
    told = speaker.step(f"stuck-{_family(speaker)}")
    marks = Marks(reach=_arcs(moves), shows_room=True)
    return Scene("stuck", told, marks, list_of_moves(speaker, moves))


def list_of_moves(speaker: Speaker, moves: list[Candidate]) -> Markup:
    """Each move with the condition that stops it. Those that come nearest are first."""
    ranked = sorted(moves, key=lambda move: (not move.is_allowed, -move.conditions_met))
    return fragment(
        "parts/moves.html",
        moves=[_said(speaker, move) for move in ranked[:MOST_LISTED]],
        left_out=len(ranked[MOST_LISTED:]),
    )


def _family(speaker: Speaker) -> str:
    if speaker.board.is_gairing:
        return "gairing"
    return "general" if speaker.board.is_general else "two-valued"


def _asks_about_father(move: Candidate) -> bool:
    """Definition 4(4) seldom asks anything, and is only told where it does."""
    return any("father" in condition.values for condition in move.conditions)


def _some_of_each_kind(moves: list[Candidate]) -> list[Candidate]:
    """A few moves in their given order: allowed ones, and stopped ones that come near."""
    allowed = [move for move in moves if move.is_allowed]
    stopped = [move for move in moves if not move.is_allowed]
    stopped.sort(key=lambda move: -move.conditions_met)
    chosen = allowed[: max(MOST_CHOICES // 2, MOST_CHOICES - len(stopped))]
    chosen += stopped[: MOST_CHOICES - len(chosen)]
    pairs = set(_arcs(chosen))
    return [move for move in moves if (move.source, move.destination) in pairs]


def _arcs(moves: list[Candidate]) -> list[tuple[int, int]]:
    if len(moves) > MOST_REACH_ARCS:
        return []
    return [(move.source, move.destination) for move in moves]


def _said(speaker: Speaker, move: Candidate) -> SaidMove:
    u, v = move.source, move.destination
    name = speaker.phrase("move", pebbles=move.pebbles, u=u, v=v)
    conditions = []
    for number, condition in enumerate(move.conditions, start=2):  # every move meets condition 1
        in_paper = None if speaker.board.is_gairing else number
        conditions.append(SaidCondition(condition.holds, condition.said(speaker), in_paper))
    return SaidMove(u, v, name, move.is_allowed, conditions)
