"""How an answer looks in a notebook."""

from collections import defaultdict
from typing import TYPE_CHECKING

from markupsafe import Markup

from pebblepush.support.wording import number_text, percent_text

if TYPE_CHECKING:
    from pebblepush.results.answers import Answer

MOST_MACHINES = 30
MOST_JOBS = 20
ROW = Markup('<tr><th style="text-align: left">{}</th><td style="text-align: left">{}</td></tr>')


def answer_html(answer: "Answer") -> str:
    """Two tables: what was verified, and each machine's jobs."""
    gap = "0: the schedule is optimal" if answer.optimal else f"at most {percent_text(answer.gap)}"
    summary = [
        ("makespan", number_text(answer.makespan)),
        ("lower bound", number_text(answer.lower_bound)),
        ("gap", gap),
        ("why", answer.about.get("bound", "")),
        ("verdict", str(answer.verdict)),
    ]
    # MathJax would otherwise read an id between two dollar signs as a formula.
    holder = Markup('<div class="tex2jax_ignore mathjax_ignore">{}{}</div>')
    return str(holder.format(_table(summary), _table(_schedule_rows(answer))))


def _schedule_rows(answer: "Answer") -> list[tuple[str, str]]:
    jobs_on: dict[str, list[str]] = defaultdict(list)
    for job, machine in answer.assignment.items():
        jobs_on[machine].append(job)
    rows = [("machine", "jobs")]
    for machine, jobs in list(jobs_on.items())[:MOST_MACHINES]:
        listed = ", ".join(jobs[:MOST_JOBS])
        if len(jobs) > MOST_JOBS:
            listed += f" and {len(jobs) - MOST_JOBS:,} more"
        rows.append((machine, listed))
    if len(jobs_on) > MOST_MACHINES:
        rows.append(("…", f"and {len(jobs_on) - MOST_MACHINES:,} more machines"))
    return rows


def _table(rows: list[tuple[str, str]]) -> Markup:
    body = Markup().join(ROW.format(label, value) for label, value in rows)
    return Markup("<table>{}</table>").format(body)
