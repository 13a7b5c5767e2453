"""Cases: a free job goes somewhere, and wherever it goes, a certificate refutes that."""

from pebblepush_verifier.claims import RejectedError
from pebblepush_verifier.documents import shown
from pebblepush_verifier.result import Split, Twin
from pebblepush_verifier.rule import Case


def require_all_cases(case: Case, split: Split) -> int:
    """Each machine on which the job fits has a case, or a twin with one. Returns the job."""
    job = f"{case.label}job {shown(split.job)}"
    j = case.index.job_number.get(split.job)
    if j is None or not case.is_free(j):
        raise RejectedError("split-job-free", f"{job} is unknown or already placed")
    if not case.machines(split.cases).issubset(case.machines_of(j)):
        raise RejectedError("cases-eligible", f"{job} has a case it cannot take")
    for v in case.machines_of(j):
        name = case.instance.machines[v]
        inner = split.cases.get(name)
        if inner is None and case.fits_on(j, v):
            reason = f"{job} fits on {shown(name)}, and there is no case for that"
            raise RejectedError("cases-cover", reason)
        if isinstance(inner, Twin):
            _require_twins(case, split, name, inner.machine)
    return j


def _require_twins(case: Case, split: Split, name: str, twin: str) -> None:
    """Twins can trade all their free jobs, so the case for one refutes the other."""
    where = f"{case.label}for job {shown(split.job)}, "
    if isinstance(split.cases.get(twin), Twin | None):
        raise RejectedError("twin-has-case", f"{where}{shown(twin)} has no case of its own")
    u, v = case.machine(name), case.machine(twin)
    both = f"{where}{shown(name)} and {shown(twin)}"
    if case.index.choosy_jobs[u] != case.index.choosy_jobs[v]:
        raise RejectedError("twins-same-jobs", f"{both} cannot run the same jobs")
    if case.dedicated[u] != case.dedicated[v]:
        raise RejectedError("twins-same-load", f"{both} carry different loads")
