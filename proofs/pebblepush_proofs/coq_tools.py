"""Find Coq's programs, and run one of them."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from attrs import frozen

from pebblepush_verifier import InputError

TESTED_VERSION = "8.16"
HOW_TO_INSTALL = (
    f"Install Coq {TESTED_VERSION} with `apt-get install coq` on Debian 12, "
    "or with `opam install coq.8.16.1` elsewhere"
)
# Coq recurses on the stack as it reads a long list, and the usual 8 MB do not go far.
_WITH_LARGEST_STACK = ["/bin/sh", "-c", 'ulimit -s "$(ulimit -H -s)" 2>/dev/null; exec "$@"', "sh"]


class CoqMissingError(InputError):
    """There is no usable Coq. As with any `InputError`, a command ends with exit 2."""


class CoqTimeoutError(Exception):
    """Coq was stopped at its time limit, so nothing is decided."""


@frozen
class Output:
    """What one of Coq's programs printed. A negative exit code is the signal that killed it."""

    exit_code: int
    stdout: str
    stderr: str

    @property
    def accepted(self) -> bool:
        return self.exit_code == 0

    @property
    def complaint(self) -> str:
        """Coq's error on one line, with its file and line, and without earlier warnings."""
        text = self.stderr.strip() or f"Coq ended with code {self.exit_code}"
        error = re.search(r'^(File "[^\n]*\n)?Error:', text, re.MULTILINE)
        if error is not None:
            text = text[error.start() :]
        return " ".join(text.split())


class Process:
    """A running program. Leaving the `with` block kills it, if it has not ended."""

    def __init__(self, command: Sequence[str], folder: Path) -> None:
        # Files, as a full pipe would block a program that nobody is reading yet.
        self._stdout = tempfile.TemporaryFile()  # noqa: SIM115
        self._stderr = tempfile.TemporaryFile()  # noqa: SIM115
        environment = dict(os.environ)
        environment.pop("COQPATH", None)  # the library rests on the standard library alone
        prefix = _WITH_LARGEST_STACK if os.name == "posix" else []
        self._child = subprocess.Popen(
            [*prefix, *command],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=self._stdout,
            stderr=self._stderr,
        )

    def __enter__(self) -> Process:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self._child.kill()
        self._child.wait()
        self._stdout.close()
        self._stderr.close()

    def has_ended(self) -> bool:
        return self._child.poll() is not None

    def output(self, time_limit: float | None = None) -> Output:
        """Waits for the program to end."""
        try:
            exit_code = self._child.wait(time_limit)
        except subprocess.TimeoutExpired:
            raise CoqTimeoutError(f"Coq did not finish within {time_limit:g} s") from None
        self._stdout.seek(0)
        self._stderr.seek(0)
        return Output(
            exit_code,
            stdout=self._stdout.read().decode(errors="replace"),
            stderr=self._stderr.read().decode(errors="replace"),
        )


def run(command: Sequence[str], folder: Path, time_limit: float | None = None) -> Output:
    with Process(command, folder) as process:
        return process.output(time_limit)


@frozen
class Coq:
    """An installation of Coq."""

    coqc: str
    coqdep: str
    coqchk: str
    version: str

    @property
    def is_tested_version(self) -> bool:
        return self.version.split(".")[:2] == TESTED_VERSION.split(".")

    @property
    def fingerprint(self) -> str:
        """Changes when Coq is reinstalled, after which old compiled files may not load."""
        program = os.stat(self.coqc)
        return f"{self.version} {program.st_size} {program.st_mtime_ns}"


def find_coq() -> Coq:
    """The Coq on the PATH, or a `CoqMissingError` that says how to install it."""
    coqc = _find_program("coqc")
    answer = run([coqc, "-print-version"], Path(coqc).parent)
    version = re.match(r"\d+\.\d+\S*", answer.stdout)
    if not answer.accepted or version is None:
        raise CoqMissingError(f"{coqc} does not run: {answer.complaint}. {HOW_TO_INSTALL}")
    return Coq(coqc, _find_program("coqdep"), _find_program("coqchk"), version[0])


def _find_program(name: str) -> str:
    path = shutil.which(name)
    if path is None:
        raise CoqMissingError(f"--coq needs Coq, and {name} is not on the PATH. {HOW_TO_INSTALL}")
    return os.path.abspath(path)
