"""What `solve` and `decide` return, and how any result is verified."""

import os
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from attrs import field, frozen

from pebblepush.errors import InputError, InvariantError, UndecidedError
from pebblepush.instance import Instance
from pebblepush.support.exact import Load
from pebblepush.support.output import FilePath, csv_text, json_text, require_suffix, write_text
from pebblepush.support.stages import announce
from pebblepush.support.strict import require_path
from pebblepush_verifier import Verdict, check
from pebblepush_verifier.result import (
    FORMAT,
    FORMAT_WITH_RULES,
    FORMAT_WITH_VALUES,
    result_from_document,
)
lazy from pebblepush.results.notebook import answer_html, decision_html

Document = dict[str, Any]


class Move(NamedTuple):
    job: str
    source: str | None
    """None if the plan does not have the job."""
    destination: str


def moves_between(before: Mapping[str, str], after: Mapping[str, str]) -> list[Move]:
    return [Move(job, before.get(job), v) for job, v in after.items() if before.get(job) != v]


@frozen(kw_only=True)
class Answer:
    """A verified schedule and lower bound, in the instance's own ids and units."""

    makespan: Load
    lower_bound: Load
    assignment: dict[str, str] = field(repr=False)
    certificate: Document | None = field(repr=False)
    guarantee: Fraction | None
    algorithm: str
    about: dict[str, str] = field(repr=False)
    checks_passed: int
    verdict: Verdict
    loads: dict[str, Load] = field(factory=dict, repr=False)
    moves: list[Move] | None = field(default=None, repr=False)
    """What changes from the plan that `solve` was given. Their number may not be the least."""
    _has_rules: bool = field(default=False, repr=False)

    @property
    def optimal(self) -> bool:
        return self.makespan == self.lower_bound

    @property
    def gap(self) -> Fraction:
        """The makespan is at most this fraction above the optimum."""
        if self.optimal:
            return Fraction(0)
        if not self.lower_bound:
            raise UndecidedError("UNDECIDED: no bound above 0 is certified")
        return Fraction(self.makespan) / Fraction(self.lower_bound) - 1

    def to_document(self) -> Document:
        """The result in the shape of its JSON file. Non-integers are `Decimal`s."""
        keys = "makespan lower_bound optimal guarantee algorithm about assignment certificate"
        guarantee = None if self.guarantee is None else str(self.guarantee)
        return _document(self, keys, self._has_rules) | {"guarantee": guarantee}

    def to_json(self) -> str:
        """The document as text, with exact decimals."""
        return json_text(self.to_document())

    def save(self, path: FilePath) -> None:
        """The whole result as JSON, or for a .csv or .tsv path the schedule alone."""
        save_result(path, self.to_document())

    def _repr_html_(self) -> str:
        """How a notebook shows the answer."""
        return answer_html(self)


@frozen(kw_only=True)
class Decision:
    """One guess t: a verified schedule within `target`, or a verified certificate that OPT > t."""

    makespan: Load | None = None
    assignment: dict[str, str] | None = field(default=None, repr=False)
    lower_bound: Load | None = None
    certificate: Document | None = field(default=None, repr=False)
    algorithm: str
    about: dict[str, str] = field(repr=False)
    checks_passed: int
    verdict: Verdict

    def to_document(self) -> Document:
        reached = "makespan assignment" if self.certificate is None else "lower_bound certificate"
        return _document(self, f"algorithm about {reached}")

    def to_json(self) -> str:
        """The document as text, with exact decimals."""
        return json_text(self.to_document())

    def save(self, path: FilePath) -> None:
        save_result(path, self.to_document())

    def _repr_html_(self) -> str:
        """How a notebook shows the decision."""
        return decision_html(self)


class InfeasibleError(Exception):
    """No schedule obeys the rules and any deadline. `result` is the verified proof."""

    def __init__(self, reason: str, result: Document, verdict: Verdict) -> None:
        super().__init__(reason, result, verdict)
        self.reason = reason
        self.result = result
        self.verdict = verdict

    def __str__(self) -> str:
        return self.reason

    def save(self, path: FilePath) -> None:
        save_result(path, self.result)


def _document(source: Answer | Decision, keys: str, has_rules: bool = False) -> Document:
    return with_format({key: getattr(source, key) for key in keys.split()}, has_rules)


def with_format(claims: Document, has_rules: bool = False) -> Document:
    """The claims as a result, in the oldest format that can hold them."""
    if has_rules:
        exact = {key: as_written(value) for key, value in claims.items()}
        if exact.get("certificate"):
            exact["certificate"] = exact["certificate"] | {
                "t": as_written(exact["certificate"]["t"])
            }
        return {"format": FORMAT_WITH_RULES} | exact
    uses_values = _uses_values(claims.get("certificate"))
    return {"format": FORMAT_WITH_VALUES if uses_values else FORMAT} | claims


def as_written(value: Any) -> Any:
    """JSON has no fractions."""
    return str(value) if isinstance(value, Fraction) else value


def _uses_values(certificate: object) -> bool:
    if not isinstance(certificate, dict):  # no certificate, or the name of a twin
        return False
    return "values" in certificate or any(map(_uses_values, certificate.get("cases", {}).values()))


def save_result(path: FilePath, document: Document) -> None:
    require_path(path, "path")
    path = os.fsdecode(path)
    suffix = os.path.splitext(path)[1].lower()
    require_suffix(path, [".json", ".csv", ".tsv"])
    if suffix not in (".csv", ".tsv"):
        return write_text(path, json_text(document) + "\n")
    if document.get("assignment") is None:
        raise InputError(f"{path}: there is no schedule, and a certificate can only be JSON")
    rows = [("job", "machine"), *document["assignment"].items()]
    text = csv_text(rows, "\t" if suffix == ".tsv" else ",")
    write_text(path, text, "utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def confirm(instance: Instance, claims: Document) -> Verdict:
    """Verify what we are about to report."""
    announce("verifying")
    document = with_format(claims, has_rules=instance.rules is not None)
    verdict = check.verify(instance, result_from_document(document))
    if verdict.status == "undecided":
        raise UndecidedError(str(verdict))
    if not verdict:
        raise InvariantError(f"the verifier rejected our own answer: {verdict}")
    return verdict
