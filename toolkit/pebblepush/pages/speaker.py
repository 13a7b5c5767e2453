"""The texts of text/phrases.toml and text/steps.toml, said about one guess."""

from collections.abc import Mapping
from functools import cached_property

from attrs import frozen
from markupsafe import Markup

from pebblepush.pages.board import Board
from pebblepush.pages.resources import texts
from pebblepush.pages.words import Words

PROCEDURES = {
    "matching": "Matching",
    "algorithm-1": "Algorithm 1",
    "modified-algorithm-1": "Modified Algorithm 1",
    "algorithm-2": "Algorithm 2",
    "gairing": "Gairing et al.",
}


@frozen
class Told:
    """One step in words. `item` is its place in the paper. An event has no `line` of its own."""

    item: str
    sentence: Markup
    why: Markup
    line: str | None


@frozen
class Speaker:
    """Every text may use the guess's constants, beside the values that it is given."""

    words: Words
    board: Board

    @cached_property
    def constants(self) -> dict[str, object]:
        board = self.board
        return {
            "t": board.t,
            "target": board.target,
            "beta": board.beta,
            "rock_above": board.thresholds.rock,
            "room": board.thresholds.room,
            "light": board.thresholds.light,
            "W": board.classes.W,
            "w": board.classes.w,
            "critical": board.target - board.classes.W,
            "uncritical": board.target - board.classes.W - board.classes.w,
        }

    def phrase(self, key: str, **values: object) -> Markup:
        return self.words.say(texts("phrases")[key], self.constants | values)

    def step(self, key: str, **values: object) -> Told:
        case = None if self.board.rocks else "without-rocks"
        return tell(self.words, key, self.constants | values, case)


def tell(words: Words, key: str, values: Mapping[str, object], case: str | None = None) -> Told:
    """A step's table may have one inside it for the `case`, whose words then come first."""
    entry = texts("steps")[key]
    entry = entry | entry.get(case, {})
    return Told(
        item=entry["item"],
        sentence=words.say(entry["says"], values),
        why=words.say(entry.get("why", ""), values),
        line=entry.get("line"),
    )
