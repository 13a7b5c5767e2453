"""The verifier's reader, its command, and what it does when z3 gives no answer."""

import itertools
import json
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import pytest
import z3

import pebblepush
from helpers import build
from pebblepush_verifier import InputError, check, documents, verify_files
from pebblepush_verifier import instance as instance_module
from pebblepush_verifier.__main__ import main
from pebblepush_verifier.documents import number, parse_json
from pebblepush_verifier.instance import Instance
from pebblepush_verifier.result import result_from_document

INSTANCE = """{"machines": ["a", "b", "c"], "dedicated": {"a": 2},
"jobs": [{"id": "j1", "weight": 5, "machines": ["a", "b"]}, {"id": "j2", "weight": 1.5}]}"""
RESULT = """{"format": "pebblepush-result/1", "makespan": 5, "lower_bound": 5,
"assignment": {"j1": "b", "j2": "c"}, "certificate": {"t": 4.5, "activated": []}}"""
JOB = {"id": "j", "weight": 1, "machines": ["a"]}


@pytest.fixture
def paths(tmp_path):
    (instance := tmp_path / "i.json").write_text(INSTANCE)
    (result := tmp_path / "r.json").write_text(RESULT)
    return str(instance), str(result)


def test_the_command_prints_one_verdict_line(paths, capsys):
    assert main([*paths]) == 0
    assert capsys.readouterr().out == "VERIFIED: makespan 5, OPT >= 5\n"
    assert main([*paths, "--smtlib"]) == 0
    assert capsys.readouterr().out.endswith("(check-sat)\n")
    assert main([paths[0], "absent.json"]) == 2
    assert capsys.readouterr().err == "error: absent.json: No such file or directory\n"


@pytest.mark.slow
def test_it_runs_alone_and_with_asserts_removed(paths, tmp_path):
    (forged := tmp_path / "forged.json").write_text(RESULT.replace('"j1": "b"', '"j1": "c"'))
    ran = subprocess.run(
        [sys.executable, "-O", "-m", "pebblepush_verifier", paths[0], forged],
        capture_output=True,
        text=True,
    )
    assert (ran.returncode, ran.stdout) == (1, "REJECTED: eligible: job 'j1' may not run on 'c'\n")


def test_every_truncation_of_a_result_fails(paths, tmp_path):
    for end in range(len(RESULT)):
        (cut := tmp_path / "cut.json").write_text(RESULT[:end])
        assert main([paths[0], str(cut)]) == 2


def test_a_time_out_is_undecided(paths):
    assert main([*paths, "--timeout", "0"]) == 3


def test_the_time_limit_also_covers_building_the_claims(paths, monkeypatch):
    clock = itertools.count()
    monkeypatch.setattr(check, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    assert verify_files(*paths, timeout=3).status == "undecided"
    assert next(clock) == 4


def test_unknown_is_undecided(paths, monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda self: z3.unknown)
    verdict = verify_files(*paths)
    assert (verdict.status, verdict.exit_code, bool(verdict)) == ("undecided", 3, False)


def test_an_interrupt_is_undecided(paths, monkeypatch):
    def interrupt(self):
        raise KeyboardInterrupt

    monkeypatch.setattr(z3.Solver, "check", interrupt)
    assert main([*paths]) == 3


@pytest.mark.parametrize("wrong", range(9))
def test_a_false_claim_is_found_and_named_in_any_batch(wrong, monkeypatch):
    monkeypatch.setattr(check, "BATCH", 4)
    assignment = {f"j{j}": "c" if j == wrong else "a" for j in range(9)}
    result = {"format": "pebblepush-result/1", "makespan": 0, "assignment": assignment}
    verdict = pebblepush.verify(build(*["0 a b"] * 9, c=0), result)
    assert verdict.reason == f"job 'j{wrong}' may not run on 'c'"


def test_a_repeated_machine_does_not_make_every_machine_eligible():
    result = {"format": "pebblepush-result/1", "makespan": 1, "assignment": {"j0": "b"}}
    assert pebblepush.verify(build("1 a a", b=0, c=0), result).condition == "eligible"


def test_decimals_are_scaled_in_loads_guesses_and_prices():
    instance = build("1.0 a b", "1.0 b c", *["0.3 a c"] * 4)
    group = {"machines": ["a", "c"], "prices": {"b": 1}}
    certificate = {"t": Decimal("1.05"), "activated": ["a", "c"], "groups": [group]}
    result = {"format": "pebblepush-result/1", "certificate": certificate}
    assert str(pebblepush.verify(instance, result)) == "VERIFIED: OPT > 1.05"
    assert str(pebblepush.verify(instance, result | {"lower_bound": 1.1})) == "VERIFIED: OPT >= 1.1"
    assert pebblepush.verify(instance, result | {"lower_bound": 1.11}).condition == "bound-follows"


def test_the_guess_is_scaled_before_the_rule_is_applied():
    result = {"format": "pebblepush-result/1", "certificate": {"t": 1.5, "activated": []}}
    assert pebblepush.verify(build("1.5 a b"), result).condition == "confined-exceed-room"
    claim = {"optimal": True, "lower_bound": 1.5, "certificate": {"t": 1, "activated": []}}
    assert pebblepush.verify(build("1.5 a b"), result | claim).condition == "optimal"


def test_a_schedule_alone_claims_no_bound():
    result = {"format": "pebblepush-result/1", "makespan": 1, "assignment": {"j0": "a"}}
    assert str(pebblepush.verify(build("1 a b"), result)) == "VERIFIED: makespan 1"


def test_z3_is_given_the_time_that_is_left(paths, monkeypatch):
    settings = []
    monkeypatch.setattr(check, "time", SimpleNamespace(monotonic=lambda: 0))
    monkeypatch.setattr(z3.Solver, "set", lambda self, **options: settings.append(options))
    assert verify_files(*paths, timeout=0.5)
    assert settings == [{"timeout": 500, "ctrl_c": False}]


def test_a_guarantee_is_held_exactly_in_decimals():
    result = {
        "format": "pebblepush-result/1",
        "makespan": 1.5,
        "lower_bound": 1,
        "assignment": {"j0": "a"},
        "certificate": {"t": 1, "activated": []},
    }
    assert pebblepush.verify(build("1.5 a b"), result | {"guarantee": "3/2"})
    assert not pebblepush.verify(build("1.5 a b"), result | {"guarantee": "149/100"})


def test_an_instance_is_read_as_written():
    read = Instance.from_document(parse_json(INSTANCE))
    assert read == Instance(
        ["a", "b", "c"], ["j1", "j2"], [10, 3], [(0, 1), range(3)], [4, 0, 0], 2
    )
    implied = Instance.from_document(
        {
            "dedicated": {"x": Decimal("0.25")},
            "jobs": [{"id": 7, "weight": 1, "machines": [1], "note": "n"}],
        }
    )
    assert implied == Instance(["1", "x"], ["7"], [4], [(0,)], [0, 1], 4)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ([], "instance: expected an object, found a list"),
        ({}, "missing key 'jobs'"),
        ({"jobs": [], "dedicted": {}}, "unknown key 'dedicted'"),
        ({"jobs": [], "name": {}}, "name: expected a string, found an object"),
        ({"jobs": [JOB | {"note": 1}]}, "note: expected a string"),
        ({"jobs": [JOB, JOB | {"id": "k"}, JOB | {"id": "k"}]}, "duplicate job id 'k'"),
        ({"jobs": [JOB | {"id": 1}, JOB | {"id": "1"}]}, "duplicate job id '1'"),
        ({"jobs": [], "machines": ["a", "a"]}, "duplicate machine id 'a'"),
        ({"jobs": [JOB], "machines": ["b"]}, "job 'j': unknown machine 'a'"),
        ({"jobs": [], "machines": [], "dedicated": {"z": 1}}, "dedicated: unknown machine 'z'"),
        ({"jobs": [JOB | {"machines": []}]}, "job 'j': it has no machine"),
        ({"jobs": [{"id": "j", "weight": 1}]}, "job 'j': it has no machine"),
        ({"jobs": [JOB | {"machines": "ab"}]}, "expected a list, found 'ab'"),
        ({"jobs": [JOB | {"id": True}]}, "an id must be a string or an integer"),
        ({"jobs": [JOB | {"weight": -1}]}, "job 'j', weight: -1 is negative"),
        ({"jobs": [JOB | {"weight": Decimal("-0.5")}]}, "-0.5 is negative"),
        ({"jobs": [JOB | {"weight": Decimal("NaN")}]}, "expected a number"),
        ({"jobs": [JOB | {"weight": "x" * 999}]}, r"found 'x{76}\.\.\.$"),
        ({"jobs": [], "dedicated": {"a": -1}}, "dedicated load of 'a': -1 is negative"),
    ],
)
def test_a_bad_instance_is_refused_with_place_and_cause(document, message):
    with pytest.raises(InputError, match=message):
        Instance.from_document(document)


@pytest.mark.parametrize(
    "change",
    [
        {"algorithm": 1},
        {"about": {"deep": []}},
        {"optimal": "yes"},
        {"guarantee": "1/0"},
        {"guarantee": "-2"},
        {"guarantee": 2},
        {"certificate": {"activated": []}},
        {"certificate": {"t": 1}},
        {"certificate": {"t": 1, "job": "j", "cases": {"a": 7}}},
        {"certificate": {"t": 1, "activated": [], "job": "j", "cases": {}}},
        {"certificate": {"t": 1, "activated": [], "groups": [{"prices": {}}]}},
    ],
)
def test_a_bad_result_is_refused(change):
    with pytest.raises(InputError, match=next(iter(change))):
        result_from_document(parse_json(RESULT) | change)


def test_case_depth_is_limited():
    def nested(depth):
        node = '{"activated": []}'
        for _ in range(depth):
            node = f'{{"job": "j", "cases": {{"a": {node}}}}}'
        return parse_json(RESULT) | {"certificate": {"t": 1} | parse_json(node)}

    assert result_from_document(nested(200)).proof.job == "j"
    with pytest.raises(InputError, match="limit of 200"):
        result_from_document(nested(201))


def test_digits_are_limited_on_both_sides_of_the_point():
    assert number(Decimal("9e999"), "x") == 9 * 10**999
    assert number(Decimal("1e-1000"), "x") == Fraction(1, 10**1000)
    assert number(Decimal("0.0"), "x") == 0
    for text in "1e1000", "1e-1001", "1" + "0" * 1000, "1" * 5000, "1e" + "9" * 30:
        with pytest.raises(InputError, match="limit of 1000 digits"):
            number(parse_json(text), "x")


@pytest.mark.slow
def test_the_longest_numbers_allowed_are_solved_exactly():
    weight = "9" * 1000 + "." + "0" * 999 + "1"
    answer = pebblepush.solve(build(*[f"{weight} a b"] * 3))
    assert (
        Fraction(answer.makespan) == Fraction(answer.lower_bound) == 2 * Fraction(Decimal(weight))
    )


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"[" * 100_000, "nested deeper"),
        (b'{"a": 1,\n "b": 2, "b": 3}', "duplicate key 'b'"),
        (b'{\n"a" 1}', "line 2, column 5"),
        (b'["\xe9"]', "save it as UTF-8"),
    ],
    ids=["nesting", "duplicate", "syntax", "encoding"],
)
def test_bad_json_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        parse_json(data)


def test_file_size_and_counts_are_limited(paths, monkeypatch):
    monkeypatch.setattr(instance_module, "MAX_COUNT", 3)
    monkeypatch.setattr(documents, "MAX_FILE_BYTES", len(INSTANCE))
    assert len(check.read_instance(paths[0]).machines) == 3
    with pytest.raises(InputError, match="more machines than the limit"):
        Instance.from_document(json.loads('{"jobs": [], "machines": [1, 2, 3, 4]}'))
    monkeypatch.setattr(documents, "MAX_FILE_BYTES", len(INSTANCE) - 1)
    for path in paths[0], "/dev/zero":
        with pytest.raises(InputError, match="larger than the limit"):
            check.read_instance(path)
