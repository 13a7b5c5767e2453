"""`pebblepush prove`, and the ways in which a proof must be able to fail."""

import math
from fractions import Fraction

import pytest
import z3

from helpers import cvc5_answer
from pebblepush_proofs import bounded, runner, terms
from pebblepush_proofs.obligation import Obligation
from pebblepush_proofs.symbolic import Paths

OBLIGATIONS = runner.all_obligations()
x = z3.Int("x")


@pytest.mark.slow
def test_everything_is_proved(cli):
    ran = cli("prove")
    assert (ran.code, "FAILED" in ran.out) == (0, False)
    assert ran.out.count("on at most 3 machines") == 3
    assert ran.out.count("a whole guess of the code") == 4
    assert ran.out.splitlines()[-1].startswith("VERIFIED")


@pytest.mark.slow
def test_one_statement_runs_by_name_and_is_exported(cli, tmp_path):
    ran = cli("prove", "Claim 3", "--smtlib", "out", "--machines", "1", "--workers", "1")
    assert (ran.code, len(ran.out.splitlines())) == (0, 3)
    assert [path.name for path in (tmp_path / "out").iterdir()] == [
        "claim-3-a-root-with-one-child.smt2"
    ]
    assert "lemma-8" in cli("prove", "--list").out.split()
    assert cli("prove", "lemma-99").code == 2


@pytest.mark.slow
def test_a_statement_that_the_sizes_never_reach_is_undecided(cli):
    ran = cli("prove", "lemma-7", "--machines", "1", "--workers", "1")
    assert (ran.code, ran.out.splitlines()[-1]) == (3, "UNDECIDED: these sizes never reach lemma-7")


def test_a_failed_proof_exits_1(cli, monkeypatch):
    monkeypatch.setattr(
        runner, "all_obligations", lambda: [Obligation("Theorem 9", "false", [], x > 0)]
    )
    ran = cli("prove", "theorem-9")
    assert (ran.code, ran.out.splitlines()[-1]) == (1, "REJECTED: 1 of 1 failed")


@pytest.mark.parametrize("obligation", OBLIGATIONS, ids=lambda o: runner.slug(o.name))
def test_cvc5_agrees_and_the_opposite_fails(obligation):
    assert cvc5_answer(obligation.smtlib()) == ("sat" if obligation.is_sharp else "unsat")
    if not obligation.is_sharp:
        assert (
            not Obligation("", "", obligation.premises, z3.Not(obligation.conclusion))
            .check()
            .passed
        )


def test_names_are_unique():
    assert len({runner.slug(obligation.name) for obligation in OBLIGATIONS}) == len(OBLIGATIONS)


def test_contradictory_premises_prove_nothing():
    assert "satisfiable" in Obligation("", "", [x > 0, x < 0], x == 7).check().detail


def test_sharpness_needs_a_counterexample():
    assert not Obligation("", "", [x > 1], x > 0, is_sharp=True).check().passed


def test_unknown_is_a_failure(monkeypatch):
    answers = iter([z3.sat, z3.unknown])
    monkeypatch.setattr(z3.Solver, "check", lambda self: next(answers))
    assert not Obligation("", "", [x > 1], x > 0).check().passed


def test_an_undecided_branch_is_a_failure(monkeypatch):
    monkeypatch.setattr(z3, "Z3_solver_check_assumptions", lambda *_: z3.Z3_L_UNDEF)
    assert "could not decide" in bounded.explore(bounded.Shape("Algorithm 2", 1, (), ())).failure


def test_the_driver_takes_each_feasible_path_once():
    paths, seen = Paths(z3.Real), []
    a, b, c = (paths.unknown(name) for name in "abc")

    def code():  # two of the eight outcomes contradict transitivity
        outcome = bool(a < b), bool(b < c), bool(a < c)
        seen.append((*outcome, paths.choose(["left", "right"])))

    assert paths.explore(code) == len(set(seen)) == 12


def test_integers_have_no_values_in_between():
    paths = Paths(z3.Int)
    n, seen = paths.unknown("n"), set()
    paths.explore(lambda: seen.add(0 < n < 1 or (2 * n + 1) // 2 > n))
    assert seen == {False}


def test_all_rock_graphs_are_listed():
    assert [len(list(bounded.rock_graphs(n))) for n in (1, 2, 3, 4)] == [1, 2, 8, 38 + 4 + 3]


def test_floors_that_are_not_linear_are_exact():
    paths = Paths(z3.Int)
    n, seen = paths.unknown("n"), set()

    def code():
        half = n * Fraction(1, 2)
        seen.add((math.floor(half) + math.ceil(half) == n, math.floor(half) == half))

    paths.explore(code)
    assert seen == {(True, True), (True, False)}


def test_the_cases_of_a_function_cover_its_premises_and_skip_what_cannot_happen():
    a, b = terms.integers("a b")

    def larger():
        return "impossible" if a < 0 else "a" if max(b, a) is a else "b"

    found = {case.result: case.condition for case in terms.cases(larger, [a >= 0])}
    assert found.keys() == {"a", "b"}
    for result, expected in ("a", a > b), ("b", a <= b):
        assert Obligation("", "", [a >= 0], found[result] == expected).check().passed


def test_a_comparison_of_terms_has_no_truth_value_outside_cases():
    (a,) = terms.integers("a")
    with pytest.raises(LookupError):
        bool(a == 0)
