"""The outcome of an audit: one finding for each question."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Literal

from attrs import Factory, asdict, field, frozen

from pebblepush.results.answers import Answer, InfeasibleError, Move, as_written
from pebblepush.results.model_evidence import ModelEvidence
from pebblepush.support.exact import Load
from pebblepush.support.output import json_text
from pebblepush.support.wording import first_few
lazy from pebblepush.results.notebook import tables_html

FORMAT = "pebblepush-audit/1"
MOST_NAMED = 5
MOST_NOT_JUDGED_SHOWN = 20
Status = Literal["confirmed", "refuted", "undecided"]
EXIT_CODES = {"confirmed": 0, "refuted": 1, "undecided": 3}


@frozen
class Finding:
    """The answer to one question. An audit makes its own through `findings.borne_out`."""

    status: Status
    reason: str


def worst(statuses: Iterable[Status]) -> Status:
    found = set(statuses)
    if "refuted" in found:
        return "refuted"
    return "undecided" if "undecided" in found else "confirmed"


@frozen(kw_only=True)
class AuditReport:
    """True only if the schedule is valid and every claim that was judged is confirmed.

    `findings` has "schedule" and, if claimed, "makespan", "optimal", "gap", "bound", "certificate".
    `evidence` is the best schedule and bound known, as a result that the verifier accepts.
    `reading` says how the schedule was read, and `not_judged` lists what else came with it.
    """

    findings: dict[str, Finding]
    problems: dict[str, list[str]] = field(repr=False)
    makespan: Load | None
    fullest_machine: str | None
    quality: str | None
    evidence: Answer | None
    reading: str = ""
    not_judged: list[str] = Factory(list)
    loads: dict[str, Load] = field(factory=dict, repr=False)
    infeasibility: InfeasibleError | None = None
    """In place of `evidence`: the proof that no schedule exists."""
    model_evidence: ModelEvidence | None = None
    """In place of `evidence`, for a model. `makespan` is then the objective."""
    gap: Fraction | None = None
    better_loads: dict[str, Load] = field(factory=dict, repr=False)
    moves: list[Move] = field(factory=list, repr=False)
    """From the submitted schedule to the evidence's, if that is better."""

    @property
    def valid(self) -> bool:
        return self.makespan is not None

    @property
    def status(self) -> Status:
        return worst(finding.status for finding in self.findings.values())

    @property
    def exit_code(self) -> int:
        return EXIT_CODES[self.status]

    def __bool__(self) -> bool:
        return self.status == "confirmed"

    def __str__(self) -> str:
        lines = [f"{label:<13}{text}" for label, text in report_lines(self)]
        return "\n".join([*lines, verdict_line(self)])

    def to_document(self) -> dict[str, Any]:
        shown = shown_by(self)
        return {
            "format": FORMAT,
            "status": self.status,
            "reading": self.reading,
            "valid": self.valid,
            "makespan": as_written(self.makespan),
            "fullest_machine": self.fullest_machine,
            "lower_bound": shown and as_written(shown.bound),
            "best_makespan": shown and as_written(shown.objective),
            "gap": None if self.gap is None else str(self.gap),
            "quality": self.quality,
            "findings": {question: asdict(finding) for question, finding in self.findings.items()},
            "not_judged": self.not_judged,
            "problems": {
                kind: {"count": len(jobs), "first": jobs[:MOST_NAMED]}
                for kind, jobs in self.problems.items()
            },
            "evidence": shown and shown.to_document(),
        }

    def to_json(self) -> str:
        """The document as text, with exact decimals."""
        return json_text(self.to_document())

    def _repr_html_(self) -> str:
        """How a notebook shows the report."""
        return tables_html([*report_lines(self), ("verdict", verdict_line(self))], self.loads)


def shown_by(report: AuditReport) -> ModelEvidence | None:
    """The report's evidence, of whichever kind, in one shape."""
    answer, proof = report.evidence, report.infeasibility
    if answer is not None:
        return ModelEvidence(
            objective=answer.makespan,
            bound=answer.lower_bound,
            why=answer.about.get("bound", ""),
            verdict=answer.verdict,
            document=answer.to_document(),
        )
    if proof is not None:
        return ModelEvidence(
            objective=None,
            bound=None,
            why=proof.reason,
            verdict=proof.verdict,
            document=proof.result,
        )
    return report.model_evidence


def report_lines(report: AuditReport) -> list[tuple[str, str]]:
    """Each line but the verdict, as its label and its text."""
    lines = [("submitted", report.reading)] if report.reading else []
    for question, finding in report.findings.items():
        lines.append((question, f"{finding.status}: {finding.reason}"))
        if question in ("schedule", "model") and report.quality:
            lines.append(("quality", report.quality))
    if report.not_judged:
        lines.append(("not judged", first_few(report.not_judged, MOST_NOT_JUDGED_SHOWN)))
    return lines


def verdict_line(report: AuditReport) -> str:
    questions = [name for name, found in report.findings.items() if found.status == report.status]
    return f"{report.status.upper()}: {', '.join(questions)}"
