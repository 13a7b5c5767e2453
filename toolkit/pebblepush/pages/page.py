"""Run an example, and put its recording into one self-contained page."""

import base64
import hashlib
from importlib.resources import files
from typing import Any

import jinja2
from attrs import field, frozen

from pebblepush.answers import confirm
from pebblepush.errors import InvariantError
from pebblepush.gallery import Example
from pebblepush.instance import Instance
from pebblepush.pages import recording
from pebblepush.pages.endings import certificate_sum, load_chart
from pebblepush.paper import choose_theorem, paper_run, reference_instance
from pebblepush.solver import (
    bound_claims,
    exact_beta,
    guess_in_units,
    schedule_claims,
    verified_answer,
)
from pebblepush.step_log import describe
from pebblepush_reference.certificate import Certificate
from pebblepush_reference.events import Event
from pebblepush_reference.invariants import Violation
from pebblepush_reference.search import Decision, Run, Solution
from pebblepush_verifier import InputError

MAX_JOBS, MAX_GUESSES = 20_000, 200


@frozen
class _RememberingRun(Run):
    decisions: list[Decision] = field(factory=list)

    def decide(self, t: int) -> Decision:
        self.decisions.append(decision := super().decide(t))
        return decision


def page(example: Example) -> str:
    instance = example.instance
    if max(len(instance.jobs), len(instance.machines)) > MAX_JOBS:
        raise InputError(
            f"explain takes {MAX_JOBS:,} jobs and machines at most; `solve --log` has no limit"
        )
    problem, t = (
        reference_instance(instance),
        None if example.t is None else guess_in_units(instance, example.t),
    )
    if t is None and (sum(instance.weights) + sum(instance.dedicated)).bit_length() > MAX_GUESSES:
        raise InputError(f"the search would take over {MAX_GUESSES} guesses; choose one with --t")
    theorem = choose_theorem(problem, example.algorithm, exact_beta(example.beta), t or 0)
    record, plain = (
        recording.Recording(instance, problem),
        paper_run(problem, theorem, example.start, example.seed),
    )

    def emit(event: Event) -> None:
        record(event)
        plain.emit(event)

    run = _RememberingRun(problem, theorem, plain.choices, emit)
    try:
        outcome = run.search() if t is None else run.decide(t)
    except Violation as violation:
        raise InvariantError(describe(instance, violation.check)) from violation
    for guess, decision in zip(record.guesses, run.decisions, strict=True):
        guess |= _ending(instance, decision)
    verdict, last = record.guesses[-1]["verdict"], [len(record.guesses) - 1]
    if isinstance(outcome, Solution):
        verdict = verified_answer(
            instance, outcome.placement, outcome.certificate, theorem, record.report
        ).verdict
        last = [
            g
            for g, decision in enumerate(run.decisions)
            if decision is outcome.placement or decision is outcome.certificate
        ]
    data = {
        "machines": list(instance.machines) if record.is_drawn else [],
        "order": record.machine_order(),
        "guesses": [
            {key: guess[key] for key in ("first", "potential")} for guess in record.guesses
        ],
        "steps": record.steps,
        "sources": record.sources,
        "last": last,
    }
    return _render(
        example=example,
        theorem=theorem,
        record=record,
        verdict=verdict,
        data=data,
        limits=recording,
    )


def _ending(instance: Instance, decision: Decision) -> dict[str, Any]:
    if isinstance(decision, Certificate):
        return certificate_sum(instance, decision) | {
            "verdict": confirm(instance, bound_claims(instance, decision))
        }
    return load_chart(instance, decision) | {
        "verdict": confirm(instance, schedule_claims(instance, decision))
    }


def _render(**values: Any) -> str:
    """The page's policy lets only its own script run, and lets nothing be fetched."""

    def asset(name: str) -> str:
        return (files("pebblepush.pages") / name).read_text("utf-8")

    script = asset("drawing.js") + asset("stepping.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    return environment.from_string(asset("page.html")).render(
        script=script, digest=digest, style=asset("page.css"), **values
    )
