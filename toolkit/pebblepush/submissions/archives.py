"""A folder with all the evidence of a run, and the instances and models that it is about."""

import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pebblepush.auditing.report import shown_by
from pebblepush.errors import InputError
from pebblepush.inputs.instances import read_described
from pebblepush.inputs.models import model_format, unpacked
from pebblepush.inputs.syntax.text import decode
from pebblepush.submissions.pairing import INDEX, Problem
from pebblepush.submissions.records import Record
from pebblepush.support.output import json_text, write_text
from pebblepush.support.strict import expect, fields, parse_json, read_file
from pebblepush.support.wording import shown

FORMAT = "pebblepush-evidence/1"
SUFFIXES = {"lp": ".lp", "mps": ".mps", "pulp": ".json"}


class Saved(NamedTuple):
    output: str
    problem: str
    result: str


def require_archive_place(folder: Path) -> None:
    """It is new, empty or an archive already, so that no file of the user's is replaced."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: the evidence of several outputs needs a folder")
    if folder.exists() and any(folder.iterdir()) and not (folder / INDEX).exists():
        raise InputError(f"{folder}: cannot save the evidence: the folder holds other files")


def save_archive(folder: Path, records: Sequence[Record], reading: Mapping[str, Any]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    write_text(folder / INDEX, json_text({"format": FORMAT, "results": []}) + "\n")
    copies: dict[Problem, str] = {}
    saved = []
    for number, record in enumerate(records, start=1):
        evidence = shown_by(record.report) if record.report is not None else None
        if evidence is None or record.problem is None:
            continue
        stem = f"{number}-{re.sub(r'[^A-Za-z0-9_-]+', '_', record.name)[:80]}"
        if record.problem not in copies:
            copies[record.problem] = _copy(record.problem, folder, stem, reading)
        saved.append(Saved(record.name, copies[record.problem], f"{stem}.result.json"))
        evidence.save(folder / saved[-1].result)
    index = {"format": FORMAT, "results": [entry._asdict() for entry in saved]}
    write_text(folder / INDEX, json_text(index) + "\n")


def _copy(problem: Problem, folder: Path, stem: str, reading: Mapping[str, Any]) -> str:
    """In a form that needs no option. Returns its name."""
    if problem.model is None:
        with warnings.catch_warnings(action="ignore"):
            instance = read_described(problem.path, **reading).instance
        name, text = f"{stem}.instance.json", json_text(instance.to_document()) + "\n"
    else:
        data = read_file(problem.model, unpacked)
        suffix = SUFFIXES[model_format(data, problem.model.name) or "lp"]
        name, text = f"{stem}.model{suffix}", decode(data, reading["encoding"])
    write_text(folder / name, text)
    return name


def saved_in(folder: Path) -> list[Saved]:
    return read_file(folder / INDEX, lambda data: list(_listed(parse_json(data))))


def _listed(document: object) -> Iterator[Saved]:
    index = fields(document, "index", {"format", "results"}, {"format", "results"})
    if index["format"] != FORMAT or not expect(index["results"], list, "results"):
        raise InputError(f"expected the format {FORMAT!r}, with one result or more")
    for entry in index["results"]:
        names = fields(entry, "results", set(Saved._fields), set(Saved._fields))
        saved = Saved(*(expect(names[key], str, key) for key in Saved._fields))
        for name in saved.problem, saved.result:
            if Path(name).name != name:
                raise InputError(f"{shown(name)} is not the name of a file in this folder")
        yield saved
