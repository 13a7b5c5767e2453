"""A row that sums up the others, such as `Total 52`, and so is no job."""

from collections.abc import Sequence
from fractions import Fraction

from pebblepush.errors import InputError
from pebblepush.inputs.vocabulary import STATISTIC, TOTAL, WHOLE
from pebblepush.support.exact import Number
from pebblepush.support.wording import shown

ROUNDING = Fraction(1, 50)
"""A summary is often worked out before the numbers are rounded."""


def doubts_about_summary(
    job: str, weight: Number, earlier: Sequence[Number], place: str
) -> list[str]:
    """Refuses a row whose name and weight both say summary. The name alone is a doubt."""
    if job == "." and len(earlier) > 1 and weight >= max(earlier):  # du adds the folder's own size
        raise InputError(f"{place}: '.' looks like a total, not a job; remove it")
    if names_a_total(job):
        refuse_total(job, weight, earlier, place)
        if weight >= max(earlier, default=0):
            return [f"{place}: {shown(job)} is taken as a job, not as a total"]
    elif STATISTIC.fullmatch(job) and len(earlier) > 1:
        mean = Fraction(sum(earlier)) / len(earlier)
        if job.casefold().startswith(("av", "mean")) and _is_about(weight, mean):
            raise InputError(f"{place}: {shown(job)} looks like a mean, not a job; remove it")
        return [f"{place}: {shown(job)} is taken as a job, not as a summary"]
    return []


def names_a_total(job: str) -> bool:
    return bool(TOTAL.fullmatch(job) or WHOLE.fullmatch(job))


def refuse_total(job: str, weight: Number, others: Sequence[Number], place: str) -> None:
    if WHOLE.fullmatch(job) and len(others) < 2:
        return
    if weight > 0 and _is_about(weight, sum(others)):
        raise InputError(f"{place}: {shown(job)} looks like a total, not a job; remove it")


def _is_about(weight: Number, exact: Number) -> bool:
    return exact * (1 - ROUNDING) <= weight <= exact * (1 + ROUNDING)
