"""The lessons of text/lessons.toml: the gallery's examples in the order in which they teach."""

from collections.abc import Sequence
from functools import cache

from attrs import frozen
from markupsafe import Markup

from pebblepush.gallery import Example, example
from pebblepush.pages.glossary import marked_up
from pebblepush.pages.recording import Recording
from pebblepush.pages.resources import texts


@frozen
class Lesson:
    """`moment` is the kind of step that makes the lesson's point, which `caption` puts in words."""

    number: int
    name: str
    example: Example
    chapter: str | None
    paragraphs: Sequence[Markup]
    moment: str
    caption: Markup

    def moment_in(self, recording: Recording) -> int:
        return [step.scene.kind for step in recording.steps].index(self.moment)


@cache
def lessons() -> Sequence[Lesson]:
    found = []
    for number, (name, entry) in enumerate(texts("lessons").items(), start=1):
        paragraphs = [marked_up(paragraph) for paragraph in entry["text"].split("\n\n")]
        caption = marked_up(entry["caption"])
        chapter = entry.get("chapter")
        found.append(
            Lesson(number, name, example(name), chapter, paragraphs, entry["moment"], caption)
        )
    return found


def lesson_about(shown: Example) -> Lesson | None:
    """None if anything about the example has been changed, as the run may then differ."""
    return next((lesson for lesson in lessons() if lesson.example == shown), None)
