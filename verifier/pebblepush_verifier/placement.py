"""A bare count: z3 shows that no placement of the big jobs leaves room for the confined ones.

The unknown x(j, v) is the share of big job j on machine v. A schedule within t would give a
solution in zeros and ones, so if there is none even in fractions, then OPT > t.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Self

from attrs import frozen

from pebblepush_verifier.big_jobs import BigJobs
from pebblepush_verifier.claims import LimitError, all_of, numeral, total
from pebblepush_verifier.documents import shown
from pebblepush_verifier.rule import Case, step_of

MAX_UNKNOWNS = 200_000
MOST_SHOWN = 10
CONDITION = "confined-exceed-room"


@frozen
class Share:
    """The unknown x(job, machine), and the steps of room that the job would take up there."""

    job: int
    machine: int
    cost: int

    def name(self, prefix: str) -> str:
        return f"{prefix}_{self.job}_{self.machine}"


@frozen
class Placements:
    """The model, which must have no solution. Room is counted in whole multiples of `step`."""

    case: Case
    shares: Mapping[int, list[Share]]  # for each big job
    step: int
    rooms: list[int]  # for each activated machine, before any big job is placed
    confined: int

    @classmethod
    def of(cls, case: Case, activated: set[int], most_unknowns: int | None = None) -> Self:
        big = BigJobs(case)
        unknowns = sum(big.place_counts())
        limit = MAX_UNKNOWNS if most_unknowns is None else most_unknowns
        if unknowns > limit:
            raise LimitError(
                f"{case.label}the big jobs have {unknowns:,} places to try, and the limit for a "
                f"count without witnesses is {limit:,}; give it `groups` with prices, or `hall`"
            )
        confined = case.confined_weights(activated)
        step = step_of(confined)

        def cost(j: int, v: int) -> int:
            if v not in activated:
                return 0
            room = case.room(v)
            return room // step - (room - case.instance.weights[j]) // step

        shares = {}
        for j, places in big.places().items():
            shares[j] = [Share(j, v, cost(j, v)) for v in places]
        rooms = [case.room(v) // step for v in sorted(activated)]
        return cls(case, shares, step, rooms, sum(confined) // step)

    def all_shares(self) -> Iterator[Share]:
        for shares in self.shares.values():
            yield from shares

    def declarations(self, prefix: str) -> str:
        return "".join(f"(declare-const {x.name(prefix)} Real)\n" for x in self.all_shares())

    def formula(self, prefix: str) -> str:
        """The unknowns are named `prefix`_job_machine, so that one script can hold many models."""
        constraints = []
        on_machine: defaultdict[int, list[str]] = defaultdict(list)
        for x in self.all_shares():
            constraints.append(f"(>= {x.name(prefix)} 0)")
            on_machine[x.machine].append(x.name(prefix))
        for shares in self.shares.values():
            constraints.append(f"(= {total(x.name(prefix) for x in shares)} 1)")
        for names in on_machine.values():
            constraints.append(f"(<= {total(names)} 1)")
        taken = total(f"(* {x.cost} {x.name(prefix)})" for x in self.all_shares() if x.cost)
        constraints.append(f"(<= (+ {self.confined} {taken}) {total(map(numeral, self.rooms))})")
        return all_of(constraints)

    def in_words(self, solution: Mapping[Share, str]) -> str:
        """Why the count fails, given the shares that are not 0 in a solution."""
        instance = self.case.instance
        parts = []
        for x, share in list(solution.items())[:MOST_SHOWN]:
            where = f"{shown(instance.jobs[x.job])} on {shown(instance.machines[x.machine])}"
            parts.append(where if share == "1" else f"{share} of {where}")
        if len(solution) > MOST_SHOWN:
            parts.append(f"and {len(solution) - MOST_SHOWN:,} more")
        placed = f" with the big jobs placed so: {', '.join(parts)}" if parts else ""
        weight = instance.text(self.confined * self.step)
        return f"{self.case.label}the confined jobs weigh {weight}, and fit in their room{placed}"
