"""However an instance and a schedule are written down, the findings are the same."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import optimum
from pebblepush import InputError, Instance, audit, read_instance
from pebblepush.inputs.schedules import read_schedule
from pebblepush.inputs.schedules.plans import SchedulePlan
from pebblepush.instance.validity import check_entries
from schedule_writers import WITH_CLAIMS, WRITERS, Plan, table, workbook, written

NAMINGS = {
    "words": (["gear", "axle", "shim", "bolt", "cam", "rod"], ["lathe", "mill", "drill"]),
    "underscores": ([f"part_{c}" for c in "abcdef"], ["big_saw", "small_saw", "press"]),
    "letters and numbers": ([f"j{j}" for j in range(6)], ["m1", "m2", "m3"]),
    "from 1": ([str(j) for j in range(1, 7)], ["1", "2", "3"]),
    "from 0": ([str(j) for j in range(6)], ["0", "1", "2"]),
}


@st.composite
def plans(draw, naming, anywhere=False):
    """Every machine has a job, so that numbers show where the counting starts."""
    jobs, machines = NAMINGS[naming]
    machines = machines[: draw(st.integers(2, 3))]
    jobs = jobs[: draw(st.integers(4, 6))]
    positions = list(range(len(machines)))
    rest = [draw(st.sampled_from(positions)) for _ in jobs[len(machines) :]]
    placement = draw(st.permutations(positions + rest))
    eligible = []
    for v in placement:
        others = machines if anywhere else draw(st.sets(st.sampled_from(machines)))
        eligible.append([name for name in machines if name == machines[v] or name in others])
    weights = [draw(st.integers(10, 30)) for _ in jobs]
    return Plan(Instance.from_lists(weights, eligible, jobs=jobs, machines=machines), placement)


def summary(report):
    statuses = {question: finding.status for question, finding in report.findings.items()}
    return statuses, report.makespan


def expected(plan):
    optimal = "confirmed" if plan.makespan == optimum(plan.instance) else "refuted"
    return {"schedule": "confirmed", "makespan": "confirmed", "optimal": optimal}, plan.makespan


def audit_as(layout, instance, plan):
    claims = {"claim_optimal": True, "claim_makespan": plan.makespan}
    return audit(instance, written(layout, plan), **({} if layout in WITH_CLAIMS else claims))


@settings(max_examples=2)
@given(plans("words"))
def test_every_layout_of_a_schedule_gets_the_same_findings(plan):
    for layout in WRITERS:
        assert summary(audit_as(layout, plan.instance, plan)) == expected(plan), layout


def placements_offered(instance, schedule):
    """The one that is read, or if the file is ambiguous, those of the options that are offered."""
    try:
        submissions = [read_schedule(instance, schedule)]
    except InputError as error:
        offered = re.findall(r"--read-as (\S+) for", str(error))
        options = [SchedulePlan(read_as=words) for words in offered]
        submissions = [read_schedule(instance, schedule, option) for option in options]
    return [check_entries(instance, found.entries).placement for found in submissions]


@pytest.mark.slow
@pytest.mark.parametrize("naming", NAMINGS)
@settings(max_examples=12)
@given(data=st.data())
def test_every_layout_is_read_as_it_was_meant_whatever_the_ids(naming, data):
    plan = data.draw(plans(naming))
    for layout in WRITERS:
        offered = placements_offered(plan.instance, written(layout, plan))
        assert plan.placement in offered, layout


@pytest.mark.slow
@pytest.mark.parametrize("naming", NAMINGS)
@settings(max_examples=6)
@given(data=st.data())
def test_no_layout_hides_a_job_on_a_machine_that_may_not_run_it(naming, data):
    plan = data.draw(plans(naming, anywhere=True))
    eligible = [plan.machines] * len(plan.jobs)
    eligible[0] = [name for name in plan.machines if name != plan.chosen[0]]
    weights = plan.instance.weights
    stricter = Instance.from_lists(weights, eligible, jobs=plan.jobs, machines=plan.machines)
    for layout in WRITERS:
        entries = read_schedule(stricter, written(layout, plan)).entries
        assert check_entries(stricter, entries).problems["ineligible"] == plan.jobs[:1], layout


def instance_files(instance):
    """A name, the content and the options, for each layout that can hold the instance."""
    machines = list(instance.machines)
    choices = [[machines[v] for v in vs] for vs in instance.eligible]
    jobs = list(zip(instance.jobs, instance.weights, choices, strict=True))
    listed = [["job", "weight", "machines"], *([j, w, " ".join(vs)] for j, w, vs in jobs)]
    pairs = [["Task", "Hours", "Machine"], *([j, w, v] for j, w, vs in jobs for v in vs)]
    marks = [[j, w, *("x" if v in vs else "" for v in machines)] for j, w, vs in jobs]
    times = [[j, *(w if v in vs else "-" for v in machines)] for j, w, vs in jobs]
    pool = {"machines": machines}
    yield "i.json", json.dumps(instance.to_document()), {}
    yield "listed.csv", table(listed), pool
    yield "listed.xlsx", workbook(listed), pool
    yield "pairs.tsv", table(pairs, "\t"), pool
    yield "marks.csv", table([["job", "weight", *machines], *marks], ";"), {}
    yield "times.csv", table([["job", *machines], *times]), {}
    if instance.jobs[0] == "1":
        edges = table([[w, *vs] for _, w, vs in jobs], " ")
        yield "i.hgr", f"{len(jobs)} {len(machines)} 1\n{edges}", {}
    if any(len(vs) < len(machines) for vs in choices):
        return
    named = [(j, w) for j, w, _ in jobs]
    weights = table([w] for w in instance.weights)
    yield "weights.csv", table([["job", "weight"], *named]), pool
    yield "named.json", json.dumps(dict(named)), pool
    if instance.jobs[0] != "1":
        yield "named.txt", table(named, ": "), pool
        yield "weight-first.txt", table([(w, j) for j, w in named], " "), pool
        yield "durations.csv", table([["job", "time"], *((j, f"{w} s") for j, w in named)]), pool
        return
    count = {"machines": len(machines)}
    yield "bare.txt", weights, count
    yield "bare.json", json.dumps(list(instance.weights)), count
    yield "i.txt", f"p p_cmax {len(jobs)} {len(machines)}\n{weights}0\n", {}
    yield "bins.txt", f"{len(jobs)}\n200\n{weights}", count | {"format": "binpacking"}


@pytest.mark.slow
@pytest.mark.parametrize("naming", ["words", "from 1"])
@pytest.mark.filterwarnings("ignore:.* is taken as where each job must go")
@pytest.mark.parametrize("anywhere", [False, True])
@settings(max_examples=3)
@given(data=st.data())
def test_every_layout_of_an_instance_gets_the_same_findings(naming, anywhere, tmp_path, data):
    plan = data.draw(plans(naming, anywhere))
    for name, content, options in instance_files(plan.instance):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        layout = data.draw(st.sampled_from(sorted(WITH_CLAIMS)))
        report = audit_as(layout, read_instance(path, **options), plan)
        assert summary(report) == expected(plan), (name, layout)
