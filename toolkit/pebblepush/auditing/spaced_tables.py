"""A table whose cells stand apart by spaces, as pandas and people print it."""

import re
from collections.abc import Sequence

from pebblepush.auditing import claims
from pebblepush.auditing.layouts import Context

DELIMITERS = ",;\t|"
ANY_DELIMITER = re.compile(f"[{DELIMITERS}]")
LINE_OF_A_CLAIM = re.compile(r"(?P<name>[^\d:=,;\t|]+)[:=,] *(?P<value>[^,;\t|]+)")


def with_tabs_for_spaces(text: str, context: Context) -> str:
    """A table that has a delimiter is returned as it is. A line with a claim stays one cell."""
    lines = text.split("\n")
    if any(ANY_DELIMITER.search(line) and not _claim_on(line, context) for line in lines):
        return text
    claimed = [_claim_on(line, context) for line in lines]
    table = ["" if claim else line for claim, line in zip(claimed, lines, strict=True)]
    rows = _rows(table, context)
    return "\n".join(claim or "\t".join(cells) for claim, cells in zip(claimed, rows, strict=True))


def _claim_on(line: str, context: Context) -> str | None:
    found = LINE_OF_A_CLAIM.fullmatch(line.strip())
    if found is None or not claims.is_claim_name(found["name"]) or context.is_id(found["name"]):
        return None
    return f"{found['name']}: {found['value']}"


def _rows(lines: list[str], context: Context) -> list[list[str]]:
    """Any space parts two cells, unless only wider gaps give rows that are equally long."""
    narrow = [_cells(line, r"\s+", context) for line in lines]
    wide = [_cells(line, r"\s{2,}", context) for line in lines]
    has_row_labels = lines[0].startswith(" ") and _widths(narrow[1:]) == {len(narrow[0]) + 1}
    if has_row_labels and _widths(wide[1:]) != {len(narrow[0])}:
        narrow[0].insert(0, "")  # pandas prints no heading over its index
    is_aligned = len(_widths(narrow)) > 1 and len(_widths(wide)) == 1 and _widths(wide) != {1}
    return wide if is_aligned else narrow


def _cells(line: str, gap: str, context: Context) -> list[str]:
    line = line.strip()
    if context.is_id(line):
        return [line]
    return context.machines.joined(context.jobs.joined(re.split(gap, line)))


def _widths(rows: Sequence[list[str]]) -> set[int]:
    return {len(cells) for cells in rows if any(cells)}
