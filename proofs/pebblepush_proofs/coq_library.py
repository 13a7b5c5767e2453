"""Build the Coq library, and run a .v text against it.

    output = Library.find().run(text, needs=["Problem"], time_limit=60)

Every build has a temporary folder of its own, so that processes share nothing but the cache.
"""

import hashlib
import os
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from attrs import frozen

from pebblepush_proofs import coq_cache, coq_sources, coq_tools
from pebblepush_proofs.coq_sources import LOGICAL_NAME, module_of, path_of
from pebblepush_proofs.coq_tools import Coq, CoqMissingError, CoqTimeoutError, Output, Process

__all__ = [
    "Build",
    "CoqBuildError",
    "CoqKilledError",
    "CoqMissingError",
    "CoqTimeoutError",
    "Library",
    "Output",
    "refuse_if_killed",
]

Progress = Callable[[str], None]
_LOAD_PATH = ["-Q", "library", LOGICAL_NAME]
_POLL_SECONDS = 0.02


class CoqBuildError(Exception):
    """The library itself does not compile."""


class CoqKilledError(CoqTimeoutError):
    """Something ended Coq from outside, as for want of memory. Here too nothing is decided."""


def refuse_if_killed(output: Output) -> None:
    if output.exit_code < 0:
        raise CoqKilledError(f"Coq was killed by signal {-output.exit_code}")


def _silent(text: str) -> None:
    pass


@frozen
class Build:
    """Compiled modules in a temporary folder. `compiled` lists those that were not cached."""

    coq: Coq
    folder: Path
    modules: Sequence[str]
    compiled: Sequence[str]

    def run(self, text: str, time_limit: float | None = None) -> Output:
        """Compile `text` as a file that may `From Pebblepush Require` these modules."""
        (self.folder / "Query.v").write_text(text, encoding="utf-8")
        return coq_tools.run(_compile_command(self.coq, "Query.v"), self.folder, time_limit)

    def recheck(self) -> Output:
        """Run coqchk, Coq's separate checker, on these modules and all that they load."""
        names = [f"{LOGICAL_NAME}.{module}" for module in self.modules]
        command = [self.coq.coqchk, "-silent", "-o", *_LOAD_PATH, *names]
        return coq_tools.run(command, self.folder)


@frozen
class Library:
    """Modules are named without the library's prefix: "Problem", "Results.Checker"."""

    coq: Coq
    sources: Path
    cache: coq_cache.Cache

    @staticmethod
    def find(sources: Path | None = None, cache: Path | None = None) -> Library:
        """By default the shipped sources and the user's cache. May raise `CoqMissingError`."""
        return Library(
            coq_tools.find_coq(),
            sources or coq_sources.folder(),
            coq_cache.Cache(cache or coq_cache.default_folder()),
        )

    def run(
        self,
        text: str,
        needs: Iterable[str],
        time_limit: float | None = None,
        progress: Progress = _silent,
    ) -> Output:
        """Build the modules that `text` needs, and compile it. The limit is on the latter."""
        with self.build(needs, progress) as build:
            progress("Coq: checking")
            return build.run(text, time_limit)

    @contextmanager
    def build(
        self,
        needs: Iterable[str] | None = None,
        progress: Progress = _silent,
        workers: int | None = None,
    ) -> Iterator[Build]:
        """The modules named and all that they import, or by default the whole library."""
        with tempfile.TemporaryDirectory(prefix="pebblepush-coq-") as scratch:
            builder = _Builder(self, Path(scratch))
            try:
                build = builder.build(needs, progress, workers or min(os.cpu_count() or 1, 8))
            except CoqBuildError as error:
                if self.coq.is_tested_version:
                    raise
                raise CoqMissingError(
                    f"the proofs do not build with Coq {self.coq.version}: {error} "
                    f"{coq_tools.HOW_TO_INSTALL}"
                ) from None
            yield build


def _compile_command(coq: Coq, path: str) -> list[str]:
    return [coq.coqc, "-q", "-noglob", *_LOAD_PATH, path]


@frozen
class _Compilation:
    """Closing `resources` kills the process and gives up the claim on the cache's entry."""

    process: Process
    resources: ExitStack


class _Builder:
    def __init__(self, library: Library, folder: Path) -> None:
        self.coq = library.coq
        self.cache = library.cache
        self.folder = folder
        self.sources = coq_sources.read_all(library.sources)
        if not self.sources:
            raise CoqBuildError(f"there are no Coq sources in {library.sources}")
        for module, source in self.sources.items():
            self.file(module, ".v").parent.mkdir(parents=True, exist_ok=True)
            self.file(module, ".v").write_bytes(source)
        self.imports = self.read_imports()
        self.digests: dict[str, str] = {}  # of the modules that are built
        self.running: dict[str, _Compilation] = {}
        self.compiled: list[str] = []

    def file(self, module: str, suffix: str) -> Path:
        return self.folder / "library" / path_of(module, suffix)

    def argument(self, module: str) -> str:
        return self.file(module, ".v").relative_to(self.folder).as_posix()

    def read_imports(self) -> dict[str, list[str]]:
        """coqdep prints a rule for each module, such as `library/B.vo ...: library/A.vo ...`."""
        files = [self.argument(module) for module in self.sources]
        answer = coq_tools.run([self.coq.coqdep, *_LOAD_PATH, *files], self.folder)
        if not answer.accepted:
            raise CoqBuildError(answer.complaint)
        imports = {}
        for rule in answer.stdout.splitlines():
            targets, _, prerequisites = rule.partition(": ")
            for module in _compiled_modules_in(targets):
                imports[module] = _compiled_modules_in(prerequisites)
        return imports

    def in_order(self, needs: Iterable[str]) -> list[str]:
        """Those modules and all that they import, each after its imports."""
        graph = {}
        waiting = list(needs)
        while waiting:
            module = waiting.pop()
            if module not in self.imports:
                raise CoqBuildError(f"the library has no module {module}")
            if module not in graph:
                graph[module] = self.imports[module]
                waiting += self.imports[module]
        try:
            return list(TopologicalSorter(graph).static_order())
        except CycleError as error:
            raise CoqBuildError(f"circular imports: {', '.join(error.args[1])}") from None

    def build(self, needs: Iterable[str] | None, progress: Progress, workers: int) -> Build:
        modules = self.in_order(self.sources if needs is None else needs)
        shown = ""
        try:
            while True:
                for module in modules:
                    self.advance(module, workers)
                if len(self.digests) == len(modules):
                    break
                status = self.status(len(modules))
                if status != shown:
                    progress(status)
                    shown = status
                time.sleep(_POLL_SECONDS)
        finally:
            for compilation in self.running.values():
                compilation.resources.close()
        if self.compiled:
            self.cache.forget_unused()
        return Build(self.coq, self.folder, modules, self.compiled)

    def status(self, total: int) -> str:
        doing = "compiling " + ", ".join(self.running)
        if not self.running:
            doing = "waiting for another build"
        return f"Coq: {len(self.digests)} of {total} files built, {doing}"

    def advance(self, module: str, workers: int) -> None:
        """Do whatever can be done for the module without waiting."""
        if module in self.running:
            if self.running[module].process.has_ended():
                self.finish(module)
        elif self.is_ready(module) and len(self.running) < workers:
            self.start(module)

    def is_ready(self, module: str) -> bool:
        has_its_imports = all(other in self.digests for other in self.imports[module])
        return has_its_imports and module not in self.digests

    def key(self, module: str) -> str:
        """A compiled file loads only beside the very files that it was compiled against."""
        imported = [self.digests[other] for other in sorted(self.imports[module])]
        heading = "\n".join([self.coq.fingerprint, module, *imported, ""])
        return hashlib.sha256(heading.encode() + b"\0" + self.sources[module]).hexdigest()

    def start(self, module: str) -> None:
        with ExitStack() as resources:
            is_ours = resources.enter_context(self.cache.claim(self.key(module)))
            cached = self.cache.get(self.key(module))
            if cached is not None:
                self.file(module, ".vo").write_bytes(cached)
                self.digests[module] = hashlib.sha256(cached).hexdigest()
            elif is_ours:
                command = _compile_command(self.coq, self.argument(module))
                process = resources.enter_context(Process(command, self.folder))
                self.running[module] = _Compilation(process, resources.pop_all())

    def finish(self, module: str) -> None:
        compilation = self.running.pop(module)
        with compilation.resources:
            output = compilation.process.output()
            refuse_if_killed(output)
            if not output.accepted:
                complaint = output.complaint.replace("./library/", "")
                raise CoqBuildError(f"{path_of(module)} does not compile: {complaint}")
            content = self.file(module, ".vo").read_bytes()
            self.cache.put(self.key(module), content)
        self.digests[module] = hashlib.sha256(content).hexdigest()
        self.compiled.append(module)


def _compiled_modules_in(words: str) -> list[str]:
    paths = [Path(word) for word in words.split() if word.endswith(".vo")]
    return [module_of(Path(*path.parts[1:])) for path in paths if path.parts[0] == "library"]
