"""A scheduler that is a separate program."""

import contextlib
import os
import re
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from itertools import dropwhile
from pathlib import Path
from threading import Thread

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.instance import Instance
from pebblepush.instance.spelling import spelled_out
from pebblepush.support.arguments import seconds, wrong
from pebblepush.support.output import json_text

INSTANCE_FILE = "{instance}"
SCHEDULE_FILE = "{schedule}"
MOST_OUTPUT_BYTES = 16 * 2**20
POLL_SECONDS = 0.02
SCRIPT = re.compile(r"[^-\n][^\n]*\.(py|js|mjs|rb|sh|pl|jl|R|lua)")
INTERPRETER = re.compile(r"(python|pypy|py)[\d.]*(\.exe)?")
PLAIN_FLAG = re.compile(r"-[BEIOPSbdqsu]+")
"""Python's options that take no value, and so may stand before the script."""
LAUNCHER_EXIT_CODES = (126, 127)
"""With these a shell, `env` or the dynamic loader says that it could not run a program."""
LAUNCHER_COMPLAINT = re.compile(
    r".+: (can't open file|No module named|Error while finding module|Unable to access jarfile) .+"
)
"""All that Python or Java writes when what it was told to run is not there."""


class ProgramError(Exception):
    """The program gave no schedule. `complaints` is what it wrote to standard error."""

    def __init__(self, fault: str, instance: Instance, complaints: bytes) -> None:
        super().__init__(fault)
        self.fault = fault
        self.instance = instance
        self.complaints = complaints
        if complaints.strip():  # pytest shows the notes
            self.add_note(f"It wrote:\n{complaints.decode(errors='backslashreplace').strip()}")


class HangError(ProgramError):
    """It ran past its time limit."""


class CannotStartError(InputError):
    """The command is at fault, and no instance."""


class _Files:
    """Those of one run. They stand in for pipes, which a program could fill or never close."""

    def __init__(self, folder: str) -> None:
        self.instance = Path(folder, "instance.json")
        self.schedule = Path(folder, "schedule")
        self.output = Path(folder, "output")
        self.complaints = Path(folder, "complaints")

    def are_too_large(self) -> bool:
        written = [path for path in (self.schedule, self.output, self.complaints) if path.is_file()]
        return any(path.stat().st_size > MOST_OUTPUT_BYTES for path in written)

    def last_complaints(self) -> bytes:
        with self.complaints.open("rb") as file:
            file.seek(max(0, self.complaints.stat().st_size - 2000))
            return file.read(2000)


@frozen
class Program:
    """Calling it runs the command once, without a shell, and gives the schedule's bytes."""

    command: Sequence[str]
    time_limit: float

    def __call__(self, instance: Instance) -> bytes:
        with tempfile.TemporaryDirectory(
            prefix="pebblepush-", ignore_cleanup_errors=True
        ) as folder:
            files = _Files(folder)
            files.instance.write_text(json_text(spelled_out(instance), open_levels=0) + "\n")
            exit_code = self._run(files)
            if files.are_too_large():
                fault = f"the program wrote more than {MOST_OUTPUT_BYTES >> 20} MiB"
                raise ProgramError(fault, instance, b"")
            if exit_code is None:
                fault = f"the program did not finish within {self.time_limit:g} s"
                raise HangError(fault, instance, files.last_complaints())
            if exit_code != 0:
                _require_start(self.command, exit_code, files.last_complaints())
                raise ProgramError(_ending(exit_code), instance, files.last_complaints())
            names_a_file = any(SCHEDULE_FILE in word for word in self.command)
            written = files.schedule if names_a_file else files.output
            if not written.is_file():
                fault = f"the program did not write the file {SCHEDULE_FILE}"
                raise ProgramError(fault, instance, files.last_complaints())
            schedule = written.read_bytes()
        # A program that prints a line for each job is right to print nothing if there is none.
        return schedule if schedule.strip() or instance.jobs else b"{}"

    def _run(self, files: _Files) -> int | None:
        """The exit code, or None if the program had to be stopped."""
        process = self._start(files)
        deadline = time.monotonic() + self.time_limit
        waiter = Thread(target=process.wait)  # `wait` with a timeout sleeps, and wakes late
        try:
            waiter.start()
            while waiter.is_alive() and time.monotonic() < deadline and not files.are_too_large():
                waiter.join(POLL_SECONDS)
            return process.returncode
        finally:
            _stop_with_its_children(process)

    def _start(self, files: _Files) -> subprocess.Popen[bytes]:
        words = [word.replace(INSTANCE_FILE, str(files.instance)) for word in self.command]
        words = [word.replace(SCHEDULE_FILE, str(files.schedule)) for word in words]
        with (
            files.instance.open("rb") as stdin,
            files.output.open("wb") as stdout,
            files.complaints.open("wb") as stderr,
        ):
            try:
                return subprocess.Popen(
                    words, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
                )
            except OSError as error:
                raise CannotStartError(f"{words[0]}: cannot run it: {error.strerror}") from None


def program(command: Sequence[str | os.PathLike[str]], time_limit: float = 5.0) -> Program:
    """A scheduler that runs an external program, as `pebblepush test` does."""
    is_list = isinstance(command, list | tuple) and bool(command)
    if not is_list or not all(isinstance(word, str | os.PathLike) for word in command):
        raise wrong("command", "a list of words, the program first", command)
    words = [os.fspath(word) for word in command]
    _require_script(words)
    return Program(words, seconds(time_limit))


def _require_script(words: Sequence[str]) -> None:
    """An interpreter would start without its script, fail, and have the scheduler blamed."""
    arguments = words[1:]
    if INTERPRETER.fullmatch(Path(words[0]).name):
        arguments = list(dropwhile(PLAIN_FLAG.fullmatch, arguments))
    for word in arguments[:1]:
        if SCRIPT.fullmatch(word) and not os.path.exists(word):
            raise CannotStartError(f"{word}: cannot run it: there is no such file")


def _require_start(words: Sequence[str], exit_code: int, complaints: bytes) -> None:
    """A launcher that did not find the program ends much as a program that crashed."""
    said = complaints.decode(errors="backslashreplace").strip()
    if said and (exit_code in LAUNCHER_EXIT_CODES or LAUNCHER_COMPLAINT.fullmatch(said)):
        raise CannotStartError(f"{words[0]}: cannot run it: {said.splitlines()[-1]}")


def _stop_with_its_children(process: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):  # all have ended already
        if hasattr(os, "killpg"):
            os.killpg(process.pid, signal.SIGKILL)
        else:
            process.kill()
    process.wait()


def _ending(exit_code: int) -> str:
    if exit_code > 0:
        return f"the program ended with exit code {exit_code}"
    return f"the program was ended by signal {-exit_code} ({signal.strsignal(-exit_code)})"
