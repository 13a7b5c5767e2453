"""Columns and cells that change what a table means, and must not be passed over."""

import numpy as np
import pandas as pd
import pytest

from pebblepush import InputError, read_instance
from reading import brief, jobs_in, reading_of

JOBS = "a=5@m1,m2 b=3@m2"
FRAME = pd.DataFrame({"job": ["a", "b"], "hours": [5, 3], "machines": [["m1", "m2"], ["m2"]]})
EVERY_PAIR = "job,time,machine,{0}\na,5,m1,{1}\na,5,m2,{1}\nb,3,m1,{2}\nb,3,m2,{1}\n"


def test_under_a_plural_heading_a_repeated_id_may_be_a_second_job():
    pairs = FRAME.explode("machines")
    with pytest.raises(InputError, match="head that column `machine`"):
        read_instance(pairs)
    assert brief(read_instance(pairs.rename(columns={"machines": "machine"}))) == JOBS


@pytest.mark.parametrize(
    ("name", "yes", "no"),
    [("allowed", "1", "0"), ("Can run", "yes", "no"), ("is_eligible", "True", "False")],
)
def test_only_the_allowed_pairs_count(name, yes, no):
    reading = reading_of(EVERY_PAIR.format(name, yes, no), ".csv")
    assert brief(reading.instance) == JOBS
    assert f"only the rows marked under '{name}'" in reading.description


def test_a_job_with_no_allowed_pair_is_not_dropped():
    with pytest.raises(InputError, match="row 3: the column 'allowed' leaves this job no machine"):
        jobs_in("job,time,machine,allowed\na,5,m1,1\nb,3,m1,0\nb,3,m2,0\n", ".csv")


def test_other_marks_on_pairs_are_a_question():
    table = EVERY_PAIR.format("value", "1", "0")
    with pytest.raises(InputError, match="does the column 'value' say which machines"):
        jobs_in(table, ".csv")
    assert jobs_in(table, ".csv", machines_column="machine") == "a=5@m1,m2 b=3@m1,m2"


def test_marks_on_whole_jobs_are_no_question():
    assert jobs_in("job,time,machine,urgent\na,5,m1,1\na,5,m2,1\nb,3,m2,0\n", ".csv") == JOBS


def with_cells(first, second):
    return FRAME.assign(machines=[first, second])


@pytest.mark.parametrize(
    ("first", "second", "jobs"),
    [
        (np.array(["Big Lathe", "saw"]), np.array(["saw"]), "a=5@Big Lathe,saw b=3@saw"),
        (list(np.array([1, 2])), [2], "a=5@1,2 b=3@2"),
        (list(np.array(["m1", "m2"])), ["m2"], JOBS),
        ("Ann, Bob", "anyone", "a=5@Ann,Bob b=3"),
        ([0, 1], [1], "a=5@0,1 b=3@1"),
    ],
)
def test_a_cell_keeps_its_machines_in_a_file_and_in_memory(first, second, jobs):
    frame = with_cells(first, second)
    assert jobs_in(frame.to_csv(), ".csv") == jobs
    assert brief(read_instance(frame.to_dict("records"), machines=2)) == jobs


@pytest.mark.parametrize(
    "cell", ["m1, any", "M1,2,3", "!m1", "m*", range(3), frozenset([1, 2]), "Lathe 1, 2"]
)
def test_shorthand_for_machines_is_a_question(cell):
    with pytest.raises(InputError, match=r"row 2: .* is ambiguous: which machines"):
        jobs_in(with_cells(cell, "m1").to_csv(), ".csv")


@pytest.mark.parametrize(
    ("first", "second"),
    [([1, 0, 1], [0, 1, 1]), ([1, 0], [1, 1]), ([True, False], [False, True]), ("1 1", "0 1")],
)
def test_marks_in_a_cell_are_not_machines(first, second):
    with pytest.raises(InputError, match="looks like marks"):
        read_instance(with_cells(first, second))


@pytest.mark.parametrize(
    ("table", "machines", "question"),
    [
        ("job,time,machine,machine 2\na,5,saw,mill\nb,3,mill,", None, "'machine 2' seems to"),
        ("job,time,machine,machine.1\na,5,saw,mill\nb,3,mill,", None, "'machine.1' seems to"),
        ("job,time,worker,backup worker\na,5,Al,Bo\nb,3,Bo,", None, "'backup worker' seems to"),
        ('job,time,people\na,5,"Ann, Bob"\nb,3,Ann', 2, "does the column 'people' say where"),
        ("job,time,options\na,5,saw|mill\nb,3,saw", 3, "does the column 'options' say where"),
        ("job,time,only on\na,5,saw\nb,3,", 2, "does the column 'only on' say where"),
        ("job,time,uom\na,5,min\nb,3,h", 2, "'uom' gives the weights different units"),
        ("job,hours,mins\na,1,20\nb,0,30", 2, "'hours' and 'mins' make one time"),
        ("job,days,hours\na,1,2\nb,0,3", 2, "'hours' and 'days' make one time"),
        ("job,time,m1,m2\na,5,✓,✓\nb,3,x,✓", None, "does x beside a tick mean yes or no"),
    ],
)
def test_a_column_that_may_change_the_problem_is_a_question(table, machines, question):
    with pytest.raises(InputError, match=question):
        jobs_in(table, ".csv", machines=machines)


@pytest.mark.parametrize(
    "table",
    [
        'job,time,areas\na,5,"ui, api"\nb,3,"ui, db"',
        'job,time,tags\na,5,"ui, slow"\nb,3,ui',
        "job,time,risk\na,5,H\nb,3,M",
        "Issue key,Summary,Story Points,Assignee\na,Log in,5,Ann\nb,Pay,3,Bob",
    ],
)
def test_a_column_of_something_else_is_left_out(table):
    assert jobs_in(table, ".csv", machines=2) == "a=5 b=3"


@pytest.mark.parametrize(
    "table",
    [
        "job,time,m1,m2\na,5,✅,✅\nb,3,❌,✅",
        "job,time,m1,m2\na,5,✓,✓\nb,3,✗,✓",
        'job,time,Can run on\na,5,"m1, m2"\nb,3,m2',
    ],
)
def test_other_ways_to_say_where_a_job_may_go(table):
    assert jobs_in(table, ".csv") == JOBS


def test_a_choice_between_two_columns_of_weights_is_stated():
    reading = reading_of("job,cost,duration_min\na,100,30", ".csv", machines=2)
    assert "the weights are 'cost', not 'duration_min'" in reading.assumptions[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("Jobs 5, 3, 2", "no job follows"), (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0", "adjacency matrix")],
)
def test_what_only_looks_like_a_matrix_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        jobs_in(text, ".csv", machines=3)


@pytest.mark.parametrize("heading", ["machine", "machines"])
def test_the_steps_of_a_job_are_not_its_choices(heading):
    table = f"job,task,time,{heading}\na,1,5,m1\na,2,5,m2\n"
    with pytest.raises(InputError, match="row 3: duplicate job id 'a'"):
        jobs_in(table, ".csv")
    assert jobs_in(table, ".csv", job_column="job,task") == "a-1=5@m1 a-2=5@m2"


@pytest.mark.parametrize("row", ["x?,", "x;,", "(x),x", "maybe,ok"])
def test_a_stray_mark_does_not_drop_the_matrix(row):
    with pytest.raises(InputError, match="are the columns 'm1', 'm2' machines"):
        reading_of(f"job,weight,m1,m2\na,3,{row}\nb,4,x,x\n", ".csv", machines=3)


def test_numbered_columns_of_words_are_no_matrix():
    text = "job,weight,group1,group2\na,3,red,big\nb,4,blue,small\n"
    assert jobs_in(text, ".csv", machines=3) == "a=3 b=4"
