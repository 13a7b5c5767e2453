"""A result as theorems about the user's own instance, in a .v file."""

import re

from pebblepush.coq.result_terms import job_rows, machine_rows, result_terms
from pebblepush_proofs import coq_sources
from pebblepush_verifier.instance import Instance
from pebblepush_verifier.result import Result

ROWS, SOUNDNESS = "Results.Rows", "Results.Soundness"
REQUIRE = f"From Pebblepush Require Import {SOUNDNESS}.\n"
CHECK = "check_result my_machines my_jobs my_result"
_LIBRARY_IMPORT = re.compile(r"^From Pebblepush Require (?:Import|Export) ([\w.\s]+?)\.\n", re.M)

_HEADING = """\
(** Theorems about one scheduling instance, written by pebblepush. They are at the end.

    This file needs only Coq 8.16 and its standard library. To check it, run coqc on it. That
    prints "Closed under the global context" for each theorem, which means that no axiom was used.

    In order: the instance; the problem's definitions; a checker, with the proof that it is sound;
    the result; the theorems. *)
"""


class Theorems:
    def __init__(self, instance: Instance, result: Result) -> None:
        self.instance = instance
        self.terms = result_terms(instance, result)
        self.instance_text = self._instance_text()
        self.result_text = self._result_text()

    def against_library(self) -> str:
        """A file that compiles beside the built library exactly if the checker accepts."""
        return "\n".join([REQUIRE, self.instance_text, self.result_text, self._theorems_text()])

    def evaluation(self) -> str:
        """A file that prints the checker's answer, true or false."""
        evaluate = f"Eval vm_compute in {CHECK}.\n"
        return "\n".join([REQUIRE, self.instance_text, self.result_text, evaluate])

    def self_contained(self) -> str:
        """The same theorems, with the part of the library that they rest on."""
        sources = _sources_for(SOUNDNESS)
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
        parts.append(f"Definition my_result : result :=\n  {record}.\n")
        return "\n\n".join(parts)

    def _theorems_text(self) -> str:
        parts = [
            "(** * The theorems *)",
            "Definition my_instance : instance := instance_of my_machines my_jobs.",
            f"(** The kernel runs the checker at Qed. *)\nLemma accepted : {CHECK} = true.\n"
            "Proof. vm_cast_no_check (eq_refl true). Qed.",
        ]
        parts += [f"Theorem {name} :\n  {text}" for name, text in self._theorems().items()]
        return "\n\n".join(parts) + "\n"

    def _theorems(self) -> dict[str, str]:
        """For each name, the statement and its proof."""

        def proved(statement: str, term: str) -> str:
            return f"{statement}.\nProof. exact ({term}). Qed."

        every_schedule = "forall s, is_schedule my_instance s ->"
        theorems = {
            "result_is_correct": proved(
                "correct my_instance my_result", "result_checker_sound _ _ _ accepted"
            )
        }
        if self.terms.assignment is not None:
            theorems["schedule_has_its_makespan"] = proved(
                "is_schedule my_instance (placement_of my_assignment)\n"
                f"  /\\ makespan my_instance (placement_of my_assignment) = {self.terms.makespan}",
                "schedule_correct _ _ result_is_correct _ _ eq_refl",
            )
        if self.terms.lower_bound:
            theorems["no_schedule_beats_the_bound"] = proved(
                f"{every_schedule} {self.terms.lower_bound} <= makespan my_instance s",
                "bound_correct _ _ result_is_correct",
            )
        elif self.terms.certificate is not None:
            theorems["no_schedule_meets_the_guess"] = proved(
                f"{every_schedule} {self.terms.t} < makespan my_instance s",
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
