"""Columns and cells that change what a table means, and must not be passed over."""

import numpy as np
import pandas as pd
import pytest

from pebblepush import InputError, read_instance
from reading import brief, jobs_in, reading_of

JOBS = "a=5@m1,m2 b=3@m2"
FRAME = pd.DataFrame({"job": ["a", "b"], "hours": [5, 3], "machines": [["m1", "m2"], ["m2"]]})
EVERY_PAIR = "job,time,machine,{0}\na,5,m1,{1}\na,5,m2,{1}\nb,3,m1,{2}\nb,3,m2,{1}\n"


def test_pairs_may_stand_under_a_plural_heading():
    pairs = FRAME.explode("machines")
    assert brief(read_instance(pairs)) == JOBS
    assert jobs_in(pairs.to_csv(), ".csv") == JOBS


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
