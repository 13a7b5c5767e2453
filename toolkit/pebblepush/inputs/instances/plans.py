"""How an instance is to be read. The user's options are a plan, whose gaps sniffing fills."""

import numbers
from collections.abc import Callable, Sequence
from typing import Any

from attrs import Attribute, asdict, evolve, field, frozen

from pebblepush.errors import InputError
from pebblepush.inputs.instances.pool import Pool, pool_of
from pebblepush.inputs.questions import as_flags
from pebblepush.instance import Instance
from pebblepush.support.python_values import is_boolean, wrong_type
from pebblepush.support.wording import shown, some_of

DECIMAL_MARKS = {"point": ".", "comma": ","}


def _is_flag(_: object, option: Attribute[Any], value: object) -> None:
    if not (value is None or is_boolean(value) or isinstance(value, numbers.Integral)):
        raise wrong_type(option.name, "True or False", value)


def _is_text(_: object, option: Attribute[Any], value: object) -> None:
    if not isinstance(value, str | None):
        raise wrong_type(option.name, "a string", value)


@frozen(kw_only=True)
class Plan:
    format: str | None = field(default=None, validator=_is_text)
    machines: Pool | None = field(default=None, converter=pool_of)
    unit_weights: bool = field(default=False, validator=_is_flag)
    vertex_weights: bool = field(default=False, validator=_is_flag)
    job_column: str | None = field(default=None, validator=_is_text)
    weight_column: str | None = field(default=None, validator=_is_text)
    machines_column: str | None = field(default=None, validator=_is_text)
    machine_separator: str | None = field(default=None, validator=_is_text)
    decimal: str | None = field(default=None, validator=_is_text)
    encoding: str | None = field(default=None, validator=_is_text)
    sheet: str | None = field(default=None, validator=_is_text)
    may_lack_machines: bool = False
    """Their number is the question. No option sets this."""

    def __attrs_post_init__(self) -> None:
        if self.decimal not in (None, *DECIMAL_MARKS):
            raise InputError(f"--decimal: expected point or comma, found {shown(self.decimal)}")

    @property
    def decimal_mark(self) -> str | None:
        return DECIMAL_MARKS.get(self.decimal or "")

    @property
    def named_machines(self) -> set[str]:
        return set(self.machines.names) if self.machines else set()

    def flags(self) -> str:
        """The options that force this plan."""
        return as_flags(asdict(self, recurse=False) | {"may_lack_machines": None})


@frozen(kw_only=True)
class Format:
    """A kind of file. To add one, write its reader and list it in `FORMATS`."""

    name: str
    read: Callable[[str, Plan], Reading]
    aliases: Sequence[str] = ()
    suffixes: Sequence[str] = ()
    recognises: Callable[[str], object] = lambda text: False
    """Whether the text has marks that no other format has."""
    options: Sequence[str] = ()
    """Those that apply to it, beside the ones that apply to all."""
    declares_its_size: bool = False
    """Only then can a file with no job be meant."""


@frozen
class Reading:
    """An instance, and how it was read."""

    instance: Instance
    plan: Plan
    kind: str
    """The format, with the sheet and the columns if there are any."""
    notes: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    """Notes on what the input left open. A Python caller gets them as warnings."""
    lacks_machines: bool = False
    """The instance then has one machine that stands for any number."""

    @property
    def description(self) -> str:
        return "; ".join([self.kind, *self.notes, *self.assumptions])

    def noting(self, *notes: str) -> Reading:
        return evolve(self, notes=[*self.notes, *notes])

    def without(self, unused: Sequence[str]) -> Reading:
        """Every piece of a file is used, or listed like this."""
        return self.noting(f"not used: {some_of(unused)}") if unused else self

    def pinned(self, **choices: Any) -> Reading:
        return evolve(self, plan=evolve(self.plan, **choices))
