"""Change a step relation: the Coq proof that rests on it must no longer compile."""

import shutil

import pytest
from attrs import evolve

from pebblepush_proofs.coq_library import CoqBuildError


@pytest.mark.parametrize(
    ("path", "old", "new", "broken"),
    [
        pytest.param(
            "Steps/Guess.v", "(4 / 7 <= beta)", "(1 / 2 <= beta)", "Section4.Thresholds", id="beta"
        ),
        pytest.param(
            "Steps/General.v",
            "rule_1 e \\/ rule_2 e ->",
            "rule_1 e ->",
            "Section4.Rounds",
            id="rule-2",
        ),
    ],
)
def test_a_changed_step_relation_breaks_its_proof(coq, tmp_path, path, old, new, broken):
    sources = shutil.copytree(coq.sources, tmp_path / "coq")
    text = (sources / path).read_text("utf-8")
    assert text.count(old) == 1
    (sources / path).write_text(text.replace(old, new), "utf-8")
    with pytest.raises(CoqBuildError, match=f"^{broken.replace('.', '/')}.v does not compile"):
        evolve(coq, sources=sources).run("", needs=[broken])
