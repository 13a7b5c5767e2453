"""What the commands share: options, reading the instance, and printing."""

import os
import shlex
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any
lazy import hashlib
lazy import tempfile
lazy from fractions import Fraction

import click
lazy from rich.console import Console
lazy from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

lazy from pebblepush.errors import InputError, UndecidedError
lazy from pebblepush.gallery import Example, example
lazy from pebblepush.inputs.instances import GALLERY, is_gallery_name, read_described
lazy from pebblepush.inputs.instances.plans import Reading
lazy from pebblepush.inputs.models import READERS, is_model_file, read_model
lazy from pebblepush.inputs.models.drafts import ModelFile
lazy from pebblepush.instance import Instance
lazy from pebblepush.instance.paper import rule_names
lazy from pebblepush.interrupts import is_ctrl_c
lazy from pebblepush.results.answers import InfeasibleError
lazy from pebblepush.solving.starts import NAMES, OwnStart
lazy from pebblepush.support.exact import ratio
lazy from pebblepush.support.output import json_text, require_suffix, require_writable, write_text
lazy from pebblepush.support.stages import listening
lazy from pebblepush.support.wording import counted, printable, shown, some_of

type Command = Callable[..., Any]

FORMATS = (
    "json, jsonl, table (CSV, TSV, xlsx), list, binpacking, junit, pytest, gotest, fjsp, pcmax, "
    "hgr, metis, dimacs, mtx, edgelist, lp, mps or pulp"
)
DATA_COMMANDS = ("export", "convert", "verify")
"""Their standard output is a file's content, or the one line of a verdict."""

STARTS = "first|greedy|random|crowded|FILE"
SLOW_TO_READ = 2**20
"""In bytes."""
VERBOSE = "pebblepush.verbose"
WAITING = "pebblepush.waiting"
"""The key of click's `meta` under which lines wait for the command's first own line."""


def _all_of[F: Command](*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def apply(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def _note_verbose(context: click.Context, _option: click.Parameter, is_given: bool) -> None:
    context.meta[VERBOSE] = is_given


instance_argument = click.argument("path", metavar="INSTANCE")
reading_options = _all_of(
    click.option(
        "--machines",
        metavar="N|A,B,C|FILE",
        help="All the machines: their number, their names, or a table.",
    ),
    click.option("--format", metavar="NAME", help=f"The instance's format: {FORMATS}."),
    click.option("--unit-weights", is_flag=True, help="Let every job weigh 1."),
    click.option("--vertex-weights", is_flag=True, help="Take a graph's vertex weights as load."),
    click.option("--job-column", metavar="NAME", help="The column of job ids, or two as A,B."),
    click.option("--weight-column", metavar="NAME", help="The column of weights."),
    click.option("--machines-column", metavar="NAME", help="The column of machines, or `none`."),
    click.option(
        "--machine-separator",
        metavar="TEXT",
        help="Between a cell's machines, or `space` or `none`.",
    ),
    click.option(
        "--decimal", type=click.Choice(["point", "comma"]), help="A table's decimal mark."
    ),
    click.option("--encoding", metavar="NAME", help="The encoding, if not Unicode."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option(
        "-v",
        "--verbose",
        is_flag=True,
        expose_value=False,
        callback=_note_verbose,
        help="Print the options that force this reading.",
    ),
)
choice_options = _all_of(
    click.option(
        "--start",
        metavar=STARTS,
        default="greedy",
        show_default=True,
        help="Where the pebbles start: by a rule, or as a schedule file places them.",
    ),
    click.option("--seed", type=int, help="Draw every open choice at random, from this seed."),
)
theorem_options = _all_of(
    click.option("--beta", metavar="B", help="For the general algorithm: from 4/7 to below 1."),
    click.option(
        "--algorithm",
        type=click.Choice(["auto", "two-valued", "improved", "general", "gairing"]),
        default="auto",
        show_default=True,
        help="The best that applies, Theorem 1, 3 or 2, or Gairing et al.",
    ),
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
log_option = click.option("--log", metavar="FILE", help="Write each step and check as JSON Lines.")
time_limit_option = click.option(
    "--time-limit",
    type=click.FloatRange(min=0),
    default=10.0,
    show_default=True,
    metavar="S",
    help="Seconds for searching and verifying, but not for reading.",
)
coq_option = click.option(
    "--coq", is_flag=True, help="Have the checker that is proved in Coq confirm it too."
)


def timeout_option[F: Command](what: str) -> Callable[[F], F]:
    seconds = click.FloatRange(min=0)
    return click.option(
        "--timeout", type=seconds, default=600.0, show_default=True, metavar="S", help=what
    )


def output_option[F: Command](what: str, suffixes: str, required: bool = False) -> Callable[[F], F]:
    """`suffixes` are those of the formats that the command writes, apart by spaces."""

    def checked(_context: click.Context, _option: click.Parameter, path: str | None) -> str | None:
        if path is not None:
            require_suffix(path, suffixes.split())
        return path

    return click.option(
        "-o", "--output", metavar="FILE", required=required, help=what, callback=checked
    )


def share(text: str, option: str) -> Fraction:
    """0.01, or 1%."""
    text = text.strip()
    if text.endswith("%"):
        return ratio(text.removesuffix("%"), option) / 100
    return ratio(text, option)


def is_model(path: str, reading: dict[str, Any]) -> bool:
    return reading["format"] in READERS or (reading["format"] is None and is_model_file(path))


def load_model(path: str, reading: dict[str, Any], *outputs: str | None) -> ModelFile:
    """For a model that stands alone, to which no option about instances applies."""
    for option, value in reading.items():
        if value and option not in ("format", "encoding"):
            raise click.UsageError(f"--{option.replace('_', '-')} does not apply to a model")
    check_outputs([path], outputs)
    with _reading(path):
        file = read_model(path, reading["format"], reading["encoding"])
    say_reading(file.description, *outputs)
    return file


def load(path: str, reading: dict[str, Any], *outputs: str | None) -> Instance:
    return load_described(path, reading, *outputs).instance


def load_described(path: str, reading: dict[str, Any], *outputs: str | None) -> Reading:
    """Read the instance and say how, having made sure that no output will land on it or be lost."""
    check_outputs(filter(None, [path, reading.get("machines")]), outputs)
    held: list[warnings.WarningMessage] = []
    try:
        with warnings.catch_warnings(record=True) as held, _reading(path):
            found = read_described(path, **reading)
        say_reading(found.description, *outputs)
        say_plan(found.plan.flags(), *outputs)
    finally:
        for warning in held:  # after the line that says how it was read
            _say_soon(f"warning: {warning.message}", err=True)
    return found


def load_start(start: str, instance: Instance, *outputs: str | None) -> str:
    """The name of a rule, or else the start that the file of that name holds."""
    if start in NAMES:
        return start
    if not os.path.exists(start):
        raise click.UsageError(f"--start: {shown(start)} is no file, nor one of {', '.join(NAMES)}")
    check_outputs([start], outputs)
    own = OwnStart.read(instance, start)
    rest = f"; on their first machines: {some_of(own.left_out)}" if own.left_out else ""
    say_reading(f"as in {start}{rest}", *outputs, label="start")
    return own


def _reading(path: str) -> AbstractContextManager[object]:
    is_large = os.path.isfile(path) and os.path.getsize(path) > SLOW_TO_READ
    return status_line("reading") if is_large else nullcontext()


def say_plan(flags: str, *outputs: str | None) -> None:
    if click.get_current_context().meta.get(VERBOSE):
        say_reading(flags or "no option is needed", *outputs, label="plan")


def say_reading(description: str, *outputs: str | None, label: str = "read as") -> None:
    """On standard output, unless that carries data."""
    context = click.get_current_context()
    prints_data = context.params.get("as_json") or context.command.name in DATA_COMMANDS
    writes_there = any(_is_standard_output(output) for output in outputs if output is not None)
    _say_soon(f"{label:<13}{description}", err=bool(prints_data or writes_there))


def _say_soon(line: str, err: bool) -> None:
    """In a pipe or a file the line waits, so that a command that fails leaves nothing there."""
    context = click.get_current_context()
    waiting = context.meta.setdefault(WAITING, [])
    if sys.stdout.isatty() or (err and not waiting):
        _echo(line, err)
    else:
        waiting.append((line, err))
        context.call_on_close(lambda: _say_waiting(context, failed=True))


def _say_waiting(context: click.Context, failed: bool) -> None:
    for line, err in context.meta.pop(WAITING, []):
        _echo(line, err or failed)


def _is_standard_output(path: str) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(1))
    except OSError:
        return False


def gallery_example(path: str) -> Example | None:
    """What gallery:NAME stands for, unless a file has that very name."""
    return example(path.removeprefix(GALLERY)) if is_gallery_name(path) else None


def size_of(instance: Instance) -> str:
    """With the first machines' names, which show at a glance if a table was misunderstood."""
    rules = ", ".join(rule_names(instance))
    names = ", ".join(instance.machines[:8]) + ", ..." * (len(instance.machines) > 8)
    return (
        f"{counted(len(instance.jobs), 'job')} on {counted(len(instance.machines), 'machine')}"
        + f" ({names})" * bool(names)
        + f", with {rules}" * bool(rules)
    )


def check_outputs(inputs: Iterable[str], outputs: Iterable[str | None]) -> None:
    taken = {os.path.realpath(path) for path in inputs}
    for output in (path for path in outputs if path is not None):
        real = os.path.realpath(output)
        require_writable(output)
        if real in taken and (os.path.isfile(real) or not os.path.exists(real)):
            raise InputError(f"{output}: cannot write: this command also uses that file")
        taken.add(real)


@contextmanager
def saving_reproducer(instance: Instance) -> Iterator[None]:
    """On a bug of ours, save the instance with the command that shows the bug."""
    try:
        yield
    except InputError, InfeasibleError, UndecidedError, OSError, MemoryError:
        raise
    except Exception as error:
        if is_ctrl_c(error):
            raise
        note = f"{error}; from: pebblepush {shlex.join(sys.argv[1:])}"
        text = json_text({"description": note} | instance.to_document()) + "\n"
        name = f"pebblepush-violation-{hashlib.sha256(text.encode()).hexdigest()[:8]}.json"
        path = name if os.access(".", os.W_OK) else os.path.join(tempfile.gettempdir(), name)
        write_text(path, text)
        error.add_note(f"The input that reproduces it is saved as {path}")
        raise


def say(line: str, err: bool = False) -> None:
    """One line, in which no character can act on the terminal or fail to encode."""
    context = click.get_current_context(silent=True)
    if context is not None:
        _say_waiting(context, failed=False)
    _echo(line, err)


def _echo(line: str, err: bool) -> None:
    encoding = (sys.stderr if err else sys.stdout).encoding or "utf-8"
    click.echo(printable(line).encode(encoding, "backslashreplace").decode(encoding), err=err)


def say_pairs(pairs: Iterable[tuple[str, object]]) -> None:
    for label, value in pairs:
        say(f"{label:<13}{value}")


def emit(text: str, output: str | None) -> None:
    """A document of our own making, which is ASCII, to its file or to standard output."""
    if output is None:
        click.echo(text)
    else:
        write_text(output, text + "\n")


@contextmanager
def status_line(first: str) -> Iterator[Callable[[str], None]]:
    """A live line on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda text: None
        return
    columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty()
    ) as progress:
        task = progress.add_task(first, total=None)

        def show(text: str) -> None:
            progress.update(task, description=text)

        with listening(show):
            yield show
