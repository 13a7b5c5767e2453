"""An instance: jobs, their weights, and the machines that each may use."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self, SupportsIndex

from attrs import field, frozen

from pebblepush.errors import InputError
from pebblepush.instance.lists import plain_lists
from pebblepush.instance.rule_lists import with_times, written_rules
from pebblepush.support.arguments import wrong
from pebblepush.support.exact import Load, Number, as_amount
from pebblepush.support.output import json_text
from pebblepush.support.python_values import is_count, wrong_type
from pebblepush.support.wording import shown
from pebblepush_verifier import instance as verifier
from pebblepush_verifier.instance import rules_of

Amount = int | float | Decimal | Fraction
Machines = Iterable[Hashable]


@frozen(repr=False)
class Instance(verifier.Instance):
    """Build one with `from_lists`, `from_graph`, `from_document` or `read_instance`.

    `machines` and `jobs` hold the ids. `weights` and `dedicated` are integers in units of
    1/`scale`, and `eligible` holds, for each job, positions in `machines`.
    """

    _unit: str | None = field(default=None, eq=False, kw_only=True)

    @classmethod
    def from_lists(
        cls,
        weights: Iterable[Any] | Mapping[Any, Any],
        eligible: Iterable[Machines | None] | Mapping[Any, Machines | None] | None = None,
        *,
        machines: SupportsIndex | Machines | None = None,
        jobs: Iterable[Hashable] | None = None,
        dedicated: Mapping[Any, Amount] | Iterable[Amount] | None = None,
        speeds: Mapping[Any, Amount] | Iterable[Amount] | None = None,
        max_jobs: Mapping[Any, int] | Iterable[int] | int | None = None,
        copies: Mapping[Any, int] | Iterable[int] | None = None,
        together: Iterable[Iterable[Hashable]] | None = None,
        apart: Iterable[Iterable[Hashable]] | None = None,
    ) -> Self:
        """Jobs and a count of machines are numbered from 0. `None` in `eligible` means anywhere.

        A dict or a Series of weights brings its job names, and `eligible` may then be a dict too.
        It may also be a matrix of booleans, with a row for each job. A list as `dedicated` follows
        the order of the machines. Ids become strings. A float stands for the decimal that it
        prints as, and a timedelta for its seconds.

        A job's weight may be a dict of its times by machine, or a row with one for each machine.
        """
        timed = with_times(weights, eligible, machines, speeds)
        given = plain_lists(timed.weights, timed.eligible, timed.machines, jobs, dedicated)
        written = written_rules(given, timed, speeds, max_jobs, copies, together, apart)
        return cls._from_columns(
            given.jobs, given.weights, given.choices, given.dedicated, given.machines, written
        )

    @classmethod
    def from_graph(cls, graph: Any, weight: str | None = "weight") -> Self:
        """A NetworkX graph: nodes are machines, and each edge is a job with the id "u-v".

        An edge without the `weight` attribute weighs 1. Parallel edges get "#2", "#3", ...
        """
        if not (callable(getattr(graph, "edges", None)) and hasattr(graph, "nodes")):
            raise wrong_type("graph", "a NetworkX graph", graph)
        if not (isinstance(weight, str | None) or is_count(weight)):
            raise wrong_type("weight", "the name of an edge attribute", weight)
        edges = list(graph.edges(data=True))
        is_used = any(weight in attributes for _, _, attributes in edges)
        if edges and weight not in (None, "weight") and not is_used:
            raise InputError(f"weight: no edge has the attribute {shown(weight)}")
        weights: dict[str, Any] = {}
        for u, v, attributes in edges:
            job, copy = f"{u}-{v}", 1
            while job in weights:
                copy += 1
                job = f"{u}-{v}#{copy}"
            weights[job] = attributes.get(weight, 1)
        ends = [[str(u), str(v)] for u, v, _ in edges]
        return cls.from_lists(weights, ends, machines=graph.nodes)

    @classmethod
    def from_document(cls, document: object) -> Self:
        """Parsed JSON in the shape of an instance file."""
        if not isinstance(document, dict):
            raise wrong_type("document", "a dict with the key 'jobs'", document)
        return super().from_document(document)

    def to_document(self) -> dict[str, Any]:
        """The instance in the shape of its JSON file. Non-integers are `Decimal`s."""
        rules, machines = rules_of(self), self.machines
        jobs: list[dict[str, Any]] = []
        for j, (job, vs) in enumerate(zip(self.jobs, self.eligible, strict=True)):
            if j in rules.times:
                jobs.append(
                    {
                        "id": job,
                        "weights": {machines[v]: self.amount(rules.times[j][v]) for v in vs},
                    }
                )
                continue
            jobs.append({"id": job, "weight": self.amount(rules.weights[j])})
            if not isinstance(vs, range):
                jobs[-1]["machines"] = [machines[v] for v in vs]
        of_machines = {
            "dedicated": {
                v: self.amount(x) for v, x in zip(machines, self.dedicated, strict=True) if x
            },
            "speeds": {machines[v]: as_amount(speed) for v, speed in rules.speeds.items()},
            "max_jobs": {machines[v]: most for v, most in rules.max_jobs.items()},
        }
        of_jobs = {
            "together": [[self.jobs[j] for j in group] for group in rules.together],
            "apart": [[self.jobs[j] for j in group] for group in rules.apart],
        }
        return {
            "machines": list(machines),
            **{key: entries for key, entries in of_machines.items() if entries},
            "jobs": jobs,
            **{key: groups for key, groups in of_jobs.items() if groups},
        }

    def to_json(self) -> str:
        """The document as text, with exact decimals."""
        return json_text(self.to_document())

    def time(self, job: int, machine: int) -> int:
        """What a job takes on a machine that it may use, in units. Both are positions."""
        if not (
            is_count(job)
            and is_count(machine)
            and 0 <= job < len(self.jobs)
            and machine in self.eligible[job]
        ):
            raise InputError(
                "job, machine: expected the positions of a job and of one of its machines"
            )
        return self.rules.time(job, machine) if self.rules else self.weights[job]

    def amount(self, load: int) -> Load:
        """An integer load in the user's units."""
        _require_load(load)
        whole, rest = divmod(load, self.scale)
        return as_amount(Fraction(load, self.scale)) if rest else whole

    def text(self, load: Number) -> str:
        """A load in the user's units."""
        _require_load(load)
        return super().text(load if isinstance(load, Fraction) else int(load))

    def __repr__(self) -> str:
        if len(self.jobs) > 20 or len(self.machines) > 40:
            return f"<Instance of {len(self.jobs)} jobs on {len(self.machines)} machines>"
        return f"Instance.from_document({self.to_document()!r})"


def _require_load(load: object) -> None:
    if not (isinstance(load, int | Fraction) or is_count(load)):
        raise wrong_type("load", "a whole number of units of 1/scale", load)


def unit_of(instance: Instance) -> str | None:
    """What the weights count, such as "seconds", if they were written with units."""
    return instance._unit


def loads_of(instance: Instance, placement: Sequence[int]) -> list[int]:
    """Each machine's load when job j is on machine `placement[j]`."""
    loads = list(instance.dedicated)
    if instance.rules is not None:
        for j, v in enumerate(placement):
            loads[v] += (
                instance.rules.time(j, v) if v in instance.eligible[j] else instance.weights[j]
            )
        return loads
    for weight, v in zip(instance.weights, placement, strict=True):
        loads[v] += weight
    return loads


def check_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise wrong("instance", "an Instance, such as read_instance returns", instance)
