"""One run of the reference, with each refutation verified bare. The long run uses it too."""

from collections import Counter

import pebblepush
from helpers import optimum
from pebblepush.instance.paper import reference_instance
from pebblepush.solving.paper import start_by
from pebblepush_reference.certificate import Certificate
from pebblepush_reference.choices import Choices
from pebblepush_reference.search import Run
from pebblepush_reference.theorems import best_theorem
from random_results import FORMAT, Plain, random_values

BRUTE_FORCE_UP_TO = 12
RANDOM_CHOICES_UP_TO = 1000  # jobs; on more, a run under random choices takes minutes


def refutations(instance, random):
    found = []

    class RecordingRun(Run):
        def decide(self, t):
            decision = super().decide(t)
            if isinstance(decision, Certificate):
                found.append(decision)
            return decision

    problem = reference_instance(instance)
    if len(instance.jobs) <= RANDOM_CHOICES_UP_TO:
        start = start_by(random.choice(["first", "random"]), random.randrange(2**32))
        choices = Choices(start, random)
    else:
        choices = Choices(start_by("greedy", None))
    RecordingRun(problem, best_theorem(problem), choices).search()
    return found


def check_bare_run(instance, random):
    """Raises if a true claim fails or a false one passes, and else counts what was tried."""
    tried = Counter({"runs": 1})

    def expect(status, t, proof):
        certificate = {"t": instance.amount(t)} | proof
        verdict = pebblepush.verify(instance, FORMAT | {"certificate": certificate})
        if verdict.status != status:
            raise AssertionError(f"{verdict} for {certificate} on {instance.to_document()}")

    bare = {"activated": []}
    for refutation in refutations(instance, random):
        bare = {"activated": [instance.machines[v] for g in refutation.groups for v in g.machines]}
        expect("verified", refutation.t, bare)
        tried["refutations verified bare"] += 1
    if len(instance.jobs) <= BRUTE_FORCE_UP_TO:
        best = optimum(instance)
        expect("rejected", best, bare)
        expect("rejected", best, random_values(random, Plain.of(instance, best)))
        tried.update(["false bare counts rejected", "false job values rejected"])
    return tried
