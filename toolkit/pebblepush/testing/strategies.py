"""The families as Hypothesis strategies, and a search over any other strategy."""

from collections.abc import Callable, Sequence
from typing import Any

from attrs import evolve

from pebblepush.arguments import wrong
from pebblepush.instance import Instance
from pebblepush.testing.dice import Dice, Seed
from pebblepush.testing.domains import Domain, domains_of
from pebblepush.testing.starts import draw_start
from pebblepush.testing.trials import Examiner, Measured, Trial

try:
    import hypothesis
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError("the strategies need Hypothesis: install the `testing` extra") from error

DRAWS_PER_EXAMPLE = 15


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


class _Failed(Exception):
    def __init__(self, trial: Trial) -> None:
        self.trial = trial


def search_with_hypothesis(
    examiner: Examiner, strategy: object, examples: int, seed: Seed
) -> Trial | None:
    """The shrunk failure, if there is one.

    Only the strategy knows which instances are its own, so Hypothesis has to do the climbing.
    """
    if not isinstance(strategy, st.SearchStrategy):
        raise wrong("strategy", 'a Hypothesis strategy, such as instances("graph")', strategy)

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=DRAWS_PER_EXAMPLE * examples,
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
        trial = examiner.examine(instance)
        if trial is None:
            hypothesis.reject()
        if not isinstance(trial, Measured) or examiner.is_failure(trial):
            raise _Failed(trial)
        hypothesis.target(float(trial.ratio))

    try:
        schedules_well()
    except _Failed as failed:
        return failed.trial
    except hypothesis.errors.Unsatisfiable:
        return None
    return None
