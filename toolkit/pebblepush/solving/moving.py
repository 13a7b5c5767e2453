"""`solve` from a present plan: as good an answer, with few jobs moved."""

import math
from collections import Counter
from fractions import Fraction
from typing import Self

from attrs import evolve, frozen

from pebblepush.errors import InputError
from pebblepush.instance import Instance
from pebblepush.interrupts import ctrl_c_deferred
from pebblepush.results.answers import Answer, Move, confirm, moves_between
from pebblepush.results.load_bars import loads_by_machine
from pebblepush.solving.claims import schedule_claims
from pebblepush.support.wording import counted, shown
lazy from pebblepush.inputs.schedules import read_schedule

NOT_LEAST = "the count is not certified to be least"


@frozen
class Plan:
    """Where the jobs are now. A job may be new, or on a machine that has gone."""

    instance: Instance
    machine_of: dict[str, str]

    @classmethod
    def read(cls, instance: Instance, schedule: object) -> Self:
        if isinstance(schedule, cls):
            return schedule
        if isinstance(schedule, Answer):
            schedule = schedule.assignment
        entries = [
            entry for entry in read_schedule(instance, schedule).entries if not entry.is_near(0)
        ]
        for job, count in Counter(entry.job for entry in entries).most_common(1):
            if count > 1:
                raise InputError(f"the plan has job {shown(job)} on more than one machine")
        return cls(instance, {entry.job: entry.machine for entry in entries})

    def homes(self) -> list[int | None]:
        """For each job, the position of its present machine, if it may stay there."""
        instance = self.instance
        position = {name: v for v, name in enumerate(instance.machines)}
        homes = [position.get(self.machine_of.get(job, ""), -1) for job in instance.jobs]
        return [v if v in vs else None for v, vs in zip(homes, instance.eligible, strict=True)]

    def as_known(self) -> list[list[int]]:
        """The plan as a placement to start from, if it is a whole one."""
        placed = [v for v in self.homes() if v is not None]
        return [placed] if len(placed) == len(self.instance.jobs) else []


def with_few_moves(
    instance: Instance,
    answer: Answer,
    plan: Plan,
    gap: Fraction,
    goal: int | None,
    ends: float,
    seed: int,
) -> Answer:
    """Within the goal if there is one, and else within the answer's makespan or the gap."""
    with ctrl_c_deferred():
        from pebblepush.tighten.moves import fewest_moves

    within_gap = (1 + gap) * Fraction(answer.lower_bound)
    target = math.floor(max(Fraction(answer.makespan), within_gap) * instance.scale)
    position = {name: v for v, name in enumerate(instance.machines)}
    known = [position[answer.assignment[job]] for job in instance.jobs]
    placement = fewest_moves(
        instance, plan.homes(), known, target if goal is None else goal, ends, seed
    )
    claims = schedule_claims(instance, placement)
    moves = moves_between(plan.machine_of, claims["assignment"])
    guarantee = answer.guarantee
    if guarantee is not None and claims["makespan"] > guarantee * Fraction(answer.lower_bound):
        guarantee = None
    listed = "".join(f"\n{move_text(move)}" for move in moves)
    moved = evolve(
        answer,
        **claims,
        guarantee=guarantee,
        about=answer.about | {"moves": f"{counted(len(moves), 'move')}; {NOT_LEAST}{listed}"},
        loads=loads_by_machine(instance, claims["assignment"]),
        moves=moves,
    )
    checked = {key: value for key, value in moved.to_document().items() if key != "format"}
    return evolve(moved, verdict=confirm(instance, checked))


def move_text(move: Move) -> str:
    return f"{move.job}: {move.source or 'new'} -> {move.destination}"
