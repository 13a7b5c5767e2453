"""Each example shows what its lesson says, and the tour leads through them all."""

import re
from fractions import Fraction

import pytest

import pebblepush
from helpers import gallery_events, of_kind, optimum
from page_reading import first_step, page_data, plain, said
from pebblepush.gallery import example, examples
from pebblepush.pages.lessons import lessons
from pebblepush.pages.page import page
from pebblepush.pages.tour import gallery_pages
from pebblepush_reference import events as e


def pushes(name):
    instance = example(name).instance
    machines = instance.machines
    return [
        f"{instance.jobs[push.job]} {machines[push.source]}>{machines[push.destination]}"
        for push in of_kind(gallery_events(name), e.Pushed)
    ]


def activated_by(name, rule):
    machines = example(name).instance.machines
    activations = of_kind(gallery_events(name), e.Activated)
    return {machines[event.machine] for event in activations if event.rule == rule}


def ending(name):
    return type(gallery_events(name)[-1])


def told(name, kind):
    return said(first_step(page(example(name)), kind))


def test_algorithm_1():
    assert pushes("algorithm-1") == ["p3 c>d", "p1 a>c"]
    assert activated_by("algorithm-1", "bad-system") == {"a", "b"}
    assert ending("algorithm-1") is e.Scheduled


def test_good_system():
    assert pushes("good-system") == ["p3 c>d", "p1 a>b"]
    assert activated_by("good-system", "good-system") == {"c"}
    assert ending("good-system") is e.Scheduled


def test_rounding():
    instance = example("rounding").instance
    assert sum(instance.weights) == 10 * len(instance.machines)
    count = told("rounding", "refuted")
    assert "m0 10 − 0 − 0 = 10 3 6 m1 and m2 20 − 0 − 10 = 10 3 3" in count
    assert "There are 30 pebbles" in count
    assert "space for only 27" in count
    assert "By weight the pebbles would fit: 90 ≤ 90" in count


def test_rock_cycle():
    assert of_kind(gallery_events("rock-cycle"), e.Preprocessed) == [e.Preprocessed({3: 3}, [])]


def test_parallel_rocks():
    assert "Both get 75 as dedicated load" in told("parallel-rocks", "preprocessed")
    assert "Pebble r1 (20) is pushed" in told("parallel-rocks", "pushed")


def test_rule_1():
    assert pushes("rule-1") == ["p3 m1>x", "p1 s>m3"]
    assert activated_by("rule-1", "rule-1") == {"m1"}
    assert ending("rule-1") is e.Scheduled


def test_rule_2():
    assert pushes("rule-2")[0] == "p3 m2>x"
    assert activated_by("rule-2", "rule-2") == {"m2"}


def test_light_rocks():
    assert activated_by("light-rocks", "rule-2") == {f"u{k}" for k in range(1, 8)}
    count = told("light-rocks", "refuted")
    assert "the other 8 need carry only 1114. They can hold 1120" in count


def test_oscillation():
    assert (pushes("oscillation"), ending("oscillation")) == ([], e.Refuted)
    assert e.Directed(2, 1, fake=True) in gallery_events("oscillation")
    assert "swing from 4' to 4. Machine 4 has no room: 131 > 120" in told("oscillation", "stuck")


def test_lemma_4():
    assert activated_by("lemma-4", "rule-1") == {"m1"}
    count = told("lemma-4", "refuted")
    assert "at least 417 on m1, s and m3, which can hold only 300" in count
    assert "Rule 2" not in count
    instance = example("lemma-4").instance
    assert sum(weight for weight in instance.weights if weight <= 70) <= 300  # it needs its rocks
    assert optimum(example("lemma-4").instance) > 100


def test_appendix():
    instance = example("appendix").instance
    makespans = [
        pebblepush.decide(instance, 8, algorithm=algorithm, start="first").makespan
        for algorithm in ("two-valued", "improved")
    ]
    assert makespans == [11, 9]


def test_gairing():
    assert "does not apply" in pebblepush.solve(example("gairing").instance).about["theorem"]
    assert len(of_kind(gallery_events("gairing"), e.Lifted)) >= 2
    assert pushes("gairing")[0].startswith("j1 a>")
    assert ending("gairing") is e.Scheduled


@pytest.mark.parametrize(
    ("name", "ratio"), [("tight-1", "3/2"), ("tight-2", "13/7"), ("tight-3", "7/5")]
)
def test_the_search_reaches_each_ratio_exactly(name, ratio):
    instance = example(name).instance
    *_, scheduled, ended = gallery_events(name, t=None)
    assert scheduled == gallery_events(name)[-1]
    assert scheduled.placement == [1] * len(instance.jobs)
    assert Fraction(sum(instance.weights), optimum(instance)) == ended.ratio == Fraction(ratio)


def test_search():
    events = gallery_events("search")
    assert len(of_kind(events, e.Guess)) > 3
    assert events[-1].lower_bound == 39


@pytest.fixture(scope="module")
def index():
    return dict(gallery_pages())["index.html"]


def test_each_example_has_one_lesson():
    assert sorted(lesson.name for lesson in lessons()) == sorted(examples())


def test_the_tour_defines_each_term_before_any_other_use(index):
    prose = re.sub(r'<ul class="legend".*?</ul>', "", index, flags=re.DOTALL)
    first_tag = {}
    for tag, term in re.findall(r'<(dfn|span) data-term="([\w-]+)"', prose):
        first_tag.setdefault(term, tag)
    assert {"pebble", "dedicated", "target", "room", "level"} <= first_tag.keys()
    assert [term for term, tag in first_tag.items() if tag != "dfn"] == []


def test_the_picture_for_rule_2_shows_the_loads_that_its_lesson_cites(index):
    lesson = next(lesson for lesson in lessons() if lesson.name == "light-rocks")
    picture = page_data(index)["pictures"][lesson.number - 1]
    loads = {name: picture["frame"][f"m{v}"]["text"] for v, name in enumerate(picture["machines"])}
    text = plain(" ".join(lesson.paragraphs))
    assert f"41 + 81 = {loads['v3']}" in text
    assert f"40 + 140 = {loads['u3']}" in text


def test_gallery_writes_the_tour_with_each_page_and_instance(cli, tmp_path):
    ran = cli("gallery", "-o", "pages")
    assert (ran.code, "index.html" in ran.out.splitlines()[-1]) == (0, True)
    expected = {f"{name}.{suffix}" for name in examples() for suffix in ("html", "json")}
    assert {path.name for path in (tmp_path / "pages").iterdir()} == {"index.html", *expected}
    for path in (tmp_path / "pages").glob("*.html"):
        for linked in re.findall(r'<a [^>]*href="([^"#]+)', path.read_text("utf-8")):
            assert (path.parent / linked).exists(), (path.name, linked)


def test_a_page_on_its_own_links_to_no_other_file():
    assert re.findall(r'<a [^>]*href="[^#]', page(example("rule-2"))) == []
