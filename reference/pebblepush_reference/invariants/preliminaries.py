"""Checks on Section 2: the premises of a guess, Proposition 1, and the early refutations."""

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction

from attrs import frozen

from pebblepush_reference.events import Guess, Preprocessed, Refuted, Scheduled, Started
from pebblepush_reference.instance import Instance, Job, JobId, Machine
from pebblepush_reference.invariants.report import Report, out_of_place
from pebblepush_reference.invariants.shadow import Shadow, connected_parts, rounded_down
from pebblepush_reference.invariants.steps import StepKind


@frozen
class Part:
    """A component of a rock graph, with the degree of each machine."""

    machines: list[Machine]
    degrees: list[int]

    @property
    def cycles(self) -> int:
        rocks = sum(self.degrees) // 2
        return rocks - len(self.machines) + 1

    @property
    def is_long_cycle(self) -> bool:
        return set(self.degrees) == {2} and len(self.machines) > 2


class PreliminaryChecks:
    """Follows one guess up to the start of its pebbles."""

    def __init__(self, instance: Instance, guess: Guess, report: Report) -> None:
        self.instance = instance
        self.guess = guess
        self.report = report
        self.t = guess.t
        self.dedicated = list(instance.base_load)
        self.jobs: dict[JobId, Job] = {}  # those with a weight and a choice of machine
        for j, job in enumerate(instance.jobs):
            if len(job.machines) == 1:
                self.dedicated[job.machines[0]] += job.weight
            elif job.weight:
                self.jobs[j] = job
        self.w = min((job.weight for job in self.jobs.values()), default=0)
        self.W = max((job.weight for job in self.jobs.values()), default=0)
        self.rocks: dict[JobId, Job] = {}
        if self.t >= self.W:  # a smaller guess is refuted at once, whatever its procedure
            self.check_premises()
        self.pebbles = {j: job for j, job in self.jobs.items() if j not in self.rocks}
        self.removed = Preprocessed(forced={}, parallel=[])
        self.is_reduced = guess.procedure in ("matching", "gairing")  # these have no rocks

    def expected_steps(self) -> list[StepKind]:
        expected = []
        if self.t < self.W:
            expected.append(StepKind(Refuted, "heavy-job"))
        if any(load > self.t for load in self.dedicated):
            is_by_rocks = all(load <= self.t for load in self.instance.dedicated_load)
            expected.append(StepKind(Refuted, "forced-rock" if is_by_rocks else "dedicated-load"))
        is_refuted = bool(expected)
        if self.t < self.W:
            return expected
        if self.guess.procedure == "matching":
            if not is_refuted:
                expected.append(StepKind(Scheduled))
            expected.append(StepKind(Refuted, "no-matching"))
        elif self.is_reduced:
            if not is_refuted:
                expected.append(StepKind(Started))
        elif any(part.cycles > 1 for part in self.parts(self.rocks)):
            expected.append(StepKind(Refuted, "two-cycles"))
        else:
            expected.append(StepKind(Preprocessed))
        return expected

    def check_premises(self) -> None:
        """The procedure applies at t. This also settles which jobs are rocks."""
        match self.guess.procedure:
            case "matching":
                t, w = self.t, self.w
                self.report.require("Section 3", "matching is for t < 2w", t < 2 * w, t=t, w=w)
            case "algorithm-1" | "modified-algorithm-1":
                self.check_two_weights()
                self.rocks = {j: job for j, job in self.jobs.items() if job.weight == self.W}
                self.check_rocks_are_edges()
            case "algorithm-2":
                beta = self.guess.beta
                is_in_range = beta is not None and Fraction(4, 7) <= beta < 1
                self.report.require_all(
                    "Theorem 2",
                    "4/7 ≤ β < 1",
                    {
                        "the guess gives β": beta is not None,
                        "4/7 ≤ β < 1": is_in_range,
                    },
                    beta=beta,
                )
                heaviest_pebble = rounded_down((beta or 0) * self.t)
                self.rocks = {
                    j: job for j, job in self.jobs.items() if job.weight > heaviest_pebble
                }
                self.check_rocks_are_edges()

    def check_two_weights(self) -> None:
        t, w, W = self.t, self.w, self.W
        has_two_weights = w < W and all(job.weight in (w, W) for job in self.jobs.values())
        self.report.require_all(
            "Section 3",
            "two weights, and 2w ≤ t < 2W",
            {
                "the jobs with a choice have just two weights": has_two_weights,
                "2w ≤ t": 2 * w <= t,
                "t < 2W": t < 2 * W,
            },
            t=t,
            w=w,
            W=W,
        )
        if self.guess.procedure == "modified-algorithm-1":
            self.report.require("Theorem 3", "W ≥ 2w", 2 * w <= W, w=w, W=W)

    def check_rocks_are_edges(self) -> None:
        wide = [j for j, rock in self.rocks.items() if len(rock.machines) != 2]
        self.report.require(
            "Proposition 1.1",
            "each rock has two machines",
            not wide,
            rocks=len(self.rocks),
            job=wide[0] if wide else None,
        )

    def preprocessed(self, event: Preprocessed) -> None:
        if self.is_reduced or self.t < self.W:
            raise out_of_place(event)
        removed = list(event.forced)
        for pair in event.parallel:
            removed += pair
        self.report.require_all(
            "Proposition 1.1",
            "only rocks are removed, each once",
            {
                "only rocks are removed": self.rocks.keys() >= set(removed),
                "no rock is removed twice": len(set(removed)) == len(removed),
            },
            removed=len(removed),
        )
        remaining = {r: self.rocks[r] for r in self.rocks.keys() - removed}
        for r1, r2 in event.parallel:
            heavy, light = self.rocks[r1], self.rocks[r2]
            self.report.require_all(
                "Proposition 1.1",
                "the rocks are parallel, the heavier first",
                {
                    "a pair joins the same two machines": set(heavy.machines)
                    == set(light.machines),
                    "the heavier of a pair comes first": heavy.weight >= light.weight,
                },
                job=r1,
            )
        self.check_shape(remaining)
        self.check_forced(remaining, event)
        self.reduce(remaining, event)

    def reduce(self, remaining: dict[JobId, Job], event: Preprocessed) -> None:
        for r, v in event.forced.items():
            self.dedicated[v] += self.rocks[r].weight
        for r1, r2 in event.parallel:
            heavy, light = self.rocks[r1], self.rocks[r2]
            for v in heavy.machines:
                self.dedicated[v] += light.weight
            if heavy.weight > light.weight:
                self.pebbles[r1] = Job(heavy.weight - light.weight, heavy.machines)
        self.rocks = remaining
        self.removed = event
        self.is_reduced = True

    def parts(self, rocks: Mapping[JobId, Job]) -> list[Part]:
        """Each component that has a rock."""
        beside: list[list[Machine]] = [[] for _ in self.dedicated]
        for rock in rocks.values():
            u, v = rock.machines[:2]
            beside[u].append(v)
            beside[v].append(u)
        with_rocks = [v for v in self.instance.machines if beside[v]]
        parts = []
        for machines in connected_parts(with_rocks, beside):
            parts.append(Part(machines, [len(beside[v]) for v in machines]))
        return parts

    def check_shape(self, remaining: Mapping[JobId, Job]) -> None:
        misshapen = []
        for part in self.parts(remaining):
            if part.cycles > 0 and not part.is_long_cycle:
                misshapen.append(part.machines[0])
        self.report.require_none(
            "Proposition 1.2", "only trees, long cycles and lone machines remain", misshapen
        )

    def check_forced(self, remaining: Mapping[JobId, Job], event: Preprocessed) -> None:
        """With as many rocks as machines, each machine takes one. A head has no other to take."""
        rocks = self.rocks
        heads = Counter(event.forced.values())
        of_remaining = ends_of(remaining.values())
        of_pairs = ends_of(rocks[r] for r, _ in event.parallel)
        of_unforced = ends_of(rock for r, rock in rocks.items() if r not in event.forced)

        strangers = {v for r, v in event.forced.items() if v not in rocks[r].machines}
        crowded = {v for v in heads if heads[v] > 1 or v in of_unforced}
        beside_pairs = of_remaining & of_pairs
        overfull, free = set(), set()
        for part in self.parts(rocks):
            has_forced_rock = any(v in heads for v in part.machines)
            is_forced_whole = of_unforced.isdisjoint(part.machines)  # a cycle may turn either way
            if part.cycles > 1:
                overfull.add(part.machines[0])
            elif is_forced_whole or (part.cycles == 0 and has_forced_rock):
                free.add(part.machines[0])
        wrong = strangers or crowded or beside_pairs or overfull or free
        witness = {"machines": sorted(wrong)[:10]} if wrong else {}
        self.report.require_all(
            "Proposition 1.4",
            "every orientation in Ψ agrees with the forced rocks",
            {
                "a forced rock goes to one of its own machines": not strangers,
                "a machine with a forced rock has no other to take": not crowded,
                "a rock that hangs from a parallel pair is forced": not beside_pairs,
                "no connected rocks outnumber their machines": not overfull,
                "only rocks that hang from a cycle are forced": not free,
            },
            forced=len(heads),
            **witness,
        )

    def shadow(self) -> Shadow:
        """The instance that the core algorithm is given."""
        most = max([self.W, *self.dedicated])
        self.report.require_all(
            "Proposition 1.3",
            "no dedicated load and no job is above t",
            {
                "no job is above t": self.t >= self.W,
                "no dedicated load is above t": most <= self.t,
            },
            most=most,
            t=self.t,
        )
        return Shadow(self.t, self.dedicated, self.rocks.values(), self.pebbles)

    def refuted(self, event: Refuted) -> None:
        inside, t = set(event.machines), self.t
        match event.reason:
            case "heavy-job":
                self.report.require(
                    "Section 2", "a job is heavier than t", t < self.W, W=self.W, t=t
                )
            case "dedicated-load" | "forced-rock":
                load = min((self.dedicated[v] for v in inside), default=0)
                self.report.require_all(
                    "Section 2",
                    "a dedicated load is above t",
                    {
                        "some machine is named": inside,
                        "each machine named has a dedicated load above t": load > t,
                    },
                    load=load,
                    t=t,
                )
            case "two-cycles":
                rocks = sum(inside.issuperset(rock.machines) for rock in self.rocks.values())
                self.report.require(
                    "Section 2",
                    "more rocks than machines",
                    rocks > len(inside),
                    rocks=rocks,
                    size=len(inside),
                )
            case "no-matching" if self.guess.procedure == "matching" and t >= self.W:
                jobs = sum(self.fits_only_on(inside, job) for job in self.jobs.values())
                self.report.require(
                    "Section 3",
                    "more jobs fit only here than there are machines",
                    jobs > len(inside),
                    jobs=jobs,
                    size=len(inside),
                )
            case _:
                raise out_of_place(event)

    def fits_only_on(self, machines: Set[Machine], job: Job) -> bool:
        return all(v in machines or self.dedicated[v] + job.weight > self.t for v in job.machines)


def ends_of(rocks: Iterable[Job]) -> set[Machine]:
    return set().union(*(rock.machines for rock in rocks))
