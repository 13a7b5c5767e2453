"""`replay` takes any legal run, and names the first step of an illegal one."""

import json

import pytest

import pebblepush
from helpers import build
from pebblepush.gallery import example
from pebblepush.logs.replay import replay
from pebblepush.support.output import json_text
from pebblepush.testing import generate


@pytest.mark.parametrize(
    "family", ["general", "two-valued", "improved", "restricted", "planted", "chain"]
)
@pytest.mark.parametrize("seed", range(4))
def test_runs_under_random_choices_pass(family, seed, tmp_path):
    instance, log = generate(family, 6, seed).instance, tmp_path / "run.jsonl"
    answer = pebblepush.solve(
        instance, paper=seed > 0, time_limit=0, start="random", seed=seed, log=log
    )
    replayed = replay(log)
    assert (replayed.fault, replayed.checks) == (None, answer.checks_passed)


@pytest.fixture
def records(tmp_path):
    pebblepush.decide(
        example("rule-2").instance, 100, beta="7/10", start="first", log=tmp_path / "log"
    )
    return [json.loads(line) for line in (tmp_path / "log").read_text().splitlines()]


@pytest.fixture
def replayed(cli, tmp_path):
    def call(records):
        (tmp_path / "edited").write_text("".join(json.dumps(record) + "\n" for record in records))
        return cli("replay", "edited")

    return call


def test_the_log_has_the_values_compared_but_needs_no_checks(records, replayed):
    rule_2 = next(
        record for record in records if record.get("check") == "Rule 2" and "u" in record["values"]
    )
    assert rule_2["values"] == {"v": "m2", "u": "m3", "rock": 71, "light_below": 90}
    bare = [
        {k: x for k, x in record.items() if k != "cause"}
        for record in records
        if "check" not in record
    ]
    assert replayed(bare).out.startswith("VERIFIED")


@pytest.mark.parametrize(
    ("match", "change", "statement"),
    [
        ({"step": "pushed"}, {"job": "p1", "source": "s", "destination": "m3"}, "Definition 4(3)"),
        (
            {"rule": "reachable"},
            {"level": 2},
            "Figure 6 requires that the level of v is the round",
        ),
        ({"rule": "rule-2"}, None, "Rule 2 requires that no activation was skipped"),
        ({"step": "scheduled"}, {"placement": {}}, "Schedule"),
    ],
)
def test_the_first_illegal_step_is_named(records, replayed, match, change, statement):
    steps = [record for record in records if "check" not in record]
    at = next(k for k, record in enumerate(steps) if match.items() <= record.items())
    steps[at : at + 1] = [] if change is None else [steps[at] | change]
    ran = replayed(steps)
    noticed = at + (change is None)  # a step is not skipped until its round ends without it
    assert (ran.code, statement in ran.out) == (1, True)
    assert ran.out.startswith(f"REJECTED: line {noticed + 1}, step {noticed} ")


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ({"step": "guess"}, "guess"),
        ({"step": "preprocessed"}, "preprocessed"),
        ({"step": "started"}, "started"),
        ({"step": "explore-started"}, "explore-started"),
        ({"fake": False}, "directed (forced)"),
        ({"rule": "overloaded"}, "activated (overloaded)"),
        ({"rule": "reachable"}, "activated (reachable)"),
        ({"step": "joined"}, "joined"),
        ({"rule": "rule-2"}, "activated (rule-1) or activated (rule-2)"),
        ({"step": "round-ended"}, "round-ended"),
        ({"step": "explore-ended"}, "explore-ended"),
        ({"step": "pushed"}, "pushed"),
        ({"step": "scheduled"}, "scheduled"),
        ({"step": "end"}, "guess or end"),
    ],
)
def test_a_step_out_of_place_says_which_could_have_come(records, replayed, before, expected):
    steps = [record for record in records if "check" not in record]
    at = next(k for k, record in enumerate(steps) if before.items() <= record.items())
    stray = {"step": "lifted", "machine": "s", "height": 1}
    assert replayed([*steps[:at], stray, *steps[at:]]).out == (
        f"REJECTED: line {at + 1}, step {at} (lifted): this step is out of place. "
        f"Expected here: {expected}\n"
    )
    assert replayed(steps[:at]).out == (
        f"REJECTED: line {at}: the log stops before its run has ended. Expected here: {expected}\n"
    )


def test_only_a_step_of_the_wrong_kind_gets_that_advice(records, replayed):
    steps = [record for record in records if "check" not in record]
    at = next(k for k, record in enumerate(steps) if record.get("rule") == "overloaded")
    joined_too = {"step": "joined", "machine": "s", "father": "s"}
    assert replayed([*steps[: at + 1], joined_too]).out.endswith("Expected here: round-ended\n")
    assert "Expected" not in replayed([*steps[:at], steps[at] | {"level": 1}]).out


def test_a_log_that_stops_early_or_says_nothing_fails(records, replayed):
    steps = [record for record in records if "check" not in record]
    for end in range(len(steps) - 1):
        assert replayed(steps[:end]).code != 0
        assert replayed([*steps[:end], steps[-1]]).code != 0
    assert replayed(steps[:-1]).code == 1


@pytest.mark.parametrize(
    "change",
    [
        {"t": True},
        {"t": "100"},
        {"t": -1},
        {"t": 100.5},
        {"t": float("nan")},
        {"t": 10**4200},
        {"step": "leap"},
        {"procedure": "magic"},
        {"beta": []},
        {"extra": 1},
    ],
)
def test_a_malformed_step_is_bad_input(records, replayed, change):
    ran = replayed([records[0], records[1] | change, *records[2:]])
    assert (ran.code, "edited: line 2" in ran.err) == (2, True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_log_reads_the_same_however_it_was_saved(records, encoding, newline, tmp_path):
    lines = [json.dumps(record).replace('"m1"', '"Fräse\u2028"') for record in records]
    lines[1] = lines[1].replace('"t": 100', '"t": 100.0')
    (tmp_path / "saved").write_bytes(newline.join(lines).encode(encoding))
    assert replay(tmp_path / "saved") == replay(tmp_path / "log")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b'{"step": "Fr\xe4se"}', "line 3: not Unicode text"),
        ('{"step": "end"}'.encode("utf-16-le"), "line 3: a NUL"),
        (b'{"step": "end"', "line 3: not a whole JSON record"),
        (b'{"level": 0}', "line 3: missing key 'step'"),
        (b'{"step": "round-ended", "level": 1e999999999}', "line 3, level: .* past the limit"),
        (b'{"step": "joined", "machine": "q", "father": "s"}', "has no machine 'q'"),
        (b'{"step": "end"}\n{"step": "end"}', "line 4: a step after the end"),
    ],
)
def test_a_line_that_cannot_be_read_is_named(records, line, cause, tmp_path):
    start = "".join(json.dumps(record) + "\n" for record in records[:2])
    (tmp_path / "damaged").write_bytes(start.encode() + line)
    with pytest.raises(pebblepush.InputError, match=cause):
        replay(tmp_path / "damaged")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"scale": 10}, "line 1, scale: found 10, but"),
        ({"instance": []}, "line 1, in the instance"),
    ],
)
def test_a_wrong_header_is_bad_input(records, replayed, change, cause):
    ran = replayed([records[0] | change, *records[1:]])
    assert (ran.code, cause in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("jobs", "t", "verdict"),
    [
        (["5 a b", "2.5 a b", "1 a b"], 5, "3 jobs on 2 machines, makespan "),
        (["5 a b", "2.5 a b", "1 a b"], 4, "3 jobs on 2 machines, OPT >= 4.5; 2 steps"),
    ],
)
def test_the_verdict_says_what_was_verified(jobs, t, verdict, cli):
    pebblepush.decide(build(*jobs), t, log="run.jsonl")
    out = cli("replay", "run.jsonl").out
    assert out.startswith(f"VERIFIED: {verdict}")
    assert ("(" in out) == (t == 5)  # at t = 4 a job is too heavy, and no algorithm runs


@pytest.mark.parametrize(
    ("jobs", "difference"),
    [
        (["5 b a", "3 a b"], None),
        (["5 a b", "4 a b"], "the job 'j1' differs"),
        (["0.5 a b", "0.3 a b"], "the job 'j0' differs"),
        (["5 a b", "3 a"], "the job 'j1' differs"),
        (["5 a b"], "it also has a job 'j1'"),
        (["5 a b", "3 a c"], "it lacks the machine 'c'"),
    ],
)
def test_a_log_for_another_instance_is_rejected(jobs, difference, cli, tmp_path):
    pebblepush.decide(build("5 a b", "3 a b"), 5, log="run.jsonl")
    (tmp_path / "given.json").write_text(json_text(build(*jobs).to_document()))
    ran = cli("replay", "run.jsonl", "--instance", "given.json")
    verdict = ran.out.splitlines()[-1]
    if difference is None:
        assert (ran.code, verdict[:8]) == (0, "VERIFIED")
    else:
        assert (ran.code, verdict) == (
            1,
            f"REJECTED: the log is for another instance: {difference}",
        )
