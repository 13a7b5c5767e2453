"""The reference's thresholds do what Section 4 needs of them, for all real t, β and loads."""

from collections.abc import Iterator

from z3 import And, Not, Or

from pebblepush_proofs.obligation import Obligation, Term, integers, reals
from pebblepush_reference import orientation, preliminaries
from pebblepush_reference.orientation import Thresholds

t, beta = reals("t beta")


def in_range() -> list[Term]:
    return [t > 0, beta >= orientation.LEAST_BETA, beta < 1]


def obligations() -> Iterator[Obligation]:
    at = Thresholds.at(t, beta)
    yield from preprocessing(at)
    yield from push(at)
    yield from load_inequalities(at)
    yield rounding()


def _step(statement: str, step: str, premises: list[Term], conclusion: Term) -> Obligation:
    return Obligation(statement, step, [*in_range(), *premises], conclusion)


def preprocessing(at: Thresholds) -> Iterator[Obligation]:
    heavier, lighter = reals("heavier lighter")
    rocks = [at.is_rock(heavier), at.is_rock(lighter), lighter <= heavier, heavier <= t]
    shared, rest = preliminaries.split_parallel(heavier, lighter)
    keep_loads = And(shared + rest == heavier, shared == lighter)
    leave_pebble = And(rest >= 0, Not(at.is_rock(rest)))
    yield _step("Proposition 1", "two rocks never fit under t", rocks, heavier + lighter > t)
    yield _step("Proposition 1", "parallel rocks keep their loads", rocks, keep_loads)
    yield _step("Proposition 1", "what they leave is a pebble", rocks, leave_pebble)


def push(at: Thresholds) -> Iterator[Obligation]:
    """`load` stands for either sum that Definition 4 compares."""
    load, pebble = reals("load pebble")
    yield _step(
        "Definition 4",
        "a load with room stays within the target after a push",
        [Not(at.is_rock(pebble)), at.has_room(load)],
        Not(at.is_too_much(load + pebble)),
    )
    yield _step(
        "Algorithm 2",
        "exactly the loads past the target are too much",
        [],
        at.is_too_much(load) == (load > at.target),
    )


def load_inequalities(at: Thresholds) -> Iterator[Obligation]:
    """`load` is dl + pl. The rocks go to f(v), d(v), n(v), and some father u."""
    load, rl, w_u, w_f, w_d, w_n = reals("load rl w_u w_f w_d w_n")

    def type_A(rock_load: Term) -> Term:
        """The machine is overloaded, or refuses the pebble that reaches it."""
        return Or(at.is_too_much(load + rock_load), Not(at.has_room(load + rock_load)))

    yield _step("Lemma 4", "a component of one machine", [type_A(0)], load > t)

    claim_2 = load > at.target - w_f
    is_critical = at.is_too_much(load + w_u)
    yield _step("Claim 2", "a leaf of Type A", [type_A(0), at.is_rock(w_f)], claim_2)
    yield _step("Claim 2", "a leaf that forced its edge", [is_critical, w_u <= w_f], claim_2)

    yield _step("Claim 3", "a root with one child", [type_A(rl), rl <= w_d], load > at.room - w_d)

    was_forced = [at.is_too_much(load + rl + w_u), rl <= w_d, w_u <= w_f]
    yield _step("Claim 6", "Type 2", was_forced, load > at.target - w_f - w_d)

    reasons = Or(type_A(rl), Not(at.has_room(load + w_u)), is_critical)
    yield _step("Claim 7", "Type 3", [reasons, rl <= w_n, w_u <= w_n], load > at.room - w_n)


def rounding() -> Obligation:
    (x,) = integers("x")
    exact = Thresholds(*reals("rock target room light"))
    rounded = exact.for_integers()
    tests = Thresholds.is_rock, Thresholds.is_too_much, Thresholds.has_room, Thresholds.is_light
    same = And([test(exact, x) == test(rounded, x) for test in tests])
    step = "rounding the thresholds changes no test on integers"
    return Obligation("Algorithm 2", step, [], same)
