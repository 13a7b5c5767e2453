"""The scheduling problem that a model holds."""

from collections.abc import Mapping, Sequence

from attrs import evolve, frozen

from pebblepush.inputs.structure.side_rows import Choice
from pebblepush.instance import Instance
from pebblepush_verifier.consequences import Form, Multipliers
from pebblepush_verifier.model import Model
from pebblepush_verifier.witness import Job, Tie, Witness, relaxation


@frozen(kw_only=True)
class Structure:
    witness: Witness
    instance: Instance
    choice_of: Mapping[int, Choice]
    """By variable."""
    loads: Mapping[str, Form]
    """Each machine's load in the model, with the terms that the instance leaves out."""
    contested: Sequence[str]
    """The machines for which another row could be the load just as well."""
    stretch: int
    """The instance's loads are this many times the model's, so that all are decimals."""
    rule_rows: Mapping[str, Sequence[str]]
    """The side rows that the instance expresses, by their kind."""
    other_rows: Sequence[str]
    """The rows that it leaves out, or of which it leaves out a term."""
    pinned: Sequence[str]
    """The jobs that the model fixes on one of their machines."""
    doubts: Sequence[str]
    """What else it leaves out."""

    @property
    def is_exact(self) -> bool:
        return not self.other_rows and not self.doubts


def renamed(
    model: Model, structure: Structure, jobs: Mapping[str, str], machines: Mapping[str, str]
) -> Structure:
    """With other labels for all the jobs and machines."""

    def by_machine(rows: Mapping[str, Multipliers]) -> dict[str, Multipliers]:
        return {machines[v]: entry for v, entry in rows.items()}

    def tied(ties: Sequence[Tie]) -> list[Tie]:
        return [Tie([jobs[job] for job in tie.jobs], by_machine(tie.rows)) for tie in ties]

    old = structure.witness
    entries = {}
    for job, entry in old.jobs.items():
        entries[jobs[job]] = Job(entry.rows, {machines[v]: x for v, x in entry.choices.items()})
    witness = evolve(
        old,
        loads=by_machine(old.loads),
        jobs=entries,
        caps=by_machine(old.caps),
        apart=tied(old.apart),
        together=tied(old.together),
    )
    return evolve(
        structure,
        witness=witness,
        instance=relaxation(model, witness, Instance),
        choice_of={i: Choice(jobs[j], machines[v]) for i, (j, v) in structure.choice_of.items()},
        loads={machines[v]: form for v, form in structure.loads.items()},
        contested=[machines[v] for v in structure.contested],
        pinned=[jobs[job] for job in structure.pinned],
    )
