"""PuLP's JSON, which holds a model and its solution."""

import math
import re
from decimal import Decimal
from typing import Any

from pebblepush.errors import InputError
from pebblepush.inputs.models.drafts import Draft, Limit, ModelFile, unsupported
from pebblepush.support.exact import Number
from pebblepush.support.strict import expect, parse_json
from pebblepush.support.wording import shown

START = re.compile(
    r'\s*\{\s*"(?:parameters"\s*:\s*\{[^{}]*"sense"'
    r'|objective"\s*:\s*\{[^{}]*"coefficients"|constraints"\s*:\s*\[\s*\{[^{}]*"coefficients")'
)


def read(text: str) -> ModelFile:
    document, draft = expect(parse_json(text), dict, "model"), Draft()
    if document.get("sos1") or document.get("sos2"):
        raise unsupported("SOS constraints")
    sense = expect(document.get("parameters"), dict, "parameters").get("sense")
    if sense not in (1, -1):
        raise InputError(f"parameters.sense: expected 1 or -1, found {shown(sense)}")
    draft.sign = int(sense)
    for place, variable in _objects(document, "variables", ""):
        _add_variable(draft, variable, place)
    objective = expect(document.get("objective"), dict, "objective")
    draft.objective = _terms(draft, objective, "objective")
    draft.offset = _number(draft, objective.get("constant", 0), "objective")
    for place, row in _objects(document, "constraints", ""):
        if row.get("sense") not in (-1, 0, 1):
            raise InputError(f"{place}.sense: expected -1, 0 or 1")
        side = -_number(draft, row.get("constant"), place)
        lower = -math.inf if row["sense"] < 0 else side
        upper = math.inf if row["sense"] > 0 else side
        name = None if row.get("name") is None else expect(row["name"], str, place)
        draft.add_row(name, _terms(draft, row, place), lower, upper)
    return ModelFile(draft.model(), "a PuLP model")


def _objects(owner: dict[str, Any], key: str, within: str) -> list[tuple[str, dict[str, Any]]]:
    found = []
    for at, item in enumerate(expect(owner.get(key), list, within + key)):
        place = f"{within}{key}[{at}]"
        found.append((place, expect(item, dict, place)))
    return found


def _add_variable(draft: Draft, variable: dict[str, Any], place: str) -> None:
    name, category = expect(variable.get("name"), str, place), variable.get("cat")
    if name in draft.position:
        raise InputError(f"{place}: there is a variable {shown(name)} already")
    if category not in ("Continuous", "Integer", "Binary"):
        raise InputError(f"{place}.cat: expected Continuous or Integer, found {shown(category)}")
    i = draft.variable(name)
    draft.lower[i] = _bound(draft, variable.get("lowBound"), -math.inf, place)
    draft.upper[i] = _bound(draft, variable.get("upBound"), math.inf, place)
    if category != "Continuous":
        (draft.binaries if category == "Binary" else draft.integers).add(i)


def _bound(draft: Draft, value: object, none: float, place: str) -> Limit:
    return none if value in (None, none) else _number(draft, value, place)


def _number(draft: Draft, value: object, place: str) -> Number:
    if type(value) not in (int, Decimal):
        raise InputError(f"{place}: expected a number, found {shown(value)}")
    return draft.number(str(value))


def _terms(draft: Draft, owner: dict[str, Any], within: str) -> dict[int, Number]:
    terms: dict[int, Number] = {}
    for place, term in _objects(owner, "coefficients", f"{within}."):
        i = draft.position.get(expect(term.get("name"), str, place))
        if i is None:
            raise InputError(f"{place}: there is no variable {shown(term['name'])}")
        terms[i] = terms.get(i, 0) + _number(draft, term.get("value"), place)
    return terms
