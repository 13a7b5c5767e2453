"""The formats of instances, and which of them a file is in."""

import re

from pebblepush.errors import InputError
from pebblepush.inputs.instances.bin_packing import BIN_PACKING
from pebblepush.inputs.instances.documents import JSON, JSON_LINES
from pebblepush.inputs.instances.edge_lists import EDGE_LIST, unread_graph
from pebblepush.inputs.instances.graphs import DIMACS, HMETIS, METIS
from pebblepush.inputs.instances.matrix_market import MATRIX_MARKET
from pebblepush.inputs.instances.plans import Format, Plan
from pebblepush.inputs.instances.scheduling import JOB_SHOP, PCMAX
from pebblepush.inputs.instances.shapes import TABLE_SUFFIXES, formats_by_shape
from pebblepush.inputs.instances.tables import TABLE
from pebblepush.inputs.instances.timing_reports import GO_TEST, JUNIT, PYTEST
from pebblepush.inputs.instances.typed_lists import LIST
from pebblepush.inputs.models import READERS
from pebblepush.inputs.questions import Choice, question
from pebblepush.inputs.syntax.lines import HEAD_LENGTH
from pebblepush.inputs.syntax.trees import starts_a_tree
from pebblepush.support.wording import shown

FORMATS = [
    MATRIX_MARKET,
    PCMAX,
    DIMACS,
    JSON,
    JSON_LINES,
    JUNIT,
    PYTEST,
    GO_TEST,
    EDGE_LIST,
    HMETIS,
    METIS,
    JOB_SHOP,
    BIN_PACKING,
    TABLE,
    LIST,
]
"""The first that recognises a text gets it."""
MEANINGS = {
    "list": "a list of weights",
    "edgelist": "a graph's edges",
    "hgr": "a hypergraph",
    "fjsp": "a job shop",
}
SOLVER_FILE = re.compile(
    r"(?i)(\\.*\n)*(minimize\b|model status|objective value:|.* - objective value"
    r"|# objective value =|# solution for model)"
)
UNREAD_GRAPHS = {
    "a GML file": re.compile(r"graph\s*\[\s*(node|directed|multigraph|name|comment)\b"),
    "a Pajek file": re.compile(r"(?i)(\*network .*\n)?\*vertices +\d"),
    "a GraphML or GEXF file": re.compile(r"(<\?xml.*\?>\s*)?<(graphml|gexf)\b"),
    "a DOT file": re.compile(r"(strict )?(di)?graph( \S+)? *\{"),
}


def format_called(name: str) -> Format:
    for format in FORMATS:
        if name.lower() in (format.name, *format.aliases):
            return format
    known = ", ".join([*(format.name for format in FORMATS), *READERS])
    raise InputError(f"--format: no format is called {shown(name)}; there are {known}")


def sniff_format(text: str, suffix: str, options: Plan) -> Format:
    """By its marks, else by its suffix, else by its shape."""
    head = text[:HEAD_LENGTH].lstrip()
    _refuse_other_files(head, suffix)
    by_suffix = [format for format in FORMATS if suffix in format.suffixes]
    has_a_bracket_first = starts_a_tree(head) and not head[:1].isalpha()
    is_table = suffix in TABLE_SUFFIXES and has_a_bracket_first  # that is part of its first name
    for format in FORMATS:
        is_overruled = format is JSON and (by_suffix or is_table)
        if not is_overruled and format.recognises(text):
            return format
    if head.startswith("<?xml"):
        raise InputError("line 1: of XML files, only a JUnit report can be read")
    formats = by_suffix or formats_by_shape(text, suffix, options)
    if len(formats) > 1:
        choices = [Choice(f"--format {format.name}", MEANINGS[format.name]) for format in formats]
        raise question("line 1: rows with no header are ambiguous", choices)
    return formats[0]


def _refuse_other_files(head: str, suffix: str) -> None:
    if SOLVER_FILE.match(head):
        raise InputError("line 1: this is a solver's solution, or part of a model, and no instance")
    for kind, start in UNREAD_GRAPHS.items():
        if start.match(head):
            raise unread_graph(kind)
    if suffix == ".adjlist":
        raise unread_graph("an adjacency list")
