"""`solve` and `decide`: from an instance to a verified answer."""

import gc
import math
import numbers
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.instance import Amount, Instance, check_instance
from pebblepush.instance.paper import reference_instance, relaxation
from pebblepush.interrupts import ctrl_c_deferred
from pebblepush.results.answers import Answer, Decision, confirm
from pebblepush.results.certificates import Proof
from pebblepush.results.load_bars import loads_under
from pebblepush.results.reasons import in_words
from pebblepush.solving.claims import bound_claims, schedule_claims
from pebblepush.solving.endings import RATIO_WITH_RULES, answer_with_rules, require_schedule
from pebblepush.solving.moving import Plan, with_few_moves
from pebblepush.solving.paper import checked_run, choose_theorem, paper_run, start_by
from pebblepush.support import arguments
from pebblepush.support.exact import Load, exact, ratio
from pebblepush.support.or_tools import require_or_tools
from pebblepush.support.output import FilePath
from pebblepush.tighten.best import Best
from pebblepush_reference.certificate import Certificate
from pebblepush_reference.choices import Choices, as_in
from pebblepush_reference.events import Event, Guess, Pushed
from pebblepush_reference.invariants import Report
from pebblepush_reference.preliminaries import Reduced
from pebblepush_reference.search import Run
from pebblepush_reference.theorems import Theorem, best_theorem

ALWAYS_RUN_PAPER_UP_TO = 10_000
"""Above this many jobs, an answer that meets the ratio already is not put through the paper."""
SHARE_BEFORE_VERIFYING = 0.9
SHARE_BEFORE_MOVING = 0.5
"""Of the time limit. The rest is for sparing moves from a plan."""

Progress = Callable[[Load, Load], None]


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
    deadline: Amount | None = None,
    from_plan: Any = None,
    algorithm: str | None = None,
    beta: Amount | str | None = None,
) -> Answer:
    """A schedule and a lower bound, both confirmed by the verifier before they are returned.

    `paper` runs the paper alone, with `algorithm` and `beta` as for `decide`.

    Otherwise both sides are tightened until they meet, `time_limit`
    seconds pass or Ctrl-C is pressed, and `progress` hears each new makespan and bound. With a
    `gap` of 0.01, a makespan within 1% of the bound ends the tightening too.

    Any schedule within a `deadline` is good enough. `from_plan` is a schedule in any form that
    `audit` takes, and the answer moves few jobs from it. Raises InfeasibleError if no schedule
    obeys the rules and the deadline, and UndecidedError if that stays open.
    """
    check_instance(instance)
    arguments.check_flag("paper", paper)
    arguments.check_text("start", start)
    arguments.check_log(log)
    arguments.check_progress(progress)
    time_limit = arguments.seconds(time_limit)
    gap = arguments.relative_gap(gap)
    seed = arguments.whole_seed(seed)
    if paper and (deadline is not None or from_plan is not None):
        raise InputError("the paper alone takes no deadline and no plan; `decide` runs one guess")
    if algorithm is not None:
        arguments.check_text("algorithm", algorithm)
    if paper:
        return _solve_by_paper(instance, algorithm, exact_beta(beta), start, seed, log)
    if algorithm not in (None, "auto") or beta is not None:
        raise InputError("algorithm and beta choose among the paper's theorems, so they need paper")
    goal = None if deadline is None else deadline_in_units(instance, deadline)
    if progress is not None:
        progress = _collecting_cycles(gc.isenabled())(progress)  # the caller's code may form some
    if from_plan is None:
        return solve_from(instance, [], time_limit, start, seed, log, progress, gap, goal)
    try:
        plan = Plan.read(instance, from_plan)
    except InputError as error:
        raise InputError(f"from plan: {error}") from None
    ends = time.monotonic() + SHARE_BEFORE_VERIFYING * time_limit
    seconds = SHARE_BEFORE_MOVING * time_limit
    answer = solve_from(instance, plan.as_known(), seconds, start, seed, log, progress, gap, goal)
    return with_few_moves(instance, answer, plan, gap, goal, ends, seed or 0)


@_collecting_cycles(False)
def _solve_by_paper(
    instance: Instance,
    algorithm: str | None,
    beta: Fraction | None,
    start: str,
    seed: int | None,
    log: FilePath | None,
) -> Answer:
    problem = reference_instance(instance)
    theorem, report = choose_theorem(problem, algorithm, beta), Report()
    unchecked = paper_run(problem, theorem, start, seed)
    steps: Counter[type] = Counter()

    def tally(event: Event) -> None:
        steps[type(event)] += 1
        unchecked.emit(event)

    with checked_run(instance, Run(problem, theorem, unchecked.choices, tally), report, log) as run:
        solution = run.search()
    answer = verified_answer(instance, solution.placement, solution.certificate, theorem, report)
    counts = f"guesses: {steps[Guess]:,}; pushes: {steps[Pushed]:,}"
    return evolve(answer, about=answer.about | {"steps": counts})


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
    goal: int | None = None,
    marks: Sequence[int] = (),
) -> Answer:
    """The tightened `solve`, which does no worse than any of the `known` placements.

    With a `goal`, it ends as soon as it has a schedule within that load, and raises without one.
    With `marks`, it ends once it knows of each load whether some schedule is below it.
    """
    with ctrl_c_deferred():
        require_or_tools()
        from pebblepush.tighten.clock import Clock
        from pebblepush.tighten.loop import tighten  # numpy and OR-Tools

    started, seconds = time.monotonic(), arguments.seconds(time_limit)
    problem = relaxation(instance) if log is None else reference_instance(instance)
    first = start_by(start, seed)(Reduced(problem.base_load, {}, dict(enumerate(problem.jobs))))
    best = Best(instance, list(first.values()), progress, gap)
    best.goal, best.marks = goal, marks
    for placement in known:
        best.offer_schedule(placement)
    clock = Clock(problem, best.placement, seconds, started)
    if instance.rules is not None:
        stopped = tighten(problem, best, RATIO_WITH_RULES, clock, seed or 0)
        require_schedule(best, stopped)
        return answer_with_rules(best, stopped)
    theorem, report = best_theorem(problem), Report()
    stopped = tighten(problem, best, theorem.ratio, clock, seed or 0)
    is_small = len(instance.jobs) <= ALWAYS_RUN_PAPER_UP_TO
    if is_small or log is not None or not best.meets(theorem.ratio):
        from_best = Run(problem, theorem, Choices(as_in(best.placement)))
        with checked_run(instance, from_best, report, log) as run:
            _run_paper_from(best, run)
    require_schedule(best, stopped)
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
        loads=loads_under(instance, placement),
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


def deadline_in_units(instance: Instance, deadline: Amount) -> int:
    """With speeds, it may be a fraction that is no decimal."""
    if isinstance(deadline, Fraction) and deadline >= 0:
        return math.floor(deadline * instance.scale)
    return math.floor(exact(deadline, "deadline") * instance.scale)


def exact_beta(beta: Amount | str | None) -> Fraction | None:
    if beta is None or isinstance(beta, Fraction):
        return beta
    if not isinstance(beta, str | numbers.Real | Decimal):
        raise arguments.wrong("beta", 'a number, or a ratio such as "4/7"', beta)
    if isinstance(beta, str):
        return ratio(beta, "beta")
    return Fraction(exact(beta, "beta"))
