"""Search a Hypothesis strategy of the user's own.

Only the strategy knows which instances are its own, so the kit cannot change them directly. First
Hypothesis draws and targets by itself. Then the kit climbs on the bytes that the strategy draws
from, which finds more: a small change to them is often a small change to the instance.
"""

from collections.abc import Callable, Iterator
from random import Random
from typing import Any

import hypothesis
from attrs import frozen
from hypothesis.strategies import SearchStrategy

from pebblepush.instance import Instance
from pebblepush.support.arguments import wrong
from pebblepush.testing.climbing import ROUNDS, SLIP
from pebblepush.testing.dice import Dice, Seed
from pebblepush.testing.shrinking import CALLS_TO_SHRINK_A_FAILURE
from pebblepush.testing.trials import Examiner, Measured, Trial

DRAWS_PER_EXAMPLE = 3
SPARE_BYTES = 4096
"""A changed draw may need more bytes than the old one did."""


class _Failed(Exception):
    def __init__(self, trial: Trial) -> None:
        self.trial = trial


@frozen
class _Draw:
    source: bytes
    trial: Trial

    @property
    def height(self) -> float:
        return float(self.trial.ratio) if isinstance(self.trial, Measured) else 0.0

    @property
    def size(self) -> list[int]:
        instance = self.trial.instance
        total = sum(instance.weights) + sum(instance.dedicated)
        return [len(instance.jobs), len(instance.machines), total]


def search_any_strategy(
    examiner: Examiner, strategy: SearchStrategy[Any], examples: int, seed: Seed
) -> Trial | None:
    """The shrunk failure, if there is one."""
    try:
        _let_hypothesis_search(examiner, strategy, examples, seed)
    except _Failed as failed:
        return failed.trial
    except hypothesis.errors.Unsatisfiable:
        return None
    search = _ByteSearch(examiner, strategy, seed)
    for draw in search.draws(examples):
        if examiner.is_failure(draw.trial):
            return search.shrink(draw).trial
    return None


def as_test(strategy: SearchStrategy[Any], body: Callable[[Instance], None], draws: int) -> Any:
    @hypothesis.settings(
        max_examples=draws,
        deadline=None,
        database=None,
        derandomize=False,
        report_multiple_bugs=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target, hypothesis.Phase.shrink],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(strategy)
    def schedules_well(instance: object) -> None:
        if not isinstance(instance, Instance):
            raise wrong("strategy", "it to give instances", instance)
        body(instance)

    return schedules_well


def _let_hypothesis_search(
    examiner: Examiner, strategy: SearchStrategy[Any], examples: int, seed: Seed
) -> None:
    def examine(instance: Instance) -> None:
        trial = examiner.examine(instance)
        if trial is None:
            hypothesis.reject()
        if not isinstance(trial, Measured) or examiner.is_failure(trial):
            raise _Failed(trial)
        hypothesis.target(float(trial.ratio))

    test = as_test(strategy, examine, DRAWS_PER_EXAMPLE * examples)
    hypothesis.seed(seed)(test)()


class _ByteSearch:
    def __init__(self, examiner: Examiner, strategy: SearchStrategy[Any], seed: Seed) -> None:
        self.examiner = examiner
        self.dice = Dice.seeded(seed)
        self.random = Random(seed)
        self.drawn: list[Instance] = []
        self.replay = as_test(strategy, self.drawn.append, draws=1).hypothesis.fuzz_one_input

    def draw(self, source: bytes) -> _Draw | None:
        """None if the strategy makes nothing of these bytes, or the scheduler skips the result."""
        used = self.replay(source + self.random.randbytes(SPARE_BYTES))
        if used is None:
            return None
        trial = self.examiner.examine(self.drawn.pop())
        return None if trial is None else _Draw(used, trial)

    def draws(self, examples: int) -> Iterator[_Draw]:
        best = []
        for _ in range(examples):
            start = self.draw(b"")
            if start is not None:
                yield start
                best.append(start)
        for round_ in ROUNDS:
            best = sorted(best, key=lambda draw: -draw.height)[: round_.climbers]
            for position, start in enumerate(best):
                for draw in self.climb(start, round_.steps_per_example * examples // len(best)):
                    yield draw
                    if draw.height >= best[position].height:
                        best[position] = draw
            if all(draw.height == 1 for draw in best):
                return

    def climb(self, here: _Draw, steps: int) -> Iterator[_Draw]:
        highest = here.height
        for steps_left in range(steps, 0, -1):
            draw = self.draw(_changed(here.source, self.dice))
            if draw is None:
                continue
            yield draw
            if draw.height >= highest - SLIP * steps_left / steps * (highest - 1):
                here = draw
            highest = max(highest, draw.height)

    def shrink(self, failure: _Draw) -> _Draw:
        candidates = _simpler(failure.source)
        for _ in range(CALLS_TO_SHRINK_A_FAILURE):
            source = next(candidates, None)
            if source is None:
                break
            draw = self.draw(source)
            if draw and draw.size < failure.size and self.examiner.is_failure(draw.trial):
                failure = draw
                candidates = _simpler(draw.source)
        return failure


def _changed(source: bytes, dice: Dice) -> bytes:
    changed = bytearray(source)
    for _ in range(dice.pick([1, 2, 2, 3])):
        if not changed:
            break
        at = dice.position_in(changed)
        stretch = slice(at, at + dice.between(1, 6))
        match dice.pick(["nudge"] * 12 + ["tie"] * 3 + ["replace", "repeat"] * 2 + ["cut"]):
            case "nudge":
                changed[at] = (changed[at] + dice.pick([-2, -1, -1, 1, 1, 2])) % 256
            case "tie":
                changed[at] = dice.pick(changed)
            case "replace":
                changed[at] = dice.between(0, 255)
            case "repeat":
                changed[stretch] *= 2
            case "cut":
                del changed[stretch]
    return bytes(changed)


def _simpler(source: bytes) -> Iterator[bytes]:
    for length in 8, 4, 3, 2, 1:
        for at in range(len(source) - length + 1):
            yield source[:at] + source[at + length :]
    for at, byte in enumerate(source):
        if byte:
            yield source[:at] + bytes([byte - 1]) + source[at + 1 :]
