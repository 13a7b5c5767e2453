"""The step log: each event and check of a run as a line of JSON, in the user's ids."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TextIO, get_args

from attrs import asdict

from pebblepush.instance import Instance
from pebblepush.support.output import json_text
from pebblepush_reference.events import Event
from pebblepush_reference.invariants import Check

FORMAT = "pebblepush-log/1"
STEP_NAMES: dict[type, str] = {
    kind: re.sub(r"(?<=[a-z])(?=[A-Z])", "-", kind.__name__).lower() for kind in get_args(Event)
}
MACHINE_FIELDS = {"machine", "father", "tail", "head", "source", "destination", "cause", "u", "v"}


def with_ids(instance: Instance, fields: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of an event, or the values of a check, with ids in place of positions."""
    return {key: _named(instance, key, value) for key, value in fields.items() if value is not None}


def _named(instance: Instance, key: str, value: Any) -> Any:
    machines, jobs = instance.machines, instance.jobs
    if key in MACHINE_FIELDS:
        return machines[value]
    match key:
        case "job":
            return jobs[value]
        case "machines":
            return [machines[v] for v in value]
        case "forced" | "positions" if isinstance(value, Mapping):
            return {jobs[j]: machines[v] for j, v in value.items()}
        case "placement":
            return {job: machines[v] for job, v in zip(jobs, value, strict=True)}
        case "parallel":
            return [[jobs[heavier], jobs[lighter]] for heavier, lighter in value]
    if isinstance(value, Fraction):
        return int(value) if value.denominator == 1 else str(value)
    return value


def describe(instance: Instance, check: Check) -> str:
    """A failed check, with its witness."""
    witness = ", ".join(f"{key} = {x}" for key, x in with_ids(instance, check.values).items())
    sentence = f"{check.statement} requires that {check.claim}"
    return f"{sentence} ({witness})" if witness else sentence


class LogWriter:
    def __init__(self, instance: Instance, file: TextIO) -> None:
        self.instance = instance
        self.file = file
        self.write({"format": FORMAT, "scale": instance.scale, "instance": instance.to_document()})

    def step(self, event: Event) -> None:
        fields = with_ids(self.instance, asdict(event, recurse=False))
        self.write({"step": STEP_NAMES[type(event)]} | fields)

    def check(self, check: Check) -> None:
        values = with_ids(self.instance, check.values)
        self.write(
            {"check": check.statement, "claim": check.claim, "values": values, "holds": check.holds}
        )

    def end(self) -> None:
        self.write({"step": "end"})

    def write(self, record: dict[str, Any]) -> None:
        self.file.write(json_text(record, open_levels=0) + "\n")
