"""The steps that make Hall sets, counts and cases sound. proofs/coq/Results has every kind.

"Big", "fits" and the rounding are the verifier's own. That the rest of its code applies the rule is
tested, not proved. Each step assumes a schedule of makespan at most t. Sums go by induction.
"""

from collections.abc import Iterator
from typing import Any

import z3
from z3 import And, If, Not, Or

from pebblepush_proofs.obligation import Obligation, Steps, Term, reals
from pebblepush_verifier import rule

t, dedicated, a, b, others = z3.Ints("t dedicated a b others")


def obligations() -> Iterator[Obligation]:
    for part in big_jobs, prices, rounding, conclusion_steps, twins:
        for step, premises, conclusion in part():
            yield Obligation("Certificate rule", step, premises, conclusion)


def big_jobs() -> Steps:
    rest = [dedicated >= 0, others >= 0]
    yield (
        "no machine holds two big jobs",
        [*rest, dedicated + a + b + others <= t],
        Not(And(rule.is_big(a, t), rule.is_big(b, t))),
    )
    yield (
        "a job sits only where it fits",
        [*rest, dedicated + a + others <= t],
        rule.fits(a, dedicated, t),
    )


def prices() -> Steps:
    """`offers` sums each big job's cheapest offer, and `paid` the prices of the machines taken."""
    offers, load, paid, listed, offer, price, held = z3.Ints(
        "offers load paid listed offer price held"
    )
    inside, by_job, by_machine = z3.Bool("inside"), offers <= load + paid, paid <= listed
    cost = If(inside, a, 0)
    yield (
        "offers are at most load plus prices paid, base",
        [offers == 0, load == 0, paid == 0],
        by_job,
    )
    yield (
        "offers are at most load plus prices paid, step",
        [by_job, offer <= cost + price],
        offers + offer <= load + cost + paid + price,
    )
    yield "each price is paid once at most, base", [paid == 0, listed == 0], by_machine
    yield (
        "each price is paid once at most, step",
        [by_machine, price >= 0, Or(held == 0, held == 1)],
        paid + held * price <= listed + price,
    )
    yield "so offers less prices bound the big load", [by_job, by_machine], offers - listed <= load
    yield (
        "and with no group, a surplus is impossible",
        [by_job, by_machine, load == 0],
        Not(offers - listed > 0),
    )


def rounding() -> Steps:
    room, step, k, n, small = z3.Ints("room step k n small")
    name: Any = "step"  # the verifier's own text, with a variable where it would have a number
    text = f"(assert (<= small {rule.rounded_down('room', name)}))"
    (within_rounded,) = z3.parse_smt2_string(
        text, decls={"room": room, "step": step, "small": small}
    )
    yield "confined load is a multiple of the gcd, base", [small == 0], small == step * 0
    yield (
        "confined load is a multiple of the gcd, step",
        [small == step * k, a == step * n],
        small + a == step * (k + n),
    )
    yield (
        "so it fits in the rounded room",
        [step >= 1, small == step * k, small <= room],
        within_rounded,
    )


def conclusion_steps() -> Steps:
    size, load, big, least, small, room, smalls, rooms = z3.Ints(
        "size load big least small room smalls rooms"
    )
    yield (
        "a group's load is at most t times its size, base",
        [size == 0, load == 0],
        load <= t * size,
    )
    yield (
        "a group's load is at most t times its size, step",
        [load <= t * size, a <= t],
        load + a <= t * (size + 1),
    )
    fits = [dedicated + big + small + others <= t * size, least <= big, others >= 0]
    yield "a group's confined load is at most its room", fits, small <= t * size - dedicated - least
    yield (
        "confined jobs weigh no more than the rooms, base",
        [smalls == 0, rooms == 0],
        smalls <= rooms,
    )
    yield (
        "confined jobs weigh no more than the rooms, step",
        [smalls <= rooms, small <= room],
        smalls + small <= rooms + room,
    )
    (guess,) = reals("guess")
    yield (
        "a whole load is within t exactly if it is within floor(t)",
        [],
        (load <= guess) == (load <= guess.__floor__()),
    )
    yield "so OPT > t gives OPT ≥ floor(t) + 1", [load > guess], load >= guess.__floor__() + 1
    case = z3.Function("goes_to", z3.IntSort(), z3.BoolSort())
    machine, covered = z3.Ints("machine covered")
    none_yet = Not(And(machine >= 0, machine < covered, case(machine)))
    yield "refuted cases leave the job no machine, base", [covered == 0], none_yet
    yield (
        "refuted cases leave the job no machine, step",
        [none_yet, Not(case(covered))],
        Not(And(machine >= 0, machine < covered + 1, case(machine))),
    )


def twins() -> Steps:
    """Twins u and v trade their free jobs: a schedule for one case becomes one for the other."""
    u, v, x, home, before, after = z3.Ints("u v x home before after")
    may_run = z3.Function("may_run", z3.IntSort(), z3.BoolSort())
    fixed = z3.Function("fixed", z3.IntSort(), z3.IntSort())

    def traded(machine: Term) -> Term:
        return If(machine == u, v, If(machine == v, u, machine))

    yield (
        "after a trade each job is on one of its machines",
        [may_run(u) == may_run(v), may_run(home)],
        may_run(traded(home)),
    )
    yield "x takes over the free load of its twin, base", [before == 0, after == 0], after == before
    yield (
        "x takes over the free load of its twin, step",
        [after == before],
        after + If(traded(home) == x, a, 0) == before + If(home == traded(x), a, 0),
    )
    yield (
        "so after a trade each load is within t",
        [fixed(u) == fixed(v), after == before, fixed(traded(x)) + before <= t],
        fixed(x) + after <= t,
    )
