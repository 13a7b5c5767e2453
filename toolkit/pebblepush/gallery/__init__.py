"""Small named examples, each making one point of the paper."""

from importlib.resources import files

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.instance import Amount, Instance
from pebblepush.support.strict import parse_json
from pebblepush.support.wording import shown


@frozen
class Example:
    """An instance and how to run it.

    Without `t`, the whole search is run. Without `start`, one is chosen that leads to a push.
    """

    title: str
    point: str
    instance: Instance
    t: Amount | None = None
    beta: Amount | str | None = None
    algorithm: str | None = None
    start: str | None = "first"
    seed: int | None = None


def examples() -> dict[str, Example]:
    entries = parse_json((files(__name__) / "examples.json").read_bytes())
    return {
        name: Example(**entry | {"instance": Instance.from_document(entry["instance"])})
        for name, entry in entries.items()
    }


def example(name: str) -> Example:
    if name not in (known := examples()):
        raise InputError(
            f"gallery: no example is called {shown(name)}; there are {', '.join(known)}"
        )
    return known[name]
