"""Certified makespan minimisation. `__all__` is the public API; docs/python.md describes it.

import pebblepush
answer = pebblepush.solve(pebblepush.read_instance("jobs.csv"))
print(answer.makespan, answer.lower_bound, answer.verdict)
"""

# Names load on first use, so that `pebblepush --help` does not wait for z3.
lazy from pebblepush.auditing.report import AuditReport, Finding
lazy from pebblepush.errors import InputWarning, InvariantError, UndecidedError
lazy from pebblepush.inputs.instances import read_instance
lazy from pebblepush.instance import Instance
lazy from pebblepush.pages.explaining import Page, explain
lazy from pebblepush.results.answers import Answer, Decision, InfeasibleError
lazy from pebblepush.solving.fewest import Fewest, fewest_machines
lazy from pebblepush.solving.solver import decide, solve
lazy from pebblepush.submissions import audit
lazy from pebblepush.verifying import verify
lazy from pebblepush_verifier import InputError, Verdict

__version__ = "0.3.0"
__all__ = [
    "Answer",
    "AuditReport",
    "Decision",
    "Fewest",
    "Finding",
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "Instance",
    "InvariantError",
    "Page",
    "UndecidedError",
    "Verdict",
    "audit",
    "decide",
    "explain",
    "fewest_machines",
    "read_instance",
    "solve",
    "verify",
]
