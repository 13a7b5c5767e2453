"""Groups that list weights instead of jobs, as a bin packer prints them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction

from pebblepush.inputs.values.amounts import amount_in, is_amount
from pebblepush.instance import Instance
from pebblepush.instance.validity import Entry
from pebblepush.interrupts import ctrl_c_deferred
from pebblepush.support.or_tools import require_or_tools


def jobs_for_weights(instance: Instance, entries: Sequence[Entry]) -> list[Entry] | None:
    """The same entries with a job in place of each weight, or None if one is no job's weight.

    Jobs of equal weight go to machines that may run them, whenever that can be done.
    """
    if instance.rules is not None:  # jobs of one weight are then not interchangeable
        return None
    weights = {
        label: amount_in(label) for label in {entry.job for entry in entries} if is_amount(label)
    }
    if any(weights.get(entry.job) is None for entry in entries):
        return None
    jobs_weighing: defaultdict[Fraction, list[int]] = defaultdict(list)
    for j, units in enumerate(instance.weights):
        jobs_weighing[Fraction(units, instance.scale)].append(j)
    position = {name: v for v, name in enumerate(instance.machines)}
    places: defaultdict[Fraction, Counter[int]] = defaultdict(Counter)
    for entry in entries:
        weight = Fraction(weights[entry.job] or 0)
        if weight not in jobs_weighing:
            return None
        places[weight][position[entry.machine]] += 1
    found = []
    for weight, room in places.items():
        for j, v in _filled(instance, jobs_weighing[weight], room):
            found.append(Entry(instance.jobs[j], instance.machines[v]))
    return found


def _filled(instance: Instance, jobs: list[int], room: Counter[int]) -> list[tuple[int, int]]:
    """A job for each place. With too many places one job is repeated, which the audit reports."""
    placed = _largest_matching(instance, jobs, room)
    left_over = [j for j in jobs if j not in placed]
    free_places = (room - Counter(placed.values())).elements()
    pairs = list(placed.items())
    for v in free_places:
        pairs.append((left_over.pop() if left_over else jobs[0], v))
    return pairs


def _largest_matching(instance: Instance, jobs: list[int], room: Counter[int]) -> dict[int, int]:
    """As many of the restricted jobs as possible, each on one of its machines that has room."""
    restricted = [j for j in jobs if len(instance.eligible[j]) < len(instance.machines)]
    if len(jobs) == 1 or not restricted:
        return {}
    with ctrl_c_deferred():
        require_or_tools()
        from ortools.graph.python.max_flow import SimpleMaxFlow

    network = SimpleMaxFlow()
    source, sink = 0, 1
    node_of = {v: node for node, v in enumerate(room, start=2)}
    for v, count in room.items():
        network.add_arc_with_capacity(node_of[v], sink, count)
    arcs = {}
    for node, j in enumerate(restricted, start=2 + len(room)):
        network.add_arc_with_capacity(source, node, 1)
        for v in room.keys() & instance.eligible[j]:
            arcs[j, v] = network.add_arc_with_capacity(node, node_of[v], 1)
    network.solve(source, sink)
    return {j: v for (j, v), arc in arcs.items() if network.flow(arc)}
