"""Which format a text is in. Where its shape fits two that differ, the user is asked."""

import re
from collections import Counter
from functools import partial

from pebblepush.errors import InputError
from pebblepush.files.durations import is_amount
from pebblepush.files.sheets import column_key, text_sheet
from pebblepush.files.text import numbered_lines
from pebblepush.readers import bin_packing, edge_lists, graphs, list_lines, lists, timing_reports
from pebblepush.readers.columns import JOB_NAMES, header_score
from pebblepush.readers.edge_attributes import LINE_WITH_DICT
from pebblepush.readers.options import ReadOptions
from pebblepush.readers.pool import is_one_series
from pebblepush.support.exact import is_number

SUFFIXES = {
    **dict.fromkeys([".fjs", ".fjsp"], "fjsp"),
    **dict.fromkeys([".hgr", ".hmetis"], "hgr"),
    **dict.fromkeys([".graph", ".mgraph", ".metis"], "metis"),
    **dict.fromkeys([".edges", ".edgelist", ".el", ".konect"], "edgelist"),
    **dict.fromkeys([".jsonl", ".ndjson"], "jsonl"),
    ".mtx": "mtx",
    ".bpp": "binpacking",
}
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")
SOLVER_FILE = re.compile(
    r"(?i)(\\.*\n)*(minimize\b|model status|objective value:|.* - objective value"
    r"|# objective value =|# solution for model)"
)
BANNERS = {
    "mtx": re.compile(r"\A%+\s*MatrixMarket", re.IGNORECASE),
    "pcmax": re.compile(r"^[ \t]*p[ \t]+p_cmax\b", re.MULTILINE | re.IGNORECASE),
}
UNREAD_GRAPHS = {
    "a GML file": re.compile(r"graph\s*\[\s*(node|directed|multigraph|name|comment)\b"),
    "a Pajek file": re.compile(r"(?i)(\*network .*\n)?\*vertices +\d"),
    "a GraphML or GEXF file": re.compile(r"(<\?xml.*\?>\s*)?<(graphml|gexf)\b"),
    "a DOT file": re.compile(r"(strict )?(di)?graph( \S+)? *\{"),
}
HEAD_LENGTH = 65536
SAMPLE_ROWS = 50

Rows = list[list[str]]


def detect(text: str, suffix: str, options: ReadOptions) -> str:
    head = text.lstrip()[:HEAD_LENGTH]
    if not head:
        raise InputError("the file is empty")
    if SOLVER_FILE.match(head):
        raise InputError("line 1: this is a solver's model or solution, not an instance")
    for kind, start in UNREAD_GRAPHS.items():
        if start.match(head):
            raise edge_lists.unread_graph(kind)
    if suffix == ".adjlist":
        raise edge_lists.unread_graph("an adjacency list")
    for name, banner in BANNERS.items():
        if banner.search(head):
            return name
    if suffix in SUFFIXES:
        return SUFFIXES[suffix]
    is_table_file = suffix in TABLE_SUFFIXES
    marked = None if is_table_file else _by_marks(text, head)
    if marked:
        return marked
    if LINE_WITH_DICT.match(head):
        return "edgelist"
    rows = _words(head)[:SAMPLE_ROWS]
    names_weights = options.weight_column not in (None, "", "1", "2")  # a list's are numbered
    chooses_columns = options.job_column or options.machines_column or names_weights
    if not chooses_columns and any(map(edge_lists.names_two_ends, rows[:5])):
        return "edgelist"
    if chooses_columns or not rows or _has_header(head, options):
        return "table"
    if len(rows) == 1 and list_lines.amounts_in(head.strip(), options):
        return "list"
    if _are_numbers(rows) or (_are_numbers(rows[1:]) and not any(map(is_number, rows[0]))):
        return _of_numbers(text, rows, is_table_file, options)
    return _of_words(text, head, rows, is_table_file, options)


def _by_marks(text: str, head: str) -> str | None:
    if re.match(r"\{|\[(?![A-Za-z])", head):  # but not a list's first name, such as "[ci] lint"
        return "json"
    if head.startswith("<"):
        if timing_reports.JUNIT.search(head):
            return "junit"
        if head.startswith("<?xml"):
            raise InputError("line 1: of XML files, only a JUnit report can be read")
    printed = timing_reports.printed_format(text)
    if printed:
        return printed
    has_comments_first = head.startswith(("#", "%"))
    return "edgelist" if has_comments_first and LINE_WITH_DICT.search(head) else None


def _words(text: str) -> Rows:
    return [words for _, words in numbered_lines(re.sub('[,;"]', " ", text), ("#", "%"))]


def _are_numbers(rows: Rows) -> bool:
    return bool(rows) and all(is_number(word) for words in rows for word in words)


def _has_header(head: str, options: ReadOptions) -> bool:
    score = partial(header_score, options=options)
    whole_lines = head if len(head) < HEAD_LENGTH else head.rpartition("\n")[0]
    try:
        header = text_sheet(whole_lines, score).header
    except InputError:
        return False
    return score(header) >= 2 and not is_amount(header[-1])


def _of_numbers(text: str, rows: Rows, is_table_file: bool, options: ReadOptions) -> str:
    """Numbers alone, perhaps under a heading."""
    has_heading = not _are_numbers(rows[:1])
    body = rows[has_heading:]
    widths = {len(words) for words in body}
    if has_heading and is_table_file and max(widths) > 2:
        return "table"
    if graphs.looks_like_metis(text, rows[0]):
        return "metis"
    if _is_job_shop(text, rows):
        return "fjsp"
    if widths != {2} and bin_packing.is_bin_packing(text):
        return "binpacking"
    if widths == {1} or (len(body) == 1 and not has_heading) or _is_one_to_a_line(text, widths):
        return "list"
    if options.machines and _is_wrapped(body):
        return "list"
    if widths == {2} and (is_table_file or options.machines or options.decimal == "comma"):
        return "edgelist" if _pool_covers(body, options) and not is_table_file else "list"
    if has_heading and (is_table_file or header_score(rows[0], options) >= 2):
        return "table"
    if is_table_file or (options.machines and not _pool_covers(body, options)):
        raise InputError(
            "line 1: rows of numbers with no header are ambiguous. Name the columns in a header, "
            "or give --format list (every number is a weight), edgelist, hgr or fjsp"
        )
    if max(widths) > 3:
        return "table" if has_heading else "fjsp"
    if min(widths) > 1 and _is_no_graph(text, has_heading):
        if widths == {2}:
            return "list"
        raise _no_graph_question()
    return "edgelist"


def _is_job_shop(text: str, rows: Rows) -> bool:
    if len(rows[0]) not in (2, 3) or len(rows) < 2 or min(map(len, rows[1:])) < 4:
        return False
    return rows[0][0] == str(len(numbered_lines(text, ("#", "%"))) - 1)


def _is_wrapped(rows: Rows) -> bool:
    """Full lines, then a shorter one, which no table or graph would have."""
    *full, last = map(len, rows)
    return len(set(full)) == 1 and full[0] > max(last, 2)


def _is_one_to_a_line(text: str, widths: set[int]) -> bool:
    """Such as 1,5 above 2, where the comma is a decimal mark."""
    lines = list_lines.list_lines(text[:HEAD_LENGTH])[1:SAMPLE_ROWS]
    is_ragged = len(widths) > 1 and 1 in widths
    return is_ragged and all(list_lines.weight_alone(line.text) for line in lines)


def _of_words(text: str, head: str, rows: Rows, is_table_file: bool, options: ReadOptions) -> str:
    """Rows with words in them, under no header that we know."""
    is_list = lists.looks_like_list(head, options)
    names_columns = any(header_score(words, options) >= 2 for words in rows)
    if is_table_file or (names_columns and not is_list):
        return "list" if is_list else "table"
    usual_width = Counter(map(len, rows)).most_common(1)[0][0]
    if usual_width == 1 or max(map(len, rows)) > 3 or _has_durations(rows):
        return "list" if is_list else "table"
    has_heading = len(rows) > 1 and is_number(rows[1][-1]) and not is_number(rows[0][-1])
    if has_heading and not is_list and column_key(rows[0][0]) in JOB_NAMES:
        return "table"
    is_ragged = len({len(words) for words in rows}) > 1
    if is_list and (is_ragged or not _is_edge_of_words(rows[-1])):
        return "list"
    if not is_ragged and _is_no_graph(text, has_heading):
        if is_list:
            return "list"
        raise _no_graph_question()
    if is_list and options.machines and not _pool_covers(rows[has_heading:], options):
        raise InputError(
            "line 1: ambiguous: names of two words with their weights, or a graph's edges? "
            "Give --format list or --format edgelist"
        )
    return "edgelist"


def _has_durations(rows: Rows) -> bool:
    """Such as `2m 36s` or `46 s` on every line."""
    return all(is_amount(" ".join(words[-2:])) and not is_number(words[-1]) for words in rows)


def _is_edge_of_words(words: list[str]) -> bool:
    """Not `name: 5`, `name = 5`, `- name 5` or `5 two words`."""
    has_punctuation = any(word.endswith(":") or not re.search(r"\w", word) for word in words)
    return not has_punctuation and (len(words) == 2 or is_number(words[-1]))


def _pool_covers(rows: Rows, options: ReadOptions) -> bool:
    pool = options.named_machines
    return all(pool.issuperset(words[:2]) for words in rows)


def _is_no_graph(text: str, has_heading: bool) -> bool:
    """A graph's vertices recur, and on both sides. Ids stay in their column, once each."""
    head = text[:HEAD_LENGTH].rpartition("\n")[0]
    if len(text) > HEAD_LENGTH and not _has_column_of_ids(_words(head)[has_heading:]):
        return False  # which spares a large graph a second reading
    return _has_column_of_ids(_words(text)[has_heading:])


def _has_column_of_ids(rows: Rows) -> bool:
    left = [words[0] for words in rows if len(words) > 1]
    right = [words[1] for words in rows if len(words) > 1]
    return _are_ids_beside(left, right) or _are_ids_beside(right, left)


def _are_ids_beside(ids: list[str], others: list[str]) -> bool:
    if all(map(is_amount, others)) and not any(map(is_amount, ids)):
        return True  # names beside numbers, even if a name repeats
    if not ids or len(set(ids)) < len(ids):
        return False
    ends = {*ids, *others}
    are_apart = set(ids).isdisjoint(others)
    if not all(end.isdecimal() and len(end) < 19 for end in ends):
        are_decimals = all(map(is_number, others)) and any("." in end for end in others)
        return are_decimals or (are_apart and not is_one_series(ends))
    numbers = set(map(int, ends))
    has_gaps = max(numbers) - min(numbers) >= len(numbers)
    return has_gaps and len(set(others)) > 1 and (are_apart or list_lines.counts_up(ids))


def _no_graph_question() -> InputError:
    return InputError(
        "line 1: this does not look like a graph, as the ids in one column never recur. For a "
        "list, write each weight as a plain number or a duration, such as `billing 12`. For a "
        "table, name the columns in a header such as `job weight machines`; for a graph, give "
        "--format edgelist"
    )
