"""Strip the witnesses from the reference's refutations, and verify what is left.

    python benchmarks/bare_certificates.py [RUNS] [INSTANCE ...]

A run is the paper's whole search under random choices, on a generated instance or on a file.
Every guess that it refutes must verify as bare {t, activated}. Where brute force knows the optimum,
the same set is also claimed at the optimum, as are job values, and none of those may verify.
"""

import sys
from collections import Counter
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

import pebblepush
from bare_runs import check_bare_run
from pebblepush.testing import generate

FAMILIES = ["general", "two-valued", "general", "improved", "general", "two-valued", "restricted"]

if __name__ == "__main__":
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 20_000
    totals: Counter[str] = Counter()
    for seed in range(runs):
        instance = generate(FAMILIES[seed % len(FAMILIES)], 2 + seed % 8, seed).instance
        totals += check_bare_run(instance, Random(seed))
    for path in sys.argv[2:]:
        totals += check_bare_run(pebblepush.read_instance(path), Random(0))
    for what, count in sorted(totals.items()):
        print(f"{count:>10,}  {what}")
