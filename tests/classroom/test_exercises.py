"""Set EXERCISE_SEEDS=200 for the long run."""

import json
import os
import re
from pathlib import Path

import pytest

from pebblepush.classroom.exercises.sheets import sheet_files

SEEDS = range(int(os.environ.get("EXERCISE_SEEDS", 4)))


def spoilt(cli, path, old, new):
    text = Path(path).read_text()
    assert old in text
    Path("solutions/spoilt.txt").write_text(text.replace(old, new, 1))
    ran = cli("replay", "solutions/spoilt.txt")
    assert ran.code == 1, ran.out + ran.err
    return ran.out


@pytest.mark.parametrize("seed", SEEDS)
def test_each_solution_is_accepted_and_a_spoilt_one_is_refused_for_its_reason(cli, seed):
    assert cli("exercises", "-o", ".", "--seed", seed).code == 0
    assert cli("replay", "solutions").out.endswith("VERIFIED: 4 verified, 3 skipped\n")
    assert cli("replay", "handout").out.endswith("REJECTED: 4 rejected, 7 skipped\n")
    marked = cli("exercises", "--mark", "handout", "solutions")
    assert marked.out.endswith("VERIFIED: 5 verified, 2 skipped\n")
    worked = Path("solutions/1-solutions.html").read_text("utf-8")

    path = "solutions/1-levels-answer.txt"
    machine = re.search(r"levels: .*(\w) 2", Path(path).read_text())[1]
    assert f"machine {machine} has level 2" in spoilt(cli, path, f" {machine} 2", f" {machine} 1")

    path = "solutions/1-allowed-answer.txt"
    no_room = re.search(r"<td>(p\d from \w to \w)</td><td>Machine \w has no room", worked)[1]
    assert "has no room" in spoilt(cli, path, "allowed: ", f"allowed: {no_room}, ")
    listed = Path(path).read_text().splitlines()[-1]
    assert "the list lacks" in spoilt(cli, path, listed, "allowed: none")

    path = "solutions/1-run-answer.txt"
    last_push = Path(path).read_text().splitlines()[-2]
    assert "has not ended" in spoilt(cli, path, f"{last_push}\nend", "end")
    assert "is not stuck" in spoilt(cli, path, "done", "stuck")

    path = "solutions/1-illegal-answer.txt"
    asked = re.findall(r"push: p\d from \w to \w", Path("handout/1-sheet.html").read_text("utf-8"))
    right = "\n".join(re.findall("push: .*", Path(path).read_text()))
    number, why = re.search(r"So push (\d), .*? is not allowed\. (.*?) Without", worked).groups()
    verdict = spoilt(cli, path, right, "\n".join(asked))
    assert f"push {number}: " in verdict
    assert why.replace("&gt;", ">") in verdict

    assert re.search(r"gives them less than this: r1 on \w, r2 on \w", worked)
    path = Path("solutions/1-count-answer.json")
    shown = cli("verify", "handout/1-count.json", path, "--show").out.splitlines()
    assert shown[-1] == "VERIFIED: OPT > 10"
    assert "is more than the room" in shown[-2]
    certificate = json.loads(path.read_text())
    path.write_text(json.dumps(certificate | {"activated": certificate["activated"][:1]}))
    shown = cli("verify", "handout/1-count.json", path, "--show").out.splitlines()
    assert shown[-1].startswith("REJECTED: confined-exceed-room")
    assert "is not more than the room" in shown[-2]

    assert Path("solutions/1-solutions.tex").read_bytes().isascii()
    assert Path("handout/1-sheet.tex").read_bytes().isascii()


def test_variants_differ_and_a_seed_repeats(cli):
    cli("exercises", "-o", "class", "--variants", 2)
    for name, text in sheet_files(0, 2):
        assert Path("class", name).read_text("utf-8") == text
        assert Path("class", name.replace("/2-", "/1-")).read_text("utf-8") != text


@pytest.fixture
def hand_in(cli):
    """Marks one answer to the sheet of seed 7. It is the handout's file, changed and added to."""
    cli("exercises", "-o", ".", "--seed", 7)
    Path("in/ada").mkdir(parents=True)

    def call(name, added, changes):
        given = Path("handout", name)
        text = given.read_text() if given.exists() else ""
        for old, new in changes.items():
            text = text.replace(old, new)
        Path("in/ada", f"ada_{name}").write_text(text + added)
        return cli("exercises", "--mark", "handout", "in")

    return call


PUSHES = "push: p4 to f\npush: p3 to d\npush: p7 to c\n"
EASY_START = {"p3 on c": "p3 on d", "p4 on d": "p4 on f", "p7 on e": "p7 on c"}


@pytest.mark.parametrize(
    ("kind", "added", "changes", "reason"),
    [
        ("run", "end: done", {"t: 10": "t: 13"}, "the guess or the algorithm is not"),
        ("run", "end: stuck", {"t: 10": "t: 7"}, "the guess or the algorithm is not"),
        ("run", "end: done", EASY_START, "line 4: this is not the start"),
        ("run", "allowed: p4 to f, p5 to f", {}, "a run to its end"),
        ("allowed", "levels: f 0, e 0, a 1, b 1, c 1, d 2", {}, "a line `allowed: ...`"),
    ],
)
def test_a_right_run_for_another_question_is_rejected(hand_in, cli, kind, added, changes, reason):
    ran = hand_in(f"1-{kind}-answer.txt", added, changes)
    assert (ran.code, reason in ran.out) == (1, True), ran.out
    Path("handout/own.txt").write_text(next(Path("in/ada").iterdir()).read_text())
    assert cli("replay", "handout/own.txt").code == 0


def test_a_certificate_for_a_smaller_t_is_rejected(hand_in):
    ran = hand_in("1-count-answer.json", '{"t": 3, "activated": []}', {})
    assert (ran.code, "with t = 10" in ran.out) == (1, True)


def test_a_students_copy_of_the_instance_plays_no_part(hand_in):
    hand_in("1-run.json", "", {'"weight": 3': '"weight": 1'})
    Path("in/ada/ada_1-run.json").rename("in/ada/1-run.json")
    assert hand_in("1-run-answer.txt", "end: done", {}).code == 1
    assert hand_in("1-run-answer.txt", PUSHES, {}).out.endswith("1 verified, 1 skipped\n")


@pytest.mark.parametrize(
    ("name", "cause"),
    [("2-run-answer.txt", "has no sheet 2"), ("my-answer.txt", "its name is not")],
)
def test_an_answer_to_no_exercise_is_unreadable(hand_in, name, cause):
    ran = hand_in(name, PUSHES, {})
    assert (ran.code, cause in ran.out) == (2, True)


@pytest.mark.parametrize("options", [[], ["-o", "a", "--json"], ["--mark", ".", ".", "--seed", 1]])
def test_writing_and_marking_are_not_mixed(cli, options):
    assert cli("exercises", *options).code == 2
