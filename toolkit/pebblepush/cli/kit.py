"""test and generate."""

import os
import shlex
import shutil
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import click

from pebblepush.cli import common

if TYPE_CHECKING:
    from pebblepush.instance import Instance
    from pebblepush.testing.checks import SchedulerError
    from pebblepush.testing.programs import Program, ProgramError

MOST_LINES_SHOWN = 10
LONGEST_LINE_SHOWN = 300
SECONDS_FOR_ONE_INSTANCE = 10.0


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
@click.option("--instance", "path", metavar="FILE", help="Try only this one; - is standard input.")
@common.output_option("Save the failing instance, or else the worst, as JSON.", ".json")
def test_program(
    command: Sequence[str],
    ratio: str | None,
    time_limit: float,
    path: str | None,
    output: str | None,
    **search: Any,
) -> int:
    """Search for an instance on which your scheduler fails, or does worst.

    COMMAND reads an instance as JSON from standard input, and writes a schedule to standard output
    in any form that `audit` reads. Or give it {instance} and {schedule}, which stand for files.

    Example: pebblepush test --ratio 4/3 --family identical -- python my_scheduler.py
    """
    from pebblepush.support.arguments import seconds
    from pebblepush.testing.arguments import claimed_ratio
    from pebblepush.testing.checks import SchedulerError
    from pebblepush.testing.programs import Program, ProgramError

    claimed = claimed_ratio(ratio)
    program = Program(_words_of(command), seconds(time_limit))
    common.check_outputs([*program.command, *filter(None, [path])], [output])
    try:
        if path is None:
            return _search(program, claimed, output, **search)
        return _try_one(program, claimed, _read_instance(path), output)
    except (SchedulerError, ProgramError) as failure:
        _report_failure(failure, program, claimed, output)
        return 1


def _words_of(command: Sequence[str]) -> Sequence[str]:
    """A whole command may also be given in quotes."""
    if len(command) > 1 or os.path.exists(command[0]) or shutil.which(command[0]):
        return command
    try:
        return shlex.split(command[0]) or command
    except ValueError as error:
        raise click.UsageError(f"COMMAND: {error}") from None


def _read_instance(path: str) -> "Instance":
    from pebblepush.instance import Instance
    from pebblepush.support.strict import MAX_FILE_BYTES, parse_json

    if path == "-":
        return Instance.from_document(parse_json(sys.stdin.buffer.read(MAX_FILE_BYTES)))
    return common.load(path, {})


def _search(
    program: "Program",
    claimed: Fraction | None,
    output: str | None,
    families: Sequence[str],
    examples: int,
    seed: int,
    **limits: Any,
) -> int:
    from pebblepush.testing import arguments
    from pebblepush.testing.domains import domains_of
    from pebblepush.testing.search import MOST_EXAMPLES, search_domains
    from pebblepush.testing.summary import summary_lines
    from pebblepush.testing.trials import Examiner

    domains = domains_of(families, **limits)
    examples = arguments.count("examples", examples, MOST_EXAMPLES)
    with common.status_line("starting") as show:

        def progress(tried: int, worst: Fraction) -> None:
            show(f"{tried:,} instances, worst ratio {worst}")

        summary = search_domains(Examiner(program, claimed), domains, examples, seed, progress)
    lines = summary_lines(summary)
    lines["instance"] = _one_line(summary.instance)
    lines["schedule"] = _one_line(summary.schedule)
    lines["best"] = _one_line(summary.evidence.assignment)
    common.say_pairs(lines.items())
    _save(summary.instance, output)
    if claimed is None:
        common.say(f"FOUND: the program's ratio is at least {summary.worst_ratio}")
        return 0
    if summary.open:
        common.say(f"UNDECIDED: nothing above {claimed} was found, but some instances stayed open")
        return 3
    common.say(f"PASSED: no instance tried is above {claimed}")
    return 0


def _try_one(
    program: "Program", claimed: Fraction | None, instance: "Instance", output: str | None
) -> int:
    from pebblepush.testing.checks import check_schedule

    is_settled = check_schedule(instance, program(instance), claimed, SECONDS_FOR_ONE_INSTANCE)
    _save(instance, output)
    if not is_settled:
        common.say(f"UNDECIDED: the schedule is valid, but its ratio may be above {claimed}")
        return 3
    common.say("PASSED: the schedule is valid" + (f", and within {claimed}" if claimed else ""))
    return 0


def _report_failure(
    failure: "SchedulerError | ProgramError",
    program: "Program",
    claimed: Fraction | None,
    output: str | None,
) -> None:
    from pebblepush.testing.programs import ProgramError

    common.say_pairs([("instance", _one_line(failure.instance))])
    if isinstance(failure, ProgramError):
        _say_lines("stderr", failure.complaints)
    else:
        _say_lines("output", failure.schedule)
        if failure.evidence is not None:
            common.say_pairs([("better", _one_line(failure.evidence.assignment))])
    _save(failure.instance, output)
    common.say_pairs(
        [("to repeat", _repeating_command(failure.instance, program, claimed, output))]
    )
    common.say(f"FAILED: {failure.fault}")


def _repeating_command(
    instance: "Instance", program: "Program", claimed: Fraction | None, saved_as: str | None
) -> str:
    words = ["pebblepush", "test", "--instance", saved_as or "-"]
    if claimed is not None:
        words += ["--ratio", str(claimed)]
    words += ["--time-limit", f"{program.time_limit:g}", "--", *program.command]
    if saved_as is not None:
        return shlex.join(words)
    return f"printf %s {shlex.quote(_one_line(instance))} | {shlex.join(words)}"


def _say_lines(label: str, written: bytes) -> None:
    """The last few, where a traceback has its cause."""
    lines = written.decode(errors="backslashreplace").strip().splitlines()
    if len(lines) > MOST_LINES_SHOWN:
        lines = ["...", *lines[-MOST_LINES_SHOWN:]]
    for number, line in enumerate(lines):
        cut = line if len(line) <= LONGEST_LINE_SHOWN else line[:LONGEST_LINE_SHOWN] + "..."
        common.say_pairs([("" if number else label, cut)])


def _one_line(value: "Instance | dict[str, str]") -> str:
    from pebblepush.support.output import json_text
    from pebblepush.testing.programs import spelled_out

    return json_text(value if isinstance(value, dict) else spelled_out(value), open_levels=0)


def _save(instance: "Instance", output: str | None) -> None:
    from pebblepush.support.output import json_text
    from pebblepush.testing.programs import spelled_out

    if output is not None:
        common.emit(json_text(spelled_out(instance)), output)


@click.command()
@click.argument("family", required=False)
@click.option("--machines", type=int, default=10, show_default=True)
@click.option("--seed", type=int, default=0, show_default=True)
@common.output_option("The instance file, instead of standard output.", ".json")
def generate(family: str | None, machines: int, seed: int, output: str | None) -> None:
    """Write a seeded instance of a family, or with no FAMILY list them.

    A planted optimum is given in the instance's "note".

    Example: pebblepush generate planted --machines 300 --seed 1 -o planted.json
    """
    from pebblepush.support.output import json_text
    from pebblepush.testing import families

    if family is None:
        for name, build in families.FAMILIES.items():
            common.say(f"{name:<20}{build.__doc__}")
        return
    made = families.generate(family, machines, seed)
    notes = {"name": f"{family}, {machines} machines, seed {seed}"}
    if made.optimum is not None:
        notes["note"] = f"optimum {made.optimum}"
    common.emit(json_text(notes | made.instance.to_document()), output)


COMMANDS = [test_program, generate]
