"""Section 3 and the appendix: two weights, W and w, at a guess with 2w ≤ t < 2W."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from attrs import frozen

from pebblepush_reference.activated import ActivatedSet
from pebblepush_reference.events import ExploreEnded, ExploreStarted, Pushed, RoundEnded
from pebblepush_reference.instance import Load, Machine, Threshold
from pebblepush_reference.preliminaries import Component, orient
from pebblepush_reference.state import Levels, Outcome, State, Stuck, goes_one_level_up


def is_rock(weight: Load, t: Load, W: Load) -> bool:
    """Section 2, for two weights: the job weighs W, and more than t/2."""
    return 2 * weight > t and weight == W


def target(t: Load) -> Threshold:
    """The makespan that Algorithm 1 reaches."""
    return Fraction(3, 2) * t


def improved_target(t: Load, W: Load) -> Threshold:
    """The makespan that Modified Algorithm 1 reaches, if W ≥ 2w. Nothing else in it differs."""
    return t + W // 2


@frozen
class Classes:
    """Definition 1, or Definition 9 with the improved target. A load is dl(v) + pl(v)."""

    target: Threshold
    W: Load
    w: Load

    def is_uncritical(self, load: Load) -> bool:
        """There is room for a rock and one more pebble."""
        return load <= self.target - self.W - self.w

    def is_critical(self, load: Load) -> bool:
        """A rock would take the machine past the target."""
        return load > self.target - self.W

    def is_hypercritical(self, load: Load) -> bool:
        """The machine is past the target already."""
        return load > self.target


def is_bad(system: Component, loads: Sequence[Load], classes: Classes) -> bool:
    """Definition 2, given the system's loads. One that is not critical may be left out."""
    critical = sum(classes.is_critical(load) for load in loads)
    is_cycle = system.cycles > 0
    return (
        (not is_cycle and critical >= 2)
        or (is_cycle and critical >= 1)
        or any(classes.is_hypercritical(load) for load in loads)
    )


class Systems:
    """The index behind the questions about systems. It holds until the next push."""

    def __init__(self, state: State, classes: Classes) -> None:
        self.state = state
        self.classes = classes
        self.critical = [v for v in state.machines if classes.is_critical(state.load[v])]
        self._critical_in: dict[Component, list[Machine]] = {}
        for v in self.critical:
            self._critical_in.setdefault(state.system_of[v], []).append(v)
        self.bad: set[Component] = set()
        for system, critical in self._critical_in.items():
            if is_bad(system, [state.load[v] for v in critical], classes):
                self.bad.add(system)
        self.beside: dict[Machine, Machine] = {}  # for the log: the u of Figure 1's A_i'

    def is_hypercritical(self, v: Machine) -> bool:
        return self.classes.is_hypercritical(self.state.load[v])

    def in_bad_system(self, v: Machine) -> bool:
        return self.state.system_of[v] in self.bad

    def critical_in_good_system_of(self, machines: Iterable[Machine]) -> list[Machine]:
        """{v | v is critical in a good system, and one of `machines` is in the same system}."""
        found = {}
        for u in machines:
            system = self.state.system_of[u]
            if system in self._critical_in and system not in self.bad:
                (v,) = self._critical_in[system]  # two would make the system bad
                found[v] = u
        self.beside.update(found)
        return list(found)

    def stays_good(self, v: Machine) -> bool:
        """The system of v is good, and remains so with an additional weight of w at v."""
        system, load = self.state.system_of[v], self.state.load
        if system in self.bad:
            return False
        others = [load[u] for u in self._critical_in.get(system, []) if u != v]
        return not is_bad(system, [load[v] + self.classes.w, *others], self.classes)


def explore1(state: State, systems: Systems) -> Levels:
    """Figure 1. A machine that is left without a level has level ∞."""
    state.emit(ExploreStarted())
    A = ActivatedSet(state)
    A_0 = [v for v in systems.critical if systems.in_bad_system(v) or systems.is_hypercritical(v)]
    A.activate_all(A_0, 0, "bad-system", causes={})
    i = 0
    state.emit(RoundEnded(i))
    while A.reachable():
        i += 1
        A_i = A.reachable()
        A_i_prime = [v for v in systems.critical_in_good_system_of(A_i) if v not in A]
        A.activate_all(A_i, i, "reachable", A.reached_from)
        A.activate_all(A_i_prime, i, "good-system", systems.beside)
        state.emit(RoundEnded(i))
    state.emit(ExploreEnded())
    return A.level


def choose_push(state: State, level: Levels, systems: Systems) -> Pushed | None:
    """Definition 3."""
    for sources in lowest_first(level):  # condition 4
        candidates = (
            move
            for move in state.moves_from(sources)  # condition 1
            if goes_one_level_up(move, level)  # condition 2
            and can_take_pebble(move.destination, state, systems)  # condition 3
        )
        move = state.choices.pick(candidates)
        if move is not None:
            return move
    return None


def can_take_pebble(v: Machine, state: State, systems: Systems) -> bool:
    """Definition 3(3)."""
    return systems.classes.is_uncritical(state.load[v]) or systems.stays_good(v)


def lowest_first(level: Levels) -> Iterator[Iterator[Machine]]:
    """Definition 3(4): the activated machines, one level at a time."""
    for _, machines in groupby(level, key=lambda v: level[v]):
        yield machines


def algorithm_1(state: State, classes: Classes) -> Outcome:
    """Algorithm 1, and with the improved target Modified Algorithm 1."""
    systems = Systems(state, classes)
    while systems.bad:
        level = explore1(state, systems)
        move = choose_push(state, level, systems)
        if move is None:
            return Stuck(list(level))  # OPT ≥ t+1, by Lemma 1
        state.push(move)
        systems = Systems(state, classes)
    # A good tree has one critical machine at most. As the tree's root, that one gets no rock.
    return state.positions() | orient(state.machines, state.rocks, roots=systems.critical)
