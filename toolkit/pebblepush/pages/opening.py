"""Choose a start and a guess at which something happens.

A good start, such as the greedy one, usually needs no push, and then there is nothing to watch.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction

from attrs import define, evolve, frozen

from pebblepush.solving.paper import paper_run
from pebblepush_reference import events as e
from pebblepush_reference.instance import Instance, Load
from pebblepush_reference.search import Run
from pebblepush_reference.theorems import NotApplicableError, Theorem, gairing_et_al, theorem_2

STARTS_TO_TRY = {
    "greedy": "where a greedy rule puts them",
    "random": "at random",
    "first": "on the first of their machines",
    "crowded": "crowded together",
}
"""The mildest first, as a few pushes teach more than hundreds."""
FEW_PUSHES = 20
BETAS_TO_TRY = [Fraction(7, 10), Fraction(17, 20), Fraction(19, 20)]


@frozen
class Plan:
    theorem: Theorem
    start: str

    def run(self, problem: Instance, seed: int | None) -> Run:
        return paper_run(problem, self.theorem, self.start, seed)


@frozen
class Opening:
    """`guess` is a position among the guesses of the plan's run."""

    plan: Plan
    guess: int
    has_push: bool


@define
class Trial:
    """What one guess did."""

    guess: e.Guess
    pushes: int = 0
    succeeded: bool = False

    def interest(self) -> tuple[bool, bool, bool, int, Load]:
        """Best is a few pushes by one of the paper's own algorithms, towards a tight success."""
        is_papers = self.pushes > 0 and self.guess.procedure != "gairing"
        tightness = -self.guess.t if self.succeeded else self.guess.t
        brevity = -max(self.pushes, FEW_PUSHES)
        return self.pushes > 0, is_papers, self.succeeded, brevity, tightness


def plans(problem: Instance, theorem: Theorem, may_change_theorem: bool) -> Iterator[Plan]:
    """Where rocks are most of the weight, no start may be bad enough. Then fewer jobs are rocks."""
    for start in STARTS_TO_TRY:
        yield Plan(theorem, start)
    if not may_change_theorem or theorem.algorithm == "gairing":
        return
    for beta in BETAS_TO_TRY:
        with suppress(NotApplicableError):
            yield Plan(theorem_2(problem, beta), "crowded")
    yield Plan(gairing_et_al(problem), "crowded")


def choose_opening(
    problem: Instance, to_try: Iterable[Plan], t: Load | None, seed: int | None
) -> Opening:
    """The first plan that leads to a push, or else the first of all, at its most telling guess."""
    openings = []
    for plan in to_try:
        trials = _trials(plan.run(problem, seed), t)
        best = max(trials, key=Trial.interest)
        openings.append(Opening(plan, trials.index(best), best.pushes > 0))
        if best.pushes:
            return openings[-1]
    return openings[0]


def _trials(run: Run, t: Load | None) -> list[Trial]:
    trials: list[Trial] = []

    def listen(event: e.Event) -> None:
        run.emit(event)
        if isinstance(event, e.Guess):
            trials.append(Trial(event))
        elif isinstance(event, e.Pushed):
            trials[-1].pushes += 1
        elif isinstance(event, e.Scheduled):
            trials[-1].succeeded = True

    listened = evolve(run, emit=listen)
    if t is None:
        listened.search()
    else:
        listened.decide(t)
    return trials
