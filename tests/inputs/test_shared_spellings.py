"""Whatever syntax or spelling of a value works in an instance works in a schedule."""

import io
import json

import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pebblepush import Instance
from pebblepush.inputs.schedules import read_schedule
from pebblepush.inputs.values import marks
from pebblepush.instance.validity import check_entries
from reading import reading_of, workbook


def frame(rows):
    return pandas.DataFrame(rows[1:], columns=rows[0])


def records(rows):
    return frame(rows).to_dict("records")


def delimited(mark):
    return lambda rows: frame(rows).to_csv(sep=mark, index=False)


def drawn(rows, bar, rule):
    lines = [f"{bar} " + f" {bar} ".join(row) + f" {bar}" for row in rows]
    return "\n".join([lines[0], rule * 20, *lines[1:]]) + "\n"


def as_workbook(rows):
    stream = io.BytesIO()
    frame(rows).to_excel(stream)
    return stream.getvalue()


SYNTAXES = {
    **{f"parted by {mark!r}": delimited(mark) for mark in ",;\t|"},
    "with a hint": lambda rows: "sep=;\n" + delimited(";")(rows),
    "with a title": lambda rows: "Week plan\n\n" + delimited(",")(rows),
    "with an index": lambda rows: frame(rows).to_csv(),
    "Markdown": lambda rows: drawn(rows, "|", "-"),
    "box lines": lambda rows: drawn(rows, "│", "─"),
    "aligned": lambda rows: "".join("".join(f"{x:<14}" for x in row) + "\n" for row in rows),
    "a printed frame": lambda rows: frame(rows).to_string(),
    "a workbook": lambda rows: workbook(sheet=rows),
    "pandas' workbook": as_workbook,
    "JSON Lines": lambda rows: "\n".join(map(json.dumps, records(rows))),
    "commented JSON": lambda rows: "// nightly\n" + json.dumps(records(rows), indent=1),
    "Python's records": lambda rows: repr(records(rows)),
    "Python's columns": lambda rows: repr(frame(rows).to_dict("list")),
    **{
        f"JSON as {orient}": lambda rows, orient=orient: frame(rows).to_json(orient=orient)
        for orient in ["records", "columns", "split", "table"]
    },
}
WRAPPINGS = {
    "plain": lambda text: text.encode(),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "fenced": lambda text: f"```\n{text.rstrip(chr(10))}\n```\n".encode(),
    "coloured": lambda text: text.replace("gear", "\x1b[31mgear\x1b[0m").encode(),
}
INSTANCE = Instance.from_lists({"gear": 3, "big axle": 2}, machines=["m1", "m2"])


def written(rows, syntax, wrapping):
    content = SYNTAXES[syntax](rows)
    return content if isinstance(content, bytes) else WRAPPINGS[wrapping](content)


def placement_in(data, instance=INSTANCE):
    return check_entries(instance, read_schedule(instance, data).entries).placement


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_every_syntax_serves_both(syntax):
    jobs = [["job", "weight", "machine"], ["gear", "3", "m2"], ["big axle", "2", "m1"]]
    for wrapping in WRAPPINGS.keys() - ({"fenced"} if syntax == "with a hint" else set()):
        data = written(jobs, syntax, wrapping)
        instance = reading_of(data, "").instance
        assert (instance.jobs, instance.weights) == (INSTANCE.jobs, INSTANCE.weights), wrapping
        assert placement_in(data) == [1, 0], wrapping


@given(
    st.sampled_from(sorted(SYNTAXES)),
    st.sampled_from(sorted(marks.YES)),
    st.sampled_from(sorted(marks.NO - {""})),
    st.sampled_from([str.lower, str.upper, str.title]),
)
def test_every_mark_serves_both(syntax, yes, no, in_case):
    yes, no = in_case(yes), in_case(no)
    rows = [["job", "weight", "m1", "m2"], ["gear", "3", no, yes], ["big axle", "2", yes, no]]
    data = written(rows, syntax, "plain")
    assert reading_of(data, "").instance.eligible == [(1,), (0,)]
    assert placement_in(data) == [1, 0]


@pytest.mark.parametrize(
    "weight", ["90", "1.5", "1,5", "1 200", "1e3", "1m 30s", "1:30", "0:01:30", "PT90S", "1.5G"]
)
def test_every_spelling_of_a_weight_serves_both(weight):
    data = f"job;m1;m2\ngear;;{weight}\naxle;{weight};\n".encode()
    instance = reading_of(data, ".csv").instance
    assert placement_in(data, instance) == [1, 0]
    claims = read_schedule(instance, data + f"makespan;{weight}\n".encode()).claims
    assert [stated.value * instance.scale for stated in claims.makespans] == instance.weights[:1]


@pytest.mark.parametrize(
    "spelling",
    [
        "[{}, {}]",
        "[{} {}]",
        "[{}. {}.]",
        "x = [{}, {},]",
        "x: ({}, {})",
        "array([{}, {}])",
        "np.array([{}, {}], dtype=int32)",
        "[np.int64({}), np.float64({}.0)]",
        "{}\n{}\n",
        "{{'gear': {}, 'big axle': {}}}",
        "[('gear', {}), ('big axle', {})]",
        "gear        {}\nbig axle    {}\ndtype: int64\n",
        '{{"name": null, "index": ["gear", "big axle"], "data": [{}, {}]}}',
    ],
)
def test_every_spelling_of_a_list_serves_both(spelling):
    text = spelling.format(2, 1)
    assert reading_of(text, machines=2).instance.weights == [2, 1]
    assert placement_in(text.encode()) == [1, 0]


@pytest.mark.parametrize(
    "spelling",
    [
        "a b",
        "a, b",
        "a;b",
        "a|b",
        "a\nb",
        "[a, b]",
        "['a', 'b']",
        "['a' 'b']",
        "{'a', 'b'}",
        "(a b)",
    ],
)
def test_every_spelling_of_names_in_a_cell_serves_both(spelling):
    instance = reading_of(f'job,weight,machines\nj,1,"{spelling}"\n').instance
    assert instance.machines == ["a", "b"]
    turned = Instance.from_lists({"a": 1, "b": 1}, machines=["j"])
    assert placement_in(f'machine,jobs\nj,"{spelling}"\n'.encode(), turned) == [0, 0]
