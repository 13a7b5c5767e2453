"""The names of the 0/1 variables: those that `export` writes, and those of people's own models."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from attrs import evolve

from pebblepush.errors import InputError
from pebblepush.inputs.schedules.candidates import Writer
from pebblepush.inputs.schedules.claims import notes_on
from pebblepush.inputs.schedules.layouts import Layout
from pebblepush.inputs.schedules.notes import Claim, Named, Note, Unused, set_aside
from pebblepush.inputs.schedules.plans import DEFAULT_PATTERN, NAME_PREFIX, PATTERN_FIELD
from pebblepush.inputs.schedules.target import Target
from pebblepush.inputs.values.amounts import is_amount
from pebblepush.inputs.values.cells import cell_text, is_container
from pebblepush.inputs.values.marks import is_share, share_of
from pebblepush.inputs.values.names import unquoted
from pebblepush.inputs.vocabulary import is_claim_name
from pebblepush.instance import Instance
from pebblepush.instance.validity import Entry
from pebblepush.support.exact import is_number
from pebblepush.support.wording import shown

LONGEST_NAME = 1000
MOST_PARTS = 12
EXPORTED_MAKESPAN = "T"
USUAL_STEMS = re.compile(r"x|(is_?)?assign(ed|ment)?", re.IGNORECASE)
BRACKETED = re.compile(r"(?P<stem>[^()\[\]{}]*?)_?[(\[{](?P<inside>.+)[)\]}]")
BETWEEN_INDICES = re.compile(r"\]\[|\)\(|,[_ ]?")
QUOTED_PAIR = re.compile(r"""(['"].*?['"]|[^,]*),[_ ]?(['"].*['"]|[^,]*)""")
JOINED = re.compile(
    r"(?P<stem>.*?)_?(?:job|task)_?(?P<job>.+?)_(?:(?:on|to|in)_)?"
    r"(?:machine|worker|bin)_?(?P<machine>.+)",
    re.IGNORECASE,
)


class Family(NamedTuple):
    """The variables of one stem, such as all of x[j,m]."""

    layout: Layout
    names: set[str]


class Indexed(NamedTuple):
    stem: str
    first: str
    second: str


def lp_tokens(instance: Instance) -> tuple[list[str], list[str]]:
    """For the jobs and the machines: the id if an LP name can hold it, else dots and a position.

    Only one side keeps underscores, so a name splits in one way only.
    """
    jobs = _tokens(instance.jobs, r"[A-Za-z0-9_]{1,40}")
    underscore = "" if any("_" in token for token in jobs) else "_"
    return jobs, _tokens(instance.machines, rf"[A-Za-z0-9{underscore}]{{1,40}}")


def _tokens(ids: Sequence[str], safe: str) -> list[str]:
    is_safe, taken = re.compile(safe).fullmatch, set(ids)
    tokens = []
    for position, name in enumerate(ids):
        token = name if is_safe(name) else f".{position}"
        while token != name and token in taken:
            token = "." + token
        tokens.append(token)
    return tokens


class Pattern:
    """Names such as x_{job}_{machine}, where an id may itself hold the separator."""

    def __init__(self, instance: Instance, pattern: str) -> None:
        self.prefix, first, self.between, _, self.suffix = PATTERN_FIELD.split(pattern)
        self.job_first = first == "job"
        self.job_tokens, self.machine_tokens = {}, {}
        if pattern == DEFAULT_PATTERN:
            jobs, machines = lp_tokens(instance)
            self.job_tokens = dict(zip(jobs, instance.jobs, strict=True))
            self.machine_tokens = dict(zip(machines, instance.machines, strict=True))
        self.jobs = self.job_tokens | {job: job for job in instance.jobs}
        self.machines = self.machine_tokens | {name: name for name in instance.machines}

    def splits(self, name: str) -> Iterator[tuple[str, str]]:
        if len(name) > LONGEST_NAME:
            return
        if not (name.startswith(self.prefix) and name.endswith(self.suffix)):
            return
        middle = name[len(self.prefix) : len(name) - len(self.suffix)]
        for at in range(1, len(middle) - len(self.between)):
            if middle.startswith(self.between, at):
                left, right = middle[:at], middle[at + len(self.between) :]
                yield (left, right) if self.job_first else (right, left)

    def known_splits(self, name: str) -> list[tuple[str, str]]:
        known = [(j, v) for j, v in self.splits(name) if j in self.jobs and v in self.machines]
        exported = [(j, v) for j, v in known if j in self.job_tokens and v in self.machine_tokens]
        return exported or known

    def pair(self, variable: Named) -> tuple[str, str] | None:
        """The job and the machine, or None if the name is another variable's."""
        known = self.known_splits(variable.name)
        if len(known) > 1:
            raise InputError(
                f"{variable.place}: {shown(variable.name)} is ambiguous: {known[0]} or {known[1]}"
            )
        splits = known or list(self.splits(variable.name))
        if not splits:
            return None
        job, machine = max(splits, key=self._halves_known)
        return self.jobs.get(job, job), self.machines.get(machine, machine)

    def _halves_known(self, split: tuple[str, str]) -> tuple[bool, bool]:
        return split[0] in self.jobs, split[1] in self.machines


def variable_layouts(values: Sequence[Named], target: Target, writer: Writer) -> list[Layout]:
    """The 0/1 variables among the values, if there are any. The rest may make claims."""
    pattern = Pattern(target.instance, target.plan.pattern)
    candidates = [named for named in values if not is_container(named.value)]
    is_name_chosen = any(word.startswith(NAME_PREFIX) for word in target.plan.words)
    is_exported = not is_name_chosen and any(pattern.known_splits(v.name) for v in candidates)
    if is_exported or target.plan.pattern != DEFAULT_PATTERN:
        families = _by_pattern(candidates, pattern, target)
    else:
        families = _by_indices(candidates, target)
    layouts = []
    for layout, names in families:
        others = [named for named in values if named.name not in names]
        layouts.append(evolve(layout, notes=_notes_on_others(others, writer)))
    return layouts


def _notes_on_others(others: Sequence[Named], writer: Writer) -> list[Note]:
    """A start time such as s[a] names a job, and yet puts it nowhere."""
    notes: list[Note] = []
    for _, name, value in others:
        if name == EXPORTED_MAKESPAN and is_amount(cell_text(value)):
            notes.append(Claim("makespan", name, str(cell_text(value)), writer))
        elif is_number(cell_text(value)) and not (is_claim_name(name) or "gap" in name.casefold()):
            notes.append(Unused(set_aside(name, value).label))
        else:
            notes += notes_on(name, value, writer)
    return notes


def _entry(job: str, machine: str, variable: Named) -> Entry:
    if str(variable.value).casefold() in ("nan", "inf"):
        raise InputError(f"{variable.place}: expected a number, found {shown(variable.value)}")
    return Entry(job, machine, share_of(variable.value, variable.place))


def _by_pattern(values: Sequence[Named], pattern: Pattern, target: Target) -> list[Family]:
    entries, names = [], set()
    for variable in values:
        pair = pattern.pair(variable)
        if pair is not None:
            entries.append(_entry(*pair, variable))
            names.add(variable.name)
    order = "job-first" if target.plan.pattern == DEFAULT_PATTERN else None
    layout = Layout(f"variables like {shown(target.plan.pattern)}", entries, order=order)
    return [Family(layout, names)] if entries else []


def _by_indices(values: Sequence[Named], target: Target) -> list[Family]:
    by_stem: defaultdict[str, list[tuple[Indexed, Named]]] = defaultdict(list)
    for variable in values:
        indexed = two_indices(variable.name, target)
        if indexed is not None:
            by_stem[indexed.stem].append((indexed, variable))
    families = []
    for stem in _likely_stems(by_stem, target):
        found = by_stem[stem]
        entries = [_entry(indexed.first, indexed.second, variable) for indexed, variable in found]
        description = f"variables like {shown(found[0][1].name)}"
        layout = Layout(description, entries, {"name": NAME_PREFIX + stem}, order="job-first")
        families.append(Family(layout, {variable.name for _, variable in found}))
    return families


def _likely_stems(families: dict[str, list[tuple[Indexed, Named]]], target: Target) -> list[str]:
    """A model may also have start times or precedences with two indices."""
    chosen = [stem for stem in families if NAME_PREFIX + stem in target.plan.words]
    usual = [stem for stem in families if USUAL_STEMS.fullmatch(stem)]
    binary = []
    for stem, family in families.items():
        if all(is_share(variable.value) for _, variable in family):
            binary.append(stem)
    usual_and_binary = [stem for stem in usual if stem in binary]
    return chosen or usual_and_binary or usual or binary


def two_indices(name: str, target: Target) -> Indexed | None:
    """x[a,b], x(a,b), x[a][b], x_(a,_b), x(a_b), x_a_b, x.a.b, x#a#b and x1_2 all have two."""
    if len(name) > LONGEST_NAME or target.is_id(name) or is_claim_name(name):
        return None
    bracketed = BRACKETED.fullmatch(name)
    if bracketed:
        stem, inside = bracketed["stem"], bracketed["inside"].strip("()")
        quoted = QUOTED_PAIR.fullmatch(inside)
        indices = quoted.groups() if quoted else BETWEEN_INDICES.split(inside)
        if len(indices) == 2:
            first, second = map(unquoted, indices)
            return Indexed(stem, first, second)
        if len(indices) > 1 or target.is_id(inside):
            return None
        return _joined_indices(f"{stem}_{inside}", target)
    joined = JOINED.fullmatch(name)
    return _joined_indices(name, target) or (joined and Indexed(*joined.groups()))


def _joined_indices(name: str, target: Target) -> Indexed | None:
    """Try every way to cut the name in three, as the stem and the ids may hold the separator."""
    name = re.sub(r"^([A-Za-z]+)(?=[0-9]+[_.#][0-9]+$)", r"\1_", name)
    name = re.sub(r"_(?:on|to)_", "_", name)
    cuts = [found.start() for found in re.finditer("[_.#]", name)][:MOST_PARTS]
    found = []
    for at, left in enumerate(cuts):
        for right in cuts[at + 1 :]:
            found.append(Indexed(name[:left], name[left + 1 : right], name[right + 1 :]))
    best = max(found, key=lambda indexed: _likeness(indexed, target), default=None)
    if best is None or not (best.first and best.second):
        return None
    is_likely = _likeness(best, target)[0] == 2 or USUAL_STEMS.fullmatch(best.stem)
    return best if is_likely else None


def _likeness(indexed: Indexed, target: Target) -> tuple[int, int]:
    """How many of the indices could name a job or a machine, and how many are ids as they stand."""
    indices = indexed.first, indexed.second
    return sum(map(target.may_be_id, indices)), sum(map(target.is_id, indices))
