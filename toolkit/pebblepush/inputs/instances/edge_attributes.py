"""The lines that NetworkX writes by default: two ends, then a Python dict of attributes."""

import re
from contextlib import suppress

from pebblepush.errors import InputError
from pebblepush.inputs.instances.building import Builder
from pebblepush.inputs.instances.plans import Plan, Reading
from pebblepush.inputs.syntax.lines import COMMENTS, filled_lines
from pebblepush.inputs.syntax.literals import parse_literal
from pebblepush.inputs.values.cells import cell_text
from pebblepush.inputs.vocabulary import name_key
from pebblepush.support.exact import is_number
from pebblepush.support.wording import shown

LINE_WITH_DICT = re.compile(r"^[^#%{\n][^{\n]*[ \t,;]\{(?:['\"].*)?\}[ \t]*$", re.MULTILINE)
WEIGHT_ALONE = re.compile(r"\{'weight': ([-+.0-9e]+)\}")
TWO_TUPLES = re.compile(r"(\([^()]*\))[ \t,;](\([^()]*\))")


def read_edges_with_attributes(text: str, options: Plan) -> Reading:
    chosen = options.weight_column or "weight"
    builder = Builder(options)
    unweighted = 0
    others: dict[str, None] = {}
    for number, raw in filled_lines(text):
        line = raw.strip()
        if line.startswith(COMMENTS):
            continue
        place = f"line {number}"
        ends, brace, rest = line.partition("{")
        attributes = _attributes(brace + rest, place)
        weights = [x for key, x in attributes.items() if name_key(key) == name_key(chosen)]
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
    if text in ("", "{}"):
        return {}
    simple = WEIGHT_ALONE.fullmatch(text)
    if simple:
        return {"weight": simple[1]}
    with suppress(InputError):
        attributes = parse_literal(text)
        if isinstance(attributes, dict):
            return {str(key): cell_text(value) for key, value in attributes.items()}
    raise InputError(f"{place}: expected a dict of attributes, found {shown(text)}")
