"""The files beside this code: the pages' words in text/, and their looks in assets/."""

import base64
import hashlib
import json
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2
from markupsafe import Markup

FRAME = Markup(
    '<iframe srcdoc="{}" sandbox="allow-scripts" title="A run of the algorithm, step by step" '
    'style="width: 100%; height: 780px; border: 1px solid #cfd5e0"></iframe>'
    # A notebook that is not trusted drops the frame, and keeps plain text.
    "<p><small>If no run shows above, this notebook is not trusted. Run the cell again, or write "
    "the page to a file with <code>.save('run.html')</code>.</small></p>"
)


@cache
def texts(name: str) -> dict[str, Any]:
    return tomllib.loads((files(__package__) / "text" / f"{name}.toml").read_text("utf-8"))


def asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text("utf-8")


@cache
def _templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FunctionLoader(asset),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )


def fragment(template: str, **values: object) -> Markup:
    return Markup(_templates().get_template(template).render(**values))


def script_data(data: object) -> Markup:
    """JSON that cannot end its script element, or begin a comment in it."""
    text = json.dumps(data, separators=(",", ":"))
    return Markup(text.replace("</", "<\\/").replace("<!", "<\\u0021"))


def document(template: str, scripts: list[str], styles: list[str], **values: object) -> str:
    """One file that needs no other. Its policy lets only its own script run, and nothing load."""
    script = '"use strict";\n' + "\n".join(map(asset, scripts))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    style = "\n".join(map(asset, styles))
    return str(
        fragment(template, script=Markup(script), digest=digest, style=Markup(style), **values)
    )


def framed(html: str) -> str:
    """A whole page in a frame, which keeps its styles and keys apart from the notebook's."""
    return str(FRAME.format(html))
