"""Instances as people keep them in spreadsheets."""

from decimal import Decimal

import pytest

from pebblepush import InputError, InputWarning, read_instance

CLEAN = {"j1": (Decimal("1.5"), {"a", "b"}), "j2": (1200, {"b"})}


@pytest.fixture
def read(tmp_path):
    def call(content, name="t.csv", **options):
        (path := tmp_path / name).write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        jobs = read_instance(path, **options).to_document()["jobs"]
        return {job["id"]: (job["weight"], set(job.get("machines", "*"))) for job in jobs}

    return call


SAVED = [
    "job,weight,machines\nj1,1.5,a b\nj2,1200,b\n",
    'job,weight,machines\nj1,1.5,"a,b"\nj2,"1,200",b',
    "job,weight,machines\nj1,1.5,a;b\nj2,1.2e3,b\n",
    "job,weight,machines\nj1,1.5,\"['a', 'b']\"\nj2,1200.00,[b]\n",
    "job;weight;machines\nj1;1,5;a, b\nj2;1.200;b\n",
    "sep=;\njob;weight;machines\nj1;1,5;a|b\nj2;1\xa0200;b\n",
    "Job ID\tProcessing Time (min)\tEligible Machines\nj1\t1.5\ta b\nj2\t1200\tb\n",
    ("Week 12, plant A\n\n JOB , WEIGHT , MACHINES ,\n,,,\n j1 , 1.5 , a  b ,\n\nj2,1200,b\xa0,\n"),
    ",machines,notes,duration,task\n,a b,rush,1.5,j1\n,b,,1200,j2\n",
    "job,machine,time\nj1,a,1.5\nj2,b,1200\nj1,b,1.50\n",
    "job,weight,a,b\nj1,1.5,x,X\nj2,1200,,x\n",
    "job,a,b\nj1,1.5,1.5\nj2,-,1200\n",
    "job,a,b,Total\nj1,1.5,1.5,3\nj2,,1200,1200\n",
    "job,weight,machines\nj1,1.5,a or b\nj2,1200,b\n",
    "job,a,b,Remarks\nj1,1.5,1.5,rush\nj2,,1200,\n",
    "| job | weight | machines |\n|---|--:|---|\n| j1 | 1.5 | a, b |\n| j2 | 1200 | b |\n",
    "job  weight  machines\nj1      1.5  a b\nj2     1200  b\n",
    "suite,elapsed,machines\nj1,1500ms,a b\nj2,20m,b\n",
    "job,a,b\nj1,1.5s,0:00:01.5\nj2,,20 min\n",
    ",a,b\nj1,1.5,1.5\nj2,0,1200\n",
]


@pytest.mark.parametrize("text", SAVED)
def test_each_way_of_saving_gives_the_clean_result(read, text):
    assert read(text) == CLEAN


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("thing,size,where\nj1,1,a\n", "columns found: 'thing', 'size', 'where'"),
        ("job,weight,time,machines\nj1,1,2,a\n", "ambiguous columns 'weight' and 'time'"),
        ("job,weight,machines\nj1,1,a,b\n", "row 2: 4 cells under a header of 3"),
        ("job;weight;machines\nj1;1,234;a\n", "row 2, job 'j1', weight: '1,234' is ambiguous"),
        ("job;weight;machines\nj1;1.234;a\n", "ambiguous"),
        ("job,weight,machines\nj1,heavy,a\n", "expected a number, found 'heavy'"),
        ("job,weight,machines\nj1,-1,a\n", "negative"),
        ("job,weight,machines\nj1,1,\n", "row 2: job 'j1' has no machine"),
        ("job,weight,machines\nj1,1,a\nj1,1,b\n", "row 3: duplicate job id 'j1'"),
        ("job,weight,machine\nj1,1,a\nj1,1,a\n", "row 3: duplicate job id 'j1'"),
        ("job,weight,machines\nj1,1,m1/m2\n", "--machine-separator"),
        ("job,weight,machines\nj1,1,Big Lathe\nj2,1,Mill\n", "'Big Lathe' is ambiguous"),
        ("job,weight,machines\nj1,1,m1 and m2\n", "ambiguous"),
        ("job,weight,machines\nj1,1,1-3\n", "ambiguous"),
        ("job,weight,machines\nj1,1,#REF!\n", "ambiguous"),
        ("job,weight,machines\nj1,1,2026-01-02 00:00:00\n", "ambiguous"),
        ("job,weight,a,b\nj1,5,1,1\nj2,4,0,1\nTotal,9,1,1\n", "row 4: 'Total' looks like a total"),
        ("job,duration,due,priority\nj1,5,10,1\n", "no single column of machines"),
        (
            "job,weight,machines\nj1,1,x;y\nj2,1,mill saw\nj3,1,saw vice\n",
            "'mill saw' is ambiguous",
        ),
        ('job,weight,machines\nj1,1,"a,b"\nj2,1,a b\n', "row 3: 'a b' is ambiguous"),
        ("job,weight,machines\nj1,1,1\nj2,1,2\nj3,1,1.2\n", "row 4: '1.2' is ambiguous"),
        ('job,weight,machines\nj1,1,"a\nj2,1,b\n', "quotation mark"),
        ("job,weight,machines\n,1,a\n", "row 2: the job has no id"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_options_settle_what_the_file_leaves_open(read):
    text = "Order;Step;Pieces;Where\n1;1;1,234;m1/m2\n1;2;2;m2\n"
    options = {"job_column": "Order,Step", "weight_column": "pieces", "machines_column": "Where"}
    assert read(text, **options, decimal="point", machine_separator="/") == {
        "1-1": (1234, {"m1", "m2"}),
        "1-2": (2, {"m2"}),
    }


def test_names_with_spaces_and_jobs_that_may_go_anywhere(read):
    with pytest.warns(InputWarning, match="stands for Lathe 1"):
        jobs = read("job,weight,machines\nj1,1,Lathe 1\nj2,2,*\n")
    assert jobs == {"j1": (1, {"Lathe 1"}), "j2": (2, {"*"})}


def test_names_that_look_the_same_are_one_machine(read):
    jobs = read("job,weight,machine\nj1,1,Fräse 1\nj2,1,Fra\u0308se\xa01\n")
    assert jobs["j1"] == jobs["j2"] == (1, {"Fräse 1"})


def test_doubtful_rows_and_names_give_a_warning(read):
    with pytest.warns(InputWarning, match="split at its spaces"):
        assert read("job,weight,machines\nj1,1,big lathe\n")["j1"] == (1, {"big", "lathe"})
    with pytest.warns(InputWarning, match="marks differ"):
        assert read("job,weight,a,hot\nj1,1,x,yes\n")["j1"] == (1, {"a", "hot"})
    with pytest.warns(InputWarning, match="--vertex-weights does not apply"):
        assert read(SAVED[0], vertex_weights=True) == CLEAN
    with pytest.warns(InputWarning, match="left out"):
        assert list(read("job,weight,machines\nj1,1,a\nj2,0,N/A\n")) == ["j1"]
    with pytest.warns(InputWarning, match="two different machines"):
        assert read("job,weight,machines\nj1,1,Mill\nj2,1,mill\n")["j1"] == (1, {"Mill"})
