"""The bounds of `theorem_steps` in Theorems.v: on the steps of a guess, and on the guesses."""

from pebblepush_reference.events import Event, Guess, Refuted, Scheduled
from pebblepush_reference.instance import Instance
from pebblepush_reference.invariants.report import Report

NAME = "Bound on steps"


def most_steps_of_a_guess(instance: Instance) -> int:
    m, n = len(instance.machines), len(instance.jobs)
    return (m + 1) * (n + 1) * (3 * m + n + 3) + 3


def most_guesses(instance: Instance) -> int:
    """⌈log₂(total weight + 2)⌉ + 1."""
    return (instance.total_weight + 1).bit_length() + 1


class StepCount:
    """Counts the steps of one guess, from the one that announces it to its answer."""

    def __init__(self, instance: Instance, report: Report) -> None:
        self.report = report
        self.most = most_steps_of_a_guess(instance)
        self.steps = 1

    def __call__(self, event: Event) -> None:
        self.steps += 1
        if self.steps > self.most or type(event) in (Scheduled, Refuted):  # once for a legal guess
            self.report.require(
                NAME,
                "a guess has at most (m+1)(n+1)(3m+n+3) + 3 steps",
                self.steps <= self.most,
                steps=self.steps,
                limit=self.most,
            )


class GuessCount:
    """A listener for a search that bisects. It is no part of `Checker`, as a log need not."""

    def __init__(self, instance: Instance, report: Report) -> None:
        self.report = report
        self.most = most_guesses(instance)
        self.guesses = 0

    def __call__(self, event: Event) -> None:
        if type(event) is Guess:
            self.guesses += 1
            self.report.require(
                NAME,
                "bisection makes at most ⌈log₂(total weight + 2)⌉ + 1 guesses",
                self.guesses <= self.most,
                guesses=self.guesses,
                limit=self.most,
            )
