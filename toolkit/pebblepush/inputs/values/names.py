"""The names of jobs and machines, which are kept as they were written."""

import re
from collections.abc import Iterable, Sequence

from pebblepush.inputs.values.cells import tidied

NOTHING = {
    "",
    "n/a",
    "#n/a",
    "na",
    "<na>",
    "none",
    "null",
    "nan",
    "-",
    "–",
    "—",
    "∅",
    "[]",
    "set()",
}
NOWHERE = NOTHING | {"-1", "unassigned", "not assigned", "unscheduled", "unallocated", "missing"}
"""In a schedule, in place of a job's machine."""
NO_JOBS = NOTHING | {"nothing", "idle", "empty", "unused", "no jobs", "no tasks", "--", "---"}
ANYWHERE = {
    *("*", "any", "all", "anywhere", "any machine", "all machines"),
    *("anyone", "anybody", "everyone", "everybody", "unrestricted", "no restriction"),
}
BRACKETED = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*+)\)|\{([^{}]*)\}")
BETWEEN_NAMES = r"[,;|\n]"
NUMBERED = re.compile(r"(.*?)([0-9]{1,9})")


def says_no_jobs(text: str) -> bool:
    word = text.casefold()
    return word in NO_JOBS or word.strip("(<>)") in NO_JOBS


def unquoted(text: str) -> str:
    """Only a pair of quotes goes, as the mark in `Lathe 12"` is part of the name."""
    text = tidied(text)
    is_quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "\"'`"
    return text[1:-1] if is_quoted else text


def unbracketed(text: str) -> str:
    found = BRACKETED.fullmatch(text)
    return "".join(found.groups("")) if found else text


def split_names(cell: str, between: str = BETWEEN_NAMES) -> list[str]:
    """The names that a cell lists, without the brackets round them all or the quotes round each."""
    names = map(unquoted, re.split(between, unbracketed(cell)))
    return [name for name in names if name]


def kind_of_name(name: str) -> str:
    """Equal for names of one series: m1 and m2, "Press A" and "Press B", or a and b."""
    return re.sub(r"(?<![0-9])[0-9]+$|(?<![^\W_])[^\W\d_]$", "#", name.casefold())


def is_one_series(names: Iterable[str]) -> bool:
    kinds = set(map(kind_of_name, names))
    return len(kinds) == 1 and min(kinds).endswith("#")


def counts_up(cells: Sequence[str]) -> bool:
    """0, 1, 2, ... or 1, 2, 3, ..., as ids do."""
    if len(cells) < 2 or cells[0] not in ("0", "1"):
        return False
    return all(cell == str(k) for k, cell in enumerate(cells, start=int(cells[0])))
