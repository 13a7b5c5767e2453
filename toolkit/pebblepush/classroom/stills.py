"""A recorded run without its page: one step as a figure, or every step as plain text."""

import re
import textwrap
from collections.abc import Iterator

from markupsafe import Markup

from pebblepush.classroom.figures.layout import figure_of
from pebblepush.classroom.figures.shapes import Figure
from pebblepush.errors import InputError
from pebblepush.pages.outcome import schedule_table
from pebblepush.pages.picture import Frame
from pebblepush.pages.recording import MOST_JOBS, MOST_MACHINES, Recording, Step
from pebblepush.pages.running import Recorded
from pebblepush.support.wording import printable

BLOCK_END = re.compile(r"</(?:p|li|tr|h\d|div|caption|summary)>")
CELL_END = re.compile(r"</t[dh]>")
WIDTH = 100


def plain(html: str) -> str:
    return Markup(html).striptags()


def step_to_draw(recorded: Recorded) -> int:
    """The refused step if there is one, else the first push, and else the last step."""
    steps = recorded.recording.steps
    if recorded.fault is None:
        for at in range(recorded.first_step, len(steps)):
            if steps[at].scene.kind == "pushed":
                return at + 1
    return len(steps)


def figure_at(recording: Recording, number: int) -> Figure:
    """Steps count from 1, as on the page."""
    if not recording.is_drawn:
        raise InputError(f"a figure shows {MOST_MACHINES} machines and {MOST_JOBS} jobs at most")
    if not 1 <= number <= len(recording.steps):
        raise InputError(f"--step: this run has the steps 1 to {len(recording.steps):,}")
    step = recording.steps[number - 1]
    frame: Frame = {}
    for earlier in recording.steps[:number]:
        if earlier.guess == step.guess:
            frame |= earlier.changes
    if not frame or not step.marks:
        raise InputError(f"step {number} comes before any guess, so it has no picture")
    caption = plain(step.scene.told.sentence)
    order = recording.machine_order()
    return figure_of(recording.words.instance, order, frame, step.marks, caption)


def trace(recorded: Recorded, title: str) -> str:
    recording = recorded.recording
    lines = [f"{title}: {recorded.about}", *textwrap.wrap(plain(recorded.opening), WIDTH)]
    for number, step in enumerate(recording.steps, start=1):
        if step.scene.kind == "guess":
            lines.append("")
        if step.left_out:
            lines.append(f"{'...':>5}  steps checked but left out: {step.left_out:,}")
        indent = f"{number:>5}  "
        for paragraph in _paragraphs(step):
            lines += textwrap.wrap(
                paragraph, WIDTH, initial_indent=indent, subsequent_indent=" " * len(indent)
            )
            indent = " " * len(indent)
    if recorded.fault is None:
        ending = [plain(recorded.comparison), *_blocks(schedule_table(recording))]
        for paragraph in ending:
            lines += textwrap.wrap(paragraph, WIDTH)
    if recording.left_out:
        lines.append(f"Steps left out, as the run is large: {recording.left_out:,}")
    if recorded.fault is not None:
        # The fault itself is in the log's step numbers and units, which are not the trace's.
        lines.append(f"REJECTED: see step {len(recording.steps)}")
    return "".join(printable(line) + "\n" for line in lines)


def _paragraphs(step: Step) -> Iterator[str]:
    scene = step.scene
    yield plain(scene.told.sentence)
    if scene.kind == "refused":
        yield plain(scene.told.why)
    if scene.kind != "question":  # its detail is the buttons of a quiz
        yield from _blocks(scene.detail)
        yield from _blocks(scene.sheet)
    yield step.verdict


def _blocks(html: str) -> Iterator[str]:
    """Each paragraph, item or row as one text."""
    for block in BLOCK_END.split(str(html)):
        yield plain(CELL_END.sub(" | ", block)).strip(" |")
