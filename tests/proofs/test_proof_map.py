"""The real Coq library builds, its named results are closed, and the proof map says so."""

import re

import pytest

from helpers import ROOT
from pebblepush_proofs import catalogue, coq_results, coq_sources, proof_map, runner
from pebblepush_proofs.obligation import Outcome

ITEMS = catalogue.items()
ALL_CLOSED = {name: Outcome(name, True, "") for name in coq_results.named_results()}


def test_every_named_result_is_closed(coq):
    outcomes = proof_map.coq_outcomes(coq)
    assert [outcome for outcome in outcomes.values() if not outcome.passed] == []
    assert outcomes.keys() == ALL_CLOSED.keys()


def without_line_numbers(page):
    return re.sub(r"#L\d+(-L\d+)?", "", page)


def test_the_map_is_current_but_for_lines_that_have_moved():
    """If not: python -m pebblepush_proofs.proof_map > docs/proof-map.md"""
    saved = (ROOT / "docs" / "proof-map.md").read_text("utf-8")
    assert without_line_numbers(saved) == without_line_numbers(proof_map.page(ALL_CLOSED))


def test_a_result_that_fails_is_not_shown_as_proved():
    item = ITEMS["Certificate rule"]
    name = item.coq_names[-1]
    assert proof_map.status(item, ALL_CLOSED).startswith("Proved")
    failing = ALL_CLOSED | {name: Outcome(name, False, "missing")}
    assert proof_map.status(item, failing) == f"FAILED in Coq: {name}."


def test_every_final_statement_is_a_named_result():
    source = (coq_sources.folder() / "Theorems.v").read_text("utf-8")
    stated = re.findall(r"^(?:Theorem|Corollary|Lemma|Example) (\w+)", source, re.MULTILINE)
    assert {"theorem_1", "theorem_2", "theorem_3"} <= set(stated)
    assert {f"Theorems.{name}" for name in stated} - ALL_CLOSED.keys() == set()


def test_every_step_of_z3_belongs_to_an_item():
    assert {obligation.statement for obligation in runner.obligations()} <= ITEMS.keys()


@pytest.mark.parametrize("name", sorted({item.test_name for item in ITEMS.values()} - {None}))
def test_each_test_that_the_map_names_exists(name):
    module, test = name.split(".")
    assert f"def {test}(" in (ROOT / "tests" / f"{module}.py").read_text("utf-8")
