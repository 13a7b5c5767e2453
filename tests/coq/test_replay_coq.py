"""The log checker that is proved in Coq, held against the reference and its run-time checks."""

import json
from collections import Counter
from random import Random

import pytest

import pebblepush
from helpers import ROOT, build, events_of, gallery_events
from log_comparison import (
    as_far_as_read,
    can_be_written,
    features,
    guesses_of,
    honest_run,
    tampered_run,
    verdict_of_the_checks,
)
from pebblepush.coq import logs
from pebblepush.coq.logs import CoqVerdict, LoggedRun, coq_verdicts
from pebblepush.gallery import example, examples
from pebblepush.instance.paper import reference_instance
from pebblepush.logs.log_reader import open_log
from pebblepush.testing import generate
from pebblepush_proofs.coq_library import CoqKilledError, Library
from pebblepush_reference import events as e
from pebblepush_reference import general, two_valued
from pebblepush_reference.activated import ActivatedSet
from pebblepush_reference.instance import Instance
from pebblepush_reference.invariants import Checker, Report
from pebblepush_reference.invariants.general import GeneralChecks
from tampering import legal_runs, tampered

ACCEPTED = CoqVerdict("Accepted")


@pytest.fixture(scope="module")
def checker(coq):
    with coq.build([logs.CHECKER]) as built:
        yield built


@pytest.fixture(scope="module")
def honest_runs():
    return [honest_run(seed) for seed in range(200)]


def disagreements(checker, runs):
    ours = [verdict_of_the_checks(run)[0] for run in runs]
    answers = coq_verdicts(checker, list(map(as_far_as_read, runs, ours, strict=True)))
    return [case for case in zip(ours, answers, runs, strict=True) if case[0] != case[1]]


def test_runs_under_random_choices_pass(checker, honest_runs):
    assert coq_verdicts(checker, honest_runs) == [ACCEPTED] * len(honest_runs)
    reached = set().union(*map(features, honest_runs))
    shared = ["Pushed", "Scheduled", "stuck"]
    expected = {
        "matching": ["Scheduled", "no-matching", "heavy-job"],
        "algorithm-1": [*shared, "level 3", "good-system"],
        "modified-algorithm-1": [*shared, "level 3", "good-system"],
        "algorithm-2": [*shared, "level 3", "rule-1", "rule-2", "fake"],
        "gairing": [*shared, "Lifted", "SearchEnded"],
    }
    for procedure, wanted in expected.items():
        assert [what for what in wanted if (procedure, what) not in reached] == []


def test_tampered_runs_get_the_same_verdict_at_the_same_step(checker, honest_runs):
    random = Random(0)
    runs = [tampered_run(honest, random) for honest in honest_runs]
    assert disagreements(checker, runs) == []
    statuses = Counter(verdict_of_the_checks(run)[0].status for run in runs)
    assert statuses["RefusedAt"] > 120
    assert statuses["Accepted"] > 10  # another legal choice


def test_coq_agrees_with_each_check_that_can_be_the_first_to_object(checker):
    samples = {}
    for problem, events in legal_runs():
        for changed in tampered(problem, events[:45]):
            run = LoggedRun(problem, changed)
            _, objection = verdict_of_the_checks(run)
            if objection is not None and all(map(can_be_written, changed)):
                samples.setdefault((objection.statement, objection.claim), []).append(run)
    runs = []
    for alike in samples.values():
        runs += Random(0).sample(alike, min(len(alike), 4))
    assert len(samples) > 50
    assert disagreements(checker, runs) == []


def test_every_gallery_example_and_stored_log_passes(checker):
    runs = [LoggedRun(problem, events) for problem, events in legal_runs()]
    for name in examples():
        runs.append(LoggedRun(reference_instance(example(name).instance), gallery_events(name)))
    for path in sorted((ROOT / "tests" / "stored").glob("log-*")):
        with open_log(path) as log:
            events = [step.event for step in log.steps]
        runs.append(LoggedRun(reference_instance(log.instance), events))
    assert len(runs) >= len(legal_runs()) + len(examples()) + 9
    assert coq_verdicts(checker, runs) == [ACCEPTED] * len(runs)


def stop_after_level_1(monkeypatch):
    reachable_from = ActivatedSet.reachable_from

    def only_from_level_0(A, sources):
        return [] if any(A.level.values()) else reachable_from(A, sources)

    monkeypatch.setattr(ActivatedSet, "reachable_from", only_from_level_0)


def drop_rule_2(monkeypatch):
    monkeypatch.setattr(general, "rule_2", lambda explored, v: None)


def drop_condition_4_of_definition_3(monkeypatch):
    monkeypatch.setattr(two_valued, "lowest_first", lambda level: [level])


@pytest.mark.parametrize(
    ("sabotage", "family", "refused"),
    [
        (stop_after_level_1, "general", e.ExploreEnded),
        (drop_rule_2, "general", e.RoundEnded),
        (drop_condition_4_of_definition_3, "two-valued", e.Pushed),
    ],
)
def test_coq_alone_catches_a_flawed_reference(sabotage, family, refused, checker, monkeypatch):
    monkeypatch.delattr(Checker, "__call__")  # no run-time check can have a say
    sabotage(monkeypatch)
    runs = []
    for seed in range(20):
        instance = generate(family, 8, seed).instance
        events = max(guesses_of(events_of(instance, algorithm=family, seed=seed)), key=len)
        runs.append(LoggedRun(reference_instance(instance), events))
    caught = set()
    for run, verdict in zip(runs, coq_verdicts(checker, runs), strict=True):
        if verdict != ACCEPTED:
            caught.add(type(run.events[verdict.step - 1]))
    assert caught == {refused}


def test_logs_at_the_edges_of_what_can_be_written(checker, monkeypatch):
    monkeypatch.setattr(logs, "STEPS_IN_A_DEFINITION", 4)
    crowded = reference_instance(build(*["3 a b"] * 4))
    start = [e.Guess(6, "gairing"), e.Started(dict.fromkeys(range(4), 0))]
    alone = reference_instance(build(*["3 a b"] * 6))  # both are overloaded, and may rise in turn
    climb = [e.Guess(6, "gairing"), e.Started({p: p % 2 for p in range(6)})]
    climb += [e.Lifted(height % 2, height) for height in range(1, 7)]
    large = build(f"{10**40} a b", f"{10**40 - 1} a b", "0.001 a b")
    many = build(*["1 a b"] * 120)  # its lists are written in parts
    one_job = reference_instance(build("3 a b"))
    runs = [
        LoggedRun(crowded, []),
        LoggedRun(crowded, start),
        LoggedRun(crowded, [*start, e.Lifted(0, 10**100)]),
        LoggedRun(alone, climb),
        LoggedRun(one_job, [e.Guess(3, "matching"), e.Scheduled([])]),
        LoggedRun(one_job, [e.Guess(3, "algorithm-2")]),
        LoggedRun(reference_instance(large), events_of(large, 10**43, "general")),
        LoggedRun(Instance([], []), [e.Guess(0, "gairing"), e.Started({}), e.Scheduled([])]),
        LoggedRun(reference_instance(many), events_of(many, 110)),
    ]
    assert len(runs[-1].events) > 2 * logs.STEPS_IN_A_DEFINITION
    assert [verdict.step for verdict in coq_verdicts(checker, runs[:6])] == [None, None, 3, 7, 2, 1]
    assert disagreements(checker, runs) == []


@pytest.fixture
def log(coq, tmp_path):
    """The path of a legal log."""
    path = tmp_path / "run.jsonl"
    pebblepush.decide(example("rule-2").instance, 100, beta="7/10", start="first", log=path)
    return path


def without(path, is_dropped):
    records = [json.loads(line) for line in path.read_text("utf-8").splitlines()]
    path.write_text("".join(json.dumps(r) + "\n" for r in records if not is_dropped(r)), "utf-8")


def test_the_verdict_says_that_coq_checked(cli, log):
    ran = cli("replay", log, "--coq")
    assert (ran.code, ran.out) == (
        0,
        cli("replay", log).out.rstrip() + "; checked by Coq's kernel\n",
    )


def test_the_first_step_refused_is_named_as_without_coq(cli, log):
    without(log, lambda record: record.get("rule") == "rule-2")
    with log.open("a") as file:
        file.write("never read\n")
    plain, ran = cli("replay", log), cli("replay", log, "--coq")
    assert plain.out.startswith("REJECTED: line ")
    assert (ran.code, ran.out) == (
        1,
        plain.out.rstrip() + ". Coq's checker refuses the same step\n",
    )


def test_a_log_without_its_end_is_rejected_though_coq_accepts_the_steps(cli, log):
    without(log, lambda record: record.get("step") == "end")
    ran = cli("replay", log, "--coq")
    assert (ran.code, ran.out) == (1, cli("replay", log).out)


def test_coq_names_the_step_when_the_checks_are_blind(cli, log, monkeypatch):
    without(log, lambda record: record.get("step") == "joined")
    place = cli("replay", log).out.partition("): ")[0]
    monkeypatch.setattr(Report, "require", lambda *arguments, **values: None)
    assert cli("replay", log).code == 0
    ran = cli("replay", log, "--coq")
    assert ran.code == 1
    assert ran.out.startswith(f"{place}): Coq's checker refuses a step that the run-time checks")


def test_a_refusal_stands_even_if_coq_does_not_share_it(cli, log, monkeypatch):
    monkeypatch.setattr(GeneralChecks, "rule_2_causes", lambda self, v: [])
    ran = cli("replay", log, "--coq")
    assert (ran.code, "Coq's checker does not refuse it" in ran.out) == (1, True)


def test_an_instance_that_coq_finds_ill_formed_is_not_verified(cli, log, monkeypatch):
    monkeypatch.setattr(logs, "instance_term", lambda problem: "instance_of [] [(1, [])]")
    ran = cli("replay", log, "--coq")
    assert (ran.code, "Coq's checker answers IllFormed" in ran.out) == (1, True)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("MAX_STEPS", 31, "the limit for Coq is 31 steps"),
        ("instance_term", lambda problem: "nonsense", "Coq gave no answer: "),
    ],
)
def test_without_an_answer_from_coq_nothing_is_verified(name, value, cause, cli, log, monkeypatch):
    monkeypatch.setattr(logs, name, value)
    ran = cli("replay", log, "--coq")
    assert (ran.code, ran.out, cause in ran.err) == (3, "", True)


def test_out_of_time_is_undecided_unless_the_checks_have_refused(cli, log):
    ran = cli("replay", log, "--coq", "--timeout", "0")
    assert (ran.code, ran.err.startswith("UNDECIDED: Coq gave no answer within")) == (3, True)
    without(log, lambda record: record.get("rule") == "rule-2")
    assert cli("replay", log, "--coq", "--timeout", "0").code == 1


def test_a_build_that_is_killed_decides_nothing(cli, log, monkeypatch):
    def killed(*arguments):
        raise CoqKilledError("Coq was killed by signal 9")

    monkeypatch.setattr(Library, "build", killed)
    ran = cli("replay", log, "--coq")
    assert (ran.code, ran.err.startswith("UNDECIDED: Coq was killed")) == (3, True)
    without(log, lambda record: record.get("rule") == "rule-2")
    assert cli("replay", log, "--coq").code == 1


def test_without_coq_the_answer_is_how_to_install_it(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    ran = cli("replay", ROOT / "tests" / "stored" / "log-1-rule-2.jsonl", "--coq")
    assert (ran.code, "install" in ran.err.lower()) == (2, True)
