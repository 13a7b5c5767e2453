"""An instance's rules, and a certificate that uses them, as terms of proofs/coq/Rules."""

from collections.abc import Iterable, Mapping, Sequence

from pebblepush.coq.result_terms import Numbering, amounts_term, list_term, names_term, pairs_term
from pebblepush_verifier.holding import bundles_of
from pebblepush_verifier.instance import Instance, rules_of
from pebblepush_verifier.result import Proof, Split, Twin, Values


def rules_term(instance: Instance) -> str:
    rules = rules_of(instance)
    at_speed_1 = {j: weight for j, weight in enumerate(rules.weights) if j not in rules.times}
    speeds = [f"Speed {v} {x.numerator} {x.denominator}" for v, x in rules.speeds.items()]
    timed = [f"Times {j} {amounts_term(times)}" for j, times in rules.times.items()]
    return (
        f"{{| at_speed_1 := {amounts_term(at_speed_1)};\n"
        f"     speeds := {list_term(speeds)};\n"
        f"     timed := {list_term(timed)};\n"
        f"     job_caps := {amounts_term(rules.max_jobs)};\n"
        f"     together_groups := {_groups(rules.together)};\n"
        f"     apart_groups := {_groups(rules.apart)} |}}"
    )


def refutation_term(instance: Instance, t: int, proof: Proof) -> str:
    """Bundles of one `apart` group are neighbours, so that Coq's knapsack takes one at most."""
    bundles = sorted(
        dict.fromkeys(bundles_of(instance)), key=lambda bundle: min(bundle.groups, default=-1)
    )
    tied = _groups(bundle.jobs for bundle in bundles)
    return f"RuledRefutation {t} {tied}\n  {_Writer(instance).certificate(proof)}"


def _groups(groups: Iterable[Sequence[int]]) -> str:
    return list_term([names_term(group) for group in groups])


class _Writer:
    def __init__(self, instance: Instance) -> None:
        self.job = Numbering(instance.jobs)
        self.machine = Numbering(instance.machines)

    def certificate(self, proof: Proof) -> str:
        if isinstance(proof, Split):
            return self.split(proof)
        if not isinstance(proof, Values):
            raise TypeError("a count does not use the rules")
        values = amounts_term({self.job(job): value for job, value in proof.values.items()})
        of_machines = map(self.by_machine, [proof.caps, proof.rates, proof.count_rates])
        return f"(ByValues (Valuation {values} {' '.join(of_machines)}))"

    def by_machine(self, amounts: Mapping[str, int]) -> str:
        return amounts_term({self.machine(v): amount for v, amount in amounts.items()})

    def split(self, split: Split) -> str:
        cases = []
        twins = {}
        for name, inner in split.cases.items():
            if isinstance(inner, Twin):
                twins[self.machine(name)] = self.machine(inner.machine)
            else:
                cases.append(f"RuledCase {self.machine(name)} {self.certificate(inner)}")
        listed = list_term(cases, ";\n  ")
        return f"(ByCases {self.job(split.job)}%N {listed} {pairs_term(twins)})"
