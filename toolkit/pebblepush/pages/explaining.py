"""`explain`: from an instance to a page."""

from attrs import field, frozen

from pebblepush.files.output import FilePath, write_text
from pebblepush.gallery import Example
from pebblepush.instance import Amount, Instance
from pebblepush.pages.notebook import framed
from pebblepush.pages.page import page


@frozen
class Page:
    """A page that steps through a run. It works offline, and shows itself in a notebook."""

    html: str = field(repr=False)

    def save(self, path: FilePath) -> None:
        write_text(path, self.html)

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
    """A page that steps through the guess t, or without one through the whole search."""
    ratio = None if beta is None else str(beta)
    return Page(page(Example("A run", "", instance, t, ratio, algorithm, start or "first", seed)))
