"""The `why` line names the jobs or machines, and gives the numbers."""

import pytest

import pebblepush
from helpers import build, case
from pebblepush import Instance
from pebblepush.results.certificates import Cases, Values
from pebblepush.results.reasons import in_words
from pebblepush.testing import FAMILIES, generate
from pebblepush_reference.certificate import Certificate, Group

SOLVED = [
    (build("1 a b"), "Job j0 weighs 1, which alone is more than 0."),
    (build("1 a b", a=0, b=0.5, c=7), "Machine c must carry 7 of dedicated load: more than 6.5."),
    (
        build("5 a b", a=3, b=4, c=0),
        "Job j0 weighs 5, and the emptiest of its machines, a, already carries 3: "
        "together more than 7.",
    ),
    (
        build("5 a b", "5 a b", "5 a b", c=0),
        "No machine takes two jobs heavier than half of 9, "
        "but 3 such jobs (j0, j1, j2) fit only on 2 machines (a, b).",
    ),
    (
        build("1 a b", "2 a b", "2 a b", "1 c d", a=3, b=3),
        "Machines a, b must carry 6 of dedicated load and 5 in jobs j0, j1, j2: "
        "11 is more than 2 * 5 = 10.",
    ),
    (
        build(*["4"] * 5, a=0, b=0),
        "Machines a, b must carry 20 in jobs j0, j1, j2, j3, j4. That leaves 2 of 2 * 11 = 22, "
        "which is too little, as these jobs fill room only in multiples of 4.",
    ),
    (
        build("40", "41", "42", "43", "44", "1", a=0, b=0),
        "Within 122, no machine takes three of these 5 jobs (j0, j1, j2, j3, j4), "
        "so machines a, b can take only 4.",
    ),
    (Instance.from_lists([], machines=2), "No load is below 0."),
]


@pytest.mark.parametrize(("instance", "sentence"), SOLVED)
def test_solve_says_why(instance, sentence):
    assert pebblepush.solve(instance, time_limit=600).about["bound"] == sentence


PROOFS = [
    (
        Values(9, {0: 1, 1: 2, 2: 2}, {0: 2, 1: 2}, 0),
        "Give 3 jobs values (j1 is worth 2, j2 is worth 2, ...). They sum to 5, "
        "but within 9, machines a, b can hold only 2 each, 4 in all.",
    ),
    (
        Values(9, {0: 1, 1: 1, 2: 1, 3: 1}, {0: 2, 1: 1}, 0),
        "Within 9, machines a, b can take only 3 of these 4 jobs (j0, j1, j2, j3).",
    ),
    (
        Cases(9, 1, {0: Certificate(9)}, {1: 0}),
        "Job j1 weighs 6 and fits on machines a, b. Wherever it goes, the rest do not fit "
        "within 9 (a proof in 1 case).",
    ),
    (Cases(5, 1, {}, {}), "Job j1 weighs 6, which alone is more than 5."),
    (
        Certificate(10, [Group([0, 1], {2: 6})]),
        "Machines a, b must carry 17 in jobs j0, j1, j2. That leaves 3 of 2 * 10 = 20, which is "
        "too little, as the jobs heavier than half of 10 cannot all go elsewhere, "
        "and the small ones fill room only in multiples of 4.",
    ),
]


@pytest.mark.parametrize(("proof", "sentence"), PROOFS)
def test_each_kind_of_certificate_has_its_sentence(proof, sentence):
    assert in_words(build("4 a b", "6 a b", "7 a b", "6 a c"), proof) == sentence


def test_long_lists_are_cut_short():
    instance = Instance.from_lists([1] * 15, [range(7)] * 15, machines=9)
    assert pebblepush.solve(instance).about["bound"] == (
        "Machines 0, 1, 2, 3, 4 and 2 more must carry 15 in the 15 jobs: more than 7 * 2 = 14."
    )


@pytest.mark.parametrize("family", FAMILIES)
def test_every_refutation_of_the_paper_gets_a_whole_sentence(family):
    for seed in range(6):
        why = pebblepush.solve(generate(family, 6, seed).instance, paper=True).about["bound"]
        assert not any(hole in why for hole in ("()", " .", "  ", "carry 0"))


def test_lemma_1_is_explained_by_its_rounding():
    decision = pebblepush.decide(case("rounding-needed"), 10, start="first")
    assert "only in multiples of" in decision.about["bound"]
