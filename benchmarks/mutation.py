"""Mutation testing: make one small change at a time, and see whether a test notices.

    python benchmarks/mutation.py verifier|procedures|invariants [EARLIER_OUTPUT] [--give-up S]

The tests are collected once, and run once to see which lines each reaches. Each mutant is then
swapped in, in a forked process, and meets the tests that reach it, quickest first. The tree is
never touched. Annotations are not mutated. A run that passes its limit of CPU time counts as
killed. Given the output of an earlier run, only its survivors are tried again. For a quick first
pass, --give-up counts a mutant as a survivor once it has lasted S seconds of CPU time.
"""

import argparse
import ast
import copy
import gc
import math
import os
import pickle
import re
import resource
import signal
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType, FrameType, FunctionType

import ortools.graph.python.max_flow  # noqa: F401  (it loads once, before the forks)
import pytest
from _pytest.runner import runtestprotocol
from attrs import frozen

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "reference" / "pebblepush_reference"
TARGETS = {
    "verifier": (
        ROOT / "verifier" / "pebblepush_verifier",
        "verifier_files verifier_kinds vectors verifier_rule",
    ),
    "procedures": (REFERENCE, "reference stored replay reference_properties reference_indexes"),
    "invariants": (REFERENCE / "invariants", "stored invariants step_boundaries rounds replay"),
}
SECONDS = 60
LONGEST_TEST = 10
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


@frozen
class Mutant:
    """A test must reach one of `lines` to notice. Outside a function they are None."""

    file: Path
    description: str
    tree: ast.Module
    lines: range | None


def places(node: ast.AST, above: tuple = ()) -> Iterator[tuple[ast.AST, tuple]]:
    """Each node below this one, with the nodes above it."""
    for field, value in ast.iter_fields(node):
        if field in ("annotation", "returns", "decorator_list"):
            continue
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST):
                yield child, (*above, node)
                yield from places(child, (*above, node))


def mutants(file: Path) -> Iterator[Mutant]:
    tree = ast.parse(file.read_text())
    for node, above in places(tree):
        for new in replacements(node):
            statement = [each for each in (*above, node) if isinstance(each, ast.stmt)][-1]
            in_function = any(isinstance(each, ast.FunctionDef) for each in above)
            lines = range(statement.lineno, node.end_lineno + 1) if in_function else None
            change = f"{ast.unparse(node)[:90]}  ->  {ast.unparse(new)[:90]}"
            # The memo makes the copy hold the new node in place of the old one.
            mutated = copy.deepcopy(tree, {id(node): ast.copy_location(new, node)})
            yield Mutant(file, f"{file.name}:{node.lineno}: {change}", mutated, lines)


def code_within(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from code_within(constant)


def swap_in(mutant: Mutant, functions: list[FunctionType]) -> None:
    """Give the file's live functions their mutated code, or the file its mutated constants."""
    tree = ast.fix_missing_locations(mutant.tree)
    own = [each for each in functions if each.__code__.co_filename == str(mutant.file)]
    if mutant.lines is None:
        tree.body = [statement for statement in tree.body if isinstance(statement, ast.Assign)]
        exec(compile(tree, mutant.file, "exec"), own[0].__globals__)
        return
    compiled = code_within(compile(tree, mutant.file, "exec"))
    new_code = {(code.co_qualname, code.co_firstlineno): code for code in compiled}
    for function in own:
        old = function.__code__
        function.__code__ = new_code.get((old.co_qualname, old.co_firstlineno), old)


def holds_in_a_fork(check: Callable[[], bool]) -> bool:
    child = os.fork()
    if child != 0:
        return os.waitpid(child, 0)[1] == 0
    held = False
    for stream in 1, 2:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    try:
        held = check()
    finally:
        os._exit(0 if held else 1)


def passes(test: pytest.Item) -> bool:
    reports = runtestprotocol(test, log=False, nextitem=None)
    return not any(report.failed for report in reports)


@frozen
class Survey:
    """One run of one test, with nothing changed."""

    position: int
    seconds: float
    reached: set[tuple[str, int]]

    def meets(self, mutant: Mutant) -> bool:
        if mutant.lines is None:
            return True
        return any((str(mutant.file), line) in self.reached for line in mutant.lines)


def surveyed(position: int, test: pytest.Item, folder: Path) -> Survey:
    reached = set()

    def trace(frame: FrameType, event: str, argument: object) -> object:
        if not frame.f_code.co_filename.startswith(str(folder)):
            return None
        reached.add((frame.f_code.co_filename, frame.f_lineno))
        return trace

    started = time.process_time()
    sys.settrace(trace)
    has_passed = passes(test)
    sys.settrace(None)
    if not has_passed:
        raise RuntimeError(f"{test.nodeid} fails with nothing changed")
    return Survey(position, time.process_time() - started, reached)


@frozen(eq=False)
class Campaign:
    """A pytest plugin that takes over once the tests are collected."""

    folder: Path
    earlier_survivors: set[str] | None
    give_up: float

    def survey(self, position: int, test: pytest.Item) -> Survey:
        """In a fork of its own, or a test that finds its work in a cache would reach no line."""
        with tempfile.TemporaryFile() as shared:

            def run() -> bool:
                pickle.dump(surveyed(position, test, self.folder), shared)
                shared.flush()
                return True

            if not holds_in_a_fork(run):
                pytest.exit(f"{test.nodeid} fails with nothing changed")
            shared.seek(0)
            return pickle.load(shared)

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        surveys = [self.survey(position, test) for position, test in enumerate(session.items)]
        surveys.sort(key=lambda survey: survey.seconds)
        functions = [each for each in gc.get_objects() if type(each) is FunctionType]
        gc.freeze()  # or each fork would copy all the memory that it scans
        total = survivors = 0
        for file in sorted(self.folder.glob("*.py")):
            for mutant in mutants(file):
                total += 1
                tests = [session.items[s.position] for s in surveys if s.meets(mutant)]
                if self.is_to_be_tried(mutant) and survives(mutant, functions, tests, self.give_up):
                    survivors += 1
                    print(mutant.description, flush=True)
        print(f"{total - survivors} of {total} mutants killed")
        return True

    def is_to_be_tried(self, mutant: Mutant) -> bool:
        earlier = self.earlier_survivors
        return earlier is None or without_line(mutant.description) in earlier


def survives(
    mutant: Mutant, functions: list[FunctionType], tests: list[pytest.Item], give_up: float
) -> bool:
    def run() -> bool:
        try:
            swap_in(mutant, functions)
        except IndexError, ValueError:  # it cannot be swapped in, so no test has killed it
            return True
        signal.setitimer(signal.ITIMER_PROF, min(SECONDS, give_up + LONGEST_TEST))
        resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
        return all(passes(test) for test in tests if time.process_time() < give_up)

    return holds_in_a_fork(run)


def without_line(description: str) -> str:
    return re.sub(r":\d+:", ":", description)


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("earlier_output", nargs="?", type=Path)
    parser.add_argument("--give-up", type=float, default=math.inf, metavar="S")
    arguments = parser.parse_args()
    folder, tests = TARGETS[arguments.target]
    earlier = None
    if arguments.earlier_output is not None:
        earlier = set(map(without_line, arguments.earlier_output.read_text().splitlines()))
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    options = ["-qq", "-s", "--tb=no", "--assert=plain", "-p", "no:cacheprovider", "-k", LEFT_OUT]
    paths = [str(next(ROOT.glob(f"tests/**/test_{name}.py"))) for name in tests.split()]
    return pytest.main([*options, *paths], plugins=[Campaign(folder, earlier, arguments.give_up)])


if __name__ == "__main__":
    sys.exit(main())
