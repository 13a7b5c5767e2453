"""What `solve` and `decide` return, and how any result is verified."""

import os
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from attrs import field, frozen

from pebblepush.errors import InvariantError, UndecidedError
from pebblepush.files.output import FilePath, csv_text, json_text, write_text
from pebblepush.instance import Instance
from pebblepush.python_input.arguments import check_flag, check_instance
from pebblepush_verifier import InputError, Verdict, check
from pebblepush_verifier.documents import parse_json, require_path, shown
from pebblepush_verifier.result import FORMAT, FORMAT_WITH_VALUES, Result, result_from_document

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
        from pebblepush.pages.notebook import answer_html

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
    if suffix not in (".csv", ".tsv", ".xlsx"):
        return write_text(path, json_text(document) + "\n")
    if suffix == ".xlsx":
        raise InputError(f"{path}: save the schedule as .csv, which any spreadsheet opens")
    if document.get("assignment") is None:
        raise InputError(f"{path}: the guess was refuted, and a certificate can only be JSON")
    rows = [("job", "machine"), *document["assignment"].items()]
    text = csv_text(rows, "\t" if suffix == ".tsv" else ",")
    write_text(path, text, "utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def verify(
    instance: Instance,
    result: Answer | Decision | Mapping[str, Any] | FilePath,
    *,
    coq: bool = False,
    coq_proof: FilePath | None = None,
) -> Verdict:
    """Put a result, its document or its file to the separate verifier.

    With `coq`, the checker that is proved sound in Coq must accept it too. `coq_proof` implies
    that, and names a .v file in which to save the theorems.
    """
    check_instance(instance)
    check_flag("coq", coq)
    if coq_proof is not None:
        require_path(coq_proof, "coq_proof")
        coq_proof = os.fsdecode(coq_proof)
    elif not coq:
        return check.verify(instance, _as_result(result))
    from pebblepush.coq.results import verify_with_coq

    return verify_with_coq(instance, _as_result(result), proof_path=coq_proof)


def _as_result(result: object) -> Result:
    if isinstance(result, str | os.PathLike):
        require_path(result, "result")
        return check.read_result(result)
    if isinstance(result, Answer | Decision):
        document = result.to_document()
    elif isinstance(result, Mapping):
        document = dict(result)
    else:
        raise InputError(
            f"result: expected an Answer, a Decision, a document or a path, found {shown(result)}"
        )
    try:
        text = json_text(document)  # so that a float is read as it would be from a file
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"result: not a JSON document: {error}") from None
    return result_from_document(parse_json(text))


def confirm(instance: Instance, claims: Document) -> Verdict:
    """Verify what we are about to report."""
    verdict = check.verify(instance, result_from_document(with_format(claims)))
    if verdict.status == "undecided":
        raise UndecidedError(str(verdict))
    if not verdict:
        raise InvariantError(f"the verifier rejected our own answer: {verdict}")
    return verdict
