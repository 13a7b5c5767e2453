"""Results about a model, as documents, and what the verifier confirms of them."""

from typing import Any, Self

from attrs import asdict, field, frozen

from pebblepush.auditing.models.completion import cost_at
from pebblepush.errors import InvariantError, UndecidedError
from pebblepush.results.answers import Document, as_written
from pebblepush.support.exact import Number, as_amount
from pebblepush_verifier import Verdict
from pebblepush_verifier.model import Model, Point
from pebblepush_verifier.model_check import verify_model
from pebblepush_verifier.model_result import FORMAT, ModelResult, model_result_from_document
from pebblepush_verifier.witness import Witness


def written(value: Number) -> Any:
    return as_written(as_amount(value))


def solution_part(model: Model, point: Point) -> Document:
    values = {model.variables[i].name: written(x) for i, x in sorted(point.items()) if x}
    return {"objective": written(model.sign * cost_at(model, point)), "values": values}


def witness_document(witness: Witness) -> Document:
    return dict(_with_written_numbers(asdict(witness)))


def _with_written_numbers(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_written_numbers(x) for key, x in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_with_written_numbers, value))
    return value if isinstance(value, str) else written(value)


@frozen
class ExaminedResult:
    """Claims about a model, and the verifier's verdict. Its numbers are those that were checked."""

    model: Model = field(repr=False)
    claims: Document = field(repr=False)
    result: ModelResult = field(init=False, repr=False)
    verdict: Verdict = field(init=False)

    @result.default
    def _parse(self) -> ModelResult:
        return model_result_from_document({"format": FORMAT} | self.claims)

    @verdict.default
    def _verify(self) -> Verdict:
        return verify_model(self.model, self.result)

    @classmethod
    def verified(cls, model: Model, claims: Document) -> Self:
        examined = cls(model, claims)
        if examined.verdict.status == "undecided":
            raise UndecidedError(str(examined.verdict))
        if not examined.verdict:
            raise InvariantError(f"the verifier rejected the audit's evidence: {examined.verdict}")
        return examined

    @property
    def cost(self) -> Number:
        if not self.verdict or self.result.objective is None:
            raise InvariantError(f"the verifier confirmed no solution: {self.verdict}")
        return self.model.sign * self.result.objective
