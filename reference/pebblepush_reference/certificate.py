"""Each "OPT ≥ t+1" of the paper, as a certificate about the original instance.

The paper does not have these. docs/certificates.md gives the rule that they are checked by.
"""

from collections.abc import Iterable, Mapping, Sequence, Set

from attrs import field, frozen

from pebblepush_reference.instance import Load, Machine
from pebblepush_reference.preliminaries import Jobs, components, incidence, other_end, walk


@frozen
class Group:
    machines: Sequence[Machine]
    prices: Mapping[Machine, Load] = field(factory=dict)


@frozen
class Certificate:
    """OPT > t. With neither groups nor a Hall set, it says that some job fits nowhere."""

    t: Load
    groups: Sequence[Group] = ()
    hall_set: Sequence[Machine] = ()


def one_group(t: Load, machines: range, rocks: Jobs, activated: Iterable[Machine]) -> Certificate:
    """Lemma 4 and Gairing et al.: the activated machines hold too much together."""
    parts = group_for_each_component(t, machines, rocks, activated).groups
    together: list[Machine] = []
    prices: dict[Machine, Load] = {}
    for part in parts:
        together += part.machines
        prices.update(part.prices)
    return Certificate(t, [Group(sorted(together), prices)])


def group_for_each_component(
    t: Load, machines: range, rocks: Jobs, activated: Iterable[Machine]
) -> Certificate:
    """Lemma 1: the room of each system is rounded down to whole pebbles by itself."""
    A = set(activated)
    unwalked = incidence(machines, rocks)
    groups = []
    for component in components(machines, rocks):
        inside = [v for v in component.machines if v in A]
        if inside:
            groups.append(Group(inside, indifferent_prices(inside[0], rocks, unwalked, A)))
    return Certificate(t, groups)


def indifferent_prices(
    root: Machine, rocks: Jobs, unwalked: list[list[int]], A: Set[Machine]
) -> dict[Machine, Load]:
    """Prices at which each rock of a spanning tree pays the same at both ends.

    A rock pays its machine's price, and its own weight on a machine of A. With at most one cycle
    and the least price at 0, these prices prove exactly the least rock load on A.
    """
    price = {root: 0}
    for r, u in walk(root, rocks, unwalked):
        v = other_end(rocks[r], u)
        paid_at_v = price[v] + (rocks[r].weight if v in A else 0)
        price.setdefault(u, paid_at_v - (rocks[r].weight if u in A else 0))
    least = min(price.values())
    return {v: price[v] - least for v in sorted(price) if price[v] > least}
