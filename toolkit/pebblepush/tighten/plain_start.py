"""Where each bundle has one weight, let the plain methods work without the caps and `apart`.

Those rules often cost nothing. The plain schedule then needs little repair, and its job values
refute as much with the rules as without.
"""

from collections.abc import Sequence

import numpy as np

from pebblepush.instance import Instance
from pebblepush.instance.paper import relaxation
from pebblepush.results.certificates import Values
from pebblepush.tighten import bound, ruled_values
from pebblepush.tighten.best import Best
from pebblepush.tighten.bundles import Bundles
from pebblepush.tighten.greedy import greedy
from pebblepush.tighten.loading import Loading
from pebblepush.tighten.repair import Repair
from pebblepush.tighten.ruled_values import Ascent
from pebblepush.tighten.search import Search, Turn
from pebblepush.tighten.work import Steps, advance

REPAIR_SHARE = 8.0
STEPS_TO_LIFT = 20
PATIENCE = 300
MOST_FAULTS = 20
"""With more broken rules, the other methods do better from their own start."""


def turns(search: Search) -> list[Turn]:
    bundles = search.bundles
    if bundles.rules.times or bundles.rules.speeds or not all(bundles.options):
        return []
    return [_PlainStart(search).take_turn]


def _plain_instance(bundles: Bundles) -> Instance:
    """A job for each bundle."""
    instance = bundles.instance
    return Instance(
        machines=instance.machines,
        jobs=[instance.jobs[bundle.jobs[0]] for bundle in bundles.all],
        weights=[bundle.weight for bundle in bundles.all],
        eligible=[_eligible(bundles, b) for b in range(len(bundles.all))],
        dedicated=instance.dedicated,
        scale=instance.scale,
    )


def _eligible(bundles: Bundles, b: int) -> Sequence[int]:
    is_sampled = bundles.is_sampled and bundles.all[b].times is None
    if is_sampled or len(bundles.options[b]) == len(bundles.machines):
        return bundles.machines
    return list(bundles.options[b])


class _PlainStart:
    def __init__(self, search: Search) -> None:
        self.search = search
        instance = _plain_instance(search.bundles)
        start = greedy(instance.weights, instance.eligible, instance.dedicated)
        best = Best(instance, start, None, search.best.gap)
        best.goal = search.best.goal
        problem = relaxation(instance)
        self.plain = Search(problem, best, search.clock, search.random, 0, search.methods)
        bound.counting_bounds(problem, best)
        self.lifted_bound = 0
        self.repaired_makespan = best.beyond_all_loads

    def take_turn(self) -> None:
        search, plain = self.search, self.plain
        if plain.best.makespan > search.best.bound:  # otherwise it is the rules that bind
            plain.budget = search.budget
            plain.go_round()
        advance(self._hand_over(), REPAIR_SHARE * search.budget, search.is_over)

    def _hand_over(self) -> Steps[None]:
        best, plain = self.search.best, self.plain.best
        if plain.makespan < min(best.makespan, self.repaired_makespan):
            self.repaired_makespan = plain.makespan
            yield from self._repair(plain.placement, max(plain.makespan, best.bound))
        if isinstance(plain.proof, Values) and plain.bound > max(best.bound, self.lifted_bound):
            self.lifted_bound = plain.bound
            yield from self._lift(plain.proof)

    def _repair(self, machine_of: list[int], target: int) -> Steps[None]:
        search, bundles = self.search, self.search.bundles
        search.best.offer_schedule(bundles.placement(machine_of))
        if bundles.is_sampled:
            return
        loading = Loading(bundles)
        for b, v in enumerate(machine_of):
            loading.put(b, v)
        if 0 < sum(map(loading.faults, bundles.machines)) <= MOST_FAULTS:
            yield from Repair(bundles, search.random, loading, target).run(PATIENCE)
            search.best.offer_schedule(bundles.placement(loading.machine_of))

    def _lift(self, proof: Values) -> Steps[None]:
        search, bundles = self.search, self.search.bundles
        if ruled_values.suits(bundles):
            values = np.array([float(proof.values.get(b, 0)) for b in range(len(bundles.all))])
            ascent = Ascent(bundles, bundles.at(proof.t), proof.t, values)
            lifted = yield from ascent.climb(STEPS_TO_LIFT, boldness=1.0)
            search.best.offer_in_time(lifted, search.clock)
