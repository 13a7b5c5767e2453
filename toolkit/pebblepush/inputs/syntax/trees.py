"""From text to dicts and lists: JSON, JSON Lines, XML, and literals as programs print them."""

import re
from contextlib import suppress
from typing import Any

lazy from defusedxml import ElementTree  # type: ignore[import-untyped]

from pebblepush.errors import InputError
from pebblepush.inputs.syntax.lines import HEAD_LENGTH, filled_lines, refuse_too_many
from pebblepush.inputs.syntax.literals import bracket_depth, parse_literal, starts_literal
from pebblepush.inputs.values.cells import is_container
from pebblepush.support.strict import MAX_COUNT, parse_json

STARTS_A_TREE = re.compile(r"\s*(?:\{|\[(?![A-Za-z])|\[[\w.]+\(|(?:np\.)?array\(|defaultdict\()")
"""But not a list's first name, such as "[ci] lint"."""
COMMENT_LINE = re.compile(r"^[ \t]*(?://|#|%).*", re.MULTILINE)
STRING_OR_COMMENT = re.compile(r'("(?:[^"\\\n]|\\.)*+")|//.*|/\*(?s:.*?)\*/')
ASSIGNMENT = re.compile(r"^[ \t]*([^\W\d][\w ]{0,40}?) *[=:][ \t]*", re.MULTILINE)
BETWEEN_OBJECTS = re.compile(r"\}\s*,?\s*\{")
BETWEEN_VALUES = re.compile(r'[0-9"],')
BETWEEN_ROWS = re.compile(r"\]\s*,\s*\[")


def starts_a_tree(text: str) -> bool:
    head = STRING_OR_COMMENT.sub(r"\1", COMMENT_LINE.sub("", text[:HEAD_LENGTH]))
    return STARTS_A_TREE.match(head) is not None


def parse_trees(text: str) -> list[Any]:
    """The one document in the text, or one for each of its lines. A complaint is JSON's."""
    try:
        return [parse_json(text)]
    except InputError as error:
        complaint = error
    if not str(complaint).startswith("line "):
        raise complaint  # it is JSON, but has a duplicate key or is past a limit
    text = COMMENT_LINE.sub("", text)
    if "//" in text or "/*" in text:
        text = STRING_OR_COMMENT.sub(_without_comment, text)
    lines = [line for line in text.split("\n") if line.strip()]
    if not lines:
        raise InputError("it holds nothing but comments")
    with suppress(InputError):
        return [_parsed(text)]
    if all(map(starts_literal, map(str.strip, lines))):
        with suppress(InputError):
            return [_parsed(line) for line in lines]
    if bracket_depth(text) > 0:
        raise InputError(f"{complaint}; a bracket is not closed, so it may be cut off")
    raise complaint


def _without_comment(found: re.Match[str]) -> str:
    return found[1] or "\n" * found[0].count("\n")


def _parsed(text: str) -> Any:
    with suppress(InputError):
        return parse_json(text)
    return parse_literal(text)


def parse_json_lines(text: str) -> list[tuple[int, Any]]:
    """Each document with the number of its line."""
    documents = []
    for number, line in filled_lines(text):
        try:
            documents.append((number, parse_json(line)))
        except InputError as error:
            raise InputError(f"line {number}: {str(error).removeprefix('line 1, ')}") from None
    return documents


def parse_assignments(text: str) -> dict[str, Any] | None:
    """Lines such as `m = 2` and `times: [8, 5]`. None unless the whole text is such lines."""
    if not ASSIGNMENT.match(COMMENT_LINE.sub("", text[:HEAD_LENGTH]).lstrip()):
        return None
    if not any(mark in text[:HEAD_LENGTH] for mark in "[{("):
        return None
    _, *pieces = ASSIGNMENT.split(COMMENT_LINE.sub("", text))
    names = pieces[::2]
    if len(set(names)) < len(names):
        return None
    try:
        values = [_parsed(piece.strip().rstrip(";,")) for piece in pieces[1::2]]
    except InputError:
        return None
    sizes = [len(value) for value in values if is_container(value)]
    are_not_weights = bool(sizes) and (len(values) == 1 or max(sizes) > 1)  # as `a: (3)` is one
    return dict(zip(names, values, strict=True)) if are_not_weights else None


def refuse_too_many_entries(text: str) -> None:
    """Parsing would take far longer than this count of the gaps between a list's entries."""
    if text.count(",") < MAX_COUNT:
        return
    if text.count("{") > MAX_COUNT:
        refuse_too_many(BETWEEN_OBJECTS, text, "entries", spare=-1)
    elif text.count("[") > MAX_COUNT:
        refuse_too_many(BETWEEN_ROWS, text, "entries", spare=-1)
    else:
        for flat in re.findall(rf"[\[{{][^\[\]{{}}]{{{MAX_COUNT},}}", text):
            refuse_too_many(BETWEEN_VALUES, flat, "entries", spare=-1)


def parse_xml(source: str | bytes) -> Any:
    try:
        return ElementTree.fromstring(source.lstrip())
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"not readable as XML: {error}") from None
