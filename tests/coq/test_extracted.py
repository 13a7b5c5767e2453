"""The program that is extracted from Coq, held against the verifier and the run-time checks."""

import subprocess
from decimal import Decimal
from random import Random

import pytest

import pebblepush
from helpers import ROOT, build, shipped_vectors
from log_comparison import as_far_as_read, honest_run, tampered_run, verdict_of_the_checks
from pebblepush import Instance
from pebblepush.coq import extracted, logs, results
from pebblepush.support.output import json_text
from pebblepush_proofs import coq_program
from pebblepush_proofs.coq_library import Build, CoqBuildError, Output
from pebblepush_proofs.coq_program import Program
from pebblepush_verifier import rule
from pebblepush_verifier.result import FORMAT_WITH_RULES, result_from_document
from program_comparison import agrees, answer_on, random_documents, verdict_of_verifier
from random_results import FORMAT

TRUE_BOUND = FORMAT | {"certificate": {"t": 4, "activated": []}}
STORED_LOGS = sorted((ROOT / "tests" / "stored").glob("log-*"))


@pytest.fixture(scope="module")
def program(coq):
    with coq_program.program(coq) as built:
        yield built


@pytest.fixture
def nothing_is_small(coq, monkeypatch):
    monkeypatch.setattr(results, "SMALL_ENTRIES", 0)
    monkeypatch.setattr(logs, "SMALL_STEPS", 0)


@pytest.mark.parametrize("version", [2, 3])
def test_every_vector_gets_its_verdict(version, program):
    codes = {"verified": 0, "rejected": 1, "malformed": 2}
    for vector in shipped_vectors(version):
        for part in "instance", "result":
            text = vector[f"{part}_text"] if part not in vector else json_text(vector[part])
            (program.folder / part).write_text(text, "utf-8")
        answer = program.run("verify", "instance", "result")
        assert answer.exit_code == codes[vector["verdict"]], vector["name"]


def test_it_agrees_with_the_verifier_on_the_files_and_as_they_are_written_again(program):
    random, verified = Random(0), 0
    for _ in range(400):
        instance, result = random_documents(random)
        verdict = verdict_of_verifier(instance, result)
        assert agrees(verdict, answer_on(program, instance, result)), (instance, result)
        parsed = Instance.from_document(instance), result_from_document(result)
        assert extracted.result_verdict(program, *parsed).status == verdict.status, parsed
        verified += bool(verdict)
    assert 50 < verified < 350


def test_it_agrees_with_the_run_time_checks(program):
    for seed in range(40):
        honest = honest_run(seed)
        for run in honest, tampered_run(honest, Random(seed)):
            verdict, _ = verdict_of_the_checks(run)
            assert logs.extracted_verdict(program, as_far_as_read(run, verdict)) == verdict, seed


@pytest.mark.parametrize("path", STORED_LOGS, ids=lambda path: path.name)
def test_it_reads_a_stored_log_and_misses_its_end(path, program):
    assert program.run("replay", str(path)).stdout.startswith("VERIFIED")
    lines = path.read_bytes().splitlines(keepends=True)
    (program.folder / "cut").write_bytes(b"".join(lines[:-1]))
    assert program.run("replay", "cut").exit_code == 1


@pytest.mark.parametrize(
    ("job", "code"),
    [
        (b'"id": "\\ud83d\\ude00\xc3\xa9", "weight": 0.5e1', 0),
        (b'"id": 7, "weight": 5, "note": ""', 0),
        (b'"id": "x", "weight": 4', 1),
        (b'"id": "x", "weight": 4, "w\\u0065ight": 5', 2),
        (b'"id": "x", "weight": 5, "machine": ["a"]', 2),
        (b'"id": "x", "weight": 5, "machines": ["c"]', 2),
        (b'"id": "x", "weight": 5,', 2),
        (b'"id": "x", "weight": -5', 2),
        (b'"id": "x", "weight": 05', 2),
        (b'"id": "x", "weight": NaN', 2),
        (b'"id": "x", "weight": 1e1000', 2),
        (b'"id": "x", "weight": 5}]} {', 2),
        (b'"id": 1.0, "weight": 5', 2),
        (b'"id": "\xc0\xaf", "weight": 5', 2),
        (b'"id": "\\ud83d", "weight": 5', 2),
        pytest.param(b'"id": ' + b"[" * 100_000, 2, id="deep"),
    ],
)
def test_it_reads_strictly(job, code, program):
    (program.folder / "i").write_bytes(b'{"machines": ["a", "b"], "jobs": [{' + job + b"}]}")
    (program.folder / "r").write_text(json_text(TRUE_BOUND))
    answer = program.run("verify", "i", "r")
    assert (answer.exit_code, answer.stderr.startswith("error: i: ")) == (code, code == 2)


@pytest.mark.parametrize("kind", ["hall", "values", "rules"])
def test_a_long_instance_needs_no_deep_stack(kind, program):
    machines = [str(v) for v in range(10_000)]
    ring = [[machines[v - 1], machines[v]] for v in range(len(machines))]
    rules = {
        "speeds": dict.fromkeys(machines[1:], 1) | {machines[0]: Decimal("1.25")},
        "max_jobs": dict.fromkeys(machines, 2),
        "together": [[j, j + 10_000] for j in range(10_000)],
        "apart": [[j, j + 1] for j in range(9_000)],
    }
    instance = Instance.from_lists(
        [1] * len(ring) * 2, ring * 2, **(rules if kind == "rules" else {})
    )
    values = {"values": dict.fromkeys(instance.jobs, 1), "caps": dict.fromkeys(machines, 1)}
    certificate = {"t": 1} | ({"activated": [], "hall": machines} if kind == "hall" else values)
    schedule = {job: choices[0] for job, choices in zip(instance.jobs, ring * 2, strict=True)}
    result = FORMAT | {"makespan": 2, "assignment": schedule, "certificate": certificate}
    if kind == "rules":
        result["format"] = FORMAT_WITH_RULES
    assert answer_on(program, instance.to_document(), result).accepted
    command = f"ulimit -s 128; ./{program.path.name} verify instance.json result.json"
    ran = subprocess.run(command, shell=True, cwd=program.folder, capture_output=True, text=True)
    assert ran.stdout == "VERIFIED: makespan 2, OPT > 1\n"


def test_the_verdicts_say_that_it_ran(nothing_is_small, cli):
    verdict = pebblepush.verify(build("5 a b"), TRUE_BOUND, coq=True)
    assert str(verdict) == "VERIFIED: OPT > 4; checked by Coq's extracted checker"
    ran = cli("replay", ROOT / "tests" / "stored" / "log-1-rule-2.jsonl", "--coq")
    assert ran.out.endswith("; checked by Coq's extracted checker\n")


@pytest.mark.parametrize(
    ("speed", "cap", "claims"),
    [
        (2, 1, {"certificate": {"t": 4, "activated": ["a"]}, "lower_bound": 4.5}),
        (0.5, 0, {"certificate": {"t": 4.5, "values": {"x": 1}}, "infeasible": True}),
    ],
    ids=["the unit", "the largest load"],
)
def test_a_speed_does_not_touch_a_job_with_its_own_times(speed, cap, claims, program):
    job = {"id": "x", "weights": {"a": 4.5}}
    document = {"jobs": [job], "speeds": {"b": speed}, "max_jobs": {"a": cap}}
    result = {"format": "pebblepush-result/3"} | claims
    verdict = verdict_of_verifier(document, result)
    assert verdict
    assert agrees(verdict, answer_on(program, document, result))
    parsed = Instance.from_document(document), result_from_document(result)
    assert extracted.result_verdict(program, *parsed) == verdict


def test_it_catches_a_fault_in_the_verifier(nothing_is_small, monkeypatch):
    monkeypatch.setattr(rule, "fits", lambda weight, dedicated, t: dedicated + weight < t)
    assert pebblepush.verify(build("4 a b"), TRUE_BOUND, coq=True).condition == "coq-agrees"


@pytest.mark.parametrize(
    "output",
    [Output(0, "", ""), Output(-9, "VERIFIED: OPT > 4", ""), Output(0, "VERIFIED: OPT > 3", "")],
)
def test_only_its_own_answer_counts(output, nothing_is_small, monkeypatch):
    monkeypatch.setattr(Program, "run", lambda *_, **__: output)
    assert pebblepush.verify(build("5 a b"), TRUE_BOUND, coq=True).status == "undecided"


def test_it_is_not_built_from_a_theorem_with_an_axiom(coq, monkeypatch):
    monkeypatch.setattr(coq_program, "EXTRACTION", "not in the cache")
    monkeypatch.setattr(Build, "run", lambda *_: Output(0, "Axioms:\nno : False\n", ""))
    with pytest.raises(CoqBuildError, match="rests on an axiom"), coq_program.program(coq):
        pytest.fail("it was built")
