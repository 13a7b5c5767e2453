"""Whatever is passed to a public function, the only error that comes back is an InputError."""

import datetime
import inspect
import re
import warnings
from decimal import Decimal
from fractions import Fraction
from functools import cache

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import pebblepush
import pebblepush.testing
import pebblepush_verifier
from helpers import ROOT, WORKSHOP, build
from pebblepush import InputError, InputWarning

INSTANCE = build("2 a b", "1 b")
SCHEDULE = {"j0": "a", "j1": "b"}


def first_machine(instance):
    return [instance.machines[machines[0]] for machines in instance.eligible]


GOOD_ARGUMENTS = {
    "command": ["true"],
    "document": INSTANCE.to_document(),
    "eligible": [["a", "b"], ["b"]],
    "examples": 1,
    "families": "chain",
    "family": "chain",
    "graph": nx.path_graph(3),
    "instance": INSTANCE,
    "job": 0,
    "load": 1,
    "machine": 0,
    "path": "written.json",
    "result": "result.json",
    "schedule": SCHEDULE,
    "scheduler": first_machine,
    "t": 2,
    "weights": [2, 1],
}
GOOD_ARGUMENTS_OF = {
    "fewest_machines": {"instance": build("2", "1", a=0), "deadline": 2},
    "read_instance": {"path": WORKSHOP},
    "Page.save": {"path": "page.html"},
    "verify_files": {"instance": ROOT / "examples" / "workshop.json"},
}


class Stranger:
    """Of a type that no function has a use for."""


ODD_VALUES = [
    *(None, True, 0, -1, 3, 1.5, float("nan"), float("inf"), 2j),
    *(Decimal("1.5"), Decimal("sNaN"), Fraction(1, 3)),
    *("", "a", "a\0", "\ud800", b"a", Stranger(), ..., datetime.date(2020, 1, 1)),
    *([], [None, None], [[], []], [[[1]], [[2]]], ["a", "b"], [Stranger(), Stranger()]),
    *((1, 2), {1, 2}, range(2), {}, {"a": None}, {1: {2: 3}}, {(1, 2): [3]}, {"jobs": 1}),
    *(np.int64(2), np.float32(0.5), np.True_, np.array(1), np.array([1, 2]), np.zeros((2, 2, 2))),
    *(pd.NA, pd.NaT, pd.Series([1, None]), pd.DataFrame(), pd.DataFrame({"a": [1, 2]})),
]
UNPRINTABLE = 10**5000
"""Python refuses to write it out, so Hypothesis cannot hold it."""
NESTED_VALUES = st.recursive(
    st.sampled_from(ODD_VALUES),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.tuples(inner, inner)
        | st.dictionaries(st.sampled_from(["a", "j0", "jobs", "format", 0, None]), inner)
    ),
    max_leaves=4,
)


@cache
def public_functions():
    """By name: each function in an `__all__`, and each method of a class there."""
    objects = [INSTANCE, pebblepush.solve(INSTANCE), pebblepush.decide(INSTANCE, 2)]
    objects += [pebblepush.audit(INSTANCE, SCHEDULE), pebblepush.explain(INSTANCE)]
    functions = {}
    for package in pebblepush, pebblepush.testing, pebblepush_verifier:
        functions |= {name: getattr(package, name) for name in package.__all__}
    for owner in objects:
        for name in dir(owner):
            if not name.startswith("_"):
                functions[f"{type(owner).__name__}.{name}"] = getattr(owner, name)
    return {name: value for name, value in functions.items() if inspect.isroutine(value)}


def parameters_of(function):
    return inspect.signature(public_functions()[function]).parameters


def call(function, **changes):
    """With good arguments, but for the changes."""
    good = GOOD_ARGUMENTS | GOOD_ARGUMENTS_OF.get(function, {})
    arguments = {name: good[name] for name in parameters_of(function) if name in good} | changes
    positional = [arguments.pop("families")] if "families" in arguments else []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        return public_functions()[function](*positional, **arguments)


def call_or_be_refused(function, parameter, value):
    if parameter == "coq" and isinstance(value, int | np.integer | np.bool_):
        value = False  # these are of the right type, and a true one would start Coq
    try:
        call(function, **{parameter: value})
    except InputError:
        pass
    except pebblepush.InfeasibleError:
        assert parameter == "deadline"
    except pebblepush.testing.SchedulerError:
        # A schedule that leaves out a job, or a ratio that is exceeded, is of the right type.
        assert function in ("check_schedule", "check_scheduler")
        assert parameter in ("schedule", "ratio")


PARAMETERS = [
    (function, parameter)
    for function in public_functions()
    for parameter in parameters_of(function)
]


@pytest.fixture(autouse=True)
def in_a_folder_with_a_result(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pebblepush.solve(INSTANCE).save("result.json")


@pytest.mark.parametrize("function", public_functions())
def test_the_good_arguments_are_accepted(function):
    """Or the tests below would pass on a complaint about some other argument."""
    call(function)


@pytest.mark.parametrize(("function", "parameter"), PARAMETERS)
def test_a_value_of_a_strange_type_is_refused_by_the_arguments_name(function, parameter):
    with pytest.raises(InputError) as caught:
        call(function, **{parameter: Stranger()})
    assert re.search(rf"\b{parameter.replace('_', '[_ ]')}\b", str(caught.value))


@pytest.mark.parametrize(("function", "parameter"), PARAMETERS)
def test_odd_values_raise_nothing_but_input_errors(function, parameter):
    for value in *ODD_VALUES, UNPRINTABLE, [UNPRINTABLE, UNPRINTABLE]:
        call_or_be_refused(function, parameter, value)


@pytest.mark.slow
@settings(max_examples=1000, suppress_health_check=list(HealthCheck))
@given(st.sampled_from(PARAMETERS), NESTED_VALUES)
def test_nested_values_raise_nothing_but_input_errors(place, value):
    call_or_be_refused(*place, value)
