"""Search for a scheduler's worst instance: draw some, then keep changing the worst so far.

Every limit here is a count, so a seed always gives the same search.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from attrs import define, frozen

from pebblepush.instance import loads_of
from pebblepush.testing.dice import Dice
from pebblepush.testing.domains import Domain
from pebblepush.testing.mutations import mutated
from pebblepush.testing.sketch import Sketch
from pebblepush.testing.starts import draw_start, largest_classics
from pebblepush.testing.trials import Examiner, Measured, Trial

ATTEMPTS_PER_INSTANCE = 20
"""Many attempts give an instance that is outside the domain, or that has been tried."""


@frozen
class Round:
    """The best `climbers` share `steps_per_example` changes for each example asked for."""

    climbers: int
    steps_per_example: int


ROUNDS = [Round(32, 6), Round(12, 6), Round(5, 4), Round(2, 3)]
SLIP = 0.1
"""At the start of a climb, a step may give up this share of the height gained."""
RUNNER_UP_SHARE = 0.3
COST_OF_A_JOB = 0.002


@frozen
class Found:
    domain: Domain
    sketch: Sketch
    trial: Trial


@frozen
class Foothold:
    sketch: Sketch
    ratio: Fraction
    height: float
    fullest: list[int]


@define
class Climber:
    domain: Domain
    here: Foothold
    highest: Foothold


class Search:
    """Iterating gives each new instance with its trial. The caller may stop at a failure."""

    def __init__(
        self, examiner: Examiner, domains: Sequence[Domain], examples: int, dice: Dice
    ) -> None:
        self.examiner = examiner
        self.domains = domains
        self.examples = examples
        self.dice = dice
        self.climbers: list[Climber] = []

    def __iter__(self) -> Iterator[Found]:
        yield from self.start()
        yield from self.try_the_classics()
        for round_ in ROUNDS:
            self.climbers = _most_promising(self.climbers, round_.climbers)
            for climber in self.climbers:
                steps = round_.steps_per_example * self.examples // len(self.climbers)
                yield from self.climb(climber, steps)
            if all(climber.highest.ratio == 1 for climber in self.climbers):
                return  # the scheduler has been optimal throughout, so there is no slope to climb

    def start(self) -> Iterator[Found]:
        drawn = 0
        for attempt in range(ATTEMPTS_PER_INSTANCE * self.examples):
            domain = self.domains[attempt % len(self.domains)]
            sketch = draw_start(self.dice, domain)
            found = None if sketch is None else self.try_out(domain, sketch)
            if found is None:
                continue
            yield found
            if isinstance(found.trial, Measured):
                foothold = _foothold(found.sketch, found.trial)
                self.climbers.append(Climber(domain, foothold, foothold))
            drawn += 1
            if drawn == self.examples:
                return

    def try_the_classics(self) -> Iterator[Found]:
        """A classic is at its worst on the most machines, which the draws may well miss."""
        for domain in self.domains:
            for sketch in largest_classics(domain):
                found = self.try_out(domain, sketch)
                if found is not None:
                    yield found

    def climb(self, climber: Climber, steps: int) -> Iterator[Found]:
        """A step may lose a little height, as the way to a higher peak often does."""
        climber.here = climber.highest
        steps_left = steps
        for _ in range(ATTEMPTS_PER_INSTANCE * steps):
            sketch = mutated(climber.here.sketch, self.dice, climber.domain, climber.here.fullest)
            if sketch == climber.here.sketch or not climber.domain.admits(sketch):
                continue
            found = self.try_out(climber.domain, sketch)
            if found is None:
                continue
            yield found
            if isinstance(found.trial, Measured):
                foothold = _foothold(sketch, found.trial)
                slip = SLIP * steps_left / steps * max(climber.highest.height - 1, 0)
                if foothold.height >= climber.highest.height - slip:
                    climber.here = foothold
                if foothold.height >= climber.highest.height:
                    climber.highest = foothold
            steps_left -= 1
            if not steps_left:
                return

    def try_out(self, domain: Domain, sketch: Sketch) -> Found | None:
        """None if there is nothing new to learn from it."""
        instance = sketch.instance()
        if self.examiner.has_tried(instance):
            return None
        trial = self.examiner.examine(instance, sketch.homes())
        if trial is None:
            return None
        if isinstance(trial, Measured):
            sketch.move_in(trial.optimum.placement)
        return Found(domain, sketch, trial)


def _foothold(sketch: Sketch, trial: Measured) -> Foothold:
    """The height is the ratio, with two terms that tell equal ratios apart.

    A greedy scheduler overloads one machine only once a second is nearly as full, so the runner-up
    counts too. And jobs that add nothing make a useful change less likely, so each costs a little.
    """
    loads = loads_of(trial.instance, trial.placement)
    fullest = sorted(sketch.machines, key=lambda v: -loads[v])
    height = float(trial.ratio) - COST_OF_A_JOB * len(sketch.jobs)
    if len(fullest) > 1 and trial.optimum.makespan:
        height += RUNNER_UP_SHARE * loads[fullest[1]] / trial.optimum.makespan
    return Foothold(sketch, trial.ratio, height, fullest)


def _most_promising(climbers: Sequence[Climber], count: int) -> list[Climber]:
    """The highest, but no more than half from one family and number of machines.

    Small instances climb fastest, and would otherwise crowd out those that end higher.
    """
    chosen = []
    taken: Counter[tuple[str, int]] = Counter()
    for climber in sorted(climbers, key=lambda climber: -climber.highest.height):
        niche = climber.domain.family, len(climber.highest.sketch.machines)
        if 2 * taken[niche] < count:
            taken[niche] += 1
            chosen.append(climber)
    return chosen[:count]
