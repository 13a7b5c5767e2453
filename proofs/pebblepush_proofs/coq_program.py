"""The proved checkers as one program: extracted from Coq, compiled by OCaml, and cached.

    python -m pebblepush_proofs.coq_program FILE

saves it as FILE. It then needs neither Coq nor Python.
"""

import hashlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from attrs import frozen

from pebblepush_proofs import coq_sources, coq_tools
from pebblepush_proofs.coq_library import CoqBuildError, Library, refuse_if_killed
from pebblepush_proofs.coq_results import CLOSED
from pebblepush_proofs.coq_tools import CoqMissingError, CoqTimeoutError, Output

ENTRY = "Extraction.Entry"
EXTRACTION = f"""\
From Coq Require Import Extraction ExtrOcamlBasic.
From Pebblepush Require Import {ENTRY}.
Print Assumptions result_checker_sound.
Print Assumptions ruled_checker_sound.
Extraction "proved.ml" check_result check_ruled_result check_log_of_rows case_of_rows
  places Z.pow Z.to_nat Z.to_pos Z.of_N N.double N.succ_double.
"""
READERS = [
    "json.ml",
    "exact.ml",
    "read.ml",
    "names.ml",
    "instance.ml",
    "result_file.ml",
    "witnesses.ml",
    "verify.ml",
    "replay.ml",
    "main.ml",
]
"""The program's own sources, each after those that it uses."""

_NAME = "checker.exe"
_OPTIONS = ["-w", "-a", "-inline", "100"]


@frozen
class Program:
    """The program, in a temporary folder that may also hold its input."""

    folder: Path

    @property
    def path(self) -> Path:
        return self.folder / _NAME

    def run(self, *arguments: str, time_limit: float | None = None) -> Output:
        return coq_tools.run([str(self.path), *arguments], self.folder, time_limit)


@contextmanager
def program(
    library: Library, progress: Callable[[str], None] = lambda text: None
) -> Iterator[Program]:
    """Built on first use. May raise whatever a build of the library does."""
    readers = {name: (coq_sources.folder("checker") / name).read_bytes() for name in READERS}
    key = _key(library, readers)
    executable = library.cache.get(key)
    if executable is None:
        executable = _build(library, readers, progress)
        library.cache.put(key, executable)
    with tempfile.TemporaryDirectory(prefix="pebblepush-checker-") as scratch:
        built = Program(Path(scratch))
        built.path.write_bytes(executable)
        built.path.chmod(0o755)
        yield built


def _key(library: Library, readers: dict[str, bytes]) -> str:
    digest = hashlib.sha256(f"{library.coq.fingerprint}\n{_OPTIONS}\n{EXTRACTION}".encode())
    for name, source in (coq_sources.read_all(library.sources) | readers).items():
        digest.update(f"{name} {len(source)}\n".encode() + source)
    return digest.hexdigest()


def _build(library: Library, readers: dict[str, bytes], progress: Callable[[str], None]) -> bytes:
    compiler = shutil.which("ocamlopt")
    if compiler is None:
        raise CoqMissingError(
            "--coq needs OCaml for large inputs, and ocamlopt is not on the PATH. "
            + coq_tools.HOW_TO_INSTALL
        )
    with library.build([ENTRY], progress) as build:
        progress("Coq: extracting the checkers")
        extraction = build.run(EXTRACTION)
        _require_success(extraction, "the checkers cannot be extracted")
        if extraction.stdout.splitlines() != [CLOSED, CLOSED]:
            raise CoqBuildError("a checker's theorem rests on an axiom")
        for name, source in readers.items():
            (build.folder / name).write_bytes(source)
        progress("OCaml: compiling the checkers")
        command = [os.path.abspath(compiler), *_OPTIONS, "-o", _NAME, "proved.mli", "proved.ml"]
        compilation = coq_tools.run([*command, *readers], build.folder)
        _require_success(compilation, "the extracted checkers do not compile")
        return (build.folder / _NAME).read_bytes()


def _require_success(output: Output, failure: str) -> None:
    refuse_if_killed(output)
    if not output.accepted:
        raise CoqBuildError(f"{failure}: {output.complaint}")


def _save(path: Path) -> None:
    with (
        program(Library.find()) as built,
        tempfile.TemporaryDirectory(dir=path.parent) as beside,
    ):
        os.replace(shutil.copy(built.path, beside), path)


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit("usage: python -m pebblepush_proofs.coq_program FILE")
    try:
        _save(Path(sys.argv[1]))
    except (CoqMissingError, CoqBuildError, CoqTimeoutError, OSError) as error:
        sys.exit(f"error: {error}")
