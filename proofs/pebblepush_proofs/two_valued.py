"""The classes that the reference gives Algorithm 1 do what Section 3 needs of them.

The steps hold for all integer t, W and w at which the reference chooses that algorithm.
"""

from collections.abc import Iterator

from z3 import And, Not, Or

from pebblepush_proofs.obligation import Obligation, Steps, Term, integers, reals
from pebblepush_proofs.ratios import TheoremFor, W, choices, t, w
from pebblepush_reference import theorems, two_valued
from pebblepush_reference.two_valued import Classes

x, y = integers("x y")


def obligations() -> Iterator[Obligation]:
    yield from wherever_chosen("Section 3", "Definition 1", theorems.theorem_1)
    yield from wherever_chosen("appendix", "Definition 9", theorems.theorem_3)
    yield theorem_3_needs_its_hypothesis()


def wherever_chosen(where: str, definition: str, theorem_for: TheoremFor) -> Iterator[Obligation]:
    """`classes` stands for whatever the reference passes, in any case that runs Algorithm 1."""
    classes = Classes(*reals("target given_W given_w"))
    passed = []
    for case in choices(theorem_for):
        if case.result.classes is not None:
            passed.append(And(case.condition, _are_equal(classes, case.result.classes)))
    for statement, steps in (
        ("Proposition 1", rocks()),
        (definition, class_boundaries(classes)),
        ("Definition 3", push(classes)),
        ("Claim 1", claim_1(classes)),
    ):
        for step, premises, conclusion in steps:
            yield Obligation(statement, f"{where}, {step}", [Or(passed), *premises], conclusion)


def _are_equal(one: Classes, other: Classes) -> Term:
    return And(one.target == other.target, one.W == other.W, one.w == other.w)


def rocks() -> Steps:
    yield "two jobs of weight W never fit under t", [], t < W + W


def class_boundaries(classes: Classes) -> Steps:
    yield (
        "exactly the uncritical machines can take a rock and a pebble",
        [],
        classes.is_uncritical(x) == (x + W + w <= classes.target),
    )
    yield (
        "exactly the critical machines cannot take a rock",
        [],
        classes.is_critical(x) == (x + W > classes.target),
    )
    yield (
        "exactly the hypercritical machines are past the target",
        [],
        classes.is_hypercritical(x) == (x > classes.target),
    )


def push(classes: Classes) -> Steps:
    yield (
        "a pebble leaves an uncritical machine not critical",
        [classes.is_uncritical(x)],
        Not(classes.is_critical(x + w)),
    )


def claim_1(classes: Classes) -> Steps:
    """By induction on |A(S)|. When no push is possible, no activated machine is uncritical.

    The bases are the least sets of each case: in a tree k machines take k - 1 rocks, in a cycle k.
    """
    critical = classes.is_critical

    def full(load: Term) -> Term:
        return Not(classes.is_uncritical(load))

    yield "a good tree, two machines", [critical(x), full(y)], x + y + W > 2 * t - w
    yield "a good system, one machine", [classes.is_hypercritical(x + w)], x > t
    yield "a bad tree", [critical(x), critical(y)], x + y + W > 2 * t
    yield "a bad cycle", [critical(x)], x + W > t
    yield "a hypercritical machine", [classes.is_hypercritical(x)], x > t
    yield "one more machine and rock, or a good cycle", [full(x)], x + W > t


def theorem_3_needs_its_hypothesis() -> Obligation:
    classes = Classes(two_valued.improved_target(t, W), W, w)
    *_, (_, premises, conclusion) = claim_1(classes)
    too_close = [w >= 1, w < W, 2 * w > W, t >= 2 * w, t < 2 * W]
    step = "the appendix's last step fails if W < 2w"
    return Obligation("Claim 1", step, [*too_close, *premises], conclusion, is_sharp=True)
