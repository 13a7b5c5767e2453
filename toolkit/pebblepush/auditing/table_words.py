"""What the words in a table mean: names of columns, rows of claims, and lists in a cell."""

import re
from collections.abc import Sequence

from pebblepush.auditing import claims
from pebblepush.auditing.labels import Axis
from pebblepush.auditing.layouts import (
    Context,
)
from pebblepush.auditing.submission import ANYONE
from pebblepush.files.sheets import column_key
from pebblepush.readers.columns import (
    JOB_NAMES,
    MACHINE_NAMES,
    OTHER_JOB_NAMES,
    PLAN_NAMES,
    VAGUE_JOB_NAMES,
    WEIGHT_NAMES,
)

VALUE_NAMES = {
    *("value", "val", "varvalue", "x", "y", "solution", "level", "activity", "primal"),
    *("assigned", "isassigned", "assign", "selected", "isselected", "chosen", "active", "used"),
    *("share", "fraction", "flag", "indicator", "decision", "binary", "picked"),
}
VARIABLE_NAMES = {"name", "variable", "variablename", "var", "varname", "column", "key"}
JOB_COLUMNS = JOB_NAMES | OTHER_JOB_NAMES | VAGUE_JOB_NAMES | {"items"}
MACHINE_COLUMNS = (MACHINE_NAMES | PLAN_NAMES | {"assignment", "bin", "group"}) - VALUE_NAMES
TOTAL_NAMES = {"total", "totals", "grandtotal", "sum", "load"}
MOST_WORDS_IN_A_CLAIM_NAME = 4


def header_score(cells: Sequence[str]) -> int:
    """Two for each role that a row names, and one less for what looks like an instance."""
    keys = set(map(column_key, cells))
    if keys & VARIABLE_NAMES and keys & VALUE_NAMES:
        return 4
    roles = bool(keys & JOB_COLUMNS) + bool(keys & MACHINE_COLUMNS)
    lists_choices = any(key.endswith("s") for key in keys & MACHINE_NAMES)
    is_instance = roles == 2 and lists_choices and bool(keys & WEIGHT_NAMES)
    return 2 * roles - is_instance


def take_claim_row(cells: Sequence[str], context: Context) -> bool:
    """A row such as `Makespan: 12` above or below a table. False if the row is no claim."""
    filled = [cell for cell in cells if cell]
    if not filled or len(filled) > 2 * MOST_WORDS_IN_A_CLAIM_NAME or context.is_id(filled[0]):
        return False
    words = re.split(r"[\s:=]+", " ".join(filled).lstrip("# "))
    for count in range(min(MOST_WORDS_IN_A_CLAIM_NAME, len(words) - 1), 0, -1):
        name = " ".join(words[:count])
        if claims.is_claim_name(name):
            claims.take(context.claims, name, " ".join(words[count:]), ANYONE)
            return True
    return False


def split_list(text: str, jobs: Axis) -> list[str]:
    """Jobs apart by commas or semicolons, and by spaces unless those are part of an id."""
    if text in jobs.known:
        return [text]
    members: list[str] = []
    for part in re.split(r"[,;]| \+ ", re.sub(r"^[\[{(](.*)[\]})]$", r"\1", text.strip())):
        part = part.strip(" '\"")
        if not jobs.may_name(part):
            part = re.sub(r"(?i)\b(job|task|item) | ?\([0-9.]+\)", "", part)  # job a (3)
        members += [part] if part and jobs.may_name(part) else part.split()
    return members


def is_machine_heading(cell: str, context: Context) -> bool:
    """A bare number is not, as it may as well be the first of the data."""
    is_machine = context.machines.may_name(cell) and cell not in context.jobs.known
    return is_machine and not cell.isdecimal()
