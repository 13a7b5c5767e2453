"""The gallery as a folder of pages, whose index is the tour."""

from collections.abc import Iterator
from typing import Any

from pebblepush.pages.glossary import marked_up, terms_in
from pebblepush.pages.lessons import Lesson, lessons
from pebblepush.pages.page import family_of, instance_data, page_of, with_glossary
from pebblepush.pages.picture import Frame
from pebblepush.pages.recording import Recording
from pebblepush.pages.resources import fragment
from pebblepush.pages.running import record_run

TITLE = "A tour of the algorithm"
SCRIPTS = ["elements.js", "tips.js", "layout.js", "drawing.js", "tour.js"]
STYLES = ["base.css", "picture.css", "tour.css"]


def gallery_pages() -> Iterator[tuple[str, str]]:
    """Each page's file name and text. The index comes last, so that its links are never dead."""
    pictures = []
    for lesson in lessons():
        shown = lesson.example
        recorded = record_run(shown)
        pictures.append(_picture(lesson, recorded.recording))
        html = page_of(recorded, shown.title, shown.point, lesson, is_in_gallery=True)
        yield f"{lesson.name}.html", html
    body = fragment("tour.html", title=TITLE, lessons=lessons(), pictures=pictures, mark=marked_up)
    yield "index.html", with_glossary(TITLE, body, {"pictures": pictures}, SCRIPTS, STYLES)


def _picture(lesson: Lesson, recording: Recording) -> dict[str, Any]:
    """The picture of the step that makes the lesson's point."""
    moment = lesson.moment_in(recording)
    frame: Frame = {}
    guess = recording.steps[moment].guess
    for step in recording.steps[: moment + 1]:
        if step.guess == guess:
            frame |= step.changes
    marks = recording.steps[moment].marks
    if "room" in terms_in("".join(lesson.paragraphs), also=[]):
        marks = marks | {"room": True}
    return instance_data(recording) | {
        "frame": frame,
        "marks": marks,
        "family": family_of(recording.guesses[guess]),
        "step": moment + 1,
    }
