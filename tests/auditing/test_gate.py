"""The audit as a gate: --max-gap, folders, saved evidence, JUnit and the schemas."""

import json
import shutil
from xml.etree import ElementTree

import jsonschema
import pytest

import pebblepush
from helpers import CASES, ROOT, WORKSHOP, shipped_vectors
from pebblepush import Instance
from pebblepush.support.output import json_text

MODELS = CASES / "models"
SOLUTION = WORKSHOP.with_suffix(".sol")


@pytest.mark.parametrize(("gap", "code"), [("5%", 0), ("1/23", 0), ("0.04", 1), ("0", 1)])
def test_a_gap_is_confirmed_or_refuted(gap, code, cli):
    assert cli("solve", WORKSHOP, "--from", SOLUTION, "--deadline", 12, "-o", "plan.csv").code == 0
    ran = cli("audit", WORKSHOP, "plan.csv", "--max-gap", gap)
    assert (ran.code, ran.out.splitlines()[-1].endswith("max-gap")) == (code, True)


def test_it_stops_as_soon_as_the_gap_is_settled_and_not_before():
    instance = Instance.from_lists([31, 29, 23, 19, 17, 13, 11, 7, 6], machines=3)
    schedule = [0, 1, 2, 2, 1, 0, 2, 0, 1]
    loose = pebblepush.audit(instance, schedule, max_gap=0.5)
    assert (loose.status, loose.evidence.about["stopped"]) == ("confirmed", "gap reached")
    assert pebblepush.audit(instance, schedule, max_gap=0, time_limit=0).status == "undecided"


def lay_out(folder, files):
    for name, source in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).mkdir() if source is None else shutil.copy(MODELS / source, folder / name)


def verdicts(ran):
    return {file["file"]: file["status"] for file in json.loads(ran.out)["files"]}


LP, GOOD, WORSE = "caps.lp", "caps.sol", "caps.worse.sol"
DATA, MPS, ITS = "together.jobs.json", "together.mps", "together.sol"


@pytest.mark.parametrize(
    ("files", "arguments", "expected"),
    [
        (
            {"in/a.lp": LP, "in/b.lp": LP, "out/a.cbc.sol": GOOD},
            "in out",
            {"a.cbc.sol": "confirmed", "b.lp": "missing"},
        ),
        ({"in/a.lp": LP, "out": None}, "in out", {"a.lp": "missing"}),
        (
            {"n/1/m.lp": LP, "n/1/x.txt": GOOD, "n/2/m.lp": LP, "n/3": None},
            "n",
            {"1/x.txt": "confirmed", "2/m.lp": "missing", "3/": "missing"},
        ),
        (
            {"in/1.lp": LP, "in/2.lp": LP, "out/1/x.sol": WORSE, "out/2": None},
            "in out",
            {"1/x.sol": "refuted", "2.lp": "missing"},
        ),
        (
            {"m.lp": LP, "n/1/x.sol": GOOD, "n/2": None},
            "m.lp n",
            {"1/x.sol": "confirmed", "2/": "missing"},
        ),
        (
            {"n/1/jobs.json": DATA, "n/1/m.mps": MPS, "n/1/x.sol": ITS, "n/2/jobs.json": DATA},
            "n n",
            {"1/x.sol": "confirmed", "2/jobs.json": "missing"},
        ),
        (
            {
                "in/a.json": DATA,
                "in/b.json": DATA,
                "out/a.mps": MPS,
                "out/a.sol": ITS,
                "out/b.sol": ITS,
            },
            "in out --model out",
            {"a.sol": "confirmed", "b.sol": "unreadable"},
        ),
    ],
)
def test_a_missing_output_gets_a_row_and_fails_the_run(files, arguments, expected, cli, tmp_path):
    lay_out(tmp_path, files)
    ran = cli("audit", *arguments.split(), "--json", "--workers", 1)
    assert verdicts(ran) == expected
    assert ran.code == (1 if "refuted" in expected.values() else 2)
    validate(json.loads(ran.out), "report")


def test_a_run_saves_its_table_its_junit_and_evidence_that_verifies(cli, tmp_path):
    lay_out(tmp_path, {"in/a.lp": LP, "in/b.json": DATA, "in/c.lp": LP, "out/a.sol": WORSE})
    pebblepush.solve(pebblepush.read_instance(MODELS / DATA)).save(tmp_path / "out" / "b.csv")
    header, *rows = cli("audit", "in", "out", "-o", "proofs", "--junit", "j.xml").out.splitlines()
    table = [dict(zip(header.split(), row.split(), strict=False)) for row in rows[:-1]]
    assert [(row["optimal?"], row["gap"]) for row in table] == [
        ("refuted", "1.67%"),
        ("-", "0%"),
        ("-", "-"),
    ]
    counts = ElementTree.parse(tmp_path / "j.xml").getroot().attrib
    assert (counts["tests"], counts["failures"], counts["errors"]) == ("5", "1", "1")
    assert cli("verify", "proofs").out.splitlines()[-1] == "VERIFIED: 2 verified"
    saved = next((tmp_path / "proofs").glob("1-*.result.json"))
    saved.write_text(saved.read_text().replace('"bound": 60', '"bound": 61'))
    assert cli("verify", "proofs").code == 1
    saved.unlink()
    assert cli("verify", "proofs").code == 2


def test_evidence_is_not_saved_among_other_files(cli, tmp_path):
    lay_out(tmp_path, {"n/a.lp": LP, "n/a.sol": GOOD})
    assert "holds other files" in cli("audit", "n", "-o", "n").err


def test_an_unreadable_output_replaces_an_earlier_report(cli, tmp_path):
    assert cli("audit", MODELS / LP, "nothing.sol", "--junit", "j.xml").code == 2
    assert ElementTree.parse(tmp_path / "j.xml").getroot().get("errors") == "1"


def validate(document, name):
    schema = json.loads((ROOT / "docs" / "schemas" / f"{name}.json").read_text())
    jsonschema.validate(json.loads(json_text(document)), schema)


@pytest.mark.parametrize("path", [WORKSHOP, ROOT / "examples" / "rules.json"])
def test_our_own_output_meets_the_schemas(path):
    instance = pebblepush.read_instance(path)
    answer = pebblepush.solve(instance)
    validate(instance.to_document(), "instance")
    validate(answer.to_document(), "result")
    validate(pebblepush.audit(instance, answer).to_document(), "report")


@pytest.mark.parametrize("name", ["together.mps", "budget.lp"])
def test_the_audit_of_a_model_meets_the_schemas(name):
    report = pebblepush.audit(MODELS / name, (MODELS / name).with_suffix(".sol"))
    validate(report.to_document(), "report")
    validate(report.model_evidence.to_document(), "model-result")


@pytest.mark.slow
def test_every_well_formed_vector_meets_the_schemas():
    for vector in shipped_vectors(3):
        if vector["verdict"] != "malformed":
            validate(vector["instance"], "instance")
            validate(vector["result"], "result")


@pytest.mark.parametrize(
    ("document", "name"),
    [
        ({"jobs": [{"id": "x", "wieght": 1}]}, "instance"),
        ({"format": "pebblepush-result/1", "certificate": {"activated": []}}, "result"),
        ({"format": "pebblepush-model-result/1", "objective": 1}, "model-result"),
        ({"status": "fine", "files": []}, "report"),
    ],
)
def test_a_schema_refuses_what_is_malformed(document, name):
    with pytest.raises(jsonschema.ValidationError):
        validate(document, name)


def test_each_of_pulps_files_in_a_folder_is_its_own_model(cli, tmp_path):
    for night in "12":
        shutil.copy(ROOT / "examples" / "nightly" / "model.json", tmp_path / f"{night}.json")
    assert verdicts(cli("audit", ".", "--json")) == {"1.json": "confirmed", "2.json": "confirmed"}
