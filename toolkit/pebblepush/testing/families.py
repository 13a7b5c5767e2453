"""How each family of instances is drawn. Each is written once, over any source of integers.

`generate` promises the same instance for the same arguments, so no throw of the dice here may be
added, dropped or reordered. What the search draws besides is in starts.py.
"""

from collections.abc import Callable, Iterator, Sequence

from attrs import frozen

from pebblepush.instance import Instance
from pebblepush.support.arguments import wrong
from pebblepush.testing import arguments
from pebblepush.testing.dice import Dice
from pebblepush.testing.rule_families import MOST_TIMED, add_rules
from pebblepush.testing.sketch import Job, Sketch

LARGEST_SIZE = 500_000
PLANTED_OPTIMUM = 100
HEAVIEST_PLANTED_PEBBLE = 57


@frozen
class Generated:
    instance: Instance
    optimum: int | None = None


class Drawing:
    """An instance in the making. Without `exact_sizes`, the number of jobs is drawn too."""

    def __init__(self, dice: Dice, machines: int, exact_sizes: bool) -> None:
        self.dice = dice
        self.between = dice.between
        self.machines = machines
        self.exact_sizes = exact_sizes
        self.sketch = Sketch([], [0] * machines)
        self.optimum: int | None = None

    def add(self, weight: int, machines: Sequence[int] | None, home: int | None = None) -> None:
        if home is None:
            home = 0 if machines is None else machines[0]
        self.sketch.jobs.append(Job(weight, None if machines is None else tuple(machines), home))

    def repeat(self, most: int) -> Iterator[int]:
        """A shrinker can delete one repetition if each is announced by a draw of its own."""
        for count in range(most):
            if not self.exact_sizes and self.between(0, most) == 0:
                return
            yield count

    def some_machines(self, least: int, most: int, first: int | None = None) -> list[int]:
        return self.dice.machines(self.machines, least, most, first)

    def rock_graph(self, lightest: int, heaviest: int) -> None:
        """Mostly trees and cycles, with now and then a rock that Proposition 1 has to deal with."""
        start = 0
        while start < self.machines:
            stop = min(start + self.between(1, 7), self.machines)
            for edge in self._component(range(start, stop)):
                self.add(self.between(lightest, heaviest), edge)
            start = stop

    def _component(self, part: range) -> list[tuple[int, int]]:
        shape = self.between(0, 5)
        is_path = shape % 2 == 1
        edges = [(v, v - 1 if is_path else self.between(part.start, v - 1)) for v in part[1:]]
        if len(part) > 1 and shape == 3:
            edges.append((part[0], part[-1]))
        if len(part) > 1 and shape == 4:
            chords = 2 if self.dice.one_in(5) else 1
            edges += [(part[-1], self.between(part[0], part[-2])) for _ in range(chords)]
        return edges

    def pebbles(self, lightest: int, heaviest: int, most: int) -> None:
        """A pebble often starts where the last did, and has the next machine: that makes chains."""
        home = 0
        for _ in self.repeat(most):
            moves_on = self.dice.one_in(3)
            stride = self.between(1, 2)
            if moves_on:
                home = (home + stride) % self.machines
            if self.dice.one_in(2) and self.machines > 1:
                machines = [home, (home + 1) % self.machines]
            else:
                machines = self.some_machines(2, 3, home)
            self.add(self.between(lightest, heaviest), machines)

    def dedicated_loads(self, most: int) -> None:
        for v in range(self.machines):
            if self.dice.one_in(2):
                self.sketch.dedicated[v] = self.between(0, most)


def restricted(draw: Drawing) -> None:
    """Any weights, on any machines."""
    for _ in draw.repeat(3 * draw.machines):
        draw.add(draw.between(1, 100), draw.some_machines(1, 4))


def identical(draw: Drawing) -> None:
    """Any job may go anywhere."""
    for _ in draw.repeat(3 * draw.machines):
        draw.add(draw.between(1, 100), None)


def graph(draw: Drawing) -> None:
    """Graph balancing: each job has two machines."""
    for _ in draw.repeat(2 * draw.machines):
        draw.add(draw.between(1, 100), draw.some_machines(2, 2))


def unit(draw: Drawing) -> None:
    """Every job weighs 1."""
    for _ in draw.repeat(3 * draw.machines):
        draw.add(1, draw.some_machines(1, 3))


def two_valued(draw: Drawing) -> None:
    """Theorem 1: rock trees and cycles of weight W, and pebbles of weight w."""
    w = draw.between(1, 6)
    _two_weights(draw, w, w + draw.between(1, 8))


def improved(draw: Drawing) -> None:
    """Theorem 3: the same, with W at least 2w."""
    w = draw.between(1, 4)
    _two_weights(draw, w, 2 * w + draw.between(0, 5))


def _two_weights(draw: Drawing, w: int, W: int) -> None:
    draw.rock_graph(W, W)
    draw.pebbles(w, w, 2 * draw.machines)
    draw.dedicated_loads(W)


def general(draw: Drawing) -> None:
    """Theorem 2: rock trees and cycles up to weight 100, and lighter pebbles of any weight."""
    heaviest_pebble = draw.between(57, 80)
    draw.rock_graph(heaviest_pebble + 1, 100)
    draw.pebbles(25, heaviest_pebble, 2 * draw.machines)
    draw.dedicated_loads(100)


def planted(draw: Drawing) -> None:
    """Theorem 2, with optimum 100: every machine can be filled exactly."""
    rocks = range(HEAVIEST_PLANTED_PEBBLE + 1, PLANTED_OPTIMUM + 1)
    _planted(draw, rocks, pebbles=range(HEAVIEST_PLANTED_PEBBLE, 0, -1))


def planted_two_valued(draw: Drawing) -> None:
    """Weights 20 and 60, with optimum 100."""
    _planted(draw, rocks=[60], pebbles=[20])


def _planted(draw: Drawing, rocks: Sequence[int], pebbles: Sequence[int]) -> None:
    draw.optimum = PLANTED_OPTIMUM
    for v in range(draw.machines):
        room = PLANTED_OPTIMUM
        if v > 0 and draw.between(0, 3) > 0:
            weight = draw.dice.pick(rocks)
            neighbour = draw.between(max(0, v - 4), v - 1)
            draw.add(weight, [neighbour, v], home=v)
            room -= weight
        while room:
            weight = min(room, draw.dice.pick(pebbles))
            draw.add(weight, sorted(draw.some_machines(2, 4, v)), home=v)
            room -= weight


def graham_weights(m: int) -> list[int]:
    return [*range(2 * m - 1, m - 1, -1)] * 2 + [m]


def greedy_trap(draw: Drawing) -> None:
    """Graham's instances, on which heaviest-first gives 4m - 1 against an optimum of 3m."""
    draw.optimum = 3 * draw.machines
    for weight in graham_weights(draw.machines):
        draw.add(weight, None)


def chain(draw: Drawing) -> None:
    """A path of unit jobs that all have to shift one way: no single move or swap helps."""
    draw.optimum = 1
    for v in range(draw.machines - 1):
        draw.add(1, [v, v + 1], home=v + 1)
    draw.add(1, [0])


def large_weights(draw: Drawing) -> None:
    """Weights that differ in their last digits, past 32-bit, double and 64-bit precision."""
    base = 2 ** draw.dice.pick([31, 53, 63])
    for _ in draw.repeat(2 * draw.machines):
        draw.add(base + draw.between(0, 9), draw.some_machines(1, 3))


def unrelated(draw: Drawing) -> None:
    """With rules: each job has its own time on each of its machines."""
    for _ in draw.repeat(3 * draw.machines):
        draw.add(draw.between(1, 100), draw.some_machines(2, MOST_TIMED))


def speeds(draw: Drawing) -> None:
    """With rules: any job may go anywhere, and machines have speeds from 1 to 4."""
    _at_any_home(draw)


def caps(draw: Drawing) -> None:
    """With rules: some machines have a cap on their number of jobs."""
    _at_any_home(draw)


def together(draw: Drawing) -> None:
    """With rules: some jobs have to share a machine."""
    _at_any_home(draw)


def apart(draw: Drawing) -> None:
    """With rules: some jobs may not share a machine."""
    _at_any_home(draw)


def all_rules(draw: Drawing) -> None:
    """With rules: all five kinds, on jobs with a few machines each."""
    unrelated(draw)


def _at_any_home(draw: Drawing) -> None:
    for _ in draw.repeat(3 * draw.machines):
        draw.add(draw.between(1, 100), None, home=draw.between(0, draw.machines - 1))


FAMILIES: dict[str, Callable[[Drawing], None]] = {
    "restricted": restricted,
    "identical": identical,
    "graph": graph,
    "unit": unit,
    "two-valued": two_valued,
    "improved": improved,
    "general": general,
    "planted": planted,
    "planted-two-valued": planted_two_valued,
    "greedy-trap": greedy_trap,
    "chain": chain,
    "large-weights": large_weights,
    "unrelated": unrelated,
    "speeds": speeds,
    "caps": caps,
    "together": together,
    "apart": apart,
    "all-rules": all_rules,
}


def check_family(argument: str, name: object) -> None:
    if not isinstance(name, str) or name not in FAMILIES:
        raise wrong(argument, f"one of {', '.join(FAMILIES)}", name)


def generate(family: str, machines: int = 10, seed: int = 0) -> Generated:
    """The same arguments always give the same instance, with its optimum where that is planted."""
    check_family("family", family)
    machines = arguments.count("machines", machines, LARGEST_SIZE)
    drawing = Drawing(Dice.seeded(arguments.any_seed(seed)), machines, exact_sizes=True)
    FAMILIES[family](drawing)
    add_rules(family, drawing.sketch, drawing.dice)
    return Generated(drawing.sketch.instance(), drawing.optimum)
