"""A whole test of a scheduler: search for its worst case, shrink that, and report it."""

import sys
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from functools import partial

from attrs import evolve
lazy from hypothesis.strategies import SearchStrategy

from pebblepush.errors import InputError
from pebblepush.instance import Amount, Instance
from pebblepush.support.arguments import wrong
from pebblepush.support.output import FilePath
from pebblepush.testing import arguments
from pebblepush.testing.climbing import Found, Search
from pebblepush.testing.dice import Dice, Seed
from pebblepush.testing.domains import Domain, domains_of
from pebblepush.testing.regressions import Regressions
from pebblepush.testing.shrinking import CALLS_TO_SHRINK_A_FAILURE, shrink
from pebblepush.testing.summary import Summary, badness, conclude, narrow_open_trials
from pebblepush.testing.trials import Crashed, Examiner, Measured, Scheduler, Trial, key_of
lazy from pebblepush.testing.any_strategy import search_any_strategy
lazy from pebblepush.testing.strategies import domains_in

MOST_EXAMPLES = 1_000_000
Progress = Callable[[int, Fraction], None]
"""Hears how many instances have been tried, and the worst ratio so far."""


def check_scheduler(
    scheduler: Scheduler,
    ratio: Amount | str | None = None,
    strategy: SearchStrategy[Instance] | None = None,
    *,
    examples: int = 200,
    seed: int = 0,
    regressions: FilePath | None = None,
) -> Summary:
    """Search for an instance on which the schedule is invalid, or above `ratio` times optimal.

    Raises SchedulerError for the smallest that it can find, and otherwise says what it saw. It
    draws `examples` instances, and tries about 20 times as many changes to the worst of them.
    The instances in the folder `regressions` are tried first, and a failure is saved there.
    """
    if not callable(scheduler):
        raise wrong("scheduler", "a function from an instance to a schedule", scheduler)
    examiner = Examiner(scheduler, arguments.claimed_ratio(ratio))
    examples = arguments.count("examples", examples, MOST_EXAMPLES)
    checked_seed = arguments.any_seed(seed)
    if strategy is not None and not _is_strategy(strategy):
        raise wrong("strategy", 'a Hypothesis strategy, such as instances("graph")', strategy)
    search = partial(_search, examiner, strategy, examples, checked_seed)
    return Regressions(regressions).run(examiner, search)


def _search(
    examiner: Examiner, strategy: SearchStrategy[Instance] | None, examples: int, seed: Seed
) -> Summary:
    if strategy is None:
        return search_domains(examiner, domains_of([]), examples, seed)
    domains = domains_in(strategy)
    if domains:
        return search_domains(examiner, domains, examples, seed)
    failure = search_any_strategy(examiner, strategy, examples, seed)
    return conclude(examiner, failure or _worst_measured(examiner))


def _is_strategy(value: object) -> bool:
    """Hypothesis is an optional extra, and if it has not been imported there is no strategy."""
    strategies = sys.modules.get("hypothesis.strategies")
    return strategies is not None and isinstance(value, strategies.SearchStrategy)


def find_worst_case(
    scheduler: Scheduler,
    strategy: SearchStrategy[Instance] | None = None,
    *,
    examples: int = 200,
    seed: int = 0,
) -> Summary:
    """The same search with no ratio claimed. The scheduler's ratio is at least the one found."""
    return check_scheduler(scheduler, None, strategy, examples=examples, seed=seed)


def search_domains(
    examiner: Examiner,
    domains: Sequence[Domain],
    examples: int,
    seed: Seed,
    progress: Progress | None = None,
) -> Summary:
    seen: dict[Hashable, Found] = {}
    worst_ratio = Fraction(1)
    for found in Search(examiner, domains, examples, Dice.seeded(seed)):
        if not isinstance(found.trial, Measured) or examiner.is_failure(found.trial):
            return _conclude_failure(examiner, found)
        seen[key_of(found.trial.instance)] = found
        worst_ratio = max(worst_ratio, found.trial.ratio)
        if progress is not None:
            progress(len(seen), worst_ratio)
    worst = _worst_measured(examiner)
    found = evolve(seen[key_of(worst.instance)], trial=worst)
    found.sketch.move_in(worst.optimum.placement)
    if examiner.is_failure(worst):
        return _conclude_failure(examiner, found)

    def is_as_bad(trial: Trial) -> bool:
        return isinstance(trial, Measured) and trial.ratio >= worst.ratio and bool(trial.placement)

    shrunk = shrink(found, examiner, is_as_bad, calls=examples)
    return conclude(examiner, examiner.first_breakdown() or _worse_of(shrunk.trial, examiner))


def _worse_of(shrunk: Trial, examiner: Examiner) -> Trial:
    """Shrinking tries instances too, and may have passed a worse one than it ended on."""
    worst = max(examiner.measured(), key=badness)
    return shrunk if isinstance(shrunk, Measured) and shrunk.ratio >= worst.ratio else worst


def _worst_measured(examiner: Examiner) -> Measured:
    if not examiner.measured():
        raise InputError("strategy: no instance was found within its limits and conditions")
    narrow_open_trials(examiner)
    return max(examiner.measured(), key=badness)


def _conclude_failure(examiner: Examiner, found: Found) -> Summary:
    def fails_alike(trial: Trial) -> bool:
        """An instance with no jobs is a case of its own, and would hide the cause."""
        lost_every_job = bool(found.trial.instance.jobs) and not trial.instance.jobs
        is_alike = _kind(trial) is _kind(found.trial) and not lost_every_job
        return is_alike and examiner.is_failure(trial)

    return conclude(examiner, shrink(found, examiner, fails_alike, CALLS_TO_SHRINK_A_FAILURE).trial)


def _kind(trial: Trial) -> type:
    return type(trial.error) if isinstance(trial, Crashed) else type(trial)
