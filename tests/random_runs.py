"""One checked run of the whole search under random choices. The long run uses it too."""

from collections import Counter
from random import Random

from pebblepush.instance.paper import reference_instance
from pebblepush.results.answers import confirm
from pebblepush.solving.claims import bound_claims
from pebblepush.solving.paper import start_by
from pebblepush.solving.solver import verified_answer
from pebblepush_reference import events as e
from pebblepush_reference.certificate import Certificate
from pebblepush_reference.choices import Choices
from pebblepush_reference.invariants import Checker, Report
from pebblepush_reference.search import Run


def checked_search(instance, theorem_for, seed, reached=None):
    """Every invariant is checked, Lemmas 6 to 8 included, and every certificate is verified."""
    reached = Counter() if reached is None else reached
    problem = reference_instance(instance)
    random = Random(seed)
    report = Report()
    checker = Checker(problem, report, deep=random)
    procedure = None

    def emit(event):
        nonlocal procedure
        checker(event)
        match event:
            case e.Guess():
                procedure = event.procedure
            case e.Refuted(reason):
                reached[procedure, reason] += 1
            case e.Activated(_, level, rule):
                reached.update([(procedure, rule), (procedure, f"level {min(level, 3)}")])
            case e.Directed(_, _, True):
                reached[procedure, "fake"] += 1
            case e.Scheduled() | e.Pushed():
                reached[procedure, type(event).__name__] += 1

    class VerifyingRun(Run):
        def decide(self, t):
            decision = super().decide(t)
            if isinstance(decision, Certificate):
                confirm(instance, bound_claims(instance, decision))
            return decision

    theorem, start = theorem_for(problem), start_by(random.choice(["first", "random"]), seed)
    solution = VerifyingRun(problem, theorem, Choices(start, random), emit).search()
    return verified_answer(instance, solution.placement, solution.certificate, theorem, report)
