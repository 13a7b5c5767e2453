import json
import re
from pathlib import Path
from random import Random

import pytest

import pebblepush
from helpers import ROOT, build
from pebblepush.classroom.exercises.sampling import general_run, two_valued_run
from pebblepush.classroom.submitted import is_typed_run
from pebblepush_reference.invariants import Checker, Report, Violation

OPENING = "instance: jobs.json\nt: 10\nbeta: 7/10\nstart: j2 on b, j3 on c\n"


@pytest.fixture
def replay(cli):
    instance = build("10 a b", "8 a c", "5 b d", "2 c d", a=10, b=5)
    Path("jobs.json").write_text(instance.to_json())

    def call(text, *options, encoding="utf-8"):
        Path("run.txt").write_bytes(text.encode(encoding))
        return cli("replay", "run.txt", *options)

    return call


@pytest.mark.parametrize("push", ["push: j2 to d", "Push j2 b->d  # up", 'push: "j2" from b → d'])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_right_run_is_verified(replay, push, encoding):
    text = f"# mine\n{OPENING}levels: b 0, a = 0, d 1\nallowed: j2 to d\n{push}\nend: done"
    ran = replay(text.replace("\n", "\r\n"), encoding=encoding)
    assert ran.code == 0
    assert ran.out.endswith("it ends with a schedule\n")


@pytest.mark.parametrize(
    "lines",
    [
        "levels: b 0, a 0, d 1, c ∞",
        "levels: b 0, a 0\nlevels: d 1, c none",
        "push 1: j2 From b To d",
    ],
)
def test_a_right_answer_in_a_students_own_form_is_verified(replay, lines):
    ran = replay(OPENING.replace(", j3", "\nstart: j3") + lines)
    assert ran.code == 0, ran.out + ran.err


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        ("push: j0 to a", "line 5: push 1: j0 to a is not allowed. Job j0 is not a pebble"),
        ("push: j2 from a to d", "is on b, not on a"),
        ("push: j2 to b", "is on b already"),
        ("push: j2 to c", "may not use machine c"),
        ("push: j3 to d", "Machine c is not activated"),
        ("push: j2 to d\npush: j3 to d", "line 6: push 2: j3 to d is not allowed. The run is over"),
        ("levels: b 0, d 1", "machine a has level 0, as Rule 1"),
        ("levels: b 0, a 0, d 1, c 2", "machine c has no level"),
        ("levels: b 0, a 0, d ∞", "machine d has level 1"),
        ("allowed: j2 to d\nallowed: j3 to d", "Machine c is not activated"),
        ("end: stuck", "A push is still allowed: j2 to d"),
        ("", "stops too early"),
    ],
)
def test_the_first_wrong_line_is_named_by_replay_and_explain(replay, cli, lines, reason):
    ran = replay(OPENING + lines)
    assert (ran.code, reason in ran.out) == (1, True), ran.out
    for output in "page.html", "figure.svg":
        assert reason in cli("explain", "run.txt", "-o", output).out
        assert reason in Path(output).read_text("utf-8")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("push: j2 to d\nend: done", "there is no line `t: ...`"),
        ("levels: b 0, a 0, d 1", "there is no line `t: ...`"),
        (OPENING + "push: q to d", "line 5: the instance has no job 'q'"),
        (OPENING + "push: j2 to d, j3 to d", "line 5: expected one push"),
        (OPENING + "pish: j2 to d", "line 5: expected KEY"),
        (OPENING + "levels: b 0, b 1", "line 5: 'b' is given twice"),
        (OPENING + "push: j2 to d\nt: 11", "line 6: give `t` once"),
        (OPENING + "end: done\npush: j2 to d", "line 6: nothing may follow"),
        (OPENING.replace(", j3 on c", ""), "line 4: the start leaves out the pebble 'j3'"),
        (OPENING.replace("j3 on c", "j3 on a"), "line 4: pebble 'j3' may not use 'a'"),
        (OPENING.replace("jobs.json", "gone.json"), "line 1: no file 'gone.json'"),
        (OPENING.replace("beta: 7/10", "algorithm: gairing"), "line 3: this guess goes to"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(replay, text, cause):
    ran = replay(text)
    assert (ran.code, f"run.txt: {cause}" in ran.err) == (2, True), ran.err


def test_the_markers_instance_takes_the_place_of_the_students(replay):
    text = OPENING.replace("jobs.json", "gone.json") + "push: j2 to d"
    assert replay(text, "--instance", "jobs.json").code == 0


def test_the_verdict_shows_that_the_start_was_changed(replay):
    assert "start: each pebble on its first" in replay(OPENING + "push: j2 to d").out
    assert "start: the student's own" in replay(OPENING.replace("on b", "on d") + "end: done").out


def test_coq_checks_a_finished_typed_run(replay, coq):
    assert "Coq" in replay(OPENING + "push: j2 to d", "--coq").out
    assert replay(OPENING + "allowed: j2 to d", "--coq").code == 3


def is_accepted(run, move):
    checker = Checker(run.problem, Report())
    for event in run.events:
        checker(event)
    try:
        checker(move)
    except Violation:
        return False
    return True


@pytest.mark.parametrize("draw", [general_run, two_valued_run])
def test_a_push_meets_an_objection_exactly_if_the_checks_refuse_it(draw):
    random, pushes = Random(1), 0
    while pushes < 40:
        run = draw(random)
        while run.ending is None:
            accepted = [move for move in run.moves() if is_accepted(run, move)]
            assert accepted == run.allowed()
            assert accepted == [move for move in run.moves() if run.objection(move) is None]
            run.push(random.choice(accepted))
            pushes += 1


def test_a_folder_gets_a_line_for_each_file(replay, cli):
    Path("in/cy").mkdir(parents=True)
    assert cli("replay", "in").code == 2
    Path("in/al.txt").write_text(OPENING + "push: j2 to d")
    Path("in/bo.txt").write_text(OPENING + "push: j2")
    assert cli("replay", "in").code == 2
    Path("in/cy/run.txt").write_text(OPENING + "push: j3 to d")
    Path("in/di.json").write_text('{"t": 9, "activated": []}')
    Path("in/ed.json").write_text('{"t": 30, "activated": ["a"]}')
    ran = cli("replay", "in")
    assert ran.code == 1
    assert ran.out.endswith("REJECTED: 1 rejected, 1 unreadable, 1 verified, 2 skipped\n")
    ran = cli("verify", "jobs.json", "in", "--json")
    statuses = [file["status"] for file in json.loads(ran.out)["files"]]
    assert (ran.code, statuses) == (1, ["skipped"] * 3 + ["verified", "rejected"])


def printed_certificates():
    page = (ROOT / "docs" / "certificates.md").read_text("utf-8")
    return re.findall(r'^\{"t": .*', page, re.MULTILINE)


def named(weights, machines, jobs=None):
    return pebblepush.Instance.from_lists(weights, list(map(list, machines)), jobs=jobs)


COUNTED = named([10, 10, 3, 3, 3, 3], ["ab", "bc", "ac", "ac", "ac", "ac"])
FIVE = named([4, 4, 4, 4, 5], ["ab"] * 5, [f"j{k}" for k in range(1, 6)])


@pytest.mark.parametrize(
    ("at", "instance", "line"),
    [
        (0, named([2, 2, 2], ["ab"] * 3), "3 is more than 2 machines"),
        (1, COUNTED, "- 20 least offers of big jobs + 10 prices = 10"),
        (2, COUNTED, "12 is more than the room, 9"),
        (3, FIVE, "a can hold jobs worth 2, and its cap is 2"),
    ],
)
def test_the_documented_certificates_verify_as_printed(cli, at, instance, line):
    Path("jobs.json").write_text(instance.to_json())
    Path("bare.json").write_text(printed_certificates()[at])
    ran = cli("verify", "jobs.json", "bare.json", "--show")
    assert (ran.code, line in ran.out) == (0, True), ran.out
    assert pebblepush.verify(instance, "bare.json")


def test_a_bare_certificate_cannot_carry_other_claims():
    with pytest.raises(pebblepush.InputError, match="optimal"):
        pebblepush.verify(COUNTED, {"t": 10, "activated": ["a", "c"], "optimal": True})


def test_show_adds_up_a_schedule(cli):
    Path("jobs.json").write_text(FIVE.to_json())
    cli("solve", "jobs.json", "--paper", "-o", "result.json")
    assert re.search(r"load of \w: 4 \+", cli("verify", "jobs.json", "result.json", "--show").out)


@pytest.mark.parametrize("line", ["push: 12", "levels: 1.5 s", "allowed: 3", "start: 4"])
def test_a_list_of_timings_is_no_typed_run(cli, line):
    Path("timings.txt").write_text(f"build: 30\n{line}\n")
    assert not is_typed_run("timings.txt")
