"""The checks of a run as the page lists them, and the items of the paper that they open."""

from fractions import Fraction

from attrs import frozen
from markupsafe import Markup

from pebblepush.logs.step_log import with_ids
from pebblepush.pages.glossary import with_symbols_marked
from pebblepush.pages.words import Words
from pebblepush_proofs import catalogue
from pebblepush_reference.invariants import Check

MOST_CHECKS = 40
MOST_MACHINES = 12
LOAD_VALUES = {
    "above",
    "capacity",
    "critical_above",
    "light_below",
    "load",
    "makespan",
    "most",
    "rock",
    "room",
    "t",
    "target",
    "uncritical_up_to",
    "W",
    "w",
}


@frozen
class Claim:
    statement: str
    html: Markup
    item: str | None


class Claims:
    """A run makes the same few claims over and over, so the page holds each once."""

    def __init__(self, words: Words) -> None:
        self.words = words
        self.claims: list[Claim] = []
        self.items: dict[str, catalogue.Item] = {}
        self._position: dict[tuple[str, str], int] = {}

    def listed(self, checks: list[Check]) -> list[dict[str, object]]:
        """The last of a step's checks, as a failed one comes last."""
        return [
            {"claim": self._add(check), "values": compared(self.words, check), "holds": check.holds}
            for check in checks[-MOST_CHECKS:]
        ]

    def _add(self, check: Check) -> int:
        key = check.statement, check.claim
        if key not in self._position:
            item = catalogue.item_for_check(check.statement)
            if item is not None:
                self.items[item.name] = item
            self._position[key] = len(self.claims)
            name = None if item is None else item.name
            self.claims.append(Claim(check.statement, with_symbols_marked(check.claim), name))
        return self._position[key]


def compared(words: Words, check: Check) -> str:
    """What a check compared, in the user's ids and units."""
    shown = with_ids(words.instance, check.values)
    for key, value in check.values.items():
        if key in LOAD_VALUES and isinstance(value, int | Fraction):
            shown[key] = words.load(value)
        elif key == "machines":
            more = " …" if len(shown[key]) > MOST_MACHINES else ""
            shown[key] = " ".join(shown[key][:MOST_MACHINES]) + more
    return ", ".join(f"{key.replace('_', ' ')} = {value}" for key, value in shown.items())
