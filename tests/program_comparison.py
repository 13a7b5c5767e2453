"""Results on which the verifier and the extracted program have to agree.

benchmarks/coq_results.py uses them too.
"""

from pebblepush.support.output import json_text
from pebblepush_verifier import check
from pebblepush_verifier.documents import parse_json
from pebblepush_verifier.instance import Instance
from pebblepush_verifier.result import result_from_document
from random_results import random_bare_result, random_result
from ruled_results import random_ruled_result


def random_documents(random):
    """An instance, and a result that may have been tampered with. A fifth have rules."""
    chance = random.random()
    if chance < 0.2:
        return random_ruled_result(random)
    instance, result = random_bare_result(random) if chance < 0.35 else random_result(random)
    return instance.to_document(), result


def verdict_of_verifier(instance, result):
    instance, result = (parse_json(json_text(document)) for document in (instance, result))
    return check.verify(Instance.from_document(instance), result_from_document(result))


def answer_on(program, instance, result):
    for name, document in ("instance.json", instance), ("result.json", result):
        (program.folder / name).write_text(json_text(document, open_levels=0), "utf-8")
    return program.run("verify", "instance.json", "result.json")


def agrees(verdict, answer):
    """What is verified has to be the same, word for word."""
    if verdict:
        return (answer.exit_code, answer.stdout) == (0, f"{verdict}\n")
    return (answer.exit_code, answer.stdout[:8]) == (1, "REJECTED")
