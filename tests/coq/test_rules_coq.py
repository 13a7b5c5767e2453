"""Coq's checker for results with rules, held against the verifier."""

import subprocess
from random import Random

import pytest

import pebblepush
from helpers import ROOT, shipped_vectors
from pebblepush import Instance
from pebblepush.coq import results
from pebblepush.coq.results import coq_accepts
from pebblepush_verifier import check
from pebblepush_verifier.result import result_from_document
from ruled_results import random_ruled_result

RULES = ROOT / "examples" / "rules.json"


def parsed(document, result):
    return Instance.from_document(document), result_from_document(result)


def test_both_agree_on_every_vector(coq):
    vectors = [vector for vector in shipped_vectors(3) if vector["verdict"] != "malformed"]
    pairs = [parsed(vector["instance"], vector["result"]) for vector in vectors]
    assert coq_accepts(coq, pairs) == [vector["verdict"] == "verified" for vector in vectors]


def test_both_agree_on_honest_and_tampered_results(coq):
    random = Random(1)
    pairs = [parsed(*random_ruled_result(random)) for _ in range(700)]
    verdicts = [check.verify(*pair) for pair in pairs]
    assert coq_accepts(coq, pairs) == list(map(bool, verdicts))
    new = {"max-jobs", "together", "apart", "t-beyond-all-loads", "twins-same-rules", "caps-hold"}
    assert {verdict.condition for verdict in verdicts} >= new | {None}


@pytest.mark.parametrize("copies", [2, 4], ids=["a schedule", "no schedule"])
def test_a_saved_proof_needs_only_coqc(copies, coq, cli, tmp_path):
    text = RULES.read_text().replace('"copies": 2', f'"copies": {copies}')
    (tmp_path / "rules.json").write_text(text)
    assert cli("solve", "rules.json", "-o", "result.json").code == (copies == 4)
    ran = cli("verify", "rules.json", "result.json", "--coq-proof", "mine.v")
    assert ran.out.splitlines()[-1].endswith("checked by Coq's kernel")
    ran = subprocess.run([coq.coq.coqc, "mine.v"], capture_output=True, text=True, timeout=600)
    assert ran.returncode == 0
    assert set(ran.stdout.splitlines()) == {"Closed under the global context"}


def test_a_proof_past_the_limit_is_undecided(coq, monkeypatch, tmp_path):
    instance = pebblepush.read_instance(RULES)
    monkeypatch.setattr(results, "MAX_PAIRS_WITH_RULES", 5)
    verdict = pebblepush.verify(instance, pebblepush.solve(instance), coq_proof=tmp_path / "p.v")
    assert verdict.status == "undecided"
