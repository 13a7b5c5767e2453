"""A column whose cells each list machines, such as "a b", "7,5,1" or "[0 1 2]"."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from pebblepush.errors import InputError, warn
from pebblepush.inputs.instances.plans import Plan
from pebblepush.inputs.syntax.literals import as_printed
from pebblepush.inputs.values.cells import Listed
from pebblepush.inputs.values.names import (
    ANYWHERE,
    BETWEEN_NAMES,
    NOTHING,
    split_names,
    unbracketed,
)
from pebblepush.support.wording import shown

SEPARATORS = rf"(?i){BETWEEN_NAMES}|\sor\s"
NOT_A_NAME = re.compile(
    r"(?i)#\w+.?|\?+|tb[dc]|and|either|both|only|through"
    r"|(.* )?(except|not|but)( .*)?|(only|either|any|all) .*|.* only"  # a rule put in words
    r"|\d+[-–]\d+(-\d+( .*)?)?|(?P<stem>\D*)\d+ ?(\.\.+|[-–]| to ) ?(?P=stem)\d+"  # ranges, dates
    r"|\([^()]*\)|[-–]|-\D.*|.+\?|\d+:\d+|[^\[]*\]|.*\[[^\]]*|.*\[\d+-\d+\]"  # remarks, `node[1-3]`
    r"|!.+|.+\*|\*.+|\{\.\.\.\}|\.\.\."  # patterns, and a nested object
    r"|[^(]*\)|.*\([^)]*|['\"].*|[^\d]*['\"]"  # a piece of `range(0, 3)` or of `'big lathe'`
)
NAME_WITH_SPACE = re.compile(r"[^\W\d]{2,} (\d+|[A-Z])\b['\"]?")  # as in "Lathe 2" or "Press B"

CHOSEN = {"space": r"\s+", "none": r"(?!)"}


Cells = dict[str, int]
"""Each different cell, with the first row in which it stands."""


def machine_lists(
    cells: Sequence[tuple[int, str]], options: Plan, one_to_a_row: bool
) -> list[list[str] | None]:
    """The machines in each cell, or None for "anywhere". One way of splitting serves all cells.

    There is no doubt about a cell that was stored as a list, or that is a name in --machines.
    """
    pool = options.named_machines
    if not options.machine_separator:
        cells = [(line, cell if cell in pool else as_printed(cell)) for line, cell in cells]
    unsettled: Cells = {}
    for line, cell in cells:
        if not isinstance(cell, Listed) and cell not in pool:
            unsettled.setdefault(cell, line)
    split = _split_cells(unsettled, options, one_to_a_row)
    lists: list[list[str] | None] = []
    for _, cell in cells:
        if isinstance(cell, Listed):
            lists.append(None if cell.items == ["*"] else [str(name) for name in cell.items])
        else:
            lists.append(split.get(cell, [str(cell)]))
    names = _names_in(lists)
    _refuse_marks(cells, lists, names)
    _warn_of_spellings(names)
    return lists


def _names_in(lists: Iterable[list[str] | None]) -> set[str]:
    return {name for machines in lists for name in machines or ()}


def _refuse_marks(
    cells: Sequence[tuple[int, str]], lists: list[list[str] | None], names: set[str]
) -> None:
    """A cell such as [1, 0, 1] is a row of a matrix."""
    are_booleans = {name.casefold() for name in names} <= {"true", "false"}
    if not (are_booleans or names <= {"0", "1"}):
        return
    widths = {len(machines) for machines in lists if machines}
    for (line, cell), machines in zip(cells, lists, strict=True):
        if not machines:
            continue
        repeats_one = len(widths) == 1 and len(set(machines)) < len(machines)
        if are_booleans or repeats_one:
            raise InputError(
                f"row {line}: {shown(cell)} looks like marks, not the names of machines. List the "
                "job's machines, or give each machine a column of its own"
            )


def _split_cells(cells: Cells, options: Plan, one_to_a_row: bool) -> dict[str, list[str] | None]:
    def split_at(pattern: str) -> dict[str, list[str] | None]:
        return {cell: _split(cell, pattern) for cell in cells}

    separator, pool = options.machine_separator, options.named_machines
    if separator:
        return split_at(CHOSEN.get(separator, re.escape(separator)))
    for pattern in (SEPARATORS, r"[\s,;|/+&]+") if pool else ():
        lists = split_at(pattern)
        if _names_in(lists.values()) <= pool:
            return lists
    bare = {cell: unbracketed(cell) for cell in cells}
    has_brackets = any(cell != text for cell, text in bare.items())
    texts = [(line, bare[cell]) for cell, line in cells.items()]
    lists = split_at(_separator(texts, one_to_a_row and not has_brackets))
    names = _names_in(lists.values())
    words = [name.split() for name in names if " " in name]
    alone = names | ({first for first, *_ in words} & {last for *_, last in words})
    doubtful = {
        name for name in names if NOT_A_NAME.fullmatch(name) or _may_be_several(name, alone)
    }
    for cell, machines in lists.items():
        is_range = " to " in cell and NOT_A_NAME.fullmatch(cell)
        if is_range or not doubtful.isdisjoint(machines or ()) or _is_shorthand(machines):
            raise _ambiguous(cells[cell], cell)
    return lists


def _is_shorthand(machines: list[str] | None) -> bool:
    """`m1, any` names no machine "any", and `M1,2,3` no machine "2"."""
    if machines is None or len(machines) < 2:
        return False
    first, *others = machines
    has_stem = first[-1].isdecimal() and first[0].isalpha()
    if has_stem and all(name.isdecimal() for name in others):
        return True
    return any(name.casefold() in ANYWHERE for name in machines)


def _warn_of_spellings(names: set[str]) -> None:
    spellings: dict[str, str] = {}
    for name in sorted(names):
        other = spellings.setdefault(re.sub(r"^0+|\.0?$", "", name.casefold()), name)
        if other != name:
            warn(f"{shown(other)} and {shown(name)} are taken as two different machines")


def _split(cell: str, pattern: str) -> list[str] | None:
    word = unbracketed(cell).casefold()
    if word in ANYWHERE:
        return None
    return [] if word in NOTHING else split_names(cell, pattern)


def _separator(cells: Sequence[tuple[int, str]], one_to_a_row: bool) -> str:
    if any(re.search(SEPARATORS, cell) for _, cell in cells):
        return SEPARATORS
    spaced = [(line, cell) for line, cell in cells if len(cell.split()) > 1]
    if all(NAME_WITH_SPACE.fullmatch(cell) for _, cell in spaced) or one_to_a_row:
        return CHOSEN["none"]
    for line, cell in spaced:
        if NAME_WITH_SPACE.search(cell):
            raise _ambiguous(line, cell)
    _doubt_inseparable_words(cells)
    return CHOSEN["space"]


def _doubt_inseparable_words(cells: Sequence[tuple[int, str]]) -> None:
    """Two words that never appear apart, such as "Big Lathe", may well be one name."""
    words = [(line, cell, cell.split()) for line, cell in cells]
    alone = Counter(word for *_, split in words for word in split)
    together = Counter(pair for *_, split in words for pair in pairwise(split))
    for line, cell, split in words:
        for a, b in pairwise(split):
            if (
                min(len(a), len(b)) > 1
                and (a + b).isalpha()
                and together[a, b] == max(alone[a], alone[b])
            ):
                if not (a + b).islower():
                    raise _ambiguous(line, cell)
                return warn(
                    f"row {line}: {shown(cell)} is split at its spaces; see --machine-separator"
                )


def _may_be_several(name: str, alone: set[str]) -> bool:
    """Such as "a b" beside a machine "a", or "m1/m2", or "1.2" where a spreadsheet saw "1,2"."""
    parts = re.split(r"(?:\sand\s|[\s/+&])+", name)
    if len(parts) > 1:
        alike = len({re.sub(r"\d+$|^[a-zA-Z]$", "", part) for part in parts}) == 1
        return alike or (not alone.isdisjoint(parts) and not NAME_WITH_SPACE.fullmatch(name))
    parts = re.split(r"(?<=\d)[.-](?=\d)", name)
    return len(parts) > 1 and alone.issuperset(parts)


def _ambiguous(line: int, cell: str) -> InputError:
    return InputError(
        f"row {line}: {shown(cell)} is ambiguous: which machines does it name? List them with "
        "commas, or give --machine-separator (a character, `space` or `none`)"
    )
