"""explain and gallery."""

import os
from typing import Any

import click
from click.core import ParameterSource
lazy from attrs import evolve

from pebblepush.cli import common
lazy from pebblepush.classroom import stills
lazy from pebblepush.classroom.figures.svg import svg
lazy from pebblepush.classroom.figures.tikz import tikz
lazy from pebblepush.classroom.marking import mark, record_marked
lazy from pebblepush.classroom.submitted import is_log, is_typed_run
lazy from pebblepush.classroom.typed_runs import read_typed_run
lazy from pebblepush.gallery import Example, examples
lazy from pebblepush.pages.lessons import lessons
lazy from pebblepush.pages.page import page, page_of
lazy from pebblepush.pages.running import Recorded, record_run
lazy from pebblepush.pages.tour import gallery_pages
lazy from pebblepush.pages.watching import record_log
lazy from pebblepush.support.exact import amount
lazy from pebblepush.support.output import json_text, write_text

FIGURE_SUFFIXES = (".svg", ".tex", ".tikz")


@click.command()
@common.instance_argument
@common.output_option(
    "A page (.html), a figure of one step (.svg, or TikZ as .tex), or a trace (.txt).",
    ".html .htm .svg .tex .tikz .txt",
    required=True,
)
@click.option("--step", type=int, metavar="N", help="The step to draw. By default, a push.")
@click.option("--t", metavar="T", help="Show this one guess, not the whole search.")
@common.theorem_options
@click.option(
    "--start",
    metavar=common.STARTS,
    help="Where the pebbles start. By default, somewhere that leads to a push.",
)
@click.option("--seed", type=int, help="Draw every open choice at random, from this seed.")
@common.reading_options
def explain(path: str, output: str, step: int | None, **options: Any) -> None:
    """Write a page that steps through a real run of the paper, and works offline.

    INSTANCE may be gallery:NAME, which brings its own guess and start. It may also be a step log
    or a typed run, which is shown up to the first step that the paper does not allow.

    Example: pebblepush explain gallery:rule-2 -o page.html
    """
    if step is not None and not output.lower().endswith(FIGURE_SUFFIXES):
        raise click.UsageError(
            "--step chooses the step of a figure, so it needs -o FILE.svg or .tex"
        )
    source = click.get_current_context().get_parameter_source
    given = [name for name in options if source(name) != ParameterSource.DEFAULT]
    is_typed = options["format"] is None and is_typed_run(path)
    if not (is_typed or is_log(path)):
        _explain_instance(_example(path, output, options, given), output, step)
    elif given:
        option = "--" + given[0].replace("_", "-")
        kind = "typed run" if is_typed else "step log"
        raise click.UsageError(f"{option}: {path} is a {kind}, whose run is already decided")
    else:
        _explain_run(path, is_typed, output, step)
    common.say(f"wrote {output}")


def _example(path: str, output: str, options: dict[str, Any], given: list[str]) -> Example:
    of_the_run = ("t", "beta", "algorithm", "start", "seed")
    reading = {name: value for name, value in options.items() if name not in of_the_run}
    changes = {name: options[name] for name in of_the_run if name in given}
    if "t" in changes:
        changes["t"] = amount(changes["t"], "--t")
    instance = common.load(path, reading, output)
    if "start" in changes:
        changes["start"] = common.load_start(changes["start"], instance, output)
    shown = common.gallery_example(path)
    if shown is None:
        shown = Example(os.path.basename(path), "", instance, start=None)
    changed = evolve(shown, instance=instance, **changes)
    if changed != shown:
        changed = evolve(changed, point="")  # it describes the example's own run
    return changed


def _explain_instance(example: Example, output: str, step: int | None) -> None:
    with common.saving_reproducer(example.instance):
        if _is_page(output):
            write_text(output, page(example))
        else:
            write_text(output, _still(record_run(example), example.title, output, step))


def _explain_run(path: str, is_typed: bool, output: str, step: int | None) -> None:
    """A refused step is what the page is for, so it does not change the exit code."""
    common.check_outputs([path], [output])
    if is_typed:
        typed = read_typed_run(path)
        common.check_outputs(filter(None, [typed.source]), [output])
        recorded = record_marked(mark(typed))
    else:
        recorded = record_log(path)
    title = os.path.basename(path)
    if _is_page(output):
        write_text(output, page_of(recorded, title))
    else:
        write_text(output, _still(recorded, title, output, step))
    if recorded.fault is not None:
        common.say(f"REJECTED: {recorded.fault}")


def _is_page(output: str) -> bool:
    return not output.lower().endswith((*FIGURE_SUFFIXES, ".txt"))


def _still(recorded: Recorded, title: str, output: str, step: int | None) -> str:
    """The trace or the figure, as the output's suffix asks."""
    if output.lower().endswith(".txt"):
        return stills.trace(recorded, title)
    number = stills.step_to_draw(recorded) if step is None else step
    figure = stills.figure_at(recorded.recording, number)
    common.say(f"step {number} of {len(recorded.recording.steps)}: {figure.caption}")
    return svg(figure) if output.lower().endswith(".svg") else tikz(figure)


@click.command()
@click.option("-o", "--output", metavar="FOLDER", help="Write the tour, and each example's page.")
def gallery(output: str | None) -> None:
    """List the named examples. Any command takes gallery:NAME as its instance.

    With -o, FOLDER/index.html is a tour of the algorithm, which leads through all the examples.

    Example: pebblepush gallery -o pages
    """
    if output is not None:
        _write_gallery(output)
    for lesson in lessons():
        common.say(f"gallery:{lesson.name:<16}{lesson.example.title}")
    if output is not None:
        common.say(f"wrote {os.path.join(output, 'index.html')}: open it to begin")


def _write_gallery(folder: str) -> None:
    os.makedirs(folder, exist_ok=True)
    for name, shown in examples().items():
        common.emit(json_text(shown.instance.to_document()), os.path.join(folder, f"{name}.json"))
    for file_name, html in gallery_pages():
        write_text(os.path.join(folder, file_name), html)


COMMANDS = [explain, gallery]
