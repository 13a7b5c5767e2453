"""Files that look like another kind, or whose names and units are easily lost."""

import json
import shlex
from pathlib import Path

import pytest

from helpers import CASES, WORKSHOP
from pebblepush import InputError
from pebblepush.inputs.instances import building, documents, lists
from pebblepush.inputs.syntax import dialects, lines, trees
from pebblepush.support import strict
from reading import jobs_in, reading_of, workbook

MISREAD = CASES / "misread"


@pytest.mark.parametrize(
    ("command", "makespan"),
    [
        ("labelled-list.txt --machines 2", "9"),
        ("labelled-times.txt --machines 2", "10"),
        ("machines-above-list.txt --machines 2", "11"),
        ("machines-above-list.txt", "11"),
        ("python-dict.txt --machines 2", "3"),
        ("sizes.txt --machines 2", str(600 * 2**20)),
        ("mixed-sizes.txt --machines 2", str(1600 * 2**20)),
        ("nested-timings.json --machines 2", "12.5"),
        ("graph-or-list.txt", "1"),
        ("graph-or-list.txt --machines 4 --format list", "4"),
        ("flag-column.csv --machines m1,m2", "10"),
        ("quoted-name.csv", "5"),
        ("colour-codes.csv", "10"),
        ("bipartite.konect", "1"),
        ("dimacs.col", "1"),
        ("timestamps.txt --unit-weights", "1"),
        ("comment.mtx", "4"),
    ],
)
def test_the_right_problem_is_solved(cli, command, makespan):
    name, *options = command.split()
    ran = cli("solve", MISREAD / name, *options)
    assert ran.out.endswith(f"VERIFIED: makespan {makespan}, OPT >= {makespan}\n")


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("graph-or-list.txt --machines 4", "--format list for a list of weights, or --format edge"),
        ("graph-or-list.txt --machines 2", "--format list for a list of weights, or --format edge"),
        ("flag-column.csv", "is the column 'urgent' a machine? Choose --machines m1,m2,urgent"),
        ("header-only.csv", "no job follows the header"),
        ("timestamps.txt", "or --unit-weights for a date"),
    ],
)
def test_what_is_open_is_asked(cli, command, words):
    name, *options = command.split()
    ran = cli("solve", MISREAD / name, *options)
    assert (ran.code, words in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("text", "jobs"),
    [
        ("Task durations = [4, 2.5]\n", "1=4 2=2.5"),
        ("n = 2\nm = 2\np = (4, 3)\n", "1=4 2=3"),
        ("Number of machines: 2\nJobs: [4,\n  3]\n", "1=4 2=3"),
        ("# nightly\ntimes = {'a': 4, 'b': 3,}\n", "a=4 b=3"),
        ("{7: 4, 9: 3}", "7=4 9=3"),
        ("array([4., 3.], dtype=float32)", "1=4 2=3"),
        ("['2m 36s', '4 s']", "1=156 2=4"),
        ('```json\n// timings\n{"a": 4, /* slow */ "b//c": 3}\n```\n', "a=4 b//c=3"),
        ('{"timings": {"a": 4}, "meta": {"os": "linux"}, "version": 2}', "a=4"),
        ("2K\ta\n1.5M\tb\n0\tc\n", "a=2048 b=1572864 c=0"),
        ("a: 2 kB\nb: 1 MiB\nc: 3 bytes\n", "a=2000 b=1048576 c=3"),
        ("a 30M\nb 2H\n", "a=1800 b=7200"),
        ("a 600m\nb 5m\n", "a=36000 b=300"),
        ("\x1b[1;31ma\x1b[0m 4\nb \x1b[32m3\x1b[m\n", "a=4 b=3"),
    ],
)
def test_lists_in_other_spellings(text, jobs):
    assert jobs_in(text, machines=2) == jobs


@pytest.mark.parametrize(
    ("text", "jobs"),
    [
        ("job,weight,machines\na,1,6' lathe;6\" lathe\n", "a=1@6' lathe,6\" lathe"),
        ("job,weight,machines\na,1,\"'p', 'q'\"\n", "a=1@p,q"),
        ("job,weight,machines\na,1,(A) saw (B);p\n", "a=1@(A) saw (B),p"),
        ("job,weight,machines\na,1,\u200esaw\nb,1,saw\n", "a=1@saw b=1@saw"),
        ("job,weight,Lathe 1,Lathe 2,Mill\na,1,x,,x\n", "a=1@Lathe 1,Mill"),
        ("job,m1,m2\na,,90\nb,80,\n", "a=90@m2 b=80@m1"),
        ("job,weight,machines\na,1,gpu[0] gpu[1]\n", "a=1@gpu[0],gpu[1]"),
        ("c a path\np edge 3 2\ne 1 2 5\nc more\ne 2 3 4\n", "1=5@1,2 2=4@2,3"),
        ("% bip posweighted\n1 1 5\n", "1=5@left-1,right-1"),
        ("# from to cost\n1 2 5\n2 3 4\n3 1 2\n", "1=5@1,2 2=4@2,3 3=2@3,1"),
        ("%%MatrixMarket matrix coordinate real general\n% 2 2 2\n2 2 1\n1 2 7\n", "1=7@1,2"),
    ],
)
def test_names_and_graphs_are_kept_as_written(text, jobs):
    assert jobs_in(text) == jobs


def test_a_konect_file_with_four_columns_is_a_graph():
    with pytest.warns(UserWarning, match="columns after the third"):
        assert jobs_in(
            "% sym positive\n2 1 5 1082040961\n1 3 4 1082155839\n3 2 1 1082155840\n"
        ) == ("1=5@2,1 2=4@1,3 3=1@3,2")


def test_a_header_may_be_longer_than_what_is_sniffed():
    names = [f"machine{k}" for k in range(9000)]
    text = f"job,{','.join(names)},weight\na,{','.join(['x'] * len(names))},3\n"
    for suffix in ".csv", ".txt":
        assert len(reading_of(text, suffix).instance.eligible[0]) == len(names)


@pytest.mark.parametrize(
    ("text", "suffix", "words"),
    [
        ("", ".json", "the file is empty"),
        ("// to do\n", ".json", "nothing but comments"),
        ('{"jobs": [{"id": 1, "wei', ".json", "may be cut off"),
        ("[1,000, 2]", ".json", "line 1, column"),
        ("[1:30, 2:00]", ".txt", "line 1, column"),
        ("[3, 4 5]", ".txt", "line 1, column"),
        ('{"times": [3, 2], "num_workers": 2, "capacity": 9}', ".json", "unknown key"),
        ('{"times": [3, 2], "eligible": [[1], [2]], "m": 2}', ".json", "unknown key"),
        ("a 1.5G\nb 3h\n", ".txt", "expected a number"),
        ("job,weight,m1,m2,night shift\na,1,x,,x\n", ".csv", "is the column 'night shift' a"),
        ("job,weight,saw,mill,done\na,1,x,,x\n", ".csv", "is the column 'done' a machine"),
        ("job weight a b\nj 5 x x\nk 3   x\nl 1 x x\n", ".txt", "row 3: a cell is missing"),
        ("56K\t./b\n24K\t./a\n84K\t.\n", ".txt", "looks like a total"),
        ("8K\t./b/x\n12K\t./b\n", ".txt", "'./b' holds './b/x'"),
        ("wash 10 dry 20 fold 5", ".txt", "one job or several"),
        ("job,weight,machines\na,1,m1 (slow)\n", ".csv", "which machines does it name"),
        ("job,weight,machines\na,1,node[1-3]\n", ".csv", "which machines does it name"),
        ("# no edges\n", ".edges", "no job follows"),
        ("source,target,weight\n", ".csv", "no job follows"),
        ("1 2 1700000000\n2 3 1700000060\n3 1 1700000120\n", ".txt", "or the edge's date"),
        ("p edge 3 2\ne 1 2\n", ".col", "2 edges are declared, and 1 follow"),
        ("1 2 3 4\n5 6 7 8\n9 1 2 3\n", ".txt", "--format list .* --format edgelist"),
    ],
)
def test_a_refusal_names_the_cause(text, suffix, words):
    with pytest.raises(InputError, match=words):
        reading_of(text, suffix, machines=None if "job" in text or "1 2" in text else 2)


def test_what_is_not_used_is_listed():
    titled = "Week 12\n\njob,weight,machines,colour\na,1,p q,red\n"
    assert "not used: 'colour', the title 'Week 12'" in reading_of(titled).description
    book = workbook(jobs=[["job", "weight"], ["a", 1]], notes=[["call Ann"]])
    assert "not used: the sheet 'notes'" in reading_of(book, machines=2).description
    edges = "source,target,weight,colour\n1,2,3,red\n"
    assert "not used: 'colour'" in reading_of(edges).description


def format_taken(text, **options):
    try:
        return reading_of(text, **options).plan.format
    except InputError:
        return None


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n3 4\n4 1\n",
        "1 3\n2 2\n3 4\n",
        "1 50\n2 30\n3 80\n",
        "1 2 5\n2 3 4\n3 1 2\n",
        "5 3 2\n4 4 1\n7\n",
        "a b 3\nb c 2\n",
        "a b\nb c\n",
    ],
)
def test_the_machines_never_change_the_kind_of_file(text):
    pools = [None, 2, 4, 9, "1,2,3,4", "a,b,c", "1,2,3,30,50,80"]
    assert len({format_taken(text, machines=pool) for pool in pools} - {None}) == 1


FILES = [WORKSHOP, *sorted((CASES / "everyday").iterdir()), *sorted(MISREAD.glob("*.txt"))]


def test_the_plan_that_is_printed_forces_the_same_reading(cli):
    plans = {}
    for path in FILES:
        for options in [], ["--machines", "3"]:
            ran = cli("convert", path, "-v", *options)
            if ran.code == 0:
                plans[path.name] = ran.err.partition("plan         ")[2].partition("\n")[0]
                assert cli("convert", path, *shlex.split(plans[path.name])).out == ran.out
    assert plans["timings.txt"] == "--format list --machines 3 --weight-column 1"
    assert "--sheet Sheet" in plans["hidden-sheet.xlsx"]
    assert len(plans) > 12


PAST_A_LIMIT = {
    "a.txt": "5\n" * 101,
    "named.txt": "".join(f"j{k} 5\n" for k in range(101)),
    "line.txt": "1 " * 101,
    "commas.txt": "1," * 100 + "1",
    "a.csv": "job,weight\n" + "".join(f"j{k},5\n" for k in range(101)),
    "a.edges": "1 2\n" * 101,
    "list.json": str([1] * 101),
    "dict.json": "{" + ", ".join(f'"j{k}": 1' for k in range(101)) + "}",
    "own.json": '{"jobs": [' + ", ".join(f'{{"id": {k}, "weight": 1}}' for k in range(101)) + "]}",
    "nested.json": json.dumps({"runs": [1], "durations": {f"j{k}": 1 for k in range(101)}}),
    "pytest.txt": "".join(f"1.20s call t.py::t{k}\n" for k in range(101)),
    "go.txt": "".join(f"ok app/p{k} 1.5s\n" for k in range(101)),
    "junit.xml": "<testsuite>" + '<testcase name="t" time="1"/>' * 101 + "</testsuite>",
    "a.hgr": "101 2\n" + "1 2\n" * 101,
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_a_limit_is_noticed_before_the_jobs_are_read(name, monkeypatch):
    for module in strict, lines, dialects, trees:
        monkeypatch.setattr(module, "MAX_COUNT", 100)
    monkeypatch.setattr(building.Builder, "__init__", lambda *_: pytest.fail("it began to build"))
    monkeypatch.setattr(documents, "read_document", lambda *_: pytest.fail("it was parsed"))
    monkeypatch.setattr(lists, "within_limit", lambda *_: pytest.fail("it was split"))
    with pytest.raises(InputError, match=r"limit (is|of) 100"):
        reading_of(PAST_A_LIMIT[name], Path(name).suffix, machines=2)


@pytest.mark.parametrize("text", ["times\n" + "5\n" * 100, "1 " * 100, str([1] * 100)])
def test_a_list_at_the_limit_is_read(text, monkeypatch):
    for module in strict, lines, dialects, trees:
        monkeypatch.setattr(module, "MAX_COUNT", 100)
    assert len(reading_of(text, machines=2).instance.jobs) == 100


def test_a_printed_array_is_no_table_whatever_its_suffix():
    assert jobs_in("array([5, 3, 2], dtype=int8)", ".csv", machines=2) == "1=5 2=3 3=2"
