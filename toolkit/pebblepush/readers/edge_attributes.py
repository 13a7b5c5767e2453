"""The lines that NetworkX writes by default: two ends, then a Python dict of attributes."""

import ast
import re
import warnings

from pebblepush.errors import InputError
from pebblepush.files.sheets import column_key
from pebblepush.readers.building import Builder, Reading
from pebblepush.readers.options import ReadOptions
from pebblepush.support.exact import is_number
from pebblepush.support.wording import shown

LINE_WITH_DICT = re.compile(r"^[^#%{\n][^{\n]*[ \t,;]\{(?:['\"].*)?\}[ \t]*$", re.MULTILINE)
WEIGHT_ALONE = re.compile(r"\{'weight': ([-+.0-9e]+)\}")
TWO_TUPLES = re.compile(r"(\([^()]*\))[ \t,;](\([^()]*\))")
LONGEST_DICT = 100_000


def read_edges_with_attributes(text: str, options: ReadOptions) -> Reading:
    chosen = options.weight_column or "weight"
    builder = Builder(options)
    unweighted = 0
    others: dict[str, None] = {}
    for number, raw in enumerate(text.split("\n"), start=1):
        line = raw.strip()
        if not line or line.startswith(("#", "%")):
            continue
        place = f"line {number}"
        ends, brace, rest = line.partition("{")
        attributes = _attributes(brace + rest, place)
        weights = [x for key, x in attributes.items() if column_key(key) == column_key(chosen)]
        if not weights:
            unweighted += 1
            others.update({key: None for key, x in attributes.items() if is_number(x)})
        builder.add(builder.weight(weights[0], place) if weights else 1, _ends(ends, place))
    if options.unit_weights:
        return builder.reading("a NetworkX edge list")
    if unweighted < len(builder.jobs):
        if unweighted:
            builder.assumptions.append(f"edges with no {shown(chosen)} weigh 1: {unweighted:,}")
        return builder.reading(f"a NetworkX edge list (weights from {shown(chosen)})")
    if others or options.weight_column:
        raise InputError(
            f"no edge has the attribute {shown(chosen)}; those with numbers are "
            f"{', '.join(map(shown, others)) or 'none'}. Give --weight-column or --unit-weights"
        )
    return builder.reading("a NetworkX edge list (each edge weighs 1)")


def _ends(text: str, place: str) -> list[str]:
    """NetworkX puts its delimiter before the dict too. A grid's nodes are tuples."""
    bare = text.strip(" \t,;")
    tuples = TWO_TUPLES.fullmatch(bare)
    if tuples:
        return list(tuples.groups())
    delimiter = text.rstrip(" ")[-1:]
    ends = bare.split(delimiter) if delimiter in ("\t", ",", ";") else bare.split()
    if len(ends) != 2 or not all(end.strip() for end in ends):
        raise InputError(f"{place}: expected two ends before the attributes, found {shown(bare)}")
    return [end.strip() for end in ends]


def _attributes(text: str, place: str) -> dict[str, str]:
    """Each value as it was written. The dict is parsed, and never run."""
    if text in ("", "{}"):
        return {}
    simple = WEIGHT_ALONE.fullmatch(text)
    if simple:
        return {"weight": simple[1]}
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text[:LONGEST_DICT], mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        tree = None
    if not isinstance(tree, ast.Dict) or len(text) > LONGEST_DICT:
        raise InputError(f"{place}: expected a dict of attributes, found {shown(text)}")
    source = text.encode()  # the tree's offsets count bytes
    attributes = {}
    for key, value in zip(tree.keys, tree.values, strict=True):
        if isinstance(value, ast.Call) and _is_number_type(value):
            value = value.args[0]
        if isinstance(key, ast.Constant) and isinstance(key.value, str):
            attributes[key.value] = (
                source[value.col_offset : value.end_col_offset].decode().strip("'")
            )
    return attributes


def _is_number_type(call: ast.Call) -> bool:
    """np.float64(2.5) or Decimal('2.5')."""
    name = getattr(call.func, "attr", None) or getattr(call.func, "id", "")
    return len(call.args) == 1 and re.fullmatch(r"(float|u?int)[0-9]*|Decimal", name) is not None
