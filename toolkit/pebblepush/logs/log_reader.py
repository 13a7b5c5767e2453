"""From a step log to the reference's events, one line at a time."""

import io
import re
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from decimal import Decimal
from fractions import Fraction
from itertools import count
from typing import Any, get_args

import attrs
from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.inputs.syntax.text import MARKS
from pebblepush.instance import Instance
from pebblepush.logs.step_log import FORMAT, MACHINE_FIELDS, STEP_NAMES
from pebblepush.support.exact import ratio
from pebblepush.support.output import FilePath
from pebblepush.support.strict import (
    MAX_DIGITS,
    MAX_FILE_BYTES,
    expect,
    fields,
    identifier,
    number,
    parse_json,
    require_path,
)
from pebblepush.support.wording import shown
from pebblepush_reference import events

MOST_DIGITS = 3 * MAX_DIGITS
"""Enough for a sum of weights, each in units of the last decimal place."""

EVENT_TYPES = {name: event_type for event_type, name in STEP_NAMES.items()}
WORDS = {
    "procedure": get_args(events.Procedure),
    "rule": get_args(events.Rule),
    "reason": get_args(events.Reason),
}


@frozen
class Record:
    line: int
    fields: dict[str, Any]


@frozen
class Step:
    """`number` counts the steps from 1, and `line` all the lines of the file."""

    number: int
    line: int
    event: events.Event

    @property
    def place(self) -> str:
        return f"line {self.line}, step {self.number} ({STEP_NAMES[type(self.event)]})"


class Log:
    """`steps` can be gone through once. Only then are `has_end` and `last_line` final."""

    def __init__(self, path: FilePath, records: Iterator[Record]) -> None:
        self.path = path
        with _blamed_on(path):
            header = next(records, Record(1, {}))
            self.instance = _instance_in(header)
        self.has_end = False
        self.last_line = header.line
        self.steps = self._steps(records)

    def _steps(self, records: Iterator[Record]) -> Iterator[Step]:
        """The log's own check lines are passed over."""
        reader = StepReader(self.instance)
        steps = 0
        with _blamed_on(self.path):
            for record in records:
                self.last_line = record.line
                if "check" in record.fields and "step" not in record.fields:
                    continue
                if self.has_end:
                    raise InputError(f"line {record.line}: a step after the end")
                if record.fields.get("step") == "end":
                    self.has_end = True
                    continue
                steps += 1
                yield Step(steps, record.line, reader.event(record.fields, f"line {record.line}"))


@contextmanager
def open_log(path: FilePath) -> Iterator[Log]:
    """Whatever cannot be read is an InputError that names the file and the line."""
    require_path(path, "log")
    with closing(_records(path)) as records:
        yield Log(path, records)


@contextmanager
def _blamed_on(path: FilePath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _records(path: FilePath) -> Generator[Record]:
    """UTF-8, unless a byte-order mark says otherwise: PowerShell's `>` writes UTF-16."""
    with open(path, "rb") as file:
        start = file.peek(4)
        encoding = next((name for mark, name in MARKS if start.startswith(mark)), "utf-8")
        # A bad byte is kept for now, so that it is blamed on its own line and not on an earlier.
        text = io.TextIOWrapper(file, encoding, errors="surrogateescape")
        for line in count(1):
            try:
                content = text.readline(MAX_FILE_BYTES)
                if not content:
                    return
                if content.strip():
                    yield Record(line, _parse_line(content))
            except UnicodeError:
                raise InputError(f"line {line}: not Unicode text; save it as UTF-8") from None
            except InputError as error:
                cause = re.sub("^line [12], ", "not a whole JSON record: ", str(error))
                raise InputError(f"line {line}: {cause}") from None


def _parse_line(content: str) -> dict[str, Any]:
    if len(content) == MAX_FILE_BYTES:
        raise InputError(f"longer than the limit of {MAX_FILE_BYTES >> 20} MiB")
    if "\0" in content:
        raise InputError("a NUL, so this is not UTF-8 text")
    return expect(parse_json(content.encode("utf-8")), dict, "record")


def _instance_in(header: Record) -> Instance:
    place = f"line {header.line}"
    if header.fields.get("format") != FORMAT:
        raise InputError(f"{place}: expected a header with the format {FORMAT!r}")
    try:
        instance = Instance.from_document(header.fields.get("instance"))
    except InputError as error:
        raise InputError(f"{place}, in the instance: {error}") from None
    scale = header.fields.get("scale", instance.scale)
    if scale != instance.scale:
        raise InputError(
            f"{place}, scale: found {shown(scale)}, but this instance's loads are in units of "
            f"1/{instance.scale}"
        )
    return instance


def _whole_number(value: object, place: str) -> int:
    """Some languages can only write 10 as 10.0."""
    if isinstance(value, bool) or not isinstance(value, int | Decimal) or value < 0:
        raise InputError(f"{place}: expected an integer from 0, found {shown(value)}")
    exact = number(value, place, MOST_DIGITS)
    if exact.denominator != 1:
        raise InputError(f"{place}: expected a whole number of units, found {shown(value)}")
    return exact.numerator


class StepReader:
    """Turns the ids in a step back into positions."""

    def __init__(self, instance: Instance) -> None:
        self.machines = {name: v for v, name in enumerate(instance.machines)}
        self.jobs = {name: j for j, name in enumerate(instance.jobs)}

    def event(self, record: dict[str, Any], place: str) -> events.Event:
        if "step" not in record:
            raise InputError(f"{place}: missing key 'step'")
        step = expect(record["step"], str, f"{place}, step")
        if step not in EVENT_TYPES:
            raise InputError(f"{place}: unknown step {shown(step)}")
        declared = attrs.fields_dict(EVENT_TYPES[step])
        required = {name for name, field in declared.items() if field.default is attrs.NOTHING}
        fields(record, place, required, {*declared, "step"})
        values = {}
        for name in declared:
            if name in required or record.get(name) is not None:
                values[name] = self.value(name, record[name], f"{place}, {name}")
        event: events.Event = EVENT_TYPES[step](**values)
        return event

    def value(self, name: str, value: object, place: str) -> object:
        if name in MACHINE_FIELDS:
            return self.machine(value, place)
        if name in WORDS:
            if value not in WORDS[name]:
                words = ", ".join(WORDS[name])
                raise InputError(f"{place}: expected {words}, found {shown(value)}")
            return value
        match name:
            case "job":
                return self.job(value, place)
            case "machines":
                return [self.machine(v, place) for v in expect(value, list, place)]
            case "forced" | "positions":
                return self.assignment(value, place)
            case "placement":  # one that leaves a job out is too short, and the checks say so
                at = self.assignment(value, place)
                return [at[j] for j in sorted(at)]
            case "parallel":
                return [self.pair(pair, place) for pair in expect(value, list, place)]
            case "beta" | "ratio":
                return Fraction(ratio(str(value), place))
            case "fake":
                return expect(value, bool, place)
        return _whole_number(value, place)

    def assignment(self, value: object, place: str) -> dict[int, int]:
        named = expect(value, dict, place)
        return {self.job(j, place): self.machine(v, place) for j, v in named.items()}

    def pair(self, value: object, place: str) -> tuple[int, int]:
        jobs = expect(value, list, place)
        if len(jobs) != 2:
            raise InputError(f"{place}: expected pairs, found a list of {len(jobs)}")
        return self.job(jobs[0], place), self.job(jobs[1], place)

    def machine(self, value: object, place: str) -> int:
        return _position(self.machines, "machine", value, place)

    def job(self, value: object, place: str) -> int:
        return _position(self.jobs, "job", value, place)


def _position(positions: dict[str, int], noun: str, value: object, place: str) -> int:
    name = identifier(value, place)
    if name not in positions:
        raise InputError(f"{place}: the instance has no {noun} {shown(name)}")
    return positions[name]
