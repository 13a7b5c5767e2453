"""Where everything lies during one guess, followed from the events alone.

A board is shown only events that the checks have accepted. So it serves for a run of ours and for
another implementation's log alike.
"""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from pebblepush_reference import events as e
from pebblepush_reference import gairing, two_valued
from pebblepush_reference.instance import Instance, Job, JobId, Load, Machine, Placement, Threshold
from pebblepush_reference.orientation import Thresholds
from pebblepush_reference.preliminaries import Component, components, other_end, split_parallel


class Board:
    def __init__(self, problem: Instance, guess: e.Guess) -> None:
        self.problem = problem
        self.machines = problem.machines
        self.t = guess.t
        self.procedure = guess.procedure
        self.beta = guess.beta or Fraction(0)
        self.is_general = guess.procedure == "algorithm-2"
        self.is_two_valued = guess.procedure in ("algorithm-1", "modified-algorithm-1")
        self.is_gairing = guess.procedure == "gairing"
        self.thresholds = Thresholds.at(self.t, self.beta)
        self.target = self._target()
        self.classes = two_valued.Classes(self.target, problem.heavy_weight, problem.light_weight)

        self.all_rocks = self._rocks()
        self.rocks = dict(self.all_rocks)
        self.pebbles = {p: job for p, job in problem.movable.items() if p not in self.rocks}
        self.removed: dict[JobId, Machine | None] = {}  # by preprocessing, and to where
        self.dedicated = list(problem.dedicated_load)
        self.pebbles_at: list[list[JobId]] = [[] for _ in self.machines]
        self.pebble_load = [0 for _ in self.machines]
        self.height = [0 for _ in self.machines]
        self.pushes = 0
        self.has_started = False
        self.are_rocks_laid = False
        self.placement: Placement | None = None
        self._forget_exploration()

    def _target(self) -> Threshold:
        W = self.problem.heavy_weight
        match self.procedure:
            case "algorithm-2":
                return self.thresholds.target
            case "algorithm-1":
                return two_valued.target(self.t)
            case "modified-algorithm-1":
                return two_valued.improved_target(self.t, W)
            case "gairing":
                return gairing.target(self.t, max(W, 1))
            case "matching":
                return self.t

    def _rocks(self) -> dict[JobId, Job]:
        jobs = self.problem.movable.items()
        W = self.problem.heavy_weight
        if self.t < W:
            return {}  # the guess is refuted before any job is called a rock
        if self.is_general:
            thresholds = self.thresholds.for_integers()
            return {r: job for r, job in jobs if thresholds.is_rock(job.weight)}
        if self.is_two_valued:
            return {r: job for r, job in jobs if two_valued.is_rock(job.weight, self.t, W)}
        return {}

    def _forget_exploration(self) -> None:
        self.head: dict[JobId, Machine] = {}  # where each directed rock points
        self.fake: set[JobId] = set()
        self.rock_load: Counter[Machine] = Counter()
        self.marked: set[Machine] = set()
        self.conflict_set: set[Machine] = set()
        self.level: dict[Machine, int] = {}  # in the order of activation
        self.rule: dict[Machine, e.Rule] = {}
        self.is_explored = False

    def apply(self, event: e.Event) -> None:
        match event:
            case e.Preprocessed():
                self._preprocess(event)
            case e.Started(positions):
                self.has_started = True
                for p, v in sorted(positions.items()):
                    self._put(p, v)
            case e.ExploreStarted():
                self._forget_exploration()
            case e.Directed():
                self._direct(event)
            case e.Joined(v):
                self.conflict_set.add(v)
            case e.Activated(v, level, rule):
                self.level[v] = level
                self.rule[v] = rule
                if self.is_general:
                    self.conflict_set.add(v)
            case e.ExploreEnded():
                self.is_explored = True
            case e.Pushed(p, u, v):
                self.pebbles_at[u].remove(p)
                self.pebble_load[u] -= self.pebbles[p].weight
                self._put(p, v)
                self.pushes += 1
                self._forget_exploration()
            case e.Lifted(v, height):
                self.height[v] = height
            case e.Scheduled(placement):
                self.placement = placement

    def _preprocess(self, event: e.Preprocessed) -> None:
        for r, v in event.forced.items():
            self.dedicated[v] += self.rocks.pop(r).weight
            self.removed[r] = v
        for r1, r2 in event.parallel:
            heavier = self.rocks.pop(r1)
            shared, rest = split_parallel(heavier.weight, self.rocks.pop(r2).weight)
            for v in heavier.machines:
                self.dedicated[v] += shared
            if rest > 0:
                self.pebbles[r1] = Job(rest, heavier.machines)
            self.removed[r1] = self.removed[r2] = None

    def _put(self, p: JobId, v: Machine) -> None:
        self.pebbles_at[v].append(p)
        self.pebble_load[v] += self.pebbles[p].weight

    def _direct(self, event: e.Directed) -> None:
        r = self.rock_to[event.tail][event.head]
        self.head[r] = event.head
        self.rock_load[event.head] += self.rocks[r].weight
        if event.fake:
            self.fake.add(r)
            self.marked = set()
        elif event.tail in self.marked:
            self.marked.add(event.head)
        else:
            self.marked = {event.head}

    def lay_rocks(self, head: Mapping[JobId, Machine]) -> None:
        """Point the rocks as an argument supposes, and no longer as the run left them."""
        self.head = dict(head)
        self.are_rocks_laid = True
        self.conflict_set = set()
        self.rock_load = Counter()
        for r, v in head.items():
            self.rock_load[v] += self.rocks[r].weight

    @cached_property
    def rock_to(self) -> list[dict[Machine, JobId]]:
        """rock_to[v][u] is the rock between v and u. To be asked only after preprocessing."""
        rock_to: list[dict[Machine, JobId]] = [{} for _ in self.machines]
        for r, rock in self.rocks.items():
            for v in rock.machines:
                rock_to[v][other_end(rock, v)] = r
        return rock_to

    @cached_property
    def system_of(self) -> dict[Machine, Component]:
        """To be asked only after preprocessing."""
        system_of = {}
        for system in components(self.machines, self.rocks):
            system_of.update(dict.fromkeys(system.machines, system))
        return system_of

    @property
    def systems(self) -> list[Component]:
        return list(dict.fromkeys(self.system_of.values()))

    def weight(self, v: Machine, u: Machine) -> Load:
        return self.rocks[self.rock_to[v][u]].weight

    def own_load(self, v: Machine) -> Load:
        """dl(v) + pl(v)."""
        return self.dedicated[v] + self.pebble_load[v]

    def load(self, v: Machine) -> Load:
        """dl(v) + pl(v) + rl(v)."""
        return self.own_load(v) + self.rock_load[v]

    def is_overloaded(self, v: Machine) -> bool:
        return self.load(v) > self.target

    def children(self, v: Machine) -> list[Machine]:
        """D(v), for a v in the conflict set."""
        return [u for u, r in self.rock_to[v].items() if self.head.get(r) == v]

    def fathers(self, v: Machine) -> list[Machine]:
        """F(v): the fathers in the conflict set."""
        fathers = [u for u, r in self.rock_to[v].items() if self.head.get(r) == u]
        return [u for u in fathers if u in self.conflict_set]

    def heaviest_father(self, v: Machine) -> Machine:
        return max(self.fathers(v), key=lambda u: self.weight(v, u))

    def light_neighbour(self, v: Machine) -> Machine:
        """a(v), for a v that Rule 2 activated: the first activated of its light neighbours."""
        light = {u for u in self.rock_to[v] if self.thresholds.is_light(self.weight(v, u))}
        return next(u for u in self.level if u in light)

    def is_bad(self, system: Component, gains: Machine | None = None) -> bool:
        """Definition 2, as things stand or with one more pebble on the machine `gains`."""
        loads = [self.own_load(v) + (self.classes.w if v == gains else 0) for v in system.machines]
        return two_valued.is_bad(system, loads, self.classes)

    def moves_from(self, u: Machine) -> dict[Machine, list[JobId]]:
        """Each other machine that u reaches, with the pebbles on u that may go there."""
        moves: dict[Machine, list[JobId]] = {}
        for p in self.pebbles_at[u]:
            for v in self.pebbles[p].machines:
                if v != u:
                    moves.setdefault(v, []).append(p)
        return moves

    def potential(self) -> int:
        size = len(self.machines)
        return sum((size - i) * len(self.pebbles_at[v]) for v, i in self.level.items())
