"""Instances from what a Python caller holds: dicts, arrays, Series and DataFrames."""

import io
import subprocess
import sys
from datetime import timedelta
from fractions import Fraction

import networkx
import numpy as np
import pandas as pd
import pytest

from helpers import CASES, WORKSHOP
from pebblepush import InputError, InputWarning, Instance, read_instance
from pebblepush.gallery import example
from reading import brief

from_lists = Instance.from_lists
MARKS = [[True, False], [True, True]]


@pytest.mark.parametrize(
    "text",
    [
        "job,weight,machines\nj1,1.125,a b\nj2,1200,b",
        "Task,Notes,Hours,Eligible Machines\nj1,,1.125,a;b\nj2,rush,1200,b",
        "job,machine,time\nj1,a,1.125\nj1,b,1.125\nj2,b,1200",
        "job,weight,a,b\nj1,1.125,x,x\nj2,1200,,x",
        "job,weight,a,b\nj1,1.125,True,True\nj2,1200,False,True",
        "job,weight,a,b\nj1,1.125,1,1\nj2,1200,,1",
        "job,a,b\nj1,1.125,1.125\nj2,,1200",
        ",a,b\nj1,1.125,1.125\nj2,,1200",
    ],
)
@pytest.mark.parametrize("index", [None, 0])
def test_a_dataframe_reads_as_its_file_does(text, index, tmp_path):
    (tmp_path / "t.csv").write_text(text)
    frame = pd.read_csv(io.StringIO(text), index_col=index)
    assert brief(read_instance(frame)) == "j1=1.125@a,b j2=1200@b"
    assert read_instance(frame) == read_instance(tmp_path / "t.csv")
    assert read_instance(frame.convert_dtypes()) == read_instance(frame)


PAIRS = pd.DataFrame({"job": ["x", "x", "y"], "machine": ["a", "b", "b"], "time": [3, 3, 4]})


@pytest.mark.parametrize(
    ("data", "options", "jobs"),
    [
        (PAIRS.pivot(index="job", columns="machine"), {}, "x=3@a,b y=4@b"),
        (PAIRS.set_index(["job", "machine"]), {}, "x=3@a,b y=4@b"),
        (PAIRS.iloc[[2]], {}, "y=4@b"),
        (PAIRS.set_index("job", drop=False), {}, "x=3@a,b y=4@b"),
        (pd.DataFrame([[3, 3], [None, 4]]), {}, "0=3@0,1 1=4@1"),
        (pd.DataFrame({"time": [3], "machines": [["Big Saw", "a/b"]]}), {}, "0=3@Big Saw,a/b"),
        (pd.DataFrame({"time": [3], "machines": [np.array([1, 2])]}), {}, "0=3@1,2"),
        (pd.DataFrame({"time": [3, 4]}, index=[7, 9]), {"machines": 2}, "7=3 9=4"),
        (pd.DataFrame({"time": [3]}).rename_axis("widget"), {"machines": 2}, "0=3"),
        (pd.DataFrame({"widget": ["p", "q"], "time": [3, 4]}), {"machines": 2}, "p=3 q=4"),
        (pd.DataFrame({"time": np.float32([0.1])}), {"machines": np.int64(2)}, "0=0.1"),
        (pd.DataFrame({"time": pd.to_timedelta(["2m 36s"])}), {"machines": ["a"]}, "0=156"),
        (pd.DataFrame({"n": ["p"], "w": [3]}), {"machines": 1, "weight_column": "w"}, "p=3"),
        (pd.Series({"x": 3, "y": 4.5}), {"machines": 2}, "x=3 y=4.5"),
        ({"x": "2m", "y": timedelta(seconds=4)}, {"machines": "a,b"}, "x=120 y=4"),
        ({"job": ["x", "y"], "weight": [3, 4]}, {"machines": 2}, "x=3 y=4"),
        ([{"job": "x", "weight": Fraction(1, 2), "machines": ["a"]}], {}, "x=0.5@a"),
        (np.array([3, 4]), {"machines": 2}, "1=3 2=4"),
    ],
)
def test_read_instance_takes_python_data(data, options, jobs):
    assert brief(read_instance(data, **options)) == jobs


def test_a_dataframe_is_asked_the_same_questions_as_a_file():
    frame = pd.read_csv(CASES / "everyday" / "assigned-to.csv")
    with pytest.raises(InputError, match="present plan"):
        read_instance(frame)
    with pytest.raises(InputError, match="row 2, job '1', weight: the cell is empty"):
        read_instance(pd.DataFrame({"time": [3, None]}), machines=2)
    with pytest.raises(InputError, match="row 1, job '0', weight: expected a number"):
        read_instance(pd.DataFrame({"time": [timedelta(seconds=-3)]}), machines=2)


def test_an_assumption_is_a_warning():
    with pytest.warns(InputWarning, match="stands for m1, m2"):
        read_instance(CASES / "everyday" / "unnamed-machine.csv")


def test_a_gallery_example_reads_by_name():
    assert read_instance("gallery:rule-2") == example("rule-2").instance
    assert set(read_instance("gallery:rule-2", unit_weights=True).weights) == {1}
    with pytest.raises(InputError, match="no example is called 'nothing'"):
        read_instance("gallery:nothing")


@pytest.mark.parametrize(
    ("weights", "eligible", "options", "jobs"),
    [
        ([3, 2], MARKS, {}, "0=3@0 1=2@0,1"),
        ([3, 2], np.array(MARKS), {"machines": ["a", "b"]}, "0=3@a 1=2@a,b"),
        ([3, 2], np.array(MARKS, dtype=int), {"machines": ["a", "b"]}, "0=3@a 1=2@a,b"),
        ([3], [[1, 0, 1]], {"machines": 3}, "0=3@0,2"),
        ([3, 2], [[0, 1], [1, 0]], {"machines": 2}, "0=3@0,1 1=2@1,0"),
        ([3, 2], pd.DataFrame(MARKS, ["x", "y"], ["a", "b"]), {}, "x=3@a y=2@a,b"),
        ({"y": 2, "x": 3}, pd.DataFrame(MARKS, ["x", "y"], ["a", "b"]), {}, "y=2@a,b x=3@a"),
        ({"x": 3, "y": 2}, None, {"machines": np.int64(2)}, "x=3 y=2"),
        ({"x": 3, "y": 2}, {"y": ["b"], "x": None}, {}, "x=3 y=2@b"),
        ({"x": 3, "y": 2}, [["a"], ["b"]], {"jobs": ["y", "x"]}, "y=2@a x=3@b"),
        (pd.Series({"x": 3, "y": 2}), pd.Series({"y": ["b"], "x": ["a"]}), {}, "x=3@a y=2@b"),
        (pd.Series({"x": 3}), None, {"machines": 1, "jobs": ["z"]}, "z=3"),
        (pd.Series([3, 2]), pd.Series([["a"], ["b"]]), {"jobs": [1, 0]}, "1=3@a 0=2@b"),
        (pd.Series([3, 2]), pd.DataFrame(MARKS), {"jobs": [1, 0]}, "1=3@0 0=2@0,1"),
        (pd.Series(np.float32([0.1])), None, {"machines": 1}, "0=0.1"),
        (pd.Series(pd.to_timedelta(["1.5s"])), None, {"machines": 1}, "0=1.5"),
        (np.array([2], "timedelta64[m]"), None, {"machines": 1}, "0=120"),
        (iter([3]), iter([iter("a")]), {}, "0=3@a"),
    ],
)
@pytest.mark.filterwarnings("error::pebblepush.InputWarning")
def test_from_lists_takes_data_as_it_is_held(weights, eligible, options, jobs):
    assert brief(from_lists(weights, eligible, **options)) == jobs


@pytest.mark.parametrize(
    ("eligible", "options", "loads"),
    [
        (None, {"machines": 2, "dedicated": [1, 4]}, {"0": 1, "1": 4}),
        (None, {"dedicated": np.array([1, 4])}, {"0": 1, "1": 4}),
        ([[1, 0]], {"dedicated": [1, 4]}, {"0": 1, "1": 4}),
        (None, {"machines": ["b", "a"], "dedicated": (1, 4)}, {"b": 1, "a": 4}),
        (None, {"machines": ["b", "a"], "dedicated": pd.Series([1, 4])}, {"b": 1, "a": 4}),
        (None, {"machines": ["b", "a"], "dedicated": pd.Series({"a": 1})}, {"a": 1}),
    ],
)
def test_dedicated_loads_by_position_or_by_name(eligible, options, loads):
    assert from_lists([3], eligible, **options).to_document()["dedicated"] == loads


def test_what_from_lists_assumes_is_a_warning():
    with pytest.warns(InputWarning, match="for a matrix, pass booleans"):
        assert brief(from_lists([3, 2], [[1, 1], [0, 1]])) == "0=3@1 1=2@0,1"
    with pytest.warns(InputWarning, match="for a matrix, pass booleans"):
        assert brief(from_lists([3, 2], np.array([[1, 0], [0, 1]]))) == "0=3@1,0 1=2@0,1"
    with pytest.warns(InputWarning, match="the index repeats"):
        assert brief(from_lists(pd.Series([3, 2], ["x", "x"]), machines=1)) == "0=3 1=2"


@pytest.mark.parametrize(
    ("argument", "call"),
    [
        ("weights", lambda: from_lists(3, machines=2)),
        ("weights", lambda: from_lists("33", machines=2)),
        ("weights", lambda: from_lists(PAIRS, machines=2)),
        ("weights", lambda: from_lists([True], machines=2)),
        ("weights", lambda: from_lists([float("nan")], machines=2)),
        ("weights", lambda: from_lists({1: 3, "1": 2}, machines=2)),
        ("eligible", lambda: from_lists([1], ["ab"])),
        ("eligible", lambda: from_lists([1], [{"a": 5}])),
        ("eligible", lambda: from_lists([1], [[1, 0, 1]])),
        ("eligible", lambda: from_lists([1, 2], [[0]])),
        ("eligible", lambda: from_lists([1, 2], [[True], [True, False]])),
        ("eligible", lambda: from_lists([1, 2], MARKS, machines=3)),
        ("eligible", lambda: from_lists([1], [[True, "a"]])),
        ("eligible", lambda: from_lists({"x": 1, "y": 2}, {"x": ["a"]})),
        ("eligible", lambda: from_lists({"x": 1}, {"x": ["a"], "z": ["a"]})),
        ("eligible", lambda: from_lists({"x": 1}, pd.Series({"z": ["a"]}))),
        ("machines", lambda: from_lists([1])),
        ("machines", lambda: from_lists([1], machines=2.0)),
        ("machines", lambda: from_lists([1], machines=True)),
        ("jobs", lambda: from_lists([1], machines=2, jobs=1)),
        ("jobs", lambda: from_lists([1], machines=2, jobs=["x", "y"])),
        ("dedicated", lambda: from_lists([1], machines=2, dedicated=[1])),
        ("dedicated", lambda: from_lists([1], machines=2, dedicated={1, 4})),
        ("dedicated", lambda: from_lists([1], machines=2, dedicated=4)),
        ("dedicated", lambda: from_lists([1], [["a", "b"]], dedicated=[1, 4])),
        ("graph", lambda: Instance.from_graph([(1, 2)])),
        ("weight", lambda: Instance.from_graph(networkx.path_graph(2), weight="wieght")),
        ("path", lambda: read_instance(3)),
        ("path", lambda: read_instance(np.ones((2, 2)))),
        ("machines", lambda: read_instance(WORKSHOP, machines=2.5)),
        ("sheet", lambda: read_instance(WORKSHOP, sheet=0)),
        ("unit_weights", lambda: read_instance(WORKSHOP, unit_weights="no")),
    ],
)
def test_anything_else_is_an_input_error_that_names_the_argument(argument, call):
    with pytest.raises(InputError, match=f"^{argument}"):
        call()


@pytest.mark.filterwarnings("error::pebblepush.InputWarning")
def test_a_graph_with_loops_and_parallel_edges():
    graph = networkx.MultiGraph([(0, 1, {"weight": 2}), (0, 1, {}), (1, 1, {})])
    assert brief(Instance.from_graph(graph)) == "0-1=2@0,1 0-1#2=1@0,1 1-1=1@1"


def test_pandas_is_not_imported_unless_it_is_passed():
    program = (
        "import sys, pebblepush;"
        f"pebblepush.read_instance({str(WORKSHOP)!r});"
        "pebblepush.read_instance({'a': 1}, machines=2);"
        "pebblepush.Instance.from_lists({'a': 1}, [[True]], dedicated=[1]);"
        "print('pandas' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"


def test_a_series_of_weights_follows_the_order_of_the_jobs():
    weights = pd.Series({"a": 3, "b": 2})
    assert brief(from_lists(weights, [["x"], ["y"]], jobs=["b", "a"])) == "b=2@x a=3@y"


@pytest.mark.parametrize("machines", [None, 2])
@pytest.mark.parametrize("held", [np.array, lambda rows: np.array(rows, dtype=float)])
@pytest.mark.filterwarnings("ignore::pebblepush.InputWarning")
def test_a_row_of_two_ones_shows_a_matrix(held, machines):
    instance = from_lists([3, 3, 2], held([[1, 0], [1, 1], [0, 1]]), machines=machines)
    assert brief(instance) == "0=3@0 1=3@0,1 2=2@1"


@pytest.mark.parametrize(
    ("eligible", "options", "jobs"),
    [
        ([[1, 0], [0, 1]], {}, "0=3@1,0 1=2@0,1"),
        ([{1}, {0, 1}], {}, "0=3@1 1=2@0,1"),
        ([[1, 1], [0, 1]], {"machines": 3}, "0=3@1 1=2@0,1"),
        (np.array([[0, 1], [0, 1]]), {}, "0=3@0,1 1=2@0,1"),
        (np.array([[0, 3], [0, 2]]), {}, "0=3@0,3 1=2@0,2"),
        ([["*"], ["a"]], {"machines": ["*", "a"]}, "0=3@* 1=2@a"),
    ],
)
def test_ids_that_might_be_marks_stay_ids(eligible, options, jobs):
    assert brief(from_lists([3, 2], eligible, **options)) == jobs


@pytest.mark.parametrize(
    ("eligible", "cause"),
    [
        (np.array([[3, 3], [0, 2]]), "a matrix of times"),
        ([["a", "b"], ["a", None]], "job '1': 'None' is not a machine"),
        (np.array([[1, 2], [2, np.nan]]), "job '1': 'nan' is not a machine"),
        ([["x", ""], ["x", "x"]], "job '0': '' is not a machine"),
        ([["*"], ["a"]], "give None in place of the list"),
    ],
)
def test_what_is_no_id_makes_no_machine(eligible, cause):
    with pytest.raises(InputError, match=cause):
        from_lists([3, 2], eligible)


@pytest.mark.parametrize(
    ("data", "jobs"),
    [
        (range(4, 6), "1=4 2=5"),
        ({"a": 3, "b": 2}.values(), "1=3 2=2"),
        ({"a": 3, "b": 2}.items(), "a=3 b=2"),
        (pd.DataFrame([3, 2]), "1=3 2=2"),
        (pd.DataFrame([["a", 3], ["b", 2]]), "a=3 b=2"),
    ],
)
def test_weights_in_a_view_or_in_a_frame_with_no_labels(data, jobs):
    assert brief(read_instance(data, machines=2)) == jobs
