"""Each example shows what it says, and the page holds what the run did."""

import json
import re
from decimal import Decimal

import pytest

import pebblepush
from helpers import build, gallery_events, of_kind
from pebblepush.gallery import Example, example, examples
from pebblepush.pages import recording
from pebblepush.pages.page import page
from pebblepush.testing import generate
from pebblepush_reference import events as e


def story(name):
    """The example's pushes and its activations by anything but reach or overload, with ids."""
    instance, events = example(name).instance, gallery_events(name)
    m = instance.machines
    pushes = [
        f"{instance.jobs[x.job]} {m[x.source]}>{m[x.destination]}"
        for x in of_kind(events, e.Pushed)
    ]
    rules = {
        (m[x.machine], x.rule)
        for x in of_kind(events, e.Activated)
        if x.rule.startswith(("rule", "good"))
    }
    return pushes, rules, type(events[-1]).__name__


def page_data(html):
    return json.loads(re.search(r'id="data">(.*?)</script>', html, re.DOTALL)[1])


def test_algorithm_1():
    assert story("algorithm-1") == (["p3 c>d", "p1 a>c"], set(), "Scheduled")


def test_good_system():
    assert story("good-system") == (["p3 c>d", "p1 a>b"], {("c", "good-system")}, "Scheduled")


def test_rounding():
    instance = example("rounding").instance
    assert story("rounding")[::2] == ([], "Refuted")
    assert sum(instance.weights) == 10 * len(instance.machines)
    assert "down to a multiple of 3" in page(example("rounding"))


def test_rock_cycle():
    assert of_kind(gallery_events("rock-cycle"), e.Preprocessed) == [e.Preprocessed({3: 3}, [])]


def test_parallel_rocks():
    assert "Pebble r1 (20) is pushed" in page(example("parallel-rocks"))


def test_rule_1():
    assert story("rule-1") == (["p3 m1>x", "p1 s>m3"], {("m1", "rule-1")}, "Scheduled")


def test_rule_2():
    pushes, rules, _ = story("rule-2")
    assert (pushes[0], ("m2", "rule-2") in rules) == ("p3 m2>x", True)


def test_oscillation():
    assert story("oscillation")[::2] == ([], "Refuted")
    assert e.Directed(2, 1, fake=True) in gallery_events("oscillation")


def test_lemma_4():
    assert story("lemma-4") == ([], {("m1", "rule-1")}, "Refuted")
    assert "320 &gt; 200" in page(example("lemma-4"))


def test_appendix():
    instance = example("appendix").instance
    makespans = [
        pebblepush.decide(instance, 8, algorithm=a, start="first").makespan
        for a in ("two-valued", "improved")
    ]
    assert makespans == [11, 9]


def test_gairing():
    assert "does not apply" in pebblepush.solve(example("gairing").instance).about["theorem"]
    assert len(of_kind(gallery_events("gairing"), e.Lifted)) >= 2
    assert story("gairing")[2] == "Scheduled"


def test_search():
    events = gallery_events("search")
    assert len(of_kind(events, e.Guess)) > 3
    assert events[-1].lower_bound == 39


@pytest.mark.parametrize("name", examples())
def test_the_page_has_a_step_for_each_event_with_the_line_that_caused_it(name):
    data = page_data(page(example(name)))
    assert len(data["steps"]) == len(gallery_events(name))
    for step in data["steps"]:
        function, line = step["code"][0]
        assert re.search(
            r"emit|activate|join|direct|push|scheduled|refuted|State",
            data["sources"][function].split("\n")[line],
        )


def test_sentences_use_the_users_units():
    shown = Example(
        "", "", build("1 a b", "0.7 c d", "0.3 c d", "0.25 a d", c=1), t=Decimal(1), beta="7/10"
    )
    assert "c joins level 0: it is overloaded, with 2 > 1.9." in [
        step["sentence"] for step in page_data(page(shown))["steps"]
    ]


@pytest.mark.parametrize("family", ["general", "two-valued", "identical", "large-weights", "chain"])
@pytest.mark.parametrize("seed", range(3))
def test_any_search_can_be_explained(family, seed):
    assert (
        page_data(page(Example("", "", generate(family, 5, seed).instance)))["steps"][-1]["kind"]
        == "search-ended"
    )


def test_large_runs_get_a_summary_or_a_limit(monkeypatch):
    html = page(Example("", "", generate("planted", 100).instance, start="greedy"))
    assert "This is a summary" in html
    assert {step["kind"] for step in page_data(html)["steps"]} == {
        "guess",
        "scheduled",
        "refuted",
        "search-ended",
    }
    monkeypatch.setattr(recording, "MOST_STEPS", 10)
    assert "checked but left out" in page(example("search"))
    with pytest.raises(pebblepush.InputError, match="at most"):
        page(Example("", "", pebblepush.Instance.from_lists([1], machines=20_001)))
