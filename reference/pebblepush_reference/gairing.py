"""The preflow-push of Gairing, Lücking, Mavronicolas and Monien: makespan t + W - 1, or OPT > t.

Every movable job is a pebble here. A job only moves one height down, and no job could move two
down. Only a machine with load t + W or more is lifted or pushes, so above height 0 every load is
at least t. Once a height is empty, the machines above it are therefore stuck with too much.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from pebblepush_reference.events import Lifted, Pushed
from pebblepush_reference.instance import Load, Machine
from pebblepush_reference.state import Outcome, State, Stuck


def target(t: Load, W: Load) -> Load:
    return t + W - 1


def preflow_push(state: State, t: Load, W: Load) -> Outcome:
    """Push a job off an overloaded machine if one can go downhill, and else lift the machine."""
    limit = target(t, W)
    height = [0 for _ in state.machines]
    machines_at = Counter(height)
    overloaded = dict.fromkeys(v for v in state.machines if state.load[v] > limit)  # in order
    while (u := state.choices.pick(overloaded)) is not None:
        move = state.choices.pick(downhill_moves(state, u, height))
        if move is not None:
            state.push(move)
            if state.load[u] <= limit:
                del overloaded[u]
            if state.load[move.destination] > limit:
                overloaded[move.destination] = None
        else:
            left = height[u]
            height[u] += 1
            machines_at[left] -= 1
            machines_at[left + 1] += 1
            state.emit(Lifted(u, height[u]))
            if machines_at[left] == 0:
                return Stuck([v for v in state.machines if height[v] > left])
    return state.positions()


def downhill_moves(state: State, u: Machine, height: Sequence[int]) -> Iterator[Pushed]:
    """The ways for a job on u to go to a machine one height lower."""
    if height[u] > 0:  # saves looking at the jobs
        for move in state.moves_from([u]):
            if height[move.destination] == height[u] - 1:
                yield move
