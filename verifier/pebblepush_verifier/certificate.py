"""A whole certificate: a tree of cases, with a count or job values at each leaf."""

from collections.abc import Iterator

from attrs import frozen

from pebblepush_verifier.claims import Claim
from pebblepush_verifier.count import count_claims
from pebblepush_verifier.placement import Placements
from pebblepush_verifier.result import Count, Proof, Split, Twin, Values
from pebblepush_verifier.rule import Case
from pebblepush_verifier.splits import require_all_cases
from pebblepush_verifier.values import values_claims


@frozen
class Leaf:
    case: Case
    proof: Count | Values

    def claims(self) -> Iterator[Claim | Placements]:
        if isinstance(self.proof, Values):
            return values_claims(self.case, self.proof)
        return count_claims(self.case, self.proof)


def leaves(case: Case, proof: Proof) -> Iterator[Leaf]:
    """Check the splits on the way down. If every leaf then holds, the case has no schedule."""
    if not isinstance(proof, Split):
        yield Leaf(case, proof)
        return
    j = require_all_cases(case, proof)
    for name, inner in proof.cases.items():
        if not isinstance(inner, Twin):
            yield from leaves(case.placing(j, case.machine(name)), inner)
