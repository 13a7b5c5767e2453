"""test."""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import click
from click.core import ParameterSource

from pebblepush.cli import common
lazy from pebblepush.errors import InputError
lazy from pebblepush.instance import Instance
lazy from pebblepush.instance.spelling import spelled_out
lazy from pebblepush.support.output import json_text
lazy from pebblepush.support.strict import MAX_FILE_BYTES, parse_json
lazy from pebblepush.testing import arguments, programs
lazy from pebblepush.testing.arguments import claimed_ratio
lazy from pebblepush.testing.checks import SchedulerError
lazy from pebblepush.testing.domains import domains_of
lazy from pebblepush.testing.programs import Program, ProgramError
lazy from pebblepush.testing.regressions import FILE_NOTE, Regressions, instance_files, is_certified
lazy from pebblepush.testing.search import MOST_EXAMPLES, search_domains
lazy from pebblepush.testing.summary import summary_lines
lazy from pebblepush.testing.trials import Examiner

MOST_LINES_SHOWN = 10
LONGEST_LINE_SHOWN = 300
EXIT_CODES = {"PASSED": 0, "FOUND": 0, "FAILED": 1, "UNDECIDED": 3}


class _Outcome(NamedTuple):
    """`lines` are for people, and `facts` for a script."""

    status: str
    reason: str
    lines: list[tuple[str, str]]
    facts: dict[str, Any]


@click.command("test")
@click.argument("command", nargs=-1, required=True)
@click.option("--ratio", metavar="R", help="The ratio claimed, such as 4/3. Without it, find one.")
@click.option(
    "--family",
    "families",
    metavar="NAME",
    multiple=True,
    help="One that `generate` lists; may be repeated.  [default: restricted]",
)
@click.option("--max-machines", type=int, default=5, show_default=True)
@click.option("--max-jobs", type=int, help="By default three times --max-machines.")
@click.option("--dedicated/--no-dedicated", default=None, help="Draw dedicated loads.")
@click.option("--zeros/--no-zeros", default=True, help="Draw zero weights.")
@click.option("--decimals/--no-decimals", default=True, help="Draw decimals.")
@click.option(
    "--examples",
    type=int,
    default=200,
    show_default=True,
    help="Instances to start from. The program runs about 20 times for each.",
)
@click.option("--seed", type=int, default=0, show_default=True)
@click.option(
    "--time-limit",
    type=click.FloatRange(min=0, min_open=True),
    default=5.0,
    show_default=True,
    metavar="S",
    help="Seconds for one run of the program.",
)
@click.option(
    "--instance",
    "paths",
    metavar="FILE",
    multiple=True,
    help="Try only this file, or this folder's; may be repeated. - is standard input.",
)
@click.option(
    "--regressions", metavar="FOLDER", help="Try its instances first, and save a failure there."
)
@common.json_option
@common.output_option("Save the failing instance, or else the worst, as JSON.", ".json")
def test_program(
    command: Sequence[str],
    ratio: str | None,
    time_limit: float,
    paths: Sequence[str],
    regressions: str | None,
    as_json: bool,
    output: str | None,
    **search: Any,
) -> int:
    """Search for an instance on which your scheduler fails, or does worst.

    COMMAND reads an instance as JSON from standard input, and writes a schedule to standard output
    in any form that `audit` reads. Or give it {instance} and {schedule}, which stand for files.

    Example: pebblepush test --ratio 4/3 --family identical -- python my_scheduler.py
    """
    if paths:
        _refuse_options_of_the_search(search)
    claimed, folder = claimed_ratio(ratio), Regressions(regressions)
    words = _words_of(command)
    common.check_outputs([*words, *paths], [output])
    program = programs.program(words, time_limit)
    try:
        if paths:
            outcome = _try_given(program, claimed, folder, paths, output)
        else:
            outcome = _search(program, claimed, folder, output, **search)
    except (SchedulerError, programs.ProgramError) as failure:
        outcome = _failure(failure, program, claimed, output)
    else:
        if regressions is not None:
            outcome.lines.insert(0, ("regressions", f"{folder.tried:,} tried from {regressions}"))
            outcome.facts["regressions"] = folder.tried
    if as_json:
        verdict = {"status": outcome.status.lower(), "reason": outcome.reason}
        common.emit(json_text(verdict | outcome.facts), None)
    else:
        common.say_pairs(outcome.lines)
        common.say(f"{outcome.status}: {outcome.reason}")
    return EXIT_CODES[outcome.status]


def _refuse_options_of_the_search(search: Mapping[str, Any]) -> None:
    """Or a pass would seem to cover a search that was never made."""
    context = click.get_current_context()
    for option in context.command.params:
        name = option.name or ""
        if name in search and context.get_parameter_source(name) != ParameterSource.DEFAULT:
            raise click.UsageError(
                f"{option.opts[0]} is for the search, and --instance makes none. "
                "--regressions FOLDER tries a folder and then searches"
            )


def _words_of(command: Sequence[str]) -> Sequence[str]:
    """A whole command may also be given in quotes. A backslash in a path stays."""
    if len(command) > 1 or os.path.exists(command[0]) or shutil.which(command[0]):
        return command
    words = shlex.shlex(command[0], posix=True)
    words.whitespace_split, words.commenters = True, ""
    if re.search(r"\\\w", command[0]):
        words.escape = ""
    try:
        return list(words) or command
    except ValueError as error:
        raise click.UsageError(f"COMMAND: {error}") from None


def _read_instance(path: str) -> Instance:
    if path == "-":
        return Instance.from_document(parse_json(sys.stdin.buffer.read(MAX_FILE_BYTES)))
    return common.load(path, {})


def _search(
    program: Program,
    claimed: Fraction | None,
    regressions: Regressions,
    output: str | None,
    families: Sequence[str],
    examples: int,
    seed: int,
    **limits: Any,
) -> _Outcome:
    domains = domains_of(families, **limits)
    examples = arguments.count("examples", examples, MOST_EXAMPLES)
    with common.status_line("starting") as show:

        def progress(tried: int, worst: Fraction) -> None:
            show(f"{tried:,} instances, worst ratio {worst}")

        examiner = Examiner(program, claimed)
        search = partial(search_domains, examiner, domains, examples, seed, progress)
        summary = regressions.run(examiner, search)
    lines = summary_lines(summary)
    lines["instance"] = _one_line(summary.instance)
    lines["schedule"] = _one_line(summary.schedule)
    lines["best"] = _one_line(summary.evidence.assignment)
    _save(summary.instance, output)
    facts = {
        "tried": summary.tried,
        "open": summary.open,
        "worst_ratio": str(summary.worst_ratio),
        "instance": spelled_out(summary.instance),
        "schedule": summary.schedule,
        "evidence": summary.evidence.to_document(),
    }
    status, reason = "PASSED", f"no instance tried is above {claimed}"
    if claimed is None:
        status, reason = "FOUND", f"the program's ratio is at least {summary.worst_ratio}"
    elif summary.open:
        status = "UNDECIDED"
        reason = f"nothing above {claimed} was found, but some instances stayed open"
    return _Outcome(status, reason, list(lines.items()), facts)


def _try_given(
    program: Program,
    claimed: Fraction | None,
    regressions: Regressions,
    paths: Sequence[str],
    output: str | None,
) -> _Outcome:
    files = [file for path in paths for file in _files_in(path)]
    regressions.try_all(Examiner(program, claimed))
    tried, still_open = regressions.tried + len(files), regressions.open
    for file in files:
        instance = _read_instance(file)
        try:
            still_open += not is_certified(program, claimed, instance)
        except (SchedulerError, ProgramError) as failure:
            regressions.keep(instance)
            if tried > 1:
                failure.add_note(FILE_NOTE + file)
            raise
        _save(instance, output)
    regressions.warn_if_missing()
    facts = {"tried": tried, "open": still_open}
    valid = "the schedule is valid" if tried == 1 else f"all {tried:,} schedules are valid"
    if still_open:
        whose = "its ratio" if tried == 1 else f"the ratio of {still_open:,}"
        return _Outcome("UNDECIDED", f"{valid}, but {whose} may be above {claimed}", [], facts)
    return _Outcome("PASSED", valid + (f", and within {claimed}" if claimed else ""), [], facts)


def _files_in(path: str) -> list[str]:
    files = list(map(str, instance_files(Path(path)))) if os.path.isdir(path) else [path]
    if not files:
        raise InputError(f"{path}: the folder holds no instance")
    return files


def _failure(
    failure: SchedulerError | ProgramError,
    program: Program,
    claimed: Fraction | None,
    output: str | None,
) -> _Outcome:
    lines = [("instance", _one_line(failure.instance))]
    facts: dict[str, Any] = {"instance": spelled_out(failure.instance)}
    for note in getattr(failure, "__notes__", []):
        if note.startswith(FILE_NOTE):
            facts["file"] = note.removeprefix(FILE_NOTE)
            lines.insert(0, ("file", facts["file"]))
    if isinstance(failure, ProgramError):
        lines += _last_lines("stderr", failure.complaints)
    else:
        lines += _last_lines("output", failure.schedule)
        if failure.evidence is not None:
            lines.append(("better", _one_line(failure.evidence.assignment)))
            facts["evidence"] = failure.evidence.to_document()
    _save(failure.instance, output)
    facts["to_repeat"] = _repeating_command(failure.instance, program, claimed, output)
    return _Outcome("FAILED", failure.fault, [*lines, ("to repeat", facts["to_repeat"])], facts)


def _repeating_command(
    instance: Instance, program: Program, claimed: Fraction | None, saved_as: str | None
) -> str:
    words = ["pebblepush", "test", "--instance", saved_as or "-"]
    if claimed is not None:
        words += ["--ratio", str(claimed)]
    words += ["--time-limit", f"{program.time_limit:g}", "--", *program.command]
    if saved_as is not None:
        return shlex.join(words)
    return f"printf %s {shlex.quote(_one_line(instance))} | {shlex.join(words)}"


def _last_lines(label: str, written: bytes) -> list[tuple[str, str]]:
    """The last few, where a traceback has its cause."""
    lines = written.decode(errors="backslashreplace").strip().splitlines()
    if len(lines) > MOST_LINES_SHOWN:
        lines = ["...", *lines[-MOST_LINES_SHOWN:]]
    cut = [line[:LONGEST_LINE_SHOWN] + "..." * (len(line) > LONGEST_LINE_SHOWN) for line in lines]
    return [("" if number else label, line) for number, line in enumerate(cut)]


def _one_line(value: Instance | dict[str, str]) -> str:
    return json_text(value if isinstance(value, dict) else spelled_out(value), open_levels=0)


def _save(instance: Instance, output: str | None) -> None:
    if output is not None:
        common.emit(json_text(spelled_out(instance)), output)


COMMANDS = [test_program]
