"""Switch each method of search off in turn, and print what it buys.

    python benchmarks/ablation.py CLONE...

The instances are those of public.py, and some that are generated: large ones, and ones with rules.
An instance is solved again without a method only if that method had improved its answer.
"""

import sys
import warnings
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from random import Random

from attrs import evolve

from pebblepush import Instance
from pebblepush.testing import generate
from pebblepush.tighten import loop
from pebblepush.tighten.search import Method, Search, Turn
from public import Benchmark, Run, benchmarks_in, run
from rules import FAMILIES, large_document, unrelated_times
from scale import random_document

LIMIT = 10
ALL_METHODS = list(loop.METHODS)


def generated() -> Iterator[Benchmark]:
    for family, machines in ("planted", 10_000), ("planted-two-valued", 3000), ("graph", 10_000):
        yield Benchmark("large", family, generate(family, machines, seed=1).instance)
    yield Benchmark("large", "random", Instance.from_document(random_document(100_000, 100)))
    yield Benchmark("rules", "every rule", Instance.from_document(large_document(Random(0), 0.3)))
    yield Benchmark("rules", "all-rules", generate("all-rules", 100, seed=1).instance)
    for family in FAMILIES:
        for jobs, machines in (100, 10), (100, 30):
            times = unrelated_times(family, jobs, machines, Random(0))
            yield Benchmark("rules", f"{family}-{machines}", Instance.from_lists(times))


def name_of(method: Method) -> str:
    module = method.turns.__module__.rpartition(".")[2]
    return (
        f"{module}.{method.turns.__name__}".removesuffix(".turns") + " (rules)" * method.knows_rules
    )


def watched(method: Method, helpful: set[Method]) -> Method:
    def take(turn: Turn, search: Search) -> None:
        before = search.best.makespan, search.best.bound
        turn()
        if (search.best.makespan, search.best.bound) != before:
            helpful.add(method)

    def turns(search: Search) -> list[Turn]:
        return [partial(take, turn, search) for turn in method.turns(search)]

    return evolve(method, turns=turns)


def row_for(method: Method, pairs: list[tuple[Run, Run]]) -> str:
    """Each pair is a run with the method and one without."""
    lost = sum(first.answer.optimal - second.answer.optimal for first, second in pairs)
    widened = sum(
        (second.answer.gap > first.answer.gap) - (second.answer.gap < first.answer.gap)
        for first, second in pairs
    )
    seconds = [sum(pair[side].seconds for pair in pairs) for side in (0, 1)]
    cells = [f"`{name_of(method)}`", len(pairs), lost, widened, *(f"{x:.0f} s" for x in seconds)]
    return f"| {' | '.join(map(str, cells))} |"


def main(clones: list[Path]) -> None:
    warnings.simplefilter("ignore")
    runs: defaultdict[Method, list[tuple[Run, Run]]] = defaultdict(list)
    for benchmark in [*benchmarks_in(clones), *generated()]:
        helpful: set[Method] = set()
        loop.METHODS[:] = [watched(method, helpful) for method in ALL_METHODS]
        with_all = run(benchmark, LIMIT)
        for method in list(helpful):
            loop.METHODS[:] = [other for other in ALL_METHODS if other is not method]
            runs[method].append((with_all, run(benchmark, LIMIT)))
    print("| method | helps on | optima lost without it | wider gaps | time with | time without |")
    print("|---|---|---|---|---|---|")
    for method in ALL_METHODS:
        print(row_for(method, runs[method]))


if __name__ == "__main__":
    main([Path(clone) for clone in sys.argv[1:]])
