"""`verify`: put any result to the verifier, and to Coq if that is asked for."""

import os
from collections.abc import Mapping
from typing import Any

from pebblepush.errors import InputError
from pebblepush.instance import Instance, check_instance
from pebblepush.results.answers import Answer, Decision
from pebblepush.support.arguments import check_flag
from pebblepush.support.output import FilePath, json_text
from pebblepush.support.strict import parse_json, require_path
from pebblepush.support.wording import shown
from pebblepush_verifier import Verdict, check
from pebblepush_verifier.result import Result, result_from_document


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
