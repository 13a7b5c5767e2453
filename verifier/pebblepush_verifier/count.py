"""A count: the jobs confined to the activated machines weigh more than there is room for."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Set

from attrs import frozen

from pebblepush_verifier.big_jobs import BigJobs
from pebblepush_verifier.claims import Claim, RejectedError, total
from pebblepush_verifier.documents import shown
from pebblepush_verifier.hall import hall_claim
from pebblepush_verifier.instance import whole_units
from pebblepush_verifier.placement import Placements
from pebblepush_verifier.result import Count, Group
from pebblepush_verifier.rule import Case, rounded_down, step_of


@frozen
class Room:
    """What a group has left for small jobs: the sum of `gains`, less the sum of `losses`."""

    gains: list[int]
    losses: list[int]

    def formula(self) -> str:
        return f"(- {total(self.gains)} {total(self.losses)})"

    def amount(self) -> int:
        return sum(self.gains) - sum(self.losses)


def count_claims(case: Case, count: Count) -> Iterator[Claim | Placements]:
    activated = case.machines(count.activated)
    _require_partition(case, activated, count.groups)
    big = BigJobs(case)
    if big.some_fits_nowhere():
        return
    if count.hall is not None:
        yield hall_claim(case, big, count.hall)
        return
    confined = Counter(case.confined_weights(activated))  # step 1
    rooms = [_room(case, big, group) for group in count.groups]  # steps 2 and 3
    step = step_of(confined)  # step 4
    # These two sums only word the message and choose what z3 is asked.
    weight = sum(w * copies for w, copies in confined.items())
    space = sum(room.amount() // step * step for room in rooms)
    if count.is_bare and weight <= space:
        yield Placements.of(case, activated)
        return
    all_confined = total(f"(* {w} {copies})" for w, copies in confined.items())
    all_rooms = total(rounded_down(room.formula(), step) for room in rooms)
    yield Claim(  # step 5
        "confined-exceed-room",
        f"(> {all_confined} {all_rooms})",
        f"{case.label}the jobs confined to {shown(tuple(count.activated))} weigh "
        f"{case.instance.text(weight)}, and fit in their room of {case.instance.text(space)}",
    )


def _require_partition(case: Case, activated: Set[int], groups: list[Group]) -> None:
    grouped: list[int] = []
    for group in groups:
        grouped += case.machines(group.machines)
    if sorted(grouped) != sorted(activated):
        raise RejectedError("groups-partition", f"{case.label}the groups do not split `activated`")


def _room(case: Case, big: BigJobs, group: Group) -> Room:
    """t for each machine, less the dedicated load, less the big load: offers less prices."""
    machines = case.machines(group.machines)
    prices = {case.machine(v): whole_units(case.instance, x) for v, x in group.prices.items()}
    dedicated = [case.dedicated[v] for v in machines]
    offers = _least_offers(case, big, machines, prices)
    return Room(gains=[case.t * len(machines), *prices.values()], losses=[*dedicated, *offers])


def _least_offers(
    case: Case, big: BigJobs, group: Set[int], prices: Mapping[int, int]
) -> list[int]:
    """Each big job's least offer where it fits. Some that are 0 are left out."""

    def least_offer(j: int, places: Iterable[int]) -> int:
        weight = case.instance.weights[j]
        return min(prices.get(v, 0) + (weight if v in group else 0) for v in places)

    near = group | prices.keys()  # a job that fits on any other machine offers 0 there
    shortlists = _shortlists(big.emptiest_within(near), group, prices)
    listed = [least_offer(each.job, each.places) for each in big.listed_within(near)]
    roaming = [least_offer(each.job, shortlists[each.reach]) for each in big.roaming_within(near)]
    return listed + roaming


def _shortlists(machines: list[int], group: Set[int], prices: Mapping[int, int]) -> list[list[int]]:
    """Entry k holds, of the first k machines, the cheapest in the group and the cheapest outside.

    Whatever a job weighs, its least offer on those k machines is on one of the two.
    """

    def cheapest(candidates: list[int]) -> list[int]:
        return [min(candidates, key=lambda v: prices.get(v, 0))]

    inside: list[int] = []
    outside: list[int] = []
    shortlists: list[list[int]] = [[]]
    for v in machines:
        if v in group:
            inside = cheapest([*inside, v])
        else:
            outside = cheapest([*outside, v])
        shortlists.append(inside + outside)
    return shortlists
