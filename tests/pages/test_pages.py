"""`explain`: the page holds what the run did, for our own runs and for logs."""

import html
import inspect
import json
import re
from decimal import Decimal

import pytest

import pebblepush
from helpers import WORKSHOP, build, events_of, gallery_events, of_kind
from page_reading import STORED_LOG, first_step, foreign_log, page_data, push_without_room, said
from pebblepush.gallery import Example, example, examples
from pebblepush.instance.paper import reference_instance
from pebblepush.pages import recording, watching
from pebblepush.pages.board import Board
from pebblepush.pages.glossary import marked_up, with_symbols_marked
from pebblepush.pages.lines import line_of
from pebblepush.pages.listings import listing
from pebblepush.pages.page import page, page_of
from pebblepush.pages.resources import texts
from pebblepush.testing import generate
from pebblepush_reference import events as e

EARLY_ENDINGS = {
    "Job j0 alone weighs 5. So OPT > 4.": (build("5 a b"), 4),
    "The dedicated load of a alone is 9. So OPT > 6.": (build("5 a b", a=9), 6),
    "There are 3 rocks among the 2 machines a and b.": (build(*["5 a b"] * 3, "2 a b"), 6),
    "a carries at least 7. So OPT > 6.": (build("5 a b", "5 a b", "2 a b", a=2), 6),
    "more jobs than machines, 3 against 2": (build(*["4 a b"] * 3), 7),
    "Each job has found a machine of its own": (build("4 a b", "4 a b"), 7),
    "at least 18 on a and b, which within t can hold only 12": (build(*["3 a b"] * 6), 6),
    "Even with no pebble, there is too much for a and b": (build("5 a b", "2 c d", a=5, b=5), 6),
}


def all_lines():
    return {line.id: line for key in texts("figures") for line in listing(key).lines}


def test_no_tie_between_pseudocode_and_source_is_stale():
    assert [name for name, line in all_lines().items() if line.number is None] == []


def lines_on_the_stack():
    frame, places = inspect.currentframe(), set()
    while frame is not None:
        places.add((frame.f_code.co_qualname, frame.f_lineno))
        frame = frame.f_back
    return places


def test_the_line_marked_for_an_event_is_the_one_that_is_running():
    lines, met = all_lines(), set()
    runs = [(x.instance, x.t, x.algorithm, x.beta) for x in examples().values()]
    runs += [(instance, t, None, None) for instance, t in EARLY_ENDINGS.values()]
    for instance, *options in runs:
        boards = [None]

        def listen(event, instance=instance, boards=boards):
            line = lines[line_of(event, boards[-1])]
            assert (line.function.name, line.number) in lines_on_the_stack(), (event, line.id)
            met.add(line.id)
            if isinstance(event, e.Guess):
                boards.append(Board(reference_instance(instance), event))
            boards[-1].apply(event)

        events_of(instance, *options, listener=listen)
    of_inserted_steps = {step["line"] for step in texts("steps").values() if "line" in step}
    assert met | of_inserted_steps == {name for name in lines if not name[-1].isdigit()}


def test_every_text_names_only_terms_of_the_glossary():
    steps = texts("steps").values()
    sentences = [*texts("phrases").values(), *[step.get("why", "") for step in steps]]
    sentences += [text for step in steps for text in step.get("without-rocks", {}).values()]
    sentences += [step["says"] for step in steps]
    assert [text for text in sentences if re.search(r"[][*]", marked_up(text))] == []


def test_the_set_a_is_a_symbol_and_the_article_is_not():
    html = with_symbols_marked("A rock weighs w(vu) > w. A machine of A has load ≤ |A|·t.")
    assert re.findall(r'data-term="([\w-]+)', html) == ["light-weight", "activated", "activated"]


@pytest.mark.parametrize("name", examples())
def test_the_page_has_every_push_and_opens_every_check(name):
    data = page_data(page(example(name)))
    kinds = [step["kind"] for step in data["steps"]]
    assert kinds.count("pushed") == len(of_kind(gallery_events(name), e.Pushed))
    assert all(kinds[at - 1] == "question" for at, kind in enumerate(kinds) if kind == "pushed")
    assert [claim["statement"] for claim in data["claims"] if claim["item"] is None] == []
    assert data["steps"][-1]["verdict"].startswith("VERIFIED")


@pytest.mark.parametrize("expected", EARLY_ENDINGS)
def test_each_kind_of_ending_is_put_in_words(expected):
    instance, t = EARLY_ENDINGS[expected]
    assert expected in said(page_data(pebblepush.explain(instance, t).html)["steps"][-1])


def test_sentences_use_the_users_units():
    instance = build("1 a b", "0.7 c d", "0.3 c d", "0.25 a d", c=1)
    shown = pebblepush.explain(instance, Decimal(1), beta=0.7, start="first")
    assert "c is overloaded: 2 > 1.9." in said(first_step(shown.html, "overloaded"))


def test_a_threshold_with_no_decimal_form_is_cut_and_says_so():
    shown = pebblepush.explain(build("100 a b"), 100, beta="4/7")
    assert "makespan at most 185.71…," in said(first_step(shown.html, "guess"))


@pytest.mark.slow
@pytest.mark.parametrize("family", ["general", "two-valued", "identical", "large-weights", "chain"])
@pytest.mark.parametrize("seed", range(2))
def test_any_search_can_be_explained(family, seed):
    shown = pebblepush.explain(generate(family, 5, seed).instance)
    assert page_data(shown.html)["steps"][-1]["kind"] == "search-ended"


def pushes_in_opening_guess(text):
    data = page_data(text)
    return data["guesses"][data["steps"][data["opensAt"]]["guess"]]["pushes"]


def test_a_start_that_is_asked_for_is_kept_although_it_shows_no_push():
    instance = pebblepush.read_instance(WORKSHOP)
    text = pebblepush.explain(instance, start="greedy").html
    assert (pushes_in_opening_guess(text), "This run needs no push" in text) == (0, True)


def test_pebbles_are_crowded_if_no_named_start_leads_to_a_push():
    instance = build(*[f"3 m{k} hub" for k in range(12)])
    text = pebblepush.explain(instance, 33, algorithm="gairing").html
    assert pushes_in_opening_guess(text) > 0
    assert "The pebbles start crowded" in text


def test_where_no_start_leads_to_a_push_fewer_jobs_are_made_rocks():
    instance = pebblepush.read_instance(WORKSHOP)
    as_asked = pebblepush.explain(instance, algorithm="general").html
    assert pushes_in_opening_guess(as_asked) == 0
    assert "from any of the starts that were tried" in as_asked
    chosen = pebblepush.explain(instance).html
    assert pushes_in_opening_guess(chosen) > 0
    assert "more jobs count as pebbles here" in chosen


def test_a_large_instance_gets_a_summary():
    text = pebblepush.explain(generate("planted", 100).instance).html
    assert "This is a summary" in text
    kinds = {step["kind"] for step in page_data(text)["steps"]}
    assert kinds == {"guess", "scheduled", "refuted", "search-ended"}


def test_a_long_run_keeps_its_opening_guess_and_each_ending(monkeypatch):
    whole = page_data(page(example("search")))
    monkeypatch.setattr(recording, "MOST_OTHER_STEPS", 5)
    text = page(Example("", "", example("search").instance, beta="9/10"))
    data = page_data(text)
    assert "checked but left out" in text
    assert len(data["steps"]) < len(whole["steps"])
    assert [x["outcome"] for x in data["guesses"]] == [x["outcome"] for x in whole["guesses"]]
    assert "pushed" in [step["kind"] for step in data["steps"][data["opensAt"] :]]


def test_too_large_an_instance_is_refused():
    with pytest.raises(pebblepush.InputError, match="at most"):
        pebblepush.explain(pebblepush.Instance.from_lists([1], machines=20_001))


@pytest.mark.parametrize("name", ["instance", "t", "beta", "algorithm", "start", "seed"])
def test_a_wrong_type_is_named(name):
    arguments = {"instance": build("5 a b")} | {name: [1]}
    with pytest.raises(pebblepush.InputError, match=f"^{name}: "):
        pebblepush.explain(**arguments)


def test_a_page_is_saved_whole(tmp_path):
    shown = pebblepush.explain(pebblepush.read_instance("gallery:rule-2"))
    shown.save(tmp_path / "page.html")
    assert (tmp_path / "page.html").read_text("utf-8") == page(example("rule-2"))
    with pytest.raises(pebblepush.InputError, match=r"^path: "):
        shown.save(3)


def test_an_answer_shows_itself_in_a_notebook_with_ids_as_text():
    instance = pebblepush.Instance.from_lists([2, 3], [["<i>"], ["b"]], jobs=["<script>", "x"])
    shown = pebblepush.solve(instance, paper=True)._repr_html_()
    assert not re.search("<script>|<i>", shown)
    assert "VERIFIED: makespan 3" in shown
    assert re.search("<i>.*<script>", html.unescape(shown))


def log_page(path):
    return page_of(watching.record_log(path), "log")


@pytest.mark.parametrize(
    "path", sorted(STORED_LOG.parent.glob("log-*.jsonl")), ids=lambda x: x.name
)
def test_each_stored_log_can_be_watched(path):
    assert page_data(log_page(path))["steps"][-1]["verdict"].startswith("VERIFIED")


def test_a_log_without_checks_or_causes_tells_the_same_story(tmp_path):
    def story(text):
        return [(step["line"], said(step), step["changes"]) for step in page_data(text)["steps"]]

    assert story(log_page(foreign_log(tmp_path / "run.jsonl"))) == story(page(example("rule-2")))


def test_any_wrong_step_ends_the_page_at_that_step(tmp_path):
    """Each line of a log in turn is left out, and then written twice."""
    path = foreign_log(tmp_path / "run.jsonl")
    lines = path.read_text("utf-8").splitlines(keepends=True)
    for at in range(1, len(lines) - 1):
        for copies in 0, 2:
            path.write_text("".join([*lines[:at], *[lines[at]] * copies, *lines[at + 1 :]]))
            recorded = watching.record_log(path)
            last = recorded.recording.steps[-1]
            assert (last.scene.kind, last.verdict) == ("refused", "")
            line = re.match(r"line \d+", recorded.fault)[0]
            assert line in last.scene.told.sentence or "stops here" in last.scene.told.sentence


def test_a_long_log_keeps_the_steps_before_its_refusal(tmp_path, monkeypatch):
    monkeypatch.setattr(watching, "MOST_STEPS", 8)
    steps = page_data(log_page(foreign_log(tmp_path / "run.jsonl", push_without_room)))["steps"]
    kinds = [step["kind"] for step in steps]
    assert kinds == ["guess", "reachable", "round-ended", "explore-ended", "refused"]
    assert [step["leftOut"] for step in steps] == [0, 13, 0, 0, 0]


def test_explain_knows_a_log_by_its_first_line_and_reports_the_refusal(cli, tmp_path):
    foreign_log(tmp_path / "run.txt", push_without_room)
    ran = cli("explain", "run.txt", "-o", "page.html")
    assert ran.code == 0
    assert ran.out == cli("replay", "run.txt").out + "wrote page.html\n"


def test_explain_refuses_what_cannot_apply_to_a_log(cli, tmp_path):
    foreign_log(tmp_path / "run.jsonl")
    ran = cli("explain", "run.jsonl", "--t", "5", "-o", "page.html")
    assert (ran.code, "--t: run.jsonl is a step log" in ran.err) == (2, True)
    assert cli("explain", "run.jsonl", "-o", "run.jsonl").code == 2
    (tmp_path / "bad.jsonl").write_text(json.dumps({"step": "guess"}))
    ran = cli("explain", "bad.jsonl", "-o", "page.html")
    assert (ran.code, "bad.jsonl: line 1" in ran.err) == (2, True)
    assert not (tmp_path / "page.html").exists()


def test_a_changed_example_loses_the_words_about_its_own_run(cli, tmp_path):
    assert cli("explain", "gallery:rule-2", "--t", "200", "-o", "page.html").code == 0
    text = (tmp_path / "page.html").read_text("utf-8")
    assert "drawn in too" not in text
    assert not any("lesson" in step for step in page_data(text)["steps"])
