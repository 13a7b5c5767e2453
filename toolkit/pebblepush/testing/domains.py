"""Which instances belong to a family.

The search changes instances freely, and tries only those that pass here. So a scheduler is never
blamed for an instance that it was not written for.
"""

from collections.abc import Callable, Sequence

from attrs import evolve, frozen

from pebblepush.errors import InputError
from pebblepush.instance import Instance
from pebblepush.support.arguments import check_flag
from pebblepush.testing import arguments, families
from pebblepush.testing.dice import Dice
from pebblepush.testing.families import HEAVIEST_PLANTED_PEBBLE, LARGEST_SIZE, PLANTED_OPTIMUM
from pebblepush.testing.rule_families import RULES_OF, homes_obey_rules
from pebblepush.testing.sketch import Job, Sketch

HEAVIEST_USUAL_LOAD = 1000
"""In units. A scheduler whose time grows with the weights should still be quick."""
HEAVIEST_LARGE_LOAD = 2**70
MOST_PLACES = 3
FEWEST_JOBS_ALLOWED = 10


def _is_hyper_edge(job: Job) -> bool:
    return job.machines is None or len(job.machines) > 2


def _anything(sketch: Sketch) -> bool:
    return True


def _has_unit_weights(sketch: Sketch) -> bool:
    return all(job.weight == 1 for job in sketch.jobs)


def _is_two_valued(sketch: Sketch) -> bool:
    weights = {job.weight for job in sketch.jobs}
    if len(weights) != 2:
        return len(weights) < 2
    return not any(_is_hyper_edge(job) for job in sketch.jobs if job.weight == max(weights))


def _is_improved(sketch: Sketch) -> bool:
    weights = {job.weight for job in sketch.jobs}
    return _is_two_valued(sketch) and (len(weights) < 2 or max(weights) >= 2 * min(weights))


def _has_light_hyper_edges(sketch: Sketch) -> bool:
    """Theorem 2 applies with β = 4/5."""
    edges = [job.weight for job in sketch.jobs if job.machines and len(job.machines) == 2]
    hyper_edges = [job.weight for job in sketch.jobs if _is_hyper_edge(job)]
    return 5 * max(hyper_edges, default=0) <= 4 * max(edges, default=0)


def _is_planted(sketch: Sketch) -> bool:
    one = 10**sketch.places
    rocks = [job for job in sketch.jobs if job.weight > HEAVIEST_PLANTED_PEBBLE * one]
    is_full = set(sketch.home_loads()) == {PLANTED_OPTIMUM * one}
    return is_full and not any(map(_is_hyper_edge, rocks))


def _is_planted_two_valued(sketch: Sketch) -> bool:
    return _is_planted(sketch) and all(job.weight in (20, 60) for job in sketch.jobs)


def _is_greedy_trap(sketch: Sketch) -> bool:
    weights = [job.weight for job in sketch.jobs]
    return sorted(weights) == sorted(families.graham_weights(len(sketch.machines)))


def _is_chain(sketch: Sketch) -> bool:
    """From the one job without a choice, each machine leads on to exactly one other."""
    links = [set(job.machines or ()) for job in sketch.jobs]
    if not _has_unit_weights(sketch) or len(links) != len(sketch.machines):
        return False
    end: set[int] = set()
    reached: set[int] = set()
    while links:
        following = [link for link in links if link & reached == end and len(link - end) == 1]
        if len(following) != 1:
            return False
        links.remove(following[0])
        end = following[0] - end
        reached |= end
    return True


def _has_large_weights(sketch: Sketch) -> bool:
    return all(job.weight == 0 or job.weight >= 2**31 for job in sketch.jobs)


@frozen
class Reach:
    """How many machines a job has, where there are that many."""

    least: int = 1
    most: int = LARGEST_SIZE


@frozen(kw_only=True)
class Rules:
    """`reach` is None if every job may go anywhere. The three flags say what may occur."""

    holds: Callable[[Sketch], bool] = _anything
    reach: Reach | None = Reach()
    dedicated: bool = True
    zeros: bool = True
    decimals: bool = True
    heaviest: int = HEAVIEST_USUAL_LOAD
    jobs_per_machine: int = 3


RULES = {
    "restricted": Rules(),
    # Machines that start with different loads are not identical, and the known ratios change.
    "identical": Rules(reach=None, dedicated=False),
    "graph": Rules(reach=Reach(2, 2)),
    "unit": Rules(holds=_has_unit_weights, zeros=False, decimals=False),
    "two-valued": Rules(holds=_is_two_valued, reach=Reach(least=2), zeros=False),
    "improved": Rules(holds=_is_improved, reach=Reach(least=2), zeros=False),
    "general": Rules(holds=_has_light_hyper_edges, reach=Reach(least=2)),
    "planted": Rules(holds=_is_planted, reach=Reach(least=2), jobs_per_machine=5),
    "planted-two-valued": Rules(
        holds=_is_planted_two_valued,
        reach=Reach(least=2),
        zeros=False,
        decimals=False,
        jobs_per_machine=5,
    ),
    "greedy-trap": Rules(
        holds=_is_greedy_trap,
        reach=None,
        dedicated=False,
        zeros=False,
        decimals=False,
        heaviest=2 * LARGEST_SIZE,
    ),
    "chain": Rules(
        holds=_is_chain, reach=Reach(1, 2), dedicated=False, zeros=False, decimals=False
    ),
    "large-weights": Rules(holds=_has_large_weights, heaviest=HEAVIEST_LARGE_LOAD),
    "unrelated": Rules(reach=Reach(least=2)),
    "all-rules": Rules(holds=homes_obey_rules, reach=Reach(least=2)),
    **dict.fromkeys(
        ["speeds", "caps", "together", "apart"],
        Rules(holds=homes_obey_rules, reach=None, dedicated=False),
    ),
}


@frozen(kw_only=True)
class Domain:
    """A family within the user's limits. `condition` is what a strategy's `filter` asks for."""

    family: str
    rules: Rules
    max_machines: int
    max_jobs: int
    condition: Callable[[Instance], bool] | None = None

    def admits(self, sketch: Sketch) -> bool:
        return (
            1 <= len(sketch.machines) <= self.max_machines
            and len(sketch.jobs) <= self.max_jobs
            and self._admits_numbers(sketch)
            and all(self._admits_machines(job, len(sketch.machines)) for job in sketch.jobs)
            and self.rules.holds(sketch)
            and (self.condition is None or self.condition(sketch.instance()))
        )

    def _admits_numbers(self, sketch: Sketch) -> bool:
        rules = self.rules
        weights = range(0 if rules.zeros else 1, rules.heaviest + 1)
        loads = range(rules.heaviest + 1 if rules.dedicated else 1)
        return (
            sketch.places <= (MOST_PLACES if rules.decimals else 0)
            and all(job.weight in weights for job in sketch.jobs)
            and all(load in loads for load in sketch.dedicated)
        )

    def _admits_machines(self, job: Job, machine_count: int) -> bool:
        reach = self.rules.reach
        if reach is None or job.machines is None:
            return reach is None and job.machines is None
        return min(reach.least, machine_count) <= len(job.machines) <= reach.most

    def machines_for(self, dice: Dice, machine_count: int, home: int) -> tuple[int, ...] | None:
        """The machines of a new job, in any order. Few are likelier than many."""
        reach = self.rules.reach
        if reach is None:
            return None
        most = min(reach.most, dice.pick([2, 3, 5]))
        return tuple(dice.shuffled(dice.machines(machine_count, reach.least, most, home)))


def domains_of(
    names: Sequence[str],
    max_machines: int = 5,
    max_jobs: int | None = None,
    dedicated: bool | None = None,
    zeros: bool = True,
    decimals: bool = True,
) -> list[Domain]:
    """The arguments are those of `instances`."""
    max_machines = arguments.count("max_machines", max_machines, LARGEST_SIZE)
    if max_jobs is not None:
        max_jobs = arguments.count("max_jobs", max_jobs, LARGEST_SIZE)
    check_flag("dedicated", dedicated)
    check_flag("zeros", zeros)
    check_flag("decimals", decimals)
    domains = []
    for name in names or ["restricted"]:
        families.check_family("families", name)
        usual = RULES[name]
        if dedicated and not usual.dedicated and not (name == "identical" or name in RULES_OF):
            raise InputError(f"dedicated: the family {name} cannot have dedicated loads")
        rules = evolve(
            usual,
            dedicated=usual.dedicated if dedicated is None else bool(dedicated),
            zeros=usual.zeros and bool(zeros),
            decimals=usual.decimals and bool(decimals),
        )
        job_limit = max_jobs or max(FEWEST_JOBS_ALLOWED, rules.jobs_per_machine * max_machines)
        domain = Domain(family=name, rules=rules, max_machines=max_machines, max_jobs=job_limit)
        domains.append(domain)
    return domains
