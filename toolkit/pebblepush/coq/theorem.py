"""A result as theorems about the user's own instance, in a .v file."""

import re

from attrs import frozen

from pebblepush.coq.result_terms import job_rows, machine_rows, result_terms
from pebblepush.coq.rule_terms import refutation_term, rules_term
from pebblepush_proofs import coq_sources
from pebblepush_verifier.instance import Instance
from pebblepush_verifier.result import Result

ROWS = "Results.Rows"
_LIBRARY_IMPORT = re.compile(r"^From Pebblepush Require (?:Import|Export) ([\w.\s]+?)\.\n", re.M)

_HEADING = """\
(** Theorems about one scheduling instance, written by pebblepush. They are at the end.

    This file needs only Coq 8.16 and its standard library. To check it, run coqc on it. That
    prints "Closed under the global context" for each theorem, which means that no axiom was used.

    In order: the instance; the problem's definitions; a checker, with the proof that it is sound;
    the result; the theorems. *)
"""


@frozen
class Checker:
    """The Coq names that go with one definition of the problem."""

    module: str
    check: str
    instance: str
    sound: str
    correct: str
    is_schedule: str
    makespan: str
    prefix: str
    """Of the fields of `correct`."""

    @property
    def require(self) -> str:
        return f"From Pebblepush Require Import {self.module}.\n"


PLAIN = Checker(
    module="Results.Soundness",
    check="check_result",
    instance="instance_of",
    sound="result_checker_sound _ _ _",
    correct="correct",
    is_schedule="is_schedule",
    makespan="makespan",
    prefix="",
)
RULED = Checker(
    module="Rules.Soundness",
    check="check_ruled_result",
    instance="ruled_instance_of",
    sound="ruled_checker_sound _ _ _ _",
    correct="ruled_correct",
    is_schedule="obeys",
    makespan="ruled_makespan",
    prefix="ruled_",
)


def checker_for(instance: Instance, result: Result) -> Checker:
    has_rules = instance.rules is not None or result.infeasible
    return RULED if has_rules or (result.uses_rules and result.proof is not None) else PLAIN


class Theorems:
    def __init__(self, instance: Instance, result: Result) -> None:
        self.instance = instance
        self.result = result
        self.checker = checker_for(instance, result)
        self.terms = result_terms(instance, result)
        self.rows = "my_machines my_jobs" + " my_rules" * (self.checker is RULED)
        self.check = f"{self.checker.check} {self.rows} my_result"
        self.instance_text = self._instance_text()
        self.result_text = self._result_text()

    def against_library(self) -> str:
        """A file that compiles beside the built library exactly if the checker accepts.

        It prints the checker's answer, and then what the theorem about the result rests on.
        """
        audit = "Print Assumptions result_is_correct.\n"
        parts = [self.evaluation(), self._theorems_text(), audit]
        return "\n".join([self.checker.require, *parts])

    def evaluation(self) -> str:
        """Beside the library, this prints the checker's answer: true or false."""
        evaluate = f"Eval vm_compute in {self.check}.\n"
        return "\n".join([self.instance_text, self.result_text, evaluate])

    def self_contained(self) -> str:
        """The same theorems, with the part of the library that they rest on."""
        sources = _sources_for(self.checker.module)
        rows = sources.pop(ROWS)
        library = [f"(** * The library: {module} *)\n\n{text}" for module, text in sources.items()]
        audits = "".join(f"Print Assumptions {name}.\n" for name in self._theorems())
        ending = [self.result_text, self._theorems_text(), audits]
        return "\n".join([_HEADING, rows, self.instance_text, *library, *ending])

    def _instance_text(self) -> str:
        unit = f" All loads are in units of {self.instance.text(1)}." * (self.instance.scale > 1)
        return (
            "(** * The instance\n\n"
            "    A machine has a number and a dedicated load. A job has a number, a weight and\n"
            f"    its machines. The ids are in the comments.{unit} *)\n\n"
            f"Definition my_machines : list machine_row :=\n  {machine_rows(self.instance)}.\n\n"
            f"Definition my_jobs : list job_row :=\n  {job_rows(self.instance)}.\n"
        )

    def _result_text(self) -> str:
        parts = ["(** * The result *)"]
        if self.terms.assignment is not None:
            pairs = self.terms.assignment
            parts.append(f"Definition my_assignment : list (job * machine) :=\n  {pairs}.")
        if self.terms.certificate is not None:
            parts.append(f"Definition my_certificate : certificate :=\n  {self.terms.certificate}.")
        record = self.terms.record("my_assignment", "my_certificate")
        if self.checker is PLAIN:
            return "\n\n".join([*parts, f"Definition my_result : result :=\n  {record}.\n"])
        rules = (
            "(** * The instance's rules. With these, a job's weight above is its least time. *)\n\n"
            f"Definition my_rules : written_rules :=\n  {rules_term(self.instance)}."
        )
        return "\n\n".join([rules, *parts, self._ruled_result_text(record)])

    def _ruled_result_text(self, claims: str) -> str:
        proof, t, refutation = self.result.proof, self.terms.t, "None"
        if self.result.uses_rules and proof is not None and t is not None:
            refutation = f"Some ({refutation_term(self.instance, t, proof)})"
        return (
            f"Definition my_result : ruled_result :=\n  {{| claims :=\n  {claims};\n"
            f"     using_rules := {refutation};\n"
            f"     is_infeasible := {str(self.result.infeasible).lower()} |}}.\n"
        )

    def _theorems_text(self) -> str:
        parts = [
            "(** * The theorems *)",
            f"Definition my_instance := {self.checker.instance} {self.rows}.",
            f"(** The kernel runs the checker at Qed. *)\nLemma accepted : {self.check} = true.\n"
            "Proof. vm_cast_no_check (eq_refl true). Qed.",
        ]
        parts += [f"Theorem {name} :\n  {text}" for name, text in self._theorems().items()]
        return "\n\n".join(parts) + "\n"

    def _theorems(self) -> dict[str, str]:
        """For each name, the statement and its proof."""

        def proved(statement: str, term: str) -> str:
            return f"{statement}.\nProof. exact ({term}). Qed."

        names, terms = self.checker, self.terms
        is_schedule, makespan = f"{names.is_schedule} my_instance", f"{names.makespan} my_instance"
        every_schedule = f"forall s, {is_schedule} s ->"
        theorems = {
            "result_is_correct": proved(
                f"{names.correct} my_instance my_result", f"{names.sound} accepted"
            )
        }
        if terms.assignment is not None:
            theorems["schedule_has_its_makespan"] = proved(
                f"{is_schedule} (placement_of my_assignment)\n"
                f"  /\\ {makespan} (placement_of my_assignment) = {terms.makespan}",
                f"{names.prefix}schedule_correct _ _ result_is_correct _ _ eq_refl",
            )
        if self.result.infeasible:
            theorems["no_schedule_exists"] = proved(
                f"forall s, ~ {is_schedule} s", "infeasible_correct _ _ result_is_correct eq_refl"
            )
        elif terms.lower_bound:
            theorems["no_schedule_beats_the_bound"] = proved(
                f"{every_schedule} {terms.lower_bound} <= {makespan} s",
                f"{names.prefix}bound_correct _ _ result_is_correct",
            )
        elif terms.t is not None and names is RULED:
            theorems["no_schedule_meets_the_guess"] = proved(
                f"{every_schedule} {terms.t} + 1 <= {makespan} s",
                "ruled_guess_correct _ _ result_is_correct",
            )
        elif terms.t is not None:
            theorems["no_schedule_meets_the_guess"] = proved(
                f"{every_schedule} {terms.t} < {makespan} s",
                "refutation_correct _ _ result_is_correct _ _ eq_refl",
            )
        return theorems


def _sources_for(module: str) -> dict[str, str]:
    """The module and all that it imports, each after its imports and without those lines."""
    sources: dict[str, str] = {}

    def add(name: str) -> None:
        text = (coq_sources.folder() / coq_sources.path_of(name)).read_text("utf-8")
        for imported in " ".join(_LIBRARY_IMPORT.findall(text)).split():
            if imported not in sources:
                add(imported)
        sources[name] = _LIBRARY_IMPORT.sub("", text)

    add(module)
    return sources
