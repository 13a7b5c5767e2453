"""1.200 is never read as 1.2 where the file or the user says that the mark is a comma."""

import pandas as pd
import pytest

from pebblepush import InputError, read_instance
from reading import brief, jobs_in

GROUPED_EDGES = [
    ("source;target;weight\na;b;1.200\nb;c;800\n", ".csv", None),
    ("source;target;weight\na;b;1.200\nb;c;800\n", ".csv", "table"),
    ("a;b;1.200\nb;c;800\n", ".edges", None),
]


@pytest.mark.parametrize(("text", "suffix", "format"), GROUPED_EDGES)
def test_an_edges_weight_is_read_like_a_tables(text, suffix, format):
    with pytest.raises(InputError, match=r"ambiguous: 1\.200 or 1200"):
        jobs_in(text, suffix, format=format)
    assert jobs_in(text, suffix, format=format, decimal="comma") == "1=1200@a,b 2=800@b,c"
    assert jobs_in(text, suffix, format=format, decimal="point") == "1=1.2@a,b 2=800@b,c"


def test_a_decimal_comma_does_not_part_two_ends():
    text = "a b 1,5\nb c 2,5\n"
    with pytest.raises(InputError, match="what does its comma part"):
        jobs_in(text, ".edges")
    assert jobs_in(text, ".edges", decimal="comma") == "1=1.5@a,b 2=2.5@b,c"
    assert jobs_in("Hall A 1,5\n", ".edges", decimal="point") == "1=1@Hall A 1,5"


def test_a_stored_number_has_no_mark():
    frame = pd.DataFrame({"source": ["a"], "target": ["b"], "weight": [1.125]})
    assert brief(read_instance(frame, decimal="comma")) == "1=1.125@a,b"
