"""Instances as pandas, NumPy and NetworkX write them, and lists with more than jobs in them."""

import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from pebblepush import InputError, read_instance
from reading import brief, jobs_in, reading_of

FRAME = pd.DataFrame({"job": ["a", "b", "c"], "hours": [5, 3, 2]})
SERIES = pd.Series({"a": 5, "b": 3, "c": 2})
UNNAMED = pd.DataFrame([["a", 5], ["b", 3], ["c", 2]])
EDGES = nx.to_pandas_edgelist(nx.Graph([(0, 1, {"weight": 5}), (1, 2, {"weight": 3})]))


def as_workbook(data, **options):
    stream = io.BytesIO()
    data.to_excel(stream, **options)
    return stream.getvalue()


@pytest.mark.parametrize("orient", ["split", "records", "index", "columns", "values", "table"])
def test_a_frame_saved_as_json_keeps_its_jobs(orient):
    assert jobs_in(FRAME.to_json(orient=orient), ".json", machines=2) == "a=5 b=3 c=2"


@pytest.mark.parametrize(
    ("content", "suffix"),
    [
        (str(FRAME), ".txt"),
        (str(SERIES), ".txt"),
        (str(SERIES.to_dict()), ".txt"),
        (str({job: np.int64(weight) for job, weight in SERIES.items()}), ".txt"),
        (SERIES.to_csv(), ".csv"),
        (SERIES.to_csv(sep="\t"), ".tsv"),
        (SERIES.to_json(orient="split"), ".json"),
        (FRAME.set_index("job").to_json(), ".json"),
        (UNNAMED.to_csv(index=False), ".csv"),
        pytest.param(as_workbook(SERIES), ".xlsx", id="series-workbook"),
        pytest.param(as_workbook(UNNAMED, index=False), ".xlsx", id="frame-workbook"),
        ("a 5;b 3;c 2", ".txt"),
        ("a 5,b 3,c 2", ".txt"),
        ("a 5, b 3 and c 2", ".txt"),
        ("a 5  # slow\nb 3\nc 2\n", ".txt"),
        ("a: (5)\nb: (3)\nc: (2)\n", ".txt"),
        ("a = (5)\nb = (3)\nc = (2)\n", ".txt"),
    ],
)
def test_names_and_weights(content, suffix):
    assert jobs_in(content, suffix, machines=2) == "a=5 b=3 c=2"


@pytest.mark.parametrize(
    "text",
    [
        "weights = [5, 3, 2]\n",
        "5, 3 and 2",
        str(np.array([5, 3, 2])),
        str(np.array([5.0, 3.0, 2.0])),
        repr(np.array([5, 3, 2], dtype=np.int8)),
    ],
)
def test_weights_alone(text):
    assert jobs_in(text, machines=2) == "1=5 2=3 3=2"


@pytest.mark.parametrize("write", [str, lambda frame: json.dumps(frame.to_dict("list"))])
def test_a_frame_with_lists_of_machines(write):
    frame = FRAME.assign(machines=[["x", "y"], ["y"], ["x"]], job=["big a", "b", "c"])
    assert jobs_in(write(frame)) == "big a=5@x,y b=3@y c=2@x"


def test_the_index_of_a_series_is_no_part_of_its_weights():
    assert jobs_in(pd.Series([5, 3, 2]).to_csv(), ".csv", machines=2) == "0=5 1=3 2=2"


def test_a_name_may_hold_a_comma_and_numbers():
    text = "Part 1, step 2: 15\nPart 2, step 1: 5\n"
    assert jobs_in(text, machines=2) == "Part 1, step 2=15 Part 2, step 1=5"


@pytest.mark.parametrize(
    ("given", "machines"), [({}, ["1", "2"]), ({"machines": "x,y"}, ["x", "y"])]
)
def test_json_may_count_the_machines_beside_the_weights(given, machines):
    instance = reading_of('{"weights": [5, 3, 2], "machines": 2}', ".json", **given).instance
    assert (list(instance.weights), list(instance.machines)) == ([5, 3, 2], machines)


@pytest.mark.parametrize(
    ("text", "suffix"),
    [
        (EDGES.to_csv(), ".csv"),
        (EDGES.to_csv(sep="\t"), ".tsv"),
        (EDGES.to_csv(index_label="id"), ".edges"),
        (EDGES.rename(columns={"source": "a", "target": "b"}).to_csv(), ".edges"),
        (str(EDGES), ".txt"),
        (EDGES[["weight", "source", "target"]].to_csv(index=False), ".csv"),
        (EDGES.to_json(orient="records"), ".json"),
        pytest.param(as_workbook(EDGES), ".xlsx", id="workbook"),
    ],
)
def test_row_numbers_are_no_end_of_an_edge(text, suffix):
    assert jobs_in(text, suffix) == "1=5@0,1 2=3@1,2"


@pytest.mark.parametrize("machines", [None, 3])
def test_a_frame_of_edges_is_a_graph(machines):
    assert brief(read_instance(EDGES, machines=machines)) == "1=5@0,1 2=3@1,2"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("machines: 3\na: 12\nb: 9\n", "looks like a setting"),
        ("a 12\nb 9\nnumber of workers 2\n", "looks like a setting"),
        ("a: 3, b: 4\nc: 5\nd: 6\n", "one job or several"),
        ("12\n9\n8\n---\n29\n", "looks like a total"),
        ("a 09:00-10:30\nb 10:00-11:00\n", "a plain number or a duration"),
        (str(pd.Series(range(100))), "pandas left rows or columns out"),
        (str(pd.DataFrame({"job": range(100), "hours": 1})), "pandas left rows or columns out"),
        ("a 12\nb 9\nAverage 10.5\n", "looks like a mean"),
        ("job,a,b,All\nx,3,3,6\ny,2,,2\n", "is the column 'All' a machine"),
        ("job,a,b\nx,3,3\ny,2,\nTotal,5,3\n", "looks like a total"),
        ("\n".join(nx.generate_gml(nx.path_graph(3))), "this is a GML file"),
        ("\n".join(nx.generate_pajek(nx.path_graph(3))), "this is a Pajek file"),
        ("\n".join(nx.generate_graphml(nx.path_graph(3))), "this is a GraphML"),
        (json.dumps(nx.node_link_data(nx.path_graph(3))), "node-link JSON"),
        ("job,duration,unit\na,5,min\nb,3,h\n", "different units"),
        ("job,weight,machine,backup machine\na,5,1,2\nb,3,2,\n", "change where a job may go"),
    ],
)
def test_what_is_no_plain_job_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        reading_of(text, machines=2)


@pytest.mark.parametrize(
    "cell", ["all except m1", "not m1", "m1 only", "either", "both", "m1-m3", "m1 to m3", "m1..m3"]
)
@pytest.mark.filterwarnings("ignore::pebblepush.InputWarning")
def test_a_rule_in_words_is_not_a_list_of_machines(cell):
    with pytest.raises(InputError, match="which machines does it name"):
        reading_of(f"job,weight,machines\na,5,{cell}\nb,3,m2\nc,1,m1\n", ".csv")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("job,weight,qty\na,5,3\nb,3,2\n", "each row is one job, whatever 'qty' says"),
        ("a 12\nb 9\nMax 12\n", "line 3: 'Max' is taken as a job, not as a summary"),
        ("0\n7\n9\n8\n", "the 0 in line 1 is taken as a job, not as a header"),
    ],
)
def test_a_doubtful_reading_is_stated(text, said):
    assert list(reading_of(text, machines=2).assumptions) == [said]


@pytest.mark.parametrize(
    "text",
    [
        "Jobs: 5, 3, 2",
        "weights: 5 3 2\n",
        "weights = 5, 3, 2",
        "Weights:\n5 3 2\n",
        "Processing times (min): 5, 3,\n2",
        "times: [5, 3, 2]",
        "times = (5s, 3s, 2s)",
        "[\n  5,\n  3,\n  2,\n]\n",
    ],
)
def test_a_label_or_a_last_comma_is_no_job(text):
    assert jobs_in(text, machines=2) == "1=5 2=3 3=2"


def test_a_label_before_one_weight_is_its_name():
    assert jobs_in("build: 1h 30m", machines=2) == "build=5400"


@pytest.mark.parametrize(
    "text",
    [
        "[('a', 5), ('b (x)', 3)]",
        'jobs = [\n    ("a", 5),\n    ("b (x)", 3),\n]\n',
        '{\n    "a": 5,\n    "b (x)": 3,\n}\n',
        "[{'job': 'a', 'time': 5, 'slow': True}, {'job': 'b (x)', 'time': 3, 'slow': None}]",
        "┏━━━┳━━━┓\n┃ job ┃ time ┃\n┡━━━╇━━━┩\n│ a │ 5 │\n│ b (x) │ 3 │\n└───┴───┘\n",
    ],
)
def test_tuples_and_drawn_tables(text):
    assert jobs_in(text, machines=2) == "a=5 b (x)=3"


RECORDS = [{"name": "a", "duration": 5}, {"name": "b", "duration": 3}]


@pytest.mark.parametrize(
    ("document", "machines"),
    [
        ({"jobs": RECORDS}, 2),
        ({"jobs": RECORDS, "machines": 2}, None),
        ({"tasks": RECORDS, "workers": ["x", "y"]}, None),
        ({"jobs": [["a", 5], ["b", 3]], "num_machines": 2}, None),
        ({"jobs": {"a": "5s", "b": "3s"}, "m": 2}, None),
        ({"jobs": {"a": {"weight": 5}, "b": {"weight": 3}}}, 2),
    ],
)
def test_jobs_under_a_key_beside_their_pool(document, machines):
    instance = reading_of(json.dumps(document), ".json", machines=machines).instance
    assert brief(instance) == "a=5 b=3"
    assert len(instance.machines) == 2


def test_a_misspelt_key_beside_records_is_not_dropped():
    jobs = [{"name": "a", "duration": 5, "machnes": ["x"]}]
    with pytest.raises(InputError, match="does the column 'machnes' say where"):
        jobs_in(json.dumps({"jobs": jobs, "machines": ["x", "y"]}), ".json")


def test_a_timedelta_in_a_workbook_is_said_to_count_days():
    frame = FRAME.assign(hours=pd.to_timedelta(["90.25s", "1h", "36h"]))
    reading = reading_of(as_workbook(frame), ".xlsx", machines=2)
    assert brief(reading.instance).endswith("c=1.5")
    assert "they count days" in reading.description


@pytest.mark.parametrize("hours", [[1.5, 0.25, 2], [2**0.5, 1 / 3, 2]])
def test_other_numbers_are_not_said_to_count_days(hours):
    data = as_workbook(FRAME.assign(hours=hours))
    assert "days" not in reading_of(data, ".xlsx", machines=2).description


def test_a_pool_that_is_replaced_is_mentioned():
    reading = reading_of('{"weights": [5, 3], "workers": 4}', ".json", machines=2)
    assert "--machines replaces its own 'workers'" in reading.description
