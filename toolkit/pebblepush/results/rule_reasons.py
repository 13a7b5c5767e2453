"""Why a bound holds, or no schedule exists, for an instance with rules."""

from pebblepush.instance import Instance
from pebblepush.results.certificates import Cases, Proof, case_count
from pebblepush.results.reasons import in_words
from pebblepush.support.wording import counted, some_of
from pebblepush_reference.certificate import Certificate
from pebblepush_verifier.holding import Holding

LONGEST_SUM = 10**7
"""Larger sums tell a reader nothing."""


def in_words_with_rules(
    instance: Instance, proof: Proof | None, is_infeasible: bool = False
) -> str:
    if proof is None:
        return in_words(instance, proof)
    if isinstance(proof, Certificate):
        return f"Even with each job at its least time: {in_words(instance, proof)}"
    within = "" if is_infeasible else f" within {instance.text(proof.t)}"
    if isinstance(proof, Cases):
        cases = counted(case_count(proof), "case")
        job = instance.jobs[proof.job]
        return f"Wherever job {job} goes, the others cannot all be placed{within}, as {cases} show."
    jobs = [instance.jobs[j] for j in sorted(proof.values)]
    if sum(proof.caps.values()) < min(proof.values.values()):
        bundle = Holding.of(instance, proof.t).bundles[min(proof.values)]
        names = [instance.jobs[j] for j in bundle.jobs]
        if len(names) == 1:
            return f"No machine may take job {names[0]}{within}."
        if len(set(bundle.groups)) < len(bundle.groups):
            return f"The jobs {some_of(names)} must be together, and yet two of them apart."
        return (
            f"The jobs {some_of(names)} must be together, and no machine may take them all{within}."
        )
    machines = some_of([instance.machines[v] for v in sorted(proof.caps)])
    total, held = sum(proof.values.values()), sum(proof.caps.values())
    if len(set(proof.values.values())) == 1:
        count = held // max(proof.values.values())
        return (
            f"Of the jobs {some_of(jobs)}, the machines {machines} can take only {count:,}{within}."
        )
    if total > LONGEST_SUM:
        return (
            f"The {counted(len(jobs), 'job')} {some_of(jobs)} are given values. Under the rules, "
            f"the machines {machines} cannot hold all of that value{within}."
        )
    return (
        f"The {counted(len(jobs), 'job')} {some_of(jobs)} are given values that sum to {total:,}. "
        f"Under the rules, the machines {machines} can hold only {held:,} of that{within}."
    )
