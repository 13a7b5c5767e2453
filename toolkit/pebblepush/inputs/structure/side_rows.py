"""The side rows that are caps, or that keep jobs together or apart."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import combinations
from typing import NamedTuple

from pebblepush.inputs.structure.job_rows import Side, inverse, is_live, limit_of
from pebblepush.support.exact import Number
from pebblepush_verifier.consequences import Consequences, Multipliers
from pebblepush_verifier.witness import Tie

MOST_SPLIT_INTO_PAIRS = 30


class Choice(NamedTuple):
    job: str
    machine: str


class _Clash(NamedTuple):
    """At most one of these jobs is on the machine."""

    side: Side
    rows: Multipliers
    jobs: frozenset[str]


class SideRows:
    """`kind_of` has the sides that the rules express in full."""

    def __init__(
        self,
        known: Consequences,
        choice_of: Mapping[int, Choice],
        placed_once: Collection[str],
        sides: Iterable[Side],
    ) -> None:
        self.known = known
        self.choice_of = choice_of
        self.machines_of: defaultdict[str, list[str]] = defaultdict(list)
        self.jobs_on: defaultdict[str, set[str]] = defaultdict(set)
        for job, machine in choice_of.values():
            self.machines_of[job].append(machine)
            self.jobs_on[machine].add(job)
        self.kind_of: dict[Side, str] = {}
        self.caps: dict[str, Multipliers] = {}
        self._most: dict[str, int] = {}
        self._clashes: list[_Clash] = []
        self._clashes_at: defaultdict[Choice, list[_Clash]] = defaultdict(list)
        self._pulls: defaultdict[tuple[str, str], dict[str, Multipliers]] = defaultdict(dict)
        """By leader, follower and machine: if the leader is there, so is the follower."""
        self._pair_of: dict[Side, frozenset[str]] = {}
        for side in sides:
            self._sort(side)
        self.apart = self._apart()
        self.together = self._together(placed_once)

    def _sort(self, side: Side) -> None:
        row = self.known.row(side.row)
        live = {i: side.sign * a for i, a in row.terms.items() if is_live(self.known, i)}
        if not live or not live.keys() <= self.choice_of.keys():
            return
        terms = {self.choice_of[i]: a for i, a in live.items()}
        if len({choice.machine for choice in terms}) > 1:
            return
        size, limit = max(terms.values()), side.sign * limit_of(row, side.sign)
        if size > 0 and set(terms.values()) == {size} and limit >= 0:
            self._note_count(side, list(terms), size, math.floor(limit * inverse(size)))
        elif size > 0 and sorted(terms.values()) == [-size, size] and limit == 0:
            follower, leader = sorted(terms, key=terms.__getitem__)
            rows = {side.row: side.sign * inverse(size)}
            self._pulls[leader.job, follower.job][leader.machine] = rows
            self._pair_of[side] = frozenset([leader.job, follower.job])

    def _note_count(self, side: Side, choices: list[Choice], size: Number, most: int) -> None:
        rows, machine = {side.row: side.sign * inverse(size)}, choices[0].machine
        if len(choices) == len(self.jobs_on[machine]):
            self.kind_of[side] = "caps"
            if most < self._most.get(machine, math.inf):
                self.caps[machine], self._most[machine] = rows, most
        if most == 1:
            self._clashes.append(_Clash(side, rows, frozenset(choice.job for choice in choices)))
            for choice in choices:
                self._clashes_at[choice].append(self._clashes[-1])

    def _apart(self) -> list[Tie]:
        """A group has a row for each machine, with the jobs that may go there."""
        ties: list[Tie] = []
        groups_of: defaultdict[str, set[int]] = defaultdict(set)

        def is_apart(jobs: Collection[str]) -> bool:
            if set.intersection(*(groups_of[job] for job in jobs)):
                return True
            tie = self._apart_everywhere(sorted(jobs))
            if tie is not None:
                for job in jobs:
                    groups_of[job].add(len(ties))
                ties.append(tie)
            return tie is not None

        for clash in sorted(self._clashes, key=lambda clash: -len(clash.jobs)):
            if clash.side in self.kind_of or len(clash.jobs) < 2:
                continue
            is_expressed = is_apart(clash.jobs)
            if not is_expressed and len(clash.jobs) <= MOST_SPLIT_INTO_PAIRS:
                pairs = [is_apart(pair) for pair in combinations(sorted(clash.jobs), 2)]
                is_expressed = all(pairs)
            if is_expressed:
                self.kind_of[clash.side] = "apart"
        return ties

    def _apart_everywhere(self, jobs: list[str]) -> Tie | None:
        members_on = defaultdict(list)
        for job in jobs:
            for machine in self.machines_of[job]:
                members_on[machine].append(job)
        rows = {}
        for machine, members in members_on.items():
            if len(members) > 1:
                clashes = self._clashes_at[Choice(members[0], machine)]
                covering = next((c for c in clashes if c.jobs.issuperset(members)), None)
                if covering is None:
                    return None
                rows[machine] = covering.rows
        return Tie(jobs, rows)

    def _together(self, placed_once: Collection[str]) -> list[Tie]:
        ties: dict[frozenset[str], Tie] = {}
        for (leader, follower), pulls in self._pulls.items():
            if follower in placed_once and pulls.keys() >= set(self.machines_of[leader]):
                ties.setdefault(frozenset([leader, follower]), Tie([leader, follower], pulls))
        self.kind_of |= {side: "together" for side, pair in self._pair_of.items() if pair in ties}
        return list(ties.values())
