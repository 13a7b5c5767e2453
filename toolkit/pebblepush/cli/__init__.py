"""The command line. Its modules import lazily, to keep --help quick."""

import contextlib
import gc
import os
import sys
import warnings
from typing import NoReturn

import click

from pebblepush import __version__
from pebblepush.cli import (
    auditing,
    converting,
    exercises,
    generating,
    kit,
    proving,
    replaying,
    solving,
    teaching,
    vectors,
    verifying,
)
from pebblepush.interrupts import is_ctrl_c
lazy from pebblepush.cli.common import say
lazy from pebblepush.errors import InputError, InvariantError, UndecidedError

_MODULES = [
    solving,
    verifying,
    auditing,
    converting,
    teaching,
    exercises,
    proving,
    kit,
    generating,
    vectors,
    replaying,
]


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    commands=[command for module in _MODULES for command in module.COMMANDS],
)
@click.version_option(__version__)
def pebblepush() -> None:
    """Schedule jobs on machines, with a lower bound that a separate verifier confirms.

    \b
    Examples:
      pebblepush solve jobs.csv -o result.json
      pebblepush decide jobs.csv --t 12
      pebblepush verify jobs.csv result.json
      pebblepush audit model.lp solution.sol -o report.html
      pebblepush audit jobs.csv highs.sol --claim-optimal
      pebblepush export jobs.csv -o model.lp
      pebblepush convert jobs.xlsx -o jobs.json
      pebblepush explain gallery:rule-2 -o page.html
      pebblepush gallery
      pebblepush exercises -o week-5 --variants 30
      pebblepush prove claim-1
      pebblepush test --ratio 3/2 -- ./my_scheduler
      pebblepush generate planted --seed 1 -o planted.json
      pebblepush vectors -o vectors.json
      pebblepush replay run.jsonl

    \b
    Exit codes: 0 confirmed, 1 rejected or refuted, 2 bad input, 3 undecided, 4 a bug of ours.
    """


def run(arguments: list[str] | None = None) -> int:
    """The exit code of one command. Whatever goes wrong ends in one line on standard error."""
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_: _complain(f"warning: {message}", 0)  # type: ignore[assignment]
        try:
            # Click's own `main` would turn a closed pipe into exit 1, which here means "refuted".
            given = sys.argv[1:] if arguments is None else list(arguments)
            with pebblepush.make_context("pebblepush", given) as context:
                return int(pebblepush.invoke(context) or 0)
        except click.exceptions.Exit as stop:
            return stop.exit_code
        except click.ClickException as error:
            error.show()
            return 2
        except KeyboardInterrupt:
            return _complain("UNDECIDED: interrupted", 3)
        except MemoryError:
            return _complain("UNDECIDED: out of memory", 3)
        except OSError as error:
            return _complain(f"error: {error.filename or 'output'}: {error.strerror}", 2)
        except Exception as error:
            return _explain_failure(error)


def _explain_failure(error: Exception) -> int:
    if is_ctrl_c(error):
        return _complain("UNDECIDED: interrupted", 3)
    if isinstance(error, InputError):
        return _complain(f"error: {error}", 2)
    if isinstance(error, UndecidedError):
        return _complain(str(error), 3)
    cause = str(error) if isinstance(error, InvariantError) else repr(error)
    return _complain(" ".join([f"BUG: {cause}.", *getattr(error, "__notes__", [])]), 4)


def _complain(message: str, code: int) -> int:
    with contextlib.suppress(OSError):
        say(message, err=True)
    return code


def main() -> NoReturn:
    gc.set_threshold(200_000, 50, 100)  # instances are millions of objects without cycles
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115  (it stays open to the end)
    if sys.stdout is None:
        sys.exit(_complain("error: standard output is closed", 2))
    code = run()
    try:
        sys.stdout.flush()
    except OSError:  # or Python would try again on its way out, and print a traceback
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(code)
