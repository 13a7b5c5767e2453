"""A Hall set: more big jobs fit only on these machines than there are machines."""

from pebblepush_verifier.big_jobs import BigJobs
from pebblepush_verifier.claims import Claim
from pebblepush_verifier.rule import Case


def hall_claim(case: Case, big: BigJobs, names: list[str]) -> Claim:
    hall_set = case.machines(names)
    jobs = [*big.listed_within(hall_set), *big.roaming_within(hall_set)]
    return Claim(
        "hall-set",
        f"(> {len(jobs)} {len(hall_set)})",
        f"{case.label}the Hall set can hold its big jobs: "
        f"it has {len(hall_set)} machines for {len(jobs)}",
    )
