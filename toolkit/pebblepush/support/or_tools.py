"""OR-Tools brings its own HiGHS and CBC, and a process can load only one build of each."""

import re
import sys
from importlib import import_module
from typing import Any

from pebblepush.interrupts import ctrl_c_deferred

RIVALS = {
    "highspy": "upgrade highspy, so that it has the same HiGHS as OR-Tools",
    "mip": "call Python-MIP in a process of its own",
}
LIBRARIES = {"highspy": "(?i)highs", "mip": "Cbc|Cgl|Clp|Coin|Osi"}
"""How the loader's error shows each rival's part in it, on systems where it names anything."""


def require_or_tools() -> None:
    try:
        import_module("ortools.graph.python.max_flow")
    except ImportError as error:
        loaded = [name for name in RIVALS if name in sys.modules]
        if not loaded:
            raise
        blamed = [name for name in loaded if re.search(LIBRARIES[name], str(error))] or loaded
        raise ImportError(
            f"pebblepush needs OR-Tools, which clashes with the solver that {' and '.join(blamed)} "
            f"loaded into this process. Run the pebblepush command instead, or "
            f"{', and '.join(RIVALS[name] for name in blamed)}"
        ) from error


def load_linear_solver() -> Any:
    """The interface to GLOP and SCIP. It is slow to import, and most runs end without it."""
    with ctrl_c_deferred():
        require_or_tools()
        from ortools.linear_solver.python import pywraplp
    return pywraplp
