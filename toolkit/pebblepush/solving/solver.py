"""`solve` and `decide`: from an instance to a verified answer."""

import gc
import math
import numbers
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any

from attrs import evolve

from pebblepush.instance import Amount, Instance, check_instance, loads_of
from pebblepush.instance.paper import reference_instance
from pebblepush.interrupts import ctrl_c_deferred
from pebblepush.results.answers import Answer, Decision, confirm
from pebblepush.results.certificates import Proof, certificate_document
from pebblepush.results.reasons import in_words
from pebblepush.solving.paper import checked_run, choose_theorem, paper_run, start_by
from pebblepush.support import arguments
from pebblepush.support.exact import exact, ratio
from pebblepush.support.output import FilePath
from pebblepush.tighten.best import Best
from pebblepush_reference.certificate import Certificate
from pebblepush_reference.choices import Choices, as_in
from pebblepush_reference.invariants import Report
from pebblepush_reference.preliminaries import Reduced
from pebblepush_reference.search import Run
from pebblepush_reference.theorems import Theorem, best_theorem

ALWAYS_RUN_PAPER_UP_TO = 10_000
"""Above this many jobs, an answer that meets the ratio already is not put through the paper."""

Progress = Callable[[int | Decimal, int | Decimal], None]


@contextmanager
def _collecting_cycles(is_on: bool) -> Iterator[None]:
    """Millions of small objects make each collection slow, and ours form no cycles."""
    was_on = gc.isenabled()
    _switch_collector(is_on)
    try:
        yield
    finally:
        _switch_collector(was_on)


def _switch_collector(is_on: bool) -> None:
    if is_on:
        gc.enable()
    else:
        gc.disable()


def solve(
    instance: Instance,
    *,
    paper: bool = False,
    time_limit: float = 10.0,
    gap: Amount = 0,
    start: str = "greedy",
    seed: int | None = None,
    log: FilePath | None = None,
    progress: Progress | None = None,
) -> Answer:
    """A schedule and a lower bound, both confirmed by the verifier before they are returned.

    `paper` runs the paper alone. Otherwise both sides are tightened until they meet, `time_limit`
    seconds pass or Ctrl-C is pressed, and `progress` hears each new makespan and bound. With a
    `gap` of 0.01, a makespan within 1% of the bound ends the tightening too.
    """
    check_instance(instance)
    arguments.check_flag("paper", paper)
    arguments.check_text("start", start)
    arguments.check_log(log)
    arguments.check_progress(progress)
    time_limit = arguments.seconds(time_limit)
    gap = arguments.relative_gap(gap)
    seed = arguments.whole_seed(seed)
    if paper:
        return _solve_by_paper(instance, start, seed, log)
    if progress is not None:
        progress = _collecting_cycles(gc.isenabled())(progress)  # the caller's code may form some
    return solve_from(instance, [], time_limit, start, seed, log, progress, gap)


@_collecting_cycles(False)
def _solve_by_paper(
    instance: Instance, start: str, seed: int | None, log: FilePath | None
) -> Answer:
    problem = reference_instance(instance)
    theorem, report = best_theorem(problem), Report()
    with checked_run(instance, paper_run(problem, theorem, start, seed), report, log) as run:
        solution = run.search()
    return verified_answer(instance, solution.placement, solution.certificate, theorem, report)


@_collecting_cycles(False)
def solve_from(
    instance: Instance,
    known: Sequence[Sequence[int]],
    time_limit: float,
    start: str = "greedy",
    seed: int | None = None,
    log: FilePath | None = None,
    progress: Progress | None = None,
    gap: Fraction = Fraction(0),
) -> Answer:
    """The tightened `solve`, which does no worse than any of the `known` placements."""
    with ctrl_c_deferred():
        from pebblepush.tighten.loop import tighten  # numpy and OR-Tools

    deadline = time.monotonic() + arguments.seconds(time_limit)
    problem = reference_instance(instance)
    theorem, report = best_theorem(problem), Report()
    first = start_by(start, seed)(Reduced(problem.base_load, {}, dict(enumerate(problem.jobs))))
    best = Best(instance, list(first.values()), progress, gap)
    for placement in known:
        best.offer_schedule(placement)
    stopped = tighten(problem, best, theorem.ratio, deadline, seed or 0)
    is_small = len(instance.jobs) <= ALWAYS_RUN_PAPER_UP_TO
    if is_small or log is not None or not best.meets(theorem.ratio):
        from_best = Run(problem, theorem, Choices(as_in(best.placement)))
        with checked_run(instance, from_best, report, log) as run:
            _run_paper_from(best, run)
    answer = verified_answer(instance, best.placement, best.proof, theorem, report)
    return evolve(answer, about=answer.about | {"stopped": stopped})


def verified_answer(
    instance: Instance,
    placement: Sequence[int],
    proof: Proof | None,
    theorem: Theorem,
    report: Report,
) -> Answer:
    claims = schedule_claims(instance, placement) | bound_claims(instance, proof)
    optimal = claims["makespan"] == claims["lower_bound"]
    return Answer(
        **claims,
        verdict=confirm(instance, claims | {"guarantee": str(theorem.ratio), "optimal": optimal}),
        guarantee=theorem.ratio,
        algorithm=theorem.name,
        about={"theorem": theorem.reason, "bound": in_words(instance, proof)},
        checks_passed=report.passed.total(),
    )


def _run_paper_from(best: Best, run: Run) -> None:
    """The paper's search, between the best bound and the best makespan."""
    decision = run.decide(best.bound)
    if isinstance(decision, Certificate):
        solution = run.search(decision, best.makespan)
        best.offer_proof(solution.certificate or decision)
        decision = solution.placement
    best.offer_schedule(decision)


@_collecting_cycles(False)
def decide(
    instance: Instance,
    t: Amount,
    *,
    beta: Amount | str | None = None,
    algorithm: str | None = None,
    start: str = "greedy",
    seed: int | None = None,
    log: FilePath | None = None,
) -> Decision:
    """One guess of the paper's: a schedule within its ratio of t, or a certificate that OPT > t.

    `algorithm` is two-valued, improved, general or gairing. A `beta` implies general.
    """
    check_instance(instance)
    if algorithm is not None:
        arguments.check_text("algorithm", algorithm)
    arguments.check_text("start", start)
    arguments.check_log(log)
    seed = arguments.whole_seed(seed)
    problem, guess, report = reference_instance(instance), guess_in_units(instance, t), Report()
    theorem = choose_theorem(problem, algorithm, exact_beta(beta), guess)
    with checked_run(instance, paper_run(problem, theorem, start, seed), report, log) as run:
        decision = run.decide(guess)
    about = {"theorem": theorem.reason, "procedure": theorem.procedure(problem, guess)}
    about["ratio"] = str(theorem.ratio)
    if isinstance(decision, Certificate):
        claims, about["bound"] = bound_claims(instance, decision), in_words(instance, decision)
    else:
        claims = schedule_claims(instance, decision)
    return Decision(
        **claims,
        verdict=confirm(instance, claims),
        algorithm=theorem.name,
        about=about,
        checks_passed=report.passed.total(),
    )


def guess_in_units(instance: Instance, t: Amount) -> int:
    """No load lies strictly between two units, so a guess rounds down."""
    return math.floor(exact(t, "t") * instance.scale)


def exact_beta(beta: Amount | str | None) -> Fraction | None:
    if beta is None or isinstance(beta, Fraction):
        return beta
    if not isinstance(beta, str | numbers.Real | Decimal):
        raise arguments.wrong("beta", 'a number, or a ratio such as "4/7"', beta)
    if isinstance(beta, str):
        return ratio(beta, "beta")
    return Fraction(exact(beta, "beta"))


def schedule_claims(instance: Instance, placement: Sequence[int]) -> dict[str, Any]:
    return {
        "makespan": instance.amount(max(loads_of(instance, placement), default=0)),
        "assignment": dict(
            zip(instance.jobs, map(instance.machines.__getitem__, placement), strict=True)
        ),
    }


def bound_claims(instance: Instance, proof: Proof | None) -> dict[str, Any]:
    if proof is None:
        return {"lower_bound": 0, "certificate": None}
    return {
        "lower_bound": instance.amount(proof.t + 1),
        "certificate": certificate_document(instance, proof),
    }
