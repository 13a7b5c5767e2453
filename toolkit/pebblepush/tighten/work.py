"""Searches that can be paused. They count work, not seconds, so that a run repeats exactly."""

from collections.abc import Callable, Generator

type Steps[T] = Generator[int, None, T]
"""A search that ends with a T. On the way it yields its work, in units of about a microsecond."""


def as_long_as[T](is_wanted: Callable[[], bool], steps: Steps[T | None]) -> Steps[T | None]:
    """The same search, dropped as soon as another has made it pointless."""
    while is_wanted():
        try:
            work = next(steps)
        except StopIteration as end:
            result: T | None = end.value
            return result
        yield work
    return None


def advance[T](steps: Steps[T], budget: float, should_stop: Callable[[], bool]) -> None:
    """Go on with a search for about this much work, or until it ends."""
    for work in steps:
        budget -= work
        if budget <= 0 or should_stop():
            return
