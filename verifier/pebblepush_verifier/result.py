"""The shape of a result file. Nothing in it is believed yet."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from attrs import Factory, frozen

from pebblepush_verifier.documents import (
    InputError,
    Number,
    expect,
    fields,
    identifier,
    identifiers,
    number,
    shown,
)

FORMAT = "pebblepush-result/1"
FORMAT_WITH_VALUES = "pebblepush-result/2"
FORMAT_WITH_RULES = "pebblepush-result/3"
FORMATS = (FORMAT, FORMAT_WITH_VALUES, FORMAT_WITH_RULES)
MAX_SPLIT_DEPTH = 200
DIGITS = 1100  # sums of an instance's numbers are a little longer than the numbers
CHECKED_KEYS = {"makespan", "assignment", "lower_bound", "certificate", "guarantee", "optimal"}
FRACTION = re.compile(r"[0-9]{1,2100}(/[1-9][0-9]{0,2099})?")


@frozen
class Group:
    machines: list[str]
    prices: dict[str, Number]


@frozen
class Count:
    """The activated machines, and perhaps witnesses: a Hall set, or groups and their prices."""

    activated: list[str]
    groups: list[Group]
    hall: list[str] | None

    @property
    def is_bare(self) -> bool:
        has_prices = any(group.prices for group in self.groups)
        return self.hall is None and len(self.groups) <= 1 and not has_prices


@frozen
class Values:
    """A value for each job and a cap for each machine. Those not listed are 0."""

    values: dict[str, int]
    caps: dict[str, int]
    rates: dict[str, int] = Factory(dict)
    """For each machine, what a unit of its time is worth. It only shortens the check."""
    count_rates: dict[str, int] = Factory(dict)
    """The same for one place under its `max_jobs`."""


@frozen
class Twin:
    """In place of a case: the machine whose case serves for this one too."""

    machine: str


@frozen
class Split:
    """One case for each machine that could take the job."""

    job: str
    cases: dict[str, Proof | Twin]


Proof = Count | Values | Split


@frozen
class Result:
    makespan: Number | None
    assignment: dict[str, str] | None
    lower_bound: Number | None
    t: Number
    proof: Proof | None
    guarantee: Fraction | None
    optimal: bool
    infeasible: bool = False
    uses_rules: bool = False
    """Its job values and cases are about the instance with its rules, and not the relaxation."""


def result_from_document(document: object) -> Result:
    uses_rules = expect(document, dict, "result").get("format") == FORMAT_WITH_RULES
    keys = (
        CHECKED_KEYS | {"format", "algorithm", "about"} | ({"infeasible"} if uses_rules else set())
    )
    top = fields(document, "result", {"format"}, keys)
    if top["format"] not in FORMATS:
        raise InputError(f"format: this verifier reads only {', '.join(map(repr, FORMATS))}")
    top = {key: value for key, value in top.items() if value is not None}
    expect(top.get("algorithm", ""), str, "algorithm")
    for note in expect(top.get("about", {}), dict, "about").values():
        expect(note, str, "about")
    t: Number = 0
    proof = None
    if "certificate" in top:
        certificate = dict(expect(top["certificate"], dict, "certificate"))
        t = _load(certificate.pop("t", None), "certificate.t", top["format"])
        proof = _proof(certificate, top["format"], depth=0)
    return Result(
        makespan=_amount(top, "makespan"),
        assignment=_assignment(top["assignment"]) if "assignment" in top else None,
        lower_bound=_amount(top, "lower_bound"),
        t=t,
        proof=proof,
        guarantee=_ratio(top["guarantee"]) if "guarantee" in top else None,
        optimal=expect(top.get("optimal", False), bool, "optimal"),
        infeasible=expect(top.get("infeasible", False), bool, "infeasible"),
        uses_rules=uses_rules and not isinstance(proof, Count),
    )


def _amount(top: Mapping[str, Any], key: str) -> Number | None:
    return _load(top[key], key, top["format"]) if key in top else None


def _load(value: object, place: str, result_format: str) -> Number:
    """With speeds, a load may be a fraction such as "10/3"."""
    if result_format == FORMAT_WITH_RULES and isinstance(value, str) and FRACTION.fullmatch(value):
        return Fraction(value)
    return number(value, place, DIGITS)


def _assignment(value: object) -> dict[str, str]:
    written = expect(value, dict, "assignment")
    return dict(zip(written, identifiers(list(written.values()), "assignment"), strict=True))


def _proof(value: object, result_format: str, depth: int) -> Proof:
    if depth > MAX_SPLIT_DEPTH:
        raise InputError(f"certificate: cases nested deeper than the limit of {MAX_SPLIT_DEPTH}")
    node = expect(value, dict, "certificate")
    if "job" in node:
        return _split(node, result_format, depth)
    if "values" not in node and "caps" not in node:
        if result_format == FORMAT_WITH_RULES and depth:
            raise InputError(f"certificate: in {FORMAT_WITH_RULES!r}, a case cannot be a count")
        return _count(node)
    if result_format == FORMAT:
        raise InputError(f"certificate: job values need the format {FORMAT_WITH_VALUES!r}")
    rates = ["rates", "count_rates"] if result_format == FORMAT_WITH_RULES else []
    keys = ["values", "caps", *rates]
    fields(node, "certificate", {"values"}, set(keys))
    return Values(*(_whole_numbers(node.get(key, {}), f"certificate.{key}") for key in keys))


def _split(node: dict[str, Any], result_format: str, depth: int) -> Split:
    fields(node, "certificate", {"job", "cases"}, {"job", "cases"})
    cases: dict[str, Proof | Twin] = {}
    for machine, inner in expect(node["cases"], dict, "certificate.cases").items():
        is_twin = isinstance(inner, str)
        cases[machine] = Twin(inner) if is_twin else _proof(inner, result_format, depth + 1)
    return Split(identifier(node["job"], "certificate.job"), cases)


def _count(node: dict[str, Any]) -> Count:
    fields(node, "certificate", {"activated"}, {"activated", "groups", "hall"})
    activated = identifiers(node["activated"], "certificate.activated")
    listed = expect(node.get("groups", [{"machines": activated}]), list, "certificate.groups")
    hall = identifiers(node["hall"], "certificate.hall") if "hall" in node else None
    return Count(activated, [_group(group) for group in listed], hall)


def _group(value: object) -> Group:
    group = fields(value, "certificate.groups", {"machines"}, {"machines", "prices"})
    prices = expect(group.get("prices", {}), dict, "certificate prices")
    exact = {v: number(price, "certificate prices", DIGITS) for v, price in prices.items()}
    return Group(identifiers(group["machines"], "certificate.groups"), exact)


def _whole_numbers(value: object, place: str) -> dict[str, int]:
    found = {}
    for name, written in expect(value, dict, place).items():
        entry = f"{place}, {shown(name)}"
        exact = number(written, entry, DIGITS)
        if exact.denominator != 1:
            raise InputError(f"{entry}: expected a whole number, found {shown(written)}")
        found[name] = exact.numerator
    return found


def _ratio(value: object) -> Fraction:
    if not FRACTION.fullmatch(expect(value, str, "guarantee")):
        raise InputError('guarantee: expected a ratio such as "3/2"')
    return Fraction(str(value))
