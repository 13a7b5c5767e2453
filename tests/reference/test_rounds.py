"""The order-free description of Explore2's rounds, against its definition and as a check."""

from itertools import combinations, product
from random import Random

import pytest

from helpers import events_of, gallery_events, of_kind
from pebblepush.gallery import example
from pebblepush.instance.paper import reference_instance
from pebblepush.testing import generate
from pebblepush_reference import events as e
from pebblepush_reference import general
from pebblepush_reference.conflict_set import ConflictSet
from pebblepush_reference.instance import Job
from pebblepush_reference.invariants import Checker, Report, Violation
from pebblepush_reference.invariants.rounds import Description, first_reached
from pebblepush_reference.invariants.shadow import Shadow

MACHINES = range(5)
TARGET = 19
GRAPHS = [
    [(0, 1), (1, 2), (2, 3), (3, 4)],
    [(0, 1), (0, 2), (0, 3), (3, 4)],
    [(0, 1), (1, 2), (2, 0), (3, 4)],
    [(0, 1), (1, 2), (2, 3), (3, 0)],
    [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)],
]


def is_shielded(inside, rocks, load):
    """By trying every orientation."""
    for heads in product(*(rock.machines for rock in rocks)):
        total, points_out = list(load), True
        for rock, head in zip(rocks, heads, strict=True):
            total[head] += rock.weight
            points_out &= head not in inside or inside.issuperset(rock.machines)
        if points_out and all(total[v] <= TARGET for v in MACHINES if v not in inside):
            return True
    return False


def least_shielded_set(held, rocks, load):
    for size in range(len(MACHINES) + 1):
        for inside in map(set, combinations(MACHINES, size)):
            if held <= inside and is_shielded(inside, rocks, load):
                return inside


@pytest.mark.slow
@pytest.mark.parametrize("edges", GRAPHS)
def test_striking_off_machines_leaves_the_least_shielded_set(edges):
    random = Random(0)
    for _ in range(150):
        rocks = [Job(random.randint(8, 10), ends) for ends in edges]
        load = [random.choice([0, 1, 2, 3, 9, 9, 10, 10, 11, 12, 19, 20]) for _ in MACHINES]
        reached = first_reached(set(random.sample(MACHINES, 1)) for _ in range(3))
        described = Description(Shadow(10, load, rocks, {}), load, TARGET, 9, reached)
        in_C_from = described.conflict_rounds()
        for i in range(len(reached)):
            C = {v for v in in_C_from if in_C_from[v] <= i}
            assert least_shielded_set(set().union(*reached[: i + 1]), rocks, load) == C


class OnlyTheRounds(Report):
    """Every other check is blind."""

    def require(self, statement, claim, holds, **values):
        if statement == "Order-free rounds":
            super().require(statement, claim, holds, **values)


@pytest.mark.parametrize(
    ("owner", "name", "replacement", "claim"),
    [
        (general, "rule_1", lambda explored, v: None, "the levels are"),
        (general, "rule_2", lambda explored, v: None, "the levels are"),
        (ConflictSet, "neutral_edges", lambda C: {}, "least shielded set"),
        (ConflictSet, "edge_from_outside", lambda C: None, "least shielded set"),
    ],
)
def test_the_description_alone_notices_a_flawed_explore2(
    owner, name, replacement, claim, monkeypatch
):
    def run_all():
        for seed in range(150):
            instance = generate("general", 8, seed).instance
            checker = Checker(reference_instance(instance), OnlyTheRounds())
            events_of(instance, 100, "general", listener=checker)

    run_all()
    monkeypatch.setattr(owner, name, replacement)
    with pytest.raises(Violation, match=claim):
        run_all()


def test_the_description_is_held_against_every_explore2():
    report = Report()
    checker = Checker(reference_instance(example("rule-2").instance), report)
    events = gallery_events("rule-2", listener=checker)
    assert report.passed["Order-free rounds"] == 2 * len(of_kind(events, e.ExploreEnded)) > 2
