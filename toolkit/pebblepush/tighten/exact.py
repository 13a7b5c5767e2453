"""Ask CP-SAT whether every job fits within a target.

It is at its best when little room is spare, since each machine must then be nearly full and one
choice forces the next. Only its schedules are used: its "no" comes without a certificate.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from threading import Event, Thread, main_thread
from typing import Any

from pebblepush.interrupts import ctrl_c_deferred
from pebblepush.tighten.search import Search, Turn
from pebblepush_reference.instance import Instance
from pebblepush_reference.preliminaries import complete

MOST_PAIRS = 300_000
MOST_PAIRS_IF_DENSE = 600
MOST_PAIRS_PER_JOB = 8
LARGEST_TOTAL = 2**44
POLL_SECONDS = 0.02
EFFORT_PER_UNIT_OF_WORK = 3e-7
LEAST_BUDGET = 200_000
MANY_MACHINES = 1000
SPARE_IF_FULL = Fraction(1, 10_000)


def first_turns(search: Search) -> list[Turn]:
    """With many machines and no room to spare, all other methods stay far from the bound."""
    problem, best = search.problem, search.best
    total = sum(problem.dedicated_load) + sum(job.weight for job in problem.movable.values())
    is_full = best.bound * len(problem.machines) - total <= SPARE_IF_FULL * total
    if len(problem.machines) < MANY_MACHINES or not is_full or not suits(problem):
        return []
    return [partial(_ask_for_the_bound, search)]


def turns(search: Search) -> list[Turn]:
    if not suits(search.problem) or search.leaves_it_to_lp:
        return []
    return [partial(_ask_for_both_ends, search)]


def _ask_for_the_bound(search: Search) -> None:
    _reaches(search, search.best.bound)


def _ask_for_both_ends(search: Search) -> None:
    """The bound first: the less room is spare, the more is forced."""
    best = search.best
    if search.budget < LEAST_BUDGET or _reaches(search, best.bound):
        return
    is_large = len(search.problem.machines) >= MANY_MACHINES
    while best.makespan - 1 > best.bound and _reaches(search, best.makespan - 1) and is_large:
        pass


def _reaches(search: Search, target: int) -> bool:
    if search.is_over():
        return False
    effort = EFFORT_PER_UNIT_OF_WORK * search.budget
    seed = search.random.randrange(2**31)
    found = place_within(search.problem, target, effort, seed, search.is_over)
    if found is not None:
        search.best.offer_schedule(found)
    return found is not None


def suits(problem: Instance) -> bool:
    """Whether the 0/1 model is tiny or sparse, and its sums are far from overflowing."""
    jobs = problem.movable.values()
    most_pairs = max(MOST_PAIRS_IF_DENSE, min(MOST_PAIRS_PER_JOB * len(jobs), MOST_PAIRS))
    total = sum(job.weight for job in jobs) + sum(problem.dedicated_load)
    return sum(len(job.machines) for job in jobs) <= most_pairs and total <= LARGEST_TOTAL


def place_within(
    problem: Instance, target: int, effort: float, seed: int, out_of_time: Callable[[], bool]
) -> list[int] | None:
    """A placement, if one is found. `effort` is in CP-SAT's units of work, so runs repeat."""
    if target < max(problem.dedicated_load):
        return None
    cp_model = load_cp_sat()
    if cp_model is None:
        return None

    model, jobs = cp_model.CpModel(), problem.movable
    chosen = {j: {v: model.new_bool_var("") for v in job.machines} for j, job in jobs.items()}
    candidates: dict[int, list[int]] = {}
    for j, options in chosen.items():
        if not j % 1000 and out_of_time():
            return None
        model.add_exactly_one(options.values())
        for v in options:
            candidates.setdefault(v, []).append(j)
    room = {v: target - problem.dedicated_load[v] for v in candidates}
    spare = sum(room.values()) - sum(job.weight for job in jobs.values())
    for v, near in candidates.items():
        load = cp_model.LinearExpr.weighted_sum(
            [chosen[j][v] for j in near], [jobs[j].weight for j in near]
        )
        model.add_linear_constraint(load, max(room[v] - spare, 0), room[v])
    solver = solver_for(cp_model, effort, seed)
    solver.parameters.linearization_level = 0
    solver.parameters.cp_model_presolve = False
    status = run_interruptibly(partial(solver.solve, model), solver.stop_search, out_of_time)
    if status != cp_model.OPTIMAL:
        return None
    found = {j: v for j in jobs for v, taken in chosen[j].items() if solver.boolean_value(taken)}
    return complete(problem, found)


def load_cp_sat() -> Any:
    if not main_thread().is_alive():  # CP-SAT needs pandas, which can then no longer load
        return None
    with ctrl_c_deferred():
        from ortools.sat.python import cp_model  # slow to import, and most runs end without it
    return cp_model


def solver_for(cp_model: Any, effort: float, seed: int) -> Any:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = seed
    solver.parameters.max_deterministic_time = effort
    solver.parameters.catch_sigint_signal = False
    return solver


def run_interruptibly(
    solve: Callable[[], object], stop: Callable[[], object], out_of_time: Callable[[], bool]
) -> object:
    """A solver runs in a thread, so that this one still hears Ctrl-C."""
    statuses, done = [], Event()

    def work() -> None:
        try:
            statuses.append(solve())
        finally:
            done.set()

    worker = Thread(target=work)
    try:
        with ctrl_c_deferred():
            worker.start()
        while not (done.wait(POLL_SECONDS) or out_of_time()):
            pass
    finally:
        while worker.is_alive():  # a stop that comes before the search starts is lost
            stop()
            worker.join(POLL_SECONDS)
    return statuses[0]
