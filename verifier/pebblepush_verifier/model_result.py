"""The shape of a result about a model. Nothing in it is believed yet."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from attrs import fields_dict, frozen

from pebblepush_verifier.consequences import Multipliers
from pebblepush_verifier.documents import InputError, Number, expect, fields, identifiers, number
from pebblepush_verifier.result import DIGITS, FRACTION, Result, result_from_document
from pebblepush_verifier.witness import Job, Tie, Witness

FORMAT = "pebblepush-model-result/1"
KEYS = {"format", "objective", "values", "bound", "infeasible", "witness", "result", "search"}


@frozen(kw_only=True)
class ModelResult:
    objective: Number | None
    values: Mapping[str, Number] | None
    bound: Number | None
    """No solution has a better objective."""
    infeasible: bool
    witness: Witness | None
    result: Result | None
    """About the instance that the witness gives."""
    search: bool
    """z3 is to search the whole model, if the witness and its result fall short."""


def model_result_from_document(document: object) -> ModelResult:
    if expect(document, dict, "result").get("format") != FORMAT:
        raise InputError(f"format: a result about a model has the format {FORMAT!r}")
    given = fields(document, "result", {"format"}, KEYS)
    top = {key: value for key, value in given.items() if value is not None}
    for first, second in ("objective", "values"), ("witness", "result"):
        if (first in top) != (second in top):
            raise InputError(f"`{first}` and `{second}` go together")
    return ModelResult(
        objective=_signed(top["objective"], "objective") if "objective" in top else None,
        values=_numbers(top["values"], "values") if "values" in top else None,
        bound=_signed(top["bound"], "bound") if "bound" in top else None,
        infeasible=expect(top.get("infeasible", False), bool, "infeasible"),
        witness=_witness(top["witness"]) if "witness" in top else None,
        result=result_from_document(top["result"]) if "result" in top else None,
        search=expect(top.get("search", False), bool, "search"),
    )


def _signed(value: object, place: str) -> Number:
    if isinstance(value, str) and FRACTION.fullmatch(value.removeprefix("-")):
        return Fraction(value)
    if type(value) is int and value < 0:
        return -number(-value, place, DIGITS)
    if isinstance(value, Decimal) and value.is_signed():
        return -number(value.copy_abs(), place, DIGITS)
    return number(value, place, DIGITS)


def _numbers(value: object, place: str) -> dict[str, Number]:
    return {name: _signed(x, place) for name, x in expect(value, dict, place).items()}


def _by_machine(value: object, place: str) -> dict[str, Multipliers]:
    return {machine: _numbers(rows, place) for machine, rows in expect(value, dict, place).items()}


def _record(value: object, kind: Any, place: str) -> dict[str, Any]:
    keys = fields_dict(kind).keys()
    return fields(value, place, keys, keys)


def _witness(value: object) -> Witness:
    top = _record(value, Witness, "witness")
    narrowing = expect(top["narrowing"], list, "witness.narrowing")
    return Witness(
        base=_signed(top["base"], "witness.base"),
        unit=_signed(top["unit"], "witness.unit"),
        narrowing=[_numbers(rows, "witness.narrowing") for rows in narrowing],
        loads=_by_machine(top["loads"], "witness.loads"),
        jobs={name: _job(job) for name, job in expect(top["jobs"], dict, "witness.jobs").items()},
        caps=_by_machine(top["caps"], "witness.caps"),
        apart=_ties(top["apart"], "witness.apart"),
        together=_ties(top["together"], "witness.together"),
    )


def _job(value: object) -> Job:
    place = "witness.jobs"
    job = _record(value, Job, place)
    choices = expect(job["choices"], dict, place)
    return Job(_numbers(job["rows"], place), {v: expect(x, str, place) for v, x in choices.items()})


def _ties(value: object, place: str) -> list[Tie]:
    ties = [_record(tie, Tie, place) for tie in expect(value, list, place)]
    return [Tie(identifiers(tie["jobs"], place), _by_machine(tie["rows"], place)) for tie in ties]
