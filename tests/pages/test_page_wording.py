"""A page's words fit the case at hand, and the tour teaches each thing before it uses it."""

import re
from fractions import Fraction

import pytest

import pebblepush
from helpers import WORKSHOP, build, gallery_events
from page_reading import first_step, foreign_log, page_data, plain, said
from pebblepush.gallery import Example, example
from pebblepush.pages import recording
from pebblepush.pages.lessons import lessons
from pebblepush.pages.page import page, page_of
from pebblepush.pages.watching import record_log
from pebblepush.support.wording import number_text

NO_ROCKS = {
    "a push": build(*["50 a b"] * 4),
    "a stuck run": build(*["50 a b"] * 7),
}


def part(text, name):
    return plain(re.search(rf'<(\w+) [^>]*id="{name}"[^>]*>(.*?)</\1>', text, re.DOTALL)[2])


def last_step(text):
    return page_data(text)["steps"][-1]


def test_a_run_from_a_bad_start_says_so_and_gives_the_usual_result():
    instance = pebblepush.read_instance(WORKSHOP)
    usual = number_text(pebblepush.solve(instance, paper=True).makespan)
    text = pebblepush.explain(instance).html
    assert f"makespan {usual}," not in said(last_step(text))
    assert "a bad start on purpose" in part(text, "comparison")
    assert f"solve --paper ends at makespan {usual}." in part(text, "comparison")


@pytest.mark.parametrize(
    ("jobs", "usual"), [(4, "gives makespan 100 for this guess"), (7, "refutes this guess")]
)
def test_one_guess_from_a_bad_start_is_compared_with_decide(jobs, usual):
    instance = build(*["50 a b"] * jobs)
    text = pebblepush.explain(instance, 100, beta="7/10").html
    assert usual in part(text, "comparison")


def test_a_start_that_was_asked_for_is_not_called_bad():
    text = pebblepush.explain(pebblepush.read_instance(WORKSHOP), start="first").html
    assert part(text, "comparison") == ""


def test_the_schedule_lists_jobs_with_one_machine_too():
    text = pebblepush.explain(build("5 a", "3 a b", "2 b", b=1), 6, start="greedy").html
    assert part(text, "schedule").endswith("a 5 j0 b 6 j1, j2 (it began with 1)")


def test_a_refuted_guess_lists_no_schedule():
    assert part(page(example("lemma-4")), "schedule") == ""


def test_opt_is_called_unknown_only_where_it_is():
    assert "never found" in said(last_step(page(example("search"))))
    ending = said(last_step(pebblepush.explain(build("4 a b", "4 a b")).html))
    assert "never found" not in ending
    assert "the best there is" in ending


@pytest.mark.parametrize("case", NO_ROCKS)
def test_a_run_without_rocks_speaks_of_them_only_to_say_so(case):
    text = pebblepush.explain(NO_ROCKS[case], 100, beta="7/10", start="first").html
    steps = page_data(text)["steps"]
    assert "question" in [step["kind"] for step in steps]
    assert [said(step) for step in steps if "rock" in said(step).lower()] == [
        "At this guess no job is a rock, so there are only pebbles to place."
    ]
    assert "rock" not in plain(text[text.index('id="intro"') : text.index('id="run"')])


@pytest.mark.parametrize("name", ["lemma-4", "rounding", "search"])
def test_a_summary_speaks_of_no_picture(name, monkeypatch):
    monkeypatch.setattr(recording, "MOST_MACHINES", 0)
    shown = example(name)
    text = page(Example("", "", shown.instance, shown.t, shown.beta, shown.algorithm))
    assert "This is a summary" in text
    assert [x for x in map(said, page_data(text)["steps"]) if "picture" in x] == []
    assert "a machine for its jobs" not in text


@pytest.mark.parametrize(
    ("name", "is_shared"), [("rock-cycle", True), ("rule-2", True), ("tight-2", False)]
)
def test_two_rocks_on_one_machine_are_remarked_on(name, is_shared):
    assert ("more than one rock" in said(last_step(page(example(name))))) == is_shared


def test_so_are_two_rocks_that_are_forced_to_one_machine():
    instance = build("80 a b", "80 b c", "100 a", "100 c", "20 a b", "20 c b")
    text = pebblepush.explain(instance, 100, beta="7/10", start="first").html
    forced = [said(step) for step in page_data(text)["steps"] if step["kind"] == "forced"]
    assert ["b has more than one rock" in words for words in forced] == [False, True]


def test_a_bad_system_with_no_rock_is_explained():
    assert "a system by itself" in said(first_step(page(example("good-system")), "bad-system"))
    assert "A machine with no rock is a system by itself" in lesson_texts()[0]


def test_a_tree_that_one_machine_makes_bad_is_explained_and_bad_systems_are_counted():
    instance = build("7 a b", *["3 a c"] * 6, *["3 d c"] * 6)
    text = pebblepush.explain(instance, 10, algorithm="two-valued", start="first").html
    assert "2 systems are bad" in said(first_step(text, "explore-started"))
    assert "past the target with no rock, as 18 > 15" in said(first_step(text, "bad-system"))


def lesson_texts():
    return [plain(" ".join(lesson.paragraphs)) for lesson in lessons()]


def test_a_lesson_that_changes_beta_says_so():
    before = None
    for lesson, text in zip(lessons(), lesson_texts(), strict=True):
        beta = gallery_events(lesson.name)[0].beta if lesson.example.t else lesson.example.beta
        if beta is not None and Fraction(beta) != before:
            before = Fraction(beta)
            stated = re.findall(r"β = (\d+(?:[./]\d+))", text)
            assert before in map(Fraction, stated), lesson.name


def test_each_algorithm_is_named_and_condition_4_is_taught_in_its_first_lesson():
    texts = lesson_texts()
    first_general = next(k for k, lesson in enumerate(lessons()) if lesson.example.beta)
    assert "Algorithm 1" in texts[0]
    assert "Algorithm 2" in texts[first_general]
    assert "condition 4 is for a machine in the middle of a chain" in texts[first_general]


def test_a_log_with_a_broken_last_line_shows_the_steps_before_it(cli, tmp_path):
    path = foreign_log(tmp_path / "run.jsonl")
    whole = page_data(page_of(record_log(path), "log"))["steps"]
    lines = path.read_text("utf-8").splitlines(keepends=True)
    path.write_text("".join(lines[:12]) + lines[12][:15], "utf-8")
    ran = cli("explain", "run.jsonl", "-o", "page.html")
    assert (ran.code, ran.out.startswith("REJECTED: line 13")) == (0, True)
    *before, last = page_data((tmp_path / "page.html").read_text("utf-8"))["steps"]
    assert len(before) >= 11
    assert list(map(said, before)) == list(map(said, whole[: len(before)]))
    assert "line 13: not a whole JSON record" in said(last)


def test_the_banner_of_a_refused_log_has_the_pages_own_step_and_units(tmp_path):
    instance = build("1 a b", "0.7 c d", "0.3 c d", "0.25 a d", c=1)
    path = tmp_path / "run.jsonl"
    pebblepush.decide(instance, 1, beta="7/10", start="first", log=path)
    log = path.read_text("utf-8")
    path.write_text(log.replace('"machine": "c", "level": 0', '"machine": "a", "level": 0'))
    text = page_of(record_log(path), "log")
    steps, banner = page_data(text)["steps"], part(text, "fault")
    assert "load = 0.25, target = 1.9" in banner
    assert plain(steps[-1]["why"]) in banner
    assert re.findall(r"step (\d+)", banner) == [str(len(steps))]
    assert "units of 1/20" in said(steps[-1])


def test_a_step_out_of_place_is_told_what_could_have_come(tmp_path):
    path = foreign_log(tmp_path / "run.jsonl", lambda records: records.pop(3))
    assert "Expected here: started." in said(last_step(page_of(record_log(path), "log")))


def test_a_notebook_that_drops_the_frame_still_shows_a_hint():
    cell = pebblepush.explain(example("tight-1").instance)._repr_html_()
    assert "not trusted" in plain(re.sub("<iframe.*</iframe>", "", cell, flags=re.DOTALL))


def test_a_decision_shows_itself_in_a_notebook_with_ids_as_text():
    instance = pebblepush.Instance.from_lists([2, 3], [["<i>"], ["b"]], jobs=["<script>", "x"])
    success, refutation = (pebblepush.decide(instance, t)._repr_html_() for t in (3, 2))
    assert not re.search("<script>|<i>", success + refutation)
    assert "makespan 3" in plain(success)
    assert "<i> <script>" in plain(success)
    assert "is refuted lower bound 3" in plain(refutation)
