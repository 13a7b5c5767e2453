"""The formats of schedules. To add one, write its reader and list it in `READERS`."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.claims import notes_on_all
from pebblepush.inputs.schedules.documents import layouts_of_lines
from pebblepush.inputs.schedules.grids import grid_layouts
from pebblepush.inputs.schedules.layouts import Layout, beside
from pebblepush.inputs.schedules.minizinc import minizinc_layouts
from pebblepush.inputs.schedules.notes import Named, Note, Unused
from pebblepush.inputs.schedules.printouts import printed_layouts
from pebblepush.inputs.schedules.printouts.lines import only_seems_a_table
from pebblepush.inputs.schedules.solutions import Solution, solution_layouts
from pebblepush.inputs.schedules.solver_documents import cplex_solution, pyomo_yaml_solution
from pebblepush.inputs.schedules.solver_files import text_solution
from pebblepush.inputs.schedules.tables import header_score
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.syntax.dialects import (
    DELIMITED,
    delimiter_of,
    text_grid,
    top_rows,
)
from pebblepush.inputs.syntax.grids import best_score
from pebblepush.inputs.syntax.lines import head_of
from pebblepush.inputs.syntax.trees import COMMENT_LINE, parse_trees, starts_a_tree
from pebblepush.support.wording import shown

FULL_HEADER = 3
"""The least score of a header that names both of the columns needed."""
SOLVER_LOG = re.compile(r"\s*(GLPSOL\W+GLPK|Welcome to the CBC)")
LINE_OF_A_CLAIM = re.compile(r"(?m)^[ \t]*(?P<name>[^\d:=,;\t|\n]+)[:=,] *(?P<value>[^,;\t|\n]+)$")

Reader = Callable[[str, Target], list[Layout] | None]
"""It gives None for a text that is not in its format."""


def text_layouts(text: str, target: Target) -> list[Layout]:
    for read in READERS:
        layouts = read(text, target)
        if layouts is not None:
            return layouts
    return _own_layouts(text, target)


def _own_layouts(text: str, target: Target) -> list[Layout]:
    """Whatever a person, or their own program, may write."""
    if starts_a_tree(text) or text.lstrip().startswith("["):
        return _tree_layouts(text, target)
    if _best_header_score(text) < FULL_HEADER or only_seems_a_table(text, target):
        layouts = printed_layouts(text, target)
        if layouts is not None:
            return layouts
    text, notes = _without_lines_of_claims(text, target)
    grid = text_grid(text, header_score, join=partial(_joined, target=target))
    return beside(grid_layouts(grid, target), notes)


def _tree_layouts(text: str, target: Target) -> list[Layout]:
    """A printed list may have lines of claims below it."""
    try:
        documents = parse_trees(text)
    except InputError:
        lines = text.strip().split("\n")
        ends_in_words = len(lines) > 1 and lines[-1][:1].isalpha()
        layouts = printed_layouts(text, target) if ends_in_words else None
        if layouts is None:
            raise
        return layouts
    comments = [Unused(shown(comment.strip())) for comment in COMMENT_LINE.findall(text)]
    return beside(layouts_of_lines(documents, target), comments)


def _best_header_score(text: str) -> int:
    """A line of plain words may be a header with spaces. One with a colon or digits is not."""
    head = head_of(text)
    rows = top_rows(head, delimiter_of(head, header_score))
    plain = [
        (line, cells[0].split())
        for line, cells in rows
        if len(cells) == 1 and not re.search("[:=0-9]", cells[0])
    ]
    return max(best_score(rows, header_score), best_score(plain, header_score))


def _without_lines_of_claims(text: str, target: Target) -> tuple[str, list[Note]]:
    """Beside a table with spaces, `makespan: 7` would pass for a row, and `makespan, 7` for CSV."""
    said = []

    def taken(line: re.Match[str]) -> str:
        if not target.names_a_claim(line["name"]):
            return line[0]
        said.append(Named("", line["name"], line["value"].strip()))
        return ""

    rest = LINE_OF_A_CLAIM.sub(taken, text)
    return (text, []) if any(mark in rest for mark in DELIMITED) else (rest, notes_on_all(said))


def _joined(words: list[str], target: Target) -> list[str]:
    return target.machines.joined(target.jobs.joined(words))


def _log_layouts(text: str, target: Target) -> list[Layout] | None:
    """A model may display its variables among the lines of the log."""
    if not SOLVER_LOG.match(text):
        return None
    with suppress(InputError):
        layouts = printed_layouts(text, target)
        if layouts and layouts[0].entries and layouts[0].shape is None:
            return layouts
    raise InputError(
        "line 1: this is a solver's log. Have it write its solution to a file, as with "
        "glpsol's -o FILE or CBC's solu FILE"
    )


def _solver_layouts(
    read: Callable[[str], Solution | None], text: str, target: Target
) -> list[Layout] | None:
    solution = read(text)
    return None if solution is None else solution_layouts(solution, target)


READERS: list[Reader] = [
    partial(_solver_layouts, cplex_solution),
    partial(_solver_layouts, pyomo_yaml_solution),
    _log_layouts,
    partial(minizinc_layouts, read_text=_own_layouts),
    partial(_solver_layouts, text_solution),
]
