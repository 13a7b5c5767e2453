"""From a search's trials to what is reported, by way of the verifier."""

from fractions import Fraction
from typing import NoReturn

from attrs import field, frozen

from pebblepush.instance import Instance
from pebblepush.results.answers import Answer
from pebblepush.solving.solver import solve_from
from pebblepush.support.exact import Load
from pebblepush.support.wording import number_text
from pebblepush.testing.checks import compare, ratio_error, validity_error
from pebblepush.testing.optimum import Bracket, makespan_of
from pebblepush.testing.pasting import invitation, name_of, regression_test
from pebblepush.testing.trials import Crashed, Examiner, Invalid, Measured, Trial, ratio_of

MOST_HANDED_TO_THE_SOLVER = 20
SECONDS_FOR_AN_OPEN_INSTANCE = 0.5
SECONDS_FOR_EVIDENCE = 5.0


@frozen(kw_only=True)
class Summary:
    """What a search saw. On `open` of the instances `tried`, the optimum was not pinned down.

    The rest is the worst case. On `instance` the scheduler's `schedule` has this `makespan`, which
    is `worst_ratio` times that of `evidence`. The verifier has confirmed both.
    """

    tried: int
    open: int
    worst_ratio: Fraction
    instance: Instance
    schedule: dict[str, str] = field(repr=False)
    makespan: Load
    evidence: Answer = field(repr=False)

    def __str__(self) -> str:
        return "\n".join(f"{label:<13}{text}" for label, text in summary_lines(self).items())


def summary_lines(summary: Summary) -> dict[str, str]:
    best = number_text(summary.evidence.makespan)
    against = f"the optimum is {best}" if summary.evidence.optimal else f"{best} can be reached"
    makespan = number_text(summary.makespan)
    return {
        "tried": f"{summary.tried:,} instances, of which {summary.open:,} stayed open",
        "worst ratio": f"{summary.worst_ratio}: the makespan is {makespan}, and {against}",
        "instance": repr(summary.instance),
        "schedule": str(summary.schedule),
        "best": str(summary.evidence.assignment),
    }


def badness(trial: Measured) -> tuple[Fraction, bool, int]:
    """Of two instances with one ratio, the smaller is the better example, unless it is empty."""
    return trial.ratio, bool(trial.instance.jobs), -len(trial.instance.jobs)


def narrow_open_trials(examiner: Examiner) -> None:
    """Give the solver those open instances that could hide the worst ratios."""
    still_open = [trial for trial in examiner.measured() if examiner.is_open(trial)]
    still_open.sort(key=lambda trial: -ratio_of(trial.makespan, trial.optimum.bound))
    for trial in still_open[:MOST_HANDED_TO_THE_SOLVER]:
        instance = trial.instance
        answer = solve_from(instance, [trial.optimum.placement], SECONDS_FOR_AN_OPEN_INSTANCE)
        number = {machine: v for v, machine in enumerate(instance.machines)}
        placement = [number[answer.assignment[job]] for job in instance.jobs]
        bound = max(trial.optimum.bound, int(Fraction(answer.lower_bound) * instance.scale))
        examiner.narrow(trial, Bracket(bound, makespan_of(instance, placement), placement))


def summarise(examiner: Examiner, worst: Measured) -> Summary:
    """Raises SchedulerError if the worst case, once verified, is above the claimed ratio."""
    instance = worst.instance
    comparison = compare(instance, worst.placement, [worst.optimum.placement], SECONDS_FOR_EVIDENCE)
    claimed = examiner.claimed
    if claimed is not None and max(comparison.ratio, worst.ratio) > claimed:
        examiner.on_failure(instance)
        raise ratio_error(
            instance, worst.schedule, comparison, claimed, name_of(examiner.scheduler)
        )
    return Summary(
        tried=examiner.tried(),
        open=sum(map(examiner.is_open, examiner.measured())),
        worst_ratio=comparison.ratio,
        instance=instance,
        schedule=comparison.schedule,
        makespan=comparison.makespan,
        evidence=comparison.evidence,
    )


def report_breakdown(examiner: Examiner, trial: Crashed | Invalid) -> NoReturn:
    """A scheduler's own exception is raised as it is, with the instance in a note."""
    name = name_of(examiner.scheduler)
    examiner.on_failure(trial.instance)
    if isinstance(trial, Invalid):
        raise validity_error(trial.instance, trial.schedule, name)
    test = regression_test(trial.instance, name)
    trial.error.add_note(f"The scheduler raised this on {trial.instance!r}{invitation(test)}")
    raise trial.error


def conclude(examiner: Examiner, worst: Trial) -> Summary:
    if isinstance(worst, Measured):
        return summarise(examiner, worst)
    report_breakdown(examiner, worst)
