"""The audit's verdicts, on schedules given from Python and on folders."""

import json
import shutil
from decimal import Decimal

import pytest

import pebblepush
from helpers import CASES, build, case
from pebblepush import InputError, audit
from pebblepush.testing import generate

SEVEN = {"j0": "m0", "j1": "m1", "j2": "m0", "j3": "m1", "j4": "m0"}
SIX = {"j0": "m0", "j1": "m0", "j2": "m1", "j3": "m1", "j4": "m1"}
FALSE_OPTIMUM = CASES / "false-optimum.json"


def statuses(report):
    return {question: finding.status for question, finding in report.findings.items()}


def test_a_false_optimum_is_refuted_with_evidence_that_the_verifier_accepts(cli, tmp_path):
    (tmp_path / "seven.json").write_text(json.dumps(SEVEN))
    ran = cli("audit", FALSE_OPTIMUM, "seven.json", "--claim-optimal", "-o", "evidence.json")
    assert (ran.code, ran.out.splitlines()[-1]) == (1, "REFUTED: optimal")
    assert "at most 16.7% above optimal" in ran.out
    assert "set by machine 'm0'" in ran.out
    assert cli("verify", FALSE_OPTIMUM, "evidence.json").out == "VERIFIED: makespan 6, OPT >= 6\n"
    assert cli("audit", FALSE_OPTIMUM, "seven.json").code == 0
    document = json.loads(cli("audit", FALSE_OPTIMUM, "seven.json", "--json").out)
    assert (document["makespan"], document["lower_bound"], document["status"]) == (
        7,
        6,
        "confirmed",
    )


@pytest.mark.parametrize(
    "schedule",
    [
        SIX,
        {"m0": ["j0", "j1"], "m1": ["j2", "j3", "j4"]},
        {job: [machine] for job, machine in SIX.items()},
        list(SIX.items()),
        list(SIX.values()),
        [{"Job": job, "Machine": machine} for job, machine in SIX.items()],
        {f"x_{job}_{machine}": 0.9999999 for job, machine in SIX.items()}
        | {"T": 6, "x_j0_m1": -7e-07},
        {"schedule": SIX, "makespan": 6, "status": "OPTIMAL"},
    ],
)
def test_each_shape_of_schedule(schedule):
    report = audit(case("false-optimum"), schedule, claim_optimal=True)
    assert (bool(report), report.makespan, report.exit_code) == (True, 6, 0)


def test_every_fault_is_counted_and_the_first_few_named():
    instance = build(*["1 a b"] * 12, c=0)
    values = {
        "x_j0_a": 1,
        "x_j0_b": 1,
        "x_j1_c": 1,
        "x_j2_z": 1,
        "x_j3_a": 0.5,
        "x_j3_b": 0.5,
        "x_j4_a": 2,
        "x_j99_a": 1,
    }
    report = audit(instance, values, claim_optimal=True)
    assert report.problems == {
        "missing": [f"j{j}" for j in range(5, 12)],
        "duplicated": ["j0"],
        "unknown": ["j99"],
        "ineligible": ["j1", "j2"],
        "fractional": ["j3", "j4"],
    }
    assert "the instance has no machine 'z'" in str(report)
    assert "7 missing ('j5', 'j6', 'j7', 'j8', 'j9', ...)" in str(report)
    assert (report.valid, statuses(report)) == (
        False,
        {"schedule": "refuted", "optimal": "refuted"},
    )


@pytest.mark.parametrize(
    ("bound", "status"),
    [
        (5, "confirmed"),
        (6, "confirmed"),
        ("6.0000001", "confirmed"),
        (6.01, "refuted"),
        (7, "refuted"),
    ],
)
def test_a_claimed_bound(bound, status):
    assert statuses(audit(case("false-optimum"), SEVEN, claim_bound=bound))["bound"] == status


def test_what_stays_open_is_undecided_with_its_interval():
    instance = generate("planted", 40).instance
    answer = pebblepush.solve(instance, time_limit=0)
    report = audit(instance, answer.assignment, claim_optimal=True, claim_bound=101, time_limit=0)
    assert statuses(report) == {
        "schedule": "confirmed",
        "optimal": "undecided",
        "bound": "undecided",
    }
    assert (report.exit_code, bool(report)) == (3, False)
    assert f"[100, {answer.makespan}]" in report.findings["optimal"].reason


def test_a_miss_within_the_usual_gap_tolerance_is_pointed_out():
    report = audit(
        build("100000 a", "99999 b", "1 a b"), {"j0": "a", "j1": "b", "j2": "a"}, claim_optimal=True
    )
    assert report.findings["optimal"].status == "refuted"
    assert "gap tolerance" in report.findings["optimal"].reason


def test_tenths_add_up_exactly():
    instance, schedule = build("0.1 a b", "0.2 a b", "0.3 a b"), {"a": ["j0", "j1"], "b": ["j2"]}
    report = audit(instance, schedule, claim_makespan="0.3", claim_optimal=True)
    assert (report.makespan, report.status) == (Decimal("0.3"), "confirmed")
    assert (
        "floating-point noise"
        in audit(instance, schedule, claim_makespan=0.1 + 0.2).findings["makespan"].reason
    )
    assert not audit(instance, schedule, claim_makespan="0.31")


def test_our_own_result_brings_its_claims_and_its_certificate():
    instance = build("5 a b", "5 a b", "4 a b", "1 a b", "1 c d")
    result = pebblepush.solve(instance).to_document()
    assert set(statuses(audit(instance, result, time_limit=0)).items()) == {
        (question, "confirmed")
        for question in ("schedule", "certificate", "makespan", "optimal", "bound")
    }
    forged = result | {"certificate": {"t": 8, "activated": []}}
    assert statuses(audit(instance, forged))["certificate"] == "refuted"


def test_a_path_is_not_an_instance():
    for call in pebblepush.solve, lambda x: audit(x, {}), lambda x: pebblepush.verify(x, {}):
        with pytest.raises(InputError, match="read_instance"):
            call("jobs.csv")


def test_nonsense_is_bad_input():
    for schedule in 7, {"j0": 1.5}, [[1, 2, 3]], {"format": "pebblepush-result/9"}:
        with pytest.raises(InputError):
            audit(case("false-optimum"), schedule)


@pytest.mark.slow
def test_a_folder_gives_one_table_and_survives_a_bad_file(cli, tmp_path):
    (outputs := tmp_path / "outputs").mkdir()
    (outputs / "false-optimum.a.json").write_text(json.dumps({"assignment": SIX, "optimal": True}))
    (outputs / "false-optimum.b.json").write_text("{broken")
    assert cli("audit", FALSE_OPTIMUM, outputs).code == 2
    (outputs / "false-optimum.c.json").write_text(
        json.dumps({"assignment": SEVEN, "optimal": True})
    )
    (outputs / "stranger.json").write_text("{}")
    (tmp_path / "instances").mkdir()
    shutil.copy(FALSE_OPTIMUM, tmp_path / "instances")
    ran = cli("audit", "instances", outputs)
    assert [line.split()[1] for line in ran.out.splitlines()[1:-1]] == [
        "confirmed",
        "unreadable",
        "refuted",
        "unreadable",
    ]
    assert (ran.code, ran.out.splitlines()[-1]) == (
        1,
        "REFUTED: 1 refuted, 2 unreadable, 1 confirmed",
    )
