"""From a schedule in any form to what is judged."""

import os

from pebblepush.auditing import claims
from pebblepush.auditing.layouts import Context
from pebblepush.auditing.matching import choose_reading
from pebblepush.auditing.options import ScheduleOptions
from pebblepush.auditing.python_data import python_layouts
from pebblepush.auditing.schedule_files import file_layouts
from pebblepush.auditing.submission import Entry, Submission
from pebblepush.auditing.validity import check_entries
from pebblepush.errors import InputError
from pebblepush.instance import Instance
from pebblepush.support.strict import read_file, require_path

NO_OPTIONS = ScheduleOptions()


def read_schedule(
    instance: Instance, schedule: object, options: ScheduleOptions = NO_OPTIONS
) -> Submission:
    """`schedule` is a file's path, a file's content as bytes, or a schedule in memory."""
    if isinstance(schedule, str | os.PathLike):
        require_path(schedule, "schedule")
        return read_file(schedule, lambda data: _submission(instance, data, options))
    try:
        return _submission(instance, schedule, options)
    except InputError as error:
        raise InputError(f"schedule: {str(error).removeprefix('schedule: ')}") from None


def _submission(instance: Instance, schedule: object, options: ScheduleOptions) -> Submission:
    context = Context(instance, options)
    try:
        if isinstance(schedule, bytes):
            layouts = file_layouts(schedule, context)
        else:
            layouts = python_layouts(schedule, context)
    except RecursionError:
        raise InputError("nested deeper than the limit") from None
    reading = choose_reading(layouts, context) if layouts else None
    claims.settle_optima(context.claims)
    _notice_no_solution([] if reading is None else reading.entries, context)
    origin = ", ".join(context.remarks)
    if context.claims.infeasible:
        return Submission([], context.claims, origin or "a status, and no solution")
    if reading is None:
        raise InputError("found no schedule in it")
    text = f"{origin}: {reading.description}" if origin else reading.description
    return Submission(reading.entries, context.claims, text)


def _notice_no_solution(entries: list[Entry], context: Context) -> None:
    places_some_job = not all(entry.is_near(0) for entry in entries)
    status = claims.status_without_solution(context.claims, places_some_job)
    if status is not None and check_entries(context.instance, entries).placement is None:
        claims.no_solution(context.claims, status)
