"""What kind of file has been handed in."""

import io
import os
import re
from collections.abc import Iterator
from itertools import islice

from pebblepush.inputs.syntax.text import MARKS
from pebblepush.support.strict import MAX_FILE_BYTES

LOG_SUFFIXES = (".jsonl", ".ndjson")
LOG_HEADER = re.compile(r'"format"\s*:\s*"pebblepush-log')
TYPED_KEY = re.compile(r"\s*(instance|t|start|push)\s*[:=]", re.IGNORECASE)
MOVE_LINE = re.compile(r"\s*(push|allowed)[\s\d]*:.*(\sto\s|->|→)", re.IGNORECASE)
LEVELS_LINE = re.compile(r"\s*levels\s*:\s*[^\W\d]\w*[\s:=]+\d", re.IGNORECASE)
LINES_TO_LOOK_AT = 100


def is_typed_run(path: str) -> bool:
    """One key could be the name of a job in a list of timings. So it takes two, or a whole step."""
    lines = list(islice(_lines(path), LINES_TO_LOOK_AT))
    keys = {found[1].lower() for found in map(TYPED_KEY.match, lines) if found}
    has_a_step = any(MOVE_LINE.match(line) or LEVELS_LINE.match(line) for line in lines)
    return len(keys) >= 2 or has_a_step


def is_log(path: str) -> bool:
    """By the format that its first line names, or by its suffix if that line is no instance."""
    first_line = next(_lines(path), None)
    if first_line is not None and LOG_HEADER.search(first_line):
        return True
    has_suffix = path.lower().endswith(LOG_SUFFIXES)
    return has_suffix and os.path.isfile(path) and '"jobs"' not in (first_line or "")


def _lines(path: str) -> Iterator[str]:
    """Those that are not blank, in the encodings that logs may have. A pipe is left unread."""
    if not os.path.isfile(path):
        return
    try:
        with open(path, "rb") as file:
            start = file.peek(4)
            encoding = next((name for mark, name in MARKS if start.startswith(mark)), "utf-8")
            with io.TextIOWrapper(file, encoding, errors="replace") as text:
                while line := text.readline(MAX_FILE_BYTES):
                    if not line.isspace():
                        yield line
    except OSError:
        return  # the file's reader says why
