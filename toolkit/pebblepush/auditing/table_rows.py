"""What is done to a table's rows before its columns are told apart."""

from itertools import groupby

from pebblepush.auditing.layouts import Context
from pebblepush.auditing.table_words import RUN_NAMES
from pebblepush.files.cells import Row
from pebblepush.files.sheets import column_key


def of_last_solution(header: list[str], rows: list[Row], context: Context) -> list[Row]:
    """A column such as `run` may number several schedules, each with rows for all the jobs."""
    for at, name in enumerate(header):
        if column_key(name) not in RUN_NAMES:
            continue
        runs = _blocks(rows, at)
        is_in_blocks = len(runs) == len({cells[at] for _, cells in rows})
        if len(runs) > 1 and is_in_blocks and min(map(len, runs)) >= len(context.instance.jobs):
            context.took_last_of(len(runs))
            return runs[-1]
    return rows


def _blocks(rows: list[Row], at: int) -> list[list[Row]]:
    return [list(block) for _, block in groupby(rows, key=lambda row: row[1][at])]


def with_marks_for_weights(header: list[str], rows: list[Row], context: Context) -> list[Row]:
    """A pivot table holds each job's weight under its machine, where a matrix would hold a 1."""
    if len(header) < 2 or not context.machines.known.issuperset(header[1:]):
        return rows
    marked = []
    for line, (job, *cells) in rows:
        marks = ["1" if context.is_weight_of(job, cell) else cell for cell in cells]
        marked.append((line, [job, *marks]))
    return marked
