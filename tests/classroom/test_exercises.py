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
