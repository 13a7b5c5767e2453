"""Findings about random models, held against brute force."""

import os
import shutil
from collections import Counter
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import pebblepush
import random_models
from pebblepush.inputs.models import parse_model
from pebblepush.inputs.structure import find_structure
from pebblepush_verifier.model_check import verify_model
from pebblepush_verifier.model_result import model_result_from_document
from random_models import audited_against_brute_force, lp_text, random_sketch

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("solver", "program"), [("cbc", "cbc"), ("glpk", "glpsol"), ("highs", "sh")]
)
def test_no_finding_is_false(solver, program, tmp_path):
    if not shutil.which(program) and not os.environ.get("CI"):
        pytest.skip(f"{program} is not installed")
    solve, seen = getattr(random_models, f"by_{solver}"), set()
    for seed in range(80):
        seen.update(audited_against_brute_force(Random(seed), solve, tmp_path).items())
    for question in "model", "optimal", "max-gap":
        assert seen >= {(question, "confirmed"), (question, "refuted")}


def test_a_model_that_is_called_understood_has_the_instances_optimum():
    exact = 0
    for seed in range(300):
        sketch = random_sketch(Random(seed))
        structure = find_structure(parse_model(lp_text(sketch, Random(seed)).encode()).model)
        if structure is not None and structure.is_exact:
            exact += 1
            try:
                makespan = Fraction(pebblepush.solve(structure.instance).makespan)
                assert (
                    structure.witness.base + structure.witness.unit * makespan == sketch.optimum()
                )
            except pebblepush.InfeasibleError:
                assert sketch.optimum() is None
    assert exact > 80


def places_in(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places_in(node[key])


def tamper(random, witness):
    """Drop a part, change a number, or put one name for another."""
    places = [
        place
        for place in places_in(witness)
        if place[0] is not witness or place[1] in ("base", "unit")
    ]
    node, key = random.choice(places)
    names = [
        owner[at] for owner, at in places if isinstance(owner[at], str) and owner[at][0] == "v"
    ]
    if isinstance(node[key], int):
        node[key] = random.choice([-node[key], 2 * node[key], node[key] + 1])
    elif node[key] in names:
        node[key] = random.choice([*names, "T"])
    elif node is not witness and not (
        isinstance(node, dict) and key in ("rows", "jobs", "choices")
    ):
        del node[key]


def test_no_tampered_witness_shows_a_false_bound(tmp_path):
    """The witness is changed, or the model loses a side row that it may rest on."""
    outcomes, path = Counter(), tmp_path / "model.lp"
    for seed in range(150):
        random = Random(seed)
        sketch = random_sketch(random)
        path.write_text(lp_text(sketch, Random(seed)))
        evidence = pebblepush.audit(path, {"T": 0}, claim_bound=0, time_limit=5).model_evidence
        honest = {} if evidence is None else evidence.to_document()
        for _ in range(12 if "witness" in honest else 0):
            claims = deepcopy({key: honest[key] for key in honest.keys() - {"objective", "values"}})
            other = sketch
            if sketch.side_rows and random.random() < 0.4:
                at = random.randrange(len(sketch.side_rows))
                rows = list(sketch.side_rows)
                rows[at] = (rows[at][0], "<=", 9)
                other = replace(sketch, side_rows=rows)
            else:
                tamper(random, claims["witness"])
            model = parse_model(lp_text(other, Random(seed)).encode()).model
            verdict = verify_model(model, model_result_from_document(claims))
            outcomes[verdict.condition] += 1
            if verdict and other.optimum() is not None:
                assert model.sign * Fraction(claims["bound"]) <= other.optimum()
    parts = ["names", "signs", "terms", "choices", "loads", "jobs", "caps", "apart", "together"]
    assert outcomes.keys() >= {f"witness-{part}" for part in parts}
