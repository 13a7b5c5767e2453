"""What a user may say about a file that the file cannot say itself."""

import numbers
from typing import Any

from attrs import Attribute, field, frozen

from pebblepush.errors import InputError
from pebblepush.readers.pool import Pool, pool_of
from pebblepush.support.python_values import is_boolean, wrong_type
from pebblepush.support.wording import shown

DECIMAL_MARKS = {"point": ".", "comma": ","}


def _is_flag(_: object, option: "Attribute[Any]", value: object) -> None:
    if not (value is None or is_boolean(value) or isinstance(value, numbers.Integral)):
        raise wrong_type(option.name, "True or False", value)


def _is_text(_: object, option: "Attribute[Any]", value: object) -> None:
    if not isinstance(value, str | None):
        raise wrong_type(option.name, "a string", value)


@frozen(kw_only=True)
class ReadOptions:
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

    def __attrs_post_init__(self) -> None:
        if self.decimal not in (None, *DECIMAL_MARKS):
            raise InputError(f"--decimal: expected point or comma, found {shown(self.decimal)}")

    @property
    def decimal_mark(self) -> str | None:
        return DECIMAL_MARKS.get(self.decimal or "")

    @property
    def named_machines(self) -> set[str]:
        return set(self.machines.names) if self.machines else set()
