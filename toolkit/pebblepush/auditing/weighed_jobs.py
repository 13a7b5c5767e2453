"""A machine's jobs in one string, or each with its weight, or each as an object."""

from pebblepush.auditing.job_objects import ids_of_objects, is_list_of_objects
from pebblepush.auditing.layouts import Context, is_container, is_share
from pebblepush.auditing.table_words import listed_jobs
from pebblepush.auditing.variables import Named
from pebblepush.files.cells import cell_text


def as_group(named: Named, context: Context) -> Named:
    """A machine's jobs as "a, c", or with their own weights as {"a": 3} or [("a", 3)]."""
    place, name, value = named
    if not context.machines.may_name(name):
        return named
    if is_list_of_objects(value):
        return Named(place, name, ids_of_objects(value, context, owner=[name]))
    if name in context.jobs.known:
        return named
    if isinstance(value, str) and not context.may_be_id(value):
        members = listed_jobs(value, context)
        return Named(place, name, members) if context.jobs.known.issuperset(members) else named
    jobs = jobs_with_weights(value, context)
    return Named(place, name, jobs) if jobs else named


def jobs_with_weights(value: object, context: Context) -> list[object] | None:
    """None unless each job stands with its own weight. Weights of 1 may be a matrix's marks."""
    pairs = list(value.items()) if isinstance(value, dict) else value
    if not isinstance(pairs, list | tuple):
        return None
    if not all(is_weighed_job(pair, context) for pair in pairs):
        return None
    is_matrix_row = isinstance(value, dict) and value and all(map(is_share, value.values()))
    return None if is_matrix_row else [job for job, _ in pairs]


def is_weighed_job(pair: object, context: Context) -> bool:
    if not isinstance(pair, list | tuple) or len(pair) != 2 or any(map(is_container, pair)):
        return False
    job, weight = map(cell_text, pair)
    return context.is_weight_of(job, weight)
