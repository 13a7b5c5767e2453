"""A program's free-form printout: lines of `name = value`, groups, blocks and sentences.

Only the list of formats depends on this package. It is not meant to grow: a printout that it does
not understand is refused, with the table to write in its place.
"""

from collections import Counter
from collections.abc import Sequence

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.accounting import refuse_split_ids, refuse_wording
from pebblepush.inputs.schedules.claims import prose_notes
from pebblepush.inputs.schedules.documents import named_layouts
from pebblepush.inputs.schedules.layouts import Layout, beside
from pebblepush.inputs.schedules.notes import Named, last_of, set_aside, unused_text
from pebblepush.inputs.schedules.printouts.lines import HEADING, Printout
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.schedules.variables import two_indices
from pebblepush.inputs.values.cells import is_container
from pebblepush.inputs.vocabulary import is_claim_name
from pebblepush.support.wording import shown


def printed_layouts(text: str, target: Target) -> list[Layout] | None:
    """None if no line gives a variable, an array or one of the instance's ids a value."""
    printout = Printout(text, target)
    is_about_a_run = any(is_claim_name(named.name) for named in printout.values)
    if not printout.has_schedule and (printout.unread or not is_about_a_run):
        return None
    runs = _solutions(printout.values, target)
    notes = [*printout.notes, *last_of(len(runs))]
    start = _line(runs[-1][0]) if len(runs) > 1 else 0
    for unread in printout.unread:
        place, line, _ = unread
        if two_indices(line.split()[0], target) is not None:
            raise InputError(f"{place}: expected a variable and its value, found {shown(line)}")
        notes += prose_notes(line) if _line(unread) >= start else [unused_text("", line)]
    said = [named for named in printout.values if target.names_a_claim(named.name)]
    claims = _claims_about_the_last(said, len(runs), start)
    kept = {named.name: named.value for named in claims}
    for _, name, value in said:
        if name not in kept or (len(runs) == 1 and value != kept[name]):
            notes.append(set_aside(f"an earlier {name}", value))
    _refuse_repeated_names(runs[-1], target)
    layouts = named_layouts([*claims, *runs[-1]], target, is_printed=True)
    refuse_wording(layouts, target)
    refuse_split_ids(layouts, target)
    return beside(layouts, notes)


def _line(named: Named) -> int:
    return int(named.place.removeprefix("line "))


def _claims_about_the_last(said: Sequence[Named], solutions: int, start: int) -> list[Named]:
    """The last of each name, if every solution has one or it follows the last one's `start`."""
    counts = Counter(named.name for named in said)
    last = {named.name: named for named in said}.values()
    return [named for named in last if counts[named.name] >= solutions or _line(named) >= start]


def _solutions(values: Sequence[Named], target: Target) -> list[list[Named]]:
    """The lines of each. Claims or headings part them, or else they repeat their names."""
    are_claims = {name: name == HEADING or target.names_a_claim(name) for _, name, _ in values}
    runs: list[list[Named]] = [[]]
    for named in values:
        if not are_claims[named.name]:
            runs[-1].append(named)
        elif runs[-1]:
            runs.append([])
    runs = [run for run in runs if run]
    counts = Counter(named.name for named in values if are_claims[named.name])
    if len(runs) < 2 or len(runs) not in counts.values() or not _are_alike(runs, target):
        return _repetitions([named for run in runs for named in run])
    return runs


def _are_alike(runs: Sequence[Sequence[Named]], target: Target) -> bool:
    """Two solutions share some name, unless each lists only its own variables of value 1."""
    before, last = runs[-2:]
    if {named.name for named in before} & {named.name for named in last}:
        return True
    return min(len(before), len(last)) >= len(target.instance.jobs)


def _repetitions(data: list[Named]) -> list[list[Named]]:
    """The solutions, if the same names come again in the same order."""
    names = [named.name for named in data]
    if len(names) < 2 or names[0] not in names[1:]:
        return [data]
    period = names.index(names[0], 1)
    is_one_entry = period == 1 and not is_container(data[0].value)
    if is_one_entry or names != names[:period] * (len(names) // period):
        return [data]
    return [data[start : start + period] for start in range(0, len(data), period)]


def _refuse_repeated_names(values: Sequence[Named], target: Target) -> None:
    """A job on two lines is a fault of the schedule. A variable with two values is not."""
    seen = set()
    for place, name, value in values:
        is_repeated = name in seen and not target.may_be_id(name)
        if is_repeated and (is_container(value) or two_indices(name, target)):
            raise InputError(
                f"{place}: {shown(name)} has a second value. If the file holds several solutions, "
                "start each with a line such as `Solution 2`"
            )
        seen.add(name)
