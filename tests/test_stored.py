"""What releases promise: stored files keep opening.

The files in stored/ are never rewritten. A new format version adds files beside them.
"""

import json

import pytest

import pebblepush
import pebblepush_verifier
from helpers import ROOT
from pebblepush.logs.replay import replay

STORED = ROOT / "tests" / "stored"
# These checks were made since the logs were stored.
ADDED_CHECKS = {"Bound on steps", "Order-free rounds", "Placement of rocks"}
LOGS = pytest.mark.parametrize("path", sorted(STORED.glob("log-*")), ids=lambda path: path.name)


@LOGS
def test_a_stored_log_replays(path):
    assert replay(path).fault is None


@LOGS
def test_the_same_run_makes_the_same_steps_and_compares_the_same_values(path, tmp_path):
    def without_wording(log):
        return [json.loads(line) | {"claim": None} for line in log.read_text().splitlines()]

    header, guess, *_ = stored = without_wording(path)
    instance, log = pebblepush.Instance.from_document(header["instance"]), tmp_path / "log"
    algorithm = {"algorithm-1": "two-valued", "algorithm-2": "general"}.get(guess["procedure"])
    if "search" in path.name:
        pebblepush.solve(instance, paper=True, start="first", log=log)
    else:
        pebblepush.decide(
            instance,
            guess["t"],
            beta=guess.get("beta"),
            algorithm=algorithm,
            start="first",
            log=log,
        )
    fresh = [record for record in without_wording(log) if record.get("check") not in ADDED_CHECKS]
    assert fresh == stored


def test_stored_instances_results_and_schedules_open():
    instance = pebblepush.read_instance(STORED / "instance-1.json")
    verdicts = [str(pebblepush.verify(instance, path)) for path in sorted(STORED.glob("result-*"))]
    assert verdicts == ["VERIFIED: makespan 12, OPT >= 12", "VERIFIED: OPT >= 10.5"]
    assert pebblepush.audit(instance, STORED / "schedule-1.csv", claim_makespan=12, time_limit=0)


def test_a_stored_certificate_with_twins_opens():
    paths = (STORED / f"twins-1-{part}.json" for part in ("instance", "result"))
    assert str(pebblepush_verifier.verify_files(*paths)) == "VERIFIED: makespan 15, OPT >= 15"


@pytest.mark.parametrize("name", ["values-2-result.json", "values-2-cases.json"])
def test_stored_job_values_open(name):
    verdict = pebblepush_verifier.verify_files(STORED / "values-2-instance.json", STORED / name)
    assert verdict
    assert verdict.reason.endswith("OPT >= 12")


@pytest.mark.parametrize(
    ("name", "shown"), [("rules-3", "makespan 14/3, OPT >= 14/3"), ("none-3", "no schedule exists")]
)
def test_stored_results_with_rules_open(name, shown):
    paths = (STORED / f"{name}-{part}.json" for part in ("instance", "result"))
    assert str(pebblepush_verifier.verify_files(*paths)) == f"VERIFIED: {shown}"


def test_stored_evidence_about_models_opens(cli):
    assert cli("verify", STORED / "evidence-1").out.splitlines()[-1] == "VERIFIED: 2 verified"
