"""Exact JSON, spreadsheet-safe CSV, and files that appear whole or not at all."""

import csv
import io
import json
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import TextIO

from pebblepush.errors import InputError

FilePath = str | os.PathLike[str]
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", " ", "'")


FORMAT_SUFFIXES = {
    *(".json", ".jsonl", ".csv", ".tsv", ".lp", ".mps", ".html", ".htm", ".xml", ".yaml", ".yml"),
    *(".toml", ".xlsx", ".xls", ".ods", ".pdf", ".doc", ".docx", ".pptx", ".tex", ".md", ".svg"),
    *(".png", ".jpg", ".jpeg", ".gif", ".gz", ".zip", ".xz", ".bz2", ".parquet", ".pkl", ".npy"),
}
"""Whoever asks for one of these expects that format."""


def require_suffix(path: str, written: Sequence[str]) -> None:
    """`written` are the suffixes of the formats that can be written here."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix in FORMAT_SUFFIXES and suffix not in written:
        raise InputError(f"{path}: cannot write {suffix}; choose from {', '.join(written)}")


def require_writable(path: FilePath) -> None:
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise InputError(f"{path}: cannot write: it is a folder")
    if _is_stream(path):
        return
    if not target.parent.is_dir():
        raise InputError(f"{path}: cannot write: its folder does not exist")
    if target.exists() and _is_read_only(target):
        raise InputError(f"{path}: cannot write: the file is read-only")
    if _is_read_only(target.parent):
        raise InputError(f"{path}: cannot write: its folder is read-only")


def _is_read_only(path: Path) -> bool:
    """An administrator may write anywhere, but was still told not to."""
    return not os.access(path, os.W_OK) or not path.stat().st_mode & 0o222


def _is_stream(path: FilePath) -> bool:
    """A pipe or a device."""
    return os.path.exists(path) and not os.path.isfile(path)


@contextmanager
def atomic_writer(path: FilePath, encoding: str = "utf-8") -> Iterator[TextIO]:
    """Write beside the target and rename, so that a failure leaves the old file as it was."""
    target = Path(os.path.realpath(path))
    in_place = _is_stream(path)
    draft = Path(path) if in_place else target.parent / f".pebblepush-{secrets.token_hex(6)}.tmp"
    try:
        require_writable(path)
        mode = "w" if in_place else "x"
        with open(draft, mode, encoding=encoding, errors="backslashreplace", newline="") as file:
            yield file  # type: ignore[misc]
            if not in_place:
                file.flush()
                os.fsync(file.fileno())
        if not in_place:
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None
    finally:
        if not in_place and os.path.lexists(draft):
            draft.unlink()


def write_text(path: FilePath, text: str, encoding: str = "utf-8") -> None:
    with atomic_writer(path, encoding) as file:
        file.write(text)


def json_text(value: object, open_levels: int = 2, indent: str = "") -> str:
    """JSON with exact decimals. The outer `open_levels` levels get a line for each entry."""
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, Fraction):
        return str(value) if value.denominator == 1 else f'"{value}"'
    if not isinstance(value, dict | list | tuple):
        return json.dumps(value)
    flat_list = not isinstance(value, dict) and not any(isinstance(x, dict) for x in value)
    if open_levels <= 0 or flat_list or not value:
        try:
            return json.dumps(value)  # far quicker, when there is no Decimal or Fraction inside
        except TypeError:
            open_levels = 0
    inner = indent + " "
    if isinstance(value, dict):
        parts = [
            f"{json.dumps(str(key))}: {json_text(x, open_levels - 1, inner)}"
            for key, x in value.items()
        ]
    else:
        parts = [json_text(x, open_levels - 1, inner) for x in value]
    body = (
        f"\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}"
        if open_levels > 0
        else ", ".join(parts)
    )
    return f"{{{body}}}" if isinstance(value, dict) else f"[{body}]"


def csv_text(rows: Iterable[Iterable[str]], delimiter: str = ",") -> str:
    """A leading apostrophe keeps a spreadsheet from running a cell as a formula.

    Quotes keep a cell whole in a spreadsheet that expects another delimiter.
    """
    stream = io.StringIO()
    cells = [[f"'{x}" if x.startswith(FORMULA_STARTS) else x for x in row] for row in rows]
    may_split = any(mark in cell for row in cells for cell in row for mark in ",;\t|")
    writer = csv.writer(
        stream, delimiter=delimiter, quoting=csv.QUOTE_ALL if may_split else csv.QUOTE_MINIMAL
    )
    writer.writerows(cells)
    return stream.getvalue()
