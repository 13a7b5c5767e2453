"""The checker that is proved in Coq, held against the verifier, and `verify --coq`."""

import subprocess
from collections import Counter
from random import Random

import pytest

import pebblepush
from helpers import WORKSHOP, build, shipped_vectors
from pebblepush import InputError, Instance
from pebblepush.coq import result_terms, results
from pebblepush.coq.results import coq_accepts
from pebblepush.coq.theorem import Theorems
from pebblepush.gallery import example, examples
from pebblepush.support.output import json_text
from pebblepush_proofs.coq_library import Build, CoqBuildError, CoqKilledError, Library, Output
from pebblepush_verifier import check, knapsack, rule
from pebblepush_verifier.result import result_from_document
from random_results import FORMAT, random_bare_result, random_result

VECTORS = shipped_vectors(2)
CONDITIONS = {vector["condition"] for vector in VECTORS if "condition" in vector}
TRUE_BOUND = FORMAT | {"certificate": {"t": 4, "activated": []}}
FALSE_BOUND = FORMAT | {"certificate": {"t": 5, "activated": []}}


def parsed(instance, document):
    return instance, result_from_document(document)


def first_disagreement(pairs, answers):
    for pair, answer in zip(pairs, answers, strict=True):
        if bool(check.verify(*pair)) != answer:
            return pair
    return None


@pytest.fixture(scope="module")
def sample(coq):
    """Random results, honest and tampered with, and what Coq says of each."""
    random = Random(0)
    pairs = [parsed(*random_result(random)) for _ in range(900)]
    return pairs, coq_accepts(coq, pairs)


def test_both_agree_on_every_vector(coq):
    vectors = [vector for vector in VECTORS if vector["verdict"] != "malformed"]
    pairs = [parsed(Instance.from_document(v["instance"]), v["result"]) for v in vectors]
    assert coq_accepts(coq, pairs) == [vector["verdict"] == "verified" for vector in vectors]


def test_both_agree_on_random_results_that_reach_every_condition(sample):
    pairs, answers = sample
    verdicts = [check.verify(*pair) for pair in pairs]
    assert list(map(bool, verdicts)) == answers
    assert {verdict.condition for verdict in verdicts} == CONDITIONS | {None}


def test_witnesses_are_found_for_every_bare_count_that_holds(coq):
    random = Random(0)
    pairs = [parsed(*random_bare_result(random)) for _ in range(300)]
    answers = coq_accepts(coq, pairs)
    assert first_disagreement(pairs, answers) is None
    kinds = Counter()
    for pair, accepted in zip(pairs, answers, strict=True):
        certificate = result_terms.result_terms(*pair).certificate
        kinds["prices", accepted] += "Amount" in certificate
        kinds["Hall set", accepted] += "Some" in certificate
    assert min(kinds["prices", True], kinds["prices", False], kinds["Hall set", True]) >= 5


@pytest.mark.parametrize("slack", [-1, 1])
def test_coq_catches_fits_off_by_one(slack, sample, monkeypatch):
    monkeypatch.setattr(rule, "fits", lambda weight, dedicated, t: dedicated + weight <= t + slack)
    assert first_disagreement(*sample) is not None


def test_coq_catches_a_knapsack_that_skips_an_item(sample, monkeypatch):
    honest = knapsack.Knapsacks.undominated
    monkeypatch.setattr(
        knapsack.Knapsacks, "undominated", lambda self, jobs, room: honest(self, jobs[1:], room)
    )
    assert first_disagreement(*sample) is not None


def test_a_fault_in_the_verifier_is_no_verdict_and_no_proof(coq, monkeypatch, tmp_path):
    monkeypatch.setattr(rule, "fits", lambda weight, dedicated, t: dedicated + weight < t)
    assert pebblepush.verify(build("5 a b"), FALSE_BOUND)
    verdict = pebblepush.verify(build("5 a b"), FALSE_BOUND, coq_proof=tmp_path / "proof.v")
    assert (verdict.status, verdict.condition) == ("rejected", "coq-agrees")
    assert not (tmp_path / "proof.v").exists()


def test_every_gallery_example_passes(coq):
    pairs = []
    for name in examples():
        instance = example(name).instance
        for paper in True, False:
            answer = pebblepush.solve(instance, paper=paper, time_limit=0.2)
            pairs.append(parsed(instance, answer.to_document()))
    assert all(coq_accepts(coq, pairs))


def test_the_command_says_that_coq_checked(coq, cli):
    assert cli("solve", WORKSHOP, "-o", "result.json").code == 0
    ran = cli("verify", WORKSHOP, "result.json", "--coq")
    assert ran.code == 0
    assert ran.out.endswith("VERIFIED: makespan 11.5, OPT >= 11.5; checked by Coq's kernel\n")


def test_a_saved_proof_needs_only_coqc_whatever_the_ids(coq, cli, tmp_path):
    ids = ['*) Axiom no : False. (* "', "(*", '"', "\\", "new\nline", "é😀", "\0"]
    ids += [str(k) for k in range(result_terms.LONGEST_LIST)]
    instance = Instance.from_lists([0.5] * len(ids), jobs=ids, machines=ids[:3])
    (tmp_path / "instance.json").write_text(json_text(instance.to_document()))
    pebblepush.solve(instance).save(tmp_path / "result.json")
    assert cli("verify", "instance.json", "result.json", "--coq-proof", "mine.v").code == 0
    text = (tmp_path / "mine.v").read_text("utf-8")
    assert text.index("Definition my_jobs") < text.index("Record instance")
    assert "is_schedule my_instance s -> 36 <= makespan my_instance s" in text
    ran = subprocess.run([coq.coq.coqc, "mine.v"], capture_output=True, text=True, timeout=600)
    assert (ran.returncode, ran.stdout) == (0, "Closed under the global context\n" * 3)


def test_the_theorems_of_a_false_result_do_not_compile(coq):
    with coq.build(["Results.Soundness"]) as library:
        true, false = (Theorems(*parsed(build("5 a b"), r)) for r in (TRUE_BOUND, FALSE_BOUND))
        assert "4 < makespan my_instance s" in true.against_library()
        assert library.run(true.against_library()).accepted
        assert not library.run(false.against_library()).accepted


def test_a_rejection_stands_without_asking_coq(coq, monkeypatch):
    monkeypatch.delattr(Build, "run")
    verdict = pebblepush.verify(build("5 a b"), FALSE_BOUND, coq=True)
    assert verdict.condition == "confined-exceed-room"


@pytest.mark.parametrize(
    "output",
    [
        Output(-9, "", ""),
        Output(0, "", ""),
        Output(0, "Closed under the global context\n", ""),
        Output(0, "= true : bool\n", ""),
        Output(0, "= true : bool\nAxioms:\nno : False\n", ""),
        Output(1, "= true : bool\nClosed under the global context\n", ""),
    ],
)
def test_no_whole_answer_from_coq_is_undecided(output, coq, monkeypatch):
    monkeypatch.setattr(Build, "run", lambda *_: output)
    verdict = pebblepush.verify(build("5 a b"), TRUE_BOUND, coq=True)
    assert verdict.status == "undecided"
    assert verdict.reason.endswith("the verifier alone confirms OPT > 4")


@pytest.mark.parametrize("error", [CoqKilledError("signal 9"), CoqBuildError("Out of memory")])
def test_a_build_without_enough_memory_is_undecided(error, coq, monkeypatch):
    def fail(*_):
        raise error

    monkeypatch.setattr(Library, "build", fail)
    assert pebblepush.verify(build("5 a b"), TRUE_BOUND, coq=True).status == "undecided"


def test_coq_out_of_time_is_undecided(coq, monkeypatch):
    monkeypatch.setattr(check, "verify", lambda *_: check.Verdict("verified", "OPT > 4"))
    verdict = results.verify_with_coq(*parsed(build("5 a b"), TRUE_BOUND), timeout=0)
    assert (verdict.status, verdict.reason[:25]) == ("undecided", "Coq gave no answer within")


def test_a_proof_past_the_limit_is_undecided(coq, monkeypatch, tmp_path):
    monkeypatch.setattr(results, "MAX_ENTRIES", 5)
    verdict = pebblepush.verify(build("5 a b", c=0), TRUE_BOUND, coq_proof=tmp_path / "p.v")
    assert verdict.status == "undecided"
    assert "has 6 machines, jobs and listed choices" in verdict.reason


def test_without_coq_the_answer_is_how_to_install_it(cli, monkeypatch, tmp_path):
    pebblepush.solve(pebblepush.read_instance(WORKSHOP)).save(tmp_path / "result.json")
    monkeypatch.setenv("PATH", str(tmp_path))
    ran = cli("verify", WORKSHOP, "result.json", "--coq")
    assert ran.code == 2
    assert "Install Coq" in ran.err


@pytest.mark.parametrize("name", ["my-proof.v", "1.v", "proof.txt", "a.b.v"])
def test_a_name_that_coqc_would_refuse_is_refused_at_once(name, tmp_path):
    with pytest.raises(InputError, match="coqc would refuse this name"):
        pebblepush.verify(build("5 a b"), TRUE_BOUND, coq_proof=tmp_path / name)
