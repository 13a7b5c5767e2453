"""How an answer or a decision looks in a notebook."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from markupsafe import Markup

from pebblepush.results.load_bars import bars_of, the_rest
from pebblepush.support.exact import Load
from pebblepush.support.wording import number_text, percent_text
lazy from pebblepush.results.answers import Answer, Decision

MOST_MACHINES = 30
MOST_JOBS = 20
ROW = Markup('<tr><th style="text-align: left">{}</th><td style="text-align: left">{}</td></tr>')
BAR = Markup(
    '<span style="display: inline-block; width: {}em; height: .8em; background: #47b"></span> {}'
)
Rows = Sequence[tuple[str, str]]


def answer_html(answer: Answer) -> str:
    """What was verified, the loads, and each machine's jobs."""
    summary = [
        ("makespan", number_text(answer.makespan)),
        ("lower bound", number_text(answer.lower_bound)),
        ("gap", gap_text(answer)),
        ("why", answer.about.get("bound", "")),
        ("verdict", str(answer.verdict)),
    ]
    return tables_html(summary, answer.loads, _schedule_rows(answer.assignment))


def decision_html(decision: Decision) -> str:
    """The schedule that the guess gave, or the bound that its refutation proves."""
    summary = []
    if decision.makespan is not None:
        summary.append(("the guess", "gave a schedule"))
        summary.append(("makespan", number_text(decision.makespan)))
    if decision.lower_bound is not None:
        summary.append(("the guess", "is refuted"))
        summary.append(("lower bound", number_text(decision.lower_bound)))
        summary.append(("why", decision.about.get("bound", "")))
    summary.append(("procedure", decision.about.get("procedure", decision.algorithm)))
    summary.append(("verdict", str(decision.verdict)))
    schedule = _schedule_rows(decision.assignment) if decision.assignment else []
    return tables_html(summary, {}, schedule)


def gap_text(answer: Answer) -> str:
    if answer.optimal:
        return "0: the schedule is optimal"
    return f"at most {percent_text(answer.gap)}" if answer.lower_bound else "not known"


def tables_html(summary: Rows, loads: Mapping[str, Load], details: Rows = ()) -> str:
    bars = [
        (bar.machine, BAR.format(f"{float(20 * bar.length):.2f}", bar.load))
        for bar in bars_of(loads)
    ]
    rest = the_rest(loads)
    tables = [summary, [*bars, ("…", rest)] if rest else bars, details]
    # MathJax would otherwise read an id between two dollar signs as a formula.
    holder = Markup('<div class="tex2jax_ignore mathjax_ignore">{}</div>')
    return str(holder.format(Markup().join(_table(rows) for rows in tables if rows)))


def _schedule_rows(assignment: Mapping[str, str]) -> list[tuple[str, str]]:
    jobs_on: dict[str, list[str]] = defaultdict(list)
    for job, machine in assignment.items():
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


def _table(rows: Rows) -> Markup:
    body = Markup().join(ROW.format(label, value) for label, value in rows)
    return Markup("<table>{}</table>").format(body)
