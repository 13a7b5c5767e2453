"""The benchmark formats, as they are really stored."""

import pytest

from helpers import WORKSHOP
from pebblepush import InputError, InputWarning, Instance, read_instance


def jobs_of(instance):
    return [
        (job["weight"], " ".join(job.get("machines", "*")))
        for job in instance.to_document()["jobs"]
    ]


@pytest.fixture
def read(tmp_path):
    def call(name, text, **options):
        (path := tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_instance(path, **options)

    return call


SHOP = [(5, "1 3"), (0, "2"), (4, "3")]
PATH = [(2, "1 2"), (3, "2 3")]
UNIT_PATH = [(1, "1 2"), (1, "2 3")]
SAMPLES = [
    ("a.txt", "2 3 1.33\n2 2 1 5 3 5 1 2 0\n1 1 3 4\n", SHOP),
    ("a.fjs", "2\t3\t1\n 2  2 1 5 3 5  1 2 0 \n\n1 1 3 4", SHOP),
    ("a.txt", "1 2\n2 2 0 5 1 5 1 1 4\n", [(5, "0 1"), (4, "1")]),
    ("a.txt", "c times\np p_cmax 3 2\n4 5\n6 0\n", [(4, "*"), (5, "*"), (6, "*")]),
    ("a.hgr", "% note\n2 3\n1 2 2\n2 3\n", UNIT_PATH),
    ("a.hgr", "2 3 11\n2 1 2\n3 2 3\n7\n8\n9\n", PATH),
    ("a.hgr", "0 2 10\n1\n1\n", []),
    ("a.graph", "% note\n4 2\n2\n1 3\n2\n\n\n", UNIT_PATH),
    ("a.graph", "3 2 011 2\n7 7 2 2\n8 8 1 2 3 3\n9 9 2 3", PATH),
    ("a.mgraph", "3 2 010 2\n7 7 2\n8 8 1 3\n9 9 2\n", UNIT_PATH),
    ("a.txt", "3 2 011 2\n7 7 2 2\n8 8 1 2 3 3\n9 9 2 3", PATH),
    ("a.txt", "a b\nb c\n", [(1, "a b"), (1, "b c")]),
    ("a.txt", "hub x 2\nx far 3\n", [(2, "hub x"), (3, "x far")]),
    ("a.txt", "0 1\n0 2\n0 7\n", [(1, "0 1"), (1, "0 2"), (1, "0 7")]),
    ("a.graph", "3 2 100\n7 2\n8 1 3\n9 2\n", UNIT_PATH),
    ("a.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 .2e1\n2 3 3.\n", PATH),
    (
        "a.edgelist",
        "%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 2\n1 2\n2 3\n",
        UNIT_PATH,
    ),
    ("a.txt", "# arcs\n1\t2\n2\t1\n3\t3\n", [(1, "1 2"), (1, "2 1"), (1, "3")]),
    ("a.edges", "% weighted\n1,2,2\n2,3,3\n", PATH),
    ("a.csv", "node_1,node_2\n1,2\n2,3\n", UNIT_PATH),
    ("a.csv", "Source;Target;Type;Weight\n1;2;x;2\n2;3;x;3\n", PATH),
    ("a.edgelist", "u v 2\nv w 3\n", [(2, "u v"), (3, "v w")]),
    ("a.edgelist", "1 2 {'weight': 2}\n2 3 {'weight': 3}\n", PATH),
    ("a", '{"jobs": [{"id": 1, "weight": 2, "machines": [1, 2]}]}', PATH[:1]),
]


@pytest.mark.parametrize(("name", "text", "jobs"), SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_each_format_in_each_encoding(read, name, text, jobs, encoding, newline):
    assert jobs_of(read(name, text.replace("\n", newline).encode(encoding))) == jobs


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.fjs", "1 2 1\n1 1 1 5 1\n", "line 2: stray '1'"),
        ("a.fjs", "1 2 1\n2 1 1 5 1 2\n", "operation 2: the line ends too soon"),
        ("a.fjs", "2 2 1\n1 1 1 5\n", "2 jobs are declared, and 1 follow"),
        ("a.fjs", "1 2 1\n1 1 3 5\n", "machine 3 is outside 1 to 2"),
        ("a.fjs", "1 2 1\n1 0\n", "no machine"),
        ("a.txt", "p p_cmax 3 2\n4 5 6", "closing 0"),
        ("a.txt", "p p_cmax 1 0\n4 0", "no machine"),
        ("a.txt", "p p_cmax 1 99999999999\n4 0", "the limit is 5,000,000"),
        ("a.hgr", "1 3\n1 4\n", "line 2: vertex 4 is outside 1 to 3"),
        ("a.hgr", "2 3\n1 2\n", "calls for 2 lines"),
        ("a.hgr", "1 3 2\n1 2\n", "unknown fmt"),
        ("a.graph", "2 1 1\n2 5\n1 6\n", "lines 2 and 3: edge 1-2 must be listed at both ends"),
        ("a.graph", "2 2\n2\n1\n", "2 edges are declared, and 1 follow"),
        ("a.graph", "2 1\n\n2\n1\n", "more lines than the 2 vertices"),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 -1\n",
            "line 3: -1 is negative; --unit-weights",
        ),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2\n", "not a graph"),
        ("a.mtx", "%%MatrixMarket matrix array real general\n1 1\n1\n", "coordinate"),
        ("a.edges", "1 2 1e999999999\n", "limit of 1000 digits"),
        ("a.edges", "1 2 nan\n", "expected a number, found 'nan'"),
        ("a.edges", "1 2 3\n2 3\n", "line 2: expected 3 fields, found 2"),
        ("a.edges", "3\na\nb\nc\n", "line 1: expected 2 fields, found 1"),
        ("a.txt", "4 3\n1 2\n2 3\n3 4\n", "ambiguous: an edge, or the numbers"),
        ("a.csv", "from,to,when\n1,2,1999\n", "which of .* is the weight"),
        ("a.txt", " \n", "empty"),
        ("a.sol", "Optimal - objective value 5\n", "a solver's solution"),
        ("a.sol", "# Objective value = 5\nT 5\nx_a_b 1\n", "a solver's solution"),
        ("a.json", '{"format": "pebblepush-result/1"}', "a result or a schedule"),
        ("a.txt", b"\x1f\x8b\x08", "gzip"),
        ("a.txt", b"1 2\x00\n2 3\n4 5\n", "not a text file"),
    ],
)
def test_a_bad_file_is_refused_with_file_place_and_cause(read, name, text, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        read(name, text)


def test_weights_can_be_ignored_and_vertex_weights_taken(read):
    assert jobs_of(read("a.edges", "1 2 -2\n2 3 x\n", unit_weights=True)) == UNIT_PATH
    assert read("a.hgr", "1 2 10\n1 2\n7\n8\n").dedicated == [0, 0]
    assert read("a.hgr", "1 2 10\n1 2\n7\n8\n", vertex_weights=True).dedicated == [7, 8]
    assert read("a.graph", "2 1 10\n7 2\n8 1\n", vertex_weights=True).dedicated == [7, 8]
    as_units = read_instance(WORKSHOP.with_suffix(".json"), unit_weights=True)
    assert (set(as_units.weights), as_units.scale) == ({1}, 1)


def test_the_format_can_be_chosen(read):
    assert jobs_of(read("a.csv", "2 3\n1 2\n2 3\n", format="hgr")) == UNIT_PATH
    with pytest.raises(InputError, match="no format is called 'doc'"):
        read("a.csv", "x", format="doc")


def test_a_legacy_encoding_is_read_with_a_warning_or_asked_for(read):
    table = "job,weight,machines\n{},1,a\n"
    with pytest.warns(InputWarning, match="Windows-1252"):
        assert read("a.csv", table.format("Fräse").encode("cp1252")).jobs == ["Fräse"]
    with pytest.raises(InputError, match=r"line 2.*--encoding"):
        read("a.csv", table.format("Станок").encode("cp1251"))
    assert read("a.csv", table.format("Станок").encode("cp1251"), encoding="cp1251").jobs == [
        "Станок"
    ]


def test_floats_stand_for_the_decimals_that_they_print_as():
    listed = Instance.from_lists([0.1, 2], [[0], None], machines=2, dedicated={1: 0.5})
    assert (listed.weights, listed.dedicated, listed.scale) == ([1, 20], [0, 5], 10)
    assert Instance.from_document({"jobs": [{"id": 1, "weight": 0.1, "machines": [1]}]}).scale == 10


@pytest.mark.parametrize(
    "text",
    [
        "billing 12\nsearch 9\n",
        "12 billing\n12 search\n",
        "1 12\n2 9\n3 8\n",
        "101 2.5\n205 9\n",
        "build saw\npaint saw\npack mill\n",
        "j1 m1 5\nj2 m1 4\n",
        "1 12 1\n2 9 2\n3 8 1\n",
    ],
)
def test_ids_that_never_recur_are_a_question_and_not_a_graph(read, text):
    with pytest.raises(InputError, match="--format edgelist"):
        read("a.txt", text)
    assert len(read("a.txt", text, format="edgelist").jobs) == text.count("\n")
    assert len(read("a.edges", text).jobs) == text.count("\n")


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_what_networkx_writes_reads_as_its_graph(tmp_path, delimiter):
    import networkx
    import numpy

    graph = networkx.grid_2d_graph(2, 2)
    weights = [3, 0.1, numpy.float64(2.5), numpy.int64(7)]
    for (_, _, attributes), weight in zip(graph.edges(data=True), weights, strict=True):
        attributes.update(label="é, {'weight': 9}", weight=weight, at=[1, 2])
    for name, written in (
        ("a.txt", graph),
        ("a.csv", networkx.convert_node_labels_to_integers(graph)),
    ):
        networkx.write_edgelist(written, tmp_path / name, delimiter=delimiter)
        assert jobs_of(read_instance(tmp_path / name)) == jobs_of(Instance.from_graph(written))


def test_edge_attributes_other_than_weight_are_a_question(read):
    text = "1 2 {'cost': 2, 'color': 'red'}\n2 3 {'cost': 3}\n"
    with pytest.raises(InputError, match="those with numbers are 'cost'"):
        read("a.edgelist", text)
    assert jobs_of(read("a.edgelist", text, weight_column="cost")) == PATH
    assert jobs_of(read("a.edgelist", text, unit_weights=True)) == UNIT_PATH
    with pytest.warns(InputWarning, match="edges with no 'weight' weigh 1"):
        assert read("a.edgelist", "1 2 {'weight': 2}\n2 3 {}\n").weights == [2, 1]
    with pytest.raises(InputError, match="line 1: expected a dict of attributes"):
        read("a.edgelist", "1 2 {'weight': abs(2)}\n")
