"""Hold the verifier against the checker that is proved in Coq.

    python benchmarks/coq_results.py agree [COUNT]
    python benchmarks/coq_results.py rules [COUNT]
    python benchmarks/coq_results.py extracted [COUNT]

`agree` draws small results, honest and tampered with, and fails on the first disagreement.
`rules` does the same on instances with rules.
`extracted` gives both kinds to the extracted program, as files.
"""

import sys
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from pebblepush import Instance
from pebblepush.coq.results import coq_accepts
from pebblepush_proofs.coq_library import Library
from pebblepush_proofs.coq_program import program
from pebblepush_verifier import check
from pebblepush_verifier.result import result_from_document
from program_comparison import agrees, answer_on, random_documents, verdict_of_verifier
from random_results import random_bare_result, random_result
from ruled_results import random_ruled_result

BATCH = 1000


def with_rules(random: Random) -> tuple[Instance, dict[str, object]]:
    document, result = random_ruled_result(random)
    return Instance.from_document(document), result


def agree(
    count: int, draw: Callable[[Random], tuple[Instance, dict[str, object]]] = random_result
) -> None:
    library, random = Library.find(), Random(1)
    verdicts: Counter[str] = Counter()
    while verdicts.total() < count:
        pairs = []
        for k in range(min(BATCH, count - verdicts.total())):
            instance, document = draw(random) if k % 10 else random_bare_result(random)
            pairs.append((instance, result_from_document(document)))
        for pair, accepted in zip(pairs, coq_accepts(library, pairs), strict=True):
            verdict = check.verify(*pair)
            if bool(verdict) != accepted:
                sys.exit(f"Coq disagrees with {verdict} on {pair}")
            verdicts[verdict.condition or verdict.status] += 1
    for condition, times in verdicts.most_common():
        print(f"{times:>8,}  {condition}")
    print(f"{count:>8,}  results, and no disagreement")


def agree_with_program(count: int) -> None:
    random = Random(1)
    verdicts: Counter[str] = Counter()
    with program(Library.find()) as built:
        for _ in range(count):
            instance, result = random_documents(random)
            verdict = verdict_of_verifier(instance, result)
            if not agrees(verdict, answer_on(built, instance, result)):
                sys.exit(f"the program disagrees with {verdict} on {instance} and {result}")
            verdicts[verdict.condition or verdict.status] += 1
    for condition, times in verdicts.most_common():
        print(f"{times:>8,}  {condition}")
    print(f"{count:>8,}  results, and no disagreement")


if __name__ == "__main__":
    task, usual_size = {
        "agree": (agree, 20_000),
        "rules": (partial(agree, draw=with_rules), 5000),
        "extracted": (agree_with_program, 20_000),
    }[sys.argv[1]]
    task(int(sys.argv[2]) if len(sys.argv) > 2 else usual_size)
