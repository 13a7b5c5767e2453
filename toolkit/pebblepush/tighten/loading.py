"""Bundles on machines, while a search moves them about. Rules and the target may be broken."""

from collections import Counter
from collections.abc import Sequence

from pebblepush.tighten.bundles import Bundles

NEARLY_CHEAPEST = 1.04
COST_OF_A_FAULT = 1 / 3
"""A broken rule counts as an overload of this many `unit`s."""


class Loading:
    def __init__(self, bundles: Bundles) -> None:
        self.options = bundles.options
        self.sizes = [len(bundle.jobs) for bundle in bundles.all]
        self.groups = [bundle.groups for bundle in bundles.all]
        self.load = list(bundles.instance.dedicated)
        self.places: list[int] = bundles.caps().tolist()
        self.members: list[Counter[int]] = [Counter() for _ in bundles.machines]
        """For each machine, how many bundles it has of each `apart` group."""
        self.clashes = [0 for _ in bundles.machines]
        self.held: list[dict[int, None]] = [{} for _ in bundles.machines]
        self.machine_of = [0] * len(bundles.all)

    def put(self, b: int, v: int) -> None:
        self.machine_of[b] = v
        self.held[v][b] = None
        self.load[v] += self.options[b][v]
        self.places[v] -= self.sizes[b]
        for group in self.groups[b]:
            self.clashes[v] += self.members[v][group] > 0
            self.members[v][group] += 1

    def move(self, b: int, to: int) -> None:
        v = self.machine_of[b]
        del self.held[v][b]
        self.load[v] -= self.options[b][v]
        self.places[v] += self.sizes[b]
        for group in self.groups[b]:
            self.members[v][group] -= 1
            self.clashes[v] -= self.members[v][group] > 0
        self.put(b, to)

    def keeps_the_rules(self) -> bool:
        return min(self.places) >= 0 and not any(self.clashes)

    def faults(self, v: int) -> int:
        return max(-self.places[v], 0) + self.clashes[v]

    def is_faulty(self, v: int, target: int) -> bool:
        return self.load[v] > target or self.places[v] < 0 or self.clashes[v] > 0

    def more_faults(self, v: int, coming: int | None, going: int | None) -> int:
        """How many more rules v would break if one bundle came and another went."""
        came: Sequence[int] = ()
        went: Sequence[int] = ()
        places = self.places[v]
        if coming is not None:
            came, places = self.groups[coming], places - self.sizes[coming]
        if going is not None:
            went, places = self.groups[going], places + self.sizes[going]
        faults = min(self.places[v], 0) - min(places, 0)
        for group in came:
            faults += group not in went and self.members[v][group] > 0
        for group in went:
            faults -= group not in came and self.members[v][group] > 1
        return faults


def greedy(bundles: Bundles) -> Loading:
    """Longest first, each where it ends soonest of its cheapest machines, and breaks no rule."""
    loading, options = Loading(bundles), bundles.options

    def urgency(b: int) -> tuple[bool, int]:
        return len(options[b]) > 1, -min(options[b].values())

    for b in sorted(range(len(options)), key=urgency):
        costs = bundles.guide.costs[b]
        cheap_enough = NEARLY_CHEAPEST * min(costs.values())
        ranks = {
            v: (
                loading.more_faults(v, b, None),
                max(costs[v], cheap_enough),
                loading.load[v] + time,
            )
            for v, time in options[b].items()
        }
        loading.put(b, min(ranks, key=ranks.__getitem__))
    return loading
