"""From a schedule in any form to what is judged."""

import os

from pebblepush.answers import Answer
from pebblepush.auditing.schedule_files import from_document, parse_schedule
from pebblepush.auditing.submission import Submission
from pebblepush.auditing.variables import DEFAULT_PATTERN, Variables
from pebblepush.instance import Instance
from pebblepush_verifier.documents import read_file


def read_schedule(instance: Instance, schedule: object) -> Submission:
    """`schedule` is a file's path, a file's content as bytes, or a schedule in memory."""
    if isinstance(schedule, str | os.PathLike):
        return read_file(schedule, lambda data: read_schedule(instance, data))
    if isinstance(schedule, bytes):
        return parse_schedule(schedule, instance, DEFAULT_PATTERN)
    document = schedule.to_document() if isinstance(schedule, Answer) else schedule
    return from_document(document, instance, Variables(instance, DEFAULT_PATTERN))
