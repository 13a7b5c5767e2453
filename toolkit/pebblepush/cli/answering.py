"""What `solve` and `decide` print and save."""

import os

from pebblepush.cli import common
from pebblepush.instance import Instance
from pebblepush.results.answers import Answer, Decision, InfeasibleError, save_result
from pebblepush.results.load_bars import bar_lines, loads_by_machine
from pebblepush.solving.fewest import Fewest, on_machines
from pebblepush.solving.moving import NOT_LEAST, move_text
from pebblepush.support.output import json_text
from pebblepush.support.wording import counted, number_text, percent_text

Lines = list[tuple[str, str]]
MOST_JOBS_SHOWN = 40
OPEN_GAP = {
    None: "the paper alone does not try to close it",
    "time limit": "still open at the time limit",
    "gap reached": "within the gap asked for",
    "deadline settled": "the deadline asks for no more",
    "interrupted": "still open when interrupted",
}


def answer_lines(answer: Answer) -> Lines:
    gap = "0: the schedule is optimal"
    if not answer.optimal:
        size = f"at most {percent_text(answer.gap)} above optimal" if answer.lower_bound else "open"
        stopped = answer.about.get("stopped")
        has_settled = answer.moves is not None and stopped == "gap closed"
        gap = f"{size}; {'kept to spare moves' if has_settled else OPEN_GAP[stopped]}"
    theorem = f"{answer.algorithm}, ratio {answer.guarantee} ({answer.about['theorem']})"
    if answer.guarantee is None:
        reason = f" ({answer.about['theorem']})" if answer.algorithm == "rules" else ""
        theorem = f"no ratio is guaranteed{reason}"
    steps = [("steps", answer.about["steps"])] if "steps" in answer.about else []
    return [("gap", gap), ("theorem", theorem), *steps]


def report(
    instance: Instance, result: Answer | Decision, output: str | None, as_json: bool, lines: Lines
) -> None:
    if output is not None:
        result.save(output)
    if as_json:
        return common.emit(json_text(result.to_document()), None)
    pairs = [("instance", common.size_of(instance))]
    if result.makespan is not None:
        pairs.append(("makespan", number_text(result.makespan)))
    if result.lower_bound is not None:
        pairs.append(("lower bound", number_text(result.lower_bound)))
    pairs += lines
    if "bound" in result.about:
        pairs.append(("why", result.about["bound"]))
    if result.assignment:
        pairs += _schedule_lines(instance, result.assignment, output)
    if isinstance(result, Answer):
        pairs += [*bar_lines(result.loads), *_move_lines(result)]
    checks = "none run: the ratio was met without the paper"
    if instance.rules is not None:
        checks = "none run: the paper does not cover these rules"
    if result.checks_passed:
        checks = f"{counted(result.checks_passed, 'invariant check')} passed"
    common.say_pairs([*pairs, ("checks", checks)])
    common.say(str(result.verdict))


def _schedule_lines(instance: Instance, assignment: dict[str, str], output: str | None) -> Lines:
    if len(assignment) > MOST_JOBS_SHOWN or len(instance.machines) > MOST_JOBS_SHOWN:
        where = f"in {output}" if output else "too long to show: use -o FILE or --json"
        return [("schedule", where)]
    lines: Lines = []
    for name, load in loads_by_machine(instance, assignment).items():
        jobs = ", ".join(job for job in assignment if assignment[job] == name) or "no jobs"
        lines.append(("" if lines else "schedule", f"{name} ({number_text(load)}): {jobs}"))
    return lines


def _move_lines(answer: Answer) -> Lines:
    if answer.moves is None:
        return []
    lines = [("moves", f"{len(answer.moves):,}" + f"; {NOT_LEAST}" * bool(answer.moves))]
    lines += [("", move_text(move)) for move in answer.moves[:MOST_JOBS_SHOWN]]
    if len(answer.moves) > MOST_JOBS_SHOWN:
        lines.append(("", "... (a JSON result lists them all)"))
    return lines


def report_infeasible(error: InfeasibleError, output: str | None, as_json: bool) -> int:
    if output is not None and output.lower().endswith((".csv", ".tsv")):
        common.say(f"warning: {output} not written, as there is no schedule", err=True)
    elif output is not None:
        error.save(output)
    if as_json:
        common.emit(json_text(error.result), None)
    else:
        common.say_pairs([("why", error.reason), ("proof", str(error.verdict))])
        common.say("INFEASIBLE: " + error.reason.partition(". ")[0])
    return 1


def report_fewest(instance: Instance, found: Fewest, output: str | None, as_json: bool) -> int:
    """The proof is for another number of machines, so it has a file of its own."""
    fewer = found.at_least - 1
    proof = "none is needed"
    if found.proof is not None:
        proof = f"{counted(fewer, 'machine')} will not do. {found.proof['about']['bound']}"
    if found.proof is not None and output is not None and os.path.splitext(output)[1]:
        path = f"{os.path.splitext(output)[0]}.{fewer}-machines.json"
        save_result(path, found.proof)
        proof += f" Saved in {path}."
    if as_json:
        if output is not None:
            found.answer.save(output)
        counts = {"machines": found.count, "at_least": found.at_least}
        parts = {"schedule": found.answer.to_document(), "one_fewer": found.proof}
        common.emit(json_text(counts | parts), None)
    else:
        least = (
            "which is the fewest"
            if found.optimal
            else f"and at least {found.at_least:,} are needed"
        )
        lines = [("machines", f"{found.count:,} meet the deadline, {least}"), ("fewer", proof)]
        report(on_machines(instance, found.count), found.answer, output, False, lines)
    return 0 if found.optimal else 3
