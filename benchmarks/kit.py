"""How well the test kit finds bad cases, over several seeds.

python benchmarks/kit.py [--seeds N] [--unaided] [--only NAME]

With --unaided the search is not given the classical tight instances.
"""

import argparse
import sys
import time
from pathlib import Path
from typing import Any

from attrs import field, frozen

from pebblepush.testing import SchedulerError, check_scheduler, instances, starts

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
import schedulers


@frozen
class Claim:
    scheduler: str
    ratio: str
    family: str
    limits: dict[str, Any] = field(factory=dict)


FALSE_CLAIMS = [
    Claim("heaviest_first", "6/5", "identical"),
    Claim("list_scheduling", "5/3", "identical"),
    Claim("heaviest_first", "2", "restricted"),
    Claim("heaviest_first", "2", "graph"),
    Claim("ignores_dedicated_load", "5/2", "restricted"),
    Claim("ignores_dedicated_load", "5/2", "graph"),
    Claim("ignores_dedicated_load", "3/2", "identical", {"dedicated": True}),
    Claim("heaviest_first", "4/3", "identical", {"dedicated": True}),
    Claim("heaviest_first", "2", "unit"),
    Claim("heaviest_first", "3/2", "two-valued"),
    Claim("heaviest_first", "29/15", "general"),
    Claim("heaviest_first", "7/4", "planted"),
    Claim("heaviest_first_to_last_machine", "2", "graph"),
    Claim("lightest_first", "5/3", "identical"),
    Claim("least_flexible_first", "2", "restricted"),
    Claim("multifit", "9/8", "identical"),
    Claim("karmarkar_karp", "6/5", "identical"),
    Claim("best_of_three", "11/10", "identical"),
    Claim("moves_from_first_machine", "3/2", "identical"),
    Claim("moves_from_first_machine", "19/10", "restricted"),
    Claim("moves_from_first_machine", "2", "restricted"),
    Claim("moves_from_first_machine", "2", "graph"),
    Claim("heaviest_first_then_swaps", "7/6", "identical"),
    Claim("heaviest_first_then_swaps", "19/10", "graph"),
    Claim("drops_weightless_jobs", "4/3", "identical"),
    Claim("divides_by_weight", "4/3", "identical"),
    Claim("truncates_decimals", "4/3", "identical"),
    Claim("loses_tied_jobs", "4/3", "identical"),
    Claim("sorts_weights_as_text", "4/3", "identical"),
    Claim("sorts_only_twelve_jobs", "4/3", "identical"),
    Claim("sorts_only_fifty_jobs", "4/3", "identical", {"max_jobs": 100}),
    Claim("knows_eight_machines", "4/3", "identical", {"max_machines": 12}),
    Claim("wraps_at_32_bits", "3", "large-weights"),
]
TRUE_CLAIMS = [
    Claim("heaviest_first", "4/3", "identical"),
    Claim("list_scheduling", "2", "identical"),
    Claim("multifit", "13/11", "identical"),
    Claim("karmarkar_karp", "4/3", "identical"),
    Claim("the_paper", "3/2", "two-valued"),
    Claim("the_paper", "3/2", "improved"),
    Claim("the_paper", "29/15", "general"),
    Claim("the_paper", "2", "restricted"),
]


def is_refuted(claim: Claim, seed: int) -> bool:
    scheduler = getattr(schedulers, claim.scheduler)
    try:
        check_scheduler(scheduler, claim.ratio, instances(claim.family, **claim.limits), seed=seed)
    except SchedulerError, ZeroDivisionError:
        return True
    return False


def measure(claim: Claim, seeds: int) -> str:
    refuted = 0
    slowest = 0.0
    for seed in range(seeds):
        started = time.process_time()
        refuted += is_refuted(claim, seed)
        slowest = max(slowest, time.process_time() - started)
    return f"refuted on {refuted} of {seeds} seeds, in at most {slowest:.1f} CPU s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--unaided", action="store_true")
    parser.add_argument("--only", default="", help="false, true, or part of a scheduler's name")
    options = parser.parse_args()
    if options.unaided:
        starts.SOURCES.remove(starts.from_the_classics)
        starts.CLASSICAL.clear()
    for truth, claims in ("false", FALSE_CLAIMS), ("true", TRUE_CLAIMS):
        for claim in claims:
            if options.only == truth or options.only in claim.scheduler:
                label = f"{truth:<6}{claim.scheduler} at {claim.ratio} on {claim.family}"
                print(f"{label:<62}{measure(claim, options.seeds)}", flush=True)


if __name__ == "__main__":
    main()
