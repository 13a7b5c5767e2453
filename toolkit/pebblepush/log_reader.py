"""From a step log to the reference's events, one line at a time."""

import re
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from fractions import Fraction
from typing import Any, get_args

import attrs
from attrs import frozen

from pebblepush.files.numbers import ratio
from pebblepush.files.output import FilePath
from pebblepush.instance import Instance
from pebblepush.step_log import FORMAT, MACHINE_FIELDS, STEP_NAMES
from pebblepush_reference import events
from pebblepush_verifier.documents import (
    MAX_DIGITS,
    MAX_FILE_BYTES,
    InputError,
    expect,
    fields,
    identifier,
    parse_json,
    require_path,
    shown,
)

MOST_DIGITS = 3 * MAX_DIGITS
"""Enough for a sum of weights, each in units of the last decimal place."""

TOO_LARGE = 10**MOST_DIGITS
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
        count = 0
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
                count += 1
                yield Step(count, record.line, reader.event(record.fields, f"line {record.line}"))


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


def _records(path: FilePath) -> Generator[Record, None, None]:
    with open(path, "rb") as file:
        line = 0
        while data := file.readline(MAX_FILE_BYTES):
            line += 1
            if data.strip():
                yield Record(line, _parse_line(data, line))


def _parse_line(data: bytes, line: int) -> dict[str, Any]:
    try:
        if len(data) == MAX_FILE_BYTES:
            raise InputError(f"longer than the limit of {MAX_FILE_BYTES >> 20} MiB")
        if b"\0" in data:
            raise InputError("a log must be UTF-8")
        return expect(parse_json(data), dict, "record")
    except InputError as error:
        cause = re.sub("^line [12], ", "not a whole JSON record: ", str(error))
        raise InputError(f"line {line}: {cause}") from None


def _instance_in(header: Record) -> Instance:
    place = f"line {header.line}"
    if header.fields.get("format") != FORMAT:
        raise InputError(f"{place}: expected a header with the format {FORMAT!r}")
    instance = Instance.from_document(header.fields.get("instance"))
    if header.fields.get("scale", instance.scale) != instance.scale:
        raise InputError(f"{place}: this instance's loads are in units of 1/{instance.scale}")
    return instance


class StepReader:
    """Turns the ids in a step back into positions."""

    def __init__(self, instance: Instance) -> None:
        self.machines = {name: v for v, name in enumerate(instance.machines)}
        self.jobs = {name: j for j, name in enumerate(instance.jobs)}

    def event(self, record: dict[str, Any], place: str) -> events.Event:
        step = expect(record.get("step"), str, f"{place}, step")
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
        if type(value) is not int or value < 0:
            raise InputError(f"{place}: expected an integer from 0, found {shown(value)}")
        if value >= TOO_LARGE:
            raise InputError(f"{place}: the number is past the limit of {MOST_DIGITS} digits")
        return value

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
