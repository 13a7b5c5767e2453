"""Job values and cases that use the rules. docs/certificates.md shows why they are sound."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from pebblepush_verifier.claims import Claim, LimitError, RejectedError, numeral, total
from pebblepush_verifier.documents import shown
from pebblepush_verifier.holding import Bundle, Holding
from pebblepush_verifier.knapsack import Item, Knapsacks
from pebblepush_verifier.result import Proof, Split, Twin, Values

MAX_TRIES = 30_000_000
"""Of a job that may go anywhere on a machine, for one set of job values."""


def ruled_claims(case: Holding, proof: Proof) -> Iterator[Claim]:
    if isinstance(proof, Values):
        yield from _ValueCheck(case, proof).claims()
    elif isinstance(proof, Split):
        yield from _split_claims(case, proof)
    else:
        raise RejectedError("cases-cover", f"{case.label}a count cannot use the rules")


def _split_claims(case: Holding, split: Split) -> Iterator[Claim]:
    """Each machine on which the job fits has a case, or a twin with one."""
    bundle = case.free_bundle(split.job, "split-job-free")
    job = f"{case.label}job {shown(split.job)}"
    fitting = dict(case.fitting(bundle))
    cases = {case.index.machine(name): inner for name, inner in split.cases.items()}
    if not cases.keys() <= fitting.keys():
        raise RejectedError("cases-eligible", f"{job} has a case it cannot take")
    for v, need in fitting.items():
        name = shown(case.index.instance.machines[v])
        inner = cases.get(v)
        if inner is None:
            raise RejectedError(
                "cases-cover", f"{job} fits on {name}, and there is no case for that"
            )
        if not isinstance(inner, Twin):
            yield from ruled_claims(case.placing(bundle, v, need), inner)
        elif isinstance(split.cases.get(inner.machine), Twin | None):
            raise RejectedError(
                "twin-has-case", f"{job}: the twin of {name} has no case of its own"
            )
        elif not case.are_twins(v, case.index.machine(inner.machine)):
            raise RejectedError(
                "twins-same-rules", f"{job}: {name} and its twin offer different things"
            )


class Rates(NamedTuple):
    time: int
    place: int

    def gain(self, item: Item) -> int:
        """What the item is worth beyond the time and the places that it takes."""
        return item.value - self.time * item.weight - self.place * item.places


def _density(item: Item) -> tuple[bool, Fraction]:
    return item.value > 0 == item.weight, Fraction(item.value, item.weight or 1)


class _ValueCheck:
    def __init__(self, case: Holding, proof: Values) -> None:
        self.case = case
        self.proof = proof
        self.value: Counter[Bundle] = Counter()
        for job, value in proof.values.items():
            self.value[case.free_bundle(job, "valued-job-free")] += value
        self.roaming = [bundle for bundle in self.value if bundle.times is None]
        self.listed: defaultdict[int, list[Bundle]] = defaultdict(list)
        for bundle in self.value:
            for v in bundle.times or ():
                self.listed[v].append(bundle)
        self.roaming_kinds = Counter(
            Item(bundle.weight, len(bundle.jobs), self.value[bundle]) for bundle in self.roaming
        )
        self.heaviest = max((bundle.weight for bundle in self.roaming), default=0)
        self.densest = max(self.roaming_kinds, key=_density, default=Item(0, 0, 0))
        self.roaming_gains: dict[object, int] = {}
        self.bests: dict[object, int] = {}
        self.knapsacks = Knapsacks()
        self.tries = 0

    def claims(self) -> Iterator[Claim]:
        case, proof = self.case, self.proof
        caps, rates, count_rates = map(
            self.by_machine, (proof.caps, proof.rates, proof.count_rates)
        )
        for v, room in enumerate(case.room):
            if room >= 0:  # any other is past t already, whatever it holds
                yield self.cap_claim(
                    v, caps.get(v, 0), Rates(rates.get(v, 0), count_rates.get(v, 0))
                )
        yield Claim(
            "values-exceed-caps",
            f"(> {total(proof.values.values())} {total(caps.values())})",
            f"{case.label}the values sum to {sum(proof.values.values())}, "
            f"which is no more than the caps, {sum(caps.values())}",
        )

    def by_machine(self, amounts: Mapping[str, int]) -> dict[int, int]:
        return {self.case.index.machine(name): amount for name, amount in amounts.items()}

    def cap_claim(self, v: int, cap: int, rates: Rates) -> Claim:
        """No set is worth more than `most`, nor than `most` plus the gain of any job in it.

        So the knapsack needs only the jobs whose gain leaves that above the cap.
        """
        case = self.case
        listed = self.items(self.listed.get(v, ()), v)
        most = (
            rates.time * case.room[v] + rates.place * case.places[v] + self.roaming_gain(v, rates)
        )
        most += sum(max(0, rates.gain(item)) for item in listed.values())
        if most > cap:
            self.spend(len(self.roaming))
            items = listed | self.items(self.roaming, v)
            most = self.best(
                {b: item for b, item in items.items() if most + rates.gain(item) > cap}, v
            )
        name = shown(case.index.instance.machines[v])
        complaint = f"{case.label}machine {name} can hold jobs worth {most}, and its cap is {cap}"
        return Claim("caps-hold", f"(<= {numeral(most)} {cap})", complaint)

    def items(self, bundles: Iterable[Bundle], v: int) -> dict[Bundle, Item]:
        needs = {bundle: self.case.need(bundle, v) for bundle in bundles}
        return {bundle: Item(*need, self.value[bundle]) for bundle, need in needs.items() if need}

    def roaming_gain(self, v: int, rates: Rates) -> int:
        """At least the gains of the jobs that may go anywhere. Like machines share the sum."""
        rules = self.case.rules
        if self.densest.value <= rates.time * rules.at_speed(self.densest.weight, v):
            return 0
        longest = min(self.case.room[v], rules.at_speed(self.heaviest, v))
        is_capped = v in rules.max_jobs
        most_jobs = self.case.places[v] if is_capped else None
        key = rules.speeds.get(v, 1), longest, most_jobs, rates
        if key not in self.roaming_gains:
            self.spend(len(self.roaming_kinds))
            gain = 0
            for (weight, jobs, value), count in self.roaming_kinds.items():
                item = Item(rules.at_speed(weight, v), jobs if is_capped else 0, value)
                if item.weight <= longest and item.places <= self.case.places[v]:
                    gain += count * max(0, rates.gain(item))
            self.roaming_gains[key] = gain
        return self.roaming_gains[key]

    def best(self, items: Mapping[Bundle, Item], v: int) -> int:
        """A bundle counts in its first `apart` group alone, which can only raise the answer."""
        groups: defaultdict[object, list[Item]] = defaultdict(list)
        for bundle, item in items.items():
            groups[bundle.groups[0] if bundle.groups else bundle].append(item)
        in_order = tuple(sorted(tuple(sorted(group)) for group in groups.values()))
        key = in_order, self.case.room[v], self.case.places[v]
        if key not in self.bests:
            self.bests[key] = self.knapsacks.best(*key)
        return self.bests[key]

    def spend(self, tries: int) -> None:
        self.tries += tries
        if self.tries > MAX_TRIES:
            raise LimitError(f"the job values need more than the limit of {MAX_TRIES:,} tries")
