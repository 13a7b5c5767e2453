"""Kinds of step, for saying which could come next."""

from attrs import frozen

from pebblepush_reference.events import Activated, Directed, Event, Refuted


@frozen
class StepKind:
    """A type of event. `variant` is its rule, its reason, or "forced" or "fake"."""

    event_type: type
    variant: str | None = None

    @staticmethod
    def of(event: Event) -> StepKind:
        match event:
            case Activated():
                return StepKind(Activated, event.rule)
            case Refuted():
                return StepKind(Refuted, event.reason)
            case Directed():
                return StepKind(Directed, "fake" if event.fake else "forced")
            case _:
                return StepKind(type(event))
