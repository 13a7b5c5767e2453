"""Put a recorded run into one page that needs no other file."""

import json
from typing import Any

from attrs import asdict
from markupsafe import Markup

from pebblepush.gallery import Example
from pebblepush.pages import recording as limits
from pebblepush.pages.checks import Claims
from pebblepush.pages.glossary import marked_up, terms_in, with_symbols_marked
from pebblepush.pages.lessons import Lesson, lesson_about, lessons
from pebblepush.pages.listings import listing
from pebblepush.pages.outcome import schedule_table
from pebblepush.pages.recording import GuessRecord, Recording, Step
from pebblepush.pages.resources import document, fragment, script_data
from pebblepush.pages.running import Recorded, record_run
from pebblepush_reference.events import Scheduled

SCRIPTS = ["elements.js", "tips.js", "layout.js", "drawing.js", "panels.js", "stepping.js"]
PICTURE_TERMS = ["guess", "target", "dedicated"]
STYLES = ["base.css", "picture.css", "page.css"]


def page(example: Example) -> str:
    return page_of(record_run(example), example.title, example.point, lesson_about(example))


def page_of(
    recorded: Recorded,
    title: str,
    point: str = "",
    lesson: Lesson | None = None,
    is_in_gallery: bool = False,
) -> str:
    """Only a page in the gallery's folder can link to the tour and to the other lessons."""
    recording = recorded.recording
    claims = Claims(recording.words)
    steps = [_step_data(step, claims) for step in recording.steps]
    if lesson is not None:
        steps[lesson.moment_in(recording)]["lesson"] = lesson.caption
    data = {
        **instance_data(recording),
        "judge": recorded.judge,
        "opensAt": recorded.first_step,
        "guesses": [_guess_data(guess) for guess in recording.guesses],
        "steps": steps,
        "claims": [asdict(claim) for claim in claims.claims],
    }
    figures = dict.fromkeys(step["line"].partition(".")[0] for step in steps if step["line"])
    body = fragment(
        "run.html",
        title=title,
        point=point,
        recorded=recorded,
        recording=recording,
        has_rocks=any(guess.speaker.board.all_rocks for guess in recording.guesses),
        schedule=Markup() if recorded.fault else schedule_table(recording),
        lesson=lesson,
        lessons=lessons() if is_in_gallery else [],
        listings=[listing(key) for key in figures],
        items=claims.items.values(),
        limits=limits,
        families=dict.fromkeys(map(family_of, recording.guesses)),
        mark=marked_up,
        symbols=with_symbols_marked,
    )
    return with_glossary(title, body, data, SCRIPTS, STYLES)


def with_glossary(
    title: str, body: Markup, data: dict[str, Any], scripts: list[str], styles: list[str]
) -> str:
    """The whole document, with the meaning of each term that it uses."""
    terms = terms_in(str(body) + json.dumps(data), also=PICTURE_TERMS)
    data = data | {"terms": [{"key": key} | asdict(term) for key, term in terms.items()]}
    return document(
        "document.html", scripts, styles, title=title, body=body, data=script_data(data)
    )


def instance_data(recording: Recording) -> dict[str, Any]:
    """What a picture needs to know of the instance."""
    instance = recording.words.instance
    if not recording.is_drawn:
        return {"machines": [], "order": [], "jobs": []}
    jobs = [
        {"name": name, "machines": list(machines)}
        for name, machines in zip(instance.jobs, instance.eligible, strict=True)
    ]
    return {"machines": list(instance.machines), "order": recording.machine_order(), "jobs": jobs}


def family_of(guess: GuessRecord) -> str:
    """Which legend a guess's pictures need."""
    board = guess.speaker.board
    if board.is_general:
        return "general"
    return "two-valued" if board.is_two_valued else board.procedure


def _guess_data(guess: GuessRecord) -> dict[str, object]:
    if guess.ending is None:
        outcome = "unfinished"
    else:
        outcome = "succeeded" if isinstance(guess.ending, Scheduled) else "refuted"
    return {
        "first": guess.first_step,
        "family": family_of(guess),
        "t": guess.speaker.words.load(guess.t),
        "procedure": guess.procedure,
        "pushes": guess.speaker.board.pushes,
        "outcome": outcome,
    }


def _step_data(step: Step, claims: Claims) -> dict[str, Any]:
    scene = step.scene
    checks = claims.listed(step.checks)
    return {
        "guess": step.guess,
        "kind": scene.kind,
        "item": scene.told.item,
        "sentence": scene.told.sentence,
        "why": scene.told.why,
        "line": step.line,
        "detail": scene.detail,
        "sheet": scene.sheet,
        "verdict": step.verdict,
        "leftOut": step.left_out,
        "potential": step.potential,
        "changes": step.changes,
        "marks": step.marks,
        "checks": checks,
        "moreChecks": len(step.checks) - len(checks),
    }
