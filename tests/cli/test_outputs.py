"""An output that cannot be what was asked for is refused before any work is done."""

import subprocess
import sys

import pytest

import pebblepush
from helpers import WORKSHOP, build
from pebblepush.solving import solver


@pytest.fixture
def without_solving(monkeypatch):
    monkeypatch.setattr(solver, "solve", lambda *_, **__: pytest.fail("the solver was started"))


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (["solve", WORKSHOP], "plan.pdf"),
        (["solve", WORKSHOP], "plan.XLSX"),
        (["decide", WORKSHOP, "--t", "12"], "plan.html"),
        (["audit", WORKSHOP, WORKSHOP.with_suffix(".sol")], "report.pdf"),
        (["export", WORKSHOP], "model.mps"),
        (["convert", WORKSHOP], "jobs.yaml"),
        (["explain", WORKSHOP], "page.pdf"),
        (["generate", "planted"], "jobs.csv"),
        (["vectors"], "vectors.json.gz"),
    ],
)
def test_a_suffix_that_names_another_format_is_refused(
    cli, tmp_path, without_solving, command, name
):
    ran = cli(*command, "-o", name)
    assert (ran.code, list(tmp_path.iterdir())) == (2, [])
    assert f"{name}: cannot write" in ran.err


def test_python_refuses_such_a_suffix_too(tmp_path):
    instance = build("1 a b")
    for made in pebblepush.solve(instance), pebblepush.explain(instance):
        with pytest.raises(pebblepush.InputError, match=r"cannot write \.pdf"):
            made.save(tmp_path / "a.pdf")
        made.save(tmp_path / "a.out")


def test_a_read_only_file_is_left_as_it_is(cli, tmp_path, without_solving):
    kept = tmp_path / "kept.json"
    kept.write_text("mine")
    kept.chmod(0o444)
    for command in ["solve", WORKSHOP], ["vectors"]:
        ran = cli(*command, "-o", kept)
        assert (ran.code, kept.read_text()) == (2, "mine")
        assert "the file is read-only" in ran.err


def test_a_read_only_folder_is_noticed_before_solving(cli, tmp_path, without_solving):
    folder = tmp_path / "locked"
    folder.mkdir(mode=0o555)
    ran = cli("solve", WORKSHOP, "-o", folder / "a.json")
    assert (ran.code, "its folder is read-only" in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("closed", "code", "complaint"),
    [(">&-", 2, "error: standard output is closed\n"), ("2>&-", 0, ""), (">&- 2>&-", 2, "")],
)
def test_a_closed_stream_is_never_taken_for_a_refutation(closed, code, complaint):
    script = f'"$0" -m pebblepush solve "$1" {closed}'
    ran = subprocess.run(
        ["sh", "-c", script, sys.executable, WORKSHOP], capture_output=True, text=True
    )
    assert (ran.returncode, ran.stderr) == (code, complaint)
