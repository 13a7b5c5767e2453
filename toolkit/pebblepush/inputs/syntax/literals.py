"""Lists, sets and dicts as Python, NumPy and MiniZinc print them."""

import ast
import json
import re
import warnings
from collections import deque
from contextlib import suppress
from decimal import Decimal
from typing import Any

from pebblepush.errors import InputError
from pebblepush.inputs.values.cells import cell_text
from pebblepush.support.exact import is_number, signed_decimal
from pebblepush.support.strict import within_limit
from pebblepush.support.wording import shown

QUOTE_OR_TYPE = re.compile(r"['\"]|np\.|array\(")
_QUOTED = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\"|'[^'\n]*'|"[^"\n]*\""""
TOKEN = re.compile(_QUOTED + r"""|[\[\]{}(),:|]|[^\s\[\]{}(),:|'"]+|\S""")
WRAPPED_NUMBER = re.compile(r"\b(?:np\.(?!array)\w+|Decimal)\(([^()]*)\)")
ARRAY = re.compile(r"\b(?:np\.)?array\((\[[^()]*\])(?:,\s*dtype=[^()]*)?\)")
MISTAKEN_FOR_TWO = re.compile(r"[0-9],0[0-9]|\[[^\[\]{}'\"]*[0-9]:[0-9][0-9]")
"""Neither 1,000 nor 1:30 is two values."""
DEFAULTDICT = re.compile(r"defaultdict\(<class '\w+'>, (.*)\)$", re.MULTILINE)
RANGE = re.compile(r"(-?[0-9]{1,9})\.\.(-?[0-9]{1,9})")
CLASS_NAME = re.compile(r"[a-z]+\.[A-Za-z.]+|[A-Z][A-Za-z]{3,}")
CLOSING = {"[": "]", "{": "}", "(": ")"}
CONSTANTS = {"true": True, "false": False, "none": None, "null": None}
DEEPEST = 20


def starts_literal(text: str) -> bool:
    return (
        re.match(r"[\[{(]|(np\.)?array([12]d)?\(|defaultdict\(|-?[0-9]+\.\.-?[0-9]+$", text)
        is not None
    )


def parse_literal(text: str) -> Any:
    parser = _Parser(text)
    value = parser.value(depth=0)
    if parser.tokens:
        raise InputError(f"expected the end of the value, found {shown(parser.tokens[0])}")
    return value


def as_printed(cell: str) -> str:
    """A cell that holds a list as Python printed it is that list again."""
    if type(cell) is str and QUOTE_OR_TYPE.search(cell) and starts_literal(cell):
        with suppress(InputError):
            return cell_text(parse_literal(cell))
    return cell


def unescaped(quoted: str) -> str:
    """A string in quotes, as JSON or Python writes it. Failing both, as it stands."""
    if "\\" not in quoted:
        return quoted[1:-1]
    with suppress(ValueError):
        return str(json.loads(quoted))
    with suppress(SyntaxError, ValueError), warnings.catch_warnings(action="error"):
        return str(ast.literal_eval(quoted))
    return quoted[1:-1]


def bracket_depth(line: str) -> int:
    return sum(map(line.count, "[{(")) - sum(map(line.count, ")}]"))


class _Parser:
    def __init__(self, text: str) -> None:
        if "(" in text:
            for wrapper in DEFAULTDICT, WRAPPED_NUMBER, ARRAY:
                text = wrapper.sub(r"\1", text)
        if MISTAKEN_FOR_TWO.search(text):
            raise InputError("a comma or a colon seems to stand inside a value; put it in quotes")
        self.tokens = deque(TOKEN.findall(text))
        self.has_commas = "," in self.tokens
        self.is_like_json = '":' in text
        self.in_ranges = 0

    def take(self) -> str:
        if not self.tokens:
            raise InputError("a bracket is not closed")
        return str(self.tokens.popleft())

    def skip(self, token: str) -> bool:
        is_next = bool(self.tokens) and self.tokens[0] == token
        if is_next:
            self.tokens.popleft()
        return is_next

    def value(self, depth: int) -> Any:
        token = self.take()
        if depth > DEEPEST:
            raise InputError(f"brackets nested deeper than the limit of {DEEPEST}")
        if token == "[" and self.skip("|"):
            return self.matrix(depth + 1)
        if token in CLOSING:
            return self.collection(CLOSING[token], depth + 1)
        if token in ("array1d", "array2d") and self.skip("("):
            return _reshaped(self.collection(")", depth + 1))
        if token == "set" and self.skip("("):
            return self.collection(")", depth + 1)
        if token[0].isalpha() and CLASS_NAME.fullmatch(token) and self.skip("("):
            self.collection(")", depth + 1)
            return f"{token}(...)"
        if token in "]}),:|'\"":
            raise InputError(f"expected a value, found {shown(token)}")
        return self.word(token)

    def word(self, token: str) -> Any:
        if token[0] in "'\"":
            return unescaped(token)
        if token.isdecimal() and token.isascii() and token[0] != "0" and len(token) < 19:
            return int(token)
        span = RANGE.fullmatch(token)
        if span:
            numbers = range(int(span[1]), int(span[2]) + 1)
            self.in_ranges = within_limit(self.in_ranges + len(numbers), "numbers in ranges")
            return list(numbers)
        if is_number(token) and not re.match("0[0-9]", token):
            return 0 if token == "0" else signed_decimal(token, shown(token))
        if self.is_like_json and token.casefold() not in CONSTANTS:
            raise InputError(f"expected quotes round {shown(token)}")
        return CONSTANTS.get(token.casefold(), token)

    def collection(self, closing: str, depth: int) -> Any:
        """A list, or a dict if its items have keys. NumPy prints no commas between them."""
        items = []
        keyed: dict[Any, Any] = {}
        while not self.skip(closing):
            item = self.value(depth)
            if self.skip(":"):
                key = _key(item)
                if key in keyed:
                    raise InputError(f"duplicate key {shown(key)}")
                keyed[key] = self.value(depth)
            else:
                items.append(item)
            has_gap = self.skip(",") or not self.has_commas
            if not has_gap and self.tokens and self.tokens[0] != closing:
                raise InputError(f"expected a comma before {shown(self.tokens[0])}")
        if items and keyed:
            raise InputError("only some of the items in the brackets have keys")
        return keyed or items

    def matrix(self, depth: int) -> Any:
        """MiniZinc's [| 1, 0 | 0, 1 |], where rows and columns may have labels."""
        columns: list[str] = []
        labels: list[str] = []
        rows = []
        while not self.skip("]"):
            keys, cells = [], []
            while not self.skip("|"):
                item = self.value(depth)
                if self.skip(":"):
                    keys.append(str(item))
                else:
                    cells.append(item)
                self.skip(",")
            if cells:
                labels += keys
                rows.append(cells)
            else:
                columns = keys
        if not columns and not labels:
            return rows
        labels = labels or _counting(len(rows))
        columns = columns or _counting(len(rows[0]))
        if len(set(labels)) != len(rows) or any(len(row) != len(set(columns)) for row in rows):
            raise InputError("the labels of the matrix do not fit its rows")
        labelled = [dict(zip(columns, row, strict=False)) for row in rows]
        return dict(zip(labels, labelled, strict=False))


def _counting(count: int) -> list[str]:
    return [str(number) for number in range(1, count + 1)]


def _key(item: object) -> str | tuple[str, ...]:
    if isinstance(item, str | int | Decimal):
        return str(item)
    if isinstance(item, list) and len(item) == 2:
        return tuple(map(str, item))
    raise InputError(f"expected an id or a pair as a key, found {shown(item)}")


def _reshaped(arguments: Any) -> Any:
    """array1d(1..4, [...]) and array2d(1..4, 1..3, [...]), as older MiniZinc prints arrays."""
    if not isinstance(arguments, list) or not arguments or not isinstance(arguments[-1], list):
        raise InputError("expected the array's index sets and then its values")
    *index_sets, flat = arguments
    if len(index_sets) < 2:
        return flat
    rows, columns = index_sets[:2]
    if isinstance(columns, list) and columns:
        width = len(columns)
    elif isinstance(rows, list) and rows and flat:
        width = max(1, len(flat) // len(rows))
    else:
        raise InputError("the array's width is not given")
    return [flat[start : start + width] for start in range(0, len(flat), width)]
