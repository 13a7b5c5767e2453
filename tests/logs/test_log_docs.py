"""What docs/logs.md and docs/paper.md show is what the code does."""

import inspect
import json
import re
from typing import get_args

import attrs

import pebblepush
from helpers import ROOT
from log_comparison import honest_run
from pebblepush.logs.replay import replay
from pebblepush.logs.step_log import STEP_NAMES
from pebblepush_reference import events as e
from pebblepush_reference.orientation import forced_orientations
from tampering import legal_runs

PAGE = (ROOT / "docs" / "logs.md").read_text("utf-8")


def blocks(language):
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL))


def test_the_short_log_is_the_one_that_decide_writes(tmp_path):
    shown = [json.loads(line) for line in blocks("jsonl").splitlines()]
    instance, log = pebblepush.Instance.from_document(shown[0]["instance"]), tmp_path / "log"
    pebblepush.decide(instance, 10, beta="7/10", start="first", log=log)
    written = [json.loads(line) for line in log.read_text("utf-8").splitlines()]
    assert [record for record in written if "check" not in record] == shown


def test_the_short_log_passes_and_is_refused_as_shown_without_its_joined_line(tmp_path):
    log = tmp_path / "log"
    log.write_text(blocks("jsonl"))
    assert replay(log).fault is None
    log.write_text(re.sub(r'.*"joined".*\n', "", blocks("jsonl")))
    assert f"REJECTED: {replay(log).fault}\n" in blocks("text")


def grammar():
    """As a regular expression over step names, each followed by a comma."""
    rules = dict(re.findall(r"(\w+) += (.*)", blocks("grammar")))

    def expanded(word):
        if word[0] in rules:
            return "(?:" + re.sub(r"[\w-]+", expanded, rules[word[0]]).replace(" ", "") + ")"
        return f"(?:{word[0]},)"

    return re.compile(re.sub("Log", expanded, "Log"))


def test_runs_follow_the_grammar():
    runs = [events for _, events in legal_runs()] + [honest_run(seed).events for seed in range(30)]
    pattern = grammar()
    for events in runs:
        names = "".join(f"{STEP_NAMES[type(event)]}," for event in events)
        assert pattern.fullmatch(names + "end,"), names
    assert not pattern.fullmatch("guess,preprocessed,started,pushed,scheduled,end,")


def test_every_step_field_and_word_is_described():
    words = [*STEP_NAMES.values(), *get_args(e.Procedure), *get_args(e.Rule), *get_args(e.Reason)]
    for event_type in STEP_NAMES:
        words += attrs.fields_dict(event_type)
    assert [word for word in words if f"`{word}`" not in PAGE] == []


def test_the_notes_on_the_paper_quote_figure_5_as_it_is():
    assert inspect.getsource(forced_orientations) in (ROOT / "docs" / "paper.md").read_text("utf-8")
