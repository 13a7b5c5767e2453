"""A schedule within a target that leaves as many jobs as it can where they are."""

import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from random import Random
from typing import Any

from pebblepush.instance import Instance
from pebblepush.tighten.bundles import Bundles, Guide
from pebblepush.tighten.exact import LARGEST_TOTAL, load_cp_sat, run_interruptibly, solver_for
from pebblepush.tighten.exchanges import Exchanges
from pebblepush.tighten.loading import Loading
from pebblepush.tighten.repair import Repair
from pebblepush.tighten.work import advance
from pebblepush_verifier.instance import most_load

REPAIRS = 20
WORK_PER_REPAIR = 3_000_000
CHOICES = 40
MOST_PAIRS = 20_000
EFFORT = 3.0
COST_OF_A_MOVE = 0.5
"""In `unit`s of overload."""


def fewest_moves(
    instance: Instance,
    homes: Sequence[int | None],
    known: Sequence[int],
    target: int,
    ends: float,
    seed: int,
) -> list[int]:
    """`known` is some placement that obeys the rules within the target."""
    if not instance.jobs:
        return []
    mover = _Mover(instance, homes, known, target, ends, Random(seed))
    with suppress(KeyboardInterrupt):
        mover.offer(mover.best)
        mover.offer(mover.renamed())
        for attempt in range(REPAIRS):
            if not mover.is_over():
                mover.repair_the_plan(by_exchanges=attempt % 4 != 1)
        if not mover.is_over():
            mover.ask_cp_sat()
    return mover.bundles.placement(mover.best)


class _Mover:
    """Its schedules give a machine for each bundle."""

    def __init__(
        self,
        instance: Instance,
        homes: Sequence[int | None],
        known: Sequence[int],
        target: int,
        ends: float,
        random: Random,
    ) -> None:
        bundles = self.bundles = Bundles(instance, random)
        self.target, self.ends, self.random = target, ends, random
        self.best = [known[bundle.jobs[0]] for bundle in bundles.all]
        self.staying: list[Counter[int]] = []
        """For each bundle and machine, how many of its jobs are there in the plan."""
        for b, bundle in enumerate(bundles.all):
            present = [homes[j] for j in bundle.jobs]
            self.staying.append(Counter(v for v in present if v is not None))
            for v in [*self.staying[b], self.best[b]]:
                bundles.add_option(b, v)
        costs = [
            {v: -COST_OF_A_MOVE * staying[v] for v in options}
            for options, staying in zip(bundles.options, self.staying, strict=True)
        ]
        bundles.guide = Guide([1.0] * len(bundles.machines), costs)
        self.most_staying = sum(max(staying.values(), default=0) for staying in self.staying)

    def _staying(self, machine_of: Sequence[int]) -> int:
        return sum(staying[v] for staying, v in zip(self.staying, machine_of, strict=True))

    def _away(self, b: int, v: int) -> int:
        return len(self.bundles.all[b].jobs) - self.staying[b][v]

    def is_over(self) -> bool:
        return time.monotonic() > self.ends or self._staying(self.best) == self.most_staying

    def _loading(self, machine_of: Sequence[int]) -> Loading:
        loading = Loading(self.bundles)
        for b, v in enumerate(machine_of):
            loading.put(b, v)
        return loading

    def _is_sound(self, loading: Loading, machines: Sequence[int]) -> bool:
        return not any(loading.is_faulty(v, self.target) for v in machines)

    def offer(self, machine_of: Sequence[int]) -> None:
        """Every bundle that can goes home first, alone or in exchange for another that is away."""
        if any(v not in times for v, times in zip(machine_of, self.bundles.options, strict=True)):
            return
        loading = self._loading(machine_of)
        if not self._is_sound(loading, self.bundles.machines):
            return
        while time.monotonic() <= self.ends:
            went_home = [self._send_home(loading, b) for b in range(len(machine_of))]
            if not any(went_home):
                break
        if self._staying(loading.machine_of) > self._staying(self.best):
            self.best = loading.machine_of

    def _home(self, b: int) -> int | None:
        usable = [v for v, _ in self.staying[b].most_common() if v in self.bundles.options[b]]
        return next(iter(usable), None)

    def _send_home(self, loading: Loading, b: int) -> bool:
        away, home = loading.machine_of[b], self._home(b)
        if home is None or self.staying[b][away] >= self.staying[b][home]:
            return False
        guests = [c for c in loading.held[home] if not self.staying[c][home]]
        loading.move(b, home)
        if self._is_sound(loading, [home]):
            return True
        for guest in guests[:CHOICES]:
            if away in loading.options[guest]:
                loading.move(guest, away)
                if self._is_sound(loading, [home, away]):
                    return True
                loading.move(guest, home)
        loading.move(b, away)
        return False

    def renamed(self) -> list[int]:
        """The best schedule with its machines renamed after the plan's, for like machines."""
        shared: Counter[tuple[int, int]] = Counter()
        for staying, v in zip(self.staying, self.best, strict=True):
            shared.update({(v, home): count for home, count in staying.items()})
        name_of: dict[int, int] = {}
        unused = dict.fromkeys(self.bundles.machines)
        for (v, home), _ in shared.most_common():
            if v not in name_of and home in unused:
                name_of[v] = home
                del unused[home]
        unnamed = [v for v in self.bundles.machines if v not in name_of]
        name_of |= dict(zip(unnamed, unused, strict=True))
        for b, v in enumerate(self.best):
            self.bundles.add_option(b, name_of[v])
            self.bundles.guide.costs[b].setdefault(name_of[v], 0)
        return [name_of[v] for v in self.best]

    def repair_the_plan(self, by_exchanges: bool) -> None:
        homes = [self._home(b) for b in range(len(self.best))]
        start = [v if home is None else home for v, home in zip(self.best, homes, strict=True)]
        loading = self._loading(start)
        if by_exchanges:
            exchanges = Exchanges(loading, self.target, self._away, self.random)
            exchanges.run(lambda: time.monotonic() > self.ends)
        repair = Repair(self.bundles, self.random, loading, self.target, CHOICES)
        steps = repair.run(patience=200 + 10 * len(self.bundles.machines))
        advance(steps, WORK_PER_REPAIR, lambda: time.monotonic() > self.ends)
        self.offer(loading.machine_of)

    def ask_cp_sat(self) -> None:
        bundles, cp_model = self.bundles, load_cp_sat()
        is_too_large = (
            bundles.pair_count > MOST_PAIRS or most_load(bundles.instance) > LARGEST_TOTAL
        )
        if cp_model is None or is_too_large:
            return
        model, case = cp_model.CpModel(), bundles.at(min(self.target, LARGEST_TOTAL))
        chosen = [{v: model.new_bool_var("") for v in times} for times in bundles.options]
        loads, counts = defaultdict(list), defaultdict(list)
        seats: defaultdict[tuple[int, int], list[Any]] = defaultdict(list)
        staying = []
        for b, bundle in enumerate(bundles.all):
            model.add_exactly_one(chosen[b].values())
            for v, x in chosen[b].items():
                model.add_hint(x, v == self.best[b])
                staying.append(self.staying[b][v] * x)
                loads[v].append(bundles.options[b][v] * x)
                counts[v].append(len(bundle.jobs) * x)
                for group in bundle.groups:
                    seats[v, group].append(x)
        caps = bundles.caps().tolist()
        for v in loads:
            model.add(sum(loads[v]) <= case.room[v])
            model.add(sum(counts[v]) <= caps[v])
        for rivals in seats.values():
            model.add_at_most_one(rivals)
        model.maximize(sum(staying))
        solver = solver_for(cp_model, EFFORT, self.random.randrange(2**31))
        status = run_interruptibly(partial(solver.solve, model), solver.stop_search, self.is_over)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self.offer([max(row, key=lambda v: solver.boolean_value(row[v])) for row in chosen])
