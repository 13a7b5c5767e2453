"""The paper's statements, checked on a run from its events alone.

The checks keep their own state and their own constants, and call none of the procedures (but for
`deep`, whose lemmas are about further runs). So they hold any implementation to the paper.
"""

from fractions import Fraction
from random import Random

from pebblepush_reference.choices import Choices
from pebblepush_reference.events import (
    Event,
    Guess,
    Preprocessed,
    Refuted,
    Scheduled,
    SearchEnded,
    Started,
)
from pebblepush_reference.instance import Instance, Load
from pebblepush_reference.invariants.deep import DeepChecks
from pebblepush_reference.invariants.gairing import GairingChecks
from pebblepush_reference.invariants.general import GeneralChecks
from pebblepush_reference.invariants.preliminaries import PreliminaryChecks
from pebblepush_reference.invariants.report import Check, Report, Violation, out_of_place
from pebblepush_reference.invariants.schedule import CoreChecks, ScheduleChecks
from pebblepush_reference.invariants.shadow import Shadow
from pebblepush_reference.invariants.step_bounds import GuessCount, StepCount
from pebblepush_reference.invariants.steps import StepKind
from pebblepush_reference.invariants.two_valued import TwoValuedChecks
from pebblepush_reference.orientation import Thresholds

__all__ = ["Check", "Checker", "GuessCount", "Report", "StepKind", "Violation"]


class Checker:
    """A listener that raises Violation at the first step that the paper does not allow.

    With `deep`, Lemmas 6 to 8 are checked too, on further runs in orders drawn from it.
    """

    def __init__(self, instance: Instance, report: Report, deep: Random | None = None) -> None:
        self.instance = instance
        self.report = report
        self.deep = deep
        self.guess: PreliminaryChecks | None = None  # None between guesses
        self.core: CoreChecks | None = None
        self.deep_checks: DeepChecks | None = None
        self.count_step = StepCount(instance, report)
        self.makespan_at: dict[Load, Load] = {}  # for each guess that succeeded
        self.refuted = {-1}  # the guesses that failed; no makespan is negative

    def __call__(self, event: Event) -> None:
        guess = self.guess
        if guess is None:
            self.between_guesses(event)
            return
        if self.core is None:
            self.before_core(guess, event)
        else:
            self.core(event)
            if self.deep_checks is not None:
                self.deep_checks(event)
        if type(event) is Scheduled:
            self.check_schedule(guess, event)
        self.count_step(event)
        if type(event) is Refuted:
            self.refuted.add(guess.t)
        if type(event) in (Scheduled, Refuted):
            self.end_guess()

    def expected_steps(self) -> list[StepKind]:
        """The kinds of step that could come next, or in place of the one just refused."""
        if self.core is not None:
            return self.core.expected_steps()
        if self.guess is not None:
            return self.guess.expected_steps()
        if any(self.closes_search(t) for t in self.makespan_at):
            return [StepKind(Guess), StepKind(SearchEnded)]
        return [StepKind(Guess)]

    def end_guess(self) -> None:
        self.guess = None
        self.core = None
        self.deep_checks = None

    def closes_search(self, t: Load) -> bool:
        return t in self.makespan_at and t - 1 in self.refuted

    def between_guesses(self, event: Event) -> None:
        match event:
            case Guess():
                self.guess = PreliminaryChecks(self.instance, event, self.report)
                self.count_step = StepCount(self.instance, self.report)
            case SearchEnded(t, ratio):
                self.report.require_all(
                    "Binary search",
                    "t succeeded, and t - 1 was refuted",
                    {
                        "the guess t succeeded": t in self.makespan_at,
                        "the guess t - 1 was refuted": t - 1 in self.refuted,
                    },
                    t=t,
                )
                makespan = self.makespan_at[t]
                self.report.require(
                    "Ratio",
                    "makespan ≤ ratio · t",
                    makespan <= ratio * t,
                    makespan=makespan,
                    ratio=ratio,
                    t=t,
                )
            case _:
                raise out_of_place(event)

    def before_core(self, guess: PreliminaryChecks, event: Event) -> None:
        is_matching = guess.guess.procedure == "matching"
        match event:
            case Preprocessed():
                guess.preprocessed(event)
            case Refuted():
                guess.refuted(event)
            case Started() if guess.is_reduced and not is_matching:
                self.start_core(guess, self.check_start(guess, event))
            case Scheduled() if is_matching:
                pass  # a matching has no steps, and its schedule is checked like any other
            case _:
                raise out_of_place(event)

    def check_start(self, guess: PreliminaryChecks, event: Started) -> Shadow:
        shadow, at = guess.shadow(), event.positions
        self.report.require_all(
            "Start",
            "the pebbles, none of weight 0, each start on one of their machines",
            {
                "only pebbles are given a start": at.keys() <= shadow.pebbles.keys(),
                "every pebble is given a start": at.keys() >= shadow.pebbles.keys(),
                "each pebble starts on one of its machines": all(
                    shadow.may_go(p, at[p]) for p in at
                ),
            },
            pebbles=len(at),
        )
        for p, v in at.items():
            shadow.held[v].add(p)
        return shadow

    def start_core(self, guess: PreliminaryChecks, shadow: Shadow) -> None:
        procedure = guess.guess.procedure
        if procedure == "gairing":
            self.core = GairingChecks(shadow, self.report, guess.W)
        elif procedure == "algorithm-2":
            beta = guess.guess.beta or Fraction(0)
            self.core = GeneralChecks(shadow, self.report, beta)
            if self.deep is not None:
                thresholds = Thresholds.at(guess.t, beta).for_integers()
                choices = Choices(random=self.deep)
                self.deep_checks = DeepChecks(shadow, self.report, thresholds, choices)
        else:
            improved = procedure == "modified-algorithm-1"
            self.core = TwoValuedChecks(shadow, self.report, guess.W, guess.w, improved)

    def check_schedule(self, guess: PreliminaryChecks, event: Scheduled) -> None:
        checks = ScheduleChecks(guess, self.report, event.placement)
        self.makespan_at[guess.t] = checks.check(self.core)
