"""Run the reference on an example, and record it with the verifier's word on each ending."""

from attrs import field, frozen
from markupsafe import Markup

from pebblepush.errors import InputError, InvariantError
from pebblepush.gallery import Example
from pebblepush.instance import Instance
from pebblepush.instance.paper import reference_instance
from pebblepush.logs.step_log import describe
from pebblepush.pages.opening import STARTS_TO_TRY, Opening, Plan, choose_opening, plans
from pebblepush.pages.outcome import usual_result
from pebblepush.pages.recording import MOST_GUESSES, Recording, is_small_enough_to_draw
from pebblepush.results.answers import confirm
from pebblepush.solving.claims import bound_claims, schedule_claims
from pebblepush.solving.paper import choose_theorem
from pebblepush.solving.solver import exact_beta, guess_in_units, verified_answer
from pebblepush_reference.certificate import Certificate
from pebblepush_reference.events import Event
from pebblepush_reference.instance import Instance as Problem
from pebblepush_reference.instance import Load
from pebblepush_reference.invariants import Violation
from pebblepush_reference.search import Decision, Run, Solution
from pebblepush_reference.theorems import Theorem

MOST_JOBS_AT_ALL = 20_000


@frozen
class Recorded:
    """`about` says what ran, and `opening` how its start was chosen.

    `judge` introduces the verdicts of the steps. `first_step` begins the guess most worth seeing.
    `comparison` sets the result beside the usual one, if this run is not the usual one.
    """

    recording: Recording
    about: str
    judge: str
    opening: Markup
    first_step: int = 0
    fault: str | None = None
    comparison: Markup = field(factory=Markup)


@frozen
class _RememberingRun(Run):
    decisions: list[Decision] = field(factory=list)

    def decide(self, t: Load) -> Decision:
        decision = super().decide(t)
        self.decisions.append(decision)
        return decision


def check_size(instance: Instance) -> None:
    if max(len(instance.jobs), len(instance.machines)) > MOST_JOBS_AT_ALL:
        raise InputError(
            f"explain takes {MOST_JOBS_AT_ALL:,} jobs and machines at most; "
            "`solve --log` and `replay` have no such limit"
        )


def record_run(example: Example) -> Recorded:
    instance = example.instance
    check_size(instance)
    t = None if example.t is None else guess_in_units(instance, example.t)
    total_weight = sum(instance.weights) + sum(instance.dedicated)
    if t is None and total_weight.bit_length() > MOST_GUESSES:
        raise InputError(f"the search would take over {MOST_GUESSES} guesses; choose one with --t")
    problem = reference_instance(instance)
    theorem = choose_theorem(problem, example.algorithm, exact_beta(example.beta), t or 0)

    opening = _opening(example, problem, theorem, t)
    recording = Recording(instance, favourite=opening.guess)
    _run_and_verify(instance, opening.plan.run(problem, example.seed), t, recording)
    ran = opening.plan.theorem
    return Recorded(
        recording,
        about=f"{ran.name}, ratio {ran.ratio}",
        judge="A separate program, the verifier, confirms it:",
        opening=_how_chosen(example, theorem, opening, recording),
        first_step=recording.guesses[opening.guess].first_step,
        comparison=_comparison(example, theorem, opening.plan, recording),
    )


def _opening(example: Example, problem: Problem, theorem: Theorem, t: Load | None) -> Opening:
    """Whatever the example gives is kept."""
    if not is_small_enough_to_draw(example.instance):
        return Opening(Plan(theorem, example.start or "greedy"), guess=0, has_push=False)
    if example.start is not None:
        return choose_opening(problem, [Plan(theorem, example.start)], t, example.seed)
    is_free = t is None and example.algorithm is None and example.beta is None
    return choose_opening(problem, plans(problem, theorem, is_free), t, example.seed)


def _run_and_verify(instance: Instance, plain: Run, t: Load | None, recording: Recording) -> None:
    def emit(event: Event) -> None:
        recording(event)
        plain.emit(event)

    run = _RememberingRun(plain.instance, plain.theorem, plain.choices, emit)
    try:
        outcome = run.search() if t is None else run.decide(t)
    except Violation as violation:
        raise InvariantError(describe(instance, violation.check)) from violation
    for guess, decision in zip(recording.guesses, run.decisions, strict=True):
        if isinstance(decision, Certificate):
            claims = bound_claims(instance, decision)
        else:
            claims = schedule_claims(instance, decision)
        recording.steps[guess.last_step].verdict = str(confirm(instance, claims))
    if isinstance(outcome, Solution):
        answer = verified_answer(
            instance, outcome.placement, outcome.certificate, run.theorem, recording.report
        )
        recording.steps[-1].verdict = str(answer.verdict)


def _how_chosen(example: Example, best: Theorem, opening: Opening, recording: Recording) -> Markup:
    if not recording.is_drawn:
        return Markup()
    phrase = recording.guesses[opening.guess].speaker.phrase
    if not opening.has_push:
        return phrase("no-push-found" if example.start is None else "no-push")
    sentences = []
    if example.start is None:
        name = opening.plan.start
        sentences.append(phrase("chosen-start", start=STARTS_TO_TRY[name], name=name))
    ran = opening.plan.theorem
    if ran != best:
        key = "chosen-gairing" if ran.algorithm == "gairing" else "chosen-beta"
        sentences.append(phrase(key, best=best.algorithm))
    if example.t is None:
        sentences.append(phrase("chosen-guess"))
    return Markup(" ").join(sentences)


def _comparison(example: Example, best: Theorem, plan: Plan, recording: Recording) -> Markup:
    if example.start is not None or plan == Plan(best, "greedy"):
        return Markup()
    speaker = recording.speaker
    sentences = [speaker.phrase("poor-start")]
    if plan.theorem != best:
        sentences.append(speaker.phrase("weaker-promise"))
    return Markup(" ").join([*sentences, usual_result(example, speaker)])
