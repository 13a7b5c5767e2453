"""`verify`: put any result to the verifier, and to Coq if that is asked for."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from pebblepush.errors import InputError
from pebblepush.inputs.models import model_at
from pebblepush.instance import Instance
from pebblepush.results.answers import Answer, Decision
from pebblepush.results.bare import result_or_certificate
from pebblepush.support.arguments import check_flag
from pebblepush.support.output import FilePath, json_text
from pebblepush.support.strict import parse_json, read_file, require_path
from pebblepush.support.wording import shown
from pebblepush_verifier import Verdict, check
from pebblepush_verifier.model_check import verify_model
from pebblepush_verifier.model_result import FORMAT as MODEL_FORMAT
from pebblepush_verifier.model_result import model_result_from_document
lazy from pebblepush.coq.results import verify_with_coq

NO_COQ_FOR_MODELS = "Coq checks results about instances, and not about models"


def verify(
    instance: Instance | FilePath,
    result: Answer | Decision | Mapping[str, Any] | FilePath,
    *,
    coq: bool = False,
    coq_proof: FilePath | None = None,
) -> Verdict:
    """Put a result, its document or its file to the separate verifier.

    With `coq`, the checker that is proved sound in Coq must accept it too. `coq_proof` implies
    that, and names a .v file in which to save the theorems.

    For the evidence from the audit of a model, `instance` is that model's path.
    """
    check_flag("coq", coq)
    if not isinstance(instance, Instance):
        model = model_at(instance).model
        if coq or coq_proof is not None:
            raise InputError(NO_COQ_FOR_MODELS)
        return verify_model(model, _parsed(result, model_result_from_document))
    parse = partial(result_or_certificate, instance)
    if coq_proof is not None:
        require_path(coq_proof, "coq_proof")
        coq_proof = os.fsdecode(coq_proof)
    elif not coq:
        return check.verify(instance, _parsed(result, parse))
    return verify_with_coq(instance, _parsed(result, parse), proof_path=coq_proof)


def is_about_a_model(path: str) -> bool:
    """`solve` takes a model too, but its result is about the instance. A pipe is left unread."""
    if not os.path.isfile(path):
        return True
    document = read_file(path, parse_json)
    return isinstance(document, dict) and document.get("format") == MODEL_FORMAT


def _parsed[T](result: object, parse: Callable[[object], T]) -> T:
    if isinstance(result, str | os.PathLike):
        require_path(result, "result")
        return read_file(result, lambda data: parse(parse_json(data)))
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
    return parse(parse_json(text))
