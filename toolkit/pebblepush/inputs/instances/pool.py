"""The whole pool of machines, as `--machines` gives it: 3, a,b,c or machines.csv."""

import itertools
import os
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from attrs import evolve, frozen

from pebblepush.errors import InputError
from pebblepush.inputs.instances.machine_tables import (
    RULE_NAMES,
    MachineTable,
    machines_in,
    parse_machine_table,
)
from pebblepush.inputs.syntax.records import frame_table
from pebblepush.inputs.values.cells import tidied
from pebblepush.inputs.values.names import NUMBERED
from pebblepush.inputs.vocabulary import ANY_MACHINE_NAME, name_key
from pebblepush.support.python_values import (
    id_text,
    is_count,
    is_frame,
    is_listing,
    is_series,
    values_of,
    wrong_type,
)
from pebblepush.support.strict import read_file
from pebblepush.support.wording import shown, some_of
from pebblepush_verifier.instance import MAX_COUNT

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".txt", ".json", ".xls", ".ods")
NOT_ONE_NAME = re.compile(r"[-+.0-9eE]+|.*[\s;|*].*|.*[0-9](-|\.\.)\D*[0-9]+")
"""Without a comma, 2.5 or `a b c` or m1-m3 is more likely a slip than the name of one machine."""


@frozen
class Pool:
    """If only the size was given, `names` is empty."""

    size: int
    names: tuple[str, ...] = ()
    table: MachineTable | None = None
    path: str | None = None

    def __str__(self) -> str:
        """As `--machines` takes it."""
        if self.path is not None:
            return self.path
        return ",".join(self.names) + "," * (len(self.names) == 1) or str(self.size)

    def machines(self, known: Sequence[str], needed: Sequence[str]) -> list[str]:
        """The pool's ids. The file lists the `known` machines, and its jobs name the `needed`."""
        if self.names:
            given = set(self.names)
            missing = [name for name in needed if name not in given]
            if missing:
                source = "--machines" if self.table is None else "the table of machines"
                raise InputError(
                    f"{source} names the whole pool, but leaves out {some_of(missing, shown)}"
                )
            return list(self.names)
        if len(needed) > self.size:
            raise InputError(
                f"--machines {self.size} is the whole pool, but the jobs name {len(needed):,} "
                f"machines: {some_of(needed, shown)}"
            )
        if len(known) < self.size:
            return _extended(known, self.size)
        kept = set(needed)
        spare = [name for name in known if name not in kept]
        kept.update(spare[: self.size - len(needed)])
        return [name for name in known if name in kept]


def pool_of(value: Any) -> Pool | None:
    """From the command line's text, or from Python's count or list of ids."""
    if value is None or isinstance(value, Pool):
        return value
    if isinstance(value, os.PathLike) or (
        isinstance(value, str) and value.lower().endswith(TABLE_SUFFIXES)
    ):
        path = os.fsdecode(value)
        table = read_file(path, partial(parse_machine_table, origin=shown(os.path.basename(path))))
        return pool_in(table, path)
    if isinstance(value, str):
        return _typed(value.strip())
    if is_count(value):
        return _counted(int(value))
    if is_series(value) and name_key(str(value.name)) in RULE_NAMES:
        value = value.to_frame()
    if is_frame(value):
        has_names = not ANY_MACHINE_NAME.isdisjoint(name_key(str(name)) for name in value.columns)
        rows = frame_table(value) if has_names else frame_table(value, index_name="machine")
        try:
            return pool_in(machines_in(rows, "a DataFrame"))
        except InputError as error:
            raise InputError(f"machines: {error}") from None
    if is_listing(value):
        return _named([id_text(name, "machines") for name in values_of(value)])
    raise wrong_type("machines", "a count or a list of ids", value)


def pool_in(table: MachineTable, path: str | None = None) -> Pool:
    return evolve(_named(list(table.names)), table=table, path=path)


def _typed(text: str) -> Pool:
    if text.isdecimal() and text.isascii():
        return _counted(int(text.lstrip("0")[:12] or 0))
    if "," not in text and NOT_ONE_NAME.fullmatch(text):
        raise InputError(
            f"--machines: expected a count, or names with commas as in a,b,c, found {shown(text)}. "
            "If it is the name of the only machine, end it with a comma"
        )
    names = [tidied(name) for name in text.removesuffix(",").split(",")]
    if not all(names):
        raise InputError(f"--machines: a name is empty in {shown(text)}")
    return _named(names)


def _counted(size: int) -> Pool:
    if not 1 <= size <= MAX_COUNT:
        raise InputError(f"--machines: expected from 1 to {MAX_COUNT:,} machines")
    return Pool(size)


def _named(names: list[str]) -> Pool:
    size = _counted(len(names)).size
    name, times = Counter(names).most_common(1)[0]
    if times > 1:
        raise InputError(f"--machines: {shown(name)} is listed twice")
    return Pool(size, tuple(names))


def _extended(known: Sequence[str], size: int) -> list[str]:
    """m1 and m2 go on with m3. Names with no such pattern go on with extra-1."""
    matches = [found for found in map(NUMBERED.fullmatch, known) if found]
    stems = {found[1] for found in matches}
    if len(matches) < len(known) or len(stems) > 1:
        return _filled(known, size, (f"extra-{k}" for k in itertools.count(1)))
    stem = min(stems, default="")
    width = min((len(found[2]) for found in matches if found[2][0] == "0"), default=1)
    first = 0 if any(int(found[2]) == 0 for found in matches) else 1
    names = _filled(known, size, (f"{stem}{k:0{width}}" for k in itertools.count(first)))
    return sorted(names, key=lambda name: (len(name), name))


def _filled(known: Sequence[str], size: int, candidates: Iterable[str]) -> list[str]:
    taken = set(known)
    fresh = (name for name in candidates if name not in taken)
    return [*known, *itertools.islice(fresh, size - len(known))]
