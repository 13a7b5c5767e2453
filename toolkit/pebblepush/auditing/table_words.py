"""What the words in a table mean: names of columns, rows of claims, and lists in a cell."""

import re
from collections.abc import Sequence

from pebblepush.auditing import claims
from pebblepush.auditing.labels import Axis
from pebblepush.auditing.layouts import Context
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
from pebblepush.support.exact import is_number

VALUE_NAMES = {
    *("value", "val", "varvalue", "x", "y", "solution", "level", "activity", "primal"),
    *("assigned", "isassigned", "assign", "selected", "isselected", "chosen", "active", "used"),
    *("share", "fraction", "flag", "indicator", "decision", "binary", "picked"),
}
VARIABLE_NAMES = {"name", "variable", "variablename", "var", "varname", "column", "key"}
JOB_COLUMNS = JOB_NAMES | OTHER_JOB_NAMES | VAGUE_JOB_NAMES | {"items"}
MACHINE_COLUMNS = (MACHINE_NAMES | PLAN_NAMES | {"assignment", "bin", "group"}) - VALUE_NAMES
TOTAL_NAMES = {"total", "totals", "grandtotal", "sum", "load"}
RUN_NAMES = {"run", "runid", "iteration", "iter", "solutionid", "solutionno", "incumbent", "trial"}
NEW_PLAN_NAME = re.compile(r"(new|proposed|suggested|optimal|optimi[sz]ed|final|best|target)\w+")
MOST_WORDS_IN_A_CLAIM_NAME = 4
NO_JOBS = re.compile(
    r"(?i)[(<]?(none|nothing|idle|empty|unused|no (jobs|tasks)|n/a)[)>]?|[-–—∅]+|set\(\)"
)
WEIGHT_IN_BRACKETS = re.compile(r"(?i) ?\([0-9.]+ ?[a-z]{0,7}\)")
JOINING_WORDS = {"and", "&", "+", "|", "/", "->", "→", "then"}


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
            value, *more = words[count:]
            if more and is_number(value) and take_claim_row(more, context):
                more = []  # `makespan,7,bound,6`
            claims.take(context.claims, name, " ".join([value, *more]), ANYONE)
            return True
    return False


def listed_jobs(text: str, context: Context) -> list[str]:
    """The jobs in a machine's list. The weights that it gives them are listed as not judged."""
    members = split_list(text, context.jobs)
    if len(WEIGHT_IN_BRACKETS.findall(text)) > len(WEIGHT_IN_BRACKETS.findall(" ".join(members))):
        context.claims.not_judged.append("the numbers in brackets after jobs")
    return members


def split_list(text: str, jobs: Axis) -> list[str]:
    """Jobs apart by commas or semicolons, and by spaces unless those are part of an id."""
    if text in jobs.known:
        return [text]
    if NO_JOBS.fullmatch(text):
        return []
    members: list[str] = []
    for part in re.split(r"[,;]| \+ ", re.sub(r"^[\[{(](.*)[\]})]$", r"\1", text.strip())):
        part = part.strip(" '\"")
        if not jobs.may_name(part):
            part = WEIGHT_IN_BRACKETS.sub("", re.sub(r"(?i)\b(job|task|item) ", "", part))
        members += [part] if part and jobs.may_name(part) else _split_phrase(part, jobs)
    if members and members[-1] not in jobs.known and members[-1].removesuffix(".") in jobs.known:
        members[-1] = members[-1].removesuffix(".")
    return members


def _split_phrase(text: str, jobs: Axis) -> list[str]:
    """Such as `a b`, `big gear and cam`, `a -> b` or `a|b`."""
    phrases: list[list[str]] = [[]]
    for word in text.split():
        if word in JOINING_WORDS and word not in jobs.known:
            phrases.append([])
        else:
            phrases[-1].append(word)
    members: list[str] = []
    for words in phrases:
        phrase = " ".join(words)
        for word in [phrase] if phrase and jobs.may_name(phrase) else jobs.joined(words):
            joined = re.split(r"[|/+&]|->", word)
            are_joined = not jobs.may_name(word) and jobs.known.issuperset(joined)
            is_sum = word not in jobs.known and re.fullmatch(r"[0-9.]+(\+[0-9.]+)+", word)
            members += joined if are_joined or is_sum else [word]
    return members


def is_machine_heading(cell: str, context: Context) -> bool:
    """A bare number is not, as it may as well be the first of the data."""
    is_machine = context.machines.may_name(cell) and cell not in context.jobs.known
    return is_machine and not cell.isdecimal()
