"""Where the Coq sources are. Nothing here needs Coq."""

from pathlib import Path

LOGICAL_NAME = "Pebblepush"


def folder(name: str = "coq") -> Path:
    """pebblepush_proofs/coq in an installed wheel, and proofs/coq in a checkout.

    The folder "checker" has the OCaml sources that go with the extracted checkers.
    """
    package = Path(__file__).resolve().parent
    shipped = package / name
    return shipped if shipped.is_dir() else package.parent / name


def module_of(path: Path) -> str:
    """Results/Checker.v holds the module Results.Checker."""
    return ".".join(path.with_suffix("").parts)


def path_of(module: str, suffix: str = ".v") -> Path:
    return Path(*module.split(".")).with_suffix(suffix)


def read_all(root: Path) -> dict[str, bytes]:
    """Each module's source. Editors leave files such as .#Problem.v, which are no modules."""
    sources = {}
    for path in sorted(root.rglob("*.v")):
        inside = path.relative_to(root)
        if not any(part.startswith(".") for part in inside.parts):
            sources[module_of(inside)] = path.read_bytes()
    return sources
