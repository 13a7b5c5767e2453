"""Where each big job fits, arranged so that a set of machines costs only the jobs near it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from itertools import takewhile

from attrs import frozen

from pebblepush_verifier.rule import Case


@frozen
class Listed:
    """A big job with its own list of machines. It fits on `places`."""

    job: int
    places: Sequence[int]


@frozen
class Roaming:
    """A big job that may go anywhere. It fits on the `reach` emptiest machines."""

    job: int
    reach: int


class BigJobs:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.emptiest_first = sorted(range(len(case.dedicated)), key=case.dedicated.__getitem__)
        self.listed: list[Listed] = []
        self.roaming: list[Roaming] = []
        for j in case.big_jobs():
            if case.may_go_anywhere(j):
                self.roaming.append(Roaming(j, self._reach(j)))
            else:
                places = [v for v in case.machines_of(j) if case.fits_on(j, v)]
                self.listed.append(Listed(j, places))
        self._by_first_place: defaultdict[int, list[Listed]] = defaultdict(list)
        for big in self.listed:
            if big.places:
                self._by_first_place[big.places[0]].append(big)

    def _reach(self, j: int) -> int:
        """The job fits on the emptier machines and not on the rest: find where that changes."""
        return bisect_left(self.emptiest_first, True, key=lambda v: not self.case.fits_on(j, v))

    def place_counts(self) -> list[int]:
        """For each big job, the number of machines on which it fits."""
        return [len(big.places) for big in self.listed] + [big.reach for big in self.roaming]

    def some_fits_nowhere(self) -> bool:
        return 0 in self.place_counts()

    def places(self) -> dict[int, Sequence[int]]:
        """For each big job, the machines on which it fits."""
        listed = {big.job: big.places for big in self.listed}
        return listed | {big.job: self.emptiest_first[: big.reach] for big in self.roaming}

    def listed_within(self, machines: Set[int]) -> Iterator[Listed]:
        """The listed jobs that fit on some of these machines, and on no other."""
        for v in machines:
            for big in self._by_first_place.get(v, ()):
                if all(place in machines for place in big.places):
                    yield big

    def roaming_within(self, machines: Set[int]) -> list[Roaming]:
        """The roaming jobs that fit on some of these machines, and on no other."""
        covered = len(self.emptiest_within(machines))
        if covered == 0:  # or thousands of groups would each pass over all these jobs
            return []
        return [big for big in self.roaming if 0 < big.reach <= covered]

    def emptiest_within(self, machines: Set[int]) -> list[int]:
        """The emptiest machines in order, up to the first that is not one of these."""
        return list(takewhile(machines.__contains__, self.emptiest_first))
