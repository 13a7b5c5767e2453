"""`pebblepush test`: a scheduler that is a separate program."""

import json
import os
import shlex
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

import pebblepush
from helpers import ROOT, WORKSHOP
from pebblepush import testing
from pebblepush.testing import programs

PYTHON = [sys.executable, "-I", "-S"]
GREEDY = [*PYTHON, str(ROOT / "examples" / "greedy_scheduler.py")]
FIRST_MACHINE = """
import json, os, sys, time
jobs = json.load(sys.stdin)["jobs"]
if len(jobs) >= 2:
    {flaw}
print(json.dumps(dict((job["id"], job["machines"][0]) for job in jobs)))
"""


def flawed_from_two_jobs(flaw):
    return [*PYTHON, "-c", FIRST_MACHINE.format(flaw=flaw)]


def field(ran, label):
    return next(line[13:] for line in ran.out.splitlines() if line.startswith(label))


@pytest.mark.slow
def test_a_program_is_caught_and_shrunk(cli):
    ran = cli("test", "--ratio", "7/5", "--family", "identical", "-o", "bad.json", "--", *GREEDY)
    assert ran.code == 1
    assert ran.out.endswith("FAILED: makespan 3 is above 7/5 times 2, which can be reached\n")
    assert pebblepush.read_instance("bad.json").weights == [1, 1, 2]
    again = cli(*shlex.split(field(ran, "to repeat"))[1:])
    assert (again.code, field(again, "instance")) == (1, field(ran, "instance"))
    assert cli("test", "--instance", "bad.json", "--ratio", "3/2", "--", *GREEDY).code == 0


@pytest.mark.slow
def test_the_printed_command_repeats_the_failure(cli):
    ran = cli("test", "--ratio", "3/2", shlex.join(GREEDY))
    command = field(ran, "to repeat").replace("| pebblepush", f"| {sys.executable} -m pebblepush")
    again = subprocess.run(command, shell=True, capture_output=True, text=True)
    assert again.returncode == ran.code == 1
    assert again.stdout.splitlines()[-1] == ran.out.splitlines()[-1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "verdict"),
    [([], "FOUND: the program's ratio is at least "), (["--ratio", 2], "PASSED: no instance")],
)
def test_a_search_that_finds_no_failure_ends_with_its_worst_case(cli, claim, verdict):
    ran = cli("test", *claim, "--family", "identical", "--examples", 1, "--", *GREEDY)
    assert ran.code == 0
    assert ran.out.splitlines()[-1].startswith(verdict)
    instance = pebblepush.Instance.from_document(json.loads(field(ran, "instance")))
    assert pebblepush.audit(instance, json.loads(field(ran, "best")), claim_optimal=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flaw", "fault", "shown"),
    [
        ("raise KeyError('\\x1b[2J')", "ended with exit code 1", "KeyError"),
        ("sys.exit('\\x1b[2Jsorry')", "ended with exit code 1", "\\x1b[2Jsorry"),
        ("os.kill(os.getpid(), 9)", "ended by signal 9", ""),
        ("sys.exit(print('thinking...'))", "not a schedule", "thinking..."),
        ("sys.exit()", "not a schedule", ""),
        ("jobs.pop()", "1 missing", '{"j0": "m0"}'),
    ],
)
def test_a_crash_or_bad_output_is_reported_with_a_shrunk_instance(cli, flaw, fault, shown):
    ran = cli("test", "--", *flawed_from_two_jobs(flaw))
    assert ran.code == 1
    assert fault in ran.out.splitlines()[-1]
    assert shown in ran.out.partition("to repeat")[0]
    assert "\x1b" not in ran.out
    assert len(json.loads(field(ran, "instance"))["jobs"]) == 2


def test_a_hang_is_reported_with_its_instance(cli):
    ran = cli("test", "--time-limit", 0.05, "--", "sleep", 600)
    assert ran.code == 1
    assert ran.out.endswith("FAILED: the program did not finish within 0.05 s\n")
    assert len(json.loads(field(ran, "instance"))["jobs"]) == 1


def test_a_program_is_stopped_with_its_children(cli):
    os.mkfifo("held")
    reader = os.open("held", os.O_RDONLY | os.O_NONBLOCK)
    ran = cli("test", "--instance", WORKSHOP, "--", "sh", "-c", "exec 3> held; sleep 600 & exit 7")
    assert "exit code 7" in ran.out
    os.set_blocking(reader, True)
    assert os.read(reader, 1) == b""  # which waits for as long as any child holds the other end
    os.close(reader)


def test_endless_output_is_cut_off(cli, monkeypatch):
    monkeypatch.setattr(programs, "MOST_OUTPUT_BYTES", 2**20)
    ran = cli("test", "--instance", WORKSHOP, "--time-limit", 600, "yes")
    assert ran.out.endswith("FAILED: the program wrote more than 1 MiB\n")


def test_silence_is_a_schedule_only_if_there_are_no_jobs(cli):
    ran = cli("test", "true")
    assert len(json.loads(field(ran, "instance"))["jobs"]) == 1


@pytest.mark.slow
def test_a_program_may_use_files_and_write_a_table(cli):
    Path("table.py").write_text(
        "import json, sys\n"
        "jobs = json.load(open(sys.argv[1]))['jobs']\n"
        "rows = [job['id'] + ',' + job['machines'][0] for job in jobs]\n"
        "open(sys.argv[2].removeprefix('--to='), 'w').write('\\n'.join(['job,machine', *rows]))\n"
        "print('done')\n"
    )
    ran = cli("test", "--examples", 1, "--", *PYTHON, "table.py", "{instance}", "--to={schedule}")
    assert ran.code == 0
    assert "did not write the file" in cli("test", "--", "true", "{schedule}").out


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["./no-such-program"], "./no-such-program: cannot run it"),
        (["--ratio", "1/2", "true"], "no scheduler does better than 1"),
        (["--family", "grid", "true"], "one of restricted, identical"),
        (["--examples", 0, "true"], "examples: expected 1 to"),
        (["-o", "mine.py", "--", "python", "mine.py"], "also uses that file"),
    ],
)
def test_bad_usage_blames_no_program(cli, arguments, complaint):
    ran = cli("test", *arguments)
    assert (ran.code, ran.out) == (2, "")
    assert complaint in ran.err


def write_instances(folder, **weights):
    folder.mkdir(exist_ok=True)
    for name, listed in weights.items():
        (folder / f"{name}.json").write_text(
            pebblepush.Instance.from_lists(listed, machines=2).to_json()
        )


@pytest.mark.parametrize("given", [["suite"], ["suite/bad.json", "suite/good.json"]])
def test_every_given_instance_is_run(given, cli, tmp_path):
    write_instances(tmp_path / "suite", bad=[1, 1, 2], good=[0.5, 0.5])
    options = [word for path in given for word in ("--instance", path)]
    ran = cli("test", *options, "--ratio", "7/5", "--", *GREEDY)
    assert (ran.code, field(ran, "file").endswith("bad.json")) == (1, True)
    report = json.loads(cli("test", *options, "--ratio", "3/2", "--json", "--", *GREEDY).out)
    assert (report["status"], report["tried"]) == ("passed", 2)


def test_an_empty_folder_does_not_pass(cli, tmp_path):
    write_instances(tmp_path / "suite")
    assert cli("test", "--instance", "suite", "--", *GREEDY).code == 2


@pytest.mark.slow
def test_a_failure_is_saved_and_then_tried_first(cli, tmp_path):
    options = "--ratio", "7/5", "--regressions", "kept", "--json", "--family"
    first = json.loads(cli("test", *options, "identical", "--", *GREEDY).out)
    [saved] = (tmp_path / "kept").iterdir()
    assert (first["status"], first["instance"]) == ("failed", json.loads(saved.read_text()))
    with pytest.raises(testing.SchedulerError) as caught:
        testing.check_scheduler(testing.program(GREEDY), "7/5", examples=1, regressions="kept")
    assert caught.value.__notes__ == [f"The instance is {saved.relative_to(tmp_path)}"]


def test_a_path_keeps_its_backslashes_and_a_missing_script_is_no_failure(cli):
    ran = cli("test", "--", rf"{sys.executable} C:\work\x.py")
    assert (ran.code, r"C:\work\x.py: cannot run it" in ran.err) == (2, True)


def test_a_clash_with_or_tools_says_what_to_do(monkeypatch):
    monkeypatch.setitem(sys.modules, "mip", sys)
    monkeypatch.setitem(sys.modules, "ortools.graph.python.max_flow", None)
    with pytest.raises(ImportError, match="process of its own"):
        pebblepush.solve(pebblepush.read_instance(WORKSHOP))


@pytest.mark.parametrize(
    ("cause", "blamed"),
    [
        ("libOsiClp.so.1: undefined symbol: _ZNK18OsiSolverInterface14dfltRowColName", "mip"),
        ("libortools.so.10: undefined symbol: _ZN5Highs3runEv", "highspy"),
        ("DLL load failed", "highspy and mip"),
    ],
)
def test_of_two_solvers_the_one_that_clashes_is_named(cause, blamed, monkeypatch):
    def fail(module):
        raise ImportError(cause)

    monkeypatch.setitem(sys.modules, "mip", sys)
    monkeypatch.setitem(sys.modules, "highspy", sys)
    monkeypatch.setattr("pebblepush.support.or_tools.import_module", fail)
    with pytest.raises(ImportError, match=f"the solver that {blamed} loaded"):
        pebblepush.solve(pebblepush.read_instance(WORKSHOP))


@pytest.mark.parametrize("modules", ["highspy", "ortools.graph.python.max_flow, highspy"])
def test_highspy_and_or_tools_share_a_process(modules):
    solving = f"pebblepush.solve(pebblepush.read_instance({str(WORKSHOP)!r})).makespan"
    code = f"import {modules}, pebblepush; highspy.Highs(); print({solving})"
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert ran.stdout.splitlines()[-1] == "11.5"


@pytest.mark.parametrize("option", [["--instance"], ["--examples", 1, "--regressions"]])
@pytest.mark.parametrize("name", ["older/bad", "README-bad"])
def test_no_instance_in_a_folder_is_passed_over(option, name, cli, tmp_path):
    (tmp_path / "suite" / "older").mkdir(parents=True)
    (tmp_path / "suite" / "README.md").write_text("Cases that once failed.")
    write_instances(tmp_path / "suite", good=[1, 1], **{name: [1, 1, 2]})
    ran = cli("test", *option, "suite", "--ratio", "7/5", "--json", "--", *GREEDY)
    assert (ran.code, json.loads(ran.out)["file"]) == (1, f"suite/{name}.json")


@pytest.mark.parametrize("target", ["gone.json", ".."])
def test_a_link_that_leads_to_no_instance_does_not_pass(target, cli, tmp_path):
    write_instances(tmp_path / "suite", good=[1, 1])
    (tmp_path / "suite" / "link.json").symlink_to(target)
    ran = cli("test", "--instance", "suite", "--", *GREEDY)
    assert (ran.code, "link.json: it is not a plain file" in ran.err) == (2, True)


@pytest.mark.parametrize("option", [["--family", "graph"], ["--examples", 200], ["--no-zeros"]])
def test_a_search_that_would_not_be_made_is_refused(option, cli):
    ran = cli("test", "--instance", WORKSHOP, *option, "--", *GREEDY)
    assert (ran.code, "is for the search" in ran.err) == (2, True)


def test_a_pass_says_how_many_regressions_were_tried(cli, tmp_path):
    write_instances(tmp_path / "kept", one=[1], two=[1, 1])
    ran = cli("test", "--instance", WORKSHOP, "--regressions", "kept", "--", *GREEDY)
    assert field(ran, "regressions") == "2 tried from kept"
    ran = cli("test", "--instance", WORKSHOP, "--regressions", "kpet", "--", *GREEDY)
    assert (ran.code, f"there is no folder {tmp_path / 'kpet'}" in ran.err) == (0, True)
    with pytest.warns(pebblepush.InputWarning, match="there is no folder"):
        testing.check_scheduler(testing.program(GREEDY), examples=1, regressions="kpet")


def test_a_missing_script_behind_pythons_options_is_no_failure(cli, tmp_path):
    ran = cli("test", "--regressions", "kept", "--", *PYTHON, "gone.py")
    assert (ran.code, (tmp_path / "kept").exists()) == (2, False)


@pytest.mark.parametrize(
    ("command", "missing"),
    [
        ([*PYTHON, "-m", "gone"], "No module named gone"),
        ([*PYTHON, "-X", "utf8", "gone.py"], "gone.py"),
        (["env", *PYTHON, "gone.py"], "gone.py"),
        (["sh", "-c", "./gone"], "./gone"),
        (["./orphan"], "no-such-interpreter"),
    ],
)
def test_a_program_that_its_launcher_cannot_start_is_no_failure(command, missing, cli, tmp_path):
    (tmp_path / "orphan").write_text("#!/usr/bin/env no-such-interpreter\n")
    (tmp_path / "orphan").chmod(0o755)
    for given in [], ["--instance", WORKSHOP]:
        ran = cli("test", *given, "--regressions", "kept", "--", *command)
        assert (ran.code, ran.out, (tmp_path / "kept").exists()) == (2, "", False)
        assert missing in ran.err.partition("cannot run it: ")[2]


@pytest.mark.parametrize("flaw", ["import gone", "sys.exit(127)", "open(sys.argv[1])"])
def test_a_program_that_starts_and_then_misses_something_has_failed(flaw, cli):
    ran = cli("test", "--instance", WORKSHOP, "--", *flawed_from_two_jobs(flaw), "gone.py")
    assert ran.code == 1


def test_pytest_is_shown_what_a_program_wrote_as_it_crashed():
    scheduler = testing.program(flawed_from_two_jobs("sys.exit('too many jobs')"))
    with pytest.raises(programs.ProgramError, match="It wrote:\ntoo many jobs"):
        scheduler(pebblepush.read_instance(WORKSHOP))


def test_every_document_with_decimals_can_be_written_as_json():
    instance = pebblepush.read_instance(WORKSHOP)
    answer = pebblepush.solve(instance)
    report = pebblepush.audit(instance, answer.assignment)
    for value in instance, answer, pebblepush.decide(instance, 12), report:
        assert json.loads(value.to_json(), parse_float=Decimal) == value.to_document()
