"""The usual 0/1 model for CP-SAT and HiGHS, and a greedy schedule.

Each returns a machine for every job (or None), the bound that it claims, and the seconds spent
solving. Building the model is not counted against a peer. Of the rules, they know only the times.
"""

import math
import time

import numpy as np

from pebblepush.instance import Instance
from pebblepush_verifier.instance import most_load

Outcome = tuple[list[int] | None, int, float]


def cp_sat(instance: Instance, limit: float) -> Outcome:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    makespan = model.new_int_var(0, most_load(instance), "")
    x = [[model.new_bool_var("") for _ in machines] for machines in instance.eligible]
    on: list[list[tuple[object, int]]] = [[] for _ in instance.machines]
    for j, (row, machines) in enumerate(zip(x, instance.eligible, strict=True)):
        model.add_exactly_one(row)
        for variable, v in zip(row, machines, strict=True):
            on[v].append((variable, instance.time(j, v)))
    for terms, dedicated in zip(on, instance.dedicated, strict=True):
        load = cp_model.LinearExpr.weighted_sum([b for b, _ in terms], [w for _, w in terms])
        model.add(load + dedicated <= makespan)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = 2
    started = time.perf_counter()
    status = solver.solve(model)
    seconds = time.perf_counter() - started
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, 0, seconds
    placement = [
        next(v for variable, v in zip(row, machines, strict=True) if solver.value(variable))
        for row, machines in zip(x, instance.eligible, strict=True)
    ]
    closed = status == cp_model.OPTIMAL
    return (
        placement,
        solver.value(makespan) if closed else int(solver.best_objective_bound),
        seconds,
    )


def highs(instance: Instance, limit: float) -> Outcome:
    import highspy

    n, m = len(instance.jobs), len(instance.machines)
    sizes = np.array([len(machines) for machines in instance.eligible], dtype=int)
    job = np.repeat(np.arange(n), sizes)
    machine = np.array([v for machines in instance.eligible for v in machines], dtype=int)
    pairs = len(job)
    times = np.array(
        list(map(instance.time, job.tolist(), machine.tolist(), strict=True)), dtype=float
    )
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = pairs + 1, n + m
    model.col_cost_ = np.r_[np.zeros(pairs), 1]
    model.col_lower_, model.col_upper_ = np.zeros(pairs + 1), np.r_[np.ones(pairs), np.inf]
    model.row_lower_ = np.r_[np.ones(n), np.full(m, -np.inf)]
    model.row_upper_ = np.r_[np.ones(n), -np.array(instance.dedicated, dtype=float)]
    model.a_matrix_.start_ = np.r_[np.arange(0, 2 * pairs + 1, 2), 2 * pairs + m]
    model.a_matrix_.index_ = np.r_[np.c_[job, n + machine].ravel(), n + np.arange(m)]
    model.a_matrix_.value_ = np.r_[np.c_[np.ones(pairs), times].ravel(), -np.ones(m)]
    model.integrality_ = [highspy.HighsVarType.kInteger] * (pairs + 1)
    solver = highspy.Highs()
    options = {"output_flag": False, "time_limit": float(limit), "mip_rel_gap": 0.0, "threads": 2}
    for option in options.items():
        solver.setOptionValue(*option)
    solver.passModel(model)
    started = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - started
    info = solver.getInfo()
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return None, 0, seconds
    chosen = np.array(solver.getSolution().col_value[:pairs]) > 0.5
    return machine[chosen].tolist(), math.ceil(max(info.mip_dual_bound, 0) - 1e-6), seconds


def greedy(instance: Instance, limit: float) -> Outcome:
    """Heaviest job first, on its least loaded machine."""
    started, loads = time.perf_counter(), list(instance.dedicated)
    placement = [0] * len(instance.jobs)
    for j in sorted(range(len(placement)), key=lambda j: -instance.weights[j]):
        placement[j] = min(instance.eligible[j], key=loads.__getitem__)
        loads[placement[j]] += instance.time(j, placement[j])
    return placement, 0, time.perf_counter() - started
