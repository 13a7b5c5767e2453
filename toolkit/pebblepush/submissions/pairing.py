"""Which output in a folder goes with which instance and model, and which outputs are missing."""

import re
import warnings
from collections.abc import Collection, Sequence
from pathlib import Path

from attrs import frozen

from pebblepush.errors import InputError
from pebblepush.inputs.models import is_model_file
from pebblepush.inputs.schedules.model_solutions import LISTING, parse_solution
from pebblepush.support.strict import read_file

INDEX = "evidence-index.json"
NOTES = {".log", ".md", ".py", ".sh", ".html", ".pdf", ".png", ".svg"}
"""Beside instances, files with these suffixes are passed over."""
NAME_OF_AN_OUTPUT = re.compile(
    r"(?i)(?<![a-z])(sol|solution|schedule|plan|result|output|assignment)s?(?![a-z])"
)


@frozen
class Problem:
    """The files that an output is audited against. There is one at least."""

    instance: Path | None
    model: Path | None

    @property
    def path(self) -> Path:
        """The file that the evidence is about."""
        return self.model or self.instance or Path()


@frozen
class Pair:
    name: str
    problem: Problem | None
    output: Path | None
    complaint: str | None = None


def problem_in(path: Path, model: Path | None) -> Problem:
    if is_model_file(path) and model is None:
        return Problem(None, path)
    return Problem(path, model)


def pairs_in(
    instances: Path, outputs: Path, models: Path | None, ignored: Collection[Path]
) -> list[Pair]:
    """`instances` and `models` are files or folders. `ignored` are the command's other files."""
    return _Pairing(instances, outputs, models, ignored).pairs()


class _Pairing:
    def __init__(
        self, instances: Path, outputs: Path, models: Path | None, ignored: Collection[Path]
    ) -> None:
        self.instances, self.outputs, self.models = instances, outputs, models
        self.ignored = {path.resolve() for path in [*ignored, instances]}
        self.is_shared = instances.resolve() == outputs.resolve()
        self.is_deep = False
        self.is_deep = not self._outputs()

    def _folders(self, folder: Path) -> list[Path]:
        """That one, and those in it if the outputs are in folders."""
        found = [folder]
        for inner in sorted(folder.iterdir()) if self.is_deep else ():
            is_ours = (inner / INDEX).exists() or inner.resolve() in self.ignored
            if inner.is_dir() and not (
                inner.is_symlink() or is_ours or inner.name.startswith((".", "__"))
            ):
                found += self._folders(inner)
        return found

    def _files(self, folder: Path) -> list[Path]:
        files = [file for inner in self._folders(folder) for file in sorted(inner.iterdir())]
        visible = [file for file in files if not file.name.startswith((".", "~$"))]
        return [file for file in visible if file.is_file() and file.resolve() not in self.ignored]

    def _outputs(self) -> list[Path]:
        files = self._files(self.outputs)
        if self.is_shared:
            files = [file for file in files if file.suffix.lower() not in NOTES]
            return [file for file in files if _is_output(file, files)]
        return [file for file in files if not (_is_only_a_model(file) or file.suffix == ".html")]

    def _problems(self, outputs: Sequence[Path]) -> list[Problem]:
        """Beside its data, a model counts only in one folder with the outputs, or by --model."""
        if not self.instances.is_dir():
            return [problem_in(self.instances, self.models)]
        files = [file for file in self._files(self.instances) if file.suffix.lower() not in NOTES]
        models = [file for file in files if is_model_file(file)]
        data = [file for file in files if file not in models and file not in outputs]
        problems, used = [], set()
        for file in data:
            near = _beside(file, models)
            own = [model for model in near if _stem(model) == _stem(file)]
            own = own or (near if len(near) == 1 and not _beside(file, data) else [])
            used.update(own)
            problems.append(Problem(file, own[0] if own and self.is_shared else None))
        return problems + [Problem(None, model) for model in models if model not in used]

    def _owners(self, output: Path, files: Sequence[Path], root: Path) -> list[Path]:
        """The files with the longest name that starts the output's, or else those of its night."""
        name = output.relative_to(self.outputs)
        keys = {file: _stem(file.relative_to(root)) for file in files}
        named = [
            f
            for f, key in keys.items()
            if name.as_posix().startswith(tuple(key + c for c in "._-/"))
        ]
        longest = max((len(keys[file]) for file in named), default=0)
        if named or not (self.is_shared or name.parent.name):
            return [file for file in named if len(keys[file]) == longest]
        return [file for file in files if file.relative_to(root).parent == name.parent]

    def _pair(self, output: Path, problems: Sequence[Problem]) -> Pair:
        name = output.relative_to(self.outputs).as_posix()
        if self.instances.is_dir():
            owning = {
                file: problem
                for problem in problems
                for file in (problem.instance, problem.model)
                if file
            }
            owners = [output]  # PuLP's JSON is its own model
            if output not in owning:
                owners = self._owners(output, list(owning), self.instances)
            problems = list(dict.fromkeys(owning[file] for file in owners))
        if len(problems) != 1:
            return Pair(name, None, output, f"{len(problems)} instances match its name")
        problem = problems[0]
        if self.models is not None and problem.instance is not None:
            models = [self.models]
            if self.models.is_dir():
                candidates = list(filter(is_model_file, self._files(self.models)))
                models = self._owners(output, candidates, self.models)
            if len(models) != 1:
                return Pair(name, problem, output, f"{len(models)} models match its name")
            problem = Problem(problem.instance, models[0])
        return Pair(name, problem, output)

    def pairs(self) -> list[Pair]:
        outputs = self._outputs()
        problems = self._problems(outputs)
        pairs = [self._pair(output, problems) for output in outputs]
        served = {pair.problem.instance or pair.problem.model for pair in pairs if pair.problem}
        for problem in problems if self.instances.is_dir() else ():
            file = problem.instance or problem.path
            if file not in served:
                pairs.append(Pair(file.relative_to(self.instances).as_posix(), problem, None))
        for night in self._folders(self.outputs)[1:]:
            name = night.relative_to(self.outputs).as_posix()
            is_listed = any(pair.name.startswith((f"{name}/", f"{name}.")) for pair in pairs)
            if not is_listed:
                pairs.append(Pair(f"{name}/", None, None))
        if not pairs:
            raise InputError(f"{self.outputs}: the folder holds no file to audit")
        return sorted(pairs, key=lambda pair: pair.name)


def _stem(file: Path) -> str:
    return (file.with_suffix("") if file.suffix == ".gz" else file).with_suffix("").as_posix()


def _beside(file: Path, files: Sequence[Path]) -> list[Path]:
    return [other for other in files if other.parent == file.parent and other != file]


def _is_only_a_model(file: Path) -> bool:
    """PuLP's JSON holds a solution too."""
    return ".json" not in file.suffixes and is_model_file(file)


def _is_output(file: Path, files: Sequence[Path]) -> bool:
    """For a folder that holds the instances too."""
    if _is_only_a_model(file):
        return False
    is_named_after = any(
        _stem(file).startswith(f"{_stem(other)}.") for other in _beside(file, files)
    )
    if is_named_after or NAME_OF_AN_OUTPUT.search(file.name):
        return True
    try:
        with warnings.catch_warnings(action="ignore"):
            return read_file(file, lambda data: parse_solution(data, None)).origin != LISTING
    except InputError:
        return False
