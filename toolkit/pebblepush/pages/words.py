"""Fill our texts with the user's ids, and with loads in the user's units."""

from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import ROUND_DOWN, Context
from fractions import Fraction
from string import Formatter
from typing import Any

from markupsafe import Markup, escape

from pebblepush.instance import Instance
from pebblepush.pages.glossary import marked_up
from pebblepush.support.exact import as_decimal
from pebblepush_reference.instance import JobId, Load, Machine, Threshold

MOST_LISTED = 12


class Words(Formatter):
    """A field's format names the method that words it: "{v:machine} carries {total:load}"."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._loads: dict[Threshold, str] = {}

    def say(self, text: str, values: Mapping[str, object]) -> Markup:
        return Markup(self.vformat(str(marked_up(text)), (), values))

    def format_field(self, value: Any, format_spec: str) -> str:
        worded = getattr(self, format_spec)(value) if format_spec else value
        return str(escape(worded))

    def load(self, load: Threshold) -> str:
        """Exact if it has a decimal form, else its first digits: 128.57…"""
        if load not in self._loads:
            self._loads[load] = self._decimal(load).replace("-", "−")
        return self._loads[load]

    def _decimal(self, load: Threshold) -> str:
        value = Fraction(load, self.instance.scale)
        exact = as_decimal(value)
        if Fraction(exact) == value:
            return f"{exact:f}"
        digits = len(str(abs(int(load)))) + 2
        start = Context(digits, ROUND_DOWN).divide(value.numerator, value.denominator)
        return f"{start:f}…"

    def added(self, loads: Sequence[Load]) -> str:
        """The terms of a sum, with equal ones gathered: "3 × 50 + 45"."""
        terms = []
        for load, count in Counter(filter(None, loads)).items():
            terms.append(self.load(load) if count == 1 else f"{count} × {self.load(load)}")
        if len(terms) > MOST_LISTED:
            terms[MOST_LISTED:] = ["…"]
        return " + ".join(terms)

    def machine(self, v: Machine) -> Markup:
        return Markup('<b class="id">{}</b>').format(self.instance.machines[v])

    def job(self, j: JobId) -> Markup:
        return Markup('<b class="id">{}</b>').format(self.instance.jobs[j])

    def machines(self, machines: Sequence[Machine]) -> Markup:
        return _listed([self.machine(v) for v in machines], "and")

    def any_machine(self, machines: Sequence[Machine]) -> Markup:
        return _listed([self.machine(v) for v in machines], "or")

    def jobs(self, jobs: Sequence[JobId]) -> Markup:
        return _listed([self.job(j) for j in jobs], "and")

    def any_job(self, jobs: Sequence[JobId]) -> Markup:
        return _listed([self.job(j) for j in jobs], "or")


def _listed(names: list[Markup], conjunction: str) -> Markup:
    if len(names) > MOST_LISTED:
        shown = MOST_LISTED // 2
        names = [*names[:shown], Markup(f"{len(names) - shown:,} more")]
    if len(names) <= 1:
        return names[0] if names else Markup("none")
    return Markup("{} {} {}").format(Markup(", ").join(names[:-1]), conjunction, names[-1])
