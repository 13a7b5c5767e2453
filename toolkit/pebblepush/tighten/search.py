"""What every method of tightening is given, and what it gives back."""

from collections.abc import Callable, Sequence
from functools import cached_property
from random import Random

from attrs import Factory, define, frozen

from pebblepush.tighten.best import Best
from pebblepush.tighten.bundles import Bundles
from pebblepush.tighten.clock import Clock
from pebblepush.tighten.lp_search import LpSearch
from pebblepush.tighten.lp_search import suits as lp_suits
from pebblepush.tighten.network import Pairs
from pebblepush.tighten.work import Steps, advance
from pebblepush_reference.instance import Instance

Turn = Callable[[], None]
"""Does about as much work as the search's present budget."""


@define(slots=False)
class Search:
    problem: Instance
    """The instance as the paper has it. With rules, that is their relaxation."""
    best: Best
    clock: Clock
    random: Random
    budget: int
    methods: Sequence[Method]
    has_tried_flows: bool = False
    _turns: dict[Method, list[Turn]] = Factory(dict)

    def go_round(self) -> None:
        """Each method for this kind of instance takes its turns."""
        has_rules = self.best.instance.rules is not None
        for method in self.methods:
            if method.knows_rules != has_rules or self.is_over():
                continue
            if method not in self._turns:  # on a large instance, even setting one up takes long
                self._turns[method] = method.turns(self)
            for take_turn in self._turns[method]:
                if not self.is_over():
                    take_turn()

    def is_over(self) -> bool:
        return self.best.is_good_enough() or not self.clock.has_time_to_verify(self.best.proof_size)

    @cached_property
    def lp(self) -> LpSearch | None:
        """Several methods share the configuration LP's columns."""
        if not lp_suits(self.problem, self.best.makespan):
            return None
        return LpSearch(self.problem, self.best, self.clock, self.random)

    @property
    def leaves_it_to_lp(self) -> bool:
        """Where the LP is at its best, it replaces CP-SAT and the cases with counts."""
        return self.lp is not None and self.lp.is_at_its_best()

    @cached_property
    def pairs(self) -> Pairs:
        return Pairs(self.problem)

    @cached_property
    def bundles(self) -> Bundles:
        return Bundles(self.best.instance, self.random)

    def resuming(self, steps: Steps[None], share: float = 1.0) -> Turn:
        """A search that keeps its place between turns gets a multiple of the budget."""
        return lambda: advance(steps, share * self.budget, self.is_over)

    def aiming(self, reach: Callable[[int], bool]) -> Turn:
        """Aim halfway to the bound, and nearer to the makespan after each miss."""

        def turn() -> None:
            best = self.best
            stride = best.makespan
            while not self.is_over():
                stride = min(stride, (best.makespan - best.bound + 1) // 2)
                if reach(best.makespan - stride):
                    continue
                if stride == 1:
                    return
                stride = max(stride // 4, 1)

        return turn


@frozen
class Method:
    turns: Callable[[Search], list[Turn]]
    """None if the method does not suit the instance."""
    knows_rules: bool = False
