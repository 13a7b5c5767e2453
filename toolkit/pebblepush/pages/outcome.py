"""What the last step adds: the schedule in full, and how the usual run compares."""

from markupsafe import Markup

from pebblepush.gallery import Example
from pebblepush.instance import loads_of
from pebblepush.pages.recording import Recording
from pebblepush.pages.resources import fragment
from pebblepush.pages.speaker import Speaker
from pebblepush.solving.solver import decide, solve
from pebblepush.support.wording import number_text


def schedule_table(recording: Recording) -> Markup:
    """Every job by name, also those that the picture folds into a dedicated load."""
    if not recording.guesses:
        return Markup()
    placement = recording.guesses[recording.steps[-1].guess].speaker.board.placement
    if placement is None:
        return Markup()
    words = recording.words
    loads = loads_of(words.instance, placement)
    jobs_on: list[list[str]] = [[] for _ in loads]
    for job, v in zip(words.instance.jobs, placement, strict=True):
        jobs_on[v].append(job)
    return fragment("parts/schedule.html", words=words, loads=loads, jobs_on=jobs_on)


def usual_result(example: Example, speaker: Speaker) -> Markup:
    """What `solve --paper` or `decide` gives with the same options, and its own start."""
    instance, algorithm, beta = example.instance, example.algorithm, example.beta
    if example.t is None:
        answer = solve(instance, paper=True, algorithm=algorithm, beta=beta, seed=example.seed)
        return speaker.phrase("usual-search", makespan=number_text(answer.makespan))
    decision = decide(instance, example.t, algorithm=algorithm, beta=beta, seed=example.seed)
    if decision.makespan is None:
        return speaker.phrase("usual-proof")
    return speaker.phrase("usual-schedule", makespan=number_text(decision.makespan))
