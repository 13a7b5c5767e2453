"""What a reader finds beside the schedule. Every such piece of a file becomes one of these."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple

from attrs import field, frozen

from pebblepush.inputs.schedules.candidates import ANYONE, Writer
from pebblepush.inputs.values.cells import cell_text, is_container
from pebblepush.inputs.values.names import NOWHERE
from pebblepush.support.exact import is_number
from pebblepush.support.wording import shown

Meaning = Literal["optimal", "not optimal", "stopped", "no solution", "infeasible", "nothing"]


@frozen
class Claim:
    """A number as it was written. An optimum may turn out to be a makespan, or a bound."""

    kind: Literal["makespan", "bound", "optimum", "gap"]
    name: str
    text: str
    writer: Writer = ANYONE


@frozen
class Status:
    meaning: Meaning
    text: str = ""
    writer: Writer = ANYONE


@frozen
class OwnResult:
    document: dict[str, Any] = field(repr=False)


@frozen
class Origin:
    """What kind of file it is, or which part of it was taken."""

    text: str


@frozen
class Unused:
    """It is listed as not judged. If `content` names a missing job, the reading is in doubt."""

    label: str
    content: object = field(default=None, repr=False)


Note = Claim | Status | OwnResult | Origin | Unused


class Named(NamedTuple):
    """A name and its value, with the place in the file where they stand."""

    place: str
    name: str
    value: object


def named_in(mapping: Mapping[Any, object]) -> list[Named]:
    return [Named(shown(key), str(key), value) for key, value in mapping.items()]


def of_kind[Kind](kind: type[Kind], notes: Iterable[Note]) -> list[Kind]:
    return [note for note in notes if isinstance(note, kind)]


def statuses(meaning: Meaning, notes: Iterable[Note]) -> list[Status]:
    return [status for status in of_kind(Status, notes) if status.meaning == meaning]


def set_aside(name: str, value: object) -> Unused:
    text = "" if is_container(value) else str(cell_text(value))
    label = shown(name)
    if text:
        label += f" = {text if is_number(text) and len(text) < 30 else shown(text)}"
    return Unused(label, None if name.casefold() in NOWHERE else [name, value])


def unused_text(kind: str, text: str) -> Unused:
    return Unused(f"{kind} {shown(text)}".lstrip(), text)


def last_of(solutions: int) -> list[Note]:
    return [Origin(f"the last of {solutions:,} solutions")] if solutions > 1 else []
