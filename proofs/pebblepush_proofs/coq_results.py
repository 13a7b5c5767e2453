"""Ask Coq whether named results exist and rest on nothing, and have coqchk check them again.

A file with an admitted lemma compiles, so a build alone shows nothing.
"""

import re
from collections.abc import Sequence

from pebblepush_proofs import catalogue
from pebblepush_proofs.catalogue import slug
from pebblepush_proofs.coq_library import Build, CoqBuildError, refuse_if_killed
from pebblepush_proofs.coq_sources import LOGICAL_NAME
from pebblepush_proofs.obligation import Outcome

CLOSED = "Closed under the global context"
_DISABLED_CHECKS = (
    "Constants/Inductives relying on type-in-type",
    "Constants/Inductives relying on unsafe (co)fixpoints",
    "Inductives whose positivity is assumed",
)


def names() -> list[str]:
    """What `prove --coq` can be asked for."""
    return [slug(item.name) for item in catalogue.items().values() if item.coq_names]


def named_results(statements: Sequence[str] = ()) -> list[str]:
    """The Coq names of those items of the catalogue, or of all. Each is Module.name."""
    wanted = {slug(statement) for statement in statements}
    found: list[str] = []
    for item in catalogue.items().values():
        if not wanted or slug(item.name) in wanted:
            found += [name for name in item.coq_names if name not in found]
    return found


def module_of_result(name: str) -> str:
    return name.rpartition(".")[0]


def check_results(build: Build, names: Sequence[str]) -> list[Outcome]:
    """One outcome for each name, in the same order."""
    present = _present(build, names)
    assumptions = _assumptions(build, present)
    outcomes = []
    for name in names:
        if name not in assumptions:
            outcomes.append(Outcome(name, False, "missing: the library has no such result"))
        elif assumptions[name] != CLOSED:
            outcomes.append(Outcome(name, False, f"not closed. {assumptions[name]}"))
        else:
            outcomes.append(Outcome(name, True, CLOSED.lower()))
    return outcomes


def _present(build: Build, names: Sequence[str]) -> list[str]:
    answers = _ask(build, [f"Locate Term {LOGICAL_NAME}.{name}" for name in names])
    return [
        name
        for name, answer in zip(names, answers, strict=True)
        if answer.startswith(("Constant ", "Inductive "))
    ]


def _assumptions(build: Build, names: Sequence[str]) -> dict[str, str]:
    """Coq walks a whole proof for each question, so first ask about all the names at once."""
    mentions = "".join(f"let _ := @{LOGICAL_NAME}.{name} in " for name in names)
    together = f"Definition all_results := {mentions}tt."
    if _ask(build, ["Print Assumptions all_results"], together) == [CLOSED]:
        return dict.fromkeys(names, CLOSED)
    answers = _ask(build, [f"Print Assumptions {LOGICAL_NAME}.{name}" for name in names])
    return dict(zip(names, answers, strict=True))


def _ask(build: Build, questions: Sequence[str], preamble: str = "") -> list[str]:
    """Coq's answer to each question, on one line."""
    lines = [f"Require {LOGICAL_NAME}.{module}." for module in build.modules]
    lines.append(preamble)
    lines += [f'Redirect "answer{i}" {question}.' for i, question in enumerate(questions)]
    output = build.run("\n".join(lines) + "\n")
    refuse_if_killed(output)
    if not output.accepted:
        raise CoqBuildError(f"the built library cannot be queried: {output.complaint}")
    answers = [build.folder / f"answer{i}.out" for i in range(len(questions))]
    return [" ".join(answer.read_text("utf-8").split()) for answer in answers]


def recheck(build: Build) -> Outcome:
    """coqchk sees every lemma, also those that no named result uses."""
    output = build.recheck()
    refuse_if_killed(output)
    if not output.accepted:
        return Outcome("coqchk", False, output.complaint)
    summary = _summary(output.stdout + output.stderr)
    faults = []
    for heading in ("Axioms", *_DISABLED_CHECKS):
        if heading not in summary:
            return Outcome("coqchk", False, f"its summary has no line on {heading!r}")
        # Merely loading a part of the standard library lists that part's axioms.
        ours = [name for name in summary[heading] if name.startswith(f"{LOGICAL_NAME}.")]
        if ours:
            faults.append(f"{heading}: {', '.join(ours)}")
    if faults:
        return Outcome("coqchk", False, "; ".join(faults))
    detail = f"accepts all {len(build.modules)} files, which have no axiom and disable no check"
    return Outcome("coqchk", True, detail)


def _summary(text: str) -> dict[str, list[str]]:
    """coqchk ends with paragraphs such as `* Axioms: <none>`."""
    summary = {}
    for paragraph in re.split(r"^\* ", text, flags=re.MULTILINE)[1:]:
        heading, _, names = paragraph.partition(":")
        summary[heading] = names.split()
    return summary
