"""An instance and a log's steps as terms of proofs/coq/Steps. Ids have become numbers.

Nothing is judged here. An illegal step is written as it is, for Coq to refuse.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import assert_never

from pebblepush.coq.result_terms import list_term
from pebblepush_reference import events as e
from pebblepush_reference.instance import Instance

METHODS = {
    "matching": "Matching",
    "algorithm-1": "Algorithm1",
    "modified-algorithm-1": "ModifiedAlgorithm1",
    "gairing": "Gairing",
}


def instance_term(problem: Instance) -> str:
    loads = [str(load) for load in problem.base_load]
    jobs = [f"({job.weight}, {_numbers(job.machines)})" for job in problem.jobs]
    return f"instance_of {list_term(loads)} {list_term(jobs)}"


def step_term(problem: Instance, event: e.Event) -> str:
    match event:
        case e.Guess(t, "algorithm-2", beta):
            return f"Guess {t} (Algorithm2 {_fraction(beta or Fraction(0))})"
        case e.Guess(t, procedure):
            return f"Guess {t} {METHODS[procedure]}"
        case e.Preprocessed(forced, parallel):
            return f"Preprocessed {_pairs(forced.items())} {_pairs(parallel)}"
        case e.Started(positions):
            return f"Started {_pairs(positions.items())}"
        case e.ExploreStarted():
            return "ExploreStarted"
        case e.Directed(tail, head, fake):
            return f"Directed {tail}%N {head}%N {'true' if fake else 'false'}"
        case e.Joined(machine, father):
            return f"Joined {machine}%N {father}%N"
        case e.Activated(machine, level, rule, cause):
            named = "None" if cause is None else f"(Some {cause}%N)"
            return f"Activated {machine}%N {_unary(problem, level)} {_constructor(rule)} {named}"
        case e.RoundEnded(level):
            return f"RoundEnded {_unary(problem, level)}"
        case e.ExploreEnded():
            return "ExploreEnded"
        case e.Pushed(job, source, destination):
            return f"Pushed {job}%N {source}%N {destination}%N"
        case e.Lifted(machine, height):
            return f"Lifted {machine}%N {_unary(problem, height)}"
        case e.Scheduled(placement):
            if len(placement) != len(problem.jobs):  # Coq would put the rest on machine 0
                placement = [len(problem.machines) for _ in problem.jobs]
            return f"Scheduled (placement_of {_numbers(placement)})"
        case e.Refuted(reason, machines):
            return f"Refuted {_constructor(reason)} {_numbers(machines)}"
        case e.SearchEnded(lower_bound, ratio):
            return f"SearchEnded {lower_bound} {_fraction(ratio)}"
        case _:
            assert_never(event)


def _unary(problem: Instance, level: int) -> int:
    """Coq counts levels and heights in unary. None above 2|V| is legal, so one stands for all."""
    return min(level, 2 * len(problem.machines) + 1)


def _constructor(word: str) -> str:
    """From rule-1 to Rule1."""
    return word.title().replace("-", "")


def _fraction(value: Fraction) -> str:
    return f"(Qmake {value.numerator} {value.denominator})"


def _numbers(positions: Iterable[int]) -> str:
    return list_term([f"{position}%N" for position in positions])


def _pairs(pairs: Iterable[tuple[int, int]]) -> str:
    return list_term([f"({first}%N, {second}%N)" for first, second in pairs])
