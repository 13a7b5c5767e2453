"""The catalogue covers the paper and every run-time check, and its names lead somewhere."""

import subprocess
import sys

import pytest

from helpers import ROOT
from pebblepush_proofs import catalogue, coq_sources, excerpts

NUMBERED = {
    "Definition": 9,
    "Proposition": 3,
    "Lemma": 13,
    "Claim": 18,
    "Theorem": 3,
    "Algorithm": 2,
}


def test_every_numbered_item_of_the_paper_is_there():
    names = {f"{kind} {n}" for kind, count in NUMBERED.items() for n in range(1, count + 1)}
    names |= {"Figure 1", "Figure 5", "Figure 6", "Modified Algorithm 1"}
    assert names - catalogue.items().keys() == set()


def test_every_run_time_check_has_an_item():
    objections = (ROOT / "tests" / "objections.txt").read_text("utf-8").splitlines()
    statements = {line.partition(":")[0].lstrip(" 0123456789") for line in objections}
    assert {s for s in statements if catalogue.item_for_check(s) is None} == set()
    assert catalogue.item_for_check("Definition 4(3)").name == "Definition 4"
    assert catalogue.item_for_check("Lemma 99") is None


@pytest.mark.parametrize("item", catalogue.items().values(), ids=lambda item: item.name)
def test_an_excerpt_is_the_text_at_its_lines(item):
    for excerpt in filter(None, [item.code, item.check, *item.coq]):
        lines = (ROOT / excerpt.path).read_text("utf-8").splitlines()
        assert "\n".join(lines[excerpt.first_line - 1 : excerpt.last_line]).startswith(excerpt.text)
        assert excerpt.name.rpartition(".")[2] in excerpt.text


def test_a_coq_statement_is_found_past_comments_and_longer_names(tmp_path, monkeypatch):
    statement = "Lemma one :\n  (* Not the end. (* Nor this. *) *) Nat.succ 0 = 1."
    before = "(*\nLemma one : False.\n*)\nLemma one' : True.\nProof. easy. Qed.\n"
    (tmp_path / "Sample.v").write_text(f"{before}{statement}\nProof. easy. Qed.\n")
    monkeypatch.setattr(coq_sources, "folder", lambda: tmp_path)
    found = excerpts.of_coq("Sample.one")
    assert found == excerpts.Excerpt("one", "proofs/coq/Sample.v", 6, 7, statement)
    with pytest.raises(LookupError, match="does not state two"):
        excerpts.of_coq("Sample.two")


def test_reading_it_does_not_load_z3():
    program = (
        "import sys; from pebblepush_proofs import catalogue;"
        "catalogue.items()['Lemma 4'].check; print('z3' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"
