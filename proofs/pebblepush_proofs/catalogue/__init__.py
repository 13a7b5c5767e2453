"""Each item of the paper: what it says, why it holds, and where it is in Python and in Coq.

The .toml files hold one table for each item. Reading them needs neither Coq nor z3.

    statement, why   plain text; a line break starts a new paragraph or numbered part
    code, check      the Python that does it, and the run-time check, under pebblepush_reference
    test             a test of it, under tests/
    coq              its definitions and results in Coq, each as Module.name
    not_needed       true for a step of the paper's proofs that the shorter proofs do without
    limits           what of the statement is not proved in Coq
"""

import re
import tomllib
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.resources import files

from attrs import frozen

from pebblepush_proofs import excerpts
from pebblepush_proofs.excerpts import Excerpt

__all__ = ["Excerpt", "Item", "item_for_check", "items", "slug", "whole_item"]

PARTS = {
    "preliminaries": "Section 2: guesses and preprocessing",
    "two_valued": "Section 3 and the appendix: two weights",
    "general": "Section 4: any weights",
    "lemma_4": "Inside the proof of Lemma 4",
    "lemma_5": "Inside the proof of Lemma 5",
    "beyond": "Beyond the paper",
}


@frozen
class Item:
    name: str
    part: str
    statement: str
    why: str
    code_name: str | None
    check_name: str | None
    test_name: str | None
    coq_names: Sequence[str]
    not_needed: bool
    limits: str | None

    @property
    def code(self) -> Excerpt | None:
        return excerpts.of_python(self.code_name) if self.code_name else None

    @property
    def check(self) -> Excerpt | None:
        return excerpts.of_python(self.check_name) if self.check_name else None

    @property
    def coq(self) -> tuple[Excerpt, ...]:
        """The statements, without their proofs."""
        return tuple(excerpts.of_coq(name) for name in self.coq_names)


@cache
def items() -> Mapping[str, Item]:
    """By name, in the paper's order."""
    found = {}
    for file_name, part in PARTS.items():
        text = (files(__name__) / f"{file_name}.toml").read_text("utf-8")
        for name, entry in tomllib.loads(text).items():
            found[name] = Item(
                name,
                part,
                statement=entry["statement"].strip(),
                why=entry["why"].strip(),
                code_name=entry.get("code"),
                check_name=entry.get("check"),
                test_name=entry.get("test"),
                coq_names=tuple(entry.get("coq", ())),
                not_needed=entry.get("not_needed", False),
                limits=entry.get("limits"),
            )
    return found


def whole_item(statement: str) -> str:
    """A run-time check may name a part of an item: "Definition 4(3)" or "Proposition 3.3"."""
    return re.sub(r"(\.\d+|\(\d+\))$", "", statement)


def item_for_check(statement: str) -> Item | None:
    return items().get(whole_item(statement))


def slug(name: str) -> str:
    """A name as the command line takes it: "Lemma 4" and "lemma4" are both lemma-4."""
    spaced = re.sub(r"(?<=[a-z])(?=\d)", " ", name.lower())
    return re.sub(r"[^a-z0-9]+", "-", spaced).strip("-")
