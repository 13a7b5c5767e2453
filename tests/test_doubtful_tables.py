"""Columns and cells that change what a table means, and must not be passed over."""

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
