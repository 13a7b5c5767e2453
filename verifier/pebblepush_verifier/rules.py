"""Rules beyond the paper's problem: times by machine, speeds, caps, together and apart."""

from collections.abc import Mapping, Sequence
from typing import Any

from attrs import Factory, frozen

from pebblepush_verifier.documents import InputError, Number, expect, identifiers, number, shown

KEYS = {"speeds", "max_jobs", "together", "apart"}


@frozen
class Rules:
    """Jobs and machines are positions, and times are in the instance's units."""

    weights: Sequence[int]
    """Each job's time at speed 1, unless it has `times`."""
    times: Mapping[int, Mapping[int, int]]
    speeds: Mapping[int, Number]
    max_jobs: Mapping[int, int]
    together: Sequence[Sequence[int]]
    apart: Sequence[Sequence[int]]

    def time(self, j: int, v: int) -> int:
        """What job j takes on machine v, which it may use."""
        return self.times[j][v] if j in self.times else self.at_speed(self.weights[j], v)

    def at_speed(self, weight: int, v: int) -> int:
        """The units are so fine that every speed divides every weight."""
        speed = self.speeds.get(v, 1)
        return weight * speed.denominator // speed.numerator


@frozen(kw_only=True)
class Written:
    """The same rules as the user writes them, with ids and the user's own numbers."""

    times: Mapping[str, Mapping[str, Number]] = Factory(dict)
    copies: Mapping[str, int] = Factory(dict)
    speeds: Mapping[str, Number] = Factory(dict)
    max_jobs: Mapping[str, int] = Factory(dict)
    together: Sequence[Sequence[str]] = ()
    apart: Sequence[Sequence[str]] = ()

    @classmethod
    def from_document(cls, top: Mapping[str, Any], jobs: Mapping[str, Any]) -> Written:
        """`jobs` has at least those with `weights` or `copies`."""
        times, copies = {}, {}
        for name, job in jobs.items():
            if "weights" in job:
                times[name] = _numbers(job["weights"], f"job {shown(name)}, weights")
            if "copies" in job:
                copies[name] = whole(job["copies"], f"job {shown(name)}, copies")
        caps = expect(top.get("max_jobs", {}), dict, "max_jobs")
        return cls(
            times=times,
            copies=copies,
            speeds=_numbers(top.get("speeds", {}), "speeds"),
            max_jobs={v: whole(cap, f"max_jobs of {shown(v)}") for v, cap in caps.items()},
            together=_groups(top.get("together", []), "together"),
            apart=_groups(top.get("apart", []), "apart"),
        )

    def copy_names(self, job: str) -> list[str]:
        count = self.copies.get(job, 1)
        return [job] if count == 1 else [f"{job}#{k}" for k in range(1, count + 1)]


def whole(value: object, place: str) -> int:
    exact = number(value, place)
    if exact.denominator != 1:
        raise InputError(f"{place}: expected a whole number, found {shown(value)}")
    return exact.numerator


def _numbers(value: object, place: str) -> dict[str, Number]:
    entries = expect(value, dict, place).items()
    return {v: number(x, f"{place} of {shown(v)}") for v, x in entries}


def _groups(value: object, place: str) -> Sequence[Sequence[str]]:
    return tuple(identifiers(group, place) for group in expect(value, list, place))


def by_position(
    entries: Mapping[str, Any], position: Mapping[str, int], place: str
) -> dict[int, Any]:
    unknown = entries.keys() - position.keys()
    if unknown:
        raise InputError(f"{place}: unknown machine {shown(min(unknown))}")
    return {position[name]: entry for name, entry in entries.items()}


def groups_by_position(
    groups: Sequence[Sequence[str]], positions: Mapping[str, Sequence[int]], place: str
) -> list[list[int]]:
    """A job with copies stands for them all. A group of one job says nothing."""
    found = []
    for group in groups:
        unknown = [name for name in group if name not in positions]
        if unknown:
            raise InputError(f"{place}: unknown job {shown(unknown[0])}")
        members = [j for name in group for j in positions[name]]
        if len(set(members)) < len(members):
            raise InputError(f"{place}: the group of {shown(group[0])} lists a job twice")
        if len(members) > 1:
            found.append(members)
    return found
