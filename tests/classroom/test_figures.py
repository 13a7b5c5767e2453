import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from helpers import WORKSHOP
from page_reading import foreign_log, push_without_room
from pebblepush.classroom.figures.shapes import Curve, Label
from pebblepush.classroom.figures.svg import svg
from pebblepush.classroom.stills import figure_at
from pebblepush.gallery import examples
from pebblepush.pages.running import record_run


def texts_in(path):
    return [node.text for node in ElementTree.parse(path).findall("{*}text")]


@pytest.mark.parametrize("name", examples())
def test_every_step_of_the_gallery_is_drawn_within_its_figure(name):
    recording = record_run(examples()[name]).recording
    for number in range(1, len(recording.steps) + 1):
        figure = figure_at(recording, number)
        labels = [shape for shape in figure.shapes if isinstance(shape, Label)]
        assert {label.text for label in labels} >= set(recording.words.instance.machines)
        assert all(0 < label.centre.x < figure.width for label in labels)
        assert all(0 < label.centre.y < figure.height for label in labels)
    assert ElementTree.fromstring(svg(figure)).findtext("{*}title") == figure.caption


@pytest.mark.parametrize("name", examples())
def test_only_a_machine_above_the_target_is_called_overloaded(name):
    frame = {}
    for step in record_run(examples()[name]).recording.steps:
        frame |= step.changes
        for key, drawn in frame.items():
            if re.fullmatch(r"m\d+", key) and drawn.get("note") == "overloaded":
                assert drawn["overloaded"], (step.scene.kind, key)


@pytest.mark.parametrize(("name", "number"), [("parallel-rocks", 2), ("lemma-4", 20)])
def test_no_arc_is_drawn_over_a_rocks_label(name, number):
    shapes = figure_at(record_run(examples()[name]).recording, number).shapes
    last_arc = max(at for at, shape in enumerate(shapes) if isinstance(shape, Curve))
    later = {shape.text[:3] for shape in shapes[last_arc:] if isinstance(shape, Label)}
    assert later >= {"r1:", "r2:"}


def test_the_trace_and_the_figure_number_their_steps_alike(cli):
    said = cli("explain", "gallery:rule-2", "-o", "figure.svg").out.splitlines()[-2]
    number, caption = said.split()[1], said.partition(": ")[2]
    cli("explain", "gallery:rule-2", "-o", "trace.txt")
    trace = " ".join(Path("trace.txt").read_text("utf-8").split())
    assert f" {number} {caption}" in trace
    assert "VERIFIED" in trace
    assert "</" not in trace
    assert "level 0" in texts_in("figure.svg")
    cli("explain", "gallery:rule-2", "-o", "figure.svg", "--step", 1)
    assert "level 0" not in texts_in("figure.svg")


def test_a_trace_ends_with_the_usual_result_and_the_schedule(cli):
    cli("explain", WORKSHOP, "-o", "trace.txt")
    trace = " ".join(Path("trace.txt").read_text("utf-8").split())
    ending = trace.rpartition("VERIFIED")[2]
    assert "a bad start on purpose" in ending
    assert "solve --paper ends at makespan 11.5" in ending
    assert "lathe | 2.5 | spindle" in ending


def test_a_trace_marks_steps_that_are_left_out_where_they_fall(cli, monkeypatch):
    monkeypatch.setattr("pebblepush.pages.recording.MOST_STEPS", 5)
    cli("explain", "gallery:rule-2", "-o", "trace.txt")
    assert re.search(r"but left out: \d+\n +6  ", Path("trace.txt").read_text("utf-8"))


def test_the_trace_of_a_refused_log_points_to_its_own_step(cli):
    cli("explain", foreign_log(Path("run.jsonl"), push_without_room), "-o", "trace.txt")
    trace = Path("trace.txt").read_text("utf-8")
    number = re.search(r"(\d+)  The paper does not allow the step on line", trace)[1]
    assert trace.endswith(f"REJECTED: see step {number}\n")


@pytest.mark.parametrize(
    ("changed", "reason"),
    [
        ('"destination": "d"', "Gairing et al. requires that the job may go to v."),
        ('"destination"', "The trouble is in line 9: not a whole JSON record"),
    ],
)
def test_the_trace_of_a_refused_log_says_why(cli, changed, reason):
    cli("decide", "gallery:gairing", "--t", 6, "--start", "first", "--log", "run.jsonl")
    log = Path("run.jsonl")
    log.write_text(log.read_text().replace('"destination": "b"', changed, 1))
    cli("explain", log, "-o", "trace.txt")
    assert reason in " ".join(Path("trace.txt").read_text("utf-8").split())


def test_names_stay_text(cli):
    names = ["<script>&", r"\input{x}%"]
    Path("odd.json").write_text(json.dumps({"jobs": [{"id": "j", "weight": 1, "machines": names}]}))
    cli("explain", "odd.json", "-o", "figure.svg")
    assert set(names) <= set(texts_in("figure.svg"))
    cli("explain", "odd.json", "-o", "figure.tex")
    picture = Path("figure.tex").read_text("utf-8").partition("\n")[2]
    assert r"\textbackslash{}input\{x\}\%" in picture
    assert r"\input" not in picture


@pytest.mark.parametrize(("output", "step"), [("a.svg", 0), ("a.svg", 9999), ("a.html", 1)])
def test_a_step_that_cannot_be_drawn_is_refused(cli, output, step):
    ran = cli("explain", "gallery:rule-2", "-o", output, "--step", step)
    assert (ran.code, "--step" in ran.err, Path(output).exists()) == (2, True, False)


@pytest.mark.parametrize("name", ["run.jsonl", "run.log"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_explain_reads_every_encoding_that_replay_does(cli, name, encoding):
    cli("decide", "gallery:rule-2", "--t", 100, "--log", name)
    mark = "" if encoding == "utf-8-sig" else "\ufeff"
    Path(name).write_bytes((mark + Path(name).read_text()).encode(encoding))
    assert cli("replay", name).code == 0
    assert cli("explain", name, "-o", "trace.txt").code == 0
    assert "A step log" in Path("trace.txt").read_text("utf-8")
