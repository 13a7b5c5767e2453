"""The terms of text/glossary.toml, and how a text points to them.

In our own texts `[rocks]` uses a term, `[[rocks]]` is the place that defines it, `[kindly|Ψ]`
shows other words for it, and `*this*` is bold. Users' text never passes through here.
"""

import re
from collections.abc import Iterable
from functools import cache

from attrs import frozen
from markupsafe import Markup, escape

from pebblepush.pages.resources import texts

TERM = re.compile(r"(?P<brackets>\[\[?)(?P<shown>[^][|]+)(?:\|(?P<form>[^][]+))?\]\]?")
BOLD = re.compile(r"\*([^*]+)\*")
OPERATOR = re.compile(r" ([<>≤≥=+−×]) ")
SYMBOL = re.compile(
    r"Type [ABC123]\b|\|[VP]\||\bw\([fdn]\)|\bF\(v\)|[ΦΨβ]"
    r"|(?<=[^.:\n] )A\b|(?<=[|(])A\b"  # at the start of a sentence it is the article
    r"|\bw\b(?!\()"  # w(vu) is a rock's weight
    r"|\b(?:dl|pl|rl|C|K|S|W|room|target|leaf|leaves(?= are|$)|roots?|father|marked)\b"
)


@frozen
class Term:
    name: str
    meaning: str


@cache
def terms() -> dict[str, Term]:
    return {key: Term(entry["name"], entry["meaning"]) for key, entry in texts("glossary").items()}


@cache
def _key_of_form() -> dict[str, str]:
    keys = {}
    for key, entry in texts("glossary").items():
        for form in [entry["name"], *entry.get("forms", [])]:
            keys[form] = key
    return keys


def _term_element(shown: str, form: str, tag: str = "span") -> str:
    keys = _key_of_form()
    key = keys.get(form) or keys[form.lower()]
    return f'<{tag} data-term="{key}">{shown}</{tag}>'


def _marked_term(match: re.Match[str]) -> str:
    tag = "dfn" if match["brackets"] == "[[" else "span"
    return _term_element(match["shown"], match["form"] or match["shown"], tag)


@cache
def marked_up(text: str) -> Markup:
    """One of our own texts as HTML."""
    unbroken = OPERATOR.sub("\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}", " ".join(text.split()))
    html = str(escape(unbroken))
    html = BOLD.sub(r"<b>\1</b>", html)
    return Markup(TERM.sub(_marked_term, html))


def with_symbols_marked(claim: str) -> Markup:
    """A check's claim as HTML. The checks speak in the paper's symbols."""
    return Markup(SYMBOL.sub(lambda match: _term_element(match[0], match[0]), str(escape(claim))))


def terms_in(text: str, also: Iterable[str]) -> dict[str, Term]:
    """The terms that some HTML points to, in the glossary's order. The HTML may be in JSON."""
    used = set(re.findall(r'data-term=\\?"([\w-]+)', text)).union(also)
    return {key: term for key, term in terms().items() if key in used}
