"""Read an instance, in whichever format it is, and say how it was read."""

import os
from collections.abc import Hashable, Iterable
from contextlib import suppress
from pathlib import PurePath
from typing import Any

from attrs import evolve

from pebblepush.errors import InputError, warn
from pebblepush.inputs.instances.building import reread
from pebblepush.inputs.instances.documents import JSON, JSON_LINES
from pebblepush.inputs.instances.formats import format_called, sniff_format
from pebblepush.inputs.instances.models import model_reading
from pebblepush.inputs.instances.plans import Format, Plan, Reading
from pebblepush.inputs.instances.python_data import read_python_data
from pebblepush.inputs.instances.spreadsheets import read_workbook
from pebblepush.inputs.instances.tables import COLUMN_OPTIONS, TABLE
from pebblepush.inputs.instances.typed_lists import LIST
from pebblepush.inputs.models import READERS, model_format, parse_model
from pebblepush.inputs.syntax.text import decode
from pebblepush.inputs.syntax.workbooks import is_workbook
from pebblepush.instance import Instance
from pebblepush.support.output import FilePath
from pebblepush.support.strict import read_file, require_path
lazy from pebblepush.gallery import example

GALLERY = "gallery:"
SPECIAL_OPTIONS = (*COLUMN_OPTIONS, "sheet", "vertex_weights")
"""These apply to some formats only."""


def read_instance(
    path: FilePath | Iterable[Any],
    *,
    format: str | None = None,
    machines: int | FilePath | Iterable[Hashable] | None = None,
    unit_weights: bool = False,
    vertex_weights: bool = False,
    job_column: str | None = None,
    weight_column: str | None = None,
    machines_column: str | None = None,
    machine_separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Instance:
    """Read any format of docs/formats.md. The options are the command line's. Raises InputError.

    In place of a file, `path` may be "gallery:NAME", a DataFrame, a Series, a dict or a list.
    Whatever had to be assumed is reported as an InputWarning.
    """
    reading = read_described(**locals())
    for assumption in reading.assumptions:
        warn(assumption)
    return reading.instance


def read_described(path: Any, **given: Any) -> Reading:
    """As `read_instance`, with the words that say how it was read."""
    options = Plan(**given)
    if not isinstance(path, str | os.PathLike):
        _warn_of_unused(options, TABLE)
        return read_python_data(path, options)
    require_path(path, "path")
    name = os.fsdecode(path)
    if is_gallery_name(name):
        instance = example(name.removeprefix(GALLERY)).instance
        return reread(instance, "an example from the gallery", True, options)
    return read_file(name, lambda data: parse_instance(data, PurePath(name).suffix, options))


def is_gallery_name(path: str) -> bool:
    """gallery:NAME, unless a file has that very name."""
    return path.startswith(GALLERY) and not os.path.exists(path)


def parse_instance(data: bytes, suffix: str, options: Plan) -> Reading:
    if options.format in READERS or (options.format is None and model_format(data, suffix)):
        return model_reading(parse_model(data, suffix, options.format, options.encoding), options)
    format = format_called(options.format) if options.format else None
    if is_workbook(data) and format in (None, TABLE, LIST):
        _warn_of_unused(evolve(options, sheet=None), TABLE)
        return _with_jobs(read_workbook(data, options))
    text = decode(data, options.encoding)
    if format is LIST and JSON.recognises(text):
        with suppress(InputError):
            return JSON.read(text, options)
    format = format or sniff_format(text, suffix.lower(), options)
    _warn_of_unused(options, format)
    try:
        reading = format.read(text, options).pinned(format=format.name)
    except InputError as error:
        if options.format or format in (JSON, JSON_LINES, TABLE, LIST):
            raise  # their complaints make it plain how the file was taken
        raise InputError(f"{error} (read as {format.name}; --format chooses another)") from None
    return reading if format.declares_its_size else _with_jobs(reading)


def _with_jobs(reading: Reading) -> Reading:
    if not reading.instance.jobs:
        raise InputError(
            f"no job follows the header or the comments; it was read as {reading.kind}"
        )
    return reading


def _warn_of_unused(options: Plan, format: Format) -> None:
    for option in SPECIAL_OPTIONS:
        if getattr(options, option) and option not in format.options:
            warn(f"--{option.replace('_', '-')} does not apply to the format {format.name}")
