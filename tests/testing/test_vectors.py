"""The published vectors, which hold a forged result for each condition of the verifier."""

import re
from fractions import Fraction

import pytest

from helpers import ROOT, cvc5_answer, optimum, shipped_vectors
from pebblepush import Instance
from pebblepush.support.output import json_text
from pebblepush_verifier import InputError, check, export, placement, verify_files
from pebblepush_verifier.documents import parse_json
from ruled import optimum_of

VECTORS = shipped_vectors(3)
WELL_FORMED = [vector for vector in VECTORS if vector["verdict"] != "malformed"]


def each(vectors):
    return pytest.mark.parametrize("vector", vectors, ids=[vector["name"] for vector in vectors])


def write(vector, folder):
    paths = folder / "instance.json", folder / "result.json"
    for path in paths:
        path.write_text(vector.get(f"{path.stem}_text") or json_text(vector[path.stem]))
    return paths


@each(WELL_FORMED)
def test_verdict_and_condition(vector, tmp_path):
    verdict = verify_files(*write(vector, tmp_path))
    assert (verdict.status, verdict.condition) == (vector["verdict"], vector.get("condition"))
    assert (bool(verdict), verdict.exit_code) == (
        (True, 0) if vector["verdict"] == "verified" else (False, 1)
    )
    assert str(verdict).startswith(vector["verdict"].upper())


@each([vector for vector in VECTORS if vector["verdict"] == "malformed"])
def test_malformed_files_are_refused_by_verifier_and_toolkit(vector, tmp_path, cli):
    with pytest.raises(InputError, match=r"\.json: "):
        verify_files(*write(vector, tmp_path))
    assert cli("verify", *write(vector, tmp_path)).code == 2


@each(WELL_FORMED)
def test_cvc5_agrees(vector, tmp_path):
    instance, result = write(vector, tmp_path)
    script = export.smtlib(check.read_instance(instance), check.read_result(result))
    assert cvc5_answer(script) == ("unsat" if vector["verdict"] == "verified" else "sat")


def true_optimum(vector):
    instance = Instance.from_document(vector["instance"])
    if instance.rules is None:
        return Fraction(optimum(instance), instance.scale)
    return optimum_of(vector["instance"])


def test_stated_optima_are_true():
    for vector in WELL_FORMED:
        stated = vector["optimum"]
        assert true_optimum(vector) == (None if stated is None else Fraction(stated))


def test_version_3_starts_with_version_2():
    assert VECTORS[: len(shipped_vectors(2))] == shipped_vectors(2)


def test_no_verified_vector_makes_a_false_claim():
    for vector in WELL_FORMED:
        if vector["verdict"] == "verified" and "certificate" in vector["result"]:
            t, least = vector["result"]["certificate"]["t"], vector["optimum"]
            assert least is None or Fraction(t) < Fraction(least), vector["name"]


def test_every_condition_in_the_source_has_a_forged_result():
    conditions = {placement.CONDITION, "together", "apart", "valued-job-free"}
    for path in (ROOT / "verifier").rglob("*.py"):
        if path.stem.startswith(("model", "witness", "consequences")):
            continue  # test_models.py and test_models_at_random.py break these
        named = r'(?:Claim|RejectedError|_within_ratio)\((?:\s|#.*)*"([a-z-]+)"'
        conditions.update(re.findall(named, path.read_text()))
    assert conditions == {vector["condition"] for vector in VECTORS if "condition" in vector}


def test_the_first_vectors_keep_their_verdicts_but_for_three(tmp_path):
    changed = {}
    for vector in shipped_vectors(1):
        try:
            verdict = verify_files(*write(vector, tmp_path))
            found = verdict.status, verdict.condition
        except InputError:
            found = "malformed", None
        if found != (vector["verdict"], vector.get("condition")):
            changed[vector["name"]] = found[0]
    names = ["step 2 without its price", "step 3 with one group", "a later format"]
    assert changed == dict.fromkeys(names, "verified")


@pytest.mark.parametrize(
    ("options", "version"),
    [([], 2), (["--format-version", "1"], 1), (["--format-version", "3"], 3)],
)
def test_the_command_writes_each_version(options, version, cli):
    written = parse_json(cli("vectors", *options).out)
    assert written == {
        "format": f"pebblepush-vectors/{version}",
        "vectors": shipped_vectors(version),
    }
