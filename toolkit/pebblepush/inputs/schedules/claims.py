"""Tell a claim by its exact name or status. A sentence counts only if all of it is understood."""

import re
from collections.abc import Iterable
from typing import Any

from attrs import evolve

from pebblepush.errors import warn
from pebblepush.inputs.schedules.candidates import ANYONE, Writer
from pebblepush.inputs.schedules.notes import (
    Claim,
    Meaning,
    Named,
    Note,
    Status,
    Unused,
    set_aside,
    unused_text,
)
from pebblepush.inputs.values.amounts import has_unit
from pebblepush.inputs.values.cells import cell_text, is_container
from pebblepush.inputs.values.marks import NO, YES
from pebblepush.inputs.values.numbers import plain_number
from pebblepush.inputs.values.units import UNITS
from pebblepush.inputs.vocabulary import (
    BOUND_NAME,
    CLAIM_NAME,
    GAP_NAME,
    MAKESPAN_NAME,
    MENTIONS_A_CLAIM,
    NOTE_KEY,
    NUMBER_NAME,
    OPTIMAL_NAME,
    OPTIMUM_NAME,
    SAYS_INFEASIBLE,
    SAYS_NO_SOLUTION,
    SAYS_NOT_OPTIMAL,
    SAYS_NOTHING,
    SAYS_OPTIMAL,
    SAYS_STOPPED,
    SECTION_NAMES,
    STATUS_NAME,
    UNIT_WORDS,
    name_key,
)
from pebblepush.support.exact import is_number
from pebblepush.support.wording import shown

NUMBER = r"[+-]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
BETWEEN_CLAUSES = re.compile(
    r"[,;|.] |: (?![-.0-9])|[()\[\]]| [-–] | (?=\w++=\S)| with (?!code)(?:an? )?"
)
QUANTITY = re.compile(
    rf"(?P<name>[^0-9:=]{{1,60}}?)(?: ?[:=] ?| of | )"
    rf"(?P<value>{NUMBER}(?: ?%| ?[a-z]{{1,7}})??)(?: found)?"
)
RUNNING_TIME = re.compile(rf"(?:\b(?:in|after) |^){NUMBER} ?(?:m?s|secs?|seconds)$")
QUALIFIER = re.compile(r"[(\[](?P<words>[^()\[\]]*)[)\]]$")
ENUM_WRAPPING = re.compile(
    r"^<?(?:[A-Za-z_]+\.)+k?(?=[A-Za-z])|: -?[0-9]+>$|^k(?=[A-Z])|^(?:MPSOLVER|GRB)_"
)
NO_BOUND_YET = re.compile(r"(?i)-(inf(inity)?|[0-9.]+e\+?[0-9]{2,})")
RELATION = re.compile("[<>≤≥≈~]")
LONGEST_SENTENCE = 1000
MEANINGS: dict[Meaning, re.Pattern[str]] = {
    "optimal": SAYS_OPTIMAL,
    "not optimal": SAYS_NOT_OPTIMAL,
    "stopped": SAYS_STOPPED,
    "no solution": SAYS_NO_SOLUTION,
    "infeasible": SAYS_INFEASIBLE,
    "nothing": SAYS_NOTHING,
}


def notes_on_all(values: Iterable[Named], writer: Writer = ANYONE) -> list[Note]:
    return [note for _, name, value in values for note in notes_on(name, value, writer)]


def notes_on(name: str, value: object, writer: Writer = ANYONE) -> list[Note]:
    """The claims that a name and its value make. Failing any, they are set aside."""
    key = "" if RELATION.search(name) else _claim_key(name)
    if value is None:
        return []
    if isinstance(value, dict) and (STATUS_NAME.fullmatch(key) or key in SECTION_NAMES):
        return _section_notes(value, STATUS_NAME.fullmatch(key) is not None, writer)
    text = "" if is_container(value) else str(cell_text(value))
    if text and STATUS_NAME.fullmatch(key):
        return status_notes(text, writer)
    if OPTIMAL_NAME.fullmatch(key) and text and text.casefold() in YES | NO:
        return [Status("optimal" if text.casefold() in YES else "not optimal", name)]
    if BOUND_NAME.fullmatch(key) and NO_BOUND_YET.fullmatch(text):
        return []
    if GAP_NAME.fullmatch(key) and is_number(text.removesuffix("%").strip()):
        return [Claim("gap", name, text + "%" * ("%" in name and "%" not in text), writer)]
    is_sentence = " with " in name and is_number(text) and not NUMBER_NAME.fullmatch(name_key(name))
    if is_sentence and is_understood(f"{name} {text}"):
        return prose_notes(f"{name} {text}")
    return _number_notes(key, name, text, writer) or [set_aside(name, value)]


def _claim_key(name: str) -> str:
    """`Makespan (h)` is a makespan, `Makespan (lower bound)` a bound, `Makespan (old)` neither."""
    key = name_key(name)
    qualifier = QUALIFIER.search(name.strip().casefold())
    if qualifier is None or not CLAIM_NAME.fullmatch(key):
        return key
    words = qualifier["words"]
    if BOUND_NAME.fullmatch(name_key(words)):
        return "bound"
    if _meaning(words) == "optimal":
        return key if BOUND_NAME.fullmatch(key) else "optimum"
    is_unit = all(word in UNITS or word in UNIT_WORDS for word in words.split())
    changes_nothing = (
        is_unit or MAKESPAN_NAME.fullmatch(name_key(words)) or _meaning(words) == "nothing"
    )
    return key if changes_nothing else ""


def _section_notes(section: dict[Any, Any], is_status: bool, writer: Writer) -> list[Note]:
    notes: list[Note] = []
    for key, value in section.items():
        notes += notes_on(
            "status" if is_status and isinstance(value, str) else str(key), value, writer
        )
    return notes


def _number_notes(key: str, name: str, text: str, writer: Writer) -> list[Note]:
    """As in `12`, `4 h`, `12 time units` or `12 s (optimal)`, but not `12 before, 10 after`."""
    words = re.split(r"(?:,? |(?=\())", text.removesuffix("."), maxsplit=8)
    counts = [count for count in range(1, len(words) + 1) if _is_value(words[:count])]
    if not NUMBER_NAME.fullmatch(key) or not counts:
        return []
    rest = " ".join(word for word in words[counts[-1] :] if word and word not in UNIT_WORDS)
    if " " in rest and not is_understood(rest):
        return []
    value = " ".join(words[: counts[-1]]).strip()
    claim = Claim("makespan", name, value, writer)
    if not MAKESPAN_NAME.fullmatch(key):
        claim = evolve(claim, kind="optimum" if OPTIMUM_NAME.fullmatch(key) else "bound")
    return [claim, *(prose_notes(rest) if rest else [])]


def _is_value(words: list[str]) -> bool:
    text = " ".join(words)
    return has_unit(text) or plain_number(text) is not None


def status_notes(status: str, writer: Writer = ANYONE) -> list[Note]:
    """A status may hold several clauses, such as `feasible, makespan 11, time=0.1`."""
    notes, meanings = _clauses(ENUM_WRAPPING.sub("", status), writer)
    if None in meanings:
        notes.append(set_aside("status", status))
    if meanings == {None} and not MENTIONS_A_CLAIM.search(status):
        warn(f"status {shown(status)} is not read as a claim; --claim-optimal makes it one")
    if "optimal" in meanings:
        is_plain = meanings <= {"optimal", "nothing"}
        return [
            *notes,
            Status("optimal", status, writer) if is_plain else set_aside("status", status),
        ]
    if "infeasible" in meanings and "stopped" in meanings:
        return [*notes, Status("no solution", status)]
    return [*notes, *(Status(meaning, status) for meaning in MEANINGS if meaning in meanings)]


def prose_notes(text: str) -> list[Note]:
    """`Schedule (makespan 11)` makes a claim. `Greedy, makespan 15` may be of another schedule."""
    notes, meanings = _clauses(text, ANYONE)
    if is_understood(text):
        return [*notes, Status("optimal", text)] if "optimal" in meanings else notes
    found_none = [Status("no solution", text)] if "no solution" in meanings else []
    return [*found_none, unused_text("", text)]


def is_understood(text: str) -> bool:
    """It makes some claim, and says nothing else that could change that."""
    notes, meanings = _clauses(text, ANYONE)
    has_claim = "optimal" in meanings or any(isinstance(note, Claim) for note in notes)
    return has_claim and meanings <= {"optimal", "nothing"}


def _clauses(text: str, writer: Writer) -> tuple[list[Note], set[Meaning | None]]:
    """The numbers that the text states, and what its other clauses mean, with None for unknown."""
    if len(text) > LONGEST_SENTENCE:
        return [], {None}
    notes: list[Note] = []
    meanings: set[Meaning | None] = set()
    for part in BETWEEN_CLAUSES.split(text):
        clause = part.strip(" .,:!*=")
        quantity = QUANTITY.fullmatch(clause)
        key = name_key(quantity["name"]) if quantity else ""
        if quantity and (NUMBER_NAME.fullmatch(key) or GAP_NAME.fullmatch(key)):
            notes += notes_on(quantity["name"], quantity["value"], writer)
        elif quantity and (NOTE_KEY.fullmatch(key) or key.endswith("status")):
            notes.append(Unused(shown(clause)))
        elif clause:
            meanings.add(_meaning(clause))
    return notes, meanings


def _meaning(clause: str) -> Meaning | None:
    """kTimeLimit and TIME_LIMIT are both the words "time limit"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", clause).casefold()
    words = " ".join(re.findall(r"[\w?%~≈]+", RUNNING_TIME.sub("", spaced)))
    for meaning, pattern in MEANINGS.items():
        if pattern.fullmatch(words):
            return meaning
    return None if words else "nothing"
