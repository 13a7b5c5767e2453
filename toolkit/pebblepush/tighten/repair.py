"""Schedules under rules: move and swap bundles until no machine breaks a rule or the target.

A bundle costs what the guide says, and a fault costs more the longer it has lasted.
"""

from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from random import Random
from typing import NamedTuple

from pebblepush.tighten.bundles import Bundles
from pebblepush.tighten.loading import COST_OF_A_FAULT, Loading, greedy
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.work import Steps

SHARE = 0.5
MOST_MACHINES = 500
"""With more, chains are quicker once they have come near the bound."""
CHOICES = 5
MOST_SWAPS = 30
FIRST_PENALTY = 2.0
PENALTY_GROWTH = 0.4
PENALTY_DECAY = 0.9


def first_schedule(search: Search) -> None:
    bundles = search.bundles
    if all(bundles.options) and bundles.all:
        search.best.offer_schedule(bundles.placement(greedy(bundles).machine_of))


def turns(search: Search) -> list[Turn]:
    bundles = search.bundles
    if not all(bundles.options):
        return []
    is_large = len(bundles.machines) > MOST_MACHINES
    turn = search.resuming(_descend(search), SHARE)
    return [lambda: None if is_large and search.best.meets(Fraction(21, 20)) else turn()]


def _descend(search: Search) -> Steps[None]:
    """Aim nearer to the bound after a success, and less near, for longer, after a miss."""
    best, bundles = search.best, search.bundles
    loading = greedy(bundles)
    patience = 20 + len(bundles.machines)
    part = Fraction(1, 2)
    while True:
        target = best.aim(part)
        reached = yield from Repair(bundles, search.random, loading, target).run(patience)
        if loading.keeps_the_rules() and max(loading.load) < best.makespan:
            best.offer_schedule(bundles.placement(loading.machine_of))
        yield 5 * len(bundles.all)
        if reached:
            part = min(2 * part, Fraction(1, 2))
        else:
            part = part / 3 if target < best.makespan - 1 else Fraction(1, 2)
            patience += patience // 4


class _Move(NamedTuple):
    loss: float
    bundle: int
    to: int
    partner: int | None
    """The bundle that comes back in exchange."""


class Repair:
    def __init__(
        self,
        bundles: Bundles,
        random: Random,
        loading: Loading,
        target: int,
        choices: int = CHOICES,
    ) -> None:
        self.bundles = bundles
        self.random = random
        self.most_choices = choices
        self.loading = loading
        self.target = target
        self.guide = bundles.guide
        self.weights = [(price + 0.3) / 1.3 for price in self.guide.prices]
        self.penalty = [FIRST_PENALTY] * len(self.weights)
        self.choices: dict[int, list[int]] = {}
        self.work = 0

    def run(self, patience: int) -> Steps[bool]:
        """Give up once so many steps have brought the number of faulty machines no lower."""
        loading, bundles = self.loading, self.bundles
        faulty = deque(v for v in bundles.machines if loading.is_faulty(v, self.target))
        waiting = set(faulty)
        fewest, stalled = len(faulty), 0
        while faulty and stalled < patience:
            v = faulty.popleft()
            waiting.remove(v)
            self.work = 15
            other = self._relieve(v) if loading.is_faulty(v, self.target) else v
            for u in other, v:
                if u not in waiting and loading.is_faulty(u, self.target):
                    faulty.append(u)
                    waiting.add(u)
            stalled = 0 if len(faulty) < fewest else stalled + 1
            fewest = min(fewest, len(faulty))
            yield self.work
        return not faulty

    def _relieve(self, v: int) -> int:
        """Make the best move from v, if it pays. Returns the other machine."""
        loading = self.loading
        move = min(self._moves(v), key=_loss, default=None)
        if move is None or move.loss > -1e-12:
            growth = 1 + PENALTY_GROWTH * self.random.random()
            self.penalty[v] = min(self.penalty[v] * growth, 1e9)
            return v
        loading.move(move.bundle, move.to)
        if move.partner is not None:
            loading.move(move.partner, v)
        for u in v, move.to:
            if not loading.is_faulty(u, self.target):
                self.penalty[u] = max(FIRST_PENALTY, self.penalty[u] * PENALTY_DECAY)
        return move.to

    def _choices(self, b: int) -> list[int]:
        """The promising machines, and one more by chance."""
        if b not in self.choices:
            machines = list(self.loading.options[b])
            chance = self.random.choice(machines)
            shuffled = self.random.sample(machines, len(machines))
            self.choices[b] = list({*self.guide.promising(b, shuffled, self.most_choices), chance})
            self.work += len(machines)
        return self.choices[b]

    def _moves(self, v: int) -> Iterator[_Move]:
        """For some of v's bundles and each of their choices, the best way to go there."""
        held = list(self.loading.held[v])
        if len(held) > MOST_SWAPS:
            held = self.random.sample(held, MOST_SWAPS)
        partners_on: dict[int, list[int]] = {}
        for b in held:
            for u in self._choices(b):
                if u == v:
                    continue
                if u not in partners_on:
                    partners_on[u] = self._partners(u, v)
                self.work += 4 + len(partners_on[u])
                yield self._best_move(b, v, u, partners_on[u])

    def _partners(self, u: int, v: int) -> list[int]:
        """The bundles on u that could come to v."""
        options, held = self.loading.options, islice(self.loading.held[u], MOST_SWAPS)
        return [c for c in held if v in options[c]]

    def _best_move(self, b: int, v: int, u: int, partners: list[int]) -> _Move:
        loading, costs, unit = self.loading, self.guide.costs, self.bundles.unit
        dear_v, dear_u = self.penalty[v] * self.weights[v], self.penalty[u] * self.weights[u]
        over_v, over_u = loading.load[v] - self.target, loading.load[u] - self.target
        before = dear_v * (max(over_v, 0) / unit) + dear_u * (max(over_u, 0) / unit)
        shifting = costs[b][u] - costs[b][v] - before
        over_v -= loading.options[b][v]
        over_u += loading.options[b][u]
        fewest_places = min(loading.places[u], loading.places[v]) - loading.sizes[b]
        may_break_rules = fewest_places < 0 or loading.groups[b]
        best = None
        for c in None, *partners:
            loss, after_v, after_u = shifting, over_v, over_u
            if c is not None:
                loss += costs[c][v] - costs[c][u]
                after_v += loading.options[c][v]
                after_u -= loading.options[c][u]
            if after_v > 0:
                loss += dear_v * (after_v / unit)
            if after_u > 0:
                loss += dear_u * (after_u / unit)
            if may_break_rules or (c is not None and (loading.groups[c] or loading.sizes[c] > 1)):
                faults_v, faults_u = loading.more_faults(v, c, b), loading.more_faults(u, b, c)
                loss += COST_OF_A_FAULT * (dear_v * faults_v + dear_u * faults_u)
            if best is None or loss < best.loss:
                best = _Move(loss, b, u, c)
        return best or _Move(0, b, u, None)


def _loss(move: _Move) -> float:
    return move.loss
