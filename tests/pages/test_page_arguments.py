"""What a page argues is right: its candidates, its counts and Lemma 4's payments."""

import copy
from collections import Counter
from functools import cache
from itertools import product
from random import Random

import pytest

from helpers import events_of, gallery_events
from pebblepush import Instance, InvariantError
from pebblepush.gallery import example
from pebblepush.instance.paper import reference_instance
from pebblepush.pages import endings
from pebblepush.pages.board import Board
from pebblepush.pages.candidates import candidates
from pebblepush.pages.counting import count, kindest_orientation
from pebblepush.pages.payments import payments
from pebblepush.pages.speaker import Speaker
from pebblepush.pages.words import Words
from pebblepush_reference import events as e
from pebblepush_reference.invariants import Checker, Report, Violation


def crowded_instance(random, rock_weights, pebble_weights, most_dedicated):
    """A forest of rocks, perhaps with a cycle, under so many pebbles that runs get stuck."""
    size = random.randint(4, 8)
    ends = [
        [random.randrange(max(v - 3, 0), v), v] for v in range(1, size) if random.random() < 0.9
    ]
    if random.random() < 0.2:
        ends = [[v, (v + 1) % (size - 1)] for v in range(size - 1)]
    weights = [random.choice(rock_weights) for _ in ends]
    for _ in range(random.randint(2, 2 * size)):
        ends.append(random.sample(range(size), random.choice([2, 2, 3])))
        weights.append(random.choice(pebble_weights))
    dedicated = {v: random.choice([0, random.randint(0, most_dedicated)]) for v in range(size)}
    return Instance.from_lists(weights, ends, machines=size, dedicated=dedicated)


def random_run(algorithm, seed):
    random = Random(seed)
    if algorithm == "two-valued":
        instance = crowded_instance(random, [7], [3], 6)
        return instance, events_of(instance, 8, algorithm, seed=seed)
    instance = crowded_instance(random, [71, 75, 85, 95, 100], range(5, 71), 100)
    beta = "7/10" if algorithm == "general" else None
    return instance, events_of(instance, 100, algorithm, beta, seed=seed)


def board_after(instance, events):
    board = Board(reference_instance(instance), events[0])
    for event in events[1:]:
        board.apply(event)
    return board


def is_stuck(event):
    return isinstance(event, e.Refuted) and event.reason == "stuck"


@cache
def stuck_boards():
    boards = []
    for seed in range(700):
        instance, events = random_run("general", seed)
        if is_stuck(events[-1]):
            boards.append(board_after(instance, events))
    return boards


def least_load_by_brute_force(board):
    """On the activated machines, over all ways to give no machine two rocks."""
    rocks = list(board.rocks.values())
    rock_loads = []
    for heads in product(*[rock.machines for rock in rocks]):
        if len(set(heads)) == len(heads):
            placed = zip(rocks, heads, strict=True)
            rock_loads.append(sum(rock.weight for rock, v in placed if v in board.level))
    return min(rock_loads) + sum(map(board.own_load, board.level))


def test_the_count_uses_the_kindest_orientation():
    assert any(system.cycles for board in stuck_boards() for system in board.systems)
    for board in stuck_boards():
        head = kindest_orientation(board, set(board.level))
        assert len(set(head.values())) == len(board.rocks)
        assert count(board, list(board.level), head).total == least_load_by_brute_force(board)


def test_the_payments_prove_a_true_bound():
    kinds = Counter()
    for board in stuck_boards():
        books = payments(board)
        capacity = len(board.level) * board.t
        assert capacity < capacity + books.excess <= least_load_by_brute_force(board)
        for account in books.machines:
            kinds[min(account.children, 2), min(account.fathers, 1), bool(account.borrowed)] += 1
    assert len(kinds) == 7  # each of Claims 2 to 7, and a machine on its own


def emptied(name, machines):
    """A stuck board on which some machines have lost their load, and so their reason to be full."""
    instance, events = example(name).instance, gallery_events(name)
    board = board_after(instance, events)
    for v in map(instance.machines.index, machines.split()):
        board.dedicated[v] = board.pebble_load[v] = 0
        board.pebbles_at[v] = []
    return Speaker(Words(instance), board), events[-1]


def test_payments_that_leave_a_debt_are_not_shown():
    speaker, _ = emptied("lemma-4", "m1")
    with pytest.raises(InvariantError, match="no account in debt"):
        payments(speaker.board)


@pytest.mark.parametrize(("name", "machines"), [("lemma-4", "s m1"), ("rounding", "m0")])
def test_a_count_that_proves_nothing_is_not_shown(name, machines):
    with pytest.raises(InvariantError):
        endings.final_count(*emptied(name, machines))


def is_accepted(checker, event):
    try:
        copy.deepcopy(checker)(event)
    except Violation:
        return False
    return True


@pytest.mark.slow
@pytest.mark.parametrize(
    ("algorithm", "obstacles"),
    [
        ("general", {"level-fails", "room-fails", "father-fails"}),
        ("two-valued", {"level-fails", "turns-bad", "is-bad", "lowest-fails"}),
        ("gairing", {"downhill-fails"}),
    ],
)
def test_a_candidate_is_allowed_exactly_if_the_checks_accept_it(algorithm, obstacles):
    met = set()
    runs = [random_run(algorithm, seed) for seed in range(60)]
    if algorithm == "general":  # condition 4 seldom decides a random one
        runs.append((example("light-rocks").instance, gallery_events("light-rocks")))
    for instance, events in runs:
        problem = reference_instance(instance)
        checker, board = Checker(problem, Report()), Board(problem, events[0])
        for event in events:
            is_choice = isinstance(event, e.Pushed) or is_stuck(event)
            for move in candidates(board) if is_choice else []:
                push = e.Pushed(move.pebbles[0], move.source, move.destination)
                assert move.is_allowed == is_accepted(checker, push), (instance, push)
                met.add(move.obstacle and move.obstacle.phrase)
            checker(event)
            board.apply(event)
    assert met == {None, *obstacles}
