"""What `solve` and `decide` return, and how any result is verified."""

import os
from decimal import Decimal
from fractions import Fraction
from typing import Any

from attrs import field, frozen

from pebblepush.errors import InputError, InvariantError, UndecidedError
from pebblepush.instance import Instance
from pebblepush.support.output import FilePath, csv_text, json_text, require_suffix, write_text
from pebblepush.support.strict import require_path
from pebblepush_verifier import Verdict, check
from pebblepush_verifier.result import FORMAT, FORMAT_WITH_VALUES, result_from_document

Document = dict[str, Any]


@frozen(kw_only=True)
class Answer:
    """A verified schedule and lower bound, in the instance's own ids and units."""

    makespan: int | Decimal
    lower_bound: int | Decimal
    assignment: dict[str, str] = field(repr=False)
    certificate: Document | None = field(repr=False)
    guarantee: Fraction
    algorithm: str
    about: dict[str, str] = field(repr=False)
    checks_passed: int
    verdict: Verdict

    @property
    def optimal(self) -> bool:
        return self.makespan == self.lower_bound

    @property
    def gap(self) -> Fraction:
        """The makespan is at most this fraction above the optimum."""
        return (
            Fraction(0)
            if self.optimal
            else Fraction(self.makespan) / Fraction(self.lower_bound) - 1
        )

    def to_document(self) -> Document:
        """The result in the shape of its JSON file. Non-integers are `Decimal`s."""
        keys = "makespan lower_bound optimal guarantee algorithm about assignment certificate"
        return _document(self, keys) | {"guarantee": str(self.guarantee)}

    def save(self, path: FilePath) -> None:
        """The whole result as JSON, or for a .csv or .tsv path the schedule alone."""
        save_result(path, self.to_document())

    def _repr_html_(self) -> str:
        """How a notebook shows the answer."""
        from pebblepush.results.notebook import answer_html

        return answer_html(self)


@frozen(kw_only=True)
class Decision:
    """One guess t: a verified schedule within `target`, or a verified certificate that OPT > t."""

    makespan: int | Decimal | None = None
    assignment: dict[str, str] | None = field(default=None, repr=False)
    lower_bound: int | Decimal | None = None
    certificate: Document | None = field(default=None, repr=False)
    algorithm: str
    about: dict[str, str] = field(repr=False)
    checks_passed: int
    verdict: Verdict

    def to_document(self) -> Document:
        reached = "makespan assignment" if self.certificate is None else "lower_bound certificate"
        return _document(self, f"algorithm about {reached}")

    def save(self, path: FilePath) -> None:
        save_result(path, self.to_document())


def _document(source: object, keys: str) -> Document:
    return with_format({key: getattr(source, key) for key in keys.split()})


def with_format(claims: Document) -> Document:
    """The claims as a result, in the oldest format that can hold them."""
    uses_values = _uses_values(claims.get("certificate"))
    return {"format": FORMAT_WITH_VALUES if uses_values else FORMAT} | claims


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
        raise InputError(f"{path}: the guess was refuted, and a certificate can only be JSON")
    rows = [("job", "machine"), *document["assignment"].items()]
    text = csv_text(rows, "\t" if suffix == ".tsv" else ",")
    write_text(path, text, "utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def confirm(instance: Instance, claims: Document) -> Verdict:
    """Verify what we are about to report."""
    verdict = check.verify(instance, result_from_document(with_format(claims)))
    if verdict.status == "undecided":
        raise UndecidedError(str(verdict))
    if not verdict:
        raise InvariantError(f"the verifier rejected our own answer: {verdict}")
    return verdict
