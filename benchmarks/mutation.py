"""Mutation testing: make one small change at a time, and see whether a test notices.

    python benchmarks/mutation.py verifier|procedures|invariants [EARLIER_OUTPUT] [--workers N]

Each mutant is swapped in at import, in a forked process, so the tree is never touched. Messages
and annotations are not mutated. A run that passes its limit of CPU time counts as killed. Given
the output of an earlier run, only its survivors are tried again.
"""

import argparse
import ast
import copy
import importlib.machinery
import multiprocessing
import os
import re
import resource
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import click  # noqa: F401  (these load once, before the forks)
import hypothesis.strategies  # noqa: F401
import jinja2  # noqa: F401
import ortools.graph.python.max_flow  # noqa: F401
import pytest
import z3  # noqa: F401
from attrs import frozen

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "reference" / "pebblepush_reference"
VECTORS = ROOT / "toolkit" / "pebblepush" / "testing" / "vectors-2.json"
TARGETS = {
    "verifier": (
        ROOT / "verifier" / "pebblepush_verifier",
        "verifier_files verifier_kinds vectors verifier_rule",
    ),
    "procedures": (REFERENCE, "reference stored replay reference_properties"),
    "invariants": (REFERENCE / "invariants", "stored invariants"),
}
SECONDS = 90
LEFT_OUT = "not cvc5_agrees and not runs_alone and not moved_up"  # slow, or in another process
SWAPS: dict[type, list[type]] = {
    ast.Lt: [ast.LtE], ast.LtE: [ast.Lt], ast.Gt: [ast.GtE], ast.GtE: [ast.Gt],
    ast.Eq: [ast.NotEq], ast.NotEq: [ast.Eq], ast.In: [ast.NotIn], ast.NotIn: [ast.In],
    ast.Is: [ast.IsNot], ast.IsNot: [ast.Is], ast.Add: [ast.Sub], ast.Sub: [ast.Add],
    ast.Mult: [ast.FloorDiv], ast.FloorDiv: [ast.Mult], ast.Div: [ast.Mult],
    ast.BitOr: [ast.BitAnd],
}  # fmt: skip
NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "floor": "ceil", "ceil": "floor"}
NAMES |= {"gcd": "lcm", "lcm": "gcd", "bisect_right": "__import__('bisect').bisect_left"}
IN_FORMULAS = {
    "(> ": "(>= ",
    "(<= ": "(< ",
    "(>= ": "(> ",
    "(= ": "(<= ",
    "(+ ": "(- ",
    "(or ": "(and ",
    "(- ": "(+ ",
    "(* ": "(+ ",
    "(not ": "(and ",
    "(and ": "(or ",
    "(div ": "(* ",
}


def replacements(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Compare(left, ops, rest):
            for at, op in enumerate(ops):
                yield from (
                    ast.Compare(left, [*ops[:at], new(), *ops[at + 1 :]], rest)
                    for new in SWAPS[type(op)]
                )
        case ast.BinOp(left, op, right):
            yield from (ast.BinOp(left, new(), right) for new in SWAPS.get(type(op), []))
        case ast.AugAssign(target, op, value):
            yield from (ast.AugAssign(target, new(), value) for new in SWAPS.get(type(op), []))
        case ast.BoolOp(op, values):
            for at in range(len(values)):
                kept = values[:at] + values[at + 1 :]
                yield ast.BoolOp(op, kept) if len(kept) > 1 else kept[0]
        case ast.UnaryOp(ast.Not() | ast.USub(), operand):
            yield operand
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value)):
            yield ast.Constant(value + 1)
        case ast.Constant("<=" | ">=" as relation):
            yield from (ast.Constant(relation[0]), ast.Constant("distinct"))
        case ast.Constant(str(text)):
            yield from (
                ast.Constant(text.replace(a, b, 1)) for a, b in IN_FORMULAS.items() if a in text
            )
        case ast.Name(name, ast.Load()) if name in NAMES:
            yield ast.parse(NAMES[name], mode="eval").body
        case ast.Attribute(value, name, context) if name in NAMES:
            yield ast.Attribute(value, NAMES[name], context)
        case ast.Expr(ast.Call() | ast.Yield() | ast.YieldFrom()) | ast.Raise() | ast.Delete():
            yield ast.Pass()
        case ast.Continue() | ast.Break() | ast.Return(None) | ast.Assign([ast.Subscript()]):
            yield ast.Pass()


def places(node: ast.AST, path: tuple = ()) -> Iterator[tuple[tuple, ast.AST]]:
    for field, value in ast.iter_fields(node):
        for key, child in enumerate(value) if isinstance(value, list) else [(None, value)]:
            if isinstance(child, ast.AST) and field not in (
                "annotation",
                "returns",
                "decorator_list",
            ):
                yield (*path, (field, key)), child
                yield from places(child, (*path, (field, key)))


@frozen
class Mutant:
    file: Path
    description: str
    source: str


def mutants(file: Path) -> Iterator[Mutant]:
    tree = ast.parse(file.read_text())
    for (*above, (field, key)), node in places(tree):
        for new in replacements(node):
            parent = mutated = copy.deepcopy(tree)
            for name, index in above:
                parent = getattr(parent, name) if index is None else getattr(parent, name)[index]
            if key is None:
                setattr(parent, field, new)
            else:
                getattr(parent, field)[key] = new
            change = f"{ast.unparse(node)[:90]}  ->  {ast.unparse(new)[:90]}"
            yield Mutant(file, f"{file.name}:{node.lineno}: {change}", ast.unparse(mutated))


def swap_in(mutant: Mutant) -> None:
    loader = importlib.machinery.SourceFileLoader
    original = loader.get_code

    def get_code(self: importlib.machinery.SourceFileLoader, name: str) -> object:
        if Path(self.path) == mutant.file:
            return compile(mutant.source, self.path, "exec")
        return original(self, name)

    loader.get_code = get_code  # type: ignore[method-assign]


def passes_the_vectors() -> bool:
    """A part of the tests that kills most mutants in less time than pytest takes to start."""
    try:
        from pebblepush_verifier import check, documents, instance, result

        for vector in documents.parse_json(VECTORS.read_bytes())["vectors"]:
            if vector["verdict"] == "malformed":
                continue
            problem = instance.Instance.from_document(vector["instance"])
            verdict = check.verify(problem, result.result_from_document(vector["result"]))
            if (verdict.status, verdict.condition) != (vector["verdict"], vector.get("condition")):
                return False
    except Exception:
        return False
    return True


def survives(mutant: Mutant, tests: str) -> bool:
    child = os.fork()
    if child != 0:
        return os.waitpid(child, 0)[1] == 0
    swap_in(mutant)
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
    resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
    for stream in 1, 2:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    if mutant.file.parent == TARGETS["verifier"][0] and not passes_the_vectors():
        os._exit(1)
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    options = ["-x", "-q", "--tb=no", "--assert=plain", "-p", "no:cacheprovider", "-k", LEFT_OUT]
    paths = [str(ROOT / "tests" / f"test_{name}.py") for name in tests.split()]
    os._exit(pytest.main([*options, *paths]))


def without_line(description: str) -> str:
    return re.sub(r":\d+:", ":", description)


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("earlier_output", nargs="?", type=Path)
    parser.add_argument("--workers", type=int)
    arguments = parser.parse_args()
    folder, tests = TARGETS[arguments.target]
    files = sorted(folder.glob("*.py"))
    if not survives(Mutant(files[0], "unchanged", files[0].read_text()), tests):
        sys.exit("the tests fail with nothing changed")
    everything = [mutant for file in files for mutant in mutants(file)]
    to_try = everything
    if arguments.earlier_output is not None:
        earlier = set(map(without_line, arguments.earlier_output.read_text().splitlines()))
        to_try = [mutant for mutant in everything if without_line(mutant.description) in earlier]
    survivors = 0
    with multiprocessing.Pool(arguments.workers) as pool:
        outcomes = pool.imap(partial(survives, tests=tests), to_try)
        for mutant, survived in zip(to_try, outcomes, strict=True):
            if survived:
                survivors += 1
                print(mutant.description, flush=True)
    print(f"{len(everything) - survivors} of {len(everything)} mutants killed")


if __name__ == "__main__":
    main()
