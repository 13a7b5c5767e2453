"""OR-Tools brings its own HiGHS and CBC, and a process can load only one build of each."""

import sys
from importlib import import_module
from typing import Any

from pebblepush.interrupts import ctrl_c_deferred

RIVALS = {
    "highspy": "upgrade highspy, so that it has the same HiGHS as OR-Tools",
    "mip": "call Python-MIP in a process of its own",
}


def require_or_tools() -> None:
    try:
        import_module("ortools.graph.python.max_flow")
    except ImportError as error:
        loaded = [name for name in RIVALS if name in sys.modules]
        if not loaded:
            raise
        raise ImportError(
            f"pebblepush needs OR-Tools, which clashes with the solver that {' and '.join(loaded)} "
            f"loaded into this process. Run the pebblepush command instead, or "
            f"{', and '.join(RIVALS[name] for name in loaded)}"
        ) from error


def load_linear_solver() -> Any:
    """The interface to GLOP and SCIP. It is slow to import, and most runs end without it."""
    with ctrl_c_deferred():
        require_or_tools()
        from ortools.linear_solver.python import pywraplp
    return pywraplp
