"""Read a run that a person has typed: a guess, a start and some pushes. See docs/teaching.md."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from attrs import evolve, frozen

from pebblepush.errors import InputError
from pebblepush.inputs.instances import is_gallery_name, read_instance
from pebblepush.inputs.syntax.text import decode
from pebblepush.instance import Instance
from pebblepush.instance.paper import reference_instance
from pebblepush.solving.paper import choose_theorem
from pebblepush.solving.solver import exact_beta, guess_in_units
from pebblepush.support.exact import amount, whole
from pebblepush.support.strict import read_file
from pebblepush.support.wording import shown
from pebblepush_reference.theorems import Theorem

SETTINGS = ("instance", "t", "beta", "algorithm", "start")
STATEMENTS = ("levels", "allowed", "push", "end")
LISTS = ("start", "levels", "allowed")
ENDINGS = ("done", "stuck")
PROCEDURES = ("algorithm-1", "modified-algorithm-1", "algorithm-2")
LINE = re.compile(r"(\w+)(?:(?<=push)\s+\d+:\s|\s*[:=\s])\s*(.*)", re.IGNORECASE)
"""A push may be numbered, as in the verdicts: `push 2: p to d`."""
TOKEN = re.compile(r'"[^"]*"|->|[,→=:"]|(?:(?!->)[^\s,→=:"])+')
COMMENT = re.compile(r'("[^"]*")|(?:^|\s)#.*')
LEAVING = ("from", ":")
TOWARDS = ("to", "->", "→")
BESIDE = ("on", "at", "=", ":")
NO_LEVEL = ("∞", "inf", "infinity", "none", "-")
"""The paper gives level ∞ to a machine that is not activated."""


@frozen
class Move:
    """`source` may be left unsaid."""

    job: int
    source: int | None
    destination: int


@frozen
class Push:
    line: int
    move: Move


@frozen
class Allowed:
    line: int
    moves: list[Move]


@frozen
class Levels:
    line: int
    level: dict[int, int | None]


@frozen
class End:
    line: int
    is_stuck: bool


Statement = Push | Allowed | Levels | End


@frozen
class TypedRun:
    """`source` is the path of the instance, or None if the marker gave the instance."""

    path: str
    source: str | None
    instance: Instance
    t: int
    theorem: Theorem
    start: dict[int, int]
    start_line: int
    statements: list[Statement]


@frozen
class _Line:
    number: int
    key: str
    text: str


def read_typed_run(path: str, instance: Instance | None = None) -> TypedRun:
    """An `instance` takes the place of the one that the file names."""
    return read_file(path, lambda data: _typed_run(path, _lines(decode(data)), instance))


@contextmanager
def _at(line: _Line) -> Iterator[str]:
    try:
        yield line.text
    except InputError as error:
        raise InputError(f"line {line.number}: {error}") from None


def _lines(text: str) -> list[_Line]:
    lines = []
    for number, written in enumerate(text.split("\n"), start=1):
        content = COMMENT.sub(r"\1", written).strip()
        if not content:
            continue
        found = LINE.fullmatch(content)
        if found is None or found[1].lower() not in SETTINGS + STATEMENTS:
            raise InputError(
                f"line {number}: expected KEY: VALUE with one of the keys "
                f"{', '.join(SETTINGS + STATEMENTS)}, found {shown(content)}. "
                "Begin a remark with #"
            )
        lines.append(_Line(number, found[1].lower(), found[2]))
    return _with_lists_joined(lines)


def _with_lists_joined(lines: list[_Line]) -> list[_Line]:
    """A list may go on over several lines, each with its key."""
    joined: list[_Line] = []
    for line in lines:
        if joined and joined[-1].key == line.key and line.key in LISTS:
            joined[-1] = evolve(joined[-1], text=f"{joined[-1].text}, {line.text}")
        else:
            joined.append(line)
    return joined


def _settings(lines: list[_Line]) -> dict[str, _Line]:
    settings: dict[str, _Line] = {}
    for at, line in enumerate(lines):
        if at and lines[at - 1].key == "end":
            raise InputError(f"line {line.number}: nothing may follow the end")
        if line.key not in SETTINGS:
            continue
        if line.key in settings or at > len(settings):
            raise InputError(f"line {line.number}: give `{line.key}` once, before the run's steps")
        settings[line.key] = line
    for key in "t", "start":
        if key not in settings:
            raise InputError(f"there is no line `{key}: ...`; a run opens with t and its start")
    return settings


def _typed_run(path: str, lines: list[_Line], instance: Instance | None) -> TypedRun:
    settings = _settings(lines)
    source = None
    if instance is None:
        if "instance" not in settings:
            raise InputError("there is no line `instance: FILE`")
        with _at(settings["instance"]) as text:
            source = _find_instance(text.strip('"'), os.path.dirname(path))
            instance = read_instance(source)
    with _at(settings["t"]) as text:
        t = guess_in_units(instance, amount(text, "t"))
    theorem = _theorem(instance, t, settings)
    reader = _Reader(instance)
    with _at(settings["start"]) as text:
        start = reader.start(text)
    statements = []
    for line in lines[len(settings) :]:
        with _at(line):
            statements.append(reader.statement(line))
    return TypedRun(path, source, instance, t, theorem, start, settings["start"].number, statements)


def _find_instance(name: str, folder: str) -> str:
    """Beside the run, or else in the current folder. A pipe or a device could wait for ever."""
    for path in os.path.join(folder, name), name:
        if os.path.isfile(path) or is_gallery_name(path):
            return os.path.normpath(path)
    raise InputError(f"no file {shown(name)} lies beside the run, or in the current folder")


def _theorem(instance: Instance, t: int, settings: dict[str, _Line]) -> Theorem:
    problem = reference_instance(instance)
    algorithm = settings["algorithm"].text.lower() if "algorithm" in settings else None
    beta = settings["beta"].text if "beta" in settings else None
    with _at(settings.get("beta") or settings.get("algorithm") or settings["t"]):
        theorem = choose_theorem(problem, algorithm, exact_beta(beta), t)
        procedure = theorem.procedure(problem, t)
        if procedure not in PROCEDURES:
            raise InputError(
                f"this guess goes to the procedure {procedure}, and only runs of Algorithms 1 "
                "and 2 can be typed. Give another t, a beta, or a step log"
            )
    return theorem


def _items(text: str) -> list[list[str]]:
    """The words between commas. A name in quotes keeps them, so it is never one of our words."""
    if text.lower() == "none":
        return []
    items: list[list[str]] = [[]]
    for token in TOKEN.findall(text):
        if token == ",":
            items.append([])
        else:
            items[-1].append(token)
    if not any(items):
        raise InputError("nothing follows the key; for an empty list, write `none`")
    return [item for item in items if item]


def _pairs[T](
    text: str, form: str, key: Callable[[str], int], value: Callable[[str], T]
) -> dict[int, T]:
    pairs = {}
    for item in _items(text):
        has_link = len(item) == 3 and item[1].lower() in BESIDE
        if len(item) != 2 and not has_link:
            raise InputError(f"expected {form}, apart by commas, found {shown(' '.join(item))}")
        if key(item[0]) in pairs:
            raise InputError(f"{shown(item[0])} is given twice")
        pairs[key(item[0])] = value(item[-1])
    return pairs


class _Reader:
    """Turns ids into positions."""

    def __init__(self, instance: Instance) -> None:
        self.jobs = {name: j for j, name in enumerate(instance.jobs)}
        self.machines = {name: v for v, name in enumerate(instance.machines)}

    def job(self, word: str) -> int:
        return _position(self.jobs, "job", word)

    def machine(self, word: str) -> int:
        return _position(self.machines, "machine", word)

    def start(self, text: str) -> dict[int, int]:
        return _pairs(text, "PEBBLE on MACHINE", self.job, self.machine)

    def statement(self, line: _Line) -> Statement:
        if line.key == "levels":
            return Levels(line.number, _pairs(line.text, "MACHINE LEVEL", self.machine, _level))
        if line.key == "end":
            if line.text.lower() not in ENDINGS:
                raise InputError(f"expected {' or '.join(ENDINGS)}, found {shown(line.text)}")
            return End(line.number, is_stuck=line.text.lower() == "stuck")
        moves = list(map(self.move, _items(line.text)))
        if line.key == "allowed":
            return Allowed(line.number, moves)
        if len(moves) != 1:
            raise InputError("expected one push on each line")
        return Push(line.number, moves[0])

    def move(self, words: list[str]) -> Move:
        match words:
            case [job, link, v] if link.lower() in TOWARDS:
                return Move(self.job(job), None, self.machine(v))
            case [job, lead, u, link, v] if lead.lower() in LEAVING and link.lower() in TOWARDS:
                return Move(self.job(job), self.machine(u), self.machine(v))
            case [job, u, link, v] if link.lower() in TOWARDS:
                return Move(self.job(job), self.machine(u), self.machine(v))
        raise InputError(f"expected PEBBLE to MACHINE, found {shown(' '.join(words))}")


def _level(word: str) -> int | None:
    return None if word.lower() in NO_LEVEL else whole(word, "level")


def _position(positions: dict[str, int], noun: str, word: str) -> int:
    name = word[1:-1] if word.startswith('"') else word
    if name not in positions:
        raise InputError(f"the instance has no {noun} {shown(name)}")
    return positions[name]
