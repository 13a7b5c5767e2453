"""The finding `data`: is this the model of that instance?"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from pebblepush.auditing.findings import decimal_text
from pebblepush.auditing.models import matching
from pebblepush.auditing.models.differences import Fit
from pebblepush.auditing.models.matching import Match, Table
from pebblepush.auditing.report import Finding
from pebblepush.inputs.structure.found import Structure, renamed
from pebblepush.instance import Instance
from pebblepush.support.wording import counted, first_few, shown
from pebblepush_verifier.model import Model

MOST_PAIRS = 2_000_000
MOST_NAMED = 8


class Comparison(NamedTuple):
    finding: Finding
    structure: Structure | None
    """With the data's ids, where they could be matched."""


def side_rows_text(structure: Structure) -> str:
    kinds = {**structure.rule_rows, "other": structure.other_rows}
    parts = [f"{kind} ({_names(rows)})" for kind, rows in kinds.items() if rows]
    if structure.pinned:
        parts.append(f"jobs fixed on a machine ({_names(structure.pinned)})")
    rows = f"side rows: {', '.join(parts)}" if parts else "no side rows"
    return "; ".join([rows, *structure.doubts[:3]])


def _names(names: Sequence[str]) -> str:
    return first_few([shown(name) for name in names[:4]], 3)


def compare(model: Model, structure: Structure | None, data: Instance) -> Comparison:
    if structure is None:
        reason = "no rows of the model assign jobs and bound loads by the objective"
        return Comparison(Finding("undecided", reason), None)
    if sum(map(len, data.eligible)) > MOST_PAIRS:
        reason = f"the data has more than {MOST_PAIRS:,} pairs of a job and a machine"
        return Comparison(Finding("undecided", reason), structure)
    structure = _with_the_ids_in_its_names(model, structure, data)
    plain = _best_fit(model, structure, data, Fraction(1))
    fit = plain
    factor = _common_factor(structure, data)
    if plain.differences and factor != 1:
        scaled = _best_fit(model, structure, data, factor)
        fit = plain if scaled.differences else scaled
    if not fit.differences or fit.is_named:
        structure = _relabelled(model, structure, fit.jobs, fit.machines)
    return Comparison(_finding(fit, structure, None if fit is plain else factor), structure)


def _with_the_ids_in_its_names(model: Model, structure: Structure, data: Instance) -> Structure:
    """The structure's own labels were made without the data, and may have missed them."""
    found = structure.instance
    if matching.is_sure(found.jobs, data.jobs) and matching.is_sure(found.machines, data.machines):
        return structure
    named = matching.by_variables(model, structure, data)
    if named is None or len(named.jobs) < min(len(found.jobs), len(data.jobs)):
        return structure
    return _relabelled(model, structure, named.jobs, named.machines)


def _relabelled(model: Model, structure: Structure, jobs: Match, machines: Match) -> Structure:
    found = structure.instance
    return renamed(model, structure, _total(jobs, found.jobs), _total(machines, found.machines))


def _finding(fit: Fit, structure: Structure, factor: Fraction | None) -> Finding:
    side_rows = side_rows_text(structure)
    how = "" if fit.is_named else "matched by structure, as the names do not tell, "
    if not fit.differences:
        same = f"{how}the model has the data's jobs, weights, machines and rules"
        if factor is not None:
            same += f", if its times are multiplied by {decimal_text(factor)}"
        return Finding("confirmed", f"{same}; {side_rows}")
    texts = [difference.text for difference in fit.differences]
    listed = "; ".join(texts[:MOST_NAMED])
    if len(texts) > MOST_NAMED:
        listed += f"; and {counted(len(texts) - MOST_NAMED, 'more difference')}"
    is_certain = any(difference.is_certain for difference in fit.differences)
    if is_certain and (fit.is_named or fit.differs_however_matched()):
        return Finding("refuted", f"{how}{listed}; {side_rows}")
    doubt = "another match may fit" if is_certain else "the rest of the model may make up for that"
    return Finding("undecided", f"{how}{listed}; {doubt}; {side_rows}")


def _total(match: Match, labels: Sequence[str]) -> Match:
    """A label with no match keeps its name, but not one that is taken."""
    total, taken = dict(match), set(match.values())
    for label in labels:
        name = label
        while label not in match and name in taken:
            name += "'"
        taken.add(total.setdefault(label, name))
    return total


def _common_factor(structure: Structure, data: Instance) -> Fraction:
    """If the model counts in minutes what the data counts in hours."""
    rows = Table.of_model(structure, Fraction(1)).times.values()
    ours = max(min(row.values()) for row in rows)
    theirs = Fraction(max(data.weights, default=0), data.scale)
    return theirs / ours if ours and theirs else Fraction(1)


def _best_fit(model: Model, structure: Structure, data: Instance, factor: Fraction) -> Fit:
    found = structure.instance
    ours, theirs = Table.of_model(structure, factor), Table.of(data)
    job_starts = matching.starts(found.jobs, data.jobs)
    machine_starts = matching.starts(found.machines, data.machines)
    fits = []
    for jobs, start in product(job_starts, machine_starts):
        for machines in matching.machine_matches(ours, theirs, jobs, start):
            all_jobs = matching.job_match(ours, theirs, jobs, machines)
            fits.append(Fit(model, structure, data, ours, theirs, all_jobs, machines))
            if not fits[-1].differences:
                return fits[-1]
    return min(fits, key=lambda fit: len(fit.differences))
