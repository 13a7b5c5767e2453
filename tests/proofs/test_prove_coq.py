"""`pebblepush prove --coq`, and each way in which it must fail, on a library of a few lines.

The real library is built and checked by test_proof_map.py, and with coqchk by .ci/run.
"""

import pytest
from attrs import evolve

from pebblepush_proofs import catalogue, coq_library, coq_sources
from pebblepush_proofs.coq_library import Output

HELPER = "Lemma helper : 1 = 1. Proof. reflexivity. Qed."
RESULTS = """
From Pebblepush Require Import Basis.
Theorem main : 1 = 1. Proof. pose proof helper. reflexivity. Qed.
Theorem apart : True. Proof. exact I. Qed.
"""


@pytest.fixture
def prove(coq, cli, tmp_path, monkeypatch):
    """Runs the command on two files, of which the catalogue names two results."""
    real = catalogue.items()
    items = {
        "Theorem 1": evolve(real["Theorem 1"], coq_names=["Results.main"]),
        "Theorem 2": evolve(real["Theorem 2"], coq_names=["Results.apart"]),
    }
    monkeypatch.setattr(catalogue, "items", lambda: items)
    monkeypatch.setattr(coq_sources, "folder", lambda: tmp_path)
    monkeypatch.setenv("PEBBLEPUSH_CACHE", str(tmp_path / "cache"))

    def run(*arguments, basis=HELPER, results=RESULTS):
        (tmp_path / "Basis.v").write_text(basis + "\n")
        (tmp_path / "Results.v").write_text(results)
        return cli("prove", "--coq", *arguments)

    return run


def test_closed_results_are_verified(prove):
    ran = prove()
    *statuses, verdict = ran.out.splitlines()
    assert statuses == [
        "ok     Results.main: closed under the global context",
        "ok     Results.apart: closed under the global context",
        "ok     coqchk: accepts all 2 files, which have no axiom and disable no check",
    ]
    assert (ran.code, verdict.split()[0]) == (0, "VERIFIED:")
    assert "compiling Basis" in ran.err


@pytest.mark.parametrize(
    ("basis", "named"),
    [
        pytest.param("Lemma helper : 1 = 2. Admitted.", "helper : 1 = 2", id="admitted"),
        pytest.param("Axiom wish : False. Definition helper := wish.", "wish : False", id="axiom"),
        pytest.param(
            "Unset Guard Checking. Fixpoint helper (n : nat) : False := helper n.",
            "assumed to be guarded",
            id="guard",
        ),
        pytest.param(
            "Unset Positivity Checking. Inductive helper := Loop (f : helper -> False).",
            "assumed to be positive",
            id="positivity",
        ),
        pytest.param(
            "Unset Universe Checking. Definition helper : Set := Type.",
            "unsafe hierarchy",
            id="universes",
        ),
    ],
)
def test_a_result_that_rests_on_anything_fails(prove, basis, named):
    ran = prove(basis=basis)
    main, apart, coqchk, verdict = ran.out.splitlines()
    assert main.startswith("FAILED Results.main: not closed") and named in main
    assert apart.startswith("ok ")
    assert coqchk.startswith("FAILED coqchk:") and "Pebblepush.Basis." in coqchk
    assert (ran.code, verdict) == (1, "REJECTED: 2 of 3 failed")


def test_an_admitted_lemma_that_no_named_result_uses_fails(prove):
    ran = prove(basis=f"{HELPER} Lemma unused : False. Admitted.")
    assert "FAILED coqchk: Axioms: Pebblepush.Basis.unused" in ran.out
    assert (ran.code, ran.out.splitlines()[-1]) == (1, "REJECTED: 1 of 3 failed")


def test_a_missing_result_fails(prove):
    ran = prove(results=RESULTS.replace("Theorem main", "Theorem renamed"))
    assert "FAILED Results.main: missing" in ran.out
    assert (ran.code, ran.out.splitlines()[-1]) == (1, "REJECTED: 1 of 3 failed")


def test_a_proof_that_does_not_compile_fails(prove):
    ran = prove(basis="Lemma helper : 1 = 2. Proof. reflexivity. Qed.")
    assert (ran.code, ran.out.startswith("REJECTED: Basis.v does not compile")) == (1, True)


@pytest.mark.parametrize(
    ("output", "code", "message"),
    [
        (Output(1, "", "Fatal Error: Type error"), 1, "FAILED coqchk: Fatal Error"),
        (Output(0, "", ""), 1, "FAILED coqchk: its summary has no line on 'Axioms'"),
        (Output(-9, "", ""), 3, "UNDECIDED: Coq was killed by signal 9"),
    ],
)
def test_only_a_clean_word_from_coqchk_passes(prove, monkeypatch, output, code, message):
    monkeypatch.setattr(coq_library.Build, "recheck", lambda build: output)
    ran = prove()
    assert (ran.code, message in ran.out) == (code, True)


def test_one_statement_is_checked_by_name(prove):
    ran = prove("theorem-2")
    assert (ran.code, "Results.apart" in ran.out, "Results.main" in ran.out) == (0, True, False)
    assert prove("--list").out.split() == ["theorem-1", "theorem-2"]
    assert prove("claim-18").code == 2


def test_without_coq_it_says_how_to_install_it(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    ran = cli("prove", "--coq")
    assert (ran.code, ran.out, "apt-get install coq" in ran.err) == (2, "", True)


def test_options_of_the_z3_proofs_are_refused(cli):
    ran = cli("prove", "--coq", "--machines", "3")
    assert (ran.code, "--machines is for the proofs with z3" in ran.err) == (2, True)
