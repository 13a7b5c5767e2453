"""The parts of a line such as `Optimal schedule (makespan = 9, 0.2 s)`."""

import re

from attrs import frozen

NUMBER = r"[+-]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
BETWEEN_CLAUSES = re.compile(r"[,;|] |[()]| [-–] | (?=\w++=\S)| with (?:an? )?")
QUANTITY = re.compile(
    rf"(?P<name>[^0-9:=]{{1,60}}?)(?: ?[:=] ?| of | )(?P<number>{NUMBER})(?: found)?"
)
RUNNING_TIME = re.compile(rf"(?:\b(?:in|after) |^){NUMBER} ?(?:m?s|secs?|seconds)$")
LONGEST = 1000

OPTIMAL_WORDS = {"optimal", "optimum", "optimality", "optimally", "opt"}
PLAIN_WORDS = {
    *("a", "an", "the", "this", "it", "is", "was", "has", "been", "to", "of", "jobs"),
    *("found", "solved", "reached", "proven", "proved", "provably", "certified"),
    *("solution", "schedule", "assignment", "assignments", "allocation", "plan", "result"),
    *("problem", "model", "status", "makespan", "job", "task"),
    *("best", "final", "feasible", "integer", "global", "globally", "minimize", "minimise"),
}
"""Beside these words alone, "optimal" is said of this schedule, and without a hedge."""


@frozen
class Quantity:
    name: str
    number: str


def clauses_of(text: str) -> list[str]:
    if len(text) > LONGEST:
        return [text]
    parts = [part.strip(" .,:!*=") for part in BETWEEN_CLAUSES.split(text)]
    return [part for part in parts if part]


def quantity_in(clause: str) -> Quantity | None:
    found = QUANTITY.fullmatch(clause)
    return None if found is None else Quantity(found["name"], found["number"])


def is_plain(clause: str) -> bool:
    """Unlike `within 20% of optimal`, or `searching for the optimal schedule`."""
    return _words(clause) <= PLAIN_WORDS | OPTIMAL_WORDS


def says_optimal(clause: str) -> bool:
    return is_plain(clause) and not OPTIMAL_WORDS.isdisjoint(_words(clause))


def _words(clause: str) -> set[str]:
    return set(RUNNING_TIME.sub("", clause.casefold()).split())
