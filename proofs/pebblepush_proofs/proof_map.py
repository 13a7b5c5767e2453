"""The page that maps each item of the paper to its proofs, code, check and test.

    python -m pebblepush_proofs.proof_map > docs/proof-map.md

It needs Coq, as each status is taken from a build.
"""

import re
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import groupby

from pebblepush_proofs import catalogue, coq_results, guesses, runner
from pebblepush_proofs.catalogue import Excerpt, Item, slug
from pebblepush_proofs.coq_library import Library
from pebblepush_proofs.obligation import Outcome

WIDTH = 100
HEAD = """\
# The proof map

<!-- Generated from proofs/pebblepush_proofs/catalogue and a build of proofs/coq:
     python -m pebblepush_proofs.proof_map > docs/proof-map.md -->

This page states each numbered item of the paper, says why it holds, and links to its proof and its
code. [Proofs](proofs.md) explains what the statuses are worth. Figures 2 to 4 are examples: see
`rule-1`, `rule-2` and `oscillation` in the [tour](tour.md).

## Terms

- **OPT** is the least makespan of any schedule, and **t** is a guess of it. A procedure either
  **refutes** t, by showing that OPT > t, or finds a schedule within its **target**, such as 1.5t.
- **W** and **w** are the largest and least weights of the jobs that have a choice of machine.
- Such a job is a **rock** if it is heavy, and otherwise a **pebble**. With two weights, the rocks
  weigh W. With any weights, they weigh more than βt, where 4/7 ≤ **β** < 1.
- The **rock graph** has the machines as its nodes, and each rock as an edge between its two
  machines. A **system** is a connected part of it.
- A rock is **neutral** until it is **directed** to one of its machines. That machine is then a
  **father** of the other, and the other is its **child**.
- For a machine v, **dl(v)** is its dedicated load, which can go nowhere else. **pl(v)** is the
  weight of the pebbles on it, and **rl(v)** that of the rocks directed to it. It is **overloaded**
  if the three together are above the target.
- A machine is **reachable** from another if a pebble on the other may go to it.
- An exploration collects the **activated set A**, between whose machines pebbles may be pushed.
  Explore2 also collects the **conflict set C**, which holds A.
"""


def coq_outcomes(library: Library) -> dict[str, Outcome]:
    """For every name in the catalogue."""
    with library.build() as build:
        outcomes = coq_results.check_results(build, coq_results.named_results())
    return {outcome.name: outcome for outcome in outcomes}


def page(in_coq: Mapping[str, Outcome]) -> str:
    steps = Counter(o.statement for o in runner.obligations() if not o.is_sharp)
    blocks = [HEAD.rstrip()]
    for part, grouped in groupby(catalogue.items().values(), key=lambda item: item.part):
        items = list(grouped)
        blocks.append(f"## {part}")
        blocks.append(" ·\n".join(f"[{item.name}](#{slug(item.name)})" for item in items))
        for item in items:
            blocks += _prose(item)
            blocks.append("\n".join(_facts(item, in_coq, steps[item.name])))
    return "\n\n".join(blocks) + "\n"


def _prose(item: Item) -> Iterator[str]:
    yield f"### {item.name}"
    lead_in, *parts = item.statement.split("\n")
    yield _wrapped(lead_in)
    if parts:
        yield "\n".join(_wrapped(part, indent="   ") for part in parts)
    yield _wrapped(f"*Why.* {item.why}")


def _facts(item: Item, in_coq: Mapping[str, Outcome], steps: int) -> Iterator[str]:
    yield _wrapped(f"- **{status(item, in_coq)}** {item.limits or ''}", indent="  ")
    if item.coq_names:
        yield _listed("Coq", [_link(excerpt) for excerpt in item.coq])
    by_z3 = list(_by_z3(item, steps))
    if by_z3:
        yield _wrapped(f"- z3, on the Python: {'; '.join(by_z3)}", indent="  ")
    if item.code is not None:
        yield _listed("Python", [_link(item.code)])
    if item.check is not None:
        yield _listed("Run-time check", [_link(item.check)])
    if item.test_name is not None:
        module, _, test = item.test_name.partition(".")
        words = test.removeprefix("test_").replace("_", " ")
        yield _listed("Test", [f"[{words}](../tests/{module}.py)"])


def status(item: Item, in_coq: Mapping[str, Outcome]) -> str:
    failed = [name for name in item.coq_names if not in_coq[name].passed]
    if failed:
        return f"FAILED in Coq: {', '.join(failed)}."
    if any(excerpt.is_coq_result for excerpt in item.coq):
        return "Proved in Coq, in part." if item.limits else "Proved in Coq."
    if item.coq_names:
        return "Defined in Coq."
    if item.not_needed:
        return "Not needed by the shorter proofs, and not proved in Coq."
    return "Not proved in Coq."


def _by_z3(item: Item, steps: int) -> Iterator[str]:
    if steps:
        yield f"{steps} {'step' if steps == 1 else 'steps'} for all values"
    if item.name in guesses.ALGORITHMS:
        yield f"whole guesses with up to {guesses.JOBS} jobs"
    for algorithm, covered in runner.CHECKED_ON_THE_CODE.items():
        if item.name in (algorithm, *covered):
            yield f"every run on up to {runner.MACHINES} machines, with few pebbles"
            return


def _link(excerpt: Excerpt) -> str:
    return f"[`{excerpt.name}`](../{excerpt.path}#L{excerpt.first_line})"


def _listed(label: str, links: list[str]) -> str:
    return f"- {label}:\n  " + ",\n  ".join(links)


def _wrapped(text: str, indent: str = "") -> str:
    """No line may start with a word that Markdown would take for a list or a quotation."""
    glued = re.sub(r" (?=([-+>]|\d+[.)]) )", "\0", text.strip())
    lines = textwrap.fill(glued, WIDTH, subsequent_indent=indent, break_on_hyphens=False)
    return lines.replace("\0", " ")


if __name__ == "__main__":
    sys.stdout.buffer.write(page(coq_outcomes(Library.find())).encode())
