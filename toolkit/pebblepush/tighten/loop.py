"""Share the time between the schedule and the bound, until they meet or it runs out.

Every decision here counts work, not seconds, so a run that closes the gap repeats exactly.
"""

from fractions import Fraction
from random import Random

from pebblepush.tighten import (
    bound,
    cases,
    chains,
    clusters,
    covering,
    exact,
    excerpts,
    forcing,
    local_search,
    lp_turns,
    plain_start,
    rates,
    repair,
    ruled_cases,
    ruled_model,
    swaps,
    tabu,
    two_weights,
)
from pebblepush.tighten.best import Best
from pebblepush.tighten.clock import Clock
from pebblepush.tighten.search import Method, Search
from pebblepush_reference.instance import Instance

FIRST_BUDGET = 20_000
LARGEST_BUDGET = 10**10
"""Rounds in which no method has work take no time, and the budget would soon overflow a float."""
BUDGET_PER_JOB = 30
METHODS = [
    Method(lp_turns.first_turns),
    Method(exact.first_turns),
    Method(chains.turns),
    Method(bound.late_turns),
    Method(forcing.turns),
    Method(swaps.turns),
    Method(local_search.turns),
    Method(excerpts.turns),
    Method(two_weights.turns),
    Method(clusters.turns),
    Method(exact.turns),
    Method(cases.turns),
    Method(lp_turns.last_turns),
    Method(rates.turns, knows_rules=True),
    Method(plain_start.turns, knows_rules=True),
    Method(ruled_cases.turns, knows_rules=True),
    Method(chains.turns, knows_rules=True),
    Method(repair.turns, knows_rules=True),
    Method(covering.turns, knows_rules=True),
    Method(tabu.turns, knows_rules=True),
    Method(ruled_model.turns, knows_rules=True),
]


def tighten(problem: Instance, best: Best, ratio: Fraction, clock: Clock, seed: int) -> str:
    """Improve `best`, and say why that ended."""
    budget = FIRST_BUDGET + BUDGET_PER_JOB * len(problem.movable)
    search = Search(problem, best, clock, Random(seed), budget, METHODS)
    try:
        bound.counting_bounds(problem, best)
        if best.instance.rules is not None:
            repair.first_schedule(search)
        elif not bound.can_wait(search):  # flows may overrun, as the quickest way to the guarantee
            bound.bound_by_flows(search, lambda: search.is_over() and best.meets(ratio))
        if not search.is_over():
            _take_turns(search)
        if best.instance.rules is not None and not best.instance.rules.apart:
            rates.round_within(search, ratio)
    except KeyboardInterrupt:
        return "interrupted"
    if best.meets(1):
        return "gap closed"
    if best.goal is not None and best.is_good_enough():
        return "deadline settled"
    return "gap reached" if best.is_good_enough() else "time limit"


def _take_turns(search: Search) -> None:
    """Each method in turn gets a budget of work, and the budget grows from round to round."""
    while not search.is_over():
        search.go_round()
        search.budget = min(search.budget + search.budget // 2, LARGEST_BUDGET)
