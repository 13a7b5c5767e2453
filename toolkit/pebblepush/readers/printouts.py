"""Weights as Python prints or saves them: lists, dicts, NumPy arrays and pandas objects."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from pebblepush.errors import InputError
from pebblepush.files.durations import is_amount
from pebblepush.support.exact import is_number

ASSIGNMENT = re.compile(r"\A\s*[A-Za-z_]\w* *[=:] *(?=[\[{(]|(?:np\.)?array\()")
NEXT_ENTRY = re.compile(r"[\])}](?:\s+\w+ *=|[ \t]*\n\s*\w)")
LABEL = re.compile(r"\A\s*[^\W\d][^\d:=\n]{0,40}[:=]")
WORD = re.compile(r"[^\s,;]+")
ARRAY = re.compile(r"(?s)(?:np\.)?array\((\[.*\])(?:, *dtype=\w+)?\)")
NUMPY_SCALAR = re.compile(r"np\.\w+\(([^()]*)\)")
PYTHON_ONLY = re.compile(r"\A[\[{\s]+['(]|\A[\[{]\s*[\"\d].*,\s*[\]}]\Z", re.DOTALL)
"""It starts with a single quote or a tuple, or ends with a comma."""

NOT_JSON = re.compile(
    r"""'(?P<string>[^'"\\\n]*)'|"[^"\\\n]*"|[()]|,(?=\s*[\])}])|\b(?:True|False|None)\b"""
)
"""A string in double quotes is matched too, so that nothing inside it is."""

IN_JSON = {"(": "[", ")": "]", ",": "", "True": "true", "False": "false", "None": "null"}
BOX_LINES = str.maketrans(
    dict.fromkeys("│┃", "|")
    | dict.fromkeys("─━═", "-")
    | dict.fromkeys("┌┬┐├┼┤└┴┘╭╮╰╯┏┳┓┡╇┩╒╤╕╞╪╡╘╧╛", "+")
)
SERIES_FOOTER = re.compile(r"^(Name: .*, )?(Length: \d+, )?dtype: [\w\[\]]+\s*\Z", re.MULTILINE)
CUT_SHORT = re.compile(
    r"^\[\d+ rows x \d+ columns\]\s*\Z|^(Name: .*, )?Length: \d+, dtype: ", re.MULTILINE
)


def plain_text(text: str) -> str:
    """A printout as JSON or as plain lines, with the same line numbers. Other text is kept."""
    ending = text[-1000:]
    if CUT_SHORT.search(ending) and ".." in text:
        raise InputError("pandas left rows or columns out of this printout; save it with to_csv")
    if SERIES_FOOTER.search(ending):
        return SERIES_FOOTER.sub("", text)
    if "│" in ending:
        return text.translate(BOX_LINES)
    return _without_python(text) or _without_label(text) or _with_heading_over_index(text)


def _without_label(text: str) -> str | None:
    """`Jobs: 5, 3, 2` is three weights. `build: 1h 30m` is one job."""
    label = LABEL.match(text)
    if label is None:
        return None
    rest = text[label.end() :]
    first_line = rest.lstrip().partition("\n")[0].strip()
    if not first_line or is_amount(first_line):
        return None
    is_heading = not rest.partition("\n")[0].strip()
    if is_heading and "\n" in rest.strip():
        return None  # lines of their own may hold an id and a weight
    if not all(is_amount(word[0]) for word in WORD.finditer(rest)):
        return None
    return "\n" * label[0].count("\n") + rest


def _without_python(text: str) -> str | None:
    """`weights = [3, 2]`, `array([3, 2])`, `[3. 2.]` or `{'a': 3}`."""
    value = ASSIGNMENT.sub("", text).strip().removesuffix(";")
    array = ARRAY.fullmatch(value)
    value = NUMPY_SCALAR.sub(r"\1", array[1] if array else value)
    if value[:1] + value[-1:] not in ("[]", "{}", "()") or NEXT_ENTRY.search(value):
        return None
    words = value[1:-1].replace(",", " ").split()
    is_from_numpy = array is not None or "," not in value
    if is_from_numpy and words and all(map(is_number, words)):
        return "[" + ", ".join(word.removesuffix(".") for word in words) + "]"
    if "\\" in value or (value == text.strip() and not PYTHON_ONLY.search(value)):
        return None
    is_bare_run = value.startswith("(") and "(" not in value[1:]  # a list's reader takes these
    return value if is_bare_run else NOT_JSON.sub(_in_json, value)


def _in_json(token: re.Match[str]) -> str:
    if token["string"] is not None:
        return f'"{token["string"]}"'
    return IN_JSON.get(token[0], token[0])


def _with_heading_over_index(text: str) -> str:
    """A DataFrame prints its index under no heading, and ends each cell under its heading's end."""
    if not text.startswith("  ") or "\t" in text or '"' in text:
        return text
    header, *rows = text.rstrip().split("\n")
    if not rows or any(len(row) != len(header) for row in rows) or rows[0].startswith(" "):
        return text
    index_end = max(len(row.partition(" ")[0]) for row in rows)
    ends = [word.end() for word in re.finditer(r"\S+", header)]
    cuts = [0, index_end, *(end for end in ends if _is_column_end(rows, end))]
    headings = _cut(header, cuts)
    if cuts[-1] < len(header) or headings[0] or len(headings) < 3 or any(map(is_amount, headings)):
        return text
    body = [_cut(row, cuts) for row in rows]
    if not all(map(all, body)):
        return text
    if any(cell.endswith("...") for cells in body for cell in cells):
        raise InputError("pandas cut some cells of this printout short; save it with to_csv")
    return "\n".join("\t".join(cells) for cells in [headings, *body])


def _is_column_end(rows: Sequence[str], end: int) -> bool:
    return all(row[end - 1] != " " and not row[end : end + 1].strip() for row in rows)


def _cut(line: str, cuts: Sequence[int]) -> list[str]:
    return [line[start:end].strip() for start, end in pairwise(cuts)]


def is_default_header(cells: Sequence[str], body: Sequence[Sequence[str]]) -> bool:
    """pandas heads columns that have no names 0, 1, ..., and an index with nothing."""
    if list(cells) == ["", "0"]:
        return bool(body) and all(len(row) == 2 and row[0] for row in body)
    if list(cells) != ["0", "1"] or not body:
        return False
    return all(len(row) == 2 and not all(map(is_amount, row)) for row in body)


def pandas_records(document: Mapping[Any, Any]) -> list[dict[Any, Any]] | None:
    """The rows of what `to_json` writes as "split" or "table"."""
    data = document.get("data")
    if not isinstance(data, list):
        return None
    if document.keys() == {"schema", "data"} and all(isinstance(row, dict) for row in data):
        return data
    columns, index = document.get("columns"), document.get("index", list(range(len(data))))
    if not isinstance(index, list) or len(index) != len(data):
        return None
    if document.keys() == {"name", "index", "data"}:
        return [{"job": job, "weight": weight} for job, weight in zip(index, data, strict=True)]
    if document.keys() - {"index"} != {"columns", "data"} or not isinstance(columns, list):
        return None
    names = ["", *map(str, columns)]
    fits = all(isinstance(row, list) and len(row) == len(columns) for row in data)
    if not fits or len(set(names)) < len(names):
        return None
    rows = zip(index, data, strict=True)
    return [dict(zip(names, [label, *row], strict=True)) for label, row in rows]
