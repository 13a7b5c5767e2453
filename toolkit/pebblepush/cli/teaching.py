"""explain and gallery."""

import os
from typing import Any

import click
from click.core import ParameterSource

from pebblepush.cli import common


@click.command()
@common.instance_argument
@common.output_option("The page to write.", required=True)
@click.option("--t", "guess", metavar="T", help="Show this one guess, not the whole search.")
@common.theorem_options
@common.choice_options
@common.reading_options
def explain(
    path: str,
    output: str,
    guess: str | None,
    beta: str | None,
    algorithm: str,
    start: str,
    seed: int | None,
    **reading: Any,
) -> None:
    """Write a page that steps through a real run of the paper, and works offline.

    INSTANCE may be gallery:NAME, which brings its own guess and start.

    Example: pebblepush explain gallery:rule-2 -o page.html
    """
    from attrs import evolve

    from pebblepush.files.numbers import amount
    from pebblepush.files.output import write_text
    from pebblepush.gallery import Example
    from pebblepush.pages.page import page

    instance = common.load(path, reading, output)
    source = click.get_current_context().get_parameter_source
    name = os.path.basename(path)
    shown = common.gallery_example(path) or Example(name, "", instance, start=start)
    given: dict[str, Any] = {"t": guess and amount(guess, "--t"), "beta": beta, "seed": seed}
    given |= {
        key: x
        for key, x in [("algorithm", algorithm), ("start", start)]
        if source(key) != ParameterSource.DEFAULT
    }
    with common.saving_reproducer(instance):
        write_text(
            output, page(evolve(shown, **{key: x for key, x in given.items() if x is not None}))
        )
    common.say(f"wrote {output}")


@click.command()
@click.option("-o", "--output", metavar="FOLDER", help="Write each example's page and instance.")
def gallery(output: str | None) -> None:
    """List the named examples. Any command takes gallery:NAME as its instance.

    Example: pebblepush gallery -o pages
    """
    from pebblepush.files.output import json_text, write_text
    from pebblepush.gallery import examples
    from pebblepush.pages.page import page

    if output is not None:
        os.makedirs(output, exist_ok=True)
    for name, shown in examples().items():
        common.say(f"gallery:{name:<16}{shown.title}")
        if output is not None:
            write_text(os.path.join(output, f"{name}.html"), page(shown))
            common.emit(
                json_text(shown.instance.to_document()), os.path.join(output, f"{name}.json")
            )


COMMANDS = [explain, gallery]
