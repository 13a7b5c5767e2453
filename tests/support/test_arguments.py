"""An argument of the wrong type is an InputError that names it."""

import gc
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import pebblepush
from helpers import build

INSTANCE = build("3 a b", "3 a b", "2 a b", "2 a b", "2 a b")
NEVER_RIGHT = [object(), [1], {"a": 1}, b"1", 1j, np.array([1, 2])]
SHARED = {
    "instance": [None, "jobs.csv"],
    "start": [None, 1, "best"],
    "seed": ["1", 1.5, True],
    "log": [1, True, "a\0b"],
}
SOLVE = SHARED | {
    "paper": ["no", 0.5],
    "time_limit": [None, "10", True, -1, -(10**400), math.nan, Decimal("sNaN")],
    "gap": [None, "0.1", True, -0.1, Fraction(-1, 3), math.nan, math.inf],
    "progress": [True, "yes"],
}
DECIDE = SHARED | {
    "t": [None, "6", True, math.nan],
    "beta": [True, "much", math.nan],
    "algorithm": [2, "best"],
}


@pytest.mark.parametrize("paper", [False, True])
@pytest.mark.parametrize("name", SOLVE)
def test_solve_names_a_wrong_argument(name, paper):
    for value in SOLVE[name] + NEVER_RIGHT:
        with pytest.raises(pebblepush.InputError, match=f"^{name}: "):
            pebblepush.solve(**{"instance": INSTANCE, "paper": paper, name: value})


@pytest.mark.parametrize("name", DECIDE)
def test_decide_names_a_wrong_argument(name):
    for value in DECIDE[name] + NEVER_RIGHT:
        with pytest.raises(pebblepush.InputError, match=f"^{name}: "):
            pebblepush.decide(**{"instance": INSTANCE, "t": 6, name: value})


@pytest.mark.parametrize(
    "options",
    [
        {"time_limit": math.inf},
        {"time_limit": 10**400},
        {"time_limit": Decimal(600)},
        {"time_limit": np.float32(600)},
        {"seed": np.int64(3)},
        {"paper": np.False_},
        {"paper": 0},
        {"gap": Fraction(1, 7)},
        {"gap": np.float64(0.01)},
    ],
)
def test_numbers_of_any_type_are_taken(options):
    assert pebblepush.solve(INSTANCE, **options).makespan == 6


@pytest.mark.parametrize("is_on", [True, False])
def test_a_callback_runs_with_the_garbage_collector_as_the_caller_had_it(is_on):
    instance = pebblepush.Instance.from_lists([3, 3, 2, 2, 2], machines=2)
    seen = []
    (gc.enable if is_on else gc.disable)()
    try:
        pebblepush.solve(instance, progress=lambda *_: seen.append(gc.isenabled()))
        assert (set(seen), gc.isenabled()) == ({is_on}, is_on)
    finally:
        gc.enable()
