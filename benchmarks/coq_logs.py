"""Hold the run-time checks against the log checker that is proved in Coq.

    python benchmarks/coq_logs.py [COUNT [FIRST_SEED]]

COUNT honest logs, made under random choices, must pass both. As many tampered logs must get the
same verdict from both, at the same step. The exit code is 1 if any does not.
"""

import multiprocessing
import sys
from collections import Counter
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from log_comparison import (
    as_far_as_read,
    features,
    honest_run,
    tampered_run,
    verdict_of_the_checks,
)
from pebblepush.coq.logs import CHECKER, coq_verdicts
from pebblepush_proofs.coq_library import Library

BATCH = 100


def run_batch(seeds: range) -> Counter[str]:
    counts: Counter[str] = Counter()
    names, runs, expected = [], [], []
    for seed in seeds:
        honest = honest_run(seed)
        counts["honest steps"] += len(honest.events)
        counts.update(f"honest with {procedure}: {what}" for procedure, what in features(honest))
        for kind, run in ("honest", honest), ("tampered", tampered_run(honest, Random(seed))):
            verdict, objection = verdict_of_the_checks(run)
            counts[f"{kind}: {verdict.status}"] += 1
            if objection is not None:
                counts[f"{kind}, refused by {objection.statement}"] += 1
                counts["failures"] += kind == "honest"
            names.append(f"{kind} log {seed}")
            runs.append(as_far_as_read(run, verdict))
            expected.append(verdict)
    with Library.find().build([CHECKER]) as build:
        answers = coq_verdicts(build, runs)
    for name, ours, answer in zip(names, expected, answers, strict=True):
        if ours != answer:
            counts["failures"] += 1
            print(f"{name}: the checks say {ours}, and Coq {answer}", flush=True)
    return counts


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 20_000
    first = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    seeds = range(first, first + count)
    batches = [seeds[start : start + BATCH] for start in range(0, count, BATCH)]
    total: Counter[str] = Counter(failures=0)
    with multiprocessing.Pool() as pool:
        for counts in pool.imap_unordered(run_batch, batches):
            total.update(counts)
    for what in sorted(total):
        print(f"{total[what]:>12,}  {what}")
    sys.exit(1 if total["failures"] else 0)
