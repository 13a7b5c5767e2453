"""Find a named piece of the Python or Coq sources, in a checkout or an installed wheel."""

import inspect
import pkgutil
import re
from functools import cache
from pathlib import Path

from attrs import frozen

from pebblepush_proofs import coq_sources

_RESULTS = "Theorem|Lemma|Corollary|Proposition|Fact|Example"
_DEFINITIONS = "Definition|Fixpoint|Inductive|Variant|Record"


@frozen
class Excerpt:
    """`path` starts at the repository's root, and lines count from 1."""

    name: str
    path: str
    first_line: int
    last_line: int
    text: str

    @property
    def is_coq_result(self) -> bool:
        """A statement with a proof, and not a definition."""
        return re.match(rf"\s*({_RESULTS})\s", self.text) is not None


@cache
def of_python(name: str) -> Excerpt:
    """A function or class under pebblepush_reference, unless the name starts with a package."""
    full_name = name if name.startswith("pebblepush_") else f"pebblepush_reference.{name}"
    target = inspect.unwrap(pkgutil.resolve_name(full_name))
    lines, first_line = inspect.getsourcelines(target)
    package = target.__module__.partition(".")[0]
    in_package = Path(inspect.getfile(target)).as_posix().rpartition(f"/{package}/")[2]
    path = f"{package.removeprefix('pebblepush_')}/{package}/{in_package}"
    last_line = first_line + len(lines) - 1
    return Excerpt(target.__qualname__, path, first_line, last_line, "".join(lines).rstrip())


@cache
def of_coq(name: str) -> Excerpt:
    """The sentence that introduces Module.name. Raises LookupError if there is none."""
    module, _, short_name = name.rpartition(".")
    path = coq_sources.path_of(module)
    source = (coq_sources.folder() / path).read_text("utf-8")
    opening = rf"^ *({_RESULTS}|{_DEFINITIONS}|with) +{re.escape(short_name)}(?![\w'])"
    # A sentence ends at a full stop before white space.
    sentence = re.search(rf"{opening}.*?\.(?=\s|\Z)", _blank_comments(source), re.M | re.S)
    if sentence is None:
        raise LookupError(f"{path} does not state {short_name}")
    text = source[sentence.start() : sentence.end()]
    first_line = source.count("\n", 0, sentence.start()) + 1
    last_line = first_line + text.count("\n")
    return Excerpt(short_name, f"proofs/coq/{path.as_posix()}", first_line, last_line, text)


def _blank_comments(source: str) -> str:
    """Coq's comments nest. Everything else keeps its position."""
    pieces = []
    depth = 0
    for piece in re.split(r"(\(\*|\*\))", source):
        if piece == "(*":
            depth += 1
        pieces.append("\t" * len(piece) if depth else piece)
        if piece == "*)" and depth:
            depth -= 1
    return "".join(pieces)
