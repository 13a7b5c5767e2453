"""A plan in words: the options that force it, and the question to ask if several fit."""

import shlex
from collections.abc import Mapping, Sequence

from attrs import frozen

from pebblepush.errors import InputError

MOST_CHOICES_SHOWN = 6


@frozen
class Choice:
    flags: str
    meaning: str


def as_flags(options: Mapping[str, object]) -> str:
    """As they are typed in a shell. Options that are not set are left out."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif value:
            words += [flag, str(value)]
    return shlex.join(words)


def question(doubt: str, choices: Sequence[Choice]) -> InputError:
    offers = [f"{choice.flags} for {choice.meaning}" for choice in choices[:MOST_CHOICES_SHOWN]]
    stop = "" if doubt.endswith("?") else "."
    return InputError(f"{doubt}{stop} Choose {', or '.join(offers)}")
