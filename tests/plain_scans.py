"""The questions that Figures 1, 5 and 6 ask, answered in full by scanning everything."""

from contextlib import contextmanager
from unittest.mock import patch

from pebblepush_reference import orientation
from pebblepush_reference.conflict_set import ConflictSet, IdleMachines


class RememberedMarked(orientation.Marked):
    def __init__(self, first):
        super().__init__(first)
        self.machines = {first}

    def add(self, v):
        super().add(v)
        self.machines.add(v)


def neutral_edges(graph):
    """Each one twice, as (v, u) and as (u, v)."""
    edges = []
    for v in graph.state.machines:
        for u in graph.state.edges[v]:
            if u not in graph.fathers[v] and u not in graph.children[v]:
                edges.append((v, u))
    return edges


def forced_edges(graph, leaving=None):
    w, forced = graph.state.edges, []
    for v, u in neutral_edges(graph):
        load = graph.state.load[v] + sum(w[v][child] for child in graph.children[v])
        if load + w[v][u] > graph.thresholds.target and (leaving is None or v in leaving.machines):
            forced.append((v, u))
    return forced


def edges_from_outside(C):
    edges = []
    for v in C.graph.state.machines:
        edges += [(v, u) for u in C.graph.fathers[v] if v not in C and u in C]
    return edges


def neutral_edges_at(C):
    return [(v, u) for v, u in neutral_edges(C.graph) if v in C]


def rules_met(idle, rules):
    explored = idle.explored
    met = [rules(explored, v) for v in sorted(explored.C.machines) if v not in explored.A]
    return [rule for rule in met if rule is not None]


def reachable(A, sources=None):
    sources = A.level if sources is None else sources
    reached = set()
    for p, u in A.state.positions().items():
        if u in sources:
            reached.update(A.state.pebbles[p].machines)
    return reached - A.level.keys()


def is_critical(systems, v):
    return systems.state.load[v] + systems.classes.W > systems.classes.target


def is_bad(systems, v, extra=0):
    """No orientation keeps v's system within the target, with `extra` more on v."""
    state, classes = systems.state, systems.classes
    system = state.system_of[v]
    loads = sorted(state.load[u] + (extra if u == v else 0) for u in system.machines)
    with_a_rock = loads[: len(system.rocks)]
    return max(loads + [load + classes.W for load in with_a_rock]) > classes.target


def critical_in_good_system_of(systems, machines):
    found = set()
    for u in machines:
        if not is_bad(systems, u):
            found.update(v for v in systems.state.system_of[u].machines if is_critical(systems, v))
    return found


@contextmanager
def any_legal_order(random):
    """Where an index gives one fixed answer of several, Explore2 gets one drawn at random."""

    def drawn_from(scan):
        def answer(*arguments, **options):
            return random.choice(scan(*arguments, **options) or [None])

        return answer

    with (
        patch.object(orientation, "Marked", RememberedMarked),
        patch.object(orientation.Orientation, "forced_edge", drawn_from(forced_edges)),
        patch.object(ConflictSet, "edge_from_outside", drawn_from(edges_from_outside)),
        patch.object(IdleMachines, "meeting", drawn_from(rules_met)),
    ):
        yield
