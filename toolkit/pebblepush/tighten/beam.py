"""Fill a few machines to the brim at once, by a beam search over their jobs.

Jobs are taken machine by machine, so that one machine after another is settled. The beam keeps
the partial schedules with the most ways left to finish, as a normal approximation counts them.
Floats only steer: whether a job fits is decided on integers.
"""

from collections.abc import Callable, Sequence

import numpy as np

from pebblepush.tighten.network import Array

LARGEST_ROOM = 2**50
NEWTON_STEPS = 60


def fill(
    weights: Sequence[int],
    options: Sequence[Sequence[int]],
    room: Sequence[int],
    width: int,
    out_of_time: Callable[[], bool],
) -> list[int] | None:
    """A machine from `options` for each job, within `room`, or None if none was found."""
    if min(room) < 0 or max(*room, *weights) > LARGEST_ROOM or sum(weights) > sum(room):
        return None
    try:
        with np.errstate(all="ignore"):
            return _search(weights, options, room, width, out_of_time)
    except np.linalg.LinAlgError:  # the weights span more digits than a float has
        return None


def _search(
    weights: Sequence[int],
    options: Sequence[Sequence[int]],
    room: Sequence[int],
    width: int,
    out_of_time: Callable[[], bool],
) -> list[int] | None:
    unit = max(weights)
    allowed = np.zeros((len(weights), len(room)), dtype=bool)
    for j, usable in enumerate(options):
        allowed[j, usable] = True
    size = np.array(weights) / unit
    tilt = _balancing_tilt(size, allowed, (np.array(room) + 1) / unit)
    if tilt is None:
        return None
    chance = _chances(size, allowed, tilt)
    mean, spread = _moments(size, chance, tilt)
    jobs_left, left = allowed.sum(axis=0), np.array([room], dtype=np.int64)
    order, trail = _machine_by_machine(weights, allowed), []
    for j in order:
        mean -= size[j] * chance[j]
        spread -= size[j] ** 2 * (np.diag(chance[j]) - np.outer(chance[j], chance[j]))
        jobs_left -= allowed[j]
        is_open, machines = jobs_left > 0, np.array(options[j])
        precision = np.zeros_like(spread)
        block = np.ix_(is_open, is_open)
        precision[block] = np.linalg.inv(spread[block] + 1e-9 * np.eye(is_open.sum()))
        slope, miss = tilt * is_open, (left + 1) / unit - mean
        pull = miss @ precision
        score = (0.5 * np.einsum("sv,sv->s", miss, pull) - miss @ slope)[:, None]
        score = score + size[j] * (
            slope[machines] - pull[:, machines] + 0.5 * size[j] * precision[machines, machines]
        )
        fitting = np.flatnonzero(left[:, machines] >= weights[j])
        if not len(fitting) or out_of_time():
            return None
        _, best_first = np.unique(
            score.ravel()[fitting].round(9), return_index=True
        )  # equal states score alike
        parent, choice = np.divmod(fitting[best_first[:width]], len(machines))
        left = left[parent]
        left[np.arange(len(parent)), machines[choice]] -= weights[j]
        trail.append((parent.astype(np.int32), machines[choice].astype(np.int8)))
    placement, state = [0] * len(weights), 0
    for j, (parents, chosen) in zip(reversed(order), reversed(trail), strict=True):
        placement[j], state = int(chosen[state]), int(parents[state])
    return placement


def _machine_by_machine(weights: Sequence[int], allowed: Array) -> list[int]:
    """Always the machine with the fewest jobs left, and its heaviest job first."""
    order, waiting = [], allowed.copy()
    while waiting.any():
        counts = waiting.sum(axis=0)
        jobs = np.flatnonzero(waiting[:, np.where(counts > 0, counts, len(weights) + 1).argmin()])
        order += sorted(jobs.tolist(), key=lambda j: -weights[j])
        waiting[jobs] = False
    return order


def _chances(size: Array, allowed: Array, tilt: Array) -> Array:
    cost = np.where(allowed, size[:, None] * tilt, np.inf)
    odds = np.exp(cost.min(axis=1, keepdims=True) - cost)
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))


def _moments(size: Array, chance: Array, tilt: Array) -> tuple[Array, Array]:
    """The mean and covariance of each machine's load plus its idle room."""
    share = size[:, None] * chance
    return share.sum(axis=0) + 1 / tilt, np.diag(size @ share + 1 / tilt**2) - share.T @ share


def _balancing_tilt(size: Array, allowed: Array, room: Array) -> Array | None:
    """Charges per unit of load at which a random schedule fills each machine, on average."""
    tilt = np.ones(len(room))
    for _ in range(NEWTON_STEPS):
        mean, spread = _moments(size, _chances(size, allowed, tilt), tilt)
        step = np.linalg.solve(spread + 1e-12 * np.eye(len(room)), mean - room)
        distance = abs(step @ (mean - room)) ** 0.5
        if distance < 1e-3:
            return tilt
        tilt = np.clip(tilt + step / (1 + distance), tilt / 4, 1e6)
    return None
