"""Weights and a number of machines: pasted lists, durations, JSON, bin packing, test reports."""

import json
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pebblepush import InputError
from reading import jobs_in, reading_of

LISTS = [
    *(
        (text, "1=3 2=3 3=2.5")
        for text in [
            "3 3 2.5",
            "3,3,2.5",
            "3, 3, 2.5\n",
            "3;3;2,5",
            "3\t3\t2.5",
            "(3, 3, 2.5)",
            "[3, 3, 2.5]",
            '{"jobs": [3, 3, 2.5]}',
            '{"weights": [3, 3, 2.5]}',
            "3\n3\n2.5\n",
            "3\n3\n2,5\n",
            "3,\n3,\n2.5\n",
            "- 3\n- 3\n- 2.5",
            "# times\nweights\n3\n\n3\n2.5",
            "3s, 3 s, 2500ms",
        ]
    ),
    *(
        (text, "web app=12 db=9.5")
        for text in [
            "web app 12\ndb 9.5",
            "12 web app\n9.5 db",
            "web app: 12\ndb: 9.5",
            "web app:12\ndb:9.5",
            "12: web app\n9.5: db",
            "web app = 12\ndb = 9.5",
            "web app - 12\ndb - 9.5",
            "web app -> 12\ndb -> 9.5",
            "web app .... 12\ndb ......... 9.5",
            "web app (12)\ndb (9.5)",
            "web app\t12\ndb\t9.5",
            "12\tweb app\n9.5\tdb",
            "web app,12\ndb,9.5",
            '"web app", 12\n"db", 9.5',
            "web app;12\ndb;9,5",
            "web app 12\ndb 9,5",
            "web app: 12,0\ndb: 9,5",
            "web app: 12, db: 9.5",
            "1. web app 12\n2. db 9.5",
            "---\ntimings:\n  - web app: 12\n  - db: 9.5",
            "| web app | 12 |\n| db | 9.5 |",
            "| Suite | Time |\n|---|--:|\n| web app | 12 s |\n| db | 9.5 s |",
            "Suite     Time\n-----     ----\nweb app   12\ndb        9.5",
            "suite time\nweb app 12\ndb 9.5",
            "Timings of 2024 (draft)\n\nweb app 12\ndb 9.5",
            '{"web app": 12, "db": 9.5}',
            '{"web app": "12s", "db": "9.5 s"}',
            '[["web app", 12], ["db", 9.5]]',
            '[{"name": "web app", "time": 12}, {"name": "db", "time": 9.5, "ok": true}]',
            '{"tests": [{"nodeid": "web app", "duration": 12}, {"nodeid": "db", "duration": 9.5}]}',
            '{"web app": {"time": 12}, "db": {"time": 9.5}}',
        ]
    ),
    ("7", "1=7"),
    ("[ci] build 3\n[ci] lint 4", "[ci] build=3 [ci] lint=4"),
    ("```text\na 3\nb 4\n```\n", "a=3 b=4"),
    ("2025-01-02T03:04:05.678Z \x1b[1m1.20s call     t.py::x\x1b[0m", "t.py::x=1.2"),
    ("5 5 4 4 3 3 3", "1=5 2=5 3=4 4=4 5=3 6=3 7=3"),
    ("9 8 7 6\n5 4", "1=9 2=8 3=7 4=6 5=5 6=4"),
    ("12 a\n7 d\n3 s", "a=12 d=7 s=3"),
    ("a=3 b=4", "a=3 b=4"),
    ("job1:12\njob2:9", "job1=12 job2=9"),
    ("Task 1 5\nTask 2 7", "Task 1=5 Task 2=7"),
    ("Task 1,5\nTask 2,7", "Task 1=5 Task 2=7"),
    ("write report 3\nfix bug 2", "write report=3 fix bug=2"),
    ("load 3\ntest 5\ntime 2", "load=3 test=5 time=2"),
    ("t/a.py::x[1-2]: 1.5\nt/a.py::y[a b]: 2", "t/a.py::x[1-2]=1.5 t/a.py::y[a b]=2"),
    ("core:2:36\nweb:1:50", "core=156 web=110"),
    ("2m 36s core\n46 s web", "core=156 web=46"),
    ("2m 36s\n1m 50s", "1=156 2=110"),
    ("id weight\n101 12\n205 9", "101=12 205=9"),
    ("1 12\n2 9\n3 8", "1=12 2=9 3=8"),
    ("3 10\n4\n5\n6", "1=4 2=5 3=6"),
    ("10 3 2\n4\n5\n6", "1=4 2=5 3=6"),
    ("5\n10\n9\n7\n5\n5\n2", "1=9 2=7 3=5 4=5 5=2"),
    (
        "=== slowest durations ===\n1.20s call     t.py::x\n0.50s call     t.py::y[a b]\n"
        "0.30s setup    t.py::x\n=== 2 passed in 2.01s ===",
        "t.py::x=1.5 t.py::y[a b]=0.5",
    ),
    (
        "ok  \tapp/db\t1.5s\n?   \tapp/cmd\t[no test files]\nFAIL\tapp/web\t2s\n",
        "app/db=1.5 app/web=2",
    ),
    (
        "--- PASS: A (0.50s)\n    --- PASS: A/x (0.50s)\n--- FAIL: B (1s)\nFAIL\tapp\t2s",
        "A=0.5 B=1",
    ),
]
JUNIT = """<?xml version="1.0"?><testsuites><testsuite name="all" time="9">
<testcase classname="A" name="x" time="1.5"/><testcase classname="A" name="y" time="2"/>
<testcase classname="B" name="x" time="4"><failure/></testcase></testsuite></testsuites>"""


@pytest.mark.parametrize(("text", "jobs"), LISTS)
def test_a_list_reads_with_machines_and_asks_for_them_without(text, jobs):
    assert jobs_in(text, machines=2) == jobs
    with pytest.raises(InputError):
        reading_of(text)


@pytest.mark.parametrize(
    ("text", "jobs"),
    [
        ("a,12\nb,9", "a=12 b=9"),
        ("load,12\ntest,9\nweb,3", "load=12 test=9 web=3"),
        ("3\n4", "1=3 2=4"),
        ("Aufgabe;Dauer\na;1,5\nb;2", "a=1.5 b=2"),
        ("Nr,Dauer\n1,3\n2,4", "1=3 2=4"),
    ],
)
def test_a_csv_file_needs_no_known_header(text, jobs):
    assert jobs_in(text, ".csv", machines=2) == jobs


@settings(max_examples=60)
@given(
    weights=st.dictionaries(
        st.lists(
            st.sampled_from(["test", "_a", "/b.py", "::c", "[1-2]", "7", "time"]), max_size=3
        ).map("".join),
        st.decimals(0, 5000, places=2),
        min_size=2,
        max_size=6,
    ),
    line=st.sampled_from(["{0} {1}", "{1}\t{0}", "{0}: {1}", "{1} {0}", "{0},{1}", "{0}={1}s"]),
)
def test_every_spelling_of_a_list_gives_the_same_instance(weights, line):
    named = {f"x{name}": weight for name, weight in weights.items()}
    text = "\n".join(line.format(name, weight) for name, weight in named.items())
    document = json.dumps({name: str(weight) for name, weight in named.items()})
    assert reading_of(text, machines=3).instance == reading_of(document, machines=3).instance


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("1:02:03", "3723"),
        ("0:00:01.25", "1.25"),
        ("36:00:00", "129600"),
        ("2:36.5", "156.5"),
        ("2m36s", "156"),
        ("2 min 36 sec", "156"),
        ("1 hour, 2 minutes and 3 seconds", "3723"),
        ("1.5h", "5400"),
        ("1,5 H", "5400"),
        ("120ms", "0.12"),
        ("250µs", "0.00025"),
        ("1 day, 2:03:04", "93784"),
        ("0 days 00:02:36", "156"),
        ("1.02:03:04", "93784"),
        ("PT1M30S", "90"),
    ],
)
def test_durations_count_exactly(text, seconds):
    instance = reading_of(f"job\ttime\na\t{text}\nb\t0", machines=1).instance
    assert instance.amount(instance.weights[0]) == Decimal(seconds)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a 2:36\nb 1:02:03", "durations count in seconds, and 2:36 is 156"),
        ("a 1d\nb 4h", "with 24 hours to a day"),
    ],
)
def test_the_unit_is_stated(text, said):
    assert said in reading_of(text, machines=2).description


@pytest.mark.parametrize(
    ("text", "assumption"),
    [
        ("billing\nsearch 9\nlogin 8", "line 1, 'billing', is a heading"),
        ("#12 billing 3\nsearch 9", "line 1, '#12 billing 3', is a comment"),
        ("a 3\nb 2\ntotal 6", "'total' is taken as a job"),
        ("5\n5\n4\n4\n3\n3\n3", "none as a count"),
        ("1 12\n2 9\n3 8", "the first column counts up"),
        ("3 10\n4\n5\n6", "the count and the capacity are not jobs"),
        ("= slowest 1 durations =\n1.20s call t.py::x", "the quickest tests may be missing"),
        (JUNIT.replace(' time="2"', ""), "test cases with no time weigh 0"),
        (JUNIT.replace('"y"', '"x"'), "with the same name are added up"),
    ],
)
def test_what_is_assumed_is_said(text, assumption):
    (said,) = reading_of(text, machines=2).assumptions
    assert assumption in said


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a 3\nb n/a\nc 4", "line 2: expected a name and a weight"),
        ("a,NaN\nb,3\nc,4", "line 1: 'a,NaN' has no weight"),
        ("a １２\nb 3\nc 4", "line 1, job 'a': expected a number"),
        ("a 12x\nb 3\nc 4", "line 1: expected a name and a weight"),
        ("a 1:75\nb 1:20\nc 1:10", "line 1: expected a name and a weight"),
        ("a 2m\nb 3s\nc 1h3", "line 3: expected"),
        ("a -3\nb 2", "line 1, job 'a': -3 is negative"),
        ("a 3\na 2", "line 2: duplicate job id 'a', first in line 1"),
        ("12 a.py\n9 b.py\n21 total", "line 3: 'total' looks like a total"),
        ("a 5\nb 2m", "'5' has no unit"),
        ("a 1:30\nb 2h", "'1:30' is ambiguous"),
        ("a 1:30\nb 25:30:00", "'1:30' is ambiguous"),
        ("a: 1,200 ms\nb: 5 ms", "'1,200' is ambiguous"),
        ("Week 12\na: 3\nb: 4", "line 1: is 'Week 12' a caption or a job"),
        ("a 3\nb 4\n\nPrinted 2024", "line 4: is 'Printed 2024' a caption or a job"),
        ("j1 m1 5\nj2 m2 4", "three columns"),
        ("a 12 3\nb 9 4", "three columns"),
        ("a 3 m1 m2\nb 4 m2", "If the table has no header"),
        ("a b 3\nb c 2", "--format list for a list of weights, or --format edgelist"),
        ("12 9 8 7\n4 5 6 7", "rows with no header are ambiguous"),
        ("3\n10\n4\n5\n6", "--format binpacking for all but the first two"),
        ("3\n7\n5 5 4 4 3 3 3", "--format binpacking for all but the first two"),
        ("4\n5 5 4 4", "is 4 a weight, or the number of weights"),
        ("ok  \tapp/db\t(cached)\n", "a cached result has no time"),
        ('{"a": 3, "machines": 2}', "'machines' looks like a setting"),
        ('{"a": 3, "workers": 2}', "'workers' looks like a setting"),
        ('{"a": true}', "expected a number"),
        ("[1, [2]]", "entry 2: expected a weight"),
        ("[]", "empty"),
        ("job,weight\n", "no row follows the header"),
        ("<testsuite><testcase", "not readable as XML"),
        ('<!DOCTYPE t [<!ENTITY a "b">]><testsuite/>', "not readable as XML"),
        ("<testsuite/>", "no test case with a time"),
    ],
)
def test_what_is_wrong_or_open_is_named(text, message):
    with pytest.raises(InputError, match=message):
        reading_of(text, machines=2)


@pytest.mark.parametrize(
    ("text", "options", "jobs"),
    [
        ("101 12\n205 9", {"format": "list", "weight_column": "2"}, "101=12 205=9"),
        ("101 12\n205 9", {"weight_column": "1"}, "12=101 9=205"),
        ("1 a 12\n2 b 9", {"format": "list", "weight_column": "2"}, "1 a=12 2 b=9"),
        ("7,5\n2,5", {"decimal": "comma"}, "1=7.5 2=2.5"),
        ("a 1,5\nb 2,5", {"decimal": "comma"}, "a=1.5 b=2.5"),
        ("a 1,5\nb 2,5", {"decimal": "point"}, "a 1=5 b 2=5"),
        ("3\n10\n4\n5\n6", {"format": "binpacking"}, "1=4 2=5 3=6"),
        ("3\n10\n4\n5\n6", {"format": "list"}, "1=3 2=10 3=4 4=5 5=6"),
        ("j1 m1 5\nj2 m2 4", {"format": "list"}, "j1 m1=5 j2 m2=4"),
    ],
)
def test_an_option_settles_each_question(text, options, jobs):
    with pytest.raises(InputError, match="--"):
        reading_of(text, machines=2)
    assert jobs_in(text, machines=2, **options) == jobs


def test_a_junit_report_gives_cases_or_groups_of_them():
    assert jobs_in(JUNIT, ".xml", machines=2) == "A::x=1.5 A::y=2 B::x=4"
    assert jobs_in(JUNIT, ".xml", machines=2, job_column="classname") == "A=3.5 B=4"
    with pytest.raises(InputError, match="no attribute 'file', only 'classname'"):
        reading_of(JUNIT, ".xml", machines=2, job_column="file")


def test_json_lines_are_records():
    text = '{"test": "a", "elapsed": 2}\n{"test": "b", "elapsed": 3}\n'
    assert jobs_in(text, ".jsonl", machines=2) == "a=2 b=3"
    with pytest.raises(InputError, match="line 3: column 2"):
        reading_of(text + "{", ".jsonl", machines=2)


@pytest.mark.parametrize(
    "text", ["a 1h30\nb 2m36", "1h30 a\n2min36 b", "job,time\na,1H30\nb,2m36", "a: 1 h30\nb: 156s"]
)
def test_a_duration_may_leave_out_its_last_unit(text):
    assert jobs_in(text, machines=2) == "a=5400 b=156"


@pytest.mark.parametrize("cell", ["1h5", "1h75", "1h300", "1d12"])
def test_only_two_digits_of_minutes_or_seconds_go_without_a_unit(cell):
    with pytest.raises(InputError, match=f"expected a number, found '{cell}'"):
        reading_of(f"job,time\na,{cell}\nb,2h", machines=2)
