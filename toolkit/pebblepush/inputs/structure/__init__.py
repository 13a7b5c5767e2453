"""Find the scheduling problem in a model, by its structure and not by its names.

Nothing here is trusted. The verifier checks the witness, and builds the instance from it.
"""

from pebblepush.inputs.structure.assembly import Assembly
from pebblepush.inputs.structure.found import Structure
from pebblepush.inputs.structure.job_rows import disjoint, job_like_rows, narrow_by_simple_rows
from pebblepush.inputs.structure.load_rows import loads_below
from pebblepush_verifier.claims import RejectedError
from pebblepush_verifier.consequences import Consequences
from pebblepush_verifier.model import Model

MOST_MAKESPANS_TRIED = 5
MOST_WORK = 5_000_000
"""The objective's terms times the machines, as each machine's load starts from the objective."""


def find_structure(model: Model) -> Structure | None:
    known = Consequences(model)
    narrowing = narrow_by_simple_rows(known)
    candidates = job_like_rows(known)
    first = disjoint(candidates)
    # Where each machine takes one job, its row looks like a job's.
    taken = {job.row.name for job in first}
    second = disjoint(sorted(candidates, key=lambda job: job.row.name in taken))
    for jobs in first, second:
        job_of = {i: j for j, job in enumerate(jobs) for i in job.choices}
        in_cost = [i for i in model.cost if i not in job_of and known.upper[i] != 1]
        for makespan in in_cost[:MOST_MAKESPANS_TRIED]:
            loads = loads_below(known, makespan, job_of)
            if loads and len(loads) * len(model.cost) <= MOST_WORK:
                try:
                    return Assembly(known, narrowing, jobs, loads, makespan).structure()
                except RejectedError:
                    return None
    return None
