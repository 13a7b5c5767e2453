"""From a schedule in any form to a candidate: its entries, its claims, and what was not used.

1. A reader in `formats` or `python_data` proposes `layouts`, each with `notes` on the rest.
2. `matching` finds the one reading of the labels that may be meant, or asks.
3. `accounting` refuses a reading whose faults may be its own, and `settling` gives the claims.
"""

import os
import re

from attrs import evolve

from pebblepush.errors import InputError, warn
from pebblepush.inputs.schedules.accounting import (
    refuse_cut_off,
    refuse_lost_jobs,
    refuse_short_last_line,
)
from pebblepush.inputs.schedules.candidates import Candidate, Claims
from pebblepush.inputs.schedules.copies import refuse_unread_copies, with_copies_named
from pebblepush.inputs.schedules.formats import text_layouts
from pebblepush.inputs.schedules.grids import grid_layouts
from pebblepush.inputs.schedules.layouts import NO_SCHEDULE, Layout, beside
from pebblepush.inputs.schedules.matching import Reading, choose_reading
from pebblepush.inputs.schedules.notes import Note, Origin, Status, Unused, of_kind, statuses
from pebblepush.inputs.schedules.plans import SchedulePlan
from pebblepush.inputs.schedules.python_data import python_layouts
from pebblepush.inputs.schedules.settling import settle
from pebblepush.inputs.schedules.tables import header_score
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.syntax.grids import best_score
from pebblepush.inputs.syntax.text import decode
from pebblepush.inputs.syntax.workbooks import (
    best_sheet,
    is_workbook,
    named_sheet,
    other_sheets,
    read_sheets,
)
from pebblepush.instance import Instance
from pebblepush.support.strict import read_file, require_path
from pebblepush.support.wording import distinct, first_few, shown

SHEET_FLAG = "--schedule-sheet"
NO_OPTIONS = SchedulePlan()


def read_schedule(
    instance: Instance, schedule: object, plan: SchedulePlan = NO_OPTIONS
) -> Candidate:
    """`schedule` is a file's path, a file's content as bytes, or a schedule in memory."""
    target = Target(instance, plan)
    if isinstance(schedule, str | os.PathLike):
        require_path(schedule, "schedule")
        return read_file(schedule, lambda data: _read(data, target))
    try:
        return _read(schedule, target)
    except InputError as error:
        raise InputError(f"schedule: {str(error).removeprefix('schedule: ')}") from None


def _read(schedule: object, target: Target) -> Candidate:
    try:
        if not isinstance(schedule, bytes):
            return _candidate(python_layouts(schedule, target), target, text=None)
        if is_workbook(schedule):
            return _read_workbook(schedule, target)
        if target.plan.sheet is not None:
            raise InputError(
                f"a sheet is named ({shown(target.plan.sheet)}), but this is no workbook"
            )
        text = decode(schedule, target.plan.encoding)
        return _candidate(text_layouts(text, target), target, text)
    except RecursionError:
        raise InputError("nested deeper than the limit") from None


def _read_workbook(data: bytes, target: Target) -> Candidate:
    sheets = read_sheets(data)
    if target.plan.sheet is None:
        sheet = best_sheet(sheets, lambda grid: best_score(grid.rows, header_score), SHEET_FLAG)
    else:
        sheet = named_sheet(sheets, target.plan.sheet, SHEET_FLAG)
    for doubt in sheet.doubts:
        warn(doubt)
    notes: list[Note] = [Origin(sheet.grid.origin), *map(Unused, other_sheets(sheets, sheet))]
    target = evolve(target, plan=evolve(target.plan, sheet=sheet.title))
    return _candidate(beside(grid_layouts(sheet.grid, target), notes), target, text="")


def _candidate(layouts: list[Layout], target: Target, text: str | None) -> Candidate:
    """`text` is None for a schedule in memory, which cannot have been cut off."""
    reading = choose_reading(with_copies_named(layouts, target.instance), target)
    layout = reading.layout
    origin = ", ".join(distinct(note.text for note in of_kind(Origin, layout.notes)))
    is_faulty = reading.validity.placement is None
    if is_faulty and statuses("infeasible", layout.notes):  # unlike a time-out, a false claim
        description = origin or "a status, and no solution"
        return Candidate([], Claims(infeasible=True), description, target.plan)
    _refuse_unsolved(layout)
    if is_faulty:
        _refuse_unsure(reading, target, text)
    words = [word for word in reading.words.values() if not re.search(r"[\s,]", word)]
    return Candidate(
        layout.entries,
        settle(layout.notes, target.instance),
        f"{origin}: {layout.description}" if origin else layout.description,
        evolve(target.plan, read_as=",".join(distinct([*words, *target.plan.words]))),
    )


def _refuse_unsolved(layout: Layout) -> None:
    """A solver that has no solution may still print zeros, or the values of its relaxation."""
    for status in of_kind(Status, layout.notes):
        if status.meaning == "no solution" or (layout.is_blank and status.meaning == "stopped"):
            said = f" (its status is {shown(status.text)})" if status.text else ""
            raise InputError(
                f"the solver found no solution{said}, so there is no schedule to audit"
            )


def _refuse_unsure(reading: Reading, target: Target, text: str | None) -> None:
    """For a reading that gives no schedule."""
    layout, problems = reading.layout, reading.validity.problems
    if layout.doubt and (problems["missing"] or problems["fractional"]):
        raise InputError(layout.doubt)
    refuse_lost_jobs(layout, problems["missing"], target)
    refuse_unread_copies(reading.validity, target.instance)
    if layout.is_blank and (text is not None or layout.description == NO_SCHEDULE.description):
        unused = [note.label for note in of_kind(Unused, layout.notes)]
        advice = f", only {first_few(unused)}. If these are variables, describe them with --pattern"
        raise InputError(
            f"found no schedule in it{advice if unused else ': it puts no job on a machine'}"
        )
    refuse_cut_off(text or "", layout, target)
    if problems["missing"]:
        refuse_short_last_line(text or "", layout, target)
