"""The names that people give to the columns of a table, as `column_key` spells them."""

from collections.abc import Sequence
from itertools import product

from pebblepush.errors import InputError
from pebblepush.files.sheets import Sheet, column_key
from pebblepush.readers.options import ReadOptions
from pebblepush.support.wording import shown


def _names(stems: str, prefixes: str = "", suffixes: str = "") -> set[str]:
    """Each stem, with or without one of the prefixes and one of the suffixes."""
    choices = product(["", *prefixes.split()], stems.split(), ["", *suffixes.split()])
    return {"".join(parts) for parts in choices}


JOB_NAMES = _names("job task operation order", suffixes="s id name no number")
VAGUE_JOB_NAMES = _names("id name item")
OTHER_JOB_NAMES = _names(
    "test case suite spec file class module package path title activity ticket issue key nodeid",
    prefixes="test spec",
    suffixes="s id name path key",
)
"""What jobs are called by the tools that time them, and by those that track them."""

WEIGHT_NAMES = _names(
    "weight time duration size length load cost hours minutes seconds pt",
    prefixes="job task processing process proc run",
    suffixes="s",
)
OTHER_WEIGHT_NAMES = _names(
    "time duration elapsed runtime effort estimate hours hrs minutes mins seconds secs ms points",
    prefixes="test avg average mean median est estimated expected execution elapsed wall story",
    suffixes="s ms sec secs seconds min mins minutes h hrs hours",
)

_MACHINES = "machine resource server processor worker host mc"
_MACHINE_SUFFIXES = "s id ids name names no number list"
ELIGIBILITY_NAMES = _names(
    _MACHINES, "eligible allowed usable compatible possible", _MACHINE_SUFFIXES
) | {"eligible", "eligibility", "allowed", "allowedon", "canrunon", "whocandoit"}
ALLOWED_NAMES = _names(
    "eligible eligibility allowed usable compatible possible qualified canrun canuse cando", "is"
)
"""Beside a column of machines, a yes or a no for each row's pair."""

MACHINE_NAMES = (
    ELIGIBILITY_NAMES | _names(_MACHINES, "assigned", _MACHINE_SUFFIXES) | {"assignedto"}
)

_HOLDERS = "owner assignee responsible person employee staff operator shard runner agent node"
PLAN_NAMES = (
    (
        _names(
            f"{_MACHINES} {_HOLDERS}",
            "assigned current present planned scheduled allocated actual task job",
            "s id name no number index",
        )
        | _names("assigned allocated scheduled planned", suffixes="to on")
        | _names("assignment allocation plan", prefixes="current present")
        | {"who", "doneby", "ownedby", "ranon"}
    )
    - ELIGIBILITY_NAMES
    - OTHER_JOB_NAMES
)
"""A column that says where each job is now, which is not where it may go."""

NOTE_NAMES = _names("note remark comment description total sum count", suffixes="s")
CHOOSE = "choose with --job-column, --weight-column and --machines-column"

_ANY_JOB_NAME = JOB_NAMES | VAGUE_JOB_NAMES | OTHER_JOB_NAMES
_ANY_WEIGHT_NAME = WEIGHT_NAMES | OTHER_WEIGHT_NAMES
_ANY_MACHINE_NAME = MACHINE_NAMES | PLAN_NAMES


def header_score(cells: Sequence[str], options: ReadOptions) -> int:
    """For how many of job, weight and machines the row has a name."""
    keys = {column_key(cell) for cell in cells}
    roles = [
        _wanted(options.job_column, _ANY_JOB_NAME),
        _wanted(options.weight_column, _ANY_WEIGHT_NAME),
        _wanted(options.machines_column, _ANY_MACHINE_NAME),
    ]
    return sum(not keys.isdisjoint(names) for names in roles)


def names_weights(cells: Sequence[str], options: ReadOptions) -> bool:
    wanted = _wanted(options.weight_column, _ANY_WEIGHT_NAME)
    return any(column_key(cell) in wanted for cell in cells)


def _wanted(chosen: str | None, usual: set[str]) -> set[str]:
    return {column_key(name) for name in [chosen, *chosen.split(",")]} if chosen else usual


def find_column(sheet: Sheet, chosen: str | None, usual: set[str], flag: str) -> int | None:
    """The one column with the chosen name, or else with one of the usual names."""
    wanted = {column_key(chosen)} if chosen else usual
    found = [at for at, name in enumerate(sheet.header) if name == chosen]
    if not found:
        found = [at for at, name in enumerate(sheet.header) if column_key(name) in wanted]
    if len(found) > 1:
        both = " and ".join(shown(sheet.header[at]) for at in found[:2])
        raise InputError(f"header: ambiguous columns {both}; {sheet.listing()}; choose with {flag}")
    if chosen and not found:
        raise InputError(f"{flag}: no column {shown(chosen)}; {sheet.listing()}")
    return found[0] if found else None
