"""The fewest identical machines that meet a deadline."""

import math
import time
from fractions import Fraction

from attrs import evolve, field, frozen

from pebblepush.errors import InputError, UndecidedError
from pebblepush.instance import Amount, Instance, check_instance
from pebblepush.results.answers import Answer, Document, InfeasibleError
from pebblepush.solving.solver import deadline_in_units, solve_from
from pebblepush.support import arguments
from pebblepush.support.wording import counted
from pebblepush_verifier.holding import Holding
from pebblepush_verifier.instance import rules_of

FIRST_SHARE = 0.1
"""Of the time limit, for one number of machines."""


@frozen(kw_only=True)
class Fewest:
    """`count` machines meet the deadline, and fewer than `at_least` cannot."""

    count: int
    at_least: int
    answer: Answer
    """The verified schedule, on machines that are numbered from 1."""
    proof: Document | None = field(repr=False)
    """The verified result for `at_least` - 1 machines, unless that is none."""

    @property
    def optimal(self) -> bool:
        return self.count == self.at_least


def on_machines(instance: Instance, count: int) -> Instance:
    """The same jobs on that many identical machines."""
    machines = [str(v) for v in range(1, count + 1)]
    eligible = [range(count)] * len(instance.jobs)
    return evolve(instance, machines=machines, eligible=eligible, dedicated=[0] * count)


def fewest_machines(instance: Instance, deadline: Amount, *, time_limit: float = 10.0) -> Fewest:
    """The instance's own machines have to be identical, and their number is ignored.

    Raises InfeasibleError if no number will do. Its result is for a machine for each job.
    """
    check_instance(instance)
    goal = deadline_in_units(instance, deadline)
    rules, count = rules_of(instance), len(instance.machines)
    is_choosy = any(len(machines) < count for machines in instance.eligible)
    if is_choosy or any(instance.dedicated) or rules.times or rules.speeds or rules.max_jobs:
        raise InputError(
            "the fewest machines can be found only if they are all alike, with no speeds or caps"
        )
    return _Counting(instance, goal, arguments.seconds(time_limit)).run()


class _Counting:
    def __init__(self, instance: Instance, goal: int, time_limit: float) -> None:
        self.instance = instance
        self.goal = goal
        self.seconds = FIRST_SHARE * time_limit
        self.ends = time.monotonic() + time_limit
        self.met: dict[int, Answer] = {}
        self.refuted: dict[int, InfeasibleError] = {}

    def _try(self, count: int, seconds: float) -> bool:
        """Whether that many machines are found to be enough."""
        instance = on_machines(self.instance, count)
        seconds = max(0, min(seconds, self.ends - time.monotonic()))
        try:
            self.met[count] = solve_from(
                instance, _first_fit(instance, self.goal), seconds, goal=self.goal
            )
        except InfeasibleError as error:
            self.refuted[count] = error
        except UndecidedError as error:
            if "interrupted" in str(error):
                self.ends = 0
        return count in self.met

    def run(self) -> Fewest:
        one_each = max(len(self.instance.jobs), 1)
        packed = _first_fit(on_machines(self.instance, one_each), self.goal)
        enough = max(packed[0], default=0) + 1 if packed else one_each
        if not self._try(enough, math.inf):
            raise self._hopeless(enough)
        by_weight = math.ceil(Fraction(sum(self.instance.weights), max(self.goal, 1)))
        too_few = max(by_weight, 1) - 1
        if too_few:
            self._try(too_few, self.seconds)
        while too_few + 1 < min(self.met) and time.monotonic() < self.ends:
            middle = (too_few + min(self.met)) // 2
            if not self._try(middle, self.seconds):
                too_few = middle
        while self._at_least() < min(self.met) and time.monotonic() < self.ends:
            self._try(min(self.met) - 1, math.inf)
        proof = self.refuted[max(self.refuted)].result if self.refuted else None
        count = min(self.met)
        return Fewest(count=count, at_least=self._at_least(), answer=self.met[count], proof=proof)

    def _at_least(self) -> int:
        return max(self.refuted, default=0) + 1

    def _hopeless(self, count: int) -> Exception:
        error = self.refuted.get(count)
        if error is None:
            return UndecidedError("UNDECIDED: no schedule was found on any number of machines")
        reason = f"Even {counted(count, 'machine')}, one for each job, will not do. {error.reason}"
        return InfeasibleError(reason, error.result, error.verdict)


def _first_fit(instance: Instance, goal: int) -> list[list[int]]:
    """Longest first, each bundle on the first machine with room. No placement if they run out."""
    bundles = dict.fromkeys(Holding.of(instance, goal).bundles)
    shelves = _Rooms(len(instance.machines), goal)
    seats: set[tuple[int, int]] = set()
    placement = [0] * len(instance.jobs)
    for bundle in sorted(bundles, key=lambda bundle: -bundle.weight):
        v = shelves.first_with(bundle.weight, 0) if bundle.times is None else None
        while v is not None and any((v, group) in seats for group in bundle.groups):
            v = shelves.first_with(bundle.weight, v + 1)
        if v is None:
            return []
        shelves.take(v, bundle.weight)
        seats.update((v, group) for group in bundle.groups)
        for j in bundle.jobs:
            placement[j] = v
    return [placement]


class _Rooms:
    """The machines' rooms in blocks, each with its largest, so that a search can skip it."""

    def __init__(self, count: int, room: int) -> None:
        self.rooms = [room] * count
        self.width = math.isqrt(count) + 1
        self.largest = [room] * math.ceil(count / self.width)

    def first_with(self, room: int, start: int) -> int | None:
        for block in range(start // self.width, len(self.largest)):
            if self.largest[block] >= room:
                end = min((block + 1) * self.width, len(self.rooms))
                for v in range(max(start, block * self.width), end):
                    if self.rooms[v] >= room:
                        return v
        return None

    def take(self, v: int, weight: int) -> None:
        self.rooms[v] -= weight
        block = v // self.width
        self.largest[block] = max(self.rooms[block * self.width : (block + 1) * self.width])
