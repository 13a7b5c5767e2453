"""The best solution of a whole model that can be found, and the best bound that can be shown.

Each claim comes down to a *mark*: a cost below which there is said to be no solution.
"""

import math
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction

from attrs import field, frozen

from pebblepush.auditing.findings import decimal_text
from pebblepush.auditing.models.completion import completed, cost_at
from pebblepush.auditing.models.digits import noise_in
from pebblepush.auditing.models.documents import (
    ExaminedResult,
    solution_part,
    witness_document,
    written,
)
from pebblepush.auditing.models.floats import hinted_integers
from pebblepush.errors import UndecidedError
from pebblepush.inputs.structure.found import Structure
from pebblepush.inputs.structure.side_rows import Choice
from pebblepush.instance import loads_of
from pebblepush.interrupts import ctrl_c_deferred
from pebblepush.results.answers import Answer, Document, InfeasibleError
from pebblepush.results.model_evidence import ModelEvidence
from pebblepush.solving.solver import solve_from
from pebblepush.support.exact import Number, as_amount
from pebblepush_verifier import Verdict
from pebblepush_verifier.check import Judge
from pebblepush_verifier.claims import LimitError
from pebblepush_verifier.model import Model, Point
from pebblepush_verifier.model_check import (
    BY_SEARCH,
    bound_text,
    cheaper_than,
    is_searchable,
    rounded_up,
)
from pebblepush_verifier.model_result import FORMAT

Mark = Number | float
"""A float is plus or minus infinity, which is compared but never added."""
SHARE_OF_THE_RELAXATION = 0.4
SHARE_OF_THE_HINT = 0.3
SECONDS_TO_COMPLETE = 2


@frozen(kw_only=True)
class Interval:
    """The least cost is from `bound` to `best`. The verifier has confirmed both ends."""

    bound: Mark
    certified: Mark
    """The part of the bound that a certificate shows. The rest is by z3's search."""
    best: Mark
    point: Point | None = field(repr=False)
    evidence: ModelEvidence | None


def gather(
    model: Model,
    structure: Structure | None,
    known: Sequence[Point],
    marks: Sequence[Mark],
    time_limit: float,
    stops_early: bool,
    seconds_to_spare_moves: float,
) -> Interval:
    """`stops_early` asks for no better evidence than settles the marks."""
    search = _Search(model, marks, time.monotonic() + time_limit)
    for point in known:
        search.offer(point)
    submitted = search.point
    if structure is not None:
        is_enough = structure.is_exact and not noise_in(model)
        share = 1 if is_enough or not is_searchable(model) else SHARE_OF_THE_RELAXATION
        search.relax(structure, share * time_limit, stops_early or not is_enough)
    if is_searchable(model):
        with suppress(LimitError):
            search.take_a_hint(stops_early)
        with suppress(LimitError):
            search.ask_z3()
    if structure is not None and submitted is not None and seconds_to_spare_moves:
        with suppress(LimitError):
            search.move_nearer_to(submitted, structure, seconds_to_spare_moves)
    return search.interval()


def assignment_at(structure: Structure, point: Point) -> dict[str, str]:
    return dict(structure.choice_of[i] for i, x in point.items() if x and i in structure.choice_of)


def _placement_at(structure: Structure, point: Point) -> list[int]:
    instance, assignment = structure.instance, assignment_at(structure, point)
    position = {name: v for v, name in enumerate(instance.machines)}
    return [position[assignment[job]] for job in instance.jobs]


def _completed_from(
    model: Model, structure: Structure, assignment: Mapping[str, str], seconds: float
) -> Point | None:
    """The cheapest solution of the whole model that has this schedule, if there is one."""
    chosen = set(map(Choice._make, assignment.items()))
    point = {i: 1 for i, choice in structure.choice_of.items() if choice in chosen}
    others = set(range(len(model.variables))).difference(structure.choice_of)
    return completed(model, point, others, seconds)


class _Search:
    def __init__(self, model: Model, marks: Sequence[Mark], deadline: float) -> None:
        self.model = model
        self.marks = sorted(marks)
        self.deadline = deadline
        self.point: Point | None = None
        self.best: Mark = math.inf
        self.bound: Mark = -math.inf
        self.searched: Mark = -math.inf
        self.certificate: Document = {}
        self.why = ""

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def open_marks(self) -> list[Mark]:
        return [mark for mark in self.marks if self.bound < mark <= self.best]

    def offer(self, point: Point | None) -> None:
        if point is not None and cost_at(self.model, point) < self.best:
            self.point, self.best = point, cost_at(self.model, point)

    def seconds_to_complete(self) -> float:
        return max(self.seconds_left(), SECONDS_TO_COMPLETE)

    def offer_integers(self, point: Point) -> None:
        variables = enumerate(self.model.variables)
        continuous = {i for i, variable in variables if not variable.is_integer}
        self.offer(completed(self.model, point, continuous, self.seconds_to_complete()))

    def relax(self, structure: Structure, seconds: float, stops_early: bool) -> None:
        instance, witness = structure.instance, structure.witness
        placements = [] if self.point is None else [_placement_at(structure, self.point)]
        loads = [
            math.ceil(Fraction(mark - witness.base) / witness.unit * instance.scale)
            for mark in self.marks
            if not isinstance(mark, float)
        ]
        try:
            answer = solve_from(instance, placements, seconds, marks=loads if stops_early else [])
        except UndecidedError:
            return
        except InfeasibleError as proof:
            self.bound, self.why = math.inf, proof.reason
            self.certificate = {"infeasible": True, "result": proof.result}
        else:
            self._learn_from(structure, answer)
        self.certificate["witness"] = witness_document(witness)

    def _learn_from(self, structure: Structure, answer: Answer) -> None:
        witness, document = structure.witness, answer.to_document()
        bound = rounded_up(self.model, witness.base + witness.unit * Fraction(answer.lower_bound))
        result = {key: document[key] for key in ("format", "lower_bound", "certificate")}
        self.certificate = {"bound": written(self.model.sign * bound), "result": result}
        self.bound, self.why = bound, answer.about["bound"]
        if structure.stretch > 1:
            self.why += f" These loads are {structure.stretch} times the model's."
        if witness.base + witness.unit * Fraction(answer.makespan) < self.best:
            seconds = self.seconds_to_complete()
            with suppress(LimitError):
                self.offer(_completed_from(self.model, structure, answer.assignment, seconds))

    def take_a_hint(self, stops_early: bool) -> None:
        marks = self.open_marks()
        if marks and self.seconds_left() > 0:
            enough = marks[0] if stops_early and not isinstance(marks[0], float) else None
            hint = hinted_integers(self.model, SHARE_OF_THE_HINT * self.seconds_left(), enough)
            if hint is not None:
                self.offer_integers(hint)

    def ask_z3(self) -> None:
        """The lowest mark is the easiest to confirm."""
        while self.open_marks():
            mark = self.open_marks()[0]
            cost = None if isinstance(mark, float) else mark
            point = cheaper_than(self.model, cost, Judge(self.deadline))
            if point is None:
                self.bound = self.searched = mark
            else:
                self.offer(point)
                self.offer_integers(point)

    def move_nearer_to(self, submitted: Point, structure: Structure, seconds: float) -> None:
        """Change the best solution for one as good that moves few jobs, if the model allows it."""
        if self.point is None or self.point is submitted:
            return
        with ctrl_c_deferred():
            from pebblepush.tighten.moves import fewest_moves

        instance = structure.instance
        homes, best = _placement_at(structure, submitted), _placement_at(structure, self.point)
        target = max(loads_of(instance, best))
        placement = fewest_moves(instance, homes, best, target, time.monotonic() + seconds, seed=0)
        machines = [instance.machines[v] for v in placement]
        assignment = dict(zip(instance.jobs, machines, strict=True))
        nearer = _completed_from(self.model, structure, assignment, SECONDS_TO_COMPLETE)
        if nearer is not None and cost_at(self.model, nearer) == self.best:
            self.point = nearer

    def interval(self) -> Interval:
        """The verifier's own search has given any bound beyond the certificate's."""
        model = self.model
        claims = {} if self.point is None else solution_part(model, self.point)
        claims |= self.certificate
        best: Mark = math.inf
        certified: Mark = -math.inf
        facts = []
        if claims:
            examined = ExaminedResult.verified(model, claims)
            best = best if self.point is None else examined.cost
            if examined.result.infeasible:
                certified = math.inf
            elif examined.result.bound is not None:
                certified = model.sign * examined.result.bound
            facts.append(examined.verdict.reason)
        shown = max(certified, self.searched)
        bound = None if isinstance(shown, float) else model.sign * shown
        if shown > certified:
            facts = (
                [] if isinstance(best, float) else [f"objective {decimal_text(model.sign * best)}"]
            )
            facts.append(f"{bound_text(model, bound)} {BY_SEARCH}")
            claims = {key: claims[key] for key in ("objective", "values") if key in claims}
            claims |= {"infeasible": True} if bound is None else {"bound": written(bound)}
            claims["search"] = True
            self.why = "z3 searched the whole model, and found no better solution."
        evidence = ModelEvidence(
            objective=None if isinstance(best, float) else as_amount(model.sign * best),
            bound=None if bound is None else as_amount(bound),
            why=self.why,
            verdict=Verdict("verified", ", ".join(facts)),
            document={"format": FORMAT} | claims,
        )
        return Interval(
            bound=shown,
            certified=certified,
            best=best,
            point=self.point,
            evidence=evidence if claims else None,
        )
