"""Rules in tables of jobs, and tables of machines."""

import pandas as pd
import pytest

import pebblepush
from pebblepush import InputError
from reading import reading_of, workbook

JOBS = [["job", "hours"], ["x", 6], ["y", 2]]
MACHINES = [["machine", "dedicated", "speed", "max_jobs"], ["a", 1, 2, None], ["b", None, 1, 3]]
OF_MACHINES = {"dedicated": {"a": 1}, "speeds": {"a": 2}, "max_jobs": {"b": 3}}


def document_of(text, suffix=".csv", **options):
    return reading_of(text, suffix, **options).instance.to_document()


def as_csv(rows, separator=","):
    return "\n".join(separator.join(str(cell or "") for cell in row) for row in rows)


@pytest.mark.parametrize(
    ("text", "suffix"),
    [
        ("job,1,2\nx,5,6\n", ".csv"),
        ("job,machine,time\nx,1,5\nx,2,6\n", ".csv"),
        ("1 2 2\n1 2 1 5 2 6\n", ".fjs"),
    ],
)
def test_times_may_differ_by_machine(text, suffix):
    assert document_of(text, suffix)["jobs"][0]["weights"] == {"1": 5, "2": 6}


@pytest.mark.parametrize(
    ("heading", "cells", "rule"),
    [
        ("together", ["g", "", "g"], {"together": [["x", "z"]]}),
        ("Together With", ["y", "x", ""], {"together": [["x", "y"]]}),
        ("apart", ["g;h", "g", "h"], {"apart": [["x", "y"], ["x", "z"]]}),
        ("apart group", ["1", "1.0", ""], {"apart": [["x", "y"]]}),
        ("apart from", ["y z", "-", ""], {"apart": [["x", "y"], ["x", "z"]]}),
        ("conflicts", ["['y' 'z']", "[]", "[]"], {"apart": [["x", "y"], ["x", "z"]]}),
        ("apart group", ["N", "N", ""], {"apart": [["x", "y"]]}),
        ("copies", ["2", "", "1"], {"apart": [["x#1", "x#2"]]}),
    ],
)
def test_a_column_states_a_rule(heading, cells, rule):
    rows = [f"{job},3,a b,{cell}" for job, cell in zip("xyz", cells, strict=True)]
    document = document_of("\n".join([f"job,weight,machines,{heading}", *rows]))
    [(key, groups)] = rule.items()
    assert [sorted(group) for group in document[key]] == groups


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("job,weight,machines,apart\nx,1,a,y\ny,1,a,q", "'q' is no job"),
        ("job,weight,machines,apart\nx,1,a,g\ny,1,a,h", "no two jobs share a group"),
        ("job,weight,machines,apart\nx,1,a,0\ny,1,a,0", "is 0 a group or none"),
        ("job,weight,machines,apart\n1,1,a,2\n2,1,a,2", "name groups, or other jobs"),
        ("job,weight,machines,copies\nx,1,a,0", "1 copy or more"),
        ("job,weight,machines,apart\nx,1,a,red\ny,1,a,red\nz,1,a,Red", "one group"),
        ("job,a,b\nx,1,2\nspeed,1,3", "is the row 'speed' a job"),
        ("job,step,machine,time\nx,1,a,6\nx,2,b,3", "--job-column A,B"),
        ("job,Op No,machine,time\nx,10,a,6\nx,20,b,3", "--job-column A,B"),
        ("job,weight,machines,apart\nx,1,a,N\ny,1,a,N\nz,1,a,Y", "is N a group or none"),
        ("job,weight,machines,together\nx,1,a,F\ny,1,a,F\nz,1,a,T", "is F a group or none"),
        ("job,weight,machines,together\nx,1,a,-1\ny,1,a,-1", "is -1 a group or none"),
        ("job,start,end\nx,1,5\ny,2,4", "start"),
    ],
)
def test_a_doubtful_rule_is_a_question(text, message):
    with pytest.raises(InputError, match=message):
        document_of(text)


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_table_of_machines_is_a_file(separator, tmp_path):
    (tmp_path / "jobs.csv").write_text(as_csv(JOBS))
    (tmp_path / "machines.csv").write_text(as_csv(MACHINES, separator))
    instance = pebblepush.read_instance(tmp_path / "jobs.csv", machines=tmp_path / "machines.csv")
    assert instance.to_document().items() >= OF_MACHINES.items()


@pytest.mark.parametrize("order", [["Jobs", "Sheet2"], ["Sheet2", "Jobs"]])
def test_a_table_of_machines_is_a_sheet(order):
    sheets = {"Jobs": JOBS, "Sheet2": MACHINES}
    reading = reading_of(workbook(**{title: sheets[title] for title in order}), ".xlsx")
    assert reading.instance.to_document().items() >= OF_MACHINES.items()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "No such file"),
        ("machine,speed\na,0", "a speed has to be above 0"),
        ("machine,max_jobs\na,-1", "negative"),
        ("machine,capacity\na,4", "what does the column 'capacity' limit"),
        ("machine,speed\na,1\na,2", "is in row 2 already"),
        ("Machine 1\nMachine 2", "expected a row for each machine"),
        ("machine,a,b\nspeed,2,1\nmax_jobs,1,2", "expected a row for each machine"),
        ("machine,speed (%)\na,50", "twice as fast"),
        ("machine,Speed (min/piece)\na,2", "twice as fast"),
        ("machine,enabled\na,True\nb,False", "rule machines out"),
        ("machine,speed\nb,1", "leaves out 'a'"),
    ],
)
def test_a_bad_table_of_machines_is_named(text, message, cli, tmp_path):
    (tmp_path / "jobs.csv").write_text("job,weight,machines\nx,1,a")
    if text is not None:
        (tmp_path / "machines.csv").write_text(text)
    ran = cli("solve", "jobs.csv", "--machines", "machines.csv")
    assert ran.code == 2
    assert message in ran.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("job,machine,time\nA,a,3\nA,b,0", "a time of 0 lets its job go there for free"),
        ("job,a,b\nA,3,0\nB,2,5", "a time of 0 means that the job may not go there"),
        ("job,weight,machines,apart group\nA,1,a,NA\nB,1,a,EU\nC,1,a,EU", "NA is read as no group"),
        ("job,weight,machines,apart group\nA,1,a,g h\nB,1,a,g\nC,1,a,g", "only one job .* 'g h'"),
        ("job,weight,machines,copies wanted\nA,1,a,2", "'copies wanted' is not used"),
    ],
)
def test_what_may_lose_a_rule_gets_a_warning(text, message, tmp_path):
    (tmp_path / "jobs.csv").write_text(text)
    with pytest.warns(pebblepush.InputWarning, match=message):
        pebblepush.read_instance(tmp_path / "jobs.csv")


@pytest.mark.parametrize(
    "header", [["name", "speeds"], [None, "speed"], ["machine", "speed", "jobs"]]
)
def test_a_sheet_with_speeds_is_about_the_machines(header):
    reading = reading_of(workbook(Jobs=JOBS, Other=[header, ["a", 2], ["b", 1]]), ".xlsx")
    assert reading.instance.to_document()["speeds"] == {"a": 2}


def test_a_sheet_with_neither_names_nor_rules_is_not_used():
    jobs = [["job", "hours", "machines"], ["x", 6, "a b"]]
    places = [["code", "location"], ["a", "hall"], ["b", "yard"]]
    reading = reading_of(workbook(Jobs=jobs, Machines=places), ".xlsx")
    assert "not used: the sheet 'Machines'" in reading.description


def test_a_table_of_machines_may_be_in_pandas():
    speeds = pd.Series({"a": 2, "b": 1}, name="speed")
    for machines in speeds, speeds.rename_axis("machine").reset_index():
        instance = pebblepush.read_instance({"x": 6}, machines=machines)
        assert instance.to_document()["speeds"] == {"a": 2}


TIMES = pd.DataFrame({"saw": [6, 4, 1], "mill": [3, 2, 5]}, index=["gear", "axle", "cam"])


@pytest.mark.parametrize(
    ("text", "suffix"),
    [
        (TIMES.T.to_csv(), ".csv"),
        (TIMES.to_json(), ".json"),
        (TIMES.T.to_json(orient="split"), ".json"),
        (",job1,job2\nsaw,6,3\nmill,4,2", ".csv"),
        ("name,gear,cam\nM1,6,3\nM2,4,2", ".csv"),
    ],
)
def test_times_that_may_be_transposed_are_a_question(text, suffix):
    with pytest.raises(InputError, match="transpose the times"):
        document_of(text, suffix)


def test_a_frame_of_times_says_which_side_it_took_for_the_jobs():
    with pytest.raises(InputError, match="transpose the times"):
        pebblepush.read_instance(TIMES.T)
    with pytest.warns(pebblepush.InputWarning, match="'cam' are taken as the jobs"):
        assert list(pebblepush.read_instance(TIMES).jobs) == ["gear", "axle", "cam"]


@pytest.mark.parametrize(
    ("text", "options"),
    [(",a,b\nx,1,2", {"machines": "a,b"}), ("job,a,b\nx,1,2", {}), (",m1,m2\nx,1,2", {})],
)
def test_the_corner_or_the_names_tell_the_sides_of_a_matrix(text, options):
    reading = reading_of(text, ".csv", **options)
    assert (list(reading.instance.jobs), list(reading.assumptions)) == (["x"], [])


def test_times_keyed_by_job_and_machine_are_not_taken_for_jobs():
    times = TIMES.rename_axis(index="job", columns="machine").stack()
    for data, machines in (times, 2), (times.to_dict(), ["saw", "mill"]):
        with pytest.raises(InputError, match="pair a job with a machine"):
            pebblepush.read_instance(data, machines=machines)
    steps = {("gear", 1): 3, ("gear", 2): 4, ("cam", 1): 5}
    assert len(pebblepush.read_instance(steps, machines=2).jobs) == 3


@pytest.mark.parametrize("rule", ["max_jobs", "max_tasks", "replicas", "speed"])
def test_a_rule_beside_a_list_of_weights_is_not_passed_over(rule):
    with pytest.raises(InputError, match="looks like a rule"):
        document_of(f"m = 2\ntimes = [1, 2, 3]\n{rule} = 2\n", ".txt")
