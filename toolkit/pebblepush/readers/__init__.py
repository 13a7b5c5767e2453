"""Read an instance, in whichever format it is, and say how it was read."""

import os
import re
from collections.abc import Callable, Hashable, ItemsView, Iterable, Mapping, ValuesView
from pathlib import PurePath
from typing import Any

from pebblepush.errors import InputError, warn
from pebblepush.files.text import decode
from pebblepush.files.workbooks import is_workbook
from pebblepush.instance import Instance
from pebblepush.readers import (
    bin_packing,
    documents,
    edge_lists,
    graphs,
    lists,
    printouts,
    scheduling,
    tables,
    timing_reports,
)
from pebblepush.readers.building import Reading, reread
from pebblepush.readers.detection import detect
from pebblepush.readers.options import ReadOptions
from pebblepush.support.output import FilePath
from pebblepush.support.python_values import is_array, is_frame, is_series, values_of, wrong_type
from pebblepush.support.strict import read_file, require_path
from pebblepush.support.wording import shown

READERS: dict[str, Callable[[str, ReadOptions], Reading]] = {
    "json": documents.read_json,
    "jsonl": documents.read_json_lines,
    "table": tables.read_text_table,
    "list": lists.read_list,
    "binpacking": bin_packing.read_bin_packing,
    "junit": timing_reports.read_junit,
    "pytest": timing_reports.read_pytest,
    "gotest": timing_reports.read_go_test,
    "fjsp": scheduling.read_job_shop,
    "pcmax": scheduling.read_identical_machines,
    "hgr": graphs.read_hmetis,
    "metis": graphs.read_metis,
    "mtx": edge_lists.read_matrix_market,
    "edgelist": edge_lists.read_edge_list,
}
ALIASES = {
    **dict.fromkeys(["csv", "tsv", "xlsx"], "table"),
    **dict.fromkeys(["weights", "numbers"], "list"),
    **dict.fromkeys(["bin-packing", "bpp"], "binpacking"),
    "hmetis": "hgr",
    "p_cmax": "pcmax",
}
SAY_WHAT_THEY_ARE = ("json", "jsonl", "table", "list", "binpacking", "junit", "pytest", "gotest")
"""Formats whose complaints make it plain how the file was taken."""

_WITH_COLUMNS = ("table", "workbook", "json", "jsonl")
USED_BY = {
    "job_column": (*_WITH_COLUMNS, "junit"),
    "weight_column": (*_WITH_COLUMNS, "list", "edgelist"),
    "machines_column": _WITH_COLUMNS,
    "machine_separator": _WITH_COLUMNS,
    "decimal": (*_WITH_COLUMNS, "list", "junit"),
    "sheet": ("workbook",),
    "vertex_weights": ("hgr", "metis"),
}
GALLERY = "gallery:"


def read_instance(
    path: FilePath | Iterable[Any],
    *,
    format: str | None = None,
    machines: int | str | Iterable[Hashable] | None = None,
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
    options = ReadOptions(**given)
    if not isinstance(path, str | os.PathLike):
        return _read_python_data(path, options)
    require_path(path, "path")
    name = os.fsdecode(path)
    if is_gallery_name(name):
        from pebblepush.gallery import example

        instance = example(name.removeprefix(GALLERY)).instance
        return reread(instance, "an example from the gallery", True, options)
    return read_file(name, lambda data: parse_instance(data, PurePath(name).suffix, options))


def is_gallery_name(path: str) -> bool:
    """gallery:NAME, unless a file has that very name."""
    return path.startswith(GALLERY) and not os.path.exists(path)


def _read_python_data(data: Any, options: ReadOptions) -> Reading:
    is_list = isinstance(data, list | tuple | range | ValuesView | ItemsView) or (
        is_array(data) and data.ndim == 1
    )
    if not (is_list or isinstance(data, Mapping) or is_frame(data) or is_series(data)):
        raise wrong_type("path", "a file's name, a DataFrame, a Series, a dict or a list", data)
    _warn_of_unused(options, "table")
    try:
        if is_frame(data) or is_series(data):
            return documents.read_pandas(data, options)
        if is_list:
            return documents.read_document(values_of(data), "a list", options)
        return documents.read_document(data, "a dict", options)
    except InputError as error:
        raise InputError(f"path, given as a {type(data).__name__}: {error}") from None


def parse_instance(data: bytes, suffix: str, options: ReadOptions) -> Reading:
    name = _chosen_format(options)
    if name in (None, "table", "list") and is_workbook(data):
        _warn_of_unused(options, "workbook")
        return tables.read_workbook(data, options)
    if name is None and suffix.lower() == ".json":
        name = "json"
    if name == "json" and not options.encoding:  # the same bytes as the verifier reads
        _warn_of_unused(options, name)
        return documents.read_json(data, options)
    text = decode(data, options.encoding)
    if text.lstrip().startswith("```"):  # pasted with its Markdown fence
        text = re.sub(r"(?m)^```\w*$", "", text)
    if name in (None, "list", "table"):
        text = printouts.plain_text(text)
    is_detected = name is None
    name = name or detect(text, suffix.lower(), options)
    _warn_of_unused(options, name)
    try:
        return READERS[name](text, options)
    except InputError as error:
        if is_detected and name not in SAY_WHAT_THEY_ARE:
            raise InputError(f"{error} (read as {name}; --format chooses another)") from None
        raise


def _chosen_format(options: ReadOptions) -> str | None:
    if not options.format:
        return None
    name = ALIASES.get(options.format.lower(), options.format.lower())
    if name not in READERS:
        known = ", ".join(READERS)
        raise InputError(f"--format: no format is called {shown(name)}; there are {known}")
    return name


def _warn_of_unused(options: ReadOptions, name: str) -> None:
    for option, formats in USED_BY.items():
        if getattr(options, option) and name not in formats:
            warn(f"--{option.replace('_', '-')} does not apply to the format {name}")
