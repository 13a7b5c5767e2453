"""Tell what kind of file a schedule is, and hand it to that kind's reader."""

import re
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from pebblepush.auditing import claims
from pebblepush.auditing.documents import document_layouts
from pebblepush.auditing.grids import headless_layouts
from pebblepush.auditing.layouts import Context, Layout
from pebblepush.auditing.literals import parse_literal, without_defaultdict
from pebblepush.auditing.matching import choose_reading, makespan_under
from pebblepush.auditing.minizinc import Run, minizinc_run, without_wrappers
from pebblepush.auditing.printed import printed_layouts
from pebblepush.auditing.printed_lines import only_seems_a_table
from pebblepush.auditing.solver_documents import cplex_layouts, solver_json_layouts
from pebblepush.auditing.solver_files import CBC, GUROBI, solver_text_layouts
from pebblepush.auditing.spaced_tables import DELIMITERS, with_tabs_for_spaces
from pebblepush.auditing.submission import ANYONE, Writer
from pebblepush.auditing.table_words import header_score, take_claim_row
from pebblepush.auditing.tables import sheet_layouts
from pebblepush.errors import InputError
from pebblepush.files import sheets
from pebblepush.files.cells import Row, trimmed
from pebblepush.files.text import decode
from pebblepush.files.workbooks import is_workbook, read_pages
from pebblepush.support.strict import parse_json
from pebblepush.support.wording import shown

SHEET_FLAG = "--schedule-sheet"
FULL_HEADER = 3
"""The least score of a header that names both of the columns needed."""

MOST_COMPARED = 5
"""Of MiniZinc's solutions, to tell whether their makespans fall."""

CODE_FENCE = re.compile(r"\A\s*```\w*$|^```\s*\Z", re.MULTILINE)
LEADING_COMMENTS = re.compile(r"\A(?:[ \t]*//.*\n)+")
SERIES_FOOTER = re.compile(r"^(Name: .*, )?dtype: \w+\s*\Z", re.MULTILINE)
SOLVER_LOG = re.compile(r"\s*(GLPSOL\W+GLPK|Welcome to the CBC)")
GUROBI_OBJECTIVE = re.compile(r"^[ \t]*# *objective +value *=", re.IGNORECASE | re.MULTILINE)


def file_layouts(data: bytes, context: Context) -> list[Layout]:
    if is_workbook(data):
        return _workbook_layouts(data, context)
    if context.options.sheet is not None:
        raise InputError(
            f"a sheet is named ({shown(context.options.sheet)}), but this is no workbook"
        )
    text = CODE_FENCE.sub("", decode(data, context.options.encoding))
    if not text.strip():
        raise InputError("the file is empty")
    if re.match(r"\s*<(\?xml|CPLEX)", text):
        return cplex_layouts(text, context)
    if SOLVER_LOG.match(text):
        return _log_layouts(text, context)
    run = minizinc_run(text)
    if run is not None:
        return _minizinc_layouts(run, context)
    layouts = solver_text_layouts(text, context)
    return _text_layouts(text, context) if layouts is None else layouts


def _log_layouts(text: str, context: Context) -> list[Layout]:
    """A model may display its variables among the lines of the log."""
    with suppress(InputError):
        layouts = printed_layouts(text, context)
        if layouts and "shape" not in layouts[0].words:
            return layouts
    raise InputError(
        "line 1: this is a solver's log. Have it write its solution to a file, as with "
        "glpsol's -o FILE or CBC's solu FILE"
    )


def parsed_layouts(document: object, context: Context) -> list[Layout]:
    layouts = solver_json_layouts(document, context)
    return document_layouts(document, context) if layouts is None else layouts


def _text_layouts(text: str, context: Context) -> list[Layout]:
    text = without_defaultdict(text)
    comments = LEADING_COMMENTS.match(text)
    rest = text[comments.end() :] if comments else text
    if rest.lstrip().startswith(("{", "[")):
        if comments:
            context.claims.not_judged.append(shown(comments[0].strip()))
        return _bracketed_layouts(rest, context)
    text = SERIES_FOOTER.sub("", text)
    score = _best_header_score(text)
    if score < FULL_HEADER or only_seems_a_table(text, context):
        layouts = printed_layouts(text, context, _writer_of(text))
        if layouts is not None:
            return layouts
    text = with_tabs_for_spaces(text, context)
    if score == 0:
        return headless_layouts(_rows(text), context)
    sheet = sheets.text_sheet(text, header_score)
    context.remarks.append(sheet.origin)
    lines = enumerate(sheets.RULE.sub("", text).split("\n", sheets.HEADER_SEARCH_ROWS), start=1)
    top = [(n, trimmed(re.split(f"[{DELIMITERS}]", line[:1000]))) for n, line in lines]
    _take_titles([row for row in top if row[1] and row[1][0] != "sep="], sheet, context)
    return sheet_layouts(sheet, context)


def _writer_of(text: str) -> Writer:
    if text.startswith("name,solution\n"):
        return CBC
    return GUROBI if GUROBI_OBJECTIVE.search(text) else ANYONE


def _bracketed_layouts(text: str, context: Context) -> list[Layout]:
    """A printed list may have lines of claims below it."""
    try:
        document = _parse_brackets(text, context)
    except InputError:
        lines = text.strip().split("\n")
        ends_in_words = len(lines) > 1 and lines[-1][:1].isalpha()
        layouts = printed_layouts(text, context) if ends_in_words else None
        if layouts is None:
            raise
        return layouts
    return parsed_layouts(document, context)


def _parse_brackets(text: str, context: Context) -> object:
    """JSON. Failing that, a document on each line, or what Python's `print` writes."""
    try:
        return parse_json(text)
    except InputError:
        lines = [line.strip() for line in text.split("\n") if line.strip()]
        with suppress(InputError):
            return parse_literal(text)
        with suppress(InputError):
            return _joined([parse_literal(line) for line in lines], context)
        raise


def _joined(documents: list[object], context: Context) -> object:
    """Lines that each hold a whole schedule are solutions. Others are its records or its rows."""
    last, jobs = documents[-1], context.instance.jobs
    is_whole_mapping = isinstance(last, dict) and context.jobs.known <= last.keys()
    is_whole_list = all(isinstance(found, list) and len(found) == len(jobs) for found in documents)
    could_be_a_matrix = len(documents) == len(context.instance.machines) or len(jobs) <= 2
    if is_whole_mapping or (is_whole_list and not could_be_a_matrix):
        context.took_last_of(len(documents))
        return last
    return documents


def _best_header_score(text: str) -> int:
    """A line of plain words may be a header with spaces. One with a colon or digits is not."""
    best = 0
    for line in text[:100_000].split("\n")[: sheets.HEADER_SEARCH_ROWS]:
        cells = re.split(f"[{DELIMITERS}]", line)
        if len(cells) == 1 and not re.search(r"[:=0-9]", line):
            cells = line.split()
        best = max(best, header_score(cells))
    return best


def _rows(text: str) -> list[Row]:
    text = re.sub(r'(?i)^"?sep=."?\n', "\n", sheets.RULE.sub("", text))
    lines = text[:100_000].split("\n")
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    return list(sheets.text_rows(text, max(counts, key=counts.__getitem__)))


def _take_titles(rows: Sequence[Row], sheet: sheets.Sheet, context: Context) -> None:
    """Whatever stands above the header may be a claim."""
    if not sheet.rows:
        return
    above = [cells for line, cells in rows if line < sheet.rows[0][0]]
    for cells in above[:-1]:
        if not take_claim_row(cells, context):
            context.claims.not_judged.append(f"the heading {shown(' '.join(cells).strip())}")


def _workbook_layouts(data: bytes, context: Context) -> list[Layout]:
    pages = read_pages(data)
    if context.options.sheet is None:
        page = sheets.only_page(sheets.best_pages(pages, header_score), pages, SHEET_FLAG)
    else:
        page = sheets.named_page(pages, context.options.sheet, SHEET_FLAG)
    sheet = sheets.page_sheet(page, header_score)
    sheet.require_values(range(len(sheet.header)))
    sheets.warn_of_doubts(page)
    context.remarks.append(sheet.origin)
    for other in pages:
        if other is not page and other.rows:
            context.claims.not_judged.append(f"the sheet {shown(other.title)}")
    if header_score(sheet.header) == 0:
        return headless_layouts(page.rows, context)
    _take_titles(page.rows, sheet, context)
    return sheet_layouts(sheet, context)


def _minizinc_layouts(run: Run, context: Context) -> list[Layout]:
    context.remarks.append("MiniZinc's output")
    if not run.solutions:
        claims.no_solution(context.claims, run.status)
        return []
    context.took_last_of(len(run.solutions))
    layouts = _minizinc_solution(run.solutions[-1], context)
    if run.status == "OPTIMAL_SOLUTION" and _was_minimising(run, context):
        context.claims.optimal = True
    elif run.status:
        status = "search complete" if run.status == "OPTIMAL_SOLUTION" else run.status
        claims.set_aside(context.claims, "status", status)
    context.claims.not_judged += map(shown, filter(claims.MENTIONS_A_CLAIM.search, run.remarks))
    for key in "objective", "objectiveBound":
        claims.take(context.claims, key, run.statistics.get(key), ANYONE)
    return layouts


def _minizinc_solution(solution: object, context: Context) -> list[Layout]:
    if isinstance(solution, str) and solution.lstrip().startswith("{"):
        solution = _parse_brackets(solution, context)
    if isinstance(solution, str):
        return _text_layouts(solution, context)
    return document_layouts(without_wrappers(solution), context)


def _was_minimising(run: Run, context: Context) -> bool:
    """The line of `=` also ends a list of all solutions, in which the makespan need not fall."""
    if run.statistics.get("method") == "satisfy":
        return False
    if len(run.solutions) < 2:
        return True
    makespans = [_makespan_in(solution, context) for solution in run.solutions[-MOST_COMPARED:]]
    known = [makespan for makespan in makespans if makespan is not None]
    return all(before > after for before, after in pairwise(known))


def _makespan_in(solution: object, context: Context) -> Fraction | None:
    """The one that it states, or else its real one."""
    trial = Context(context.instance, context.options)
    with suppress(InputError):
        layouts = _minizinc_solution(solution, trial)
        if trial.claims.makespans:
            return trial.claims.makespans[0].value
        real = makespan_under(context.instance, choose_reading(layouts, trial))
        return None if real is None else Fraction(real, context.instance.scale)
    return None
