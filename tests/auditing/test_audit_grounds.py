"""No finding stands without the verifier, whatever else in the toolkit is broken."""

import json
from decimal import Decimal
from fractions import Fraction

import attrs
import pytest

import pebblepush
from helpers import WORKSHOP, build
from pebblepush import Finding, Instance, InvariantError, Verdict, audit
from pebblepush.auditing import findings, grounds, judge
from pebblepush.auditing.grounds import Examined, Grounds, examine_schedule
from pebblepush.inputs.schedules.candidates import Stated
from pebblepush.instance import validity
from pebblepush.instance.validity import Entry
from pebblepush.results import answers
from pebblepush.solving import claims as solving_claims
from pebblepush.solving import solver
from pebblepush.support.output import json_text

INSTANCE = build("3 a b", "3 a b", "2 a b", "2 a b", "2 a b", "0 a")
SIX = {"j0": "a", "j1": "a", "j2": "b", "j3": "b", "j4": "b", "j5": "a"}
TWELVE = dict.fromkeys(SIX, "a")
VARIABLES = {f"x_{job}_{machine}": 1 for job, machine in SIX.items()}
TRUE_CLAIMS = {"claim_makespan": 6, "claim_bound": 6, "claim_optimal": True}
ALL_TRUE = dict.fromkeys(["schedule", "makespan", "optimal", "bound"], True)
NO_SCHEDULE = {"schedule": False, "optimal": False, "bound": True}
FORGED = {
    "format": "pebblepush-result/1",
    "lower_bound": 12,
    "certificate": {"t": 11, "activated": []},
}

SUBMISSIONS = [
    (SIX, TRUE_CLAIMS, ALL_TRUE),
    (TWELVE, TRUE_CLAIMS, ALL_TRUE | {"makespan": False, "optimal": False}),
    (TWELVE, {"claim_bound": 12}, {"schedule": True, "bound": False}),
    (SIX | {"j5": "b"}, TRUE_CLAIMS, NO_SCHEDULE),
    (VARIABLES | {"x_j0_b": 1}, TRUE_CLAIMS, NO_SCHEDULE),
    (VARIABLES | {"x_j0_a": 0.5}, TRUE_CLAIMS, NO_SCHEDULE),
    (VARIABLES | {"x_j0_a": 0}, TRUE_CLAIMS, NO_SCHEDULE),
    (
        FORGED | {"assignment": TWELVE, "makespan": 12, "optimal": True},
        {},
        ALL_TRUE | {"certificate": False, "optimal": False, "bound": False},
    ),
]
"""A schedule, the claims added to it, and which of the questions deserve a yes."""

REAL_SOLVE = solver.solve_from
ACCEPTED = Verdict("verified", "")


def answering(**changes):
    return lambda *arguments, **options: attrs.evolve(REAL_SOLVE(*arguments, **options), **changes)


def valid_as(schedule):
    placement = [INSTANCE.machines.index(machine) for machine in schedule.values()]
    return lambda *_: validity.Validity({}, placement, [])


def beaten(*_):
    return findings._Ruling("refuted", "beaten")


BREAKS = {
    "loads are all 6": [(grounds, "loads_of", lambda *_: [6, 6])],
    "loads are all 12": [(grounds, "loads_of", lambda *_: [12, 12])],
    "loads are all 6, everywhere": [
        (module, "loads_of", lambda *_: [6, 6]) for module in (grounds, judge, solving_claims)
    ],
    "amounts are halved": [(Instance, "amount", lambda _, load: load // 2)],
    "amounts are doubled": [(Instance, "amount", lambda _, load: 2 * load)],
    "everything is valid": [(judge, "check_entries", valid_as(SIX))],
    "nothing is valid": [
        (judge, "check_entries", lambda *_: validity.Validity({"missing": ["j0"]}, None, []))
    ],
    "any value is near 1": [(Entry, "is_near", lambda entry, whole: whole == 1)],
    "a half is near 1": [(Entry, "is_near", lambda entry, whole: bool(entry.value) == whole)],
    "no schedule is examined": [(judge, "examine_schedule", lambda *_: None)],
    "the solver overstates its bound": [(judge, "solve_from", answering(lower_bound=12))],
    "the solver understates its makespan": [
        (judge, "solve_from", answering(makespan=5, lower_bound=5))
    ],
    "the solver's schedule is not one": [
        (judge, "solve_from", answering(assignment={}, makespan=0, lower_bound=0))
    ],
    "the solver skips its own check": [
        (solver, "confirm", lambda *_: ACCEPTED),
        (solver, "bound_claims", lambda *_: {"lower_bound": 12, "certificate": None}),
    ],
    "the answer's document is another's": [
        (answers.Answer, "to_document", lambda _: FORGED | {"assignment": TWELVE, "makespan": 12})
    ],
    "every allowance is made": [(findings, "allowance", lambda *_: "")],
    "every ruling is a yes": [(findings, "worst", lambda _: "confirmed")],
    "every ruling is a no": [(findings, "worst", lambda _: "refuted")],
    "a rejection counts as a yes": [
        (findings, "STATUS_OF_VERDICT", {"verified": "confirmed", "rejected": "confirmed"})
    ],
    "a file's bound is taken on trust": [
        (judge, "_with_bound_of", lambda result, best: judge.Evidence(best.answer, result))
    ],
    "every number is within reach": [(Stated, "is_within_reach", lambda *_: True)],
    "the grounds confirm anything": [(Grounds, "confirm", lambda _: True)],
    "the grounds refute anything": [(Grounds, "refute", lambda _: True)],
}
ONLY_A_SECOND_CHECK = {name for name in BREAKS if "within reach" in name or "the grounds" in name}


def outcomes():
    """For each submission, whether each finding is right, or None if the audit reported a bug."""
    for schedule, claims, truth in SUBMISSIONS:
        try:
            report = audit(INSTANCE, schedule, **claims)
        except InvariantError:
            yield None
            continue
        statuses = {question: finding.status for question, finding in report.findings.items()}
        yield statuses == {q: "confirmed" if yes else "refuted" for q, yes in truth.items()}


def test_with_nothing_broken_every_finding_is_right():
    assert list(outcomes()) == [True] * len(SUBMISSIONS)


@pytest.mark.parametrize("name", BREAKS)
def test_a_broken_piece_ends_in_an_error_and_never_in_a_false_finding(name, monkeypatch):
    for owner, attribute, replacement in BREAKS[name]:
        monkeypatch.setattr(owner, attribute, replacement)
    found = list(outcomes())
    assert False not in found
    assert (None in found) == (name not in ONLY_A_SECOND_CHECK)


def examined(schedule):
    return examine_schedule(INSTANCE, [Entry(*pair) for pair in schedule.items()])


def test_a_finding_needs_a_verdict_on_that_very_statement():
    six, twelve, ineligible = examined(SIX), examined(TWELVE), examined(SIX | {"j5": "b"})
    best = Examined(INSTANCE, pebblepush.solve(INSTANCE).to_document())
    forged = Examined(INSTANCE, FORGED)
    is_six, is_seven = [Stated("6", Fraction(6))], [Stated("7", Fraction(7))]
    cases = [
        ("confirmed", Grounds(question="schedule", schedule=six)),
        ("refuted", Grounds(question="schedule", schedule=ineligible)),
        ("confirmed", Grounds(question="makespan", schedule=six, stated=is_six)),
        ("refuted", Grounds(question="makespan", schedule=six, stated=is_six + is_seven)),
        ("confirmed", Grounds(question="optimal", schedule=six, evidence=best)),
        ("refuted", Grounds(question="optimal", schedule=twelve, evidence=best)),
        ("confirmed", Grounds(question="bound", evidence=best, stated=is_six)),
        ("refuted", Grounds(question="bound", evidence=best, stated=is_six + is_seven)),
        ("confirmed", Grounds(question="certificate", evidence=best)),
        ("refuted", Grounds(question="certificate", evidence=forged)),
        (None, Grounds(question="optimal", schedule=twelve, evidence=twelve)),
        (None, Grounds(question="optimal", schedule=twelve, evidence=forged)),
        (None, Grounds(question="makespan", schedule=ineligible, stated=is_six)),
        (None, Grounds(question="bound", evidence=best)),
    ]
    for right, reasons in cases:
        for status in "confirmed", "refuted":
            if status == right:
                assert findings.borne_out(status, "", reasons).status == status
                continue
            with pytest.raises(InvariantError):
                findings.borne_out(status, "", reasons)


def test_a_verdict_cannot_be_handed_in():
    with pytest.raises(TypeError):
        Examined(INSTANCE, FORGED, verdict=ACCEPTED)


@pytest.mark.parametrize("status", ["confirmed", "refuted", "undecided"])
def test_a_caller_can_build_a_finding_to_compare_with(status):
    assert attrs.asdict(Finding(status, "why")) == {"status": status, "reason": "why"}


def test_a_bound_loaded_as_a_float_is_the_decimal_that_the_verifier_reads():
    instance = build("0.1 a b", "0.1 a b")
    report = audit(instance, json.loads(json_text(pebblepush.solve(instance).to_document())))
    assert (report.status, report.evidence.lower_bound) == ("confirmed", Decimal("0.1"))
    assert "OPT >= 0.1, which covers 0.1" in report.findings["bound"].reason


def test_a_float_bound_near_2_to_the_60_confirms_no_worse_schedule():
    printed = 1152921504606847200
    binary = int(float(printed))
    instance = build(f"{printed} a", f"{binary - printed} a b")
    result = pebblepush.solve(instance).to_document()
    result |= {"lower_bound": float(printed), "makespan": binary, "guarantee": None}
    result["assignment"] = {"j0": "a", "j1": "a"}
    report = audit(instance, result, time_limit=0)
    assert binary > printed
    assert (report.findings["optimal"].status, report.evidence.lower_bound) == ("refuted", printed)


@pytest.mark.parametrize(("ratio", "status"), [("1", "refuted"), ("2", "confirmed")])
def test_a_guarantee_is_judged_as_verify_judges_it(ratio, status):
    result = pebblepush.solve(INSTANCE).to_document()
    result |= {"assignment": TWELVE, "makespan": 12, "optimal": False, "guarantee": ratio}
    assert audit(INSTANCE, result).status == status
    assert bool(pebblepush.verify(INSTANCE, result)) == (status == "confirmed")


def test_a_result_of_ours_gets_no_allowance():
    result = pebblepush.solve(INSTANCE).to_document() | {"makespan": Decimal("6.0000001")}
    assert audit(INSTANCE, result).findings["makespan"].status == "refuted"


def test_a_certificate_with_job_values_becomes_the_evidence():
    instance = Instance.from_lists([40, 41, 42, 43, 44, 1], machines=2)
    answer = pebblepush.solve(instance)
    report = audit(instance, answer, time_limit=0)
    assert answer.to_document()["format"] == "pebblepush-result/2"
    assert (report.status, report.evidence.lower_bound) == ("confirmed", answer.makespan)


def test_coq_checks_the_results_that_the_findings_rest_on(coq, cli, monkeypatch):
    checked = []

    def recording(instance, document, **options):
        checked.append(document["makespan"])
        return pebblepush.verify(instance, document, **options)

    monkeypatch.setattr(judge, "verify", recording)
    ran = cli("audit", WORKSHOP, WORKSHOP.with_suffix(".sol"), "--coq")
    assert (ran.code, checked) == (1, [12, Decimal("11.5")])
    assert "VERIFIED: makespan 11.5, OPT >= 11.5; checked by Coq" in ran.out


@pytest.mark.parametrize(("status", "code"), [("rejected", 4), ("undecided", 3)])
def test_without_coqs_agreement_there_is_no_finding(coq, cli, monkeypatch, status, code):
    monkeypatch.setattr(judge, "verify", lambda *_, coq: Verdict(status, "by Coq"))
    ran = cli("audit", WORKSHOP, WORKSHOP.with_suffix(".sol"), "--coq")
    assert (ran.code, ran.out) == (code, "")


def test_without_coq_the_answer_is_how_to_install_it(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    ran = cli("audit", WORKSHOP, WORKSHOP.with_suffix(".sol"), "--coq")
    assert (ran.code, "install" in ran.err) == (2, True)
