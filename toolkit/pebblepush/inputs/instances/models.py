"""A solver's model as an instance, if every row of it is understood."""

from collections.abc import Mapping
from fractions import Fraction

from pebblepush.errors import InputError
from pebblepush.inputs.instances.building import reread
from pebblepush.inputs.instances.plans import Plan, Reading
from pebblepush.inputs.models.drafts import ModelFile
from pebblepush.inputs.structure import find_structure
from pebblepush.inputs.structure.found import Structure
from pebblepush.instance import Instance
from pebblepush.support.exact import Number, as_decimal, magnitude
from pebblepush.support.wording import shown
from pebblepush_verifier.instance import rules_of
from pebblepush_verifier.rules import Written

STILL_AUDITED = "`audit` takes the model as it is"


def model_reading(file: ModelFile, options: Plan) -> Reading:
    structure = find_structure(file.model)
    if structure is None:
        raise InputError(f"no rows assign jobs and bound loads by the objective; {STILL_AUDITED}")
    if structure.other_rows:
        row = shown(structure.other_rows[0])
        raise InputError(f"row {row} is no job, load, cap, together or apart rule; {STILL_AUDITED}")
    if structure.doubts:
        raise InputError(f"{structure.doubts[0]}; {STILL_AUDITED}")
    instance = structure.instance if structure.stretch == 1 else _with_speeds(structure)
    reading = reread(instance, file.description, True, options)
    if structure.witness.base or structure.witness.unit * structure.stretch != file.model.sign:
        reading = reading.noting("its objective is the makespan but for a factor or a constant")
    return reading


def _with_speeds(structure: Structure) -> Instance:
    """Times that are no decimals can be written only as weights and speeds."""
    old, worth = structure.instance, structure.witness.unit * structure.stretch
    scale, rules = old.scale * structure.stretch, rules_of(old)
    speeds = {
        v: Fraction(worth, magnitude(list(rows.values())[-1]))
        for v, rows in structure.witness.loads.items()
    }
    weights: list[Number] = []
    for j, machines in enumerate(old.eligible):
        works = {Fraction(old.time(j, v), scale) * speeds[old.machines[v]] for v in machines}
        if len(works) > 1:
            raise InputError(
                f"the times of job {shown(old.jobs[j])} are no decimals, and not one weight at "
                f"several speeds; {STILL_AUDITED}"
            )
        weights.append(works.pop())
    dedicated: Mapping[str, Number] = {
        v: Fraction(load, scale) for v, load in zip(old.machines, old.dedicated, strict=True)
    }
    written = Written(
        speeds=speeds,
        max_jobs={old.machines[v]: most for v, most in rules.max_jobs.items()},
        together=[tie.jobs for tie in structure.witness.together],
        apart=[tie.jobs for tie in structure.witness.apart],
    )
    for amount in *weights, *dedicated.values(), *speeds.values():
        if as_decimal(amount) != amount:
            raise InputError(f"the amount {amount} is no decimal; {STILL_AUDITED}")
    choices = [[old.machines[v] for v in machines] for machines in old.eligible]
    return Instance._from_columns(old.jobs, weights, choices, dedicated, old.machines, written)
