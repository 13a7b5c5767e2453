"""What releases promise: a program written against one keeps working in every later one.

stored/public-surface.txt only grows. A function that gains a parameter gets a second line.
"""

import inspect

import attrs
import pytest

import pebblepush
import pebblepush.testing
import pebblepush_verifier
from helpers import ROOT
from pebblepush.cli import pebblepush as group

LISTED = ROOT / "tests" / "stored" / "public-surface.txt"


def parameter_text(parameter):
    star = "*" if parameter.kind == parameter.KEYWORD_ONLY else ""
    default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
    return star + parameter.name + default


def line_for(name, value):
    if not inspect.isroutine(value):
        return name
    parameters = inspect.signature(value).parameters.values()
    return f"{name}({', '.join(map(parameter_text, parameters))})"


def public_members(value):
    if not (inspect.isclass(value) and attrs.has(value)):
        return []
    return [member for member in dir(value) if not member.startswith("_")]


def public_surface():
    for package in pebblepush, pebblepush.testing, pebblepush_verifier:
        for name in package.__all__:
            value = getattr(package, name)
            yield line_for(f"{package.__name__}.{name}", value)
            for member in public_members(value):
                yield line_for(f"{package.__name__}.{name}.{member}", getattr(value, member))
    for name, command in group.commands.items():
        for parameter in command.params:
            for option in parameter.opts:
                yield f"pebblepush {name} {option}"


def name_of(line):
    return line.partition("(")[0]


def parameters_of(line):
    text = line.partition("(")[2].removesuffix(")")
    return text.split(", ") if text else []


def keeps_working(old, new):
    """Each old parameter keeps its place and its default, and each new one has a default."""
    before, after = parameters_of(old), parameters_of(new)
    positional = [parameter for parameter in before if not parameter.startswith("*")]
    return (
        ("(" in old) == ("(" in new)
        and after[: len(positional)] == positional
        and set(before) <= set(after)
        and all("=" in parameter for parameter in set(after) - set(before))
    )


def test_every_listed_line_keeps_working():
    current = {name_of(line): line for line in public_surface()}
    for line in LISTED.read_text().splitlines():
        assert keeps_working(line, current[name_of(line)]), line


def test_the_whole_surface_is_listed():
    assert set(public_surface()) - set(LISTED.read_text().splitlines()) == set()


@pytest.mark.parametrize(
    ("new", "works"),
    [
        ("f(a, b=1, *c=2, *d=3)", True),
        ("f(a, d=3, b=1, *c=2)", False),
        ("f(a, b=1, *c=2, *d)", False),
        ("f(a, b=1, *c=3)", False),
        ("f(a, b=1)", False),
        ("f", False),
    ],
)
def test_a_broken_signature_is_noticed(new, works):
    assert keeps_working("f(a, b=1, *c=2)", new) == works
