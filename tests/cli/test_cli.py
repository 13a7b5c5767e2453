"""The commands as a user meets them: output, exit codes, and what happens when things break."""

import ctypes
import errno
import json
import os
import re
import resource
import signal
import subprocess
import sys
from random import Random

import pytest

import pebblepush
from helpers import WORKSHOP
from pebblepush.cli import pebblepush as group
from pebblepush.interrupts import ctrl_c_deferred
from pebblepush.support.output import json_text
from pebblepush_reference import general
from pebblepush_verifier import check

COMMAND = [sys.executable, "-m", "pebblepush"]


def test_solve_then_verify(cli):
    ran = cli("solve", WORKSHOP, "-o", "result.json")
    labels = [line[:13].strip() for line in ran.out.splitlines()[:-1] if line[0] != " "]
    assert [label for label in labels if label != "read as"] == [
        "instance",
        "makespan",
        "lower bound",
        "gap",
        "theorem",
        "why",
        "schedule",
        "loads",
        "checks",
    ]
    assert (ran.code, ran.out.splitlines()[-1]) == (0, "VERIFIED: makespan 11.5, OPT >= 11.5")
    assert cli("verify", WORKSHOP, "result.json", "--smtlib", "claims.smt2").code == 0
    assert cli("verify", "gallery:rule-1", "result.json").code == 1
    assert cli("verify", WORKSHOP, "result.json", "--timeout", "0").code == 3


def test_json_is_one_document_and_an_open_gap_is_said_to_be_open(cli):
    assert (
        json.loads(cli("solve", WORKSHOP, "--json", "--paper").out)["format"]
        == "pebblepush-result/1"
    )
    assert "still open at the time limit" in cli("solve", WORKSHOP, "--time-limit", "0").out


@pytest.mark.parametrize("gap", ["0.001", "0.1%", "1e-3", "1/1000"])
def test_a_gap_that_was_asked_for_ends_the_search(cli, tmp_path, gap):
    random = Random(0)
    weights = [random.randrange(10**15) for _ in range(60)]  # no search could close this
    instance = pebblepush.Instance.from_lists(weights, machines=7)
    (tmp_path / "i.json").write_text(json_text(instance.to_document()))
    ran = cli("solve", "i.json", "--gap", gap, "--time-limit", "600", "-o", "result.json")
    result = json.loads((tmp_path / "result.json").read_text())
    assert "within the gap asked for" in ran.out
    assert 1000 * result["lower_bound"] < 1000 * result["makespan"] <= 1001 * result["lower_bound"]


def test_decide_gives_a_schedule_or_a_certificate(cli):
    assert set(json.loads(cli("decide", WORKSHOP, "--t", "12", "--json").out)) >= {
        "assignment",
        "makespan",
    }
    refuted = json.loads(
        cli("decide", WORKSHOP, "--t", "9.7", "--beta", "0.6", "--json", "--seed", "1").out
    )
    assert "assignment" in refuted or refuted["certificate"]["t"] == 9.5
    ran = cli("decide", WORKSHOP, "--t", "8.7", "-o", "no.json")
    assert (ran.code, ran.out.splitlines()[-1]) == (0, "VERIFIED: OPT >= 9")


def test_convert_gives_the_example(cli):
    assert cli("convert", WORKSHOP).out == WORKSHOP.with_suffix(".json").read_text()


def test_convert_and_generate_write_the_shape_that_test_sends(cli, tmp_path):
    (tmp_path / "weights.txt").write_text("3 2")
    converted = json.loads(cli("convert", "weights.txt", "--machines", "a,b").out)
    generated = json.loads(cli("generate", "planted", "--machines", "2").out)
    for document in converted, generated:
        assert document["dedicated"] == dict.fromkeys(document["machines"], 0)
        assert all(job["machines"] == document["machines"] for job in document["jobs"])


def test_convert_does_not_list_a_great_many_machines_for_each_job(cli, tmp_path):
    (tmp_path / "weights.txt").write_text("3\n" * 1001)
    converted = json.loads(cli("convert", "weights.txt", "--machines", "1000").out)
    assert not any("machines" in job for job in converted["jobs"])


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "absent.csv"],
        ["solve", "."],
        ["solve", WORKSHOP, "-o", "no/such/folder.json"],
        ["solve", WORKSHOP, "-o", WORKSHOP],
        ["solve", WORKSHOP, "-o", "a.json", "--log", "a.json"],
        ["solve", WORKSHOP, "-o", "a.xlsx"],
        ["solve", WORKSHOP, "--time-limit", "nan"],
        ["solve", WORKSHOP, "--gap", "-0.1"],
        ["solve", WORKSHOP, "--gap", "nan"],
        ["solve", WORKSHOP, "--gap", "%"],
        ["solve", "gallery:nothing"],
        ["decide", WORKSHOP, "--t", "-1"],
        ["decide", WORKSHOP, "--t", "1e999999999"],
        ["decide", WORKSHOP, "--t", "9", "--beta", "4/0"],
        ["audit", WORKSHOP, WORKSHOP.with_suffix(".json")],
        ["convert", WORKSHOP, "-o", "a.csv"],
        ["decide", WORKSHOP, "--t", "1", "-o", "a.csv"],
        ["generate", "nothing"],
        ["generate", "planted", "--machines", "0"],
        ["replay", WORKSHOP],
        ["frobnicate"],
    ],
)
def test_bad_usage_exits_2_with_a_message(cli, arguments):
    ran = cli(*arguments)
    assert (ran.code, ran.out) == (2, "")
    assert "error" in ran.err.lower()


def test_ids_cannot_act_on_the_terminal(cli, tmp_path):
    instance = pebblepush.Instance.from_lists([1], [["\x1b[2J\ud800"]], jobs=["x\nVERIFIED"])
    (tmp_path / "i.json").write_text(json_text(instance.to_document()))
    out = cli("solve", "i.json").out
    assert "\x1b" not in out
    assert len(re.findall("^VERIFIED", out, re.MULTILINE)) == 1


def test_a_broken_invariant_exits_4_and_saves_the_input_and_the_log(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(general, "rule_2", lambda graph, v: None)
    options = "--t", "100", "--beta", "0.7", "--start", "first"
    ran = cli("decide", "gallery:rule-2", *options, "--log", "run.jsonl")
    assert (ran.code, ran.out) == (4, "")
    assert (
        "Rule 2 requires that no activation was skipped (level = 1, machines = ['m2'])" in ran.err
    )
    assert json.loads((tmp_path / "run.jsonl").read_text().splitlines()[-1])["holds"] is False
    (saved,) = tmp_path.glob("pebblepush-violation-*.json")
    assert cli("decide", saved, *options).code == 4


@pytest.mark.parametrize(("status", "code"), [("rejected", 4), ("undecided", 3)])
def test_an_unverified_answer_is_never_reported(cli, tmp_path, monkeypatch, status, code):
    monkeypatch.setattr(check, "verify", lambda *_: check.Verdict(status, "for the test"))
    ran = cli("solve", WORKSHOP, "-o", "result.json")
    assert (ran.code, ran.out, (tmp_path / "result.json").exists()) == (code, "", False)


@pytest.mark.parametrize(
    ("error", "code"), [(OSError(errno.ENOSPC, "No space left"), 2), (KeyboardInterrupt(), 3)]
)
def test_a_full_disk_or_ctrl_c_leaves_the_old_file(cli, tmp_path, monkeypatch, error, code):
    def fail(_):
        raise error

    (tmp_path / "result.json").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    assert cli("solve", WORKSHOP, "-o", "result.json").code == code
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"result.json": "old"}


@pytest.mark.parametrize(
    ("error", "cause", "code"),
    [
        (ImportError("initialization failed"), KeyboardInterrupt(), 3),
        (ctypes.ArgumentError("argument 1: KeyboardInterrupt: "), None, 3),
        (ctypes.ArgumentError("argument 1: TypeError: wrong type"), None, 4),
    ],
)
def test_ctrl_c_in_disguise_is_no_bug(cli, tmp_path, monkeypatch, error, cause, code):
    def fail(*_, **__):
        raise error from cause

    monkeypatch.setattr("pebblepush.solving.solver.solve", fail)
    assert cli("solve", WORKSHOP).code == code
    assert any(tmp_path.glob("pebblepush-violation-*")) == (code == 4)


def test_ctrl_c_waits_for_an_import_to_finish():
    previous, finished = signal.signal(signal.SIGINT, signal.default_int_handler), False
    try:
        with pytest.raises(KeyboardInterrupt), ctrl_c_deferred():
            finished = signal.raise_signal(signal.SIGINT) is None
        assert (finished, signal.getsignal(signal.SIGINT)) == (True, signal.default_int_handler)
    finally:
        signal.signal(signal.SIGINT, previous)


@pytest.mark.slow
def test_a_closed_pipe_gives_no_traceback():
    reading, writing = os.pipe()
    os.close(reading)
    ran = subprocess.run(
        [*COMMAND, "solve", WORKSHOP], stdout=writing, stderr=subprocess.PIPE, text=True
    )
    os.close(writing)
    assert (ran.returncode, ran.stderr) == (2, "error: output: Broken pipe\n")


@pytest.mark.slow
def test_on_a_terminal_there_is_progress_and_ctrl_c_gives_a_verified_answer(cli, tmp_path):
    weights = [pow(7, k, 2**61 - 1) for k in range(30, 130)]  # far too fine ever to close
    jobs = [{"id": k, "weight": weight} for k, weight in enumerate(weights)]
    (tmp_path / "hard.json").write_text(json.dumps({"machines": [*range(25)], "jobs": jobs}))
    ours, theirs = os.openpty()
    process = subprocess.Popen(
        [*COMMAND, "solve", "hard.json", "--time-limit", "300"],
        stdout=subprocess.PIPE,
        stderr=theirs,
        text=True,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    os.close(theirs)
    shown = b""
    while not re.search(rb"lower bound [1-9]", shown):
        shown += os.read(ours, 4096)
    process.send_signal(signal.SIGINT)
    out = process.communicate()[0]
    os.close(ours)
    assert (process.returncode, "still open when interrupted" in out) == (0, True)
    assert out.splitlines()[-1].startswith("VERIFIED")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("deep.json", "[" * 10**6),
        ("exponent.json", '{"jobs": [{"id": 1, "weight": 1e999999999, "machines": [1]}]}'),
        ("digits.json", '{"jobs": [{"id": 1, "weight": 0.' + "1" * 10**7 + ', "machines": [1]}]}'),
        ("digits.csv", "job,weight,machines\nj," + "1" * 10**7 + ",a"),
        ("header.hgr", "1 4000000000\n1 2\n"),
        (
            "header.mtx",
            "%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 1\n1 1\n",
        ),
        ("header.graph", "4000000 0\n"),
        ("sparse.json", None),
    ],
    ids=lambda value: str(value)[:14],
)
def test_input_past_a_limit_is_refused_under_caps_on_memory_and_time(tmp_path, name, text):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (2**29, 2**29))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    (path := tmp_path / name).write_text(text or "")
    if text is None:
        os.truncate(path, 2**33)
    ran = subprocess.run([*COMMAND, "solve", path], capture_output=True, text=True, preexec_fn=cap)
    assert (ran.returncode, len(ran.stderr.splitlines())) == (2, 1)


def test_help_has_an_example_for_each_command_and_loads_nothing_heavy(cli):
    for name in group.commands:
        assert f"pebblepush {name}" in cli("--help").out
        assert f"Example: pebblepush {name}" in cli(name, "--help").out
    loaded = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "pebblepush", "--help"],
        capture_output=True,
        text=True,
    ).stderr
    assert not {"z3", "numpy", "rich", "attrs"} & {line.split()[-1] for line in loaded.splitlines()}


def test_the_paper_alone_takes_a_theorem_and_counts_its_steps(cli):
    ran = cli("solve", "gallery:rule-2", "--paper", "--beta", "4/5", "--start", "first")
    assert "Theorem 2, ratio 29/15" in ran.out
    assert re.search(r"steps +guesses: [1-9]\d*; pushes: \d+", ran.out)
    assert cli("solve", "gallery:rule-2", "--beta", "4/5").code == 2


def test_decide_names_the_procedure_that_ran(cli):
    assert (
        "procedure    gairing" in cli("decide", WORKSHOP, "--t", 100, "--algorithm", "gairing").out
    )
