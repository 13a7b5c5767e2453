"""The families as Hypothesis strategies."""

from collections.abc import Callable, Sequence
from typing import Any

from attrs import evolve

from pebblepush.instance import Instance
from pebblepush.testing.dice import Dice
from pebblepush.testing.domains import Domain, domains_of
from pebblepush.testing.starts import draw_start

try:
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError("the strategies need Hypothesis: install the `testing` extra") from error


@st.composite
def _starts(draw: st.DrawFn, domains: Sequence[Domain]) -> Instance | None:
    dice = Dice(lambda low, high: draw(st.integers(low, high)))
    sketch = draw_start(dice, dice.pick(domains))
    return None if sketch is None else sketch.instance()


class FamilyStrategy(st.SearchStrategy[Instance]):
    """It keeps its domains, through `filter` and `|` too, so that a search can climb in them."""

    def __init__(self, domains: Sequence[Domain]) -> None:
        super().__init__()
        self.domains = domains
        self.drawn = _starts(domains).filter(lambda instance: instance is not None)

    def do_draw(self, data: Any) -> Instance:
        instance: Instance = data.draw(self.drawn)
        return instance

    def filter(self, condition: Callable[[Instance], object]) -> "FamilyStrategy":  # type: ignore[override]
        return FamilyStrategy(
            [evolve(domain, conditions=(*domain.conditions, condition)) for domain in self.domains]
        )

    def __or__(self, other: st.SearchStrategy[Any]) -> st.SearchStrategy[Any]:
        if isinstance(other, FamilyStrategy):
            return FamilyStrategy([*self.domains, *other.domains])
        return super().__or__(other)

    def __repr__(self) -> str:
        return f"instances({', '.join(repr(domain.family) for domain in self.domains)})"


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
    return FamilyStrategy(domains_of(families, max_machines, max_jobs, dedicated, zeros, decimals))
