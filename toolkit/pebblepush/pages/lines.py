"""The line of pseudocode that an event carries out. The lines are in text/figures.toml.

It is told from the event alone, and so can be marked for another implementation's log too.
"""

from pebblepush.pages.board import Board
from pebblepush_reference import events as e

NO_LINE = ""
REFUTATIONS = {
    "heavy-job": "guess.heavy-job",
    "dedicated-load": "guess.dedicated-load",
    "two-cycles": "pushing.two-cycles",
    "forced-rock": "pushing.forced-rock",
    "no-matching": "matching.refuted",
}
GAIRING: dict[type, str] = {
    e.Started: "gairing.start",
    e.Pushed: "gairing.push",
    e.Lifted: "gairing.lift",
    e.Refuted: "gairing.stuck",
    e.Scheduled: "gairing.scheduled",
}
AROUND_EITHER_ALGORITHM: dict[type, str] = {
    e.Preprocessed: "pushing.preprocess",
    e.Started: "pushing.start",
    e.Refuted: "pushing.stuck",
    e.Scheduled: "pushing.scheduled",
}
ALGORITHM_1 = AROUND_EITHER_ALGORITHM | {
    e.ExploreStarted: "explore1.begin",
    e.RoundEnded: "explore1.round",
    e.ExploreEnded: "explore1.end",
    e.Pushed: "algorithm-1.push",
}
ALGORITHM_2 = AROUND_EITHER_ALGORITHM | {
    e.ExploreStarted: "explore2.begin",
    e.Activated: "explore2.activate",
    e.Joined: "explore2.join",
    e.RoundEnded: "explore2.round",
    e.ExploreEnded: "explore2.end",
    e.Pushed: "algorithm-2.push",
}


def line_of(event: e.Event, board: Board | None) -> str:
    """`board` is as it was before the event. A step that is out of place may have no line."""
    if isinstance(event, e.Guess):
        return "guess.begin"
    if isinstance(event, e.SearchEnded):
        return "search.end"
    if board is None:
        return NO_LINE
    if isinstance(event, e.Refuted) and event.reason in REFUTATIONS:
        return REFUTATIONS[event.reason]
    if board.is_general:
        return _line_of_algorithm_2(event, board)
    if board.is_two_valued:
        return _line_of_algorithm_1(event)
    if board.is_gairing:
        return GAIRING.get(type(event), NO_LINE)
    return "matching.scheduled" if isinstance(event, e.Scheduled) else NO_LINE


def _line_of_algorithm_1(event: e.Event) -> str:
    match event:
        case e.Activated(rule="bad-system"):
            return "explore1.bad"
        case e.Activated(rule="reachable"):
            return "explore1.reached"
        case e.Activated(rule="good-system"):
            return "explore1.good"
        case e.RoundEnded(level=0):
            return "explore1.first-round"
    return ALGORITHM_1.get(type(event), NO_LINE)


def _line_of_algorithm_2(event: e.Event, board: Board) -> str:
    match event:
        case e.Directed(fake=True):
            return "explore2.fake"
        case e.Directed():
            return "forced.next" if event.tail in board.marked else "forced.first"
        case e.Activated(rule="rule-1" | "rule-2"):
            return "explore2.rule"
    return ALGORITHM_2.get(type(event), NO_LINE)
