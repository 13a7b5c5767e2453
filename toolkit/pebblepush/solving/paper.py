"""Run the reference on a user's instance, with its invariants checked and its steps logged."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from random import Random

from pebblepush.errors import InputError, InvariantError
from pebblepush.instance import Instance
from pebblepush.logs.step_log import LogWriter, describe
from pebblepush.solving.starts import start_by as start_by
from pebblepush.support.output import FilePath, atomic_writer
from pebblepush.support.wording import shown
from pebblepush_reference import instance as reference
from pebblepush_reference.choices import Choices, Start
from pebblepush_reference.events import Event, Pushed
from pebblepush_reference.invariants import Checker, GuessCount, Report, Violation
from pebblepush_reference.preliminaries import Reduced
from pebblepush_reference.search import Run
from pebblepush_reference.theorems import (
    THEOREMS,
    NotApplicableError,
    Theorem,
    best_theorem,
    theorem_2,
)


class ResumedStart:
    """Where a guess has the same pebbles as the last, they start where that one left them."""

    def __init__(self, fresh: Start) -> None:
        self.fresh = fresh
        self.positions: dict[int, int] = {}

    def __call__(self, reduced: Reduced) -> Mapping[int, int]:
        if not reduced.rocks or self.positions.keys() != reduced.pebbles.keys():
            self.positions = dict(self.fresh(reduced))
        return self.positions

    def follow(self, event: Event) -> None:
        if type(event) is Pushed:
            self.positions[event.job] = event.destination


def paper_run(problem: reference.Instance, theorem: Theorem, start: str, seed: int | None) -> Run:
    """With a seed, whatever else the paper leaves open is drawn at random too."""
    place, random = start_by(start, seed), None if seed is None else Random(seed)
    if start != "greedy":
        return Run(problem, theorem, Choices(place, random))
    resumed = ResumedStart(place)
    return Run(problem, theorem, Choices(resumed, random), resumed.follow)


def choose_theorem(
    problem: reference.Instance, algorithm: str | None, beta: Fraction | None, t: int = 0
) -> Theorem:
    if algorithm in (None, "auto") and beta is None:
        return best_theorem(problem)
    if algorithm not in (None, "auto", *THEOREMS):
        raise InputError(
            f"algorithm: expected one of {', '.join(THEOREMS)}, found {shown(algorithm)}"
        )
    try:
        if algorithm in (None, "auto", "general"):
            return theorem_2(problem, beta, t)
        if beta is not None:
            raise InputError("beta: only the general algorithm has one")
        return THEOREMS[algorithm](problem)
    except NotApplicableError as error:
        raise InputError(f"the algorithm asked for does not apply: {error}") from None


@contextmanager
def checked_run(
    instance: Instance, run: Run, report: Report, log: FilePath | None
) -> Iterator[Run]:
    """The same run with every event checked. The log of a violation is kept, and ends with it."""
    checker, violation = Checker(run.instance, report), None
    count_guess = GuessCount(run.instance, Report())  # not logged, as a replay does not repeat it
    with ExitStack() as stack:
        writer = (
            None if log is None else LogWriter(instance, stack.enter_context(atomic_writer(log)))
        )
        if writer is not None:
            report.on_check = writer.check

        def log_and_check(event: Event) -> None:
            if writer is not None:
                writer.step(event)
            checker(event)
            count_guess(event)
            run.emit(event)

        try:
            yield Run(run.instance, run.theorem, run.choices, log_and_check)
        except Violation as error:
            violation = error
        if writer is not None and violation is None:
            writer.end()
    if violation is not None:
        raise InvariantError(describe(instance, violation.check)) from violation
