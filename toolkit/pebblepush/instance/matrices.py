"""Whether the rows of `eligible` list the ids of machines, or are the rows of a matrix."""

import numbers
from typing import Any

from pebblepush.errors import InputError, warn
from pebblepush.support.python_values import id_text, is_boolean
from pebblepush.support.wording import shown

Rows = list[list[Any] | None]
"""For each job, its entry in `eligible`."""

NOT_IDS = {"", "nan", "None", "<NA>", "*"}


def is_mark(value: Any) -> bool:
    return is_boolean(value) or (isinstance(value, numbers.Real) and value in (0, 1))


def is_matrix(rows: Rows, machines: list[str] | None, is_one_array: bool) -> bool:
    """Booleans are marks. So are 0 and 1 where they make no sense as the ids of machines."""
    filled = [row for row in rows if row]
    if not filled:
        return False
    if any(is_boolean(value) for row in filled for value in row):
        return True
    is_marked = all(is_mark(value) for row in filled for value in row)
    if not is_marked:
        if any(len(row) > 2 and _texts(row) <= {"0", "1"} for row in filled):
            raise InputError("eligible: a row of 0s and 1s stands among lists of machines")
        return False
    widths = set(map(len, filled))
    if machines is not None and widths == {len(machines)}:
        are_ids = {str(value) for row in filled for value in row} <= set(machines)
        if len(machines) > 2 or not are_ids:
            return True
    if max(widths) > 2:
        raise InputError(
            "eligible lists each job's machines, but this looks like a 0/1 matrix; if it is one, "
            "pass booleans, or give `machines` with one for each column"
        )
    may_have_two_columns = widths == {2} and (machines is None or len(machines) == 2)
    return may_have_two_columns and _has_two_columns(filled, is_one_array)


def _has_two_columns(rows: list[list[Any]], is_one_array: bool) -> bool:
    """Lists hold ids, as 0 and 1 may be. An array with [1, 1] and no [0, 0] is a matrix."""
    kinds = set(map(tuple, rows))
    if is_one_array and (1, 1) in kinds and (0, 0) not in kinds:
        warn("eligible: the row [1, 1] is taken to show a matrix; for machine ids, pass sets")
        return True
    repeats_an_id = not kinds.isdisjoint({(0, 0), (1, 1)})
    if repeats_an_id or (is_one_array and len(kinds) > 1):
        warn("eligible: 0 and 1 are taken as the ids of machines; for a matrix, pass booleans")
    return False


def refuse_other_than_ids(
    rows: Rows, jobs: list[str], weights: list[Any], machines: list[str] | None
) -> None:
    """A gap in a padded row, or a time in a matrix, would become a machine."""
    not_ids = NOT_IDS.difference(machines or ())
    for job, row in zip(jobs, rows, strict=True):
        found = not_ids & _texts(row or [])
        if found:
            raise InputError(
                f"eligible, job {shown(job)}: {shown(min(found))} is not a machine. List only the "
                "job's machines, or give None in place of the list for any machine"
            )
    if _holds_times(rows, weights):
        raise InputError(
            "eligible lists each job's machines, but this looks like a matrix of times; if it is "
            "one, pass booleans, as in `times > 0`"
        )


def _holds_times(rows: Rows, weights: list[Any]) -> bool:
    """Each row has only 0 and its job's weight, and some row has that weight twice."""
    repeats_a_weight = False
    for row, weight in zip(rows, weights, strict=True):
        if row is None or not all(isinstance(value, numbers.Real) for value in [weight, *row]):
            return False
        times = [value for value in row if value != 0]
        if set(times) != {weight}:
            return False
        repeats_a_weight = repeats_a_weight or (len(times) > 1 and weight != 1)
    return repeats_a_weight


def _texts(row: list[Any]) -> set[str]:
    return {id_text(value, "eligible") for value in row}
