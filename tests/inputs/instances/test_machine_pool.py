"""--machines names the whole pool, and no column becomes eligibility on a guess."""

import pytest

from pebblepush import InputError
from reading import jobs_in, reading_of

STAR = "job,weight,machines\na,3,*\nb,4,{}\n"


@pytest.mark.parametrize(
    ("text", "pool", "machines"),
    [
        ("3 4", "3", "1 2 3"),
        ("3 4", " north, south ", "north south"),
        ("3 4", "3,", "3"),
        ("3 4", "solo", "solo"),
        (STAR.format("m2"), "3", "m1 m2 m3"),
        (STAR.format("m00;m02"), "4", "m00 m01 m02 m03"),
        (STAR.format("2"), "3", "1 2 3"),
        (STAR.format("saw;mill"), "3", "saw mill extra-1"),
        (STAR.format("saw"), "mill,saw", "mill saw"),
        ("p p_cmax 2 4\n3 4 0", "2", "1 2"),
        ("p p_cmax 2 4\n3 4 0", "a,b", "a b"),
        ('{"jobs": [{"id": 1, "weight": 3}]}', "2", "1 2"),
        ('{"machines": ["a"], "jobs": [{"id": 1, "weight": 3}]}', "a,b", "a b"),
        ('{"dedicated": {"b": 2}, "jobs": [{"id": 1, "weight": 3}]}', "a,b", "a b"),
    ],
)
def test_a_job_that_may_go_anywhere_gets_the_whole_pool(text, pool, machines):
    reading = reading_of(text, machines=pool)
    assert list(reading.instance.machines) == machines.split()
    assert len(reading.instance.eligible[0]) == len(machines.split())
    assert not reading.assumptions


def test_dedicated_load_stays_with_its_machine():
    text = '{"dedicated": {"b": 2.5}, "jobs": [{"id": 1, "weight": 3}]}'
    assert reading_of(text, machines="a,b").instance.to_document()["dedicated"] == {"b": 2.5}
    with pytest.raises(InputError, match="leaves out 'b'"):
        reading_of(text, machines="a,c")


def test_replacing_a_files_own_machines_is_said():
    assert "replaces its own 4 with 2" in reading_of("p p_cmax 1 4\n3 0", machines=2).description


@pytest.mark.parametrize(
    "text", [STAR.format("m1"), '{"dedicated": {"m1": 1}, "jobs": [{"id": 1, "weight": 3}]}']
)
def test_without_a_pool_the_reading_says_what_anywhere_means(text):
    (said,) = reading_of(text).assumptions
    assert "stands for m1, as no other is named" in said


@pytest.mark.parametrize(
    ("pool", "message"),
    [
        ("0", "from 1 to 5,000,000"),
        ("9" * 5000, "from 1 to 5,000,000"),
        ("-1", "expected a count"),
        ("2.5", "expected a count"),
        ("m1 m2", "names with commas"),
        ("m1-m3", "names with commas"),
        ("m1,,m2", "a name is empty"),
        ("", "a name is empty"),
        ("m1,m1", "'m1' is listed twice"),
        ("m1,m3", "leaves out 'm2'"),
        ("1", "the jobs name 2 machines"),
    ],
    ids=lambda value: value[:20],
)
def test_a_pool_that_is_malformed_or_too_small_is_refused(pool, message):
    with pytest.raises(InputError, match=f"--machines.*{message}"):
        reading_of(STAR.format("m1 m2"), machines=pool)


def test_the_pools_names_settle_how_a_cell_is_split():
    table = "job,weight,machines\na,3,Big Lathe\nb,4,{}\n"
    assert jobs_in(table.format("all"), machines="Big Lathe,all") == "a=3@Big Lathe b=4@all"
    assert jobs_in(table.format("m1/m2"), machines="Big Lathe,m1,m2") == "a=3@Big Lathe b=4@m1,m2"


@pytest.mark.parametrize(
    "name",
    ["Assigned To", "Owner", "assignee", "Current Machine", "Assigned Machine", "Shard", "Who"],
)
def test_the_present_plan_is_never_taken_as_eligibility(name):
    table = f"Task,Hours,{name}\na,3,ann\nb,4,bob\n"
    with pytest.raises(InputError, match=r"present plan.*--machines ann,bob"):
        reading_of(table)
    assert jobs_in(table, machines="ann,bob") == jobs_in(table, machines=2) == "a=3 b=4"
    assert jobs_in(table, machines_column=name) == "a=3@ann b=4@bob"


@pytest.mark.parametrize(
    ("text", "jobs"),
    [
        ("job,weight,Owner,machines\na,3,ann,p q\n", "a=3@p,q"),
        ("job,weight,Owner,m1,m2\na,3,ann,x,\n", "a=3@m1"),
        ("job,weight,operator,m1,m2\na,3,1,1,0\n", "a=3@operator,m1"),
        ("job,operator,robot\na,3,3\n", "a=3@operator,robot"),
        ("job,weight,operator,robot\na,3,x,x\n", "a=3@operator,robot"),
    ],
)
def test_eligibility_beside_a_plan_is_read(text, jobs):
    assert jobs_in(text) == jobs


@pytest.mark.parametrize("shards", [(0, 1), (2, 5), ("", "")])
def test_numbered_shards_are_a_plan_too(shards):
    table = "test,time,shard\na,3,{}\nb,4,{}\n".format(*shards)
    with pytest.raises(InputError, match="present plan"):
        reading_of(table)
    assert jobs_in(table, machines=2) == "a=3 b=4"


def test_a_column_that_leaves_no_choice_is_pointed_out():
    table = "job,weight,machine\na,3,m1\nb,4,m2\n"
    assert "no job has a choice" in reading_of(table).description
    assert "present plan" in reading_of(table, machines=2).assumptions[0]
    assert jobs_in(table, machines=2, machines_column="none") == "a=3 b=4"
    assert "no job has a choice" not in reading_of(table + "b,4,m1\n").description


@pytest.mark.parametrize(
    ("text", "pool", "jobs"),
    [
        ("test,duration,status\na,3,ok\nb,4,ok", 2, "a=3 b=4"),
        ("job,weight,priority,pieces\na,3,1,5\nb,4,2,7", 2, "a=3 b=4"),
        ("Widget,Hours,Team\na,3,red\nb,4,red", 2, "a=3 b=4"),
        ("job,pieces\na,3\nb,4", 2, "a=3 b=4"),
        ("job,weight,m1,m2\na,3,x,\nb,4,x,x", 2, "a=3@m1 b=4@m1,m2"),
        ("job,weight,client,m1,m2\na,3,p,x,\nb,4,q,x,x", 3, "a=3@m1 b=4@m1,m2"),
        ("job,weight,saw,mill,urgent\na,3,x,,x\nb,4,x,x,", "saw,mill", "a=3@saw b=4@saw,mill"),
        ("job,saw,mill\na,3,\nb,4,4", 2, "a=3@saw b=4@saw,mill"),
    ],
)
def test_with_a_pool_other_columns_are_passed_over_but_marks_are_kept(text, pool, jobs):
    assert jobs_in(text, ".csv", machines=pool) == jobs


@pytest.mark.parametrize(
    ("text", "pool", "message"),
    [
        ("task,hours,urgent,done\na,3,yes,no\nb,4,no,yes", 2, "are the columns 'urgent', 'done'"),
        ("job,weight,Can go to\na,3,p\nb,4,q", 2, "does the column 'Can go to' say where"),
        ("job,weight,where\na,3,m1 m2\nb,4,m1", 2, "does the column 'where' say where"),
        ("job,weight,where\na,3,saw\nb,4,mill", "saw,mill", "does the column 'where' say where"),
        ("test,duration,worker\na,3,w1\nb,4,w2", 2, "is it the present plan"),
        ("job,weight,m1,m2\na,3,1,2\nb,4,5,6", 2, "differ from its weight"),
        ("job,weight,m1,m2,m3\na,3,x,,\nb,4,x,,x", "m1,m2", "leaves out 'm3'"),
    ],
)
def test_a_column_that_may_restrict_the_jobs_is_not_dropped_unasked(text, pool, message):
    with pytest.raises(InputError, match=message):
        reading_of(text, ".csv", machines=pool)
    assert jobs_in(text, ".csv", machines=pool, machines_column="none") == "a=3 b=4"
