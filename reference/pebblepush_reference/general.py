"""Section 4: Explore2, Push and Algorithm 2, for any weights."""

from collections.abc import Iterator

from pebblepush_reference.activated import ActivatedSet
from pebblepush_reference.conflict_set import ConflictSet, Exploration, IdleMachines, RuleMet
from pebblepush_reference.events import ExploreEnded, ExploreStarted, Pushed, RoundEnded
from pebblepush_reference.instance import JobId, Machine
from pebblepush_reference.orientation import Orientation, Thresholds, forced_orientations
from pebblepush_reference.preliminaries import orient
from pebblepush_reference.state import Outcome, State, Stuck, goes_one_level_up


def explore2(state: State, thresholds: Thresholds) -> Exploration:
    """Figure 6."""
    state.emit(ExploreStarted())
    graph = Orientation(state, thresholds)
    A, C, i = ActivatedSet(state), ConflictSet(graph), 0
    explored = Exploration(graph, A, C)
    forced_orientations(graph)
    while True:
        if i == 0:
            A_i = [v for v in state.machines if graph.is_overloaded(v)]
        else:
            A_i = A.reachable_from(A_i)  # that of round i - 1
        if not A_i:
            break
        C_i = list(A_i)
        A.activate_all(A_i, i, "overloaded" if i == 0 else "reachable", A.reached_from)
        C.update(C_i)

        # Conflict set construction
        while C.edge_from_outside() or C.neutral_edges():
            while edge := C.edge_from_outside():
                v, u = edge
                C_i.append(v)
                C.join(v, father=u)
            if edge := state.choices.pick(C.neutral_edges()):
                v, u = edge
                graph.direct(v, u, fake=True)
                forced_orientations(graph)

        # Activation of nodes
        idle = IdleMachines(explored, C_i)  # C \ A
        while met := idle.meeting(rule_1_or_2):
            A_i.append(met.machine)
            A.activate(met.machine, i, met.rule, met.cause)

        state.emit(RoundEnded(i))
        i += 1
    state.emit(ExploreEnded())
    return explored


def rule_1(explored: Exploration, v: Machine) -> Machine | None:
    """A father u in C whose rock v could not take even with no other rock: v is critical."""
    state, thresholds = explored.graph.state, explored.graph.thresholds
    for u in explored.F(v):
        if thresholds.is_too_much(state.load[v] + state.edges[v][u]):
            return u
    return None


def rule_2(explored: Exploration, v: Machine) -> Machine | None:
    """An activated child or father u whose rock to v is light."""
    state, thresholds = explored.graph.state, explored.graph.thresholds
    for u in explored.D(v) + explored.F(v):
        if u in explored.A and thresholds.is_light(state.edges[v][u]):
            return u
    return None


def rule_1_or_2(explored: Exploration, v: Machine) -> RuleMet | None:
    """A machine that meets both rules counts as activated by Rule 1, as in Proposition 3."""
    u = rule_1(explored, v)
    if u is not None:
        return RuleMet(v, "rule-1", u)
    u = rule_2(explored, v)
    if u is not None:
        return RuleMet(v, "rule-2", u)
    return None


def possible_pushes(explored: Exploration) -> Iterator[Pushed]:
    """Definition 4."""
    state, A = explored.graph.state, explored.A
    for move in state.moves_from(A.in_order):  # condition 1
        if (
            goes_one_level_up(move, A.level)  # condition 2
            and stays_within_target(explored, move.destination)  # condition 3
            and is_leaf_or_stays_uncritical(explored, move.destination)  # condition 4
        ):
            yield move


def stays_within_target(explored: Exploration, v: Machine) -> bool:
    """Definition 4(3): no pebble can overload v."""
    graph = explored.graph
    return graph.thresholds.has_room(graph.total_load[v])


def is_leaf_or_stays_uncritical(explored: Exploration, v: Machine) -> bool:
    """Definition 4(4), with F(v*) for the misprinted F(v)."""
    state, thresholds = explored.graph.state, explored.graph.thresholds
    if not explored.D(v):
        return True
    return all(thresholds.has_room(state.load[v] + state.edges[v][u]) for u in explored.F(v))


def algorithm_2(state: State, thresholds: Thresholds) -> Outcome:
    """Algorithm 2. Each Explore2 starts from neutral edges."""
    while True:
        explored = explore2(state, thresholds)
        if not explored.A.in_order:  # A_0 is empty
            return state.positions() | place_rocks(explored.graph)
        move = state.choices.pick(possible_pushes(explored))
        if move is None:
            return Stuck(explored.A.in_order)  # OPT ≥ t+1, by Lemma 4
        state.push(move)


def place_rocks(graph: Orientation) -> dict[JobId, Machine]:
    """Directed rocks go to their heads. Any machine can take one neutral rock on top."""
    heads, neutral = {}, {}
    for r, rock in graph.state.rocks.items():
        v, u = rock.machines
        if v in graph.children[u]:
            heads[r] = u
        elif u in graph.children[v]:
            heads[r] = v
        else:
            neutral[r] = rock
    return heads | orient(graph.state.machines, neutral)
