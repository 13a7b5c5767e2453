"""How a check is recorded, and how it fails."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping

from attrs import frozen

ORDER_OF_STEPS = "Order of steps"


@frozen
class Check:
    """`values` holds what was compared. u, v and `machines` are machines, and `job` is a job."""

    statement: str
    claim: str
    values: Mapping[str, object]
    holds: bool


class Violation(Exception):
    """A step that the paper does not allow, or a statement of the paper that failed."""

    def __init__(self, check: Check) -> None:
        witness = ", ".join(f"{name} = {value}" for name, value in check.values.items())
        message = f"{check.statement}: {check.claim}"
        super().__init__(f"{message} ({witness})" if witness else message)
        self.check = check


class Report:
    """Counts the checks that pass, by statement, and raises Violation for one that does not."""

    def __init__(self, on_check: Callable[[Check], None] | None = None) -> None:
        self.passed: Counter[str] = Counter()
        self.on_check = on_check

    def require(self, statement: str, claim: str, holds: object, **values: object) -> None:
        if self.on_check is not None:
            self.on_check(Check(statement, claim, values, bool(holds)))
        if not holds:
            raise Violation(Check(statement, claim, values, False))
        self.passed[statement] += 1

    def require_all(
        self, statement: str, claim: str, conditions: Mapping[str, object], **values: object
    ) -> None:
        """One check of several conditions. A failure names the first that is not met."""
        for condition, holds in conditions.items():
            if not holds:
                self.require(statement, condition, False, **values)
                return
        self.require(statement, claim, True, **values)

    def require_none(
        self, statement: str, claim: str, offenders: Collection[int], **values: object
    ) -> None:
        """For a statement about all machines: `offenders` are those that break it."""
        if offenders:
            values["machines"] = sorted(offenders)[:10]
        self.require(statement, claim, not offenders, **values)


def out_of_place(event: object) -> Violation:
    """`Checker.expected_steps` says what could have come instead."""
    values = {"step": type(event).__name__}
    return Violation(Check(ORDER_OF_STEPS, "this step may come here", values, False))
