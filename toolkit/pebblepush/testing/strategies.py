"""The families as Hypothesis strategies."""

from collections.abc import Sequence
from contextvars import ContextVar
from functools import partial
from itertools import chain
from random import Random
from typing import Any, cast
from weakref import WeakKeyDictionary

from attrs import Factory, define, evolve

from pebblepush.instance import Instance
from pebblepush.testing.dice import Dice
from pebblepush.testing.domains import Domain, domains_of
from pebblepush.testing.starts import draw_start

try:
    from hypothesis import errors
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError("the strategies need Hypothesis: install the `testing` extra") from error

from pebblepush.testing.any_strategy import as_test

DRAWS_TO_WATCH = 100
SOURCE_BYTES = 4096


@define
class _Draw:
    """One draw from a user's strategy, which may filter or unite ours."""

    planted: Instance | None
    """What our strategy is to give, in place of drawing."""
    domains: Sequence[Domain] = ()
    """Those of the first of our strategies that was asked."""
    given: list[Instance] = Factory(list)
    result: Instance | None = None


_WATCHED: ContextVar[_Draw] = ContextVar("watched")
_PLAIN: WeakKeyDictionary[Any, Sequence[Domain]] = WeakKeyDictionary()
"""What `instances` has returned, which needs no watching."""


@st.composite
def _starts(draw: st.DrawFn, domains: Sequence[Domain]) -> Instance | None:
    watched = _WATCHED.get(_Draw(None))
    is_first = not watched.domains
    if is_first:
        watched.domains = domains
    if watched.planted is not None:
        return watched.planted if is_first else None
    dice = Dice(lambda low, high: draw(st.integers(low, high)))
    sketch = draw_start(dice, dice.pick(domains))
    if sketch is None:
        return None
    watched.given.append(sketch.instance())
    return watched.given[-1]


def domains_in(strategy: st.SearchStrategy[Any]) -> Sequence[Domain]:
    """The domains in which a search can climb, unless the strategy makes instances of its own.

    Hypothesis does not show what a strategy is made of, so this draws from it and watches.
    """
    if strategy in _PLAIN:
        return _PLAIN[strategy]
    try:
        watcher = _Watcher(strategy)
    except errors.Unsatisfiable:
        return []
    random = Random(0)
    found: dict[int, list[Domain]] = {}
    for _ in range(DRAWS_TO_WATCH):
        source = random.randbytes(SOURCE_BYTES)
        draw = watcher.draw(source)
        if draw.result is not None and not any(draw.result is given for given in draw.given):
            return []
        if draw.domains and id(draw.domains) not in found:
            condition = partial(watcher.passes, source)
            found[id(draw.domains)] = [
                evolve(domain, condition=condition) for domain in draw.domains
            ]
    return list(chain.from_iterable(found.values()))


class _Watcher:
    def __init__(self, strategy: st.SearchStrategy[Any]) -> None:
        self.replay = as_test(strategy, self.receive, draws=1).hypothesis.fuzz_one_input

    def receive(self, instance: Instance) -> None:
        _WATCHED.get().result = instance

    def draw(self, source: bytes, planted: Instance | None = None) -> _Draw:
        """The same `source` leads to the same call of `instances` each time."""
        draw = _Draw(planted)
        token = _WATCHED.set(draw)
        try:
            self.replay(source)
        finally:
            _WATCHED.reset(token)
        return draw

    def passes(self, source: bytes, instance: Instance) -> bool:
        return self.draw(source, instance).result is instance


def instances(
    *families: str,
    max_machines: int = 5,
    max_jobs: int | None = None,
    dedicated: bool | None = None,
    zeros: bool = True,
    decimals: bool = True,
) -> st.SearchStrategy[Instance]:
    """Instances of the named families (by default "restricted"), shrinking towards few jobs.

    Dedicated loads, zero weights and decimals occur in every family that allows them, unless they
    are turned off. `dedicated=True` adds dedicated loads to "identical".
    """
    domains = domains_of(families, max_machines, max_jobs, dedicated, zeros, decimals)
    strategy: Any = _starts(domains).filter(lambda instance: instance is not None)
    _PLAIN[strategy] = domains
    return cast(st.SearchStrategy[Instance], strategy)
