"""The instances on which well-known schedulers are at their worst."""

from collections.abc import Callable, Sequence

from pebblepush.testing.sketch import Job, Sketch

MULTIFIT_PACKINGS = [
    [[3, 2, 2], [3, 2, 2]],
    [[5, 4, 4], [5, 4, 4], [7, 6]],
    [[9, 4, 4], [7, 6, 4], [5, 4, 4, 4], [5, 4, 4, 4]],
]


def _heaviest_first(packing: Sequence[Sequence[int]]) -> Sketch:
    """Identical machines, from the weights on each in an optimal schedule."""
    jobs = []
    for v, weights in enumerate(packing):
        jobs += [Job(weight, None, v) for weight in weights]
    jobs.sort(key=lambda job: -job.weight)
    return Sketch(jobs, [0] * len(packing))


def against_heaviest_first(m: int) -> Sketch:
    """Graham's 4/3 - 1/(3m)."""
    pairs = [[2 * m - 1 - v // 2, m + 1 + v // 2] for v in range(m - 1)]
    return _heaviest_first([*pairs, [m, m, m]])


def against_heaviest_first_with_dedicated_load(m: int) -> Sketch:
    """Lee's 3/2 - 1/(2m): each job goes one machine too early, and the last finds all at 2m - 1."""
    jobs = [Job(2 * m - v, None, v) for v in range(1, m)]
    return Sketch([*jobs, Job(m, None, 0), Job(m, None, 0)], list(range(m)))


def against_list_scheduling(m: int) -> Sketch:
    """Graham's 2 - 1/m: the machines are filled evenly before the heaviest job comes."""
    jobs = [Job(max(m - 1, 1), None, v) for v in range(1, m)]
    jobs += [Job(1, None, v) for v in range(1, m)]
    return Sketch([*jobs, Job(m, None, 0)], [0] * m)


def against_multifit(m: int) -> Sketch:
    """8/7 on two machines, 15/13 on three and 20/17 on four. It never has more than four."""
    fitting = [packing for packing in MULTIFIT_PACKINGS if len(packing) <= max(m, 2)]
    return _heaviest_first(fitting[-1])


def against_greedy_with_choices(m: int) -> Sketch:
    """A knockout tournament of unit jobs, in which each round adds 1 to the winner's load."""
    jobs = []
    stride = 1
    while stride < m:
        jobs += [Job(1, (v, v + stride), v + stride) for v in range(0, m - stride, 2 * stride)]
        stride *= 2
    return Sketch([*jobs, Job(1, (0,), 0)], [0] * m)


def against_local_search(m: int) -> Sketch:
    """Each job starts on the first of its two machines, and no single move helps it.

    Machine 0 heads two chains of heavy jobs, each of which belongs one machine further down. Every
    machine also holds a light job that belongs on machine 0. From five machines on, that gives
    2 + 1/m.
    """
    heavy = [Job(m, (max(v - 2, 0), v), v) for v in range(1, m)]
    light = [Job(1, (v, 0), 0) for v in range(1, m)]
    return Sketch([*heavy, *light, Job(1, (0,), 0)], [0] * m)


def _rock_beside_pebbles(rock: int, pebbles: Sequence[int]) -> Sketch:
    """Two machines. The pebbles start on the one that gets the rock, and leave it just space."""
    jobs = [Job(rock, (0, 1), 0), *(Job(weight, (1, 0), 1) for weight in pebbles)]
    return Sketch(jobs, [0, 0])


def against_theorem_1(m: int) -> Sketch:
    """Huang and Ott's 3/2. Here and in the next two, m sets only the weights."""
    return _rock_beside_pebbles(2 * m, [m])


def against_theorem_2(m: int) -> Sketch:
    """Their 5/3 + β/3, which is 13/7 at the least β."""
    return _rock_beside_pebbles(7 * m, [3 * m, 3 * m])


def against_theorem_3(m: int) -> Sketch:
    """Their 1 + ⌊W/2⌋/W, for W = m + 1."""
    W = m + 1
    return _rock_beside_pebbles(W, [1] * (W // 2))


CLASSICAL: list[Callable[[int], Sketch]] = [
    against_heaviest_first,
    against_heaviest_first_with_dedicated_load,
    against_list_scheduling,
    against_multifit,
    against_greedy_with_choices,
    against_local_search,
    against_theorem_1,
    against_theorem_2,
    against_theorem_3,
]
