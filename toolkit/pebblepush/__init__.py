"""Certified makespan minimisation. `__all__` is the public API; docs/python.md describes it.

import pebblepush
answer = pebblepush.solve(pebblepush.read_instance("jobs.csv"))
print(answer.makespan, answer.lower_bound, answer.verdict)
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pebblepush.auditing.report import AuditReport, Finding
    from pebblepush.errors import InputWarning, InvariantError, UndecidedError
    from pebblepush.inputs.instances import read_instance
    from pebblepush.instance import Instance
    from pebblepush.pages.explaining import Page, explain
    from pebblepush.results.answers import Answer, Decision, InfeasibleError
    from pebblepush.solving.fewest import Fewest, fewest_machines
    from pebblepush.solving.solver import decide, solve
    from pebblepush.submissions import audit
    from pebblepush.verifying import verify
    from pebblepush_verifier import InputError, Verdict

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
_MODULE_OF = {
    "Answer": "pebblepush.results.answers",
    "AuditReport": "pebblepush.auditing.report",
    "Decision": "pebblepush.results.answers",
    "Fewest": "pebblepush.solving.fewest",
    "Finding": "pebblepush.auditing.report",
    "InfeasibleError": "pebblepush.results.answers",
    "InputError": "pebblepush_verifier",
    "InputWarning": "pebblepush.errors",
    "Instance": "pebblepush.instance",
    "InvariantError": "pebblepush.errors",
    "Page": "pebblepush.pages.explaining",
    "UndecidedError": "pebblepush.errors",
    "Verdict": "pebblepush_verifier",
    "audit": "pebblepush.submissions",
    "decide": "pebblepush.solving.solver",
    "explain": "pebblepush.pages.explaining",
    "fewest_machines": "pebblepush.solving.fewest",
    "read_instance": "pebblepush.inputs.instances",
    "solve": "pebblepush.solving.solver",
    "verify": "pebblepush.verifying",
}


def _load(name: str) -> object:
    """Names load on first use, so that `pebblepush --help` does not wait for z3."""
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'pebblepush' has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name]), name)


if not TYPE_CHECKING:
    __getattr__ = _load

    def __dir__() -> list[str]:
        return __all__
