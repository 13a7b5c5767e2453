"""The formats that a text with no marks of its own may be in, judged by its shape.

Only the text and its suffix decide which format is usual. `--machines` suggests a list, so it can
raise the question whether a graph is one, but it never answers it.
"""

import re
from collections import Counter

from pebblepush.errors import InputError
from pebblepush.inputs.instances import list_lines
from pebblepush.inputs.instances.bin_packing import BIN_PACKING, is_bin_packing
from pebblepush.inputs.instances.columns import header_score
from pebblepush.inputs.instances.edge_lists import EDGE_LIST, names_two_ends
from pebblepush.inputs.instances.graphs import HMETIS, METIS, looks_like_metis
from pebblepush.inputs.instances.plans import Format, Plan
from pebblepush.inputs.instances.scheduling import JOB_SHOP
from pebblepush.inputs.instances.tables import TABLE, text_table
from pebblepush.inputs.instances.typed_lists import LIST, start_of, without_label
from pebblepush.inputs.syntax.lines import (
    COMMENTS,
    FILLED_LINE,
    HEAD_LENGTH,
    head_of,
    numbered_lines,
)
from pebblepush.inputs.values.amounts import is_amount
from pebblepush.inputs.values.names import counts_up, is_one_series
from pebblepush.inputs.vocabulary import JOB_NAMES, name_key
from pebblepush.support.exact import is_number

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")
SAMPLE_ROWS = 50
LONGEST_SECOND_LOOK = 2**22
Rows = list[list[str]]


def formats_by_shape(text: str, suffix: str, options: Plan) -> list[Format]:
    """More than one is a question."""
    text = without_label(text)
    head = head_of(text.lstrip("\n"))
    rows = _words(head[:HEAD_LENGTH])[:SAMPLE_ROWS]
    names_weights = options.weight_column not in (None, "", "1", "2")  # a list's are numbered
    if options.job_column or options.machines_column or names_weights or not rows:
        return [TABLE]
    if any(map(names_two_ends, rows[:5])):
        return [EDGE_LIST]
    if "\n" not in head.strip() and list_lines.amounts_in(start_of(head.strip()), options):
        return [LIST]
    if _has_header(head, options):
        return [TABLE]
    is_table_file = suffix in TABLE_SUFFIXES
    if _are_numbers(rows) or (_are_numbers(rows[1:]) and not any(map(is_number, rows[0]))):
        return _of_numbers(text, rows, is_table_file, options)
    return _of_words(text, rows, is_table_file, options)


def _words(text: str) -> Rows:
    return [words for _, words in numbered_lines(re.sub('[,;"]', " ", text), COMMENTS)]


def _are_numbers(rows: Rows) -> bool:
    return bool(rows) and all(is_number(word) for words in rows for word in words)


def _has_header(head: str, options: Plan) -> bool:
    try:
        table = text_table(head, options)
    except InputError:
        return False
    header = table.header
    is_matrix = (
        len(header) > 2 and name_key(header[0]) in JOB_NAMES and "spaces" not in table.origin
    )
    return (is_matrix or header_score(header, options) >= 2) and not is_amount(header[-1])


def _of_numbers(text: str, rows: Rows, is_table_file: bool, options: Plan) -> list[Format]:
    """Numbers alone, perhaps under a heading."""
    has_heading = not _are_numbers(rows[:1])
    body = rows[has_heading:]
    widths = {len(words) for words in body}
    if has_heading and is_table_file and max(widths) > 2:
        return [TABLE]
    if looks_like_metis(text, rows[0]):
        return [METIS]
    if _is_job_shop(text, rows):
        return [JOB_SHOP]
    if widths != {2} and is_bin_packing(text):
        return [BIN_PACKING]
    is_one_line = len(body) == 1 and not has_heading
    if widths == {1} or is_one_line or _is_one_to_a_line(text, widths) or _is_wrapped(body):
        return [LIST]
    if widths == {2}:
        has_list_options = options.weight_column or options.decimal == "comma"
        if is_table_file or has_list_options or _is_no_graph(text, has_heading):
            is_doubted = _pool_covers(body, options) and not is_table_file
            return [LIST, EDGE_LIST] if is_doubted else [LIST]
        return _graph_unless_doubted(body, options)
    if has_heading and (is_table_file or max(widths) > 3 or header_score(rows[0], options) >= 2):
        return [TABLE]
    if is_table_file or max(widths) > 3:
        return [LIST, EDGE_LIST, HMETIS, JOB_SHOP]
    if min(widths) > 1 and not options.machines and _is_no_graph(text, has_heading):
        raise _no_graph_question()
    return _graph_unless_doubted(body, options)


def _graph_unless_doubted(rows: Rows, options: Plan) -> list[Format]:
    is_doubted = options.machines and not _pool_covers(rows, options)
    return [LIST, EDGE_LIST] if is_doubted else [EDGE_LIST]


def _is_job_shop(text: str, rows: Rows) -> bool:
    if len(rows[0]) not in (2, 3) or len(rows) < 2 or min(map(len, rows[1:])) < 4:
        return False
    return rows[0][0] == str(len(FILLED_LINE.findall(text)) - 1)


def _is_wrapped(rows: Rows) -> bool:
    """Full lines, then a shorter one, which no table or graph would have."""
    *full, last = map(len, rows)
    return len(set(full)) == 1 and full[0] > max(last, 2)


def _is_one_to_a_line(text: str, widths: set[int]) -> bool:
    """Such as 1,5 above 2, where the comma is a decimal mark."""
    lines = list_lines.list_lines(text[:HEAD_LENGTH])[1:SAMPLE_ROWS]
    is_ragged = len(widths) > 1 and 1 in widths
    return is_ragged and all(map(list_lines.weight_alone, lines))


def _of_words(text: str, rows: Rows, is_table_file: bool, options: Plan) -> list[Format]:
    """Rows with words in them, under no header that we know."""
    is_list = bool(list_lines.fitting_ways(list_lines.list_lines(text[:HEAD_LENGTH]), options))
    names_columns = any(header_score(words, options) >= 2 for words in rows)
    usual_width = Counter(map(len, rows)).most_common(1)[0][0]
    has_no_edges = usual_width == 1 or max(map(len, rows)) > 3 or _has_units(rows)
    if is_table_file or has_no_edges or (names_columns and not is_list):
        return [LIST] if is_list else [TABLE]
    has_heading = len(rows) > 1 and is_number(rows[1][-1]) and not is_number(rows[0][-1])
    if has_heading and not is_list and name_key(rows[0][0]) in JOB_NAMES:
        return [TABLE]
    is_ragged = len({len(words) for words in rows}) > 1
    if is_list and (is_ragged or not _is_edge_of_words(rows[-1])):
        return [LIST]
    if not is_ragged and _is_no_graph(text, has_heading):
        if is_list:
            return [LIST]
        raise _no_graph_question()
    return _graph_unless_doubted(rows[has_heading:], options) if is_list else [EDGE_LIST]


def _has_units(rows: Rows) -> bool:
    """Such as `2m 36s` or `46 s` on every line."""
    return all(is_amount(" ".join(words[-2:])) and not is_number(words[-1]) for words in rows)


def _is_edge_of_words(words: list[str]) -> bool:
    """Not `name: 5`, `name = 5`, `- name 5` or `5 two words`."""
    has_punctuation = any(word.endswith(":") or not re.search(r"\w", word) for word in words)
    return not has_punctuation and (len(words) == 2 or is_number(words[-1]))


def _pool_covers(rows: Rows, options: Plan) -> bool:
    pool = options.named_machines
    return all(pool.issuperset(words[:2]) for words in rows)


def _is_no_graph(text: str, has_heading: bool) -> bool:
    """A graph's vertices recur, and on both sides. Ids stay in their column, once each."""
    for length in HEAD_LENGTH, LONGEST_SECOND_LOOK:
        head = text[:length].rpartition("\n")[0] if len(text) > length else text
        if not _has_column_of_ids(_words(head)[has_heading:]):
            return False
    return True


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
    return has_gaps and len(set(others)) > 1 and (are_apart or counts_up(ids))


def _no_graph_question() -> InputError:
    return InputError(
        "line 1: this does not look like a graph, as the ids in one column never recur. For a "
        "list, write each weight as a plain number or a duration, such as `billing 12`. For a "
        "table, name the columns in a header such as `job weight machines`; for a graph, give "
        "--format edgelist"
    )
