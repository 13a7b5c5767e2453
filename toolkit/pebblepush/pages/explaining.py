"""`explain`: from an instance to a page."""

import os

from attrs import field, frozen

from pebblepush.gallery import Example, examples
from pebblepush.instance import Amount, Instance, check_instance
from pebblepush.pages.page import page
from pebblepush.pages.resources import framed
from pebblepush.solving.paper import start_by
from pebblepush.support import arguments
from pebblepush.support.output import FilePath, require_suffix, write_text
from pebblepush.support.strict import require_path

TITLE = "A run of the algorithm"


@frozen
class Page:
    """A page that steps through a run. It works offline, and shows itself in a notebook."""

    html: str = field(repr=False)

    def save(self, path: FilePath) -> None:
        require_path(path, "path")
        require_suffix(os.fsdecode(path), [".html", ".htm"])
        write_text(os.fsdecode(path), self.html)

    def _repr_html_(self) -> str:
        return framed(self.html)


def explain(
    instance: Instance,
    t: Amount | None = None,
    *,
    beta: Amount | str | None = None,
    algorithm: str | None = None,
    start: str | None = None,
    seed: int | None = None,
) -> Page:
    """A page that steps through the guess t, or without one through the whole search.

    Without a `start`, one is chosen that leads to a push. The other options are those of `decide`.
    One of the gallery's instances, given alone, brings its own guess, start and lesson.
    """
    check_instance(instance)
    if algorithm is not None:
        arguments.check_text("algorithm", algorithm)
    if start is not None:
        arguments.check_text("start", start)
        start_by(start, None)  # refuses a start that `decide` does not know
    seed = arguments.whole_seed(seed)
    shown = Example(TITLE, "", instance, t, beta, algorithm, start, seed)
    if all(option is None for option in (t, beta, algorithm, start, seed)):
        shown = next((x for x in examples().values() if x.instance == instance), shown)
    return Page(page(shown))
